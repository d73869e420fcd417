//! What a user's program gave as its product, and finding that in what it printed.

use num_bigint::BigInt;
use num_traits::Zero;

use super::case::{Case, Numbers};
use crate::contestant::family::Written;
use crate::math::algorithms::big::decimal;
use crate::text::escape::{abridged, printable};

/// An entry or a coefficient this near a whole number is taken for it, as a transform in doubles gives them.
const ROUNDING: f64 = 1e-4;
const LONGEST_OTHER: usize = 200;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    Product(Numbers),
    /// All that it printed of a matrix.
    Diagonal(Numbers),
    /// It is not made of whole numbers.
    Other(String),
}

/// `12`, `-0x1f`, `12.0` or `1.2e+30`, if it is whole.
fn whole(word: &str, kind: Written) -> Option<BigInt> {
    if let Ok(small) = word.parse::<i64>() {
        return Some(small.into());
    }
    let (sign, digits) = word.strip_prefix('-').map_or((1, word), |digits| (-1, digits));
    if let Some(hex) = digits.strip_prefix("0x") {
        return Some(sign * BigInt::parse_bytes(hex.as_bytes(), 16)?);
    }
    let (mantissa, exponent) = digits.split_once(['e', 'E']).unwrap_or((digits, "0"));
    let (before, after) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let mut digits = [before, after].concat().into_bytes();
    if before.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let point = before.len().saturating_add_signed(exponent.parse::<i16>().ok()?.into());
    if digits.iter().skip(point).all(|&digit| digit == b'0') {
        digits.resize(point, b'0');
        return Some(sign * decimal::parse(&digits));
    }
    let value: f64 = word.parse().ok().filter(|_| kind != Written::Integer)?;
    ((value - value.round()).abs() < ROUNDING).then(|| (value.round() as i128).into())
}

/// The numbers in a text. The digits of a name such as `C11` are none.
pub fn numbers_in(text: &str) -> Vec<&str> {
    let (bytes, mut words, mut at) = (text.as_bytes(), Vec::new(), 0);
    let is = |at: usize, set: &[u8]| bytes.get(at).is_some_and(|byte| set.contains(byte));
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let past_digits = |from: usize| (from..).find(|&at| !is_digit(at)).unwrap_or(from);
    while at < bytes.len() {
        let follows_word =
            at > 0 && (bytes[at - 1].is_ascii_alphanumeric() || bytes[at - 1] == b'_');
        if follows_word || !(is_digit(at) || is(at, b"-") && is_digit(at + 1)) {
            at += 1;
            continue;
        }
        let mut end = past_digits(at + 1);
        if is(end, b".") && is_digit(end + 1) {
            end = past_digits(end + 1);
        }
        let power = end + 1 + usize::from(is(end + 1, b"+-"));
        if is(end, b"eE") && is_digit(power) {
            end = past_digits(power);
        }
        words.push(&text[at..end]);
        at = end;
    }
    words
}

impl Answer {
    pub fn other(text: &str) -> Self {
        Self::Other(printable(&abridged(text.trim(), LONGEST_OTHER)))
    }

    /// These words, in rows of this length.
    pub fn of(words: &[&str], columns: usize, kind: Written) -> Self {
        let cells: Option<Vec<_>> = words.iter().map(|word| whole(word, kind)).collect();
        match cells {
            Some(cells) if columns > 0 && cells.len().is_multiple_of(columns) => {
                Self::Product(Numbers { columns, cells })
            }
            _ => {
                let shown = |word: &&str| match whole(word, kind) {
                    Some(number) if word.contains("0x") => number.to_string(),
                    _ => word.to_string(),
                };
                Self::other(
                    &words.iter().take(LONGEST_OTHER).map(shown).collect::<Vec<_>>().join(" "),
                )
            }
        }
    }

    /// The last numbers that a command printed. `None` if it printed none.
    pub fn printed(text: &str, case: &Case) -> Option<Self> {
        let (words, [rows, columns]) = (numbers_in(text), case.product_shape());
        let last = |words: &[&str], [rows, columns]: [usize; 2]| match words
            .len()
            .checked_sub(rows * columns)
        {
            Some(first) => Self::of(&words[first..], columns, case.kind),
            None => Self::of(words, words.len(), case.kind),
        };
        let plain = last(&words, [rows, columns]);
        let mut lines = text.lines().rev().map(numbers_in).filter(|line| !line.is_empty());
        let last_line = lines.next()?;
        if plain.is_right(case) {
            return Some(plain);
        }
        let instead = match case.kind {
            // 1,234,567
            Written::Integer => {
                let last_word =
                    text.split_whitespace().rfind(|word| !numbers_in(word).is_empty())?;
                let groups = numbers_in(last_word);
                let is_grouped = groups[1..].iter().all(|group| group.len() == 3);
                is_grouped.then(|| Self::of(&[&groups.concat()], 1, case.kind))
            }
            // Zeros may be added past the end of a polynomial, or left off it.
            Written::Polynomial => {
                let is_zero = |word: &&&str| whole(word, case.kind).is_some_and(|it| it.is_zero());
                let zeros = (0..columns).rev().take_while(|&at| case.expected_at(0, at).is_zero());
                let end = words.len() - words.iter().rev().take_while(is_zero).count();
                Some(last(&words[..end], [1, (columns - zeros.count()).max(1)]))
                    .filter(|it| it.is_right(case))
            }
            Written::Matrix if words.len() == rows && rows == columns => {
                match last(&words, [1, rows]) {
                    Self::Product(diagonal) => Some(Self::Diagonal(diagonal)),
                    other => Some(other),
                }
            }
            // A square that is larger than the product is padding, and is shown whole.
            Written::Matrix => {
                let side = last_line.len();
                let height = 1 + lines.take_while(|line| line.len() == side).count();
                (side > columns && height >= side).then(|| last(&words, [side; 2]))
            }
        };
        Some(instead.unwrap_or(plain))
    }

    pub fn is_right(&self, case: &Case) -> bool {
        match self {
            Self::Product(numbers) => case.has_product(numbers),
            Self::Diagonal(numbers) => {
                numbers.cells.iter().enumerate().all(|(at, cell)| *cell == case.expected_at(at, at))
            }
            Self::Other(_) => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::escape::uncoloured;

    fn case(kind: Written, columns: usize, operands: [&[i64]; 2]) -> Case {
        let numbers =
            |cells: &[i64]| Numbers { columns, cells: cells.iter().map(|&it| it.into()).collect() };
        Case { kind, operands: operands.map(numbers) }
    }

    fn assert_reads(case: &Case, right: &[&str], wrong: &[&str]) {
        for text in right.iter().chain(wrong) {
            let answer = Answer::printed(&uncoloured(text), case);
            assert_eq!(answer.is_some_and(|it| it.is_right(case)), right.contains(text), "{text}");
        }
    }

    #[test]
    fn prompts_labels_and_spellings_do_no_harm() {
        assert_reads(
            &case(Written::Integer, 1, [&[-1234], &[1000]]),
            &[
                "Enter x1: Enter x2: -1234*1000=-1234000.",
                "-1,234,000\r\n",
                "-1.234e+06",
                "\x1b[1m-1234000.0\x1b[0m",
            ],
            &["1234000", "-1234000.00001", "-1234000 in 3 ms", "none", "1e999999", ""],
        );
        assert_reads(
            &case(Written::Polynomial, 2, [&[1, 2], &[3, 4]]),
            &["2 terms: [3, 10, 8]", "3 10 8 0", "2.9999999 10.0000001 8"],
            &["3 10", "3 10 8 1", "3.1 10 8"],
        );
        assert_reads(
            &case(Written::Matrix, 2, [&[1, 2, 3, 4], &[5, 6, 7, 8]]),
            &["2x2:\n[[19. 22.]\n [43. 50.]]", "C11=19 C12=22 C21=43 C22=50", "19\n50\n"],
            &["19 22 0\n43 50 0\n0 0 0", "19\n51", "19 43 22 50", "50"],
        );
    }
}
