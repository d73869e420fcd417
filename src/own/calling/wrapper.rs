//! Putting an operand into one of the user's own classes.

use serde_json::Value;

use super::argument::OwnObject;
use super::names::SIZE;
use super::outline::{Outline, Parameter, Signature};

/// What a constructor's parameter gets.
#[derive(Clone, Debug, PartialEq)]
enum Part {
    Numbers,
    Rows,
    Columns,
    Constant(Value),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Wrapper {
    pub class: String,
    parts: Vec<Part>,
    is_spread: bool,
}

/// The parts for these parameters. The numbers go to the one at `numbers_at`, if to any.
fn parts(parameters: &[Parameter], numbers_at: Option<usize>) -> Vec<Part> {
    let is_size = |&at: &usize| {
        let parameter = &parameters[at];
        Some(at) != numbers_at
            && (SIZE.suits(&parameter.name) || parameter.passed.is_none() || at < 2)
    };
    let sizes: Vec<_> = (0..parameters.len()).filter(is_size).collect();
    let part = |(at, parameter): (usize, &Parameter)| match &parameter.passed {
        _ if Some(at) == numbers_at => Part::Numbers,
        _ if sizes.len() > 1 && sizes[0] == at => Part::Rows,
        Some(value) if !sizes.contains(&at) => Part::Constant(value.clone()),
        _ => Part::Columns,
    };
    parameters.iter().enumerate().map(part).collect()
}

fn ways(constructor: &Signature) -> Vec<Vec<Part>> {
    let (all, required) = (&constructor.parameters, constructor.required().count());
    // `rows` may be the numbers or their count, so every place is tried, the unlikely ones last.
    let mut places: Vec<_> = (0..all.len()).collect();
    crate::compact::sort_by_key(&mut places, |&at| SIZE.suits(&all[at].name));
    let given = places.into_iter().map(|at| parts(&all[..required.max(at + 1)], Some(at)));
    let sizes = all.iter().take_while(|it| SIZE.suits(&it.name)).count();
    given.chain([parts(&all[..required.max(sizes)], None)]).collect()
}

impl Wrapper {
    /// The ways to make an object of this class, the likeliest first.
    pub fn all(outline: &Outline, class: &str) -> Vec<Self> {
        let wrapper = |parts, is_spread| Self { class: class.into(), parts, is_spread };
        let mut all = Vec::new();
        for constructor in outline.constructors(class) {
            all.extend(constructor.is_variadic.then(|| wrapper(Vec::new(), true)));
            all.extend(ways(constructor).into_iter().map(|parts| wrapper(parts, false)));
        }
        // It may inherit a constructor, as from a list, or have one made for it.
        if all.is_empty() {
            all.push(wrapper(vec![Part::Numbers], false));
        }
        all
    }

    pub fn object(&self, [rows, columns]: [usize; 2]) -> OwnObject {
        let argument = |part: &Part| match part {
            Part::Numbers => Value::Null,
            Part::Rows => rows.into(),
            Part::Columns => columns.into(),
            Part::Constant(value) => value.clone(),
        };
        let arguments = self.parts.iter().map(argument).collect();
        OwnObject { name: self.class.clone(), arguments, is_spread: self.is_spread }
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::sketch;
    use super::*;

    fn calls(constructor: &str) -> Vec<String> {
        let all = Wrapper::all(&sketch(&format!("M.__init__(self, {constructor})")), "M");
        all.iter().map(|it| Value::from(it.object([2, 3]).arguments).to_string()).collect()
    }

    #[test]
    fn the_numbers_go_to_the_constructor_or_are_stored_afterwards() {
        assert_eq!(calls("cells"), ["[null]", "[3]"]);
        assert_eq!(calls("rows, cols, data=")[0], "[2,3,null]");
        assert_eq!(calls("rows, cols").last().unwrap(), "[2,3]");
    }
}
