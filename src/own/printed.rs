//! Finding the product in what a command printed.

use std::collections::BTreeSet;

use regex_lite::Regex;

use super::answer::{Answer, Room, is_zero};
use super::case::Case;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;

/// How many numbers are searched for a product that something else follows.
const MOST_SEARCHED: usize = 10_000;

/// The numbers in a text. The digits of a name such as `C11` are none.
fn numbers_in(text: &str) -> Vec<&str> {
    let (bytes, mut words, mut at) = (text.as_bytes(), Vec::new(), 0);
    let is = |at: usize, set: &[u8]| bytes.get(at).is_some_and(|byte| set.contains(byte));
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let past_digits = |from: usize| (from..).find(|&at| !is_digit(at)).unwrap_or(from);
    while at < bytes.len() {
        let follows_word =
            at > 0 && (bytes[at - 1].is_ascii_alphanumeric() || bytes[at - 1] == b'_');
        let starts_number = is_digit(at) || is(at, b"-") && is_digit(at + 1);
        if follows_word || !starts_number {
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

/// The time in the last match, or in its first group. Its unit follows it, or else is on its line.
pub fn printed_seconds(pattern: &Regex, text: &str) -> Option<f64> {
    const UNITS: [(&str, f64); 5] = [
        ("ns nanos nanosecond nanoseconds", 1e-9),
        ("us µs μs micros microsecond microseconds", 1e-6),
        ("ms msec millis millisecond milliseconds", 1e-3),
        ("s sec secs second seconds", 1.0),
        ("min minutes", 60.0),
    ];
    let found = pattern.captures_iter(text).last()?;
    let group = found.get(1).or(found.get(0))?;
    let number = *numbers_in(group.as_str()).first()?;
    let (before, rest) = text.split_at(number.as_ptr() as usize - text.as_ptr() as usize);
    let (before, after) =
        (before.rsplit('\n').next()?, rest[number.len()..].lines().next().unwrap_or(""));
    let unit = |word: &str| {
        UNITS.iter().find(|(names, _)| names.split(' ').any(|name| name == word.to_lowercase()))
    };
    let mut words =
        [after, before].into_iter().flat_map(|part| part.split(|c: char| !c.is_alphabetic()));
    Some(number.parse::<f64>().ok().filter(|&it| it >= 0.0)? * words.find_map(unit)?.1)
}

/// The end of a command's output: as much as the product could fill.
pub struct Printed<'a> {
    text: &'a str,
    case: &'a Case,
    radix: Base,
    /// Whether one word fills it all.
    is_overlong: bool,
}

impl<'a> Printed<'a> {
    pub fn new(output: &'a str, case: &'a Case, radix: Base) -> Self {
        let output = output.trim_end();
        let start =
            output.ceil_char_boundary(output.len().saturating_sub(Room::for_product(case).text));
        let tail = &output[start..];
        // A number that was cut would be another number.
        let whole_words = tail.find(|c: char| !c.is_ascii_alphanumeric()).map(|at| &tail[at..]);
        let text = if start == 0 { Some(tail) } else { whole_words };
        let is_overlong = start > 0
            && text.is_none_or(|text| numbers_in(text).is_empty() && text.len() < tail.len() / 2);
        Self { text: text.unwrap_or_default(), case, radix, is_overlong }
    }

    fn last(&self, words: &[&str], [rows, columns]: [usize; 2]) -> Answer {
        match words.len().checked_sub(rows * columns) {
            Some(first) => Answer::of(&words[first..], columns, self.case),
            None => Answer::of(words, words.len(), self.case),
        }
    }

    /// Its last numbers. `None` if it has none.
    pub fn answer(&self) -> Option<Answer> {
        if self.is_overlong {
            return Some(Answer::overlong(Room::for_product(self.case).text));
        } else if self.radix != Base::Ten {
            return self.in_radix().next_back();
        }
        let words = numbers_in(self.text);
        words.first()?;
        let plain = self.last(&words, self.case.product_shape());
        if plain.is_right(self.case) {
            return Some(plain);
        }
        let instead = match self.case.kind {
            Written::Integer => self.grouped_integer(),
            Written::Polynomial => self.polynomial_with_other_zeros(&words),
            Written::Matrix => self.diagonal(&words).or_else(|| self.padded_matrix(&words)),
        };
        Some(instead.unwrap_or(plain))
    }

    /// Each word that is a number in binary or hexadecimal.
    fn in_radix(&self) -> impl DoubleEndedIterator<Item = Answer> {
        let words = self.text.split(|c: char| !c.is_ascii_alphanumeric() && c != '-');
        let prefix = if self.radix == Base::Two { "0b" } else { "0x" };
        let is_number = move |digits: &String| {
            let is_digit =
                |c: char| c.is_ascii_digit() || self.radix == Base::Word && c.is_ascii_hexdigit();
            let unsigned = digits.trim_start_matches('-');
            !unsigned.is_empty() && unsigned.chars().all(is_digit)
        };
        let numbers = words.map(move |word| word.replacen(prefix, "", 1)).filter(is_number);
        numbers.map(|digits| Answer::in_radix(&digits, self.radix, self.case))
    }

    /// `1,234,567`
    fn grouped_integer(&self) -> Option<Answer> {
        let groups =
            self.text.split_whitespace().map(numbers_in).rfind(|groups| !groups.is_empty())?;
        let is_grouped = groups[1..].iter().all(|group| group.len() == 3);
        is_grouped.then(|| Answer::of(&[&groups.concat()], 1, self.case))
    }

    /// The text after this one of its words.
    fn after(&self, word: &str) -> &'a str {
        &self.text[word.as_ptr() as usize - self.text.as_ptr() as usize + word.len()..]
    }

    /// Whether only zeros follow the word, and no label parts them from it. `Time: 0` is no padding.
    fn is_padded_after(&self, word: &str) -> bool {
        let rest = self.after(word);
        let zeros = numbers_in(rest);
        let span = zeros.last().map_or(0, |last| rest.len() - self.after(last).len());
        zeros.iter().all(|word| is_zero(word))
            && !rest[..span].contains(|c: char| c.is_alphabetic() && c != 'e')
    }

    /// Zeros may be added past the end of a polynomial, or left off it.
    fn polynomial_with_other_zeros(&self, words: &[&str]) -> Option<Answer> {
        let [_, terms] = self.case.product_shape();
        let top_zeros =
            (0..terms).rev().take_while(|&at| self.case.expected_at(0, at) == 0.into()).count();
        let end = words.iter().rposition(|word| !is_zero(word)).map_or(0, |last| last + 1);
        let answer = self.last(&words[..end], [1, (terms - top_zeros).max(1)]);
        let is_padded = words[..end].last().is_some_and(|last| self.is_padded_after(last));
        (is_padded && answer.is_right(self.case)).then_some(answer)
    }

    fn diagonal(&self, words: &[&str]) -> Option<Answer> {
        let [rows, columns] = self.case.product_shape();
        (words.len() == rows && rows == columns).then(|| match self.last(words, [1, rows]) {
            Answer::Product(diagonal) => Answer::Diagonal(diagonal),
            other => other,
        })
    }

    /// A square that is larger than the product is padding, and is shown whole.
    fn padded_matrix(&self, words: &[&str]) -> Option<Answer> {
        let mut lines = self.text.lines().rev().map(numbers_in).filter(|line| !line.is_empty());
        let side = lines.next()?.len();
        let height = 1 + lines.take_while(|line| line.len() == side).count();
        (side > self.case.product_shape()[1] && height >= side).then(|| self.last(words, [side; 2]))
    }

    /// Whether the product is there, and then other numbers, such as a time.
    pub fn hides_product(&self) -> bool {
        if self.radix != Base::Ten {
            return self.in_radix().rev().skip(1).any(|answer| answer.is_right(self.case));
        }
        let (mut words, [rows, columns]) = (numbers_in(self.text), self.case.product_shape());
        words.truncate(words.len().saturating_sub(1).min(MOST_SEARCHED));
        words.windows(rows * columns).any(|window| {
            let may_be_padded = self.case.kind != Written::Integer
                && self.is_padded_after(window[window.len() - 1]);
            !may_be_padded && Answer::of(window, columns, self.case).is_right(self.case)
        })
    }

    /// Its words that are neither numbers nor parts of one.
    pub fn vocabulary(&self) -> BTreeSet<String> {
        let words = self.text.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase);
        let is_number = |word: &String| {
            ["nan", "inf", "infinity"].contains(&word.as_str())
                || self.radix == Base::Word && word.chars().all(|c| c.is_ascii_hexdigit())
        };
        words.filter(|word| word.len() > 1 && !is_number(word)).collect()
    }

    /// The last line with a word that is not among those that it prints beside a product.
    pub fn unusual_line(&self, usual: &BTreeSet<String>) -> Option<&'a str> {
        self.text.lines().rfind(|&text| !Self { text, ..*self }.vocabulary().is_subset(usual))
    }
}

#[cfg(test)]
mod tests {
    use super::super::case::Numbers;
    use super::*;
    use crate::text::escape::uncoloured;

    fn case(kind: Written, columns: usize, operands: [&[i64]; 2]) -> Case {
        let numbers =
            |cells: &[i64]| Numbers { columns, cells: cells.iter().map(|&it| it.into()).collect() };
        Case { kind, base: Base::Ten, operands: operands.map(numbers) }
    }

    fn assert_reads(case: &Case, right: &[&str], wrong: &[&str]) {
        for text in right.iter().chain(wrong) {
            let answer = Printed::new(&uncoloured(text), case, Base::Ten).answer();
            assert_eq!(answer.is_some_and(|it| it.is_right(case)), right.contains(text), "{text}");
        }
    }

    #[test]
    fn prompts_labels_and_spellings_do_no_harm() {
        assert_reads(
            &Case::integers(-1234, 1000),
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
            &["3 10", "3 10 8 1", "3.1 10 8", "3 10 8\nTime: 0 ms"],
        );
        assert_reads(
            &case(Written::Matrix, 2, [&[1, 2, 3, 4], &[5, 6, 7, 8]]),
            &["2x2:\n[[19. 22.]\n [43. 50.]]", "C11=19 C12=22 C21=43 C22=50", "19\n50\n"],
            &["19 22 0\n43 50 0\n0 0 0", "19\n51", "19 43 22 50", "50"],
        );
    }

    #[test]
    fn a_printed_time_is_read_with_its_unit_and_never_without() {
        let read = |text| printed_seconds(&Regex::new(r"[Tt]ook\D*(\S+)").unwrap(), text);
        assert_eq!(
            [read("408\nTook 1.5ms"), read("took (seconds): 2\n408"), read("Took 3")],
            [Some(1.5e-3), Some(2.0), None]
        );
    }

    #[test]
    fn a_time_of_zero_is_not_taken_for_padding() {
        let terms = case(Written::Polynomial, 2, [&[1, 2], &[3, 4]]);
        assert!(Printed::new("408 in 0 ms", &Case::integers(12, 34), Base::Ten).hides_product());
        assert!(Printed::new("3 10 8\nTime: 0 ms", &terms, Base::Ten).hides_product());
        assert!(!Printed::new("3 10 8 0 0", &terms, Base::Ten).hides_product());
    }

    #[test]
    fn an_answer_far_too_long_is_not_parsed() {
        let (case, flood) = (Case::integers(12, 34), "7".repeat(30_000_000));
        let answer = Printed::new(&flood, &case, Base::Ten).answer().unwrap();
        assert!(matches!(answer, Answer::Other(words) if words.contains("over")));
        assert!(
            Printed::new(&(flood + "\n408"), &case, Base::Ten).answer().unwrap().is_right(&case)
        );
    }

    #[test]
    fn a_sentence_is_told_from_the_usual_labels() {
        let case = Case::integers(12, 34);
        let usual = Printed::new("Product: 408", &case, Base::Ten).vocabulary();
        let line = |text| Printed::new(text, &case, Base::Ten).unusual_line(&usual);
        assert_eq!(line("Product: 1.2e+07"), None);
        assert_eq!(line("at most 100 digits\n"), Some("at most 100 digits"));
    }
}
