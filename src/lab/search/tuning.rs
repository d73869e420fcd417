//! The best cutoffs on this machine, and the ladder of crossovers with them.

use std::sync::Arc;

use super::break_even::BreakEven;
use super::grid::{self, Grid, geometric, plan};
use super::heat::Heat;
use crate::catalog::Catalog;
use crate::contestant::arithmetic::Base;
use crate::contestant::conditions::Conditions;
use crate::contestant::entry::Entry;
use crate::lab::analysis::metric::Metric;
use crate::lab::analysis::verdict;

use crate::lab::analysis::series::Analysis;
use crate::lab::plan::series::{Measure, Plan, SeriesKey};
use crate::lab::results::capture::Capture;
use crate::lab::run::schedule::is_done;
use crate::math::algorithms::thresholds::{TRANSFORM, Tuned};

#[derive(Clone, Debug, PartialEq)]
pub struct Tuning {
    /// The algorithms to tune, in order.
    pub keys: Vec<SeriesKey>,
    /// The seconds that one product of a user's own code may take at a good cutoff.
    pub budget: f64,
    /// Counts alone give only the counted break-even, and times alone all but that.
    pub measure: Measure,
    /// How many of the keys, from the first, have their break-even found.
    pub explained: usize,
    /// The methods whose crossovers are then found, with GMP's published ones.
    ladder: Vec<(Arc<Entry>, Option<usize>)>,
}

pub struct Rung {
    pub key: SeriesKey,
    /// The size from which it beats the methods below it, and which it takes over from.
    pub from: Option<(usize, String)>,
    /// The same in words.
    pub sentence: String,
    pub published: Option<usize>,
}

impl Tuning {
    pub const USUAL_BUDGET: f64 = 0.5;

    pub fn new(keys: Vec<SeriesKey>, catalog: &Catalog) -> Self {
        let family = keys
            .iter()
            .filter(|key| !key.entry.is_black_box())
            .map(|key| key.entry.family)
            .find(|family| !family.ladder.is_empty());
        let rungs = family.into_iter().flat_map(|family| {
            family
                .ladder
                .iter()
                .filter_map(|&(name, published)| Some((catalog.named(family, name)?, published)))
        });
        Self {
            ladder: rungs.collect(),
            explained: keys.len(),
            keys,
            budget: Self::USUAL_BUDGET,
            measure: Measure::All,
        }
    }

    fn grid(&self, key: &SeriesKey, capture: &Capture) -> Grid {
        if key.entry.is_black_box() {
            grid::own(key, capture, self.budget)
        } else {
            grid::built_in(key)
        }
    }

    pub fn heat(&self, key: &SeriesKey, capture: &Capture) -> Heat {
        Heat::of(&self.grid(key, capture), capture)
    }

    pub fn has_result(&self, key: &SeriesKey, capture: &Capture) -> bool {
        if self.measure.times() {
            return self.heat(key, capture).best().is_some();
        }
        self.break_even(key, capture)[0].as_ref().is_some_and(|counted| counted.largest > 0)
    }

    pub fn next(&self, capture: &Capture) -> Option<Plan> {
        let is_owed = |plan: &Plan| !is_done(plan, capture);
        let owed = |key: &SeriesKey| {
            let [counted, timed] = self.break_even(key, capture).map(|found| found?.next);
            let grid = || {
                grid::scouting(key, capture, self.budget)
                    .or_else(|| Some(self.grid(key, capture).plan).filter(is_owed))
            };
            counted.or_else(|| self.measure.times().then(grid)?).or(timed)
        };
        self.keys
            .iter()
            .find_map(owed)
            .or_else(|| self.ladder_plans(capture).into_iter().find(is_owed))
    }

    /// By counting and by timing, as far as each is asked for and can be done.
    pub fn break_even(&self, key: &SeriesKey, capture: &Capture) -> [Option<BreakEven>; 2] {
        let (reports, is_asked) =
            (key.entry.reports, self.keys.iter().take(self.explained).any(|own| own == key));
        [
            (is_asked && reports.operations && self.measure.counts())
                .then(|| BreakEven::counted(key, capture)),
            (is_asked && reports.internals && self.measure.times())
                .then(|| BreakEven::timed(key, capture)),
        ]
    }

    /// The ladder at its best cutoffs, for each set of conditions under which words are tuned.
    fn ladder_plans(&self, capture: &Capture) -> Vec<Plan> {
        let Some((lowest, _)) = self.ladder.first().filter(|_| self.measure.times()) else {
            return Vec::new();
        };
        let uncut = |key: &SeriesKey| Conditions { cutoff: None, ..key.conditions };
        let mut all = Vec::new();
        for key in self.keys.iter().filter(|key| key.entry.family == lowest.family) {
            if key.conditions.arithmetic.base() == Some(Base::Word) && !all.contains(&uncut(key)) {
                all.push(uncut(key));
            }
        }
        let ladder_plan = |conditions: Conditions| {
            let key = |(entry, _): &(Arc<Entry>, _)| {
                let tuned =
                    self.keys.iter().find(|key| key.entry == *entry && uncut(key) == conditions);
                let cutoff = tuned.and_then(|key| Some(self.heat(key, capture).best()?.cutoff));
                SeriesKey {
                    entry: entry.clone(),
                    conditions: entry.completed(Conditions { cutoff, ..conditions }),
                    source: None,
                }
            };
            Plan {
                budget: 0.04,
                probes: true,
                ..plan(self.ladder.iter().map(key).collect(), geometric(12, 100_000, 1.31))
            }
        };
        all.into_iter().map(ladder_plan).collect()
    }

    /// One for each set of conditions, once it is measured. There are none unless integers are tuned in words.
    pub fn ladders(&self, capture: &Capture) -> Vec<Vec<Rung>> {
        let ladder = |plan: &Plan| {
            let analysis = Analysis::of(plan, capture);
            let rung = |(index, key): (usize, &SeriesKey)| {
                let found =
                    analysis.crossovers(Metric::Seconds).iter().find(|found| found.winner == index);
                Rung {
                    key: key.clone(),
                    from: found
                        .map(|found| (found.at.n, plan.series[found.loser].entry.name.clone())),
                    sentence: found.map_or(
                        format!(
                            "{} overtakes none of the methods below it at these sizes",
                            key.entry.name
                        ),
                        |found| verdict::crossover(&analysis, found),
                    ),
                    published: self.ladder[index].1,
                }
            };
            plan.series.iter().enumerate().skip(1).map(rung).collect()
        };
        self.ladder_plans(capture)
            .iter()
            .filter(|plan| is_done(plan, capture))
            .map(ladder)
            .collect()
    }

    /// What it found, under the name of each kernel.
    pub fn thresholds(&self, capture: &Capture) -> Tuned {
        let mut tuned = Tuned::default();
        let mut note = |key: &SeriesKey, name: String, size: Option<usize>| {
            if let Some((kernel, size)) = key.conditions.kernel.zip(size) {
                tuned.0.entry(kernel.name().into()).or_default().insert(name, size);
            }
        };
        for key in &self.keys {
            note(
                key,
                key.entry.threshold_name(key.conditions.arithmetic),
                self.heat(key, capture).best().map(|best| best.cutoff),
            );
        }
        for top in self.ladders(capture).iter().filter_map(|ladder| ladder.last()) {
            note(&top.key, TRANSFORM.into(), top.from.as_ref().map(|&(n, _)| n));
        }
        tuned
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::families;
    use crate::lab::plan::sweep::Sweep;
    use crate::lab::results::capture::Finding;
    use crate::lab::search::heat::Best;
    use crate::math::kernels::isa::Kernel;

    #[test]
    fn the_best_cutoff_loses_least_over_all_sizes_and_the_range_is_within_noise() {
        let (catalog, family) = (Catalog::default(), &families::polynomial::FAMILY);
        let key = Sweep::usual(family, &catalog)
            .keys(&catalog.named(family, "karatsuba").unwrap())
            .remove(0);
        let (tuning, mut capture) = (
            Tuning { explained: 0, ..Tuning::new(vec![key.clone()], &catalog) },
            Capture::default(),
        );
        let plan = tuning.next(&capture).unwrap();
        for (own, &n) in plan.series.iter().flat_map(|own| plan.sizes.iter().map(move |n| (own, n)))
        {
            // The time depends on the size of the leaves, and is least at 16.
            let leaf = std::iter::successors(Some(n), |n| Some(n.div_ceil(2)))
                .find(|&n| Some(n) <= own.conditions.cutoff);
            let octaves = (leaf.unwrap() as f64 / 16.0).log2();
            let seconds = 1e-8 * n as f64 * (1.0 + 0.04 * octaves * octaves);
            (0..plan.samples).for_each(|_| capture.record(own, n, Finding::Sample(seconds)));
        }
        assert_eq!(
            tuning.heat(&key, &capture).best(),
            Some(Best { cutoff: 23, low: 16, high: 32 })
        );
        assert_eq!(
            (
                tuning.next(&capture),
                tuning.thresholds(&capture).get(Kernel::best(), "poly/karatsuba mod:998244353")
            ),
            (None, Some(23))
        );
    }
}
