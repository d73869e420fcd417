//! The one interface behind which built-in algorithms, schemes and other libraries all run.

use super::arithmetic::Base;
use std::any::Any;
use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use super::conditions::{Condition, Conditions};
use super::elements::{Element, Elements};
use super::operands::Pattern;
use crate::error::Failure;
use crate::math::algorithms::context::Parameters;
use crate::math::arith::call_tree::CallTree;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::{Clocking, Level};
use crate::math::arith::scratch::{Buffer, OutOfMemory, buffer};

/// Something that can be raced. It may have state, such as a proved scheme or a loaded library.
pub trait Contestant: Any + Send + Sync {
    /// Why it cannot run under these conditions or on this system, in words that follow its name.
    fn obstacle(&self, _: &Conditions) -> Option<String> {
        None
    }

    /// Whether a condition of the machine changes what it does. If not, one series does for a list.
    fn heeds(&self, _: Condition) -> bool {
        true
    }

    /// For another library, its version and how it was built. For a user's function, its compiler.
    fn build(&self) -> Option<String> {
        None
    }

    /// Why another library is not at its best under these conditions.
    fn handicap(&self, _: &Conditions) -> Option<String> {
        None
    }

    /// What to do for a cutoff, if it takes none.
    fn cutoff_advice(&self) -> &str {
        "try karatsuba or strassen"
    }

    /// The only sizes that its types allow, if they limit it.
    fn sizes(&self, _: Base) -> Option<RangeInclusive<usize>> {
        None
    }

    /// The user's files that it is made of.
    fn files(&self) -> &[PathBuf] {
        &[]
    }

    /// The options that bring it into a sweep, if `--algos` cannot.
    fn options(&self) -> &[String] {
        &[]
    }

    /// The most memory that a trial holds at once.
    fn bytes(&self, setup: &Setup) -> f64;

    /// Makes the operands and buffers, outside the clock.
    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared;
}

/// A contestant with its operands ready.
pub trait Trial {
    /// Multiplies `repeats` times, unwatched, and gives the seconds that took.
    fn run(&mut self, repeats: u64, interrupt: &Interrupt) -> Result<f64, Fault>;

    /// Checks the last product. It is then wiped, so that it cannot pass twice.
    fn check(&mut self, interrupt: &Interrupt) -> Result<(), Fault>;

    /// Multiplies once, and gives the work at each depth, if that can be seen.
    fn count(&mut self, _: &Interrupt) -> Result<Vec<Level>, Fault> {
        Ok(Vec::new())
    }

    /// Whether the last count has the products and additions, and not only the calls.
    fn has_operations(&self) -> bool {
        true
    }

    /// The products of the last count, where they are known only in all and without the additions.
    fn products(&self) -> Option<u64> {
        None
    }

    /// The calls of the last count, if they could all be kept.
    fn tree(&mut self, _: &Interrupt) -> Option<CallTree> {
        None
    }

    /// Multiplies `repeats` times, and gives the time at each depth, if that can be seen.
    fn clock(&mut self, _repeats: u64, _: &Interrupt) -> Option<Clocking> {
        None
    }

    /// Offers it the seconds after which each later run is to be given up, and the budget for one
    /// product. One that takes them keeps its own watch, and says so.
    fn limit(&mut self, _seconds: f64, _budget: f64) -> bool {
        false
    }

    /// The seconds of each timing that go to starting a process.
    fn startup(&self, _: &Interrupt) -> Option<f64> {
        None
    }

    /// What the user should know of how it was measured, since this was last asked.
    fn remarks(&mut self) -> Vec<String> {
        Vec::new()
    }

    /// The last product's relative error, until it is checked, if it is a matrix of doubles.
    fn error(&self, _: &Interrupt) -> Option<f64> {
        None
    }

    /// The last product, until it is checked, if it is in this process.
    fn product(&self) -> Option<Elements> {
        None
    }
}

pub type Prepared = Result<Box<dyn Trial>, Fault>;

/// Why a trial gave no result.
#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    OutOfMemory,
    /// A program took more memory than it was allowed.
    OverLimit(String),
    Wrong(String),
    Failed(String),
    /// It cannot take these operands.
    Unavailable(String),
    /// It passed its limit. The words, which may be none, follow a sentence that says so.
    Overran(String),
}

impl Fault {
    /// The outcome of a check that can only pass or fail.
    pub fn unless(is_right: bool) -> Result<(), Self> {
        if is_right { Ok(()) } else { Err(Self::Wrong("the product failed its check".into())) }
    }
}

impl From<OutOfMemory> for Fault {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self::Run(fault.to_string())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::OutOfMemory => "the system refused the memory",
            Self::Overran(last_words) => return write!(f, "it gave no answer in time{last_words}"),
            Self::Wrong(why)
            | Self::Failed(why)
            | Self::Unavailable(why)
            | Self::OverLimit(why) => why,
        })
    }
}

/// Everything that decides a trial's operands and work.
#[derive(Clone, Copy, Debug)]
pub struct Setup<'a> {
    /// The sizes of the two operands.
    pub n: usize,
    pub m: usize,
    pub conditions: Conditions,
    /// The conditions as our algorithms take them, with this machine's thresholds.
    pub parameters: Parameters,
    /// A user's operands, in place of the pattern's.
    pub given: Option<&'a [Elements; 2]>,
}

impl Setup<'_> {
    /// Every algorithm draws the same operands at one size.
    pub fn rng(&self) -> fastrand::Rng {
        fastrand::Rng::with_seed(
            self.conditions.seed ^ (self.n as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15),
        )
    }

    /// The given operands, or two of these lengths from `next`, which is told how many of an
    /// operand's elements are still to come.
    pub fn pair<T: Element>(
        &self,
        lens: [usize; 2],
        interrupt: &Interrupt,
        mut next: impl FnMut(usize) -> T,
    ) -> Result<Pair<T>, OutOfMemory> {
        let mut operand = |which: usize| {
            let mut given = self.given.map(|given| T::view(&given[which]).iter());
            let mut left = lens[which];
            buffer(lens[which], interrupt, || {
                left -= 1;
                given.as_mut().and_then(|given| given.next().cloned()).unwrap_or_else(|| next(left))
            })
        };
        Ok(Pair {
            a: operand(0)?,
            b: (self.conditions.pattern != Pattern::Square).then(|| operand(1)).transpose()?,
        })
    }
}

pub struct Pair<T> {
    a: Buffer<T>,
    /// `None` for a square, whose operands are the very same slice.
    b: Option<Buffer<T>>,
}

impl<T> Pair<T> {
    #[inline(always)]
    pub fn get(&self) -> (&[T], &[T]) {
        (&self.a, self.b.as_ref().unwrap_or(&self.a))
    }
}

/// The operands, and the room for the product and for the scratch space.
pub type Buffers<T> = (Pair<T>, [Buffer<T>; 2]);
