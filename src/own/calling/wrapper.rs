//! Putting an operand into one of the user's own classes.

use serde_json::Value;

use super::argument::OwnObject;
use super::names::{COLUMNS, DEGREE, ROWS, SIZE};
use super::outline::{Class, Outline, Parameter, Signature};
use super::types::Type;

/// What a constructor's parameter, or a field, gets.
#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    Numbers,
    Rows,
    Columns,
    Degree,
    Constant(Value),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Wrapper {
    pub class: Class,
    /// `None` for one that the language makes.
    pub constructor: Option<Signature>,
    /// One for each parameter that is passed. Without `Numbers`, those are stored in `field` afterwards.
    pub parts: Vec<Part>,
    pub is_spread: bool,
    /// Where the numbers are kept, if the types say.
    pub field: Option<Parameter>,
    /// The fields that hold its sizes.
    pub sizes: Vec<(String, Part)>,
}

/// By its name, or else by being the first of several sizes.
fn size_part(name: &str, is_first_of_two: bool) -> Part {
    match name {
        _ if DEGREE.suits(name) => Part::Degree,
        _ if COLUMNS.suits(name) => Part::Columns,
        _ if ROWS.suits(name) || is_first_of_two => Part::Rows,
        _ => Part::Columns,
    }
}

/// The parts for these parameters. The numbers go to the one at `numbers_at`, if to any.
fn parts(parameters: &[Parameter], numbers_at: Option<usize>) -> Vec<Part> {
    let is_size = |&at: &usize| {
        let Parameter { name, declared, .. } = &parameters[at];
        let may_be_one = matches!(declared, Type::Unknown | Type::Number | Type::Word { .. });
        Some(at) != numbers_at
            && may_be_one
            && (SIZE.suits(name) || at < 2 + usize::from(numbers_at == Some(0)))
    };
    let sizes: Vec<_> = (0..parameters.len()).filter(is_size).collect();
    let part = |(at, parameter): (usize, &Parameter)| match at {
        _ if Some(at) == numbers_at => Part::Numbers,
        _ if sizes.contains(&at) => size_part(&parameter.name, sizes.len() > 1 && sizes[0] == at),
        _ if parameter.declared == Type::Unknown => {
            Part::Constant(parameter.passed.clone().unwrap_or(0.into()))
        }
        _ => Part::Constant(0.into()),
    };
    parameters.iter().enumerate().map(part).collect()
}

fn holds_numbers(declared: &Type) -> bool {
    declared.depth() > 0 && declared.cell().is_scalar()
        || matches!(declared, Type::Text | Type::Chars)
}

/// The places at which a constructor may take the numbers, with `None` for none, the likeliest first.
fn places_for_numbers(constructor: &Signature, is_typed: bool) -> Vec<Option<usize>> {
    let all = &constructor.parameters;
    if !is_typed {
        // `rows` may be the numbers or their count, so every place is tried, the unlikely ones last.
        let mut places: Vec<_> = (0..all.len()).collect();
        crate::compact::sort_by_key(&mut places, |&at| SIZE.suits(&all[at].name));
        return places.into_iter().map(Some).chain([None]).collect();
    }
    let is_plain =
        |it: &Parameter| it.declared.is_scalar() || it.declared == Type::Flag || it.has_default;
    match (0..all.len())
        .filter(|&at| !is_plain(&all[at]) || holds_numbers(&all[at].declared))
        .collect::<Vec<_>>()[..]
    {
        [] => vec![None],
        [at] if holds_numbers(&all[at].declared) => vec![Some(at)],
        _ => Vec::new(),
    }
}

impl Wrapper {
    fn new(class: &Class) -> Self {
        let field = class
            .fields
            .iter()
            .filter(|it| holds_numbers(&it.declared))
            .min_by_key(|it| it.declared.depth() == 0);
        let is_size = |it: &&Parameter| {
            it.declared.is_word()
                && (SIZE.suits(&it.name) || ROWS.suits(&it.name) || COLUMNS.suits(&it.name))
        };
        let sizes: Vec<_> = class.fields.iter().filter(is_size).collect();
        let part = |(at, it): (usize, &&Parameter)| {
            (it.name.clone(), size_part(&it.name, at == 0 && sizes.len() > 1))
        };
        Self {
            class: class.clone(),
            field: field.cloned(),
            sizes: sizes.iter().enumerate().map(part).collect(),
            ..Self::default()
        }
    }

    /// The ways to make an object of this class, the likeliest first.
    pub fn all(outline: &Outline, class: &Class) -> Vec<Self> {
        let (plain, mut all) = (Self::new(class), Vec::new());
        for constructor in outline.constructors(&class.name) {
            let with = |parts, is_spread| Self {
                constructor: Some(constructor.clone()),
                parts,
                is_spread,
                ..plain.clone()
            };
            all.extend(constructor.is_variadic.then(|| with(Vec::new(), true)));
            let (parameters, required) = (&constructor.parameters, constructor.required().count());
            let leading_sizes = parameters.iter().take_while(|it| SIZE.suits(&it.name)).count();
            for place in places_for_numbers(constructor, outline.is_typed) {
                let count = required.max(place.map_or(leading_sizes, |at| at + 1));
                all.push(with(parts(&parameters[..count], place), false));
            }
        }
        if outline.constructors(&class.name).next().is_none() {
            // Without types, it may inherit a constructor, as from a list, or have one made for it.
            let parts = if outline.is_typed { Vec::new() } else { vec![Part::Numbers] };
            all.push(Self { parts, ..plain });
        }
        if outline.is_typed {
            all.retain(|wrapper| {
                wrapper.numbers_type().is_some()
                    && (wrapper.field.is_some() || wrapper.is_printed())
            });
            // A constructor that is given the numbers or their sizes keeps the class's own rules.
            crate::compact::sort_by_key(&mut all, |it| {
                (!it.takes_numbers(), it.parts.is_empty(), it.parts.len() != 2)
            });
        }
        all
    }

    pub fn takes_numbers(&self) -> bool {
        self.parts.contains(&Part::Numbers)
    }

    /// The constructor's parameter for the numbers, if it has one.
    pub fn numbers_parameter(&self) -> Option<&Parameter> {
        let place = self.parts.iter().position(|part| *part == Part::Numbers)?;
        self.constructor.as_ref()?.parameters.get(place)
    }

    /// The declared type in which it is given the numbers.
    pub fn numbers_type(&self) -> Option<&Type> {
        self.numbers_parameter().or(self.field.as_ref()).map(|parameter| &parameter.declared)
    }

    /// Whether it is made from text, and so is read back as text.
    pub fn is_printed(&self) -> bool {
        self.class.printer.is_some()
            && matches!(self.numbers_type(), Some(Type::Text | Type::Chars))
    }

    pub fn object(&self, [rows, columns]: [usize; 2]) -> OwnObject {
        let argument = |part: &Part| match part {
            Part::Numbers => Value::Null,
            Part::Rows => rows.into(),
            Part::Columns => columns.into(),
            Part::Degree => (columns - 1).into(),
            Part::Constant(value) => value.clone(),
        };
        let arguments = self.parts.iter().map(argument).collect();
        OwnObject { name: self.class.name.clone(), arguments, is_spread: self.is_spread }
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::sketch;
    use super::super::types::sketch_type;
    use super::*;

    fn calls(outline: &Outline) -> Vec<String> {
        let all = Wrapper::all(outline, &outline.types[0]);
        all.iter().map(|it| Value::from(it.object([2, 3]).arguments).to_string()).collect()
    }

    #[test]
    fn the_numbers_go_to_the_constructor_or_are_stored_afterwards() {
        let untyped = |parameters: &str| calls(&sketch(&format!("M.__init__(self, {parameters})")));
        assert_eq!(untyped("cells"), ["[null]", "[3]"]);
        assert_eq!(untyped("rows, cols, data=")[0], "[2,3,null]");
        assert_eq!(untyped("rows, cols").last().unwrap(), "[2,3]");
        assert_eq!(untyped("degree, terms")[0], "[2,null]");
    }

    #[test]
    fn types_choose_among_the_constructors() {
        let mut outline = sketch(
            "M.__init__(self); M.__init__(self, other M); M.__init__(self, w i32, h i32); M.__init__(self, cells [[i32]])",
        );
        outline.types[0].fields = vec![Parameter {
            name: "cells".into(),
            declared: sketch_type("[[i32]]"),
            ..Parameter::default()
        }];
        assert_eq!(calls(&outline), ["[null]", "[3,2]", "[]"]);
    }
}
