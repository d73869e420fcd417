//! Giving one case a fair try, and telling a hang from a product that is only slow.

use std::sync::Arc;

use super::cases::{Band, Class, Maker};
use super::outcome::Symptom;
use super::scope::Scope;
use super::terms::Terms;
use crate::contestant::family::Written;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Level;
use crate::own::answer::Answer;
use crate::own::case::{Case, TermOrder};
use crate::own::process::clock::{self, Deadline};
use crate::own::program::{BorrowedRunner, Program};
use crate::own::request::Purpose;
use crate::own::runner::NoAnswer;
use crate::own::trace::Stall;
use crate::text::quantity::wait;

// Times are in seconds, which `Terms::patience` multiplies.
pub const IN_ALL: f64 = 8.0;
/// Finding out how to call the program counts towards that, up to this much.
const MOST_LOADING: f64 = 2.5;
/// The first product may include compiling.
const FIRST_PRODUCT: f64 = 4.0;
/// What a later one gets beyond what the others suggest.
const GRACE: f64 = 2.0;
const GRACE_AFTER_A_HANG: f64 = 0.3;
const MOST_HANGS: usize = 6;
/// Twice the size may well take ten times as long.
const GROWTH: f64 = 10.0;
/// If a smaller product took this share of the time allowed, a larger one may be only slow.
const SLOW_SHARE: f64 = 1.0 / 30.0;
const STEPS_TO_A_HANG: i32 = 6;

pub enum Tested {
    Right,
    Failed(Symptom),
    /// There was not the time or the memory to tell.
    Untried,
}

/// A product that was answered.
struct Pace {
    size: usize,
    seconds: f64,
}

pub struct Tester<'a> {
    runner: BorrowedRunner,
    scope: &'a Scope,
    terms: &'a Terms,
    interrupt: &'a Interrupt,
    start: f64,
    loading_seconds: f64,
    paces: Vec<Pace>,
    hangs: usize,
    /// The size from which it takes too long, or too much memory.
    out_of_reach: usize,
    term_order: Option<TermOrder>,
    /// Why it could not be started again.
    pub refusal: Option<String>,
    pub is_by_diagonals: bool,
}

impl<'a> Tester<'a> {
    pub fn new(
        program: &Arc<Program>,
        scope: &'a Scope,
        terms: &'a Terms,
        interrupt: &'a Interrupt,
    ) -> Self {
        Self {
            runner: program.borrow_runner(),
            scope,
            terms,
            interrupt,
            start: clock::now(),
            loading_seconds: program.profile.probing_seconds.min(MOST_LOADING),
            paces: Vec::new(),
            hangs: 0,
            out_of_reach: usize::MAX,
            term_order: None,
            refusal: None,
            is_by_diagonals: false,
        }
    }

    /// Builds the program for checking. The check's own time starts after that.
    pub fn prepare(&mut self) -> Result<(), NoAnswer> {
        self.runner.prepare(Purpose::Checking, self.interrupt)?;
        self.start = clock::now();
        Ok(())
    }

    pub fn seconds(&self) -> f64 {
        clock::now() - self.start
    }

    /// The seconds so far, on the scale of the limits.
    pub fn elapsed(&self) -> f64 {
        self.seconds() / self.terms.patience
    }

    fn seconds_left(&self) -> f64 {
        (IN_ALL * self.terms.patience
            - self.loading_seconds.min(self.terms.patience * MOST_LOADING)
            - self.seconds())
        .max(0.0)
    }

    pub fn is_over(&self) -> bool {
        self.hangs >= MOST_HANGS
            || self.refusal.is_some()
            || self.seconds_left() <= self.quickest().unwrap_or(0.0)
    }

    /// A first product that compiled or imported says nothing of the others.
    fn typical_paces(&self) -> &[Pace] {
        if self.paces.len() > 1 { &self.paces[1..] } else { &self.paces }
    }

    /// What any product costs, as a process's start does.
    pub fn quickest(&self) -> Option<f64> {
        self.typical_paces().iter().map(|pace| pace.seconds).reduce(f64::min)
    }

    pub fn slowest(&self) -> Option<f64> {
        self.typical_paces().iter().map(|pace| pace.seconds).reduce(f64::max)
    }

    /// The most seconds beyond the quickest that a product up to this size has taken.
    pub fn work_up_to(&self, size: usize) -> f64 {
        let smaller = self.typical_paces().iter().filter(|pace| pace.size <= size);
        let slowest = smaller.map(|pace| pace.seconds).fold(0.0, f64::max);
        (slowest - self.quickest().unwrap_or(0.0)).max(0.0)
    }

    fn largest_answered(&self) -> usize {
        self.paces.iter().map(|pace| pace.size).max().unwrap_or(0)
    }

    /// The seconds that a product of this size would take, if it has answered at all.
    pub fn forecast(&self, size: usize) -> Option<f64> {
        const CLEAR_WORK: f64 = 0.02;
        let (quickest, known) = (self.quickest()?, self.largest_answered().min(size));
        let (work, earlier) = (self.work_up_to(known), self.work_up_to(known / 2));
        let classical = if self.scope.kind == Written::Matrix { 3.0 } else { 2.0 };
        // A difference within the noise of its start-up is no sign of growth.
        let is_growing = work > quickest.max(CLEAR_WORK);
        let slope =
            if is_growing { (work / earlier.max(quickest)).log2().max(classical) } else { 1.0 };
        Some(quickest + work * (size as f64 / known as f64).powf(slope))
    }

    fn allowance(&self, size: usize) -> f64 {
        let grace = if self.hangs > 0 { GRACE_AFTER_A_HANG } else { GRACE };
        match self.quickest() {
            Some(quickest) => {
                grace * self.terms.patience + 2.0 * quickest + GROWTH * self.work_up_to(size)
            }
            None => FIRST_PRODUCT * self.terms.patience,
        }
    }

    fn deadline(&self, seconds: f64) -> Deadline<'a> {
        Deadline::after(seconds.min(self.seconds_left()), self.interrupt)
    }

    fn take(&mut self, case: &Case) -> Result<(), NoAnswer> {
        let deadline = self.deadline(f64::INFINITY);
        self.runner.take(case, self.terms.cutoff.unwrap_or(0), deadline)
    }

    /// `Ok(None)` if the check's own time ran out first.
    fn multiply(&mut self, case: &Case, allowed: f64) -> Result<Option<Answer>, NoAnswer> {
        let taken = self.take(case);
        let is_fair = taken.is_ok() && allowed < self.seconds_left();
        let (start, deadline) = (clock::now(), self.deadline(allowed));
        let ran = taken.and_then(|()| self.runner.run(1, deadline));
        let seconds = clock::now() - start;
        let reading = Deadline::after(self.seconds_left() + GRACE, self.interrupt);
        match ran.and_then(|_| self.runner.answer(case, reading)) {
            Ok(answer) => {
                let [a, b] = case.sizes();
                self.paces.push(Pace { size: a.min(b), seconds });
                Ok(Some(answer))
            }
            Err(NoAnswer::Timeout(_)) if !is_fair => Ok(None),
            Err(trouble) => Err(trouble),
        }
    }

    /// Whether a product of this size that ran out of time may be only slow. It is if the sizes
    /// just below it are slow, so those are tried.
    fn may_be_slow(&mut self, size: usize, allowed: f64) -> bool {
        let known = self.largest_answered();
        if known == 0 || known >= size {
            return known == 0;
        }
        let mut maker = Maker::new(self.scope.kind, self.scope.base, self.terms.seed);
        let ratio = (size - 1) as f64 / known as f64;
        let step = |nth| {
            (known as f64 * ratio.powf(f64::from(nth) / f64::from(STEPS_TO_A_HANG))).round()
                as usize
        };
        let steps = crate::compact::distinct((1..=STEPS_TO_A_HANG).map(step));
        for step in steps.into_iter().filter(|&step| step > known) {
            if self.work_up_to(size) > SLOW_SHARE * allowed {
                break;
            }
            let case = maker.case(Class::of_size(step), Band::Only(step));
            let Some(case) = case.filter(|case| self.scope.domain.admits(case)) else { continue };
            match self
                .multiply(&case, self.terms.patience * GRACE / 2.0 + GROWTH * self.work_up_to(step))
            {
                Ok(None) => return true,
                Err(NoAnswer::Timeout(_)) => break,
                _ => {}
            }
        }
        self.work_up_to(size) > SLOW_SHARE * allowed
    }

    /// Zeros may be added at one end of a polynomial, but not now at one and now at the other.
    fn keeps_term_order(&mut self, case: &Case, answer: &Answer) -> bool {
        let (Written::Polynomial, true, Answer::Product(terms)) =
            (case.kind, case.is_even(), answer)
        else {
            return true;
        };
        match case.term_orders(terms)[..] {
            [only] => *self.term_order.get_or_insert(only) == only,
            _ => true,
        }
    }

    pub fn test(&mut self, case: &Case) -> Tested {
        self.test_within(case, self.allowance(case.size()))
    }

    /// For a case that is worth all the time that is left.
    pub fn test_at_length(&mut self, case: &Case) -> Tested {
        self.out_of_reach = usize::MAX;
        self.test_within(case, f64::INFINITY)
    }

    fn test_within(&mut self, case: &Case, allowed: f64) -> Tested {
        let size = case.size();
        if self.is_over() || size >= self.out_of_reach || !self.scope.domain.admits(case) {
            return Tested::Untried;
        }
        let symptom = match self.multiply(case, allowed) {
            Ok(None) => return Tested::Untried,
            Ok(Some(answer)) => {
                self.is_by_diagonals |= matches!(answer, Answer::Diagonal(_));
                if answer.is_right(case) && self.keeps_term_order(case, &answer) {
                    return Tested::Right;
                }
                Symptom::Wrong(answer)
            }
            Err(NoAnswer::Timeout(_)) if self.paces.is_empty() => return Tested::Untried,
            Err(NoAnswer::Timeout(_)) if self.may_be_slow(size, allowed) => {
                return self.give_up_from(size);
            }
            Err(NoAnswer::Timeout(last_words)) => {
                self.hangs += 1;
                Symptom::Timeout(format!("it gave no answer in {}{last_words}", wait(allowed)))
            }
            Err(NoAnswer::OverMemory(_)) if size > 2 * self.scope.large() => {
                return self.give_up_from(size);
            }
            Err(NoAnswer::Error(why) | NoAnswer::OverMemory(why)) => Symptom::Error(why),
            Err(NoAnswer::Overlong) => Symptom::Error("its reply is far too long".into()),
            Err(NoAnswer::Unstarted(why)) => {
                self.refusal = Some(why);
                return Tested::Untried;
            }
        };
        Tested::Failed(symptom)
    }

    fn give_up_from(&mut self, size: usize) -> Tested {
        self.out_of_reach = size;
        Tested::Untried
    }

    pub fn printed(&self) -> Option<String> {
        self.runner.printed()
    }

    /// The calls of one product, if it comes out right while they are recorded.
    pub fn trace(&mut self, case: &Case) -> Option<Vec<Level>> {
        self.take(case).ok()?;
        let deadline = self.deadline(f64::INFINITY);
        let levels = self.runner.trace(case, 0, deadline).ok()?.recursion().levels;
        self.runner.answer(case, deadline).ok()?.is_right(case).then_some(levels)
    }

    pub fn stall(&mut self, case: &Case) -> Option<Stall> {
        self.take(case).ok()?;
        let deadline = self.deadline(GRACE);
        self.runner.stall(case, deadline)
    }
}
