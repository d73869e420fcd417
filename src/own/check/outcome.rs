//! What a check found.

use std::sync::{Arc, OnceLock};

use super::cases::Class;
use super::scope::{Requirement, Scope};
use super::tally::Tally;
use crate::contestant::entry::Entry;
use crate::contestant::family::Written;
use crate::math::arith::probe::Level;
use crate::own::answer::Answer;
use crate::own::case::{Case, Numbers};
use crate::own::trace::Stall;

/// From the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Right,
    /// Nothing failed, but too little was tried.
    Inconclusive,
    Wrong,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Inconclusive => "inconclusive",
            Self::Wrong => "wrong",
        }
    }
}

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

    /// Equal for two symptoms that may well be one fault's. Errors differ by their type and place.
    pub fn signature(&self) -> String {
        match self {
            Self::Wrong(answer) if answer.is_numbers() => "numbers".into(),
            Self::Wrong(_) | Self::Timeout(_) => self.name().into(),
            Self::Error(why) => {
                let kind = why.split([':', ';']).next().unwrap_or_default();
                let place = why.rsplit_once(" (in ").map_or("", |(_, place)| place);
                format!("{kind} {place}")
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub class: Class,
    pub case: Case,
    pub symptom: Symptom,
    expected: OnceLock<Numbers>,
}

impl Failure {
    pub fn new(class: Class, case: Case, symptom: Symptom) -> Self {
        Self { class, case, symptom, expected: OnceLock::new() }
    }

    pub fn expected(&self) -> &Numbers {
        self.expected.get_or_init(|| self.case.expected())
    }

    /// Whether the other one shows all that this one does. A fault at odd sizes does not explain a
    /// wrong matrix at a power of two, though a half-sum's carry makes any integer's length odd.
    fn is_covered_by(&self, other: &Self) -> bool {
        let is_apart = self.case.kind != Written::Integer
            && self.case.is_at_a_power_of_two()
            && !other.case.is_at_a_power_of_two();
        self.symptom.signature() == other.symptom.signature() && !is_apart
    }
}

/// What a verdict of "right" still lacks.
#[derive(Clone, Debug)]
pub struct Shortfall {
    pub missing: Vec<Requirement>,
    /// The `--patience` that would reach it, unless its time grows too steeply for any.
    pub patience: Option<f64>,
    /// The seconds of its slowest product, if it gave any.
    pub slowest: Option<f64>,
    /// The seconds that the check took.
    pub seconds: f64,
}

#[derive(Clone, Debug)]
pub struct Checked {
    pub entry: Arc<Entry>,
    pub scope: Scope,
    pub cutoff: Option<usize>,
    /// Whether it can recurse, and did not at the largest size that was traced.
    pub is_unsplit: bool,
    /// Whether it printed only the diagonal of its products.
    pub is_by_diagonals: bool,
    /// Whether it passed every case at a power of two, up to a large one, and failed another length.
    pub needs_powers_of_two: bool,
    /// Each class that applies, tried or not.
    pub tallies: Vec<Tally>,
    /// The failures as they were found, the smallest first.
    pub found: Vec<Failure>,
    /// One of each class and symptom after shrinking, without repeats, the smallest first.
    pub examples: Vec<Failure>,
    pub shortfall: Option<Shortfall>,
    /// The calls of one product that came out right.
    pub levels: Vec<Level>,
    /// What its calls did on the smallest failure, if that was an endless recursion.
    pub stall: Option<Stall>,
    /// At least this many bits were in some number of a right product.
    pub widest_right: u64,
    pub float_slips: Option<&'static str>,
}

impl Checked {
    pub fn verdict(&self) -> Verdict {
        if !self.found.is_empty() {
            Verdict::Wrong
        } else if self.shortfall.is_some() {
            Verdict::Inconclusive
        } else {
            Verdict::Right
        }
    }

    /// The examples that differ in kind, the smallest first.
    pub fn distinct_failures(&self) -> Vec<&Failure> {
        let mut distinct: Vec<&Failure> = Vec::new();
        for failure in &self.examples {
            if !distinct.iter().any(|shown| failure.is_covered_by(shown)) {
                distinct.push(failure);
            }
        }
        distinct
    }

    /// How many cases the verdict rests on.
    pub fn cases(&self) -> usize {
        self.tallies.iter().filter(|tally| tally.is_required).map(|tally| tally.cases).sum()
    }

    pub fn largest(&self) -> usize {
        self.tallies.iter().map(|tally| tally.largest).max().unwrap_or(0)
    }

    fn tally(&self, class: Class) -> Option<&Tally> {
        self.tallies.iter().find(|tally| tally.class == class && tally.cases > 0)
    }

    pub fn passes(&self, class: Class) -> bool {
        self.tally(class).is_some_and(|tally| tally.failed == 0)
    }

    pub fn fails(&self, class: Class) -> bool {
        self.tally(class).is_some_and(|tally| tally.failed > 0)
    }
}
