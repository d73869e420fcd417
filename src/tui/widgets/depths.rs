//! The focused algorithm's levels, among as many of the others' as fit.

use crossterm::event::KeyCode;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::icicle::{self, Plan};
use super::levels::{self, Detail};
use super::panel::Panel;
use crate::chart::recursion::icicle::{Icicle, Width};
use crate::compact::sort_by_key;
use crate::math::arith::call_tree::ROOT;
use crate::tui::input::mouse::Target;
use crate::tui::state::State;

pub fn draw(buffer: &mut Buffer, area: Rect, state: &State, prefers_time: bool) {
    let Some(focus) = state.dissected() else {
        return levels::draw_panel(buffer, area, state, None, Detail::Full { prefers_time });
    };
    let (series, size) = (&state.analysis.series, state.size());
    let height = |index: usize| levels::height(&series[index].points[size], area.width);
    let mut others: Vec<_> = (0..series.len())
        .filter(|&index| index != focus && series[index].key.entry.reports.calls)
        .collect();
    sort_by_key(&mut others, |index| index.abs_diff(focus));

    let (mut shown, mut spare) = (vec![focus], area.height.saturating_sub(height(focus)));
    for index in others {
        if let Some(rest) = spare.checked_sub(height(index)) {
            shown.push(index);
            spare = rest;
        }
    }
    shown.sort_unstable();
    let icicles = Icicle::together(&Vec::from_iter(state.recorded_run()), Width::Products);
    if let Some(own) = icicles.first().filter(|_| spare >= 7) {
        tree(buffer, Rect { y: area.bottom() - spare, height: spare, ..area }, state, own);
        spare = 0;
    }
    let mut top = area.y;
    for index in shown {
        let height =
            (height(index) + if index == focus { spare } else { 0 }).min(area.bottom() - top);
        levels::draw_panel(
            buffer,
            Rect { y: top, height, ..area },
            state,
            Some(index),
            Detail::Full { prefers_time },
        );
        top += height;
    }
}

fn tree(buffer: &mut Buffer, area: Rect, state: &State, own: &Icicle) {
    let inner = Panel::titled(own.headline())
        .aside(vec![format!("n = {} · width is {}", own.run.size(own.run.n), own.width.noun())])
        .caption(vec![format!("{} walks this tree", state.keymap.shown("Y"))])
        .draw(buffer, area);
    let plan = Plan {
        top: &[],
        whole: own.weight(ROOT),
        margin: icicle::margin(own, &[], inner.width),
        pitch: (inner.height / icicle::levels(own, &[])).clamp(1, 5),
        selected: None,
        last_row: usize::MAX,
    };
    icicle::draw(buffer, inner, state, own, &plan);
    state.targets.add(area, Target::Key(KeyCode::Char('Y')));
}
