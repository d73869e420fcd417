//! The forms in which a function takes its operands, and gives its product.

use std::str::FromStr;

use num_bigint::BigInt;
use num_traits::Signed;

use super::argument::{Argument, Shape, number_word};
use super::outline::Outline;
use super::radix::Radix;
use super::types::Type;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::error::{BadInput, bad_input};
use crate::own::answer::Answer;
use crate::own::case::{Case, Numbers, in_radix};
use crate::text::suggest::unknown;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// An integer of any length.
    Number,
    /// A machine integer, or a double.
    Word,
    Text,
    Bits,
    Digits {
        radix: Radix,
        is_low_first: bool,
    },
    Lists,
    /// A matrix in one list, row by row.
    Flat,
    /// NumPy's.
    Arrays,
}

/// What `--pass` gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Pass {
    pub form: Form,
    /// Whether the size follows the operands, even if that parameter has a default.
    pub is_sized: bool,
}

const DIGITS: Form = Form::Digits { radix: Radix::TEN, is_low_first: false };
const DIGITS_LOW: Form = Form::Digits { radix: Radix::TEN, is_low_first: true };
const LIMBS: Form = Form::Digits { radix: Radix::Binary(64), is_low_first: true };
/// One for each name.
const NAMED: [Form; 10] = [
    Form::Number,
    Form::Word,
    Form::Text,
    DIGITS,
    DIGITS_LOW,
    Form::Bits,
    LIMBS,
    Form::Lists,
    Form::Flat,
    Form::Arrays,
];

/// The lists of digits that cells of this many bits can hold, with the radices that the file names.
fn digit_forms(outline: &Outline, cell: &Type) -> Vec<Form> {
    let bits = cell.magnitude_bits().unwrap_or(64);
    let is_limb = matches!(cell, Type::Word { bits: 32 | 64, is_signed: false });
    let named = outline.constants.iter().filter_map(|constant| Radix::of(constant.value?));
    let limbs = [Radix::Binary(bits as u32), Radix::Binary(32)].into_iter().filter(|_| is_limb);
    let usual = [Radix::Binary(1), Radix::Decimal(9), Radix::Decimal(4)]
        .into_iter()
        .filter(|_| outline.is_typed);
    let mut forms = Vec::new();
    for radix in limbs.chain([Radix::TEN]).chain(named).chain(usual) {
        let orders = if outline.is_typed { [true, false] } else { [false, true] };
        for form in orders.map(|is_low_first| Form::Digits { radix, is_low_first }) {
            if (radix.value() - 1u8).bits() <= bits && !forms.contains(&form) {
                forms.push(form);
            }
        }
    }
    forms
}

impl Form {
    /// For `--pass`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "int",
            Self::Word => "word",
            Self::Text => "str",
            Self::Bits => "bits",
            Self::Digits { radix: Radix::Binary(8..), is_low_first: true } => "limbs",
            Self::Digits { is_low_first: true, .. } => "digits-low",
            Self::Digits { .. } => "digits",
            Self::Lists => "lists",
            Self::Flat => "flat",
            Self::Arrays => "numpy",
        }
    }

    pub fn words(self, outline: &Outline, language: &str) -> String {
        let lists = if outline.is_typed || outline.has_doubles { "arrays" } else { "lists" };
        match self {
            Self::Number if lists == "lists" => format!("{language} integers"),
            Self::Number => "big integers".into(),
            Self::Word => "machine words".into(),
            Self::Text => "strings of digits".into(),
            Self::Bits => "strings of bits".into(),
            Self::Digits { radix, is_low_first } => {
                let digits = match radix {
                    Radix::TEN => "digits".into(),
                    Radix::Binary(1) => "bits".into(),
                    Radix::Decimal(power) => format!("digits in base 10^{power}"),
                    Radix::Binary(bits) => format!("{bits}-bit limbs"),
                };
                format!(
                    "{lists} of {digits}, the {} first",
                    if is_low_first { "lowest" } else { "highest" }
                )
            }
            Self::Lists => lists.into(),
            Self::Flat => format!("flat {lists}"),
            Self::Arrays => "NumPy arrays".into(),
        }
    }

    /// What the length of an integer counts.
    pub fn base(self) -> Base {
        match self {
            Self::Bits => Base::Two,
            Self::Digits { radix, .. } => radix.base(),
            _ => Base::Ten,
        }
    }

    pub fn radix(self) -> Radix {
        match self {
            Self::Bits => Radix::Binary(1),
            Self::Digits { radix, .. } => radix,
            _ => Radix::TEN,
        }
    }

    fn is_for(self, kind: Written) -> bool {
        match self {
            Self::Flat => kind == Written::Matrix,
            Self::Lists | Self::Arrays => kind != Written::Integer,
            _ => kind == Written::Integer,
        }
    }

    /// Those that a value of this declared type can have.
    fn of_declared(kind: Written, declared: &Type, outline: &Outline) -> Vec<Self> {
        let has_numbers = declared.cell().is_scalar();
        match (kind, declared, declared.depth()) {
            (Written::Integer, Type::Number, _) => vec![Self::Number],
            (Written::Integer, Type::Word { bits: 16.., .. } | Type::Float { .. }, _) => {
                vec![Self::Word]
            }
            (Written::Integer, Type::Text | Type::Chars, _) => vec![Self::Text, Self::Bits],
            (Written::Integer, _, 1) if declared.cell().is_word() => {
                digit_forms(outline, declared.cell())
            }
            (Written::Polynomial, _, 1) | (Written::Matrix, _, 2) if has_numbers => {
                vec![Self::Lists]
            }
            (Written::Matrix, _, 1) if has_numbers => vec![Self::Flat],
            _ => Vec::new(),
        }
    }

    /// Those that a parameter may take, the likeliest first. Where types are not enforced, what it is
    /// declared as only comes first.
    pub fn all_for(kind: Written, declared: &Type, outline: &Outline) -> Vec<Self> {
        if outline.is_typed {
            return Self::of_declared(kind, declared, outline);
        }
        let mut all = vec![Self::Number, Self::Text];
        all.extend(outline.has_doubles.then_some(Self::Word));
        all.extend(digit_forms(outline, &Type::Unknown));
        all.extend([
            Self::Bits,
            Self::Lists,
            if outline.has_doubles { Self::Flat } else { Self::Arrays },
        ]);
        all.retain(|form| form.is_for(kind));
        let is_declared = |form: &Self| match declared {
            Type::List => matches!(form, Self::Digits { .. } | Self::Lists),
            Type::Array => *form == Self::Arrays,
            _ => Self::of_declared(kind, declared, outline).contains(form),
        };
        crate::compact::sort_by_key(&mut all, |form| !is_declared(form));
        all
    }

    pub fn refuse_unless_for(self, kind: Written) -> Result<(), BadInput> {
        if self.is_for(kind) {
            return Ok(());
        }
        let names: Vec<_> =
            NAMED.into_iter().filter(|form| form.is_for(kind)).map(Self::name).collect();
        Err(bad_input!(
            "--pass {} is for another family; choose from {}",
            self.name(),
            names.join(", ")
        ))
    }

    /// How many lists deep a product is.
    pub fn depth(self, kind: Written) -> usize {
        match self {
            Self::Number | Self::Word | Self::Text | Self::Bits => 0,
            Self::Lists | Self::Arrays if kind == Written::Matrix => 2,
            _ => 1,
        }
    }

    /// The digits or terms of an operand that is no matrix.
    pub fn length(self, operand: &Numbers) -> usize {
        match self {
            Self::Lists | Self::Arrays | Self::Flat => operand.columns,
            Self::Digits { radix, .. } => radix.split(&operand.cells[0]).len(),
            _ => in_radix(&operand.cells[0].abs(), self.base()).len(),
        }
    }

    /// An operand, with zeros above it up to `length`.
    pub fn write(self, operand: &Numbers, kind: Written, length: usize) -> Argument {
        let number = &operand.cells[0];
        let padded = |mut cells: Vec<BigInt>| {
            cells.resize(length.max(cells.len()), BigInt::ZERO);
            cells
        };
        let plain = match self {
            Self::Number => Argument { shape: Shape::Big, ..Argument::scalar(number_word(number)) },
            Self::Word => Argument::scalar(number_word(number)),
            Self::Text | Self::Bits => {
                let sign = if number.is_negative() { "-" } else { "" };
                let digits = in_radix(&number.abs(), self.base());
                let zeros = "0".repeat(length.saturating_sub(digits.len()));
                Argument::scalar(format!("'{sign}{zeros}{digits}"))
            }
            Self::Digits { radix, is_low_first } => {
                let mut digits = padded(radix.split(number));
                if !is_low_first {
                    digits.reverse();
                }
                Argument::of(Shape::List, &Numbers::row(digits))
            }
            Self::Flat => Argument::of(Shape::List, operand),
            _ if kind == Written::Matrix => Argument::of(Shape::Table, operand),
            _ => Argument::of(Shape::List, &Numbers::row(padded(operand.cells.clone()))),
        };
        Argument { is_array: self == Self::Arrays, ..plain }
    }

    /// What a harness wrote of a result: these words, in rows of `columns`.
    pub fn read(self, words: &[&str], columns: usize, case: &Case) -> Answer {
        if let (Self::Bits, [word]) = (self, words)
            && let Some(text) = word.strip_prefix('\'')
        {
            return Answer::in_radix(&text.replacen("0b", "", 1), Base::Two, case);
        }
        let bare: Vec<_> = words.iter().map(|word| word.trim_start_matches('\'')).collect();
        let [rows, product_columns] = case.product_shape();
        let is_flat = case.kind == Written::Matrix
            && columns == words.len()
            && columns == rows * product_columns;
        let columns = if self == Self::Flat && is_flat { product_columns } else { columns };
        match (self, Answer::of(&bare, columns, case)) {
            (Self::Digits { .. } | Self::Text, Answer::Product(digits))
                if digits.cells.len() > 1 =>
            {
                self.joined(digits)
            }
            (_, answer) => answer,
        }
    }

    fn joined(self, list: Numbers) -> Answer {
        let mut digits = list.cells.clone();
        if !matches!(self, Self::Digits { is_low_first: true, .. }) {
            digits.reverse();
        }
        match self.radix().join(&digits).filter(|_| list.shape()[0] == 1) {
            Some(product) => Answer::Product(Numbers::row(vec![product])),
            None => {
                let (shown, largest) = (list.joined(", ", "; "), self.radix().value() - 1u8);
                Answer::other(&format!("[{shown}] (with digits that are not from 0 to {largest})"))
            }
        }
    }
}

impl FromStr for Pass {
    type Err = BadInput;

    fn from_str(text: &str) -> Result<Self, BadInput> {
        let name = text.strip_suffix(",size").unwrap_or(text);
        let form = NAMED.into_iter().find(|form| form.name() == name);
        let form = form.ok_or_else(|| unknown("form", text, &NAMED.map(Form::name)))?;
        Ok(Self { form, is_sized: name != text })
    }
}

#[cfg(test)]
mod tests {
    use super::super::types::sketch_type;
    use super::*;

    #[test]
    fn an_integer_is_written_in_each_form_with_its_padding() {
        let written =
            |form: Form| form.write(&Numbers::row(vec![12.into()]), Written::Integer, 3).line;
        assert_eq!(
            [Form::Number, Form::Text, Form::Bits, DIGITS, DIGITS_LOW].map(written),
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
        assert!(
            is_right(DIGITS, "40 8") && is_right(DIGITS_LOW, "8 0 4 0") && is_right(LIMBS, "408 0")
        );
        assert!(!is_right(DIGITS, "3 10 8") && !is_right(Form::Number, "4 0 8"));
    }

    #[test]
    fn a_declared_type_leaves_only_the_forms_that_it_can_hold() {
        let outline = Outline { is_typed: true, ..Outline::default() };
        let first = |kind, text| Form::all_for(kind, &sketch_type(text), &outline).first().copied();
        assert_eq!(first(Written::Integer, "*u64"), Some(LIMBS));
        assert_eq!(first(Written::Integer, "[i32]"), Some(DIGITS_LOW));
        assert_eq!(first(Written::Matrix, "*f64"), Some(Form::Flat));
        assert_eq!(
            [first(Written::Polynomial, "[[i32]]"), first(Written::Matrix, "str")],
            [None, None]
        );
    }
}
