//! Work whose next plan depends on what has been found.

pub mod break_even;
pub mod grid;
pub mod heat;
pub mod reach;
pub mod tuning;

use super::plan::series::{Plan, SeriesKey};
use super::results::capture::Capture;
use reach::Reach;
use tuning::Tuning;

#[derive(Clone, Debug, PartialEq)]
pub enum Search {
    Tune(Tuning),
    Reach(Reach),
}

impl Search {
    pub fn keys(&self) -> &[SeriesKey] {
        let (Self::Tune(Tuning { keys, .. }) | Self::Reach(Reach { keys, .. })) = self;
        keys
    }

    /// A wrong or failed point that spoils the result. A user's own code may well fail at some cutoffs.
    pub fn fault(&self, capture: &Capture) -> Option<String> {
        let is_tuned = |key: &SeriesKey| match self {
            Self::Tune(tuning) => key.entry.is_black_box() && tuning.has_result(key, capture),
            Self::Reach(_) => false,
        };
        capture.first_fault(&|key| !is_tuned(key))
    }

    /// `None` when there is nothing left to measure.
    pub fn next(&self, capture: &Capture) -> Option<Plan> {
        match self {
            Self::Tune(tuning) => tuning.next(capture),
            Self::Reach(reach) => reach.next(capture),
        }
    }
}
