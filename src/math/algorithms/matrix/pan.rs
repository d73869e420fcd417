//! Pan's trilinear aggregation (1978): n³/3 + 6n² − 4n/3 products for even n, which at n = 70 is
//! 143,640, and gives the exponent 2.795 if applied to blocks. Here it runs once, on entries.
//!
//! This is a reconstruction. Its eight aggregates follow the restatement by Schwartz and Zwecher
//! (arXiv:2508.01748); the count is Pan's, but signs and labels may differ from his paper.
//!
//! Write the product as trace(A·B·Z) for a dummy Z, and cut each matrix into quadrants of side s.
//! A type t names a signed quadrant of each, and a successor t′. The one product
//!
//! ```text
//! (X_t(i,j) + X_t′(j,k) + X_t″(k,i)) · (Y_t(i,j) + Y_t′(j,k) + Y_t″(k,i))
//! ```
//!
//! sent to the same three places of Z holds three wanted terms among its 27. Of the rest, three
//! cancel between types, and 21 have two factors on one pair of indices. Those can be summed over
//! the third index first, so 3s² products a type take them away.

use super::recursion::peeled;
use super::{Algebra, MatrixMethod, Shape};
use crate::math::algorithms::context::Parameters;
use crate::math::arith::probe::Probe;
use crate::math::arith::scratch::carve;
use crate::math::kernels::matrix::{MatrixKernel, panel_len};
use crate::math::kernels::view::{MatMut, MatRef};

/// A quadrant in row order, and whether it is negated.
type Signed = (usize, bool);

/// The terms with three equal indices are in no aggregate. Each rides in a correction, as a
/// diagonal entry of this quadrant of A, of −B or of Z.
#[derive(Clone, Copy)]
enum Extra {
    X(usize),
    Y(usize),
    Z(usize),
}

struct Type {
    x: Signed,
    y: Signed,
    z: Signed,
    next: usize,
    extra: Extra,
}

/// The last four are the first four with the halves exchanged.
#[rustfmt::skip]
const TYPES: [Type; 8] = {
    const fn plus(quadrant: usize) -> Signed { (quadrant, false) }
    const fn minus(quadrant: usize) -> Signed { (quadrant, true) }
    [
        Type { x:  plus(0), y: plus(0), z:  plus(0), next: 0, extra: Extra::Z(0) },
        Type { x: minus(0), y: plus(2), z:  plus(1), next: 2, extra: Extra::X(3) },
        Type { x:  plus(2), y: plus(1), z:  plus(0), next: 3, extra: Extra::Z(3) },
        Type { x:  plus(1), y: plus(0), z: minus(2), next: 1, extra: Extra::Y(3) },
        Type { x:  plus(3), y: plus(3), z:  plus(3), next: 4, extra: Extra::Z(3) },
        Type { x: minus(3), y: plus(1), z:  plus(2), next: 6, extra: Extra::X(0) },
        Type { x:  plus(1), y: plus(2), z:  plus(3), next: 7, extra: Extra::Z(0) },
        Type { x:  plus(2), y: plus(3), z: minus(1), next: 5, extra: Extra::Y(0) },
    ]
};

#[derive(Clone, Copy, Default)]
pub struct Pan;

/// The side of the even cubes that a product is cut into. What they leave over is classical.
fn cube_side(shape: Shape) -> usize {
    shape.smallest() / 2 * 2
}

impl MatrixMethod for Pan {
    fn scratch_len(self, shape: Shape, parameters: Parameters) -> usize {
        (6 * cube_side(shape).pow(2)).max(panel_len(shape.inner, shape.cols, parameters.threads))
    }

    fn multiply<R: MatrixKernel, P: Probe>(
        self,
        op: &mut Algebra<R, P>,
        c: MatMut<R::Elem>,
        a: MatRef<R::Elem>,
        b: MatRef<R::Elem>,
        scratch: &mut [R::Elem],
    ) {
        let (shape, side) = (Shape::of(a, b), cube_side(Shape::of(a, b)));
        op.call(shape.smallest(), |op| {
            if side == 0 {
                return op.leaf(c, a, b, scratch);
            }
            let Shape { rows, inner, cols } = shape.divided([side; 3]);
            peeled(op, [side; 3], c, a, b, scratch, |op, mut c, a, b, scratch| {
                op.by_rows(c.shape().0, |ring, i| c.row_mut(i).fill(ring.integer(0)));
                for (index, mut c) in c.blocks(rows, cols).enumerate() {
                    let across = a.blocks(rows, inner).skip(index / cols * inner);
                    let down = b.blocks(inner, cols).skip(index % cols).step_by(cols);
                    for (a, b) in across.zip(down) {
                        Cube::new(op, [a, b], scratch).add_to(c.reborrow());
                    }
                }
            });
        });
    }
}

/// One even cube. Each array holds the eight types' quadrants, one after another.
struct Cube<'a, 'r, 'cx, R: MatrixKernel, P> {
    op: &'a mut Algebra<'r, 'cx, R, P>,
    s: usize,
    quadrants: [[MatRef<'a, R::Elem>; 4]; 2],
    x: &'a [R::Elem],
    y: &'a [R::Elem],
    /// What each entry of each type's Z has been sent.
    z: &'a mut [R::Elem],
}

impl<'a, 'r, 'cx, R: MatrixKernel, P: Probe> Cube<'a, 'r, 'cx, R, P> {
    fn new(
        op: &'a mut Algebra<'r, 'cx, R, P>,
        operands: [MatRef<'a, R::Elem>; 2],
        scratch: &'a mut [R::Elem],
    ) -> Self {
        let (s, quadrants) = (operands[0].rows() / 2, operands.map(MatRef::quadrants));
        let ([x, y, z], _) = carve(scratch, [8 * s * s; 3]);
        op.by_rows(8 * s, |ring, row| {
            let own = &TYPES[row / s];
            for (copy, quadrants, (quadrant, is_negated)) in
                [(&mut *x, quadrants[0], own.x), (&mut *y, quadrants[1], own.y)]
            {
                for (copy, entry) in
                    copy[row * s..].iter_mut().zip(quadrants[quadrant].row(row % s))
                {
                    *copy = if is_negated { ring.negate(entry) } else { entry.clone() };
                }
            }
            z[row * s..][..s].fill(ring.integer(0));
        });
        Self { op, s, quadrants, x, y, z }
    }

    fn at(&self, t: usize, i: usize, j: usize) -> usize {
        (t * self.s + i) * self.s + j
    }

    /// Z_t(i,j), Z_t′(j,k) and Z_t″(k,i)
    fn places(&self, t: usize, [i, j, k]: [usize; 3]) -> [usize; 3] {
        let next = TYPES[t].next;
        [self.at(t, i, j), self.at(next, j, k), self.at(TYPES[next].next, k, i)]
    }

    fn add_to(mut self, c: MatMut<R::Elem>) {
        let mut c = c.quadrants();
        for t in 0..8 {
            self.aggregate(t);
            self.correct(t, &mut c);
        }
        // The coefficient of Z(i,j) is the product's entry (j,i).
        for (t, &Type { z: (quadrant, is_negated), .. }) in TYPES.iter().enumerate() {
            for j in 0..self.s {
                for (i, entry) in
                    c[quadrant % 2 * 2 + quadrant / 2].row_mut(j).iter_mut().enumerate()
                {
                    let sent = &self.z[self.at(t, i, j)];
                    *entry = if is_negated {
                        self.op.minus(entry, sent)
                    } else {
                        self.op.plus(entry, sent)
                    };
                }
            }
        }
    }

    /// An aggregate is unchanged by a turn of its indices and its type, so one turn of each
    /// triple is enough: i ≤ j < k, or k < j ≤ i.
    fn aggregate(&mut self, t: usize) {
        let s = self.s;
        for (i, j) in (0..s).flat_map(|i| (0..s).map(move |j| (i, j))) {
            self.op.cx.interrupt.check();
            for k in (0..if j <= i { j } else { 0 }).chain(if i <= j { j + 1 } else { s }..s) {
                let places = self.places(t, [i, j, k]);
                let [x, y] = [self.x, self.y].map(|entries| {
                    let pair = self.op.plus(&entries[places[0]], &entries[places[1]]);
                    self.op.plus(&pair, &entries[places[2]])
                });
                let product = self.op.times(&x, &y);
                for place in places {
                    self.z[place] = self.op.plus(&self.z[place], &product);
                }
            }
        }
    }

    /// The sums over k of M_t′(j,k), for each j, and of M_t″(k,i), for each i.
    fn margins(&mut self, t: usize, entries: &[R::Elem]) -> [Vec<R::Elem>; 2] {
        let s = self.s;
        [1, 2].map(|turn| {
            let sum = |index: usize| {
                self.op.cx.interrupt.check();
                let first = entries[self.places(t, [index, index, 0])[turn]].clone();
                (1..s).fold(first, |sum, k| {
                    let place = self.places(t, [index, index, k])[turn];
                    self.op.plus(&sum, &entries[place])
                })
            };
            (0..s).map(sum).collect()
        })
    }

    fn correct(&mut self, t: usize, c: &mut [MatMut<R::Elem>; 4]) {
        let (s, ring, operands) = (self.s, self.op.ring, [self.x, self.y]);
        let margins = operands.map(|entries| self.margins(t, entries));
        // The plain products X_t(i,j)·Y_t(i,j), totalled for each j and for each i.
        let mut totals = [vec![ring.integer(0); s], vec![ring.integer(0); s]];
        for (i, j) in (0..s).flat_map(|i| (0..s).map(move |j| (i, j))) {
            self.op.cx.interrupt.check();
            let [own, second, third] = self.places(t, [i, j, i]);
            let (x, y) = (&self.x[own], &self.y[own]);
            let plain = self.op.times(x, y);
            let [mut side_x, mut side_y] =
                [0, 1].map(|m| self.op.plus(&margins[m][0][j], &margins[m][1][i]));
            if i == j {
                // No aggregate has k = i = j, so that k is left out of every sum.
                for place in [second, third] {
                    side_x = self.op.minus(&side_x, &self.x[place]);
                    side_y = self.op.minus(&side_y, &self.y[place]);
                    self.z[place] = self.op.plus(&self.z[place], &plain);
                }
                match TYPES[t].extra {
                    Extra::X(quadrant) => {
                        side_x = self.op.minus(&side_x, &self.quadrants[0][quadrant].row(i)[i])
                    }
                    Extra::Y(quadrant) => {
                        side_y = self.op.plus(&side_y, &self.quadrants[1][quadrant].row(i)[i])
                    }
                    Extra::Z(quadrant) => {
                        let entry = &mut c[quadrant].row_mut(i)[i];
                        *entry = self.op.plus(entry, &plain);
                    }
                }
            }
            let repeats = ring.integer((s - usize::from(i == j)) as i64);
            for unwanted in
                [self.op.times(&side_x, y), self.op.times(x, &side_y), ring.scale(&plain, &repeats)]
            {
                self.z[own] = self.op.minus(&self.z[own], &unwanted);
            }
            for (totals, index) in totals.iter_mut().zip([j, i]) {
                totals[index] = self.op.plus(&totals[index], &plain);
            }
        }
        for (index, k) in (0..s).flat_map(|index| (0..s).map(move |k| (index, k))) {
            for (place, totals) in
                self.places(t, [index, index, k]).into_iter().skip(1).zip(&totals)
            {
                self.z[place] = self.op.minus(&self.z[place], &totals[index]);
            }
        }
    }
}
