//! Passes over 64-bit words on x86-64. A compiler cannot keep a carry in the flags from one
//! turn of a loop to the next, which halves its speed, so these loops are assembly.

use std::arch::asm;

use super::digits::{
    Columns, DigitKernel, Short, Signed, in_two_passes, long_multiply, long_square,
    portable_add_multiple, portable_add_row,
};
use super::isa::Isa;
use super::simd::Avx2;
use super::{fused_x86 as fused, ifma, radix_x86, strips_x86 as strips, unrolled_x86 as unrolled};
use crate::math::arith::digit::{Word, ripple_carry};
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::scratch::overwrite;

/// Defines `out = a ± b ± carry` over `len` words: the odd words singly, then four a turn.
/// `lea`, `dec`, `mov` and `jrcxz` all leave the carry flag alone.
macro_rules! carry_chain {
    ($name:ident, $op:literal) => {
        /// # Safety
        /// Each pointer is valid for `len` words. `out` equals an input or overlaps neither.
        #[inline(always)]
        unsafe fn $name(out: *mut Word, a: *const Word, b: *const Word, len: usize, carry: bool) -> bool {
            let mut carry = u8::from(carry);
            // SAFETY: the loops touch `len % 4 + 4 · (len / 4)` words behind each pointer, and
            // read every word before they write it.
            unsafe {
                asm!(
                    "add {carry}, 255",
                    "jrcxz 3f",
                    "2:",
                    "mov {t}, [{a}]", concat!($op, " {t}, [{b}]"), "mov [{out}], {t}",
                    "lea {a}, [{a} + 8]", "lea {b}, [{b} + 8]", "lea {out}, [{out} + 8]",
                    "dec rcx",
                    "jnz 2b",
                    "3:",
                    "mov rcx, {turns}",
                    "jrcxz 5f",
                    "4:",
                    "mov {t}, [{a}]", concat!($op, " {t}, [{b}]"), "mov [{out}], {t}",
                    "mov {t}, [{a} + 8]", concat!($op, " {t}, [{b} + 8]"), "mov [{out} + 8], {t}",
                    "mov {t}, [{a} + 16]", concat!($op, " {t}, [{b} + 16]"), "mov [{out} + 16], {t}",
                    "mov {t}, [{a} + 24]", concat!($op, " {t}, [{b} + 24]"), "mov [{out} + 24], {t}",
                    "lea {a}, [{a} + 32]", "lea {b}, [{b} + 32]", "lea {out}, [{out} + 32]",
                    "dec rcx",
                    "jnz 4b",
                    "5:",
                    "setc {carry}",
                    out = inout(reg) out => _,
                    a = inout(reg) a => _,
                    b = inout(reg) b => _,
                    turns = in(reg) len / 4,
                    carry = inout(reg_byte) carry,
                    t = out(reg) _,
                    inout("rcx") len % 4 => _,
                    options(nostack),
                );
            }
            carry != 0
        }
    };
}

carry_chain!(add_chain, "adc");
carry_chain!(sub_chain, "sbb");

/// Defines `acc ± (a · factor + carry)`, four words a turn. `adcx` chains the high halves of the
/// products through the carry flag while `adox` chains the accumulator through the overflow flag.
/// `$word` brings the word at an offset into the sum, and stores the result.
macro_rules! row {
    ($name:ident, $word:ident) => {
        /// # Safety
        /// The processor has BMI2 and ADX, and the slices have one length, which is not zero.
        #[inline(always)]
        unsafe fn $name(acc: &mut [[Word; 4]], a: &[[Word; 4]], factor: Word, mut carry: Word) -> Word {
            // SAFETY: the loop turns once for each group of four words in the slices.
            unsafe {
                asm!(
                    "xor {t:e}, {t:e}",
                    "2:",
                    "mulx {high}, {low}, [{a}]", "adcx {low}, {carry}", $word!("0"),
                    "mulx {carry}, {low}, [{a} + 8]", "adcx {low}, {high}", $word!("8"),
                    "mulx {high}, {low}, [{a} + 16]", "adcx {low}, {carry}", $word!("16"),
                    "mulx {carry}, {low}, [{a} + 24]", "adcx {low}, {high}", $word!("24"),
                    "lea {a}, [{a} + 32]", "lea {acc}, [{acc} + 32]",
                    "lea rcx, [rcx - 1]",
                    "jrcxz 3f",
                    "jmp 2b",
                    "3:",
                    "adcx {carry}, rcx",
                    "adox {carry}, rcx",
                    acc = inout(reg) acc.as_mut_ptr() => _,
                    a = inout(reg) a.as_ptr() => _,
                    carry = inout(reg) carry,
                    low = out(reg) _,
                    high = out(reg) _,
                    t = out(reg) _,
                    inout("rcx") a.len() => _,
                    in("rdx") factor,
                    options(nostack),
                );
            }
            carry
        }
    };
}

macro_rules! added {
    ($at:literal) => {
        concat!("adox {low}, [{acc} + ", $at, "]; mov [{acc} + ", $at, "], {low}")
    };
}

/// There is no subtracting `adox`, but x − y is the complement of (complement of x) + y.
macro_rules! subtracted {
    ($at:literal) => {
        concat!(
            "mov {t}, [{acc} + ",
            $at,
            "]; not {t}; adox {t}, {low}; not {t}; mov [{acc} + ",
            $at,
            "], {t}"
        )
    };
}

row!(add_row_adx, added);
row!(sub_row_adx, subtracted);

/// Defines `out = x + y ± z`, with one sum in each chain of carries. −z is its complement plus 1.
macro_rules! two_chains {
    ($name:ident, $start:literal, $complement:literal) => {
        /// # Safety
        /// The processor has ADX. Each pointer is valid for `len` words, and `out` equals `x` or overlaps none.
        #[inline(always)]
        unsafe fn $name(out: *mut Word, [x, y, z]: [*const Word; 3], len: usize) -> i64 {
            macro_rules! word {
                ($at:literal) => {
                    concat!(
                        "mov {t}, [{z} + 8 * {i} + ", $at, "]\n", $complement,
                        "\nadcx {t}, [{x} + 8 * {i} + ", $at, "]\n adox {t}, [{y} + 8 * {i} + ", $at, "]\n",
                        "mov [{out} + 8 * {i} + ", $at, "], {t}"
                    )
                };
            }
            let (first, second): (u8, u8);
            // SAFETY: the loops take `len % 4 + 4 · (len / 4)` words.
            unsafe {
                asm!(
                    "xor {i:e}, {i:e}", $start,
                    "jmp 3f",
                    "2:", word!(0), "lea {i}, [{i} + 1]", "lea rcx, [rcx - 1]",
                    "3:", "jrcxz 4f", "jmp 2b",
                    "4:", "mov rcx, {turns}", "jmp 6f",
                    "5:", word!(0), word!(8), word!(16), word!(24), "lea {i}, [{i} + 4]", "lea rcx, [rcx - 1]",
                    "6:", "jrcxz 7f", "jmp 5b",
                    "7:", "setc {first}", "seto {second}",
                    out = in(reg) out, x = in(reg) x, y = in(reg) y, z = in(reg) z,
                    turns = in(reg) len / 4,
                    i = out(reg) _, t = out(reg) _,
                    first = lateout(reg_byte) first, second = lateout(reg_byte) second,
                    inout("rcx") len % 4 => _,
                    options(nostack),
                );
            }
            (first + second).into()
        }
    };
}

two_chains!(add_both, "clc", "");
two_chains!(add_one_and_complement, "stc", "not {t}");

/// The fewest products that repay recutting words into limbs of 48 bits.
const FEWEST_FOR_DOUBLES: usize = 260;

/// Whether vectors beat strips. Operands of one length have quicker routines, which always do.
#[inline(always)]
fn pays_to_recut(isa: Isa, a: &[Word], b: &[Word]) -> bool {
    if isa.ifma().is_some() {
        return b.len() >= ifma::SHORTEST;
    }
    b.len() > strips::WIDEST && (a.len() == b.len() || a.len() * b.len() >= FEWEST_FOR_DOUBLES)
}

/// `out = a · b` by a kernel whose operands have at most the `longest` lengths, which add up to `ROOM`.
#[inline(never)]
fn in_tiles<const ROOM: usize>(
    avx2: Avx2,
    interrupt: &Interrupt,
    out: &mut [Word],
    [a, b]: [&[Word]; 2],
    longest: [usize; 2],
    multiply: impl Fn(&mut [Word], &[Word], &[Word]),
) {
    let even = |len: usize, longest: usize| len.div_ceil(len.div_ceil(longest));
    let (a_step, b_step) = (even(a.len(), longest[0]), even(b.len(), longest[1]));
    let mut product = [0; ROOM];
    overwrite(out, 0, interrupt);
    for (y, y_start) in b.chunks(b_step).zip((0..).step_by(b_step)) {
        for (x, start) in a.chunks(a_step).zip((y_start..).step_by(a_step)) {
            interrupt.check();
            let (product, end) = (&mut product[..x.len() + y.len()], start + x.len() + y.len());
            // Among very many tiles, the last may be a sliver.
            if x.len().min(y.len()) >= ifma::SHORTEST {
                multiply(product, x, y);
            } else {
                strips::multiply(avx2, interrupt, product, x, y);
            }
            let carry = Word::add_to(&mut out[start..end], product);
            ripple_carry(&mut out[end..], carry);
        }
    }
}

/// `out = a · b` in limbs, by the best vectors that there are.
#[inline(always)]
fn in_vectors(isa: Isa, avx2: Avx2, interrupt: &Interrupt, out: &mut [Word], [a, b]: [&[Word]; 2]) {
    match isa.ifma() {
        Some(token) if a.len().max(b.len()) <= ifma::TILE_WORDS => ifma::multiply(token, out, a, b),
        Some(token) => in_tiles::<{ 2 * ifma::TILE_WORDS }>(
            avx2,
            interrupt,
            out,
            [a, b],
            [ifma::TILE_WORDS; 2],
            |out, a, b| ifma::multiply(token, out, a, b),
        ),
        None if a.len() <= fused::TILE[0] && b.len() <= fused::TILE[1] => {
            fused::multiply(avx2, out, a, b)
        }
        None => in_tiles::<{ fused::TILE[0] + fused::TILE[1] }>(
            avx2,
            interrupt,
            out,
            [a, b],
            fused::TILE,
            |out, a, b| fused::multiply(avx2, out, a, b),
        ),
    }
}

/// The longest unrolled product, and a row for each operand's last word.
#[inline(never)]
fn bordered(isa: Isa, avx2: Avx2, out: &mut [Word], a: &[Word], b: &[Word]) {
    const N: usize = unrolled::LONGEST;
    let routine = unrolled::routine(avx2, N, false).expect("this length has one");
    routine.run(&mut out[..2 * N], &a[..N], &b[..N]);
    out[2 * N] = Word::add_row(isa, &mut out[N..2 * N], &a[..N], b[N]);
    out[2 * N + 1] = Word::add_row(isa, &mut out[N..=2 * N], &b[..=N], a[N]);
}

#[inline(never)]
fn longer_product(
    isa: Isa,
    avx2: Avx2,
    interrupt: &Interrupt,
    out: &mut [Word],
    [a, b]: [&[Word]; 2],
) {
    if [a.len(), b.len()] == [unrolled::LONGEST + 1; 2] {
        bordered(isa, avx2, out, a, b)
    } else if pays_to_recut(isa, a, b) {
        in_vectors(isa, avx2, interrupt, out, [a, b])
    } else {
        strips::multiply(avx2, interrupt, out, a, b)
    }
}

impl DigitKernel for Word {
    #[inline]
    fn sum(out: &mut [Word], a: &[Word], b: &[Word], carry: bool) -> bool {
        assert!(out.len() == a.len() && a.len() == b.len());
        // SAFETY: the lengths agree, and `out` is borrowed exclusively.
        unsafe { add_chain(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), b.len(), carry) }
    }

    #[inline]
    fn difference(out: &mut [Word], a: &[Word], b: &[Word], borrow: bool) -> bool {
        assert!(out.len() == a.len() && a.len() == b.len());
        // SAFETY: the lengths agree, and `out` is borrowed exclusively.
        unsafe { sub_chain(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), b.len(), borrow) }
    }

    #[inline]
    fn add_to(acc: &mut [Word], b: &[Word]) -> bool {
        assert!(acc.len() == b.len());
        let acc = acc.as_mut_ptr();
        // SAFETY: the lengths agree, and the output is the first input.
        unsafe { add_chain(acc, acc, b.as_ptr(), b.len(), false) }
    }

    #[inline]
    fn sub_from(acc: &mut [Word], b: &[Word]) -> bool {
        assert!(acc.len() == b.len());
        let acc = acc.as_mut_ptr();
        // SAFETY: the lengths agree, and the output is the first input.
        unsafe { sub_chain(acc, acc, b.as_ptr(), b.len(), false) }
    }

    #[inline(always)]
    fn short(isa: Isa, len: usize, is_square: bool) -> Option<impl Short<Word>> {
        if len >= ifma::SHORTEST
            && let Some(token) = isa.ifma()
        {
            return ifma::routine(token, len, is_square);
        }
        unrolled::routine(isa.avx2()?, len, is_square)
    }

    #[inline(always)]
    fn multiply(isa: Isa, interrupt: &Interrupt, out: &mut [Word], a: &[Word], b: &[Word]) {
        if a.len() == 1 {
            (out[0], out[1]) = a[0].carrying_mul(b[0], 0);
        } else if a.len() == b.len()
            && let Some(routine) = Self::short(isa, a.len(), false)
        {
            routine.run(out, a, b);
        } else if let Some(avx2) = isa.avx2() {
            longer_product(isa, avx2, interrupt, out, [a, b]);
        } else {
            long_multiply(isa, interrupt, out, a, b);
        }
    }

    #[inline(always)]
    fn square(isa: Isa, interrupt: &Interrupt, out: &mut [Word], a: &[Word]) {
        if let Some(routine) = Self::short(isa, a.len(), true) {
            return routine.run(out, a, a);
        }
        match (isa.avx2(), isa.ifma()) {
            (_, Some(token)) if (ifma::SHORTEST..=ifma::TILE_WORDS).contains(&a.len()) => {
                ifma::square(token, out, a)
            }
            (Some(avx2), _) if (2..=fused::TILE[1]).contains(&a.len()) => {
                fused::square(avx2, out, a)
            }
            (Some(avx2), _) => strips::square(avx2, interrupt, out, a),
            (None, _) => long_square(isa, interrupt, out, a),
        }
    }

    /// Past its kernels for squares, a whole product in vectors overtakes half a product in words.
    #[inline(always)]
    fn is_square_quicker(isa: Isa, len: usize) -> bool {
        let longest = if isa.ifma().is_some() { ifma::TILE_WORDS } else { fused::TILE[1] };
        len > 2 && (len <= longest || isa.avx2().is_none())
    }

    #[inline(always)]
    fn sum_of_three(
        isa: Isa,
        out: &mut [Word],
        x: Option<&[Word]>,
        y: &[Word],
        z: Signed<Word>,
    ) -> i64 {
        if isa.avx2().is_none() {
            return in_two_passes(out, x, y, z);
        }
        let (len, out) = (out.len(), out.as_mut_ptr());
        assert!(x.is_none_or(|x| x.len() == len) && y.len() == len && z.digits.len() == len);
        let terms = [x.map_or(out.cast_const(), <[_]>::as_ptr), y.as_ptr(), z.digits.as_ptr()];
        // SAFETY: this tier includes ADX, the lengths agree, and `out` is borrowed exclusively.
        unsafe {
            if z.is_negative {
                add_one_and_complement(out, terms, len) - 1
            } else {
                add_both(out, terms, len)
            }
        }
    }

    #[inline(always)]
    fn add_row(isa: Isa, acc: &mut [Word], a: &[Word], factor: Word) -> Word {
        assert!(acc.len() == a.len());
        if isa.avx2().is_none() || a.len() < 4 {
            return portable_add_row(acc, a, factor, 0);
        }
        let ((acc_odd, acc_groups), (a_odd, a_groups)) = (acc.as_rchunks_mut(), a.as_rchunks());
        let carry = portable_add_row(acc_odd, a_odd, factor, 0);
        // SAFETY: this tier includes BMI2 and ADX, and both slices hold a group or more.
        unsafe { add_row_adx(acc_groups, a_groups, factor, carry) }
    }

    #[inline(always)]
    fn settle(
        isa: Isa,
        out: &mut [Word],
        columns: Columns,
        bits: usize,
        carry: &mut u128,
    ) -> usize {
        isa.ifma().map_or(0, |token| radix_x86::settle(token, out, columns, bits, carry))
    }

    #[inline]
    fn add_multiple(isa: Isa, acc: &mut [Word], factor: i64, b: &[Word]) -> i64 {
        assert!(acc.len() == b.len());
        if factor > 0 {
            return Self::add_row(isa, acc, b, factor as Word) as i64;
        } else if isa.avx2().is_none() || b.len() < 4 {
            return portable_add_multiple(acc, factor, b);
        }
        let ((acc_odd, acc_groups), (b_odd, b_groups)) = (acc.as_rchunks_mut(), b.as_rchunks());
        let borrow = -portable_add_multiple(acc_odd, factor, b_odd);
        // SAFETY: as in `add_row`.
        -(unsafe { sub_row_adx(acc_groups, b_groups, factor.unsigned_abs(), borrow as Word) }
            as i64)
    }
}
