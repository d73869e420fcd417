//! Measuring a plan on a background thread, within the limits of time and memory.

pub mod control;
pub mod disturbance;
pub mod forecast;
pub mod point;
pub mod probing;
pub mod recount;
pub mod sampling;
pub mod schedule;
pub mod suspension;
#[cfg(test)]
pub mod synthetic;
#[cfg(test)]
mod tests;
pub mod worker;
