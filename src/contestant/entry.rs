//! A contestant with everything that is known of it.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::arithmetic::Arithmetic;
use super::conditions::{Condition, Conditions, Setting};
use super::family::Family;
use super::reports::Reports;
use super::step_through::{Board, StepThrough, Traced};
use super::trial::{Contestant, Setup};
use crate::error::{BadInput, bad_input};
use crate::math::algorithms::context::Parameters;
use crate::math::algorithms::thresholds::{TRANSFORM, Tuned};
use crate::math::kernels::isa::{Isa, Kernel};
use crate::math::theory::cost::Cost;
use crate::math::theory::growth::Growth;
use crate::math::theory::scheme::brent::Domain;

/// What stands before the file in a loaded scheme's name.
pub const SCHEME_PREFIX: &str = "scheme:";
/// What stands before the name of a user's own code.
pub const OWN_PREFIX: &str = "mine:";

type UsualCutoff = Box<dyn Fn(Arithmetic, Kernel) -> usize + Send + Sync>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// One of our ways to multiply.
    Method,
    /// A lower bound that does not multiply, and so cannot win a race.
    Floor,
    /// Another library, timed but not counted.
    Peer,
    /// A user's own program.
    Own,
    /// Known only from a file.
    Recorded,
}

/// The ways to solve a user's own linear system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solver {
    Substitution,
    Triangular,
    Gauss,
    RecursiveLu,
}

impl Solver {
    pub fn is_triangular(self) -> bool {
        matches!(self, Self::Substitution | Self::Triangular)
    }
}

pub struct Entry {
    pub family: &'static Family,
    pub name: String,
    pub role: Role,
    pub summary: String,
    pub contestant: Box<dyn Contestant>,
    pub recurrence: Option<String>,
    pub growth: Growth,
    pub cost: Cost,
    /// The built-in one. `None` for an algorithm that takes no cutoff.
    pub default_cutoff: Option<UsualCutoff>,
    /// The algorithm whose tuned cutoff it takes, if it has none of its own.
    pub splits_like: Option<&'static str>,
    /// Set by the catalogue.
    pub tuned: Arc<Tuned>,
    pub step_through: Option<StepThrough>,
    /// A size at which its levels at cutoff 1 show its recurrence.
    pub example_size: u64,
    /// The rings in which a scheme holds.
    pub domain: Option<Domain>,
    pub solver: Option<Solver>,
    /// What n counts, if a file said so. It may be empty.
    pub unit: Option<String>,
    /// Whether it is from a user's file, which may have changed when it is loaded again.
    pub is_loaded: bool,
    pub reports: Reports,
    /// The size at which a user's recursion without a knob was seen to stop. One of ours that was
    /// set beside a user's has the size that it was matched to.
    pub fixed_leaf: Option<usize>,
    /// Whether it splits matrices in the frame that can pad them.
    pub can_pad: bool,
}

/// An example size has no more leaves than this.
const MOST_LEAVES: u64 = 120_000;

impl Entry {
    /// A method that does the classical product's work, until the builders below say otherwise.
    pub fn new(
        family: &'static Family,
        name: &str,
        summary: &str,
        contestant: Box<dyn Contestant>,
    ) -> Self {
        Self {
            family,
            name: name.into(),
            role: Role::Method,
            summary: summary.into(),
            contestant,
            recurrence: None,
            growth: Growth::Power((family.classical.dimensions() + 1).into()),
            cost: Cost::Classical(family.classical),
            default_cutoff: None,
            splits_like: None,
            tuned: Arc::default(),
            step_through: None,
            example_size: 16,
            domain: None,
            solver: None,
            unit: None,
            is_loaded: false,
            reports: Reports::PROBED,
            fixed_leaf: None,
            can_pad: false,
        }
    }

    /// `a` calls of 1/`b` the size, and `toll` additions for each digit or entry, less `rebate`.
    #[inline(never)]
    pub fn splitting(self, recurrence: &str, (a, b): (u32, u32), toll: f64, rebate: f64) -> Self {
        let leaf = self.family.classical;
        let is_classical = a == b.pow(leaf.dimensions() as u32 + 1);
        let growth = if is_classical { self.growth } else { Growth::Split { a, b } };
        let example_size = u64::from(b).pow(MOST_LEAVES.ilog(a.into()).max(1));
        Self { growth, cost: Cost::Recursive { a, b, toll, rebate, leaf }, example_size, ..self }
            .by(recurrence)
    }

    pub fn by(self, recurrence: &str) -> Self {
        Self { recurrence: Some(recurrence.into()), ..self }
    }

    /// With no formula for its counts, until `costing` gives one.
    pub fn growing(self, growth: Growth) -> Self {
        Self { growth, cost: Cost::Opaque, ..self }
    }

    pub fn costing(self, cost: Cost) -> Self {
        Self { cost, ..self }
    }

    pub fn cut(self, usual: impl Fn(Arithmetic, Kernel) -> usize + Send + Sync + 'static) -> Self {
        Self { default_cutoff: Some(Box::new(usual)), ..self }
    }

    pub fn splitting_like(self, name: &'static str) -> Self {
        Self { splits_like: Some(name), ..self }
    }

    pub fn padding(self) -> Self {
        Self { can_pad: true, ..self }
    }

    pub fn playing(self, role: Role) -> Self {
        let reports = if role == Role::Peer { Reports::TIME_ALONE } else { self.reports };
        Self { role, reports, ..self }
    }

    pub fn shown_at(self, example_size: u64) -> Self {
        Self { example_size, ..self }
    }

    pub fn explained(self, board: Board, trace: fn(Traced) -> Result<(), BadInput>) -> Self {
        Self { step_through: Some(StepThrough { board, trace }), ..self }
    }
}

impl Entry {
    /// `int/karatsuba`
    pub fn full_name(&self) -> String {
        match self.family.prefix {
            "" => self.name.clone(),
            prefix => format!("{prefix}/{}", self.name),
        }
    }

    /// Its name, or a loaded scheme's file without the folder.
    pub fn label(&self) -> &str {
        let path = self.name.strip_prefix(SCHEME_PREFIX);
        path.and_then(|path| path.rsplit(std::path::is_separator).next()).unwrap_or(&self.name)
    }

    /// Why it cannot run under these conditions or on this system, with what would work.
    pub fn obstacle(&self, conditions: &Conditions) -> Option<BadInput> {
        let own =
            self.contestant.obstacle(conditions).map(|why| bad_input!("{} {why}", self.label()));
        own.or_else(|| conditions.settings().find_map(Setting::obstacle))
    }

    /// The refusal of a cutoff, with what would work.
    pub fn no_cutoff(&self) -> BadInput {
        bad_input!("{} takes no cutoff; {}", self.label(), self.contestant.cutoff_advice())
    }

    /// Whether the condition changes what it does.
    pub fn heeds(&self, condition: Condition) -> bool {
        match condition {
            Condition::Cutoff => self.default_cutoff.is_some(),
            Condition::Ring if self.is_own() => false,
            Condition::Odd => self.can_pad,
            _ if condition.is_of_machine() => self.contestant.heeds(condition),
            _ => self.family.has(condition),
        }
    }

    /// The conditions with the usual value for each that it heeds and they lack.
    pub fn completed(&self, conditions: Conditions) -> Conditions {
        let has_no_ring = self.family.has(Condition::Ring) && !self.heeds(Condition::Ring);
        let conditions = Conditions {
            arithmetic: if has_no_ring { Arithmetic::Boolean } else { conditions.arithmetic },
            kernel: self
                .heeds(Condition::Kernel)
                .then(|| conditions.kernel.unwrap_or_else(Kernel::best)),
            threads: self.heeds(Condition::Threads).then(|| conditions.threads.unwrap_or(1)),
            ..conditions
        };
        Conditions {
            cutoff: self.cutoff(&conditions).map(|usual| conditions.cutoff.unwrap_or(usual)),
            ..conditions
        }
    }

    /// What its cutoff is called in the file of tuned thresholds.
    pub fn threshold_name(&self, arithmetic: Arithmetic) -> String {
        format!("{} {arithmetic}", self.full_name())
    }

    /// The usual one: as tuned, or else as built in.
    pub fn cutoff(&self, &Conditions { arithmetic, kernel, .. }: &Conditions) -> Option<usize> {
        let (built_in, kernel) =
            (self.default_cutoff.as_ref()?, kernel.unwrap_or_else(Kernel::best));
        let borrowed =
            self.splits_like.map(|name| format!("{}/{name} {arithmetic}", self.family.prefix));
        let mut names = [self.threshold_name(arithmetic)].into_iter().chain(borrowed);
        Some(
            names
                .find_map(|name| self.tuned.get(kernel, &name))
                .unwrap_or_else(|| built_in(arithmetic, kernel)),
        )
    }

    /// A trial on operands that it makes up. Ask for the `obstacle` before running it.
    pub fn setup(&self, conditions: Conditions, n: usize) -> Setup<'static> {
        let isa = conditions.kernel.and_then(Kernel::isa).unwrap_or_else(Isa::best);
        let usual = Parameters::on(isa, conditions.cutoff.unwrap_or(usize::MAX));
        let parameters = Parameters {
            threads: conditions.threads.unwrap_or(1),
            odd: conditions.odd,
            transform_from: self.tuned.get(isa.kernel(), TRANSFORM).unwrap_or(usual.transform_from),
            ..usual
        };
        Setup { n, m: conditions.ratio.of(n), conditions, parameters, given: None }
    }

    /// Its growth, if theory gives it.
    pub fn model(&self) -> Option<Growth> {
        (self.is_runnable() && !self.is_own()).then_some(self.growth)
    }

    /// Whether its cost is known only from what has been measured of it.
    pub fn is_black_box(&self) -> bool {
        self.model().is_none()
    }

    pub fn is_runnable(&self) -> bool {
        self.role != Role::Recorded
    }

    /// Whether it is a user's own code, running now or read from a file.
    pub fn is_own(&self) -> bool {
        self.name.starts_with(OWN_PREFIX)
    }

    /// Why its calls and operations cannot be seen, for one that reports none.
    pub fn why_unseen(&self) -> &'static str {
        match self.role {
            Role::Peer => "is another library",
            _ => "is a process of its own, and no --function",
        }
    }

    /// Whether it takes only triangular matrices, and so is no rival to one that takes any.
    pub fn is_triangular(&self) -> bool {
        self.solver.is_some_and(Solver::is_triangular)
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || !(self.is_loaded || other.is_loaded)
                && (self.family, &self.name, &self.unit) == (other.family, &other.name, &other.unit)
    }
}

impl Eq for Entry {}

impl Hash for Entry {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.family.prefix, &self.name).hash(state);
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.full_name())
    }
}
