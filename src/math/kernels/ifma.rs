//! Long multiplication with AVX-512's 52-bit multiply-adds, eight products to an instruction.
//!
//! The words are recut into limbs of 52 bits, and a vector holds a group of eight: 52 bytes. A
//! column's sum of low and high halves has 12 bits to spare, so carries wait until it is whole.

use std::arch::x86_64::*;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::slice::{from_raw_parts, from_raw_parts_mut};

use super::simd::Ifma;
use super::unrolled_x86::{Routine, Unrolled};
use crate::math::arith::digit::Word;

const LIMB_BITS: usize = 52;
const GROUP_BYTES: usize = 52;
/// A column of a tile sums at most 2·8·64 halves, so it stays below 2^62.
const TILE_GROUPS: usize = 64;
pub const TILE_WORDS: usize = TILE_GROUPS * GROUP_BYTES / 8;
/// An operand fills a vector at least.
pub const SHORTEST: usize = 8;
/// Up to here each length has routines of its own, without a loop, which saves a quarter of the time.
const LONGEST_UNROLLED: usize = 32;
const UNROLLED_GROUPS: usize = (8 * LONGEST_UNROLLED).div_ceil(GROUP_BYTES);

type Group = __m512i;

/// An odd limb starts in the middle of a byte.
const FIRST_BITS: [u64; 8] = [0, 4, 0, 4, 0, 4, 0, 4];

/// The shuffle that gives each lane 8 bytes, from the first of a number with this many bits.
const fn lanes_of(bits: usize) -> [u8; 64] {
    let (mut from, mut byte) = ([0; 64], 0);
    while byte < 64 {
        from[byte] = (byte / 8 * bits / 8 + byte % 8) as u8;
        byte += 1;
    }
    from
}
const IN_ORDER: [u8; 64] = lanes_of(64);
const SPREAD: [u8; 64] = lanes_of(LIMB_BITS);

/// The shuffles that take the even limbs back, and the odd. All else is a lane's top byte, which is zero.
const GATHER: [[u8; 64]; 2] = {
    let (mut from, mut byte) = ([[7; 64]; 2], 0);
    while byte < 64 {
        if byte % 8 < 7 {
            from[byte / 8 % 2][SPREAD[byte] as usize] = byte as u8;
        }
        byte += 1;
    }
    from
};

/// Defines functions that only a processor with the instructions may call.
macro_rules! with_ifma {
    ($($function:item)*) => {$(
        #[target_feature(enable = "avx512f,avx512bw,avx512ifma,avx512vbmi,bmi2")]
        $function
    )*};
}

/// The 64 bytes through which a group of a number is read or written, and its place among them.
/// They never pass the number's end: even under a mask, that would wait for stores to its neighbour.
#[inline(always)]
fn window(group: usize, len: usize) -> (Range<usize>, u8) {
    let start = (GROUP_BYTES * group).min(len - 64);
    (start..start + 64, (GROUP_BYTES * group - start) as u8)
}

/// An operand. The 12 bits above each limb are the next one's, which the multiplier ignores.
#[derive(Clone, Copy)]
struct Limbs<'a> {
    groups: &'a [Group],
    /// The limbs of the last group, from 1 to 8.
    in_last: usize,
}

impl<'a> Limbs<'a> {
    /// # Safety
    /// The processor has the instructions, as for all below.
    #[inline(always)]
    unsafe fn of(words: &[Word], room: &'a mut [MaybeUninit<Group>]) -> Self {
        let bytes: &[u8] = bytemuck::cast_slice(words);
        let limbs = (8 * bytes.len()).div_ceil(LIMB_BITS);
        let room = &mut room[..limbs.div_ceil(8)];
        // SAFETY: the caller vouches for it, and every group is written.
        unsafe {
            for (index, group) in room.iter_mut().enumerate() {
                let (window, place) = window(index, bytes.len());
                let from = _mm512_add_epi8(bytemuck::cast(SPREAD), _mm512_set1_epi8(place as i8));
                let is_inside = _mm512_cmplt_epu8_mask(from, _mm512_set1_epi8(64));
                let loaded = bytemuck::pod_read_unaligned(&bytes[window]);
                let spread = _mm512_maskz_permutexvar_epi8(is_inside, from, loaded);
                group.write(_mm512_srlv_epi64(spread, bytemuck::cast(FIRST_BITS)));
            }
            Self { groups: room.assume_init_ref(), in_last: (limbs - 1) % 8 + 1 }
        }
    }
}

/// For one group of columns. Sum r belongs r columns further up: it has the low halves of the
/// products by limb r of a group, and the high halves of those by limb r − 1.
#[derive(Clone, Copy)]
struct Sums([Group; 9]);

impl Sums {
    /// Adds the products of `x` and the first `limbs` of `y`.
    #[inline(always)]
    unsafe fn add(&mut self, x: Group, y: &Group, limbs: usize) {
        let (y, sums): (&[i64; 8], _) = (bytemuck::cast_ref(y), &mut self.0);
        for r in 0..8 {
            // SAFETY: the read is volatile because taking a lane from a register costs a shuffle.
            unsafe {
                let factor = _mm512_set1_epi64((&raw const y[r]).read_volatile());
                sums[r] = _mm512_madd52lo_epu64(sums[r], x, factor);
                sums[r + 1] = _mm512_madd52hi_epu64(sums[r + 1], x, factor);
            }
            if r + 1 == limbs {
                break;
            }
        }
    }

    /// The columns' totals, with what the sums of the group `below` reach up into them.
    #[inline(always)]
    unsafe fn total(&self, below: &Self) -> Group {
        // SAFETY: only instructions.
        unsafe {
            let mut total = _mm512_add_epi64(self.0[0], below.0[8]);
            macro_rules! raise {
                ($($r:literal)*) => {$(
                    let raised = _mm512_alignr_epi64::<{ 8 - $r }>(self.0[$r], below.0[$r]);
                    total = _mm512_add_epi64(total, raised);
                )*};
            }
            raise!(1 2 3 4 5 6 7);
            total
        }
    }
}

/// The lanes that get a carry, and the carry out of the last, when some lanes are `sending` one and those
/// of all ones are `passing` it on. With a bit for each lane, one addition finds them.
#[inline(always)]
pub fn passed_on(sending: u8, passing: u8) -> [u8; 2] {
    ((2 * u16::from(sending) + u16::from(passing)) ^ u16::from(passing)).to_le_bytes()
}

/// The groups of columns so far.
struct Columns<'a> {
    out: &'a mut [u8],
    below: Sums,
    /// Its top lane is the carry into the next group.
    carries: Group,
}

impl Columns<'_> {
    /// Carries the next group of columns into limbs, and writes them.
    #[inline(always)]
    unsafe fn write(&mut self, group: usize, sums: Sums) {
        // SAFETY: the caller vouches for it, and a window has 64 bytes.
        unsafe {
            let (total, mask) = (sums.total(&self.below), _mm512_set1_epi64((1 << LIMB_BITS) - 1));
            let carries = _mm512_srli_epi64::<52>(total);
            let mut limbs = _mm512_add_epi64(
                _mm512_and_si512(total, mask),
                _mm512_alignr_epi64::<7>(carries, self.carries),
            );
            (self.below, self.carries) = (sums, carries);
            let full = _mm512_cmpgt_epu64_mask(limbs, mask);
            if full != 0 {
                std::hint::cold_path();
                let [reached, out] = passed_on(full, _mm512_cmpeq_epu64_mask(limbs, mask));
                let raised = _mm512_mask_add_epi64(limbs, reached, limbs, _mm512_set1_epi64(1));
                limbs = _mm512_and_si512(raised, mask);
                self.carries = _mm512_add_epi64(carries, _mm512_set1_epi64(out.into()));
            }
            let placed = _mm512_sllv_epi64(limbs, bytemuck::cast(FIRST_BITS));
            let bytes = _mm512_or_si512(
                _mm512_permutexvar_epi8(bytemuck::cast(GATHER[0]), placed),
                _mm512_permutexvar_epi8(bytemuck::cast(GATHER[1]), placed),
            );
            let (window, place) = window(group, self.out.len());
            let to = self.out[window].as_mut_ptr();
            if place == 0 {
                _mm512_storeu_si512(to.cast(), bytes);
            } else {
                let from = _mm512_sub_epi8(bytemuck::cast(IN_ORDER), _mm512_set1_epi8(place as i8));
                _mm512_mask_storeu_epi8(
                    to.cast(),
                    !0 << place,
                    _mm512_permutexvar_epi8(from, bytes),
                );
            }
        }
    }
}

/// Writes `out` from the sums that `add_group` makes for each group of columns.
#[inline(always)]
unsafe fn by_columns<const IS_UNROLLED: bool>(
    out: &mut [Word],
    add_group: impl Fn(&mut Sums, usize),
) {
    let (zero, count) = (bytemuck::Zeroable::zeroed(), size_of_val(out).div_ceil(GROUP_BYTES));
    let mut columns =
        Columns { out: bytemuck::cast_slice_mut(out), below: Sums([zero; 9]), carries: zero };
    macro_rules! advance {
        ($($group:expr)*) => {$(if $group < count {
            let mut sums = Sums([zero; 9]);
            add_group(&mut sums, $group);
            // SAFETY: the caller vouches for it.
            unsafe { columns.write($group, sums) };
        })*};
    }
    if IS_UNROLLED {
        advance!(0 1 2 3 4 5 6 7 8 9);
    } else {
        for group in 0..count {
            advance!(group);
        }
    }
}

/// A last group may have few limbs, so it always gives the factors, and the other group the vector.
#[inline(always)]
unsafe fn product<const IS_UNROLLED: bool>(out: &mut [Word], x: Limbs, y: Limbs) {
    let (x_last, y_last) = (x.groups.len() - 1, y.groups.len() - 1);
    // SAFETY: the caller vouches for it, and `group − j` is below `x_last` for these j.
    unsafe {
        by_columns::<IS_UNROLLED>(
            out,
            #[inline(always)]
            |sums, group| {
                for j in (group + 1).saturating_sub(x_last)..y_last.min(group + 1) {
                    sums.add(*x.groups.get_unchecked(group - j), y.groups.get_unchecked(j), 8);
                }
                if let Some(&other) = y.groups[..y_last].get(group.wrapping_sub(x_last)) {
                    sums.add(other, &x.groups[x_last], x.in_last);
                }
                if let Some(&other) = x.groups.get(group.wrapping_sub(y_last)) {
                    sums.add(other, &y.groups[y_last], y.in_last);
                }
            },
        )
    }
}

/// Two different groups meet once, and their sums are doubled.
#[inline(always)]
unsafe fn product_with_itself<const IS_UNROLLED: bool>(out: &mut [Word], x: Limbs) {
    let Limbs { groups, in_last } = x;
    let last = groups.len() - 1;
    // SAFETY: the caller vouches for it, and both indices are below `last` for these j.
    unsafe {
        by_columns::<IS_UNROLLED>(
            out,
            #[inline(always)]
            |sums, group| {
                for j in group / 2 + 1..last.min(group + 1) {
                    sums.add(*groups.get_unchecked(group - j), groups.get_unchecked(j), 8);
                }
                if let Some(&other) = groups[..last].get(group.wrapping_sub(last)) {
                    sums.add(other, &groups[last], in_last);
                }
                for sum in &mut sums.0 {
                    *sum = _mm512_add_epi64(*sum, *sum);
                }
                if let Some(own) = groups.get(group / 2).filter(|_| group % 2 == 0) {
                    sums.add(*own, own, if group == 2 * last { in_last } else { 8 });
                }
            },
        )
    }
}

with_ifma! {
    fn any_product(out: &mut [Word], a: &[Word], b: &[Word]) {
        let [mut x, mut y] = [[MaybeUninit::uninit(); TILE_GROUPS]; 2];
        // SAFETY: this function has the features.
        unsafe { product::<false>(out, Limbs::of(a, &mut x), Limbs::of(b, &mut y)) }
    }

    fn any_square(out: &mut [Word], a: &[Word]) {
        let mut x = [MaybeUninit::uninit(); TILE_GROUPS];
        // SAFETY: this function has the features.
        unsafe { product_with_itself::<false>(out, Limbs::of(a, &mut x)) }
    }

    /// # Safety
    /// The operands have `N` words, and `out` twice as many.
    unsafe extern "sysv64" fn product_of<const N: usize>(out: *mut Word, a: *const Word, b: *const Word) {
        let [mut x, mut y] = [[MaybeUninit::uninit(); UNROLLED_GROUPS]; 2];
        // SAFETY: this function has the features, and the caller vouches for the lengths.
        unsafe {
            let (x, y) = (Limbs::of(from_raw_parts(a, N), &mut x), Limbs::of(from_raw_parts(b, N), &mut y));
            product::<true>(from_raw_parts_mut(out, 2 * N), x, y)
        }
    }

    /// # Safety
    /// As above.
    unsafe extern "sysv64" fn square_of<const N: usize>(out: *mut Word, a: *const Word, _: *const Word) {
        let mut x = [MaybeUninit::uninit(); UNROLLED_GROUPS];
        // SAFETY: as above.
        unsafe {
            let x = Limbs::of(from_raw_parts(a, N), &mut x);
            product_with_itself::<true>(from_raw_parts_mut(out, 2 * N), x)
        }
    }
}

macro_rules! routines {
    ($($words:literal)*) => { [$([product_of::<$words>, square_of::<$words>]),*] };
}

static ROUTINES: [[Routine; 2]; LONGEST_UNROLLED + 1 - SHORTEST] =
    routines!(8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32);

#[inline(always)]
pub fn routine(_: Ifma, len: usize, is_square: bool) -> Option<Unrolled> {
    let routines = ROUTINES.get(len.wrapping_sub(SHORTEST))?;
    // SAFETY: the token is the proof of the instructions.
    Some(unsafe { Unrolled::new(routines[usize::from(is_square)], len) })
}

/// `out = a · b`, for operands of `SHORTEST` to `TILE_WORDS`.
#[inline(always)]
pub fn multiply(_: Ifma, out: &mut [Word], a: &[Word], b: &[Word]) {
    // SAFETY: the token is the proof of the instructions.
    unsafe { any_product(out, a, b) }
}

/// `out = a²`, for `SHORTEST` to `TILE_WORDS`.
#[inline(always)]
pub fn square(_: Ifma, out: &mut [Word], a: &[Word]) {
    // SAFETY: the token is the proof of the instructions.
    unsafe { any_square(out, a) }
}
