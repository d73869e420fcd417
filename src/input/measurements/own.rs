//! The sweeps, charts and captures that mulscope writes.

use std::collections::HashMap;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::cell::{Time, is_numeric, number};
use super::collector::{Collector, Identity, checked_seconds};
use super::sheet::Sheet;
use crate::catalog::Catalog;
use crate::compact::distinct;
use crate::contestant::conditions::Condition;
use crate::contestant::sizes::MAX_SIZE;
use crate::error::{BadInput, bad_input};
use crate::input::grid::Row;
use crate::input::number::DecimalMark;
use crate::lab::analysis::metric::Metric;
use crate::lab::plan::series::Measure;
use crate::lab::plan::sweep::parse_budget;
use crate::lab::results::capture::{LevelTimes, Point, Problem, Status, Totals};
use crate::lab::results::machine::Machine;
use crate::lab::results::saved::{CAPTURE_VERSION, Provenance};
use crate::lab::results::timing::Timing;
use crate::math::arith::call_tree::{CallTree, MOST_LEVELS};
use crate::math::arith::probe::Level;
use crate::math::theory::scheme::Scheme;
use crate::text::escape::{printable, quoted};
use crate::text::progress::Stage;

const NUMBERS: [&str; 13] = [
    "n",
    "cutoff",
    "seconds",
    "seconds_low",
    "seconds_high",
    "samples",
    "mults",
    "adds",
    "calls",
    "error",
    "peak_bytes",
    "ratio",
    "startup_seconds",
];
const TEXTS: [&str; 9] = [
    "algorithm",
    "unit",
    "status",
    "note",
    "raw_seconds",
    "levels",
    "level_seconds",
    "tree",
    "scheme",
];
/// With this bound, no sum of the levels' counts overflows.
const LARGEST_COUNT: u64 = 1 << 56;

/// A user's table may have our three names too. It is not ours if it also has settings or spellings of its own.
pub fn is_own(sheet: &Sheet) -> bool {
    let has = |name: &str| sheet.column(name).is_some();
    let is_ours = |name: &String| {
        known().chain(["source", "depth"]).any(|own| own == name)
            || name.is_empty()
            || name.starts_with("theory")
    };
    let is_spelt = |name: &str| {
        let mut cells = sheet
            .column(name)
            .into_iter()
            .flat_map(|column| sheet.rows().take(200).map(move |row| row.cell(column)));
        cells.any(|cell| {
            is_numeric(cell) && (Time::of(cell).digits != cell || !Time::of(cell).is_number())
        })
    };
    let is_marked = ["status", "seconds_low", "mults", "peak_bytes", "error"].into_iter().any(has);
    let is_plain = || {
        let is_usual = |(column, name): (usize, &String)| {
            is_ours(name)
                || ["algorithm", "n", "seconds"].iter().any(|own| sheet.column(own) == Some(column))
        };
        sheet.header.iter().enumerate().all(is_usual) && !is_spelt("n") && !is_spelt("seconds")
    };
    has("algorithm")
        && has("n")
        && Metric::REPORTED.iter().any(|metric| has(metric.column()))
        && (is_marked || is_plain())
}

fn known() -> impl Iterator<Item = &'static str> {
    NUMBERS.into_iter().chain(TEXTS).chain(Condition::ALL.map(Condition::name))
}

#[derive(Deserialize)]
struct Terms {
    measure: Measure,
    budget: f64,
}

/// The levels of a user's own function have no operations.
#[derive(Deserialize)]
struct SavedLevel {
    calls: u64,
    size: usize,
    mults: Option<u64>,
    adds: Option<u64>,
}

pub fn read_json(document: &Value, collector: &mut Collector) -> Result<(), BadInput> {
    if document["version"].as_f64() > Some(CAPTURE_VERSION as f64) {
        return Err(bad_input!(
            "it is of format version {}, from a newer mulscope; upgrade to read it",
            document["version"]
        ));
    }
    let sheet = match (&document["rows"], &document["report"]) {
        (Value::Array(rows), _) => Sheet::of_objects(rows)?,
        (_, Value::String(_)) => return Err("the capture is damaged: it has no rows".into()),
        _ => return Err("its JSON is not from mulscope or a benchmark tool that it knows, nor a list of rows (in pandas, orient=\"records\")".into()),
    };
    if !is_own(&sheet) {
        return Err("its rows are not the sizes and times of a sweep".into());
    }
    let damaged = |error: serde_json::Error| {
        format!("the capture is damaged: {}", printable(&error.to_string()))
    };
    let mut provenance = Provenance::deserialize(document).map_err(damaged)?;
    let machine = provenance
        .machine
        .iter_mut()
        .flat_map(|machine| machine.kernels.iter_mut().chain([&mut machine.processor]));
    machine
        .chain(&mut provenance.mulscope)
        .chain(&mut provenance.recorded)
        .chain(provenance.peers.values_mut())
        .for_each(|text| *text = printable(text));
    let warnings = Option::<Vec<String>>::deserialize(&document["warnings"]).map_err(damaged)?;
    let terms = Option::<Terms>::deserialize(&document["plans"][0]).map_err(damaged)?;
    read(&sheet, None, collector).map_err(|why| bad_input!("the capture is damaged: {why}"))?;
    if let Some(probes) = document["probes"].as_array().filter(|rows| !rows.is_empty()) {
        let mut own = Collector::new(&collector.run.source, collector.catalog);
        let probes = read(&Sheet::of_objects(probes)?, None, &mut own).and_then(|()| own.finish());
        let probes =
            probes.map_err(|why| bad_input!("the capture is damaged: in its probes, {why}"))?;
        collector.run.capture.set_probes(probes.capture);
    }
    let run = &mut collector.run;
    run.provenance = provenance;
    run.capture.warnings = warnings.iter().flatten().map(|warning| printable(warning)).collect();
    run.terms = terms
        .and_then(|terms| Some((terms.measure, parse_budget(&terms.budget.to_string()).ok()?)));
    Ok(())
}

pub fn read(
    sheet: &Sheet,
    stated: Option<DecimalMark>,
    collector: &mut Collector,
) -> Result<(), BadInput> {
    if sheet.column("depth").is_some() {
        return Err(
            "its rows are levels of a recursion, not whole products; use a sweep or a time chart"
                .into(),
        );
    }

    let columns: HashMap<_, _> =
        known().chain(["source"]).filter_map(|name| Some((name, sheet.column(name)?))).collect();
    let numeric = NUMBERS.iter().filter_map(|name| columns.get(name));
    let mark = sheet
        .mark(stated, numeric.flat_map(|&column| sheet.rows().map(move |row| row.cell(column))))?;
    // Some programs drop a row's empty cells at its end, but `status` is never empty.
    let least = columns.get("status").map_or(0, |column| column + 1);
    let fields = |row| Fields { columns: &columns, row, mark };
    let has_sources = columns.contains_key("source")
        && sheet
            .rows()
            .any(|row| fields(row).text("source") != fields(sheet.first()).text("source"));
    // A table of bare times may be very long, and needs no point for each row.
    let (is_bare, stage) = (
        columns.len() == 3 && columns.contains_key("seconds"),
        Stage::begin("reading times", sheet.grid.len()),
    );
    let mut last = None;
    for row in sheet.rows() {
        stage.advance(1);
        let outcome = sheet.check_width(row, least).and_then(|()| {
            if is_bare {
                fields(row).sample(&mut last, collector)
            } else {
                fields(row).read(has_sources, collector)
            }
        });
        outcome.map_err(|why| bad_input!("{}: {why}", sheet.place(row)))?;
    }
    let values = |condition: Condition| {
        let cells = columns
            .get(condition.name())
            .into_iter()
            .flat_map(|&column| sheet.rows().map(move |row| row.cell(column)));
        distinct(cells.filter(|cell| !cell.is_empty()).collect::<std::collections::HashSet<_>>())
    };
    let kernels: Vec<_> = values(Condition::Kernel).into_iter().map(printable).collect();
    let threads =
        values(Condition::Threads).iter().filter_map(|cell| cell.parse().ok()).collect::<Vec<_>>();
    let machine = Machine {
        kernels,
        threads: if threads.is_empty() { vec![1] } else { threads },
        ..Machine::default()
    };
    let ran = collector.settings().collect::<Vec<_>>();
    collector.run.provenance.machine = (!machine.kernels.is_empty()).then(|| machine.running(ran));
    collector.run.is_sweep = least > 0
        && sheet.header.iter().all(|name| known().chain(["theory_mults"]).any(|own| own == name));
    Ok(())
}

fn is_totals(name: &str) -> bool {
    ["total", "sum", "average"].iter().any(|word| word.eq_ignore_ascii_case(name))
}

struct Fields<'a> {
    columns: &'a HashMap<&'static str, usize>,
    row: Row<'a>,
    mark: DecimalMark,
}

impl<'a> Fields<'a> {
    fn read(&self, has_sources: bool, collector: &mut Collector) -> Result<(), BadInput> {
        let status = self.text("status").to_lowercase();
        if status == "not-run" {
            return Ok(());
        } else if is_totals(self.text("algorithm")) {
            collector.note(format!("left out the row of totals, number {}", self.row.line));
            return Ok(());
        }
        let series = collector.series(self.identity(has_sources, collector.catalog)?)?;
        let point = collector.point(series, self.number("n")?.ok_or("n is empty")?)?;
        match Status::ALL.into_iter().find(|known| known.name() == status) {
            Some(Status::Pending) => {}
            Some(Status::Ok) => self.fill(point)?,
            None if status.is_empty() => self.fill(point)?,
            // Another row may have the point, since files get joined.
            _ if !point.samples.is_empty() || point.is_counted() => {}
            Some(status) => {
                point.problem = Some(Problem { status, reason: printable(self.text("note")) })
            }
            None => {
                point.problem = Some(Problem {
                    status: Status::Failed,
                    reason: format!("its status is {}", quoted(&status)),
                })
            }
        }
        Ok(())
    }

    /// `last` is the name in the row before, with its series.
    fn sample(
        &self,
        last: &mut Option<(&'a str, usize)>,
        collector: &mut Collector,
    ) -> Result<(), BadInput> {
        let (name, n, seconds) =
            (self.text("algorithm"), self.number("n")?, self.number("seconds")?);
        match (last.filter(|last| last.0 == name), n.filter(|&n| n >= 1.0).zip(seconds)) {
            (Some((_, series)), Some((n, seconds))) => collector.sample(series, n, seconds),
            (None, Some(_)) if !is_totals(name) => {
                *last = Some((name, collector.series(self.identity(false, collector.catalog)?)?));
                self.sample(last, collector)
            }
            _ => self.read(false, collector),
        }
    }

    fn identity(&self, has_sources: bool, catalog: &Catalog) -> Result<Identity, BadInput> {
        // The apostrophe only kept a spreadsheet from running the name.
        let name = self.text("algorithm");
        let name = name
            .strip_prefix('\'')
            .filter(|rest| rest.starts_with(['=', '+', '-', '@']))
            .unwrap_or(name);
        if name.is_empty() {
            return Err("algorithm is empty".into());
        }
        let mut algorithm =
            if has_sources { format!("{name} ({})", self.text("source")) } else { name.into() };
        let (entry, mut settings) = (catalog.by_full_name(name), Vec::new());
        for condition in Condition::ALL {
            let cell = match condition {
                Condition::Cutoff => {
                    self.count("cutoff")?.map(|cutoff| cutoff.clamp(1, MAX_SIZE as u64).to_string())
                }
                Condition::Ratio => self.number("ratio")?.map(|ratio| ratio.to_string()),
                _ => {
                    Some(self.text(condition.name()).to_lowercase()).filter(|cell| !cell.is_empty())
                }
            };
            let Some(cell) = cell else { continue };
            match condition.read(&cell) {
                // A peer's row has the run's kernel, which it did not use.
                _ if condition.is_of_machine()
                    && entry.as_ref().is_some_and(|entry| !entry.heeds(condition)) => {}
                Ok(setting) => settings.push(setting),
                Err(_) if condition.is_of_machine() || condition == Condition::Seed => {}
                // A cell that means nothing here still tells one series from another.
                Err(_) => algorithm += &format!(" {}={cell}", condition.name()),
            }
        }
        Ok(Identity { algorithm, unit: self.text("unit").to_lowercase(), settings })
    }

    fn fill(&self, point: &mut Point) -> Result<(), BadInput> {
        let seconds = |name: &str| self.number(name)?.map(checked_seconds).transpose();
        let raw: Vec<f64> = self.listed("raw_seconds")?;
        let median = seconds("seconds")?.filter(|_| raw.is_empty());
        let interval = seconds("seconds_low")?.zip(seconds("seconds_high")?);
        point.timing = median.map(|median| Timing {
            median,
            interval: interval.filter(|&(low, high)| low <= median && median <= high),
        });
        for sample in raw.into_iter().chain(median) {
            point.samples.push(checked_seconds(sample)?);
        }
        let levels: Vec<SavedLevel> = self.listed("levels")?;
        point.has_only_calls = levels.iter().any(|level| level.mults.and(level.adds).is_none());
        let level = |SavedLevel { calls, size, mults, adds }| Level {
            calls,
            size,
            mults: mults.unwrap_or(0),
            adds: adds.unwrap_or(0),
        };
        point.levels = levels.into_iter().map(level).collect();
        point.startup = seconds("startup_seconds")?;
        let is_sound =
            |level: &Level| level.calls.max(level.mults).max(level.adds) <= LARGEST_COUNT;
        if point.levels.len() > MOST_LEVELS || !point.levels.iter().all(is_sound) {
            return Err("its levels are too many or too large".into());
        }
        point.tree = self.tree()?.map(Into::into);
        point.level_times = match self.text("level_seconds") {
            "" => None,
            "too-coarse" => Some(LevelTimes::ClockTooCoarse),
            _ => Some(LevelTimes::Measured(
                self.listed::<f64>("level_seconds")?
                    .into_iter()
                    .map(checked_seconds)
                    .collect::<Result<_, _>>()?,
            )),
        };
        let [samples, mults, adds, calls] =
            ["samples", "mults", "adds", "calls"].map(|name| self.count(name));
        let totals = Totals {
            samples: samples?.filter(|_| median.is_some()),
            mults: mults?,
            adds: adds?,
            calls: calls?,
        };
        let is_past_its_levels =
            point.levels.is_empty() || point.has_only_calls && totals.mults.is_some();
        let is_needed = totals != Totals::default() && (median.is_some() || is_past_its_levels);
        point.tabled = is_needed.then(|| Box::new(totals)).or(point.tabled.take());
        (point.error, point.peak_bytes, point.problem) =
            (self.number("error")?, self.count("peak_bytes")?, None);
        Ok(())
    }

    fn tree(&self) -> Result<Option<CallTree>, BadInput> {
        if self.text("tree").is_empty() {
            return Ok(None);
        }
        let mut tree = CallTree::new(self.listed("tree")?).ok_or("its calls make no tree")?;
        if !self.text("scheme").is_empty() {
            let scheme =
                serde_json::from_str(self.text("scheme")).ok().filter(Scheme::is_well_formed);
            tree.scheme = Some(scheme.ok_or("its scheme is not such as mulscope writes")?);
        }
        Ok(Some(tree))
    }

    fn text(&self, name: &str) -> &'a str {
        self.columns.get(name).map_or("", |&column| self.row.cell(column))
    }

    fn listed<T: DeserializeOwned>(&self, name: &str) -> Result<Vec<T>, BadInput> {
        match self.text(name) {
            "" => Ok(Vec::new()),
            text => serde_json::from_str(text).map_err(|_| {
                bad_input!(
                    "{name} is {}, which is not such a list as mulscope writes",
                    quoted(text)
                )
            }),
        }
    }

    fn number(&self, name: &str) -> Result<Option<f64>, BadInput> {
        let text = self.text(name);
        match (!text.is_empty()).then(|| number(text, self.mark)) {
            None => Ok(None),
            Some(Some(value)) if value >= 0.0 => Ok(Some(value)),
            Some(Some(_)) => Err(bad_input!("{name} is {}, which is negative", quoted(text))),
            Some(None) => {
                Err(bad_input!("{name} is {}, which is not a number like the others", quoted(text)))
            }
        }
    }

    fn count(&self, name: &str) -> Result<Option<u64>, BadInput> {
        match self.number(name)? {
            Some(value) if value >= u64::MAX as f64 => {
                Err(bad_input!("{name} is {}, past the limit of 2^64", quoted(self.text(name))))
            }
            value => Ok(value.map(|value| value.round() as u64)),
        }
    }
}
