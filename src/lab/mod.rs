//! The laboratory. A plan goes to a worker thread, its events fold into a capture, and an
//! analysis reads the capture.

pub mod analysis;
pub mod plan;
pub mod results;
pub mod run;
pub mod search;
