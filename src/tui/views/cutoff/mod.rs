//! The Cutoff view: a heat map of time over cutoff and size, and the ladder of crossovers.

mod draw;

use std::sync::Arc;

use crossterm::event::KeyCode::{self, Char, Down};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use crate::chart::figure::Figure;
use crate::contestant::entry::Entry;
use crate::error::BadInput;
use crate::export::tuned;
use crate::lab::search::Search;
use crate::lab::search::tuning::Tuning;
use crate::math::theory::growth::Growth;
use crate::tui::controls::keys::{self, Action};
use crate::tui::input::keys::Hint;
use crate::tui::input::palette::Command;
use crate::tui::input::stepping::moved;
use crate::tui::state::{Effect, State};
use crate::tui::view::{File, View, csv, for_each_recursion};
use crate::tui::widgets::panel;

fn tuning(state: &State) -> Option<&Tuning> {
    if let Some(Search::Tune(tuning)) = &state.search { Some(tuning) } else { None }
}

/// The algorithms of the family that have a cutoff to tune.
fn tunable(state: &State) -> Vec<Arc<Entry>> {
    state
        .entries()
        .filter(|entry| entry.default_cutoff.is_some() && state.sweep.obstacle(entry).is_none())
        .collect()
}

pub struct CutoffView;

impl View for CutoffView {
    fn title(&self) -> &'static str {
        "Cutoff"
    }

    fn question(&self) -> &'static str {
        "Which cutoff is best, and where is the break-even?"
    }

    fn key(&self) -> char {
        'T'
    }

    fn draw(&self, buffer: &mut Buffer, area: Rect, state: &State) {
        match tuning(state) {
            Some(tuning) => draw::draw(buffer, area, state, tuning),
            None => panel::live_only(buffer, area, self.title(), &state.keymap),
        }
    }

    fn hints(&self, state: &State) -> Vec<Hint> {
        if state.is_reviewing() {
            return keys::hints(&[], true);
        }
        vec![
            (Down, "algorithm"),
            (Char('w'), "save"),
            (Char('f'), "family"),
            (Char('b'), "base or ring"),
            (Char('e'), "export"),
            (Char('r'), "run"),
        ]
    }

    fn files(&self, state: &State) -> Vec<File> {
        let Some(tuning) = tuning(state) else { return Vec::new() };
        let heat = tuning.keys.first().map(|key| tuned::heat(tuning, key, &state.capture));
        csv(heat.into_iter().chain([tuned::cutoffs(tuning, &state.capture)]))
    }

    fn figures(&self, state: &State) -> Result<Vec<Figure>, BadInput> {
        Ok(Vec::from_iter(tuning(state).and_then(|tuning| Figure::of_heat(tuning, &state.capture))))
    }

    fn press(&mut self, key: KeyCode, state: &mut State) -> Option<Effect> {
        match keys::action(key)? {
            Action::MoveRow(step) if !state.is_reviewing() => {
                let (tunable, shown) =
                    (tunable(state), tuning(state)?.keys.first().map(|key| &key.entry));
                let place = tunable.iter().position(|entry| Some(entry) == shown).unwrap_or(0);
                let next = tunable.get(moved(place, step, tunable.len()));
                let row = state.entries().position(|entry| Some(&entry) == next);
                state.picker_row = row.unwrap_or(0);
            }
            action => return state.act(action),
        }
        None
    }

    fn shortcuts(&self, state: &State) -> Vec<Command> {
        for_each_recursion(self, state, "break-even, predicted and measured")
    }

    /// The highlighted algorithm is tuned first, and then the others that the ladder needs. Of a list
    /// of conditions, it takes the first that can run.
    fn search(&self, state: &State) -> Option<Search> {
        let (tunable, highlighted) = (tunable(state), state.entries().nth(state.picker_row));
        let first = match highlighted {
            Some(entry) if tunable.contains(&entry) => Some(entry),
            Some(entry) if entry.is_black_box() => None,
            _ => tunable.first().cloned(),
        };
        let is_rung = |entry: &Arc<Entry>| {
            entry.family.ladder.iter().any(|&(name, _)| name == entry.name)
                && matches!(entry.growth, Growth::Split { .. })
                && first.as_ref().is_some_and(|first| first != entry && !first.is_black_box())
        };
        let entries = first.clone().into_iter().chain(tunable.into_iter().filter(is_rung));
        let keys = entries.filter_map(|entry| {
            state.sweep.keys(&entry).into_iter().find(|key| key.obstacle().is_none())
        });
        let mut tuning = Tuning::new(keys.collect(), &state.catalog);
        tuning.explained = 1;
        if first.is_some_and(|entry| entry.is_black_box()) {
            tuning.budget = state.sweep.budget / 2.0;
        }
        Some(Search::Tune(tuning))
    }
}
