//! The functions whose calls a trace records.

use serde::Serialize;

use super::names::{CHORE, PRODUCT};
use super::outline::{Outline, Signature};
use super::roles::is_receiver_an_operand;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Watched {
    pub name: String,
    pub line: usize,
    /// The parameter that holds a call's size, if one does.
    pub size: Option<String>,
    /// Otherwise the size is that of the longer of these. An empty name is the receiver.
    pub operands: Vec<String>,
}

impl Watched {
    fn of(function: &Signature) -> Self {
        let mut names: Vec<_> = function.parameters.iter().map(|it| it.name.clone()).collect();
        let is_on_an_operand = is_receiver_an_operand(function, None);
        if is_on_an_operand {
            names.insert(0, String::new());
        }
        let place = names.iter().position(|name| ["n", "size"].contains(&name.as_str()));
        let size = place.filter(|_| names.len() > 2).map(|at| names.remove(at));
        names.truncate(2);
        Self { name: function.name.clone(), line: function.line, size, operands: names }
    }
}

/// The product itself, and each function that may be its recursion. A recursive sum or power is not.
pub fn watched(outline: &Outline, product: &Signature) -> Vec<Watched> {
    let is_its_own_recursion = product.uses.contains(&product.name);
    let may_be_it = |function: &&Signature| {
        let is_helper = CHORE.suits(&function.name) && !PRODUCT.suits(&function.name);
        // A transform has one operand.
        let has_operands = function.inputs() >= 2 || !is_its_own_recursion;
        outline.recurses(function) && !is_helper && has_operands
    };
    let recursions = outline.reach(product).into_iter().skip(1).filter(may_be_it);
    let operators = outline.functions.iter().filter(|it| it.is_operator && *it != product);
    std::iter::once(product).chain(recursions).chain(operators).map(Watched::of).collect()
}

#[cfg(test)]
mod tests {
    use super::super::outline::sketch;
    use super::*;

    fn names(functions: &str) -> Vec<String> {
        let outline = sketch(functions);
        watched(&outline, &outline.functions[0]).into_iter().map(|it| it.name).collect()
    }

    #[test]
    fn a_transform_is_watched_and_a_helper_is_not() {
        assert_eq!(names("mul(f, g): fft; fft(v): fft"), ["mul", "fft"]);
        assert_eq!(names("mul(x, y): mul ten power; ten(k): ten; power(b, k): power"), ["mul"]);
    }

    #[test]
    fn a_size_that_is_passed_is_the_calls_size() {
        let found = Watched::of(&sketch("f(n, p, q)").functions[0]);
        assert_eq!(
            (found.size.unwrap(), found.operands),
            ("n".into(), vec!["p".into(), "q".into()])
        );
    }
}
