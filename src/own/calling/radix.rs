//! Cutting an integer into the digits or limbs that a function keeps it in.

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive};

use crate::contestant::arithmetic::Base;
use crate::own::case::{digits_of, from_digits};

/// A power of ten or of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    Decimal(u32),
    Binary(u32),
}

impl Radix {
    pub const TEN: Self = Self::Decimal(1);

    /// What a constant such as `BASE = 10000` may be.
    pub fn of(value: i64) -> Option<Self> {
        let (decimal, binary) = (value.checked_ilog10()?, value.ilog2());
        match value {
            100.. if 10i64.pow(decimal) == value => Some(Self::Decimal(decimal)),
            256.. if 1 << binary == value => Some(Self::Binary(binary)),
            _ => None,
        }
    }

    /// The small base that it is a power of, and that power.
    fn parts(self) -> (Base, u64, usize) {
        match self {
            Self::Decimal(power) => (Base::Ten, 10, power as usize),
            Self::Binary(power) => (Base::Two, 2, power as usize),
        }
    }

    pub fn value(self) -> BigInt {
        let (_, small, power) = self.parts();
        BigInt::from(small).pow(power as u32)
    }

    /// What the lengths of its operands are counted in.
    pub fn base(self) -> Base {
        match self {
            Self::Decimal(_) => Base::Ten,
            Self::Binary(32..) => Base::Word,
            Self::Binary(_) => Base::Two,
        }
    }

    /// The lowest first. The highest carries the sign.
    pub fn split(self, number: &BigInt) -> Vec<BigInt> {
        let (base, small, power) = self.parts();
        let mut digits: Vec<BigInt> = match self {
            Self::Binary(64) => digits_of(&number.abs(), Base::Word).into_iter().rev().collect(),
            _ => {
                let join = |group: &[BigInt]| {
                    group.iter().fold(BigInt::ZERO, |sum, digit| sum * small + digit)
                };
                digits_of(&number.abs(), base).rchunks(power).map(join).collect()
            }
        };
        if let Some(top) = digits.last_mut().filter(|_| number.is_negative()) {
            *top = -top.clone();
        }
        digits
    }

    /// From digits with the lowest first. The highest may hold all of a last carry, and the sign.
    /// `None` if another is out of range.
    pub fn join(self, digits: &[BigInt]) -> Option<BigInt> {
        let ((base, small, power), limit) = (self.parts(), self.value());
        let (top, rest) = digits.split_last()?;
        let values = rest.iter().map(|digit| digit.to_u64().filter(|_| *digit < limit));
        let values: Vec<u64> = values.collect::<Option<_>>()?;
        let below: BigInt = match self {
            Self::Binary(64) => BigUint::from_bytes_le(
                &values.iter().flat_map(|limb| limb.to_le_bytes()).collect::<Vec<_>>(),
            )
            .into(),
            _ => {
                let places = |value: u64| {
                    (0..power as u32).rev().map(move |at| (value / small.pow(at) % small).into())
                };
                let small_digits = values.into_iter().rev().flat_map(places);
                from_digits(
                    &[BigInt::ZERO].into_iter().chain(small_digits).collect::<Vec<_>>(),
                    base,
                )
            }
        };
        let magnitude = top.abs() * limit.pow(rest.len() as u32) + below;
        Some(if top.is_negative() { -magnitude } else { magnitude })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_comes_apart_and_together_in_every_radix() {
        let radices =
            [Radix::TEN, Radix::Decimal(9), Radix::Binary(1), Radix::Binary(32), Radix::Binary(64)];
        for (radix, number) in
            radices.into_iter().flat_map(|it| [0, 7, -10_000_000_001, i128::MAX].map(|n| (it, n)))
        {
            assert_eq!(radix.join(&radix.split(&number.into())), Some(number.into()), "{radix:?}");
        }
        assert_eq!(Radix::Decimal(4).split(&1_0002_0003.into()), [3, 2, 1].map(BigInt::from));
        assert_eq!(Radix::TEN.join(&[10, 1].map(BigInt::from)), None);
        assert_eq!(
            [10_000, 65_536, 1000 + 7].map(Radix::of),
            [Some(Radix::Decimal(4)), Some(Radix::Binary(16)), None]
        );
    }
}
