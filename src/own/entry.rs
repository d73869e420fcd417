//! A user's program in the catalogue, where it is a contestant like any other.

use std::any::Any;
use std::path::PathBuf;
use std::sync::Arc;

use super::calling::domain::Lengths;
use super::program::Program;
use super::request::Request;
use super::trial::{Habits, OwnTrial};
use crate::contestant::arithmetic::Base;
use crate::contestant::conditions::Condition;
use crate::contestant::entry::{Entry, OWN_PREFIX, Role};
use crate::contestant::family::Written;
use crate::contestant::trial::{Contestant, Prepared, Setup};
use crate::error::BadInput;
use crate::math::arith::interrupt::Interrupt;
use crate::math::theory::cost::Cost;
use std::ops::RangeInclusive;

struct Own {
    program: Arc<Program>,
    habits: Arc<Habits>,
}

/// Starts the programs. One that has the name of an earlier one gets a number.
pub fn load(requests: &[Request], interrupt: &Interrupt) -> Result<Vec<Arc<Entry>>, BadInput> {
    let (mut names, mut entries) = (Vec::new(), Vec::new());
    for request in requests {
        let mut program = Program::load(request.clone(), interrupt)?;
        let name = &mut program.profile.name;
        names.push(name.clone());
        if let count @ 2.. = names.iter().filter(|known| *known == name).count() {
            *name += &format!("-{count}");
        }
        entries.push(Arc::new(entry(Arc::new(program), interrupt)));
    }
    Ok(entries)
}

fn entry(program: Arc<Program>, interrupt: &Interrupt) -> Entry {
    let profile = &program.profile;
    let own = Box::new(Own { program: program.clone(), habits: Arc::default() });
    let named = Entry::new(
        profile.family,
        &format!("{OWN_PREFIX}{}", profile.name),
        &profile.description,
        own,
    );
    let entry = Entry {
        reports: profile.reports,
        fixed_leaf: program.leaf_size(interrupt),
        is_loaded: true,
        ..named.costing(Cost::Opaque).playing(Role::Own)
    };
    match profile.cutoff {
        Some(cutoff) => entry.cut(move |_, _| cutoff),
        None => entry,
    }
}

/// For what only a program can be: checked, or loaded again.
pub fn program_of(entry: &Entry) -> Option<&Arc<Program>> {
    (&*entry.contestant as &dyn Any).downcast_ref::<Own>().map(|own| &own.program)
}

impl Contestant for Own {
    fn heeds(&self, _: Condition) -> bool {
        false
    }

    fn cutoff_advice(&self) -> &str {
        &self.program.profile.cutoff_advice
    }

    fn build(&self) -> Option<String> {
        self.program.profile.toolchain.clone()
    }

    fn sizes(&self, base: Base) -> Option<RangeInclusive<usize>> {
        let domain = self.program.profile.domain;
        let largest = domain.largest(base)?;
        Some(if matches!(domain.lengths, Lengths::Only(_)) {
            largest..=largest
        } else {
            1..=largest
        })
    }

    fn files(&self) -> &[PathBuf] {
        &self.program.profile.files
    }

    fn options(&self) -> &[String] {
        &self.program.profile.options
    }

    /// Ours, as numbers and as text, and as much again for the program.
    fn bytes(&self, setup: &Setup) -> f64 {
        let (n, m) = (setup.n as f64, setup.m as f64);
        match (self.program.profile.kind, setup.conditions.arithmetic.base()) {
            (Written::Matrix, _) => 600.0 * n * n,
            (_, None) => 400.0 * (n + m),
            (_, Some(base)) => 10.0 * base.bits_per_digit() * (n + m),
        }
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        let trial =
            OwnTrial::prepare(&self.program, &self.habits, setup, self.bytes(setup), interrupt)?;
        Ok(Box::new(trial))
    }
}
