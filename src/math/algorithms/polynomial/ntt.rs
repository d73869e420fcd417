//! Polynomial products by number-theoretic transforms: Θ(n log n).
//!
//! A modulus with enough roots of unity is transformed in directly. For any other, the product is
//! worked over the integers, modulo several primes, and reduced at the end.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::One;

use super::PolynomialMethod;
use crate::math::algorithms::big;
use crate::math::algorithms::context::{Algebra, Parameters};
use crate::math::algorithms::integer::ntt::Ntt as IntegerNtt;
use crate::math::algorithms::transform::{Lengths, convolve};
use crate::math::arith::exact::Exact;
use crate::math::arith::modulus::Modulus;
use crate::math::arith::probe::Probe;
use crate::math::arith::ring::{Fraction, Wrapping};
use crate::math::kernels::polynomial::PolynomialKernel;
use crate::math::kernels::transform::Basis;

pub struct Ntt;

/// Words that may be skipped to start on a cache line.
const ALIGNMENT_SLACK: usize = 7;

/// The integers modulo a number of at most 2^64.
pub trait WordRing: PolynomialKernel<Elem = u64> {
    fn basis(&self, a_len: usize, b_len: usize) -> Basis;
    /// The residue of a number below 2^64 times the modulus.
    fn residue(&self, value: u128) -> u64;
}

impl WordRing for Modulus {
    fn basis(&self, a_len: usize, b_len: usize) -> Basis {
        let own = Basis::own(*self, Lengths::of(a_len, b_len).full);
        own.unwrap_or_else(|| Basis::holding(self.value() - 1, a_len.min(b_len)))
    }

    #[inline(always)]
    fn residue(&self, value: u128) -> u64 {
        self.reduce(value)
    }
}

impl WordRing for Wrapping {
    fn basis(&self, a_len: usize, b_len: usize) -> Basis {
        Basis::holding(u64::MAX, a_len.min(b_len))
    }

    #[inline(always)]
    fn residue(&self, value: u128) -> u64 {
        value as u64
    }
}

impl<R: WordRing> PolynomialMethod<R> for Ntt {
    fn scratch_len(ring: &R, a_len: usize, b_len: usize, parameters: Parameters) -> usize {
        let basis = ring.basis(a_len, b_len);
        Lengths::of(a_len, b_len).scratch_len(&basis)
            / if basis.is_narrow(parameters.isa) { 2 } else { 1 }
            + ALIGNMENT_SLACK
    }

    fn multiply<P: Probe>(
        op: &mut Algebra<R, P>,
        out: &mut [u64],
        a: &[u64],
        b: &[u64],
        scratch: &mut [u64],
    ) {
        let (ring, basis) = (op.ring.clone(), op.ring.basis(a.len(), b.len()));
        // The mixed-radix digit tₖ is worth p₀ ⋯ pₖ₋₁.
        let mut weights = [1; 5];
        for (k, prime) in basis.primes().iter().enumerate() {
            weights[k + 1] = ring.residue(u128::from(weights[k]) * u128::from(prime.value()));
        }
        op.call(a.len().max(b.len()), |op| {
            let (mut steps, skipped) = (0, scratch.as_ptr().align_offset(64).min(ALIGNMENT_SLACK));
            let scratch = &mut scratch[skipped..];
            if basis.is_narrow(op.cx.isa) {
                return convolve::<_, u32, _>(
                    op.cx,
                    &basis,
                    (a, b),
                    bytemuck::cast_slice_mut(scratch),
                    |start, digits| {
                        out[start..]
                            .iter_mut()
                            .zip(digits[0])
                            .for_each(|(out, &digit)| *out = digit.into());
                    },
                );
            }
            convolve::<_, f64, _>(
                op.cx,
                &basis,
                (a, b),
                bytemuck::cast_slice_mut(scratch),
                |start, digits| {
                    let len = digits[0].len().min(out.len() - start);
                    let out = &mut out[start..][..len];
                    if matches!(basis, Basis::Own(_)) {
                        return out.copy_from_slice(&digits[0][..len]);
                    }
                    gather(&ring, out, digits, &weights);
                    steps += len * (digits.len() - 1);
                },
            );
            op.cx.probe.mults(steps);
            op.cx.probe.adds(steps);
        });
    }
}

/// `out = Σ digits[k] · weights[k]`, where the first weight is 1.
#[inline(never)]
fn gather<R: WordRing>(ring: &R, out: &mut [u64], digits: &[&[u64]], weights: &[u64; 5]) {
    for (index, out) in out.iter_mut().enumerate() {
        let mut sum = u128::from(digits[0][index]);
        for (digits, &weight) in digits.iter().zip(weights).skip(1) {
            sum += u128::from(digits[index]) * u128::from(weight);
        }
        *out = ring.residue(sum);
    }
}

/// Kronecker's substitution: with the denominators cleared, put x = 2^s for an s so large that the
/// product's coefficients cannot run into each other, and multiply the two integers.
impl PolynomialMethod<Exact> for Ntt {
    fn multiply<P: Probe>(
        op: &mut Algebra<Exact, P>,
        out: &mut [Fraction],
        a: &[Fraction],
        b: &[Fraction],
        _: &mut [Fraction],
    ) {
        let [(a, a_denominator), (b, b_denominator)] = [a, b].map(cleared);
        let widest =
            |coefficients: &[BigInt]| coefficients.iter().map(BigInt::bits).max().unwrap_or(0);
        let slot_bits = widest(&a) + widest(&b) + u64::from(a.len().min(b.len()).ilog2()) + 2;
        let slot = slot_bits.div_ceil(8) as usize;

        let [a, b] = [a, b].map(|coefficients| big::pack(&coefficients, slot, op.cx.interrupt));
        let product = big::signed_product::<IntegerNtt, P>(op.cx, &a, &b);
        let denominator = a_denominator * b_denominator;
        for (out, numerator) in out.iter_mut().zip(big::unpack(&product, slot)) {
            op.cx.interrupt.check();
            *out = if denominator.is_one() {
                numerator.into()
            } else {
                Fraction::new(numerator, denominator.clone())
            };
        }
    }
}

/// Whole coefficients, and the denominator that they share.
fn cleared(coefficients: &[Fraction]) -> (Vec<BigInt>, BigInt) {
    let fractions = coefficients.iter().filter(|coefficient| !coefficient.is_integer());
    let denominator =
        fractions.fold(BigInt::one(), |common, fraction| common.lcm(fraction.denom()));
    (coefficients.iter().map(|c| c.numer() * (&denominator / c.denom())).collect(), denominator)
}
