//! OpenBLAS, loaded when first needed. It chooses its own kernels, and runs its own threads.
#![allow(unsafe_code)]

use std::ffi::{c_char, c_int};
use std::sync::LazyLock;

use libloading::Library;

use super::library;
use crate::contestant::arithmetic::RingChoice;
use crate::contestant::conditions::{Condition, Conditions};
use crate::contestant::elements::Elements;
use crate::contestant::probed::{Method, Workload};
use crate::contestant::trial::{Contestant, Fault, Pair, Prepared, Setup};
use crate::families::checkable::Checkable;
use crate::families::matrix::check::holds;
use crate::families::matrix::trial::{buffers, footprint, shape, views};
use crate::math::algorithms::context::{Context, Parameters};
use crate::math::algorithms::matrix::Shape;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Probe;
use crate::math::arith::ring::Float;
use crate::math::arith::scratch::{Buffer, overwrite};
use crate::math::kernels::isa::Kernel;
use crate::math::kernels::view::MatRef;

const USUAL_NAMES: [&str; 5] = [
    "libopenblas.so.0",
    "libopenblas.dylib",
    "/opt/homebrew/opt/openblas/lib/libopenblas.dylib",
    "/usr/local/opt/openblas/lib/libopenblas.dylib",
    "libopenblas.dll",
];
const ROW_MAJOR: c_int = 101;
const NOT_TRANSPOSED: c_int = 111;
const SEQUENTIAL: &str = "no threads";

#[rustfmt::skip]
type Multiply = unsafe extern "C" fn(c_int, c_int, c_int, c_int, c_int, c_int, f64, *const f64, c_int, *const f64, c_int, f64, *mut f64, c_int);

type SetThreads = unsafe extern "C" fn(c_int);
type Words = unsafe extern "C" fn() -> *const c_char;

struct Loaded {
    multiply: Multiply,
    set_threads: SetThreads,
    /// `OpenBLAS 0.3.21`
    version: String,
    /// The processor whose kernels it chose.
    core: String,
    threading: &'static str,
    /// Keeps the two functions loaded.
    _library: Library,
}

static BLAS: LazyLock<Result<Loaded, library::Unavailable>> = LazyLock::new(|| {
    library::find("MULSCOPE_OPENBLAS", &USUAL_NAMES, ["libopenblas0", "openblas"], load)
});

/// SciPy's builds, which are the easiest way to a recent one, put a prefix on every name.
fn load(library: Library) -> Option<Loaded> {
    // SAFETY: these are OpenBLAS's documented signatures.
    unsafe {
        let prefix = ["", "scipy_"]
            .into_iter()
            .find(|prefix| library.get::<Multiply>(format!("{prefix}cblas_dgemm")).is_ok())?;
        let set_threads = *library.get(format!("{prefix}openblas_set_num_threads")).ok()?;
        let multiply = *library.get(format!("{prefix}cblas_dgemm")).ok()?;
        let words = |name: &str| {
            let ask = library.get::<Words>(format!("{prefix}openblas_get_{name}")).ok();
            ask.map_or("unknown".into(), |ask| library::words(ask()))
        };
        let version = words("config").split(' ').take(2).collect::<Vec<_>>().join(" ");
        let parallel = library
            .get::<unsafe extern "C" fn() -> c_int>(format!("{prefix}openblas_get_parallel"));
        let threading = match parallel.ok().map(|ask| ask()) {
            Some(0) => SEQUENTIAL,
            Some(1) => "pthreads",
            Some(2) => "OpenMP",
            _ => "unknown threading",
        };
        Some(Loaded {
            multiply,
            set_threads,
            version,
            core: words("corename"),
            threading,
            _library: library,
        })
    }
}

/// The instructions that a processor with this best kernel has, and that OpenBLAS's `core` leaves unused.
fn unused_by(core: &str, best: Kernel) -> Option<&'static str> {
    const WITHOUT_AVX2: &str = "generic katmai prescott core2 penryn dunnington nehalem atom opteron barcelona bobcat nano sandybridge bulldozer piledriver steamroller";
    let is_among = |names: &str| names.split(' ').any(|name| core.to_lowercase().starts_with(name));
    match best {
        Kernel::Portable | Kernel::Neon => None,
        _ if is_among(WITHOUT_AVX2) => Some("AVX2"),
        Kernel::Avx512 | Kernel::Avx512Ifma if is_among("haswell zen excavator") => Some("AVX-512"),
        _ => None,
    }
}

pub struct OpenBlas;

impl Contestant for OpenBlas {
    fn obstacle(&self, conditions: &Conditions) -> Option<String> {
        match conditions.arithmetic.ring() {
            Some(RingChoice::Float) => BLAS.as_ref().err().cloned(),
            _ => Some("works only in f64; use ring f64".into()),
        }
    }

    fn build(&self) -> Option<String> {
        let Loaded { version, core, threading, .. } = BLAS.as_ref().ok()?;
        Some(format!("{version}, {core} kernels, {threading}"))
    }

    fn handicap(&self, conditions: &Conditions) -> Option<String> {
        let Loaded { core, threading, .. } = BLAS.as_ref().ok()?;
        let is_alone = *threading == SEQUENTIAL && conditions.threads > Some(1);
        let unused = unused_by(core, Kernel::best()).map(|unused| format!("it runs its {core} kernels, which leave {unused} unused; a newer one, or OPENBLAS_CORETYPE, may mend that"));
        unused.or(is_alone.then(|| "it was built without threads".into()))
    }

    fn heeds(&self, condition: Condition) -> bool {
        condition == Condition::Threads
    }

    fn bytes(&self, setup: &Setup) -> f64 {
        footprint(setup, 3.0 * (setup.n.max(setup.m) as f64).powi(2), || 0)
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        let blas = BLAS.as_ref().map_err(|why| Fault::Failed(why.clone()))?;
        // SAFETY: it takes any count, and no product is running.
        unsafe { (blas.set_threads)(setup.parameters.threads as c_int) };
        let (shape, mut rng) = (shape(setup), setup.rng());
        let (operands, [c, _]) = buffers(&Float, setup, 0, &mut rng, interrupt)?;
        // Threads of ours would only spin beside its own.
        let parameters = Parameters { threads: 1, ..setup.parameters };
        BlasTrial { shape, operands, c, rng }
            .into_trial(Box::new(Self), &Setup { parameters, ..*setup })
    }
}

struct BlasTrial {
    shape: Shape,
    operands: Pair<f64>,
    c: Buffer<f64>,
    rng: fastrand::Rng,
}

impl BlasTrial {
    fn matrices(&self) -> [MatRef<'_, f64>; 3] {
        let [a, b] = views(&self.operands, self.shape);
        [a, b, MatRef::new(&self.c, a.rows(), b.cols())]
    }
}

impl Method<BlasTrial> for OpenBlas {
    fn multiply<P: Probe>(&self, trial: &mut BlasTrial, cx: &mut Context<P>) {
        cx.interrupt.check();
        let (Loaded { multiply, .. }, (a, b)) =
            (BLAS.as_ref().expect("its obstacle was asked for first"), trial.operands.get());
        let [m, k, n] = [trial.shape.rows, trial.shape.inner, trial.shape.cols]
            .map(|side| c_int::try_from(side).expect("no memory holds a longer side"));
        // SAFETY: the three buffers were made for this shape, and are apart.
        unsafe {
            multiply(
                ROW_MAJOR,
                NOT_TRANSPOSED,
                NOT_TRANSPOSED,
                m,
                n,
                k,
                1.0,
                a.as_ptr(),
                k,
                b.as_ptr(),
                n,
                0.0,
                trial.c.as_mut_ptr(),
                n,
            )
        }
    }
}

impl Workload for BlasTrial {
    fn check(&mut self, interrupt: &Interrupt) -> bool {
        let mut rng = self.rng.fork();
        let right = holds(&Float, self.matrices(), &mut rng, interrupt);
        overwrite(&mut self.c, 1.0, interrupt);
        right
    }

    fn error(&self, interrupt: &Interrupt) -> Option<f64> {
        Float.error(self.matrices(), interrupt)
    }

    fn product(&self) -> Elements {
        Elements::Floats(self.c.to_vec())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn old_kernels_on_a_new_processor_are_a_handicap() {
        let cases = [
            ("Prescott", Kernel::Avx2),
            ("Zen", Kernel::Avx2),
            ("Zen", Kernel::Avx512),
            ("SkylakeX", Kernel::Avx512),
            ("Prescott", Kernel::Portable),
        ];
        assert_eq!(
            cases.map(|(core, best)| unused_by(core, best)),
            [Some("AVX2"), None, Some("AVX-512"), None, None]
        );
    }
}
