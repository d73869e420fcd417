//! The operands that a function's types allow.

use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::own::case::Case;

/// The most bits that an operand and the product may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Widths {
    pub operand: u64,
    pub product: u64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Lengths {
    #[default]
    Any,
    /// Its arrays have no room for more.
    UpTo(usize),
    /// It is told no size, and a constant or a type fixes one.
    Only(usize),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Domain {
    /// For integers in machine words.
    pub widths: Option<Widths>,
    /// The bits that an entry or a coefficient holds exactly.
    pub entry_bits: Option<u64>,
    pub lengths: Lengths,
    pub is_unsigned: bool,
}

impl Domain {
    /// The largest length at which any two operands are allowed.
    pub fn largest(&self, base: Base) -> Option<usize> {
        let by_width =
            |it: Widths| (it.operand.min(it.product / 2) as f64 / base.bits_per_digit()) as usize;
        match self.lengths {
            Lengths::UpTo(length) | Lengths::Only(length) => Some(length),
            Lengths::Any => self.widths.map(by_width),
        }
    }

    pub fn admits(&self, case: &Case) -> bool {
        let [a, b] = case.operands.each_ref().map(|operand| operand.cells[0].bits());
        let is_narrow = |it: Widths| {
            case.kind != Written::Integer || a.max(b) <= it.operand && a + b <= it.product
        };
        let has_room = match self.lengths {
            Lengths::Any => true,
            Lengths::UpTo(length) => case.size() <= length,
            Lengths::Only(length) => case.is_even() && case.size() == length,
        };
        has_room && self.widths.is_none_or(is_narrow)
    }

    /// What limits it, in words that follow "that".
    pub fn limit(&self) -> Option<&'static str> {
        match self.lengths {
            Lengths::Only(_) => Some("have the one size that it is written for"),
            Lengths::UpTo(_) => Some("fit its arrays"),
            Lengths::Any => self.widths.map(|_| "fit its machine words"),
        }
    }

    /// A recursion sums up to `size` entries before it multiplies them, and adds a few such products.
    pub fn largest_entry(&self, size: usize) -> i64 {
        self.entry_bits.map_or(i64::MAX, |bits| (1 << (bits.min(63) / 2 - 2)) / size as i64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_holds_nine_digits_by_nine_or_more_by_fewer() {
        let domain =
            Domain { widths: Some(Widths { operand: 63, product: 62 }), ..Domain::default() };
        assert_eq!([Base::Ten, Base::Two].map(|base| domain.largest(base)), [Some(9), Some(31)]);
        assert!(domain.admits(&Case::integers(999_999_999, 999_999_999)));
        assert!(domain.admits(&Case::integers(1 << 50, 1000)));
        assert!(!domain.admits(&Case::integers(1 << 31, 1 << 31)));
    }
}
