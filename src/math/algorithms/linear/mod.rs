//! Inverses, determinants and linear systems, which cost no more than a matrix product does.

pub mod bound;
pub mod euclid;
pub mod gauss;
pub mod lifting;
pub mod lu;
pub mod residues;
pub mod substitution;
#[cfg(test)]
mod tests;
pub mod triangular;

use super::context::{Algebra, Parameters};
use crate::math::arith::probe::Probe;
use crate::math::kernels::matrix::MatrixKernel;
use crate::math::kernels::view::{MatMut, MatRef};

/// Between the cutoff and this size a matrix is still halved, but multiplied classically. That is
/// the plain method's work, in an order that suits the caches.
const SMALLEST_BLOCK: usize = 8;

fn is_leaf(size: usize, cutoff: usize) -> bool {
    size <= cutoff.min(SMALLEST_BLOCK)
}

pub trait Inversion: 'static {
    fn scratch_len(n: usize, parameters: Parameters) -> usize;

    /// Replaces a square matrix, which must have an inverse, by that inverse.
    fn invert<R: MatrixKernel, P: Probe>(
        op: &mut Algebra<R, P>,
        a: MatMut<R::Elem>,
        scratch: &mut [R::Elem],
    );
}

/// A way to find P·A = L·U, and to solve with the factors.
pub trait Elimination: 'static {
    /// For an n×n matrix with `cols` right-hand sides.
    fn workspace(n: usize, cols: usize, parameters: Parameters) -> usize;

    /// Overwrites `a`, which is at least as tall as it is wide, with U and with L below the diagonal,
    /// where L has ones. Step j swaps row j with row `swaps[j]`. A column without a pivot leaves a zero
    /// on the diagonal.
    fn factor<R: MatrixKernel, P: Probe>(
        op: &mut Algebra<R, P>,
        a: MatMut<R::Elem>,
        swaps: &mut [usize],
        scratch: &mut [R::Elem],
    );

    /// `b = L⁻¹·b`
    fn forward<R: MatrixKernel, P: Probe>(
        op: &mut Algebra<R, P>,
        lu: MatRef<R::Elem>,
        b: MatMut<R::Elem>,
        scratch: &mut [R::Elem],
    );

    /// `b = U⁻¹·b`
    fn backward<R: MatrixKernel, P: Probe>(
        op: &mut Algebra<R, P>,
        lu: MatRef<R::Elem>,
        b: MatMut<R::Elem>,
        scratch: &mut [R::Elem],
    );

    /// Leaves the factors in `a` and A⁻¹·b in `b`, which may have no columns. Gives whether the
    /// rows were swapped an odd number of times, or `None` if A is singular.
    fn solve<R: MatrixKernel, P: Probe>(
        op: &mut Algebra<R, P>,
        mut a: MatMut<R::Elem>,
        mut b: MatMut<R::Elem>,
        scratch: &mut [R::Elem],
    ) -> Option<bool> {
        let (n, cols) = b.shape();
        let (mut swaps, mut is_regular) = (vec![0; n], false);
        op.call(n, |op| {
            Self::factor(op, a.reborrow(), &mut swaps, scratch);
            is_regular = (0..n).all(|i| op.ring.merit(&a.view().row(i)[i]) > 0.0);
            if is_regular && cols > 0 {
                swap_rows(&mut b, &swaps);
                Self::forward(op, a.view(), b.reborrow(), scratch);
                Self::backward(op, a.view(), b, scratch);
            }
        });
        is_regular
            .then(|| swaps.iter().enumerate().filter(|&(j, &other)| j != other).count() % 2 == 1)
    }
}

fn swap_rows<T>(matrix: &mut MatMut<T>, swaps: &[usize]) {
    for (j, &other) in swaps.iter().enumerate().filter(|&(j, &other)| j != other) {
        let (mut above, mut below) = matrix.reborrow().split_rows(other);
        above.row_mut(j).swap_with_slice(below.row_mut(0));
    }
}

/// The inverse solves A·X = I.
impl<E: Elimination> Inversion for E {
    fn scratch_len(n: usize, parameters: Parameters) -> usize {
        n * n + E::workspace(n, n, parameters)
    }

    fn invert<R: MatrixKernel, P: Probe>(
        op: &mut Algebra<R, P>,
        mut a: MatMut<R::Elem>,
        scratch: &mut [R::Elem],
    ) {
        let (n, _) = a.shape();
        let (entries, scratch) = scratch.split_at_mut(n * n);
        let mut factors = MatMut::new(entries, n, n);
        op.by_rows(n, |ring, i| {
            factors.row_mut(i).swap_with_slice(a.row_mut(i));
            a.row_mut(i).fill(ring.integer(0));
            a.row_mut(i)[i] = ring.integer(1);
        });
        E::solve(op, factors, a, scratch);
    }
}
