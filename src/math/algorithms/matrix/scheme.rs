//! Any bilinear ⟨m,k,n⟩ scheme, applied recursively: r products of blocks at each level.
//!
//! An oblong scheme alone would leave ever thinner blocks. So each level takes whichever of its
//! three rotations keeps the blocks thickest, and three levels together shrink every side alike.

use smallvec::SmallVec;

use super::bilinear::{Grid, Product};
use super::recursion::{evenly, spare_blocks};
use super::{Algebra, MatrixMethod, Shape};
use crate::compact::sort_by_key;
use crate::math::algorithms::context::Parameters;
use crate::math::arith::probe::Probe;
use crate::math::kernels::combination::{Factor, Term};
use crate::math::kernels::matrix::{MatrixKernel, panel_len};
use crate::math::kernels::view::{MatMut, MatRef};
use crate::math::theory::scheme::{Form, Scheme};

/// A matrix's blocks, on the stack for schemes up to 5×5.
type Parts<T> = SmallVec<[T; 25]>;

/// A scheme made ready to run.
#[derive(Debug)]
pub struct Recursion {
    rotations: Vec<Rotation>,
    pub divisor: u32,
}

#[derive(Debug)]
pub struct Rotation {
    pub split: [usize; 3],
    pub products: Vec<[Vec<Term>; 3]>,
}

impl Rotation {
    fn new(scheme: &Scheme) -> Self {
        let operand = |form: &Form<i64>| {
            let mut form = form.clone();
            // A sum that starts with a plain copy needs no negation.
            sort_by_key(&mut form, |&(_, value)| value != 1);
            let term = |(index, (block, value))| Term {
                block,
                factor: Factor::of(value),
                is_first: index == 0,
            };
            form.into_iter().enumerate().map(term).collect()
        };
        let mut is_empty = vec![true; scheme.shape[0] * scheme.shape[2]];
        let mut target = |&(block, value): &(usize, i64)| Term {
            block,
            factor: Factor::of(value),
            is_first: std::mem::take(&mut is_empty[block]),
        };
        let products = scheme
            .products
            .iter()
            .map(|[a, b, c]| [operand(a), operand(b), c.iter().map(&mut target).collect()]);
        Self { split: scheme.shape, products: products.collect() }
    }
}

impl Recursion {
    pub fn new(scheme: &Scheme) -> Self {
        let turns = std::iter::successors(Some(scheme.clone()), |scheme| Some(scheme.rotated()));
        let rotations =
            turns.take(if scheme.is_square() { 1 } else { 3 }).map(|scheme| Rotation::new(&scheme));
        Self { rotations: rotations.collect(), divisor: scheme.divisor }
    }

    /// The side of the square that one round of its rotations takes down to single entries.
    pub fn period(&self) -> usize {
        self.rotations.iter().map(|rotation| rotation.split[0]).product()
    }

    /// `None` for a leaf.
    pub fn rotation(&self, shape: Shape, cutoff: usize) -> Option<&Rotation> {
        let thickness = |rotation: &&Rotation| shape.divided(rotation.split).smallest();
        let rotations = self.rotations.iter().rev().filter(|_| shape.smallest() > cutoff);
        rotations.max_by_key(thickness).filter(|rotation| thickness(rotation) > 0)
    }
}

impl MatrixMethod for &Recursion {
    fn scratch_len(self, mut shape: Shape, parameters: Parameters) -> usize {
        // The strips peeled at the root may be thick enough to be packed.
        let mut total = panel_len(shape.inner, shape.cols, parameters.threads);
        while let Some(rotation) = self.rotation(shape, parameters.cutoff) {
            let kept;
            (kept, shape) = shape.level(rotation.split, parameters.odd);
            total += kept;
        }
        total
    }

    fn multiply<R: MatrixKernel, P: Probe>(
        self,
        op: &mut Algebra<R, P>,
        c: MatMut<R::Elem>,
        a: MatRef<R::Elem>,
        b: MatRef<R::Elem>,
        scratch: &mut [R::Elem],
    ) {
        let shape = Shape::of(a, b);
        op.product(c, [a, b], |op, c| {
            let Some(rotation) = self.rotation(shape, op.cx.cutoff) else {
                return op.leaf(c, a, b, scratch);
            };
            let [m, k, n] = rotation.split;
            evenly(op, rotation.split, c, a, b, scratch, |op, mut c, a, b, scratch| {
                let (spare, scratch) =
                    spare_blocks(Shape::of(a, b).divided(rotation.split), scratch);
                let (a, b): (Parts<_>, Parts<_>) =
                    (a.blocks(m, k).collect(), b.blocks(k, n).collect());
                let mut targets: Parts<_> = c.reborrow().blocks(m, n).collect();
                let mut grid = Grid { a: &a, b: &b, c: &mut targets, spare, scratch };
                for [a, b, c] in &rotation.products {
                    op.bilinear(Product { a, b, c }, &mut grid, self);
                }
                drop(targets);
                if self.divisor > 1 {
                    op.by_rows(c.shape().0, |ring, i| ring.divide(c.row_mut(i), self.divisor));
                }
            });
        });
    }
}
