//! What each pass over the plan owes each point.
//!
//! Every pass takes one sample of every point, all algorithms at one size before the next size,
//! so that drift in the machine falls on all of them alike. The first pass also counts.

use super::sampling::BATCH;
use crate::lab::analysis::levels::level_seconds;
use crate::lab::plan::series::{MOST_SAMPLES, Plan, SeriesKey};
use crate::lab::results::capture::{Capture, LevelTimes, Point};

const FEWEST_SAMPLES: usize = 3;
/// A point gets as many samples as fit in this many seconds, within those bounds.
const SECONDS_PER_POINT: f64 = 1.5;
/// Levels are clocked once every point has a median to hold them against.
const CLOCKING_PASS: usize = FEWEST_SAMPLES - 1;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tasks {
    pub time: bool,
    pub count: bool,
    pub clock: bool,
}

pub fn passes(plan: &Plan) -> usize {
    if plan.measure.times() { plan.samples } else { 1 }
}

fn samples_wanted(plan: &Plan, seconds: f64) -> usize {
    let affordable = (SECONDS_PER_POINT / seconds) as usize;
    if plan.measure.times() { affordable.max(FEWEST_SAMPLES).min(plan.samples) } else { 0 }
}

/// A median from a table, without its samples, can take no more of them.
fn is_closed(point: &Point) -> bool {
    point.timing.is_some() && point.samples.is_empty()
}

fn needs_counts(plan: &Plan, key: &SeriesKey, point: &Point) -> bool {
    plan.measure.counts() && key.entry.reports.calls && !point.is_counted() && !point.has_only_calls
}

pub fn tasks(plan: &Plan, key: &SeriesKey, point: &Point, pass: usize) -> Tasks {
    if point.problem.is_some() {
        return Tasks::default();
    }
    let wanted = samples_wanted(plan, point.seconds().unwrap_or(0.0));
    let is_due = match point.level_times {
        None => pass >= CLOCKING_PASS,
        // A burst of noise can spoil a clocking, so the last passes try those again.
        Some(LevelTimes::Measured(_)) => pass + 3 >= MOST_SAMPLES && level_seconds(point).is_err(),
        Some(LevelTimes::ClockTooCoarse) => false,
    };
    // A peer cannot be counted, so it is timed once rather than left blank.
    let wanted = wanted.max((!key.entry.reports.calls).into());
    Tasks {
        time: point.samples.len() < wanted.min(pass + 1) && !is_closed(point),
        count: needs_counts(plan, key, point),
        clock: plan.clocks_levels
            && key.entry.reports.internals
            && key.conditions.threads <= Some(1)
            && point.levels.len() > 1
            && is_due,
    }
}

/// Whether no point is owed anything.
pub fn is_done(plan: &Plan, capture: &Capture) -> bool {
    let is_paid = |key: &SeriesKey, n: usize| {
        tasks(plan, key, capture.point(key, n), passes(plan) - 1) == Tasks::default()
    };
    plan.series.iter().all(|key| plan.sizes.iter().all(|&n| is_paid(key, n)))
}

/// How many batches to clock, of which the middle one is kept.
pub fn clocking_rounds(seconds: f64) -> usize {
    if seconds < 0.05 { 3 } else { 1 }
}

/// The time still to be spent on a point whose product takes `seconds`.
pub fn seconds_owed(plan: &Plan, key: &SeriesKey, point: &Point, seconds: f64) -> f64 {
    if point.problem.is_some() || is_closed(point) || (!point.has_value() && seconds > plan.budget)
    {
        return 0.0;
    }
    let samples = samples_wanted(plan, seconds).saturating_sub(point.samples.len());
    let recurses =
        point.levels.len() > 1 || (point.levels.is_empty() && key.conditions.cutoff.is_some());
    let clocks = plan.clocks_levels
        && key.entry.reports.internals
        && plan.measure.times()
        && recurses
        && point.level_times.is_none();
    let batches = samples + if clocks { clocking_rounds(seconds) } else { 0 };
    // A short product's batch comes with a warm-up of about the same length.
    let batch = if seconds < crate::lab::run::sampling::SELF_WARMING {
        2.0 * seconds.max(0.8 * BATCH)
    } else {
        seconds
    };
    batches as f64 * batch + if needs_counts(plan, key, point) { seconds } else { 0.0 }
}
