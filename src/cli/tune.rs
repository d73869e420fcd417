//! `mulscope tune` and `mulscope reach`

use super::measure::carry_out;
use super::options::{joined, list};
use super::output::{OutputOptions, tell};
use super::own::{OwnOptions, start};
use super::request::SweepRequest;
use super::session::Session;
use crate::contestant::arithmetic::Base;
use crate::contestant::choices::Choices;
use crate::contestant::conditions::{Condition, Conditions, Setting};
use crate::contestant::entry::Role;
use crate::error::{Failure, Outcome, bad_input};
use crate::export::tuned;
use crate::families;
use crate::lab::plan::series::{Measure, SeriesKey};
use crate::lab::plan::sweep::{Sweep, parse_budget};
use crate::lab::search::Search;
use crate::lab::search::reach::Reach;
use crate::lab::search::tuning::Tuning;
use crate::own::entry::program_of;
use crate::text::escape::shown_path;

const USUAL_TUNING: &str = "int/karatsuba int/toom3 int/toom4 poly/karatsuba mat/auto";
const USUAL_COUNTING: &str = "\
    int/karatsuba int/toom3 int/toom4 poly/karatsuba poly/toom3 poly/toom4 mat/strassen \
    mat/winograd mat/strassen-alt mat/laderman";
const USUAL_REACH: &str = "\
    int/schoolbook int/karatsuba int/ssa int/auto int/gmp poly/schoolbook poly/karatsuba \
    poly/auto mat/naive mat/blocked mat/auto";

#[derive(clap::Args)]
struct Choice {
    /// Algorithms [default: the main ones of each family]
    #[arg(long, alias = "algo", value_name = "NAMES", value_delimiter = ',')]
    algos: Vec<String>,
    /// The integer digit: 2, 10 or word, or a list [default: word]
    #[arg(long, value_parser = list(Condition::Base))]
    base: Option<Choices>,

    /// u64, mod:M, f64 or exact, or a list [default: as in a sweep]
    #[arg(long, value_parser = list(Condition::Ring))]
    ring: Option<Choices>,
    /// peel or pad, for odd matrices, or both [default: peel]
    #[arg(long, value_parser = list(Condition::Odd))]
    odd: Option<Choices>,
    #[command(flatten)]
    own: OwnOptions,
}

#[derive(clap::Args)]
pub struct TuneOptions {
    #[command(flatten)]
    choice: Choice,
    /// counts gives only the size at which one level first takes fewer operations, and answers at once
    #[arg(long, default_value = "all")]
    measure: Measure,
    /// For your own code, the time of the largest product to tune on [default: 0.5]
    #[arg(long, value_name = "SECONDS", value_parser = parse_budget, allow_negative_numbers = true)]
    budget: Option<f64>,
    /// Keep the thresholds in the configuration folder, as the defaults from now on
    #[arg(long)]
    save: bool,
    /// Replace a file of thresholds that cannot be read
    #[arg(long, requires = "save")]
    force: bool,
    #[command(flatten)]
    output: OutputOptions,
}

#[derive(clap::Args)]
pub struct ReachOptions {
    #[command(flatten)]
    choice: Choice,
    /// The time that one product may take
    #[arg(long, value_name = "S", default_value = "1", value_parser = parse_budget, allow_negative_numbers = true)]
    seconds: f64,
    #[command(flatten)]
    output: OutputOptions,
}

impl Choice {
    fn keys(
        &self,
        usual: &str,
        session: &Session,
        output: &OutputOptions,
    ) -> Result<Vec<SeriesKey>, Failure> {
        let (catalog, mut choices) = (
            &session.catalog,
            joined([&self.base, &self.ring, &self.odd]).or(&session.machine_choices()),
        );
        let request = SweepRequest {
            algos: self.algos.clone(),
            choices: choices.clone(),
            ..SweepRequest::default()
        };
        let SweepRequest { own, family, algos: mut named, .. } = self.own.join(request, catalog)?;
        output.keep_apart_from(&own)?;
        if !own.is_empty() {
            choices = choices.or(&Choices::from_iter([Setting::Base(Base::Ten)]));
        } else if named.is_empty() {
            let is_wanted =
                |name: &&str| family.is_none_or(|family| name.starts_with(family.prefix));
            named = usual.split(' ').filter(is_wanted).map(String::from).collect();
        }
        let by_ring = [&families::matrix::FAMILY, &families::polynomial::FAMILY]
            .into_iter()
            .filter(|_| self.ring.is_some() || self.odd.is_some());
        let preferred: Vec<_> = family.into_iter().chain(by_ring).collect();
        let mut keys = Vec::new();
        for entry in own.into_iter().chain(catalog.resolve(&named, &preferred)?) {
            let usual = Sweep::usual(entry.family, catalog).choosing(&choices);
            let sweep = Sweep { algorithms: vec![entry.clone()], ..usual };
            let (own, is_peer) = (sweep.plan()?.series, entry.role == Role::Peer);
            if let Some(why) = sweep.obstacle(&entry).filter(|_| !is_peer && !self.algos.is_empty())
            {
                return Err(why.into());
            }
            keys.extend(own.into_iter().filter(|key| is_peer || key.obstacle().is_none()));
        }
        Ok(keys)
    }
}

pub fn tune(options: &TuneOptions, session: &Session) -> Outcome {
    if options.save && options.choice.own.names_program() {
        return Err(bad_input!(
            "--save keeps the built-in algorithms' thresholds; write your own cutoff into your code"
        )
        .into());
    } else if !options.measure.times() && options.save {
        return Err(bad_input!("saving thresholds needs times").into());
    } else if options.budget.is_some() && !options.choice.own.names_program() {
        return Err(bad_input!("--budget is for tuning your own code").into());
    }
    let mut tuning = Tuning::new(
        options.choice.keys(
            if options.measure.times() { USUAL_TUNING } else { USUAL_COUNTING },
            session,
            &options.output,
        )?,
        &session.catalog,
    );
    tuning.budget = options.budget.unwrap_or(tuning.budget);
    tuning.measure = options.measure;
    if options.save && session.machine_choices().of(Condition::Threads).len() > 1 {
        return Err(bad_input!(
            "a kernel has one set of thresholds, so --save takes one value of --threads"
        )
        .into());
    }
    if let Some(key) = tuning.keys.iter().find(|key| key.conditions.cutoff.is_none()) {
        return Err(key.entry.no_cutoff().into());
    }
    if let Some(key) =
        tuning.keys.iter().find(|key| !key.entry.reports.operations && !options.measure.times())
    {
        return Err(bad_input!(
            "the operations of {} cannot be counted, so tuning it needs times",
            key.entry.name
        )
        .into());
    }
    if tuning
        .keys
        .iter()
        .any(|key| program_of(&key.entry).is_some_and(|it| it.request.knobs().len() > 1))
    {
        return tune_in_turn(tuning, options);
    }
    let (output, saved) =
        (options.output.open()?, options.save.then(|| tuned::saved(options.force)).transpose()?);
    let capture = carry_out(&Search::Tune(tuning.clone()))?;
    output.write(&tuned::cutoffs(&tuning, &capture))?;
    if !output.shows_remarks() {
        tuned::own_remarks(&tuning, &capture).iter().for_each(|remark| tell(remark));
    }
    if let Some(file) = saved {
        tell(&format!(
            "saved the thresholds in {}",
            shown_path(&tuned::save(file, tuning.thresholds(&capture))?)
        ));
    }
    Ok(())
}

/// Tunes each knob of one function with the earlier ones held at their best, and the later ones out of the way.
fn tune_in_turn(tuning: Tuning, options: &TuneOptions) -> Outcome {
    let ([key], true) = (&tuning.keys[..], options.measure.times()) else {
        return Err(bad_input!(
            "several knobs are tuned by their times, for one function under one set of conditions"
        )
        .into());
    };
    let request = &program_of(&key.entry).expect("only a program has knobs").request;
    let (output, mut found, mut reports) = (options.output.open()?, Vec::new(), Vec::new());
    while found.len() < request.knobs().len() {
        let entry = start(&[request.with_next_knob(&found, key.entry.family)])?.remove(0);
        let conditions = entry.completed(Conditions { cutoff: None, ..key.conditions });
        let own = SeriesKey { entry, conditions, source: None };
        let mut tuning = tuning.clone();
        tuning.keys = vec![own.clone()];
        let capture = carry_out(&Search::Tune(tuning.clone()))?;
        let best = tuning.heat(&own, &capture).best();
        found.push(
            best.ok_or(Failure::Run(format!("{} has no best cutoff", own.entry.name)))?.cutoff,
        );
        reports.push(tuned::cutoffs(&tuning, &capture));
        if !output.shows_remarks() {
            tuned::own_remarks(&tuning, &capture).iter().for_each(|remark| tell(remark));
        }
    }
    let mut whole = reports.remove(0);
    for report in reports {
        whole.rows.extend(report.rows);
        whole.remarks.extend(report.remarks);
    }
    output.write(&whole)
}

pub fn reach(options: &ReachOptions, session: &Session) -> Outcome {
    let (reach, output) = (
        Reach {
            keys: options.choice.keys(USUAL_REACH, session, &options.output)?,
            seconds: options.seconds,
        },
        options.output.open()?,
    );
    output.write(&tuned::reach(&reach, &carry_out(&Search::Reach(reach.clone()))?))
}
