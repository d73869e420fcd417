//! The ways in which a job falls short. Callers decide on the kind, and show the words.

use std::fmt;
use std::ops::Deref;

/// Why a user's text, file or request is refused, in a sentence that names the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadInput(String);

/// A `BadInput`, worded as by `format!`.
macro_rules! bad_input {
    ($($words:tt)*) => {
        $crate::error::BadInput::from(format!($($words)*))
    };
}
pub(crate) use bad_input;

impl From<String> for BadInput {
    fn from(why: String) -> Self {
        Self(why)
    }
}

impl From<&str> for BadInput {
    fn from(why: &str) -> Self {
        Self(why.into())
    }
}

impl From<BadInput> for String {
    fn from(why: BadInput) -> Self {
        why.0
    }
}

impl Deref for BadInput {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for BadInput {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for BadInput {}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The user can mend it, and nothing was run.
    BadInput(BadInput),
    /// A run, a check or a write failed.
    Run(String),
    /// The report has said what is wrong.
    Reported,
    /// The report has said why there is no verdict.
    Undecided,
    /// Stopped by the signal with this number.
    Interrupted(i32),
}

impl From<BadInput> for Failure {
    fn from(why: BadInput) -> Self {
        Self::BadInput(why)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::BadInput(why) => why.fmt(f),
            Self::Run(why) => why.fmt(f),
            Self::Reported | Self::Undecided => f.write_str("see the report"),
            Self::Interrupted(signal) => write!(f, "stopped by signal {signal}"),
        }
    }
}

pub type Outcome = Result<(), Failure>;
