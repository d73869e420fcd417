//! The background thread that runs a plan and reports what it finds.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::control::{Control, Mode};
use super::disturbance::{self, DisturbanceWatch};
use super::forecast::Forecast;
use super::point::{Cancelled, PointRun};
use super::probing;
use super::schedule::{self, Tasks};
use crate::contestant::memory::Memory;
use crate::contestant::sizes::{MAX_POINTS, MAX_SIZE};
use crate::lab::plan::series::{Plan, SeriesKey};
use crate::lab::results::capture::{Capture, Finding, Point};
use crate::math::kernels::parallel::THREAD_NAME;
use crate::text::quantity::wait;

/// Adding up the time left visits every point, so it is not done before each one.
const ESTIMATE_INTERVAL: Duration = Duration::from_millis(100);
/// How long a cancelled run is given to end its programs and remove their files.
const TIDYING: Duration = Duration::from_millis(500);
/// Placing crossovers may add this share to a run's time, or these seconds if that is more.
const PROBING_SHARE: f64 = 0.3;
const PROBING_SECONDS: f64 = 2.0;

/// The panics of such a thread are caught, and become `failed` points.
pub fn is_measuring_thread() -> bool {
    thread::current().name() == Some(THREAD_NAME)
}

/// Keeps the panics that become `failed` points from also being printed.
pub fn silence_caught_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |info| {
        if !is_measuring_thread() {
            usual(info);
        }
    }));
}

#[derive(Clone, Debug, PartialEq)]
pub struct Progress {
    /// Counted from 1.
    pub pass: usize,
    pub passes: usize,
    /// The points behind this one in its pass.
    pub done: usize,
    pub points: usize,
    pub seconds_spent: f64,
    pub seconds_left: f64,
    pub current: (SeriesKey, usize),
}

impl Progress {
    /// From 0 to 1.
    pub fn fraction(&self) -> f64 {
        let total = self.seconds_spent + self.seconds_left;
        if total > 0.0 { self.seconds_spent / total } else { 0.0 }
    }

    /// `pass 2/15 · 3 s left`
    pub fn summary(&self) -> String {
        let place = match self.pass {
            1 => format!("point {}/{}", self.done + 1, self.points),
            pass => format!("pass {pass}/{}", self.passes),
        };
        format!("{place} · {} left", wait(self.seconds_left.ceil().max(1.0)))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Event {
    Found(SeriesKey, usize, Finding),
    Progress(Progress),
    /// A finding between the plan's sizes.
    Probed(SeriesKey, usize, Finding),
    /// The plan has gained this size.
    Grown(usize),
    /// A reason to distrust the timings.
    Warning(String),
    /// The whole plan is done. A cancelled run just falls silent.
    Finished,
}

/// A handle on a run. Dropping it cancels the run, and waits only for a user's program.
pub struct Worker {
    control: Arc<Control>,
    thread: Option<JoinHandle<()>>,
    has_programs: bool,
}

impl Worker {
    /// Measures what `known` lacks of `plan`. The run starts once `previous` has stopped, so
    /// that two never compete for the processor.
    pub fn start(
        plan: Plan,
        known: Capture,
        previous: Option<Worker>,
        report: impl Fn(Event) + Send + 'static,
    ) -> std::io::Result<Self> {
        let previous = previous.and_then(|mut worker| worker.thread.take());
        let has_programs = plan.series.iter().any(|key| key.entry.is_black_box());
        let mut worker = Self { control: Arc::default(), thread: None, has_programs };
        let (watched, control) = (worker.control.clone(), worker.control.clone());
        thread::Builder::new().name("watchdog".into()).spawn(move || watched.watch())?;
        worker.thread = Some(thread::Builder::new().name(THREAD_NAME.into()).spawn(move || {
            if let Some(previous) = previous {
                // Its failure, if any, was its own run's to report.
                let _ = previous.join();
            }
            let outcome = Run::new(plan, known, &control, &report).complete();
            control.set_mode(Mode::Ended);
            if outcome.is_ok() {
                report(Event::Finished);
            }
        })?);
        Ok(worker)
    }

    pub fn set_paused(&self, paused: bool) {
        self.control.set_mode(if paused { Mode::Paused } else { Mode::Running });
    }

    pub fn cancel(&self) {
        self.control.set_mode(Mode::Ended);
    }
}

/// Waits a moment for a cancelled thread.
pub fn await_tidying(thread: &JoinHandle<()>) {
    let start = Instant::now();
    while !thread.is_finished() && start.elapsed() < TIDYING {
        thread::sleep(Duration::from_millis(2));
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.cancel();
        self.thread.iter().filter(|_| self.has_programs).for_each(await_tidying);
    }
}

struct Run<'a> {
    plan: Plan,
    /// The worker's own fold of its findings, from which it sees what is still owed.
    capture: Capture,
    /// One for each series of the plan.
    forecasts: Vec<Forecast>,
    memory: Memory,
    disturbance: DisturbanceWatch,
    control: &'a Control,
    report: &'a dyn Fn(Event),
    seconds_spent: f64,
    last_estimate: Option<(Instant, f64)>,
}

impl<'a> Run<'a> {
    fn new(plan: Plan, capture: Capture, control: &'a Control, report: &'a dyn Fn(Event)) -> Self {
        let forecast = |key: &SeriesKey| {
            let mut forecast = Forecast::new(key.clone());
            for &n in &plan.sizes {
                let point = capture.point(key, n);
                let seen = point.samples.iter().copied().chain(point.seconds());
                seen.for_each(|seconds| forecast.observe(n, seconds));
            }
            forecast
        };
        let forecasts = plan.series.iter().map(forecast).collect();
        let memory = Memory::new();
        Self {
            plan,
            capture,
            forecasts,
            memory,
            disturbance: DisturbanceWatch::default(),
            control,
            report,
            seconds_spent: 0.0,
            last_estimate: None,
        }
    }

    fn complete(mut self) -> Result<(), Cancelled> {
        for key in self.plan.series.iter().filter(|key| key.obstacle().is_none()) {
            if let Some(why) = key.entry.contestant.handicap(&key.conditions) {
                (self.report)(Event::Warning(format!("{} is handicapped: {why}", key.entry.name)));
            }
        }
        let (width, passes) = (self.plan.series.len(), schedule::passes(&self.plan));
        for pass in 0..passes {
            for done in 0.. {
                if done == width * self.plan.sizes.len() && !(pass == 0 && self.grow()) {
                    break;
                }
                let (plan, points) = (&self.plan, width * self.plan.sizes.len());
                // Each pass starts a size with a different series, so none always goes first.
                let (n, index) = (plan.sizes[done / width], (done + pass) % width);
                let key = &plan.series[index];
                let point = self.capture.point(key, n);
                let tasks = schedule::tasks(plan, key, point, pass);
                if tasks == Tasks::default() {
                    continue;
                }
                let current = (key.clone(), n);
                let (seconds_spent, seconds_left) = (self.seconds_spent, self.seconds_left());
                let progress = Progress {
                    pass: pass + 1,
                    passes,
                    done,
                    points,
                    seconds_spent,
                    seconds_left,
                    current,
                };
                (self.report)(Event::Progress(progress));
                self.measure_point(index, n, tasks)?;
            }
        }
        if self.plan.probes { self.probe() } else { Ok(()) }
    }

    fn probe(&mut self) -> Result<(), Cancelled> {
        let end = self.seconds_spent + PROBING_SECONDS.max(PROBING_SHARE * self.seconds_spent);
        for job @ (_, found) in probing::jobs(&self.plan, &self.capture) {
            let (is_timed, pair) = (!found.metric.is_count(), [found.winner, found.loser]);
            let (samples, mut last) = (if is_timed { probing::SAMPLES } else { 1 }, None);
            while let Some(n) = probing::next_size(&self.plan, &self.capture, job)
                .filter(|&n| last.replace(n) != Some(n))
            {
                let cost: f64 =
                    pair.iter().filter_map(|&index| self.forecasts[index].seconds(n)).sum();
                if self.seconds_spent + samples as f64 * cost > end {
                    break;
                }
                for turn in 0..2 * samples {
                    // Each goes first in turn.
                    let index = pair[(turn + turn / 2) % 2];
                    let key = self.plan.series[index].clone();
                    let point = self.capture.probe(&key, n).clone();
                    let tasks = Tasks {
                        time: is_timed && point.samples.len() < samples,
                        count: !is_timed && !point.is_counted(),
                        clock: false,
                    };
                    if tasks != Tasks::default() && point.problem.is_none() {
                        for finding in self.perform(index, n, tasks, &point)? {
                            self.capture.record_probe(&key, n, finding.clone());
                            (self.report)(Event::Probed(key.clone(), n, finding));
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn perform(
        &mut self,
        index: usize,
        n: usize,
        tasks: Tasks,
        point: &Point,
    ) -> Result<Vec<Finding>, Cancelled> {
        let mut run = PointRun {
            key: &self.plan.series[index],
            n,
            budget: self.plan.budget,
            control: self.control,
            forecast: &mut self.forecasts[index],
            memory: &mut self.memory,
            seconds_spent: &mut self.seconds_spent,
        };
        run.perform(tasks, point)
    }

    /// Doubles the last size, if a user's own code was right there and has the time for more.
    fn grow(&mut self) -> bool {
        let Plan { series, sizes, budget, grows, .. } = &self.plan;
        let Some(&last) = sizes.last().filter(|_| *grows) else { return false };
        let has_time = |(key, forecast): (&SeriesKey, &Forecast)| {
            key.entry.is_black_box()
                && self.capture.point(key, last).has_value()
                && forecast
                    .seconds(2 * last)
                    .is_some_and(|seconds| seconds.max(4.0 * forecast.preparing) <= *budget)
        };
        let has_room = series.len() * (sizes.len() + 1) <= MAX_POINTS && 2 * last <= MAX_SIZE;
        let grows = has_room && series.iter().zip(&self.forecasts).any(has_time);
        if grows {
            self.plan.sizes.push(2 * last);
            (self.report)(Event::Grown(2 * last));
        }
        grows
    }

    fn measure_point(&mut self, index: usize, n: usize, tasks: Tasks) -> Result<(), Cancelled> {
        let key = &self.plan.series[index].clone();
        let point = self.capture.point(key, n).clone();
        let best = point.samples.iter().copied().reduce(f64::min);
        let (spent, processor) = (self.seconds_spent, disturbance::processor_seconds());
        for finding in self.perform(index, n, tasks, &point)? {
            self.capture.record(key, n, finding.clone());
            (self.report)(Event::Found(key.clone(), n, finding));
        }
        // A peer's long products use another process's time.
        if tasks.time && key.entry.reports.internals {
            let seconds = self.seconds_spent - spent;
            let used = disturbance::processor_seconds()
                .zip(processor)
                .map_or(seconds, |(after, before)| after - before);
            let latest = self.capture.point(key, n).samples.last();
            let warning = self.disturbance.observe(
                seconds,
                used,
                latest.zip(best).map(|(latest, best)| latest / best),
            );
            warning.into_iter().for_each(|warning| (self.report)(Event::Warning(warning)));
        }
        Ok(())
    }

    fn seconds_left(&mut self) -> f64 {
        if let Some((_, seconds)) =
            self.last_estimate.filter(|(when, _)| when.elapsed() < ESTIMATE_INTERVAL)
        {
            return seconds;
        }
        let mut total = 0.0;
        for (key, forecast) in self.plan.series.iter().zip(&self.forecasts) {
            for &n in &self.plan.sizes {
                let seconds = forecast.seconds(n).unwrap_or(0.0);
                total +=
                    schedule::seconds_owed(&self.plan, key, self.capture.point(key, n), seconds);
            }
        }
        self.last_estimate = Some((Instant::now(), total));
        total
    }
}
