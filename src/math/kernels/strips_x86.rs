//! Long multiplication of words, with the running sum in registers.
//!
//! One operand is cut into strips of up to eight words. A strip of w words meets each word of the
//! other in a row of w products, whose sum with the rows before lies in a window of w registers. The
//! lowest word is then final, and the window moves up. So a product costs a `mulx` and two additions,
//! which `adcx` and `adox` run as two chains of carries, and memory is touched once a row.

use std::arch::{asm, naked_asm};

use super::simd::Avx2;
use crate::math::arith::digit::Word;
use crate::math::arith::interrupt::Interrupt;

pub const WIDEST: usize = 8;

/// The product in one column. Its high half replaces the window's word, which has just moved down.
macro_rules! column {
    ($width:literal, $index:literal, $below:literal, $own:literal) => {
        concat!(
            ".if ",
            $width,
            " > ",
            $index,
            "\n",
            "adox ",
            $below,
            ", ",
            $own,
            "\n",
            "mulx ",
            $own,
            ", rax, [rsi + 8 * ",
            $index,
            "]\n",
            "adcx ",
            $below,
            ", rax\n",
            ".elseif ",
            $width,
            " == ",
            $index,
            "\n",
            "mov eax, 0\n adox ",
            $below,
            ", rax\n adcx ",
            $below,
            ", rax\n",
            ".endif\n",
        )
    };
}

/// The same in the very first row, which has nothing to be added to.
macro_rules! first_column {
    ($width:literal, $index:literal, $below:literal, $own:literal) => {
        concat!(
            ".if ",
            $width,
            " > ",
            $index,
            "\n mulx ",
            $own,
            ", rax, [rsi + 8 * ",
            $index,
            "]\n adc ",
            $below,
            ", rax\n",
            ".elseif ",
            $width,
            " == ",
            $index,
            "\n adc ",
            $below,
            ", 0\n.endif\n",
        )
    };
}

macro_rules! columns {
    ($column:ident, $width:literal) => {
        concat!(
            $column!($width, 1, "r8", "r9"),
            $column!($width, 2, "r9", "r10"),
            $column!($width, 3, "r10", "rbx"),
            $column!($width, 4, "rbx", "rbp"),
            $column!($width, 5, "rbp", "r12"),
            $column!($width, 6, "r12", "r13"),
            $column!($width, 7, "r13", "r14"),
            $column!($width, 8, "r14", "r14"),
        )
    };
}

/// The row whose factor is at `$factor`, and whose lowest word goes to `$out`. The window, that word
/// and the row are at most B^(w+1) − 1 together, so no carry is lost.
macro_rules! row {
    (first, $width:literal, $factor:literal, $out:literal) => {
        concat!(
            "mov rdx, ",
            $factor,
            "\n xor eax, eax\n mulx r8, rax, [rsi]\n mov ",
            $out,
            ", rax\n",
            columns!(first_column, $width)
        )
    };
    ($is_added:literal, $width:literal, $factor:literal, $out:literal) => {
        concat!(
            "mov rdx, ",
            $factor,
            "\n xor eax, eax\n mov r11, r8\n mulx r8, rax, [rsi]\n adcx r11, rax\n",
            ".if ",
            $is_added,
            "\n adox r11, ",
            $out,
            "\n.endif\n",
            "mov ",
            $out,
            ", r11\n",
            columns!(column, $width),
        )
    };
}

/// One instruction for each register of the window, as far as it reaches.
macro_rules! window {
    (save) => { window!(@ ["push"] 3 "rbx" 4 "rbp" 5 "r12" 6 "r13" 7 "r14") };
    (restore) => { window!(@ ["pop"] 7 "r14" 6 "r13" 5 "r12" 4 "rbp" 3 "rbx") };
    ($action:tt) => { window!(@ $action 0 "r8" 1 "r9" 2 "r10" 3 "rbx" 4 "rbp" 5 "r12" 6 "r13" 7 "r14") };
    (@ $action:tt $($index:literal $register:literal)*) => {
        concat!($(".if {width} > ", $index, "\n", window!(# $action $index $register), "\n.endif\n",)*)
    };
    (# clear $index:literal $register:literal) => { concat!("xor ", $register, ", ", $register) };
    (# [store $to:literal] $index:literal $register:literal) => { concat!("mov [", $to, " + 8 * ", $index, "], ", $register) };
    (# [$op:literal] $index:literal $register:literal) => { concat!($op, " ", $register) };
}

/// `out = strip · rows`, or with `IS_ADDED` that plus as many words of `out` as there are rows. A
/// triangle's first rows take only 1, 2, … words of the strip.
///
/// # Safety
/// The processor has BMI2 and ADX. `strip` has `WIDTH` words. The rows are the −`first` words before
/// `end`: at least one, or for a triangle `WIDTH` − 1. `out` points past as many words, has `WIDTH`
/// more, and overlaps neither.
#[unsafe(naked)]
unsafe extern "sysv64" fn strip<const WIDTH: usize, const IS_ADDED: u8, const IS_TRIANGLE: u8>(
    out: *mut Word,
    strip: *const Word,
    end: *const Word,
    first: isize,
) {
    naked_asm!(
    window!(save),
    "push r15",
    "mov r15, rdx",
    ".if {is_added} + {is_triangle}",
    window!(clear),
    ".else",
    row!(first, "{width}", "[r15 + 8 * rcx]", "[rdi + 8 * rcx]"),
    "inc rcx",
    ".endif",
    ".irp taken, 1, 2, 3, 4, 5, 6, 7",
    ".if \\taken < {width} * {is_triangle}",
    row!("{is_added}", "\\taken", "[r15 + 8 * rcx]", "[rdi + 8 * rcx]"),
    "inc rcx",
    ".endif",
    ".endr",
    "test rcx, rcx",
    "jz 3f",
    ".p2align 4",
    "2:",
    row!("{is_added}", "{width}", "[r15 + 8 * rcx]", "[rdi + 8 * rcx]"),
    "inc rcx",
    "jnz 2b",
    "3:",
    window!([store "rdi"]),
    "pop r15",
    window!(restore),
    "ret",
    width = const WIDTH,
        is_added = const IS_ADDED,
        is_triangle = const IS_TRIANGLE,
    )
}

macro_rules! by_width {
    ($name:ident $(, $more:expr)*) => {
        [$name::<1 $(, $more)*>, $name::<2 $(, $more)*>, $name::<3 $(, $more)*>, $name::<4 $(, $more)*>, $name::<5 $(, $more)*>, $name::<6 $(, $more)*>, $name::<7 $(, $more)*>, $name::<8 $(, $more)*>]
    };
}

type Strip = unsafe extern "sysv64" fn(*mut Word, *const Word, *const Word, isize);

/// The first of a product's strips, and then the others.
static RECTANGLES: [[Strip; WIDEST]; 2] = [by_width!(strip, 0, 0), by_width!(strip, 1, 0)];
static TRIANGLES: [[Strip; WIDEST]; 2] = [by_width!(strip, 0, 1), by_width!(strip, 1, 1)];

/// The next strip's. A narrow one is slow, so the last two share what is left.
#[inline(always)]
fn width(left: usize) -> usize {
    if left <= WIDEST {
        left
    } else if left < 2 * WIDEST {
        left / 2
    } else {
        WIDEST
    }
}

/// `out = a · b`
#[inline(never)]
pub fn multiply(_: Avx2, interrupt: &Interrupt, out: &mut [Word], a: &[Word], b: &[Word]) {
    assert!(out.len() == a.len() + b.len() && !a.is_empty() && !b.is_empty());
    let (rows, mut start) = (a.as_ptr_range(), 0);
    loop {
        let width = width(b.len() - start);
        // SAFETY: the token is the proof of the instructions. The strip lies within `b`, and writes
        // `a.len() + width` words from `start`. Those that it reads were written by the one before.
        unsafe {
            RECTANGLES[usize::from(start > 0)][width - 1](
                out.as_mut_ptr().add(start + a.len()),
                b.as_ptr().add(start),
                rows.end,
                -(a.len() as isize),
            )
        };
        start += width;
        if start == b.len() {
            return;
        }
        interrupt.check();
    }
}

/// `out = a²`: each strip meets only the words above its own, and then one pass doubles the sum and
/// adds the squares of the words.
#[inline(never)]
pub fn square(_: Avx2, interrupt: &Interrupt, out: &mut [Word], a: &[Word]) {
    assert!(out.len() == 2 * a.len() && !a.is_empty());
    out[0] = 0;
    let (out, words, mut start) = (out.as_mut_ptr(), a.as_ptr_range(), 0);
    while start < a.len() {
        interrupt.check();
        let width = WIDEST.min(a.len() - start);
        // SAFETY: as in `multiply`, with the rows from `start + 1` and the words of `out` from
        // `2·start + 1` up to `start + a.len() + width`.
        unsafe {
            TRIANGLES[usize::from(start > 0)][width - 1](
                out.add(start + a.len()),
                words.start.add(start),
                words.end,
                (start + 1) as isize - a.len() as isize,
            )
        };
        start += width;
    }
    // SAFETY: the loop turns once for each word of `a` and pair of `out`.
    unsafe {
        asm!(
            "xor eax, eax",
            "2:",
            "mov rdx, [{end} + 8 * rcx]; mulx rdx, rax, rdx",
            // One chain doubles, and the other adds.
            "mov r11, [{out}]; adcx r11, r11; adox r11, rax; mov [{out}], r11",
            "mov r11, [{out} + 8]; adcx r11, r11; adox r11, rdx; mov [{out} + 8], r11",
            "lea {out}, [{out} + 16]",
            "lea rcx, [rcx + 1]",
            "jrcxz 3f",
            "jmp 2b",
            "3:",
            end = in(reg) words.end,
            out = inout(reg) out => _,
            inout("rcx") a.len().wrapping_neg() => _,
            out("rax") _,
            out("rdx") _,
            out("r11") _,
            options(nostack),
        );
    }
}
