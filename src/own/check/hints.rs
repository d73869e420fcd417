//! From what the failures have in common to their usual cause. A hint says first what was seen.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

use super::cases::Class;
use super::outcome::{Checked, Failure, Symptom};
use crate::contestant::family::Written;
use crate::own::answer::Answer;
use crate::own::case::{Case, Numbers, in_decimal};

/// A double has about 16 digits, of which a few products and sums may spoil these many.
const FEWEST_DIGITS_OF_A_DOUBLE: usize = 12;
const MOST_EXAMINED: usize = 40;

pub struct Hint {
    pub seen: String,
    pub cause: &'static str,
}

fn hint(seen: impl Into<String>, cause: &'static str) -> Option<Hint> {
    Some(Hint { seen: seen.into(), cause })
}

/// The first that fits, from the most telling to the least.
pub fn diagnose(checked: &Checked) -> Option<Hint> {
    let rules: [fn(&Checked) -> Option<Hint>; 9] =
        [shape, overflow, doubles, unfinished, split, python_2, everything, classes, quadrant];
    checked.examples.first()?;
    rules.iter().find_map(|rule| rule(checked))
}

fn failures(checked: &Checked) -> impl Iterator<Item = &Failure> {
    checked.examples.iter().chain(&checked.found).take(MOST_EXAMINED)
}

/// The failures that gave whole numbers.
fn products(checked: &Checked) -> Vec<(&Case, &Numbers)> {
    let mut products = Vec::new();
    for failure in failures(checked) {
        if let Symptom::Wrong(Answer::Product(got)) = &failure.symptom {
            products.push((&failure.case, got));
        }
    }
    products
}

fn error(checked: &Checked) -> &str {
    if let Symptom::Error(why) = &checked.examples[0].symptom { why } else { "" }
}

fn shape(checked: &Checked) -> Option<Hint> {
    let is_misshapen = |(case, got): &(&Case, &Numbers)| got.shape() != case.product_shape();
    let (case, got) = products(checked)
        .into_iter()
        .find(is_misshapen)
        .filter(|_| checked.kind == Written::Matrix)?;
    let ([rows, columns], [height, width]) = (case.product_shape(), got.shape());
    let seen = format!("A {rows}×{columns} product has the wrong shape, {height}×{width}");
    if height < rows || width < columns {
        let cause = "halving an odd size, which loses a row and a column. Pad with zeros first, and cut the result back";
        return hint(seen, cause).filter(|_| checked.passes(Class::PowerOfTwo));
    }
    let corner = Numbers::from_fn([rows, columns], &mut |row, column| got.at(row, column).clone());
    let cause = "padding that is left in the result. Cut it back to the operands' size";
    hint(seen + ", and its top left corner is right", cause).filter(|_| case.has_product(&corner))
}

fn overflow(checked: &Checked) -> Option<Hint> {
    let products = products(checked);
    let wraps = |bits: &u64| {
        let modulus = BigInt::from(1) << *bits;
        // Longer operands may not even have been read.
        let mut read = products
            .iter()
            .filter(|(case, _)| case.operands.iter().all(|it| it.cells[0].bits() < *bits))
            .peekable();
        read.peek().is_some()
            && read.all(|(case, got)| {
                let expected = case.expected();
                let agrees = |(got, expected): (&BigInt, &BigInt)| {
                    got.bits() <= *bits && (got - expected).is_multiple_of(&modulus)
                };
                got.shape() == expected.shape() && got.cells.iter().zip(&expected.cells).all(agrees)
            })
    };
    let bits = [64, 32, 16, 8].into_iter().find(wraps)?;
    hint(
        format!("The wrong products are right modulo 2^{bits}"),
        "a machine integer that overflows. Keep a long number as an array of digits, or use a wider type",
    )
}

fn doubles(checked: &Checked) -> Option<Hint> {
    const CAUSE: &str = "a float among the whole numbers: / for //, or math.pow for **";
    if let Symptom::Wrong(Answer::Other(text)) = &checked.examples[0].symptom {
        let is_fraction = text.split(' ').all(|word| word.parse::<f64>().is_ok());
        return match text.as_str() {
            "None" => hint(
                "It returns None",
                "a product that is printed and not returned, or a branch with no return",
            ),
            _ => hint("Its answer is not a whole number", CAUSE).filter(|_| is_fraction),
        };
    } else if ["'float'", "slice indices must be integers", "base 10: '.", ".0'"]
        .iter()
        .any(|sign| error(checked).contains(sign))
    {
        return hint("It fails on a float where it needs a whole number", CAUSE);
    }
    let right_digits = |(case, got): &(&Case, &Numbers)| {
        let expected = case.expected_at(0, 0);
        let len = |number: &BigInt| in_decimal(&number.abs()).len();
        len(&expected).saturating_sub(len(&(&got.cells[0] - &expected)))
    };
    let fewest =
        products(checked).iter().filter(|(_, got)| got.cells.len() == 1).map(right_digits).min()?;
    // A quotient that is rounded moves a whole half of an operand, and so spoils more digits.
    let onset = checked.examples[0].case.size();
    if checked.kind == Written::Integer
        && (16..=36).contains(&onset)
        && (FEWEST_DIGITS_OF_A_DOUBLE / 2..FEWEST_DIGITS_OF_A_DOUBLE).contains(&fewest)
    {
        let seen = "Short operands are right. It fails only past the 16 leading digits that a double holds";
        return hint(seen, CAUSE);
    }
    let seen = "Short operands are right. For long ones, only about 16 leading digits of the product can be relied on";
    hint(seen, CAUSE).filter(|_| {
        checked.kind == Written::Integer && (FEWEST_DIGITS_OF_A_DOUBLE..=18).contains(&fewest)
    })
}

fn unfinished(checked: &Checked) -> Option<Hint> {
    let first = &checked.examples[0];
    let size = checked.size_words(first.case.size());
    let is_deep = ["RecursionError", "StackOverflow", "stack overflow", "call stack"]
        .iter()
        .any(|sign| error(checked).contains(sign));
    let seen = match first.symptom {
        _ if is_deep => format!("It recurses without end on an input as small as {size}"),
        Symptom::Timeout(_) => format!("It does not finish on an input as small as {size}"),
        _ if error(checked).contains("SIGSEGV") && first.case.size() <= 4 => {
            format!(
                "It crashes on an input as small as {size}, as endless recursion or a stray index would make it"
            )
        }
        _ if error(checked).contains("SIGSEGV") || error(checked).contains("smashing") => {
            return hint(
                format!("It crashes at {size}"),
                "an array of a fixed size that is too short",
            );
        }
        _ => return None,
    };
    let is_signed = first.case.operands.iter().flat_map(|it| &it.cells).any(Signed::is_negative);
    hint(
        seen,
        match checked.kind {
            _ if is_signed => {
                "a negative operand that never reaches the base case. Multiply the magnitudes, and then set the sign"
            }
            _ if !is_deep && checked.found.len() == checked.cases() => {
                "a loop that never ends. If it is only slow to start, --patience 5 waits longer"
            }
            Written::Integer => {
                "a half-sum that does not shrink: with its carry, a + b is as long as the operand that it came from. Split at ⌊n/2⌋, or stop at a larger base case"
            }
            _ => {
                "a split that does not shrink, or a size that steps past the base case. Test for n <= 1 or the cutoff, not for equality"
            }
        },
    )
}

/// Karatsuba's top level, with each operand split at its own place, and these shifts of the high and middle parts.
fn recombined(case: &Case, splits: [usize; 2], [high, middle]: [usize; 2]) -> BigInt {
    let ten = |power: usize| BigInt::from(10).pow(power as u32);
    let [(a, b), (c, d)] =
        [0, 1].map(|which| case.operands[which].cells[0].div_mod_floor(&ten(splits[which])));
    &a * &c * ten(high) + (a * &d + &b * c) * ten(middle) + b * d
}

/// Tells the two classic slips apart by making each, and seeing which gives the user's number.
fn split(checked: &Checked) -> Option<Hint> {
    let products = products(checked);
    let (case, got) = products.first().filter(|_| checked.kind == Written::Integer)?;
    let (lens, got) = (case.sizes(), got.cells.first()?);
    for half in [|len: usize| len / 2, |len: usize| len.div_ceil(2)] {
        let own = lens.map(half);
        if lens.iter().any(|&n| n % 2 == 1 && recombined(case, [half(n); 2], [n, half(n)]) == *got)
        {
            return hint(
                "It is wrong at odd lengths, where the product of the high halves is shifted by 10^n",
                "a shift of 10^n for 10^(2·⌊n/2⌋). Shift by twice the length of the low half",
            );
        }
        let shifts = lens.iter().flat_map(|&n| [[n, half(n)], [2 * half(n), half(n)]]);
        if own[0] != own[1]
            && shifts.into_iter().any(|shifts| recombined(case, own, shifts) == *got)
        {
            return hint(
                "It is wrong at uneven lengths, where the operands are cut at different places",
                OWN_MIDDLE,
            );
        }
    }
    None
}

const OWN_MIDDLE: &str = "each operand split at its own middle. Split both at the same power of ten, or pad the shorter one first";

fn python_2(checked: &Checked) -> Option<Hint> {
    let name = ["xrange", "long", "unicode"]
        .into_iter()
        .find(|name| error(checked).contains(&format!("name '{name}'")))?;
    hint(
        format!("It uses {name}"),
        "code for Python 2, which --command 'python2 FILE' can still run",
    )
}

fn everything(checked: &Checked) -> Option<Hint> {
    let is_error = |failure: &Failure| matches!(failure.symptom, Symptom::Error(_));
    let cause = if checked.entry.shows_calls {
        "a call that it does not expect. Is the family right? FILE.py:NAME chooses the function, and --pass the form of the operands"
    } else {
        "operands that are not where or how it expects them. --help lists the blanks of a template, and the layouts"
    };
    hint(format!("It fails on all {}", checked.entry.family.title.to_lowercase()), cause).filter(
        |_| {
            checked.found.iter().all(is_error)
                && checked.tallies.iter().all(|it| it.failed == it.cases)
        },
    )
}

fn classes(checked: &Checked) -> Option<Hint> {
    let failing = || checked.tallies.iter().filter(|tally| tally.is_required && tally.failed > 0);
    let is_only = |class: Class| failing().all(|tally| tally.class == class);
    let first = &checked.examples[0].case;
    let [a, b] = first.sizes();
    if is_only(Class::Negatives) {
        hint(
            "Only negative operands fail",
            "a minus sign that is counted as a digit, or that stops the split. Multiply the magnitudes, and then set the sign",
        )
    } else if is_only(Class::Zeros) {
        hint(
            "Only operands with zeros fail",
            "the logarithm of 0, or a half that loses its leading zeros",
        )
    } else if is_only(Class::Carries) && checked.kind == Written::Integer {
        hint(
            "Only operands with long carries fail",
            "a carry that is dropped, or not passed on past one digit",
        )
    } else if is_only(Class::Uneven) {
        hint(
            "It is right at equal lengths, and wrong at uneven lengths",
            match checked.kind {
                Written::Integer => OWN_MIDDLE,
                _ => "one operand's length taken for both. Pad the shorter one with zeros",
            },
        )
    } else if checked.passes(Class::PowerOfTwo)
        && !checked.fails(Class::Size)
        && checked.fails(Class::Odd)
    {
        let seen = if checked.fails(Class::Equal) {
            if checked.fails(Class::Uneven) {
                "It is right only at equal powers of two"
            } else {
                "It is right only at powers of two"
            }
        } else {
            "It is right at powers of two, and wrong at odd sizes"
        };
        hint(
            seen,
            "halves that are taken to be equal. Pad an odd size with zeros, and cut the result back",
        )
    } else if checked.kind == Written::Integer && a != b && a.min(b) > 1 && first.size() <= 4 {
        hint(format!("The smallest failure has uneven lengths, {a} and {b} digits"), OWN_MIDDLE)
    } else {
        None
    }
}

/// Looks at the smallest even size that failed, since deeper levels spread a slip over every quadrant.
fn quadrant(checked: &Checked) -> Option<Hint> {
    const NAMES: [&str; 4] =
        ["C11 (top left)", "C12 (top right)", "C21 (bottom left)", "C22 (bottom right)"];
    let mut products = products(checked);
    products.retain(|(case, got)| {
        case.kind == Written::Matrix
            && case.size() % 2 == 0
            && !case.is_rectangular()
            && got.shape() == case.product_shape()
    });
    let size = products
        .iter()
        .map(|(case, _)| case.size())
        .filter(|&size| products.iter().filter(|(it, _)| it.size() == size).count() > 1)
        .min()?;
    let mut is_wrong = [false; 4];
    for (case, got) in products.iter().filter(|(case, _)| case.size() == size) {
        for (at, cell) in got.cells.iter().enumerate() {
            let (row, column) = (at / size, at % size);
            is_wrong[2 * (2 * row / size) + 2 * column / size] |=
                !(cell - case.expected_at(row, column)).is_zero();
        }
    }
    match *NAMES
        .iter()
        .zip(is_wrong)
        .filter(|(_, is_wrong)| *is_wrong)
        .map(|(name, _)| name)
        .collect::<Vec<_>>()
    {
        [one] => hint(
            format!("At {size}×{size}, one quadrant is wrong, {one}"),
            "a sign in the sum of Strassen's products that makes that quadrant",
        ),
        [one, other] => hint(
            format!("At {size}×{size}, two quadrants are wrong, {one} and {other}"),
            "a sign in the sums that go into the one product that both use",
        ),
        _ => None,
    }
}
