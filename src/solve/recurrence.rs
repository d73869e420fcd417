//! A recurrence worked through, with an algorithm's measured levels beside it if it has one.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::ToPrimitive;

use crate::contestant::conditions::{Conditions, Setting};
use crate::contestant::entry::Entry;
use crate::contestant::spelling;
use crate::error::{BadInput, Failure};
use crate::families::matrix::schemes;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Level;
use crate::math::arith::ring::Fraction;
use crate::math::theory::recurrence::Recurrence;
use crate::math::theory::recurrence::real::Real;
use crate::math::theory::recurrence::solution::Solution;
use crate::math::theory::recurrence::values::Row;
use crate::text::progress::Stage;
use crate::text::quantity::significant;

/// An algorithm's counts at cutoff 1, or a user's traced calls.
#[derive(Clone, Debug)]
pub struct Measured {
    pub entry: Arc<Entry>,
    pub n: u64,
    pub levels: Vec<Level>,
}

impl Measured {
    pub fn of(entry: &Arc<Entry>) -> Result<Self, Failure> {
        let usual = Conditions { cutoff: Some(1), ..Conditions::usual(entry.family.arithmetic) };
        let ring = entry.domain.and_then(|domain| schemes::rings_of(domain).first()?.parse().ok());
        let conditions =
            entry.completed(ring.map(Setting::Ring).into_iter().fold(usual, Conditions::with));
        let (n, interrupt) = (entry.example_size, Interrupt::default());
        let mut trial =
            entry.contestant.prepare(&entry.setup(conditions, n as usize), &interrupt)?;
        Ok(Self { entry: entry.clone(), n, levels: trial.count(&interrupt)? })
    }

    /// An algorithm's recurrence, with its levels. `traced` are those of a user's own function.
    pub fn with_recurrence(entry: &Arc<Entry>, traced: &[Level]) -> Option<(String, Self)> {
        if entry.is_black_box() {
            Self::of_calls(entry, traced)
        } else {
            entry.recurrence.clone().and_then(|text| Some((text, Self::of(entry).ok()?)))
        }
    }

    /// The recurrence that a user's traced calls follow, if they split evenly. Its toll cannot be
    /// seen, and is taken as one pass over the operands.
    fn of_calls(entry: &Arc<Entry>, levels: &[Level]) -> Option<(String, Self)> {
        // A first call may only pad its operands.
        let levels = &levels[levels.iter().rposition(|level| level.calls == 1)?..];
        let (root, next) = (levels[0], levels.get(1).filter(|next| next.size > 0)?);
        let b = Some((root.size as f64 / next.size as f64).round()).filter(|&b| b >= 2.0)?;
        let toll = if entry.family.is_sequence() { "n" } else { "n^2" };
        let measured = Self { entry: entry.clone(), n: root.size as u64, levels: levels.into() };
        Some((format!("T(n) = {}T(n/{b}) + {toll}", next.calls), measured))
    }
}

#[derive(Clone, Debug)]
pub struct WorkedRecurrence {
    pub text: String,
    pub recurrence: Recurrence,
    pub solution: Solution,
    /// The form, and the b at whose powers it holds.
    pub closed_form: Option<(String, u32)>,
    /// The size of the tree, and its levels.
    pub n: u64,
    pub levels: Vec<Row>,
    pub value: Option<(BigInt, Real)>,
}

impl WorkedRecurrence {
    /// The tree is that of `at`, if it is small enough to show.
    pub fn of(text: &str, initial: Option<Fraction>, at: Option<BigInt>) -> Result<Self, BadInput> {
        let recurrence = Recurrence::parse(text, initial)?;
        let solution = recurrence.solve()?;
        let mut sizes =
            at.as_ref().and_then(ToPrimitive::to_u64).into_iter().chain([recurrence.usual_size()]);
        let (n, levels) = sizes.find_map(|n| Some((n, recurrence.levels(n)?))).unwrap_or_default();
        let _stage = Stage::begin("adding up", 0);
        let value = at.map(|at| recurrence.value(&at).map(|value| (at, value))).transpose()?;
        Ok(Self {
            text: text.trim().into(),
            closed_form: recurrence.closed_form(),
            recurrence,
            solution,
            n,
            levels,
            value,
        })
    }

    pub fn exact_value(&self) -> Option<String> {
        self.value.as_ref()?.1.exact().map(spelling::fraction)
    }

    pub fn headline(&self) -> String {
        format!("{}({}) = {}", self.recurrence.name, self.recurrence.variable, self.solution.bound)
    }

    /// The working in words, under headings.
    pub fn sections(&self) -> Vec<(&'static str, Vec<String>)> {
        let Recurrence { name, variable, first, .. } = &self.recurrence;
        let form = self.closed_form.iter().map(|(form, b)| {
            let least = u64::from(*b).pow(first.largest().max(1).ilog(u64::from(*b)));
            let from = if least > 1 { format!(" from {least} on") } else { String::new() };
            format!(
                "{name}({variable}) = {form} at powers of {b}{from}, with {}.",
                self.recurrence.first_values()
            )
        });
        let value = self.value.iter().map(|(at, value)| {
            let at = spelling::integer(at, 10);
            let advice = "no exact value is rational, unless logarithms and roots are rounded, as in ⌈log n⌉";
            match self.exact_value() {
                Some(exact) => format!("{name}({at}) = {exact}"),
                None if value.float().is_finite() => format!("{name}({at}) ≈ {}; {advice}.", significant(value.float(), 10)),
                None => format!("{name}({at}) is past the range of a double, and {advice}."),
            }
        });
        let mut exact: Vec<_> = form.chain(value).collect();
        exact.extend(
            (!exact.is_empty() && self.recurrence.has_unknown())
                .then(|| "Constants without a value are taken as 1.".into()),
        );
        exact.extend((!exact.is_empty() && first.has_gap()).then(|| {
            "A small size without a first value of its own takes the nearest one's.".into()
        }));
        let sections = [
            ("Why", self.solution.reasons.clone()),
            ("Exactly", exact),
            ("Expansion", self.recurrence.expansion()),
        ];
        sections.into_iter().filter(|(_, lines)| !lines.is_empty()).collect()
    }
}
