//! Which of a file's functions is its product.

use super::names::{CHORE, METHOD, PRODUCT};
use super::outline::{Outline, Signature};
use super::types::Type;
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
    is_understood: IsUnderstood<'a>,
}

/// Whether there is any way to pass operands to a function.
pub type IsUnderstood<'a> = &'a dyn Fn(&Signature) -> bool;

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

fn is_understood(field: &Field, function: &Signature) -> bool {
    (field.is_understood)(function)
}

/// A library's product must not stand in for one of the user's that cannot be called.
fn is_a_product_of_the_named_file(field: &Field, function: &Signature) -> bool {
    let has_one = field.left.iter().any(|it| it.file == 0 && is_named_as_a_product(field, it));
    has_one && function.file == 0
}

fn is_in_the_named_file(_: &Field, function: &Signature) -> bool {
    function.file == 0
}

fn leads_to_a_quick_method(field: &Field, function: &Signature) -> bool {
    field.outline.reach(function).iter().any(|it| METHOD.suits(&it.name))
}

/// Of two overloads that call each other's name, the outer one has fewer.
fn has_the_fewest_parameters_of_its_name(field: &Field, function: &Signature) -> bool {
    let overloads = field.left.iter().filter(|it| it.name == function.name);
    overloads.map(|it| it.inputs()).min() == Some(function.inputs())
}

fn is_no_operator(_: &Field, function: &Signature) -> bool {
    !function.is_operator
}

/// From the weightiest. A rule that would leave nothing is passed over.
const RULES: [Rule; 16] = [
    is_no_chore,
    has_two_operands,
    leads_to_a_product,
    is_a_product_of_the_named_file,
    is_understood,
    gives_a_result,
    is_in_the_named_file,
    is_outermost,
    leads_to_a_quick_method,
    leads_to_recursion,
    has_the_fewest_parameters_of_its_name,
    has_few_parameters,
    has_the_files_name_in_it,
    has_the_files_name,
    is_no_operator,
    is_named_as_a_product,
];

fn callable(outline: &Outline) -> Vec<&Signature> {
    outline.functions.iter().filter(|it| it.is_callable && it.inputs() >= 2).collect()
}

fn narrowed<'a>(
    outline: &'a Outline,
    stem: &str,
    is_understood: IsUnderstood,
    first: Option<Rule>,
) -> Vec<&'a Signature> {
    let mut left = callable(outline);
    for rule in RULES[..1].iter().chain(&first).chain(&RULES[1..]) {
        let field = Field { outline, left: left.clone(), stem, is_understood };
        if left.iter().any(|it| rule(&field, it)) {
            left.retain(|it| rule(&field, it));
        }
    }
    left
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

pub struct Choice<'a> {
    /// The functions to try, in turn. There is at least one.
    pub functions: Vec<&'a Signature>,
    /// Products that were just as likely.
    pub others: Vec<&'a Signature>,
}

/// The outermost function may only use a product, as a power or an inverse does. So unless its
/// name says that it is one, the outermost that is so named follows it.
pub fn likely<'a>(
    outline: &'a Outline,
    file: &str,
    is_understood: IsUnderstood,
) -> Result<Choice<'a>, BadInput> {
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem).to_lowercase();
    let outermost = narrowed(outline, &stem, is_understood, None);
    let by_name = narrowed(outline, &stem, is_understood, Some(is_named_as_a_product));
    let is_named = |function: &Signature| function.is_operator || PRODUCT.suits(&function.name);
    let mut functions = Vec::new();
    functions.extend(outermost.first().filter(|_| outermost.len() == 1).copied());
    let mut others = Vec::new();
    if functions.first().is_none_or(|outer| !is_named(outer)) {
        let named =
            if outermost.first().is_some_and(|it| is_named(it)) { &outermost } else { &by_name };
        if let Some((&first, rest)) = named.split_first().filter(|(first, _)| is_named(first)) {
            functions.push(first);
            others = rest.into();
        }
    }
    if functions.is_empty() {
        return Err(refusal(outline, file, "has no one obvious product", &by_name));
    }
    Ok(Choice { functions, others })
}

#[cfg(test)]
mod tests {
    use super::super::outline::sketch;
    use super::*;

    fn chosen(file: &str, functions: &str) -> String {
        match likely(&sketch(functions), file, &|it| it.name != "complex_karatsuba") {
            Ok(choice) => {
                choice.functions.iter().map(|it| it.full_name()).collect::<Vec<_>>().join(" ")
            }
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
            ("mul(a, b): mul; my_fast_mul(a, b): my_fast_mul", "my_fast_mul"),
            ("mul(a, b): mul; toom(a, b): toom", "toom"),
            ("complex_karatsuba(a, b); naive(a, b)", "naive"),
            ("mul(a, b, n): mul; mul(a, b): mul", "mul"),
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
    fn of_two_products_the_first_is_taken_and_the_other_named() {
        let outline = sketch("add(a, b); toom(a, b): toom; karatsuba(a, b): karatsuba");
        let Choice { functions, others } = likely(&outline, "big.py", &|_| true).unwrap();
        assert_eq!([&functions[0].name, &others[0].name], ["toom", "karatsuba"]);
    }

    #[test]
    fn a_tie_of_unknown_functions_or_a_wrong_name_lists_the_choices() {
        let functions = "add(a, b); f(a, b); g(a, b)";
        assert_eq!(
            chosen("big.py", functions),
            "big.py has no one obvious product; name one, as in big.py:f, from f, g, add"
        );
        assert!(named(&sketch(functions), "big.py", "fft").unwrap_err().contains("has no fft"));
        assert!(chosen("a.py", "main()").contains("no function of two operands"));
        assert_eq!(named(&sketch("Grid.times(self, b)"), "a.py", "times").unwrap().len(), 1);
    }
}
