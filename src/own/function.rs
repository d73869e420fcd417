//! Finding the function in a user's file, and the way of calling it that gives right products.

use std::sync::Arc;
use std::thread;

use super::calling::choice::{self, Choice};
use super::calling::convention::{Convention, conventions};
use super::calling::form::Form;
use super::calling::knobs;
use super::calling::outline::{Outline, Signature};
use super::calling::target::{Settings, Target, USUAL_CUTOFF};
use super::calling::watched::watched;
use super::harness::{Caller, Harness};
use super::languages::language::{Language, Limits, Subject};
use super::languages::{self, build::REJECTED};
use super::probe::{self, Score};
use super::process::clock::{self, Deadline};
use super::profile::{Found, Profile};
use super::request::{Function, Purpose, Request};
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
const MOST_OTHERS_NAMED: usize = 3;

/// A user's file, as it has been read.
struct Source<'a> {
    language: &'static dyn Language,
    function: Function,
    outline: Outline,
    request: &'a Request,
    limits: Limits<'a>,
}

/// The best way that was found to call one function.
struct Attempt {
    harness: Arc<Harness>,
    family: &'static Family,
    score: Score,
    caller: Caller,
    /// The seconds that went to trying it, and not to building it.
    seconds: f64,
}

fn unloadable(trouble: NoAnswer) -> BadInput {
    match trouble {
        NoAnswer::Timeout(last_words) => {
            bad_input!("it was still loading after {LOADING} s{last_words}")
        }
        other => other.into(),
    }
}

impl Source<'_> {
    fn file_name(&self) -> String {
        printable(&self.function.file.file_name().unwrap_or_default().to_string_lossy())
    }

    /// For a function that cannot be called as it is.
    fn puzzle(&self, function: &Signature) -> BadInput {
        let names: Vec<_> = function.required().map(|parameter| parameter.name.as_str()).collect();
        let (_, kind) = self.request.family.candidates()[0];
        let wrapper = self.language.wrapper(function, kind);
        let lines: String =
            wrapper.lines().map(|line| format!("\n  {}", printable(line))).collect();
        bad_input!(
            "cannot tell what to pass to {}({}). Add a function like this, and name it as {}:product{lines}",
            printable(&function.full_name()),
            printable(&names.join(", ")),
            self.file_name()
        )
    }

    /// For each family in turn, the ways to call the target.
    fn conventions(&self, target: &Target) -> Vec<(&'static Family, Convention)> {
        let mut all = Vec::new();
        for (family, kind) in self.request.family.candidates() {
            let own = conventions(target, &self.outline, kind, self.function.pass);
            all.extend(own.into_iter().map(|convention| (family, convention)));
        }
        // Arrays last, since importing their library takes longer than all the other tries.
        crate::compact::sort_by_key(&mut all, |(_, it)| self.is_of_unmentioned_arrays(it));
        all
    }

    fn is_of_unmentioned_arrays(&self, convention: &Convention) -> bool {
        convention.form == Form::Arrays && !self.outline.imports_arrays
    }

    fn targets(&self, function: &Signature, settings: &Settings) -> Vec<Target> {
        let mut targets = Target::all(&self.outline, function, settings);
        targets.retain(|target| !self.conventions(target).is_empty());
        targets
    }

    fn settings(&self, function: &Signature) -> Result<Settings, BadInput> {
        let Function { knobs, held, counter, .. } = &self.function;
        for later in knobs.iter().skip(1) {
            knobs::find(&self.outline, function, Some(later))?;
        }
        if let Some(counter) = counter {
            if self.language.traits().counts_operations {
                return Err("its products are counted for it, so it needs no --counter".into());
            } else if self.outline.constant(counter).is_none() {
                return Err(bad_input!(
                    "it has no global whole number called {}",
                    printable(counter)
                ));
            }
        }
        let knob = knobs::find(&self.outline, function, knobs.first())?;
        Ok(Settings { knob, held: held.clone(), counter: counter.clone() })
    }

    /// The build for the job at hand is made beside the plain one, on which the tiny products are tried.
    fn built(&self, target: Target) -> Result<Arc<Harness>, BadInput> {
        let (function, outline, interrupt) =
            (self.function.clone(), self.outline.clone(), self.limits.interrupt);
        let usual = |knob: &String| {
            knobs::usual_value(&outline, &target.function, knob).unwrap_or(USUAL_CUTOFF)
        };
        let usual_cutoff = target.settings.knob.as_ref().map(usual);
        let subject =
            Subject { watched: watched(&outline, &target.function), function, outline, target };
        let harness = Harness::new(self.language, subject, self.limits.memory, usual_cutoff);
        let purpose = self.request.purpose;
        thread::scope(|scope| {
            // If it is interrupted, so is this thread, which then says so.
            let build_other = || {
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
                    harness.launch(purpose, interrupt)
                }))
                .is_ok()
            };
            let _ = thread::Builder::new().name("build".into()).spawn_scoped(scope, build_other);
            harness.launch(Purpose::Timing, interrupt)
        })?;
        Ok(Arc::new(harness))
    }

    fn attempt(&self, target: Target) -> Result<Attempt, BadInput> {
        let (function, conventions, interrupt) =
            (target.function.clone(), self.conventions(&target), self.limits.interrupt);
        let harness = self
            .built(target)
            .map_err(|why| if why.starts_with(REJECTED) { self.puzzle(&function) } else { why })?;
        let (mut best, mut best_score, start) = (&conventions[0], Score::default(), clock::now());
        let mut caller = Caller::new(harness.clone(), best.1.clone());
        caller.prepare(Purpose::Timing, interrupt)?;
        caller.start(Deadline::after(LOADING, interrupt)).map_err(unloadable)?;

        let started = clock::now();
        for (nth, candidate @ (family, convention)) in conventions.iter().enumerate() {
            // Code for lists may do better on arrays by chance, as when its `+` joins two rows.
            let is_long_shot = self.is_of_unmentioned_arrays(convention);
            if is_long_shot && best_score.right > 0 && !self.is_of_unmentioned_arrays(&best.1) {
                continue;
            }
            // Code that works in decimal must not have its fault there hidden by doing better on bits.
            if convention.form == Form::Bits && best_score.right > 1 {
                continue;
            }
            caller.convention = convention.clone();
            let cases = probe::cases(convention.kind, &convention.domain);
            let score = Score::of(&mut caller, &cases, PROBING_CUTOFF, interrupt);
            // Only right products show that it is of another family, or needs a library that it does not name.
            let is_aside = *family != best.0 || is_long_shot;
            let is_better = if is_aside {
                score.right > best_score.right
            } else {
                score.rank() > best_score.rank()
            };
            if nth == 0 || is_better {
                (best, best_score) = (candidate, score);
            }
            if best_score.is_perfect() || clock::now() - started > PROBING {
                break;
            }
        }
        if let Some(why) = best_score.refusal {
            return Err(why.into());
        } else if best_score.right == 0 && best.1.roles.is_guess {
            return Err(self.puzzle(&function));
        }
        // A call that did not suit it may have spoilt its state.
        if !(best_score.is_perfect() && best == &conventions[0]) {
            caller.end();
        }
        caller.convention = best.1.clone();
        Ok(Attempt {
            harness,
            family: best.0,
            score: best_score,
            caller,
            seconds: clock::now() - start,
        })
    }

    /// The first that is clearly right, or else the best. Of functions, only the last may be less than that.
    fn best_attempt(&self, functions: &[&Signature]) -> Result<Attempt, BadInput> {
        let mut outcome: Result<Attempt, BadInput> = Err("it has no function".into());
        for function in functions {
            let settings = self.settings(function);
            let targets =
                settings.as_ref().map_or(Vec::new(), |settings| self.targets(function, settings));
            outcome = Err(settings.err().unwrap_or_else(|| self.puzzle(function)));
            for target in targets {
                outcome = match (self.attempt(target), outcome) {
                    (Ok(new), _) if new.score.right > 1 => return Ok(new),
                    (Ok(new), Ok(old)) => {
                        Ok(if new.score.rank() > old.score.rank() { new } else { old })
                    }
                    (Err(_), Ok(old)) => Ok(old),
                    (new, Err(_)) => new,
                };
            }
        }
        outcome
    }

    fn choice(&self) -> Result<Choice<'_>, BadInput> {
        let Some(name) = &self.function.name else {
            let is_understood =
                |function: &Signature| !self.targets(function, &Settings::default()).is_empty();
            return choice::likely(&self.outline, &self.file_name(), &is_understood);
        };
        // Of overloads, it is the one with the fewest parameters among those that can be called.
        let mut functions = choice::named(&self.outline, &self.file_name(), name)?;
        let is_understood = |it: &&Signature| !self.targets(it, &Settings::default()).is_empty();
        crate::compact::sort_by_key(&mut functions, |it| (!is_understood(it), it.inputs()));
        functions.truncate(1);
        Ok(Choice { functions, others: Vec::new() })
    }

    fn description(&self, attempt: &Attempt, others: &[&Signature]) -> String {
        let target = &attempt.harness.subject.target;
        let (name, file) = (target.function.full_name(), self.function.file.display());
        let takes = attempt.caller.convention.words(&self.outline, self.language.traits().name);
        let mut words = format!("{name} in {file} takes {takes}");
        if let Some((knob, usual)) =
            target.settings.knob.as_ref().zip(attempt.caller.usual_cutoff())
        {
            words += &format!("; its cutoff is {knob}, set to {usual}");
        }
        if let Some(dialect) = &self.outline.dialect {
            words += &format!("; it is run as {dialect}");
        }
        let others: Vec<_> = others
            .iter()
            .map(|it| it.full_name())
            .filter(|other| *other != name)
            .take(MOST_OTHERS_NAMED)
            .collect();
        if !others.is_empty() {
            words += &format!(
                "; {}:NAME chooses another, such as {}",
                self.file_name(),
                others.join(" or ")
            );
        }
        printable(&words)
    }

    fn profile(&self, attempt: &Attempt, others: &[&Signature]) -> Profile {
        let (Target { function, settings, .. }, convention) =
            (&attempt.harness.subject.target, &attempt.caller.convention);
        let traits = self.language.traits();
        let mut options = vec![
            "--function".into(),
            format!("{}:{}", self.function.file.display(), function.full_name()),
        ];
        options.extend(settings.knob.iter().flat_map(|knob| ["--knob".into(), knob.clone()]));
        options.extend(
            self.function.flags.iter().map(|flags| format!("--flags={}", shell_words::join(flags))),
        );
        let is_measured = self.request.purpose != Purpose::Checking;
        Profile {
            description: self.description(attempt, others),
            base: convention.form.base(),
            domain: convention.domain,
            cutoff: attempt.caller.usual_cutoff(),
            reports: Reports { calls: true, operations: traits.counts_operations || settings.counter.is_some(), ..Reports::TIME_ALONE },
            counts_operations: traits.counts_operations,
            needs_warming: traits.needs_warming,
            is_layout_certain: convention.is_layout_certain(),
            is_confirmed: attempt.score.right > 1,
            probing_seconds: attempt.seconds,
            recurses: self.outline.leads_to_recursion(function),
            sees_shapes: convention.sees_shapes(),
            float_slips: Some(traits.float_slips),
            toolchain: is_measured.then(|| self.language.toolchain(&self.function, self.limits)).flatten(),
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
    let (language, limits) =
        (languages::required_for(&function.file)?, Limits { memory: request.memory, interrupt });
    let mut function = function.clone();
    let outline = language.outline(&mut function, limits)?;
    let source = Source { language, function, outline, request, limits };
    let found = source
        .choice()
        .and_then(|choice| Ok((source.best_attempt(&choice.functions)?, choice.others)));
    // Whatever else went wrong, the author of a file that does not compile needs to hear that first.
    let (attempt, others) = found.map_err(|why| {
        language.complaint(&source.function, &source.outline, limits).unwrap_or(why)
    })?;

    let profile = source.profile(&attempt, &others);
    let Attempt { harness, caller, .. } = attempt;
    let convention = caller.convention.clone();
    let new_runner =
        move || Box::new(Caller::new(harness.clone(), convention.clone())) as Box<dyn Runner>;
    Ok(Found { profile, new_runner: Box::new(new_runner), running: Some(Box::new(caller)) })
}
