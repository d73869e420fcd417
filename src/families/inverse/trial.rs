//! Trials of the inversions, on matrices made so that they have inverses.

use std::marker::PhantomData;

use crate::contestant::arithmetic::{RingChoice, with_ring};
use crate::contestant::conditions::Conditions;
use crate::contestant::elements::{Element, Elements};
use crate::contestant::probed::{Compiled, Method, Workload};
use crate::contestant::trial::{Contestant, Prepared, Setup};
use crate::families::checkable::Checkable;
use crate::families::matrix::check::inverts;
use crate::families::matrix::trial::footprint;
use crate::math::algorithms::context::{Algebra, Context};
use crate::math::algorithms::linear::Inversion;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Probe;
use crate::math::arith::ring::Ring;
use crate::math::arith::scratch::{Buffer, OutOfMemory, buffer, overwrite};
use crate::math::kernels::matrix::MatrixKernel;
use crate::math::kernels::view::{MatMut, MatRef};

pub struct Inverting<M> {
    is_triangular: bool,
    method: PhantomData<fn() -> M>,
}

impl<M> Inverting<M> {
    pub fn new(is_triangular: bool) -> Self {
        Self { is_triangular, method: PhantomData }
    }
}

impl<M: Inversion> Contestant for Inverting<M> {
    fn obstacle(&self, conditions: &Conditions) -> Option<String> {
        let ring = match conditions.arithmetic.ring()? {
            RingChoice::Modular(modulus) if modulus.is_prime() => return None,
            RingChoice::Float | RingChoice::Exact => return None,
            ring => ring,
        };
        Some(format!(
            "divides by its pivots, which {ring} cannot, as its modulus is not prime; use ring exact, f64 or {}",
            RingChoice::USUAL_PRIME
        ))
    }

    fn bytes(&self, setup: &Setup) -> f64 {
        // An exact inverse's entries are fractions of about n words each way.
        let is_exact = setup.conditions.arithmetic.ring() == Some(RingChoice::Exact);
        let growth = if is_exact { 1.0 + setup.n as f64 / 12.0 } else { 1.0 };
        growth
            * footprint(setup, 2.0 * (setup.n as f64).powi(2), || {
                M::scratch_len(setup.n, setup.parameters)
            })
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        let scratch_len = M::scratch_len(setup.n, setup.parameters);
        with_ring!(setup.conditions.arithmetic, |ring| {
            let method = Box::new(By::<M>(PhantomData));
            prepare(ring, self.is_triangular, method, scratch_len, setup, interrupt)
        })
    }
}

#[inline(never)]
fn prepare<R: MatrixKernel<Elem: Element> + Checkable>(
    ring: R,
    is_triangular: bool,
    method: Box<dyn Compiled<InverseTrial<R>>>,
    scratch_len: usize,
    setup: &Setup,
    interrupt: &Interrupt,
) -> Prepared {
    let (n, mut rng) = (setup.n, setup.rng());
    let [matrix, inverse, scratch] =
        buffers(&ring, is_triangular, setup, scratch_len, &mut rng, interrupt)?;
    InverseTrial { ring, n, matrix, inverse, scratch, rng }.into_trial(method, setup)
}

struct InverseTrial<R: Ring> {
    ring: R,
    n: usize,
    matrix: Buffer<R::Elem>,
    inverse: Buffer<R::Elem>,
    scratch: Buffer<R::Elem>,
    rng: fastrand::Rng,
}

struct By<M>(PhantomData<fn() -> M>);

impl<R: MatrixKernel, M: Inversion> Method<InverseTrial<R>> for By<M> {
    #[inline(always)]
    fn multiply<P: Probe>(&self, trial: &mut InverseTrial<R>, cx: &mut Context<P>) {
        let (n, mut op) = (trial.n, Algebra { ring: &trial.ring, cx });
        let mut inverse = MatMut::new(&mut trial.inverse, n, n);
        op.copy_corner(&mut inverse, MatRef::new(&trial.matrix, n, n));
        M::invert(&mut op, inverse, &mut trial.scratch);
    }
}

impl<R: MatrixKernel<Elem: Element> + Checkable> Workload for InverseTrial<R> {
    fn check(&mut self, interrupt: &Interrupt) -> bool {
        let pair =
            [&self.matrix, &self.inverse].map(|entries| MatRef::new(entries, self.n, self.n));
        let right = inverts(&self.ring, pair, &mut self.rng, interrupt);
        overwrite(&mut self.inverse, self.ring.zero(), interrupt);
        right
    }

    fn product(&self) -> Elements {
        Element::wrap(self.inverse.to_vec())
    }
}

/// A triangular matrix has an inverse if its diagonal has no zero, and adding one row into another or
/// swapping two keeps it so. In `f64` a dominant diagonal keeps it far from singular instead.
fn buffers<R: Ring>(
    ring: &R,
    is_triangular: bool,
    setup: &Setup,
    scratch_len: usize,
    rng: &mut fastrand::Rng,
    interrupt: &Interrupt,
) -> Result<[Buffer<R::Elem>; 3], OutOfMemory> {
    let n = setup.n;
    let is_float = setup.conditions.arithmetic.ring() == Some(RingChoice::Float);
    let mut matrix = buffer(n * n, interrupt, || ring.random(rng))?;
    for i in 0..n {
        interrupt.check();
        let (above, rest) = matrix.split_at_mut(i * n);
        let row = &mut rest[..n];
        if is_triangular || !is_float {
            row[..i].fill(ring.zero());
        }
        while is_float && ring.merit(&row[i]) < n as f64 || ring.merit(&row[i]) == 0.0 {
            row[i] = ring.add(&row[i], &ring.integer(if is_float { n as i64 } else { 1 }));
        }
        if !is_triangular && !is_float && i > 0 {
            row.iter_mut()
                .zip(&above[(i - 1) * n..])
                .for_each(|(entry, other)| *entry = ring.add(entry, other));
        }
    }
    for i in (1..n).filter(|_| !is_triangular) {
        interrupt.check();
        let (above, rest) = matrix.split_at_mut(i * n);
        above[rng.usize(..i) * n..][..n].swap_with_slice(&mut rest[..n]);
    }
    let zeros = |len| buffer(len, interrupt, || ring.zero());
    Ok([matrix, zeros(n * n)?, zeros(scratch_len)?])
}
