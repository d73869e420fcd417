//! `mulscope sweep`

use std::time::{Duration, Instant};

use super::measure::measure;
use super::options::SweepOptions;
use super::output::{Output, OutputOptions, tell, warn};
use super::own::OwnOptions;
use super::request::SweepRequest;
use super::session::Session;
use crate::catalog::Catalog;
use crate::contestant::choices::Choices;
use crate::contestant::conditions::{Condition, Conditions, Setting};
use crate::error::{BadInput, Failure, Outcome, bad_input};
use crate::export::{Format, capture};
use crate::families;
use crate::input::measurements;
use crate::input::measurements::heading::TableHints;
use crate::lab::analysis::metric::Metric;
use crate::lab::analysis::{growth, verdict};
use crate::lab::plan::series::{Plan, SeriesKey};
use crate::lab::plan::sweep::Sweep;
use crate::lab::results::capture::Capture;
use crate::lab::results::machine::Machine;
use crate::lab::results::resumption::Resumption;
use crate::lab::results::saved::{Provenance, SavedRun};
use crate::text::escape::shown_path;
use crate::text::quantity::counted;

const CHECKPOINT_EVERY: Duration = Duration::from_millis(200);
/// A checkpoint waits at least this many times as long as the last one took.
const CHECKPOINT_REST: u32 = 20;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    sweep: SweepOptions,
    #[command(flatten)]
    own: OwnOptions,
    #[command(flatten)]
    output: OutputOptions,
    /// Keep what the file of --out already has, and measure the rest; without sweep options, finish its own plan
    #[arg(long, requires = "out")]
    resume: bool,
}

/// The run to carry on from. A file that is not there yet is a run not yet begun.
fn saved(
    options: &Options,
    output: &Output,
    catalog: &Catalog,
) -> Result<Option<SavedRun>, Failure> {
    let Some(path) = options.output.out.as_ref().filter(|_| options.resume) else {
        return Ok(None);
    };
    if !matches!(output.format, Format::Csv | Format::Json) || !output.destination.is_replaced() {
        return Err(Failure::BadInput("--resume needs --out to be a file in CSV or JSON".into()));
    }
    let has_content = path.metadata().is_ok_and(|metadata| metadata.len() > 0);
    let saved = has_content
        .then(|| measurements::read(path, "", &TableHints::default(), catalog))
        .transpose()?;
    if output.format == Format::Csv
        && saved.as_ref().is_some_and(|saved| saved.provenance.mulscope.is_some())
    {
        return Err(bad_input!(
            "{} is a capture, and would lose its samples as CSV",
            shown_path(path)
        )
        .into());
    }
    Ok(saved)
}

/// The saved run's own plans, or with options its first of each family, as they adjust it.
fn resumed_plans(
    saved: &SavedRun,
    request: &SweepRequest,
    catalog: &Catalog,
) -> Result<Vec<Plan>, BadInput> {
    let mut plans = saved.plans();
    let had: Choices = saved.series.iter().flat_map(|key| key.conditions.settings()).collect();
    let is_new = |setting: Setting| !had.of(setting.condition()).contains(&setting);
    if request.says_what_to_measure() || request.choices.settings().any(is_new) {
        let first = |family| {
            plans.iter().find(|plan| plan.series[0].entry.family == family).and_then(Sweep::of)
        };
        let request = SweepRequest {
            choices: request.choices.or(&had.only(Condition::is_of_machine)),
            ..request.clone()
        };
        return request
            .plans(&request.sweeps_over(families::all().filter_map(first).collect(), catalog)?);
    }
    let is_wanted = |setting: Setting| {
        let list = request.choices.of(setting.condition());
        list.is_empty() || list.contains(&setting)
    };
    for plan in &mut plans {
        plan.series
            .retain(|key| key.entry.is_runnable() && key.conditions.settings().all(is_wanted));
        for SeriesKey { entry, conditions, .. } in &mut plan.series {
            *conditions = Conditions { cutoff: conditions.cutoff, ..entry.completed(*conditions) };
        }
        plan.budget = request.budget.unwrap_or(plan.budget);
    }
    plans.retain(|plan| !plan.series.is_empty());
    Ok(plans)
}

pub fn run(options: &Options, session: &Session) -> Outcome {
    let (output, catalog) = (options.output.open()?, &session.catalog);
    let machine = Machine::detect().running(session.machine_choices().settings());
    let saved = saved(options, &output, catalog)?;
    let given = options.own.join(options.sweep.request(&session.machine), catalog)?;
    options.output.keep_apart_from(&given.own)?;
    let request = given.or(&session.defaults);
    let mut plans = match &saved {
        Some(saved) => resumed_plans(saved, &given, catalog)?,
        None => request.plans(&request.sweeps(catalog)?)?,
    };
    let mut resumed = Resumption::default();
    if let Some((saved, path)) = saved.zip(options.output.out.as_ref()) {
        resumed = Resumption::of(&saved, &plans, &machine)
            .map_err(|why| bad_input!("cannot resume {}: {why}", shown_path(path)))?;
        let points = saved.series.iter().flat_map(|key| saved.capture.points(key));
        tell(&format!(
            "keeping {} from {}",
            counted(points.filter(|(_, point)| point.has_value()).count(), "point"),
            shown_path(path)
        ));
        let is_left = |key: &&SeriesKey| {
            key.entry.is_own() && given.own.iter().all(|entry| entry.name != key.entry.name)
        };
        if let Some(key) = saved.series.iter().find(is_left) {
            warn(&format!(
                "{} is kept as it is, since a file never starts a program; give its option again to go on with it",
                key.entry.name
            ));
        }
    }
    for plan in &mut plans {
        plan.clocks_levels = output.format == Format::Json;
        // A CSV has no place for a crossover, but those of a user's own code are told beside it.
        plan.probes = output.format != Format::Csv || !given.own.is_empty();
    }
    let provenance = Provenance::now(&machine, &[&plans[..], &resumed.leftovers].concat());
    let text = |plans: &[Plan], capture: &Capture, remarks| {
        let written = [plans, &resumed.leftovers].concat();
        capture::render(output.format, (&written, capture), &provenance, (remarks, output.width()))
    };

    let (mut due, mut has_warned) = (Instant::now(), false);
    let checkpoint = |plans: &[Plan], capture: &Capture| {
        let start = Instant::now();
        if start < due || !output.destination.is_replaced() {
            return false;
        }
        if let Err(Failure::Run(why)) = output
            .destination
            .stream(|file| file.write_all(text(plans, capture, Vec::new()).as_bytes()))
            && !std::mem::replace(&mut has_warned, true)
        {
            warn(&format!("{why}; measuring goes on"));
        }
        due = Instant::now() + CHECKPOINT_EVERY.max(CHECKPOINT_REST * start.elapsed());
        true
    };
    let measured = measure(plans, resumed.capture, checkpoint)?;

    let (mut remarks, mut of_own) = (Vec::new(), Vec::new());
    for (plan, analysis) in measured.plans.iter().zip(&measured.analyses) {
        let metric = if plan.measure.times() { Metric::Seconds } else { Metric::Mults };
        let is_own = |index: usize| analysis.series[index].key.entry.is_own();
        for series in &analysis.series {
            if series.key.entry.is_own() {
                of_own.extend(growth::own(series));
                of_own.extend(
                    analysis.series.iter().find_map(|other| verdict::unlike(series, other)),
                );
            } else if series.fit(metric).is_ok() {
                remarks.push(growth::sentence(series, metric));
            }
        }
        for found in analysis.crossovers(metric) {
            let list = if is_own(found.winner) || is_own(found.loser) {
                &mut of_own
            } else {
                &mut remarks
            };
            list.push(verdict::crossover(analysis, found));
        }
        remarks.extend(verdict::leaders(analysis, metric));
    }
    remarks.extend(provenance.peers.iter().map(|(name, build)| format!("{name}: {build}")));
    remarks.extend(of_own.iter().cloned());
    let outcome = measured.deliver(&text(&measured.plans, &measured.capture, remarks), &output);
    of_own.iter().filter(|_| !output.shows_remarks()).for_each(|remark| tell(remark));
    outcome
}
