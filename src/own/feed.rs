//! How a command is given its operands as text, and the other ways that people read them.

use super::case::{Case, in_radix};
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;

/// How matrices and polynomials are written for a command.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Layout {
    /// A row to a line, and a blank line between two matrices.
    #[default]
    Rows,
    /// The size on a line first.
    Sized,
    /// An entry to a line.
    Flat,
}

/// A line of a command's input, or the lines of an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Piece {
    Operand(usize),
    /// An operand's length, or its rows and columns.
    Shape(usize),
    DegreeOf(usize),
    Size,
    Degree,
    Base,
    /// The number of products, as a contest's input starts with.
    One,
}

/// The pieces in turn, and what sets them apart from the usual.
type Order = (&'static [Piece], &'static str);

const A: Piece = Piece::Operand(0);
const B: Piece = Piece::Operand(1);
const USUAL: Order = (&[A, B], "");
const SIZED: Order = (&[Piece::Size, A, B], "the size first");
const EACH_SIZED: Order =
    (&[Piece::Shape(0), A, Piece::Shape(1), B], "each operand's size before it");
const BOTH_SIZED: Order = (&[Piece::Shape(0), Piece::Shape(1), A, B], "both sizes first");

fn other_orders(kind: Written) -> &'static [Order] {
    use Piece::{Base, Degree, DegreeOf, One};
    match kind {
        Written::Integer => &[
            (&[A, B, Base], "the base after the operands"),
            (&[Base, A, B], "the base first"),
            SIZED,
            (&[One, A, B], "the number of products first"),
        ],
        Written::Polynomial => &[
            SIZED,
            EACH_SIZED,
            BOTH_SIZED,
            (&[Degree, A, B], "the degree first"),
            (&[DegreeOf(0), A, DegreeOf(1), B], "each operand's degree before it"),
            (&[DegreeOf(0), DegreeOf(1), A, B], "both degrees first"),
        ],
        Written::Matrix => &[SIZED, EACH_SIZED, BOTH_SIZED],
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feed {
    layout: Layout,
    order: Order,
    /// The base in which integers are written and read. For words it is hexadecimal.
    pub radix: Base,
}

impl Feed {
    /// The likeliest first. Only a program that reads both operands from one place can take more.
    pub fn all(
        kind: Written,
        layout: Option<Layout>,
        base: Option<Base>,
        is_one_text: bool,
    ) -> Vec<Self> {
        let order = if layout == Some(Layout::Sized) { (SIZED.0, "") } else { USUAL };
        let radices = match (kind, base) {
            (Written::Integer, Some(base @ (Base::Two | Base::Word))) => vec![base, Base::Ten],
            (Written::Integer, None) => vec![Base::Ten, Base::Two],
            _ => vec![Base::Ten],
        };
        let usual = Self { layout: layout.unwrap_or_default(), order, radix: radices[0] };
        let may_vary = is_one_text && layout.is_none();
        let reordered =
            other_orders(kind).iter().filter(|_| may_vary).map(|&order| Self { order, ..usual });
        let respelt = radices[1..].iter().map(|&radix| Self { radix, ..usual });
        [usual].into_iter().chain(reordered).chain(respelt).collect()
    }

    /// Whether the program can see where each operand and each row ends.
    pub fn shows_shapes(self) -> bool {
        let has_one_size =
            self.order.0.iter().any(|piece| matches!(piece, Piece::Size | Piece::Degree));
        self.layout == Layout::Rows && !has_one_size
    }

    /// A 1 and two numbers are also two matrices of one row, so this is tried after every family.
    pub fn is_last_resort(self) -> bool {
        self.order.0.contains(&Piece::One)
    }

    /// What is unusual about it.
    pub fn words(self) -> Vec<&'static str> {
        let radix = match self.radix {
            Base::Two => "numbers in binary",
            Base::Ten => "",
            Base::Word => "numbers in hexadecimal",
        };
        [self.order.1, radix].into_iter().filter(|words| !words.is_empty()).collect()
    }

    pub fn size(self, case: &Case) -> usize {
        let [a, b] = case.sizes_in(self.radix);
        a.max(b)
    }

    fn piece(self, piece: Piece, case: &Case) -> String {
        let sizes = || case.sizes_in(self.radix);
        let line = match (piece, case.kind) {
            (Piece::Operand(which), Written::Integer) => {
                in_radix(&case.operands[which].cells[0], self.radix)
            }
            (Piece::Operand(which), _) => {
                let between = if self.layout == Layout::Flat { "\n" } else { " " };
                case.operands[which].joined(between, "\n")
            }
            (Piece::Shape(which), Written::Matrix) => {
                let [rows, columns] = case.operands[which].shape();
                format!("{rows} {columns}")
            }
            (Piece::Shape(which), _) => sizes()[which].to_string(),
            (Piece::DegreeOf(which), _) => (sizes()[which] - 1).to_string(),
            (Piece::Size, _) => self.size(case).to_string(),
            (Piece::Degree, _) => (self.size(case) - 1).to_string(),
            (Piece::Base, _) => match self.radix {
                Base::Word => "16".into(),
                radix => radix.to_string(),
            },
            (Piece::One, _) => "1".into(),
        };
        line + "\n"
    }

    /// One operand, with a line break at its end.
    pub fn operand(self, case: &Case, which: usize) -> String {
        let heading = if self.layout == Layout::Sized {
            self.piece(Piece::Size, case)
        } else {
            String::new()
        };
        heading + &self.piece(Piece::Operand(which), case)
    }

    /// Both operands, with whatever else the program reads.
    pub fn text(self, case: &Case) -> String {
        let is_parted =
            case.kind == Written::Matrix && self.layout == Layout::Rows && self.order == USUAL;
        let pieces: Vec<_> = self.order.0.iter().map(|&piece| self.piece(piece, case)).collect();
        pieces.join(if is_parted { "\n" } else { "" })
    }
}

#[cfg(test)]
mod tests {
    use super::super::case::Numbers;
    use super::*;

    #[test]
    fn the_layouts_are_as_the_manual_has_them() {
        let matrix = |first: usize| {
            Numbers::from_fn([2, 2], &mut |row, column| (first + 2 * row + column).into())
        };
        let case =
            Case { kind: Written::Matrix, base: Base::Ten, operands: [matrix(1), matrix(5)] };
        let text = |layout| Feed::all(case.kind, Some(layout), None, true)[0].text(&case);
        assert_eq!(
            [Layout::Rows, Layout::Sized, Layout::Flat].map(text),
            ["1 2\n3 4\n\n5 6\n7 8\n", "2\n1 2\n3 4\n5 6\n7 8\n", "1\n2\n3\n4\n5\n6\n7\n8\n"]
        );
    }

    #[test]
    fn a_base_is_tried_first_and_decimal_after_it() {
        let texts = |base, is_one_text| -> Vec<String> {
            let all = Feed::all(Written::Integer, None, base, is_one_text);
            all.into_iter().map(|feed| feed.text(&Case::integers(12, 5))).collect()
        };
        assert_eq!(texts(Some(Base::Two), false), ["1100\n101\n", "12\n5\n"]);
        assert_eq!(texts(Some(Base::Word), false)[0], "c\n5\n");
        assert_eq!(texts(None, true)[..2], ["12\n5\n", "12\n5\n10\n"]);
    }
}
