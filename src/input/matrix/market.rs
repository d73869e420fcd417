//! The Matrix Market exchange format: arrays and coordinate lists, with their symmetries.

use super::cell::Number;
use super::entries::Entries;
use super::value::Matrix;
use crate::contestant::memory::Memory;
use crate::error::{BadInput, bad_input};
use crate::input::number::DecimalMark;
use crate::input::operand::Operand;
use crate::input::room;
use crate::text::escape::quoted;
use crate::text::progress::Stage;
use crate::text::quantity::grouped;
use crate::text::suggest::unknown;

/// The entries that are given or mirrored, each with its row and column from 0.
pub struct Market {
    pub rows: usize,
    pub cols: usize,
    pub entries: Vec<([u32; 2], Number)>,
    is_pattern: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    General,
    Symmetric,
    Skew,
}

struct Banner {
    is_vector: bool,
    is_array: bool,
    is_pattern: bool,
    symmetry: Symmetry,
}

pub fn is_meant(operand: &Operand) -> bool {
    let first = operand.text.trim_start().chars().take(20).collect::<String>().to_lowercase();
    operand.name.to_lowercase().ends_with(".mtx")
        || first.starts_with("%%")
        || first.starts_with("%matrixmarket")
}

fn banner(line: &str) -> Result<Banner, BadInput> {
    let line = line.to_lowercase();
    let words: Vec<_> = line.split_whitespace().collect();
    let (["%%matrixmarket" | "%matrixmarket", ..], 5) = (&words[..], words.len()) else {
        return Err(
            "expected a banner such as %%MatrixMarket matrix coordinate real general".into()
        );
    };
    let choice = |index: usize, kind: &str, choices: &[&str]| {
        choices
            .iter()
            .position(|&choice| choice == words[index])
            .ok_or_else(|| unknown(kind, words[index], choices))
    };
    if words[3] == "complex" {
        return Err("its entries are complex, and no ring here holds those".into());
    }
    let banner = Banner {
        is_vector: choice(1, "object", &["matrix", "vector"])? == 1,
        is_array: choice(2, "format", &["coordinate", "array"])? == 1,
        is_pattern: choice(
            3,
            "field",
            &["pattern", "real", "double", "integer", "unsigned-integer"],
        )? == 0,
        // A real Hermitian matrix is a symmetric one.
        symmetry: [Symmetry::General, Symmetry::Symmetric, Symmetry::Skew, Symmetry::Symmetric]
            [choice(4, "symmetry", &["general", "symmetric", "skew-symmetric", "hermitian"])?],
    };
    if banner.is_array && banner.is_pattern {
        Err("an array has values, so its field cannot be pattern".into())
    } else {
        Ok(banner)
    }
}

/// The words of a line, if it has `wanted` of them.
fn words<'a>(
    (line, number): (&'a str, usize),
    wanted: usize,
    what: &str,
) -> Result<Vec<&'a str>, BadInput> {
    let words: Vec<_> = line.split_whitespace().collect();
    match words.len() {
        len if len == wanted => Ok(words),
        len => Err(bad_input!(
            "line {number}, column {}: {what} takes {wanted} numbers here, and this line has {len}",
            len.min(wanted) + 1
        )),
    }
}

pub fn parse(text: &str) -> Result<Market, BadInput> {
    let mut lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty());
    let (first, number) = lines.next().ok_or("it is empty")?;
    let Banner { is_vector, is_array, is_pattern, symmetry } =
        banner(first).map_err(|why| bad_input!("line {number}: {why}"))?;
    let mut lines = lines.filter(|(line, _)| !line.starts_with('%'));
    let header = lines.next().ok_or("it ends before the line that gives its size")?;
    let indices = if is_vector { 1 } else { 2 };
    let whole = |word: &str, (line, column): (usize, usize), least: usize, most: usize| {
        word.parse().ok().filter(|value| (least..=most).contains(value)).ok_or_else(|| {
            bad_input!(
                "line {line}, column {}: {} is not a whole number from {least} to {}",
                column + 1,
                quoted(word),
                grouped(most)
            )
        })
    };
    let sizes = words(header, indices + usize::from(!is_array), "the size")?;
    let side = |column: usize| {
        if column < indices {
            whole(sizes[column], (header.1, column), 1, u32::MAX as usize)
        } else {
            Ok(1)
        }
    };
    let (rows, cols) = (side(0)?, side(1)?);
    if symmetry != Symmetry::General && rows != cols {
        return Err(bad_input!("line {}: a {rows}×{cols} matrix cannot have a symmetry", header.1));
    }
    // An array runs down its columns, and leaves out what the symmetry implies.
    let first_row = move |j: usize| [0, j, j + 1][symmetry as usize];
    let mut places = (0..cols).flat_map(move |j| (first_row(j)..rows).map(move |i| (i, j)));
    let promised = match is_array {
        true => [
            rows as u128 * cols as u128,
            rows as u128 * (rows as u128 + 1) / 2,
            rows as u128 * (rows as u128 - 1) / 2,
        ][symmetry as usize],
        false => whole(sizes[indices], (header.1, indices), 0, usize::MAX)? as u128,
    };
    if is_array {
        admit(rows, cols)?;
    }
    let (mut entries, mut found) = (Vec::new(), 0);
    let stage = Stage::begin("reading", promised as usize);
    for line in lines {
        found += 1;
        stage.advance(1);
        if found > promised {
            return Err(bad_input!(
                "line {}: the header promises only {} entries",
                line.1,
                grouped(promised)
            ));
        }
        let words =
            words(line, if is_array { 1 } else { indices + usize::from(!is_pattern) }, "an entry")?;
        let index = |column: usize, side: usize| {
            if column < indices { whole(words[column], (line.1, column), 1, side) } else { Ok(1) }
        };
        let (i, j) = if is_array {
            places.next().unwrap_or_default()
        } else {
            (index(0, rows)? - 1, index(1, cols)? - 1)
        };
        let written = if is_pattern { "1" } else { words[words.len() - 1] };
        let place = || format!("line {}, column {}", line.1, words.len());
        // Fortran writes its exponents with a D.
        let value = Number::parse(written, DecimalMark::Point).or_else(|why| {
            Number::parse(&written.replace(['D', 'd'], "e"), DecimalMark::Point)
                .map_err(|_| bad_input!("{}: {why}", place()))
        })?;
        let mut add =
            |i: usize, j: usize, value| room::push(&mut entries, ([i as u32, j as u32], value));
        match symmetry {
            Symmetry::Skew if i == j && !value.is_zero() => {
                return Err(bad_input!("{}: a skew-symmetric matrix has a zero diagonal", place()));
            }
            Symmetry::Skew if i != j => add(j, i, value.clone().negated())?,
            Symmetry::Symmetric if i != j => add(j, i, value.clone())?,
            _ => {}
        }
        add(i, j, value)?;
    }
    if found < promised {
        return Err(bad_input!(
            "it ends after {} of the {} entries that its header promises",
            grouped(found),
            grouped(promised)
        ));
    }
    Ok(Market { rows, cols, entries, is_pattern })
}

fn admit(rows: usize, cols: usize) -> Result<(), BadInput> {
    let refusal = Memory::refusal_now(rows as f64 * cols as f64 * size_of::<i64>() as f64);
    refusal.map_or(Ok(()), |why| {
        Err(bad_input!("its header claims {rows}×{cols}, which as a dense matrix {why}"))
    })
}

impl Market {
    /// Values given twice for one place are added up, as SciPy and MATLAB do.
    pub fn into_dense(self) -> Result<Matrix, BadInput> {
        let Self { rows, cols, .. } = self;
        admit(rows, cols)?;
        let (mut entries, mut repeated) = (Entries::from(vec![0; rows * cols]), None);
        for ([i, j], value) in self.entries {
            let index = i as usize * cols + j as usize;
            let entry = entries.get(index);
            let sum = if entry.is_zero() || self.is_pattern {
                value
            } else {
                repeated.get_or_insert((i + 1, j + 1));
                match entry.is_decimal() || value.is_decimal() {
                    true => Number::parse(
                        &format!("{:.17e}", entry.to_float() + value.to_float()),
                        DecimalMark::Point,
                    )?,
                    false => Number::Exact(Box::new(entry.into_fraction() + value.into_fraction())),
                }
            };
            entries.set(index, sum)?;
        }
        let warning = repeated.map(|(i, j)| {
            format!("the entry ({i}, {j}) is given more than once; such values are added up")
        });
        Ok(Matrix { rows, cols, entries, warnings: Vec::from_iter(warning), ..Matrix::default() })
    }
}
