//! The one way to ask a user's program for a product, however it is run.

use super::answer::Answer;
use super::case::Case;
use super::process::clock::Deadline;
use crate::contestant::trial::Fault;
use crate::math::arith::call_tree::CallTree;
use crate::math::arith::probe::Level;

/// A program may print this much beside its product.
pub const MOST_CHATTER: usize = 64 << 20;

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
}

impl NoAnswer {
    pub fn words(&self) -> &str {
        let (Self::Error(words)
        | Self::Timeout(words)
        | Self::Unstarted(words)
        | Self::OverMemory(words)) = self;
        words
    }
}

impl From<NoAnswer> for Fault {
    fn from(trouble: NoAnswer) -> Self {
        match trouble {
            NoAnswer::Unstarted(why) => Self::Unavailable(why),
            NoAnswer::Timeout(last_words) => Self::Overran(last_words),
            NoAnswer::Error(why) => Self::Failed(why),
            NoAnswer::OverMemory(why) => Self::OverLimit(why),
        }
    }
}

/// The most that a program may print for this case: the chatter, and room for every number.
pub fn most_output(case: &Case) -> usize {
    let [rows, columns] = case.product_shape();
    let bits: u64 = case.operands.iter().map(|operand| operand.cells[0].bits()).sum();
    MOST_CHATTER + 32 * rows * columns + bits as usize
}

pub trait Runner: Send {
    /// Gets ready for these operands, starting the program if it must. `cutoff` is 0 for its own.
    fn take(&mut self, case: &Case, cutoff: usize, deadline: Deadline) -> Result<(), NoAnswer>;

    /// Multiplies `repeats` times, and gives the seconds that took.
    fn run(&mut self, repeats: u64, deadline: Deadline) -> Result<f64, NoAnswer>;

    /// The last product.
    fn answer(&mut self, case: &Case, deadline: Deadline) -> Result<Answer, NoAnswer>;

    /// Multiplies once, and gives the calls at each depth, if they can be seen.
    fn trace(&mut self, _: Deadline) -> Result<Vec<Level>, NoAnswer> {
        Ok(Vec::new())
    }

    /// The calls of the last trace, one by one.
    fn tree(&mut self, _: Deadline) -> Option<CallTree> {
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
