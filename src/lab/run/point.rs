//! Measuring one point: see whether it fits, run it, and check every product.

use std::time::Instant;

use super::control::{Control, Halt};
use super::forecast::Forecast;
use super::sampling::{SELF_WARMING, repeats_for, sample};
use super::schedule::{Tasks, clocking_rounds};
use crate::compact::sort_by;
use crate::contestant::memory::Memory;
use crate::contestant::trial::{Fault, Trial};
use crate::lab::plan::series::SeriesKey;
use crate::lab::results::capture::{Finding, LevelTimes, Point, Problem, Status};
use crate::math::arith::heap;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Clocking;
use crate::text::escape::printable;
use crate::text::quantity::wait;

/// Past this ratio of clock readings to real work, subtracting them leaves mostly error.
const MOST_CLOCK_OVERHEAD: f64 = 0.75;
/// Tracing a function's calls may slow it this many times.
const TRACING: f64 = 40.0;
/// Counting its operations slows it at least this many times.
const COUNTING: f64 = 5.0;

pub struct Cancelled;

pub struct PointRun<'a> {
    pub key: &'a SeriesKey,
    pub n: usize,
    pub budget: f64,
    pub control: &'a Control,
    pub forecast: &'a mut Forecast,
    pub memory: &'a mut Memory,
    pub seconds_spent: &'a mut f64,
}

enum Stop {
    Cancelled,
    /// With its last words.
    Overran(String),
    Problem(Status, String),
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        let status = match fault {
            Fault::OutOfMemory | Fault::OverLimit(_) => Status::OverMemory,
            Fault::Wrong(_) => Status::Wrong,
            Fault::Failed(_) => Status::Failed,
            Fault::Unavailable(_) => Status::Unavailable,
            Fault::Overran(last_words) => return Self::Overran(last_words),
        };
        Self::Problem(status, fault.to_string())
    }
}

impl PointRun<'_> {
    pub fn perform(&mut self, tasks: Tasks, point: &Point) -> Result<Vec<Finding>, Cancelled> {
        let (status, reason) = match self.admit(point).and_then(|()| self.measure(tasks, point)) {
            Ok(findings) => return Ok(findings),
            Err(Stop::Cancelled) => return Err(Cancelled),
            Err(Stop::Problem(status, reason)) => (status, reason),
            Err(Stop::Overran(last_words)) if self.forecast.stopped(self.n, self.time_limit()) => (
                Status::Failed,
                format!("it gave no answer in {}{last_words}", wait(self.time_limit())),
            ),
            Err(Stop::Overran(last_words)) => (
                Status::OverBudget,
                format!("stopped on passing the budget of {}{last_words}", wait(self.budget)),
            ),
        };
        Ok(vec![Finding::Problem(Problem { status, reason })])
    }

    fn admit(&mut self, point: &Point) -> Result<(), Stop> {
        if let Some(reason) = self.key.obstacle() {
            return Err(Stop::Problem(Status::Unavailable, reason.to_string()));
        }
        let needed = self.key.entry.contestant.bytes(&self.key.setup(self.n));
        if let Some(reason) = self.memory.refusal(needed) {
            return Err(Stop::Problem(Status::OverMemory, reason));
        }
        if point.has_value() {
            return Ok(());
        }
        while let Some(size) = self.forecast.pilot_size(self.n, self.budget) {
            // The first run is cold, so take the quicker of two.
            let (control, limit) = (self.control, Some(self.time_limit()));
            let seconds = self.with_trial(size, |trial, interrupt| {
                let mut run = || control.within(limit, || trial.run(1, interrupt));
                Ok(run()?.min(run()?))
            });
            if let Err(Stop::Overran(_)) = seconds {
                self.forecast.stopped(size, self.time_limit());
            }
            let seconds = seconds?;
            self.forecast.observe(size, seconds);
        }
        match self.forecast.seconds(self.n) {
            Some(seconds) if seconds > self.budget => {
                let reason = format!(
                    "would take about {}, and the budget is {}",
                    wait(seconds),
                    wait(self.budget)
                );
                Err(Stop::Problem(Status::OverBudget, reason))
            }
            _ => Ok(()),
        }
    }

    /// When the watchdog steps in: a little past the budget, with room for a warm-up.
    fn time_limit(&self) -> f64 {
        1.1 * self.budget + 0.1
    }

    fn measure(&mut self, tasks: Tasks, point: &Point) -> Result<Vec<Finding>, Stop> {
        let (control, reports, budget) = (self.control, self.key.entry.reports, self.budget);
        // Only a point's first product is a leap in the dark.
        let (limit, is_first) = (self.time_limit(), !point.has_value());
        let (findings, seconds) = self.with_trial(self.n, |trial, interrupt| {
            let mut findings = Vec::new();
            let mut seconds = None;
            let (mut error, mut peak) = (point.error, None);
            // A user's program may hang at any time.
            let keeps_own_watch = trial.limit(if is_first { limit } else { 3.0 * limit }, budget);
            let watch = (is_first && !keeps_own_watch).then_some(limit);
            if tasks.time {
                findings.extend(
                    is_first.then(|| trial.startup(interrupt)).flatten().map(Finding::Startup),
                );
                let mut is_untried = keeps_own_watch && is_first;
                let run = |repeats| {
                    let seconds = trial.run(repeats, interrupt)?;
                    // What answers wrongly and at once must not be asked for millions of products.
                    if std::mem::take(&mut is_untried) && seconds < SELF_WARMING {
                        trial.check(interrupt)?;
                    }
                    Ok::<_, Fault>(seconds)
                };
                let sample = control.within(watch, || sample(run))?;
                peak = peak.or(Some(heap::peak()));
                error = error.or_else(|| trial.error(interrupt));
                trial.check(interrupt)?;
                seconds = Some(sample);
                findings.push(Finding::Sample(sample));
            }
            if tasks.count {
                let start = Instant::now();
                trial.limit(
                    if tasks.time || !is_first { TRACING * limit } else { 3.0 * limit },
                    budget,
                );
                let levels =
                    control.within(watch.filter(|_| !tasks.time), || trial.count(interrupt))?;
                let elapsed = start.elapsed().as_secs_f64();
                findings.push(if trial.has_operations() {
                    Finding::Counts(levels)
                } else {
                    Finding::Calls(levels)
                });
                peak = peak.or(Some(heap::peak()));
                error = error.or_else(|| trial.error(interrupt));
                trial.check(interrupt)?;
                // Counting a program slows it many times, so that says little of its product.
                seconds = seconds.or(Some(if keeps_own_watch && trial.has_operations() {
                    elapsed / COUNTING
                } else {
                    elapsed
                }));
                findings.extend(trial.products().map(Finding::Products));
                findings.extend(trial.tree(interrupt).map(|tree| Finding::Tree(tree.into())));
            }
            if let Some((plain, calls)) =
                point.seconds().zip(point.totals().calls).filter(|_| tasks.clock)
            {
                findings
                    .extend(clock_levels(trial, interrupt, plain, calls)?.map(Finding::LevelTimes));
            }
            findings.extend(error.filter(|_| point.error.is_none()).map(Finding::Error));
            // Tables that are made once belong to no one product, so the least peak stands.
            findings.extend(
                peak.filter(|&peak| {
                    reports.internals && point.peak_bytes.is_none_or(|known| peak < known)
                })
                .map(Finding::Peak),
            );
            findings.extend(trial.remarks().into_iter().map(Finding::Remark));
            Ok((findings, seconds))
        })?;
        seconds.inspect(|&seconds| self.forecast.observe(self.n, seconds));
        Ok(findings)
    }

    /// Prepares the operands of size `n` and runs `work` on them, safe from whatever it does.
    fn with_trial<T>(
        &mut self,
        n: usize,
        work: impl Fn(&mut dyn Trial, &Interrupt) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let interrupt = &self.control.interrupt;
        let outcome = self.control.attempt(|| {
            let start = Instant::now();
            heap::reset();
            let mut trial = self.key.entry.contestant.prepare(&self.key.setup(n), interrupt)?;
            self.forecast.preparing = start.elapsed().as_secs_f64();
            let result = work(&mut *trial, interrupt);
            *self.seconds_spent += start.elapsed().as_secs_f64();
            result
        });
        outcome.unwrap_or_else(|halt| {
            Err(match halt {
                Halt::Cancelled => Stop::Cancelled,
                Halt::Panicked(message) => {
                    Stop::Problem(Status::Failed, format!("panicked: {}", printable(&message)))
                }
                Halt::Overran => Stop::Overran(String::new()),
            })
        })
    }
}

/// Times each level of a product that makes `calls` calls in `plain` seconds.
fn clock_levels(
    trial: &mut dyn Trial,
    interrupt: &Interrupt,
    plain: f64,
    calls: u64,
) -> Result<Option<LevelTimes>, Stop> {
    let reading = Clocking::reading_cost();
    if 2.0 * calls as f64 * reading > MOST_CLOCK_OVERHEAD * plain {
        return Ok(Some(LevelTimes::ClockTooCoarse));
    }
    let repeats = repeats_for(plain);
    let mut rounds = Vec::new();
    for _ in 0..clocking_rounds(plain) {
        let Some(totals) = trial.clock(repeats, interrupt).map(|probe| probe.seconds(reading))
        else {
            return Ok(None);
        };
        trial.check(interrupt)?;
        rounds.push(totals.iter().map(|total| total / repeats as f64).collect::<Vec<_>>());
    }
    sort_by(&mut rounds, |a, b| a.iter().sum::<f64>().total_cmp(&b.iter().sum()));
    Ok(Some(LevelTimes::Measured(rounds.swap_remove(rounds.len() / 2))))
}
