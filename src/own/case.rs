//! Two operands for a user's program, as numbers and as text, and their right product.

use std::fmt::Write;

use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};

use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::contestant::operands::Pattern;
use crate::contestant::trial::Setup;
use crate::math::algorithms::big::decimal;

/// A prime far from any power of two or ten, so that no slip in a carry is a multiple of it.
const PRIME: u64 = 3_141_592_653_589_793_239;

/// Whole numbers in rows: one for an integer, and one row for a polynomial.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numbers {
    /// At least 1.
    pub columns: usize,
    pub cells: Vec<BigInt>,
}

pub fn in_decimal(number: &BigInt) -> String {
    number.to_i64().map_or_else(|| decimal::print(number), |small| small.to_string())
}

/// In binary, decimal or, for words, hexadecimal.
pub fn in_radix(number: &BigInt, base: Base) -> String {
    match base {
        Base::Two => number.to_str_radix(2),
        Base::Ten => in_decimal(number),
        Base::Word => number.to_str_radix(16),
    }
}

/// The highest first, which carries the sign. Zero has one.
pub fn digits_of(number: &BigInt, base: Base) -> Vec<BigInt> {
    let mut digits: Vec<BigInt> = match base {
        Base::Word => number.iter_u64_digits().rev().map(BigInt::from).collect(),
        _ => in_radix(&number.abs(), base).bytes().map(|digit| (digit - b'0').into()).collect(),
    };
    digits.resize(digits.len().max(1), BigInt::ZERO);
    digits[0] *= number.signum();
    digits
}

/// Undoes `digits_of`, though the sign may be on any digit.
pub fn from_digits(digits: &[BigInt], base: Base) -> BigInt {
    let values = digits.iter().map(|digit| digit.iter_u64_digits().next().unwrap_or(0));
    let magnitude: BigInt = match base {
        Base::Ten => decimal::parse(&values.map(|digit| b'0' + digit as u8).collect::<Vec<_>>()),
        Base::Two => {
            let bits: Vec<_> = values.map(|bit| bit as u8).collect();
            BigUint::from_radix_be(&bits, 2).unwrap_or_default().into()
        }
        Base::Word => {
            let bytes: Vec<_> = values.flat_map(u64::to_be_bytes).collect();
            BigUint::from_bytes_be(&bytes).into()
        }
    };
    if digits.iter().any(Signed::is_negative) { -magnitude } else { magnitude }
}

impl Numbers {
    pub fn row(cells: Vec<BigInt>) -> Self {
        Self { columns: cells.len().max(1), cells }
    }

    pub fn from_fn(
        [rows, columns]: [usize; 2],
        cell: &mut dyn FnMut(usize, usize) -> BigInt,
    ) -> Self {
        Self {
            columns,
            cells: (0..rows * columns).map(|at| cell(at / columns, at % columns)).collect(),
        }
    }

    pub fn shape(&self) -> [usize; 2] {
        [self.cells.len() / self.columns, self.columns]
    }

    pub fn at(&self, row: usize, column: usize) -> &BigInt {
        &self.cells[row * self.columns + column]
    }

    pub fn joined(&self, between_cells: &str, between_rows: &str) -> String {
        let mut text = String::new();
        for (at, cell) in self.cells.iter().enumerate() {
            text += match at % self.columns {
                _ if at == 0 => "",
                0 => between_rows,
                _ => between_cells,
            };
            match cell.to_i64() {
                Some(small) => drop(write!(text, "{small}")),
                None => text += &decimal::print(cell),
            }
        }
        text
    }

    /// As `mulscope mul` takes it.
    pub fn literal(&self, kind: Written) -> String {
        match kind {
            Written::Matrix => format!("[[{}]]", self.joined(",", "],[")),
            _ => self.joined(",", ";"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Case {
    pub kind: Written,
    /// What the size of an integer counts.
    pub base: Base,
    pub operands: [Numbers; 2],
}

/// Which end of a list of coefficients is the constant term.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TermOrder {
    LowestFirst,
    HighestFirst,
}

fn residue(number: &BigInt) -> u64 {
    let digits = number.iter_u64_digits().rev();
    let rest =
        digits.fold(0, |rest, word| (rest << 64 | u128::from(word)) % u128::from(PRIME)) as u64;
    if number.is_negative() { (PRIME - rest) % PRIME } else { rest }
}

fn multiply_add(a: u64, b: u64, c: u64) -> u64 {
    ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(PRIME)) as u64
}

impl Case {
    /// The operands of a sweep. Entries and coefficients are from 0 to 9.
    pub fn of(kind: Written, setup: &Setup) -> Self {
        let (mut rng, pattern) = (setup.rng(), setup.conditions.pattern);
        let base = setup.conditions.arithmetic.base().unwrap_or(Base::Ten);
        let mut operand = |len: usize| {
            let mut digits = |len: usize, largest: u8, full: u8| {
                let mut digits: Vec<_> = (0..len)
                    .map(|_| pattern.draw(&mut rng, [0, full], |rng| rng.u8(..=largest)))
                    .collect();
                digits[0] = digits[0].max(1);
                digits
            };
            let cells = |digits: Vec<u8>| digits.into_iter().rev().map(BigInt::from).collect();
            match (kind, base) {
                (Written::Matrix, _) => {
                    Numbers { columns: len, cells: cells(digits(len * len, 9, 1)) }
                }
                (Written::Polynomial, _) => Numbers::row(cells(digits(len, 9, 1))),
                (_, Base::Ten) => {
                    let text: Vec<_> = digits(len, 9, 9).iter().map(|digit| b'0' + digit).collect();
                    Numbers::row(vec![decimal::parse(&text)])
                }
                _ => {
                    let bits = digits(len * base.bits_per_digit() as usize, 1, 1);
                    Numbers::row(vec![BigUint::from_radix_be(&bits, 2).unwrap_or_default().into()])
                }
            }
        };
        let a = operand(setup.n);
        let b = if pattern == Pattern::Square { a.clone() } else { operand(setup.m) };
        Self { kind, base, operands: [a, b] }
    }

    #[cfg(test)]
    pub fn integers(a: i128, b: i128) -> Self {
        let operands = [a, b].map(|number| Numbers::row(vec![number.into()]));
        Self { kind: Written::Integer, base: Base::Ten, operands }
    }

    /// Each operand's digits in this base, its terms, or its longer side.
    pub fn sizes_in(&self, base: Base) -> [usize; 2] {
        self.operands.each_ref().map(|operand| match (self.kind, base) {
            (Written::Integer, Base::Ten) => in_decimal(&operand.cells[0].abs()).len(),
            (Written::Integer, _) => {
                operand.cells[0].bits().div_ceil(base.bits_per_digit() as u64).max(1) as usize
            }
            _ => operand.shape()[0].max(operand.columns),
        })
    }

    pub fn sizes(&self) -> [usize; 2] {
        self.sizes_in(self.base)
    }

    /// Whether the operands are equally long, or are square.
    pub fn is_even(&self) -> bool {
        let [a, b] = self.sizes();
        a == b && !self.is_rectangular()
    }

    /// Whether it can be halved evenly, and at least once, down to the last digit or entry.
    pub fn is_at_a_power_of_two(&self) -> bool {
        self.is_even() && self.size() > 1 && self.size().is_power_of_two()
    }

    /// The most bits that a number in the product can have.
    pub fn product_bits(&self) -> u64 {
        let longest = |operand: &Numbers| operand.cells.iter().map(BigInt::bits).max().unwrap_or(0);
        let terms = self.operands[0].columns;
        longest(&self.operands[0]) + longest(&self.operands[1]) + u64::from(terms.ilog2()) + 1
    }

    pub fn size(&self) -> usize {
        let [a, b] = self.sizes();
        a.max(b)
    }

    pub fn is_rectangular(&self) -> bool {
        let is_square = |operand: &Numbers| operand.shape()[0] == operand.columns;
        self.kind == Written::Matrix && !self.operands.iter().all(is_square)
    }

    pub fn product_shape(&self) -> [usize; 2] {
        let [a, b] = &self.operands;
        match self.kind {
            Written::Matrix => [a.shape()[0], b.columns],
            _ => [1, a.columns + b.columns - 1],
        }
    }

    /// One entry or coefficient of the product, by the definition.
    pub fn expected_at(&self, row: usize, column: usize) -> BigInt {
        let [a, b] = &self.operands;
        let term = |k: usize| match self.kind {
            Written::Matrix => a.at(row, k) * b.at(k, column),
            _ => column
                .checked_sub(k)
                .and_then(|rest| b.cells.get(rest))
                .map_or(BigInt::ZERO, |b| &a.cells[k] * b),
        };
        (0..a.columns).map(term).sum()
    }

    pub fn expected(&self) -> Numbers {
        let small = |operand: &Numbers| -> Option<Vec<i64>> {
            operand.cells.iter().map(|cell| cell.to_i16().map(i64::from)).collect()
        };
        let shape @ [rows, columns] = self.product_shape();
        let (Some(a), Some(b)) = (small(&self.operands[0]), small(&self.operands[1])) else {
            return Numbers::from_fn(shape, &mut |row, column| self.expected_at(row, column));
        };
        // In machine words, the largest case takes a second and not minutes.
        let mut sums = vec![0; rows * columns];
        let inner = self.operands[0].columns;
        for (at, x) in a.iter().enumerate() {
            let (start, factors) = match self.kind {
                Written::Matrix => (at / inner * columns, &b[at % inner * columns..][..columns]),
                _ => (at, &b[..]),
            };
            sums[start..].iter_mut().zip(factors).for_each(|(sum, y)| *sum += x * y);
        }
        Numbers { columns, cells: sums.into_iter().map(BigInt::from).collect() }
    }

    /// Whether these are the product, in time linear in its size: modulo a prime, a polynomial is
    /// evaluated at a point, and a matrix multiplies a vector, as in Freivalds's test.
    pub fn has_product(&self, product: &Numbers) -> bool {
        let ([a, b], mut rng) = (&self.operands, fastrand::Rng::with_seed(PRIME));
        if self.kind == Written::Matrix {
            let times = |matrix: &Numbers, vector: &[u64]| -> Vec<u64> {
                let dot = |row: &[BigInt]| {
                    row.iter()
                        .zip(vector)
                        .fold(0, |sum, (cell, &x)| multiply_add(residue(cell), x, sum))
                };
                matrix.cells.chunks(matrix.columns).map(dot).collect()
            };
            let vector: Vec<_> = (0..b.columns).map(|_| rng.u64(1..PRIME)).collect();
            return product.shape() == self.product_shape()
                && times(product, &vector) == times(a, &times(b, &vector));
        }
        match self.kind {
            Written::Integer if product.cells.len() > 1 => false,
            _ => product.shape()[0] <= 1 && !self.term_orders(product).is_empty(),
        }
    }

    /// The orders in which these coefficients are the product. Zeros above the highest term do not
    /// change a polynomial, so with more or fewer of them only one order fits.
    pub fn term_orders(&self, product: &Numbers) -> Vec<TermOrder> {
        let x = fastrand::Rng::with_seed(PRIME).u64(2..PRIME);
        let value = |numbers: &Numbers, order: TermOrder| {
            let step = |sum, cell| multiply_add(sum, x, residue(cell));
            match order {
                TermOrder::LowestFirst => numbers.cells.iter().rev().fold(0, step),
                TermOrder::HighestFirst => numbers.cells.iter().fold(0, step),
            }
        };
        let [a, b] = &self.operands;
        let mut orders = vec![TermOrder::LowestFirst, TermOrder::HighestFirst];
        orders.retain(|&it| value(product, it) == multiply_add(value(a, it), value(b, it), 0));
        orders
    }

    /// With the shorter polynomial made as long as the other, for a program that is told one size.
    pub fn evened(&self) -> Self {
        let (mut even, len) = (self.clone(), self.size());
        for operand in even.operands.iter_mut().filter(|_| self.kind == Written::Polynomial) {
            operand.cells.resize(len, BigInt::zero());
            operand.columns = len;
        }
        even
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_quick_test_takes_the_plain_product_and_nothing_near_it() {
        assert!(primal_check::miller_rabin(PRIME));
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..300 {
            let [m, k, n] = [(); 3].map(|()| rng.usize(1..6));
            let (kind, shapes) = [
                (Written::Integer, [[1, 1]; 2]),
                (Written::Polynomial, [[1, m], [1, n]]),
                (Written::Matrix, [[m, k], [k, n]]),
            ][round % 3];
            let operands = shapes.map(|shape| {
                Numbers::from_fn(shape, &mut |_, _| (rng.i128(..) >> (round % 2 * 118)).into())
            });
            let case = Case { kind, base: Base::Ten, operands };
            let mut product = case.expected();
            assert!(case.has_product(&product));
            let at = rng.usize(..product.cells.len());
            product.cells[at] += BigInt::from(1) << rng.usize(..200);
            assert!(!case.has_product(&product));
        }
    }

    #[test]
    fn digits_come_apart_and_together_in_every_base() {
        for number in [0, 7, -1234, 1 << 64, i128::MAX].map(BigInt::from) {
            for base in [Base::Two, Base::Ten, Base::Word] {
                assert_eq!(from_digits(&digits_of(&number, base), base), number);
            }
        }
        assert_eq!(Case::integers(1 << 64, 255).sizes_in(Base::Word), [2, 1]);
    }
}
