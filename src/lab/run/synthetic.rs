//! Repeatable captures for testing what is drawn: real counts, with times made up from them.

use super::probing;
use crate::lab::plan::series::{Plan, SeriesKey};
use crate::lab::results::capture::{Capture, Finding, LevelTimes};
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Level;

fn findings(key: &SeriesKey, n: usize) -> Vec<Finding> {
    let (interrupt, mut findings) = (Interrupt::default(), Vec::new());
    let mut seconds = 2e-8 + 1.4e-8 * key.entry.growth.at(n as f64);
    if key.entry.reports.operations {
        let mut trial = key.entry.contestant.prepare(&key.setup(n), &interrupt).unwrap();
        let levels = trial.count(&interrupt).unwrap();
        // True errors depend on the processor's fused operations.
        if trial.error(&interrupt).is_some() {
            findings
                .push(Finding::Error(1e-16 * (n as f64).sqrt() * 1.8f64.powi(levels.len() as i32)));
        }
        let time = |level: &Level| {
            1e-9 * (0.3 * (level.mults + 2 * level.adds) as f64 + 20.0 * level.calls as f64)
        };
        let level_times: Vec<_> = levels.iter().map(time).collect();
        seconds = level_times.iter().sum();
        findings.push(Finding::Counts(levels));
        findings.extend(trial.tree(&interrupt).map(|tree| Finding::Tree(tree.into())));
        findings.push(Finding::Peak(key.entry.contestant.bytes(&key.setup(n)) as u64));
        findings.push(Finding::LevelTimes(LevelTimes::Measured(level_times)));
    }
    for factor in [0.99, 1.0, 1.02] {
        findings.push(Finding::Sample(factor * seconds));
    }
    findings
}

pub fn capture(plan: &Plan) -> Capture {
    capture_with(plan, &mut || 1.0)
}

/// Each sample is multiplied by `noise`. The crossovers are probed if the plan asks for that.
pub fn capture_with(plan: &Plan, noise: &mut dyn FnMut() -> f64) -> Capture {
    let mut capture = Capture::default();
    let mut noisy = |key: &SeriesKey, n: usize| -> Vec<Finding> {
        let shaken = |finding| {
            if let Finding::Sample(seconds) = finding {
                Finding::Sample(seconds * noise())
            } else {
                finding
            }
        };
        findings(key, n).into_iter().map(shaken).collect()
    };
    for (key, &n) in plan.series.iter().flat_map(|key| plan.sizes.iter().map(move |n| (key, n))) {
        noisy(key, n).into_iter().for_each(|finding| capture.record(key, n, finding));
    }
    for job @ (_, found) in probing::jobs(plan, &capture).into_iter().filter(|_| plan.probes) {
        while let Some(n) = probing::next_size(plan, &capture, job) {
            for key in [found.winner, found.loser].map(|index| &plan.series[index]) {
                let findings =
                    if capture.probe(key, n).has_value() { Vec::new() } else { noisy(key, n) };
                findings.into_iter().for_each(|finding| capture.record_probe(key, n, finding));
            }
        }
    }
    capture
}

/// Answers a search's plan with times from the model alone, which are least at a cutoff of 24.
pub fn carry_out(plan: &Plan, capture: &mut Capture) {
    for (key, &n) in plan.series.iter().flat_map(|key| plan.sizes.iter().map(move |n| (key, n))) {
        if !plan.measure.times() {
            let counts = findings(key, n)
                .into_iter()
                .filter(|finding| matches!(finding, Finding::Counts(_)));
            counts.for_each(|finding| capture.record(key, n, finding));
            continue;
        }
        let octaves = key
            .conditions
            .cutoff
            .map_or(0.0, |cutoff| (cutoff.min(n) as f64 / n.min(24) as f64).log2());
        let seconds = 2e-9 * key.entry.growth.at(n as f64) * (1.0 + 0.07 * octaves * octaves);
        (0..plan.samples).for_each(|_| capture.record(key, n, Finding::Sample(seconds)));
    }
}
