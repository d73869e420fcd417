//! The block operations that the algorithms are made of. Each runs a kernel and reports its work.

use super::{Algebra, Shape};
use crate::math::arith::probe::Probe;
use crate::math::arith::ring::Ring;
use crate::math::arith::value::Value;
use crate::math::kernels::matrix::{self, MatrixKernel};
use crate::math::kernels::rows::{self, Pass};
use crate::math::kernels::view::{MatMut, MatRef};

impl<'a, 'cx: 'a, R: MatrixKernel, P: Probe> Algebra<'a, 'cx, R, P> {
    #[inline(always)]
    pub(super) fn note(&mut self, name: &'static str, block: MatRef<R::Elem>) {
        self.cx
            .probe
            .note(name, || Value::rows(self.ring, (0..block.rows()).map(|i| block.row(i))));
    }

    /// Runs `body`, which sets `c = a · b`, as one call of the recursion.
    #[inline(always)]
    pub(super) fn product(
        &mut self,
        mut c: MatMut<R::Elem>,
        [a, b]: [MatRef<R::Elem>; 2],
        body: impl FnOnce(&mut Algebra<R, P>, MatMut<R::Elem>),
    ) {
        self.call(
            Shape::of(a, b).smallest(),
            #[inline(always)]
            |op| {
                op.note("a", a);
                op.note("b", b);
                body(op, c.reborrow());
                op.note("product", c.view());
            },
        );
    }

    /// `out = a + b`
    pub(super) fn add(
        &mut self,
        out: &mut MatMut<R::Elem>,
        a: MatRef<R::Elem>,
        b: MatRef<R::Elem>,
    ) {
        rows::combine(self.passing_over(out), out, [a, b], R::add);
    }

    /// `out = a − b`
    pub(super) fn sub(
        &mut self,
        out: &mut MatMut<R::Elem>,
        a: MatRef<R::Elem>,
        b: MatRef<R::Elem>,
    ) {
        rows::combine(self.passing_over(out), out, [a, b], R::sub);
    }

    /// `acc += b`
    pub(super) fn add_to(&mut self, acc: &mut MatMut<R::Elem>, b: MatRef<R::Elem>) {
        rows::update(self.passing_over(acc), acc, b, R::add);
    }

    /// `acc −= b`
    pub fn sub_from(&mut self, acc: &mut MatMut<R::Elem>, b: MatRef<R::Elem>) {
        rows::update(self.passing_over(acc), acc, b, R::sub);
    }

    /// `acc = b − acc`
    pub(super) fn sub_reversed(&mut self, acc: &mut MatMut<R::Elem>, b: MatRef<R::Elem>) {
        rows::update(self.passing_over(acc), acc, b, subtracted_from::<R>);
    }

    #[inline(always)]
    pub(super) fn plus(&mut self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.cx.probe.adds(1);
        self.ring.add(a, b)
    }

    #[inline(always)]
    pub(super) fn minus(&mut self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.cx.probe.adds(1);
        self.ring.sub(a, b)
    }

    #[inline(always)]
    pub fn times(&mut self, a: &R::Elem, b: &R::Elem) -> R::Elem {
        self.cx.probe.mults(1);
        self.ring.mul(a, b)
    }

    /// A division counts as a product.
    pub fn reciprocal(&mut self, value: &R::Elem) -> R::Elem {
        self.cx.probe.mults(1);
        self.ring.reciprocal(value)
    }

    /// `row −= factor · other`
    pub fn subtract_multiple(&mut self, row: &mut [R::Elem], factor: &R::Elem, other: &[R::Elem]) {
        self.cx.probe.mults(row.len());
        self.cx.probe.adds(row.len());
        rows::add_multiple(self.pass(), row, self.ring.negate(factor), other);
    }

    /// Fills `to` with what it shares with the top left of `from`, and the rest with zeros.
    pub fn copy_corner(&self, to: &mut MatMut<R::Elem>, from: MatRef<R::Elem>) {
        rows::copy_corner(self.ring, self.cx.interrupt, to, from);
    }

    /// `c = a · b` by the blocked kernel.
    #[inline]
    pub(super) fn leaf(
        &mut self,
        c: MatMut<R::Elem>,
        a: MatRef<R::Elem>,
        b: MatRef<R::Elem>,
        panels: &mut [R::Elem],
    ) {
        self.report_classical(Shape::of(a, b));
        matrix::multiply(self.ring, self.cx.isa, self.cx.interrupt, c, a, b, panels);
    }

    /// `c += a · b`, for a thin A and B.
    pub(super) fn accumulate(
        &mut self,
        c: MatMut<R::Elem>,
        a: MatRef<R::Elem>,
        b: MatRef<R::Elem>,
    ) {
        self.report_classical(Shape::of(a, b));
        self.cx.probe.adds(a.rows() * b.cols());
        matrix::accumulate_rows(self.ring, self.cx.isa, self.cx.interrupt, c, a, b);
    }

    /// Each entry of C is a sum of `inner` products.
    #[inline(always)]
    pub(super) fn report_classical(&mut self, Shape { rows, inner, cols }: Shape) {
        self.cx.probe.mults(rows * cols * inner);
        self.cx.probe.adds(rows * cols * (inner - 1));
    }

    #[inline(always)]
    pub(super) fn pass(&self) -> Pass<'a, R> {
        Pass { ring: self.ring, isa: self.cx.isa, interrupt: self.cx.interrupt }
    }

    /// Reports one addition for each entry of `out`.
    #[inline(always)]
    fn passing_over(&mut self, out: &MatMut<R::Elem>) -> Pass<'a, R> {
        let (rows, cols) = out.shape();
        self.cx.probe.adds(rows * cols);
        self.pass()
    }

    /// Light work on so many rows, which wide vectors would not repay.
    #[inline(always)]
    pub fn by_rows(&self, rows: usize, mut row: impl FnMut(&R, usize)) {
        for i in 0..rows {
            self.cx.interrupt.check();
            row(self.ring, i);
        }
    }
}

#[inline(always)]
fn subtracted_from<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> R::Elem {
    ring.sub(b, a)
}
