//! Multiplication by number-theoretic transforms: Θ(n log n) operations on words.
//!
//! The digits are convolved modulo enough primes that the Chinese remainder theorem gives each
//! column's sum exactly, and then the carries run once from end to end.

use bytemuck::Pod;

use super::IntegerMethod;
use crate::math::algorithms::context::{Context, Parameters};
use crate::math::algorithms::transform::{Lengths, convolve};
use crate::math::arith::probe::{Level, Probe};
use crate::math::kernels::digits::{Columns, DigitKernel};
use crate::math::kernels::transform::Basis;

pub struct Ntt;

fn basis<D: DigitKernel>(a_len: usize, b_len: usize) -> Basis {
    Basis::holding(D::largest().value(), a_len.min(b_len))
}

/// The scratch space from its first cache line on.
pub(super) fn doubles<D: Pod>(scratch: &mut [D]) -> &mut [f64] {
    let (_, scratch, _) = bytemuck::pod_align_to_mut::<D, f64>(scratch);
    let aligned = scratch.as_ptr().align_offset(64).min(7);
    &mut scratch[aligned..]
}

impl<D: DigitKernel + Pod> IntegerMethod<D> for Ntt {
    /// The doubles, and a cache line to align them in.
    fn scratch_len(a_len: usize, b_len: usize, _: Parameters) -> usize {
        (Lengths::of(a_len, b_len).scratch_len(&basis::<D>(a_len, b_len)) + 8)
            * (size_of::<f64>() / size_of::<D>())
    }

    fn multiply<P: Probe>(cx: &mut Context<P>, out: &mut [D], a: &[D], b: &[D], scratch: &mut [D]) {
        let basis = basis::<D>(a.len(), b.len());
        let mut primes = [0; 4];
        primes.iter_mut().zip(basis.primes()).for_each(|(value, prime)| *value = prime.value());
        cx.call(a.len().max(b.len()), |cx| {
            let (columns, mut carry, work) = (out.len() - 1, 0, &mut Level::default());
            let isa = cx.isa;
            convolve(cx, &basis, (a, b), doubles(scratch), |start, digits| {
                let out = &mut out[start..columns.min(start + digits[0].len())];
                carry = match *digits {
                    [t0] => settle(out, t0, [], primes, carry, work),
                    [t0, t1] => settle(out, t0, [t1], primes, carry, work),
                    [t0, t1, t2] => {
                        let columns =
                            Columns { digits: [t0, t1, t2], primes: [primes[0], primes[1]] };
                        let done = D::settle(isa, out, columns, 64, &mut carry);
                        (work.mults, work.adds) =
                            (work.mults + 2 * done as u64, work.adds + 3 * done as u64);
                        settle(
                            &mut out[done..],
                            &t0[done..],
                            [&t1[done..], &t2[done..]],
                            primes,
                            carry,
                            work,
                        )
                    }
                    _ => settle(
                        out,
                        digits[0],
                        [digits[1], digits[2], digits[3]],
                        primes,
                        carry,
                        work,
                    ),
                };
            });
            out[columns] = D::new(carry as u64);
            cx.probe.mults(work.mults as usize);
            cx.probe.adds(work.adds as usize);
        });
    }
}

/// Adds each column's sum t₀ + p₀(t₁ + p₁(t₂ + …)) to the carry, and keeps one digit of it.
/// Each step of Horner's rule counts as a product and an addition, and the carry as an addition.
#[inline(never)]
fn settle<D: DigitKernel, const K: usize>(
    out: &mut [D],
    first: &[u64],
    rest: [&[u64]; K],
    primes: [u64; 4],
    mut carry: u128,
    work: &mut Level,
) -> u128 {
    let (first, rest) = (&first[..out.len()], rest.map(|digits| &digits[..out.len()]));
    // In locals, these cost the loop nothing.
    let (mut steps, mut carries) = (0, 0);
    for (column, out) in out.iter_mut().enumerate() {
        // A sum is below 2^170, so its quotient by p₀ fits two words.
        let quotient = (0..K).rev().fold(0, |high, k| {
            steps += 1;
            high * u128::from(primes[k + 1]) + u128::from(rest[k][column])
        });
        carries += 1;
        let low =
            u128::from(quotient as u64) * u128::from(primes[0]) + u128::from(first[column]) + carry;
        (*out, carry) = if D::BASE == 1 << 64 {
            (D::new(low as u64), (low >> 64) + (quotient >> 64) * u128::from(primes[0]))
        } else {
            (D::new(low as u64 % D::BASE as u64), (low as u64 / D::BASE as u64).into())
        };
    }
    (work.mults, work.adds) = (work.mults + steps, work.adds + steps + carries);
    carry
}
