//! Which cases to try, and in what order, within about ten seconds.
//!
//! Quick code gets every class at every size, from the smallest up. Code that starts slowly gets
//! few products, so it first gets one large case of each class.

use std::sync::Arc;

use num_traits::Zero;

use super::cases::{Band, Class, Maker};
use super::outcome::{Checked, Failure, Shortfall, Symptom};
use super::scope::{Requirement, Scope};
use super::shrink::{Limits, shrink, weight};
use super::tally::{Attempt, tallies};
use super::terms::Terms;
use super::tester::{IN_ALL, Tested, Tester};
use crate::compact::{sort_by, sort_by_key};
use crate::contestant::entry::Entry;
use crate::contestant::family::Written;
use crate::error::{BadInput, bad_input};
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Level;
use crate::own::answer::Answer;
use crate::own::case::Case;
use crate::own::entry::program_of;
use crate::own::profile::Profile;
use crate::text::escape::abridged;
use crate::text::quantity::counted;

// Times are in seconds, which `Terms::patience` multiplies.
/// Code is quick if a tiny product takes less.
const QUICK: f64 = 0.005;
/// For quick code, every class grows until then. Plain operands go on, and then the rounds repeat.
const GROWING: f64 = 1.0;
const CLIMBING: f64 = 1.4;
const REPEATING: f64 = 1.8;
/// A size is repeated only if its products take less.
const SHORT_PRODUCT: f64 = 0.01;
/// For slow code the cases that no verdict needs end here, or sooner once one has failed.
const SPREADING: f64 = 4.5;
const SPREADING_IF_WRONG: f64 = 3.0;
const SHRINKING: f64 = 2.0;
const SHRINKING_IF_QUICK: f64 = 0.7;
const MOST_ROUNDS: usize = 24;
const ROUNDS_IF_WRONG: usize = 4;
const ROUNDS_IF_SLOW: usize = 4;
const MOST_KEPT_FAILURES: usize = 200;
const MOST_PATIENCE: f64 = 1000.0;

struct Search<'a> {
    scope: &'a Scope,
    terms: &'a Terms,
    tester: Tester<'a>,
    maker: Maker,
    attempts: Vec<Attempt>,
    found: Vec<Failure>,
    examples: Vec<Failure>,
    /// How many right products were beyond chance, and could not be an echo of an operand.
    evidence: usize,
    /// Whether tiny products were right without the sanitisers.
    is_confirmed: bool,
    is_layout_certain: bool,
    widest_right: u64,
    /// What a command printed for the first failure.
    first_printed: Option<String>,
}

pub fn check(
    entry: &Arc<Entry>,
    terms: &Terms,
    interrupt: &Interrupt,
) -> Result<Checked, BadInput> {
    let program = program_of(entry).ok_or("only your own code is checked")?;
    let (profile, scope) = (&program.profile, Scope::new(&program.profile, terms)?);
    let mut search = Search {
        scope: &scope,
        terms,
        tester: Tester::new(program, &scope, terms, interrupt),
        maker: Maker::new(scope.kind, scope.base, terms.seed),
        attempts: Vec::new(),
        found: Vec::new(),
        examples: Vec::new(),
        evidence: 0,
        is_confirmed: profile.is_confirmed,
        is_layout_certain: profile.is_layout_certain,
        widest_right: 0,
        first_printed: None,
    };
    search.maker.domain = scope.domain;
    search.tester.prepare()?;
    search.explore();
    let cutoff = profile.cutoff.map(|usual| terms.cutoff.unwrap_or(usual));
    let levels = search.reach_the_recursion(profile, cutoff);
    if let Some(why) = search.tester.refusal.as_ref().filter(|_| search.found.is_empty()) {
        return Err(bad_input!("cannot check {}: {why}", entry.name));
    } else if !search.found.is_empty() && !search.is_understood() {
        return Err(search.misunderstanding(entry, profile));
    }
    search.shrink_failures();
    let endless =
        search.examples.first().filter(|it| super::hints::is_endless(&it.symptom)).cloned();
    let stall = endless.and_then(|failure| search.tester.stall(&failure.case));
    let smallest = search.examples.first().map(|failure| failure.case.size());
    Ok(Checked {
        entry: entry.clone(),
        scope: scope.clone(),
        cutoff,
        is_unsplit: profile.recurses && levels.len() == 1,
        is_by_diagonals: search.tester.is_by_diagonals,
        needs_powers_of_two: search.needs_powers_of_two(),
        tallies: tallies(&scope, &search.attempts, smallest),
        shortfall: search.shortfall(),
        found: search.found,
        examples: search.examples,
        levels,
        stall,
        widest_right: search.widest_right,
        float_slips: profile.float_slips,
    })
}

/// 2 for a right product that chance would not give, 1 for a short one, and 0 for an echo or a zero.
fn evidence_in(case: &Case) -> usize {
    let is_trivial = |cells: &[num_bigint::BigInt]| cells.iter().all(|cell| cell.bits() <= 1);
    if case.operands.iter().any(|operand| is_trivial(&operand.cells)) {
        return 0;
    }
    let has_zeros = case.operands.iter().flat_map(|it| &it.cells).any(Zero::is_zero);
    if case.size() > 1 && !has_zeros { 2 } else { 1 }
}

/// Whether half of a small wrong matrix is right, as it is when one of Strassen's signs is not.
fn is_partly_right(case: &Case, symptom: &Symptom) -> bool {
    let Symptom::Wrong(Answer::Product(got)) = symptom else { return false };
    if case.kind != Written::Matrix
        || case.size() > 4
        || evidence_in(case) < 2
        || got.shape() != case.product_shape()
    {
        return false;
    }
    let right =
        got.cells.iter().zip(case.expected().cells).filter(|(got, expected)| **got == *expected);
    2 * right.count() >= got.cells.len()
}

impl Search<'_> {
    fn is_quick(&self) -> bool {
        self.tester.quickest().is_some_and(|seconds| seconds < QUICK)
    }

    fn has_time(&self, until: f64) -> bool {
        self.tester.elapsed() < until && !self.tester.is_over()
    }

    fn has_failed(&self, class: Class) -> bool {
        self.attempts.iter().any(|attempt| attempt.class == class && attempt.has_failed)
    }

    fn record(&mut self, class: Class, case: Case, tested: Tested) {
        let symptom = match tested {
            Tested::Untried => return,
            Tested::Right => None,
            Tested::Failed(symptom) => Some(symptom),
        };
        let (size, is_at_a_power_of_two) = (case.size(), case.is_at_a_power_of_two());
        self.attempts.push(Attempt {
            class,
            size,
            is_at_a_power_of_two,
            has_failed: symptom.is_some(),
        });
        match symptom {
            None => {
                if size > 1 || self.is_layout_certain {
                    self.evidence += evidence_in(&case);
                }
                let [a, b] = case.operands.each_ref().map(|it| it.cells[0].bits());
                self.widest_right =
                    self.widest_right.max(if a.min(b) == 0 { 0 } else { a + b - 1 });
            }
            Some(symptom) if self.scope.counts(class) => {
                self.evidence += usize::from(is_partly_right(&case, &symptom));
                if self.found.is_empty() {
                    self.first_printed = self.tester.printed();
                }
                let is_new =
                    self.found.iter().all(|known| known.symptom.signature() != symptom.signature());
                if is_new || self.found.len() < MOST_KEPT_FAILURES {
                    self.found.push(Failure::new(class, case, symptom));
                }
                // Runs of bits must not be blamed for the lengths that they happen to have.
                self.maker.keeps_lengths |=
                    matches!(class, Class::Equal | Class::Odd | Class::Uneven);
            }
            Some(_) => {}
        }
    }

    fn try_class(&mut self, class: Class, band: Band) {
        let is_settled = !self.scope.counts(class) && self.has_failed(class);
        if let Some(case) = self.maker.case(class, band).filter(|_| !is_settled) {
            let tested = self.tester.test(&case);
            self.record(class, case, tested);
        }
    }

    fn try_plain(&mut self, band: Band) {
        self.try_class(Class::of_size(band.top()), band);
    }

    fn try_every_class(&mut self, band: Band, until: f64) {
        // The classic faults show at the smallest sizes, and a lost carry only now and then.
        let is_cheap = self.is_quick() && self.tester.work_up_to(band.top()) < QUICK;
        let repeats =
            |class| if is_cheap && (band.top() <= 8 || class == Class::BitRuns) { 4 } else { 1 };
        let scope = self.scope;
        for &class in &scope.classes {
            for _ in 0..repeats(class) {
                if self.has_time(until) {
                    self.try_class(class, band);
                }
            }
        }
        for case in self.maker.zero_operands(band) {
            if self.has_time(until) {
                let tested = self.tester.test(&case);
                self.record(Class::Zeros, case, tested);
            }
        }
    }

    fn explore(&mut self) {
        let bands = self.scope.bands();
        // The first product may include compiling, so it takes two to know its pace.
        let first = bands.iter().find(|band| band.top() >= 2).unwrap_or(&bands[0]);
        self.try_plain(*first);
        if self.tester.slowest().is_none_or(|seconds| seconds < 0.5) {
            self.try_plain(*first);
        }
        if self.is_quick() || self.tester.quickest().is_none() && self.tester.seconds() < 0.5 {
            self.ascend(&bands);
            self.meet_requirements();
            self.repeat(&bands);
        } else {
            bands.iter().filter(|band| band.top() == 8).for_each(|&band| self.try_plain(band));
            self.meet_requirements();
            for _ in 0..ROUNDS_IF_SLOW {
                self.spread(&bands);
            }
        }
        if let Some(suspect) = self.terms.suspect.clone().filter(|_| self.found.is_empty()) {
            let tested = self.tester.test_at_length(&suspect);
            self.record(Class::Size, suspect, tested);
        }
    }

    /// Once it has failed, only a large size and twice that of the failure can add anything.
    fn is_past_interest(&self, band: Band) -> bool {
        let onset = self.found.iter().map(|failure| failure.case.size()).min();
        onset
            .is_some_and(|onset| band.top() > self.scope.large().max(2 * onset.next_power_of_two()))
    }

    /// Whether these many products of this size would end in time.
    fn can_afford(&self, products: usize, band: Band, until: f64) -> bool {
        let known = self.tester.work_up_to(band.top());
        let each = if self.scope.kind == Written::Matrix { 8.0 * known } else { 4.0 * known };
        self.has_time(until - products as f64 * each / self.terms.patience)
    }

    fn ascend(&mut self, bands: &[Band]) {
        for &band in bands {
            if self.is_past_interest(band) {
                break;
            } else if self.can_afford(self.scope.classes.len(), band, GROWING) {
                self.try_every_class(band, CLIMBING);
            } else if self.can_afford(1, band, CLIMBING) {
                self.try_plain(band);
            }
        }
    }

    fn repeat(&mut self, bands: &[Band]) {
        let reached = self.attempts.iter().map(|attempt| attempt.size).max().unwrap_or(0);
        for round in 1..MOST_ROUNDS {
            if round >= ROUNDS_IF_WRONG && !self.found.is_empty() {
                break;
            }
            for &band in bands.iter().filter(|band| band.top() <= reached) {
                if self.tester.work_up_to(band.top()) < SHORT_PRODUCT
                    && !self.is_past_interest(band)
                {
                    self.try_every_class(band, REPEATING);
                }
            }
        }
    }

    /// Middling sizes first, where most faults show, then the smallest, and then the larger ones.
    fn spread(&mut self, bands: &[Band]) {
        let mut bands = bands.to_vec();
        let is_understood = self.is_understood();
        sort_by_key(&mut bands, |band| match band.top() {
            size if !is_understood => (0, size),
            size @ 3..=16 => (0, size),
            size @ ..3 => (1, size),
            size => (2, size),
        });
        for band in bands {
            let until = if self.found.is_empty() { SPREADING } else { SPREADING_IF_WRONG };
            let each = self.tester.forecast(band.top()).unwrap_or(0.0) / self.terms.patience;
            if !self.is_past_interest(band) {
                // A few products must be spent on telling a fault from a misunderstanding.
                let is_needed = !self.is_understood() && band.top() == 1;
                self.try_every_class(band, if is_needed { SPREADING + 1.0 } else { until - each });
            }
        }
    }

    fn is_met(&self, Requirement { class, size }: Requirement) -> bool {
        let reaches = |tried: usize| {
            tried == size || tried > size && (self.scope.held.is_none() || !class.is_of_a_shape())
        };
        self.attempts.iter().any(|attempt| attempt.class == class && reaches(attempt.size))
    }

    fn meet_requirements(&mut self) {
        for requirement in self.scope.requirements() {
            let if_wrong = if self.is_quick() { REPEATING } else { SPREADING_IF_WRONG };
            let until = if self.found.is_empty() { IN_ALL } else { if_wrong };
            let is_moot = self.has_failed(requirement.class)
                || !self.found.is_empty() && !self.is_understood();
            if self.is_met(requirement) || is_moot || !self.has_time(until) {
                continue;
            }
            let (class, band) = (requirement.class, self.scope.band_for(requirement));
            self.try_class(class, band);
            // The user asked for this size, though it may be far slower than the last.
            let is_owed =
                self.scope.held.is_some() && self.found.is_empty() && !self.is_met(requirement);
            if let Some(case) = self.maker.case(class, band).filter(|_| is_owed) {
                let tested = self.tester.test_at_length(&case);
                self.record(class, case, tested);
            }
        }
    }

    /// Gives the calls of a right product. Below a large cutoff only the leaf runs, so if nothing
    /// has split, the time that is left goes to the first size that does.
    fn reach_the_recursion(&mut self, profile: &Profile, cutoff: Option<usize>) -> Vec<Level> {
        let is_plain_and_right =
            |it: &&Attempt| it.class.is_of_a_shape() && it.is_at_a_power_of_two && !it.has_failed;
        let right_sizes =
            self.attempts.iter().filter(is_plain_and_right).map(|attempt| attempt.size);
        let largest = right_sizes.clone().max().unwrap_or(1);
        // Recording the calls is slow, and a few levels show their pattern.
        let is_brief = |&size: &usize| self.tester.work_up_to(size) < SHORT_PRODUCT;
        let mut size = right_sizes.filter(is_brief).max().unwrap_or(largest);
        let mut levels = self.trace(profile, size);
        let is_unsplit =
            |size, levels: &[Level]| cutoff >= Some(size) || profile.recurses && levels.len() == 1;
        let last = if self.scope.held.is_some() { largest } else { 4 * self.scope.usual_largest() };
        let last =
            self.scope.domain.largest(self.scope.base).map_or(last, |most| last.min(most / 2 + 1));
        while is_unsplit(size, &levels) && size < last && !self.tester.is_over() {
            size *= 2;
            if size > largest && self.found.is_empty() {
                self.try_plain(Band::UpTo(size));
            }
            if !self.found.is_empty() {
                return Vec::new();
            }
            levels = self.trace(profile, size);
            let is_first_split = !is_unsplit(size, &levels) && self.scope.held.is_none();
            if is_first_split && !self.is_met(Requirement { class: Class::Odd, size: size / 2 }) {
                self.try_every_class(Band::UpTo(size), IN_ALL - SHRINKING);
            }
        }
        levels
    }

    fn trace(&mut self, profile: &Profile, size: usize) -> Vec<Level> {
        let case = self.maker.case(Class::PowerOfTwo, Band::UpTo(size));
        let case = case.filter(|case| profile.reports.calls && self.scope.domain.admits(case));
        case.and_then(|case| self.tester.trace(&case)).unwrap_or_default()
    }

    fn is_understood(&self) -> bool {
        self.evidence >= 2 || self.is_confirmed
    }

    fn needs_powers_of_two(&self) -> bool {
        let at_powers = || self.attempts.iter().filter(|attempt| attempt.is_at_a_power_of_two);
        let is_failure_at_a_power = |failure: &Failure| failure.case.is_at_a_power_of_two();
        at_powers().all(|attempt| !attempt.has_failed)
            && at_powers().any(|attempt| attempt.size >= self.scope.large())
            && !self.examples.iter().any(is_failure_at_a_power)
            && (self.has_failed(Class::Odd) || self.has_failed(Class::Equal))
    }

    /// Doubts the call before the code.
    fn misunderstanding(&self, entry: &Entry, profile: &Profile) -> BadInput {
        let first = &self.found[0];
        let shown =
            |numbers: &crate::own::case::Numbers| abridged(&numbers.literal(self.scope.kind), 40);
        let did = match (&self.first_printed, &first.symptom) {
            (_, Symptom::Error(why) | Symptom::Timeout(why)) => format!("failed: {why}"),
            (Some(printed), _) => format!("printed '{printed}'"),
            (None, Symptom::Wrong(Answer::Other(text))) if text == "None" => {
                "returned None, as a function that only prints its product does".into()
            }
            (None, Symptom::Wrong(Answer::Other(text))) => format!("gave {text}"),
            (None, Symptom::Wrong(Answer::Product(got) | Answer::Diagonal(got))) => {
                format!("gave {}", shown(got))
            }
        };
        let is_constant = matches!(first.symptom, Symptom::Wrong(_))
            && self.found.len() > 2
            && self.found.iter().all(|failure| failure.symptom == first.symptom);
        let seen = if is_constant {
            "its answer is the same whatever the operands, so it does not seem to read them".into()
        } else {
            let (tried, but) = (
                counted(self.attempts.len(), "product"),
                if self.evidence > 0 || self.attempts.iter().any(|it| !it.has_failed) {
                    " but trivial ones"
                } else {
                    ""
                },
            );
            format!("none of its {tried} was right{but}, so mulscope may be calling it wrongly")
        };
        let [a, b] = first.case.operands.each_ref().map(shown);
        bad_input!(
            "cannot judge {}: {seen}.\n  {}.\n  On {a} and {b}, whose product is {}, it {did}\n  {}.",
            entry.name,
            profile.description,
            shown(first.expected()),
            profile.call_advice
        )
    }

    fn shortfall(&self) -> Option<Shortfall> {
        let mut missing = self.scope.requirements();
        missing.retain(|&requirement| !self.is_met(requirement));
        missing.first()?;
        let forecasts =
            missing.iter().map(|&it| self.tester.forecast(self.scope.band_for(it).top()));
        let patience = match forecasts.collect::<Option<Vec<f64>>>() {
            Some(seconds) => {
                let in_all = self.tester.seconds() + seconds.iter().sum::<f64>();
                let longest = seconds.into_iter().fold(0.0, f64::max);
                (1.5 * in_all / IN_ALL).max(longest / 2.0).max(1.5 * self.terms.patience)
            }
            None => 10.0 * self.terms.patience,
        };
        let patience = Some(patience.ceil()).filter(|&patience| patience <= MOST_PATIENCE);
        Some(Shortfall {
            missing,
            patience,
            slowest: self.tester.slowest(),
            seconds: self.tester.seconds(),
        })
    }

    /// Shrinks the smallest failure of each class and symptom, the smallest of all first.
    fn shrink_failures(&mut self) {
        sort_smallest_first(&mut self.found);
        let until =
            self.tester.elapsed() + if self.is_quick() { SHRINKING_IF_QUICK } else { SHRINKING };
        let mut seen = Vec::new();
        for mut failure in self.found.clone() {
            let signature = failure.symptom.signature();
            let group = (failure.class, signature.clone(), failure.case.is_at_a_power_of_two());
            if seen.contains(&group) {
                continue;
            }
            seen.push(group);
            let limits = Limits::of(&failure, self.scope);
            shrink(&failure.case.clone(), &limits, &mut |case| {
                let tested = self.has_time(until).then(|| self.tester.test(case))?;
                let Tested::Failed(symptom) = tested else { return Some(false) };
                let is_same = symptom.signature() == signature;
                if is_same {
                    failure = Failure::new(failure.class, case.clone(), symptom);
                }
                Some(is_same)
            });
            self.examples.push(failure);
        }
        sort_smallest_first(&mut self.examples);
    }
}

/// Repeats are dropped.
fn sort_smallest_first(failures: &mut Vec<Failure>) {
    let weighed =
        failures.drain(..).map(|failure| (weight(&failure.case, failure.case.base), failure));
    let mut weighed: Vec<_> = weighed.collect();
    sort_by(&mut weighed, |a, b| a.0.cmp(&b.0));
    weighed.dedup_by(|a, b| a.1.case == b.1.case);
    failures.extend(weighed.into_iter().map(|(_, failure)| failure));
}
