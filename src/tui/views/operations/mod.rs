//! The Operations view: counts against theory.

use crossterm::event::KeyCode::{self, Char};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::chart::figure::Figure;
use crate::error::BadInput;
use crate::lab::analysis::metric::Metric;
use crate::tui::controls::keys::{self, Action};
use crate::tui::input::keys::Hint;
use crate::tui::input::stepping::next;
use crate::tui::state::{Effect, State};
use crate::tui::view::{File, View, chart_figure, chart_report, measured_csv};
use crate::tui::widgets::curves;

pub struct OperationsView;

impl View for OperationsView {
    fn title(&self) -> &'static str {
        "Operations"
    }

    fn question(&self) -> &'static str {
        "Do the counts follow the theorem?"
    }

    fn key(&self) -> char {
        '3'
    }

    fn draw(&self, buffer: &mut Buffer, area: Rect, state: &State) {
        curves::draw(buffer, area, state, &state.operations_chart());
    }

    fn hints(&self, state: &State) -> Vec<Hint> {
        keys::hints(
            &[(Char('v'), "count"), (Char('a'), "axes"), (Char('B'), "baseline")],
            state.is_reviewing(),
        )
    }

    fn files(&self, state: &State) -> Vec<File> {
        measured_csv(state, [chart_report(state, &state.operations_chart())])
    }

    fn figures(&self, state: &State) -> Result<Vec<Figure>, BadInput> {
        Ok(Vec::from_iter(chart_figure(state, &state.operations_chart())))
    }

    fn press(&mut self, key: KeyCode, state: &mut State) -> Option<Effect> {
        match keys::action(key)? {
            Action::Variant => {
                let all = [Metric::Mults, Metric::Adds, Metric::Operations, Metric::Calls];
                let has_own = state
                    .plan
                    .series
                    .iter()
                    .any(|key| key.entry.reports.calls && !key.entry.reports.internals);
                state.counted = next(&all[..3 + usize::from(has_own)], state.counted)
            }
            Action::Baseline => {
                // After the last baseline, the plain counts come back.
                let next = if state.counts_relative { state.baseline + 1 } else { 0 };
                state.counts_relative = next < state.plan.series.len();
                state.baseline = if state.counts_relative { next } else { 0 };
            }
            action => return state.act(action),
        }
        None
    }
}
