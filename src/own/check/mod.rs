//! Whether a user's code is right: edge cases and random ones, shrunk, tallied and diagnosed.

pub mod cases;
pub mod hints;
pub mod outcome;
pub mod search;
pub mod shrink;
