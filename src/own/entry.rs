//! A user's program in the catalogue, where it is a contestant like any other.

use std::any::Any;
use std::sync::Arc;

use super::case::Case;
use super::program::{LOADING, Lent, Program};
use super::request::Request;
use super::runner::NoAnswer;
use crate::contestant::conditions::Condition;
use crate::contestant::entry::{Entry, OWN_PREFIX, Role};
use crate::contestant::family::Written;
use crate::contestant::trial::{Contestant, Fault, Prepared, Setup, Trial};
use crate::error::BadInput;
use crate::math::arith::call_tree::CallTree;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Level;
use crate::math::theory::cost::Cost;
use crate::own::process::clock::Deadline;
use crate::text::quantity::wait;

struct Own(Arc<Program>);

/// Starts the programs. One that has the name of an earlier one gets a number.
pub fn load(requests: &[Request], interrupt: &Interrupt) -> Result<Vec<Arc<Entry>>, BadInput> {
    let mut names = Vec::new();
    let mut load = |request: &Request| {
        let mut program = Program::load(request.clone(), interrupt)?;
        names.push(program.name.clone());
        if let count @ 2.. = names.iter().filter(|name| **name == program.name).count() {
            program.name += &format!("-{count}");
            program.request.label = Some(program.name.clone());
        }
        Ok(Arc::new(entry(program)))
    };
    requests.iter().map(&mut load).collect()
}

fn entry(program: Program) -> Entry {
    let (name, summary) = (format!("{OWN_PREFIX}{}", program.name), program.description.clone());
    let (family, cutoff, shows_calls) =
        (program.request.family, program.cutoff, program.shows_calls());
    let entry = Entry::new(family, &name, &summary, Box::new(Own(Arc::new(program))));
    let entry =
        Entry { shows_calls, is_loaded: true, ..entry.costing(Cost::Opaque).playing(Role::Own) };
    match cutoff {
        Some(cutoff) => entry.cut(move |_, _| cutoff),
        None => entry,
    }
}

pub fn program_of(entry: &Entry) -> Option<&Arc<Program>> {
    (&*entry.contestant as &dyn Any).downcast_ref::<Own>().map(|own| &own.0)
}

impl Contestant for Own {
    fn heeds(&self, _: Condition) -> bool {
        false
    }

    /// Ours, as numbers and as text, and as much again for the program.
    fn bytes(&self, setup: &Setup) -> f64 {
        let (n, m) = (setup.n as f64, setup.m as f64);
        match (self.0.kind, setup.conditions.arithmetic.base()) {
            (Written::Matrix, _) => 600.0 * n * n,
            (_, None) => 400.0 * (n + m),
            (_, Some(base)) => 10.0 * base.bits_per_digit() * (n + m),
        }
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        let mut trial = OwnTrial {
            case: Case::of(self.0.kind, setup),
            runner: Lent::by(self.0.clone()),
            program: self.0.clone(),
            // Reading and writing are off the clock, and so outside the budget.
            text_seconds: LOADING + 1e-7 * self.bytes(setup),
            limit: LOADING,
        };
        let deadline = Deadline::after(trial.text_seconds, interrupt);
        let taken = trial.runner.take(&trial.case, setup.conditions.cutoff.unwrap_or(0), deadline);
        taken.map_err(|trouble| trial.fault(trouble))?;
        Ok(Box::new(trial))
    }
}

struct OwnTrial {
    program: Arc<Program>,
    runner: Lent<Arc<Program>>,
    case: Case,
    text_seconds: f64,
    limit: f64,
}

impl OwnTrial {
    fn fault(&self, trouble: NoAnswer) -> Fault {
        match trouble {
            NoAnswer::Timeout(last_words) => Fault::Failed(format!(
                "it was still reading or writing after {}{last_words}",
                wait(self.text_seconds)
            )),
            _ => trouble.into(),
        }
    }
}

impl Trial for OwnTrial {
    fn run(&mut self, repeats: u64, interrupt: &Interrupt) -> Result<f64, Fault> {
        // A clock too coarse to have ticked must not look like no time at all.
        Ok(self
            .runner
            .run(repeats, Deadline::after(self.limit, interrupt))?
            .max(1e-10 * repeats as f64))
    }

    fn check(&mut self, interrupt: &Interrupt) -> Result<(), Fault> {
        let answer = self.runner.answer(&self.case, Deadline::after(self.text_seconds, interrupt));
        Fault::unless(answer.map_err(|trouble| self.fault(trouble))?.is_right(&self.case))
    }

    fn count(&mut self, interrupt: &Interrupt) -> Result<Vec<Level>, Fault> {
        Ok(self.runner.trace(Deadline::after(self.limit, interrupt))?)
    }

    fn tree(&mut self, interrupt: &Interrupt) -> Option<CallTree> {
        self.runner.tree(Deadline::after(self.text_seconds, interrupt))
    }

    fn limit(&mut self, seconds: f64) -> bool {
        self.limit = seconds;
        true
    }

    fn startup(&self, interrupt: &Interrupt) -> Option<f64> {
        self.program.startup(interrupt)
    }
}
