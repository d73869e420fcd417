//! A sweep's settings, as the flags, the keys and the presets choose them.

use std::sync::Arc;

use super::series::{MOST_SAMPLES, Measure, Plan, SeriesKey};
use crate::catalog::Catalog;
use crate::compact::distinct;
use crate::contestant::arithmetic::Base;
use crate::contestant::choices::Choices;
use crate::contestant::conditions::{Condition, Conditions, Setting};
use crate::contestant::entry::Entry;
use crate::contestant::family::Family;
use crate::contestant::operands::{Pattern, Ratio};
use crate::contestant::sizes::{MAX_POINTS, Sizes};
use crate::error::{BadInput, bad_input};
use crate::math::kernels::isa::Kernel;
use crate::text::escape::quoted;
use crate::text::quantity::grouped;

/// The longest single product to attempt, in seconds: `2`, `0.5`, `2s` or `500ms`.
pub fn parse_budget(text: &str) -> Result<f64, BadInput> {
    const LONGEST: f64 = 1e6;
    let text = text.trim();
    let (number, scale) =
        text.strip_suffix("ms").map_or((text.trim_end_matches('s'), 1.0), |n| (n, 1e-3));
    match number.trim().parse::<f64>() {
        Ok(value) if value > 0.0 && value * scale <= LONGEST => Ok(value * scale),
        _ => Err(bad_input!(
            "{} is not a number of seconds above 0 and up to 1e6, such as 0.5",
            quoted(text)
        )),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub family: &'static Family,
    pub algorithms: Vec<Arc<Entry>>,
    pub sizes: Sizes,
    /// Whether the sizes are only a start, and go on doubling until the budget stops them.
    pub grows: bool,
    pub choices: Choices,
    pub measure: Measure,
    pub budget: f64,
}

impl Sweep {
    pub const DEFAULT_BUDGET: f64 = 5.0;
    const OWN_BUDGET: f64 = 1.0;

    pub fn usual(family: &'static Family, catalog: &Catalog) -> Self {
        Self {
            family,
            algorithms: family
                .usual_algorithms
                .iter()
                .filter_map(|name| catalog.named(family, name))
                .collect(),
            sizes: family.usual_sizes.parse().expect("a family's usual sizes are valid"),
            grows: false,
            choices: Choices::default(),
            measure: Measure::All,
            budget: Self::DEFAULT_BUDGET,
        }
    }

    /// The sweep that measures a saved plan again, as far as its algorithms can be run. Of a
    /// user's own code it keeps the sizes and the conditions, and never the program.
    pub fn of(plan: &Plan) -> Option<Self> {
        let is_kept = |key: &&SeriesKey| key.entry.is_runnable() || key.entry.is_own();
        let keys: Vec<_> = plan.series.iter().filter(is_kept).collect();
        let mut algorithms: Vec<_> = keys.iter().map(|key| key.entry.clone()).collect();
        algorithms.dedup();
        let cutoffs = |entry: &Arc<Entry>| {
            let own = keys.iter().filter(|key| key.entry == *entry);
            distinct(own.filter_map(|key| key.conditions.cutoff))
        };
        let mut lists: Vec<_> =
            algorithms.iter().map(cutoffs).filter(|own| !own.is_empty()).collect();
        lists.dedup();
        let is_usual =
            keys.iter().all(|key| key.conditions.cutoff == key.entry.cutoff(&key.conditions));
        let shared = lists.pop().filter(|_| lists.is_empty() && !is_usual).unwrap_or_default();
        algorithms.retain(|entry| entry.is_runnable());
        let choices: Choices = keys.iter().flat_map(|key| key.settings()).collect();
        let sizes: Vec<_> = plan.sizes.iter().map(usize::to_string).collect();
        Some(Self {
            family: keys.first()?.entry.family,
            sizes: sizes.join(",").parse().ok()?,
            grows: false,
            choices: choices.with(Condition::Cutoff, shared.into_iter().map(Setting::Cutoff)),
            measure: plan.measure,
            budget: plan.budget,
            algorithms,
        })
    }

    /// With a user's own code, in place of any of its name. The first to join brings small sizes,
    /// decimal digits and a budget to suit it.
    pub fn joined_by(&self, entry: &Arc<Entry>) -> Self {
        let mut sweep = self.clone();
        if !self.algorithms.iter().any(|known| known.is_own()) {
            let first = if self.family.is_sequence() { "4..32" } else { "2..16" };
            let decimal = Choices::from_iter([Setting::Base(Base::Ten)]);
            (sweep.sizes, sweep.grows) = (first.parse().expect("these are sizes"), true);
            sweep.choices = self.choices.or(&decimal.only(|condition| self.family.has(condition)));
            let base = sweep.choices.of(Condition::Base).iter().find_map(Setting::base);
            if let Some(allowed) =
                entry.contestant.sizes(base.unwrap_or(Base::Ten)).filter(|it| *it.end() > 0)
            {
                let sizes = format!("{}..{}", allowed.start(), allowed.end());
                (sweep.sizes, sweep.grows) = (sizes.parse().expect("these are sizes"), false);
            }
            // A command's growth shows only well above its start-up.
            if self.budget == Self::DEFAULT_BUDGET && !entry.reports.startup {
                sweep.budget = Self::OWN_BUDGET;
            }
        }
        match sweep.algorithms.iter_mut().find(|known| known.name == entry.name) {
            Some(known) => *known = entry.clone(),
            None => sweep.algorithms.push(entry.clone()),
        }
        sweep
    }

    /// With exactly these sizes.
    pub fn at(&self, sizes: Sizes) -> Self {
        Self { sizes, grows: false, ..self.clone() }
    }

    /// With these lists in place of its own.
    pub fn choosing(&self, choices: &Choices) -> Self {
        Self { choices: choices.or(&self.choices), ..self.clone() }
    }

    /// The values that a condition takes, chosen or usual. Ask `cutoffs_in_use` for the cutoffs.
    pub fn settings(&self, condition: Condition) -> Vec<Setting> {
        let usual = Conditions {
            kernel: Some(Kernel::best()),
            threads: Some(1),
            ..Conditions::usual(self.family.arithmetic)
        };
        match self.choices.of(condition) {
            _ if !self.family.has(condition) => Vec::new(),
            [] => Vec::from_iter(usual.get(condition)),
            chosen => chosen.to_vec(),
        }
    }

    /// The lists that an algorithm heeds.
    fn lists(&self, entry: &Entry) -> impl Iterator<Item = &[Setting]> {
        let heeded = Condition::ALL.into_iter().filter(|&condition| entry.heeds(condition));
        heeded.map(|condition| self.choices.of(condition)).filter(|list| !list.is_empty())
    }

    /// An algorithm's series: one for each way to take a value from every list.
    fn series_of(&self, entry: &Arc<Entry>) -> Vec<SeriesKey> {
        let mut all = vec![Conditions::usual(entry.family.arithmetic)];
        for list in self.lists(entry) {
            all = all
                .iter()
                .flat_map(|so_far| list.iter().map(|&setting| so_far.with(setting)))
                .collect();
        }
        let key = |conditions| SeriesKey {
            entry: entry.clone(),
            conditions: entry.completed(conditions),
            source: None,
        };
        all.into_iter().filter(|conditions| conditions.are_possible()).map(key).collect()
    }

    /// An algorithm's series at its usual cutoff.
    pub fn keys(&self, entry: &Arc<Entry>) -> Vec<SeriesKey> {
        self.choosing(&Choices::default().with(Condition::Cutoff, [])).series_of(entry)
    }

    /// Why an algorithm can run under none of the sweep's conditions.
    pub fn obstacle(&self, entry: &Arc<Entry>) -> Option<BadInput> {
        let obstacles: Option<Vec<_>> = self.keys(entry).iter().map(SeriesKey::obstacle).collect();
        obstacles?.into_iter().next()
    }

    /// Every cutoff at which a picked algorithm runs, ascending.
    pub fn cutoffs_in_use(&self) -> Vec<usize> {
        let series = self.algorithms.iter().flat_map(|entry| self.series_of(entry));
        distinct(series.filter_map(|key| key.conditions.cutoff))
    }

    pub fn plan(&self) -> Result<Plan, BadInput> {
        let [patterns, ratios] =
            [Condition::Pattern, Condition::Ratio].map(|condition| self.settings(condition));
        if patterns == [Setting::Pattern(Pattern::Square)]
            && !ratios.contains(&Setting::Ratio(Ratio::EVEN))
        {
            return Err("a square's operands are of one length, so its ratio must be 1".into());
        }
        // Counted before they are made, since lists multiply.
        let count =
            |entry: &Arc<Entry>| self.lists(entry).map(<[_]>::len).fold(1, usize::saturating_mul);
        let (series, sizes) = (
            self.algorithms.iter().map(count).fold(0, usize::saturating_add),
            self.sizes.values().to_vec(),
        );
        let points = series.saturating_mul(sizes.len());
        if points > MAX_POINTS {
            return Err(bad_input!(
                "{} series at {} sizes make {} points, and the limit is {}; use fewer algorithms, cutoffs or sizes",
                grouped(series),
                grouped(sizes.len()),
                grouped(points),
                grouped(MAX_POINTS)
            ));
        }
        let series = self.algorithms.iter().flat_map(|entry| self.series_of(entry)).collect();
        Ok(Plan {
            series,
            sizes,
            measure: self.measure,
            clocks_levels: false,
            grows: self.grows,
            probes: false,
            budget: self.budget,
            samples: MOST_SAMPLES,
        })
    }
}
