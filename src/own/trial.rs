//! Timing and counting a user's program at one size.

use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::case::Case;
use super::probe;
use super::process::clock::{self, Deadline};
use super::profile::Profile;
use super::program::{BorrowedRunner, Program};
use super::request::Purpose;
use super::runner::{LOADING, NoAnswer};
use super::trace::{Recursion, Work};
use crate::contestant::conditions::Conditions;
use crate::contestant::entry::OWN_PREFIX;
use crate::contestant::family::Written;
use crate::contestant::operands::Pattern;
use crate::contestant::trial::{Fault, Setup, Trial};
use crate::math::arith::call_tree::CallTree;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Level;
use crate::text::quantity::{grouped, wait};

const STARTUP_SAMPLES: usize = 5;
/// A warm repeat is a few times quicker than a first call. One this much quicker was looked up.
const LOOK_UP: f64 = 8.0;
const LOOK_UP_TRIALS: usize = 3;
/// The seconds that each of those may take, before any size has been timed.
const FIRST_LOOK: f64 = 0.5;
/// Each product on fresh operands is a request of its own, so a sample has few.
const MOST_FRESH: u64 = 16;
/// A counted operation takes about a microsecond, so counting may take a few times the budget.
const OPERATIONS_PER_SECOND_OF_BUDGET: f64 = 6e6;
const FEWEST_OPERATIONS: f64 = 3e5;
/// No product that recurses grows more slowly, by much.
const LEAST_GROWTH: f64 = 1.5;

/// Warming up ends once no batch has been this much quicker for these seconds.
const GAIN: f64 = 0.03;
const FIRST_CALM: f64 = 0.4;
const CALM: f64 = 0.06;
const WARMING_BATCH: f64 = 0.005;
const LONGEST_WARMING: f64 = 1.5;

/// A cutoff and a size.
type Place = (usize, usize);

/// What earlier trials have shown of a program.
#[derive(Default)]
pub struct Habits {
    startup: OnceLock<Option<f64>>,
    has_been_asked_twice: AtomicBool,
    remembers_products: AtomicBool,
    /// The seconds of the first product at each place. Zero once it is known to be no cache's doing.
    first_seconds: Mutex<HashMap<Place, f64>>,
    fresh_operands: AtomicU64,
    warmed: Mutex<HashSet<Place>>,
    /// The operations that each count took, or more than it was allowed.
    counted_steps: Mutex<HashMap<Place, f64>>,
}

pub struct OwnTrial {
    program: Arc<Program>,
    habits: Arc<Habits>,
    runner: BorrowedRunner,
    setup: Setup<'static>,
    case: Case,
    /// Reading and writing are off the clock, and so outside the budget.
    text_seconds: f64,
    limit: f64,
    budget: f64,
    is_warm: bool,
    has_operations: bool,
    products: Option<u64>,
    tree: Option<CallTree>,
    remarks: Vec<String>,
}

impl OwnTrial {
    pub fn prepare(
        program: &Arc<Program>,
        habits: &Arc<Habits>,
        setup: &Setup,
        bytes: f64,
        interrupt: &Interrupt,
    ) -> Result<Self, Fault> {
        let mut trial = Self {
            program: program.clone(),
            habits: habits.clone(),
            runner: program.borrow_runner(),
            setup: Setup {
                n: setup.n,
                m: setup.m,
                conditions: setup.conditions,
                parameters: setup.parameters,
                given: None,
            },
            case: Case::of(program.profile.kind, setup),
            text_seconds: LOADING + 1e-7 * bytes,
            limit: LOADING,
            budget: 0.0,
            has_operations: false,
            products: None,
            is_warm: !program.profile.needs_warming,
            tree: None,
            remarks: Vec::new(),
        };
        if let Some(limit) =
            program.profile.domain.limit().filter(|_| !program.profile.domain.admits(&trial.case))
        {
            return Err(Fault::Unavailable(format!(
                "{OWN_PREFIX}{} makes only products that {limit}",
                program.profile.name
            )));
        }
        trial.runner.prepare(Purpose::Timing, interrupt)?;
        trial.look_for_a_cache(interrupt);
        trial.take(interrupt)?;
        Ok(trial)
    }

    fn place(&self) -> Place {
        (self.setup.conditions.cutoff.unwrap_or(0), self.setup.n)
    }

    fn remark(&mut self, kind: &str, words: &str) {
        self.remarks.push(format!("{OWN_PREFIX}{} {kind}: {words}", self.program.profile.name));
    }

    fn fault(&self, trouble: NoAnswer) -> Fault {
        match trouble {
            NoAnswer::Timeout(last_words) => Fault::Failed(format!(
                "it was still reading or writing after {}{last_words}",
                wait(self.text_seconds)
            )),
            _ => trouble.into(),
        }
    }

    fn take(&mut self, interrupt: &Interrupt) -> Result<(), Fault> {
        let (cutoff, _) = self.place();
        let taken =
            self.runner.take(&self.case, cutoff, Deadline::after(self.text_seconds, interrupt));
        taken.map_err(|trouble| self.fault(trouble))
    }

    /// Operands that the program has not seen, as far as the pattern allows.
    fn fresh_case(&self, setup: &Setup) -> Case {
        let nth = 1 + self.habits.fresh_operands.fetch_add(1, Ordering::Relaxed);
        let seed = setup.conditions.seed.wrapping_add(nth);
        let setup = Setup { conditions: Conditions { seed, ..setup.conditions }, ..*setup };
        Case::of(self.program.profile.kind, &setup)
    }

    /// Whether a second call on the same operands is far quicker than the first, time after time.
    fn is_looked_up(&mut self, setup: Setup, seconds: f64, interrupt: &Interrupt) -> bool {
        let setup = Setup {
            conditions: Conditions { pattern: Pattern::Random, ..setup.conditions },
            ..setup
        };
        let (cutoff, _) = self.place();
        let mut is_quicker = || {
            let case = self.fresh_case(&setup);
            self.runner.take(&case, cutoff, Deadline::after(LOADING, interrupt)).ok()?;
            let deadline = Deadline::after(seconds, interrupt);
            let first = self.runner.run(1, deadline).ok()?;
            let second = self.runner.run(1, deadline).ok()?;
            Some(first > LOOK_UP * second.max(1e-7))
        };
        let is_looked_up = (0..LOOK_UP_TRIALS).all(|_| is_quicker() == Some(true));
        self.habits.remembers_products.fetch_or(is_looked_up, Ordering::Relaxed);
        is_looked_up
    }

    /// Before the first size, since a tiny product is hardly slower than its look-up.
    fn look_for_a_cache(&mut self, interrupt: &Interrupt) {
        let is_first = !self.habits.has_been_asked_twice.swap(true, Ordering::Relaxed);
        let Profile { is_long_lived, domain, .. } = &self.program.profile;
        if is_first && *is_long_lived && domain.limit().is_none() {
            let n = if self.program.profile.kind == Written::Matrix { 8 } else { 64 };
            self.is_looked_up(Setup { n, m: n, ..self.setup }, FIRST_LOOK, interrupt);
        }
    }

    /// Whether this time is far below the first at its size. It says so only once.
    fn is_suspiciously_quick(&self, seconds_each: f64) -> bool {
        let mut firsts = self.habits.first_seconds.lock().unwrap_or_else(PoisonError::into_inner);
        let first = firsts.entry(self.place()).or_insert(seconds_each);
        let is_suspicious = *first > LOOK_UP * seconds_each;
        if is_suspicious {
            *first = 0.0;
        }
        is_suspicious
    }

    fn run_on_fresh_operands(&mut self, repeats: u64, interrupt: &Interrupt) -> Result<f64, Fault> {
        let (count, mut total) = (repeats.min(MOST_FRESH), 0.0);
        for _ in 0..count {
            self.case = self.fresh_case(&self.setup);
            self.take(interrupt)?;
            total += self.runner.run(1, Deadline::after(self.limit, interrupt))?;
        }
        self.remark(
            "has a cache",
            "a repeated product was far quicker than the first, so each one is timed on fresh operands",
        );
        Ok(total * repeats as f64 / count as f64)
    }

    /// Runs code that is compiled as it runs until its time has stopped falling, once for each size.
    fn warm_up(&mut self, interrupt: &Interrupt) -> Result<(), Fault> {
        let mut warmed = self.habits.warmed.lock().unwrap_or_else(PoisonError::into_inner);
        let (is_first, is_new) = (warmed.is_empty(), warmed.insert(self.place()));
        drop(warmed);
        let (start, mut last_gain) = (clock::now(), clock::now());
        let (mut best, mut repeats) = (f64::INFINITY, 1);
        let calm = if is_first { FIRST_CALM } else { CALM };
        while is_new
            && clock::now() - last_gain < calm
            && clock::now() - start < LONGEST_WARMING.min(self.limit)
        {
            let each =
                self.runner.run(repeats, Deadline::after(self.limit, interrupt))? / repeats as f64;
            // A product that runs this long has been compiled within its own loops.
            if each > CALM && !is_first {
                break;
            } else if each < (1.0 - GAIN) * best {
                last_gain = clock::now();
            }
            best = best.min(each);
            repeats = (WARMING_BATCH / each.max(1e-7)).ceil().min(4.0 * repeats as f64) as u64;
        }
        Ok(())
    }

    /// Whether a count at a smaller size shows that this one would pass the limit.
    fn is_too_long_to_count(&self, most: f64) -> bool {
        let (cutoff, n) = self.place();
        let all = self.habits.counted_steps.lock().unwrap_or_else(PoisonError::into_inner);
        all.iter().any(|(&(own_cutoff, size), steps)| {
            own_cutoff == cutoff
                && size <= n
                && steps * (n as f64 / size as f64).powf(LEAST_GROWTH) > most
        })
    }

    /// One run on numbers that count. If its counts cannot be trusted, a remark says why.
    fn count_operations(&mut self, interrupt: &Interrupt) -> Option<Recursion> {
        let most = (OPERATIONS_PER_SECOND_OF_BUDGET * self.budget).max(FEWEST_OPERATIONS);
        let mut work = Work::TooMuch;
        if !self.is_too_long_to_count(most) {
            let deadline =
                Deadline::after(self.limit.max(most / FEWEST_OPERATIONS * 3.0), interrupt);
            let traced = self.runner.trace(&self.case, most as u64, deadline);
            let trace = match traced {
                Err(NoAnswer::Timeout(_)) => None,
                other => Some(other.unwrap_or_default()),
            };
            work = trace.as_ref().map_or(Work::TooMuch, |trace| trace.work);
            let steps = match work {
                Work::Counted { steps, .. } => steps as f64,
                Work::TooMuch => most + 1.0,
                _ => 0.0,
            };
            self.habits
                .counted_steps
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .insert(self.place(), steps);
            if matches!(work, Work::Counted { .. }) && self.check(interrupt).is_ok() {
                return trace.map(|trace| trace.recursion());
            }
        }
        let n = grouped(self.setup.n);
        match work {
            Work::TooMuch => self.remark(
                "is not counted at its largest sizes",
                &format!("from n = {n} that would take too long; a larger --budget counts further"),
            ),
            Work::Parallel => self.remark("is not counted", "it works in other processes or threads"),
            _ => self.remark(
                "is not counted",
                &format!("at n = {n}, some of its arithmetic is out of sight, as it is in strings, tables or NumPy's own numbers"),
            ),
        }
        None
    }

    /// One run that records only the calls. If the recording spoils it, a plain run stands in.
    fn count_calls(&mut self, interrupt: &Interrupt) -> Result<Recursion, Fault> {
        self.runner.prepare(Purpose::Tracing, interrupt)?;
        self.take(interrupt)?;
        match self.runner.trace(&self.case, 0, Deadline::after(self.limit, interrupt)) {
            Ok(trace) if trace.work != Work::Parallel => {
                self.products = trace.counter;
                return Ok(trace.recursion());
            }
            Err(trouble @ (NoAnswer::Timeout(_) | NoAnswer::OverMemory(_))) => {
                return Err(trouble.into());
            }
            _ => self.take(interrupt)?,
        }
        self.runner.run(1, Deadline::after(self.limit, interrupt))?;
        Ok(Recursion::default())
    }
}

impl Trial for OwnTrial {
    fn run(&mut self, repeats: u64, interrupt: &Interrupt) -> Result<f64, Fault> {
        // A clock too coarse to have ticked must not look like no time at all.
        let least = 1e-10 * repeats as f64;
        if !std::mem::replace(&mut self.is_warm, true) {
            self.warm_up(interrupt)?;
        }
        if !self.habits.remembers_products.load(Ordering::Relaxed) {
            let seconds = self.runner.run(repeats, Deadline::after(self.limit, interrupt))?;
            if seconds == 0.0 && !self.program.profile.is_long_lived {
                return Err(Fault::Unavailable("the time that it prints is 0 at this size".into()));
            }
            let seconds = seconds.max(least);
            if !self.program.profile.is_long_lived
                || !self.is_suspiciously_quick(seconds / repeats as f64)
            {
                return Ok(seconds);
            } else if !self.is_looked_up(self.setup, 2.0 * self.limit, interrupt) {
                self.take(interrupt)?;
                return self.run(repeats, interrupt);
            }
        }
        Ok(self.run_on_fresh_operands(repeats, interrupt)?.max(least))
    }

    fn check(&mut self, interrupt: &Interrupt) -> Result<(), Fault> {
        let answer = self.runner.answer(&self.case, Deadline::after(self.text_seconds, interrupt));
        Fault::unless(answer.map_err(|trouble| self.fault(trouble))?.is_right(&self.case))
    }

    fn count(&mut self, interrupt: &Interrupt) -> Result<Vec<Level>, Fault> {
        let can_count = self.program.profile.counts_operations;
        let counted = can_count.then(|| self.count_operations(interrupt)).flatten();
        self.has_operations = counted.is_some();
        let Recursion { levels, tree } = counted.map_or_else(|| self.count_calls(interrupt), Ok)?;
        self.tree = tree;
        Ok(levels)
    }

    fn has_operations(&self) -> bool {
        self.has_operations
    }

    fn products(&self) -> Option<u64> {
        self.products
    }

    fn tree(&mut self, _: &Interrupt) -> Option<CallTree> {
        self.tree.take()
    }

    fn limit(&mut self, seconds: f64, budget: f64) -> bool {
        (self.limit, self.budget) = (seconds, budget);
        true
    }

    /// For a command, the median seconds of a process that has next to nothing to multiply.
    fn startup(&self, interrupt: &Interrupt) -> Option<f64> {
        let measure = || {
            let (mut runner, deadline) =
                (self.program.borrow_runner(), Deadline::after(LOADING, interrupt));
            runner.take(&probe::case(self.program.profile.kind, 2), 0, deadline).ok()?;
            let samples: Option<Vec<_>> =
                (0..STARTUP_SAMPLES).map(|_| runner.run(1, deadline).ok()).collect();
            let mut samples = samples?;
            crate::compact::sort_by(&mut samples, f64::total_cmp);
            Some(samples[STARTUP_SAMPLES / 2])
        };
        self.program
            .profile
            .reports
            .startup
            .then(|| *self.habits.startup.get_or_init(measure))
            .flatten()
    }

    fn remarks(&mut self) -> Vec<String> {
        crate::compact::distinct(std::mem::take(&mut self.remarks))
    }
}
