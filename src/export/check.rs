//! The report of a check: in words, as a table of classes, and as JSON.

use serde_json::{Value, json};

use super::report::{Cell, Report};
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::lab::analysis::growth;
use crate::own::answer::Answer;
use crate::own::case::{Case, Numbers, in_decimal, in_radix};
use crate::own::check::cases::Class;
use crate::own::check::hints::diagnose;
use crate::own::check::outcome::{Checked, Failure, Shortfall, Symptom, Verdict};
use crate::own::check::tally::Tally;
use crate::text::escape::abridged;
use crate::text::quantity::{counted, grouped, wait};

/// The characters of a number, and the rows and columns of a matrix, that are shown.
const WIDEST: usize = 60;
const LARGEST_GRID: usize = 6;
const MOST_DIFFERENCES: usize = 5;

const MOST_OTHER_FAILURES: usize = 3;

fn verdict_of(is_right: bool) -> &'static str {
    if is_right { Verdict::Right } else { Verdict::Wrong }.name()
}

pub fn headline(checked: &Checked) -> String {
    let (name, products) = (&checked.entry.name, counted(checked.cases(), "product"));
    let mut largest = checked.scope.size_words(checked.largest());
    let failed = checked.tallies.iter().filter(|it| it.is_required).map(|it| it.failed);
    match checked.verdict() {
        Verdict::Right => {
            let squares = if checked.fails(Class::Rectangles) { " of square matrices" } else { "" };
            let limit = checked
                .scope
                .domain
                .limit()
                .map_or(String::new(), |limit| format!(" that {limit}"));
            if checked.scope.is_named {
                largest += ", at the sizes that you named";
            }
            if checked.is_by_diagonals {
                largest += ", as far as the diagonal that it prints can show";
            }
            format!("{name} is right on all {products}{squares}{limit}, up to {largest}.")
        }
        Verdict::Inconclusive if checked.cases() == 0 => {
            format!("{name} is inconclusive: it gave no answer in time.")
        }
        Verdict::Inconclusive => {
            format!(
                "{name} is inconclusive: nothing failed, but it made only {products}, up to {largest}."
            )
        }
        Verdict::Wrong if checked.needs_powers_of_two => format!(
            "{name} is right at powers of two, and fails at other sizes. --sizes 2..64 holds it to those alone."
        ),
        Verdict::Wrong => format!(
            "{name} is wrong: it failed on {} of {products}.",
            grouped(failed.sum::<usize>())
        ),
    }
}

/// What is missing for a verdict, and what would reach it.
fn shortfall(checked: &Checked) -> Option<String> {
    let Shortfall { missing, patience, slowest, seconds } = checked.shortfall.as_ref()?;
    let largest = checked.scope.size_words(missing.iter().map(|it| it.size).max()?);
    let mut classes: Vec<_> = Class::ALL
        .into_iter()
        .filter(|&class| missing.iter().any(|it| it.class == class))
        .collect();
    let is_every_class = classes.len() + 2 >= checked.scope.classes.len();
    classes.retain(|_| !is_every_class);
    let words: Vec<_> = classes.iter().map(|class| class.words(checked.scope.kind)).collect();
    let what = if is_every_class { "every class".into() } else { words.join(", ") };
    let pace = match slowest {
        Some(slowest) => format!("A product took up to {}", wait(*slowest)),
        None => format!("In {} it finished none, so it is slow or it never ends", wait(*seconds)),
    };
    let remedy = match (patience, slowest) {
        (Some(patience), Some(_)) => format!("--patience {patience} should reach them"),
        (Some(patience), None) => format!("--patience {patience} waits longer"),
        (None, _) => format!(
            "its time grows too steeply for any --patience; --sizes 1..{}:+1 holds it to what it can do",
            checked.largest()
        ),
    };
    Some(format!("A verdict needs {what} at {largest}. {pace}; {remedy}."))
}

fn about_the_cutoff(checked: &Checked) -> Option<String> {
    let onset = checked.examples.first().map(|failure| failure.case.size());
    match (checked.cutoff, onset) {
        (Some(cutoff), None) if cutoff >= checked.largest() => Some(format!(
            "No case passed its cutoff of {cutoff}, so only its leaf was tried; --cutoff 2 tries the rest."
        )),
        (Some(cutoff), Some(size)) if size >= cutoff && cutoff > 4 => Some(format!(
            "Nothing below its cutoff of {cutoff} failed; --cutoff 2 may give a smaller example."
        )),
        (None, None) if checked.is_unsplit => Some(format!(
            "It did not recurse at these sizes, so only its leaf was tried. For the rest, {}, with --cutoff 2.",
            checked.entry.contestant.cutoff_advice()
        )),
        _ => None,
    }
}

/// What the failures show or the verdict lacks, how it recurses, and what the check could not reach.
pub fn hints(checked: &Checked) -> Vec<String> {
    let mut hints = diagnose(checked);
    hints.extend(shortfall(checked).filter(|_| checked.verdict() == Verdict::Inconclusive));
    hints.extend(
        growth::recursion(&checked.levels, checked.entry.family).map(|how| format!("It {how}.")),
    );
    hints.extend(about_the_cutoff(checked));
    hints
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
fn expected(failure: &Failure) -> Numbers {
    match &failure.symptom {
        Symptom::Wrong(Answer::Diagonal(got)) => {
            Numbers::from_fn(got.shape(), &mut |_, at| failure.case.expected_at(at, at))
        }
        _ => failure.expected().clone(),
    }
}

/// An integer in the base that shows its fault: runs of bits are lost in decimal.
fn integer_text(number: &Numbers, failure: &Failure) -> String {
    let (base, prefix) = match failure.case.base {
        Base::Two => (Base::Two, ""),
        Base::Ten if failure.class != Class::BitRuns || failure.case.size() < 10 => {
            return number.literal(Written::Integer);
        }
        _ => (Base::Word, "0x"),
    };
    let text = in_radix(&number.cells[0], base);
    text.strip_prefix('-').map_or(format!("{prefix}{text}"), |digits| format!("-{prefix}{digits}"))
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
            let amount = Numbers::row(vec![excess.magnitude().clone().into()]);
            let amount = if kind == Written::Integer {
                integer_text(&amount, failure)
            } else {
                amount.literal(Written::Integer)
            };
            format!("it is too {way} by {}", abridged(&amount, WIDEST / 2))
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
    let (Case { kind, operands: [a, b], .. }, expected, got) =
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
            let texts: Vec<_> =
                rows.iter().map(|(_, number)| integer_text(number, failure)).collect();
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
            format!(
                "{} of {} failed, from {}",
                tally.failed,
                tally.cases,
                checked.scope.size_words(size)
            )
        }
        None => {
            format!("all {} right, up to {}", tally.cases, checked.scope.size_words(tally.largest))
        }
    }
}

/// For people. The brief form has its classes on two lines, to fit a window.
pub fn lines(checked: &Checked, is_brief: bool) -> Vec<String> {
    let mut lines = vec![headline(checked)];
    lines.extend((!is_brief).then(|| format!("{}.", checked.entry.summary)));
    for (nth, failure) in
        checked.distinct_failures().into_iter().enumerate().take(1 + MOST_OTHER_FAILURES)
    {
        let size = checked.scope.size_words(failure.case.size());
        if nth > 0 && (is_brief || got(failure).is_none()) {
            lines.extend((!is_brief).then(String::new));
            lines.push(format!("Another kind of failure, at {size}: {}", message(failure)));
            continue;
        }
        let title = if nth == 0 {
            "The smallest failure found:".into()
        } else {
            format!("Another kind of failure, at {size}:")
        };
        lines.extend([String::new(), title]);
        lines.extend(example(failure));
    }
    lines.push(String::new());
    for (title, has_failed) in [("Right", false), ("Wrong", true)].into_iter().filter(|_| is_brief)
    {
        let tallies = checked.tallies.iter().filter(|it| {
            it.cases > 0 && (it.failed > 0) == has_failed && (it.is_required || !has_failed)
        });
        let words: Vec<_> = tallies.map(|tally| tally.class.words(checked.scope.kind)).collect();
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
            tally.class.words(checked.scope.kind),
            result(checked, tally)
        ));
    }
    let most = if is_brief && checked.verdict() == Verdict::Wrong { 1 } else { usize::MAX };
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
        let [a, b] = failure
            .case
            .operands
            .each_ref()
            .map(|it| abridged(&it.literal(checked.scope.kind), WIDEST));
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
        let literal = |numbers: &Numbers| numbers.literal(checked.scope.kind);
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
            "verdict": checked.verdict().name(),
            "description": checked.entry.summary,
            "headline": headline(checked),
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
        "verdict": all.iter().map(Checked::verdict).max().map(Verdict::name),
        "cases": all.iter().map(Checked::cases).sum::<usize>(),
        "failures": failures.into_iter().map(|(_, failure)| failure).collect::<Vec<_>>(),
        "hints": all.iter().flat_map(hints).collect::<Vec<_>>(),
        "classes": super::json::rows(&classes(all)),
        "programs": all.iter().map(program).collect::<Vec<_>>(),
    });
    format!("{document:#}\n")
}
