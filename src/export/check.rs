//! The report of a check: in words, as a table of classes, and as JSON.

use serde_json::{Value, json};

use super::report::{Cell, Report};
use crate::contestant::family::Written;
use crate::lab::analysis::growth;
use crate::own::answer::Answer;
use crate::own::case::{Case, Numbers, in_decimal};
use crate::own::check::cases::Class;
use crate::own::check::hints::diagnose;
use crate::own::check::outcome::{Checked, Failure, Symptom, Tally};
use crate::text::escape::abridged;
use crate::text::quantity::{counted, grouped};

/// The characters of a number, and the rows and columns of a matrix, that are shown.
const WIDEST: usize = 60;
const LARGEST_GRID: usize = 6;
const MOST_DIFFERENCES: usize = 5;

fn verdict_of(is_right: bool) -> &'static str {
    if is_right { "right" } else { "wrong" }
}

pub fn headline(checked: &Checked) -> String {
    let (name, cases) = (&checked.entry.name, checked.cases());
    if checked.is_right() {
        let squares = if checked.fails(Class::Rectangles) { " of square matrices" } else { "" };
        let mut largest = checked.size_words(checked.largest());
        if checked.is_by_diagonals {
            largest += ", as far as the diagonal that it prints can show";
        }
        return format!(
            "{name} is right on all {}{squares}, up to {largest}.",
            counted(cases, "product")
        );
    }
    let failed: usize =
        checked.tallies.iter().filter(|it| it.is_required).map(|it| it.failed).sum();
    format!("{name} is wrong: it failed on {} of {}.", grouped(failed), counted(cases, "product"))
}

/// What was seen and its usual cause, how it recurses, and what the check could not show.
pub fn hints(checked: &Checked) -> Vec<String> {
    let cause =
        diagnose(checked).map(|hint| format!("{}. The usual cause is {}.", hint.seen, hint.cause));
    let recursion =
        growth::recursion(&checked.levels, checked.entry.family).map(|how| format!("It {how}."));
    let unsplit = (checked.is_unsplit && checked.is_right()).then(|| "It did not recurse at these sizes, so only its leaf was tried; --knob NAME --cutoff 2 tries the rest.".into());
    let onset = checked.examples.first().map(|failure| failure.case.size());
    let cutoff = checked.cutoff.and_then(|cutoff| match onset {
        None if cutoff >= checked.largest() => {
            Some(format!("No case passed its cutoff of {cutoff}, so only its leaf was tried; --cutoff 2 tries the rest."))
        }
        Some(size) if size >= cutoff && cutoff > 4 => {
            Some(format!("Nothing below its cutoff of {cutoff} failed; --cutoff 2 may give a smaller example."))
        }
        _ => None,
    });
    [cause, recursion, cutoff.or(unsplit)].into_iter().flatten().collect()
}

/// Rows of labelled numbers in aligned columns, and marks under what differs in the last two.
fn aligned(rows: &[(&str, Vec<String>)], is_compared: bool, gap: &str) -> Vec<String> {
    let columns = rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
    let cell = |row: usize, column: usize| rows[row].1.get(column).map_or("", String::as_str);
    let width =
        |column: usize| (0..rows.len()).map(|row| cell(row, column).len()).max().unwrap_or(0);
    let differs =
        |column: usize| is_compared && cell(rows.len() - 2, column) != cell(rows.len() - 1, column);
    // Too long a row is shown from a little before its first difference.
    let room = WIDEST / (gap.len() + (0..columns).map(width).max().unwrap_or(1)).max(1);
    let first = (0..columns)
        .position(differs)
        .unwrap_or(0)
        .saturating_sub(room / 2)
        .min(columns.saturating_sub(room));
    let shown = first..columns.min(first + room.max(1));
    let line = |label: &str, text: &dyn Fn(usize) -> String, is_cut: bool| {
        let cells: Vec<_> =
            shown.clone().map(|column| format!("{:>1$}", text(column), width(column))).collect();
        let dots = |is_hidden: bool| {
            if !is_hidden {
                ""
            } else if is_cut {
                "…"
            } else {
                " "
            }
        };
        let line = format!(
            "  {label:<9} {}{}{}",
            dots(first > 0),
            cells.join(gap),
            dots(shown.end < columns)
        );
        line.trim_end().to_owned()
    };
    let marks = is_compared.then(|| {
        line("", &|column| "^".repeat(if differs(column) { width(column) } else { 0 }), false)
    });
    (0..rows.len())
        .map(|row| line(rows[row].0, &|column| cell(row, column).into(), true))
        .chain(marks)
        .collect()
}

/// Labelled matrices side by side. A star follows each entry that is not as in `right`.
fn side_by_side(matrices: &[(&str, &Numbers)], right: &Numbers) -> Vec<String> {
    let height = matrices.iter().map(|(_, matrix)| matrix.shape()[0]).max().unwrap_or(0);
    let mut lines = vec![String::from("  "); height + 1];
    for (label, matrix) in matrices {
        let is_off = |row: usize, column: usize| {
            *label == "got"
                && (row >= right.shape()[0]
                    || column >= right.columns
                    || right.at(row, column) != matrix.at(row, column))
        };
        let width = matrix.cells.iter().map(|cell| in_decimal(cell).len()).max().unwrap_or(1);
        let row = |row: usize| -> String {
            let cell = |column| {
                format!(
                    "{:>width$}{}",
                    in_decimal(matrix.at(row, column)),
                    if is_off(row, column) { "* " } else { "  " }
                )
            };
            (0..matrix.columns).filter(|_| row < matrix.shape()[0]).map(cell).collect()
        };
        let block = (matrix.columns * (width + 2)).max(label.len() + 2) + 2;
        for (line, text) in
            lines.iter_mut().zip([label.to_string()].into_iter().chain((0..height).map(row)))
        {
            *line += &format!("{text:block$}");
        }
    }
    lines.iter().map(|line| line.trim_end().into()).collect()
}

fn got(failure: &Failure) -> Option<&Numbers> {
    match &failure.symptom {
        Symptom::Wrong(Answer::Product(numbers) | Answer::Diagonal(numbers)) => Some(numbers),
        _ => None,
    }
}

/// The product, or as much of it as the program printed.
fn expected(Failure { case, symptom, .. }: &Failure) -> Numbers {
    match symptom {
        Symptom::Wrong(Answer::Diagonal(got)) => {
            Numbers::from_fn(got.shape(), &mut |_, at| case.expected_at(at, at))
        }
        _ => case.expected(),
    }
}

fn differences(got: &Numbers, expected: &Numbers) -> Vec<usize> {
    (0..got.cells.len().min(expected.cells.len()))
        .filter(|&at| got.cells[at] != expected.cells[at])
        .collect()
}

fn message(failure: &Failure) -> String {
    let (expected, kind) = (expected(failure), failure.case.kind);
    let got = match &failure.symptom {
        Symptom::Error(why) | Symptom::Timeout(why) => return why.clone(),
        Symptom::Wrong(Answer::Other(text)) => {
            return format!("it gave {text}, which is no product");
        }
        Symptom::Wrong(Answer::Product(got) | Answer::Diagonal(got)) => got,
    };
    let ([rows, columns], [height, width], wrong) =
        (expected.shape(), got.shape(), differences(got, &expected).len());
    match kind {
        Written::Matrix if got.shape() != expected.shape() => {
            format!("it gave {height}×{width} numbers for a {rows}×{columns} product")
        }
        _ if got.shape() != expected.shape() => {
            format!("it gave {} in place of {columns}", counted(got.cells.len(), "number"))
        }
        _ if got.cells.len() == 1 => {
            let excess = &got.cells[0] - &expected.cells[0];
            let way = if excess > 0.into() { "large" } else { "small" };
            format!(
                "it is too {way} by {}",
                abridged(in_decimal(&excess).trim_start_matches('-'), WIDEST / 2)
            )
        }
        _ => {
            let parts = if kind == Written::Polynomial {
                "coefficients"
            } else if height < failure.case.size() {
                "entries of the diagonal"
            } else {
                "entries"
            };
            format!(
                "{wrong} of the {} {parts} {} wrong",
                got.cells.len(),
                if wrong == 1 { "is" } else { "are" }
            )
        }
    }
}

fn example(failure: &Failure) -> Vec<String> {
    let (Case { kind, operands: [a, b] }, expected, got) =
        (&failure.case, expected(failure), got(failure));
    let mut rows = vec![("a", a), ("b", b), ("expected", &expected)];
    rows.extend(got.map(|got| ("got", got)));
    let mut lines = match kind {
        Written::Matrix
            if rows.iter().all(|(_, it)| it.columns.max(it.shape()[0]) <= LARGEST_GRID) =>
        {
            rows.chunks(if failure.case.size() <= 3 { 4 } else { 2 })
                .flat_map(|rows| side_by_side(rows, &expected))
                .collect()
        }
        Written::Matrix => {
            let comparable = got.filter(|got| got.shape() == expected.shape());
            let places = comparable
                .into_iter()
                .flat_map(|got| differences(got, &expected).into_iter().map(move |at| (at, got)));
            let line = |(at, got): (usize, &Numbers)| {
                let row = if got.shape()[0] == 1 { at } else { at / got.columns };
                format!(
                    "  row {}, column {}: expected {}, got {}",
                    row + 1,
                    at % got.columns + 1,
                    expected.cells[at],
                    got.cells[at]
                )
            };
            let whole = "  --format json has the operands, which are too large to show".into();
            places.take(MOST_DIFFERENCES).map(line).chain([whole]).collect()
        }
        Written::Polynomial => {
            let cells = |&(label, numbers): &(&'static str, &Numbers)| {
                (label, numbers.cells.iter().map(in_decimal).collect())
            };
            aligned(&rows.iter().map(cells).collect::<Vec<_>>(), got.is_some(), " ")
        }
        Written::Integer => {
            let texts: Vec<_> = rows.iter().map(|(_, number)| number.literal(*kind)).collect();
            let width = texts.iter().map(String::len).max().unwrap_or(0);
            let digits = |(&(label, _), text): (&(&'static str, _), &String)| {
                (label, (" ".repeat(width - text.len()) + text).chars().map(String::from).collect())
            };
            aligned(&rows.iter().zip(&texts).map(digits).collect::<Vec<_>>(), got.is_some(), "")
        }
    };
    lines.push(format!("  {}", message(failure)));
    lines
}

fn result(checked: &Checked, tally: &Tally) -> String {
    match tally.failing_from {
        _ if tally.cases == 0 => "not tried".into(),
        Some(_) if !tally.is_required => "not handled, which counts only with --rectangles".into(),
        Some(size) => {
            format!("{} of {} failed, from {}", tally.failed, tally.cases, checked.size_words(size))
        }
        None => format!("all {} right, up to {}", tally.cases, checked.size_words(tally.largest)),
    }
}

/// For people. The brief form has its classes on two lines, to fit a window.
pub fn lines(checked: &Checked, is_brief: bool) -> Vec<String> {
    let mut lines = vec![headline(checked)];
    lines.extend((!is_brief).then(|| format!("{}.", checked.entry.summary)));
    if let Some(smallest) = checked.examples.first() {
        lines.extend([String::new(), "The smallest failure found:".into()]);
        lines.extend(example(smallest));
    }
    lines.push(String::new());
    for (title, has_failed) in [("Right", false), ("Wrong", true)].into_iter().filter(|_| is_brief)
    {
        let tallies = checked.tallies.iter().filter(|it| {
            it.cases > 0 && (it.failed > 0) == has_failed && (it.is_required || !has_failed)
        });
        let words: Vec<_> = tallies.map(|tally| tally.class.words(checked.kind)).collect();
        lines.extend((!words.is_empty()).then(|| format!("{title} on {}.", words.join(", "))));
    }
    for tally in checked.tallies.iter().filter(|_| !is_brief) {
        let mark = if tally.cases == 0 || tally.failed > 0 && !tally.is_required {
            "-"
        } else {
            verdict_of(tally.failed == 0)
        };
        lines.push(format!(
            "  {mark:<5}  {:<19}  {}",
            tally.class.words(checked.kind),
            result(checked, tally)
        ));
    }
    let most = if is_brief && !checked.is_right() { 1 } else { usize::MAX };
    lines.extend(hints(checked).into_iter().take(most).flat_map(|hint| [String::new(), hint]));
    lines
}

pub fn classes(all: &[Checked]) -> Report {
    let record = |(checked, tally): (&Checked, &Tally)| {
        vec![
            ("algorithm", Cell::text(checked.entry.full_name())),
            ("class", Cell::text(tally.class.name())),
            ("verdict", Cell::maybe_text((tally.cases > 0).then(|| verdict_of(tally.failed == 0)))),
            ("cases", Cell::count(Some(tally.cases))),
            ("failed", Cell::count(Some(tally.failed))),
            ("largest", Cell::count(Some(tally.largest).filter(|&size| size > 0))),
            ("failing_from", Cell::count(tally.failing_from)),
        ]
    };
    let tallies =
        all.iter().flat_map(|checked| checked.tallies.iter().map(move |tally| (checked, tally)));
    let smallest = |checked: &Checked| {
        let failure = checked.examples.first()?;
        let [a, b] =
            failure.case.operands.each_ref().map(|it| abridged(&it.literal(checked.kind), WIDEST));
        Some(format!("On {a} and {b}, {}.", message(failure)))
    };
    let remarks = |checked: &Checked| {
        [headline(checked)].into_iter().chain(smallest(checked)).chain(hints(checked))
    };
    Report {
        remarks: all.iter().flat_map(remarks).collect(),
        ..Report::new("check", &[], tallies.map(record))
    }
}

pub fn json(all: &[Checked]) -> String {
    let failure = |checked: &Checked, failure: &Failure| {
        let literal = |numbers: &Numbers| numbers.literal(checked.kind);
        let other =
            if let Symptom::Wrong(Answer::Other(text)) = &failure.symptom { text } else { "" };
        json!({
            "kind": failure.symptom.name(),
            "a": literal(&failure.case.operands[0]),
            "b": literal(&failure.case.operands[1]),
            "expected": literal(&expected(failure)),
            "got": got(failure).map_or(other.into(), literal),
            "message": message(failure),
            "algorithm": checked.entry.full_name(),
        })
    };
    let program = |checked: &Checked| {
        json!({
            "algorithm": checked.entry.full_name(),
            "verdict": verdict_of(checked.is_right()),
            "description": checked.entry.summary,
        })
    };
    let mut failures: Vec<(usize, Value)> = Vec::new();
    for checked in all {
        failures.extend(checked.examples.iter().map(|it| (it.case.size(), failure(checked, it))));
    }
    crate::compact::sort_by_key(&mut failures, |(size, _)| *size);
    let document = json!({
        "report": "check",
        "version": 1,
        "verdict": verdict_of(all.iter().all(Checked::is_right)),
        "cases": all.iter().map(Checked::cases).sum::<usize>(),
        "failures": failures.into_iter().map(|(_, failure)| failure).collect::<Vec<_>>(),
        "hints": all.iter().flat_map(hints).collect::<Vec<_>>(),
        "classes": super::json::rows(&classes(all)),
        "programs": all.iter().map(program).collect::<Vec<_>>(),
    });
    format!("{document:#}\n")
}
