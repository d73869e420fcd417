//! A worked recurrence and the records, as reports and handouts.

use serde_json::json;

use super::Format;
use super::markdown::escape;
use super::report::{Cell, Record, Report};
use crate::math::arith::probe::Level;
use crate::solve::recurrence::{Measured, WorkedRecurrence};
use crate::text::bar::bar;
use crate::text::escape::printable;
use crate::text::quantity::{grouped, percent};

const BAR_CELLS: usize = 24;

/// A row for each depth. People get bars and percentages, and programs get plain shares.
pub fn levels(
    worked: Option<&WorkedRecurrence>,
    measured: Option<&Measured>,
    is_for_people: bool,
) -> Report {
    let (rows, levels) = (
        worked.map_or(&[][..], |worked| &worked.levels),
        measured.map_or(&[][..], |measured| &measured.levels),
    );
    let operations = |level: &Level| (level.mults + level.adds) as f64;
    let (total, largest) = (
        rows.iter().map(|row| row.work).sum::<f64>(),
        rows.iter().map(|row| row.work).fold(0.0, f64::max),
    );
    let share = |part: Option<f64>, whole: f64| match part {
        Some(part) if is_for_people => Cell::text(format!("{:>5}", percent(part / whole))),
        _ => Cell::number(part.map(|part| part / whole)),
    };
    let record = |depth: usize| -> Record {
        let (row, level) = (rows.get(depth), levels.get(depth));
        let work = level
            .filter(|_| measured.is_some_and(|own| own.entry.reports.internals))
            .map(operations);
        let mut record = vec![
            ("depth", Cell::count(Some(depth))),
            ("calls", Cell::number(row.map(|row| row.calls))),
            ("size", Cell::count(row.map(|row| row.size))),
            ("work", Cell::number(row.map(|row| row.work))),
            ("share", share(row.map(|row| row.work), total)),
        ];
        record
            .extend(is_for_people.then(|| {
                ("", Cell::maybe_text(row.map(|row| bar(row.work / largest, BAR_CELLS))))
            }));
        record.extend(measured.into_iter().flat_map(|_| {
            [
                ("measured_calls", Cell::count(level.map(|level| level.calls))),
                ("measured_work", Cell::number(work)),
                ("measured_share", share(work, operations(&Level::total(levels)))),
            ]
        }));
        record
    };
    Report::new("recurrence", &[], (0..rows.len().max(levels.len())).map(record))
}

pub fn render(worked: &WorkedRecurrence, measured: Option<&Measured>, format: Format) -> String {
    let (solution, form) = (&worked.solution, worked.closed_form.as_ref().map(|(form, _)| form));
    let [exponent, log_power, log_log_power] =
        [0, 1, 2].map(|index| solution.order.map(|order| order.0[index] + 0.0));
    let approximate =
        worked.value.as_ref().map(|(_, value)| value.float()).filter(|value| value.is_finite());
    let tree = |format: Format| {
        let beside =
            measured.map(|measured| format!(", beside {} at cutoff 1", measured.entry.full_name()));
        let title = format!(
            "Tree at {} = {}{}",
            worked.recurrence.variable,
            grouped(worked.n),
            beside.unwrap_or_default()
        );
        (!worked.levels.is_empty())
            .then(|| (title, format.render(&levels(Some(worked), measured, true), None)))
    };
    match format {
        Format::Json => {
            let whole = |power: Option<f64>| {
                power.map(
                    |power| if power.fract() == 0.0 { json!(power as i64) } else { json!(power) },
                )
            };
            let rows = super::json::rows(&levels(Some(worked), measured, false));
            let description = json!({
                "report": "recurrence", "version": 1, "recurrence": worked.text, "bound": solution.bound, "exponent": exponent,
                "log_power": whole(log_power), "log_log_power": whole(log_log_power), "case": solution.case, "closed_form": form,
                "value": worked.exact_value(), "approximate_value": approximate, "reasons": solution.reasons,
                "expansion": worked.recurrence.expansion(), "levels": rows,
            });
            format!("{description:#}\n")
        }
        Format::Csv => {
            let record = vec![
                ("recurrence", Cell::text(&worked.text)),
                ("bound", Cell::text(&solution.bound)),
                ("exponent", Cell::number(exponent)),
                ("log_power", Cell::number(log_power)),
                ("case", Cell::count(solution.case)),
                ("closed_form", Cell::maybe_text(form)),
                ("value", Cell::maybe_text(worked.exact_value())),
                (
                    "approximate_value",
                    Cell::number(approximate.filter(|_| worked.exact_value().is_none())),
                ),
                ("reason", Cell::text(solution.reasons.join(" "))),
            ];
            format.render(&Report::new("recurrence", &[], [record]), None)
        }
        Format::Table => {
            let indented = |lines: Vec<String>| {
                lines
                    .iter()
                    .map(|line| {
                        format!("  {}{line}\n", if line.starts_with('=') { "     " } else { "" })
                    })
                    .collect::<String>()
            };
            let tree = tree(format).map(|(title, table)| {
                format!("\n{title}\n{}", indented(table.lines().map(String::from).collect()))
            });
            let sections = worked
                .sections()
                .into_iter()
                .map(|(title, lines)| format!("\n{title}\n{}", indented(lines)));
            format!(
                "{}\n{}\n{}",
                printable(&worked.text),
                worked.headline(),
                sections.chain(tree).collect::<String>()
            )
        }
        Format::Markdown => {
            let listed = |lines: Vec<String>| {
                lines.iter().map(|line| format!("- {}\n", escape(line))).collect::<String>()
            };
            let sections = worked
                .sections()
                .into_iter()
                .map(|(title, lines)| (title.into(), listed(lines)))
                .chain(tree(format));
            let body: String = sections
                .map(|(title, body)| format!("\n## {}\n\n{body}", escape(&title)))
                .collect();
            format!(
                "# {}\n\n**{}**\n{body}",
                escape(&printable(&worked.text)),
                escape(&worked.headline())
            )
        }
    }
}
