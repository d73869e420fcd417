//! FLINT, loaded when first needed, for integers and for polynomials and matrices modulo M.
//!
//! It gets its best case: the low-level calls, on operands that are already in its own form.
#![allow(unsafe_code)]

use std::ffi::{c_char, c_int};
use std::sync::LazyLock;

use libloading::Library;

use super::library::{self, Multiply, Product, Square, WordCalls};
use crate::contestant::arithmetic::RingChoice;
use crate::contestant::conditions::{Condition, Conditions};
use crate::contestant::elements::Elements;
use crate::contestant::probed::{Method, Workload};
use crate::contestant::trial::{Contestant, Fault, Pair, Prepared, Setup};
use crate::families::integer::trial::prepare;
use crate::families::{matrix, polynomial};
use crate::math::algorithms::context::{Context, Parameters};
use crate::math::algorithms::matrix::Shape;
use crate::math::arith::digit::Word;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::modulus::Modulus;
use crate::math::arith::probe::Probe;
use crate::math::arith::scratch::{Buffer, overwrite};
use crate::math::kernels::view::MatRef;

/// Its number changes with most releases: 17 is FLINT 2.9, and 18 is 3.0.
const LIBRARY_VERSIONS: std::ops::RangeInclusive<u32> = 17..=30;
const USUAL_NAMES: [&str; 5] = [
    "libflint.so",
    "libflint.dylib",
    "/opt/homebrew/lib/libflint.dylib",
    "/usr/local/lib/libflint.dylib",
    "flint.dll",
];

/// `nmod_t`: the modulus, its reciprocal and its shift.
#[derive(Clone, Copy, Default)]
#[repr(C)]
struct Nmod([u64; 3]);

/// Room for an `nmod_mat_struct`, whose fields differ between releases.
#[repr(C)]
struct MatrixRoom([u64; 16]);

struct Loaded {
    multiply: Multiply,
    square: Square,
    set_threads: unsafe extern "C" fn(c_int),
    init_modulus: unsafe extern "C" fn(*mut Nmod, u64),
    multiply_polynomials:
        unsafe extern "C" fn(*mut u64, *const u64, isize, *const u64, isize, Nmod),
    init_matrix: unsafe extern "C" fn(*mut MatrixRoom, isize, isize, u64),
    clear_matrix: unsafe extern "C" fn(*mut MatrixRoom),
    get_entry: unsafe extern "C" fn(*const MatrixRoom, isize, isize) -> u64,
    set_entry: unsafe extern "C" fn(*mut MatrixRoom, isize, isize, u64),
    multiply_matrices: unsafe extern "C" fn(*mut MatrixRoom, *const MatrixRoom, *const MatrixRoom),
    version: String,
    has_small_transform: bool,
    /// Keeps the functions loaded.
    _library: Library,
}

static FLINT: LazyLock<Result<Loaded, library::Unavailable>> = LazyLock::new(|| {
    let numbered: Vec<_> =
        LIBRARY_VERSIONS.rev().map(|version| format!("libflint.so.{version}")).collect();
    let names: Vec<_> = numbered.iter().map(String::as_str).chain(USUAL_NAMES).collect();
    library::find("MULSCOPE_FLINT", &names, ["libflint-dev", "flint"], load)
});

/// Before version 3, FLINT left its integers to the GMP that it was linked with.
fn load(library: Library) -> Option<Loaded> {
    // SAFETY: these are FLINT's documented signatures, on a system whose words have 64 bits.
    unsafe {
        let version = library::words(
            *library.get::<*const c_char>("flint_version").ok().filter(|_| usize::BITS == 64)?,
        );
        let is_own = !version.starts_with("2.") && !version.starts_with("3.0");
        Some(Loaded {
            multiply: *library
                .get(if version.starts_with("2.") { "__gmpn_mul" } else { "flint_mpn_mul" })
                .ok()?,
            square: *library.get(if is_own { "flint_mpn_sqr" } else { "__gmpn_sqr" }).ok()?,
            set_threads: *library.get("flint_set_num_threads").ok()?,
            init_modulus: *library.get("nmod_init").ok()?,
            multiply_polynomials: *library.get("_nmod_poly_mul").ok()?,
            init_matrix: *library.get("nmod_mat_init").ok()?,
            clear_matrix: *library.get("nmod_mat_clear").ok()?,
            get_entry: *library.get("nmod_mat_get_entry").ok()?,
            set_entry: *library.get("nmod_mat_set_entry").ok()?,
            multiply_matrices: *library.get("nmod_mat_mul").ok()?,
            has_small_transform: library.get::<*const ()>("get_default_mpn_ctx").is_ok(),
            version,
            _library: library,
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Flint {
    Integers,
    Polynomials,
    Matrices,
}

impl Contestant for Flint {
    fn obstacle(&self, conditions: &Conditions) -> Option<String> {
        match conditions.arithmetic.ring() {
            None | Some(RingChoice::Modular(_)) => FLINT.as_ref().err().cloned(),
            _ => Some(format!("is raced only modulo M; use ring {}", RingChoice::USUAL_PRIME)),
        }
    }

    fn build(&self) -> Option<String> {
        let flint = FLINT.as_ref().ok()?;
        Some(format!(
            "FLINT {}, {} fft_small",
            flint.version,
            if flint.has_small_transform { "with" } else { "without" }
        ))
    }

    fn handicap(&self, _: &Conditions) -> Option<String> {
        let lacks_it = *self != Self::Matrices && !FLINT.as_ref().ok()?.has_small_transform;
        lacks_it.then(|| "it was built without fft_small, its fastest transform; build FLINT 3 with AVX2 or NEON, and set MULSCOPE_FLINT to it".into())
    }

    fn heeds(&self, condition: Condition) -> bool {
        condition == Condition::Threads
    }

    fn bytes(&self, setup: &Setup) -> f64 {
        match self {
            Self::Integers => library::bytes(setup),
            Self::Polynomials => 24.0 * 8.0 * (setup.n + setup.m) as f64,
            Self::Matrices => {
                matrix::trial::footprint(setup, 9.0 * (setup.n.max(setup.m) as f64).powi(2), || 0)
            }
        }
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        let flint = FLINT.as_ref().map_err(|why| Fault::Failed(why.clone()))?;
        // SAFETY: it takes any count, and no product is running.
        unsafe { (flint.set_threads)(setup.parameters.threads as c_int) };
        // Threads of ours would only spin beside its own.
        let setup = &Setup { parameters: Parameters { threads: 1, ..setup.parameters }, ..*setup };
        let Some(RingChoice::Modular(ring)) = setup.conditions.arithmetic.ring() else {
            return prepare::<Word, Product<Self>>(&library::in_words(setup), interrupt);
        };
        if *self == Self::Polynomials {
            let ((operands, [out, _]), mut modulus) =
                (polynomial::trial::buffers(&ring, setup, 0, interrupt)?, Nmod::default());
            // SAFETY: it fills the three words, for a modulus of 2 or more.
            unsafe { (flint.init_modulus)(&mut modulus, ring.value()) };
            return PolynomialTrial { flint, ring, modulus, operands, out }
                .into_trial(Box::new(*self), setup);
        }
        let (shape @ Shape { rows, inner, cols }, mut rng) =
            (matrix::trial::shape(setup), setup.rng());
        let (operands, _) = matrix::trial::buffers(&ring, setup, 0, &mut rng, interrupt)?;
        let mut held = [[rows, inner], [inner, cols], [rows, cols]]
            .map(|shape| Matrix::new(flint, ring, shape));
        held[0].fill(operands.get().0.iter().copied());
        held[1].fill(operands.get().1.iter().copied());
        MatrixTrial { ring, shape, operands, held, rng }.into_trial(Box::new(*self), setup)
    }
}

// SAFETY: these two are like `mpn_mul` and `mpn_sqr`.
unsafe impl WordCalls for Flint {
    fn calls() -> (Multiply, Square) {
        let loaded = FLINT.as_ref().expect("its obstacle was asked for first");
        (loaded.multiply, loaded.square)
    }
}

struct PolynomialTrial {
    flint: &'static Loaded,
    ring: Modulus,
    modulus: Nmod,
    operands: Pair<u64>,
    out: Buffer<u64>,
}

impl Method<PolynomialTrial> for Flint {
    fn multiply<P: Probe>(&self, trial: &mut PolynomialTrial, cx: &mut Context<P>) {
        cx.interrupt.check();
        let (a, b) = trial.operands.get();
        let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        // SAFETY: the longer operand is first, neither is empty, and `out` was made for their product.
        unsafe {
            (trial.flint.multiply_polynomials)(
                trial.out.as_mut_ptr(),
                a.as_ptr(),
                a.len() as isize,
                b.as_ptr(),
                b.len() as isize,
                trial.modulus,
            )
        };
    }
}

impl Workload for PolynomialTrial {
    fn check(&mut self, interrupt: &Interrupt) -> bool {
        let (a, b) = self.operands.get();
        let right = polynomial::check::holds(&self.ring, [a, b, &self.out], interrupt);
        overwrite(&mut self.out, 1, interrupt);
        right
    }

    fn product(&self) -> Elements {
        Elements::Words(self.out.to_vec())
    }
}

/// An `nmod_mat_t`.
struct Matrix {
    flint: &'static Loaded,
    room: Box<MatrixRoom>,
    shape: [usize; 2],
}

impl Matrix {
    fn new(flint: &'static Loaded, ring: Modulus, shape @ [rows, cols]: [usize; 2]) -> Self {
        let mut room = Box::new(MatrixRoom([0; 16]));
        // SAFETY: the room is larger than any release's struct.
        unsafe { (flint.init_matrix)(&mut *room, rows as isize, cols as isize, ring.value()) };
        Self { flint, room, shape }
    }

    /// In row order.
    fn places(&self) -> impl Iterator<Item = (isize, isize)> + use<> {
        let [rows, cols] = self.shape.map(|side| side as isize);
        (0..rows).flat_map(move |i| (0..cols).map(move |j| (i, j)))
    }

    fn fill(&mut self, residues: impl Iterator<Item = u64>) {
        // SAFETY: the matrix is initialised, and each place is within its shape.
        self.places().zip(residues).for_each(|((i, j), residue)| unsafe {
            (self.flint.set_entry)(&mut *self.room, i, j, residue)
        });
    }

    fn entries(&self) -> Vec<u64> {
        // SAFETY: as in `fill`.
        self.places().map(|(i, j)| unsafe { (self.flint.get_entry)(&*self.room, i, j) }).collect()
    }
}

impl Drop for Matrix {
    fn drop(&mut self) {
        // SAFETY: it was initialised, and is cleared once.
        unsafe { (self.flint.clear_matrix)(&mut *self.room) };
    }
}

struct MatrixTrial {
    ring: Modulus,
    shape: Shape,
    operands: Pair<u64>,
    /// A, B and C.
    held: [Matrix; 3],
    rng: fastrand::Rng,
}

impl Method<MatrixTrial> for Flint {
    fn multiply<P: Probe>(&self, trial: &mut MatrixTrial, cx: &mut Context<P>) {
        cx.interrupt.check();
        let [a, b, c] = &mut trial.held;
        // SAFETY: the three were made for this product, with one modulus.
        unsafe { (c.flint.multiply_matrices)(&mut *c.room, &*a.room, &*b.room) };
    }
}

impl Workload for MatrixTrial {
    fn check(&mut self, interrupt: &Interrupt) -> bool {
        let ([a, b], c) =
            (matrix::trial::views(&self.operands, self.shape), self.held[2].entries());
        self.held[2].fill(std::iter::repeat(1));
        matrix::check::holds(
            &self.ring,
            [a, b, MatRef::new(&c, a.rows(), b.cols())],
            &mut self.rng,
            interrupt,
        )
    }

    fn product(&self) -> Elements {
        Elements::Words(self.held[2].entries())
    }
}
