//! What the user says of a program of theirs, on the command line or in a prompt.

use std::path::PathBuf;
use std::str::FromStr;

use regex_lite::Regex;

use super::calling::form::Pass;
use super::calling::knobs::Wanted;
use super::feed::Layout;
use super::process::memory::MemoryLimit;
use super::template::Template;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::{Family, Written};
use crate::error::{BadInput, bad_input};
use crate::families;
use crate::text::escape::quoted;

/// A cutoff that never splits must still fit an `int`, and be safe to double.
pub const LARGEST_CUTOFF: usize = 1 << 28;

#[derive(Clone, Debug)]
pub struct Request {
    pub way: Way,
    pub family: FamilyChoice,
    /// The base that the user named.
    pub base: Option<Base>,
    /// In place of the function's or the file's name.
    pub label: Option<String>,
    pub memory: MemoryLimit,
    /// The build that will be wanted beside the plain one.
    pub purpose: Purpose,
}

impl Request {
    pub fn knobs(&self) -> &[Wanted] {
        if let Way::Function(function) = &self.way { &function.knobs } else { &[] }
    }

    /// For tuning the knob after those that have these values. The later ones are set so high that
    /// their methods never run.
    pub fn with_next_knob(&self, found: &[usize], family: &'static Family) -> Self {
        let mut next = Self { family: FamilyChoice::Given(family), ..self.clone() };
        if let Way::Function(function) = &mut next.way {
            let knob = function.knobs.remove(found.len());
            let values = found.iter().copied().chain(std::iter::repeat(LARGEST_CUTOFF));
            function.held = function.knobs.drain(..).map(|other| other.name).zip(values).collect();
            next.label = Some(knob.name.clone());
            function.knobs = vec![knob];
        }
        next
    }
}

/// What a build of a function is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// The code as it is.
    Timing,
    /// It reports its calls.
    Tracing,
    /// It reports its calls, and stops at undefined behaviour.
    Checking,
}

/// What a program multiplies.
#[derive(Clone, Copy, Debug)]
pub enum FamilyChoice {
    Given(&'static Family),
    /// The family of which it makes right products. This one is tried first, and taken if there is none.
    Likely(&'static Family),
}

impl FamilyChoice {
    pub const UNKNOWN: Self = Self::Likely(&families::integer::FAMILY);

    /// Those to try, in turn. There is at least one.
    pub fn candidates(self) -> Vec<(&'static Family, Written)> {
        let (Self::Given(first) | Self::Likely(first)) = self;
        let is_open = matches!(self, Self::Likely(_)) || first.written.is_none();
        let others = families::all().filter(|&family| is_open && family != first);
        let all = std::iter::once(first).chain(others);
        all.filter_map(|family| Some((family, family.written?))).collect()
    }
}

#[derive(Clone, Debug)]
pub enum Way {
    Function(Function),
    Command(Command),
    Server(Template),
}

/// What is `None` is found out.
#[derive(Clone, Debug, Default)]
pub struct Function {
    pub file: PathBuf,
    pub name: Option<String>,
    pub python: Option<PathBuf>,
    pub pass: Option<Pass>,
    /// The first follows the cutoff. `tune` takes the others in turn.
    pub knobs: Vec<Wanted>,
    /// Knobs that are held at these values.
    pub held: Vec<(String, usize)>,
    pub counter: Option<String>,
    pub compiler: Option<PathBuf>,
    pub flags: Option<Vec<String>>,
}

#[derive(Clone, Debug)]
pub struct Command {
    pub template: Template,
    pub layout: Option<Layout>,
    pub answer: Option<Regex>,
    /// Where it prints its own time.
    pub time: Option<Regex>,
}

/// `FILE`, `FILE:NAME`, `FILE:Class.NAME` or `FILE:Class::NAME`
impl FromStr for Function {
    type Err = BadInput;

    fn from_str(text: &str) -> Result<Self, BadInput> {
        let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "_.*=$".contains(c));
        let dotted = text.replace("::", ".");
        let (file, name) = match dotted.rsplit_once(':') {
            Some((file, name)) if is_name(name) && !PathBuf::from(text).exists() => (file, name),
            _ => (text, ""),
        };
        // A pipe could not be read again for the next interpreter.
        if !PathBuf::from(file).is_file() {
            return Err(bad_input!("there is no file {}", quoted(file)));
        }
        let name = (!name.is_empty()).then(|| name.into());
        Ok(Self { file: file.into(), name, ..Self::default() })
    }
}
