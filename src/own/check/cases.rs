//! The classes of input, and cases of each. A case is plain in every way but its class's own.

use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::Signed;

use crate::contestant::family::Written;
use crate::math::algorithms::big::decimal;
use crate::own::case::{Case, Numbers, in_decimal};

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
    Negatives,
    Rectangles,
    Size,
}

impl Class {
    pub const ALL: [Self; 9] = [
        Self::PowerOfTwo,
        Self::Equal,
        Self::Odd,
        Self::Uneven,
        Self::Zeros,
        Self::Carries,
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
            (Self::Size, _) => "large operands",
            _ => self.name(),
        }
    }

    /// A case of a size above half of `power` and up to it, if the class has one.
    pub fn case(self, kind: Written, power: usize, rng: &mut Rng) -> Option<Case> {
        let (is_matrix, below) = (kind == Written::Matrix, power / 2);
        let sizes = match self {
            Self::Equal if power >= 8 => [below + 2 * rng.usize(1..below / 2); 3],
            Self::Odd if power >= 4 => [below + 1 + 2 * rng.usize(..below / 2); 3],
            Self::Uneven if power >= 2 && !is_matrix => {
                let long = rng.usize(below + 1..=power);
                // A single digit meets only the base case.
                let mut sizes = [long, rng.usize(2.min(long - 1)..long), 0];
                rng.shuffle(&mut sizes[..2]);
                sizes
            }
            Self::Rectangles if is_matrix && power >= 2 => {
                let mut sides = [power, rng.usize(1..power), rng.usize(1..=power)];
                rng.shuffle(&mut sides);
                sides
            }
            Self::PowerOfTwo | Self::Zeros | Self::Carries | Self::Negatives => [power; 3],
            _ => return None,
        };
        let style = rng.usize(..4);
        let mut operand = |which: usize| {
            let shape =
                if is_matrix { [sizes[which], sizes[which + 1]] } else { [1, sizes[which]] };
            self.operand(kind, shape, (style, which), rng)
        };
        Some(joined(Case { kind, operands: [operand(0), operand(1)] }))
    }

    /// Zero on each side and on both, which chance might miss.
    pub fn with_zero(kind: Written, rng: &mut Rng) -> Vec<Case> {
        let zeroed = |which: &[usize]| {
            let mut case = Self::PowerOfTwo.case(kind, 2, rng)?;
            which.iter().for_each(|&which| case.operands[which].cells.fill(BigInt::ZERO));
            Some(case)
        };
        [&[0][..], &[1], &[0, 1]].into_iter().filter_map(zeroed).collect()
    }

    /// An integer is in digits here.
    fn operand(
        self,
        kind: Written,
        shape: [usize; 2],
        (style, which): (usize, usize),
        rng: &mut Rng,
    ) -> Numbers {
        let (is_integer, len) = (kind == Written::Integer, shape[1]);
        if (self, is_integer, style) == (Self::Carries, true, 1) {
            // All ones in binary carry as all nines do in decimal.
            let ones = (BigInt::from(1) << (len as f64 * std::f64::consts::LOG2_10) as usize) - 1;
            return digits_of(&ones);
        }
        let top = if is_integer { 0 } else { len - 1 };
        let is_negative = style == 0 || style % 2 == which;
        Numbers::from_fn(shape, &mut |row, column| {
            let is_top = if kind == Written::Matrix { row == column } else { column == top };
            BigInt::from(match (self, style) {
                (Self::Zeros, 0) if which == 0 && (len <= 4 || !is_integer) => 0,
                (Self::Zeros, 1) => i64::from(is_top),
                (Self::Zeros, _) if !is_top && rng.bool() => 0,
                (Self::Carries, _) if !is_integer => rng.i64(LARGE_ENTRY / 2..=LARGE_ENTRY),
                (Self::Carries, 2) if !is_top => [0, 9, 9, 9][rng.usize(..4)],
                (Self::Carries, 3) => rng.i64(5..=9),
                (Self::Carries, _) => 9,
                (Self::Negatives, _) if is_negative && (is_top || !is_integer && rng.bool()) => {
                    -rng.i64(1..=9)
                }
                _ => rng.i64(1..=9),
            })
        })
    }
}

/// The highest first, which carries the sign.
fn digits_of(number: &BigInt) -> Numbers {
    let mut digits: Vec<_> =
        in_decimal(&number.abs()).bytes().map(|digit| BigInt::from(digit - b'0')).collect();
    digits[0] *= number.signum();
    Numbers::row(digits)
}

/// With its integers as rows of digits, so that all families are cut and simplified alike.
pub fn in_parts(case: &Case) -> Case {
    let mut parts = case.clone();
    for operand in parts.operands.iter_mut().filter(|_| case.kind == Written::Integer) {
        *operand = digits_of(&operand.cells[0]);
    }
    parts
}

/// Undoes `in_parts`.
pub fn joined(mut case: Case) -> Case {
    for operand in case.operands.iter_mut().filter(|_| case.kind == Written::Integer) {
        let digit = |cell: &BigInt| b'0' + cell.iter_u32_digits().next().unwrap_or(0) as u8;
        let magnitude = decimal::parse(&operand.cells.iter().map(digit).collect::<Vec<_>>());
        let is_negative = operand.cells.iter().any(Signed::is_negative);
        *operand = Numbers::row(vec![if is_negative { -magnitude } else { magnitude }]);
    }
    case
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_case_is_of_its_class() {
        let mut rng = Rng::with_seed(1);
        for kind in [Written::Integer, Written::Polynomial, Written::Matrix] {
            for (class, round) in
                Class::ALL.into_iter().flat_map(|class| (0..60).map(move |round| (class, round)))
            {
                let Some(case) = class.case(kind, 1 << (round % 6), &mut rng) else { continue };
                let ([a, b], mut cells) =
                    (case.sizes(), case.operands.iter().flat_map(|it| &it.cells));
                assert_eq!(joined(in_parts(&case)), case);
                assert_eq!(cells.any(Signed::is_negative), class == Class::Negatives);
                assert_eq!(case.is_rectangular(), class == Class::Rectangles);
                assert!(
                    match class {
                        Class::Equal => a == b && a % 2 == 0 && !a.is_power_of_two(),
                        Class::Odd => a == b && a % 2 == 1,
                        Class::Uneven => a != b,
                        Class::Zeros | Class::Rectangles => true,
                        _ => a == b && a.is_power_of_two(),
                    },
                    "{class:?}: {case:?}"
                );
            }
        }
    }
}
