//! Finding the functions, structs and constants of a Rust file.

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use crate::error::BadInput;
use crate::own::calling::outline::{Class, Generic, Outline, Parameter, Signature};
use crate::own::calling::types::Type;
use crate::own::languages::syntax::{self, Part, Survey};

/// What a generic type is set to.
pub const GENERIC_TYPE: &str = "i64";
const DEEPEST: usize = 16;

fn with_tree<T>(text: &str, look: impl FnOnce(Part) -> T) -> T {
    look(Part::root(&syntax::parse(&tree_sitter_rust::LANGUAGE.into(), text), text))
}

/// Where the name of its `main` is.
pub fn main_name(text: &str) -> Option<Range<usize>> {
    with_tree(text, |root| {
        let main = root
            .children()
            .into_iter()
            .find(|it| it.kind() == "function_item" && it.text_of("name") == "main")?;
        Some(main.field("name")?.node.byte_range())
    })
}

pub fn describe(path: &Path) -> Result<Outline, BadInput> {
    let text = syntax::read(path)?;
    let outline = with_tree(&text, |root| {
        let mut describer = Describer {
            survey: Survey::default(),
            aliases: HashMap::new(),
            owner: None,
            generics: Vec::new(),
        };
        let items = root.children();
        // A file's items may come in any order.
        items.iter().for_each(|&item| describer.declare(item));
        items.iter().for_each(|&item| describer.define(item));
        describer.survey.finish()
    });
    Ok(Outline { is_typed: true, files: vec![path.into()], texts: vec![text], ..outline })
}

struct Describer<'a> {
    survey: Survey,
    aliases: HashMap<&'a str, Part<'a>>,
    /// The type of the `impl` that is being read, and the generic types that are in scope.
    owner: Option<String>,
    generics: Vec<&'a str>,
}

fn generics_of<'a>(item: Part<'a>) -> Vec<&'a str> {
    let all = item.field("type_parameters").map_or(Vec::new(), Part::children);
    all.into_iter()
        .filter_map(|it| it.names().into_iter().next())
        .filter(|it| it.kind() == "type_identifier")
        .map(Part::text)
        .collect()
}

fn primitive(name: &str) -> Type {
    let bits = if name.ends_with("size") {
        Some(64)
    } else {
        name.get(1..).and_then(|bits| bits.parse().ok())
    };
    match (name, bits) {
        ("bool", _) => Type::Flag,
        ("str" | "String", _) => Type::Text,
        ("f32", _) => Type::SINGLE,
        ("f64", _) => Type::DOUBLE,
        (_, Some(bits)) if name.starts_with(['i', 'u']) => {
            Type::Word { bits, is_signed: name.starts_with('i') }
        }
        _ => Type::Other,
    }
}

impl<'a> Describer<'a> {
    /// The type, and how one that owns its contents is written.
    fn resolved(&self, part: Part, depth: usize) -> (Type, String) {
        let inner = |part: Option<Part>| {
            part.filter(|_| depth < DEEPEST)
                .map_or((Type::Other, String::new()), |it| self.resolved(it, depth + 1))
        };
        let name =
            part.field("type").filter(|_| part.kind() == "generic_type").unwrap_or(part).text();
        let name = if name == "Self" { self.owner.as_deref().unwrap_or(name) } else { name };
        let list = |(element, spelt): (Type, String)| {
            (Type::Sequence(Box::new(element)), format!("Vec<{spelt}>"))
        };
        match part.kind() {
            "reference_type" => inner(part.field("type")),
            "unit_type" => (Type::Nothing, String::new()),
            "array_type" if part.field("length").is_none() => list(inner(part.field("element"))),
            "array_type" => {
                let length = part
                    .field("length")
                    .and_then(|it| usize::try_from(it.value(&self.survey.outline.constants)?).ok());
                let (element, spelt) = inner(part.field("element"));
                length.map_or((Type::Other, String::new()), |it| {
                    (Type::Block(Box::new(element), length), format!("[{spelt}; {it}]"))
                })
            }
            _ if name == "Vec" => {
                list(inner(part.field("type_arguments").and_then(|it| it.children().pop())))
            }
            _ if self.generics.contains(&name) => (Type::LONG, GENERIC_TYPE.into()),
            _ if self.aliases.contains_key(name) => inner(self.aliases.get(name).copied()),
            _ if self.survey.outline.class(name).is_some() => (Type::Own(name.into()), name.into()),
            _ => (primitive(name), name.replace("str", "String")),
        }
    }

    fn variable(&self, name: &str, declared: Option<Part>) -> Parameter {
        let is_by_address = declared.is_some_and(|it| it.kind() == "reference_type");
        let (resolved, spelling) =
            declared.map_or((Type::Nothing, String::new()), |it| self.resolved(it, 0));
        let is_const = !declared.is_some_and(|it| it.has_keyword("mut"));
        Parameter {
            name: name.into(),
            declared: resolved,
            spelling,
            is_by_address,
            is_const,
            ..Parameter::default()
        }
    }

    fn declare(&mut self, item: Part<'a>) {
        let name = item.text_of("name");
        match item.kind() {
            "const_item" | "static_item" => self.survey.add_constant(name, item.field("value")),
            "type_item" => self.aliases.extend(item.field("type").map(|aliased| (name, aliased))),
            "struct_item" => {
                let generics =
                    generics_of(item).into_iter().map(|it| Generic::Type(it.into())).collect();
                self.survey.outline.types.push(Class {
                    name: name.into(),
                    generics,
                    ..Class::default()
                });
            }
            _ => {}
        }
        let arrays = item
            .descendants()
            .into_iter()
            .filter(|it| it.kind() == "array_type" || it.kind() == "array_expression");
        let is_of_a_vector =
            |array: &Part| array.parent().is_some_and(|it| it.kind() == "token_tree");
        arrays
            .filter(|it| !is_of_a_vector(it))
            .for_each(|array| self.survey.build_on(array.field("length")));
    }

    fn define(&mut self, item: Part<'a>) {
        (self.owner, self.generics) = (None, generics_of(item));
        let members = item.field("body").map_or(Vec::new(), Part::children);
        match item.kind() {
            "function_item" => self.function(item),
            "struct_item" => {
                let field = |(at, it): (usize, &Part)| match it.field("name") {
                    Some(name) => self.variable(name.text(), it.field("type")),
                    None => self.variable(&at.to_string(), Some(*it)),
                };
                let fields: Vec<_> = members
                    .iter()
                    .filter(|it| !it.kind().ends_with("_modifier"))
                    .enumerate()
                    .map(field)
                    .collect();
                self.survey
                    .outline
                    .types
                    .iter_mut()
                    .filter(|it| it.name == item.text_of("name"))
                    .for_each(|it| it.fields.clone_from(&fields));
            }
            "impl_item" => {
                let Some((Type::Own(owner), _)) = item.field("type").map(|it| self.resolved(it, 0))
                else {
                    return;
                };
                if item.text_of("trait").ends_with("Display") {
                    self.survey
                        .outline
                        .types
                        .iter_mut()
                        .filter(|it| it.name == owner)
                        .for_each(|it| it.printer = Some("to_string".into()));
                }
                self.owner = Some(owner);
                members
                    .into_iter()
                    .filter(|it| it.kind() == "function_item")
                    .for_each(|it| self.function(it));
            }
            _ => {}
        }
    }

    fn function(&mut self, item: Part<'a>) {
        let Some(body) = item.field("body") else { return };
        self.generics.extend(generics_of(item));
        let all = item.field("parameters").map_or(Vec::new(), Part::children);
        let plain = all.iter().filter(|it| it.kind() == "parameter");
        let mut parameters: Vec<_> = plain
            .map(|it| {
                self.variable(it.text_of("pattern").trim_start_matches("mut "), it.field("type"))
            })
            .collect();
        let (name, has_receiver) =
            (item.text_of("name"), all.iter().any(|it| it.kind() == "self_parameter"));
        let own = self.owner.clone().map(Type::Own);
        let returns = match item.text_of("return_type") {
            "Self::Output" => own.clone().unwrap_or(Type::Other),
            _ => self.variable("", item.field("return_type")).declared,
        };
        let in_trait =
            item.parent().and_then(Part::parent).filter(|it| it.field("trait").is_some());
        let is_operator =
            in_trait.is_some_and(|it| it.text_of("trait").contains("Mul")) && name == "mul";
        let is_constructor =
            name.starts_with("new") && !has_receiver && Some(&returns) == own.as_ref();
        let is_for_references =
            is_operator && in_trait.is_some_and(|it| it.text_of("type").starts_with('&'));
        let is_like_itself = in_trait.is_some_and(|it| !it.text_of("trait").contains('<'));
        parameters
            .iter_mut()
            .for_each(|it| it.is_by_address |= is_for_references && is_like_itself);
        let function = Signature {
            generics: self.generics.iter().map(|&name| Generic::Type(name.into())).collect(),
            name: name.into(),
            owner: self.owner.clone(),
            line: item.line(),
            body: if item.children().iter().any(|it| it.text() == "const") {
                0..0
            } else {
                body.node.byte_range()
            },
            is_callable: name != "main" && !is_constructor && (in_trait.is_none() || is_operator),
            is_on_a_reference: is_for_references,
            is_operator,
            is_constructor,
            has_receiver,
            parameters,
            returns,
            ..Signature::default()
        };
        self.survey.add_function(function, Some(body));
    }
}
