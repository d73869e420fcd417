//! The transform on digits a little shorter than a word. From about 3.8 million words on, a column of
//! whole words needs a fourth prime, which costs a third more. One bit less to a digit costs a 63rd.

use super::ntt::doubles;
use crate::math::algorithms::context::Context;
use crate::math::algorithms::transform::{Lengths, convolve};
use crate::math::arith::digit::Word;
use crate::math::arith::interrupt::{CHECK_EVERY, Interrupt};
use crate::math::arith::probe::Probe;
use crate::math::kernels::digits::{Columns, DigitKernel};
use crate::math::kernels::isa::Isa;
use crate::math::kernels::transform::Basis;

const BASIS: Basis = Basis::Standard(3);

fn len_in(bits: usize, words: usize) -> usize {
    (64 * words).div_ceil(bits)
}

/// The longest digits whose columns three primes hold.
pub fn digit_bits(shorter: usize) -> usize {
    let fits = |&bits: &usize| {
        matches!(
            Basis::holding(Word::MAX >> (64 - bits), len_in(bits, shorter)),
            Basis::Standard(..=3)
        )
    };
    (1..=64).rev().find(fits).expect("three primes hold any column of bits")
}

pub fn scratch_len(bits: usize, a_len: usize, b_len: usize) -> usize {
    let [n, m] = [a_len, b_len].map(|len| len_in(bits, len));
    n + m + Lengths::of(n, m).scratch_len(&BASIS) + 8
}

fn repack(bits: usize, digits: &mut [Word], words: &[Word], interrupt: &Interrupt) {
    let (mask, mut bit) = (Word::MAX >> (64 - bits), 0);
    for run in digits.chunks_mut(CHECK_EVERY) {
        interrupt.check();
        for digit in run {
            let (low, high) = (words[bit / 64], words.get(bit / 64 + 1).copied().unwrap_or(0));
            // Two shifts, since one by 64 would overflow.
            *digit = (low >> (bit % 64) | high << 1 << (63 - bit % 64)) & mask;
            bit += bits;
        }
    }
}

/// Carries the columns' sums, and packs their digits into words.
struct Packer<'a> {
    bits: usize,
    carry: u128,
    /// The `filled` finished bits of the next word.
    pending: Word,
    filled: usize,
    words: std::slice::IterMut<'a, Word>,
}

impl Packer<'_> {
    /// Each column's sum is t₀ + p₀(t₁ + p₁·t₂).
    #[inline(never)]
    fn settle(&mut self, isa: Isa, columns: Columns) {
        // Local copies stay in registers.
        let (bits, mut words) = (self.bits % 64, std::mem::take(&mut self.words));
        let Self { mut carry, mut pending, mut filled, .. } = *self;
        let mut pack = |digit: Word| {
            pending |= digit << filled;
            filled += bits;
            if filled >= 64 {
                words.next().into_iter().for_each(|word| *word = pending);
                filled -= 64;
                pending = digit >> (bits - filled);
            }
        };
        let (Columns { mut digits, primes: primes @ [p0, p1] }, mut batch) = (columns, [0; 128]);
        loop {
            let batch = &mut batch[..digits[0].len().min(128)];
            let done = Word::settle(isa, batch, Columns { digits, primes }, bits, &mut carry);
            if done == 0 {
                break;
            }
            batch[..done].iter().for_each(|&digit| pack(digit));
            digits = digits.map(|digits| &digits[done..]);
        }
        for ((&t0, &t1), &t2) in digits[0].iter().zip(digits[1]).zip(digits[2]) {
            let (below, above) = t2.carrying_mul(p1, t1);
            let low = u128::from(below) * u128::from(p0) + u128::from(t0) + carry;
            // `above` is below 2^36, and a digit has more bits than that.
            carry = (low >> bits) + u128::from(above << (64 - bits)) * u128::from(p0);
            pack(low as Word & Word::MAX >> (64 - bits));
        }
        *self = Self { bits, carry, pending, filled, words };
    }
}

/// `out = a · b`, by digits of fewer than 64 bits.
pub fn multiply<P: Probe>(
    cx: &mut Context<P>,
    bits: usize,
    out: &mut [Word],
    (a, b): (&[Word], &[Word]),
    scratch: &mut [Word],
) {
    let (x, scratch) = scratch.split_at_mut(len_in(bits, a.len()));
    let (y, scratch) = scratch.split_at_mut(len_in(bits, b.len()));
    let (isa, primes) = (cx.isa, [0, 1].map(|k| BASIS.primes()[k].value()));
    cx.call(a.len().max(b.len()), |cx| {
        repack(bits, x, a, cx.interrupt);
        let y = if std::ptr::eq(a, b) {
            &*x
        } else {
            repack(bits, y, b, cx.interrupt);
            &*y
        };
        let (mut packer, mut columns) =
            (Packer { bits, carry: 0, pending: 0, filled: 0, words: out.iter_mut() }, 0);
        convolve(cx, &BASIS, (x, y), doubles(scratch), |_, digits| {
            packer.settle(isa, Columns { digits: [digits[0], digits[1], digits[2]], primes });
            columns += digits[0].len();
        });
        // The product has one digit more than it has columns.
        packer.settle(isa, Columns { digits: [&[0]; 3], primes });
        cx.probe.mults(2 * columns);
        cx.probe.adds(3 * columns);
    });
}
