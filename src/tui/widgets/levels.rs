//! One point's work by depth, as bars.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::grid::{Column, Grid};
use super::panel::{Panel, wrapped};
use crate::chart::conditions;
use crate::lab::analysis::growth;
use crate::lab::analysis::levels::{Untimed, balance_phrases, level_seconds, work};
use crate::lab::results::capture::Point;
use crate::math::arith::probe::Level;
use crate::text::bar::bar;
use crate::text::quantity::{count, grouped, percent, seconds};
use crate::tui::input::mouse::Target;
use crate::tui::state::State;
use crate::tui::theme::{Look, MUTED};

/// Stands in for a bar until the grid has said how wide it may be.
const SHORTEST_BAR: &str = "        ";

#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Brief,
    Full { prefers_time: bool },
}

/// One level, or several merged for want of rows.
struct Band {
    depths: String,
    level: Level,
    seconds: Option<f64>,
}

/// The rows that a detailed panel needs to show every level.
pub fn height(point: &Point, width: u16) -> u16 {
    let total_row = usize::from(point.levels.len() > 1);
    (point.levels.len() + total_row + 3 + footnote(point).line_count(width.saturating_sub(4)))
        .max(4) as u16
}

pub fn draw_panel(
    buffer: &mut Buffer,
    area: Rect,
    state: &State,
    series: Option<usize>,
    detail: Detail,
) {
    let is_detailed = detail != Detail::Brief;
    let Some(index) = series else {
        let inner = Panel::titled("By depth").draw(buffer, area);
        return wrapped(vec![Line::styled(state.why_unseen("levels"), MUTED)])
            .render(inner, buffer);
    };
    let (series, look, n) = (&state.analysis.series[index], state.look(index), grouped(state.n()));
    let point = &series.points[state.size()];
    let name = format!("{} {}", look.marker, series.label);
    let title = vec![format!("{name}, n = {n}, by depth"), format!("{name} by depth"), name];
    let mut caption = balance_phrases(point);
    if let Some(how) = growth::recursion(&point.levels, series.key.entry.family)
        .filter(|_| series.key.entry.is_black_box())
    {
        let calls: String =
            how.split(',').next().unwrap_or_default().trim_start_matches("makes ").into();
        let short = calls.replace("at each", "a");
        caption = vec![how, calls, short];
    }
    let aside = series.key.entry.recurrence.as_deref().filter(|_| is_detailed).map(String::from);
    let stated = conditions::stated(&[&series.key], true);
    let cutoff = series.key.conditions.cutoff.map(|cutoff| format!("cutoff {cutoff}"));
    let aside = aside
        .map(|recurrence| format!("{recurrence} · {stated}"))
        .into_iter()
        .chain([stated])
        .chain(cutoff);
    let mut panel = Panel::worded(title).aside(Vec::from_iter(aside)).caption(caption);
    if is_detailed && Some(index) == state.dissected() {
        panel = panel.title_style(look.style.bold());
    }
    let inner = panel.draw(buffer, area);
    state.targets.add(area, Target::Series(index));
    if point.levels.is_empty() {
        let pending = if state.is_reviewing() {
            "this file has no levels; a capture in JSON keeps them"
        } else if state.plan.measure.counts() {
            "not counted yet"
        } else {
            "not counted under --measure time"
        };
        let why = point.problem.as_ref().map_or(pending.into(), |problem| {
            format!("{}: {}", problem.status.name(), problem.reason)
        });
        return wrapped(vec![Line::styled(why, MUTED)]).render(inner, buffer);
    }

    if let Detail::Full { prefers_time } = detail {
        let footnote = footnote(point);
        let note_rows = if inner.height > 5 { footnote.line_count(inner.width) as u16 } else { 0 };
        let [rows, note] = inner.layout(&Layout::vertical([Fill(1), Length(note_rows)]));
        detailed(point, look, rows, prefers_time).draw(buffer, rows, None);
        footnote.render(note, buffer);
    } else {
        brief(point, look, inner).draw(buffer, inner, None);
    }
}

fn footnote(point: &Point) -> Paragraph<'static> {
    let text = match (level_seconds(point), point.seconds()) {
        (Ok(levels), Some(plain)) if levels.len() > 1 => {
            let share = percent(levels.iter().sum::<f64>() / plain);
            Some(format!("the level times come to {share} of the plain timing, {}", seconds(plain)))
        }
        (Ok(_) | Err(Untimed::NotMeasured), _) => None,
        (Err(why), _) => Some(why.explanation()),
    };
    wrapped(Vec::from_iter(text.map(|text| Line::styled(text, MUTED))))
}

/// At most `room` bands. The levels nearest the root are merged if they must be.
fn bands(point: &Point, room: u16) -> Vec<Band> {
    let (levels, times) = (&point.levels, level_seconds(point).ok());
    let merged = levels.len().saturating_sub(usize::from(room.max(1))) + 1;
    let band = |depths: std::ops::Range<usize>| Band {
        depths: if depths.len() > 1 {
            format!("{}–{}", depths.start, depths.end - 1)
        } else {
            depths.start.to_string()
        },
        level: Level::total(&levels[depths.clone()]),
        seconds: times.as_ref().and_then(|times| Some(times.get(depths)?.iter().sum())),
    };
    std::iter::once(0..merged)
        .chain((merged..levels.len()).map(|depth| depth..depth + 1))
        .map(band)
        .collect()
}

/// A grid whose stretching columns hold bars of these shares, each scaled to its column's largest.
fn with_bars(
    columns: impl Fn() -> Vec<Column>,
    mut rows: Vec<Vec<Line<'static>>>,
    bars: &[(usize, Vec<f64>)],
    look: Look,
    room: u16,
) -> Grid {
    let (widths, _) = Grid::new(columns(), rows.clone()).widths(room);
    for (column, values) in bars {
        let largest = values.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        for (row, value) in rows.iter_mut().zip(values) {
            row[*column] = Line::styled(bar(value / largest, widths[*column]), look.style);
        }
    }
    Grid::new(columns(), rows)
}

fn brief(point: &Point, look: Look, area: Rect) -> Grid {
    let (bands, total) = (bands(point, area.height), work(point, &Level::total(&point.levels)));
    let row = |band: &Band| {
        let calls = if band.depths.contains('–') {
            String::new()
        } else {
            format!("{} ×", count(band.level.calls as f64, 6))
        };
        let size = if calls.is_empty() || band.level.size == 0 {
            String::new()
        } else {
            band.level.size.to_string()
        };
        let share = percent(work(point, &band.level) / total);
        vec![
            Line::styled(band.depths.clone(), MUTED),
            calls.into(),
            size.into(),
            SHORTEST_BAR.into(),
            share.into(),
        ]
    };
    let columns = || {
        vec![
            Column::right(""),
            Column::right("").minor(1),
            Column::right("").minor(2),
            Column::left("").stretching(),
            Column::right(""),
        ]
    };
    let work = bands.iter().map(|band| work(point, &band.level)).collect();
    with_bars(columns, bands.iter().map(row).collect(), &[(3, work)], look, area.width)
}

/// If there is room for only one column of bars, it shows time or work as preferred.
fn detailed(point: &Point, look: Look, area: Rect, prefers_time: bool) -> Grid {
    let has_total = point.levels.len() > 1 && area.height > 4;
    let bands = bands(point, area.height.saturating_sub(1 + u16::from(has_total)));
    let total_seconds = level_seconds(point).ok().map(|times| times.iter().sum::<f64>());
    let shows_time = prefers_time && total_seconds.is_some();
    let total =
        Band { depths: "all".into(), level: Level::total(&point.levels), seconds: total_seconds };
    let number =
        |value: u64| Line::from(count(value as f64, if area.width >= 110 { 19 } else { 10 }));
    let operations =
        |value: u64| if point.has_only_calls { Line::default() } else { number(value) };
    let row = |band: &Band| {
        let time_share = band.seconds.zip(total_seconds).map(|(part, whole)| percent(part / whole));
        vec![
            Line::styled(band.depths.clone(), MUTED),
            number(band.level.calls),
            if band.depths.parse::<usize>().is_ok() && band.level.size > 0 {
                number(band.level.size as u64)
            } else {
                Line::default()
            },
            operations(band.level.mults),
            operations(band.level.adds),
            percent(work(point, &band.level) / work(point, &total.level)).into(),
            SHORTEST_BAR.into(),
            band.seconds.map(seconds).unwrap_or_default().into(),
            time_share.unwrap_or_default().into(),
            if band.seconds.is_some() { SHORTEST_BAR.into() } else { Line::default() },
        ]
    };
    let columns = || {
        vec![
            Column::right("depth"),
            Column::right("calls").minor(2),
            Column::right("size").minor(3),
            Column::right("products").minor(5),
            Column::right("adds").minor(6),
            Column::right(if point.has_only_calls { "of the calls" } else { "work" }),
            Column::left("").stretching().minor(if shows_time { 7 } else { 0 }),
            Column::right("time").minor(1),
            Column::right("").minor(4),
            Column::left("").stretching().minor(if shows_time { 0 } else { 7 }),
        ]
    };
    let work = bands.iter().map(|band| work(point, &band.level)).collect();
    let times = bands.iter().filter_map(|band| band.seconds).collect();
    let rows = bands.iter().chain(has_total.then_some(&total)).map(row).collect();
    with_bars(columns, rows, &[(6, work), (9, times)], look, area.width)
}
