//! The one way to ask a user's program for a product, however it is run.

use std::time::{Duration, Instant};

use super::answer::Answer;
use super::case::Case;
use crate::contestant::trial::Fault;
use crate::math::arith::call_tree::CallTree;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Level;

/// A program may print this much beside its product.
pub const MOST_CHATTER: usize = 64 << 20;

/// How long to wait for a program.
#[derive(Clone, Copy)]
pub struct Patience<'a> {
    pub deadline: Instant,
    pub interrupt: &'a Interrupt,
}

impl<'a> Patience<'a> {
    pub fn of(seconds: f64, interrupt: &'a Interrupt) -> Self {
        Self { deadline: Instant::now() + Duration::from_secs_f64(seconds), interrupt }
    }
}

/// Why a program gave no answer.
#[derive(Clone, Debug, PartialEq)]
pub enum Mishap {
    /// It crashed, raised an error or flooded its output.
    Error(String),
    /// With its last words, if it had any.
    Timeout(String),
    /// It could not be started, or not with these operands.
    Unstarted(String),
}

impl Mishap {
    pub fn words(&self) -> &str {
        let (Self::Error(words) | Self::Timeout(words) | Self::Unstarted(words)) = self;
        words
    }
}

impl From<Mishap> for Fault {
    fn from(mishap: Mishap) -> Self {
        match mishap {
            Mishap::Unstarted(why) => Self::Unavailable(why),
            Mishap::Timeout(last_words) => Self::Overran(last_words),
            Mishap::Error(why) => Self::Failed(why),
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
    fn take(&mut self, case: &Case, cutoff: usize, patience: Patience) -> Result<(), Mishap>;

    /// Multiplies `repeats` times, and gives the seconds that took.
    fn run(&mut self, repeats: u64, patience: Patience) -> Result<f64, Mishap>;

    /// The last product.
    fn answer(&mut self, case: &Case, patience: Patience) -> Result<Answer, Mishap>;

    /// Multiplies once, and gives the calls at each depth, if they can be seen.
    fn trace(&mut self, _: Patience) -> Result<Vec<Level>, Mishap> {
        Ok(Vec::new())
    }

    /// The calls of the last trace, one by one.
    fn tree(&mut self, _: Patience) -> Option<CallTree> {
        None
    }

    fn multiply(
        &mut self,
        case: &Case,
        cutoff: usize,
        patience: Patience,
    ) -> Result<Answer, Mishap> {
        self.take(case, cutoff, patience)?;
        self.run(1, patience)?;
        self.answer(case, patience)
    }
}
