//! A capture: everything measured so far, folded from the worker's findings.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::timing::Timing;
use crate::lab::plan::series::{Plan, SeriesKey};
use crate::math::arith::call_tree::{CallTree, MOST_LEVELS};
use crate::math::arith::probe::Level;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Ok,
    /// Not reached. A run that has ended leaves a point so only if it was cancelled.
    Pending,
    /// The algorithm cannot run in this arithmetic, or the peer is not installed.
    Unavailable,
    OverBudget,
    OverMemory,
    Wrong,
    Failed,
}

impl Status {
    pub const ALL: [Self; 7] = [
        Self::Ok,
        Self::Pending,
        Self::Unavailable,
        Self::OverBudget,
        Self::OverMemory,
        Self::Wrong,
        Self::Failed,
    ];

    /// Whether the algorithm was there to be run, and gave no time.
    pub fn is_setback(self) -> bool {
        self >= Self::OverBudget
    }

    /// The word in the `status` column of a file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Pending => "cancelled",
            Self::Unavailable => "unavailable",
            Self::OverBudget => "over-budget",
            Self::OverMemory => "over-memory",
            Self::Wrong => "wrong",
            Self::Failed => "failed",
        }
    }

    /// Whether the algorithm is at fault, rather than the limits it ran under.
    pub fn is_fault(self) -> bool {
        matches!(self, Self::Wrong | Self::Failed)
    }
}

/// Why a point has no value.
#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub status: Status,
    pub reason: String,
}

impl Problem {
    /// The reason, with the name of the series that it concerns.
    pub fn about(&self, label: &str) -> String {
        if self.status == Status::Unavailable {
            self.reason.clone()
        } else {
            format!("{label}: {}", self.reason)
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum LevelTimes {
    /// Seconds at each depth.
    Measured(Vec<f64>),
    /// The calls are so short that reading the clock would be most of what it showed.
    ClockTooCoarse,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Finding {
    /// Seconds per product.
    Sample(f64),
    Counts(Vec<Level>),
    /// Levels of which only the calls and their sizes could be seen.
    Calls(Vec<Level>),
    /// The products in all, as a program counted them itself.
    Products(u64),
    Tree(Arc<CallTree>),
    /// The seconds of each sample that go to starting a process.
    Startup(f64),
    /// The relative error of a product of doubles.
    Error(f64),
    /// The most bytes held at once.
    Peak(u64),
    LevelTimes(LevelTimes),
    Problem(Problem),
    /// Something to know of how its series was measured. It becomes one of the capture's warnings.
    Remark(String),
}

/// What a table gives in place of a point's samples and levels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Totals {
    pub samples: Option<u64>,
    pub mults: Option<u64>,
    pub adds: Option<u64>,
    pub calls: Option<u64>,
}

/// One series at one size.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Point {
    pub samples: Vec<f64>,
    pub timing: Option<Timing>,
    /// Empty until counted.
    pub levels: Vec<Level>,
    /// Whether the levels lack their products and additions. A size of 0 is then unknown too.
    pub has_only_calls: bool,
    /// The calls behind the levels, one by one.
    pub tree: Option<Arc<CallTree>>,
    /// The seconds of each sample that go to starting a process.
    pub startup: Option<f64>,
    pub level_times: Option<LevelTimes>,
    pub error: Option<f64>,
    pub peak_bytes: Option<u64>,
    pub problem: Option<Problem>,
    pub tabled: Option<Box<Totals>>,
}

static UNMEASURED: Point = Point {
    samples: Vec::new(),
    timing: None,
    levels: Vec::new(),
    has_only_calls: false,
    tree: None,
    startup: None,
    level_times: None,
    error: None,
    peak_bytes: None,
    problem: None,
    tabled: None,
};

impl Point {
    pub fn seconds(&self) -> Option<f64> {
        self.timing.map(|timing| timing.median)
    }

    pub fn totals(&self) -> Totals {
        let tabled = self.tabled.as_deref().copied().unwrap_or_default();
        let counts = (!self.levels.is_empty()).then(|| Level::total(&self.levels));
        let operations = counts.filter(|_| !self.has_only_calls);
        Totals {
            samples: Some(self.samples.len() as u64).filter(|&count| count > 0).or(tabled.samples),
            mults: operations.map(|counts| counts.mults).or(tabled.mults),
            adds: operations.map(|counts| counts.adds).or(tabled.adds),
            calls: counts.map(|counts| counts.calls).or(tabled.calls),
        }
    }

    pub fn is_counted(&self) -> bool {
        !self.levels.is_empty()
            || self
                .tabled
                .as_ref()
                .is_some_and(|totals| totals.mults.or(totals.adds).or(totals.calls).is_some())
    }

    pub fn has_value(&self) -> bool {
        self.timing.is_some() || self.is_counted()
    }

    /// Of too deep a recursion, only the totals are kept.
    fn set_levels(&mut self, levels: Vec<Level>, has_only_calls: bool) {
        (self.levels, self.has_only_calls) = (levels, has_only_calls);
        if self.levels.len() > MOST_LEVELS {
            self.tabled = Some(Box::new(Totals { samples: None, ..self.totals() }));
            self.levels.clear();
        }
    }

    fn record(&mut self, finding: Finding) {
        match finding {
            Finding::Sample(seconds) => {
                self.samples.push(seconds);
                self.timing = Timing::of(&self.samples);
            }
            Finding::Counts(levels) => self.set_levels(levels, false),
            Finding::Calls(levels) => self.set_levels(levels, true),
            Finding::Products(mults) => self.tabled.get_or_insert_default().mults = Some(mults),
            Finding::Tree(tree) => self.tree = Some(tree),
            Finding::Startup(seconds) => self.startup = Some(seconds),
            Finding::Error(error) => self.error = Some(error),
            Finding::Peak(bytes) => self.peak_bytes = Some(bytes),
            Finding::LevelTimes(times) => self.level_times = Some(times),
            // One bad product discredits the point's earlier ones; a limit met later does not.
            Finding::Problem(problem) if problem.status.is_fault() || !self.has_value() => {
                *self = Point { problem: Some(problem), ..Point::default() };
            }
            Finding::Problem(_) | Finding::Remark(_) => {}
        }
    }

    pub fn status(&self) -> Status {
        match &self.problem {
            Some(problem) => problem.status,
            None if self.has_value() => Status::Ok,
            None => Status::Pending,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Capture {
    series: HashMap<SeriesKey, BTreeMap<usize, Point>>,
    /// Points between the plan's sizes, measured only to place a crossover.
    probes: HashMap<SeriesKey, BTreeMap<usize, Point>>,
    /// Reasons to distrust the timings, and for counts that are missing.
    pub warnings: Vec<String>,
}

impl Capture {
    pub fn point(&self, key: &SeriesKey, n: usize) -> &Point {
        self.series.get(key).and_then(|points| points.get(&n)).unwrap_or(&UNMEASURED)
    }

    /// In order of size.
    pub fn points(&self, key: &SeriesKey) -> impl Iterator<Item = (usize, &Point)> + use<'_> {
        self.series.get(key).into_iter().flatten().map(|(&n, point)| (n, point))
    }

    pub fn insert(&mut self, key: SeriesKey, n: usize, point: Point) {
        self.series.entry(key).or_default().insert(n, point);
    }

    pub fn insert_series(&mut self, key: SeriesKey, points: BTreeMap<usize, Point>) {
        self.series.insert(key, points);
    }

    /// Takes in a capture of other series.
    pub fn absorb(&mut self, other: Self) {
        self.series.extend(other.series);
        self.probes.extend(other.probes);
        self.warnings.extend(other.warnings);
    }

    /// Keeps the first warning of each kind, which is what stands before its colon.
    pub fn warn(&mut self, warning: String) {
        if self.warnings.iter().all(|known| known.split(':').next() != warning.split(':').next()) {
            self.warnings.push(warning);
        }
    }

    pub fn record(&mut self, key: &SeriesKey, n: usize, finding: Finding) {
        if let Finding::Remark(remark) = finding {
            return self.warn(remark);
        }
        let point = self.series.entry(key.clone()).or_default().entry(n).or_default();
        point.record(finding);
    }

    pub fn probe(&self, key: &SeriesKey, n: usize) -> &Point {
        self.probes.get(key).and_then(|points| points.get(&n)).unwrap_or(&UNMEASURED)
    }

    /// In order of size.
    pub fn probed(&self, key: &SeriesKey) -> impl Iterator<Item = (usize, &Point)> + use<'_> {
        self.probes.get(key).into_iter().flatten().map(|(&n, point)| (n, point))
    }

    pub fn record_probe(&mut self, key: &SeriesKey, n: usize, finding: Finding) {
        let point = self.probes.entry(key.clone()).or_default().entry(n).or_default();
        point.record(finding);
        point.tree = None;
    }

    /// The probes, as the points of a capture of their own.
    pub fn probes(&self) -> Self {
        Self { series: self.probes.clone(), ..Self::default() }
    }

    /// Undoes `probes`.
    pub fn set_probes(&mut self, probes: Self) {
        self.probes = probes.series;
    }

    /// A wrong or failed point of the series that `is_asked`, in words.
    pub fn first_fault(&self, is_asked: &dyn Fn(&SeriesKey) -> bool) -> Option<String> {
        let points = self
            .series
            .iter()
            .filter(|(key, _)| is_asked(key))
            .flat_map(|(key, points)| points.iter().map(move |(n, point)| (key, n, point)));
        points.filter(|(.., point)| point.status().is_fault()).find_map(|(key, n, point)| {
            Some(format!("at n = {n}, {}", point.problem.as_ref()?.about(key.entry.label())))
        })
    }

    /// Forgets the points that were only skipped, so that a new run weighs them again.
    pub fn reopen_skipped(&mut self) {
        for points in self.series.values_mut() {
            points.retain(|_, point| point.has_value() || point.status().is_fault());
        }
    }

    /// Forgets every point of the plan.
    pub fn discard(&mut self, plan: &Plan) {
        for key in &plan.series {
            self.probes.remove(key);
            if let Some(points) = self.series.get_mut(key) {
                points.retain(|n, _| plan.sizes.binary_search(n).is_err());
            }
        }
        if self.series.values().all(BTreeMap::is_empty) {
            self.warnings.clear();
        }
    }

    pub fn discard_series(&mut self, is_unwanted: impl Fn(&SeriesKey) -> bool) {
        self.series.retain(|key, _| !is_unwanted(key));
        self.probes.retain(|key, _| !is_unwanted(key));
    }

    /// A copy of the plan's series alone.
    pub fn restricted_to(&self, plan: &Plan) -> Self {
        let copy = |all: &HashMap<SeriesKey, BTreeMap<usize, Point>>| {
            plan.series
                .iter()
                .filter_map(|key| Some((key.clone(), all.get(key)?.clone())))
                .collect()
        };
        Self { series: copy(&self.series), probes: copy(&self.probes), warnings: Vec::new() }
    }
}
