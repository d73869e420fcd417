//! How to call a user's function: which one, what each parameter is for, and the operands' form.
//!
//! Every choice is made here, for all languages, from a plain description of the file.

pub mod argument;
pub mod choice;
pub mod convention;
pub mod domain;
pub mod form;
pub mod knobs;
pub mod names;
pub mod outline;
pub mod radix;
pub mod roles;
pub mod target;
pub mod typed;
pub mod types;
pub mod watched;
pub mod wrapper;
