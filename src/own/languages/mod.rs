//! The languages whose functions can be called. Each is one folder, and one line in `ALL`.

pub mod build;
pub mod c_family;
pub mod java;
pub mod javascript;
pub mod language;
pub mod python;
pub mod rewrite;
pub mod rust;
pub mod syntax;

use std::path::Path;

use crate::error::{BadInput, bad_input};
use language::Language;

#[rustfmt::skip]
const ALL: [&dyn Language; 6] = [
    &python::Python,
    &c_family::CPP,
    &c_family::C,
    &java::Java,
    &javascript::JavaScript,
    &rust::Rust,
];

/// The language of a file, by its ending.
pub fn of(file: &Path) -> Option<&'static dyn Language> {
    let ending = file.extension()?.to_str()?.to_lowercase();
    ALL.into_iter().find(|language| language.traits().endings.contains(&ending.as_str()))
}

/// A file with no ending is taken for a Python script.
pub fn required_for(file: &Path) -> Result<&'static dyn Language, BadInput> {
    let names: Vec<_> = ALL.iter().map(|language| language.traits().name).collect();
    of(file).or(file.extension().is_none().then_some(ALL[0])).ok_or_else(|| {
        bad_input!(
            "--function takes a file in {}. In another language, have the program read two operands \
             and print their product, and run it with --command",
            names.join(", ")
        )
    })
}
