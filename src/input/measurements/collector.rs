//! Gathering a file's rows into series and points.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use crate::catalog::{Catalog, recorded};
use crate::contestant::conditions::{Condition, Conditions, Setting};
use crate::contestant::entry::Entry;
use crate::contestant::reports::Reports;
use crate::contestant::sizes::MAX_SIZE;
use crate::error::{BadInput, bad_input};
use crate::families;
use crate::input::room;
use crate::lab::analysis::fit::{Prior, fit};
use crate::lab::analysis::metric::Metric;
use crate::lab::plan::series::SeriesKey;
use crate::lab::results::capture::Totals;
use crate::lab::results::capture::{Capture, Point};
use crate::lab::results::saved::SavedRun;
use crate::lab::results::timing::Timing;
use crate::math::theory::growth::Growth;
use crate::text::escape::{printable, quoted};
use crate::text::progress::Stage;
use crate::text::quantity::{counted, grouped, short_seconds};

/// Far enough from the ends of the doubles that no ratio or axis overflows.
const SECONDS: std::ops::RangeInclusive<f64> = 1e-30..=1e30;
/// Past this many sizes, a series' neighbours are pooled.
const MOST_SIZES: usize = 500_000;
/// The pools in each factor of e, which makes each a thousandth wide.
const POOLS: f64 = 1000.0;
/// What a point and a series take by the time they are fitted or drawn, and how many are asked for at once.
const POINT_BYTES: usize = 800;
const SERIES_BYTES: usize = 6000;
const BATCH: usize = 1 << 14;

/// Rows that share all of these make one series.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Identity {
    pub algorithm: String,
    /// Empty if the file does not say.
    pub unit: String,
    pub settings: Vec<Setting>,
}

struct Series {
    identity: Identity,
    points: BTreeMap<usize, Point>,
    /// Sizes and seconds that are no points yet.
    samples: Vec<(usize, f64)>,
}

pub struct Collector<'a> {
    pub catalog: &'a Catalog,
    pub run: SavedRun,
    series: Vec<Series>,
    /// How many points there are, for asking after memory now and then.
    points: usize,
    indices: HashMap<Identity, usize>,
    /// The measurements at size 0, which no logarithm can hold.
    sizeless: usize,
}

pub fn checked_seconds(seconds: f64) -> Result<f64, BadInput> {
    match seconds {
        _ if seconds == 0.0 || SECONDS.contains(&seconds) => Ok(seconds),
        ..0.0 => Err(bad_input!("the time {seconds} is negative")),
        _ => {
            Err(bad_input!("the time {seconds:e} is outside the limits of 1e-30 and 1e30 seconds"))
        }
    }
}

impl<'a> Collector<'a> {
    pub fn new(source: &str, catalog: &'a Catalog) -> Self {
        let run = SavedRun {
            source: source.into(),
            provenance: Default::default(),
            series: Vec::new(),
            capture: Capture::default(),
            terms: None,
            is_sweep: false,
            notes: Vec::new(),
            account: None,
        };
        Self { catalog, run, series: Vec::new(), points: 0, indices: HashMap::new(), sizeless: 0 }
    }

    pub fn note(&mut self, note: String) {
        self.run.notes.push(note);
    }

    /// Those of every series so far.
    pub fn settings(&self) -> impl Iterator<Item = Setting> {
        self.series.iter().flat_map(|series| series.identity.settings.iter().copied())
    }

    /// The number of a series, new or known.
    pub fn series(&mut self, identity: Identity) -> Result<usize, BadInput> {
        if let Some(&known) = self.indices.get(&identity) {
            return Ok(known);
        } else if self.series.len() % BATCH == BATCH - 1 {
            room::admit((self.series.len() + BATCH) * SERIES_BYTES)?;
        }
        self.indices.insert(identity.clone(), self.series.len());
        self.series.push(Series { identity, points: BTreeMap::new(), samples: Vec::new() });
        Ok(self.series.len() - 1)
    }

    /// The number of a series known only by its name, or else by its file's.
    pub fn named(&mut self, name: &str, unit: &str) -> Result<usize, BadInput> {
        let algorithm = if name.is_empty() { &*self.run.source } else { name }.into();
        self.series(Identity { algorithm, unit: unit.into(), ..Identity::default() })
    }

    pub fn point(&mut self, series: usize, n: f64) -> Result<&mut Point, BadInput> {
        let (points, n) = (&mut self.series[series].points, checked_size(n)?);
        if !points.contains_key(&n) {
            self.points += 1;
            room::admit(if self.points.is_multiple_of(BATCH) {
                (self.points + 2 * BATCH) * POINT_BYTES / 2
            } else {
                0
            })?;
        }
        Ok(points.entry(n).or_default())
    }

    pub fn sample(&mut self, series: usize, n: f64, seconds: f64) -> Result<(), BadInput> {
        if n == 0.0 {
            self.sizeless += 1;
            return Ok(());
        }
        let seconds = checked_seconds(seconds)?;
        room::push(&mut self.series[series].samples, (checked_size(n)?, seconds))
    }

    /// Turns a series' samples into points.
    fn settle(&mut self, series: usize) -> Result<(), BadInput> {
        let mut samples = std::mem::take(&mut self.series[series].samples);
        room::admit(size_of_val(&samples[..]))?;
        samples.sort_by_key(|&(n, _)| n);
        let sizes = samples.chunk_by(|a, b| a.0 == b.0).count();
        let pool =
            |n: usize| if sizes > MOST_SIZES { ((n as f64).ln() * POOLS) as usize } else { n };
        if sizes > MOST_SIZES {
            let name = quoted(&self.series[series].identity.algorithm);
            self.note(format!(
                "{name} has {} sizes, so those within 0.1% of each other are pooled",
                grouped(sizes)
            ));
        }
        for group in samples.chunk_by(|a, b| pool(a.0) == pool(b.0)) {
            self.point(series, group[group.len() / 2].0 as f64)?
                .samples
                .extend(group.iter().map(|sample| sample.1));
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<SavedRun, BadInput> {
        let _stage = Stage::begin("sorting", 0);
        (0..self.series.len()).try_for_each(|series| self.settle(series))?;
        self.series.retain(|series| !series.points.is_empty());
        if self.series.is_empty() {
            return Err("it has no rows of measurements".into());
        } else if self.sizeless > 0 {
            self.note(format!("left out {} at size 0", counted(self.sizeless, "measurement")));
        }
        let (mut taken, mut falls) = (std::collections::HashSet::new(), Vec::new());
        for Series { identity, mut points, .. } in self.series {
            for point in points.values_mut() {
                // One row's median keeps that row's interval; several rows at a size are its samples.
                if point.timing.is_some() && point.samples.len() == 1 {
                    point.samples.clear();
                } else {
                    point.timing = Timing::of(&point.samples);
                }
            }
            falls.extend(
                fall(&points)
                    .map(|fall| format!("the time of {} {fall}", quoted(&identity.algorithm))),
            );
            let key = SeriesKey {
                source: Some(self.run.source.clone()),
                ..identity.key(&points, self.catalog)
            };
            if !taken.insert(key.clone()) {
                return Err(bad_input!(
                    "{} is there twice, with its settings spelt in two ways",
                    quoted(&identity.algorithm)
                ));
            }
            self.run.series.push(key.clone());
            self.run.capture.insert_series(key, points);
        }
        let more = Some(falls.len().saturating_sub(1))
            .filter(|&more| more > 0)
            .map(|more| format!(", as in {more} more"));
        let advice = if self.run.provenance.machine.is_some() {
            ""
        } else {
            "; check that it is no rate, setting or total, and its unit"
        };
        self.run.notes.extend(
            falls.first().map(|fall| format!("{fall}{}{advice}", more.unwrap_or_default())),
        );
        Ok(self.run)
    }
}

fn checked_size(n: f64) -> Result<usize, BadInput> {
    if (1.0..=MAX_SIZE as f64).contains(&n) && n.fract() == 0.0 {
        return Ok(n as usize);
    }
    Err(bad_input!(
        "the size {} is not a whole number from 1 to 2^{}",
        quoted(&n.to_string()),
        MAX_SIZE.ilog2()
    ))
}

/// How the time falls as n grows, if it does: on the whole, or tenfold in one step.
fn fall(points: &BTreeMap<usize, Point>) -> Option<String> {
    let timed: Vec<_> = points
        .iter()
        .filter_map(|(&n, point)| Some((n, point.seconds().filter(|&time| time > 0.0)?)))
        .collect();
    let mean = timed.iter().map(|point| (point.0 as f64).ln()).sum::<f64>() / timed.len() as f64;
    let trend: f64 =
        timed.iter().map(|&(n, time)| ((n as f64).ln() - mean) * (time / timed[0].1).ln()).sum();
    let step =
        timed.windows(2).find(|pair| pair[1].1 < pair[0].1 / 10.0).map(|pair| [pair[0], pair[1]]);
    let ends = Some([*timed.first()?, *timed.last()?]).filter(|[first, last]| last.1 < first.1);
    let said = |(n, time): (usize, f64)| format!("{} at n = {}", short_seconds(time), grouped(n));
    let figures =
        step.or(ends).map(|[from, to]| format!("falls from {} to {}", said(from), said(to)));
    figures.or((trend < 0.0).then(|| "falls, on the whole, as n grows".into()))
}

impl Identity {
    fn key(&self, points: &BTreeMap<usize, Point>, catalog: &Catalog) -> SeriesKey {
        let name = printable(&self.algorithm);
        let prefixed = families::all().find_map(|family| {
            Some((family, name.strip_prefix(family.prefix)?.strip_prefix('/')?))
        });
        let (family, bare) = prefixed.unwrap_or((&families::FOREIGN, &name));
        // In reverse, so that a base outweighs a ring.
        let conditions = self
            .settings
            .iter()
            .rev()
            .copied()
            .fold(Conditions::usual(family.arithmetic), Conditions::with);
        let own_unit = family.unit(conditions.arithmetic);
        let unit = if prefixed.is_some() && self.unit.is_empty() {
            own_unit.into()
        } else {
            printable(&self.unit)
        };
        let is_like_ours = unit == own_unit
            && conditions.arithmetic.base().is_some() == family.has(Condition::Base);
        let known = catalog.named(family, bare).filter(|_| is_like_ours);
        let has = |total: fn(Totals) -> Option<u64>| {
            points.values().any(|point| total(point.totals()).is_some())
        };
        let entry = known.unwrap_or_else(|| {
            let entry = recorded::entry(family, bare, &unit, growth(points));
            let as_recorded = Reports {
                calls: has(|it| it.calls),
                operations: has(|it| it.mults),
                ..Reports::TIME_ALONE
            };
            Arc::new(Entry {
                reports: if entry.is_own() { as_recorded } else { entry.reports },
                ..entry
            })
        });
        let conditions = if entry.is_own() {
            Conditions { cutoff: conditions.cutoff, ..entry.completed(conditions) }
        } else {
            conditions
        };
        SeriesKey { entry, conditions, source: None }
    }
}

/// The model that suits the points best.
fn growth(points: &BTreeMap<usize, Point>) -> Growth {
    let fitted = |metric: Metric| {
        let values: Vec<_> = points
            .iter()
            .filter_map(|(&n, point)| Some((n as f64, point.value(metric)?)))
            .collect();
        fit(&values, metric, Prior::default()).ok()
    };
    let growth = fitted(Metric::Seconds).or_else(|| fitted(Metric::Mults)).map(|fit| fit.growth());
    growth.filter(|growth| growth.exponent().abs() < 10.0).unwrap_or(Growth::Power(1.0))
}
