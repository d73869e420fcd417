//! One product of a user's own operands: admitted, run and checked.

use std::sync::Arc;

use num_bigint::BigInt;

use crate::contestant::arithmetic::RingChoice;
use crate::contestant::conditions::{Conditions, Setting};
use crate::contestant::elements::{Element, Elements};
use crate::contestant::entry::Entry;
use crate::contestant::memory::Memory;
use crate::contestant::trial::Setup;
use crate::error::{BadInput, Failure, bad_input};
use crate::families;
use crate::math::algorithms::big::groups::Groups;
use crate::math::algorithms::linear::residues::{
    Integers, Lift, common_denominator, prime_bits, primes,
};
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::modulus::Modulus;
use crate::math::arith::probe::Level;
use crate::math::arith::ring::{Fraction, Ring};
use crate::text::progress::{Rehearsal, Stage};

/// Exact matrices this thick, with results of up to this many bits, are multiplied modulo primes.
const THINNEST_BY_PRIMES: usize = 16;
const MOST_BITS_BY_PRIMES: u64 = 16_000;

#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub entry: &'a Arc<Entry>,
    /// What they leave open is as the algorithm usually has it.
    pub conditions: Conditions,
    pub wants_counts: bool,
}

pub struct Product {
    pub elements: Elements,
    pub cutoff: Option<usize>,
    pub counts: Option<Level>,
    pub seconds: f64,
    /// If it was put together from this many residues, the counts are those of one.
    pub primes: Option<usize>,
}

pub fn admit(bytes: f64) -> Result<(), Failure> {
    Memory::refusal_now(bytes).map_or(Ok(()), |why| Err(bad_input!("the result {why}").into()))
}

/// Exact numbers as the fractions that a trial takes.
pub(super) fn widened(elements: Elements) -> Result<Elements, Failure> {
    let Elements::Integers(integers) = elements else { return Ok(elements) };
    admit(128.0 * integers.len() as f64)?;
    Ok(Elements::Fractions(integers.into_iter().map(|whole| BigInt::from(whole).into()).collect()))
}

pub fn failed_check(entry: &Entry) -> Failure {
    Failure::Run(format!(
        "{}'s result failed its check, which is a bug; try another --algo",
        entry.name
    ))
}

impl Request<'_> {
    /// Refuses an algorithm that cannot run under the conditions.
    pub(super) fn admit(&self) -> Result<(), BadInput> {
        self.entry.obstacle(&self.conditions).map_or(Ok(()), Err)
    }

    pub(super) fn setup(&self, n: usize) -> Setup<'static> {
        self.entry.setup(self.entry.completed(self.conditions), n)
    }

    pub(super) fn modulo(self, prime: Modulus) -> Self {
        Self { conditions: self.conditions.with(Setting::Ring(RingChoice::Modular(prime))), ..self }
    }

    /// `steps` runs that are each `share` of one on random operands of `size`.
    pub(super) fn stage(&self, name: &'static str, steps: usize, size: f64, share: f64) -> Stage {
        let (entry, conditions) = (self.entry.clone(), self.conditions);
        let run = Box::new(move |n: usize| {
            let (setup, interrupt) =
                (entry.setup(entry.completed(conditions), n), Interrupt::default());
            let seconds =
                entry.contestant.prepare(&setup, &interrupt).ok()?.run(1, &interrupt).ok()?;
            Some(share * seconds)
        });
        // A logarithm in the growth steepens it a little.
        let growth = self.entry.growth;
        Stage::rehearsed(
            name,
            steps,
            Some(Rehearsal {
                size,
                exponent: (growth.at(size.max(8.0)) / growth.at(size.max(8.0) / 2.0))
                    .log2()
                    .max(1.0),
                run,
            }),
        )
    }

    /// `sizes` are the lengths of two sequences, or the rows and columns of a matrix product.
    pub fn multiply(
        self,
        sizes @ [n, m]: [usize; 2],
        given: [Elements; 2],
    ) -> Result<Product, Failure> {
        self.admit()?;
        let is_matrix = self.entry.family == &families::matrix::FAMILY;
        let inner = if is_matrix { given[0].len() / n } else { n };
        let [a, b] = match given {
            given @ [Elements::Integers(_) | Elements::Fractions(_), _]
                if is_matrix && n.min(inner).min(m) >= THINNEST_BY_PRIMES =>
            {
                match Whole::of([n, inner, m], given)? {
                    Ok(whole) => return self.by_primes([n, inner, m], whole),
                    Err(given) => given,
                }
            }
            given => given,
        };
        // A long operand is taken in pieces as long as the short one.
        let (size, share) = match is_matrix {
            true => ((n as f64 * inner as f64 * m as f64).cbrt(), 1.0),
            false => (n.min(m) as f64, n.max(m) as f64 / n.min(m) as f64),
        };
        let _stage = self.stage("multiplying", 1 + usize::from(self.wants_counts), size, share);
        self.directly(sizes, [widened(a)?, widened(b)?])
    }

    /// The product of two decimal numbers by the transform, checked modulo a prime.
    pub fn in_decimal(self, a: &Groups, b: &Groups) -> Result<Groups, Failure> {
        admit(a.product_bytes(b) as f64)?;
        let (_stage, prime) =
            (Stage::begin("multiplying", 0), primes(63).next().expect("there are primes"));
        let product = a.times(b, self.setup(1).parameters);
        let is_right = prime.mul(&a.residue(&prime), &b.residue(&prime)) == product.residue(&prime);
        if is_right { Ok(product) } else { Err(failed_check(self.entry)) }
    }

    /// Checked unless it is of doubles, whose rounding depends on the user's scale.
    fn directly(self, [n, m]: [usize; 2], given: [Elements; 2]) -> Result<Product, Failure> {
        let (entry, setup) = (self.entry, Setup { m, given: Some(&given), ..self.setup(n) });
        let Conditions { arithmetic, cutoff, .. } = setup.conditions;
        admit(entry.contestant.bytes(&setup))?;
        let interrupt = Interrupt::default();
        let mut trial = entry.contestant.prepare(&setup, &interrupt)?;
        drop(given);
        let counts = (self.wants_counts && entry.reports.operations)
            .then(|| trial.count(&interrupt))
            .transpose()?
            .map(|levels| Level::total(&levels));
        let seconds = trial.run(1, &interrupt)?;
        let elements = trial
            .product()
            .and_then(Elements::finite)
            .ok_or_else(|| BadInput::from("the product is too large for f64; use --ring exact"))?;
        if arithmetic.ring() != Some(RingChoice::Float) && trial.check(&interrupt).is_err() {
            return Err(failed_check(entry));
        }
        Ok(Product { elements, cutoff, counts, seconds, primes: None })
    }

    fn by_primes(self, [rows, inner, cols]: [usize; 3], whole: Whole) -> Result<Product, Failure> {
        let Whole { operands, scales, bits } = whole;
        let width = prime_bits(bits, 4 * inner);
        let (area, count) = ((rows * cols) as f64, (bits + 1) as usize / width as usize + 1);
        admit(
            area * (Lift::bytes_each(bits) + if scales.is_some() { 160.0 } else { 0.0 })
                + 8.0 * (inner * (rows + cols)) as f64,
        )?;
        let first = primes(width).next().expect("there are primes");
        let stage =
            self.modulo(first).stage("multiplying", count, (area * inner as f64).cbrt(), 1.0);
        let (mut operands, mut lift) = (Some(operands), None);
        let mut product = Product {
            elements: Elements::Words(Vec::new()),
            cutoff: None,
            counts: None,
            seconds: 0.0,
            primes: None,
        };
        let mut known_bits = 0.0;
        for (prime, count) in primes(width).zip(1..) {
            let Some(whole) = &operands else { break };
            let given = whole.each_ref().map(|entries| Elements::Words(entries.residues(&prime)));
            // The last product has the operands' memory to itself.
            known_bits += (prime.value() as f64).log2();
            operands.take_if(|_| known_bits > bits as f64 + 1.001);
            let part = Self { wants_counts: self.wants_counts && count == 1, ..self.modulo(prime) }
                .directly([rows, cols], given)?;
            lift.get_or_insert_with(|| Lift::new(rows * cols, bits))
                .absorb(&prime, u64::view(&part.elements).iter().copied());
            product = Product {
                counts: product.counts.or(part.counts),
                seconds: product.seconds + part.seconds,
                primes: Some(count),
                cutoff: part.cutoff,
                ..product
            };
            stage.advance(1);
        }
        let lift = lift.expect("there are primes");
        product.elements = match scales {
            None => match lift.into_integers() {
                Integers::Small(values) => Elements::Integers(values),
                Integers::Large(values) => {
                    Elements::Fractions(values.into_iter().map(Fraction::from).collect())
                }
            },
            Some([of_rows, of_cols]) => {
                let entry = |(index, value): (usize, BigInt)| match &of_rows[index / cols]
                    * &of_cols[index % cols]
                {
                    scale if scale.bits() == 1 => value.into(),
                    scale => Fraction::new(value, scale),
                };
                Elements::Fractions(lift.into_values().into_iter().enumerate().map(entry).collect())
            }
        };
        Ok(product)
    }
}

/// Two exact matrices, with A's rows and B's columns scaled to whole numbers.
struct Whole {
    operands: [Integers; 2],
    /// `None` if they were whole.
    scales: Option<[Vec<BigInt>; 2]>,
    /// Of the product's entries.
    bits: u64,
}

impl Whole {
    /// Gives the operands back if their entries are too long to gain from primes.
    fn of(
        [rows, inner, cols]: [usize; 3],
        given: [Elements; 2],
    ) -> Result<Result<Self, [Elements; 2]>, Failure> {
        let carries = u64::from(inner.ilog2() + 1);
        let given = match given {
            [Elements::Integers(a), Elements::Integers(b)] => {
                let operands = [a, b].map(Integers::Small);
                let bits =
                    operands.iter().map(|entries| entries.bits(0..entries.len())).sum::<u64>()
                        + carries;
                return Ok(Ok(Self { operands, scales: None, bits }));
            }
            [a, b] => [widened(a)?, widened(b)?],
        };
        let [a, b] = given.each_ref().map(Fraction::view);
        let of_rows: Vec<_> =
            (0..rows).map(|i| common_denominator(a[i * inner..][..inner].iter())).collect();
        let of_cols: Vec<_> =
            (0..cols).map(|j| common_denominator(b[j..].iter().step_by(cols))).collect();
        let widest = |entries: &[Fraction], scales: &[BigInt]| {
            let numerator = entries.iter().map(|entry| entry.numer().bits()).max();
            numerator.unwrap_or(0) + scales.iter().map(|scale| scale.bits()).max().unwrap_or(0)
        };
        let bits = widest(a, &of_rows) + widest(b, &of_cols) + carries;
        if bits > MOST_BITS_BY_PRIMES {
            return Ok(Err(given));
        }
        admit((a.len() + b.len()) as f64 * (80 + bits / 8) as f64)?;
        let operands = [
            Integers::cleared(a, |index| &of_rows[index / inner]),
            Integers::cleared(b, |index| &of_cols[index % cols]),
        ];
        Ok(Ok(Self { operands, scales: Some([of_rows, of_cols]), bits }))
    }
}
