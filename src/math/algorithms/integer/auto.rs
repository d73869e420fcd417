//! The one algorithm that mixes methods: long multiplication, Karatsuba, Toom or the transform, by size.

use std::hint::cold_path;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::ntt::Ntt;
use super::refined::{Refined, leaf_call};
use super::repacked;
use super::steps::{add_to, leaf, product, short};
use super::{IntegerMethod, longer_first};
use crate::math::algorithms::context::{Context, Parameters};
use crate::math::algorithms::toom::Toom3;
use crate::math::arith::probe::Probe;
use crate::math::kernels::digits::DigitKernel;

pub struct Auto;

/// Toom has a stretch of its own only on a processor whose transform is slow.
const TOOM_FROM: usize = 2048;
/// Toom's sums cost more than Karatsuba's, so its leaves are this many times as long.
const TOOM_LEAF: usize = 3;

const MOST_PEELED: usize = 48;

enum Choice {
    Karatsuba,
    Toom,
    Transform,
    /// The transform, but for this many digits at the top of the longer operand.
    Peeled(usize),
    /// The transform, on digits of this many bits.
    Repacked(usize),
}

/// The thresholds are in `docs/tuning.md`. The transform's cost goes by the two lengths together,
/// so uneven operands reach it sooner.
#[inline(always)]
fn choose<D: DigitKernel>(a_len: usize, b_len: usize, parameters: Parameters) -> Choice {
    let Parameters { cutoff, transform_from, .. } = parameters;
    let shorter = a_len.min(b_len);
    if shorter <= cutoff {
        return Choice::Karatsuba;
    }
    let from = if D::BASE == 1 << 64 { transform_from } else { 16 };
    if shorter > from / 2 && a_len + b_len >= 2 * from {
        // Truncation leaves a step of a third just past a power of two. A few rows of long multiplication make it a ramp.
        let columns = a_len + b_len - 1;
        let bits = if D::BASE == 1 << 64 && shorter > 1 << 21 {
            repacked::digit_bits(shorter)
        } else {
            64
        };
        match columns - (1 << columns.ilog2()) {
            _ if bits < 64 => Choice::Repacked(bits),
            excess if excess > 0 && excess <= (cutoff / 3).min(MOST_PEELED) => {
                Choice::Peeled(excess)
            }
            _ => Choice::Transform,
        }
    } else if shorter >= TOOM_FROM {
        Choice::Toom
    } else {
        Choice::Karatsuba
    }
}

impl<D: DigitKernel + Pod> IntegerMethod<D> for Auto {
    fn scratch_len(a_len: usize, b_len: usize, parameters: Parameters) -> usize {
        match choose::<D>(a_len, b_len, parameters) {
            Choice::Karatsuba => {
                <Refined as IntegerMethod<D>>::scratch_len(a_len, b_len, parameters)
            }
            Choice::Toom => {
                let cutoff = TOOM_LEAF * parameters.cutoff;
                <Toom3 as IntegerMethod<D>>::scratch_len(
                    a_len,
                    b_len,
                    Parameters { cutoff, ..parameters },
                )
            }
            Choice::Repacked(bits) => repacked::scratch_len(bits, a_len, b_len),
            Choice::Transform => <Ntt as IntegerMethod<D>>::scratch_len(a_len, b_len, parameters),
            Choice::Peeled(excess) => {
                let (longer, shorter) = (a_len.max(b_len), a_len.min(b_len));
                <Ntt as IntegerMethod<D>>::scratch_len(longer - excess, shorter, parameters)
                    .max(shorter)
            }
        }
    }

    /// A product of a few words takes no longer than a call does, so its way is kept short and straight.
    #[inline(always)]
    fn multiply<P: Probe>(cx: &mut Context<P>, out: &mut [D], a: &[D], b: &[D], scratch: &mut [D]) {
        if a.len() != b.len() || a.len() > cx.cutoff {
            cold_path();
            Self::by_choice(cx, out, a, b, scratch);
        } else if let Some(routine) = D::short(cx.isa, a.len(), std::ptr::eq(a, b)) {
            product(
                cx,
                out,
                (a, b),
                #[inline(always)]
                |cx, out| short(cx, routine, out, a, b),
            );
        } else {
            cold_path();
            leaf_call(cx, out, a, b);
        }
    }
}

impl Auto {
    #[inline(never)]
    fn by_choice<D: DigitKernel + Pod, P: Probe>(
        cx: &mut Context<P>,
        out: &mut [D],
        a: &[D],
        b: &[D],
        scratch: &mut [D],
    ) {
        match choose::<D>(a.len(), b.len(), cx.parameters()) {
            Choice::Karatsuba => Refined::multiply(cx, out, a, b, scratch),
            Choice::Toom => {
                cx.cutoff *= TOOM_LEAF;
                Toom3::multiply(cx, out, a, b, scratch);
                cx.cutoff /= TOOM_LEAF;
            }
            Choice::Transform => Ntt::multiply(cx, out, a, b, scratch),
            Choice::Repacked(bits) => repacked::multiply(
                cx,
                bits,
                cast_slice_mut(out),
                (cast_slice(a), cast_slice(b)),
                cast_slice_mut(scratch),
            ),
            Choice::Peeled(excess) => {
                let (a, b) = longer_first(a, b);
                let (core, top) = a.split_at(a.len() - excess);
                product(cx, out, (a, b), |cx, out| {
                    Ntt::multiply(cx, &mut out[..core.len() + b.len()], core, b, scratch);
                    let (window, overlap) = (&mut out[core.len()..], &mut scratch[..b.len()]);
                    overlap.copy_from_slice(&window[..b.len()]);
                    leaf(cx, window, b, top);
                    add_to(cx, window, overlap);
                });
            }
        }
    }
}
