//! Whether a user's code is right: edge cases and random ones, shrunk, tallied and diagnosed.

pub mod bit_runs;
pub mod cases;
pub mod hints;
pub mod outcome;
pub mod scope;
pub mod search;
pub mod shrink;
pub mod slips;
pub mod tally;
pub mod terms;
pub mod tester;
