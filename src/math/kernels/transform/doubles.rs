//! Arithmetic modulo a prime p < 2^50 in doubles, as in van der Hoeven and Lecerf's
//! *Modular SIMD arithmetic in Mathemagix*. A fused multiply-add gives the exact low part of a
//! product, so nothing is ever rounded away.
//!
//! Values are signed, and their bounds are in units of p. `reduce` gives at most ½. For factors of
//! c and d, `mul` rounds twice, each time by at most 2^−53·cd·p² < cd·p/8. So it gives at most
//! m = ½ + cd/4, provided that cd ≤ 2, which keeps its quotient below 2^51.
//!
//! - A twiddle from a table has d ≤ ½, and a product of two has d ≤ 9/16.
//! - Two levels forward take 2.5. The first adds m ≤ 0.86 to make 3.36, and 3.36 · 9/16 < 2. The
//!   second adds m ≤ 0.98, so they give ½ + 0.86 + 0.98 < 2.5.
//! - A pointwise product of ½ and 2.5 gives 13/16.
//! - Two levels back multiply four times their bound by the block's twiddle. So they take 1 and
//!   give 1 if that has d ≤ ½; and for d ≤ 9/16 they take 13/16 and give 0.96.

use super::field::Field;
use crate::math::arith::modulus::Modulus;
use crate::math::kernels::simd::vector::{Fused, Simd, Vector, Words};

/// Adding this rounds a double of magnitude below 2^51 to a whole number.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;
/// The primes stay below this, which leaves the bounds a margin for the rounding of 1/p.
pub const LIMIT: u64 = (1 << 50) - (1 << 30);

#[derive(Clone, Copy)]
pub struct Doubles<S> {
    simd: S,
    prime: f64,
    inverse: f64,
}

impl<S> Doubles<S> {
    pub fn new(simd: S, prime: u64) -> Self {
        Self { simd, prime: prime as f64, inverse: 1.0 / prime as f64 }
    }
}

impl<S: Simd<Floats: Fused<S>> + Send + Sync + 'static> Field for Doubles<S> {
    type Elem = f64;
    type Vector = S::Floats;
    const LANES: usize = S::LANES;
    const PAIRS_LEAVES: bool = S::LANES == 8;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.simd.run(work)
    }

    fn radix(self, _: &Modulus) -> u64 {
        1
    }

    /// The representative of least magnitude.
    fn factor(self, ring: &Modulus, residue: u64) -> f64 {
        residue as i64 as f64 - if residue > ring.value() / 2 { self.prime } else { 0.0 }
    }

    #[inline(always)]
    fn splat(self, value: f64) -> S::Floats {
        Vector::splat(self.simd, value)
    }

    #[inline(always)]
    fn load(self, from: &[f64]) -> S::Floats {
        Vector::load(self.simd, from)
    }

    #[inline(always)]
    fn store(self, x: S::Floats, to: &mut [f64]) {
        x.store(to);
    }

    /// Each half of a word is exact as a double, and the low one is below the prime.
    #[inline(always)]
    fn load_words(self, from: &[u64]) -> S::Floats {
        let words = S::Words::load(self.simd, from);
        self.reduce(words.high_halves().to_floats() * self.splat((1u64 << 32) as f64))
            + words.low_halves().to_floats()
    }

    /// Reducing about the middle of 0..p lands in 0..p, with no comparison.
    #[inline(always)]
    fn store_digits(self, x: S::Floats, to: &mut [f64]) {
        let middle = self.splat((self.prime - 1.0) / 2.0);
        S::Words::from_floats(self.reduce(x - middle) + middle).store(bytemuck::cast_slice_mut(to));
    }

    #[inline(always)]
    fn load_digits(self, from: &[f64]) -> S::Floats {
        S::Words::load(self.simd, bytemuck::cast_slice(from)).to_floats()
    }

    #[inline(always)]
    fn transpose(self, rows: &mut [S::Floats; 8]) {
        Fused::transpose(rows);
    }

    #[inline(always)]
    fn add(self, x: S::Floats, y: S::Floats) -> S::Floats {
        x + y
    }

    #[inline(always)]
    fn sub(self, x: S::Floats, y: S::Floats) -> S::Floats {
        x - y
    }

    #[inline(always)]
    fn mul(self, x: S::Floats, w: S::Floats) -> S::Floats {
        let high = x * w;
        self.reduce(high) + x.mul_sub(w, high)
    }

    #[inline(always)]
    fn reduce(self, x: S::Floats) -> S::Floats {
        let quotient =
            x.mul_add(self.splat(self.inverse), self.splat(ROUNDER)) - self.splat(ROUNDER);
        quotient.neg_mul_add(self.splat(self.prime), x)
    }
}
