//! What takes part in a race, and under which conditions. The families and the catalogue build on it.

pub mod arithmetic;
pub mod cgroup;
pub mod choices;
pub mod conditions;
pub mod conversion;
pub mod elements;
pub mod entry;
pub mod family;
pub mod memory;
pub mod operands;
pub mod probed;
pub mod reports;
pub mod sizes;
pub mod spelling;
pub mod step_through;
pub mod trial;
