//! What the failures have in common. A cause is named only if the observations set it apart.

use num_bigint::BigInt;
use num_traits::Signed;

use super::cases::Class;
use super::outcome::{Checked, Failure, Symptom};
use super::slips;
use crate::contestant::family::Written;
use crate::own::answer::Answer;
use crate::own::case::Numbers;

/// A double has about 16 digits, of which a few products and sums may spoil some.
const DIGITS_OF_A_DOUBLE: std::ops::RangeInclusive<usize> = 12..=18;
const MOST_EXAMINED: usize = 40;
/// Past the first failure, only small ones are worth working out.
const LARGEST_EXAMINED: usize = 256;

type Rule = fn(&Checked) -> Option<String>;

/// For each kind of symptom, the first rule that fits, from the most telling to the least.
pub fn diagnose(checked: &Checked) -> Vec<String> {
    const OF_ANSWERS: [Rule; 8] =
        [never_set, shape, overflow, doubles, split, sign, carry, quadrant];
    const OF_THE_REST: [Rule; 3] = [endless, float_error, no_number];
    if checked.examples.is_empty() {
        return Vec::new();
    }
    let first_of = |rules: &[Rule]| rules.iter().find_map(|rule| rule(checked));
    let found: Vec<_> =
        [first_of(&OF_ANSWERS), first_of(&OF_THE_REST)].into_iter().flatten().collect();
    if found.is_empty() { Vec::from_iter(only_class(checked)) } else { found }
}

/// The failures that gave whole numbers, with those.
fn products(checked: &Checked) -> Vec<(&Failure, &Numbers)> {
    let mut products = Vec::new();
    for failure in checked.examples.iter().chain(&checked.found) {
        let has_room = products.len() < MOST_EXAMINED && failure.case.size() <= LARGEST_EXAMINED;
        if let Symptom::Wrong(Answer::Product(got)) = &failure.symptom
            && (products.is_empty() || has_room)
        {
            products.push((failure, got));
        }
    }
    products
}

/// For integers, each wrong answer with the right one.
fn integers(checked: &Checked) -> Vec<(&Failure, &BigInt, &BigInt)> {
    let mut all = products(checked);
    all.retain(|(_, got)| checked.scope.kind == Written::Integer && got.cells.len() == 1);
    all.into_iter()
        .map(|(failure, got)| (failure, &failure.expected().cells[0], &got.cells[0]))
        .collect()
}

/// The address sanitiser fills new memory with the byte 0xbe.
fn never_set(checked: &Checked) -> Option<String> {
    const FILLS: [i64; 2] = [0xbebe_bebe_u32 as i32 as i64, 0xbebe_bebe_bebe_bebe_u64 as i64];
    let (failure, got) = products(checked).into_iter().next()?;
    let mut excesses =
        got.cells.iter().zip(&failure.expected().cells).map(|(got, expected)| got - expected);
    excesses.any(|excess| FILLS.iter().any(|&fill| excess == fill.into())).then(|| {
        "It adds to memory that was never set. That is often zero by chance, but the sanitiser fills it. \
         Start the sums from 0, or allocate with calloc."
            .into()
    })
}

fn shape(checked: &Checked) -> Option<String> {
    let is_misshapen = |(failure, got): &(&Failure, &Numbers)| {
        failure.case.kind == Written::Matrix && got.shape() != failure.case.product_shape()
    };
    let (failure, got) = products(checked).into_iter().find(is_misshapen)?;
    let ([rows, columns], [height, width]) = (failure.case.product_shape(), got.shape());
    let seen = format!("A {rows}×{columns} product comes out as {height}×{width}");
    if rows % 2 == 1
        && [height, width] == [rows - 1, columns - 1]
        && checked.passes(Class::PowerOfTwo)
    {
        return Some(format!(
            "{seen}, which is what halving an odd size leaves. Pad with zeros first, and cut the result back."
        ));
    } else if height < rows || width < columns {
        return None;
    }
    let corner = Numbers::from_fn([rows, columns], &mut |row, column| got.at(row, column).clone());
    failure.case.has_product(&corner).then(|| {
        format!("{seen}, and its top left corner is right. That is padding that is left in the result: cut it back.")
    })
}

fn overflow(checked: &Checked) -> Option<String> {
    let products = products(checked);
    let has_wrapped = |&bits: &u64| {
        // Longer operands may not even have been read.
        let fits =
            |failure: &Failure| failure.case.operands.iter().all(|it| it.cells[0].bits() < bits);
        let read: Vec<_> = products.iter().filter(|(failure, _)| fits(failure)).collect();
        checked.widest_right <= bits
            && !read.is_empty()
            && read.iter().all(|(failure, got)| slips::has_wrapped(failure.expected(), got, bits))
    };
    let bits = [128, 64, 32, 16, 8].into_iter().find(has_wrapped)?;
    let digits = ((bits - 1) as f64 * std::f64::consts::LOG10_2 / 2.0) as usize;
    let advice = match checked.scope.kind {
        Written::Integer if checked.scope.domain.widths.is_none() => format!(
            " If it is meant only for short numbers, --sizes 1..{digits}:+1 holds it to those."
        ),
        _ => String::new(),
    };
    Some(format!(
        "The wrong products are right modulo 2^{bits}, so a machine integer overflows.{advice}"
    ))
}

fn float_advice(checked: &Checked) -> String {
    checked.float_slips.map_or(String::new(), |slips| format!(" Look for {slips}."))
}

fn doubles(checked: &Checked) -> Option<String> {
    let all = integers(checked);
    let fewest = all.iter().map(|(_, expected, got)| slips::right_digits(expected, got)).min()?;
    let shortest_product = all.iter().map(|(_, expected, _)| expected.bits()).min()?;
    let longest_operand = all[0].0.case.operands.iter().map(|it| it.cells[0].bits()).max()?;
    // A quotient that is rounded moves a whole half of an operand, and so spoils more digits.
    let is_rounded_quotient = (53..=120).contains(&longest_operand) && (6..12).contains(&fewest);
    // A lost carry in binary limbs also spares the leading digits, but not on plain operands.
    let is_of_a_double = shortest_product >= 53
        && (checked.fails(Class::Size) || checked.scope.domain.widths.is_some())
        && (DIGITS_OF_A_DOUBLE.contains(&fewest) || is_rounded_quotient);
    is_of_a_double.then(|| {
        format!(
            "Short operands are right. It fails only past the 16 leading digits that a double holds.{}",
            float_advice(checked)
        )
    })
}

fn split(checked: &Checked) -> Option<String> {
    let &(failure, _, got) = integers(checked).first()?;
    slips::wrong_shift(&failure.case, got)
        .or_else(|| slips::split_at_own_middles(&failure.case, got))
}

fn sign(checked: &Checked) -> Option<String> {
    let all = integers(checked);
    let is_negated = all.iter().all(|&(_, expected, got)| *got == -expected);
    (is_negated && is_only(checked, Class::Negatives)).then(|| {
        "Only negative operands fail, and only in the sign. Multiply the magnitudes, and then set the sign.".into()
    }).filter(|_| !all.is_empty())
}

fn carry(checked: &Checked) -> Option<String> {
    let &(failure, expected, got) = integers(checked).first()?;
    let (radix, step) = match failure.class {
        Class::BitRuns if !checked.fails(Class::PowerOfTwo) && !checked.fails(Class::Size) => {
            (2, 8)
        }
        Class::Carries if is_only(checked, Class::Carries) => (10, 1),
        _ => return None,
    };
    let power = slips::lost_carry(expected, got, radix).filter(|power| power % step == 0)?;
    Some(format!(
        "Plain operands are right, and this answer is short by just {radix}^{power}: one carry is lost there."
    ))
}

/// Looks at the smallest even size that failed, since deeper levels spread a slip over every quadrant.
fn quadrant(checked: &Checked) -> Option<String> {
    const NAMES: [&str; 4] =
        ["C11 (top left)", "C12 (top right)", "C21 (bottom left)", "C22 (bottom right)"];
    let mut products = products(checked);
    products.retain(|(Failure { case, .. }, got)| {
        case.kind == Written::Matrix
            && case.size() % 2 == 0
            && case.is_even()
            && got.shape() == case.product_shape()
    });
    let at_size =
        |size: usize| products.iter().filter(move |(failure, _)| failure.case.size() == size);
    let sizes = products.iter().map(|(failure, _)| failure.case.size());
    let size = sizes.filter(|&size| at_size(size).count() > 1).min()?;
    let mut is_wrong = [false; 4];
    for (failure, got) in at_size(size) {
        for (at, cell) in got.cells.iter().enumerate() {
            let (row, column) = (at / size, at % size);
            is_wrong[2 * (2 * row / size) + 2 * column / size] |=
                *cell != failure.expected().cells[at];
        }
    }
    let wrong: Vec<_> = (0..4).filter(|&at| is_wrong[at]).map(|at| NAMES[at]).collect();
    match wrong[..] {
        [one] => Some(format!(
            "At {size}×{size}, one quadrant is wrong, {one}. Look at what only that one uses."
        )),
        [one, other] => Some(format!(
            "At {size}×{size}, two quadrants are wrong, {one} and {other}. Look at what those two have in common."
        )),
        _ => None,
    }
}

/// Whether the error says that the stack of calls overflowed.
pub fn is_endless(symptom: &Symptom) -> bool {
    const SIGNS: [&str; 6] = [
        "RecursionError",
        "StackOverflow",
        "stack overflow",
        "stack-overflow",
        "call stack",
        "overflowed its stack",
    ];
    matches!(symptom, Symptom::Error(why) if SIGNS.iter().any(|sign| why.contains(sign)))
}

fn endless(checked: &Checked) -> Option<String> {
    let first = &checked.examples[0];
    let size = checked.scope.size_words(first.case.size());
    if !is_endless(&first.symptom) {
        return None;
    }
    let Some(stall) = &checked.stall else {
        return Some(format!("It recurses too deeply on an input as small as {size}."));
    };
    let is_signed = first.case.operands.iter().flat_map(|it| &it.cells).any(Signed::is_negative);
    let cause = match checked.scope.kind {
        Written::Integer if is_signed => "A negative operand never reaches the base case",
        Written::Integer => {
            "A half, or a half-sum with its carry, is as long as the whole, and no base case stops it"
        }
        _ => "No base case stops it there",
    };
    Some(format!(
        "The calls of {} stop shrinking at {}. {cause}.",
        stall.function,
        checked.scope.size_words(stall.size)
    ))
}

/// These are Python's own words, whichever way it is run.
fn float_error(checked: &Checked) -> Option<String> {
    const SIGNS: [&str; 3] = [
        "'float' object",
        "slice indices must be integers",
        "indices must be integers or slices, not float",
    ];
    let Symptom::Error(why) = &checked.examples[0].symptom else { return None };
    let is_float = SIGNS.iter().any(|sign| why.contains(sign))
        || why.contains("base 10: '") && why.contains(".0'");
    is_float.then(|| {
        format!("It fails on a float where it needs a whole number.{}", float_advice(checked))
    })
}

fn no_number(checked: &Checked) -> Option<String> {
    let Symptom::Wrong(Answer::Other(text)) = &checked.examples[0].symptom else { return None };
    if text == "None" {
        return Some("It returns None here, so some branch has no return.".into());
    }
    // A transform works in floats on purpose, and a fraction is then no sign of what went wrong.
    let is_fraction = checked.scope.kind == Written::Integer && text.parse::<f64>().is_ok();
    is_fraction.then(|| format!("Its answer is not a whole number.{}", float_advice(checked)))
}

fn is_only(checked: &Checked, class: Class) -> bool {
    let mut failing = checked.tallies.iter().filter(|tally| tally.is_required && tally.failed > 0);
    failing.all(|tally| tally.class == class)
}

/// What was seen, where nothing shows why.
fn only_class(checked: &Checked) -> Option<String> {
    let words = [
        (Class::Negatives, "Only negative operands fail."),
        (Class::Zeros, "Only operands with zeros fail."),
        (
            Class::BitRuns,
            "Only long runs of 0 and 1 bits fail, as they do when a carry must cross a whole limb.",
        ),
        (
            Class::Uneven,
            "It is right at equal lengths, and fails at uneven ones. --sizes 1..64:+1 holds it to equal lengths.",
        ),
    ];
    words.into_iter().find(|&(class, _)| is_only(checked, class)).map(|(_, words)| words.into())
}
