//! What a user's program gave as its product.

use num_bigint::BigInt;
use num_traits::Zero;

use super::case::{Case, Numbers};
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::math::algorithms::big::decimal;
use crate::text::escape::{abridged, printable};
use crate::text::quantity::grouped;

/// An entry or a coefficient this near a whole number is taken for it, as a transform in doubles gives them.
const ROUNDING: f64 = 1e-4;
const LONGEST_OTHER: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Product(Numbers),
    /// All that it printed of a matrix.
    Diagonal(Numbers),
    /// It is not made of whole numbers.
    Other(String),
}

/// `12`, `-0x1f`, `12.0` or `1.2e+30`, if it is whole.
fn whole(word: &str, kind: Written) -> Option<BigInt> {
    if let Ok(small) = word.parse::<i64>() {
        return Some(small.into());
    }
    let (sign, digits) = word.strip_prefix('-').map_or((1, word), |digits| (-1, digits));
    if let Some(hex) = digits.strip_prefix("0x") {
        return Some(sign * BigInt::parse_bytes(hex.as_bytes(), 16)?);
    }
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    let (before, after) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut digits = [before, after].concat().into_bytes();
    if before.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let point = before.len().saturating_add_signed(exponent.parse::<i16>().ok()?.into());
    if digits.iter().skip(point).all(|&digit| digit == b'0') {
        digits.resize(point, b'0');
        return Some(sign * decimal::parse(&digits));
    }
    let value: f64 = word.parse().ok().filter(|_| kind != Written::Integer)?;
    ((value - value.round()).abs() < ROUNDING).then(|| (value.round() as i128).into())
}

pub fn is_zero(word: &str) -> bool {
    word.len() < LONGEST_OTHER && whole(word, Written::Polynomial).is_some_and(|it| it.is_zero())
}

/// The most that an answer may hold, with padding, leading zeros and labels. Past it, an answer is
/// wrong without being parsed.
pub struct Room {
    pub cells: usize,
    /// The characters of one number.
    word: usize,
    /// The characters of the whole.
    pub text: usize,
}

impl Room {
    pub fn for_product(case: &Case) -> Self {
        // A small matrix may be padded to a leaf of 64 rows, and a number to a buffer of fixed length.
        const SPARE_CELLS: usize = 5_000;
        const SPARE_CHARACTERS: usize = 20_000;
        const CELL_WITH_LABEL: usize = 48;
        let [rows, columns] = case.product_shape();
        // Written in binary, and padded to a power of two.
        let digits = 4 * case.product_bits() as usize;
        let cells = match case.kind {
            Written::Integer => digits + SPARE_CHARACTERS,
            _ => {
                4 * rows.max(columns)
                    * if case.kind == Written::Matrix { rows.max(columns) } else { 1 }
                    + SPARE_CELLS
            }
        };
        let each = if case.kind == Written::Integer { 5 } else { CELL_WITH_LABEL };
        Self { cells, word: digits + SPARE_CHARACTERS, text: cells * each }
    }
}

impl Answer {
    pub fn other(text: &str) -> Self {
        Self::Other(printable(&abridged(text.trim(), LONGEST_OTHER)))
    }

    pub fn overlong(characters: usize) -> Self {
        Self::Other(format!("an answer of over {} characters", grouped(characters)))
    }

    /// These words, in rows of this length.
    pub fn of(words: &[&str], columns: usize, case: &Case) -> Self {
        let room = Room::for_product(case);
        if words.iter().any(|word| word.len() > room.word) {
            return Self::overlong(room.word);
        } else if words.len() > room.cells {
            return Self::Other(format!("{} numbers", grouped(words.len())));
        }
        let cells: Option<Vec<_>> = words.iter().map(|word| whole(word, case.kind)).collect();
        match cells {
            Some(cells)
                if columns > 0 && !cells.is_empty() && cells.len().is_multiple_of(columns) =>
            {
                Self::Product(Numbers { columns, cells })
            }
            _ if words.concat().is_empty() => Self::other("an empty result"),
            _ => {
                let shown = |word: &&str| match whole(word, case.kind) {
                    Some(number) if word.contains("0x") => number.to_string(),
                    _ => word.to_string(),
                };
                Self::other(
                    &words.iter().take(LONGEST_OTHER).map(shown).collect::<Vec<_>>().join(" "),
                )
            }
        }
    }

    /// An integer in binary, or for words in hexadecimal.
    pub fn in_radix(digits: &str, base: Base, case: &Case) -> Self {
        let longest = Room::for_product(case).word;
        if digits.len() > longest {
            return Self::overlong(longest);
        }
        match BigInt::parse_bytes(digits.as_bytes(), if base == Base::Two { 2 } else { 16 }) {
            Some(number) => Self::Product(Numbers::row(vec![number])),
            None if digits.is_empty() => Self::other("an empty result"),
            None => Self::other(digits),
        }
    }

    pub fn is_numbers(&self) -> bool {
        !matches!(self, Self::Other(_))
    }

    pub fn is_right(&self, case: &Case) -> bool {
        match self {
            Self::Product(numbers) => case.has_product(numbers),
            Self::Diagonal(numbers) => {
                numbers.cells.iter().enumerate().all(|(at, cell)| *cell == case.expected_at(at, at))
            }
            Self::Other(_) => false,
        }
    }
}
