//! The frame around every block method: when to stop, and what to do with sides that do not divide.

use super::{Algebra, MatrixMethod, Shape};
use crate::math::algorithms::context::Parameters;
use crate::math::arith::probe::Probe;
use crate::math::arith::scratch::carve;
use crate::math::kernels::matrix::{MatrixKernel, panel_len};
use crate::math::kernels::view::{MatMut, MatRef};

/// One level's view of a product. Quadrants run [11, 12, 21, 22].
pub struct Blocks<'a, T> {
    pub a: [MatRef<'a, T>; 4],
    pub b: [MatRef<'a, T>; 4],
    pub c: [MatMut<'a, T>; 4],
    /// Spare blocks shaped like a quadrant of A, of B and of C.
    pub spare: [MatMut<'a, T>; 3],
    /// For the sub-products.
    pub scratch: &'a mut [T],
}

/// One level of a method that multiplies 2×2 matrices of blocks.
pub trait BlockScheme: Copy + Send + 'static {
    fn combine<R: MatrixKernel, P: Probe>(self, op: &mut Algebra<R, P>, blocks: Blocks<R::Elem>);
}

impl<S: BlockScheme> MatrixMethod for S {
    /// Three spare blocks a level, under n² in all for a square, and the leaf's panels. The
    /// strips peeled from odd dimensions are too thin to be packed.
    fn scratch_len(self, mut shape: Shape, parameters: Parameters) -> usize {
        let mut total = 0;
        while shape.smallest() > parameters.cutoff {
            let kept;
            (kept, shape) = shape.level([2; 3], parameters.odd);
            total += kept;
        }
        total + panel_len(shape.inner, shape.cols, parameters.threads)
    }

    #[inline]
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
            if shape.smallest() <= op.cx.cutoff {
                op.leaf(c, a, b, scratch);
            } else {
                evenly(
                    op,
                    [2; 3],
                    c,
                    a,
                    b,
                    scratch,
                    #[inline(always)]
                    |op, c, a, b, scratch| {
                        let (spare, scratch) =
                            spare_blocks(Shape::of(a, b).divided([2; 3]), scratch);
                        self.combine(
                            op,
                            Blocks {
                                a: a.quadrants(),
                                b: b.quadrants(),
                                c: c.quadrants(),
                                spare,
                                scratch,
                            },
                        );
                    },
                );
            }
        });
    }
}

/// Blocks shaped like A, B and C, and the rest of the scratch space.
#[inline(always)]
pub(super) fn spare_blocks<T>(shape: Shape, scratch: &mut [T]) -> ([MatMut<'_, T>; 3], &mut [T]) {
    let (Shape { rows, inner, cols }, ([x, y, z], rest)) = (shape, carve(scratch, shape.areas()));
    ([MatMut::new(x, rows, inner), MatMut::new(y, inner, cols), MatMut::new(z, rows, cols)], rest)
}

/// Gives `core` a product whose sides are multiples of `units`, by padding or by peeling.
#[inline(always)]
pub(super) fn evenly<R: MatrixKernel, P: Probe>(
    op: &mut Algebra<R, P>,
    units: [usize; 3],
    mut c: MatMut<R::Elem>,
    a: MatRef<R::Elem>,
    b: MatRef<R::Elem>,
    scratch: &mut [R::Elem],
    core: impl FnOnce(
        &mut Algebra<R, P>,
        MatMut<R::Elem>,
        MatRef<R::Elem>,
        MatRef<R::Elem>,
        &mut [R::Elem],
    ),
) {
    let (shape, mut copies, mut scratch) = (Shape::of(a, b), None, scratch);
    let even = shape.evened(units, op.cx.odd);
    if even != shape {
        let ([mut x, mut y, z], rest) = spare_blocks(even, scratch);
        op.copy_corner(&mut x, a);
        op.copy_corner(&mut y, b);
        (copies, scratch) = (Some((x, y, z)), rest);
    }
    // One call for both, so that a level is compiled once.
    let (target, a, b) = match &mut copies {
        Some((x, y, z)) => (z.reborrow(), x.view(), y.view()),
        None => (c.reborrow(), a, b),
    };
    peeled(op, units, target, a, b, scratch, core);
    if let Some((.., z)) = &copies {
        op.copy_corner(&mut c, z.view());
    }
}

/// Gives `core` the largest part whose sides are multiples of `units`, and makes up for the rows and
/// columns left over with thin classical products. That is O(n²) work, where padding to a power of
/// two could cost seven times the whole.
#[inline(always)]
pub(super) fn peeled<R: MatrixKernel, P: Probe>(
    op: &mut Algebra<R, P>,
    units: [usize; 3],
    c: MatMut<R::Elem>,
    a: MatRef<R::Elem>,
    b: MatRef<R::Elem>,
    scratch: &mut [R::Elem],
    core: impl FnOnce(
        &mut Algebra<R, P>,
        MatMut<R::Elem>,
        MatRef<R::Elem>,
        MatRef<R::Elem>,
        &mut [R::Elem],
    ),
) {
    let whole = Shape::of(a, b).divided(units);
    let [rows, inner, cols] =
        [whole.rows * units[0], whole.inner * units[1], whole.cols * units[2]];
    let (a_top, a_last_rows) = a.split_rows(rows);
    let (a_core, a_last_cols) = a_top.split_cols(inner);
    let (b_left, b_last_cols) = b.split_cols(cols);
    let (b_core, b_last_rows) = b_left.split_rows(inner);
    let (c_top, c_last_rows) = c.split_rows(rows);
    let (mut c_core, c_last_cols) = c_top.split_cols(cols);

    core(op, c_core.reborrow(), a_core, b_core, scratch);
    op.note("core", c_core.view());
    if a_last_cols.cols() > 0 {
        op.accumulate(c_core, a_last_cols, b_last_rows);
    }
    if b_last_cols.cols() > 0 {
        op.leaf(c_last_cols, a_top, b_last_cols, scratch);
    }
    if a_last_rows.rows() > 0 {
        op.leaf(c_last_rows, a_last_rows, b, scratch);
    }
}
