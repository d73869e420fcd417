//! The inverse of an upper triangular matrix by blocks: two half-size inverses and two products,
//! so T(n) = 2T(n/2) + Θ(n^log₂7), and inversion inherits the product's exponent.
//!
//! ```text
//! ┌ T1  U  ┐⁻¹   ┌ T1⁻¹  −T1⁻¹·U·T2⁻¹ ┐
//! └ 0   T2 ┘   = └ 0      T2⁻¹        ┘
//! ```

use super::substitution::Substitution;
use super::{Algebra, Inversion, is_leaf};
use crate::math::algorithms::context::Parameters;
use crate::math::algorithms::matrix::auto::Auto;
use crate::math::algorithms::matrix::{MatrixMethod, Shape};
use crate::math::arith::probe::Probe;
use crate::math::kernels::matrix::{MatrixKernel, panel_len};
use crate::math::kernels::view::MatMut;

pub struct Triangular;

impl Inversion for Triangular {
    /// A smaller product may stop splitting sooner than the largest, and so pack wider panels.
    fn scratch_len(n: usize, parameters: Parameters) -> usize {
        let half = n.div_ceil(2);
        half * half
            + Auto.scratch_len(Shape::square(half), parameters)
            + panel_len(half, half, parameters.threads)
    }

    fn invert<R: MatrixKernel, P: Probe>(
        op: &mut Algebra<R, P>,
        t: MatMut<R::Elem>,
        scratch: &mut [R::Elem],
    ) {
        let (n, _) = t.shape();
        if is_leaf(n, op.cx.cutoff) {
            return Substitution::invert(op, t, scratch);
        }
        op.call(n, |op| {
            let [mut t1, mut u, _, mut t2] = t.quadrants();
            Self::invert(op, t1.reborrow(), scratch);
            Self::invert(op, t2.reborrow(), scratch);
            let (rows, cols) = u.shape();
            let (entries, scratch) = scratch.split_at_mut(rows * cols);
            let mut left = MatMut::new(entries, rows, cols);
            Auto.multiply(op, left.reborrow(), t1.view(), u.view(), scratch);
            Auto.multiply(op, u.reborrow(), left.view(), t2.view(), scratch);
            op.by_rows(rows, |ring, i| {
                u.row_mut(i).iter_mut().for_each(|entry| *entry = ring.negate(entry))
            });
        });
    }
}
