//! Trials of the integer algorithms, in any base.

use std::hint::black_box;
use std::marker::PhantomData;

use super::check::{Operation, holds};
use crate::contestant::arithmetic::Base;
use crate::contestant::conditions::Conditions;
use crate::contestant::elements::{Element, Elements};
use crate::contestant::probed::{Compiled, Method, Workload};
use crate::contestant::trial::{Contestant, Pair, Prepared, Setup};
use crate::math::algorithms::context::Context;
use crate::math::algorithms::integer::IntegerMethod;
use crate::math::algorithms::integer::add::add;
use crate::math::arith::digit::{Bit, Decimal, Word};
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Probe;
use crate::math::arith::scratch::{Buffer, OutOfMemory, buffer, overwrite};
use crate::math::kernels::digits::DigitKernel;
use crate::math::kernels::opaque::opaque;

pub fn addition() -> Box<dyn Contestant> {
    Box::new(InAnyBase::<Addition>(PhantomData))
}

pub fn in_any_base<M: IntegerMethod<Bit> + IntegerMethod<Decimal> + IntegerMethod<Word>>()
-> Box<dyn Contestant> {
    Box::new(InAnyBase::<Multiplication<M>>(PhantomData))
}

pub fn in_words<M: IntegerMethod<Word>>() -> Box<dyn Contestant> {
    Box::new(InWords::<Multiplication<M>>(PhantomData))
}

struct InAnyBase<J>(PhantomData<fn() -> J>);

impl<J: Job<Bit> + Job<Decimal> + Job<Word>> Contestant for InAnyBase<J> {
    fn bytes(&self, setup: &Setup) -> f64 {
        match setup.conditions.arithmetic.base() {
            Some(Base::Two) => bytes::<Bit, J>(setup),
            Some(Base::Ten) => bytes::<Decimal, J>(setup),
            Some(Base::Word) | None => bytes::<Word, J>(setup),
        }
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        match setup.conditions.arithmetic.base() {
            Some(Base::Two) => prepare::<Bit, J>(setup, interrupt),
            Some(Base::Ten) => prepare::<Decimal, J>(setup, interrupt),
            Some(Base::Word) | None => prepare::<Word, J>(setup, interrupt),
        }
    }
}

struct InWords<J>(PhantomData<fn() -> J>);

impl<J: Job<Word>> Contestant for InWords<J> {
    fn obstacle(&self, Conditions { arithmetic, .. }: &Conditions) -> Option<String> {
        (arithmetic.base() != Some(Base::Word))
            .then(|| format!("works only in words, not in base {arithmetic}; use base word"))
    }

    fn bytes(&self, setup: &Setup) -> f64 {
        bytes::<Word, J>(setup)
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        prepare::<Word, J>(setup, interrupt)
    }
}

/// What is done with the two operands.
pub trait Job<D>: 'static {
    const IS_SUM: bool = false;
    /// The digits of the result and of the scratch space.
    fn buffer_lens(setup: &Setup) -> [usize; 2];
    fn run<P: Probe>(cx: &mut Context<P>, out: &mut [D], operands: (&[D], &[D]), scratch: &mut [D]);

    #[inline(always)]
    fn repeat<P: Probe>(
        cx: &mut Context<P>,
        repeats: u64,
        out: &mut [D],
        operands: (&[D], &[D]),
        scratch: &mut [D],
    ) {
        for _ in 0..repeats {
            Self::run(cx, out, (opaque(operands.0), opaque(operands.1)), scratch);
        }
    }
}

struct Addition;

impl<D: DigitKernel> Job<D> for Addition {
    const IS_SUM: bool = true;

    fn buffer_lens(setup: &Setup) -> [usize; 2] {
        [setup.n.max(setup.m) + 1, 0]
    }

    fn run<P: Probe>(cx: &mut Context<P>, out: &mut [D], (a, b): (&[D], &[D]), _: &mut [D]) {
        add(cx, out, a, b);
    }
}

struct Multiplication<M>(PhantomData<M>);

impl<D: DigitKernel, M: IntegerMethod<D>> Job<D> for Multiplication<M> {
    fn buffer_lens(setup: &Setup) -> [usize; 2] {
        [setup.n + setup.m, M::scratch_len(setup.n, setup.m, setup.parameters)]
    }

    #[inline(always)]
    fn run<P: Probe>(cx: &mut Context<P>, out: &mut [D], (a, b): (&[D], &[D]), scratch: &mut [D]) {
        M::multiply(cx, out, a, b, scratch);
    }
}

struct IntegerTrial<D, const IS_SUM: bool> {
    operands: Pair<D>,
    out: Buffer<D>,
    scratch: Buffer<D>,
}

struct Doing<J>(PhantomData<fn() -> J>);

impl<D, J: Job<D>, const IS_SUM: bool> Method<IntegerTrial<D, IS_SUM>> for Doing<J> {
    fn multiply<P: Probe>(&self, trial: &mut IntegerTrial<D, IS_SUM>, cx: &mut Context<P>) {
        self.repeat(trial, 1, cx);
    }

    /// A product of one word takes a few nanoseconds, so the buffers are looked up only once.
    #[inline(always)]
    fn repeat<P: Probe>(
        &self,
        trial: &mut IntegerTrial<D, IS_SUM>,
        repeats: u64,
        cx: &mut Context<P>,
    ) {
        J::repeat(cx, repeats, black_box(&mut trial.out), trial.operands.get(), &mut trial.scratch);
    }
}

impl<D: DigitKernel + Element, const IS_SUM: bool> Workload for IntegerTrial<D, IS_SUM> {
    fn check(&mut self, interrupt: &Interrupt) -> bool {
        let (a, b) = self.operands.get();
        let operation = if IS_SUM { Operation::Sum } else { Operation::Product };
        let right = holds(a, operation, b, &self.out, interrupt);
        overwrite(&mut self.out, D::largest(), interrupt);
        right
    }

    fn product(&self) -> Elements {
        D::wrap(self.out.to_vec())
    }
}

fn bytes<D, J: Job<D>>(setup: &Setup) -> f64 {
    (setup.n + setup.m + J::buffer_lens(setup).iter().sum::<usize>()) as f64 * size_of::<D>() as f64
}

pub fn prepare<D: DigitKernel + Element, J: Job<D>>(
    setup: &Setup,
    interrupt: &Interrupt,
) -> Prepared {
    let (lens, method) = (J::buffer_lens(setup), Box::new(Doing::<J>(PhantomData)));
    if J::IS_SUM {
        trial::<D, true>(lens, method, setup, interrupt)
    } else {
        trial::<D, false>(lens, method, setup, interrupt)
    }
}

#[inline(never)]
fn trial<D: DigitKernel + Element, const IS_SUM: bool>(
    [out_len, scratch_len]: [usize; 2],
    method: Box<dyn Compiled<IntegerTrial<D, IS_SUM>>>,
    setup: &Setup,
    interrupt: &Interrupt,
) -> Prepared {
    let trial = IntegerTrial {
        operands: operands(setup, interrupt)?,
        out: buffer(out_len, interrupt, D::largest)?,
        scratch: buffer(scratch_len, interrupt, D::largest)?,
    };
    trial.into_trial(method, setup)
}

/// Numbers of exactly n and m digits.
#[inline(never)]
pub fn operands<D: DigitKernel + Element>(
    setup: &Setup,
    interrupt: &Interrupt,
) -> Result<Pair<D>, OutOfMemory> {
    let mut rng = setup.rng();
    setup.pair([setup.n, setup.m], interrupt, |left| {
        let digit = setup.conditions.pattern.draw(&mut rng, [D::new(0), D::largest()], D::random);
        D::new(digit.value().max((left == 0).into()))
    })
}
