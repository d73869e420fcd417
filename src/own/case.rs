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

/// How matrices and polynomials are written for a command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// A row to a line, and a blank line between two matrices.
    #[default]
    Rows,
    /// The size on a line first.
    Sized,
    /// An entry to a line.
    Flat,
}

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
    pub operands: [Numbers; 2],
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
        Self { kind, operands: [a, b] }
    }

    /// Each operand's decimal digits, its terms, or its longer side.
    pub fn sizes(&self) -> [usize; 2] {
        let size = |operand: &Numbers| match self.kind {
            Written::Integer => in_decimal(&operand.cells[0].abs()).len(),
            _ => operand.shape()[0].max(operand.columns),
        };
        [size(&self.operands[0]), size(&self.operands[1])]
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
        Numbers::from_fn(self.product_shape(), &mut |row, column| self.expected_at(row, column))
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
        let x = rng.u64(2..PRIME);
        let value = |cells: &[BigInt], is_lowest_first: bool| {
            let step = |sum, cell| multiply_add(sum, x, residue(cell));
            if is_lowest_first {
                cells.iter().rev().fold(0, step)
            } else {
                cells.iter().fold(0, step)
            }
        };
        // Zeros above the highest term do not change a polynomial, whichever end that is at.
        let agrees = |order| {
            value(&product.cells, order)
                == multiply_add(value(&a.cells, order), value(&b.cells, order), 0)
        };
        match self.kind {
            Written::Integer => product.cells.len() == 1 && agrees(true),
            _ => product.shape()[0] <= 1 && (agrees(true) || agrees(false)),
        }
    }

    /// One operand for a command, with a line break at its end.
    pub fn text_of(&self, operand: usize, layout: Layout) -> String {
        self.heading(layout) + &self.body(operand, layout)
    }

    /// Both operands for a command.
    pub fn text(&self, layout: Layout) -> String {
        let gap = if self.kind == Written::Matrix && layout == Layout::Rows { "\n" } else { "" };
        self.text_of(0, layout) + gap + &self.body(1, layout)
    }

    fn heading(&self, layout: Layout) -> String {
        if layout == Layout::Sized { format!("{}\n", self.size()) } else { String::new() }
    }

    fn body(&self, operand: usize, layout: Layout) -> String {
        self.operands[operand].joined(if layout == Layout::Flat { "\n" } else { " " }, "\n") + "\n"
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
            let operands =
                shapes.map(|shape| Numbers::from_fn(shape, &mut |_, _| rng.i128(..).into()));
            let case = Case { kind, operands };
            let mut product = case.expected();
            assert!(case.has_product(&product));
            let at = rng.usize(..product.cells.len());
            product.cells[at] += BigInt::from(1) << rng.usize(..200);
            assert!(!case.has_product(&product));
        }
    }

    #[test]
    fn the_layouts_are_as_the_manual_has_them() {
        let matrix = |first: usize| {
            Numbers::from_fn([2, 2], &mut |row, column| (first + 2 * row + column).into())
        };
        let case = Case { kind: Written::Matrix, operands: [matrix(1), matrix(5)] };
        assert_eq!(case.expected().literal(case.kind), "[[19,22],[43,50]]");
        assert_eq!(
            [Layout::Rows, Layout::Sized, Layout::Flat].map(|layout| case.text(layout)),
            ["1 2\n3 4\n\n5 6\n7 8\n", "2\n1 2\n3 4\n5 6\n7 8\n", "1\n2\n3\n4\n5\n6\n7\n8\n"]
        );
    }
}
