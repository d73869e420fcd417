//! What is known of a user's program once it has been started, whichever way it is run.

use std::path::PathBuf;

use super::calling::domain::Domain;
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
    pub domain: Domain,
    /// Its usual one, if it takes any.
    pub cutoff: Option<usize>,
    pub reports: Reports,
    /// Whether a run on numbers that count can give its operations.
    pub counts_operations: bool,
    /// Whether it is compiled as it runs.
    pub needs_warming: bool,
    /// Whether one process serves many products.
    pub is_long_lived: bool,
    /// Whether some tiny products came out right, so that the way of calling it is beyond doubt.
    pub is_confirmed: bool,
    /// Whether a right product of single digits or entries counts towards that.
    pub is_layout_certain: bool,
    /// What finding that way took, apart from any building.
    pub probing_seconds: f64,
    /// The compiler, with its version and flags.
    pub toolchain: Option<String>,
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
            domain: Domain::default(),
            counts_operations: false,
            needs_warming: false,
            is_long_lived: true,
            is_confirmed: false,
            is_layout_certain: true,
            probing_seconds: 0.0,
            toolchain: None,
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
