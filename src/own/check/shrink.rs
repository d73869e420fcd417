//! Making a failing case small and plain, for as long as it still fails.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::cases::Class;
use super::outcome::Failure;
use super::scope::Scope;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::own::case::{Case, Numbers, digits_of, from_digits};

/// A longer operand is only shortened, since each of its digits would take a try.
const MOST_SIMPLIFIED: usize = 4096;

/// What a smaller case must keep.
pub struct Limits {
    /// The digits that an integer is cut into.
    base: Base,
    /// The only sizes that it may have, with both operands alike.
    sizes: Option<Vec<usize>>,
}

impl Limits {
    /// A wrong matrix at a power of two stays at one, or it might turn into a fault of odd sizes.
    pub fn of(Failure { class, case, .. }: &Failure, scope: &Scope) -> Self {
        let stays_a_power = case.kind != Written::Integer && case.is_at_a_power_of_two();
        let powers =
            stays_a_power.then(|| (1..=case.size().ilog2()).map(|power| 1 << power).collect());
        let is_of_bits = *class == Class::BitRuns && !scope.is_named;
        Self {
            base: if is_of_bits { Base::Two } else { case.base },
            sizes: scope.held.clone().filter(|_| scope.is_named).or(powers),
        }
    }

    fn allow(&self, case: &Case) -> bool {
        self.sizes.as_ref().is_none_or(|sizes| case.is_even() && sizes.contains(&case.size()))
    }
}

/// With its integers as rows of digits, so that all families are cut and simplified alike.
fn in_parts(case: &Case, base: Base) -> Case {
    let mut parts = case.clone();
    for operand in parts.operands.iter_mut().filter(|_| case.kind == Written::Integer) {
        *operand = Numbers::row(digits_of(&operand.cells[0], base));
    }
    parts
}

/// Undoes `in_parts`.
fn joined(mut parts: Case, base: Base) -> Case {
    for operand in parts.operands.iter_mut().filter(|_| parts.kind == Written::Integer) {
        *operand = Numbers::row(vec![from_digits(&operand.cells, base)]);
    }
    parts
}

/// Smaller is simpler.
pub fn weight(case: &Case, base: Base) -> (usize, usize, BigInt) {
    let parts = in_parts(case, base);
    let cells = || parts.operands.iter().flat_map(|operand| &operand.cells);
    let magnitudes = cells().map(|cell| 2 * cell.abs() + u8::from(cell.is_negative()));
    (case.size(), cells().count(), magnitudes.sum())
}

fn cropped(operand: &Numbers, shape: [usize; 2], keeps_end: bool) -> Numbers {
    let old = operand.shape();
    let shape = [shape[0].min(old[0]), shape[1].min(old[1])];
    let [top, left] = if keeps_end { [old[0] - shape[0], old[1] - shape[1]] } else { [0, 0] };
    Numbers::from_fn(shape, &mut |row, column| operand.at(top + row, left + column).clone())
}

/// Shorter cases, the shortest first. Square matrices stay square.
fn shorter(parts: &Case, limits: &Limits) -> Vec<Case> {
    let [a, b] = &parts.operands;
    let size = a.columns.max(b.columns).max(a.shape()[0]);
    let mut lens =
        vec![1, 2, 3, 4, size / 2, size - size / 4, size - size / 8, size.max(2) - 2, size - 1];
    lens.extend(limits.sizes.iter().flatten());
    lens.retain(|len| (1..size).contains(len));
    let mut cases = Vec::new();
    for len in crate::compact::distinct(lens) {
        let ways: &[_] = if parts.kind == Written::Matrix {
            &[[len; 2]]
        } else {
            &[[len; 2], [len, size], [size, len]]
        };
        for (&[first, second], keeps_end) in ways.iter().flat_map(|way| [(way, false), (way, true)])
        {
            let operands = [cropped(a, [first; 2], keeps_end), cropped(b, [second; 2], keeps_end)];
            cases.push(Case { operands, ..*parts });
        }
    }
    cases
}

/// `fails` gives `None` when there is no time for more.
pub fn shrink(
    case: &Case,
    limits: &Limits,
    fails: &mut dyn FnMut(&Case) -> Option<bool>,
) -> Option<()> {
    let base = limits.base;
    let in_parts = |case: &Case| in_parts(case, base);
    let (mut best, mut tried) = (case.clone(), Vec::new());
    let mut attempt = |best: &mut Case, parts: Case| {
        let candidate = joined(parts, base);
        // A product of nothing shows nothing.
        let is_blank =
            |case: &Case| case.operands.iter().any(|it| it.cells.iter().all(Zero::is_zero));
        if !limits.allow(&candidate)
            || weight(&candidate, base) >= weight(best, base)
            || is_blank(&candidate) && !is_blank(best)
            || tried.contains(&candidate)
        {
            return Some(false);
        }
        tried.push(candidate.clone());
        let is_kept = fails(&candidate)?;
        if is_kept {
            *best = candidate;
        }
        Some(is_kept)
    };
    'shortening: loop {
        for parts in shorter(&in_parts(&best), limits) {
            if attempt(&mut best, parts)? {
                continue 'shortening;
            }
        }
        break;
    }
    // Runs of digits or entries become 0, or else 1: long runs first, so that few tries are needed.
    let mut run = in_parts(&best)
        .operands
        .iter()
        .map(|operand| operand.cells.len())
        .max()?
        .next_power_of_two();
    while (1..=MOST_SIMPLIFIED).contains(&run) {
        for (which, value) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            for start in (0..in_parts(&best).operands[which].cells.len()).step_by(run) {
                let mut parts = in_parts(&best);
                let cells = parts.operands[which].cells.iter_mut().skip(start).take(run);
                cells.filter(|cell| !cell.is_zero()).for_each(|cell| *cell = value.into());
                attempt(&mut best, parts)?;
            }
        }
        run /= 2;
    }
    Some(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::own::check::cases::{Band, Maker};

    fn smallest(kind: Written, sizes: Option<Vec<usize>>, is_failing: fn(&Case) -> bool) -> Case {
        let mut last =
            Maker::new(kind, Base::Ten, 1).case(Class::PowerOfTwo, Band::UpTo(32)).unwrap();
        shrink(&last.clone(), &Limits { base: Base::Ten, sizes }, &mut |case| {
            is_failing(case).then(|| last = case.clone());
            Some(is_failing(case))
        });
        last
    }

    #[test]
    fn it_ends_at_the_least_case_that_fails() {
        let case =
            smallest(Written::Integer, None, |case| case.sizes()[0] >= 3 && case.sizes()[1] >= 2);
        assert_eq!(case.operands.map(|it| it.literal(Written::Integer)), ["100", "10"]);
        let case = smallest(Written::Matrix, None, |case| case.size() >= 3);
        assert_eq!(weight(&case, Base::Ten), (3, 18, 4.into()));
        let held = smallest(Written::Integer, Some(vec![2, 8, 32]), |case| case.size() >= 3);
        assert_eq!(held.sizes(), [8, 8]);
    }
}
