//! Making a failing case small and plain, for as long as it still fails.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use super::cases::{in_parts, joined};
use crate::contestant::family::Written;
use crate::own::case::{Case, Numbers};

/// Smaller is simpler.
pub fn weight(case: &Case) -> (usize, usize, BigInt) {
    let parts = in_parts(case);
    let cells = || parts.operands.iter().flat_map(|operand| &operand.cells);
    (
        case.size(),
        cells().count(),
        cells().map(|cell| 2 * cell.abs() + u8::from(cell.is_negative())).sum(),
    )
}

fn cropped(operand: &Numbers, shape: [usize; 2], keeps_end: bool) -> Numbers {
    let old = operand.shape();
    let shape = [shape[0].min(old[0]), shape[1].min(old[1])];
    let [top, left] = if keeps_end { [old[0] - shape[0], old[1] - shape[1]] } else { [0, 0] };
    Numbers::from_fn(shape, &mut |row, column| operand.at(top + row, left + column).clone())
}

/// Shorter cases, the shortest first. Square matrices stay square.
fn shorter(parts: &Case) -> Vec<Case> {
    let [a, b] = &parts.operands;
    let size = a.columns.max(b.columns).max(a.shape()[0]);
    let mut lens =
        vec![1, 2, 3, 4, size / 2, size - size / 4, size - size / 8, size.max(2) - 2, size - 1];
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
            cases.push(Case { kind: parts.kind, operands });
        }
    }
    cases
}

/// `fails` gives `None` when there is no time for more.
pub fn shrink(case: &Case, fails: &mut dyn FnMut(&Case) -> Option<bool>) -> Option<()> {
    let (mut best, mut tried) = (case.clone(), Vec::new());
    let mut attempt = |best: &mut Case, parts: Case| {
        let candidate = joined(parts);
        // A product of nothing shows nothing.
        let is_blank =
            |case: &Case| case.operands.iter().any(|it| it.cells.iter().all(Zero::is_zero));
        if weight(&candidate) >= weight(best)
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
        for parts in shorter(&in_parts(&best)) {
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
    while run > 0 {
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
    use crate::own::check::cases::Class;

    fn smallest(kind: Written, is_failing: fn(&Case) -> bool) -> Case {
        let mut last = Class::PowerOfTwo.case(kind, 32, &mut fastrand::Rng::with_seed(1)).unwrap();
        shrink(&last.clone(), &mut |case| {
            is_failing(case).then(|| last = case.clone());
            Some(is_failing(case))
        });
        last
    }

    #[test]
    fn it_ends_at_the_least_case_that_fails() {
        let case = smallest(Written::Integer, |case| case.sizes()[0] >= 3 && case.sizes()[1] >= 2);
        assert_eq!(case.operands.map(|it| it.literal(Written::Integer)), ["100", "10"]);
        let case = smallest(Written::Matrix, |case| case.size() >= 3);
        assert_eq!(weight(&case), (3, 18, 4.into()));
    }
}
