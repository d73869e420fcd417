//! Finding the functions, classes and constants of a JavaScript file, and the statements that they need.

use std::collections::BTreeSet;
use std::path::Path;

use crate::error::BadInput;
use crate::own::calling::outline::{Class, Outline, Parameter, Signature};
use crate::own::languages::rewrite::Edit;
use crate::own::languages::syntax::{self, Part, Survey};

const FUNCTIONS: [&str; 4] =
    ["function_declaration", "function_expression", "arrow_function", "method_definition"];
/// The name of a function that is exported without one.
const EXPORTED: &str = "module.exports";

fn with_tree<T>(text: &str, look: impl FnOnce(Part) -> T) -> T {
    look(Part::root(&syntax::parse(&tree_sitter_javascript::LANGUAGE.into(), text), text))
}

/// Without `export` before it.
fn bare(statement: Part) -> Part {
    let inner = statement.field("declaration").or(statement.field("value"));
    inner.filter(|_| statement.kind() == "export_statement").unwrap_or(statement)
}

/// What a statement gives a value to, with that value.
fn bindings(statement: Part) -> Vec<(Part, Option<Part>)> {
    let parts = match statement.kind() {
        "function_declaration" | "class_declaration" => {
            return Vec::from_iter(statement.field("name").map(|it| (it, Some(statement))));
        }
        "lexical_declaration" | "variable_declaration" | "expression_statement" => {
            statement.children()
        }
        _ => Vec::new(),
    };
    let binding = |part: Part<'_>| match part.kind() {
        "variable_declarator" => Some(("name", "value")),
        "assignment_expression" => Some(("left", "right")),
        _ => None,
    };
    parts
        .into_iter()
        .filter_map(|part| {
            binding(part).and_then(|(name, value)| Some((part.field(name)?, part.field(value))))
        })
        .collect()
}

pub fn describe(path: &Path) -> Result<Outline, BadInput> {
    let (text, mut survey) = (syntax::read(path)?, Survey::default());
    with_tree(&text, |root| {
        for (target, value) in root.children().into_iter().map(bare).flat_map(bindings) {
            match value {
                Some(value) if FUNCTIONS.contains(&value.kind()) => {
                    bound_function(&mut survey, target, value)
                }
                Some(value) if value.kind().starts_with("class") => {
                    class(&mut survey, target.text(), value)
                }
                _ if target.kind() != "identifier" => {}
                _ if value.is_none_or(|it| it.value(&survey.outline.constants).is_some()) => {
                    survey.add_constant(target.text(), value)
                }
                _ => survey.build_on(value.filter(|it| it.kind() == "binary_expression")),
            }
        }
    });
    let files = vec![std::path::absolute(path).unwrap_or(path.into())];
    Ok(Outline { has_doubles: true, files, texts: vec![text], ..survey.finish() })
}

/// `f = …`, `Matrix.prototype.times = …` or `exports.f = …`. One that sets `this` makes objects.
fn bound_function(survey: &mut Survey, target: Part, value: Part) {
    let path = target.text();
    let (holder, name) = path.rsplit_once('.').filter(|_| path != EXPORTED).unwrap_or(("", path));
    let is_class = holder.is_empty()
        && name.starts_with(char::is_uppercase)
        && value.descendants().iter().any(|it| it.kind() == "this");
    survey.outline.types.extend(is_class.then(|| Class { name: name.into(), ..Class::default() }));
    let owner = if is_class { name } else { holder.trim_end_matches(".prototype") };
    let signature = Signature {
        name: name.into(),
        owner: Some(owner.into()).filter(|_| !owner.is_empty()),
        is_callable: !is_class,
        is_constructor: is_class,
        has_receiver: holder.ends_with(".prototype"),
        ..Signature::default()
    };
    function(survey, signature, value);
}

fn class(survey: &mut Survey, name: &str, part: Part) {
    survey.outline.types.push(Class { name: name.into(), ..Class::default() });
    for member in part.field("body").into_iter().flat_map(Part::children) {
        if member.kind() == "field_definition" {
            survey.add_constant(member.text_of("property"), member.field("value"));
        } else if member.kind() == "method_definition" {
            let own_name = member.text_of("name");
            let signature = Signature {
                name: own_name.into(),
                owner: Some(name.into()),
                is_callable: own_name != "constructor" && !own_name.starts_with('#'),
                is_constructor: own_name == "constructor",
                has_receiver: !member.has_keyword("static"),
                ..Signature::default()
            };
            function(survey, signature, member);
        }
    }
}

/// Adds a function, and those that are defined within it.
fn function(survey: &mut Survey, mut signature: Signature, part: Part) {
    let Some(body) = part.field("body") else { return };
    for parameter in
        part.field("parameters").map_or(Vec::from_iter(part.field("parameter")), Part::children)
    {
        let (name, default) =
            (parameter.field("left").unwrap_or(parameter).text(), parameter.field("right"));
        if default.is_some_and(|it| it.value(&survey.outline.constants).is_some()) {
            survey.add_constant(name, default);
        }
        signature.is_variadic |= parameter.kind() == "rest_pattern";
        let plain =
            Parameter { name: name.into(), has_default: default.is_some(), ..Parameter::default() };
        signature.parameters.extend((parameter.kind() != "rest_pattern").then_some(plain));
    }
    let inner: Vec<_> = body.children().into_iter().flat_map(bindings).collect();
    let inner = inner.into_iter().filter_map(|(name, value)| {
        Some((name, value.filter(|it| FUNCTIONS.contains(&it.kind()))?))
    });
    for (name, value) in inner {
        signature.uses.push(name.text().into());
        function(survey, Signature { name: name.text().into(), ..Signature::default() }, value);
    }
    survey.add_function(
        Signature { line: part.line(), body: body.node.byte_range(), ..signature },
        Some(body),
    );
}

/// The edits that leave only the definitions, and the statements that set what `roots` use without
/// calling the product. Exports and imports become what a script may have.
pub fn selection(text: &str, roots: &[&str], product: &str) -> Vec<Edit> {
    with_tree(text, |root| {
        let names = |part: Part| -> BTreeSet<String> {
            part.names().into_iter().map(|it| it.text().to_owned()).collect()
        };
        let is_definition =
            |value: &Part| FUNCTIONS.contains(&value.kind()) || value.kind().starts_with("class");
        let mut needed: BTreeSet<String> = roots.iter().map(|&name| name.into()).collect();
        let (mut waiting, mut edits) = (root.children(), Vec::new());
        let is_wanted = |statement: &Part, needed: &BTreeSet<String>| {
            bindings(bare(*statement)).into_iter().any(|(target, value)| {
                let is_example =
                    value.is_some_and(|it| !is_definition(&it) && names(it).contains(product));
                let sets = target.descendants().iter().any(|it| needed.contains(it.text()));
                !is_example && sets && (target.text() != EXPORTED || product == EXPORTED)
            })
        };
        while let Some(at) = waiting.iter().position(|statement| is_wanted(statement, &needed)) {
            let statement = waiting.remove(at);
            needed.extend(names(statement));
            edits.push(Edit {
                bytes: statement.node.start_byte()..bare(statement).node.start_byte(),
                text: String::new(),
            });
        }
        for statement in waiting
            .into_iter()
            .filter(|it| !it.text().contains("use strict") || it.kind() != "expression_statement")
        {
            let line_breaks = "\n".repeat(statement.text().matches('\n').count());
            edits
                .push(Edit { bytes: statement.node.byte_range(), text: format!(";{line_breaks}") });
        }
        edits
    })
}
