//! The bottom of the transform: the last six levels, the pointwise products, and the way back up.
//!
//! The first levels split the leaf into `LANES` blocks. Transposing squares of vectors then gives each
//! lane a block of its own, so the other levels pair whole vectors too. A stage is a loop of short,
//! independent steps, since a processor cannot overlap long ones.

use super::field::{Field, Four, LEAF};
use super::twiddles::Twiddles;

type Leaf<F> = [<F as Field>::Elem; LEAF];

/// Repeats `$body` for each of the listed numbers that is below `$count`, unrolled.
macro_rules! unrolled {
    ($index:ident in 4 => $body:expr) => { unrolled!($index in [0 1 2 3] < 4 => $body) };
    ($index:ident in 5 => $body:expr) => { unrolled!($index in [0 1 2 3 4] < 5 => $body) };
    ($index:ident in 8 => $body:expr) => { unrolled!($index in [0 1 2 3 4 5 6 7] < 8 => $body) };
    ($index:ident in [$($value:literal)*] < $count:expr => $body:expr) => {{$({
        let $index: usize = $value;
        if $index < $count {
            $body;
        }
    })*}};
}

/// A leaf's trees of twiddles, before and after transposing.
#[derive(Clone, Copy)]
struct Trees<F: Field> {
    down: [F::Vector; 7],
    across: [F::Vector; 15],
}

impl<F: Field> Trees<F> {
    #[inline(always)]
    fn of(field: F, twiddles: &Twiddles<F>, index: usize) -> Self {
        let seeds = twiddles.seeds(field, index).0;
        let (mut down, mut across) = ([field.splat(seeds[0]); 7], [field.splat(seeds[0]); 15]);
        unrolled!(at in [1 2 3 4 5 6] < F::LANES - 1 => down[at] = field.splat(seeds[at]));
        macro_rules! fill {
    (|$at:ident| $twiddle:expr) => { unrolled!($at in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14] < LEAF / F::LANES - 1 => across[$at] = $twiddle) };
}
        if let Some(kept) = twiddles.across(index) {
            fill!(|at| field.load(&kept[at * F::LANES..]));
        } else {
            let first = twiddles.across(0).expect("the first leaf is kept");
            fill!(|at| field.mul(
                field.splat(seeds[F::LANES - 1 + (at + 1).ilog2() as usize]),
                field.load(&first[at * F::LANES..])
            ));
            // On the way back, this one meets the largest values.
            across[0] = field.reduce(across[0]);
        }
        Self { down, across }
    }

    #[inline(always)]
    fn of_each<const COUNT: usize>(field: F, twiddles: &Twiddles<F>, index: usize) -> [Self; 2] {
        let first = Self::of(field, twiddles, index);
        [first, if COUNT > 1 { Self::of(field, twiddles, index + 1) } else { first }]
    }
}

/// Two levels on the sets of four vectors, which start `step` apart and have their vectors `stride`
/// apart. The second level runs a set behind the first, so that it never waits for it.
#[inline(always)]
#[allow(unused_assignments, reason = "the last turn starts no set")]
fn two_levels<F: Field, const IS_FORWARD: bool, const TRANSPOSES: bool>(
    field: F,
    x: &mut Leaf<F>,
    [step, stride]: [usize; 2],
    twiddles: impl Fn(usize) -> [F::Vector; 3],
) {
    let (count, mut started) = (LEAF / 4 / F::LANES, [field.load(x); 4]);
    unrolled!(set in [0 1 2 3 4] < count + 1 => {
        let earlier = started;
        if set < count {
            let at = set * step;
            let loaded = [field.load(&x[at..]), field.load(&x[at + stride..]), field.load(&x[at + 2 * stride..]), field.load(&x[at + 3 * stride..])];
            started = field.first_level::<IS_FORWARD>(if TRANSPOSES && !IS_FORWARD { transposed(field, loaded) } else { loaded }, twiddles(set));
        }
        if let Some(set) = set.checked_sub(1) {
            let done = field.second_level::<IS_FORWARD>(earlier, twiddles(set));
            let done = if TRANSPOSES && IS_FORWARD { transposed(field, done) } else { done };
            unrolled!(i in 4 => field.store(done[i], &mut x[set * step + i * stride..]));
        }
    });
}

#[inline(always)]
fn transposed<F: Field>(field: F, [a, b, c, d]: Four<F>) -> Four<F> {
    let mut rows = [a, b, c, d, a, a, a, a];
    field.transpose(&mut rows);
    [rows[0], rows[1], rows[2], rows[3]]
}

/// With eight lanes, the level that pairs neighbouring vectors.
#[inline(always)]
fn third_level<F: Field, const IS_FORWARD: bool>(field: F, x: &mut Leaf<F>, w: &[F::Vector]) {
    unrolled!(t in 4 => {
        let (u, v) = (field.load(&x[16 * t..]), field.load(&x[16 * t + 8..]));
        let [u, v] = if IS_FORWARD { field.split(field.reduce(u), v, w[3 + t]) } else { field.join(u, v, w[3 + t]) };
        field.store(if IS_FORWARD { u } else { field.reduce(u) }, &mut x[16 * t..]);
        field.store(v, &mut x[16 * t + 8..]);
    });
}

/// One of the five stages, in the order in which they go forward. Four lanes need only three.
#[inline(always)]
fn stage<F: Field, const IS_FORWARD: bool>(
    field: F,
    stage: usize,
    x: &mut Leaf<F>,
    Trees { down, across }: &Trees<F>,
) {
    macro_rules! levels {
        ($transposes:literal, $places:expr, |$set:pat_param| $twiddles:expr) => {
            two_levels::<F, IS_FORWARD, $transposes>(
                field,
                x,
                $places,
                #[inline(always)]
                |$set| $twiddles,
            )
        };
    }
    match (F::LANES, stage) {
        (4, 0) => levels!(true, [4, 16], |_| [down[0], down[1], down[2]]),
        (4, 1) => levels!(false, [16, 4], |_| [across[0], across[1], across[2]]),
        (4, 2) => {
            levels!(false, [4, 16], |t| [across[3 + t], across[7 + 2 * t], across[8 + 2 * t]])
        }
        (4, _) => {}
        (_, 0) => levels!(false, [8, 16], |_| [down[0], down[1], down[2]]),
        (_, 1) => third_level::<F, IS_FORWARD>(field, x, down),
        (_, 2) => {
            let mut rows = [field.load(x); 8];
            unrolled!(i in 8 => rows[i] = field.load(&x[8 * i..]));
            field.transpose(&mut rows);
            unrolled!(i in 8 => field.store(rows[i], &mut x[8 * i..]));
        }
        (_, 3) => levels!(false, [8, 16], |_| [across[0], across[1], across[2]]),
        _ => third_level::<F, IS_FORWARD>(field, x, across),
    }
}

/// `x = LEAF · x · y` in one or two leaves from this index on, or their squares if there is no `y`.
/// Two take turns, stage by stage.
#[inline(always)]
pub fn multiply<F: Field, const COUNT: usize>(
    field: F,
    [forward, backward]: &[Twiddles<F>; 2],
    index: usize,
    x: &mut [F::Elem],
    y: Option<&mut [F::Elem]>,
) {
    macro_rules! each_leaf {
        (|$leaf:ident| $body:expr) => { unrolled!($leaf in [0 1] < COUNT => $body) };
    }
    let x = &mut x.as_chunks_mut::<LEAF>().0[..COUNT];
    let mut y = y.map(|y| &mut y.as_chunks_mut::<LEAF>().0[..COUNT]);
    let trees = Trees::<F>::of_each::<COUNT>(field, forward, index);
    unrolled!(number in 5 => each_leaf!(|leaf| {
        stage::<F, true>(field, number, &mut x[leaf], &trees[leaf]);
        if let Some(y) = &mut y {
            stage::<F, true>(field, number, &mut y[leaf], &trees[leaf]);
        }
    }));
    let trees = Trees::<F>::of_each::<COUNT>(field, backward, index);
    each_leaf!(|leaf| for at in (0..LEAF).step_by(F::LANES) {
        let (own, other) =
            (field.load(&x[leaf][at..]), field.load(&y.as_deref().unwrap_or(x)[leaf][at..]));
        field.store(field.mul(other, field.reduce(own)), &mut x[leaf][at..]);
    });
    unrolled!(number in 5 => each_leaf!(|leaf| stage::<F, false>(field, 4 - number, &mut x[leaf], &trees[leaf])));
}
