//! A plain description of the functions in a user's file, whatever its language.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::Value;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Outline {
    /// The file itself, and then the helpers beside it.
    pub files: Vec<PathBuf>,
    /// An older form of the language that it was read as.
    pub dialect: Option<String>,
    /// Whether it uses a library of arrays, such as NumPy.
    pub imports_arrays: bool,
    /// The names of its own classes.
    pub types: Vec<String>,
    pub functions: Vec<Signature>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(default)]
pub struct Signature {
    pub name: String,
    /// The class that it is in.
    pub owner: Option<String>,
    pub line: usize,
    /// Not if it is within another function, or in a helper.
    pub is_callable: bool,
    /// Whether it is what `*` calls.
    pub is_operator: bool,
    pub is_constructor: bool,
    /// Whether it is called on an object, which is not among its parameters.
    pub has_receiver: bool,
    pub is_variadic: bool,
    pub parameters: Vec<Parameter>,
    pub returns: Type,
    /// The names in its body, among which are the functions that it calls.
    pub uses: Vec<String>,
    /// The names that it reads, and whose value can be set from outside.
    pub tunables: Vec<String>,
    /// The names and numbers in the tests that lead straight to a return, as a base case's does.
    pub bounds: Vec<Bound>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(default)]
pub struct Parameter {
    pub name: String,
    #[serde(rename = "type")]
    pub declared: Type,
    pub has_default: bool,
    /// A constant that the file itself passes for it.
    pub passed: Option<Value>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Type {
    #[default]
    Unknown,
    Nothing,
    /// An integer of any length.
    Number,
    Text,
    List,
    Array,
    /// One of the file's own classes.
    Own(String),
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
pub struct Bound {
    pub text: String,
    pub line: usize,
}

impl Signature {
    /// `Matrix.times`
    pub fn full_name(&self) -> String {
        match &self.owner {
            Some(owner) => format!("{owner}.{}", self.name),
            None => self.name.clone(),
        }
    }

    pub fn required(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| !parameter.has_default)
    }

    /// How many values it can be given, with the object that it is called on.
    pub fn inputs(&self) -> usize {
        self.parameters.len() + usize::from(self.has_receiver)
    }

    fn answers_to(&self, name: &str) -> bool {
        if self.is_constructor { self.owner.as_deref() == Some(name) } else { self.name == name }
    }
}

impl Outline {
    pub fn constructors<'a>(&'a self, class: &'a str) -> impl Iterator<Item = &'a Signature> {
        self.functions.iter().filter(move |it| it.is_constructor && it.answers_to(class))
    }

    /// The functions that it may call, directly or not, the nearest first.
    pub fn callees<'a>(&'a self, caller: &'a Signature) -> Vec<&'a Signature> {
        let mut found: Vec<&Signature> = Vec::new();
        let mut seen = BTreeSet::new();
        let mut next = 0;
        let mut current = Some(caller);
        while let Some(function) = current {
            for name in function.uses.iter().filter(|name| seen.insert(name.as_str())) {
                found.extend(self.functions.iter().filter(|it| it.answers_to(name)));
            }
            current = found.get(next).copied();
            next += 1;
        }
        found
    }

    /// The function itself, and then its callees.
    pub fn reach<'a>(&'a self, function: &'a Signature) -> Vec<&'a Signature> {
        let others = self.callees(function).into_iter().filter(|it| !std::ptr::eq(*it, function));
        std::iter::once(function).chain(others).collect()
    }

    pub fn calls(&self, caller: &Signature, callee: &Signature) -> bool {
        self.callees(caller).contains(&callee)
    }

    pub fn recurses(&self, function: &Signature) -> bool {
        !function.is_constructor && self.calls(function, function)
    }

    pub fn leads_to_recursion(&self, function: &Signature) -> bool {
        self.reach(function).iter().any(|it| self.recurses(it))
    }
}

/// For tests: `name(a, b, n=): callee other; Class.method(self, b)`. A `!` follows one that
/// returns nothing.
#[cfg(test)]
pub fn sketch(text: &str) -> Outline {
    let signature = |(line, text): (usize, &str)| {
        let (head, uses) = text.split_once(':').unwrap_or((text, ""));
        let (name, rest) = head.trim().split_once('(').unwrap();
        let (names, mark) = rest.split_once(')').unwrap();
        let (owner, name) = name.split_once('.').map_or((None, name), |(a, b)| (Some(a), b));
        let parameter = |name: &str| Parameter {
            name: name.trim_end_matches('=').into(),
            has_default: name.ends_with('='),
            ..Parameter::default()
        };
        let others = names.split(", ").filter(|name| !["self", ""].contains(name));
        Signature {
            name: name.into(),
            owner: owner.map(String::from),
            line: line + 1,
            is_callable: name != "__init__",
            is_operator: name == "__mul__",
            is_constructor: name == "__init__",
            has_receiver: names.starts_with("self"),
            parameters: others.map(parameter).collect(),
            returns: if mark == "!" { Type::Nothing } else { Type::Unknown },
            uses: uses.split_whitespace().map(String::from).collect(),
            ..Signature::default()
        }
    };
    let functions: Vec<_> = text.split(';').enumerate().map(signature).collect();
    let types = crate::compact::distinct(functions.iter().filter_map(|it| it.owner.clone()));
    Outline { functions, types, ..Outline::default() }
}
