//! What the tree-sitter grammars of C, C++, Java, JavaScript and Rust have in common.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use serde_json::Value;
use tree_sitter::{Node, Parser, Tree};

use crate::error::{BadInput, bad_input};
use crate::own::calling::names::CUTOFF;
use crate::own::calling::outline::{Bound, Constant, Mention, Outline, Signature};

const LARGEST_FILE: u64 = 4 << 20;
const NAMES: [&str; 4] =
    ["identifier", "field_identifier", "property_identifier", "type_identifier"];
/// A name with what qualifies it, and the field in which the name is.
const MEMBERS: [(&str, &str); 5] = [
    ("field_expression", "field"),
    ("field_access", "field"),
    ("member_expression", "property"),
    ("qualified_identifier", "name"),
    ("scoped_identifier", "name"),
];
/// What declares a name, the field in which the name is, and that of its value.
const DECLARERS: [(&str, &str, &str); 6] = [
    ("init_declarator", "declarator", "value"),
    ("declaration", "declarator", "value"),
    ("variable_declarator", "name", "value"),
    ("let_declaration", "pattern", "value"),
    ("const_item", "name", "value"),
    ("for_expression", "pattern", "none"),
];
const ASSIGNERS: [&str; 4] = [
    "assignment_expression",
    "augmented_assignment_expression",
    "compound_assignment_expr",
    "update_expression",
];
const CALLS: [&str; 4] =
    ["call_expression", "method_invocation", "object_creation_expression", "new_expression"];
/// Deeper than any expression that a person writes, and well within the stack.
const DEEPEST: usize = 64;

/// A source file as UTF-8, whatever it was saved in. Only its comments and strings can be harmed.
pub fn read(path: &Path) -> Result<String, BadInput> {
    let unreadable = |error: std::io::Error| bad_input!("{error}");
    if path.metadata().map_err(unreadable)?.len() > LARGEST_FILE {
        return Err(bad_input!("a source file may have {} MB at most", LARGEST_FILE >> 20));
    }
    let bytes = std::fs::read(path).map_err(unreadable)?;
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}

pub fn parse(grammar: &tree_sitter::Language, text: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(grammar).expect("the grammars are built with the parser");
    parser.parse(text, None).expect("nothing cancels it")
}

/// A node with the text that it is from.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub node: Node<'a>,
    source: &'a str,
}

impl<'a> Part<'a> {
    pub fn root(tree: &'a Tree, source: &'a str) -> Self {
        Self { node: tree.root_node(), source }
    }

    pub fn kind(self) -> &'a str {
        self.node.kind()
    }

    pub fn text(self) -> &'a str {
        self.source.get(self.node.byte_range()).unwrap_or_default()
    }

    pub fn line(self) -> usize {
        self.node.start_position().row + 1
    }

    pub fn field(self, name: &str) -> Option<Self> {
        Some(Self { node: self.node.child_by_field_name(name)?, ..self })
    }

    /// Empty if there is no such field.
    pub fn text_of(self, field: &str) -> &'a str {
        self.field(field).map_or("", Self::text)
    }

    pub fn fields(self, name: &str) -> Vec<Self> {
        self.node
            .children_by_field_name(name, &mut self.node.walk())
            .map(|node| Self { node, ..self })
            .collect()
    }

    pub fn parent(self) -> Option<Self> {
        Some(Self { node: self.node.parent()?, ..self })
    }

    /// Without the punctuation and the comments.
    pub fn children(self) -> Vec<Self> {
        let all: Vec<_> = self.node.named_children(&mut self.node.walk()).collect();
        all.into_iter()
            .filter(|node| !node.kind().ends_with("comment"))
            .map(|node| Self { node, ..self })
            .collect()
    }

    /// Whether a keyword, such as `static`, is among its own parts or its modifiers.
    pub fn has_keyword(self, keyword: &str) -> bool {
        let own: Vec<_> =
            self.node.children(&mut self.node.walk()).map(|node| Self { node, ..self }).collect();
        own.into_iter().any(|part| {
            part.text() == keyword || part.kind() == "modifiers" && part.has_keyword(keyword)
        })
    }

    /// Itself and all within it, in the order of the text.
    pub fn descendants(self) -> Vec<Self> {
        let (mut all, mut waiting) = (Vec::new(), vec![self]);
        while let Some(part) = waiting.pop() {
            all.push(part);
            waiting.extend(part.children().into_iter().rev());
        }
        all
    }

    pub fn names(self) -> Vec<Self> {
        self.descendants().into_iter().filter(|part| NAMES.contains(&part.kind())).collect()
    }

    fn is_field_of(self, parent: Self, field: &str) -> bool {
        parent.fields(field).iter().any(|own| own.node == self.node)
    }

    /// With what qualifies it, as in `this->leaf` or `Config.LEAF`.
    fn qualified(self) -> Self {
        let is_member = |parent: &Self| {
            MEMBERS
                .iter()
                .any(|&(kind, field)| parent.kind() == kind && self.is_field_of(*parent, field))
        };
        self.parent().filter(is_member).unwrap_or(self)
    }

    /// The whole number that a constant expression comes to.
    pub fn value(self, constants: &[Constant]) -> Option<i64> {
        self.value_within(DEEPEST, constants)
    }

    fn value_within(self, depth: usize, constants: &[Constant]) -> Option<i64> {
        let inner = |part: Self| part.value_within(depth.checked_sub(1)?, constants);
        match self.kind() {
            "parenthesized_expression" | "initializer_list" | "argument_list" => {
                match self.children()[..] {
                    [only] => inner(only),
                    _ => None,
                }
            }
            "identifier" => constants.iter().rfind(|constant| constant.name == self.text())?.value,
            "binary_expression" => {
                let (left, right) = (inner(self.field("left")?)?, inner(self.field("right")?)?);
                match self.text_of("operator") {
                    "+" => left.checked_add(right),
                    "-" => left.checked_sub(right),
                    "*" => left.checked_mul(right),
                    "/" => left.checked_div(right),
                    "<<" => left.checked_mul(2i64.checked_pow(right.try_into().ok()?)?),
                    _ => None,
                }
            }
            _ if self.node.named_child_count() == 0 => number(self.text()),
            _ => None,
        }
    }
}

/// `32`, `0x20`, `1_000u64`, `10n` or `1e9`
fn number(text: &str) -> Option<i64> {
    let digits = text.replace(['_', '\''], "").to_lowercase();
    let bare = digits.split(['u', 'l', 'i', 'n']).next()?;
    if let Some(hex) = bare.strip_prefix("0x") {
        return i64::from_str_radix(hex, 16).ok();
    }
    let scientific = || {
        bare.parse::<f64>().ok().filter(|it| bare.contains('e') && it.fract() == 0.0 && *it < 1e18)
    };
    bare.parse().ok().or_else(|| scientific().map(|value| value as i64))
}

/// A call in the user's code.
struct Call {
    name: String,
    /// Each argument's value, if it is a constant.
    arguments: Vec<Option<Value>>,
    /// The function that makes it, by its place in the outline.
    caller: usize,
}

/// An outline that is being made.
#[derive(Default)]
pub struct Survey {
    pub outline: Outline,
    calls: Vec<Call>,
    /// The names that are used in types and in constants' values.
    built_on: BTreeSet<String>,
}

/// What a function's body does with one name.
#[derive(Default)]
struct Usage {
    is_declared: bool,
    is_assigned: bool,
    value: Option<i64>,
    reads: Vec<std::ops::Range<usize>>,
}

impl Survey {
    pub fn add_constant(&mut self, name: &str, value: Option<Part>) {
        self.build_on(value);
        let value = value.and_then(|value| value.value(&self.outline.constants));
        self.outline.constants.push(Constant { name: name.into(), value, is_built_on: false });
    }

    /// Notes that the names in a part outside any function must keep their values.
    pub fn build_on(&mut self, part: Option<Part>) {
        self.built_on
            .extend(part.into_iter().flat_map(Part::names).map(|name| name.text().to_owned()));
    }

    fn usages<'a>(&self, body: Part<'a>) -> BTreeMap<&'a str, Usage> {
        let mut usages: BTreeMap<&str, Usage> = BTreeMap::new();
        for name in body.names() {
            let (usage, whole) = (usages.entry(name.text()).or_default(), name.qualified());
            let Some(parent) = whole.parent() else { continue };
            let declarer = DECLARERS.iter().find(|&&(kind, field, _)| {
                parent.kind() == kind && whole.is_field_of(parent, field)
            });
            let is_target =
                parent.kind() == "update_expression" || whole.is_field_of(parent, "left");
            if let Some(&(_, _, value)) = declarer {
                usage.is_assigned |= usage.is_declared;
                usage.is_declared = true;
                usage.value =
                    parent.field(value).and_then(|value| value.value(&self.outline.constants));
            } else if ASSIGNERS.contains(&parent.kind()) && is_target {
                usage.is_assigned = true;
            } else if !is_called(whole, parent) && name.kind() != "type_identifier" {
                usage.reads.push(whole.node.byte_range());
            }
        }
        usages
    }

    /// Adds a function, with what its body uses. `body` is `None` if it is only declared.
    pub fn add_function(&mut self, mut function: Signature, body: Option<Part>) {
        for (name, usage) in body.map(|body| self.usages(body)).unwrap_or_default() {
            let is_parameter = function.parameters.iter().any(|it| it.name == name);
            if !usage.is_declared && !is_parameter {
                function.uses.push(name.into());
            }
            let is_local_constant = usage.is_declared && usage.value.is_some();
            if usage.is_assigned || usage.is_declared && !is_local_constant {
                continue;
            } else if is_local_constant {
                self.outline.constants.push(Constant {
                    name: name.into(),
                    value: usage.value,
                    is_built_on: false,
                });
            }
            let is_outer = !is_parameter && !usage.is_declared;
            function.mentions.extend(usage.reads.into_iter().map(|bytes| Mention {
                name: name.into(),
                bytes,
                is_outer,
            }));
        }
        for part in body.into_iter().flat_map(Part::descendants) {
            match part.kind() {
                "if_statement" | "if_expression" => {
                    function.bounds.extend(part.field("condition").into_iter().flat_map(bounds))
                }
                kind if CALLS.contains(&kind) => self.add_call(part, self.outline.functions.len()),
                _ => {}
            }
        }
        self.outline.functions.push(function);
    }

    pub fn add_call(&mut self, call: Part, caller: usize) {
        let callee = ["function", "name", "type", "constructor"]
            .into_iter()
            .find_map(|field| call.field(field));
        let callee = callee.map(|it| {
            if it.kind() == "template_function" { it.field("name").unwrap_or(it) } else { it }
        });
        let Some(name) = callee.and_then(|callee| callee.names().pop()) else { return };
        let constant = |argument: Part| match argument.text() {
            "true" | "false" => Some(Value::Bool(argument.text() == "true")),
            _ => argument.value(&self.outline.constants).map(Value::from),
        };
        let arguments = call
            .field("arguments")
            .map_or(Vec::new(), Part::children)
            .into_iter()
            .map(constant)
            .collect();
        self.calls.push(Call { name: name.text().into(), arguments, caller });
    }

    pub fn finish(self) -> Outline {
        let Self { mut outline, calls, built_on } = self;
        outline.constants.iter_mut().for_each(|it| it.is_built_on = built_on.contains(&it.name));
        let mut functions = outline.functions.clone();
        for (place, function) in functions.iter_mut().enumerate() {
            let called_as = if function.is_constructor {
                function.owner.clone().unwrap_or_default()
            } else {
                function.name.clone()
            };
            let count = function.parameters.len();
            let own_calls = || calls.iter().filter(|call| call.name == called_as);
            for (at, parameter) in function.parameters.iter_mut().enumerate() {
                let from_outside = own_calls()
                    .filter(|call| call.caller != place && call.arguments.len() == count);
                parameter.passed =
                    from_outside.filter_map(|call| call.arguments[at].clone()).next();
            }
            // `x.multiply(y)` within `multiply(x, y)` is a library's, and no recursion.
            let fits = |call: &Call, it: &Signature| {
                it.name == called_as
                    && (it.required().count()..=it.parameters.len()).contains(&call.arguments.len())
            };
            let calls_its_name = own_calls().any(|call| {
                call.caller == place && outline.functions.iter().any(|it| fits(call, it))
            });
            function.uses.retain(|name| calls_its_name || *name != called_as);

            let is_tunable =
                |it: &Mention| outline.constant(&it.name).is_some() || CUTOFF.suits(&it.name);
            function.mentions.retain(is_tunable);
            let may_vary =
                |it: &&Mention| outline.constant(&it.name).is_none_or(|it| !it.is_built_on);
            let is_own = |it: &&Mention| {
                it.is_outer
                    || CUTOFF.suits(&it.name)
                    || function.required().all(|own| own.name != it.name)
            };
            let names =
                function.mentions.iter().filter(may_vary).filter(is_own).map(|it| it.name.clone());
            function.tunables = crate::compact::distinct(names);
        }
        Outline { functions, ..outline }
    }
}

fn is_called(whole: Part, parent: Part) -> bool {
    CALLS.contains(&parent.kind())
        && ["function", "name"].iter().any(|field| whole.is_field_of(parent, field))
}

/// The names and numbers that a condition compares.
fn bounds(condition: Part) -> Vec<Bound> {
    let is_comparison = |it: &Part| ["<", "<=", ">", ">=", "=="].contains(&it.text_of("operator"));
    let comparisons = condition.descendants().into_iter().filter(is_comparison);
    let sides = comparisons.flat_map(|it| [it.field("left"), it.field("right")]).flatten();
    let text = |side: Part| match side.value(&[]) {
        Some(value) => Some(value.to_string()),
        None if side.kind() == "identifier"
            || MEMBERS.iter().any(|&(kind, _)| kind == side.kind()) =>
        {
            Some(side.names().pop()?.text().into())
        }
        None => None,
    };
    sides.filter_map(|side| Some(Bound { text: text(side)?, line: side.line() })).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_literal_is_read_in_each_languages_spelling() {
        let all = ["32", "0x20", "32ULL", "3_2usize", "32n", "3.2e1"];
        assert_eq!(all.map(number), [Some(32); 6]);
        assert_eq!(["0.5", "n", "\"1\""].map(number), [None; 3]);
    }
}
