//! Sums of products of limbs, column by column, and their way back into words.
//!
//! Three words are recut into a group of four limbs of 48 bits, held as doubles. A sum h of their
//! products starts at 2^100, where doubles are 2^48 apart. So h′ = x·y + h keeps a product's high
//! half, rounded, and x·y + (h − h′) is exactly the rest, which is at most 2^47 in size.
//!
//! Sixteen products keep h below 2^101, and their rests keep a sum that starts at 1.5·2^52 from 2^52
//! to 2^53. In those ranges the bits of a double count its steps, so both sums are read as integers.

use std::arch::asm;
use std::arch::x86_64::*;
use std::mem::MaybeUninit;

use crate::math::arith::digit::Word;

const LIMB_BITS: usize = 48;
pub const GROUP_WORDS: usize = 3;
/// The longest operands, in groups. A sum takes one product from each group of the second.
pub const GROUPS: [usize; 2] = [64, 16];

const HIGH_START: f64 = (1u128 << 100) as f64;
const LOW_START: f64 = (3u64 << 51) as f64;
/// What the two starts add to a high sum and a low one, as integers.
const STARTS: i64 = HIGH_START.to_bits().wrapping_add(LOW_START.to_bits()) as i64;

/// For one group of columns: the high and low sums of the products by each limb of the second
/// operand's groups. Those by limb r belong r columns further up.
pub struct Sums {
    high: [__m256d; 4],
    low: [__m256d; 4],
}

impl Sums {
    /// Adds the products of `x`, from its last group down, and `y`, from its first up. The order of the
    /// instructions is the quickest of 600 on Zen 3, and a compiler's takes half as long again.
    #[target_feature(enable = "avx2,fma")]
    #[inline]
    pub fn add(&mut self, x: &[__m256d], y: &[__m256d]) {
        assert!(x.len() == y.len());
        if y.is_empty() {
            return;
        }
        // SAFETY: the loop turns once for each group of the two slices.
        unsafe {
            asm!(
                ".p2align 4",
                "2:",
                "vmovapd ymm8, [{x}]",
                "vbroadcastsd ymm13, [{y}]; vmovapd ymm9, ymm0; vfmadd231pd ymm0, ymm8, ymm13",
                "vbroadcastsd ymm14, [{y} + 8]; vmovapd ymm10, ymm1; vfmadd231pd ymm1, ymm8, ymm14",
                "vbroadcastsd ymm15, [{y} + 16]; vmovapd ymm11, ymm2; vfmadd231pd ymm2, ymm8, ymm15",
                "vsubpd ymm9, ymm9, ymm0; vsubpd ymm10, ymm10, ymm1",
                "vfmadd231pd ymm9, ymm8, ymm13; vfmadd231pd ymm10, ymm8, ymm14",
                "vsubpd ymm11, ymm11, ymm2; vfmadd231pd ymm11, ymm8, ymm15",
                "vbroadcastsd ymm13, [{y} + 24]; vmovapd ymm12, ymm3; vfmadd231pd ymm3, ymm8, ymm13",
                "vsubpd ymm12, ymm12, ymm3; vfmadd231pd ymm12, ymm8, ymm13",
                "vaddpd ymm4, ymm4, ymm9; vaddpd ymm5, ymm5, ymm10",
                "vaddpd ymm6, ymm6, ymm11; vaddpd ymm7, ymm7, ymm12",
                "sub {x}, 32; add {y}, 32; cmp {y}, {end}; jne 2b",
                x = inout(reg) x.as_ptr().add(x.len() - 1) => _,
                y = inout(reg) y.as_ptr() => _,
                end = in(reg) y.as_ptr_range().end,
                inout("ymm0") self.high[0], inout("ymm1") self.high[1],
                inout("ymm2") self.high[2], inout("ymm3") self.high[3],
                inout("ymm4") self.low[0], inout("ymm5") self.low[1],
                inout("ymm6") self.low[2], inout("ymm7") self.low[3],
                out("ymm8") _, out("ymm9") _, out("ymm10") _, out("ymm11") _,
                out("ymm12") _, out("ymm13") _, out("ymm14") _, out("ymm15") _,
                options(nostack, readonly),
            );
        }
    }
}

/// A group of columns is totalled this many groups after its products, and written so many after them.
/// Sooner, each step would wait for the stores of the one before.
const TOTAL_LAG: usize = 3;
const WRITE_LAG: usize = 5;

/// One more than the most groups of columns in a tile, and in a product without loops.
pub const TILE_ROOM: usize = GROUPS[0] + GROUPS[1] + 1;
pub const UNROLLED_ROOM: usize = 23;

/// The sums of each group of columns, on their way to words.
///
/// Its methods need AVX2 and FMA, and groups below `ROOM` − 1 that have been through the method before.
struct Columns<'a, const ROOM: usize> {
    /// `parts[r]` belongs r columns further up, so each starts with a group of empty sums.
    parts: &'a mut [[MaybeUninit<__m256i>; ROOM]; 4],
    /// The last group's high halves by limb 3, which belong to the next.
    top: __m256d,
    carry: i64,
    out: &'a mut [Word],
}

impl<const ROOM: usize> Columns<'_, ROOM> {
    /// Takes the next group's sums, and moves two earlier groups on.
    #[inline(always)]
    unsafe fn advance(&mut self, group: usize, add_group: &impl Fn(&mut Sums, usize)) {
        // SAFETY: the earlier groups have been here, and `TOTAL_LAG` ≤ `WRITE_LAG`.
        unsafe {
            let mut sums =
                Sums { high: [_mm256_set1_pd(HIGH_START); 4], low: [_mm256_set1_pd(LOW_START); 4] };
            add_group(&mut sums, group);
            // A high half belongs one column above its low half.
            let highs = [self.top, sums.high[0], sums.high[1], sums.high[2]];
            for (r, part) in self.parts.iter_mut().enumerate() {
                let (low, high) = (_mm256_castpd_si256(sums.low[r]), _mm256_castpd_si256(highs[r]));
                part[group + 1].write(_mm256_add_epi64(low, high));
            }
            self.top = sums.high[3];
            if group >= TOTAL_LAG {
                self.total(group - TOTAL_LAG);
            }
            if group >= WRITE_LAG {
                self.write(group - WRITE_LAG);
            }
        }
    }

    /// Adds up a group's parts, in place of the first.
    #[inline(always)]
    unsafe fn total(&mut self, group: usize) {
        // SAFETY: the four lanes of each part lie in this group and the one below.
        unsafe {
            let mut total = _mm256_set1_epi64x(STARTS.wrapping_mul(-4));
            for (r, part) in self.parts.iter().enumerate() {
                let lanes = part.as_ptr().add(group + 1).byte_sub(8 * r);
                total = _mm256_add_epi64(total, _mm256_loadu_si256(lanes.cast()));
            }
            self.parts[0][group + 1].write(total);
        }
    }

    /// A column is below 2^55 in size. Only the low 48 bits of each of these are its limb.
    #[inline(always)]
    unsafe fn limbs(&mut self, group: usize) -> [Word; 4] {
        let (mut limbs, columns) = ([0; 4], self.parts[0][group + 1].as_ptr().cast::<i64>());
        for (lane, limb) in limbs.iter_mut().enumerate() {
            // SAFETY: the group has been totalled. The read is volatile because taking a lane from a
            // register would hold up the products.
            let sum = unsafe { columns.add(lane).read_volatile() } + self.carry;
            (*limb, self.carry) = (sum as Word, sum >> LIMB_BITS);
        }
        limbs
    }

    /// For a group that has a word after it.
    #[inline(always)]
    unsafe fn write(&mut self, group: usize) {
        // SAFETY: these reach byte 26 of four words. The next limb overwrites the spare two.
        unsafe {
            for (index, limb) in self.limbs(group).into_iter().enumerate() {
                self.out
                    .as_mut_ptr()
                    .add(GROUP_WORDS * group)
                    .byte_add(6 * index)
                    .write_unaligned(limb);
            }
        }
    }

    /// As many of the group's words as `out` has.
    #[inline(always)]
    unsafe fn write_ragged(&mut self, group: usize) {
        // SAFETY: the group has been totalled.
        let limbs = unsafe { self.limbs(group) };
        for index in 0..GROUP_WORDS {
            if let Some(word) = self.out.get_mut(GROUP_WORDS * group + index) {
                *word =
                    limbs[index] << 16 >> (16 + 16 * index) | limbs[index + 1] << (48 - 16 * index);
            }
        }
    }
}

/// Writes `out` from the sums that `add_group` makes for each of `count` groups of columns. Only the
/// last two may lack words.
///
/// # Safety
/// The processor has AVX2 and FMA.
#[inline(always)]
pub unsafe fn by_columns<const ROOM: usize>(
    out: &mut [Word],
    count: usize,
    add_group: impl Fn(&mut Sums, usize),
) {
    assert!(2 <= count && count < ROOM && GROUP_WORDS * (count - 2) < out.len());
    let parts = &mut [[MaybeUninit::uninit(); ROOM]; 4];
    // SAFETY: each group is summed, then totalled, then carried.
    unsafe {
        for part in parts.iter_mut() {
            part[0].write(_mm256_set1_epi64x(STARTS));
        }
        let mut columns = Columns { parts, top: _mm256_set1_pd(HIGH_START), carry: 0, out };
        if const { ROOM == UNROLLED_ROOM } {
            macro_rules! advance {
                ($($group:literal)*) => { $(if $group < count { columns.advance($group, &add_group) })* };
            }
            advance!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21);
        } else {
            for group in 0..count {
                columns.advance(group, &add_group);
            }
        }
        for group in count.saturating_sub(TOTAL_LAG)..count {
            columns.total(group);
        }
        for group in count.saturating_sub(WRITE_LAG)..count - 2 {
            columns.write(group);
        }
        columns.write_ragged(count - 2);
        columns.write_ragged(count - 1);
    }
}
