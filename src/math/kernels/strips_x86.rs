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

/// Doubles the pair of words at `$pair` through one chain, and adds the square of `$word` through the other.
macro_rules! diagonal {
    ($word:literal, $pair:literal) => {
        concat!(
            "mov rdx, ",
            $word,
            "\n mulx rdx, rax, rdx\n",
            "mov r11, [",
            $pair,
            "]\n adcx r11, r11\n adox r11, rax\n mov [",
            $pair,
            "], r11\n",
            "mov r11, [",
            $pair,
            " + 8]\n adcx r11, r11\n adox r11, rdx\n mov [",
            $pair,
            " + 8], r11\n",
        )
    };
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

/// `out = a²` for one strip, without a loop.
///
/// # Safety
/// The processor has BMI2 and ADX. `a` has `WIDTH` words, and `out` twice as many and does not overlap it.
#[unsafe(naked)]
unsafe extern "sysv64" fn square_of<const WIDTH: usize>(out: *mut Word, a: *const Word) {
    naked_asm!(
        window!(save),
        window!(clear),
        "mov [rdi], r8",
        ".irp index, 1, 2, 3, 4, 5, 6, 7",
        ".if \\index < {width} && \\index == 1",
        row!(first, 1, "[rsi + 8]", "[rdi + 8]"),
        ".elseif \\index < {width}",
        row!(0, "\\index", "[rsi + 8 * \\index]", "[rdi + 8 * \\index]"),
        ".endif",
        ".endr",
        window!([store "rdi + 8 * {width}"]),
        "xor eax, eax",
        ".irp index, 0, 1, 2, 3, 4, 5, 6, 7",
        ".if \\index < {width}",
        diagonal!("[rsi + 8 * \\index]", "rdi + 16 * \\index"),
        ".endif",
        ".endr",
        window!(restore),
        "ret",
        width = const WIDTH,
    )
}

/// `square_of` four words, which is the longest that stays in registers.
///
/// # Safety
/// As for `square_of`.
#[unsafe(naked)]
unsafe extern "sysv64" fn square_of_four(out: *mut Word, a: *const Word) {
    naked_asm!(
        "push rbx; push rbp",
        // Words 1 to 6 of the triangle gather in r8 to r11, rcx and rbx.
        "mov rdx, [rsi]; xor ebp, ebp",
        "mulx r9, r8, [rsi + 8]; mulx r10, rax, [rsi + 16]; adcx r9, rax; mulx r11, rax, [rsi + 24]; adcx r10, rax",
        "mov rdx, [rsi + 24]; mulx rcx, rax, [rsi + 8]; adcx r11, rax; mulx rbx, rax, [rsi + 16]; adcx rcx, rax; adcx rbx, rbp",
        "mov rdx, [rsi + 8]; mulx rdx, rax, [rsi + 16]; add r10, rax; adc r11, rdx; adc rcx, rbp; adc rbx, rbp",
        "mov rdx, [rsi]; xor eax, eax; mulx rdx, rax, rdx; mov [rdi], rax",
        "adcx r8, r8; adox r8, rdx; mov [rdi + 8], r8",
        "mov rdx, [rsi + 8]; mulx rdx, rax, rdx",
        "adcx r9, r9; adox r9, rax; mov [rdi + 16], r9; adcx r10, r10; adox r10, rdx; mov [rdi + 24], r10",
        "mov rdx, [rsi + 16]; mulx rdx, rax, rdx",
        "adcx r11, r11; adox r11, rax; mov [rdi + 32], r11; adcx rcx, rcx; adox rcx, rdx; mov [rdi + 40], rcx",
        "mov rdx, [rsi + 24]; mulx rdx, rax, rdx",
        "adcx rbx, rbx; adox rbx, rax; mov [rdi + 48], rbx; adcx rdx, rbp; adox rdx, rbp; mov [rdi + 56], rdx",
        "pop rbp; pop rbx; ret",
    )
}

type Square = unsafe extern "sysv64" fn(*mut Word, *const Word);

macro_rules! by_width {
    ($name:ident $(, $more:expr)*) => {
        [$name::<1 $(, $more)*>, $name::<2 $(, $more)*>, $name::<3 $(, $more)*>, $name::<4 $(, $more)*>, $name::<5 $(, $more)*>, $name::<6 $(, $more)*>, $name::<7 $(, $more)*>, $name::<8 $(, $more)*>]
    };
}

type Strip = unsafe extern "sysv64" fn(*mut Word, *const Word, *const Word, isize);

/// By their width less one.
static SQUARES: [Square; WIDEST] = {
    let mut squares: [Square; WIDEST] = by_width!(square_of);
    squares[3] = square_of_four;
    squares
};
/// The first of a product's strips, and then the others.
static RECTANGLES: [[Strip; WIDEST]; 2] = [by_width!(strip, 0, 0), by_width!(strip, 1, 0)];
static TRIANGLES: [[Strip; WIDEST]; 2] = [by_width!(strip, 0, 1), by_width!(strip, 1, 1)];

/// `out = a²`, for up to `WIDEST` words.
#[inline(always)]
pub fn short_square(_: Avx2, out: &mut [Word], a: &[Word]) {
    assert!(out.len() == 2 * a.len());
    // SAFETY: the token is the proof of the instructions, and the lengths are those of the kernel.
    unsafe { SQUARES[a.len() - 1](out.as_mut_ptr(), a.as_ptr()) }
}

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
            diagonal!("[{end} + 8 * rcx]", "{out}"),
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
