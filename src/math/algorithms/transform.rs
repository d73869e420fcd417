//! Convolution by number-theoretic transforms, which the integer and polynomial `ntt` share.
//!
//! A product modulo x^n − w² is two products, modulo x^(n/2) − w and x^(n/2) + w, and a pass of
//! butterflies on either side: T(n) = 2T(n/2) + n = Θ(n log n). With n past the degree of the
//! product and w = 1, nothing wraps round.
//!
//! The transform is truncated, after van der Hoeven (2004): of its n values it takes only as many
//! as the product has coefficients, so that one more does not double the cost.

use std::ops::Range;

use bytemuck::Pod;

use super::context::Context;
use crate::math::arith::digit::Digit;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Probe;
use crate::math::arith::scratch::{carve, overwrite};
use crate::math::kernels::isa::Isa;
use crate::math::kernels::parallel;
use crate::math::kernels::transform::{Basis, Butterfly, LEAF, Passes, RUN, Residue};

/// Coefficients leave their residues this many at a time, while they are in the first cache.
const BATCH: usize = 512;

#[derive(Clone, Copy)]
pub struct Lengths {
    /// The values that are taken.
    kept: usize,
    /// The power of two at or above that.
    pub full: usize,
}

impl Lengths {
    pub fn of(a_len: usize, b_len: usize) -> Self {
        let kept = (a_len + b_len - 1).next_multiple_of(LEAF);
        Self { kept, full: kept.next_power_of_two() }
    }

    /// The residues needed: both operands' transforms, and the earlier primes' results.
    pub fn scratch_len(self, basis: &Basis) -> usize {
        (basis.primes().len() - 1) * self.kept + 2 * self.full
    }
}

/// Calls `receive` with each batch of the coefficients of `a · b`, in order, as their mixed-radix
/// digits in `basis`. The last batch may run on into zeros.
pub fn convolve<D: Digit + Pod, T: Residue, P: Probe>(
    cx: &mut Context<P>,
    basis: &Basis,
    (a, b): (&[D], &[D]),
    scratch: &mut [T],
    mut receive: impl FnMut(usize, &[&[T::Digit]]),
) {
    let Lengths { kept, full } = Lengths::of(a.len(), b.len());
    let primes = basis.primes();
    for (k, prime) in primes.iter().enumerate() {
        assert!(
            full.ilog2() <= prime.longest,
            "a transform is wrong past its prime's longest length"
        );
        let (x, y) = scratch[k * kept..][..2 * full].split_at_mut(full);
        // A square needs one forward transform.
        let y = (!std::ptr::eq(a, b)).then_some(y);
        Transform { passes: T::passes(prime, cx.isa), cx }.product(kept, (x, a), y.map(|y| (y, b)));
    }

    let steps = primes.len() * (primes.len() - 1) / 2;
    cx.probe.mults(kept * (primes.len() + steps));
    cx.probe.adds(kept * steps);
    hand_over(cx.isa, cx.interrupt, basis, Lengths { kept, full }, scratch, &mut receive);
}

type Receiver<'a, D> = dyn FnMut(usize, &[&[D]]) + 'a;

/// Turns each prime's results into digits. Threads convert a long stretch together, and one thread then receives it.
fn hand_over<T: Residue>(
    isa: Isa,
    interrupt: &Interrupt,
    basis: &Basis,
    Lengths { kept, full }: Lengths,
    scratch: &mut [T],
    receive: &mut Receiver<T::Digit>,
) {
    let (stretch, primes) =
        (if parallel::shares(kept / 4) { 4 * RUN } else { BATCH }, basis.primes());
    for start in (0..kept).step_by(stretch) {
        interrupt.check();
        let (mut results, len) =
            (scratch.chunks_mut(kept).take(primes.len()), stretch.min(kept - start));
        let mut parts =
            [(); 4].map(|()| results.next().map_or(&mut [][..], |part| &mut part[start..][..len]));
        let mut batches = parts.each_mut().map(|part| part.chunks_mut(BATCH));
        let batches = (0..len.div_ceil(BATCH))
            .map(|_| batches.each_mut().map(|part| part.next().unwrap_or_default()));
        parallel::each(len, batches, |mut batch| basis.to_mixed_radix(isa, full, &mut batch));
        receive(start, &parts.map(|part| bytemuck::cast_slice(part))[..primes.len()]);
    }
}

struct Transform<'a, 'cx, T, P> {
    cx: &'a mut Context<'cx, P>,
    passes: &'a dyn Passes<T>,
}

/// The two operands' residues in one block. A square has no second.
struct Operands<'a, T>(&'a mut [T], Option<&'a mut [T]>);

impl<T> Operands<'_, T> {
    fn each(&mut self) -> impl Iterator<Item = &mut [T]> {
        [Some(&mut *self.0), self.1.as_deref_mut()].into_iter().flatten()
    }

    /// One forward for each, and one back.
    fn transforms(&self) -> usize {
        2 + usize::from(self.1.is_some())
    }

    /// The `index`th of `count` equal parts.
    fn part(&mut self, index: usize, count: usize) -> Operands<'_, T> {
        let len = self.0.len() / count;
        Operands(
            &mut self.0[index * len..][..len],
            self.1.as_mut().map(|y| &mut y[index * len..][..len]),
        )
    }
}

/// Passes over whole blocks, which no probe sees. A long one goes in runs.
struct Blocks<'a, T> {
    passes: &'a dyn Passes<T>,
    interrupt: &'a Interrupt,
}

impl<T: Residue> Blocks<'_, T> {
    /// `copy` is as long as `residues`, or empty.
    fn load<D: Digit + Pod>(&self, residues: &mut [T], copy: &mut [T], digits: &[D]) {
        let (passes, interrupt, len) = (self.passes, self.interrupt, residues.len());
        let (digits, mut copies) =
            (digits.chunks(RUN).chain(std::iter::repeat(&[][..])), copy.chunks_mut(RUN));
        let runs = residues.chunks_mut(RUN).zip(digits).map(|run| (run, copies.next()));
        parallel::each(len / 4, runs, |((residues, digits), copy)| {
            interrupt.check();
            if size_of::<D>() == size_of::<u64>() {
                passes.load(residues, bytemuck::cast_slice(digits));
            } else {
                let mut words = [0; BATCH];
                for (residues, digits) in residues
                    .chunks_mut(BATCH)
                    .zip(digits.chunks(BATCH).chain(std::iter::repeat(&[][..])))
                {
                    words.iter_mut().zip(digits).for_each(|(word, digit)| *word = digit.value());
                    passes.load(residues, &words[..digits.len()]);
                }
            }
            copy.into_iter().for_each(|copy| copy.copy_from_slice(residues));
        });
    }

    /// A pass over the quarters of a block.
    #[inline(always)]
    fn by_quarters(&self, block: &mut [T], pass: impl Fn([&mut [T]; 4]) + Sync) {
        let (len, interrupt) = (block.len(), self.interrupt);
        let (quarters, _) = carve(block, [len / 4; 4]);
        if len <= 4 * RUN {
            return pass(quarters);
        }
        let mut runs = quarters.map(|quarter| quarter.chunks_mut(RUN));
        let runs = (0..len / 4 / RUN)
            .map(|_| runs.each_mut().map(|quarter| quarter.next().unwrap_or_default()));
        parallel::each(len, runs, |quarters| {
            interrupt.check();
            pass(quarters);
        });
    }

    fn split_quarters(&self, index: usize, block: &mut [T]) {
        self.by_quarters(block, |quarters| self.passes.split_quarters(index, quarters));
    }

    fn join_quarters(&self, index: usize, block: &mut [T]) {
        self.by_quarters(block, |quarters| self.passes.join_quarters(index, quarters));
    }

    fn butterflies(
        &self,
        butterfly: Butterfly,
        index: usize,
        block: &mut [T],
        places: Range<usize>,
    ) {
        let (lower, upper) = block.split_at_mut(block.len() / 2);
        let (passes, interrupt) = (self.passes, self.interrupt);
        let runs = lower[places.clone()].chunks_mut(RUN).zip(upper[places.clone()].chunks_mut(RUN));
        parallel::each(places.len() / 4, runs, |(lower, upper)| {
            interrupt.check();
            passes.butterflies(butterfly, index, lower, upper);
        });
    }
}

impl<'a, T: Residue, P: Probe> Transform<'a, '_, T, P> {
    /// Leaves the first `kept` coefficients of the product in `x`, times its length.
    fn product<D: Digit + Pod>(
        &mut self,
        kept: usize,
        (x, a): (&mut [T], &[D]),
        mut y: Option<(&mut [T], &[D])>,
    ) {
        let half = x.len() / 2;
        for (residues, digits) in
            [Some((&mut *x, a)), y.as_mut().map(|(y, b)| (&mut **y, *b))].into_iter().flatten()
        {
            if half < LEAF {
                self.blocks().load(residues, &mut [], digits);
            } else if digits.len() <= half {
                // With nothing in the upper half, both halves of the first split are the operand.
                let (lower, upper) = residues.split_at_mut(half);
                self.blocks().load(lower, upper, digits);
            } else {
                self.blocks().load(residues, &mut [], digits);
                self.pass(Butterfly::Split, 0, residues, 0..half);
            }
        }
        let mut operands = Operands(x, y.map(|(y, _)| y));
        if half < LEAF {
            return self.whole(0, operands);
        }
        self.whole(0, operands.part(0, 2));
        self.truncated(1, kept - half, operands.part(1, 2));
        // The coefficients past those kept are known: they are zero.
        overwrite(&mut operands.0[kept..], T::zeroed(), self.cx.interrupt);
        self.recover(0, kept, operands.0);
    }

    fn blocks(&self) -> Blocks<'a, T> {
        Blocks { passes: self.passes, interrupt: self.cx.interrupt }
    }

    /// Runs `body` a level deeper.
    #[inline(always)]
    fn call(&mut self, len: usize, body: impl FnOnce(&mut Transform<T, P>)) {
        let passes = self.passes;
        self.cx.call(len, |cx| body(&mut Transform { cx, passes }));
    }

    /// The product in block `index`, times the block's length.
    fn whole(&mut self, index: usize, mut operands: Operands<T>) {
        let len = operands.0.len();
        if len == LEAF {
            return self.leaves(index, operands);
        }
        self.call(len, |this| {
            if len == 2 * LEAF {
                operands
                    .each()
                    .for_each(|block| this.pass(Butterfly::Split, index, block, 0..LEAF));
                this.leaves(2 * index, operands.part(0, 1));
                this.pass(Butterfly::Join, index, operands.0, 0..LEAF);
            } else {
                // Two levels at once, which halves the passes over memory.
                this.report(operands.transforms() * 2, len);
                operands.each().for_each(|block| this.blocks().split_quarters(index, block));
                this.quarters(index, &mut operands);
                this.blocks().join_quarters(index, operands.0);
            }
        });
    }

    /// A call for each leaf from `index` on. The kernel takes them together, during the first.
    fn leaves(&mut self, index: usize, mut operands: Operands<T>) {
        for leaf in 0..operands.0.len() / LEAF {
            self.call(LEAF, |this| {
                this.report(operands.transforms() * LEAF.ilog2() as usize, LEAF);
                this.cx.probe.mults(LEAF);
                if leaf == 0 {
                    this.passes.multiply_leaves(index, operands.0, operands.1.as_deref_mut());
                }
            });
        }
    }

    /// The four products that block `index` has been split into, side by side if threads are free.
    fn quarters(&mut self, index: usize, operands: &mut Operands<T>) {
        let len = operands.0.len();
        if len == 4 * LEAF {
            return self.leaves(4 * index, operands.part(0, 1));
        }
        if !parallel::shares(len / 2) || P::fork().is_none() {
            return (0..4).for_each(|part| self.whole(4 * index + part, operands.part(part, 4)));
        }
        let mut others = operands.1.as_mut().map(|y| y.chunks_mut(len / 4));
        let parts = operands
            .0
            .chunks_mut(len / 4)
            .map(|x| Operands(x, others.as_mut().and_then(Iterator::next)));
        let (passes, parameters, interrupt) =
            (self.passes, self.cx.parameters(), self.cx.interrupt);
        parallel::each(
            len,
            parts.zip(std::iter::from_fn(P::fork)).enumerate(),
            |(part, (operands, probe))| {
                Transform { cx: &mut Context::new(parameters, probe, interrupt), passes }
                    .whole(4 * index + part, operands);
            },
        );
    }

    /// The products in the whole blocks that make up the first `kept` places of block `index`.
    fn truncated(&mut self, index: usize, kept: usize, mut operands: Operands<T>) {
        let half = operands.0.len() / 2;
        if kept == 2 * half {
            return self.whole(index, operands);
        }
        self.call(2 * half, |this| {
            let butterfly = if kept > half { Butterfly::Split } else { Butterfly::Lower };
            operands.each().for_each(|block| this.pass(butterfly, index, block, 0..half));
            this.truncated(2 * index, kept.min(half), operands.part(0, 2));
            if kept > half {
                this.truncated(2 * index + 1, kept - half, operands.part(1, 2));
            }
        });
    }

    /// Turns what `truncated` left in the first `kept` places into coefficients, given the
    /// coefficients in the other places. All are scaled by the block's length.
    fn recover(&mut self, index: usize, kept: usize, block: &mut [T]) {
        let half = block.len() / 2;
        if kept > half {
            // The lower half is whole. With the known coefficients, it tells the upper half's.
            self.pass(Butterfly::Peel, index, block, kept - half..half);
            if kept < 2 * half {
                self.recover(2 * index + 1, kept - half, &mut block[half..]);
            }
            self.pass(Butterfly::Join, index, block, 0..kept - half);
        } else {
            self.pass(Butterfly::Mean, index, block, kept..half);
            if kept < half {
                self.recover(2 * index, kept, &mut block[..half]);
            }
            self.pass(Butterfly::Lift, index, block, 0..kept);
        }
    }

    /// Butterflies between the same `places` of a block's two halves.
    fn pass(&mut self, butterfly: Butterfly, index: usize, block: &mut [T], places: Range<usize>) {
        let (mults, adds) = butterfly.cost();
        self.cx.probe.mults(mults * places.len());
        self.cx.probe.adds(adds * places.len());
        self.blocks().butterflies(butterfly, index, block, places);
    }

    /// Reports whole levels of butterflies on a block.
    fn report(&mut self, levels: usize, len: usize) {
        self.cx.probe.mults(levels * len / 2);
        self.cx.probe.adds(levels * len);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::algorithms::context::Parameters;
    use crate::math::arith::modulus::Modulus;
    use crate::math::arith::probe::{Counting, Level, Silent};
    use crate::math::arith::ring::Ring;
    use crate::math::kernels::transform::tally::observe;

    fn audit<T: Residue>(isa: Isa, basis: &Basis, (a, b): (&[u64], &[u64])) {
        let (interrupt, mut scratch) = (
            Interrupt::default(),
            vec![T::zeroed(); Lengths::of(a.len(), b.len()).scratch_len(basis)],
        );
        let mut cx = Context::new(Parameters::on(isa, 1), Counting::default(), &interrupt);
        let seen = observe(&mut scratch, |scratch| {
            cx.call(1, |cx| convolve(cx, basis, (a, b), scratch, |_, _| ()))
        });
        let Level { mults, adds, .. } = Level::total(&cx.probe.levels);
        assert_eq!((mults, adds), seen, "{isa:?}, {} × {}", a.len(), b.len());
    }

    /// The square of n coefficients that are all `value` is value² times 1, 2, …, n, …, 2, 1.
    fn squares_exactly<T: Residue<Digit: Into<u64>>>(isa: Isa, modulus: u64, n: usize, value: u64) {
        let (ring, lengths, interrupt) =
            (Modulus::new(modulus).unwrap(), Lengths::of(n, n), Interrupt::default());
        let (basis, a) = (Basis::own(ring, lengths.full).unwrap(), vec![value; n]);
        let (mut scratch, mut seen) = (vec![T::zeroed(); lengths.scratch_len(&basis)], 0);
        convolve(
            &mut Context::new(Parameters::on(isa, 1), Silent, &interrupt),
            &basis,
            (&a, &a),
            &mut scratch,
            |_, digits| {
                for &digit in digits[0] {
                    seen += 1;
                    let terms = seen.min((2 * n).saturating_sub(seen)) as u64;
                    assert_eq!(
                        digit.into(),
                        ring.mul(&ring.mul(&value, &value), &terms),
                        "{isa:?}, modulo {modulus}"
                    );
                }
            },
        );
        assert!(seen >= 2 * n - 1);
    }

    /// Equal residues make every sum as large as it can be. The primes are the largest that each field
    /// takes, and 2^23 is the longest transform modulo the first.
    fn extremes(log: u32) {
        let largest = |limit: u64| {
            (1..limit >> log)
                .rev()
                .map(|c| (c << log) + 1)
                .find(|&p| Modulus::new(p).unwrap().is_prime())
                .unwrap()
        };
        let (narrow, wide, n) = (largest(1 << 30), largest((1 << 50) - (1 << 30)), 1 << (log - 1));
        for isa in Isa::tested().filter(|&isa| log < 20 || isa == Isa::best()) {
            for (n, share) in [(n, 1), (n - n / 3, 2)] {
                squares_exactly::<f64>(isa, wide, n, (wide - 1) / share);
                if isa != Isa::PORTABLE {
                    squares_exactly::<u32>(isa, narrow, n, (narrow - 1) / share);
                }
            }
        }
    }

    #[test]
    fn each_field_is_exact_on_its_largest_residues() {
        (6..17).for_each(extremes);
    }

    #[test]
    fn each_field_is_exact_at_its_largest_length() {
        extremes(23);
    }

    #[test]
    fn reported_work_is_what_counting_vectors_see() {
        let (mut rng, narrow) = (
            fastrand::Rng::with_seed(8),
            Basis::own(Modulus::new(998_244_353).unwrap(), 1 << 23).unwrap(),
        );
        for (isa, round) in Isa::tested().flat_map(|isa| (0..60).map(move |round| (isa, round))) {
            let [a, b] = [(); 2].map(|()| vec![7u64; rng.usize(1..20 << (round % 8))]);
            let b = if round % 5 == 0 { &a } else { &b };
            audit::<f64>(isa, &Basis::Standard(1 + round % 4), (&a, b));
            if narrow.is_narrow(isa) {
                audit::<u32>(isa, &narrow, (&a, b));
            }
        }
    }
}
