//! The types of parameters and results, as far as they bear on how an operand is passed.

use serde::Deserialize;

#[derive(Clone, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Type {
    /// Not declared, so it may be anything.
    #[default]
    Unknown,
    /// Declared as something that no harness can make.
    Other,
    Nothing,
    Flag,
    /// A machine integer.
    Word {
        bits: u64,
        is_signed: bool,
    },
    /// With the bits of its mantissa.
    Float {
        bits: u64,
    },
    /// An integer of any length.
    Number,
    Text,
    /// C's string: a pointer to characters.
    Chars,
    /// It knows its own length.
    Sequence(Box<Type>),
    /// It does not. Its declaration may give a length, which is then the most that it holds.
    Pointer(Box<Type>, Option<usize>),
    /// An array that needs no allocating. Its length is fixed, or is another parameter.
    Block(Box<Type>, Option<usize>),
    /// What Python's annotations say.
    List,
    Array,
    /// One of the file's own classes.
    Own(String),
}

impl Type {
    pub const INT: Self = Self::Word { bits: 32, is_signed: true };
    pub const LONG: Self = Self::Word { bits: 64, is_signed: true };
    pub const SINGLE: Self = Self::Float { bits: 24 };
    pub const DOUBLE: Self = Self::Float { bits: 53 };

    pub fn element(&self) -> Option<&Self> {
        match self {
            Self::Sequence(element) | Self::Pointer(element, _) | Self::Block(element, _) => {
                Some(element)
            }
            _ => None,
        }
    }

    /// Itself, and then each level within it.
    pub fn levels(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |level| level.element())
    }

    /// How many indices reach a cell.
    pub fn depth(&self) -> usize {
        self.levels().count() - 1
    }

    pub fn cell(&self) -> &Self {
        self.levels().last().unwrap_or(self)
    }

    pub fn is_scalar(&self) -> bool {
        matches!(self, Self::Word { .. } | Self::Float { .. } | Self::Number)
    }

    pub fn is_word(&self) -> bool {
        matches!(self, Self::Word { .. })
    }

    /// The bits of the largest whole number that it holds exactly, if there is a largest.
    pub fn magnitude_bits(&self) -> Option<u64> {
        match *self {
            Self::Word { bits, is_signed } => Some(bits - u64::from(is_signed)),
            Self::Float { bits } => Some(bits),
            _ => None,
        }
    }

    /// The shortest length that its declaration fixes at any level.
    pub fn capacity(&self) -> Option<usize> {
        let length = |level: &Self| match level {
            Self::Pointer(_, length) | Self::Block(_, length) => *length,
            _ => None,
        };
        self.levels().filter_map(length).min()
    }

    /// Whether a function that is given one can tell its length.
    pub fn knows_length(&self) -> bool {
        !matches!(self, Self::Pointer(..) | Self::Block(..))
    }
}

/// For tests: `i32`, `u64`, `f64`, `str` or a class, within `[]` for a sequence or after `*` for a pointer.
#[cfg(test)]
pub fn sketch_type(text: &str) -> Type {
    match (text, text.strip_prefix('*'), text.strip_prefix('[')) {
        (_, Some(inner), _) => Type::Pointer(Box::new(sketch_type(inner)), None),
        (_, _, Some(inner)) => Type::Sequence(Box::new(sketch_type(&inner[..inner.len() - 1]))),
        ("i32", ..) => Type::INT,
        ("i64", ..) => Type::LONG,
        ("u64", ..) => Type::Word { bits: 64, is_signed: false },
        ("f64", ..) => Type::DOUBLE,
        ("str", ..) => Type::Text,
        ("!", ..) => Type::Nothing,
        ("", ..) => Type::Unknown,
        (class, ..) => Type::Own(class.into()),
    }
}
