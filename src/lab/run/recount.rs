//! Trees for a saved run that has none, as a CSV or an older capture. Counts are the same on every
//! machine, so they can be taken again.

use crate::contestant::conditions::Conditions;
use crate::lab::plan::series::{Plan, SeriesKey};
use crate::lab::results::capture::{Capture, Finding, Point};
use crate::math::arith::interrupt::Interrupt;

/// No product that took longer, or had more operations, is run again.
const MOST_SECONDS: f64 = 0.2;
const MOST_OPERATIONS: u64 = 200_000_000;
/// A file's figures may be anything, so its sizes are bounded too.
const MOST_ELEMENTS: usize = 1 << 16;

fn is_quick(key: &SeriesKey, n: usize, point: &Point) -> bool {
    let totals = point.totals();
    let operations = totals.mults.zip(totals.adds).map(|(mults, adds)| mults.saturating_add(adds));
    let elements = if key.entry.family.is_sequence() {
        key.conditions.ratio.of(n).max(n)
    } else {
        n.saturating_mul(n)
    };
    elements <= MOST_ELEMENTS
        && operations.map_or(point.seconds().is_some_and(|own| own <= MOST_SECONDS), |own| {
            own <= MOST_OPERATIONS
        })
}

/// Counts the plan's built-in algorithms at `n`, or else at the largest size that is quick for all.
/// Gives that size, if there was need and it could.
pub fn recount(plan: &Plan, capture: &mut Capture, n: Option<usize>) -> Option<usize> {
    let has_tree = |key: &SeriesKey| capture.points(key).any(|(_, point)| point.tree.is_some());
    let keys: Vec<_> = plan
        .series
        .iter()
        .filter(|key| key.entry.is_runnable() && key.entry.reports.internals)
        .collect();
    let suits = |&own: &usize| {
        n.is_none_or(|n| n == own)
            && keys.iter().all(|key| is_quick(key, own, capture.point(key, own)))
    };
    let n = plan
        .sizes
        .iter()
        .copied()
        .rfind(suits)
        .filter(|_| !keys.is_empty() && !plan.series.iter().any(has_tree))?;
    for key in keys {
        let (conditions, interrupt) =
            (Conditions { kernel: None, threads: None, ..key.conditions }, Interrupt::default());
        key.entry.obstacle(&conditions).is_none().then_some(())?;
        let mut trial =
            key.entry.contestant.prepare(&key.entry.setup(conditions, n), &interrupt).ok()?;
        let levels = trial.count(&interrupt).ok()?;
        capture.record(key, n, Finding::Tree(trial.tree(&interrupt)?.into()));
        capture.record(key, n, Finding::Counts(levels));
    }
    Some(n)
}
