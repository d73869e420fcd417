//! Linear passes over digits, and the schoolbook leaf built from them.

use std::convert::Infallible;

use super::isa::Isa;
use crate::math::arith::digit::{Digit, SmallDigit};
use crate::math::arith::interrupt::{CHECK_EVERY, Interrupt};

/// The defaults are the portable path; a digit type overrides what it can do faster.
/// The slices of one pass have one length, and its carry out is returned.
pub trait DigitKernel: Digit {
    /// `out = a + b + carry`
    #[inline]
    fn sum(out: &mut [Self], a: &[Self], b: &[Self], mut carry: bool) -> bool {
        for ((out, &a), &b) in out.iter_mut().zip(a).zip(b) {
            (*out, carry) = a.add_carry(b, carry);
        }
        carry
    }

    /// `out = a − b − borrow`
    #[inline]
    fn difference(out: &mut [Self], a: &[Self], b: &[Self], mut borrow: bool) -> bool {
        for ((out, &a), &b) in out.iter_mut().zip(a).zip(b) {
            (*out, borrow) = a.sub_borrow(b, borrow);
        }
        borrow
    }

    /// `acc += b`
    #[inline]
    fn add_to(acc: &mut [Self], b: &[Self]) -> bool {
        let mut carry = false;
        for (acc, &b) in acc.iter_mut().zip(b) {
            (*acc, carry) = acc.add_carry(b, carry);
        }
        carry
    }

    /// `acc -= b`
    #[inline]
    fn sub_from(acc: &mut [Self], b: &[Self]) -> bool {
        let mut borrow = false;
        for (acc, &b) in acc.iter_mut().zip(b) {
            (*acc, borrow) = acc.sub_borrow(b, borrow);
        }
        borrow
    }

    /// `acc += a · factor`
    #[inline]
    fn add_row(_isa: Isa, acc: &mut [Self], a: &[Self], factor: Self) -> Self {
        portable_add_row(acc, a, factor, Self::ZERO)
    }

    /// `out = a · b`, where `a` is no shorter than `b`.
    #[inline(always)]
    fn multiply(isa: Isa, interrupt: &Interrupt, out: &mut [Self], a: &[Self], b: &[Self]) {
        long_multiply(isa, interrupt, out, a, b);
    }

    /// `out = a²`, with each product of two different digits made once.
    #[inline(always)]
    fn square(isa: Isa, interrupt: &Interrupt, out: &mut [Self], a: &[Self]) {
        long_square(isa, interrupt, out, a);
    }

    /// Whether `square` beats `multiply` at this length.
    #[inline(always)]
    fn is_square_quicker(_isa: Isa, len: usize) -> bool {
        len > 8
    }

    /// The routine that is `multiply` or `square` for operands of just this length, if there is one.
    #[inline(always)]
    fn short(_: Isa, _len: usize, _is_square: bool) -> Option<impl Short<Self>> {
        None::<Infallible>
    }

    /// `out = x + y + z`, where `x` is `out` itself if it is not given.
    #[inline(always)]
    fn sum_of_three(
        _isa: Isa,
        out: &mut [Self],
        x: Option<&[Self]>,
        y: &[Self],
        z: Signed<Self>,
    ) -> i64 {
        in_two_passes(out, x, y, z)
    }

    /// Carries the first `columns` into digits of this many bits, if it can do so in vectors. Returns how many.
    #[inline(always)]
    fn settle(_: Isa, _out: &mut [Self], _: Columns, _bits: usize, _carry: &mut u128) -> usize {
        0
    }

    /// `acc += factor · b`, for a small factor of either sign.
    #[inline]
    fn add_multiple(_isa: Isa, acc: &mut [Self], factor: i64, b: &[Self]) -> i64 {
        portable_add_multiple(acc, factor, b)
    }
}

/// The sums t₀ + p₀(t₁ + p₁t₂), as a transform modulo three primes leaves them.
#[derive(Clone, Copy)]
pub struct Columns<'a> {
    pub digits: [&'a [u64]; 3],
    pub primes: [u64; 2],
}

/// A product of two operands of one given length.
pub trait Short<D> {
    fn run(self, out: &mut [D], a: &[D], b: &[D]);
}

impl<D> Short<D> for Infallible {
    fn run(self, _: &mut [D], _: &[D], _: &[D]) {}
}

#[derive(Clone, Copy)]
pub struct Signed<'a, D> {
    pub digits: &'a [D],
    pub is_negative: bool,
}

#[inline]
pub(super) fn in_two_passes<D: DigitKernel>(
    out: &mut [D],
    x: Option<&[D]>,
    y: &[D],
    z: Signed<D>,
) -> i64 {
    let carry = i64::from(match x {
        Some(x) => D::sum(out, x, y, false),
        None => D::add_to(out, y),
    });
    if z.is_negative {
        carry - i64::from(D::sub_from(out, z.digits))
    } else {
        carry + i64::from(D::add_to(out, z.digits))
    }
}

#[inline(always)]
pub(super) fn portable_add_multiple<D: Digit>(acc: &mut [D], factor: i64, b: &[D]) -> i64 {
    let mut carry = 0;
    for (acc, &b) in acc.iter_mut().zip(b) {
        (*acc, carry) = acc.add_scaled(factor, b, carry);
    }
    carry
}

impl<const B: u8> DigitKernel for SmallDigit<B> {}

#[cfg(not(target_arch = "x86_64"))]
impl DigitKernel for crate::math::arith::digit::Word {}

#[cfg(test)]
impl DigitKernel for crate::math::arith::tally::Tallied {}

#[inline(always)]
pub(super) fn portable_add_row<D: Digit>(acc: &mut [D], a: &[D], factor: D, mut carry: D) -> D {
    for (acc, &a) in acc.iter_mut().zip(a) {
        (*acc, carry) = a.mul_add(factor, *acc, carry);
    }
    carry
}

/// Adds a signed carry to `digits`, and returns the carry out of the top.
#[inline]
pub fn ripple_signed<D: Digit>(digits: &mut [D], mut carry: i64) -> i64 {
    for digit in digits {
        if carry == 0 {
            break;
        }
        (*digit, carry) = digit.add_scaled(0, D::ZERO, carry);
    }
    carry
}

/// Multiplies by a small factor, dropping the carry out of the top.
pub fn scale<D: Digit>(digits: &mut [D], factor: i64) {
    let mut carry = 0;
    for digit in digits {
        (*digit, carry) = D::ZERO.add_scaled(factor, *digit, carry);
    }
}

/// Short division, from the top down. Returns the remainder.
#[inline(always)]
pub fn divide<D: Digit>(digits: &mut [D], divisor: u32) -> u64 {
    let (divisor, mut remainder) = (u64::from(divisor), 0);
    for digit in digits.iter_mut().rev() {
        let dividend = u128::from(remainder) * D::BASE + u128::from(digit.value());
        let quotient = if D::BASE == 1 << 64 {
            (dividend / u128::from(divisor)) as u64
        } else {
            dividend as u64 / divisor
        };
        (*digit, remainder) =
            (D::new(quotient), (dividend as u64).wrapping_sub(quotient.wrapping_mul(divisor)));
    }
    remainder
}

/// Division that leaves no remainder, by a power of two times 1, 3, 5 or 15.
pub fn divide_exactly<D: Digit>(digits: &mut [D], divisor: u32) {
    if D::BASE != 1 << 64 {
        divide(digits, divisor);
        return;
    }
    let twos = divisor.trailing_zeros();
    if twos > 0 {
        let last = digits.len() - 1;
        for i in 0..last {
            digits[i] = D::new(digits[i].value() >> twos | digits[i + 1].value() << (64 - twos));
        }
        digits[last] = D::new(digits[last].value() >> twos);
    }
    let odd = u64::from(divisor >> twos);
    if odd > 1 {
        // The odd part d divides B − 1. With m = (B − 1)/d, the quotient q satisfies q = q·B − x·m,
        // which gives each of its digits from the one below.
        debug_assert!(u64::MAX.is_multiple_of(odd));
        let (m, mut pending) = (u64::MAX / odd, 0u64);
        for digit in digits {
            let (low, high) = digit.value().carrying_mul(m, 0);
            let (quotient, borrow) = pending.overflowing_sub(low);
            (*digit, pending) = (D::new(quotient), quotient.borrowing_sub(high, borrow).0);
        }
    }
}

/// `out = a²`: the products aᵢaⱼ with i < j once, then doubled, then the squares on the diagonal.
#[inline(never)]
pub fn long_square<D: DigitKernel>(isa: Isa, interrupt: &Interrupt, out: &mut [D], a: &[D]) {
    out.fill(D::ZERO);
    for (i, &factor) in a.iter().enumerate() {
        interrupt.check();
        out[i + a.len()] = D::add_row(isa, &mut out[2 * i + 1..i + a.len()], &a[i + 1..], factor);
    }
    scale(out, 2);
    let mut carry = false;
    for (pair, &digit) in out.chunks_exact_mut(2).zip(a) {
        let high;
        (pair[0], high) = digit.mul_add(digit, pair[0], D::new(carry.into()));
        (pair[1], carry) = pair[1].add_carry(high, false);
    }
}

/// `out = a · b`, one row per digit of `b`. The first row is written, and the others are added.
#[inline(never)]
pub fn long_multiply<D: DigitKernel>(
    isa: Isa,
    interrupt: &Interrupt,
    out: &mut [D],
    a: &[D],
    b: &[D],
) {
    let n = a.len();
    let mut carry = D::ZERO;
    for (out, a) in out[..n].chunks_mut(CHECK_EVERY).zip(a.chunks(CHECK_EVERY)) {
        interrupt.check();
        for (out, &a) in out.iter_mut().zip(a) {
            (*out, carry) = a.mul_add(b[0], D::ZERO, carry);
        }
    }
    out[n] = carry;
    for (shift, &factor) in b.iter().enumerate().skip(1) {
        interrupt.check();
        out[shift + n] = D::add_row(isa, &mut out[shift..shift + n], a, factor);
    }
}
