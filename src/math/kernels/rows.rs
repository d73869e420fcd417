//! Passes over the rows of a block, compiled for wide vectors. They know no probe, so each is
//! compiled once for a ring.

use super::isa::Isa;
use super::parallel::in_bands;
use super::view::{MatMut, MatRef};
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::ring::Ring;

/// What a pass runs with.
pub struct Pass<'a, R> {
    pub ring: &'a R,
    pub isa: Isa,
    pub interrupt: &'a Interrupt,
}

impl<R: Ring> Pass<'_, R> {
    /// `for_each_row` in the ring, with a look at the interrupt before each row.
    #[inline(always)]
    pub fn by_rows(&self, (rows, cols): (usize, usize), mut row: impl FnMut(&R, usize)) {
        // A local copy tells the compiler that no store can change the modulus.
        let (ring, interrupt) = (self.ring.clone(), self.interrupt);
        // An element larger than a word gains nothing from vectors.
        if const { size_of::<R::Elem>() > 8 } {
            for i in 0..rows {
                interrupt.check();
                row(&ring, i);
            }
        } else {
            for_each_row(
                self.isa,
                rows,
                cols,
                #[inline(always)]
                move |i| {
                    interrupt.check();
                    row(&ring, i);
                },
            );
        }
    }

    /// The rows of `out` with their indices, shared among the threads.
    #[inline(always)]
    pub fn writing(
        &self,
        out: &mut MatMut<R::Elem>,
        row: impl Fn(&R, &mut [R::Elem], usize) + Sync,
    ) {
        in_bands(std::slice::from_mut(out), 1, &mut [], |first, band, _| {
            self.by_rows(
                band[0].shape(),
                #[inline(always)]
                |ring, i| row(ring, band[0].row_mut(i), first + i),
            );
        });
    }
}

/// `out = operation(a, b)`, entry by entry.
pub fn combine<R: Ring>(
    pass: Pass<R>,
    out: &mut MatMut<R::Elem>,
    [a, b]: [MatRef<R::Elem>; 2],
    operation: impl Fn(&R, &R::Elem, &R::Elem) -> R::Elem + Sync,
) {
    pass.writing(
        out,
        #[inline(always)]
        |ring, out, i| {
            for ((out, a), b) in out.iter_mut().zip(a.row(i)).zip(b.row(i)) {
                *out = operation(ring, a, b);
            }
        },
    );
}

/// `acc = operation(acc, b)`, entry by entry.
pub fn update<R: Ring>(
    pass: Pass<R>,
    acc: &mut MatMut<R::Elem>,
    b: MatRef<R::Elem>,
    operation: impl Fn(&R, &R::Elem, &R::Elem) -> R::Elem + Sync,
) {
    pass.writing(
        acc,
        #[inline(always)]
        |ring, acc, i| {
            for (acc, b) in acc.iter_mut().zip(b.row(i)) {
                *acc = operation(ring, acc, b);
            }
        },
    );
}

/// `row += factor · other`
pub fn add_multiple<R: Ring>(
    pass: Pass<R>,
    row: &mut [R::Elem],
    factor: R::Elem,
    other: &[R::Elem],
) {
    let interrupt = pass.interrupt;
    pass.by_rows(
        (1, row.len()),
        #[inline(always)]
        move |ring, _| {
            // An element larger than a word lives on the heap, and may have grown slow.
            let run = if size_of::<R::Elem>() > 8 { 1 } else { usize::MAX };
            for (row, other) in row.chunks_mut(run).zip(other.chunks(run)) {
                interrupt.check();
                ring.add_multiple(row, &factor, other);
            }
        },
    );
}

/// Applies `work` to each row index, with wide vectors where rows are long enough to use them.
#[inline(always)]
pub fn for_each_row(isa: Isa, rows: usize, cols: usize, mut work: impl FnMut(usize)) {
    let isa = if cols < 8 { Isa::PORTABLE } else { isa };
    isa.run(
        #[inline(always)]
        || {
            for i in 0..rows {
                work(i);
            }
        },
    );
}

/// Fills `to` with what it shares with the top left of `from`, and the rest with zeros.
#[inline(never)]
pub fn copy_corner<R: Ring>(
    ring: &R,
    interrupt: &Interrupt,
    to: &mut MatMut<R::Elem>,
    from: MatRef<R::Elem>,
) {
    let (rows, cols) = to.shape();
    for i in 0..rows {
        interrupt.check();
        let shared = if i < from.rows() { &from.row(i)[..cols.min(from.cols())] } else { &[] };
        let (copy, zeros) = to.row_mut(i).split_at_mut(shared.len());
        copy.clone_from_slice(shared);
        zeros.fill(ring.zero());
    }
}
