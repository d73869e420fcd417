//! A plain description of the functions in a user's file, whatever its language.

use std::collections::BTreeSet;
use std::ops::Range;
use std::path::PathBuf;

use serde::Deserialize;
use serde_json::Value;

use super::types::Type;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Outline {
    /// The file itself, and then the helpers beside it.
    pub files: Vec<PathBuf>,
    /// What each held when it was read, where a changed copy is what runs.
    pub texts: Vec<String>,
    /// Those of the files that are compiled each by itself, and that no other includes.
    pub units: Vec<usize>,
    /// An older form of the language that it was read as.
    pub dialect: Option<String>,
    /// Whether every parameter has a declared type, which is enforced.
    pub is_typed: bool,
    /// Whether its plain numbers are doubles, as JavaScript's are.
    pub has_doubles: bool,
    /// Whether it uses a library of arrays, such as NumPy.
    pub imports_arrays: bool,
    /// The libraries and system headers that it names.
    pub libraries: Vec<String>,
    pub types: Vec<Class>,
    pub constants: Vec<Constant>,
    pub functions: Vec<Signature>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(default)]
pub struct Class {
    pub name: String,
    pub fields: Vec<Parameter>,
    /// The method that gives it as text.
    pub printer: Option<String>,
    /// Whether `matrix(row, column)` is an entry.
    pub is_indexed_by_call: bool,
    pub generics: Vec<Generic>,
}

/// A template's parameter.
#[derive(Clone, Debug, Deserialize, PartialEq)]
pub enum Generic {
    Type(String),
    Length(String),
}

/// A macro, a global, a field or a default that is a whole number.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default)]
pub struct Constant {
    pub name: String,
    /// `None` if it is set only as the program runs.
    pub value: Option<i64>,
    /// Whether a type or another constant is made from it, so that it cannot change as the program runs.
    pub is_built_on: bool,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(default)]
pub struct Signature {
    pub name: String,
    /// The class that it is in.
    pub owner: Option<String>,
    /// The namespaces, packages or outer classes that it is in, the outermost first.
    pub scope: Vec<String>,
    pub generics: Vec<Generic>,
    /// Its place among the outline's files.
    pub file: usize,
    pub line: usize,
    /// The bytes of its body, with the braces. Empty if nothing can be put there.
    pub body: Range<usize>,
    /// Not if it is within another function.
    pub is_callable: bool,
    /// Whether it is what `*` calls.
    pub is_operator: bool,
    pub is_constructor: bool,
    /// Whether it is called on an object, which is not among its parameters.
    pub has_receiver: bool,
    /// Whether it is an operator on references, and not on values.
    pub is_on_a_reference: bool,
    pub is_variadic: bool,
    pub parameters: Vec<Parameter>,
    pub returns: Type,
    pub returns_by_address: bool,
    /// The names in its body, among which are the functions that it calls.
    pub uses: Vec<String>,
    /// The names that it reads, and whose value can be set from outside.
    pub tunables: Vec<String>,
    /// Where it reads those.
    pub mentions: Vec<Mention>,
    /// The names and numbers in the tests that may be a base case's.
    pub bounds: Vec<Bound>,
}

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(default)]
pub struct Parameter {
    pub name: String,
    #[serde(rename = "type")]
    pub declared: Type,
    /// The declaration of a variable that can be passed for it, with `@` for the variable's name.
    pub spelling: String,
    /// Whether it is that variable's address that is passed.
    pub is_by_address: bool,
    pub is_const: bool,
    pub has_default: bool,
    /// A constant that the file itself passes for it.
    pub passed: Option<Value>,
}

#[derive(Clone, Debug, Deserialize, PartialEq)]
pub struct Mention {
    pub name: String,
    /// With whatever qualifies the name.
    pub bytes: Range<usize>,
    /// Whether the name is declared outside the function.
    pub is_outer: bool,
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

    /// The object that it is called on, as a parameter.
    pub fn receiver(&self) -> Parameter {
        let owner = self.owner.clone().unwrap_or_default();
        Parameter {
            spelling: format!("{owner} @"),
            declared: Type::Own(owner),
            ..Parameter::default()
        }
    }

    fn answers_to(&self, name: &str) -> bool {
        if self.is_constructor { self.owner.as_deref() == Some(name) } else { self.name == name }
    }
}

impl Outline {
    pub fn class(&self, name: &str) -> Option<&Class> {
        self.types.iter().find(|class| class.name == name)
    }

    /// Of several with one name, one that has a value.
    pub fn constant(&self, name: &str) -> Option<&Constant> {
        self.constants
            .iter()
            .filter(|constant| constant.name == name)
            .min_by_key(|it| it.value.is_none())
    }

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
        let others = self.callees(function).into_iter().filter(|it| *it != function);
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

/// For tests: `name(a, b, n=): callee other; Class.method(self, b)`. A type may follow a parameter or
/// the list of them, and `!` is none.
#[cfg(test)]
pub fn sketch(text: &str) -> Outline {
    use super::types::sketch_type;
    let signature = |(line, text): (usize, &str)| {
        let (head, uses) = text.split_once(':').unwrap_or((text, ""));
        let (name, rest) = head.trim().split_once('(').unwrap();
        let (names, mark) = rest.split_once(')').unwrap();
        let (owner, name) = name.split_once('.').map_or((None, name), |(a, b)| (Some(a), b));
        let parameter = |text: &str| {
            let (name, declared) = text.split_once(' ').unwrap_or((text, ""));
            Parameter {
                name: name.trim_end_matches('=').into(),
                declared: sketch_type(declared),
                has_default: name.ends_with('='),
                ..Parameter::default()
            }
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
            returns: sketch_type(mark.trim()),
            uses: uses.split_whitespace().map(String::from).collect(),
            ..Signature::default()
        }
    };
    let functions: Vec<_> = text.split(';').enumerate().map(signature).collect();
    let types = crate::compact::distinct(functions.iter().filter_map(|it| it.owner.clone()));
    let types = types.into_iter().map(|name| Class { name, ..Class::default() }).collect();
    let is_typed =
        functions.iter().flat_map(|it| &it.parameters).any(|it| it.declared != Type::Unknown);
    Outline { functions, types, is_typed, ..Outline::default() }
}
