//! Multiplication by inversion, which shows that inverting is no easier than multiplying:
//!
//! ```text
//! ┌ I A 0 ┐⁻¹   ┌ I −A  A·B ┐
//! │ 0 I B │   = │ 0  I  −B  │
//! └ 0 0 I ┘     └ 0  0   I  ┘
//! ```
//!
//! The inversion knows nothing of that pattern. Its pivots are all 1, so any ring will do.

use super::{Algebra, MatrixMethod, Shape};
use crate::math::algorithms::context::Parameters;
use crate::math::algorithms::linear::Inversion;
use crate::math::algorithms::linear::triangular::Triangular;
use crate::math::arith::probe::Probe;
use crate::math::kernels::matrix::MatrixKernel;
use crate::math::kernels::view::{MatMut, MatRef};

#[derive(Clone, Copy, Default)]
pub struct ViaInverse;

impl MatrixMethod for ViaInverse {
    fn scratch_len(self, Shape { rows, inner, cols }: Shape, parameters: Parameters) -> usize {
        let side = rows + inner + cols;
        side * side + Triangular::scratch_len(side, parameters)
    }

    fn multiply<R: MatrixKernel, P: Probe>(
        self,
        op: &mut Algebra<R, P>,
        mut c: MatMut<R::Elem>,
        a: MatRef<R::Elem>,
        b: MatRef<R::Elem>,
        scratch: &mut [R::Elem],
    ) {
        let Shape { rows, inner, cols } = Shape::of(a, b);
        let side = rows + inner + cols;
        let (entries, scratch) = scratch.split_at_mut(side * side);
        let mut whole = MatMut::new(entries, side, side);
        op.by_rows(side, |ring, i| {
            let row = whole.row_mut(i);
            row.fill(ring.integer(0));
            row[i] = ring.integer(1);
            if i < rows {
                row[rows..][..inner].clone_from_slice(a.row(i));
            } else if i < rows + inner {
                row[rows + inner..].clone_from_slice(b.row(i - rows));
            }
        });
        Triangular::invert(op, whole.reborrow(), scratch);
        op.copy_corner(&mut c, whole.view().split_cols(rows + inner).1);
    }
}
