//! The one way to ask a user's program for a product, however it is run.

use super::answer::Answer;
use super::case::Case;
use super::process::clock::Deadline;
use super::request::Purpose;
use super::trace::{Stall, Trace};
use crate::contestant::trial::Fault;
use crate::error::{BadInput, bad_input};
use crate::math::arith::interrupt::Interrupt;

/// A program may print this much beside its product.
pub const MOST_CHATTER: usize = 64 << 20;
/// What `{cutoff}` is unless `--cutoff` says.
pub const USUAL_CUTOFF: usize = 32;
/// The seconds in which a program must load. An interpreter's imports may take long.
pub const LOADING: f64 = 30.0;

/// Why a program gave no answer.
#[derive(Clone, Debug, PartialEq)]
pub enum NoAnswer {
    /// It crashed, raised an error or flooded its output.
    Error(String),
    /// With its last words, if it had any.
    Timeout(String),
    /// It could not be started, or not with these operands.
    Unstarted(String),
    OverMemory(String),
    /// Its reply ran far past what the product could need.
    Overlong,
}

impl From<NoAnswer> for Fault {
    fn from(trouble: NoAnswer) -> Self {
        match trouble {
            NoAnswer::Unstarted(why) => Self::Unavailable(why),
            NoAnswer::Timeout(last_words) => Self::Overran(last_words),
            NoAnswer::Error(why) => Self::Failed(why),
            NoAnswer::OverMemory(why) => Self::OverLimit(why),
            NoAnswer::Overlong => Self::Wrong("its reply is far too long".into()),
        }
    }
}

/// As a reason for which a program cannot be loaded.
impl From<NoAnswer> for BadInput {
    fn from(trouble: NoAnswer) -> Self {
        match trouble {
            NoAnswer::Timeout(last_words) => bad_input!("it did not answer in time{last_words}"),
            other => Fault::from(other).to_string().into(),
        }
    }
}

pub trait Runner: Send {
    /// Turns to the build for this purpose, and makes it if it must. That counts against no time limit.
    fn prepare(&mut self, _: Purpose, _: &Interrupt) -> Result<(), NoAnswer> {
        Ok(())
    }

    /// Gets ready for these operands, starting the program if it must. `cutoff` is 0 for its own.
    fn take(&mut self, case: &Case, cutoff: usize, deadline: Deadline) -> Result<(), NoAnswer>;

    /// Multiplies `repeats` times, and gives the seconds that took.
    fn run(&mut self, repeats: u64, deadline: Deadline) -> Result<f64, NoAnswer>;

    /// The last product.
    fn answer(&mut self, case: &Case, deadline: Deadline) -> Result<Answer, NoAnswer>;

    /// Multiplies once while recording the calls, and counting up to `most_operations`.
    fn trace(&mut self, _: &Case, _most_operations: u64, _: Deadline) -> Result<Trace, NoAnswer> {
        Ok(Trace::default())
    }

    /// Multiplies once, to see whether a recursion's calls stop shrinking.
    fn stall(&mut self, _: &Case, _: Deadline) -> Option<Stall> {
        None
    }

    /// The end of what a command last printed.
    fn printed(&self) -> Option<String> {
        None
    }

    fn multiply(
        &mut self,
        case: &Case,
        cutoff: usize,
        deadline: Deadline,
    ) -> Result<Answer, NoAnswer> {
        self.take(case, cutoff, deadline)?;
        self.run(1, deadline)?;
        self.answer(case, deadline)
    }
}
