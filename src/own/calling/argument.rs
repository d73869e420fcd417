//! One value for a harness to pass.

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};
use serde::Serialize;
use serde_json::Value;

use crate::own::case::Numbers;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Shape {
    Scalar,
    /// An integer of any length, where that is a type of its own.
    Big,
    List,
    Table,
}

/// How to make an object of one of the user's classes.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct OwnObject {
    pub name: String,
    /// For its constructor, with null for the numbers. Without a null, they are stored in it afterwards.
    pub arguments: Vec<Value>,
    /// Whether each number or row is an argument of its own.
    pub is_spread: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Argument {
    pub shape: Shape,
    pub is_operand: bool,
    pub is_array: bool,
    pub own: Option<OwnObject>,
    /// `ROWS COLUMNS WORD…`. A word is a number, or text after a `'`.
    #[serde(skip)]
    pub line: String,
}

/// A long number is in hexadecimal, which is read in linear time.
pub fn number_word(number: &BigInt) -> String {
    match number.to_i64() {
        Some(small) => small.to_string(),
        None if number.is_negative() => format!("-0x{:x}", number.abs()),
        None => format!("0x{number:x}"),
    }
}

impl Argument {
    fn new(shape: Shape, line: String) -> Self {
        Self { shape, is_operand: false, is_array: false, own: None, line }
    }

    pub fn scalar(word: impl std::fmt::Display) -> Self {
        Self::new(Shape::Scalar, format!("1 1 {word}"))
    }

    pub fn of(shape: Shape, numbers: &Numbers) -> Self {
        let [rows, columns] = numbers.shape();
        Self::new(shape, format!("{rows} {columns} {}", numbers.joined(" ", " ")))
    }

    pub fn constant(value: &Value) -> Self {
        match value {
            Value::String(text) => {
                Self::scalar(format!("'{}", text.replace(char::is_whitespace, "_")))
            }
            Value::Bool(true) => Self::scalar("True"),
            Value::Bool(false) => Self::scalar("False"),
            number => Self::scalar(number),
        }
    }
}
