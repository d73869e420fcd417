//! The cutoffs and sizes on which an algorithm is tuned.

use std::f64::consts::SQRT_2;

use crate::compact::distinct;
use crate::lab::plan::series::{Measure, Plan, SeriesKey};
use crate::lab::results::capture::{Capture, Point, Status};
use crate::math::kernels::isa::Kernel;

const SAMPLES: usize = 7;
const BUDGET: f64 = 0.2;
/// A user's own code is first run at these cutoffs, to see how large a size it can afford.
const SCOUTS: [usize; 2] = [8, 64];
const FIRST_SCOUTED: usize = 16;
/// Halving it meets an odd size. Code that fails there is tuned on powers of two.
const AWKWARD: usize = 22;
const OWN_SAMPLES: usize = 5;
/// A grid past this many rows has many cutoffs and is slow to check, so a product gets a tenth of the budget.
const MANY_ROWS: usize = 256;

pub struct Grid {
    pub plan: Plan,
    /// The least cutoff and size that decide which cutoff is best. Those below show where splitting begins to pay.
    pub judged_from: [usize; 2],
}

pub fn geometric(first: usize, last: usize, factor: f64) -> Vec<usize> {
    let mut values: Vec<_> = (0..)
        .map(|step| (first.max(1) as f64 * factor.powi(step)).round() as usize)
        .take_while(|&value| value <= last)
        .collect();
    values.dedup();
    values
}

pub fn plan(series: Vec<SeriesKey>, sizes: Vec<usize>) -> Plan {
    Plan {
        series,
        sizes,
        measure: Measure::Time,
        clocks_levels: false,
        grows: false,
        probes: false,
        budget: BUDGET,
        samples: SAMPLES,
    }
}

/// Cutoffs around the built-in one, and sizes that step out of time with them, so that no cutoff
/// meets only its luckiest leaves.
pub fn built_in(key: &SeriesKey) -> Grid {
    let kernel = key.conditions.kernel.unwrap_or_else(Kernel::best);
    let usual = key
        .entry
        .default_cutoff
        .as_ref()
        .map_or(32, |default| default(key.conditions.arithmetic, kernel));
    let (largest, step) = if key.entry.family.is_sequence() {
        (usual * 32, 1.37)
    } else {
        ((usual * 9 / 2).min(1200), 1.29)
    };
    let cutoffs =
        geometric(usual / 8, usual * if key.entry.family.is_sequence() { 6 } else { 3 }, SQRT_2);
    let least = if key.entry.family.is_sequence() { 2 } else { 8 };
    let cutoffs = geometric(least, usual / 11, 2.0).into_iter().chain(cutoffs);
    let sizes =
        [geometric(2 * least, usual / 4, 2.0), geometric(usual / 3, largest, step)].concat();
    Grid {
        plan: plan(cutoffs.map(|cutoff| key.at_cutoff(cutoff)).collect(), sizes),
        judged_from: [usual / 8, usual / 3],
    }
}

fn is_settled(point: &Point) -> bool {
    point.timing.is_some() || point.problem.is_some()
}

/// The better scout's first sample. Later ones must not move the grid that they belong to.
fn scout_seconds(key: &SeriesKey, capture: &Capture, n: usize) -> Option<f64> {
    let first = |cutoff| capture.point(&key.at_cutoff(cutoff), n).samples.first().copied();
    SCOUTS.into_iter().filter_map(first).reduce(f64::min)
}

/// The largest power of two to tune on so far, and the next size to scout, if one is owed.
fn scouted(key: &SeriesKey, capture: &Capture, budget: f64) -> (usize, Option<usize>) {
    let (enough, growth) = if key.entry.family.is_sequence() { (2048, 3.0) } else { (512, 7.0) };
    let mut n = FIRST_SCOUTED;
    loop {
        let points = SCOUTS.map(|cutoff| capture.point(&key.at_cutoff(cutoff), n));
        if !points.into_iter().all(is_settled) {
            return (n, Some(n));
        }

        let startup = points.iter().find_map(|point| point.startup).unwrap_or(0.0);
        let is_large = !key.entry.family.is_sequence() && n >= MANY_ROWS;
        let allowed = if is_large { budget / 10.0 } else { budget };
        match scout_seconds(key, capture, n) {
            None => return ((n / 2).max(FIRST_SCOUTED), None),
            Some(seconds)
                if startup + growth * (seconds - startup) > allowed
                    || n >= enough && seconds > 10.0 * startup
                    || n >= 64 * enough =>
            {
                return (n, None);
            }
            Some(_) => n *= 2,
        }
    }
}

/// What must be measured before the grid of a user's own code is known.
pub fn scouting(key: &SeriesKey, capture: &Capture, budget: f64) -> Option<Plan> {
    let awkward =
        || Some(AWKWARD).filter(|&n| !is_settled(capture.point(&key.at_cutoff(SCOUTS[0]), n)));
    let n = key.entry.is_black_box().then(|| awkward().or(scouted(key, capture, budget).1))??;
    Some(Plan {
        samples: 1,
        budget: 4.0 * budget,
        ..plan(SCOUTS.map(|cutoff| key.at_cutoff(cutoff)).into(), vec![n])
    })
}

/// Cutoffs from 1 to one that never splits, at the largest sizes that the budget allows.
pub fn own(key: &SeriesKey, capture: &Capture, budget: f64) -> Grid {
    let (top, _) = scouted(key, capture, budget);
    let (span, steps, factor) =
        if key.entry.family.is_sequence() { (8, 7, 1.37f64) } else { (4, 5, 1.29) };
    let (mut cutoffs, mut sizes) = (geometric(1, top, 2.0), geometric(top / span, top, 2.0));
    if capture.point(&key.at_cutoff(SCOUTS[0]), AWKWARD).status() == Status::Ok {
        cutoffs.extend(geometric(4, top.min(128), SQRT_2));
        sizes = (0..steps).map(|step| (top as f64 / factor.powi(step)).round() as usize).collect();
    }
    let series = distinct(cutoffs).into_iter().map(|cutoff| key.at_cutoff(cutoff)).collect();
    // A cutoff that is several times as slow as a scout need not be timed at length.
    let budget = 4.0 * scout_seconds(key, capture, top).unwrap_or(budget).max(budget / 10.0);
    Grid {
        plan: Plan { samples: OWN_SAMPLES, budget, ..plan(series, distinct(sizes)) },
        judged_from: [1, 1],
    }
}
