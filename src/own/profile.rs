//! What is known of a user's program once it has been started, whichever way it is run.

use std::path::PathBuf;

use super::runner::Runner;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::{Family, Written};
use crate::contestant::reports::Reports;

#[derive(Clone, Debug)]
pub struct Profile {
    pub family: &'static Family,
    pub kind: Written,
    pub name: String,
    /// How it is called, in a sentence.
    pub description: String,
    /// The base in which it gets integers.
    pub base: Base,
    /// Its usual one, if it takes any.
    pub cutoff: Option<usize>,
    pub reports: Reports,
    /// Whether it is a function with a recursion in it.
    pub recurses: bool,
    /// Whether it can be told of matrices that are not square.
    pub sees_shapes: bool,
    /// The slips in its language that put a float among whole numbers, if the language is known.
    pub float_slips: Option<&'static str>,
    /// The files that it is made of.
    pub files: Vec<PathBuf>,
    /// What to do for a cutoff, if it has none.
    pub cutoff_advice: String,
    /// Which options change how it is called.
    pub call_advice: String,
    /// The options that name it again, as far as they may be written into a report.
    pub options: Vec<String>,
}

impl Profile {
    pub fn new(family: &'static Family, kind: Written, name: String) -> Self {
        Self {
            family,
            kind,
            name,
            description: String::new(),
            base: Base::Ten,
            cutoff: None,
            reports: Reports::TIME_ALONE,
            recurses: false,
            sees_shapes: true,
            float_slips: None,
            files: Vec::new(),
            cutoff_advice: String::new(),
            call_advice: String::new(),
            options: Vec::new(),
        }
    }
}

pub struct Found {
    pub profile: Profile,
    pub new_runner: Box<dyn Fn() -> Box<dyn Runner> + Send + Sync>,
    /// One that was started to find all this, and can be used further.
    pub running: Option<Box<dyn Runner>>,
}
