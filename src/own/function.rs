//! Finding the function in a user's file, and the way of calling it that gives right products.

use std::sync::Arc;

use super::calling::convention::{Convention, Target};
use super::calling::form::Form;
use super::calling::outline::{Outline, Signature};
use super::calling::watched::watched;
use super::calling::{choice, knobs};
use super::harness::{Caller, Harness};
use super::languages::{self, language::Language};
use super::probe::{self, Score};
use super::process::clock::{self, Deadline};
use super::profile::{Found, Profile};
use super::request::{Function, Request};
use super::runner::{LOADING, NoAnswer, Runner};
use crate::contestant::family::Family;
use crate::contestant::reports::Reports;
use crate::error::{BadInput, bad_input};
use crate::math::arith::interrupt::Interrupt;
use crate::text::escape::printable;

/// The seconds after which no further way of calling is tried.
const PROBING: f64 = 2.5;
/// Tiny products reach the recursion only at a small cutoff.
const PROBING_CUTOFF: usize = 2;

/// A user's file, as it has been read.
struct Source<'a> {
    language: &'static dyn Language,
    function: Function,
    outline: Outline,
    request: &'a Request,
    interrupt: &'a Interrupt,
}

/// The best way that was found to call one function.
struct Attempt {
    target: Target,
    harness: Arc<Harness>,
    family: &'static Family,
    score: Score,
    caller: Caller,
}

fn unloadable(trouble: NoAnswer) -> BadInput {
    match trouble {
        NoAnswer::Timeout(last_words) => {
            bad_input!("it was still loading after {LOADING} s{last_words}")
        }
        other => other.into(),
    }
}

fn puzzle(function: &Signature) -> BadInput {
    let names: Vec<_> = function.required().map(|parameter| parameter.name.as_str()).collect();
    bad_input!(
        "cannot tell what to pass to {}({}); add a function of two operands that calls it",
        function.full_name(),
        names.join(", ")
    )
}

impl Source<'_> {
    /// For each family in turn, the ways to call the target.
    fn conventions(&self, target: &Target) -> Vec<(&'static Family, Convention)> {
        let mut all = Vec::new();
        for (family, kind) in self.request.family.candidates() {
            let own = target.conventions(&self.outline, kind, self.function.pass);
            all.extend(own.into_iter().map(|convention| (family, convention)));
        }
        // Arrays last, since importing their library takes longer than all the other tries.
        crate::compact::sort_by_key(&mut all, |(_, it)| {
            it.form == Form::Arrays && !self.outline.imports_arrays
        });
        all
    }

    /// Code for lists may do better on arrays by chance, as when its `+` joins two rows.
    fn is_worth_trying(&self, convention: &Convention, was_right_without: bool) -> bool {
        convention.form != Form::Arrays || self.outline.imports_arrays || !was_right_without
    }

    fn attempt(&self, function: &Signature) -> Result<Attempt, BadInput> {
        let knob = knobs::find(&self.outline, function, self.function.knob.as_ref())?;
        let target = Target::new(&self.outline, function, knob);
        let harness = Arc::new(Harness {
            launch: self.language.launch(&self.function, &self.outline, &target),
            watched: watched(&self.outline, function),
        });
        let conventions = self.conventions(&target);
        let mut best = conventions.first().ok_or_else(|| puzzle(function))?;
        let mut caller = Caller::new(harness.clone(), best.1.clone(), self.request.memory);
        caller.start(Deadline::after(LOADING, self.interrupt)).map_err(unloadable)?;

        let (mut best_score, start) = (Score::default(), clock::now());
        for (nth, candidate @ (family, convention)) in conventions.iter().enumerate() {
            let was_right_without_arrays = best_score.right > 0 && best.1.form != Form::Arrays;
            if !self.is_worth_trying(convention, was_right_without_arrays) {
                continue;
            }
            caller.convention = convention.clone();
            let score = Score::of(
                &mut caller,
                &probe::cases(convention.kind),
                PROBING_CUTOFF,
                self.interrupt,
            );
            // Only right products show that it is of another family, or needs a missing library.
            let is_aside = *family != best.0
                || convention.form == Form::Arrays && !self.outline.imports_arrays;
            let is_better = if is_aside {
                score.right > best_score.right
            } else {
                score.rank() > best_score.rank()
            };
            if nth == 0 || is_better {
                (best, best_score) = (candidate, score);
            }
            if best_score.is_perfect() || clock::now() - start > PROBING {
                break;
            }
        }
        if let Some(why) = best_score.refusal {
            return Err(why.into());
        } else if best_score.right == 0 && best.1.roles.is_guess {
            return Err(puzzle(function));
        }
        // A call that did not suit it may have spoilt its state.
        if !(best_score.is_perfect() && best == &conventions[0]) {
            caller.session.end();
        }
        caller.convention = best.1.clone();
        Ok(Attempt { target, harness, family: best.0, score: best_score, caller })
    }

    /// The first function that is ever right, or else the last.
    fn best_attempt(&self) -> Result<Attempt, BadInput> {
        let file = self.function.file.file_name().unwrap_or_default().to_string_lossy();
        let functions = match &self.function.name {
            Some(name) => choice::named(&self.outline, &file, name)?,
            None => choice::likely(&self.outline, &file)?,
        };
        let (last, earlier) = functions.split_last().expect("a choice is never empty");
        let mut attempts = earlier.iter().filter_map(|function| self.attempt(function).ok());
        attempts.find(|attempt| attempt.score.right > 1).map_or_else(|| self.attempt(last), Ok)
    }

    fn description(&self, attempt: &Attempt) -> String {
        let (name, file) = (attempt.target.function.full_name(), self.function.file.display());
        let takes = attempt.caller.convention.words(self.language.name());
        let mut words = format!("{name} in {file} takes {takes}");
        if let Some((knob, usual)) =
            attempt.target.knob.as_ref().zip(attempt.caller.session.usual_cutoff)
        {
            words += &format!("; its cutoff is {knob}, set to {usual}");
        }
        if let Some(dialect) = &self.outline.dialect {
            words += &format!("; it is run as {dialect}");
        }
        printable(&words)
    }

    fn profile(&self, attempt: &Attempt) -> Profile {
        let (Target { function, knob, .. }, convention) =
            (&attempt.target, &attempt.caller.convention);
        let place = format!("{}:{}", self.function.file.display(), function.full_name());
        let mut options = vec!["--function".into(), place];
        options.extend(knob.iter().flat_map(|knob| ["--knob".into(), knob.clone()]));
        Profile {
            description: self.description(attempt),
            base: convention.form.base(),
            cutoff: attempt.caller.session.usual_cutoff,
            reports: Reports { calls: true, operations: self.language.counts_operations(), ..Reports::TIME_ALONE },
            recurses: self.outline.leads_to_recursion(function),
            sees_shapes: !convention.has_one_size(),
            float_slips: Some(self.language.float_slips()),
            files: self.outline.files.clone(),
            cutoff_advice: printable(&knobs::advice(&self.outline, function)),
            call_advice: "FILE:NAME chooses the function, --family what it multiplies, and --pass the form of its operands".into(),
            options,
            ..Profile::new(attempt.family, convention.kind, function.full_name())
        }
    }
}

pub fn find(
    function: &Function,
    request: &Request,
    interrupt: &Interrupt,
) -> Result<Found, BadInput> {
    if let (Some(pass), &[(_, kind)]) = (function.pass, &request.family.candidates()[..]) {
        pass.form.refuse_unless_for(kind)?;
    }
    let language = languages::of(&function.file).unwrap_or(&languages::python::Python);
    let mut function = function.clone();
    let outline =
        language.outline(&mut function, request.memory, Deadline::after(LOADING, interrupt))?;
    let source = Source { language, function, outline, request, interrupt };
    let attempt = source.best_attempt()?;

    let profile = source.profile(&attempt);
    let Attempt { harness, caller, .. } = attempt;
    let (convention, memory) = (caller.convention.clone(), request.memory);
    let new_runner = move || {
        Box::new(Caller::new(harness.clone(), convention.clone(), memory)) as Box<dyn Runner>
    };
    Ok(Found { profile, new_runner: Box::new(new_runner), running: Some(Box::new(caller)) })
}
