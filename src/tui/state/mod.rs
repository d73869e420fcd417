//! What the views share: the sweep, its measurements, and the cursor that runs through them.

pub mod charts;
pub mod errand;
pub mod own;
pub mod review;
pub mod reviewing;
pub mod slots;
pub mod zoom;

use std::sync::Arc;

use ratatui::layout::Position;

use super::input::keymap::Keymap;
use super::input::mouse::Targets;
use super::input::overlay::Overlay;
use super::input::prompt::{Field, Prompt};
use super::theme::Look;
use crate::catalog::Catalog;
use crate::chart::axis::Scale;
use crate::contestant::entry::Entry;
use crate::contestant::family::Family;
use crate::error::BadInput;
use crate::input::settings::Theme;
use crate::lab::analysis::metric::Metric;
use crate::lab::analysis::series::Analysis;
use crate::lab::plan::presets::Preset;
use crate::lab::plan::series::{Plan, SeriesKey};
use crate::lab::plan::sweep::Sweep;
use crate::lab::results::capture::Capture;
use crate::lab::results::machine::Machine;
use crate::lab::run::worker::{Event, Progress};
use crate::lab::search::Search;
use errand::Programs;
use review::Review;
use slots::Slots;

pub const FIRST_VIEW: &str = "Overview";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Run {
    Measuring,
    Paused,
    Finished,
    Cancelled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeForm {
    Seconds,
    Relative,
    OverModel,
}

/// A call of a recorded run.
pub struct SoughtCall {
    pub key: SeriesKey,
    /// The way to it from the root.
    pub path: Vec<u64>,
    /// For the root and each call on that way, its size and its number of sub-calls.
    pub calls: Vec<(usize, u64)>,
}

pub struct State {
    pub machine: Machine,
    pub sweep: Sweep,
    /// The sweeps of the other families, in the order that they will come up.
    pub resting: Vec<Sweep>,
    /// With the schemes that have been loaded.
    pub catalog: Catalog,
    pub plan: Plan,
    /// Every point measured since the launch, in the plan or not.
    pub capture: Capture,
    /// How many findings the sweeps have had, by which the autosave knows that it is behind.
    pub findings: u64,
    /// Saved runs, which are on show or a key away.
    pub review: Option<Review>,
    pub analysis: Analysis,
    is_analysis_stale: bool,
    pub slots: Slots,
    pub own: Programs,
    /// What the view on show measures in place of the sweep.
    pub search: Option<Search>,
    pub run: Run,
    pub progress: Option<Progress>,

    /// The title of the view on show.
    pub view: &'static str,
    pub overlay: Option<Overlay>,
    /// A line for the footer, until the next key.
    pub remark: Option<String>,
    /// A word for the footer, beside the progress.
    pub tip: Option<String>,
    pub keymap: Keymap,
    pub targets: Targets,
    pub pointer: Option<Position>,
    /// The first and last sizes that the charts show.
    pub zoom: Option<[usize; 2]>,
    /// The size under the cursor. Until it is moved, it follows the measurements.
    pub cursor: Option<usize>,
    /// The series that the depth chart and the verdict are about.
    pub focus: usize,
    pub baseline: usize,
    /// The highlighted algorithm, among all of the family.
    pub picker_row: usize,
    pub scale: Scale,
    pub time_form: TimeForm,
    pub counted: Metric,
    /// Whether the counts are drawn as ratios to the baseline's.
    pub counts_relative: bool,

    pub shows_bounds: bool,
    /// A call whose working the Explain view is to open on.
    pub sought: Option<SoughtCall>,
}

impl State {
    /// Opens on the first of `sweeps`, which has one for each family.
    pub fn new(
        mut sweeps: Vec<Sweep>,
        catalog: Catalog,
        machine: Machine,
    ) -> Result<Self, BadInput> {
        let plans = sweeps.iter().map(Sweep::plan).collect::<Result<Vec<_>, _>>()?;
        let (sweep, plan) = (sweeps.remove(0), Plan { series: Vec::new(), ..plans[0].clone() });

        let mut state = Self {
            machine,
            sweep: sweep.clone(),
            resting: sweeps,
            catalog,
            analysis: Analysis::of(&plan, &Capture::default()),
            plan,
            capture: Capture::default(),
            is_analysis_stale: false,
            slots: Slots::default(),
            own: Programs::default(),
            search: None,
            run: Run::Measuring,
            progress: None,
            view: FIRST_VIEW,
            overlay: None,
            remark: None,
            tip: None,
            keymap: Keymap::default(),
            targets: Targets::default(),
            pointer: None,
            zoom: None,
            findings: 0,
            review: None,
            cursor: None,
            focus: 0,
            baseline: 0,
            picker_row: 0,
            scale: Scale::Log,
            time_form: TimeForm::Seconds,
            counted: Metric::Mults,
            counts_relative: false,

            shows_bounds: false,
            sought: None,
        };
        state.adopt(sweep)?;
        state.highlight_focus();
        Ok(state)
    }

    /// Makes `sweep` the one on show, keeping every point that is still valid. If it cannot be
    /// planned, nothing changes.
    pub fn adopt(&mut self, sweep: Sweep) -> Result<(), BadInput> {
        let mut plan = Plan { clocks_levels: true, probes: true, ..sweep.plan()? };
        plan.series.extend(self.earlier_than(&plan.series));
        if let Some(turn) = self.resting.iter().position(|resting| resting.family == sweep.family) {
            // The families keep their order, with the new one taken from the front.
            self.resting.push(self.sweep.clone());
            self.resting.rotate_left(turn);
            self.resting.remove(0);
            (self.cursor, self.zoom) = (None, None);
        }
        sweep.algorithms.iter().for_each(|entry| self.catalog.keep(entry));
        self.review.iter_mut().for_each(|review| review.is_open = false);
        self.sweep = sweep;
        self.show(plan);
        Ok(())
    }

    /// The focus and the baseline stay with their series, as far as the plan has them.
    pub fn show(&mut self, plan: Plan) {
        let follow = |index: usize| {
            let old = self.plan.series.get(index)?;
            let position =
                |is_same: &dyn Fn(&SeriesKey) -> bool| plan.series.iter().position(is_same);
            position(&|key| key == old)
                .or_else(|| {
                    position(&|key| {
                        (&key.entry, key.conditions.cutoff, &key.source)
                            == (&old.entry, old.conditions.cutoff, &old.source)
                    })
                })
                .or_else(|| position(&|key| key.entry == old.entry))
        };
        let recursive = plan.series.iter().rposition(|key| key.conditions.cutoff.is_some());
        self.focus = follow(self.focus).or(recursive).unwrap_or(0);
        self.baseline = follow(self.baseline).unwrap_or(0);
        let has_only_calls = |plan: &Plan| {
            plan.series.iter().any(|key| key.entry.reports.calls && !key.entry.reports.operations)
        };
        if has_only_calls(&plan) != has_only_calls(&self.plan) {
            self.counted = if has_only_calls(&plan) { Metric::Calls } else { Metric::Mults };
        }
        self.plan = plan;
        self.slots.assign(&self.plan);
        self.restart();
    }

    /// Why no series on show has its `what`: its calls, its levels or its operations.
    pub fn why_unseen(&self, what: &str) -> String {
        let Some(key) = self.plan.series.get(self.focus) else { return String::new() };
        let (name, why, pick) =
            (key.entry.label(), key.entry.why_unseen(), self.keymap.shown("Space"));
        format!("{name} {why}, so its {what} cannot be seen. {pick} picks an algorithm of ours.")
    }

    /// Turns to the view, the charts, the baseline and the size that make a preset's point.
    pub fn present(&mut self, preset: &'static Preset) {
        (self.counted, self.time_form, self.scale) = (Metric::Mults, TimeForm::Seconds, Scale::Log);
        (self.zoom, self.shows_bounds) = (None, false);
        let series = &self.plan.series;
        let baseline =
            series.iter().position(|key| Some(&*key.entry.name) == preset.baseline.as_deref());
        let is_subject = |key: &SeriesKey| key.conditions.cutoff.is_some() || baseline.is_some();
        self.focus = series.iter().rposition(is_subject).unwrap_or(0);
        (self.baseline, self.counts_relative) = (baseline.unwrap_or(0), baseline.is_some());
        (self.view, self.cursor) = (preset.view.as_deref().unwrap_or(FIRST_VIEW), preset.cursor);
        self.highlight_focus();
    }

    /// The algorithms in the picker.
    pub fn entries(&self) -> impl Iterator<Item = Arc<Entry>> + use<'_> {
        let own = || self.catalog.of_family(self.sweep.family).cloned().collect();
        self.reviewed().map_or_else(own, Review::entries).into_iter()
    }

    /// With the sweep's kernels and threads.
    pub fn machine_in_use(&self) -> Machine {
        self.machine.running(self.sweep.choices.settings())
    }

    /// The sweep of a family, on show or resting.
    pub fn sweep_of(&self, family: &'static Family) -> &Sweep {
        self.resting.iter().find(|sweep| sweep.family == family).unwrap_or(&self.sweep)
    }

    /// The plan without the curves that are only kept for comparison.
    pub fn live_plan(&self) -> Plan {
        let mut plan = self.plan.clone();
        plan.series.retain(|key| key.entry.is_runnable());
        plan
    }

    /// What to measure now. `None` when a search is over, or a saved run is on show.
    pub fn next_plan(&self) -> Option<Plan> {
        let own = (!self.is_reviewing()).then(|| self.live_plan());
        self.search.as_ref().map_or(own, |search| search.next(&self.capture))
    }

    /// Takes up a sweep, or says in the footer why there is none.
    pub fn change(&mut self, sweep: Result<Sweep, BadInput>) -> Option<Effect> {
        self.remark = sweep.and_then(|sweep| self.adopt(sweep)).err().map(String::from);
        self.remark.is_none().then_some(Effect::Measure)
    }

    pub fn ask(&mut self, field: Field, text: String) {
        self.overlay = Some(Overlay::Prompt(Prompt::new(field, text)));
    }

    /// Gets ready for a run that measures what the plan still lacks.
    pub fn restart(&mut self) {
        self.capture.reopen_skipped();
        (self.run, self.progress, self.is_analysis_stale) = (Run::Measuring, None, true);
        self.refresh();
    }

    pub fn absorb(&mut self, event: Event) {
        match event {
            Event::Found(key, n, finding) => {
                self.capture.record(&key, n, finding);
                self.is_analysis_stale = true;
                self.findings += u64::from(self.search.is_none());
            }
            Event::Probed(key, n, finding) => {
                self.capture.record_probe(&key, n, finding);
                self.is_analysis_stale = true;
                self.findings += u64::from(self.search.is_none());
            }
            Event::Warning(warning) => self.capture.warn(warning),
            Event::Grown(n) => {
                self.sweep.sizes = self.sweep.sizes.extended().unwrap_or(self.sweep.sizes.clone());
                self.plan.sizes.push(n);
                self.is_analysis_stale = true;
            }
            Event::Progress(progress) => self.progress = Some(progress),
            Event::Finished => self.run = Run::Finished,
        }
    }

    /// Brings the analysis up to date with the capture.
    pub fn refresh(&mut self) {
        if std::mem::take(&mut self.is_analysis_stale) {
            self.analysis = Analysis::of(&self.plan, self.shown_capture());
        }
    }

    pub fn shown_capture(&self) -> &Capture {
        self.reviewed().map_or(&self.capture, |review| &review.files.capture)
    }

    /// Moves the picker's highlight to the focused series.
    pub fn highlight_focus(&mut self) {
        let focused = self.plan.series.get(self.focus).map(|key| &key.entry);
        let row = self.entries().position(|entry| Some(&entry) == focused);
        self.picker_row = row.unwrap_or(0);
    }

    /// The index of the size under the cursor.
    pub fn size(&self) -> usize {
        let Analysis { sizes, series, .. } = &self.analysis;
        let filled =
            |&size: &usize| series.iter().filter(|series| series.points[size].has_value()).count();
        match self.cursor {
            Some(n) => sizes.partition_point(|&size| size < n).min(sizes.len() - 1),
            None => (0..sizes.len()).max_by_key(filled).unwrap_or(0),
        }
    }

    pub fn n(&self) -> usize {
        self.analysis.sizes[self.size()]
    }

    pub fn look(&self, series: usize) -> Look {
        if self.own.earlier.contains(&self.plan.series[series]) {
            Look::FADED
        } else {
            Look::of(self.slots.of(series))
        }
    }

    /// The series whose levels are shown: the focused one, unless it is a peer.
    pub fn dissected(&self) -> Option<usize> {
        let keys = &self.plan.series;
        let focused =
            keys.get(self.focus).filter(|key| key.entry.reports.calls).map(|_| self.focus);
        focused.or_else(|| keys.iter().rposition(|key| key.entry.reports.calls))
    }
}

/// What an action asks of the world outside the state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Quit,
    Measure,
    /// Does the errand that the state holds, in place of measuring.
    Errand,
    Pause(bool),
    Cancel,
    Export,
    Picture,
    Report,
    Keep,
    Theme(Theme),
    ToggleAscii,
    Repaint,
    Suspend,
}
