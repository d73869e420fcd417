//! Trials on Boolean matrices.

use std::marker::PhantomData;

use super::check::holds;
use crate::contestant::elements::{Element, Elements};
use crate::contestant::probed::{Method, Workload};
use crate::contestant::trial::{Contestant, Prepared, Setup};
use crate::families::matrix::trial::footprint;
use crate::math::algorithms::boolean::BooleanMethod;
use crate::math::algorithms::context::{Context, Parameters};
use crate::math::arith::bits::BitMatrix;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Probe;
use crate::math::arith::scratch::{Buffer, buffer};

pub fn contestant<J: Job>() -> Box<dyn Contestant> {
    Box::new(OnBits::<J>(PhantomData))
}

struct OnBits<J>(PhantomData<fn() -> J>);

impl<J: Job> Contestant for OnBits<J> {
    fn bytes(&self, setup: &Setup) -> f64 {
        let words = 3.0 * setup.n as f64 * BitMatrix::row_words(setup.n) as f64;
        footprint(setup, words, || J::scratch_len(setup.n, setup.parameters))
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        prepare::<J>(setup, interrupt)
    }
}

/// Two inputs, or an input and a spare, and then the result.
pub type Matrices = [BitMatrix; 3];

pub trait Job: 'static {
    fn scratch_len(n: usize, parameters: Parameters) -> usize;
    fn draw(matrices: &mut Matrices, rng: &mut fastrand::Rng, interrupt: &Interrupt);
    fn run<P: Probe>(cx: &mut Context<P>, matrices: &mut Matrices, scratch: &mut [u64]);
    fn is_right(matrices: &Matrices, rng: &mut fastrand::Rng, interrupt: &Interrupt) -> bool;
}

/// Sets each bit of the top left `side` × `side` corner with chance ½.
pub fn scatter(
    matrix: &mut BitMatrix,
    side: usize,
    rng: &mut fastrand::Rng,
    interrupt: &Interrupt,
) {
    for i in 0..side {
        interrupt.check();
        for (word, first) in matrix.row_mut(i).iter_mut().zip((0..side).step_by(64)) {
            *word = rng.u64(..) >> (first + 64).saturating_sub(side);
        }
    }
}

pub struct Product<M>(PhantomData<M>);

impl<M: BooleanMethod> Job for Product<M> {
    fn scratch_len(n: usize, parameters: Parameters) -> usize {
        M::scratch_len(n, parameters)
    }

    /// Two dense operands would give all ones, which proves nothing. No method gains from a sparse B.
    fn draw([a, b, _]: &mut Matrices, rng: &mut fastrand::Rng, interrupt: &Interrupt) {
        let n = a.side();
        scatter(a, n, rng, interrupt);
        (0..n).for_each(|k| b.set(k, rng.usize(..n)));
        (0..n).for_each(|j| b.set(rng.usize(..n), j));
    }

    fn run<P: Probe>(cx: &mut Context<P>, [a, b, c]: &mut Matrices, scratch: &mut [u64]) {
        M::multiply(cx, c, a, b, scratch);
    }

    fn is_right(matrices: &Matrices, rng: &mut fastrand::Rng, interrupt: &Interrupt) -> bool {
        holds(matrices, rng, interrupt)
    }
}

struct BooleanTrial<J> {
    matrices: Matrices,
    scratch: Buffer<u64>,
    rng: fastrand::Rng,
    job: PhantomData<fn() -> J>,
}

impl<J: Job> Method<BooleanTrial<J>> for OnBits<J> {
    fn multiply<P: Probe>(&self, trial: &mut BooleanTrial<J>, cx: &mut Context<P>) {
        J::run(cx, &mut trial.matrices, &mut trial.scratch);
    }
}

impl<J: Job> Workload for BooleanTrial<J> {
    fn check(&mut self, interrupt: &Interrupt) -> bool {
        let right = J::is_right(&self.matrices, &mut self.rng, interrupt);
        let n = self.matrices[2].side();
        scatter(&mut self.matrices[2], n, &mut self.rng, interrupt);
        right
    }

    fn product(&self) -> Elements {
        Elements::Words(self.matrices[2].words().to_vec())
    }
}

fn prepare<J: Job>(setup: &Setup, interrupt: &Interrupt) -> Prepared {
    let (zeros, mut rng) = (|| BitMatrix::zeros(setup.n, interrupt), setup.rng());
    let mut matrices = [zeros()?, zeros()?, zeros()?];
    match setup.given {
        Some(given) => {
            matrices.iter_mut().zip(given).for_each(|(matrix, words)| matrix.load(u64::view(words)))
        }
        None => J::draw(&mut matrices, &mut rng, interrupt),
    }
    let scratch = buffer(J::scratch_len(setup.n, setup.parameters), interrupt, || 0)?;
    BooleanTrial::<J> { matrices, scratch, rng, job: PhantomData }
        .into_trial(Box::new(OnBits::<J>(PhantomData)), setup)
}
