//! The functions whose calls a trace records.

use serde::Serialize;

use super::names::{CHORE, PRODUCT, SIZE};
use super::outline::{Outline, Parameter, Signature};
use super::target::is_receiver_an_argument;
use super::typed::is_container;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Watched {
    pub name: String,
    pub line: usize,
    /// The parameter that holds a call's size, if one does.
    pub size: Option<String>,
    /// Otherwise the size is that of the longer of these. An empty name is the receiver.
    pub operands: Vec<String>,
    #[serde(skip)]
    pub function: Signature,
}

impl Watched {
    fn of(outline: &Outline, function: &Signature) -> Self {
        let own_object =
            is_receiver_an_argument(outline, function, None).then(|| function.receiver());
        let mut all: Vec<_> =
            own_object.into_iter().chain(function.parameters.iter().cloned()).collect();
        let has_containers = outline.is_typed && all.iter().any(is_container);
        let is_size = |it: &Parameter| {
            ["n", "size"].contains(&it.name.as_str())
                || has_containers && it.declared.is_word() && SIZE.suits(&it.name)
        };
        let is_blind =
            has_containers && all.iter().all(|it| !is_container(it) || !it.declared.knows_length());
        let last_word = all.iter().rposition(|it| is_blind && it.declared.is_word());
        let place = all.iter().position(is_size).or(last_word);
        let size = place.filter(|_| all.len() > 2 || has_containers).map(|at| all.remove(at).name);
        all.retain(|it| !has_containers || is_container(it));
        let operands = all.into_iter().take(2).map(|it| it.name).collect();
        Self {
            name: function.name.clone(),
            line: function.line,
            size,
            operands,
            function: function.clone(),
        }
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
    let operators = outline
        .functions
        .iter()
        .filter(|it| it.is_operator && *it != product && !outline.recurses(it));
    std::iter::once(product)
        .chain(recursions)
        .chain(operators)
        .map(|it| Watched::of(outline, it))
        .collect()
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
        let outline = sketch("f(n, p, q)");
        let found = Watched::of(&outline, &outline.functions[0]);
        assert_eq!(
            (found.size.unwrap(), found.operands),
            ("n".into(), vec!["p".into(), "q".into()])
        );
    }
}
