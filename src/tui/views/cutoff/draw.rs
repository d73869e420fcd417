//! Drawing the Cutoff view.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use crate::chart::conditions;
use crate::export::tuned::{own_remarks, why_later};
use crate::lab::search::break_even::BreakEven;

use crate::lab::search::heat::{Best, Heat};
use crate::lab::search::tuning::{Rung, Tuning};
use crate::text::quantity::{count, grouped};
use crate::tui::state::State;
use crate::tui::theme::{ACCENT, Look, MUTED, STRONG};
use crate::tui::widgets::grid::{Column, Grid, window};
use crate::tui::widgets::panel::{Bullets, Panel, wrapped};

/// The most that a time may be over the best, how that is said, and its shade and colour. The
/// shades alone tell them apart.
const SHADES: [(f64, &str, char, usize); 4] = [
    (1.05, "within 5%", '█', 0),
    (1.15, "15%", '▓', 2),
    (1.5, "50%", '▒', 4),
    (f64::INFINITY, "slower", '░', 1),
];

pub fn draw(buffer: &mut Buffer, area: Rect, state: &State, tuning: &Tuning) {
    let Some(key) = tuning.keys.first() else {
        let inner = Panel::titled("Cutoff").draw(buffer, area);
        let own = state.entries().nth(state.picker_row).filter(|entry| entry.is_black_box());
        let why = own.map_or("No algorithm here takes a cutoff.".into(), |entry| {
            format!("{}. ↓ tunes a built-in one.", entry.no_cutoff())
        });
        return wrapped(vec![Line::styled(why, MUTED)]).render(inner, buffer);
    };
    let (heat, ladder) = (
        tuning.heat(key, &state.capture),
        tuning.ladders(&state.capture).pop().unwrap_or_default(),
    );
    let both = tuning.break_even(key, &state.capture);
    let remarks = own_remarks(tuning, &state.capture).into_iter().filter(|_| heat.is_final);
    let remarks = Bullets(remarks.map(|text| (Span::styled("›", MUTED), text)).collect());
    let rows = match key.entry.is_black_box() {
        _ if area.height < 18 => 0,
        true if remarks.0.is_empty() => 0,
        true => 2 + remarks.height(area.width.saturating_sub(4), area.height / 6),
        false => (ladder.len() as u16 + 3).max(7),
    };
    let [top, bottom] = area.layout(&Layout::vertical([Fill(1), Length(rows)]));
    let best = heat.best();
    let verdict = best.map(|best| best.words(heat.is_final));
    let name = key.label_among(&state.sweep.keys(&key.entry));
    let title = vec![format!("{name}: time over the best at each size"), name];
    let inner = Panel::worded(title)
        .aside(vec![
            format!("{} · n in {}", conditions::stated(&[key], false), key.unit()),
            conditions::stated(&[key], false),
        ])
        .caption(Vec::from_iter(verdict))
        .draw(buffer, top);
    map(buffer, inner, &heat, best);
    if key.entry.is_black_box() {
        let inner = Panel::titled("Findings").draw(buffer, bottom);
        return remarks.draw(buffer, inner);
    }

    let row = |rung: &Rung| {
        vec![
            rung.key.entry.name.clone().into(),
            rung.from
                .as_ref()
                .map_or(Line::styled("no lead", MUTED), |&(n, _)| Line::styled(grouped(n), STRONG)),
            rung.from.clone().map_or(String::new(), |(_, loser)| loser).into(),
            rung.published.map(grouped).unwrap_or_default().into(),
        ]
    };
    let columns = vec![
        Column::left(""),
        Column::right("ahead from"),
        Column::left("of").minor(1),
        Column::right("GMP 6.1.2"),
    ];
    let width = if ladder.is_empty() { 0 } else { 46.min(area.width * 3 / 5) };
    let [left, right] = bottom.layout(&Layout::horizontal([Fill(1), Length(width)]));
    break_even(buffer, left, &both);
    let inner = Panel::titled("Crossovers, in words").draw(buffer, right);
    Grid::new(columns, ladder.iter().map(row).collect()).draw(buffer, inner, None);
}

/// Counted beside timed, and why they differ.
fn break_even(buffer: &mut Buffer, area: Rect, both: &[Option<BreakEven>; 2]) {
    let inner = Panel::titled("One level first pays at").draw(buffer, area);
    let cell = |found: &Option<BreakEven>, parity: usize| match found {
        Some(BreakEven { from, largest, next: None }) => from[parity]
            .map_or(Line::styled(format!("over {}", grouped(*largest)), MUTED), |payoff| {
                Line::styled(grouped(payoff.n), STRONG)
            }),
        _ => Line::styled("not yet", MUTED),
    };
    let row = |(parity, name): (usize, &'static str)| {
        vec![name.into(), cell(&both[0], parity), cell(&both[1], parity)]
    };
    let columns = vec![Column::left(""), Column::right("counted"), Column::right("timed")];
    let [table, words] = inner.layout(&Layout::vertical([Length(3), Fill(1)]));
    Grid::new(columns, ["even n", "odd n"].into_iter().enumerate().map(row).collect())
        .draw(buffer, table, None);
    let why = why_later(both).map(|why| wrapped(vec![Line::styled(why, MUTED)]));
    why.filter(|why| why.line_count(words.width) <= words.height.into())
        .inspect(|why| why.render(words, buffer));
}

fn map(buffer: &mut Buffer, area: Rect, heat: &Heat, best: Option<Best>) {
    let (width, room) = (
        usize::from(area.width).saturating_sub(15) / heat.sizes.len(),
        usize::from(area.height).saturating_sub(2 + usize::from(heat.gap.is_some())),
    );
    let (height, chosen) = (
        (room / heat.cutoffs.len()).clamp(1, 3),
        heat.cutoffs.iter().position(|&cutoff| best.is_some_and(|best| best.cutoff == cutoff)),
    );
    let cell = |(ratio, &is_repeat): (&Option<f64>, &bool)| match ratio
        .and_then(|ratio| SHADES.iter().find(|shade| ratio <= shade.0))
    {
        Some(&(_, _, shade, slot)) => {
            let mark = |at: usize| if is_repeat && at == width / 2 { '=' } else { shade };
            Span::styled((0..width).map(mark).collect::<String>(), Look::of(slot).style)
        }
        None => Span::styled(format!("{:^width$}", if width > 0 { "·" } else { "" }), MUTED),
    };
    let mut lines = Vec::new();
    for index in window(heat.cutoffs.len(), room, chosen.unwrap_or(heat.cutoffs.len() / 2)).rev() {
        let cutoff = heat.cutoffs[index];
        let style: Style = match best {
            Some(best) if best.cutoff == cutoff => ACCENT,
            Some(best) if heat.is_final && (best.low..=best.high).contains(&cutoff) => STRONG,
            _ => MUTED,
        };
        let loss = heat.losses[index].map(|loss| format!("{:>+5.0}%", 100.0 * (loss - 1.0)));
        for line in 0..height {
            let [left, right] = if line == height / 2 {
                [cutoff.to_string(), loss.clone().unwrap_or_default()]
            } else {
                Default::default()
            };
            let cells = heat.ratios[index].iter().zip(&heat.repeats[index]).map(cell);
            lines.push(
                [Span::styled(format!("{left:>6} "), style)]
                    .into_iter()
                    .chain(cells)
                    .chain([Span::styled(right, style)])
                    .collect::<Line>(),
            );
        }
    }
    let stride = 6usize.div_ceil(width.max(1));
    let sizes: String = heat
        .sizes
        .iter()
        .step_by(stride)
        .map(|&n| format!("{:<1$}", count(n as f64, 5), width * stride))
        .collect();
    lines.push(Line::styled(format!("cutoff {sizes}"), MUTED));
    let legend = SHADES.iter().flat_map(|&(_, words, shade, slot)| {
        [
            Span::styled(format!("{shade}{shade}"), Look::of(slot).style),
            Span::styled(format!(" {words}  "), MUTED),
        ]
    });
    lines.push(legend.chain([Span::styled("= same work as above  %: mean loss", MUTED)]).collect());
    lines.extend(
        heat.gap
            .as_ref()
            .map(|(n, why)| Line::styled(format!("n = {} is empty: {why}", grouped(*n)), MUTED)),
    );
    ratatui::widgets::Paragraph::new(lines).render(area, buffer);
}
