//! Trials of the matrix algorithms, in any ring.

use std::sync::Arc;

use super::check::holds;
use crate::contestant::arithmetic::{RingChoice, with_ring};
use crate::contestant::elements::{Element, Elements};
use crate::contestant::probed::{Compiled, Method, Workload};
use crate::contestant::trial::{Buffers, Contestant, Pair, Prepared, Setup};
use crate::families::checkable::Checkable;
use crate::math::algorithms::context::{Algebra, Context};
use crate::math::algorithms::matrix::scheme::Recursion;
use crate::math::algorithms::matrix::{MatrixMethod, Shape};
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Probe;
use crate::math::arith::ring::Ring;
use crate::math::arith::scratch::{Buffer, OutOfMemory, buffer, overwrite};
use crate::math::kernels::matrix::MatrixKernel;
use crate::math::kernels::view::{MatMut, MatRef};

/// A method, or a scheme that is shared with its entry.
pub trait Held: Clone + Send + Sync + 'static {
    fn method(&self) -> impl MatrixMethod;
}

#[derive(Clone, Copy, Default)]
pub struct Plain<M>(pub M);

impl<M: MatrixMethod + Sync + 'static> Held for Plain<M> {
    fn method(&self) -> impl MatrixMethod {
        self.0
    }
}

impl Held for Arc<Recursion> {
    fn method(&self) -> impl MatrixMethod {
        &**self
    }
}

#[derive(Clone)]
pub struct InAnyRing<H>(pub H);

impl<H: Held> Contestant for InAnyRing<H> {
    fn bytes(&self, setup: &Setup) -> f64 {
        bytes(self.0.method(), setup)
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        let scratch_len = self.0.method().scratch_len(shape(setup), setup.parameters);
        with_ring!(setup.conditions.arithmetic, |ring| {
            prepare(ring, Box::new(self.clone()), scratch_len, setup, interrupt)
        })
    }
}

/// The product has n rows and m columns. Only a user's operands are ever oblong.
pub fn shape(setup: &Setup) -> Shape {
    Shape {
        rows: setup.n,
        inner: setup.given.map_or(setup.n, |[a, _]| a.len() / setup.n),
        cols: setup.m,
    }
}

struct MatrixTrial<R: Ring> {
    ring: R,
    shape: Shape,
    operands: Pair<R::Elem>,
    c: Buffer<R::Elem>,
    scratch: Buffer<R::Elem>,
    rng: fastrand::Rng,
}

pub fn views<T>(operands: &Pair<T>, Shape { rows, inner, cols }: Shape) -> [MatRef<'_, T>; 2] {
    let (a, b) = operands.get();
    [MatRef::new(a, rows, inner), MatRef::new(b, inner, cols)]
}

impl<R: MatrixKernel, H: Held> Method<MatrixTrial<R>> for InAnyRing<H> {
    #[inline(always)]
    fn multiply<P: Probe>(&self, trial: &mut MatrixTrial<R>, cx: &mut Context<P>) {
        let [a, b] = views(&trial.operands, trial.shape);
        let (c, mut op) =
            (MatMut::new(&mut trial.c, a.rows(), b.cols()), Algebra { ring: &trial.ring, cx });
        self.0.method().multiply(&mut op, c, a, b, &mut trial.scratch);
    }
}

impl<R: MatrixKernel<Elem: Element> + Checkable> Workload for MatrixTrial<R> {
    fn check(&mut self, interrupt: &Interrupt) -> bool {
        let [a, b] = views(&self.operands, self.shape);
        let c = MatRef::new(&self.c, a.rows(), b.cols());
        let right = holds(&self.ring, [a, b, c], &mut self.rng, interrupt);
        overwrite(&mut self.c, self.ring.random(&mut self.rng), interrupt);
        right
    }

    fn error(&self, interrupt: &Interrupt) -> Option<f64> {
        let [a, b] = views(&self.operands, self.shape);
        self.ring.error([a, b, MatRef::new(&self.c, a.rows(), b.cols())], interrupt)
    }

    fn product(&self) -> Elements {
        Element::wrap(self.c.to_vec())
    }
}

/// The bytes of `operands` entries and their scratch space. Past a side that no machine holds, the
/// scratch is left out, since counting it would overflow.
pub fn footprint(setup: &Setup, operands: f64, scratch: impl FnOnce() -> usize) -> f64 {
    let is_addressable = setup.n.max(setup.m) < 1 << (usize::BITS / 2 - 4);
    let each =
        if setup.conditions.arithmetic.ring() == Some(RingChoice::Exact) { 96.0 } else { 8.0 };
    each * (operands + if is_addressable { scratch() as f64 } else { 0.0 })
}

fn bytes(method: impl MatrixMethod, setup: &Setup) -> f64 {
    let shape = shape(setup);
    let [rows, inner, cols] = [shape.rows, shape.inner, shape.cols].map(|side| side as f64);
    footprint(setup, rows * inner + inner * cols + rows * cols, || {
        method.scratch_len(shape, setup.parameters)
    })
}

#[inline(never)]
fn prepare<R: MatrixKernel<Elem: Element> + Checkable>(
    ring: R,
    method: Box<dyn Compiled<MatrixTrial<R>>>,
    scratch_len: usize,
    setup: &Setup,
    interrupt: &Interrupt,
) -> Prepared {
    let (shape, mut rng) = (shape(setup), setup.rng());
    let (operands, [c, scratch]) = buffers(&ring, setup, scratch_len, &mut rng, interrupt)?;
    MatrixTrial { ring, shape, operands, c, scratch, rng }.into_trial(method, setup)
}

/// The operands, and the room for the product and the scratch.
pub fn buffers<R: Ring<Elem: Element>>(
    ring: &R,
    setup: &Setup,
    scratch_len: usize,
    rng: &mut fastrand::Rng,
    interrupt: &Interrupt,
) -> Result<Buffers<R::Elem>, OutOfMemory> {
    let [a_len, b_len, c_len] = shape(setup).areas();
    let operands = setup.pair([a_len, b_len], interrupt, |_| ring.random(rng))?;
    let mut random = |len| buffer(len, interrupt, || ring.random(rng));
    Ok((operands, [random(c_len)?, random(scratch_len)?]))
}
