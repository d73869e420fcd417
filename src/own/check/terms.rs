//! What the user asks of a check.

use crate::contestant::arithmetic::Base;
use crate::own::case::Case;

#[derive(Clone, Debug)]
pub struct Terms {
    pub is_signed: bool,
    pub needs_rectangles: bool,
    pub cutoff: Option<usize>,
    /// The only lengths to try, in ascending order.
    pub sizes: Option<Vec<usize>>,
    /// What the length of an integer counts, if not the digits that the program gets.
    pub base: Option<Base>,
    pub seed: u64,
    /// What every time limit is multiplied by.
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
            sizes: None,
            base: None,
            seed: 1,
            patience: 1.0,
            suspect: None,
        }
    }
}
