//! The types of C and C++, as they are written and as they bear on an operand.

use std::collections::HashMap;

use crate::own::calling::outline::{Generic, Parameter};
use crate::own::calling::types::Type;
use crate::own::languages::syntax::Part;

/// What a template's type and length are set to.
pub const GENERIC_TYPE: &str = "long long";
pub const GENERIC_LENGTH: usize = 4;
/// More aliases of aliases than this go round in a circle.
const DEEPEST: usize = 16;

#[derive(Clone, Debug, PartialEq)]
pub enum Layer {
    Pointer,
    /// With its length as it is written, and as a number if that is constant.
    Array(String, Option<usize>),
}

/// A declaration, taken apart.
#[derive(Clone, Debug, Default)]
pub struct Declared {
    pub name: String,
    /// The type that all its layers are of.
    pub base: String,
    /// From the name outwards.
    pub layers: Vec<Layer>,
    pub is_reference: bool,
    pub is_const: bool,
}

/// The innermost declarator, which names what is declared, or is a function's.
pub fn core(declarator: Part) -> Part {
    let inner = |part: &Part<'_>| {
        part.kind().ends_with("declarator") && part.kind() != "function_declarator"
    };
    let mut part = declarator;
    while let Some(next) = within(part).filter(|_| inner(&part)) {
        part = next;
    }
    part
}

fn within(declarator: Part) -> Option<Part> {
    let has_no_field =
        ["reference_declarator", "parenthesized_declarator"].contains(&declarator.kind());
    declarator.field("declarator").or_else(|| declarator.children().pop().filter(|_| has_no_field))
}

impl Declared {
    /// `length` gives the value of an array's length.
    pub fn of(
        declaration: Part,
        declarator: Option<Part>,
        length: &dyn Fn(Part) -> Option<i64>,
    ) -> Self {
        let base = declaration.field("type").map_or("int".into(), |it| match it.field("body") {
            Some(_) => format!("struct {}", it.text_of("name")),
            None => it.text().split_whitespace().collect::<Vec<_>>().join(" "),
        });
        let mut declared =
            Self { base, is_const: declaration.has_keyword("const"), ..Self::default() };
        let mut next = declarator;
        while let Some(part) = next {
            match part.kind().trim_start_matches("abstract_") {
                "pointer_declarator" => declared.layers.insert(0, Layer::Pointer),
                "array_declarator" => {
                    let value =
                        part.field("size").and_then(length).and_then(|it| usize::try_from(it).ok());
                    declared.layers.insert(
                        0,
                        Layer::Array(part.text_of("size").into(), value.filter(|&it| it > 0)),
                    );
                }
                "reference_declarator" => declared.is_reference = true,
                "function_declarator" => break,
                kind if kind.ends_with("identifier") || kind == "primitive_type" => {
                    declared.name = part.text().into()
                }
                _ => {}
            }
            next = within(part).filter(|_| part.kind().ends_with("declarator"));
        }
        declared
    }

    /// Its declaration, with `@` for the name.
    fn spelling(&self) -> String {
        let wrap = |inner: String, layer: &Layer| match layer {
            Layer::Pointer => format!("*{inner}"),
            Layer::Array(length, _) => format!("({inner})[{length}]"),
        };
        format!("{} {}", self.base, self.layers.iter().fold("@".into(), wrap))
    }
}

/// The names that a file has given to types.
#[derive(Default)]
pub struct TypeNames {
    pub aliases: HashMap<String, Declared>,
    pub classes: Vec<String>,
    pub lengths: HashMap<String, usize>,
}

/// `std::vector<int>` gives `vector` and `int`.
fn name_and_arguments(text: &str) -> (&str, Vec<&str>) {
    let (name, inner) = text.split_once('<').map_or((text, ""), |(name, rest)| {
        (name, rest.trim_end().strip_suffix('>').unwrap_or(rest))
    });
    let mut depth = 0;
    let is_between = |letter: char| {
        depth += i32::from(letter == '<') - i32::from(letter == '>');
        letter == ',' && depth == 0
    };
    let arguments = inner.split(is_between).map(str::trim).filter(|it| !it.is_empty()).collect();
    (name.rsplit("::").next().unwrap_or(name).trim(), arguments)
}

/// A built-in type, on a system whose `long` has 64 bits.
fn primitive(words: &[&str]) -> Option<Type> {
    let has = |word| words.contains(&word);
    let word = |bits| Some(Type::Word { bits, is_signed: !has("unsigned") });
    let exact = |name: &str| {
        let name = name.trim_matches('_').trim_end_matches("_t");
        let bits = name.trim_start_matches(|c: char| !c.is_ascii_digit()).parse().ok()?;
        name.trim_start_matches('u')
            .starts_with("int")
            .then(|| Type::Word { bits, is_signed: !name.starts_with('u') && !has("unsigned") })
    };
    match *words.last()? {
        "void" => Some(Type::Nothing),
        "bool" | "_Bool" => Some(Type::Flag),
        "float" => Some(Type::SINGLE),
        "double" => Some(Type::DOUBLE),
        "size_t" | "size_type" | "uintmax_t" | "mp_limb_t" | "ulong" => {
            Some(Type::Word { bits: 64, is_signed: false })
        }
        "ssize_t" | "ptrdiff_t" | "intmax_t" | "mp_size_t" => Some(Type::LONG),
        "uint" => Some(Type::Word { bits: 32, is_signed: false }),
        "char" => word(8),
        _ if has("long") => word(64),
        _ if has("short") => word(16),
        "int" | "unsigned" | "signed" => word(32),
        other => exact(other),
    }
}

impl TypeNames {
    /// The names that stand for a template's parameters until the next call.
    pub fn set_generics(&mut self, generics: &[Generic]) {
        for generic in generics {
            match generic {
                Generic::Type(name) => drop(self.aliases.insert(
                    name.clone(),
                    Declared { base: GENERIC_TYPE.into(), ..Declared::default() },
                )),
                Generic::Length(name) => drop(self.lengths.insert(name.clone(), GENERIC_LENGTH)),
            }
        }
    }

    /// With the layers of its base's aliases, so that an array among them can become a pointer.
    fn unfolded(&self, mut declared: Declared) -> Declared {
        let mut next = self.aliases.get(&declared.base);
        for _ in 0..DEEPEST {
            let Some(alias) = next else { break };
            if !alias.layers.is_empty() {
                declared.layers.extend(alias.layers.iter().cloned());
                declared.base.clone_from(&alias.base);
                declared.is_const |= alias.is_const;
            }
            next = self.aliases.get(&alias.base);
        }
        declared
    }

    fn base_type(&self, text: &str, depth: usize) -> Type {
        if let Some(pointee) = text.trim().strip_suffix('*') {
            return Type::Pointer(Box::new(self.base_type(pointee, depth)), None);
        }
        let (name, arguments) = name_and_arguments(text);
        let is_telling =
            |word: &&str| !["const", "struct", "class", "typename", "volatile"].contains(word);
        let words: Vec<_> = name.split(' ').filter(is_telling).collect();
        let (last, inner) = (words.last().copied().unwrap_or_default(), |text: &str| {
            self.base_type(text, depth + 1)
        });
        let alias = self.aliases.get(last).filter(|it| {
            words.len() == 1 && name_and_arguments(&it.base).0.split(' ').next_back() != Some(last)
        });
        match (last, &arguments[..], alias) {
            _ if depth > DEEPEST => Type::Other,
            (.., Some(alias)) => self.type_within(alias, depth + 1),
            _ if self.classes.iter().any(|class| class == last) => Type::Own(last.into()),
            ("string", ..) => Type::Text,
            ("vector" | "deque" | "valarray", [element, ..], _) => {
                Type::Sequence(Box::new(inner(element)))
            }
            ("array", [element, length], _) => Type::Block(
                Box::new(inner(element)),
                length.parse().ok().or(self.lengths.get(*length).copied()),
            ),
            _ => primitive(&words).unwrap_or(Type::Other),
        }
    }

    fn type_within(&self, declared: &Declared, depth: usize) -> Type {
        let wrap = |inner: Type, layer: &Layer| match layer {
            Layer::Pointer => Type::Pointer(Box::new(inner), None),
            Layer::Array(_, length) => Type::Block(Box::new(inner), *length),
        };
        declared.layers.iter().rev().fold(self.base_type(&declared.base, depth), wrap)
    }

    /// As a field or a variable has it.
    pub fn variable(&self, declared: Declared) -> Parameter {
        let mut declared = self.unfolded(declared);
        let base = self.base_type(&declared.base, 0);
        // A pointer to one object is a way to pass it, and no array.
        let is_by_address = declared.layers == [Layer::Pointer]
            && matches!(base, Type::Own(_) | Type::Sequence(_) | Type::Text);
        declared.layers.retain(|_| !is_by_address);
        let is_string = declared.base == "char" && declared.layers == [Layer::Pointer];
        Parameter {
            declared: if is_string { Type::Chars } else { self.type_within(&declared, 0) },
            spelling: declared.spelling(),
            is_by_address,
            is_const: declared.is_const,
            name: declared.name,
            ..Parameter::default()
        }
    }

    /// A parameter that is written as an array is a pointer.
    pub fn parameter(&self, declared: Declared) -> Parameter {
        let mut declared = self.unfolded(declared);
        let mut capacity = None;
        if let Some(outer @ Layer::Array(..)) =
            declared.layers.first_mut().filter(|_| !declared.is_reference)
            && let Layer::Array(_, length) = std::mem::replace(outer, Layer::Pointer)
        {
            capacity = length;
        }
        let mut parameter = self.variable(declared);
        if let Type::Pointer(_, length) = &mut parameter.declared {
            *length = capacity;
        }
        parameter
    }
}
