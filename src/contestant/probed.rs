//! Trials that run in this process, where a probe can watch them.

use std::hint::black_box;
use std::time::Instant;

use super::elements::Elements;
use super::trial::{Fault, Prepared, Setup, Trial};
use crate::math::algorithms::context::{Context, Parameters};
use crate::math::arith::call_tree::{CallTree, Recorder};
use crate::math::arith::heap;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::{Clocking, Counting, Level, Probe, Silent, Watching};
use crate::math::kernels::parallel::Pool;

/// A trial's operands, its room for the product, and the check of that. All methods share this code.
pub trait Workload: Send + Sized + 'static {
    fn check(&mut self, interrupt: &Interrupt) -> bool;
    fn product(&self) -> Elements;

    fn error(&self, _: &Interrupt) -> Option<f64> {
        None
    }

    fn into_trial(self, method: Box<dyn Compiled<Self>>, setup: &Setup) -> Prepared {
        // The threads and the bookkeeping are no part of a product's memory.
        let start = || Runner::start(setup.parameters).map(|runner| Box::new((runner, method)));
        Ok(Box::new(Probed { workload: self, apparatus: heap::unmetered(start)? }))
    }
}

/// A way to work out a workload's product, under any probe.
pub trait Method<W>: Send + Sync + 'static {
    fn multiply<P: Probe>(&self, workload: &mut W, cx: &mut Context<P>);

    #[inline(always)]
    fn repeat<P: Probe>(&self, workload: &mut W, repeats: u64, cx: &mut Context<P>) {
        for _ in 0..repeats {
            self.multiply(black_box(&mut *workload), cx);
        }
    }
}

/// A `Method` for the two probes that a trial uses. The loop of repeats is inside these calls.
pub trait Compiled<W>: Send + Sync {
    fn silently(&self, workload: &mut W, repeats: u64, cx: &mut Context<Silent>);
    fn watched(&self, workload: &mut W, repeats: u64, cx: &mut Context<Watching>);
}

impl<W, M: Method<W>> Compiled<W> for M {
    fn silently(&self, workload: &mut W, repeats: u64, cx: &mut Context<Silent>) {
        self.repeat(workload, repeats, cx);
    }

    fn watched(&self, workload: &mut W, repeats: u64, cx: &mut Context<Watching>) {
        self.repeat(workload, repeats, cx);
    }
}

/// What is the same for every workload. It takes them as `dyn`, so that it is compiled once.
struct Runner {
    parameters: Parameters,
    pool: Option<Pool>,
    /// The calls of the last count.
    tree: Option<CallTree>,
}

impl Runner {
    #[inline(never)]
    fn start(parameters: Parameters) -> Result<Self, Fault> {
        let threads = parameters.threads;
        let pool = (threads > 1).then(|| Pool::start(threads)).transpose();
        let pool = pool
            .map_err(|error| Fault::Failed(format!("cannot start {threads} threads: {error}")))?;
        Ok(Self { parameters, pool, tree: None })
    }

    #[inline(never)]
    fn time(
        &self,
        interrupt: &Interrupt,
        work: &mut (dyn FnMut(&mut Context<Silent>) + Send),
    ) -> f64 {
        let mut seconds = 0.0;
        let mut timed = || {
            let (mut cx, start) =
                (Context::new(self.parameters, Silent, interrupt), Instant::now());
            work(&mut cx);
            seconds = start.elapsed().as_secs_f64();
        };
        match &self.pool {
            Some(pool) => pool.run(&mut timed),
            None => timed(),
        }
        seconds
    }

    #[inline(never)]
    fn count(
        &mut self,
        interrupt: &Interrupt,
        work: &mut dyn FnMut(&mut Context<Watching>),
    ) -> Vec<Level> {
        let probe = Watching::Counts(Counting::default(), Recorder::default());
        let mut cx = Context::new(self.parameters, probe, interrupt);
        work(&mut cx);
        let Watching::Counts(probe, recorder) = cx.probe else { return Vec::new() };
        self.tree = recorder.finish();
        probe.levels
    }

    #[inline(never)]
    fn clock(
        &self,
        interrupt: &Interrupt,
        work: &mut dyn FnMut(&mut Context<Watching>),
    ) -> Option<Clocking> {
        let mut cx = Context::new(self.parameters, Watching::Clock(Clocking::start()), interrupt);
        work(&mut cx);
        if let Watching::Clock(probe) = cx.probe { Some(probe) } else { None }
    }
}

struct Probed<W> {
    workload: W,
    apparatus: Box<(Runner, Box<dyn Compiled<W>>)>,
}

impl<W: Workload> Trial for Probed<W> {
    fn run(&mut self, repeats: u64, interrupt: &Interrupt) -> Result<f64, Fault> {
        let (runner, method) = &mut *self.apparatus;
        Ok(runner.time(interrupt, &mut |cx| method.silently(&mut self.workload, repeats, cx)))
    }

    fn check(&mut self, interrupt: &Interrupt) -> Result<(), Fault> {
        Fault::unless(self.workload.check(interrupt))
    }

    fn count(&mut self, interrupt: &Interrupt) -> Result<Vec<Level>, Fault> {
        let (runner, method) = &mut *self.apparatus;
        Ok(runner.count(interrupt, &mut |cx| method.watched(&mut self.workload, 1, cx)))
    }

    fn tree(&mut self, _: &Interrupt) -> Option<CallTree> {
        self.apparatus.0.tree.take()
    }

    fn clock(&mut self, repeats: u64, interrupt: &Interrupt) -> Option<Clocking> {
        let (runner, method) = &mut *self.apparatus;
        runner.clock(interrupt, &mut |cx| method.watched(&mut self.workload, repeats, cx))
    }

    fn error(&self, interrupt: &Interrupt) -> Option<f64> {
        self.workload.error(interrupt)
    }

    fn product(&self) -> Option<Elements> {
        Some(self.workload.product())
    }
}
