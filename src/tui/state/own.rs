//! A user's own code in the dashboard: adding it, checking it, and following its files.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::errand::{Errand, Outcome};
use super::{Effect, Run, State};
use crate::catalog::recorded;
use crate::contestant::conditions::Conditions;
use crate::contestant::entry::Entry;
use crate::error::BadInput;
use crate::export::check;
use crate::lab::plan::series::SeriesKey;
use crate::lab::plan::sweep::Sweep;
use crate::own::case::Case;
use crate::own::check::outcome::{Checked, Verdict};
use crate::own::check::terms::Terms;
use crate::own::entry::program_of;
use crate::own::options;
use crate::own::request::FamilyChoice;
use crate::tui::input::overlay::Overlay;
use crate::tui::input::prompt::Prompt;

const WATCH_INTERVAL: Duration = Duration::from_millis(300);
/// What follows the name of a program as it was before its last change.
const BEFORE: &str = " (before)";

impl State {
    /// The picked programs.
    fn programs(&self) -> impl Iterator<Item = &Arc<Entry>> {
        self.sweep.algorithms.iter().filter(|entry| entry.is_own())
    }

    /// Puts the focus on a program.
    pub fn turn_to(&mut self, entry: &Arc<Entry>) {
        self.focus =
            self.plan.series.iter().position(|key| key.entry == *entry).unwrap_or(self.focus);
        self.highlight_focus();
    }

    /// Enter in the prompt for a program.
    pub fn add_program(&mut self, prompt: &Prompt) -> Result<Option<Effect>, BadInput> {
        let given = options::typed(prompt.input.value())?;
        let shown = Some(self.sweep.family).filter(|family| family.written.is_some());
        let family = shown.map_or(FamilyChoice::UNKNOWN, FamilyChoice::Likely);
        let requests = options::requests(&given, family, None)?;
        requests.first().ok_or("name a source file or a command")?;
        Ok(self.start(Errand::Load(requests, Box::new(prompt.clone()))))
    }

    fn start(&mut self, errand: Errand) -> Option<Effect> {
        self.own.errand = Some(errand);
        Some(Effect::Errand)
    }

    /// The focused series if it is a program's, or else the first that is.
    fn own_key(&self) -> Option<&SeriesKey> {
        let focused = self.plan.series.get(self.focus).into_iter();
        focused.chain(&self.plan.series).find(|key| program_of(&key.entry).is_some())
    }

    /// Shows the check of a program, after making it if need be.
    pub fn check_program(&mut self) -> Option<Effect> {
        let Some(key) = self.own_key().cloned() else {
            self.remark = Some(format!(
                "none of your own code is on show; {} adds some",
                self.keymap.shown("M")
            ));
            return None;
        };
        self.check(&key)
    }

    fn faulty_size(&self, key: &SeriesKey) -> Option<usize> {
        self.capture.points(key).find(|(_, point)| point.status().is_fault()).map(|(n, _)| n)
    }

    pub fn checked(&self, key: &SeriesKey) -> Option<&Checked> {
        self.own
            .checks
            .iter()
            .rfind(|checked| checked.entry == key.entry && checked.cutoff == key.conditions.cutoff)
    }

    fn check(&mut self, key: &SeriesKey) -> Option<Effect> {
        if let Some(checked) = self.checked(key).filter(|checked| {
            checked.verdict() == Verdict::Wrong || self.faulty_size(key).is_none()
        }) {
            self.overlay = Some(notice(checked));
            return None;
        }
        self.own.suspected.push(key.entry.clone());
        let suspect = self
            .faulty_size(key)
            .zip(key.entry.family.written)
            .map(|(n, kind)| Case::of(kind, &key.setup(n)));
        self.start(Errand::Check(
            key.entry.clone(),
            Terms { cutoff: key.conditions.cutoff, suspect, ..Terms::default() },
        ))
    }

    /// Reloads a program whose files have changed, or checks one that has just gone wrong.
    pub fn watch_programs(&mut self, now: Instant) -> Option<Effect> {
        if self.next_watch().is_none_or(|due| now < due) {
            return None;
        }
        self.own.watched = now;
        let has_changed = |entry: &&Arc<Entry>| {
            let failed = self
                .own
                .unloadable
                .iter()
                .rfind(|(old, _)| old == *entry)
                .map(|(_, stamps)| stamps);
            program_of(entry).is_some_and(|program| {
                program.stamps() != *failed.unwrap_or(&program.loaded_stamps)
            })
        };
        let changed = self.programs().find(has_changed).cloned();
        if let Some(entry) = changed {
            return self.start(Errand::Reload(entry));
        }
        let is_new = |key: &&SeriesKey| {
            program_of(&key.entry).is_some()
                && !self.own.suspected.contains(&key.entry)
                && self.faulty_size(key).is_some()
        };
        let key = self.plan.series.iter().filter(|_| self.overlay.is_none()).find(is_new)?.clone();
        self.check(&key)
    }

    pub fn next_watch(&self) -> Option<Instant> {
        let is_idle = self.own.errand.is_none() && !self.is_reviewing();
        (is_idle && self.programs().next().is_some()).then(|| self.own.watched + WATCH_INTERVAL)
    }

    /// Ends the errand, with no outcome if it was cancelled. The run that it stopped goes on.
    pub fn finish_errand(&mut self, outcome: Option<Outcome>) -> Option<Effect> {
        match (self.own.errand.take()?, outcome) {
            (errand, Some(Outcome::Loaded(Ok(entries)))) => {
                let is_reload = matches!(errand, Errand::Reload(_));
                if is_reload && matches!(self.overlay, Some(Overlay::Notice { .. })) {
                    self.overlay = None;
                }
                let summary = entries
                    .iter()
                    .try_for_each(|entry| self.take_up(entry, is_reload))
                    .map(|()| &entries[0].summary);
                self.remark = summary.map_or_else(
                    |why| Some(why.into()),
                    |summary| (!is_reload).then(|| summary.clone()),
                );
            }
            // A compiler's lines need more room than a prompt has.
            (Errand::Load(..), Some(Outcome::Loaded(Err(why)))) if why.contains('\n') => {
                let lines = why.lines().map(String::from).collect();
                self.tell(Overlay::Notice { title: "Not loaded", is_error: true, lines });
            }
            (Errand::Load(_, prompt), Some(Outcome::Loaded(Err(why)))) => {
                self.overlay = Some(Overlay::Prompt(Prompt { error: Some(why.into()), ..*prompt }));
            }
            (Errand::Reload(entry), outcome) => {
                let stamps = program_of(&entry).map(|program| program.stamps()).unwrap_or_default();
                self.own.unloadable.push((entry, stamps));
                if let Some(Outcome::Loaded(Err(why))) = outcome {
                    self.tell(Overlay::Notice {
                        title: "Not reloaded",
                        is_error: true,
                        lines: why.lines().map(String::from).collect(),
                    });
                }
                // The old code must not be taken for what is on disk now.
                self.run = Run::Cancelled;
            }
            (_, Some(Outcome::Checked(Ok(checked)))) => {
                self.tell(notice(&checked));
                self.own.checks.push(*checked);
            }
            (_, Some(Outcome::Checked(Err(why)) | Outcome::Loaded(Err(why)))) => {
                let lines = why.lines().map(|line| line.trim().into()).collect();
                self.tell(Overlay::Notice { title: "Check", is_error: true, lines });
            }
            (_, None) => {}
        }
        if self.run == Run::Paused {
            self.run = Run::Cancelled;
        }
        (self.run == Run::Measuring).then_some(Effect::Measure)
    }

    /// Opens a notice, unless the user is typing or choosing.
    fn tell(&mut self, notice: Overlay) {
        match (&self.overlay, notice) {
            (None | Some(Overlay::Notice { .. }), notice) => self.overlay = Some(notice),
            (_, Overlay::Notice { lines, .. }) => self.remark = lines.into_iter().next(),
            _ => {}
        }
    }

    fn take_up(&mut self, entry: &Arc<Entry>, is_reload: bool) -> Result<(), BadInput> {
        let old = self.sweep_of(entry.family);
        let is_first = old.algorithms.iter().all(|known| !known.is_own());
        let mut sweep = old.joined_by(entry);
        if is_first
            && sweep.algorithms[..sweep.algorithms.len() - 1]
                == Sweep::usual(entry.family, &self.catalog).algorithms
        {
            sweep.algorithms =
                self.catalog.counterpart(entry).into_iter().chain([entry.clone()]).collect();
        }
        // Its counterpart follows a change of its cutoff.
        for matched in sweep
            .algorithms
            .iter_mut()
            .filter(|known| known.fixed_leaf.is_some() && !known.is_own())
        {
            if let Some(new) =
                self.catalog.counterpart(entry).filter(|new| is_reload && new == matched)
            {
                *matched = new;
            }
        }
        let is_focused =
            self.plan.series.get(self.focus).is_some_and(|key| key.entry.name == entry.name);
        self.remember(entry);
        self.adopt(sweep)?;
        if is_focused || !is_reload {
            self.turn_to(entry);
        }
        Ok(())
    }

    /// Keeps the curves of the program that `successor` replaces, if it has any.
    fn remember(&mut self, successor: &Entry) {
        let has_values =
            |key: &&SeriesKey| self.capture.points(key).any(|(_, point)| point.has_value());
        let is_replaced = |key: &&SeriesKey| key.entry.full_name() == successor.full_name();
        let old: Vec<_> =
            self.plan.series.iter().filter(is_replaced).filter(has_values).cloned().collect();
        let Some(first) = old.first() else { return };
        let name = format!("{}{BEFORE}", successor.name);
        let entry = Arc::new(Entry {
            summary: "As it was before its last change".into(),
            unit: None,
            is_loaded: true,
            reports: first.entry.reports,
            ..recorded::entry(successor.family, &name, "", successor.growth)
        });
        self.own.earlier.retain(|key| key.entry.full_name() != entry.full_name());
        for key in &old {
            let valued = self.capture.points(key).filter(|(_, point)| point.has_value());
            let points: BTreeMap<_, _> =
                crate::compact::map_of(valued.map(|(n, point)| (n, point.clone())));
            let earlier = SeriesKey { entry: entry.clone(), ..key.clone() };
            self.capture.insert_series(earlier.clone(), points);
            self.own.earlier.push(earlier);
        }
    }

    /// The earlier curves that belong beside these series.
    pub fn earlier_than(&self, series: &[SeriesKey]) -> Vec<SeriesKey> {
        let problem = |key: &SeriesKey| Conditions { cutoff: None, ..key.conditions };
        let is_beside = |old: &&SeriesKey| {
            series.iter().any(|key| {
                key.entry.full_name() + BEFORE == old.entry.full_name()
                    && problem(key) == problem(old)
            })
        };
        self.own.earlier.iter().filter(is_beside).cloned().collect()
    }
}

fn notice(checked: &Checked) -> Overlay {
    Overlay::Notice {
        title: "Check",
        is_error: checked.verdict() == Verdict::Wrong,
        lines: check::lines(checked, true),
    }
}
