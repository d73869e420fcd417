//! Which of a file's functions is its product.

use super::names::{CHORE, PRODUCT};
use super::outline::{Outline, Signature, Type};
use crate::error::{BadInput, bad_input};

/// An operand each, a result and a size.
const MOST_PARAMETERS: usize = 4;

/// What a rule may look at.
struct Field<'a> {
    outline: &'a Outline,
    /// The functions that the earlier rules have left.
    left: Vec<&'a Signature>,
    /// The file's name without its ending, in lower case.
    stem: &'a str,
}

type Rule = fn(&Field, &Signature) -> bool;

fn is_no_chore(_: &Field, function: &Signature) -> bool {
    !CHORE.suits(&function.name)
}

fn is_named_as_a_product(_: &Field, function: &Signature) -> bool {
    function.is_operator || PRODUCT.suits(&function.name)
}

/// A method of one parameter is seldom a product, unless its name says so.
fn has_two_operands(field: &Field, function: &Signature) -> bool {
    function.parameters.len() >= 2 || is_named_as_a_product(field, function)
}

fn gives_a_result(_: &Field, function: &Signature) -> bool {
    function.returns != Type::Nothing || function.required().count() > 2
}

fn leads_to_a_product(field: &Field, function: &Signature) -> bool {
    let reach = field.outline.reach(function);
    reach.iter().any(|it| is_named_as_a_product(field, it) || field.outline.recurses(it))
}

/// The outermost function pads the operands, or sets up the recursion.
fn is_outermost(field: &Field, function: &Signature) -> bool {
    let outline = field.outline;
    let is_above =
        |other: &&Signature| outline.calls(other, function) && !outline.calls(function, other);
    !field.left.iter().any(is_above)
}

fn leads_to_recursion(field: &Field, function: &Signature) -> bool {
    field.outline.leads_to_recursion(function)
}

fn has_few_parameters(_: &Field, function: &Signature) -> bool {
    function.required().count() <= MOST_PARAMETERS
}

fn has_the_files_name_in_it(field: &Field, function: &Signature) -> bool {
    function.name.to_lowercase().contains(field.stem)
}

fn has_the_files_name(field: &Field, function: &Signature) -> bool {
    function.name.to_lowercase() == field.stem
}

fn is_no_operator(_: &Field, function: &Signature) -> bool {
    !function.is_operator
}

/// From the weightiest. A rule that would leave nothing is passed over.
const RULES: [Rule; 10] = [
    is_no_chore,
    has_two_operands,
    gives_a_result,
    leads_to_a_product,
    is_outermost,
    leads_to_recursion,
    has_few_parameters,
    has_the_files_name_in_it,
    has_the_files_name,
    is_no_operator,
];

fn callable(outline: &Outline) -> Vec<&Signature> {
    outline.functions.iter().filter(|it| it.is_callable && it.inputs() >= 2).collect()
}

fn narrowed<'a>(outline: &'a Outline, stem: &'a str, first: Option<Rule>) -> Vec<&'a Signature> {
    let mut field = Field { outline, left: callable(outline), stem };
    for rule in RULES[..1].iter().chain(&first).chain(&RULES[1..]) {
        let kept: Vec<_> = field.left.iter().copied().filter(|it| rule(&field, it)).collect();
        if !kept.is_empty() {
            field.left = kept;
        }
    }
    field.left
}

fn refusal(outline: &Outline, file: &str, trouble: &str, likely: &[&Signature]) -> BadInput {
    let mut names: Vec<String> = Vec::new();
    for function in likely.iter().copied().chain(callable(outline)) {
        if !names.contains(&function.full_name()) {
            names.push(function.full_name());
        }
    }
    match names.first() {
        None => bad_input!("{file} defines no function of two operands"),
        Some(first) => {
            bad_input!(
                "{file} {trouble}; name one, as in {file}:{first}, from {}",
                names.join(", ")
            )
        }
    }
}

/// The function that the user named, with or without its class.
pub fn named<'a>(
    outline: &'a Outline,
    file: &str,
    name: &str,
) -> Result<Vec<&'a Signature>, BadInput> {
    let mut found = callable(outline);
    if found.iter().any(|it| it.full_name() == name) {
        found.retain(|it| it.full_name() == name);
    } else {
        found.retain(|it| it.name == name);
    }
    if found.is_empty() {
        return Err(refusal(outline, file, &format!("has no {name}"), &[]));
    }
    Ok(found)
}

/// The functions to try, in turn. The outermost may only use a product, as a power or an inverse
/// does. So unless its name says that it is one, the outermost that is so named follows it.
pub fn likely<'a>(outline: &'a Outline, file: &str) -> Result<Vec<&'a Signature>, BadInput> {
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem).to_lowercase();
    let indices = |first| -> Vec<usize> {
        let left = narrowed(outline, &stem, first);
        let is_left = |&at: &usize| left.iter().any(|it| std::ptr::eq(*it, &outline.functions[at]));
        (0..outline.functions.len()).filter(is_left).collect()
    };
    let [outermost, by_name] = [None, Some(is_named_as_a_product as Rule)].map(indices);
    let signatures =
        |all: &[usize]| all.iter().map(|&at| &outline.functions[at]).collect::<Vec<_>>();
    match (&outermost[..], &by_name[..]) {
        (&[first], &[second])
            if !PRODUCT.suits(&outline.functions[first].name) && first != second =>
        {
            Ok(signatures(&[first, second]))
        }
        (&[only], _) | (_, &[only]) => Ok(signatures(&[only])),
        _ => Err(refusal(outline, file, "has no one obvious product", &signatures(&by_name))),
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::sketch;
    use super::*;

    fn chosen(file: &str, functions: &str) -> String {
        match likely(&sketch(functions), file) {
            Ok(all) => all.iter().map(|it| it.full_name()).collect::<Vec<_>>().join(" "),
            Err(why) => why.into(),
        }
    }

    #[test]
    fn each_rule_decides_a_file() {
        for (functions, wanted) in [
            ("add(a, b); f(a, b)", "f"),
            ("Grid.scaled(self, k); Grid.times(self, other)", "Grid.times"),
            ("show_product(a, b)!; multiply(a, b)", "multiply"),
            ("halves(a, b); multiply(a, b)", "multiply"),
            ("multiply(a, b): strassen; strassen(a, b): strassen", "multiply"),
            ("naive(a, b); karatsuba(a, b): karatsuba", "karatsuba"),
            ("mul(a, b); mul_block(a, b, i, j, n)", "mul"),
            ("toom(a, b): toom; my_fast(a, b): my_fast", "my_fast toom"),
            ("mul_fast(a, b); fast_mul(a, b); fast(a, b): mul_fast", "fast"),
            ("Grid.__mul__(self, other); matmul(n, p, q)", "matmul"),
        ] {
            let found = chosen("fast.py", functions);
            assert!(found.starts_with(wanted), "{functions}: {found}");
        }
    }

    #[test]
    fn an_outer_function_of_another_name_is_followed_by_the_product_that_it_uses() {
        let functions = "modexp(x, e): karatsuba; karatsuba(x, y): karatsuba";
        assert_eq!(chosen("rsa.py", functions), "modexp karatsuba");
    }

    #[test]
    fn a_tie_or_a_wrong_name_lists_the_choices() {
        let functions = "add(a, b); toom(a, b): toom; karatsuba(a, b): karatsuba";
        assert_eq!(
            chosen("big.py", functions),
            "big.py has no one obvious product; name one, as in big.py:toom, from toom, karatsuba, add"
        );
        assert!(named(&sketch(functions), "big.py", "fft").unwrap_err().contains("has no fft"));
        assert!(chosen("a.py", "main()").contains("no function of two operands"));
        assert_eq!(named(&sketch("Grid.times(self, b)"), "a.py", "times").unwrap().len(), 1);
    }
}
