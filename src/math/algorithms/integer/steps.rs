//! The linear steps that the algorithms are made of. Each runs a kernel and reports its work.
//! The second operand may be the shorter; a carry that ripples past its end is not an addition.

use crate::math::algorithms::context::Context;
use crate::math::arith::digit::{ripple_borrow, ripple_carry};
use crate::math::arith::interrupt::CHECK_EVERY;
use crate::math::arith::probe::Probe;
use crate::math::arith::value::Value;
use crate::math::kernels::digits::{self, DigitKernel, Short, ripple_signed};

/// Runs `body`, which sets `out = a · b`, as one call of the recursion. `a` is the longer.
#[inline(always)]
pub fn product<D: DigitKernel, P: Probe>(
    cx: &mut Context<P>,
    out: &mut [D],
    (a, b): (&[D], &[D]),
    body: impl FnOnce(&mut Context<P>, &mut [D]),
) {
    cx.call(
        a.len(),
        #[inline(always)]
        |cx| {
            cx.probe.note("a", || Value::digits(a));
            cx.probe.note("b", || Value::digits(b));
            body(cx, out);
            cx.probe.note("product", || Value::digits(out));
        },
    );
}

/// Notes the last sub-product with the carries that were set aside for it.
#[inline(always)]
pub fn note_whole<D: DigitKernel, P: Probe>(
    cx: &mut Context<P>,
    [a, b]: [(&[D], i64); 2],
    product: impl FnOnce() -> Value,
) {
    cx.probe.note("whole a", || Value::carried(a.0, a.1));
    cx.probe.note("whole b", || Value::carried(b.0, b.1));
    cx.probe.note("whole product", product);
}

/// `out = a + b` in as many digits as `a` has. Returns the carry.
#[inline]
pub fn sum<D: DigitKernel, P: Probe>(cx: &mut Context<P>, out: &mut [D], a: &[D], b: &[D]) -> bool {
    cx.probe.adds(b.len());
    let mut carry = false;
    for start in (0..b.len()).step_by(CHECK_EVERY) {
        cx.interrupt.check();
        let end = b.len().min(start + CHECK_EVERY);
        carry = D::sum(&mut out[start..end], &a[start..end], &b[start..end], carry);
    }
    if a.len() == b.len() {
        return carry;
    }
    out[b.len()..].copy_from_slice(&a[b.len()..]);
    ripple_carry(&mut out[b.len()..], carry)
}

/// `out = a − b`, all of one length. Returns the borrow.
#[inline]
pub fn difference<D: DigitKernel, P: Probe>(
    cx: &mut Context<P>,
    out: &mut [D],
    a: &[D],
    b: &[D],
) -> bool {
    cx.interrupt.check();
    cx.probe.adds(b.len());
    D::difference(out, a, b, false)
}

/// `acc += factor · b` for a small factor. Returns the signed carry.
#[inline]
pub fn add_multiple<D: DigitKernel, P: Probe>(
    cx: &mut Context<P>,
    acc: &mut [D],
    factor: i64,
    b: &[D],
) -> i64 {
    cx.interrupt.check();
    match factor {
        0 => 0,
        1 => add_to(cx, acc, b).into(),
        -1 => -i64::from(sub_from(cx, acc, b)),
        _ => {
            cx.probe.adds(b.len());
            let (low, high) = acc.split_at_mut(b.len());
            ripple_signed(high, D::add_multiple(cx.isa, low, factor, b))
        }
    }
}

/// Dividing by a small constant is linear work, and neither a product nor an addition.
pub fn divide_exactly<D: DigitKernel, P: Probe>(cx: &mut Context<P>, acc: &mut [D], divisor: u32) {
    cx.interrupt.check();
    digits::divide_exactly(acc, divisor);
}

/// All rows but the first are added, and so is each square on the diagonal.
#[inline(always)]
fn report_square(probe: &mut impl Probe, n: usize) {
    probe.mults(n * (n + 1) / 2);
    probe.adds((n - 1) * n.saturating_sub(2) / 2 + 2 * n);
}

/// Every row but the first is added to the sum so far.
#[inline(always)]
fn report_rows(probe: &mut impl Probe, n: usize, rows: usize) {
    probe.mults(n * rows);
    probe.adds(n * (rows - 1));
}

/// `out = a²`
#[inline(always)]
pub fn square<D: DigitKernel, P: Probe>(cx: &mut Context<P>, out: &mut [D], a: &[D]) {
    report_square(&mut cx.probe, a.len());
    D::square(cx.isa, cx.interrupt, out, a);
}

/// `acc += b`. Returns the carry.
#[inline]
pub fn add_to<D: DigitKernel, P: Probe>(cx: &mut Context<P>, acc: &mut [D], b: &[D]) -> bool {
    cx.probe.adds(b.len());
    let (low, high) = acc.split_at_mut(b.len());
    ripple_carry(high, D::add_to(low, b))
}

/// `acc -= b`. Returns the borrow.
#[inline]
pub fn sub_from<D: DigitKernel, P: Probe>(cx: &mut Context<P>, acc: &mut [D], b: &[D]) -> bool {
    cx.probe.adds(b.len());
    let (low, high) = acc.split_at_mut(b.len());
    ripple_borrow(high, D::sub_from(low, b))
}

/// `out = a · b` by long multiplication.
#[inline(always)]
pub fn leaf<D: DigitKernel, P: Probe>(cx: &mut Context<P>, out: &mut [D], a: &[D], b: &[D]) {
    report_rows(&mut cx.probe, a.len(), b.len());
    D::multiply(cx.isa, cx.interrupt, out, a, b);
}

/// `leaf` or `square`, by the kernel's routine for these operands.
#[inline(always)]
pub fn short<D, P: Probe>(
    cx: &mut Context<P>,
    routine: impl Short<D>,
    out: &mut [D],
    a: &[D],
    b: &[D],
) {
    if std::ptr::eq(a, b) {
        report_square(&mut cx.probe, a.len());
    } else {
        report_rows(&mut cx.probe, a.len(), a.len());
    }
    routine.run(out, a, b);
}
