//! What a check found.

use std::sync::Arc;

use super::cases::Class;
use crate::contestant::entry::Entry;
use crate::contestant::family::Written;
use crate::math::arith::probe::Level;
use crate::own::answer::Answer;
use crate::own::case::Case;

#[derive(Clone, Debug, PartialEq)]
pub enum Symptom {
    Wrong(Answer),
    Error(String),
    Timeout(String),
}

impl Symptom {
    pub fn name(&self) -> &'static str {
        match self {
            Self::Wrong(_) => "wrong",
            Self::Error(_) => "error",
            Self::Timeout(_) => "timeout",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub class: Class,
    pub case: Case,
    pub symptom: Symptom,
}

#[derive(Clone, Copy, Debug)]
pub struct Tally {
    pub class: Class,
    pub cases: usize,
    pub failed: usize,
    /// The largest size that was tried, and the smallest that failed.
    pub largest: usize,
    pub failing_from: Option<usize>,
    /// Whether its failures make the verdict.
    pub is_required: bool,
}

#[derive(Clone, Debug)]
pub struct Checked {
    pub entry: Arc<Entry>,
    pub kind: Written,
    pub cutoff: Option<usize>,
    /// Whether it can recurse, and did not at the largest size that was traced.
    pub is_unsplit: bool,
    /// Whether it printed only the diagonal of its products.
    pub is_by_diagonals: bool,
    /// Each class that applies, tried or not.
    pub tallies: Vec<Tally>,
    /// The failures as they were found, the smallest first.
    pub found: Vec<Failure>,
    /// One of each class after shrinking, without repeats, the smallest first.
    pub examples: Vec<Failure>,
    /// The calls of one product that came out right.
    pub levels: Vec<Level>,
}

impl Checked {
    pub fn is_right(&self) -> bool {
        self.found.is_empty()
    }

    /// How many cases the verdict rests on.
    pub fn cases(&self) -> usize {
        self.tallies.iter().filter(|tally| tally.is_required).map(|tally| tally.cases).sum()
    }

    pub fn largest(&self) -> usize {
        self.tallies.iter().map(|tally| tally.largest).max().unwrap_or(0)
    }

    pub fn tally(&self, class: Class) -> Option<&Tally> {
        self.tallies.iter().find(|tally| tally.class == class && tally.cases > 0)
    }

    pub fn passes(&self, class: Class) -> bool {
        self.tally(class).is_some_and(|tally| tally.failed == 0)
    }

    pub fn fails(&self, class: Class) -> bool {
        self.tally(class).is_some_and(|tally| tally.failed > 0)
    }

    /// `3 digits`, `1 term`, `4×4`
    pub fn size_words(&self, size: usize) -> String {
        match self.kind {
            Written::Integer => crate::text::quantity::counted(size, "digit"),
            Written::Polynomial => crate::text::quantity::counted(size, "term"),
            Written::Matrix => format!("{size}×{size}"),
        }
    }
}
