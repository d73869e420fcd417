//! Linear combinations of blocks, worked a row at a time so that each block is read once.

use super::parallel::in_bands;
use super::rows::Pass;
use super::view::{MatMut, MatRef};
use crate::math::arith::ring::Ring;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    One,
    MinusOne,
    Times(i32),
}

impl Factor {
    pub fn value(self) -> i64 {
        match self {
            Self::One => 1,
            Self::MinusOne => -1,
            Self::Times(value) => value.into(),
        }
    }

    /// The value must fit 32 bits.
    pub fn of(value: i64) -> Self {
        match value {
            1 => Self::One,
            -1 => Self::MinusOne,
            _ => Self::Times(value as i32),
        }
    }
}

/// One block's part in a sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Term {
    pub block: usize,
    pub factor: Factor,
    /// The first term of its sum overwrites, and so costs no addition.
    pub is_first: bool,
}

impl Term {
    pub const fn first(block: usize) -> Self {
        Self { block, factor: Factor::One, is_first: true }
    }

    pub const fn plus(block: usize) -> Self {
        Self { block, factor: Factor::One, is_first: false }
    }

    pub const fn minus(block: usize) -> Self {
        Self { block, factor: Factor::MinusOne, is_first: false }
    }

    pub fn is_copy(self) -> bool {
        self == Self::first(self.block)
    }

    /// Brings `entries` into `sums`.
    #[inline(always)]
    pub fn apply<R: Ring>(self, ring: &R, sums: &mut [R::Elem], entries: &[R::Elem]) {
        macro_rules! each {
            (|$sum:ident, $entry:ident| $value:expr) => {
                for ($sum, $entry) in sums.iter_mut().zip(entries) {
                    *$sum = $value;
                }
            };
        }
        match (self.factor, self.is_first) {
            (Factor::One, true) => each!(|sum, entry| entry.clone()),
            (Factor::One, false) => each!(|sum, entry| ring.add(sum, entry)),
            (Factor::MinusOne, true) => each!(|sum, entry| ring.negate(entry)),
            (Factor::MinusOne, false) => each!(|sum, entry| ring.sub(sum, entry)),
            (Factor::Times(factor), is_first) => {
                let factor = ring.integer(factor.into());
                if is_first {
                    each!(|sum, entry| ring.scale(entry, &factor))
                } else {
                    each!(|sum, entry| ring.add(sum, &ring.scale(entry, &factor)))
                }
            }
        }
    }
}

const ALONE: &[Term] = &[Term::first(0)];

/// An operand that is a sum of blocks of one shape.
pub struct Sum<'a, T> {
    pub blocks: &'a [MatRef<'a, T>],
    pub terms: &'a [Term],
}

impl<T> Clone for Sum<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Sum<'_, T> {}

impl<'a, T> Sum<'a, T> {
    pub fn of(block: &'a MatRef<'a, T>) -> Self {
        Self { blocks: std::slice::from_ref(block), terms: ALONE }
    }

    /// The block, if the sum is just that.
    #[inline(always)]
    pub fn single(self) -> Option<MatRef<'a, T>> {
        if let [term] = *self.terms
            && term.is_copy()
        {
            Some(self.blocks[term.block])
        } else {
            None
        }
    }

    /// Writes the sum's row `i`, from column `first` on, over the whole of `out`.
    #[inline(always)]
    pub fn write_row<R: Ring<Elem = T>>(self, ring: &R, out: &mut [T], i: usize, first: usize) {
        for term in self.terms {
            term.apply(ring, out, &self.blocks[term.block].row(i)[first..]);
        }
    }

    /// The sum as one block, in `spare` if it has to be made.
    #[inline]
    pub fn formed<R: Ring<Elem = T>>(self, pass: Pass<R>, spare: &'a mut MatMut<T>) -> MatRef<'a, T>
    where
        T: Send + Sync,
    {
        if let Some(block) = self.single() {
            return block;
        }
        pass.writing(
            spare,
            #[inline(always)]
            |ring, row, i| {
                self.prefetch(i + 1, 0, self.blocks[0].cols().min(256));
                self.write_row(ring, row, i, 0);
            },
        );
        spare.view()
    }

    #[inline(always)]
    pub fn prefetch(self, i: usize, first: usize, len: usize) {
        for term in self.terms {
            self.blocks[term.block].prefetch(i, first, len);
        }
    }
}

/// The blocks that a product goes into.
pub struct Targets<'a, 'm, T> {
    pub blocks: &'a mut [MatMut<'m, T>],
    pub terms: &'a [Term],
}

impl<'a, 'm, T> Targets<'a, 'm, T> {
    pub fn of(block: &'a mut MatMut<'m, T>) -> Self {
        Self { blocks: std::slice::from_mut(block), terms: ALONE }
    }

    /// Brings a product into the blocks. It lies in the block `direct` already, or else in `spare`.
    #[inline]
    pub fn receive<R: Ring<Elem = T>>(self, pass: Pass<R>, direct: Option<usize>, spare: MatRef<T>)
    where
        T: Send + Sync,
    {
        in_bands(self.blocks, 1, &mut [], |first, blocks, _| {
            pass.by_rows(
                blocks[0].shape(),
                #[inline(always)]
                |ring, i| {
                    for term in self.terms.iter().filter(|term| Some(term.block) != direct) {
                        let (target, source) = match direct {
                            Some(direct) => {
                                let [target, source] = blocks
                                    .get_disjoint_mut([term.block, direct])
                                    .expect("they are two of the blocks");
                                (target, source.view().row(i))
                            }
                            None => (&mut blocks[term.block], spare.row(first + i)),
                        };
                        term.apply(ring, target.row_mut(i), source);
                    }
                },
            );
        });
    }
}
