//! Long multiplication of words by AVX2's fused multiply-adds.
//!
//! The operands are recut into groups of limbs, which `columns` multiplies and carries back into words.

mod columns;

use std::arch::x86_64::*;
use std::mem::MaybeUninit;

use super::simd::Avx2;
use crate::math::arith::digit::Word;
use columns::{GROUP_WORDS, GROUPS, TILE_ROOM, UNROLLED_ROOM, by_columns};

/// The longest operands, in words.
pub const TILE: [usize; 2] = [GROUPS[0] * GROUP_WORDS, GROUPS[1] * GROUP_WORDS];

/// The shuffles that make limbs from the last group of 1, 2 or 3 words. The lower lanes hold its first
/// two words and the upper ones its last two, or both hold a lone word above the word before it.
static LIMB_BYTES: [[i8; 32]; GROUP_WORDS] = {
    let (mut shuffles, mut at) = ([[-1; 32]; GROUP_WORDS], 0);
    while at < 24 * GROUP_WORDS {
        let (words, byte) = (at / 24 + 1, at % 24);
        if byte < 8 * words {
            let from = if byte < 12 && words > 1 { byte } else { byte + 16 - 8 * words };
            shuffles[words - 1][byte / 6 * 8 + byte % 6] = from as i8;
        }
        at += 1;
    }
    shuffles
};

/// The groups of two or more `words`, which fill `room`. Each limb is times `factor`.
#[target_feature(enable = "avx2,fma")]
#[inline]
fn groups<'a>(room: &'a mut [MaybeUninit<__m256d>], words: &[Word], factor: f64) -> &'a [__m256d] {
    let unit = _mm256_set1_pd(factor * (1u64 << 52) as f64);
    let limbs = |lower: &[Word], upper: &[Word], len: usize| {
        // SAFETY: each pointer has two words.
        let pairs =
            unsafe { _mm256_loadu2_m128i(upper[..2].as_ptr().cast(), lower[..2].as_ptr().cast()) };
        let limbs =
            _mm256_castsi256_pd(_mm256_shuffle_epi8(pairs, bytemuck::cast(LIMB_BYTES[len - 1])));
        _mm256_sub_pd(_mm256_or_pd(limbs, unit), unit)
    };
    let (last, whole) = room.split_last_mut().expect("an operand has words");
    let (start, last_pair) = (GROUP_WORDS * whole.len(), words.len() - 2);
    for (place, group) in whole.iter_mut().zip(words[..start].as_chunks::<GROUP_WORDS>().0) {
        place.write(limbs(group, &group[1..], GROUP_WORDS));
    }
    last.write(limbs(&words[start.min(last_pair)..], &words[last_pair..], words.len() - start));
    // SAFETY: every group has been written.
    unsafe { room.assume_init_ref() }
}

type Room<'a> = &'a mut [MaybeUninit<__m256d>];

/// # Safety
/// The processor has AVX2 and FMA.
#[inline(always)]
unsafe fn product<const ROOM: usize>(
    out: &mut [Word],
    (a, x): (&[Word], Room),
    (b, y): (&[Word], Room),
) {
    // SAFETY: a group of columns is below the two operands' groups together. So `first` ≤ `end`, and
    // the slices have one length and lie within `x` and `y`.
    unsafe {
        let (x, y) = (groups(x, a, 1.0), groups(y, b, 1.0));
        by_columns::<ROOM>(
            out,
            x.len() + y.len(),
            #[inline(always)]
            |sums, group| {
                let (first, end) = ((group + 1).saturating_sub(x.len()), y.len().min(group + 1));
                sums.add(
                    x.get_unchecked(group + 1 - end..group + 1 - first),
                    y.get_unchecked(first..end),
                );
            },
        )
    }
}

/// Two different groups meet once, with one of them doubled. That counts as two of the sixteen products.
///
/// # Safety
/// The processor has AVX2 and FMA.
#[inline(always)]
unsafe fn product_with_itself<const ROOM: usize>(
    out: &mut [Word],
    a: &[Word],
    [x, doubled]: [Room; 2],
) {
    // SAFETY: the caller vouches for it.
    unsafe {
        let (x, doubled) = (groups(x, a, 1.0), groups(doubled, a, 2.0));
        by_columns::<ROOM>(
            out,
            2 * x.len(),
            #[inline(always)]
            |sums, group| {
                let (first, end) = ((group + 1).saturating_sub(x.len()), group.div_ceil(2));
                sums.add(&doubled[group + 1 - end..group + 1 - first], &x[first..end]);
                if group % 2 == 0 {
                    sums.add(&x[end..=end], &x[end..=end]);
                }
            },
        )
    }
}

#[inline(always)]
fn group_count(words: &[Word]) -> usize {
    words.len().div_ceil(GROUP_WORDS)
}

#[target_feature(enable = "avx2,fma")]
fn any_product(out: &mut [Word], a: &[Word], b: &[Word]) {
    let (mut x, mut y) = ([MaybeUninit::uninit(); GROUPS[0]], [MaybeUninit::uninit(); GROUPS[1]]);
    // SAFETY: this function has the features.
    unsafe {
        product::<TILE_ROOM>(out, (a, &mut x[..group_count(a)]), (b, &mut y[..group_count(b)]))
    }
}

#[target_feature(enable = "avx2,fma")]
fn any_square(out: &mut [Word], a: &[Word]) {
    let [mut x, mut doubled] = [[MaybeUninit::uninit(); GROUPS[1]]; 2];
    let count = group_count(a);
    // SAFETY: this function has the features.
    unsafe { product_with_itself::<TILE_ROOM>(out, a, [&mut x[..count], &mut doubled[..count]]) }
}

#[target_feature(enable = "avx2,fma")]
fn product_of<const COUNT: usize>(out: &mut [Word], a: &[Word], b: &[Word]) {
    let [mut x, mut y] = [[MaybeUninit::uninit(); COUNT]; 2];
    // SAFETY: this function has the features.
    unsafe { product::<UNROLLED_ROOM>(out, (a, &mut x), (b, &mut y)) }
}

#[target_feature(enable = "avx2,fma")]
fn square_of<const COUNT: usize>(out: &mut [Word], a: &[Word]) {
    let [mut x, mut doubled] = [[MaybeUninit::uninit(); COUNT]; 2];
    // SAFETY: this function has the features.
    unsafe { product_with_itself::<UNROLLED_ROOM>(out, a, [&mut x, &mut doubled]) }
}

/// `out = a · b`, for operands of two or more words that fit a `TILE`. Up to 11 groups, a routine without
/// a loop over the columns saves a fifth of the time. Past that it saves nothing.
#[inline(always)]
pub fn multiply(_: Avx2, out: &mut [Word], a: &[Word], b: &[Word]) {
    let routine = match (group_count(a), group_count(b)) {
        (4, 4) => product_of::<4>,
        (5, 5) => product_of::<5>,
        (6, 6) => product_of::<6>,
        (7, 7) => product_of::<7>,
        (8, 8) => product_of::<8>,
        (9, 9) => product_of::<9>,
        (10, 10) => product_of::<10>,
        (11, 11) => product_of::<11>,
        _ => any_product as unsafe fn(&mut [Word], &[Word], &[Word]),
    };
    // SAFETY: the token is the proof of the instructions.
    unsafe { routine(out, a, b) }
}

/// `out = a²`, for two or more words, up to the shorter side of a `TILE`.
#[inline(always)]
pub fn square(_: Avx2, out: &mut [Word], a: &[Word]) {
    let routine = match group_count(a) {
        4 => square_of::<4>,
        5 => square_of::<5>,
        6 => square_of::<6>,
        7 => square_of::<7>,
        8 => square_of::<8>,
        9 => square_of::<9>,
        10 => square_of::<10>,
        11 => square_of::<11>,
        _ => any_square as unsafe fn(&mut [Word], &[Word]),
    };
    // SAFETY: the token is the proof of the instructions.
    unsafe { routine(out, a) }
}
