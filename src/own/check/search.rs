//! Trying cases of every class, from the smallest up, within about ten seconds.

use crate::own::process::clock;
use std::sync::Arc;

use super::cases::Class;
use super::outcome::{Checked, Failure, Symptom, Tally};
use super::shrink::{shrink, weight};
use crate::compact::{sort_by, sort_by_key};
use crate::contestant::entry::Entry;
use crate::contestant::family::Written;
use crate::error::{BadInput, bad_input};
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Level;
use crate::own::answer::Answer;
use crate::own::case::Case;
use crate::own::entry::program_of;
use crate::own::process::clock::Deadline;
use crate::own::program::{Lent, Program};
use crate::own::runner::NoAnswer;
use crate::text::quantity::wait;

// Times are in units of `Terms::patience`, which is usually a second.
/// The first product may include compiling. Later ones get one unit beyond what the others suggest.
const FIRST_PRODUCT: f64 = 4.0;
const AFTER_A_HANG: f64 = 0.3;
/// Sizes grow until a product takes this long, or the check does.
const LONG_PRODUCT: f64 = 0.1;
const GROWING: f64 = 4.5;
/// Further rounds of random cases end here, and everything there.
const REPEATING: f64 = 1.5;
const IN_ALL: f64 = 8.0;
const SHRINKING: f64 = 2.0;
const MOST_ROUNDS: usize = 24;
const ROUNDS_IF_WRONG: usize = 4;
const MOST_HANGS: usize = 6;

#[derive(Clone, Debug)]
pub struct Terms {
    pub is_signed: bool,
    pub needs_rectangles: bool,
    pub cutoff: Option<usize>,
    pub seed: u64,
    /// The seconds after which a small product is taken to hang.
    pub patience: f64,
    /// A case that is known to have failed.
    pub suspect: Option<Case>,
}

impl Default for Terms {
    fn default() -> Self {
        Self {
            is_signed: false,
            needs_rectangles: false,
            cutoff: None,
            seed: 1,
            patience: 1.0,
            suspect: None,
        }
    }
}

struct Attempt {
    class: Class,
    size: usize,
    has_failed: bool,
}

struct Search<'a> {
    terms: &'a Terms,
    kind: Written,
    runner: Lent<&'a Program>,
    interrupt: &'a Interrupt,
    start: f64,
    rng: fastrand::Rng,
    /// The seconds of the quickest answer and of the slowest.
    paces: Option<(f64, f64)>,
    hangs: usize,
    attempts: Vec<Attempt>,
    found: Vec<Failure>,
    examples: Vec<Failure>,
    unstarted: Option<String>,
    is_by_diagonals: bool,
}

/// The size from which a case counts as large, and the largest that is tried. The product of two
/// integers stays below the 4,300 digits that Python prints.
fn bounds(kind: Written) -> (usize, usize) {
    match kind {
        Written::Integer => (32, 2048),
        Written::Polynomial => (32, 1024),
        Written::Matrix => (16, 256),
    }
}

pub fn check(
    entry: &Arc<Entry>,
    terms: &Terms,
    interrupt: &Interrupt,
) -> Result<Checked, BadInput> {
    let program = program_of(entry).ok_or("only your own code is checked")?;
    let kind = program.kind;
    let applies = |class: &Class| match class {
        Class::Uneven => kind != Written::Matrix,
        Class::Negatives => terms.is_signed,
        Class::Rectangles => kind == Written::Matrix && program.sees_shapes(),
        _ => true,
    };
    let classes: Vec<_> = Class::ALL.into_iter().filter(applies).collect();
    if terms.needs_rectangles && !classes.contains(&Class::Rectangles) {
        return Err(
            "--rectangles is for matrices, and for a command only in --layout rows without {n}"
                .into(),
        );
    }
    let mut search = Search {
        terms,
        kind,
        runner: Lent::by(&**program),
        interrupt,
        start: clock::now(),
        rng: fastrand::Rng::with_seed(terms.seed),
        paces: None,
        hangs: 0,
        attempts: Vec::new(),
        found: Vec::new(),
        examples: Vec::new(),
        unstarted: None,
        is_by_diagonals: false,
    };
    let quick = search.explore(&classes);
    if search.attempts.is_empty() {
        return Err(bad_input!(
            "cannot check {}: {}",
            entry.name,
            search.unstarted.unwrap_or("it did not start in time".into())
        ));
    }
    let cutoff = program.cutoff.map(|usual| terms.cutoff.unwrap_or(usual));
    let trace = |search: &mut Search, size| {
        program.shows_calls().then(|| search.trace(size)).flatten().unwrap_or_default()
    };
    let enough = (8 * cutoff.unwrap_or(1)).next_power_of_two().max(16 * bounds(kind).0);
    let mut levels = quick.map(|size| trace(&mut search, size.min(enough))).unwrap_or_default();
    // Below a large cutoff only the leaf runs, so the time that is left goes to a size that splits.
    let mut size = quick.unwrap_or(1);
    while (cutoff >= Some(size) || program.recurses && levels.len() == 1)
        && search.found.is_empty()
        && size < 4 * bounds(kind).1
    {
        size *= 2;
        let case = Class::PowerOfTwo.case(kind, size, &mut search.rng);
        if case.and_then(|case| search.record(Class::PowerOfTwo, case)).is_none() {
            break;
        }
        levels = if search.found.is_empty() { trace(&mut search, size) } else { Vec::new() };
    }
    search.shrink_new_failures();
    for failures in [&mut search.found, &mut search.examples] {
        let mut weighed: Vec<_> =
            failures.drain(..).map(|failure| (weight(&failure.case), failure)).collect();
        sort_by(&mut weighed, |a, b| a.0.cmp(&b.0));
        weighed.dedup_by(|a, b| a.1.case == b.1.case);
        failures.extend(weighed.into_iter().map(|(_, failure)| failure));
    }
    Ok(Checked {
        entry: entry.clone(),
        kind,
        cutoff,
        is_unsplit: program.recurses && levels.len() == 1,
        is_by_diagonals: search.is_by_diagonals,
        tallies: search.tallies(&classes),
        found: search.found,
        examples: search.examples,
        levels,
    })
}

impl Search<'_> {
    fn elapsed(&self) -> f64 {
        (clock::now() - self.start) / self.terms.patience
    }

    fn is_required(&self, class: Class) -> bool {
        class != Class::Rectangles || self.terms.needs_rectangles
    }

    /// How much longer than the quickest its slowest answer took.
    fn spread(&self) -> f64 {
        self.paces.map_or(0.0, |(quickest, slowest)| slowest - quickest)
    }

    /// Gives the largest power of two that was quick and right.
    fn explore(&mut self, classes: &[Class]) -> Option<usize> {
        let (large, mut largest) = bounds(self.kind);
        let mut quick = None;
        for round in 0..MOST_ROUNDS {
            let limit = if round == 0 { GROWING } else { REPEATING };
            for power in (0..).map(|exponent| 1 << exponent).take_while({
                let last = largest;
                move |&power| power <= last
            }) {
                let before = self.found.len();
                if self.try_power(classes, power, limit).is_none() {
                    break;
                }
                let is_long = self.spread() > LONG_PRODUCT * self.terms.patience;
                let is_right = self.found[before..].iter().all(|it| it.class != Class::PowerOfTwo);
                quick = quick.max(Some(power).filter(|_| is_right && round == 0));
                let onset = self.found.iter().map(|failure| failure.case.size()).min();
                if round == 0
                    && (is_long || onset.is_some_and(|onset| power >= large.max(2 * onset)))
                {
                    largest = if is_long { power / 2 } else { power };
                    break;
                }
            }
            if let Some(suspect) =
                self.terms.suspect.as_ref().filter(|_| round == 0 && self.found.is_empty())
            {
                // It has run before, so it may take all the time that is left.
                self.paces =
                    self.paces.map(|(quickest, _)| (quickest, IN_ALL * self.terms.patience));
                self.record(Class::Size, suspect.clone());
            }
            self.shrink_new_failures();
            if self.elapsed() > REPEATING || !self.found.is_empty() && round + 1 >= ROUNDS_IF_WRONG
            {
                break;
            }
        }
        quick
    }

    /// `None` once it is time to stop.
    fn try_power(&mut self, classes: &[Class], power: usize, limit: f64) -> Option<()> {
        // The classic faults show at these sizes, so a quick program gets several cases of each class.
        let is_quick = self.paces.is_some_and(|(quickest, _)| quickest < 0.005);
        let mut cases = Vec::new();
        for &class in
            classes.iter().cycle().take(classes.len() * if is_quick && power <= 8 { 4 } else { 1 })
        {
            cases.extend(class.case(self.kind, power, &mut self.rng).map(|case| (class, case)));
        }
        if power == 2 && self.attempts.iter().all(|attempt| attempt.size < 2) {
            cases.extend(
                Class::with_zero(self.kind, &mut self.rng)
                    .into_iter()
                    .map(|case| (Class::Zeros, case)),
            );
        }
        sort_by_key(&mut cases, |(_, case)| case.size());
        for (class, case) in cases {
            let is_settled = !self.is_required(class)
                && self.attempts.iter().any(|it| it.class == class && it.has_failed);
            if self.elapsed() > limit && self.attempts.len() > 2 {
                return None;
            } else if !is_settled {
                self.record(class, case)?;
            }
        }
        Some(())
    }

    fn record(&mut self, class: Class, case: Case) -> Option<()> {
        let symptom = self.run(&case)?;
        self.attempts.push(Attempt { class, size: case.size(), has_failed: symptom.is_some() });
        if let Some(symptom) = symptom.filter(|_| self.is_required(class)) {
            self.found.push(Failure { class, case, symptom });
        }
        Some(())
    }

    /// What went wrong, if anything did. `None` if the case could not be given a fair try.
    fn run(&mut self, case: &Case) -> Option<Option<Symptom>> {
        let unit = self.terms.patience;
        // Twice the size may well take ten times as long.
        let allowed = match (self.paces, self.hangs) {
            (_, MOST_HANGS..) | (None, 3..) => return None,
            (None, 0) => FIRST_PRODUCT * unit,
            (None, _) => unit,
            (Some((quickest, _)), hangs) => {
                unit * if hangs > 0 { AFTER_A_HANG } else { 2.0 }
                    + 2.0 * quickest
                    + 10.0 * self.spread()
            }
        };
        let left = |search: &Self| ((IN_ALL - search.elapsed()) * unit).max(0.0);
        let deadline = Deadline::after(left(self), self.interrupt);
        let taken = self.runner.take(case, self.terms.cutoff.unwrap_or(0), deadline);
        let (is_fair, start) = (taken.is_ok() && allowed < left(self), clock::now());
        let deadline = Deadline::after(allowed.min(left(self)), self.interrupt);
        let ran = taken.and_then(|()| self.runner.run(1, deadline));
        let seconds = clock::now() - start;
        match ran.and_then(|_| self.runner.answer(case, Deadline::after(allowed, self.interrupt))) {
            Ok(answer) => {
                self.is_by_diagonals |= matches!(answer, Answer::Diagonal(_));
                // A first product that compiled or imported says nothing of the others.
                let known = self.paces.filter(|_| self.attempts.len() > 1);
                let (quickest, slowest) = known.unwrap_or((seconds, seconds));
                self.paces = Some((quickest.min(seconds), slowest.max(seconds)));
                Some((!answer.is_right(case)).then_some(Symptom::Wrong(answer)))
            }
            Err(NoAnswer::Error(why) | NoAnswer::OverMemory(why)) => {
                Some(Some(Symptom::Error(why)))
            }
            Err(NoAnswer::Timeout(last_words)) if is_fair => {
                self.hangs += 1;
                Some(Some(Symptom::Timeout(format!(
                    "it gave no answer in {}{last_words}",
                    wait(allowed)
                ))))
            }
            Err(NoAnswer::Timeout(_)) => None,
            Err(NoAnswer::Unstarted(why)) => {
                self.unstarted = Some(why);
                None
            }
        }
    }

    /// Shrinks the smallest failure of each class, unless its example is as small already.
    fn shrink_new_failures(&mut self) {
        let (mut waiting, until) = (self.found.clone(), self.elapsed() + SHRINKING);
        sort_by_key(&mut waiting, |failure| failure.case.size());
        for mut failure in waiting {
            let size = failure.case.size();
            if self
                .examples
                .iter()
                .any(|known| known.class == failure.class && known.case.size() <= size)
            {
                continue;
            }
            shrink(&failure.case.clone(), &mut |case| {
                let symptom = (self.elapsed() < until).then(|| self.run(case))??;
                let same = symptom.filter(|symptom| symptom.name() == failure.symptom.name());
                Some(
                    same.map(|symptom| (failure.case, failure.symptom) = (case.clone(), symptom))
                        .is_some(),
                )
            });
            self.examples.retain(|known| known.class != failure.class);
            self.examples.push(failure);
        }
    }

    fn trace(&mut self, size: usize) -> Option<Vec<Level>> {
        let case = Class::PowerOfTwo.case(self.kind, size, &mut self.rng)?;
        let deadline = Deadline::after(
            (IN_ALL - self.elapsed()).max(0.0) * self.terms.patience,
            self.interrupt,
        );
        self.runner.take(&case, self.terms.cutoff.unwrap_or(0), deadline).ok()?;
        let levels = self.runner.trace(deadline).ok()?;
        self.runner.answer(&case, deadline).ok()?.is_right(&case).then_some(levels)
    }

    fn tallies(&self, classes: &[Class]) -> Vec<Tally> {
        // If even plain operands fail from some size on, the fault is that size's and no other class's.
        let is_plain_and_failing = |onset: &usize| {
            let mut plain = self
                .attempts
                .iter()
                .filter(|it| it.class == Class::PowerOfTwo && it.size >= 2 * onset)
                .peekable();
            *onset > 4 && plain.peek().is_some() && plain.all(|it| it.has_failed)
        };
        let onset =
            self.examples.first().map(|failure| failure.case.size()).filter(is_plain_and_failing);
        let class_of = |attempt: &Attempt| match attempt.class {
            Class::PowerOfTwo if attempt.size >= bounds(self.kind).0 => Class::Size,
            class
                if self.is_required(class) && onset.is_some_and(|onset| attempt.size >= onset) =>
            {
                Class::Size
            }
            class => class,
        };
        let tally = |&class: &Class| {
            let own = || self.attempts.iter().filter(move |attempt| class_of(attempt) == class);
            let failing = || own().filter(|attempt| attempt.has_failed).map(|attempt| attempt.size);
            Tally {
                class,
                cases: own().count(),
                failed: failing().count(),
                largest: own().map(|attempt| attempt.size).max().unwrap_or(0),
                failing_from: onset.filter(|_| class == Class::Size).or(failing().min()),
                is_required: self.is_required(class),
            }
        };
        classes.iter().map(tally).collect()
    }
}
