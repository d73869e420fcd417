//! Trials of the polynomial algorithms, in any ring that they can work in.

use std::marker::PhantomData;

use super::check::holds;
use crate::contestant::arithmetic::{Arithmetic, RingChoice, with_ring};
use crate::contestant::conditions::Conditions;
use crate::contestant::elements::{Element, Elements};
use crate::contestant::probed::{Compiled, Method, Workload};
use crate::contestant::trial::{Buffers, Contestant, Pair, Prepared, Setup};
use crate::families::checkable::Checkable;
use crate::math::algorithms::context::{Algebra, Context};
use crate::math::algorithms::polynomial::PolynomialMethod;
use crate::math::algorithms::polynomial::ntt::Ntt;
use crate::math::algorithms::polynomial::schoolbook::Schoolbook;
use crate::math::algorithms::toom::{Recipe, Step};
use crate::math::arith::exact::Exact;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::modulus::Modulus;
use crate::math::arith::probe::Probe;
use crate::math::arith::ring::{Float, Wrapping};
use crate::math::arith::scratch::{Buffer, OutOfMemory, buffer, overwrite};
use crate::math::kernels::polynomial::PolynomialKernel;

pub trait InExactRings:
    PolynomialMethod<Wrapping> + PolynomialMethod<Modulus> + PolynomialMethod<Exact>
{
}

impl<M: PolynomialMethod<Wrapping> + PolynomialMethod<Modulus> + PolynomialMethod<Exact>>
    InExactRings for M
{
}

/// The obstacle keeps the stand-in for doubles from ever running.
pub fn transform() -> Box<dyn Contestant> {
    InRings::<Ntt, Schoolbook>::unless(|arithmetic| {
        (arithmetic.ring() == Some(RingChoice::Float)).then(|| {
            "needs exact coefficients, which f64 lacks; use ring exact, u64 or mod:M".into()
        })
    })
}

pub fn in_any_ring<M: InExactRings + PolynomialMethod<Float>>() -> Box<dyn Contestant> {
    InRings::<M, M>::unless(|_| None)
}

pub fn dividing<T: Recipe>() -> Box<dyn Contestant> {
    InRings::<T, T>::unless(missing_division::<T>)
}

fn missing_division<T: Recipe>(arithmetic: Arithmetic) -> Option<String> {
    let divides_by = |prime: &u32| {
        T::STEPS.iter().any(|step| matches!(step, Step::Divide(_, divisor) if divisor % prime == 0))
    };
    let ring = arithmetic.ring()?;
    let prime = [2, 3, 5]
        .into_iter()
        .filter(divides_by)
        .find(|&prime| !ring.can_divide_by(prime.into()))?;
    Some(format!(
        "divides by {prime}, which {ring} cannot; use ring exact or {}",
        RingChoice::USUAL_PRIME
    ))
}

/// `M` in the exact rings, and `F` for doubles.
struct InRings<M, F> {
    obstacle: fn(Arithmetic) -> Option<String>,
    methods: PhantomData<fn(M, F)>,
}

impl<M: InExactRings, F: PolynomialMethod<Float>> InRings<M, F> {
    fn unless(obstacle: fn(Arithmetic) -> Option<String>) -> Box<dyn Contestant> {
        Box::new(Self { obstacle, methods: PhantomData })
    }
}

impl<M: InExactRings, F: PolynomialMethod<Float>> Contestant for InRings<M, F> {
    fn obstacle(&self, conditions: &Conditions) -> Option<String> {
        (self.obstacle)(conditions.arithmetic)
    }

    fn bytes(&self, setup: &Setup) -> f64 {
        with_ring!(
            setup.conditions.arithmetic,
            |ring| bytes::<_, M>(&ring, setup),
            bytes::<_, F>(&ring, setup)
        )
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        with_ring!(
            setup.conditions.arithmetic,
            |ring| prepare::<_, M>(ring, setup, interrupt),
            prepare::<_, F>(ring, setup, interrupt)
        )
    }
}

struct PolynomialTrial<R: PolynomialKernel> {
    ring: R,
    operands: Pair<R::Elem>,
    out: Buffer<R::Elem>,
    scratch: Buffer<R::Elem>,
}

struct By<M>(PhantomData<fn() -> M>);

impl<R: PolynomialKernel, M: PolynomialMethod<R>> Method<PolynomialTrial<R>> for By<M> {
    #[inline(always)]
    fn multiply<P: Probe>(&self, trial: &mut PolynomialTrial<R>, cx: &mut Context<P>) {
        let (a, b) = trial.operands.get();
        M::multiply(
            &mut Algebra { ring: &trial.ring, cx },
            &mut trial.out,
            a,
            b,
            &mut trial.scratch,
        );
    }
}

impl<R: PolynomialKernel<Elem: Element> + Checkable> Workload for PolynomialTrial<R> {
    fn check(&mut self, interrupt: &Interrupt) -> bool {
        let (a, b) = self.operands.get();
        let right = holds(&self.ring, [a, b, &self.out], interrupt);
        overwrite(&mut self.out, self.ring.integer(-1), interrupt);
        right
    }

    fn product(&self) -> Elements {
        Element::wrap(self.out.to_vec())
    }
}

fn bytes<R: PolynomialKernel, M: PolynomialMethod<R>>(ring: &R, setup: &Setup) -> f64 {
    let lens = setup.n + setup.m;
    let elements = (2 * lens + M::scratch_len(ring, setup.n, setup.m, setup.parameters)) as f64;
    match setup.given {
        _ if setup.conditions.arithmetic.ring() != Some(RingChoice::Exact) => 8.0 * elements,
        // Kronecker's substitution gives each coefficient the room of the widest, some 12 times over.
        given => {
            let widest =
                given.map_or(80, |given| given.iter().map(Elements::widest_bits).sum::<u64>() + 24);
            (size_of::<R::Elem>() + 32) as f64 * elements + 1.5 * widest as f64 * lens as f64
        }
    }
}

fn prepare<R: PolynomialKernel<Elem: Element> + Checkable, M: PolynomialMethod<R>>(
    ring: R,
    setup: &Setup,
    interrupt: &Interrupt,
) -> Prepared {
    let scratch_len = M::scratch_len(&ring, setup.n, setup.m, setup.parameters);
    trial(ring, Box::new(By::<M>(PhantomData)), scratch_len, setup, interrupt)
}

#[inline(never)]
fn trial<R: PolynomialKernel<Elem: Element> + Checkable>(
    ring: R,
    method: Box<dyn Compiled<PolynomialTrial<R>>>,
    scratch_len: usize,
    setup: &Setup,
    interrupt: &Interrupt,
) -> Prepared {
    let (operands, [out, scratch]) = buffers(&ring, setup, scratch_len, interrupt)?;
    PolynomialTrial { ring, operands, out, scratch }.into_trial(method, setup)
}

/// The operands, and the room for the product and the scratch.
pub fn buffers<R: PolynomialKernel<Elem: Element>>(
    ring: &R,
    setup: &Setup,
    scratch_len: usize,
    interrupt: &Interrupt,
) -> Result<Buffers<R::Elem>, OutOfMemory> {
    let (mut rng, pattern) = (setup.rng(), setup.conditions.pattern);
    let draw = |_| pattern.draw(&mut rng, [ring.zero(), ring.integer(1)], |rng| ring.random(rng));
    let operands = setup.pair([setup.n, setup.m], interrupt, draw)?;
    let filled = |len| buffer(len, interrupt, || ring.integer(-1));
    Ok((operands, [filled(setup.n + setup.m - 1)?, filled(scratch_len)?]))
}
