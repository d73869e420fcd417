//! Passes of butterflies over a block, with one twiddle to a pass. Lengths are multiples of 8.

use super::field::{Field, LEAF};
use super::leaf;
use super::twiddles::Twiddles;
use crate::math::arith::modulus::Modulus;
use crate::math::arith::ring::Ring;

/// A long pass goes in runs of this many residues, between which it may stop or change threads.
pub const RUN: usize = 1 << 14;

/// What becomes of x in a block's lower half and y in its upper half. The last three let an
/// inverse transform do without the values that a truncated one left out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Butterfly {
    /// x + wy, x − wy
    Split,
    /// x + wy, y
    Lower,
    /// x + y, (x − y)/w
    Join,
    /// 2x − wy, x − wy
    Peel,
    /// (x + wy)/2, y
    Mean,
    /// 2x − wy, y
    Lift,
}

impl Butterfly {
    /// The products and the additions in one.
    pub fn cost(self) -> (usize, usize) {
        (1, if matches!(self, Self::Split | Self::Join | Self::Peel) { 2 } else { 1 })
    }
}

/// The kernels for one prime on one instruction set.
pub trait Passes<T>: Send + Sync {
    /// Writes the residues of `words` over `out`, padding with zeros to its end.
    fn load(&self, out: &mut [T], words: &[u64]);
    fn butterflies(&self, butterfly: Butterfly, index: usize, lower: &mut [T], upper: &mut [T]);
    /// Two levels in one pass: the quarters of block j become the blocks 4j to 4j + 3.
    fn split_quarters(&self, index: usize, quarters: [&mut [T]; 4]);
    /// Undoes `split_quarters`, but for a factor of 4.
    fn join_quarters(&self, index: usize, quarters: [&mut [T]; 4]);
    /// `x = LEAF · x · y` in each of the leaves from this index on, or their squares if there is no `y`.
    fn multiply_leaves(&self, index: usize, x: &mut [T], y: Option<&mut [T]>);
    /// Replaces the coefficients of a product by the digits `scale`·own − Σ `weights`·earlier.
    fn next_digits(&self, own: &mut [T], scale: u64, earlier: &[&mut [T]], weights: &[u64; 4]);
}

pub struct InField<F: Field> {
    field: F,
    ring: Modulus,
    /// Forward and back.
    twiddles: [Twiddles<F>; 2],
}

impl<F: Field> InField<F> {
    /// `root` has order 2^`longest`.
    pub fn new(field: F, ring: Modulus, root: u64, longest: u32) -> Self {
        let twiddles = [root, ring.power(root, (1 << longest) - 1)].map(|root| {
            let roots: Vec<_> =
                (2..=longest).map(|order| ring.power(root, 1 << (longest - order))).collect();
            Twiddles::new(field, &ring, &roots)
        });
        Self { field, ring, twiddles }
    }

    #[inline(always)]
    fn quarters<const IS_FORWARD: bool>(
        &self,
        index: usize,
        [q0, q1, q2, q3]: [&mut [F::Elem]; 4],
    ) {
        let field = self.field;
        let seeds = self.twiddles[usize::from(!IS_FORWARD)].seeds(field, index).0;
        let w = [field.splat(seeds[0]), field.splat(seeds[1]), field.splat(seeds[2])];
        let len = q0.len();
        let (q1, q2, q3) = (&mut q1[..len], &mut q2[..len], &mut q3[..len]);
        macro_rules! start {
            ($at:expr) => {
                field.first_level::<IS_FORWARD>(
                    [
                        field.load(&q0[$at..]),
                        field.load(&q1[$at..]),
                        field.load(&q2[$at..]),
                        field.load(&q3[$at..]),
                    ],
                    w,
                )
            };
        }
        macro_rules! finish {
            ($x:expr, $at:expr) => {
                let [x0, x1, x2, x3] = field.second_level::<IS_FORWARD>($x, w);
                field.store(x0, &mut q0[$at..]);
                field.store(x1, &mut q1[$at..]);
                field.store(x2, &mut q2[$at..]);
                field.store(x3, &mut q3[$at..]);
            };
        }
        // The second level runs a step behind the first, so that it never waits for it.
        let mut started = start!(0);
        for step in 1..len / F::LANES {
            let next = start!(step * F::LANES);
            finish!(started, (step - 1) * F::LANES);
            started = next;
        }
        finish!(started, len - F::LANES);
    }

    #[inline(always)]
    fn halves(
        &self,
        butterfly: Butterfly,
        index: usize,
        lower: &mut [F::Elem],
        upper: &mut [F::Elem],
    ) {
        let f = self.field;
        let w =
            f.splat(self.twiddles[usize::from(butterfly == Butterfly::Join)].seeds(f, index).0[0]);
        macro_rules! each {
            (|$x:ident, $y:ident| $(let $shared:pat = $value:expr;)? => $new_x:expr $(, $new_y:expr)?) => {
                for (lower, upper) in lower.chunks_exact_mut(F::LANES).zip(upper.chunks_exact_mut(F::LANES)) {
                    let ($x, $y) = (f.load(lower), f.load(upper));
                    $(let $shared = $value;)?
                    f.store($new_x, lower);
                    $(f.store($new_y, upper);)?
                }
            };
        }
        match butterfly {
            Butterfly::Split => each!(|x, y| let [u, v] = f.split(f.reduce(x), y, w); => u, v),
            Butterfly::Lower => each!(|x, y| => f.add(f.reduce(x), f.mul(y, w))),
            Butterfly::Join => each!(|x, y| let [u, v] = f.join(x, y, w); => f.reduce(u), v),
            Butterfly::Peel => {
                each!(|x, y| let wy = f.mul(y, w); => f.reduce(f.sub(f.add(x, x), wy)), f.reduce(f.sub(x, wy)))
            }
            Butterfly::Mean => {
                let half = f.splat(f.factor(&self.ring, self.ring.value().div_ceil(2)));
                each!(|x, y| => f.mul(f.add(x, f.mul(y, w)), half))
            }
            Butterfly::Lift => each!(|x, y| => f.reduce(f.sub(f.add(x, x), f.mul(y, w)))),
        }
    }

    /// `COUNT` at a time.
    #[inline(always)]
    fn leaves<const COUNT: usize>(
        &self,
        index: usize,
        x: &mut [F::Elem],
        mut y: Option<&mut [F::Elem]>,
    ) {
        for leaf in (0..x.len() / LEAF).step_by(COUNT) {
            let (x, y) = (&mut x[leaf * LEAF..], y.as_mut().map(|y| &mut y[leaf * LEAF..]));
            self.field.run(
                #[inline(always)]
                || leaf::multiply::<F, COUNT>(self.field, &self.twiddles, index + leaf, x, y),
            );
        }
    }

    /// With `K` earlier digits.
    #[inline(always)]
    fn digits<const K: usize>(
        &self,
        own: &mut [F::Elem],
        scale: u64,
        earlier: &[&mut [F::Elem]],
        weights: &[u64; 4],
    ) {
        let (field, ring) = (self.field, &self.ring);
        // The pointwise product has divided by the radix once.
        let scale = field.splat(field.factor(ring, ring.mul(&scale, &field.radix(ring))));
        let earlier: [_; K] =
            std::array::from_fn(|k| (&earlier[k][..own.len()], field.factor(ring, weights[k])));
        for (index, own) in own.chunks_exact_mut(F::LANES).enumerate() {
            let mut digit = field.mul(field.load(own), scale);
            for (digits, weight) in earlier {
                digit = field.sub(
                    digit,
                    field.mul(field.load_digits(&digits[index * F::LANES..]), field.splat(weight)),
                );
            }
            field.store_digits(digit, own);
        }
    }
}

impl<F: Field> Passes<F::Elem> for InField<F> {
    fn load(&self, out: &mut [F::Elem], words: &[u64]) {
        let (field, whole) = (self.field, words.len() / F::LANES * F::LANES);
        let (out, ragged) = out.split_at_mut(whole);
        bytemuck::fill_zeroes(ragged);
        let mut last = [0; 8];
        last[..words.len() - whole].copy_from_slice(&words[whole..]);
        field.run(
            #[inline(always)]
            move || {
                for (out, words) in out.chunks_exact_mut(F::LANES).zip(words.chunks_exact(F::LANES))
                {
                    field.store(field.load_words(words), out);
                }
                if words.len() > whole {
                    field.store(field.load_words(&last), ragged);
                }
            },
        );
    }

    fn butterflies(
        &self,
        butterfly: Butterfly,
        index: usize,
        lower: &mut [F::Elem],
        upper: &mut [F::Elem],
    ) {
        self.field.run(
            #[inline(always)]
            || self.halves(butterfly, index, lower, upper),
        );
    }

    fn split_quarters(&self, index: usize, quarters: [&mut [F::Elem]; 4]) {
        self.field.run(
            #[inline(always)]
            || self.quarters::<true>(index, quarters),
        );
    }

    fn join_quarters(&self, index: usize, quarters: [&mut [F::Elem]; 4]) {
        self.field.run(
            #[inline(always)]
            || self.quarters::<false>(index, quarters),
        );
    }

    fn multiply_leaves(&self, index: usize, x: &mut [F::Elem], y: Option<&mut [F::Elem]>) {
        if F::PAIRS_LEAVES && x.len() > LEAF {
            self.leaves::<2>(index, x, y)
        } else {
            self.leaves::<1>(index, x, y)
        }
    }

    fn next_digits(
        &self,
        own: &mut [F::Elem],
        scale: u64,
        earlier: &[&mut [F::Elem]],
        weights: &[u64; 4],
    ) {
        self.field.run(
            #[inline(always)]
            || match earlier.len() {
                0 => self.digits::<0>(own, scale, earlier, weights),
                1 => self.digits::<1>(own, scale, earlier, weights),
                2 => self.digits::<2>(own, scale, earlier, weights),
                _ => self.digits::<3>(own, scale, earlier, weights),
            },
        );
    }
}
