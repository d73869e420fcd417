//! What people's names for functions and parameters usually mean.

use std::sync::LazyLock;

use regex_lite::Regex;

pub struct Meaning(LazyLock<Regex>);

/// The pattern is for a whole name, in snake case.
macro_rules! meaning {
    ($pattern:literal) => {
        Meaning(LazyLock::new(|| Regex::new(concat!("^(", $pattern, ")$")).expect("it is valid")))
    };
}

pub static PRODUCT: Meaning =
    meaning!(".*(kara|stras|toom|winograd|gemm|mul|prod|conv($|_|ol)|school|naive).*|times|dot");
/// A product that is named for a method quicker than school's.
pub static METHOD: Meaning = meaning!(".*(kara|stras|toom|winograd|fft|ntt).*");
/// A function that serves a product, or tries one.
pub static CHORE: Meaning = meaning!(
    "(.*_)?(add|sub|sum|minus|plus|split|pad|test|bench|measure|print|compare|plot|read|write|run\
     |check|verify|valid|gen|rand|main|time($|_|it|d|r)|timing|pow|gcd|equal|join|merge|shift|fill|init|copy|display|show|input|create|alloc|free|div($|i[ds]e?$|_)|fact|transpose|inver[st]|scalar).*"
);
pub static OPERAND: Meaning = meaning!("[abxy]|.*(mat|num|poly|arr).*|.*_[abxy]|.*[12]");
pub static RESULT: Meaning =
    meaning!("(mat(rix)?_?)?(c|r|rp|z|ret|res|result|out|output|ans|answer|prod|product|dst|dest)");
pub static SIZE: Meaning = meaning!(
    "_?[nmd]_?|[nml][12]|[abuvxy]n|[nl]_?[abxy]|ld[abc]|stride|.*(size|len|dim|order|digits|deg|rows|cols|columns).*|[rc][12]"
);
/// Where a block starts, or how deep a call is: 0 for the whole product.
pub static START: Meaning = meaning!(".*(row|col|start|off|lo|low|depth|level|begin).*");
/// A constant or a global that is the size of the whole operands.
pub static WHOLE_SIZE: Meaning =
    meaning!("_?(n|(mat(rix)?_?)?(size|dim|dimension|order)|rows|m_?size)_?");
pub static ROWS: Meaning = meaning!("(.*_)?(n_?|num_?)?rows?(_.*)?|_?(r|h|height)_?");
pub static COLUMNS: Meaning = meaning!(
    "(.*_)?(n_?|num_?)?(cols?|columns?|stride)(_.*)?|_?(c|w|width|end)_?|.*(capacity|allocated).*"
);
pub static DEGREE: Meaning = meaning!(".*deg.*");
pub static BASE: Meaning = meaning!("base|radix");
pub static MODULUS: Meaning = meaning!("mod|modulus|modulo");
pub static CUTOFF: Meaning =
    meaning!(".*(cut_?off|thresh|cross|leaf|limit|base_?(case|size)).*|n_?0");

/// `matrixA` becomes `matrix_a`.
fn in_snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut follows_lower = false;
    for letter in name.chars() {
        if letter.is_uppercase() && follows_lower {
            snake.push('_');
        }
        follows_lower = letter.is_lowercase();
        snake.extend(letter.to_lowercase());
    }
    snake
}

impl Meaning {
    pub fn suits(&self, name: &str) -> bool {
        self.0.is_match(&in_snake_case(name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_read_by_its_words() {
        assert!(CHORE.suits("printMatrix") && CHORE.suits("matrix_add") && CHORE.suits("time_it"));
        assert!(!CHORE.suits("times") && !CHORE.suits("karatsuba") && !CHORE.suits("spadework"));
        assert!(PRODUCT.suits("polyMultiply") && !PRODUCT.suits("convert"));
        assert!(OPERAND.suits("matrixB") && RESULT.suits("matrixC") && CUTOFF.suits("LEAF_SIZE"));
    }
}
