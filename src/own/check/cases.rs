//! The classes of input, and cases of each. A case is plain in every way but its class's own.

use fastrand::Rng;
use num_bigint::BigInt;

use super::bit_runs;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::own::calling::domain::Domain;
use crate::own::case::{Case, Numbers, from_digits};

/// Sums of products of such entries stay within 32 bits at every size that is tried.
const LARGE_ENTRY: i64 = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    PowerOfTwo,
    /// Equal and even, but no power of two.
    Equal,
    Odd,
    Uneven,
    Zeros,
    Carries,
    /// Long runs of 0 and 1 bits.
    BitRuns,
    Negatives,
    Rectangles,
    Size,
}

impl Class {
    pub const ALL: [Self; 10] = [
        Self::PowerOfTwo,
        Self::Equal,
        Self::Odd,
        Self::Uneven,
        Self::Zeros,
        Self::Carries,
        Self::BitRuns,
        Self::Negatives,
        Self::Rectangles,
        Self::Size,
    ];

    /// For files.
    pub fn name(self) -> &'static str {
        match self {
            Self::PowerOfTwo => "power-of-two",
            Self::Equal => "equal",
            Self::Odd => "odd",
            Self::Uneven => "uneven",
            Self::Zeros => "zeros",
            Self::Carries => "carries",
            Self::BitRuns => "bit-runs",
            Self::Negatives => "negatives",
            Self::Rectangles => "rectangles",
            Self::Size => "size",
        }
    }

    pub fn words(self, kind: Written) -> &'static str {
        match (self, kind) {
            (Self::PowerOfTwo, Written::Matrix) => "powers of two",
            (Self::Equal, Written::Matrix) => "other even sizes",
            (Self::Odd, Written::Matrix) => "odd sizes",
            (Self::PowerOfTwo, _) => "equal powers of two",
            (Self::Equal, _) => "equal even lengths",
            (Self::Odd, _) => "equal odd lengths",
            (Self::Uneven, _) => "uneven lengths",
            (Self::Carries, Written::Polynomial) => "large coefficients",
            (Self::Carries, Written::Matrix) => "large entries",
            (Self::BitRuns, _) => "runs of bits",
            (Self::Size, _) => "large operands",
            _ => self.name(),
        }
    }

    /// That of plain operands which both have this length.
    pub fn of_size(size: usize) -> Self {
        match size {
            _ if size.is_power_of_two() => Self::PowerOfTwo,
            _ if size.is_multiple_of(2) => Self::Equal,
            _ => Self::Odd,
        }
    }

    /// Whether its operands are plain, and of equal lengths.
    pub fn is_of_a_shape(self) -> bool {
        matches!(self, Self::PowerOfTwo | Self::Equal | Self::Odd)
    }
}

/// The sizes that a case may have.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Band {
    /// Above half of this power of two, and up to it.
    UpTo(usize),
    Only(usize),
}

impl Band {
    pub fn top(self) -> usize {
        let (Self::UpTo(top) | Self::Only(top)) = self;
        top
    }
}

/// Makes the cases of one check.
pub struct Maker {
    kind: Written,
    base: Base,
    rng: Rng,
    /// Whether runs of bits fill the band's own length, and not whole limbs.
    pub keeps_lengths: bool,
    pub domain: Domain,
}

/// What is the same for every digit or entry of an operand.
#[derive(Clone, Copy)]
struct Filling {
    class: Class,
    /// One of four variants of the class.
    style: usize,
    is_first: bool,
}

impl Maker {
    pub fn new(kind: Written, base: Base, seed: u64) -> Self {
        Self {
            kind,
            base,
            rng: Rng::with_seed(seed),
            keeps_lengths: false,
            domain: Domain::default(),
        }
    }

    /// The operands' lengths, or for matrices the three sides.
    fn sizes(&mut self, class: Class, band: Band) -> Option<[usize; 3]> {
        let (top, below, rng) = (band.top(), band.top() / 2, &mut self.rng);
        Some(match (class, band) {
            (_, Band::Only(_)) if class.is_of_a_shape() && class != Class::of_size(top) => {
                return None;
            }
            (Class::Equal | Class::Odd, Band::Only(_)) => [top; 3],
            (Class::Equal, _) if top >= 8 => [below + 2 * rng.usize(1..below / 2); 3],
            (Class::Odd, _) if top >= 4 => [below + 1 + 2 * rng.usize(..below / 2); 3],
            (Class::Uneven, Band::UpTo(2..)) if self.kind != Written::Matrix => {
                let long = rng.usize(below + 1..=top);
                // A single digit meets only the base case, so it is seldom chosen.
                let shortest = if rng.u8(..8) == 0 { 1 } else { 2.min(long - 1) };
                let mut sizes = [long, rng.usize(shortest..long), 0];
                rng.shuffle(&mut sizes[..2]);
                sizes
            }
            // In machine words, one operand may be longer by as much as the other is shorter.
            (Class::Uneven, Band::Only(2..)) => {
                let longest = self
                    .domain
                    .widths
                    .map_or(0, |it| (it.operand as f64 / self.base.bits_per_digit()) as usize);
                let short = rng.usize(1..top);
                let mut sizes =
                    [rng.usize(top..=(2 * top - short).min(longest).max(top)), short, 0];
                rng.shuffle(&mut sizes[..2]);
                sizes
            }
            (Class::Rectangles, _) if self.kind == Written::Matrix && top >= 2 => {
                let mut sides = [top, rng.usize(1..top), rng.usize(1..=top)];
                rng.shuffle(&mut sides);
                sides
            }
            (Class::PowerOfTwo | Class::Zeros | Class::Carries | Class::Negatives, _) => [top; 3],
            _ => return None,
        })
    }

    /// A case in this band, if the class has one.
    pub fn case(&mut self, class: Class, band: Band) -> Option<Case> {
        if class == Class::BitRuns {
            return self.bit_runs(band);
        }
        let sizes = self.sizes(class, band)?;
        let style = self.rng.usize(..4);
        let operands = [0, 1].map(|which| {
            let filling = Filling { class, style, is_first: which == 0 };
            match self.kind {
                Written::Integer => Numbers::row(vec![self.integer(filling, sizes[which])]),
                Written::Polynomial => self.table(filling, [1, sizes[which]]),
                Written::Matrix => self.table(filling, [sizes[which], sizes[which + 1]]),
            }
        });
        Some(Case { kind: self.kind, base: self.base, operands })
    }

    /// Zero on each side and on both, which chance might miss. They belong to the band of 2.
    pub fn zero_operands(&mut self, band: Band) -> Vec<Case> {
        let mut zeroed = |sides: &[usize]| {
            let mut case = self.case(Class::PowerOfTwo, band).filter(|_| band == Band::UpTo(2))?;
            sides.iter().for_each(|&side| case.operands[side].cells.fill(BigInt::ZERO));
            Some(case)
        };
        if band.top() == 2 {
            [&[0][..], &[1], &[0, 1]].into_iter().filter_map(&mut zeroed).collect()
        } else {
            Vec::new()
        }
    }

    fn bit_runs(&mut self, band: Band) -> Option<Case> {
        // A number of this many bits has just the band's number of digits.
        let most = (band.top() as f64 * self.base.bits_per_digit()) as u64;
        let bits = match band {
            Band::UpTo(_) if most < 32 => return None,
            Band::UpTo(_) if !self.keeps_lengths => {
                let first = bit_runs::length_at_a_limb(most, &mut self.rng);
                [
                    first,
                    if self.rng.bool() {
                        first
                    } else {
                        bit_runs::length_at_a_limb(most, &mut self.rng)
                    },
                ]
            }
            _ => [most; 2],
        };
        let operands = bit_runs::pair(bits, &mut self.rng).map(|number| Numbers::row(vec![number]));
        Some(Case { kind: self.kind, base: self.base, operands })
    }

    fn integer(&mut self, Filling { class, style, is_first }: Filling, length: usize) -> BigInt {
        let largest = match self.base {
            Base::Two => 1,
            Base::Ten => 9,
            Base::Word => u64::MAX,
        };
        let (rng, mut run_digit) = (&mut self.rng, largest);
        let mut digit = |is_top: bool| match (class, style) {
            (Class::Zeros, 0) if !is_top && is_first => 0,
            (Class::Zeros, 1) => u64::from(is_top),
            (Class::Zeros, 2..) if !is_top && rng.bool() => 0,
            // Long runs of nines and zeros do for decimal limbs what runs of bits do for binary ones.
            (Class::Carries, 1) if !is_top => {
                if rng.usize(..length.clamp(2, 24)) == 0 {
                    run_digit = largest - run_digit;
                }
                run_digit
            }
            (Class::Carries, 2) if !is_top && rng.u8(..4) == 0 => 0,
            (Class::Carries, 3) => rng.u64(largest / 2 + 1..=largest),
            (Class::Carries, _) => largest,
            // Bits without a zero among them would all be ones.
            _ if largest == 1 && !is_top => rng.u64(0..=1),
            _ => rng.u64(1..=largest),
        };
        let digits: Vec<_> = (0..length).map(|at| BigInt::from(digit(at == 0))).collect();
        let is_negative = class == Class::Negatives && is_signed(style, is_first);
        from_digits(&digits, self.base) * if is_negative { -1 } else { 1 }
    }

    fn table(&mut self, Filling { class, style, is_first }: Filling, shape: [usize; 2]) -> Numbers {
        let largest = self.domain.largest_entry(shape[0].max(shape[1])).clamp(9, LARGE_ENTRY);
        let (kind, rng) = (self.kind, &mut self.rng);
        Numbers::from_fn(shape, &mut |row, column| {
            let is_top =
                if kind == Written::Matrix { row == column } else { column + 1 == shape[1] };
            BigInt::from(match (class, style) {
                (Class::Zeros, 0) if is_first => 0,
                (Class::Zeros, 1) => i64::from(is_top),
                (Class::Zeros, _) if !is_top && rng.bool() => 0,
                (Class::Carries, _) => rng.i64(largest / 2..=largest),
                (Class::Negatives, _) if is_signed(style, is_first) && (is_top || rng.bool()) => {
                    -rng.i64(1..=9)
                }
                _ => rng.i64(1..=9),
            })
        })
    }
}

/// Both operands, or else one of them.
fn is_signed(style: usize, is_first: bool) -> bool {
    style == 0 || style.is_multiple_of(2) == is_first
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;

    #[test]
    fn each_case_is_of_its_class_and_in_its_band() {
        use {Base::*, Written::*};
        for (kind, base) in
            [(Integer, Ten), (Integer, Two), (Integer, Word), (Polynomial, Ten), (Matrix, Ten)]
        {
            let mut maker = Maker::new(kind, base, 1);
            for (class, round) in
                Class::ALL.into_iter().flat_map(|class| (0..70).map(move |round| (class, round)))
            {
                let top = 1 << (round % 7);
                let is_apt = class != Class::BitRuns || kind == Integer;
                let Some(case) = is_apt.then(|| maker.case(class, Band::UpTo(top))).flatten()
                else {
                    continue;
                };
                let ([a, b], mut cells) =
                    (case.sizes(), case.operands.iter().flat_map(|it| &it.cells));
                assert_eq!(cells.any(Signed::is_negative), class == Class::Negatives);
                assert_eq!(case.is_rectangular(), class == Class::Rectangles);
                let is_of_its_shape = match class {
                    Class::Uneven => a != b,
                    Class::BitRuns | Class::Rectangles => true,
                    Class::Equal | Class::Odd => a == b && Class::of_size(a) == class,
                    _ => a == b && a == top,
                };
                assert!(
                    is_of_its_shape && (top / 2..=top).contains(&case.size()),
                    "{class:?}: {case:?}"
                );
            }
        }
    }

    #[test]
    fn a_named_length_is_kept_by_every_class() {
        let mut maker = Maker::new(Written::Integer, Base::Ten, 1);
        for (class, size) in
            Class::ALL.into_iter().flat_map(|class| (1..80).map(move |size| (class, size)))
        {
            let case = maker.case(class, Band::Only(size));
            assert!(
                class == Class::Uneven || case.is_none_or(|case| case.sizes() == [size; 2]),
                "{class:?} at {size}"
            );
        }
    }
}
