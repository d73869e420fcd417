//! A plan's points with everything derived from them: fits and crossovers.

use std::sync::Arc;

use super::crossover::{Duel, Overtaking};
use super::fit::{Fit, NoFit, fit_series};
use super::metric::Metric;
use crate::compact::sort_by;
use crate::contestant::conditions::Conditions;
use crate::contestant::entry::Role;
use crate::families;
use crate::lab::plan::series::{Plan, SeriesKey};
use crate::lab::results::capture::{Capture, Point};
use crate::math::algorithms::context::Odd;
use crate::math::theory::growth::Growth;

/// Only series that solve one problem on one machine overtake each other.
#[derive(Clone, PartialEq)]
struct League {
    is_triangular: bool,
    source: Option<Arc<str>>,
    conditions: Conditions,
}

impl League {
    /// A peer heeds no kernel, and so plays in the league of each.
    fn is_part_of(&self, other: &Self) -> bool {
        (self.is_triangular, &self.source) == (other.is_triangular, &other.source)
            && self.conditions.are_among(other.conditions)
    }

    fn all_of(series: &[Series]) -> Vec<Self> {
        let mut leagues: Vec<Self> = Vec::new();
        for own in series.iter().map(Series::league) {
            if !leagues.iter().any(|known| own.is_part_of(known)) {
                leagues.retain(|known| !known.is_part_of(&own));
                leagues.push(own);
            }
        }
        leagues
    }
}

pub struct Series {
    pub key: SeriesKey,
    pub label: String,
    /// One for each size of the plan.
    pub points: Vec<Point>,
    sizes: Arc<[usize]>,
    /// In the order of `Metric::ALL`.
    fits: [Result<Fit, NoFit>; Metric::ALL.len()],
}

impl Series {
    pub fn fit(&self, metric: Metric) -> Result<&Fit, NoFit> {
        self.fits[metric as usize].as_ref().map_err(|&why| why)
    }

    /// Each size that has a value, with that value.
    pub fn values(&self, metric: Metric) -> impl Iterator<Item = (usize, f64)> {
        self.sizes
            .iter()
            .zip(&self.points)
            .filter_map(move |(&n, point)| Some((n, point.value(metric)?)))
    }

    /// The exponent that the algorithm's model shows over the fitted sizes. For n log n, that is a
    /// little above 1.
    pub fn theory_exponent(&self, metric: Metric) -> Option<f64> {
        let fitted = self.fit(metric).ok().and_then(Fit::theory_exponent);
        fitted.or(self.key.entry.model().map(|growth| growth.exponent()))
    }

    /// Theory's, or for a user's own code the model that suits its values.
    pub fn growth(&self, metric: Metric) -> Growth {
        let fitted = self.fit(metric).ok().filter(|_| self.key.entry.is_own());
        fitted.map_or(self.key.entry.growth, Fit::growth)
    }

    /// A user's own tables may well be one file to an algorithm.
    fn league(&self) -> League {
        let SeriesKey { entry, conditions, source } = &self.key;
        League {
            is_triangular: entry.is_triangular(),
            source: source.clone().filter(|_| entry.family != &families::FOREIGN),
            conditions: Conditions { cutoff: None, seed: 0, odd: Odd::Peel, ..*conditions },
        }
    }

    /// Whether the metric is not a count that is hidden in it.
    pub fn may_have(&self, metric: Metric) -> bool {
        let reports = self.key.entry.reports;
        match metric {
            Metric::Calls => reports.calls,
            _ => reports.operations || !metric.is_count(),
        }
    }

    /// Whether it multiplies, and so can be ahead of another that does.
    pub fn competes(&self) -> bool {
        self.key.entry.role != Role::Floor
    }
}

/// Series are named by their index in the analysis.
#[derive(Clone, Copy, Debug)]
pub struct Crossover {
    pub winner: usize,
    pub loser: usize,
    pub metric: Metric,
    pub at: Overtaking,
}

pub struct Analysis {
    pub sizes: Vec<usize>,
    pub series: Vec<Series>,
    /// In the order of `Metric::ALL`.
    crossovers: [Vec<Crossover>; Metric::ALL.len()],
}

impl Analysis {
    pub fn of(plan: &Plan, capture: &Capture) -> Self {
        let sizes: Arc<[usize]> = plan.sizes.as_slice().into();
        let analyse = |key: &SeriesKey| {
            let points: Vec<_> =
                plan.sizes.iter().map(|&n| capture.point(key, n).clone()).collect();
            let fits = Metric::ALL.map(|metric| {
                fit_series(key, &mut plan.sizes.iter().copied().zip(&points), metric)
            });
            Series { key: key.clone(), label: plan.label(key), points, sizes: sizes.clone(), fits }
        };
        let series: Vec<_> = plan.series.iter().map(analyse).collect();
        let leagues = League::all_of(&series);
        let crossovers = Metric::ALL.map(|metric| {
            let mut found = Vec::new();
            for league in leagues.iter().filter(|_| metric.has_theory()) {
                let is_in =
                    |series: &Series| series.competes() && series.league().is_part_of(league);
                found.extend(crossovers((plan, capture), &series, metric, &is_in));
                // A user's programs race each other, however far ahead ours are.
                found.extend(crossovers((plan, capture), &series, metric, &|series| {
                    series.key.entry.is_own() && is_in(series)
                }));
            }
            sort_by(&mut found, |a, b| {
                (a.at.n, a.winner, a.loser).cmp(&(b.at.n, b.winner, b.loser))
            });
            // Two peers meet in several leagues.
            found.dedup_by_key(|found| (found.winner, found.loser));
            found
        });
        Self { sizes: plan.sizes.clone(), series, crossovers }
    }

    /// In order of size.
    pub fn crossovers(&self, metric: Metric) -> &[Crossover] {
        &self.crossovers[metric as usize]
    }

    /// A series and its rivals, if they have a value at the size with this index, the cheapest first.
    pub fn ranking<'a>(
        &'a self,
        metric: Metric,
        (among, size): (usize, usize),
    ) -> Vec<(usize, f64)> {
        let problem = |series: &'a Series| (series.key.entry.is_triangular(), series.key.unit());
        let own = self.series.get(among).map(problem);
        let valued =
            |(index, series): (usize, &Series)| Some((index, series.points[size].value(metric)?));
        let competitors = self
            .series
            .iter()
            .enumerate()
            .filter(|(_, series)| series.competes() && Some(problem(series)) == own);
        let mut ranking: Vec<_> = competitors.filter_map(valued).collect();
        sort_by(&mut ranking, |a, b| a.1.total_cmp(&b.1));
        ranking
    }

    /// Which series is the cheapest over each run of sizes, as its index and the first and last size. A
    /// leader stays until it is more than `margin` times as dear as another.
    pub fn leaders(&self, metric: Metric, margin: f64) -> Vec<(usize, [usize; 2])> {
        let mut leaders: Vec<(usize, [usize; 2])> = Vec::new();
        let among = self.series.iter().position(Series::competes).unwrap_or(0);
        for (size, &n) in self.sizes.iter().enumerate() {
            let ranking = self.ranking(metric, (among, size));
            let Some(&(first, least)) = ranking.first() else { continue };
            let holds = |leader: usize| {
                ranking.iter().any(|&(own, value)| own == leader && value <= margin * least)
            };
            match leaders.last_mut() {
                Some((leader, [_, last])) if holds(*leader) => *last = n,
                _ => leaders.push((first, [n, n])),
            }
        }
        leaders
    }

    /// Every point as the indices of its series and its size, series by series.
    pub fn places(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.series.len())
            .flat_map(|series| (0..self.sizes.len()).map(move |size| (series, size)))
    }

    pub fn points(&self) -> impl Iterator<Item = &Point> {
        self.series.iter().flat_map(|series| &series.points)
    }

    /// What n counts.
    pub fn unit(&self) -> &str {
        let first = self.series.first().map_or("", |series| series.key.unit());
        if self.series.iter().all(|series| series.key.unit() == first) {
            first
        } else {
            "digits of each base"
        }
    }

    /// `n in words`, or just `n`.
    pub fn size_title(&self) -> String {
        if self.unit().is_empty() { "n".into() } else { format!("n in {}", self.unit()) }
    }
}

/// Each series is compared with the fastest of those that have a larger exponent, or the same
/// exponent and an earlier place in the list.
fn crossovers(
    (plan, capture): (&Plan, &Capture),
    series: &[Series],
    metric: Metric,
    is_rival: &dyn Fn(&Series) -> bool,
) -> Vec<Crossover> {
    let mut order: Vec<_> = (0..series.len()).filter(|&index| is_rival(&series[index])).collect();
    let growth = |index: usize| series[index].growth(metric);
    sort_by(&mut order, |&a, &b| growth(b).compare(growth(a)));

    let mut best: Vec<Option<usize>> = vec![None; plan.sizes.len()];
    let mut found = Vec::new();
    for winner in order {
        let (mut duels, mut rivals) = (Vec::new(), Vec::new());
        for ((size, best), &n) in best.iter_mut().enumerate().zip(&plan.sizes) {
            let point = |index: usize| &series[index].points[size];
            let Some(own) = point(winner).value(metric).filter(|&value| value > 0.0) else {
                continue;
            };
            let is_leaf = Some(n) <= series[winner].key.conditions.cutoff;
            if let Some(rival) = *best {
                duels.extend(Duel::of(n, [winner, rival].map(point), metric, is_leaf));
                rivals.push((n, rival));
            }
            if best.is_none_or(|rival| Some(own) < point(rival).value(metric)) {
                *best = Some(winner);
            }
        }
        // The best of the others says whom it overtakes, and that pair alone says where.
        let lead = Overtaking::of(&duels, metric)
            .and_then(|lead| rivals.iter().find(|&&(n, _)| n == lead.n));
        let Some(&(_, loser)) = lead else { continue };
        let duels = Duel::all(
            [winner, loser].map(|index| &series[index].key),
            &plan.sizes,
            capture,
            metric,
        );
        found.extend(Overtaking::of(&duels, metric).map(|at| Crossover {
            winner,
            loser,
            metric,
            at,
        }));
    }
    found
}
