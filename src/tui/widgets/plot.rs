//! A chart on the terminal: axes with ticks at their true positions, curves, and crossovers.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::canvas::{Canvas, Spot};
use super::panel::{Panel, fitting, wrapped};
use crate::chart::{Chart, Curve, Datum, Reference, conditions};
use crate::contestant::arithmetic::RingChoice;
use crate::contestant::conditions::{Condition, Setting};
use crate::families;
use crate::lab::analysis::metric::Metric;
use crate::text::quantity::grouped;
use crate::tui::input::mouse::{Target, nearest};
use crate::tui::state::{Run, State};
use crate::tui::theme::{ACCENT, Look, MUTED, SELECTED, STRONG};

/// Stands for a series on the canvas where a bound is drawn.
const UNRUN: usize = usize::MAX;
const SOLID: usize = 1;
const DOTTED: usize = 3;

pub fn draw_panel(
    buffer: &mut Buffer,
    area: Rect,
    state: &State,
    chart: &Chart,
    caption: Vec<String>,
) {
    let subject = chart.title.split(':').next().unwrap_or_default();
    let title = vec![
        format!("{} ({})", chart.title, chart.x.scale.name()),
        chart.title.clone(),
        subject.replace("against", "vs"),
    ];
    let unit = format!(
        "{}{}",
        if state.is_zoomed() { "zoomed · " } else { "" },
        state.analysis.size_title()
    );
    let key = chart.guide_name.map(|guide| format!("line: measured · dots: {guide} · {unit}"));
    let aside = key.into_iter().chain([unit]).filter(|_| !chart.curves.is_empty()).collect();
    let inner = Panel::worded(title).aside(aside).caption(caption).draw(buffer, area);

    let is_shown = |value: f64| chart.y.position(value).is_some();
    if chart
        .curves
        .iter()
        .flat_map(|curve| &curve.data)
        .any(|datum| datum.value.is_some_and(is_shown))
    {
        draw(buffer, inner, state, chart);
    } else {
        let middle =
            Rect { y: inner.y + inner.height.saturating_sub(2) / 2, ..inner }.intersection(inner);
        wrapped(vec![Line::styled(why_empty(state, chart), MUTED)])
            .centered()
            .render(middle, buffer);
    }
}

fn why_empty(state: &State, chart: &Chart) -> String {
    let measure = &state.plan.measure;
    let has_doubles = state.sweep.family == &families::matrix::FAMILY
        && state.sweep.settings(Condition::Ring).contains(&Setting::Ring(RingChoice::Float));
    let problem = state.analysis.points().find_map(|point| point.problem.as_ref());
    match problem {
        _ if chart.curves.is_empty() => "Pick an algorithm with Space.".into(),
        _ if state.is_zoomed()
            && state.analysis.points().any(|point| point.value(chart.metric).is_some()) =>
        {
            format!("These sizes have no {}; Z zooms out.", chart.metric.noun())
        }
        _ if state.is_reviewing() => format!("This run has no {}.", chart.metric.noun()),
        _ if chart.metric == Metric::Error && !has_doubles => {
            "Rounding error is measured for matrices in f64. v opens such a sweep.".into()
        }
        _ if chart.metric.is_count() && !measure.counts() => {
            "Nothing is counted under --measure time.".into()
        }
        _ if chart.metric == Metric::Seconds && !measure.times() => {
            "Nothing is timed under --measure counts.".into()
        }
        _ if chart.metric.is_count() && state.dissected().is_none() => {
            state.why_unseen("operations")
        }
        _ if state.run == Run::Measuring => "Measuring…".into(),
        Some(problem) => format!("{}: {}", problem.status.name(), problem.reason),
        None if state.run == Run::Finished => {
            format!("There are no {} to draw.", chart.metric.noun())
        }
        None => "Nothing is measured yet; r runs.".into(),
    }
}

fn draw(buffer: &mut Buffer, area: Rect, state: &State, chart: &Chart) {
    let rows = area.height.saturating_sub(2);
    let (y, y_ticks) = chart.y.on_rows(rows.max(1).into(), if rows < 12 { 1.2 } else { 2.0 });
    let chart = &Chart { y, ..chart.clone() };
    let margin =
        y_ticks.iter().map(|&tick| chart.y.label(tick).width()).max().unwrap_or(0) as u16 + 1;
    let field = Rect::new(area.x + margin + 1, area.y, area.width.saturating_sub(margin + 1), rows);
    if field.width < 4 || field.is_empty() {
        return;
    }
    let mut canvas = Canvas::new(field);
    let cursor = chart.x.position(state.n() as f64).map(|x| canvas.position((x, 0.0)).x);

    let (left, bottom) = (field.x - 1, field.bottom());
    (field.y..bottom).for_each(|y| put(buffer, (left, y), "│", MUTED));
    put(buffer, (left, bottom), &format!("└{}", "─".repeat(field.width.into())), MUTED);
    for (tick, y) in y_ticks.iter().filter_map(|&tick| Some((tick, chart.y.position(tick)?))) {
        let label = format!("{} ┤", chart.y.label(tick));
        put(buffer, (field.x - label.width() as u16, canvas.position((0.0, y)).y), &label, MUTED);
    }
    x_ticks(buffer, area, field, &canvas, chart);

    for (series, curve) in chart.curves.iter().enumerate() {
        // Markers that are close run together, and more so on a low chart. The points between are dots.
        trace(&mut canvas, chart, (series, curve), cursor, if rows < 10 { 7 } else { 3 });
    }
    let spots = |reference: &Reference| {
        reference.points.iter().filter_map(|&(n, value)| spot(chart, n, value)).collect::<Vec<_>>()
    };
    chart.references.iter().for_each(|reference| canvas.path(UNRUN, &spots(reference), DOTTED));
    canvas.draw(buffer, |series| {
        if series == UNRUN { Look { marker: ' ', style: MUTED } } else { state.look(series) }
    });
    // Curves rise to the right, so the top left is usually free. Elsewhere the bottom right is.
    let stated = conditions::of(&state.analysis);
    let shortest = stated.split(" · ").take(2).collect::<Vec<_>>().join(" · ");
    for text in [stated, shortest].iter().filter(|text| text.width() < field.width.into()) {
        let right = field.right() - text.width() as u16 - 1;
        let corners = [
            (field.x + 1, field.y),
            (right, bottom - 1),
            (field.x + 1, bottom - 1),
            (right, field.y),
        ];
        let is_free = |&(x, y): &(u16, u16)| {
            (x..x + text.width() as u16).all(|x| buffer[(x, y)].symbol() == " ")
        };
        if let Some(corner) = corners.into_iter().find(is_free) {
            put(buffer, corner, text, MUTED);
            break;
        }
    }
    name_twins(buffer, field, state, chart, &canvas);
    for reference in &chart.references {
        // From the right, the first place along the line with room for the label.
        let mut places = spots(reference).into_iter().rev().map(|spot| canvas.position(spot));
        places.any(|at| label(buffer, field, at, std::slice::from_ref(&reference.label), MUTED));
    }
    for mark in &chart.marks {
        let Some(at) = spot(chart, mark.n, mark.value).map(|spot| canvas.position(spot)) else {
            continue;
        };
        put(buffer, (at.x, at.y), "╳", STRONG);
        label(buffer, field, at, &mark.labels, state.look(mark.series).style);
    }
    if let Some(x) = cursor {
        for y in field.y..bottom {
            if buffer[(x, y)].symbol() == " "
                && (x == field.x
                    || buffer[(x - 1, y)]
                        .symbol()
                        .chars()
                        .all(|c| !c.is_alphanumeric() && !"=·,".contains(c)))
            {
                put(buffer, (x, y), "┊", MUTED);
            }
        }
        put(buffer, (x, bottom), "▴", ACCENT);
    }
    let cells = chart.curves.iter().enumerate().flat_map(|(series, curve)| {
        let cell =
            |datum: &Datum| spot(chart, datum.n, datum.value?).map(|spot| canvas.position(spot));
        curve
            .data
            .iter()
            .map(cell)
            .enumerate()
            .filter_map(move |(size, cell)| Some((cell?, (series, size))))
    });
    let cells: Vec<_> = cells.collect();
    let pointer =
        state.pointer.filter(|&pointer| field.contains(pointer) && state.overlay.is_none());
    if let Some((at, (series, size))) = pointer.and_then(|pointer| nearest(&cells, pointer)) {
        let Datum { n, value, .. } = chart.curves[series].data[size];
        let reading =
            format!("n = {}: {}", grouped(n as u64), chart.y.reading(value.unwrap_or_default()));
        tooltip(
            buffer,
            field,
            at,
            state.look(series),
            [format!(" {}, {reading} ", state.analysis.series[series].label), reading],
        );
    }
    state.targets.add(field, Target::Plot(cells));
}

/// Lights the point at `at`, and writes the first wording that fits above it, or else below.
fn tooltip(buffer: &mut Buffer, field: Rect, at: Position, look: Look, wordings: [String; 2]) {
    let text = fitting(&wordings, field.width.into());
    let width = text.width() as u16;
    let x = at.x.saturating_sub(width / 2).clamp(field.x, field.right() - width);
    put(buffer, (x, if at.y > field.y { at.y - 1 } else { at.y + 1 }), &text, SELECTED);
    put(buffer, (at.x, at.y), &look.marker.to_string(), look.style.reversed());
}

fn put(buffer: &mut Buffer, (x, y): (u16, u16), text: &str, style: Style) {
    buffer.set_string(x, y, text, style);
}

fn spot(chart: &Chart, n: f64, value: f64) -> Option<Spot> {
    chart.x.position(n).zip(chart.y.position(value))
}

fn x_ticks(buffer: &mut Buffer, area: Rect, field: Rect, canvas: &Canvas, chart: &Chart) {
    let ticks = |cells: usize| chart.x.ticks(cells as f64 / f64::from(field.width));
    let widest = ticks(6).iter().map(|&tick| chart.x.label(tick).width()).max().unwrap_or(0);
    let mut ticks = ticks(widest + 2);
    let end = chart.x.ends()[1].round();
    if ticks.last().is_none_or(|&last| last < end) {
        ticks.push(end);
    }
    // From the right, so that the last size always has its label.
    let mut free_to = area.right();
    for tick in ticks.into_iter().rev() {
        let Some(x) = chart.x.position(tick).map(|x| canvas.position((x, 0.0)).x) else { continue };
        let label = chart.x.label(tick);
        let width = label.width() as u16;
        let start = x.saturating_sub(width / 2).min(area.right().saturating_sub(width));
        if start + width <= free_to {
            put(buffer, (x, field.bottom()), "┬", MUTED);
            put(buffer, (start, field.bottom() + 1), &label, MUTED);
            free_to = start.saturating_sub(1);
        }
    }
}

/// The measurements are markers on a solid line. The guide is dotted, and shows where it leaves them.
fn trace(
    canvas: &mut Canvas,
    chart: &Chart,
    (series, curve): (usize, &Curve),
    cursor: Option<u16>,
    marker_gap: u16,
) {
    let guide: Vec<_> =
        curve.guide.iter().filter_map(|&(n, value)| spot(chart, n, value)).collect();
    canvas.path(series, &guide, DOTTED);
    let (mut previous, mut last_marker, mut markers): (Option<Spot>, Option<u16>, usize) =
        (None, None, 0);
    for datum in &curve.data {
        let Some(mut here) = datum.value.and_then(|value| spot(chart, datum.n, value)) else {
            continue;
        };
        let x = canvas.position(here).x;
        if last_marker.is_none_or(|last| x >= last + marker_gap || Some(x) == cursor && x != last) {
            canvas.marker(series, here, markers);
            (last_marker, markers, here) = (Some(x), markers + 1, canvas.at_marker(here));
            let end = |value: f64| spot(chart, datum.n, chart.y.clamp(value));
            if let Some((low, high)) =
                datum.interval.and_then(|(low, high)| end(low).zip(end(high)))
            {
                canvas.path(series, &[low, high], SOLID);
            }
        }
        canvas.path(series, &[previous.replace(here).unwrap_or(here), here], SOLID);
    }
}

/// Names the series whose values are all equal, since only one line can show for them.
fn name_twins(buffer: &mut Buffer, field: Rect, state: &State, chart: &Chart, canvas: &Canvas) {
    let values = |curve: &Curve| curve.data.iter().map(|datum| datum.value).collect::<Vec<_>>();
    let all: Vec<_> = chart.curves.iter().take(16).map(values).collect();
    for (first, own) in all.iter().enumerate().filter(|(first, own)| !all[..*first].contains(own)) {
        let twins: Vec<_> = (first..all.len())
            .filter(|&other| all[other] == *own)
            .map(|other| &*state.analysis.series[other].label)
            .collect();
        let spots = chart.curves[first]
            .data
            .iter()
            .rev()
            .filter_map(|datum| spot(chart, datum.n, datum.value?));
        spots.filter(|_| twins.len() > 1).any(|at| {
            label(buffer, field, canvas.position(at), &[twins.join(" = ")], state.look(first).style)
        });
    }
}

/// Writes a label in the nearest place where it covers nothing, if there is one.
pub fn label(
    buffer: &mut Buffer,
    field: Rect,
    at: Position,
    wordings: &[String],
    style: Style,
) -> bool {
    for text in wordings {
        let width = text.width() as i32;
        let (x, y) = (i32::from(at.x), i32::from(at.y));
        let places = (1..=3).flat_map(|rise| {
            [(x + 1, y + rise), (x - width, y - rise), (x + 4, y + rise), (x - width - 3, y - rise)]
        });
        let is_free = |&(x, y): &(i32, i32)| {
            let is_blank = |x: i32| {
                let position = Position::new(x.max(0) as u16, y.max(0) as u16);
                field.contains(position) && buffer[position].symbol() == " "
            };
            (x - 1..=x + width).all(is_blank)
        };
        if let Some((x, y)) = places.into_iter().find(is_free) {
            put(buffer, (x as u16, y as u16), text, style);
            return true;
        }
    }
    false
}
