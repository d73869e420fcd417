//! `mulscope depth`

use super::measure::measure;
use super::options::SweepOptions;
use super::output::{OutputOptions, warn};
use super::own::OwnOptions;
use super::session::Session;
use crate::error::{Outcome, bad_input};
use crate::export::columns;
use crate::lab::analysis::growth;
use crate::lab::analysis::levels::{Untimed, balance_phrases, level_seconds};
use crate::lab::plan::series::Measure;
use crate::text::quantity::grouped;

#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    sweep: SweepOptions,
    #[command(flatten)]
    own: OwnOptions,
    #[command(flatten)]
    output: OutputOptions,
}

pub fn run(options: &Options, session: &Session) -> Outcome {
    let request = session.request(&options.sweep, &options.own)?;
    options.output.keep_apart_from(&request.own)?;
    let mut sweeps = request.sweeps(&session.catalog)?;
    for sweep in &mut sweeps {
        // Levels come from counting, and a peer's cannot be seen.
        sweep.measure = if sweep.measure.times() { Measure::All } else { Measure::Counts };
        if sweep.algorithms.iter().all(|entry| !entry.reports.calls) {
            let first = &sweep.algorithms[0];
            return Err(bad_input!(
                "{} {}, so its levels cannot be seen; try karatsuba",
                first.name,
                first.why_unseen()
            )
            .into());
        }
        sweep.algorithms.retain(|entry| entry.reports.calls);
        if sweep.grows {
            *sweep = sweep.at(if sweep.family.is_sequence() { "256" } else { "32" }.parse()?);
        } else if request.sizes.is_none() {
            sweep.sizes = sweep.sizes.largest();
        }
    }
    let mut plans = request.plans(&sweeps)?;
    plans.iter_mut().for_each(|plan| plan.clocks_levels = true);
    let output = options.output.open()?;
    let measured = measure(plans, Default::default(), |_, _| true)?;

    let (mut places, mut remarks) = (Vec::new(), Vec::new());
    for analysis in &measured.analyses {
        for (index, size) in analysis.places() {
            places.push((analysis, (index, size)));
            let (series, point) = (&analysis.series[index], &analysis.series[index].points[size]);
            let subject = format!("{}, n = {}", series.label, grouped(analysis.sizes[size]));
            let recursion = || {
                growth::recursion(&point.levels, series.key.entry.family)
                    .map(|how| format!("it {how}"))
            };
            let phrase = balance_phrases(point).into_iter().next().or_else(recursion);
            remarks.extend(phrase.map(|phrase| format!("{subject}: {phrase}")));
            match level_seconds(point) {
                Ok(_) | Err(Untimed::NotMeasured) => {}
                Err(why) if output.shows_remarks() => {
                    remarks.push(format!("{subject}: {}", why.explanation()))
                }
                Err(why) => warn(&format!("{subject}: {}", why.explanation())),
            }
        }
    }
    let mut report = columns::depth(places);
    report.remarks = remarks;
    measured.deliver(&output.rendered(&report), &output)
}
