//! Products of two short operands of one length, without a loop.
//!
//! As in a strip, the running sum lies in a window of registers, and `adcx` and `adox` add a row to it
//! on two chains of carries. Here no word moves down the window: the registers take turns instead.

use std::arch::naked_asm;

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
        concat!("adox ", stringify!($top), ", [rip + {zero}]\n adcx ", stringify!($top), ", [rip + {zero}]\n")
    };
    ($top:ident $at:expr, $own:ident $($rest:ident)*) => {
        concat!(op!(adox $own, $top), op!(mulx $top, rax; rsi + $at), op!(adcx $own, rax), columns!($top concat!($at, "+8"), $($rest)*))
    };
}

/// A row for each of the first list's items, and then the window. `$top` takes each high half in turn,
/// and keeps the last. The lowest word is final, so its register is the next row's `$top`.
macro_rules! rows {
    ($at:expr, [] $top:ident) => { "" };
    ($at:expr, [] $top:ident $lowest:ident $($rest:ident)*) => {
        concat!(op!(store $at, $lowest), rows!(concat!($at, "+8"), [] $top $($rest)*))
    };
    ($at:expr, [$_row:ident $($left:ident)*] $top:ident $lowest:ident $($rest:ident)*) => {
        concat!(
            "mov rdx, [rsp]\n", op!(mov rdx; rdx + $at), "xor eax, eax\n",
            op!(mulx $top, rax; rsi + 0), op!(adcx $lowest, rax), op!(store $at, $lowest),
            columns!($top 8, $($rest)*),
            rows!(concat!($at, "+8"), [$($left)*] $lowest $($rest)* $top),
        )
    };
}

/// `out = a · b` for as many words as there are registers after the first. `b` waits on the stack.
macro_rules! routine {
    ($top:ident $lowest:ident $($rest:ident)* $(, $($saved:ident)*)?) => {{
        /// # Safety
        /// The processor has BMI2 and ADX. `a` and `b` have this length, and `out` twice that and overlaps neither.
        #[unsafe(naked)]
        unsafe extern "sysv64" fn product(out: *mut Word, a: *const Word, b: *const Word) {
            naked_asm!(
                preserve!(push $($($saved)*)? rdx),
                "mov rdx, [rdx]; xor eax, eax",
                op!(mulx $lowest, rax; rsi + 0),
                op!(store 0, rax),
                columns!(first 8, $lowest $($rest)* $($($saved)*)?),
                rows!(8, [$($rest)* $($($saved)*)?] $top $lowest $($rest)* $($($saved)*)?),
                preserve!(pop $($($saved)*)? rdx),
                "ret /* {zero} */",
                zero = sym ZERO,
            )
        }
        product
    }};
}

type Routine = unsafe extern "sysv64" fn(*mut Word, *const Word, *const Word);

/// By the length less one. A callee must preserve the registers after the comma.
static ROUTINES: [Routine; LONGEST] = [
    routine!(rcx r8),
    routine!(rcx r8 r9),
    routine!(rcx r8 r9 r10),
    routine!(rcx r8 r9 r10 r11),
    routine!(rcx r8 r9 r10 r11, rbx),
    routine!(rcx r8 r9 r10 r11, rbx rbp),
    routine!(rcx r8 r9 r10 r11, rbx rbp r12),
    routine!(rcx r8 r9 r10 r11, rbx rbp r12 r13),
    routine!(rcx r8 r9 r10 r11, rbx rbp r12 r13 r14),
    routine!(rcx r8 r9 r10 r11, rbx rbp r12 r13 r14 r15),
];

/// `out = a · b`, for operands of one length up to `LONGEST`.
#[inline(always)]
pub fn multiply(_: Avx2, out: &mut [Word], a: &[Word], b: &[Word]) {
    assert!(out.len() == 2 * a.len() && b.len() == a.len());
    // SAFETY: the token is the proof of the instructions, and the lengths are those of the routine.
    unsafe { ROUTINES[a.len() - 1](out.as_mut_ptr(), a.as_ptr(), b.as_ptr()) }
}
