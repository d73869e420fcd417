//! The size at which one level of a split first pays, by counting and by timing.
//!
//! At a cutoff of c, the sizes above c and up to 2c split exactly once. So each octave is one plan,
//! of that cutoff against one that never splits.

use std::cmp::Ordering;

use super::grid::plan;
use crate::compact::distinct;
use crate::contestant::arithmetic::RingChoice;
use crate::contestant::conditions::Conditions;
use crate::contestant::sizes::MAX_SIZE;
use crate::lab::analysis::crossover::Duel;
use crate::lab::analysis::metric::Metric;
use crate::lab::plan::series::{Measure, Plan, SeriesKey};
use crate::lab::results::capture::Capture;
use crate::lab::run::schedule::is_done;

/// The sizes at which an octave is timed, as multiples of its cutoff.
const TIMED: [f64; 3] = [1.26, 1.59, 2.0];

/// A size, with the operations or the seconds of one level and of the leaf alone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Payoff {
    pub n: usize,
    pub split: f64,
    pub leaf: f64,
}

/// What has been found so far.
#[derive(Default)]
pub struct BreakEven {
    /// Among even sizes, and among odd ones. For counts it is the first size that pays. For times
    /// it is the first that pays beyond the noise, with no loss after it.
    pub from: [Option<Payoff>; 2],
    /// The largest size that has been tried.
    pub largest: usize,
    /// `None` once it is final.
    pub next: Option<Plan>,
}

impl BreakEven {
    pub fn counted(key: &SeriesKey, capture: &Capture) -> Self {
        // Counts are the same in every ring, and exact numbers are slow.
        let is_exact = key.conditions.arithmetic.ring() == Some(RingChoice::Exact);
        let arithmetic =
            if is_exact { key.entry.family.arithmetic } else { key.conditions.arithmetic };
        let key =
            SeriesKey { conditions: Conditions { arithmetic, ..key.conditions }, ..key.clone() };
        // A user's function is counted a thousand times more slowly than ours.
        let last = match (key.entry.family.is_sequence(), key.entry.is_black_box()) {
            (true, false) => 256,
            (false, false) => 128,
            (true, true) => 64,
            (false, true) => 32,
        };
        let mut found = Self::default();
        for cutoff in (0..).map(|power| 1 << power).take_while(|&cutoff| cutoff < last) {
            let plan = Plan {
                measure: Measure::Counts,
                budget: 5.0,
                ..octave(&key, cutoff, (cutoff + 1..=2 * cutoff).collect())
            };
            if !is_done(&plan, capture) {
                return Self { next: Some(plan), ..found };
            }
            for payoff in
                plan.sizes.iter().filter_map(|&n| payoff(&plan, capture, n, Metric::Operations))
            {
                let first = &mut found.from[payoff.n % 2];
                *first = first.or(Some(payoff).filter(|payoff| payoff.split < payoff.leaf));
                found.largest = payoff.n;
            }
            let cannot_be_counted = cutoff >= 4 && found.largest == 0;
            if found.from.iter().all(Option::is_some) || cannot_be_counted {
                break;
            }
        }
        found
    }

    pub fn timed(key: &SeriesKey, capture: &Capture) -> Self {
        let (mut found, last) =
            (Self::default(), if key.entry.family.is_sequence() { 4096 } else { 1024 });
        for cutoff in (2..).map(|power| 1 << power).take_while(|&cutoff| cutoff < last) {
            let even = TIMED.map(|factor| 2 * (factor * cutoff as f64 / 2.0).round() as usize);
            let plan = octave(key, cutoff, distinct(even.into_iter().flat_map(|n| [n - 1, n])));
            if !is_done(&plan, capture) {
                return Self { next: Some(plan), ..found };
            }
            let mut wins = 0;
            for &n in &plan.sizes {
                let points = [0, 1].map(|index| capture.point(&plan.series[index], n));
                let Some(duel) = Duel::of(n, points, Metric::Seconds, false) else { return found };
                let first = &mut found.from[n % 2];
                match duel.standing {
                    Ordering::Less => *first = None,
                    Ordering::Greater => {
                        (*first, wins) =
                            (first.or(payoff(&plan, capture, n, Metric::Seconds)), wins + 1)
                    }
                    Ordering::Equal => {}
                }
                found.largest = n;
            }
            if wins + 1 >= plan.sizes.len() && found.from.iter().all(Option::is_some) {
                break;
            }
        }
        found
    }
}

fn octave(key: &SeriesKey, cutoff: usize, sizes: Vec<usize>) -> Plan {
    Plan { samples: 9, ..plan(vec![key.at_cutoff(cutoff), key.at_cutoff(MAX_SIZE)], sizes) }
}

fn payoff(plan: &Plan, capture: &Capture, n: usize, metric: Metric) -> Option<Payoff> {
    let [split, leaf] = [0, 1].map(|index| capture.point(&plan.series[index], n).value(metric));
    Some(Payoff { n, split: split?, leaf: leaf? })
}
