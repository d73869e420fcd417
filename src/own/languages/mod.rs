//! The languages whose functions can be called. Each is one folder, and one line in `ALL`.

pub mod language;
pub mod python;

use std::path::Path;

use language::Language;

const ALL: [&dyn Language; 1] = [&python::Python];

/// The language of a file, by its ending.
pub fn of(file: &Path) -> Option<&'static dyn Language> {
    let ending = file.extension()?.to_str()?.to_lowercase();
    ALL.into_iter().find(|language| language.endings().contains(&ending.as_str()))
}
