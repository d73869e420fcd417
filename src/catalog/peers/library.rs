//! What the peers share: finding a library, the sizes that it works at, and calling its product.

#![allow(unsafe_code)]

use std::ffi::{CStr, OsStr, c_char, c_long};
use std::marker::PhantomData;

use libloading::Library;

use crate::contestant::arithmetic::Base;
use crate::contestant::trial::Setup;
use crate::families::integer::trial::Job;
use crate::math::algorithms::context::Context;
use crate::math::arith::digit::Word;
use crate::math::arith::probe::Probe;
use crate::text::escape::{printable, quoted};

/// An integer peer multiplies numbers of the same size in bits, in its own words.
pub fn in_words<'a>(setup: &Setup<'a>) -> Setup<'a> {
    let words = |len: usize| {
        (setup.conditions.arithmetic.base().map_or(64.0, Base::bits_per_digit) * len as f64 / 64.0)
            .ceil() as usize
    };
    Setup { n: words(setup.n), m: words(setup.m), ..*setup }
}

/// Generous, because a library allocates as it recurses, and a refusal there ends its process.
pub fn bytes(setup: &Setup) -> f64 {
    let words = in_words(setup);
    12.0 * 8.0 * (words.n + words.m) as f64
}

pub type Multiply = unsafe extern "C" fn(*mut Word, *const Word, isize, *const Word, isize) -> Word;
pub type Square = unsafe extern "C" fn(*mut Word, *const Word, isize);

/// A loaded library's product of words and its square.
///
/// # Safety
/// The two functions must ask no more than GMP's `mpn_mul` and `mpn_sqr` do.
pub unsafe trait WordCalls: 'static {
    fn calls() -> (Multiply, Square);
}

pub struct Product<L>(PhantomData<L>);

impl<L: WordCalls> Job<Word> for Product<L> {
    fn buffer_lens(setup: &Setup) -> [usize; 2] {
        [setup.n + setup.m, 0]
    }

    fn run<P: Probe>(
        cx: &mut Context<P>,
        out: &mut [Word],
        operands: (&[Word], &[Word]),
        scratch: &mut [Word],
    ) {
        Self::repeat(cx, 1, out, operands, scratch);
    }

    /// All but the call stays outside the loop, as it would in a program in C.
    fn repeat<P: Probe>(
        cx: &mut Context<P>,
        repeats: u64,
        out: &mut [Word],
        (a, b): (&[Word], &[Word]),
        _: &mut [Word],
    ) {
        cx.interrupt.check();
        let (multiply, square) = L::calls();
        let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
        // On Windows GMP's lengths have 32 bits.
        assert!(
            !b.is_empty() && out.len() == a.len() + b.len() && c_long::try_from(out.len()).is_ok()
        );
        let (out, n, m) = (out.as_mut_ptr(), a.len() as isize, b.len() as isize);
        // SAFETY: the longer operand is first, neither is empty, and `out` holds both and is apart.
        unsafe {
            if std::ptr::eq(a, b) {
                (0..repeats).for_each(|_| square(out, a.as_ptr(), n));
            } else {
                (0..repeats).for_each(|_| _ = multiply(out, a.as_ptr(), n, b.as_ptr(), m));
            }
        }
    }
}

/// A library's own words about itself.
///
/// # Safety
/// `text` must be null, or a C string that stays valid during the call.
pub unsafe fn words(text: *const c_char) -> String {
    // SAFETY: the caller vouches for it.
    let text = (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) });
    printable(text.unwrap_or_default().to_string_lossy().trim())
}

/// Why a library cannot be used, in words that follow its name.
pub type Unavailable = String;

/// A library from the file that `variable` names, or else from one of its usual names.
pub fn find<T>(
    variable: &str,
    names: &[&str],
    [debian, brew]: [&str; 2],
    load: fn(Library) -> Option<T>,
) -> Result<T, Unavailable> {
    // SAFETY: these libraries' initialisers only choose kernels and start threads.
    let open = |name: &OsStr| unsafe { Library::new(name) }.ok();
    let unusable = |name: &OsStr| {
        format!(
            "cannot use {}, which is another library or an unsuitable build; set {variable} to another file",
            quoted(&name.to_string_lossy())
        )
    };
    // The unit tests draw screens, which must not depend on what is installed. The tests of the
    // whole program load the libraries.
    let chosen = if cfg!(test) { Some("hidden".into()) } else { std::env::var_os(variable) };
    match chosen {
        Some(path) => match open(&path) {
            Some(library) => load(library).ok_or_else(|| unusable(&path)),
            None => Err(format!(
                "is not at {}, where {variable} points; install it (Debian: apt install {debian}) and unset that",
                quoted(&path.to_string_lossy())
            )),
        },
        None => {
            let advice = format!(
                "try apt install {debian} or brew install {brew}, or set {variable} to its file"
            );
            let mut why = format!("is not installed; {advice}");
            for name in names.iter().map(OsStr::new) {
                match open(name).map(load) {
                    Some(Some(found)) => return Ok(found),
                    Some(None) => why = unusable(name),
                    None => {}
                }
            }
            Err(why)
        }
    }
}
