//! One product of a bilinear scheme: a sum of A's blocks times a sum of B's, added into C's.

use super::{Algebra, MatrixMethod, Shape};
use crate::math::arith::probe::Probe;
use crate::math::kernels::combination::{Sum, Targets, Term};
use crate::math::kernels::matrix::{Leaf, MatrixKernel, can_fuse, multiply_sums};
use crate::math::kernels::view::{MatMut, MatRef};

#[derive(Clone, Copy)]
pub struct Product<'a> {
    pub a: &'a [Term],
    pub b: &'a [Term],
    pub c: &'a [Term],
}

/// One level's view of a product, with each matrix's blocks in row order.
pub struct Grid<'a, 'm, T> {
    pub a: &'a [MatRef<'a, T>],
    pub b: &'a [MatRef<'a, T>],
    pub c: &'a mut [MatMut<'m, T>],
    /// Spare blocks shaped like one of A, of B and of C.
    pub spare: [MatMut<'a, T>; 3],
    /// For the sub-products.
    pub scratch: &'a mut [T],
}

impl<R: MatrixKernel, P: Probe> Algebra<'_, '_, R, P> {
    /// A leaf copies its operands anyway, and one of this shape can form their sums as it does so.
    #[inline(always)]
    pub(super) fn fuses(&self, shape: Shape) -> bool {
        !P::TRACES
            && shape.smallest() <= self.cx.cutoff
            && can_fuse(shape.rows, shape.inner, shape.cols)
    }

    /// Carries out `product`, with `method` for `c = a · b` on blocks.
    #[inline(always)]
    pub(super) fn bilinear(
        &mut self,
        product: Product,
        grid: &mut Grid<R::Elem>,
        method: impl MatrixMethod,
    ) {
        let (a, b) =
            (Sum { blocks: grid.a, terms: product.a }, Sum { blocks: grid.b, terms: product.b });
        let shape = Shape::of(grid.a[0], grid.b[0]);
        for (terms, area) in [product.a, product.b, product.c].into_iter().zip(shape.areas()) {
            self.cx.probe.adds(area * terms.iter().filter(|term| !term.is_first).count());
        }

        if self.fuses(shape) {
            let c = Targets { blocks: grid.c, terms: product.c };
            let leaf = Leaf { c, a, b, panels: grid.scratch, interrupt: self.cx.interrupt };
            return self.call(shape.smallest(), |op| {
                op.report_classical(shape);
                multiply_sums(op.ring, op.cx.isa, leaf);
            });
        }

        let [left, right, spare] = &mut grid.spare;
        let (a, b) = (a.formed(self.pass(), left), b.formed(self.pass(), right));
        // A block of C that starts as this very product can receive it directly.
        let direct = product.c.iter().find(|term| term.is_copy()).map(|term| term.block);
        let out = match direct {
            Some(block) => grid.c[block].reborrow(),
            None => spare.reborrow(),
        };
        method.multiply(self, out, a, b, grid.scratch);
        Targets { blocks: grid.c, terms: product.c }.receive(self.pass(), direct, spare.view());
    }
}
