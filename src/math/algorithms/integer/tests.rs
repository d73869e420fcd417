use num_bigint::BigUint;

use super::IntegerMethod;
use super::add::add;
use super::auto::Auto;
use super::karatsuba::Karatsuba;
use super::ntt::Ntt;
use super::peasant::Peasant;
use super::quarter_square::QuarterSquare;
use super::refined::Refined;
use super::repacked;
use super::schoolbook::Schoolbook;
use super::split4::Split4;
use super::ssa::Ssa;
use crate::math::algorithms::big::from_words;
use crate::math::algorithms::context::{Context, Parameters};
use crate::math::algorithms::toom::{Toom3, Toom4};
use crate::math::arith::digit::{Bit, Decimal, Digit, Word};
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::{Counting, Level, Silent};
use crate::math::arith::tally::{Tallied, observe};
use crate::math::kernels::digits::DigitKernel;
use crate::math::kernels::fermat::Limb;
use crate::math::kernels::isa::Isa;

fn value<D: Digit>(digits: &[D]) -> BigUint {
    let values: Vec<_> = digits.iter().map(|digit| digit.value()).collect();
    match u32::try_from(D::BASE) {
        Ok(base) => BigUint::from_radix_le(
            &values.iter().map(|&value| value as u8).collect::<Vec<_>>(),
            base,
        )
        .unwrap(),
        Err(_) => from_words(&values),
    }
}

fn digits<D: Digit>(mut value: BigUint) -> Vec<D> {
    let mut digits = Vec::new();
    while value != BigUint::ZERO {
        digits.push(D::new(u64::try_from(&value % D::BASE).unwrap()));
        value /= D::BASE;
    }
    digits
}

/// Random digits, all largest, long runs of zero and largest, or mostly zero.
fn operand<D: Digit>(rng: &mut fastrand::Rng, len: usize, pattern: usize) -> Vec<D> {
    let mut in_run = false;
    let mut digit = |_| match pattern % 4 {
        0 => D::random(rng),
        1 => D::largest(),
        2 => {
            in_run ^= rng.u8(..6) == 0;
            if in_run { D::new(0) } else { D::largest() }
        }
        _ => D::new((rng.u8(..8) == 0).into()),
    };
    (0..len).map(&mut digit).collect()
}

/// Multiplies with dirty buffers and exactly the declared scratch, and checks the product.
fn checked<D: DigitKernel, M: IntegerMethod<D>>(
    a: &[D],
    b: &[D],
    cutoff: usize,
    isa: Isa,
) -> Vec<Level> {
    let interrupt = Interrupt::default();
    let mut cx = Context::new(Parameters::on(isa, cutoff), Counting::default(), &interrupt);
    let mut out = vec![D::largest(); a.len() + b.len()];
    let mut scratch = vec![D::largest(); M::scratch_len(a.len(), b.len(), cx.parameters())];
    M::multiply(&mut cx, &mut out, a, b, &mut scratch);
    let name = std::any::type_name::<(M, D)>();
    assert!(
        value(&out) == value(a) * value(b),
        "{name}, cutoff {cutoff}, {isa:?}: {} × {}",
        a.len(),
        b.len()
    );
    cx.probe.levels
}

fn check_all<D: DigitKernel + bytemuck::Pod>(a: &[D], b: &[D], cutoff: usize, isa: Isa) {
    checked::<D, Schoolbook>(a, b, cutoff, isa);
    checked::<D, Split4>(a, b, cutoff, isa);
    checked::<D, Karatsuba>(a, b, cutoff, isa);
    checked::<D, QuarterSquare>(a, b, cutoff, isa);
    checked::<D, Toom3>(a, b, cutoff, isa);
    checked::<D, Toom4>(a, b, cutoff, isa);
    checked::<D, Ntt>(a, b, cutoff, isa);
    checked::<D, Auto>(a, b, cutoff, isa);
    if a.len() * b.len() < 10_000 {
        checked::<D, Peasant>(a, b, cutoff, isa);
    }
    if D::BASE == Word::BASE {
        checked::<Word, Ssa>(bytemuck::cast_slice(a), bytemuck::cast_slice(b), cutoff, isa);
    }
}

fn every_pair_of_lengths<D: DigitKernel + bytemuck::Pod>() {
    let mut rng = fastrand::Rng::with_seed(2);
    for n in 1..=70 {
        for m in 1..=70 {
            let pattern = rng.usize(..4);
            let (a, b) = (operand::<D>(&mut rng, n, pattern), operand::<D>(&mut rng, m, pattern));
            let cutoff = [1, 1, 2, 3, 7, 20][rng.usize(..6)];
            check_all(&a, &b, cutoff, Isa::best());
        }
    }
}

#[test]
fn every_pair_of_lengths_to_70_in_base_2() {
    every_pair_of_lengths::<Bit>();
}

#[test]
fn every_pair_of_lengths_to_70_in_base_10() {
    every_pair_of_lengths::<Decimal>();
}

#[test]
fn every_pair_of_lengths_to_70_in_words() {
    every_pair_of_lengths::<Word>();
}

#[test]
fn long_operands_on_every_instruction_set() {
    let mut rng = fastrand::Rng::with_seed(3);
    for isa in Isa::tested() {
        for pattern in 0..24 {
            let (n, m) = (rng.usize(100..700), rng.usize(1..700));
            let (a, b) = (operand::<Word>(&mut rng, n, pattern), operand(&mut rng, m, pattern));
            check_all(&a, &b, rng.usize(1..40), isa);
        }
    }
}

/// The 52-bit leaf works in tiles of 416 words, and its column sums are largest for all ones.
#[test]
fn every_leaf_at_the_edges_of_its_tiles() {
    let mut rng = fastrand::Rng::with_seed(11);
    let edges =
        (1..=50).chain([96, 97, 103, 104, 105, 191, 192, 193, 415, 416, 417, 832, 833, 1700]);
    for (n, m) in edges.clone().flat_map(|n| edges.clone().map(move |m| (n, m))) {
        for pattern in 0..3 {
            let (a, b) = (operand::<Word>(&mut rng, n, pattern), operand(&mut rng, m, pattern));
            for isa in Isa::tested() {
                checked::<Word, Schoolbook>(&a, &b, 1, isa);
            }
        }
    }
}

#[test]
fn a_last_tile_may_be_one_word() {
    let mut rng = fastrand::Rng::with_seed(12);
    for (n, m) in [(49 * 48 + 1, 49 * 48 + 1), (192 * 192 + 1, 9), (416 * 415 + 1, 8)] {
        let (a, b) = (operand::<Word>(&mut rng, n, 0), operand(&mut rng, m, 0));
        for isa in Isa::tested() {
            checked::<Word, Schoolbook>(&a, &b, 1, isa);
        }
    }
}

/// Limbs of 48 bits whose products all round by half a step, and the same way, or are the largest.
#[test]
fn a_leaf_of_doubles_is_exact_where_its_sums_reach_their_bounds() {
    let repeated = |limb: u64, words: usize| {
        let bytes = limb.to_le_bytes()[..6].repeat(words / 3 * 4);
        BigUint::from_bytes_le(&[&bytes[..], &[1]].concat()).to_u64_digits()[..words].to_vec()
    };
    let limbs = [1, 3, 1 << 23, 3 << 23, 1 << 47, (1 << 47) + 1, (1 << 48) - 1];
    for (isa, x) in Isa::tested().flat_map(|isa| limbs.map(|x| (isa, x))) {
        for y in limbs {
            for (n, m) in [(192, 48), (33, 33)] {
                checked::<Word, Schoolbook>(&repeated(x, n), &repeated(y, m), 1, isa);
            }
        }
        for words in [repeated(x, 48), repeated(x, 33)] {
            checked::<Word, Auto>(&words, &words, 48, isa);
        }
    }
}

/// All ones make the largest sums, and runs of them send a carry through whole groups of limbs.
#[test]
fn the_longest_squares_of_the_52_bit_leaf() {
    let mut rng = fastrand::Rng::with_seed(15);
    for (n, pattern) in (403..=417).flat_map(|n| (0..4).map(move |pattern| (n, pattern))) {
        let words = operand::<Word>(&mut rng, n, pattern);
        checked::<Word, Auto>(&words, &words, 417, Isa::best());
    }
}

#[test]
fn squares_of_every_length_on_every_instruction_set() {
    let mut rng = fastrand::Rng::with_seed(13);
    for (n, pattern) in
        (1..=100).chain([290, 297, 400]).flat_map(|n| (0..4).map(move |pattern| (n, pattern)))
    {
        let (words, digits) =
            (operand::<Word>(&mut rng, n, pattern), operand::<Decimal>(&mut rng, n, pattern));
        for isa in Isa::tested() {
            checked::<Word, Auto>(&words, &words, [1, 3, 24, 60][rng.usize(..4)], isa);
            checked::<Word, Auto>(&words, &words, 24, isa);
        }
        checked::<Decimal, Auto>(&digits, &digits, 5, Isa::best());
    }
}

#[test]
fn shortened_digits_give_the_same_product() {
    let (mut rng, interrupt) = (fastrand::Rng::with_seed(14), Interrupt::default());
    let isas: Vec<_> = Isa::tested().collect();
    for pattern in 0..400 {
        let (bits, n, m) = (rng.usize(56..64), rng.usize(1..140), rng.usize(1..140));
        let (a, b) = (operand::<Word>(&mut rng, n, pattern), operand(&mut rng, m, pattern));
        let (mut out, mut scratch) = (vec![7; n + m], vec![7; repacked::scratch_len(bits, n, m)]);
        repacked::multiply(
            &mut Context::new(
                Parameters::on(isas[pattern / 4 % isas.len()], 1),
                Silent,
                &interrupt,
            ),
            bits,
            &mut out,
            (&a, &b),
            &mut scratch,
        );
        assert_eq!(value(&out), value(&a) * value(&b), "{bits} bits, {n} × {m}");
    }
}

#[test]
fn auto_is_exact_just_past_a_power_of_two() {
    let mut rng = fastrand::Rng::with_seed(12);
    for (pattern, excess) in (0..52).enumerate() {
        for shorter in [1500, 2048] {
            let [a, b] = [4097 + excess - shorter, shorter]
                .map(|len| operand::<Word>(&mut rng, len, pattern));
            checked::<Word, Auto>(&b, &a, 144, Isa::best());
        }
    }
}

#[test]
fn the_transforms_at_lengths_that_recurse_deeply() {
    let mut rng = fastrand::Rng::with_seed(7);
    for pattern in 0..16 {
        let (n, m) = (rng.usize(1000..12_000), rng.usize(1000..12_000));
        let (a, b) = (operand::<Word>(&mut rng, n, pattern), operand(&mut rng, m, pattern));
        // The same slice twice takes the squaring path.
        let b = if pattern / 4 == 1 { &a } else { &b };
        checked::<Word, Ssa>(&a, b, [1, 16, 64][pattern % 3], Isa::best());
        let counts: Vec<_> = Isa::tested().map(|isa| checked::<Word, Ntt>(&a, b, 1, isa)).collect();
        assert!(counts.iter().all(|levels| *levels == counts[0]));
    }
}

#[test]
fn powers_of_two_reach_the_residue_minus_one() {
    let mut rng = fastrand::Rng::with_seed(8);
    for _ in 0..3000 {
        let [a, b] =
            [(); 2].map(|()| (BigUint::from(1u8) << (32 * rng.usize(2..90))).to_u64_digits());
        checked::<Word, Ssa>(&a, &b, 1, Isa::best());
    }
}

/// (Bⁿ − 1)² has the largest column sums there are. These lengths lie on either side of the most
/// that three primes hold.
#[test]
fn the_transform_is_exact_where_it_takes_a_fourth_prime() {
    let interrupt = Interrupt::default();
    for (n, primes) in [(3_792_800, 3), (3_793_500, 4)] {
        assert_eq!(
            crate::math::kernels::transform::Basis::holding(Word::MAX, n).primes().len(),
            primes
        );
        let (ones, mut out) = (vec![Word::MAX; n], vec![7; 2 * n]);
        let mut scratch =
            vec![0; <Ntt as IntegerMethod<Word>>::scratch_len(n, n, Parameters::at(1))];
        let mut cx = Context::new(Parameters::at(1), Silent, &interrupt);
        Ntt::multiply(&mut cx, &mut out, &ones, &ones, &mut scratch);
        // `auto` shortens its digits instead.
        let mut other = vec![7; 2 * n];
        scratch.resize(<Auto as IntegerMethod<Word>>::scratch_len(n, n, Parameters::at(1)), 0);
        Auto::multiply(&mut cx, &mut other, &ones, &ones, &mut scratch);
        assert!(other == out);
        assert!(out[0] == 1 && out[1..n].iter().all(|&word| word == 0));
        assert!(out[n] == Word::MAX - 1 && out[n + 1..] == ones[1..]);
    }
}

#[test]
fn toom_and_uneven_counts_are_the_closed_forms() {
    fn mults<M: IntegerMethod<Decimal>>(n: usize, m: usize) -> u64 {
        let nines = vec![Decimal::largest(); n.max(m)];
        Level::total(&checked::<_, M>(&nines[..n], &nines[..m], 1, Isa::best())).mults
    }
    for k in 0..=4 {
        assert_eq!(mults::<Toom3>(3usize.pow(k), 3usize.pow(k)), 5u64.pow(k));
        assert_eq!(mults::<Toom4>(4usize.pow(k), 4usize.pow(k)), 7u64.pow(k));
        assert_eq!(mults::<Karatsuba>(1 << k, 10 << k), 10 * 3u64.pow(k));
    }
    assert_eq!(mults::<Peasant>(9, 9), 0);
}

#[test]
fn uneven_operands_fall_off_no_cliff() {
    fn per_word<M: IntegerMethod<Word>>(bits: usize) -> f64 {
        let (long, short) = (vec![Word::MAX; bits.div_ceil(64)], [Word::MAX; 1400 / 64 + 1]);
        let total = Level::total(&checked::<_, M>(&long, &short, 8, Isa::best()));
        (total.mults + total.adds) as f64 / long.len() as f64
    }
    for cost in [
        per_word::<Karatsuba>,
        per_word::<Toom3>,
        per_word::<Toom4>,
        per_word::<Ntt>,
        per_word::<Auto>,
    ] {
        assert!((cost(390_000) / cost(380_000) - 1.0).abs() < 0.03);
    }
}

#[test]
fn operands_that_broke_other_libraries() {
    let power = |exponent: u32| BigUint::from(1u8) << exponent;
    let lost_carry = power(607) - power(304) - 1u8;
    for cutoff in [1, 2, 32] {
        for number in [&lost_carry, &power(32768), &power(100_000)] {
            let words = number.to_u64_digits();
            check_all(&words, &words, cutoff, Isa::best());
        }
        let bits = digits::<Bit>(lost_carry.clone());
        check_all(&bits, &bits, cutoff, Isa::best());
        let half_sum_grows = digits::<Decimal>(987u32.into());
        check_all(&half_sum_grows, &half_sum_grows, cutoff, Isa::best());
    }
}

fn counts_are_closed_forms<D: DigitKernel>() {
    let mut rng = fastrand::Rng::with_seed(4);
    for k in 0..=8 {
        for pattern in 0..4 {
            let [a, b] = [(); 2].map(|()| operand::<D>(&mut rng, 1 << k, pattern));
            let levels = checked::<D, Karatsuba>(&a, &b, 1, Isa::best());
            assert_eq!(Level::total(&levels).mults, 3u64.pow(k));
            for (depth, level) in (0..).zip(&levels) {
                assert_eq!((level.calls, level.size), (3u64.pow(depth), 1 << (k - depth)));
            }
            assert_eq!(
                Level::total(&checked::<D, Split4>(&a, &b, 1, Isa::best())).mults,
                4u64.pow(k)
            );
            assert_eq!(checked::<D, Schoolbook>(&a, &b, 1, Isa::best())[0].mults, 4u64.pow(k));
        }
    }
}

#[test]
fn counts_at_cutoff_1_are_the_closed_forms_for_any_operands() {
    counts_are_closed_forms::<Bit>();
    counts_are_closed_forms::<Decimal>();
    counts_are_closed_forms::<Word>();
}

#[test]
fn one_digit_past_a_power_of_two_is_no_cliff() {
    let mults = |n, cutoff| {
        let ones = vec![1u64; n];
        Level::total(&checked::<Word, Karatsuba>(&ones, &ones, cutoff, Isa::best())).mults as f64
    };
    for cutoff in [1, 32] {
        assert!(mults(1025, cutoff) < 1.04 * mults(1024, cutoff));
    }
}

#[test]
fn reported_work_is_what_a_counting_digit_sees() {
    fn audit<M: IntegerMethod<Tallied>>(a: &[Tallied], b: &[Tallied], cutoff: usize) {
        let mut reported = Level::default();
        let seen = observe(|| reported = Level::total(&checked::<_, M>(a, b, cutoff, Isa::best())));
        assert_eq!((reported.mults, reported.adds), seen, "{}", std::any::type_name::<M>());
    }
    let mut rng = fastrand::Rng::with_seed(5);
    for pattern in 0..200 {
        let (n, m, cutoff) = (rng.usize(1..90), rng.usize(1..90), rng.usize(1..12));
        let (a, b) = (operand(&mut rng, n, pattern), operand(&mut rng, m, pattern));
        audit::<Schoolbook>(&a, &b, cutoff);
        audit::<Split4>(&a, &b, cutoff);
        audit::<Karatsuba>(&a, &b, cutoff);
        audit::<Refined>(&a, &b, cutoff);
        audit::<Refined>(&a, &a, cutoff);
        audit::<Toom3>(&a, &b, cutoff);
        audit::<Toom4>(&a, &b, cutoff);
        audit::<QuarterSquare>(&a, &b, cutoff);
        audit::<Ssa>(&a, &b, cutoff);
        audit::<Peasant>(&a[..n.min(9)], &b, cutoff);
    }
}

#[test]
fn addition_carries_across_every_length() {
    let mut rng = fastrand::Rng::with_seed(6);
    let interrupt = Interrupt::default();
    for pattern in 0..400 {
        let (n, m) = (rng.usize(1..40), rng.usize(1..40));
        let (a, b) = (operand::<Word>(&mut rng, n, pattern), operand(&mut rng, m, pattern));
        let mut out = vec![7; n.max(m) + 1];
        add(&mut Context::new(Parameters::at(1), Silent, &interrupt), &mut out, &a, &b);
        assert_eq!(value(&out), value(&a) + value(&b));
    }
}

impl Limb for Tallied {
    fn shift(isa: Isa, out: &mut [Self], x: &[Self], bits: usize) {
        as_words(out, |out| {
            Word::shift(isa, out, &x.iter().map(|digit| digit.value()).collect::<Vec<_>>(), bits)
        });
    }

    fn normalise(residue: &mut [Self]) {
        as_words(residue, Word::normalise);
    }
}

fn as_words(digits: &mut [Tallied], change: impl FnOnce(&mut [Word])) {
    let mut words: Vec<_> = digits.iter().map(|digit| digit.value()).collect();
    change(&mut words);
    digits.iter_mut().zip(words).for_each(|(digit, word)| *digit = Tallied::new(word));
}
