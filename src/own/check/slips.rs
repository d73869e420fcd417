//! Slips that are recognised by their arithmetic: making the slip gives the user's very number.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::contestant::arithmetic::Base;
use crate::own::case::{Case, Numbers};

/// Karatsuba's top level, with each operand split at its own place, and these shifts of the high
/// and middle parts.
fn recombined(case: &Case, radix: u32, splits: [usize; 2], [high, middle]: [usize; 2]) -> BigInt {
    let shift = |places: usize| BigInt::from(radix).pow(places as u32);
    let halves = |which: usize| case.operands[which].cells[0].div_mod_floor(&shift(splits[which]));
    let [(a, b), (c, d)] = [0, 1].map(halves);
    &a * &c * shift(high) + (a * &d + &b * c) * shift(middle) + b * d
}

/// The length of the low half, and how that is written.
type Half = (fn(usize) -> usize, &'static str);
const HALVES: [Half; 2] = [(|n| n / 2, "⌊n/2⌋"), (|n| n.div_ceil(2), "⌈n/2⌉")];
const RADICES: [(Base, u32); 2] = [(Base::Ten, 10), (Base::Two, 2)];

pub fn wrong_shift(case: &Case, got: &BigInt) -> Option<String> {
    for ((base, radix), (half, low)) in
        RADICES.into_iter().flat_map(|it| HALVES.map(|half| (it, half)))
    {
        let is_made =
            |&n: &usize| n % 2 == 1 && recombined(case, radix, [half(n); 2], [n, half(n)]) == *got;
        if case.sizes_in(base).iter().any(is_made) {
            return Some(format!(
                "Its answer is what a shift of {radix}^n gives at an odd length n. The low half has {low} digits, \
                 so the product of the high halves needs a shift of {radix}^(2·{low})."
            ));
        }
    }
    None
}

pub fn split_at_own_middles(case: &Case, got: &BigInt) -> Option<String> {
    for ((base, radix), (half, _)) in
        RADICES.into_iter().flat_map(|it| HALVES.map(|half| (it, half)))
    {
        let lengths = case.sizes_in(base);
        let own = lengths.map(half);
        let mut shifts = lengths.iter().flat_map(|&n| [[n, half(n)], [2 * half(n), half(n)]]);
        if own[0] != own[1] && shifts.any(|shifts| recombined(case, radix, own, shifts) == *got) {
            return Some(
                "Its answer is what comes of each operand being split at its own middle. Split both at the same \
                 place, or pad the shorter one first."
                    .into(),
            );
        }
    }
    None
}

/// The power of this radix by which the answer falls short, if it does by just one.
pub fn lost_carry(expected: &BigInt, got: &BigInt, radix: u32) -> Option<usize> {
    let digits = (expected - got).to_biguint()?.to_radix_le(radix);
    let (top, rest) = digits.split_last()?;
    (*top == 1 && !rest.is_empty() && rest.iter().all(Zero::is_zero)).then_some(rest.len())
}

/// Whether the answer is the product cut to a machine integer of this width.
pub fn has_wrapped(expected: &Numbers, got: &Numbers, bits: u64) -> bool {
    let modulus = BigInt::one() << bits;
    let agrees = |(got, expected): (&BigInt, &BigInt)| {
        got.bits() <= bits && (got - expected).is_multiple_of(&modulus)
    };
    got.shape() == expected.shape() && got.cells.iter().zip(&expected.cells).all(agrees)
}

/// How many leading decimal digits are right.
pub fn right_digits(expected: &BigInt, got: &BigInt) -> usize {
    let length = |number: &BigInt| crate::own::case::in_decimal(&number.abs()).len();
    length(expected).saturating_sub(length(&(got - expected)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_split_is_read_from_the_wrong_number() {
        // 123·456 is 12·45 shifted by two and so on, or 1·4 shifted by four.
        let case = Case::integers(123, 456);
        let told = |got: i64| wrong_shift(&case, &got.into());
        assert!(told(540_000 + 2070 + 18).unwrap().ends_with("10^(2·⌊n/2⌋)."));
        assert!(told(4000 + 14_800 + 1288).unwrap().ends_with("10^(2·⌈n/2⌉)."));
        assert_eq!(told(56_089), None);
    }

    #[test]
    fn only_one_missing_unit_is_a_lost_carry() {
        let lost = |got: i64| lost_carry(&1024.into(), &got.into(), 2);
        assert_eq!([768, 767, 1023, 1280].map(lost), [Some(8), None, None, None]);
    }
}
