//! The linear steps that the algorithms are made of. Each reports its work.

use crate::math::algorithms::context::Algebra;
use crate::math::arith::probe::Probe;
use crate::math::arith::value::Value;
use crate::math::kernels::polynomial::{self, PolynomialKernel};

#[inline(always)]
pub fn note<R: PolynomialKernel, P: Probe>(
    op: &mut Algebra<R, P>,
    name: &'static str,
    coefficients: &[R::Elem],
) {
    op.cx.probe.note(name, || Value::rows(op.ring, [coefficients]));
}

/// Runs `body`, which sets `out = a · b`, as one call of the recursion. `a` is the longer.
#[inline(always)]
pub fn product<R: PolynomialKernel, P: Probe>(
    op: &mut Algebra<R, P>,
    out: &mut [R::Elem],
    (a, b): (&[R::Elem], &[R::Elem]),
    body: impl FnOnce(&mut Algebra<R, P>, &mut [R::Elem]),
) {
    op.call(
        a.len(),
        #[inline(always)]
        |op| {
            note(op, "a", a);
            note(op, "b", b);
            body(op, out);
            note(op, "product", out);
        },
    );
}

/// `acc += factor · b`, where `b` may be the shorter.
#[inline]
pub fn add_multiple<R: PolynomialKernel, P: Probe>(
    op: &mut Algebra<R, P>,
    acc: &mut [R::Elem],
    factor: i64,
    b: &[R::Elem],
) {
    op.cx.probe.adds(b.len());
    polynomial::add_multiple(op.ring, (op.cx.isa, op.cx.interrupt), acc, factor, b);
}

/// `out = a`, padded with zeros.
#[inline]
pub fn copy<R: PolynomialKernel, P: Probe>(
    op: &mut Algebra<R, P>,
    out: &mut [R::Elem],
    a: &[R::Elem],
) {
    polynomial::copy((op.cx.isa, op.cx.interrupt), out, a);
    out[a.len()..].fill(op.ring.integer(0));
}

/// `out = a · b` by the plain convolution.
#[inline]
pub fn leaf<R: PolynomialKernel, P: Probe>(
    op: &mut Algebra<R, P>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
) {
    op.cx.probe.mults(a.len() * b.len());
    op.cx.probe.adds(a.len() * b.len() - out.len());
    op.ring.convolve((op.cx.isa, op.cx.interrupt), out, a, b);
}

/// A product being put together from terms, from its low end up.
pub struct Assembly<'a, T> {
    out: &'a mut [T],
    filled: usize,
}

impl<'a, T> Assembly<'a, T> {
    /// The first `filled` coefficients are in place already.
    pub fn new(out: &'a mut [T], filled: usize) -> Self {
        Self { out, filled }
    }

    /// Adds `term · x^shift`. Only where it overlaps the earlier terms does that cost additions.
    /// Whatever would fall past the end of the product is zero, and is dropped.
    pub fn add<R: PolynomialKernel<Elem = T>, P: Probe>(
        &mut self,
        op: &mut Algebra<R, P>,
        shift: usize,
        term: &[T],
    ) {
        assert!(shift <= self.filled || shift >= self.out.len());
        let window = self.out.get_mut(shift..).unwrap_or_default();
        let term = &term[..term.len().min(window.len())];
        let (overlap, fresh) = term.split_at(self.filled.saturating_sub(shift).min(term.len()));
        add_multiple(op, window, 1, overlap);
        copy(op, &mut window[overlap.len()..term.len()], fresh);
        self.filled += fresh.len();
    }
}
