//! Integers that find carry bugs in binary limbs.
//!
//! A carry goes past a limb only if that limb is all ones, which random digits make once in 2^32
//! or 2^64 tries. Long runs of equal bits make it common. GMP tests itself on such numbers.

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::One;

const LIMB_WIDTHS: [u64; 4] = [16, 32, 64, 64];

fn ones(bits: u64) -> BigInt {
    (BigInt::one() << bits) - 1
}

/// Runs of ones and zeros in turn, from the top.
fn runs(bits: u64, rng: &mut Rng) -> BigInt {
    let longest = [bits, bits / 4 + 1, 200][rng.usize(..3)].max(bits / 256);
    let (mut number, mut left, mut is_ones) = (BigInt::ZERO, bits, true);
    while left > 0 {
        let run = rng.u64(1..=longest).min(left);
        number <<= run;
        if is_ones {
            number += ones(run);
        }
        (left, is_ones) = (left - run, !is_ones);
    }
    number
}

/// Limbs that are nearly empty or nearly full.
fn edge_limbs(bits: u64, width: u64, rng: &mut Rng) -> BigInt {
    let full = u64::MAX >> (64 - width);
    let mut bytes = Vec::new();
    for _ in 0..bits.div_ceil(width) {
        let edges = [0, 0, 1, 2, full / 2 + 1, full - 1, full, full, full, rng.u64(..=full)];
        bytes.extend(&edges[rng.usize(..edges.len())].to_le_bytes()[..width as usize / 8]);
    }
    BigInt::from_bytes_le(num_bigint::Sign::Plus, &bytes) & ones(bits)
}

/// Two numbers of just these many bits, and of one style.
pub fn pair(bits: [u64; 2], rng: &mut Rng) -> [BigInt; 2] {
    let (style, width) = (rng.usize(..8), LIMB_WIDTHS[rng.usize(..LIMB_WIDTHS.len())]);
    bits.map(|bits| {
        let top = BigInt::one() << (bits - 1);
        let nearby = BigInt::from(rng.u8(..3)) & ones(bits - 1);
        match style {
            0 if rng.bool() => top + nearby,
            0 => ones(bits) - nearby,
            1..4 => edge_limbs(bits, width, rng) | top,
            _ => runs(bits, rng),
        }
    })
}

/// A length above half of `most` and up to it: whole limbs, or one bit more. `most` is 32 or more.
pub fn length_at_a_limb(most: u64, rng: &mut Rng) -> u64 {
    let width = if most >= 128 && rng.bool() { 64 } else { 32 };
    let whole = width * rng.u64(most / 2 / width + 1..=most / width);
    (whole + u64::from(rng.u8(..4) == 0)).min(most)
}
