//! Squares, and products of two short operands of one length, without a loop.
//!
//! As in a strip, the running sum lies in a window of registers, and `adcx` and `adox` add a row to it
//! on two chains of carries. Here no word moves down the window: the registers take turns instead.

use std::arch::naked_asm;

use super::digits::Short;
use super::simd::Avx2;
use crate::math::arith::digit::Word;

/// The window and one register more are all that is left.
pub const LONGEST: usize = 10;

/// What is added to collect a carry, since those two instructions take no constant.
static ZERO: Word = 0;

/// Pushes the registers, or pops them in the reverse order.
macro_rules! preserve {
    (push $($register:ident)*) => { concat!($("push ", stringify!($register), "\n",)*) };
    (pop) => { "" };
    (pop $first:ident $($rest:ident)*) => { concat!(preserve!(pop $($rest)*), "pop ", stringify!($first), "\n") };
}

/// One instruction on registers, and perhaps on the word `$at` bytes past `$base`.
macro_rules! op {
    (store $at:expr, $register:ident) => { concat!("mov [rdi + ", $at, "], ", stringify!($register), "\n") };
    ($name:ident $first:ident $(, $more:ident)* $(; $base:ident + $at:expr)?) => {
        concat!(stringify!($name $first $(, $more)*), $(", [", stringify!($base), " + ", $at, "]",)? "\n")
    };
}

/// The columns from `$at` up, where `$below` is the window's word under the first of them.
macro_rules! columns {
    (first $at:expr, $below:ident) => { concat!("adc ", stringify!($below), ", 0\n") };
    (first $at:expr, $below:ident $own:ident $($rest:ident)*) => {
        concat!(op!(mulx $own, rax; rsi + $at), op!(adc $below, rax), columns!(first concat!($at, "+8"), $own $($rest)*))
    };
    ($top:ident $at:expr,) => {
        concat!(
            "adox ", stringify!($top), ", [rip + {zero}]\n",
            // Either collects the other carry. On Zen 3 the first is quicker after a short row.
            ".if ", $at, " < 48\n adc ", stringify!($top), ", 0\n",
            ".else\n adcx ", stringify!($top), ", [rip + {zero}]\n.endif\n",
        )
    };
    ($top:ident $at:expr, $own:ident $($rest:ident)*) => {
        concat!(op!(adox $own, $top), op!(mulx $top, rax; rsi + $at), op!(adcx $own, rax), columns!($top concat!($at, "+8"), $($rest)*))
    };
}

/// Adds `rdx` times the operand to the window, with both carries clear. `$top` takes each high half in
/// turn, and keeps the last. The lowest word is then final, so its register is the next row's `$top`.
macro_rules! row {
    ($at:expr, $top:ident $lowest:ident $($rest:ident)*) => {
        concat!(op!(mulx $top, rax; rsi + 0), op!(adcx $lowest, rax), op!(store $at, $lowest), columns!($top 8, $($rest)*))
    };
}

/// A row for each item of the list, and then the window.
macro_rules! rectangle {
    ($at:expr, [] $top:ident) => { "" };
    ($at:expr, [] $top:ident $lowest:ident $($rest:ident)*) => {
        concat!(op!(store $at, $lowest), rectangle!(concat!($at, "+8"), [] $top $($rest)*))
    };
    ($at:expr, [$_row:ident $($left:ident)*] $top:ident $lowest:ident $($rest:ident)*) => {
        concat!(
            "mov rdx, [rsp]\n", op!(mov rdx; rdx + $at), "xor eax, eax\n",
            row!($at, $top $lowest $($rest)*),
            rectangle!(concat!($at, "+8"), [$($left)*] $lowest $($rest)* $top),
        )
    };
}

/// Each word meets those below it, so each row takes one more register from the first list. The second
/// list counts the words that have been stored.
macro_rules! triangle {
    ($at:expr, [] [$($stored:ident)*] $top:ident $($window:ident)*) => {
        concat!(
            "xor eax, eax; mov rdx, [rsi]; mulx rdx, rax, rdx; mov [rdi], rax\n",
            doubled!(8, $top [$($stored)*] $($window)*),
        )
    };
    ($at:expr, [$new:ident $($left:ident)*] [$($stored:ident)*] $top:ident $($window:ident)*) => {
        concat!(
            op!(mov rdx; rsi + $at), op!(xor $new, $new),
            row!($at, $top $($window)* $new),
            triangle!(concat!($at, "+8"), [$($left)*] [$($stored)* $new] $($window)* $new $top),
        )
    };
}

/// Doubles the triangle through one chain, and adds the squares of the words through the other.
macro_rules! doubled {
    ($at:expr, $spare:ident []) => {
        concat!("adcx rdx, [rip + {zero}]\n adox rdx, [rip + {zero}]\n", op!(store $at, rdx))
    };
    ($at:expr, $spare:ident [$_word:ident $($stored:ident)*] $($window:ident)*) => {
        concat!(op!(mov $spare; rdi + $at), doubled!($at, $spare [$($stored)*] $($window)*; $spare))
    };
    ($at:expr, $spare:ident [] $own:ident $($window:ident)*) => { doubled!($at, $spare [] $($window)*; $own) };
    ($at:expr, $spare:ident $stored:tt $($window:ident)*; $own:ident) => {
        concat!(
            op!(adcx $own, $own),
            ".if (", $at, ") & 8\n", op!(adox $own, rdx),
            ".else\n mov rdx, [rsi + (", $at, ") / 2]; mulx rdx, rax, rdx\n", op!(adox $own, rax),
            ".endif\n", op!(store $at, $own),
            doubled!(concat!($at, "+8"), $spare $stored $($window)*),
        )
    };
}

pub type Routine = unsafe extern "sysv64" fn(out: *mut Word, a: *const Word, b: *const Word);

/// The product of one word fewer than there are registers, and the square of as many. A callee
/// must preserve the registers after the comma.
macro_rules! routines {
    ($top:ident $lowest:ident $($rest:ident)* $(, $($saved:ident)*)?) => {{
        // `b` waits on the stack.
        #[unsafe(naked)]
        unsafe extern "sysv64" fn product(_: *mut Word, _: *const Word, _: *const Word) {
            naked_asm!(
                ".p2align 6",
                preserve!(push $($($saved)*)? rdx),
                "mov rdx, [rdx]; xor eax, eax",
                op!(mulx $lowest, rax; rsi + 0),
                op!(store 0, rax),
                columns!(first 8, $lowest $($rest)* $($($saved)*)?),
                rectangle!(8, [$($rest)* $($($saved)*)?] $top $lowest $($rest)* $($($saved)*)?),
                preserve!(pop $($($saved)*)? rdx),
                "ret /* {zero} */",
                zero = sym ZERO,
            )
        }
        #[unsafe(naked)]
        unsafe extern "sysv64" fn square(_: *mut Word, _: *const Word, _: *const Word) {
            naked_asm!(
                ".p2align 6",
                preserve!(push $($($saved)*)?),
                triangle!(8, [$lowest $($rest)* $($($saved)*)?] [] $top),
                preserve!(pop $($($saved)*)?),
                "ret",
                zero = sym ZERO,
            )
        }
        [product, square]
    }};
}

static ROUTINES: [[Routine; 2]; LONGEST] = [
    routines!(rcx r8),
    routines!(rcx r8 r9),
    routines!(rcx r8 r9 r10),
    routines!(rcx r8 r9 r10 r11),
    routines!(rcx r8 r9 r10 r11, rbx),
    routines!(rcx r8 r9 r10 r11, rbx rbp),
    routines!(rcx r8 r9 r10 r11, rbx rbp r12),
    routines!(rcx r8 r9 r10 r11, rbx rbp r12 r13),
    routines!(rcx r8 r9 r10 r11, rbx rbp r12 r13 r14),
    routines!(rcx r8 r9 r10 r11, rbx rbp r12 r13 r14 r15),
];

/// A routine that this processor can run, with the length of its operands.
pub struct Unrolled(Routine, usize);

impl Unrolled {
    /// # Safety
    /// The processor has the routine's instructions, and `len` is its length.
    #[inline(always)]
    pub unsafe fn new(routine: Routine, len: usize) -> Self {
        Self(routine, len)
    }
}

impl Short<Word> for Unrolled {
    #[inline(always)]
    fn run(self, out: &mut [Word], a: &[Word], b: &[Word]) {
        let Self(routine, len) = self;
        assert!(out.len() == 2 * len && a.len() == len && b.len() == len);
        // SAFETY: the lengths are those of the routine.
        unsafe { routine(out.as_mut_ptr(), a.as_ptr(), b.as_ptr()) }
    }
}

/// Products go from 2 words to `LONGEST`. Squares go one further, as their longest row is a word shorter.
#[inline(always)]
pub fn routine(_: Avx2, len: usize, is_square: bool) -> Option<Unrolled> {
    // A square follows the product of one word fewer, so it comes just before that of its own length.
    let at = (2 * len).wrapping_sub(3 + usize::from(is_square));
    // SAFETY: the token is the proof of the instructions.
    ROUTINES.as_flattened()[1..].get(at).map(|&routine| unsafe { Unrolled::new(routine, len) })
}
