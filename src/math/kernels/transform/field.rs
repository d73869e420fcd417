//! Vectors of residues, and the butterflies on them.
//!
//! A field may keep its residues only loosely reduced. The calls of `reduce` here are those that
//! doubles need, and `doubles.rs` derives their bounds.

use bytemuck::Pod;

use crate::math::arith::modulus::Modulus;

/// The residues in a leaf.
pub const LEAF: usize = 64;

pub trait Field: Copy + Send + Sync + 'static {
    type Elem: Pod + Send + Sync;
    type Vector: Copy;
    /// 4 or 8.
    const LANES: usize;
    /// Whether one leaf has too few vectors to keep the processor busy, so that two go together.
    const PAIRS_LEAVES: bool = false;

    /// Runs `work` compiled for the instruction set. Mark the closure `#[inline(always)]`.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;
    /// What `mul` divides by, as a residue.
    fn radix(self, ring: &Modulus) -> u64;
    /// The element by which `mul` multiplies by this residue.
    fn factor(self, ring: &Modulus, residue: u64) -> Self::Elem;

    fn splat(self, value: Self::Elem) -> Self::Vector;
    fn load(self, from: &[Self::Elem]) -> Self::Vector;
    fn store(self, x: Self::Vector, to: &mut [Self::Elem]);
    /// The residues of words. Under a prime below 2^32, they must be residues already.
    fn load_words(self, from: &[u64]) -> Self::Vector;
    /// Stores the least residues, as the bits of whole numbers.
    fn store_digits(self, x: Self::Vector, to: &mut [Self::Elem]);
    /// Loads what `store_digits` left, under any prime, as a first factor of `mul`.
    fn load_digits(self, from: &[Self::Elem]) -> Self::Vector;
    /// Transposes the square made by the first `LANES` rows.
    fn transpose(self, rows: &mut [Self::Vector; 8]);

    fn add(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn sub(self, x: Self::Vector, y: Self::Vector) -> Self::Vector;
    fn mul(self, x: Self::Vector, w: Self::Vector) -> Self::Vector;
    fn reduce(self, x: Self::Vector) -> Self::Vector;

    /// x ± w·y
    #[inline(always)]
    fn split(self, x: Self::Vector, y: Self::Vector, w: Self::Vector) -> [Self::Vector; 2] {
        let product = self.mul(y, w);
        [self.add(x, product), self.sub(x, product)]
    }

    /// Undoes `split`, given 1/w, but for a factor of 2.
    #[inline(always)]
    fn join(self, u: Self::Vector, v: Self::Vector, inverse_w: Self::Vector) -> [Self::Vector; 2] {
        [self.add(u, v), self.mul(self.sub(u, v), inverse_w)]
    }

    /// The first of two levels on a block's quarters. Their twiddles are the block's, and then those
    /// of its halves. Forward, each result is x₀ plus two products, so reducing x₀ alone bounds them all.
    #[inline(always)]
    fn first_level<const IS_FORWARD: bool>(
        self,
        [x0, x1, x2, x3]: Four<Self>,
        [w, lower, upper]: [Self::Vector; 3],
    ) -> Four<Self> {
        if IS_FORWARD {
            let ([x1, x3], [x0, x2]) = (self.split(x1, x3, w), self.split(self.reduce(x0), x2, w));
            [x0, x1, x2, x3]
        } else {
            let ([x0, x1], [x2, x3]) = (self.join(x0, x1, lower), self.join(x2, x3, upper));
            [x0, x1, x2, x3]
        }
    }

    #[inline(always)]
    fn second_level<const IS_FORWARD: bool>(
        self,
        [x0, x1, x2, x3]: Four<Self>,
        [w, lower, upper]: [Self::Vector; 3],
    ) -> Four<Self> {
        if IS_FORWARD {
            let ([x0, x1], [x2, x3]) = (self.split(x0, x1, lower), self.split(x2, x3, upper));
            [x0, x1, x2, x3]
        } else {
            let ([x0, x2], [x1, x3]) = (self.join(x0, x2, w), self.join(x1, x3, w));
            [self.reduce(x0), self.reduce(x1), x2, x3]
        }
    }
}

pub type Four<F> = [<F as Field>::Vector; 4];
