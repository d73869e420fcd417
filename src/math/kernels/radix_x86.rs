//! From a transform's mixed radix to binary digits, eight columns at a time, by 52-bit multiply-adds.
//!
//! A column's sum t₀ + p₀t₁ + p₀p₁t₂ is below 2^150. It is made as three limbs and recut into three
//! digits, of which the upper two move up to the next columns. A digit has 53 to 64 bits, and is kept
//! at the top of its lane, so that it wraps when the lane does.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::digits::Columns;
use super::ifma::passed_on;
use super::simd::Ifma;
use crate::math::arith::digit::Word;

/// The digits of each column's sum, lowest first.
#[target_feature(enable = "avx512f,avx512ifma")]
#[inline]
fn sums([t0, t1, t2]: [__m512i; 3], [p0, p1]: [Word; 2], bits: usize) -> [__m512i; 3] {
    let (both, zero) = (u128::from(p0) * u128::from(p1), _mm512_setzero_si512());
    let splat = |factor: u128| _mm512_set1_epi64(factor as i64);
    let (p0, lower, upper) = (splat(p0.into()), splat(both), splat(both >> 52));
    let low = _mm512_madd52lo_epu64(_mm512_madd52lo_epu64(t0, p0, t1), lower, t2);
    let middle = _mm512_madd52hi_epu64(_mm512_madd52hi_epu64(zero, p0, t1), lower, t2);
    let middle =
        _mm512_add_epi64(middle, _mm512_madd52lo_epu64(_mm512_srli_epi64::<52>(low), upper, t2));
    let high = _mm512_madd52hi_epu64(_mm512_srli_epi64::<52>(middle), upper, t2);
    let limb = |sum| _mm512_and_si512(sum, splat((1 << 52) - 1));
    let up = |x, by: usize| _mm512_sllv_epi64(x, splat(by as u128));
    let down = |x, by: usize| _mm512_srlv_epi64(x, splat(by as u128));
    [
        up(_mm512_or_si512(limb(low), up(middle, 52)), 64 - bits),
        up(_mm512_or_si512(down(limb(middle), bits - 52), up(high, 104 - bits)), 64 - bits),
        up(down(high, 2 * bits - 104), 64 - bits),
    ]
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn carried(out: &mut [[Word; 8]], columns: Columns, bits: usize, carry: u128) -> u128 {
    let [t0, t1, t2] = columns.digits.map(|digits| &digits.as_chunks::<8>().0[..out.len()]);
    let (spare, splat) = (64 - bits, |word: Word| _mm512_set1_epi64(word as i64));
    let [one, ones] = [1, !0].map(|digit| splat(digit << spare));
    let raised = |own, below| _mm512_alignr_epi64::<7>(own, below);
    // Of the columns below: the middle digits, the high digits, and the small part that is still owed.
    let mut below = [carry, carry >> bits, 0].map(|digit| splat((digit as Word) << spare));
    for (at, out) in out.iter_mut().enumerate() {
        let [low, middle, high] =
            sums([cast(t0[at]), cast(t1[at]), cast(t2[at])], columns.primes, bits);
        let (large, small) =
            (_mm512_add_epi64(low, raised(middle, below[0])), raised(high, below[1]));
        let mut owed =
            _mm512_mask_add_epi64(small, _mm512_cmplt_epu64_mask(large, low), small, one);
        let mut digits = _mm512_add_epi64(large, raised(owed, below[2]));
        let wrapped = _mm512_cmplt_epu64_mask(digits, large);
        if wrapped != 0 {
            std::hint::cold_path();
            let [reached, beyond] = passed_on(wrapped, _mm512_cmpeq_epu64_mask(digits, ones));
            digits = _mm512_mask_add_epi64(digits, reached, digits, one);
            owed = _mm512_mask_add_epi64(owed, beyond << 7, owed, one);
        }
        (*out, below) =
            (cast(_mm512_srlv_epi64(digits, splat(spare as Word))), [middle, high, owed]);
    }
    let [middle, high, owed] =
        below.map(|lanes| u128::from(cast::<_, [Word; 8]>(lanes)[7] >> spare));
    (high << bits) + middle + owed
}

/// Writes the digits of as many columns as fill whole vectors, and returns their number.
#[inline(always)]
pub fn settle(_: Ifma, out: &mut [Word], columns: Columns, bits: usize, carry: &mut u128) -> usize {
    let out = out.as_chunks_mut().0;
    // SAFETY: the token is the proof of the instructions.
    *carry = unsafe { carried(out, columns, bits, *carry) };
    8 * out.len()
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::math::kernels::isa::Isa;

    /// Sums of all ones send a carry through whole vectors, and the largest fill every limb.
    #[test]
    fn carries_run_as_far_as_they_must() {
        let Some(token) = Isa::tested().find_map(Isa::ifma) else { return };
        let (mut rng, [p0, p1]) = (fastrand::Rng::with_seed(1), [(1 << 50) - 1, (1 << 50) - 3]);
        let radix = |sum: u128| [sum % p0, sum / p0 % p1, sum / p0 / p1].map(|t| t as Word);
        for bits in (53..=64).flat_map(|bits| [bits; 300]) {
            let (ones, largest) = ((1 << bits) - 1, (1 << 50) - 4);
            let kinds = [radix(ones + 1), radix(ones - 1), radix(u128::MAX), [largest; 3], [0; 3]];
            let sums = [(); 32].map(|()| *kinds.get(rng.usize(..30)).unwrap_or(&radix(ones)));
            let [t0, t1, t2] = [0, 1, 2].map(|k| sums.map(|sum| sum[k]));
            let (mut out, mut carry) = ([7; 32], rng.u128(..1 << 86) >> (85 * rng.u8(..2)));
            let expected = sums.iter().rfold(BigUint::ZERO, |sum, &[t0, t1, t2]| {
                (sum << bits) + (BigUint::from(t2) * p1 + t1) * p0 + t0
            }) + carry;
            let columns = Columns { digits: [&t0, &t1, &t2], primes: [p0 as Word, p1 as Word] };
            settle(token, &mut out, columns, bits, &mut carry);
            let found = out.iter().rfold(BigUint::from(carry), |sum, &digit| (sum << bits) + digit);
            assert_eq!(found, expected);
            assert!(out.iter().all(|&digit| u128::from(digit) <= ones));
        }
    }
}
