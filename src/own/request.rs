//! What the user says of a program of theirs, on the command line or in a prompt.

use std::path::PathBuf;
use std::str::FromStr;

use regex_lite::Regex;

use super::case::Layout;
use super::process::memory::MemoryLimit;
use super::template::Template;
use crate::contestant::family::{Family, Written};
use crate::error::{BadInput, bad_input};
use crate::text::escape::quoted;
use crate::text::suggest::unknown;

#[derive(Clone, Debug)]
pub struct Request {
    pub way: Way,
    pub family: &'static Family,
    /// In place of the function's or the file's name.
    pub label: Option<String>,
    pub memory: MemoryLimit,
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
    pub form: Option<Form>,
    pub knob: Option<String>,
    /// Whether the knob was named for several functions at once.
    pub may_lack_knob: bool,
}

#[derive(Clone, Debug)]
pub struct Command {
    pub template: Template,
    pub layout: Layout,
    pub answer: Option<Regex>,
}

/// How a function takes its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Form {
    pub name: &'static str,
    pub words: &'static str,
    /// Whether the size follows them, even if that parameter has a default.
    pub is_sized: bool,
}

const INTEGER_FORMS: [(&str, &str); 5] = [
    ("int", "Python integers"),
    ("str", "strings of digits"),
    ("digits", "lists of digits, the highest first"),
    ("digits-low", "lists of digits, the lowest first"),
    ("bits", "strings of bits"),
];
const TABLE_FORMS: [(&str, &str); 2] = [("lists", "lists"), ("numpy", "NumPy arrays")];

impl Form {
    pub fn suits(self, kind: Written) -> Result<(), BadInput> {
        let forms = if kind == Written::Integer { &INTEGER_FORMS[..] } else { &TABLE_FORMS };
        let names: Vec<_> = forms.iter().map(|&(name, _)| name).collect();
        if names.contains(&self.name) {
            return Ok(());
        }
        Err(bad_input!(
            "--pass {} is for another family; choose from {}",
            self.name,
            names.join(", ")
        ))
    }
}

impl FromStr for Form {
    type Err = BadInput;

    fn from_str(text: &str) -> Result<Self, BadInput> {
        let (name, is_sized) =
            text.strip_suffix(",size").map_or((text, false), |name| (name, true));
        let forms = || INTEGER_FORMS.into_iter().chain(TABLE_FORMS);
        let found = forms().find(|&(known, _)| known == name);
        found.map(|(name, words)| Self { name, words, is_sized }).ok_or_else(|| {
            unknown("form", text, &forms().map(|(name, _)| name).collect::<Vec<_>>())
        })
    }
}

/// `FILE.py` or `FILE.py:NAME`
impl FromStr for Function {
    type Err = BadInput;

    fn from_str(text: &str) -> Result<Self, BadInput> {
        let is_name = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "_.".contains(c));
        let (file, name) = match text.rsplit_once(':') {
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
