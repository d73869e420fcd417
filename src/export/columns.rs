//! The columns of the reports on measurements. Scripts rely on them: add, but never rename or move.

use super::report::{Cell, Record, Report};
use crate::chart::Chart;
use crate::contestant::conditions::{Condition, Setting};
use crate::families;
use crate::lab::analysis::levels::{Untimed, level_seconds};
use crate::lab::analysis::metric::Metric;
use crate::lab::analysis::series::{Analysis, Series};
use crate::lab::plan::series::{Plan, SeriesKey, varying};
use crate::lab::results::capture::{Capture, Point, Status};
use crate::lab::results::machine::Machine;
use crate::math::arith::probe::Level;

const MINOR: &[&str] = &[
    "threads",
    "kernel",
    "seed",
    "pattern",
    "ratio",
    "base",
    "ring",
    "note",
    "peak_bytes",
    "seconds_low",
    "seconds_high",
    "samples",
    "calls",
    "theory_mults",
    "unit",
    "adds",
    "error",
];

/// The conditions that every report on sweeps has a column for, beside the cutoff.
pub const OF_OPERANDS: [Condition; 4] =
    [Condition::Base, Condition::Ring, Condition::Ratio, Condition::Pattern];

/// The columns of these conditions.
pub fn conditions(key: &SeriesKey, wanted: &[Condition]) -> Record {
    let cell = |condition: Condition| match key.conditions.get(condition) {
        Some(Setting::Pattern(_) | Setting::Ratio(_)) if !key.entry.family.is_sequence() => {
            Cell::Empty
        }
        Some(Setting::Seed(_)) if key.entry.family == &families::FOREIGN => Cell::Empty,
        Some(Setting::Odd(_)) if !key.entry.can_pad && !key.pads() => Cell::Empty,
        Some(Setting::Ratio(ratio)) => Cell::Number(ratio.value()),
        Some(Setting::Seed(seed)) => Cell::Plain(seed.to_string()),
        Some(Setting::Cutoff(count) | Setting::Threads(count)) => Cell::count(Some(count)),
        setting => Cell::maybe_text(setting),
    };
    wanted.iter().map(|&condition| (condition.name(), cell(condition))).collect()
}

/// The conditions that most reports have no column for.
fn others() -> impl Iterator<Item = Condition> {
    Condition::ALL
        .into_iter()
        .filter(|condition| *condition != Condition::Cutoff && !OF_OPERANDS.contains(condition))
}

/// Those of them that tell these series apart, and padding, which get a column at the end.
pub fn extra<'a>(series: impl IntoIterator<Item = &'a SeriesKey>) -> Vec<Condition> {
    let series = Vec::from_iter(series);
    let mut telling = varying(series.iter().copied());
    telling.extend(series.iter().any(|key| key.pads()).then_some(Condition::Odd));
    others()
        .filter(|condition| *condition != Condition::Seed && telling.contains(condition))
        .collect()
}

/// The same, and then the seed, the kernel and the threads if they are not among those.
pub fn remaining<'a>(series: impl IntoIterator<Item = &'a SeriesKey>) -> Vec<Condition> {
    let extra = extra(series);
    let rest =
        others().filter(|condition| *condition != Condition::Odd && !extra.contains(condition));
    extra.iter().copied().chain(rest).collect()
}

fn keys(analysis: &Analysis) -> impl Iterator<Item = &SeriesKey> {
    analysis.series.iter().map(|series| &series.key)
}

fn reason(point: &Point) -> Option<String> {
    point.problem.as_ref().map(|problem| problem.reason.clone())
}

fn point_record(key: &SeriesKey, n: usize, point: &Point) -> Record {
    let (totals, interval) = (point.totals(), point.interval(Metric::Seconds));
    let mut record = vec![
        ("algorithm", Cell::text(key.entry.full_name())),
        ("n", Cell::count(Some(n))),
        ("unit", Cell::text(key.unit())),
        ("cutoff", Cell::count(key.conditions.cutoff)),
        ("seconds", Cell::seconds(point.seconds())),
        ("seconds_low", Cell::seconds(interval.map(|(low, _)| low))),
        ("seconds_high", Cell::seconds(interval.map(|(_, high)| high))),
        ("samples", Cell::count(totals.samples)),
        ("mults", Cell::count(totals.mults)),
        ("adds", Cell::count(totals.adds)),
        ("calls", Cell::count(totals.calls)),
        ("theory_mults", Cell::number(key.theory(n).map(|theory| theory.mults))),
        ("status", Cell::text(point.status().name())),
    ];
    record.extend(conditions(key, &OF_OPERANDS));
    record.extend([
        ("error", Cell::number(point.error)),
        ("peak_bytes", Cell::count(point.peak_bytes)),
    ]);
    record.push(("note", Cell::maybe_text(reason(point))));
    record
}

/// Every point of the plans, series by series.
pub(super) fn planned<'a>(
    plans: &'a [Plan],
    capture: &'a Capture,
) -> impl Iterator<Item = (&'a SeriesKey, usize, &'a Point)> {
    let series =
        plans.iter().flat_map(|plan| plan.series.iter().map(move |key| (key, &plan.sizes)));
    series.flat_map(move |(key, sizes)| sizes.iter().map(move |&n| (key, n, capture.point(key, n))))
}

pub fn sweep(plans: &[Plan], capture: &Capture, machine: Option<&Machine>) -> Report {
    let has_padding = planned(plans, capture).any(|(key, ..)| key.pads());
    let others: Vec<_> = others().filter(|&condition| condition != Condition::Odd).collect();
    let has_startups = planned(plans, capture).any(|(.., point)| point.startup.is_some());
    let record = |(key, n, point): (&SeriesKey, usize, &Point)| {
        let mut record = point_record(key, n, point);
        for (&condition, (name, cell)) in others.iter().zip(conditions(key, &others)) {
            // A series that heeds no kernel or threads is given the run's, if it has only one.
            let shared = machine
                .and_then(|machine| machine.only(condition))
                .filter(|_| cell == Cell::Empty && !key.entry.is_own());
            record.push((
                name,
                shared.map_or(cell, |text| text.parse().map_or(Cell::text(&text), Cell::Count)),
            ));
        }
        record.extend(has_startups.then(|| ("startup_seconds", Cell::seconds(point.startup))));
        record.extend(conditions(key, &[Condition::Odd]).into_iter().filter(|_| has_padding));
        record
    };
    Report::new("sweep", MINOR, planned(plans, capture).map(record))
        .showing(plans.iter().flat_map(|plan| &plan.series))
}

/// The measured points of several files, each with its file's name.
pub fn sourced(analysis: &Analysis, extra: &[Condition]) -> Report {
    let record = |(series, size): (usize, usize)| {
        let Series { key, points, .. } = &analysis.series[series];
        let mut record = point_record(key, analysis.sizes[size], &points[size]);
        record.push(("source", Cell::maybe_text(key.source.as_ref())));
        record.extend(conditions(key, extra));
        (points[size].status() != Status::Pending).then_some(record)
    };
    Report::new("sweep", MINOR, analysis.places().filter_map(record)).showing(keys(analysis))
}

/// The sweep's columns for the points at `places`, followed by what the chart draws there.
pub fn chart(
    analysis: &Analysis,
    chart: &Chart,
    places: impl Iterator<Item = (usize, usize)>,
) -> Report {
    let extra = remaining(keys(analysis));
    let record = |(series, size): (usize, usize)| {
        let datum = chart.curves[series].data[size];
        let fit = analysis.series[series].fit(chart.metric).ok();
        let model = fit.and_then(|fit| fit.theory).filter(|_| chart.metric.has_theory());
        let own = &analysis.series[series];
        let mut record = point_record(&own.key, analysis.sizes[size], &own.points[size]);
        record.extend([
            ("plotted", Cell::text(&chart.formula)),
            ("value", Cell::number(datum.value)),
            ("value_low", Cell::number(datum.interval.map(|(low, _)| low))),
            ("value_high", Cell::number(datum.interval.map(|(_, high)| high))),
            ("fitted", Cell::number(datum.fitted)),
            ("theory", Cell::number(datum.theory)),
            ("exponent", Cell::number(fit.map(|fit| fit.exponent))),
            ("exponent_low", Cell::number(fit.map(|fit| fit.exponent - fit.margin))),
            ("exponent_high", Cell::number(fit.map(|fit| fit.exponent + fit.margin))),
            ("model", Cell::maybe_text(model.map(|model| model.growth.name()))),
            ("constant", Cell::number(model.map(|model| model.constant))),
            ("source", Cell::maybe_text(own.key.source.as_ref())),
        ]);
        record.extend(conditions(&own.key, &extra));
        record
    };
    let mut report = Report::new(chart.name, &[], places.map(record));
    for reference in chart.references.iter().filter(|reference| !reference.is_run) {
        for &(n, value) in &reference.points {
            let cell = |column: &&str| match *column {
                "algorithm" => Cell::text(&reference.label),
                "n" => Cell::Count(n as u64),
                "status" => Cell::text("not-run"),
                "theory" => Cell::Number(value),
                "model" => Cell::text(reference.growth.name()),
                _ => Cell::Empty,
            };
            report.rows.push(report.columns.iter().map(cell).collect());
        }
    }
    report
}

/// A row for each level, or one row that says why there are none.
fn depth_records(
    analysis: &Analysis,
    (series, size): (usize, usize),
    extra: &[Condition],
) -> Vec<Record> {
    let (key, point) = (&analysis.series[series].key, &analysis.series[series].points[size]);
    let seconds = level_seconds(point);
    let untimed = seconds
        .as_ref()
        .err()
        .filter(|&&why| why != Untimed::NotMeasured)
        .map(|why| why.explanation());
    let record = |depth: Option<usize>| {
        let level: Option<&Level> = depth.map(|depth| &point.levels[depth]);
        let operations = level.filter(|_| !point.has_only_calls);
        let mut record = vec![
            ("algorithm", Cell::text(key.entry.full_name())),
            ("n", Cell::count(Some(analysis.sizes[size]))),
            ("depth", Cell::count(depth)),
            ("calls", Cell::count(level.map(|level| level.calls))),
            (
                "size",
                Cell::count(
                    level
                        .map(|level| level.size)
                        .filter(|&size| size > 0 || key.entry.reports.internals),
                ),
            ),
            ("mults", Cell::count(operations.map(|level| level.mults))),
            ("adds", Cell::count(operations.map(|level| level.adds))),
            (
                "seconds",
                Cell::seconds(depth.and_then(|depth| seconds.as_ref().ok()?.get(depth).copied())),
            ),
            ("unit", Cell::text(key.unit())),
            ("cutoff", Cell::count(key.conditions.cutoff)),
            ("status", Cell::text(point.status().name())),
        ];
        record.extend(conditions(key, &OF_OPERANDS));
        record.push(("note", Cell::maybe_text(reason(point).or(untimed.clone()))));
        record.extend(conditions(key, extra));
        record
    };
    if point.levels.is_empty() {
        vec![record(None)]
    } else {
        (0..point.levels.len()).map(Some).map(record).collect()
    }
}

/// The levels of the points at these places, each given as its analysis, series and size.
pub fn depth<'a>(places: impl IntoIterator<Item = (&'a Analysis, (usize, usize))>) -> Report {
    let places: Vec<_> = places.into_iter().collect();
    let keys = || places.iter().map(|&(analysis, (series, _))| &analysis.series[series].key);
    let extra = remaining(keys());
    let records =
        places.iter().flat_map(|&(analysis, place)| depth_records(analysis, place, &extra));
    Report::new(
        "depth",
        &[
            "seed", "threads", "kernel", "note", "pattern", "ratio", "base", "ring", "unit",
            "status", "cutoff",
        ],
        records,
    )
    .showing(keys())
}
