//! The plain convolution, and linear passes over coefficients.

use super::isa::Isa;
use crate::math::arith::exact::Exact;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::modulus::Modulus;
use crate::math::arith::ring::{Float, Ring, Wrapping};

/// Coefficients between two checks of the interrupt: few, since an exact one is slow.
const RUN: usize = 1 << 12;

pub trait PolynomialKernel: Ring {
    /// `out = a · b`, where `a` is no shorter than `b`.
    #[inline]
    fn convolve(
        &self,
        machine: (Isa, &Interrupt),
        out: &mut [Self::Elem],
        a: &[Self::Elem],
        b: &[Self::Elem],
    ) {
        // Each run of `a` meets all of `b` while it is in the cache.
        for (index, run) in a.chunks(RUN).enumerate() {
            let out = &mut out[index * RUN..][..run.len() + b.len() - 1];
            out[if index == 0 { 0 } else { b.len() - 1 }..].fill(self.zero());
            for (shift, factor) in b.iter().enumerate() {
                update(machine, &mut out[shift..], run, |sum, entry| {
                    self.mul_add(sum, factor, entry)
                });
            }
        }
    }
}

impl PolynomialKernel for Wrapping {}
impl PolynomialKernel for Float {}
impl PolynomialKernel for Exact {}
#[cfg(test)]
impl PolynomialKernel for crate::math::arith::tally::Tally {}

impl PolynomialKernel for Modulus {
    /// Each coefficient is summed in three words, and reduced once.
    fn convolve(&self, (_, interrupt): (Isa, &Interrupt), out: &mut [u64], a: &[u64], b: &[u64]) {
        for (power, out) in out.iter_mut().enumerate() {
            interrupt.check();
            let (first, last) = ((power + 1).saturating_sub(a.len()), power.min(b.len() - 1));
            let (mut overflows, mut sum) = (0, 0u128);
            for (&x, &y) in b[first..=last].iter().zip(a[..=power - first].iter().rev()) {
                let (total, overflow) = sum.overflowing_add(u128::from(x) * u128::from(y));
                (overflows, sum) = (overflows + u64::from(overflow), total);
            }
            let high = (sum >> 64) as u64;
            let high = if overflows == 0 && high < self.value() {
                high
            } else {
                self.shift_in(overflows, high)
            };
            *out = self.shift_in(high, sum as u64);
        }
    }
}

/// `acc += factor · b`, where `b` may be the shorter.
pub fn add_multiple<R: Ring>(
    ring: &R,
    machine: (Isa, &Interrupt),
    acc: &mut [R::Elem],
    factor: i64,
    b: &[R::Elem],
) {
    let ring = ring.clone();
    match factor {
        1 => update(machine, acc, b, move |acc, b| ring.add(acc, b)),
        -1 => update(machine, acc, b, move |acc, b| ring.sub(acc, b)),
        _ => {
            let factor = ring.integer(factor);
            update(machine, acc, b, move |acc, b| ring.add(acc, &ring.scale(b, &factor)));
        }
    }
}

/// `out = a`, as far as `a` goes.
pub fn copy<T: Clone>(machine: (Isa, &Interrupt), out: &mut [T], a: &[T]) {
    update(machine, out, a, |_, a| a.clone());
}

/// `acc[i] = step(acc[i], b[i])` for every `b[i]`.
#[inline(always)]
fn update<T>(
    (isa, interrupt): (Isa, &Interrupt),
    acc: &mut [T],
    b: &[T],
    step: impl Fn(&T, &T) -> T,
) {
    let isa = if b.len() < 8 { Isa::PORTABLE } else { isa };
    isa.run(
        #[inline(always)]
        || {
            for (acc, b) in acc[..b.len()].chunks_mut(RUN).zip(b.chunks(RUN)) {
                interrupt.check();
                for (acc, b) in acc.iter_mut().zip(b) {
                    *acc = step(acc, b);
                }
            }
        },
    );
}
