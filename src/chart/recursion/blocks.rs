//! A matrix scheme as a picture: the blocks that enter each product, and how the products sum and
//! cancel into each block of C.

use std::collections::BTreeMap;

use crate::chart::drawing::{Anchor, Drawing, Ink, Type};
use crate::chart::figure::Figure;
use crate::compact::distinct;
use crate::contestant::step_through::Board;
use crate::explain::blocks::{block_name, product_name, scheme_of, sign};
use crate::explain::notation::{bracketed, combination, minus_signs};
use crate::lab::analysis::series::Series;
use crate::math::algorithms::matrix::Shape;
use crate::math::theory::scheme::Scheme;
use crate::math::theory::scheme::brent::Domain;
use crate::text::quantity::grouped;

/// A picture of more would be a blur.
const MOST_PRODUCTS: usize = 400;
const MOST_BLOCKS: usize = 64;

pub struct Blocks {
    pub label: String,
    pub scheme: Scheme,
    pub names: Vec<String>,
    /// For a scheme that holds only modulo this.
    modulus: Option<u64>,
}

/// One block of C, multiplied out.
pub struct Sum {
    /// `C₁₁ = M₁ + M₄ − M₅ + M₇`
    pub formula: String,
    /// The block of A and the block of B in each term.
    pub terms: Vec<[String; 2]>,
    /// Each product that enters, its name with its weight, and what it adds to each term.
    pub rows: Vec<(usize, String, Vec<i128>)>,
    pub totals: Vec<i128>,
    /// `= A₁₁B₁₁ + A₁₂B₂₁`
    pub left: String,
}

impl Blocks {
    /// A built-in scheme is the table that runs. A user's is read off the operands of its calls.
    pub fn of(series: &Series) -> Result<Self, String> {
        let (entry, label) = (&series.key.entry, series.label.clone());
        let split = entry.step_through.as_ref().and_then(|own| match &own.board {
            Board::Blocks(split) => Some(split),
            _ => None,
        });
        let side = entry.example_size as usize;
        let table = split
            .and_then(|split| scheme_of(split, Shape { rows: side, inner: side, cols: side }, 0));
        let traced = || series.points.iter().find_map(|point| point.tree.as_ref()?.scheme.clone());
        let scheme = table.or_else(traced).ok_or_else(|| match entry.is_black_box() {
            true => format!("No scheme has shown in the calls of {label}. It takes a size of 8 or more that splits in 2 or 3, and sub-products whose sums make C."),
            false => format!("{label} is not one scheme of block products, as strassen is."),
        })?;
        let modulus =
            if let Some(Domain::Modulo(modulus)) = entry.domain { Some(modulus) } else { None };
        let names = (0..scheme.rank()).map(|nth| product_name(split, nth)).collect();
        Ok(Self { label, scheme, names, modulus })
    }

    /// Refuses one that is too large to draw.
    pub fn drawable(self) -> Result<Self, String> {
        let is_small = self.scheme.rank() <= MOST_PRODUCTS
            && self.grids().iter().all(|[rows, cols]| rows * cols <= MOST_BLOCKS);
        let why = format!(
            "A scheme is drawn up to {MOST_PRODUCTS} products and {MOST_BLOCKS} blocks to a matrix. Its CSV has no limit."
        );
        is_small.then_some(self).ok_or(why)
    }

    /// The rows and columns of blocks in A, in B and in C.
    pub fn grids(&self) -> [[usize; 2]; 3] {
        let [m, k, n] = self.scheme.shape;
        [[m, k], [k, n], [m, n]]
    }

    pub fn blocks_of_c(&self) -> usize {
        self.grids()[2].iter().product()
    }

    /// `side` is 0, 1 or 2 for A, B or C.
    pub fn weight(&self, nth: usize, side: usize, block: usize) -> i64 {
        self.scheme.products[nth][side].iter().find(|term| term.0 == block).map_or(0, |term| term.1)
    }

    fn name(&self, side: usize, block: usize) -> String {
        block_name(['A', 'B', 'C'][side], block, self.grids()[side][1])
    }

    /// `strassen: 7 products in place of 8`
    pub fn headline(&self) -> String {
        let [rank, all] = [self.scheme.rank(), self.scheme.shape.iter().product()].map(grouped);
        let ring = self.modulus.map(|modulus| format!(", modulo {modulus}")).unwrap_or_default();
        let rival = if rank == all {
            ", as in the definition".into()
        } else {
            format!(" in place of {all}")
        };
        format!("{}: {rank} block products{rival}{ring}", self.label)
    }

    /// `M₂ = (A₂₁ + A₂₂)·B₁₁`
    pub fn formula(&self, nth: usize) -> String {
        let [a, b] = [0, 1].map(|side| {
            let terms = self.scheme.products[nth][side].iter();
            bracketed(combination(terms.map(|&(block, weight)| (weight, self.name(side, block)))))
        });
        format!("{} = {a}·{b}", self.names[nth])
    }

    pub fn sum(&self, block: usize) -> Sum {
        let entering = (0..self.scheme.rank()).map(|nth| (nth, self.weight(nth, 2, block)));
        let entering: Vec<_> = entering.filter(|&(_, weight)| weight != 0).collect();
        let expanded = |&(nth, weight): &(usize, i64)| {
            let ([a, b, _], mut terms) = (&self.scheme.products[nth], BTreeMap::new());
            for (&(i, x), &(j, y)) in a.iter().flat_map(|x| b.iter().map(move |y| (x, y))) {
                terms.insert((i, j), i128::from(weight) * i128::from(x) * i128::from(y));
            }
            terms
        };
        let expansions: Vec<_> = entering.iter().map(expanded).collect();
        let total = |term: &(usize, usize)| {
            let sum: i128 = expansions.iter().filter_map(|own| own.get(term)).sum();
            self.modulus.map_or(sum, |modulus| sum.rem_euclid(modulus.into()))
        };
        // Those that stay come first.
        let terms = distinct(
            expansions.iter().flat_map(BTreeMap::keys).map(|term| (total(term) == 0, *term)),
        );
        let row = |(&(nth, weight), own): (&(usize, i64), &BTreeMap<_, i128>)| {
            let name = format!(
                "{}{}",
                if weight > 0 { "+" } else { "" },
                combination([(weight, self.names[nth].clone())])
            );
            (nth, name, terms.iter().map(|(_, term)| own.get(term).copied().unwrap_or(0)).collect())
        };
        let divided = |text: String| {
            if self.scheme.divisor == 1 {
                text
            } else {
                format!("({text})/{}", self.scheme.divisor)
            }
        };
        let names = |&(i, j): &(usize, usize)| [self.name(0, i), self.name(1, j)];
        let kept = terms
            .iter()
            .filter(|(is_gone, _)| !is_gone)
            .map(|(_, term)| (total(term) as i64, names(term).concat()));
        let products =
            combination(entering.iter().map(|&(nth, weight)| (weight, self.names[nth].clone())));
        Sum {
            formula: format!("{} = {}", self.name(2, block), divided(products)),
            terms: terms.iter().map(|(_, term)| names(term)).collect(),
            rows: entering.iter().zip(&expansions).map(row).collect(),
            totals: terms.iter().map(|(_, term)| total(term)).collect(),
            left: format!("= {}", divided(combination(kept))),
        }
    }

    /// A card for each product, over a table for each block of C.
    pub fn figure(&self) -> Figure {
        const CELL: f64 = 44.0;
        let ([m, k, n], mut drawing) = (self.scheme.shape, Drawing::default());
        let centred = |size: f64, ink| Type::new(size, ink, Anchor::Middle);
        let tile = |drawing: &mut Drawing, [x, y]: [f64; 2], width: f64, weight: i128| {
            let (ink, opacity) = if weight == 0 {
                (Ink::Quiet, 0.12)
            } else {
                (Ink::Series((weight < 0).into()), 1.0)
            };
            drawing.fill([x, y], [width - 4.0, CELL - 4.0], ink, opacity);
            if weight != 0 {
                drawing.write(
                    [x + width / 2.0 - 2.0, y + CELL / 2.0 - 2.0],
                    sign(weight),
                    centred(24.0, Ink::Paper).bold(),
                );
            }
        };
        let sums: Vec<_> = (0..self.blocks_of_c()).map(|block| self.sum(block)).collect();
        let most = |count: fn(&Sum) -> usize| sums.iter().map(count).max().unwrap_or(0) as f64;
        let card = [(k + 2 * n + 3) as f64 * CELL + 30.0, (m.max(k) as f64 + 1.6) * CELL];
        let table = [
            (most(|sum| sum.terms.len()) + 3.0) * CELL * 1.2,
            (most(|sum| sum.rows.len()) + 5.4) * CELL,
        ];
        let area =
            self.scheme.rank() as f64 * card[0] * card[1] + sums.len() as f64 * table[0] * table[1];
        let width = (2.6 * area).sqrt().max(table[0]).max(drawing.size[0]);
        let place = |index: usize, [wide, high]: [f64; 2], top: f64| {
            let across = ((width / wide).round() as usize).max(1);
            [(index % across) as f64 * wide, top + (index / across) as f64 * high]
        };
        let mut corner = [0.0; 2];
        let mut cover = |[x, y]: [f64; 2], [wide, high]: [f64; 2]| {
            corner = [(x + wide).max(corner[0]), y + high]
        };
        for nth in 0..self.scheme.rank() {
            let [mut x, y] = place(nth, card, 0.0);
            cover([x, y], card);
            let (style, titles) = (
                Type::new(22.0, Ink::Text, Anchor::Left),
                [self.formula(nth), self.names[nth].clone()],
            );
            drawing.write(
                [x, y + 20.0],
                style.fitting(&titles, card[0]).unwrap_or(&titles[1]),
                style,
            );
            for (side, [rows, cols]) in self.grids().into_iter().enumerate() {
                for block in 0..rows * cols {
                    let at =
                        [x + (block % cols) as f64 * CELL, y + (block / cols + 1) as f64 * CELL];
                    tile(&mut drawing, at, CELL, self.weight(nth, side, block).into());
                }
                x += (cols + 1) as f64 * CELL;
                if let Some(&mark) = ["×", "→"].get(side) {
                    drawing.write(
                        [x - CELL / 2.0 - 2.0, y + (1.0 + m as f64 / 2.0) * CELL],
                        mark,
                        centred(26.0, Ink::Quiet),
                    );
                }
            }
        }
        let top = place(self.scheme.rank() - 1, card, 0.0)[1] + card[1] + 10.0;
        for (block, sum) in sums.iter().enumerate() {
            let [x, y] = place(block, table, top);
            cover([x, y], table);
            let (style, line) = (Type::new(22.0, Ink::Text, Anchor::Left), |row: usize| {
                y + (row as f64 + 2.4) * CELL
            });
            let column = |term: usize| x + (term as f64 + 1.5) * CELL * 1.2;
            drawing.write([x, y + 20.0], &sum.formula, style.bold());
            for (term, names) in sum.terms.iter().enumerate() {
                let (middle, ink) = (
                    column(term) + CELL * 0.6 - 2.0,
                    if sum.totals[term] == 0 { Ink::Quiet } else { Ink::Text },
                );
                drawing.write([middle, y + 60.0], &names[0], centred(20.0, ink));
                drawing.write([middle, y + 86.0], &names[1], centred(20.0, ink));
                drawing.write(
                    [middle, line(sum.rows.len()) + 20.0],
                    minus_signs(sum.totals[term]),
                    centred(22.0, ink),
                );
            }
            for (row, (_, name, weights)) in sum.rows.iter().enumerate() {
                drawing.write([x, line(row) + 20.0], name, style);
                weights.iter().enumerate().for_each(|(term, &weight)| {
                    tile(&mut drawing, [column(term), line(row)], CELL * 1.2, weight)
                });
            }
            drawing.write(
                [x, line(sum.rows.len()) + 20.0],
                "sum",
                Type { ink: Ink::Quiet, ..style },
            );
            drawing.write([x, line(sum.rows.len() + 1) + 16.0], &sum.left, style.bold());
        }
        drawing.size = corner;
        let subtitle = "above: the blocks of A × those of B → the blocks of C that the product enters · below: each block of C, term by term";
        Figure::drawn("grid", [self.headline(), subtitle.into()], drawing)
    }
}
