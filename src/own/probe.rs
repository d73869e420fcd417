//! Tiny products, which show whether a program is being called as it expects.

use num_bigint::BigInt;

use super::calling::domain::{Domain, Lengths};
use super::case::{Case, Numbers, from_digits};
use super::process::clock::Deadline;
use super::runner::{LOADING, NoAnswer, Runner};
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::math::arith::interrupt::Interrupt;

/// The seconds that a tiny product may take.
const TINY_PRODUCT: f64 = 1.0;

/// A product of this size, with digits from 1 to 9 that seldom repeat.
pub fn case(kind: Written, size: usize) -> Case {
    variant(kind, size, 0)
}

fn variant(kind: Written, size: usize, shift: usize) -> Case {
    let operand = |first: usize| {
        let rows = if kind == Written::Matrix { size } else { 1 };
        let mut digit =
            |row: usize, column: usize| BigInt::from((first + 5 * row + 2 * column) % 9 + 1);
        let digits = Numbers::from_fn([rows, size], &mut digit);
        match kind {
            Written::Integer => Numbers::row(vec![from_digits(&digits.cells, Base::Ten)]),
            _ => digits,
        }
    };
    Case { kind, base: Base::Ten, operands: [operand(6 + shift), operand(2 + 3 * shift)] }
}

/// The likeliest to be right come first. The last is past most base cases.
pub fn cases(kind: Written, domain: &Domain) -> Vec<Case> {
    if let Lengths::Only(size) = domain.lengths {
        return vec![variant(kind, size, 0), variant(kind, size, 1)];
    }
    let usual = if kind == Written::Integer { 128 } else { 8 };
    let largest = domain.largest(Base::Ten).unwrap_or(usual).min(usual);
    [2, 4, 1, 3, largest]
        .into_iter()
        .filter(|&size| size <= largest)
        .map(|size| case(kind, size))
        .collect()
}

/// How a program did on some cases.
#[derive(Clone, Debug, Default)]
pub struct Score {
    pub right: usize,
    /// With numbers, though not the right ones.
    pub wrong: usize,
    pub errors: usize,
    pub has_timed_out: bool,
    /// Why it could not be called at all.
    pub refusal: Option<String>,
}

impl Score {
    /// Ends at the first case that takes too long.
    pub fn of(
        runner: &mut dyn Runner,
        cases: &[Case],
        cutoff: usize,
        interrupt: &Interrupt,
    ) -> Self {
        let mut score = Self::default();
        for case in cases {
            let taken = runner.take(case, cutoff, Deadline::after(LOADING, interrupt));
            let deadline = Deadline::after(TINY_PRODUCT, interrupt);
            let ran = taken.and_then(|()| runner.run(1, deadline));
            match ran.and_then(|_| runner.answer(case, deadline)) {
                Ok(answer) if answer.is_right(case) => score.right += 1,
                Ok(answer) if answer.is_numbers() => score.wrong += 1,
                Err(NoAnswer::Unstarted(why)) => return Self { refusal: Some(why), ..score },
                Err(NoAnswer::Timeout(_)) => return Self { has_timed_out: true, ..score },
                _ => score.errors += 1,
            }
        }
        score
    }

    /// Whether no other way of calling it could do better. It may only have been slow.
    pub fn is_perfect(&self) -> bool {
        self.right > 0 && self.wrong + self.errors == 0 && self.refusal.is_none()
    }

    /// Higher is better. A call that hangs, or needs a name, got further than one that fails at once.
    pub fn rank(&self) -> (usize, bool, usize) {
        (self.right, self.has_timed_out || self.refusal.is_some(), self.wrong)
    }
}
