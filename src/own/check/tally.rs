//! The cases that were tried, counted by class.

use super::cases::Class;
use super::scope::Scope;

#[derive(Clone, Copy, Debug)]
pub struct Attempt {
    pub class: Class,
    pub size: usize,
    pub is_at_a_power_of_two: bool,
    pub has_failed: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Tally {
    pub class: Class,
    pub cases: usize,
    pub failed: usize,
    /// The largest size that was tried, and the smallest that failed.
    pub largest: usize,
    pub failing_from: Option<usize>,
    /// Whether its failures make the verdict.
    pub is_required: bool,
}

/// Whether even plain operands fail from this size on. The fault is then that size's, and no class's.
fn is_onset(attempts: &[Attempt], size: usize) -> bool {
    let is_plain_and_larger = |it: &&Attempt| it.class == Class::PowerOfTwo && it.size >= 2 * size;
    let plain: Vec<_> = attempts.iter().filter(is_plain_and_larger).collect();
    size > 4 && !plain.is_empty() && plain.iter().all(|it| it.has_failed)
}

pub fn tallies(scope: &Scope, attempts: &[Attempt], smallest_failure: Option<usize>) -> Vec<Tally> {
    let onset = smallest_failure.filter(|&size| is_onset(attempts, size));
    let class_of = |attempt: &Attempt| {
        let is_large = attempt.class == Class::PowerOfTwo && attempt.size >= scope.large();
        let is_past_onset =
            scope.counts(attempt.class) && onset.is_some_and(|onset| attempt.size >= onset);
        if is_large || is_past_onset { Class::Size } else { attempt.class }
    };
    let tally = |&class: &Class| {
        let own = || attempts.iter().filter(move |attempt| class_of(attempt) == class);
        let failing = || own().filter(|attempt| attempt.has_failed).map(|attempt| attempt.size);
        Tally {
            class,
            cases: own().count(),
            failed: failing().count(),
            largest: own().map(|attempt| attempt.size).max().unwrap_or(0),
            failing_from: onset.filter(|_| class == Class::Size).or(failing().min()),
            is_required: scope.counts(class),
        }
    };
    // Among the lengths that the user named there may be no large one, or no small one.
    let is_beside_the_point = |tally: &Tally| {
        scope.held.is_some()
            && tally.cases == 0
            && matches!(tally.class, Class::Size | Class::PowerOfTwo)
    };
    scope.classes.iter().map(tally).filter(|tally| !is_beside_the_point(tally)).collect()
}
