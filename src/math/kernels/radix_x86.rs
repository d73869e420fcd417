//! From a transform's mixed-radix digits to words, eight columns at a time, by 52-bit multiply-adds.
//!
//! A column's sum t₀ + p₀t₁ + p₀p₁t₂ is below 2^150. It is made as three limbs and recut into three
//! words, of which the upper two move up to the next columns.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::ifma::passed_on;
use super::simd::Ifma;
use crate::math::arith::digit::Word;

/// Each column's sum, lowest word first.
#[target_feature(enable = "avx512f,avx512ifma")]
#[inline]
fn sums([t0, t1, t2]: [__m512i; 3], [p0, p1]: [Word; 2]) -> [__m512i; 3] {
    let (both, zero) = (u128::from(p0) * u128::from(p1), _mm512_setzero_si512());
    let splat = |factor: u128| _mm512_set1_epi64(factor as i64);
    let (p0, lower, upper) = (splat(p0.into()), splat(both), splat(both >> 52));
    let low = _mm512_madd52lo_epu64(_mm512_madd52lo_epu64(t0, p0, t1), lower, t2);
    let middle = _mm512_madd52hi_epu64(_mm512_madd52hi_epu64(zero, p0, t1), lower, t2);
    let middle =
        _mm512_add_epi64(middle, _mm512_madd52lo_epu64(_mm512_srli_epi64::<52>(low), upper, t2));
    let high = _mm512_madd52hi_epu64(_mm512_srli_epi64::<52>(middle), upper, t2);
    let limb = |sum| _mm512_and_si512(sum, splat((1 << 52) - 1));
    [
        _mm512_or_si512(limb(low), _mm512_slli_epi64::<52>(middle)),
        _mm512_or_si512(_mm512_srli_epi64::<12>(limb(middle)), _mm512_slli_epi64::<40>(high)),
        _mm512_srli_epi64::<24>(high),
    ]
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn carried(out: &mut [[Word; 8]], digits: [&[Word]; 3], primes: [Word; 2], carry: u128) -> u128 {
    let [t0, t1, t2] = digits.map(|digits| &digits.as_chunks::<8>().0[..out.len()]);
    let splat = |word: Word| _mm512_set1_epi64(word as i64);
    let raised = |own, below| _mm512_alignr_epi64::<7>(own, below);
    // Of the columns below: the middle words, the high words, and the small part that is still owed.
    let mut below = [splat(carry as Word), splat((carry >> 64) as Word), splat(0)];
    for (at, out) in out.iter_mut().enumerate() {
        let [low, middle, high] = sums([cast(t0[at]), cast(t1[at]), cast(t2[at])], primes);
        let (large, small) =
            (_mm512_add_epi64(low, raised(middle, below[0])), raised(high, below[1]));
        let mut owed =
            _mm512_mask_add_epi64(small, _mm512_cmplt_epu64_mask(large, low), small, splat(1));
        let mut words = _mm512_add_epi64(large, raised(owed, below[2]));
        let wrapped = _mm512_cmplt_epu64_mask(words, large);
        if wrapped != 0 {
            std::hint::cold_path();
            let [reached, beyond] = passed_on(wrapped, _mm512_cmpeq_epu64_mask(words, splat(!0)));
            words = _mm512_mask_add_epi64(words, reached, words, splat(1));
            owed = _mm512_add_epi64(owed, splat(beyond.into()));
        }
        (*out, below) = (cast(words), [middle, high, owed]);
    }
    let [middle, high, owed] = below.map(|lanes| u128::from(cast::<_, [Word; 8]>(lanes)[7]));
    (high << 64) + middle + owed
}

/// Writes the words of as many columns as fill whole vectors, and returns their number.
#[inline(always)]
pub fn settle(
    _: Ifma,
    out: &mut [Word],
    digits: [&[Word]; 3],
    primes: [Word; 2],
    carry: &mut u128,
) -> usize {
    let out = out.as_chunks_mut().0;
    // SAFETY: the token is the proof of the instructions.
    *carry = unsafe { carried(out, digits, primes, *carry) };
    8 * out.len()
}

#[cfg(test)]
mod tests {
    use num_bigint::BigUint;

    use super::*;
    use crate::math::kernels::isa::Isa;

    /// Sums just below 2^64 send a carry through whole vectors, and the largest fill every limb.
    #[test]
    fn carries_run_as_far_as_they_must() {
        let (mut rng, [p0, p1]) = (fastrand::Rng::with_seed(1), [(1 << 50) - 1, (1 << 50) - 3]);
        let radix = |sum: u128| [sum % p0, sum / p0 % p1, sum / p0 / p1].map(|t| t as Word);
        let (ones, largest) = (u128::from(Word::MAX), (1 << 50) - 4);
        let kinds = [radix(ones + 1), radix(ones - 1), radix(u128::MAX), [largest; 3], [0; 3]];
        for token in Isa::tested().filter_map(Isa::ifma).flat_map(|token| [token; 2000]) {
            let columns = [(); 32].map(|()| *kinds.get(rng.usize(..30)).unwrap_or(&radix(ones)));
            let [t0, t1, t2] = [0, 1, 2].map(|k| columns.map(|column| column[k]));
            let (mut out, mut carry) = ([7; 32], rng.u128(..1 << 86) >> (85 * rng.u8(..2)));
            let expected = columns.iter().rfold(BigUint::ZERO, |sum, &[t0, t1, t2]| {
                (sum << 64) + (BigUint::from(t2) * p1 + t1) * p0 + t0
            }) + carry;
            settle(token, &mut out, [&t0, &t1, &t2], [p0 as Word, p1 as Word], &mut carry);
            let found = out.iter().rfold(BigUint::from(carry), |sum, &word| (sum << 64) + word);
            assert_eq!(found, expected);
        }
    }
}
