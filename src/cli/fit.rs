//! `mulscope fit`

use std::path::PathBuf;

use super::output::{OutputOptions, warn};
use super::reading::{TableOptions, paths};
use crate::catalog::Catalog;
use crate::contestant::conditions::Condition;
use crate::error::{Failure, Outcome, bad_input};
use crate::export::columns::{OF_OPERANDS, conditions, extra};
use crate::export::report::{Cell, Record, Report};
use crate::lab::analysis::fit::{Fit, NoFit, fit_series};
use crate::lab::analysis::metric::Metric;
use crate::lab::plan::series::{SeriesKey, varying};

/// The note column has them all.
const MOST_WARNINGS: usize = 20;
const MINOR: &[&str] = &[
    "source",
    "rival_model",
    "note",
    "pattern",
    "ratio",
    "base",
    "ring",
    "unit",
    "points",
    "n_to",
    "n_from",
    "theory_constant",
    "theory_model",
    "constant",
    "cutoff",
    "theory_exponent",
];

#[derive(clap::Args)]
pub struct Options {
    /// A capture, a table or workbook of sizes and times, a program's or a benchmark tool's output, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    tables: TableOptions,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(options: &Options, catalog: &Catalog) -> Outcome {
    let output = options.output.open_beside(&paths(&options.files))?;
    let (mut records, mut refusals, mut doubts) = (Vec::new(), Vec::new(), Vec::new());
    let mut is_hidden = false;
    let runs = options.tables.read(&options.files, catalog)?;
    let keys = || runs.iter().flat_map(|run| &run.series);
    let (extra, mut telling) = (extra(keys()), varying(keys()));
    telling.retain(|&condition| condition != Condition::Cutoff);
    for run in &runs {
        for (key, metric) in
            run.series.iter().flat_map(|key| metrics(key).iter().map(move |&metric| (key, metric)))
        {
            if run.capture.points(key).any(|(_, point)| point.value(metric) > Some(0.0)) {
                let fit = fit_series(key, &mut run.capture.points(key), metric);
                is_hidden |= fit.is_err_and(NoFit::is_a_finding);
                let remark = note(&fit).map(|note| {
                    format!(
                        "{}{}, {}: {note}",
                        key.entry.full_name(),
                        key.suffixes(&telling),
                        metric.column()
                    )
                });
                if fit.is_ok() { &mut doubts } else { &mut refusals }.extend(remark);
                records.push([record(key, metric, fit), conditions(key, &extra)].concat());
            }
        }
    }
    // That a command's start-up hides its growth is a finding, and no fault of the file.
    if refusals.len() == records.len() && !is_hidden {
        let why = refusals.first().map_or("there are no measured values", String::as_str);
        return Err(Failure::BadInput(bad_input!("nothing can be fitted: {why}")));
    }
    let mut report = Report::new("fit", MINOR, records).showing(keys());
    report.remarks = doubts;
    output.write(&report)?;
    let untold = report.remarks.iter().filter(|_| !output.shows_remarks());
    refusals.iter().chain(untold).take(MOST_WARNINGS).for_each(|warning| warn(warning));
    Ok(())
}

/// A user's function has calls even where its operations cannot be counted.
fn metrics(key: &SeriesKey) -> &'static [Metric] {
    const OF_A_FUNCTION: [Metric; 4] =
        [Metric::Seconds, Metric::Calls, Metric::Mults, Metric::Adds];
    if key.entry.reports.calls && !key.entry.reports.internals {
        &OF_A_FUNCTION
    } else {
        &Metric::REPORTED
    }
}

/// Why there is no fit, or why its model is in doubt.
fn note(outcome: &Result<Fit, NoFit>) -> Option<String> {
    match outcome {
        Ok(fit) => match (fit.best, fit.rival) {
            (Some(best), Some(rival)) => Some(format!(
                "the data cannot tell {} from {}; a wider range of sizes would",
                best.growth.name(),
                rival.name()
            )),
            (None, _) if fit.startup > 0.0 => Some(
                "reading and printing may flatten this exponent; --server times the product alone"
                    .into(),
            ),
            (None, _) if fit.margin > 0.0 => {
                Some("the interval is too wide to name a model".into())
            }
            (None, _) => Some("the counts follow no one model over these sizes".into()),
            _ => None,
        },
        Err(why) => Some(why.to_string()),
    }
}

fn record(key: &SeriesKey, metric: Metric, outcome: Result<Fit, NoFit>) -> Record {
    let fit = outcome.as_ref().ok();
    let (best, theory) = (fit.and_then(|fit| fit.best), fit.and_then(|fit| fit.theory));
    let mut record = vec![
        ("algorithm", Cell::text(key.entry.full_name())),
        ("metric", Cell::text(metric.column())),
        ("exponent", Cell::number(fit.map(|fit| fit.exponent))),
        ("exponent_low", Cell::number(fit.map(|fit| fit.exponent - fit.margin))),
        ("exponent_high", Cell::number(fit.map(|fit| fit.exponent + fit.margin))),
        ("model", Cell::maybe_text(best.map(|model| model.growth.name()))),
        ("constant", Cell::number(best.map(|model| model.constant))),
        ("theory_model", Cell::maybe_text(theory.map(|model| model.growth.name()))),
        ("theory_exponent", Cell::number(fit.and_then(Fit::theory_exponent))),
        ("theory_constant", Cell::number(theory.map(|model| model.constant))),
        ("n_from", Cell::count(fit.map(|fit| fit.first_size as u64))),
        ("n_to", Cell::count(fit.map(|fit| fit.last_size as u64))),
        ("points", Cell::count(fit.map(|fit| fit.points))),
        ("cutoff", Cell::count(key.conditions.cutoff)),
        ("unit", Cell::text(key.unit())),
    ];
    record.extend(conditions(key, &OF_OPERANDS));
    record.extend([
        ("note", Cell::maybe_text(note(&outcome))),
        ("rival_model", Cell::maybe_text(fit.and_then(|fit| fit.rival).map(|rival| rival.name()))),
        ("source", Cell::maybe_text(key.source.as_ref())),
    ]);
    record
}
