//! The languages whose functions can be called.

pub mod python;
