//! The forms in which a function takes its operands, and gives its product.

use std::str::FromStr;

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

use super::argument::{Argument, Shape, number_word};
use super::outline::Type;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::error::{BadInput, bad_input};
use crate::own::answer::Answer;
use crate::own::case::{Case, Numbers, digits_of, from_digits, in_radix};
use crate::text::suggest::unknown;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Number,
    Text,
    Digits,
    DigitsLowFirst,
    Bits,
    Lists,
    Arrays,
}

/// What `--pass` gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pass {
    pub form: Form,
    /// Whether the size follows the operands, even if that parameter has a default.
    pub is_sized: bool,
}

impl Form {
    /// In the order in which they are tried.
    const ALL: [Self; 7] = [
        Self::Number,
        Self::Text,
        Self::Digits,
        Self::DigitsLowFirst,
        Self::Bits,
        Self::Lists,
        Self::Arrays,
    ];

    /// For `--pass`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "int",
            Self::Text => "str",
            Self::Digits => "digits",
            Self::DigitsLowFirst => "digits-low",
            Self::Bits => "bits",
            Self::Lists => "lists",
            Self::Arrays => "numpy",
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Number => "integers",
            Self::Text => "strings of digits",
            Self::Digits => "lists of digits, the highest first",
            Self::DigitsLowFirst => "lists of digits, the lowest first",
            Self::Bits => "strings of bits",
            Self::Lists => "lists",
            Self::Arrays => "NumPy arrays",
        }
    }

    /// The base of an integer's digits.
    pub fn base(self) -> Base {
        if self == Self::Bits { Base::Two } else { Base::Ten }
    }

    pub fn is_for(self, kind: Written) -> bool {
        matches!(self, Self::Lists | Self::Arrays) != (kind == Written::Integer)
    }

    fn is_declared_by(self, declared: &Type) -> bool {
        match declared {
            Type::Number => self == Self::Number,
            Type::Text => matches!(self, Self::Text | Self::Bits),
            Type::List => matches!(self, Self::Digits | Self::DigitsLowFirst | Self::Lists),
            Type::Array => self == Self::Arrays,
            _ => false,
        }
    }

    /// Those of a family, with any that the parameter's type names first.
    pub fn all_for(kind: Written, declared: &Type) -> Vec<Self> {
        let all = Self::ALL.into_iter().filter(|form| form.is_for(kind));
        let (first, rest): (Vec<_>, Vec<_>) = all.partition(|form| form.is_declared_by(declared));
        [first, rest].concat()
    }

    pub fn refuse_unless_for(self, kind: Written) -> Result<(), BadInput> {
        if self.is_for(kind) {
            return Ok(());
        }
        let names: Vec<_> =
            Self::all_for(kind, &Type::Unknown).into_iter().map(Self::name).collect();
        Err(bad_input!(
            "--pass {} is for another family; choose from {}",
            self.name(),
            names.join(", ")
        ))
    }

    /// How many lists deep a product is.
    pub fn depth(self, kind: Written) -> usize {
        match self {
            Self::Number | Self::Text | Self::Bits => 0,
            _ if kind == Written::Matrix => 2,
            _ => 1,
        }
    }

    /// An operand, with zeros above it up to `length`.
    pub fn write(self, operand: &Numbers, kind: Written, length: usize) -> Argument {
        let number = &operand.cells[0];
        match self {
            Self::Number => Argument::scalar(number_word(number)),
            Self::Text | Self::Bits => {
                let sign = if number.is_negative() { "-" } else { "" };
                let digits = in_radix(&number.abs(), self.base());
                let zeros = "0".repeat(length.saturating_sub(digits.len()));
                Argument::scalar(format!("'{sign}{zeros}{digits}"))
            }
            Self::Digits | Self::DigitsLowFirst => {
                let mut digits = digits_of(number, self.base());
                digits.reverse();
                digits.resize(length.max(digits.len()), BigInt::ZERO);
                if self == Self::Digits {
                    digits.reverse();
                }
                Argument::of(Shape::List, &Numbers::row(digits))
            }
            Self::Lists | Self::Arrays => {
                let plain = if kind == Written::Matrix {
                    Argument::of(Shape::Table, operand)
                } else {
                    let mut terms = operand.cells.clone();
                    terms.resize(length.max(terms.len()), BigInt::ZERO);
                    Argument::of(Shape::List, &Numbers::row(terms))
                };
                Argument { is_array: self == Self::Arrays, ..plain }
            }
        }
    }

    /// What a harness wrote of a result: these words, in rows of `columns`.
    pub fn read(self, words: &[&str], columns: usize, case: &Case) -> Answer {
        if let (Self::Bits, [word]) = (self, words)
            && let Some(text) = word.strip_prefix('\'')
        {
            return Answer::in_radix(&text.replacen("0b", "", 1), Base::Two, case);
        }
        let bare: Vec<_> = words.iter().map(|word| word.trim_start_matches('\'')).collect();
        let is_of_digits = matches!(self, Self::Digits | Self::DigitsLowFirst | Self::Text);
        match Answer::of(&bare, columns, case) {
            Answer::Product(digits) if is_of_digits && digits.cells.len() > 1 => {
                self.joined(digits)
            }
            answer => answer,
        }
    }

    /// The highest digit may hold all of the last carry, and the sign.
    fn joined(self, list: Numbers) -> Answer {
        let mut digits = list.cells.clone();
        if self == Self::DigitsLowFirst {
            digits.reverse();
        }
        let is_digit = |cell: &BigInt| cell.to_u8().is_some_and(|digit| digit < 10);
        if list.shape()[0] > 1 || !digits[1..].iter().all(is_digit) {
            let shown = list.joined(", ", "; ");
            return Answer::other(&format!("[{shown}] (with digits that are not from 0 to 9)"));
        }
        let top = digits[0].abs() * BigInt::from(10).pow(digits.len() as u32 - 1);
        let magnitude = top + from_digits(&digits[1..], Base::Ten);
        let product = if digits[0].is_negative() { -magnitude } else { magnitude };
        Answer::Product(Numbers::row(vec![product]))
    }
}

impl FromStr for Pass {
    type Err = BadInput;

    fn from_str(text: &str) -> Result<Self, BadInput> {
        let name = text.strip_suffix(",size").unwrap_or(text);
        let form = Form::ALL.into_iter().find(|form| form.name() == name);
        let form = form.ok_or_else(|| unknown("form", text, &Form::ALL.map(Form::name)))?;
        Ok(Self { form, is_sized: name != text })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_integer_is_written_in_each_form_with_its_padding() {
        let written =
            |form: Form| form.write(&Numbers::row(vec![12.into()]), Written::Integer, 3).line;
        assert_eq!(
            [Form::Number, Form::Text, Form::Bits, Form::Digits, Form::DigitsLowFirst].map(written),
            ["1 1 12", "1 1 '012", "1 1 '1100", "1 3 0 1 2", "1 3 2 1 0"]
        );
    }

    #[test]
    fn a_product_is_read_back_through_its_form() {
        let case = Case::integers(12, 34);
        let is_right = |form: Form, text: &str| {
            let words: Vec<_> = text.split(' ').collect();
            form.read(&words, words.len(), &case).is_right(&case)
        };
        assert!(is_right(Form::Text, "'0408") && is_right(Form::Text, "0x198"));
        assert!(is_right(Form::Bits, "'0b110011000") && !is_right(Form::Bits, "'408"));
        assert!(is_right(Form::Digits, "40 8") && is_right(Form::DigitsLowFirst, "8 0 4 0"));
        assert!(!is_right(Form::Digits, "3 10 8") && !is_right(Form::Number, "4 0 8"));
    }
}
