//! Times over cutoff and size. As in GMP's tuning, the best cutoff is the one that loses the least
//! relative time over all sizes.

use super::grid::Grid;
use crate::contestant::entry::Entry;
use crate::lab::analysis::regression::mean;
use crate::lab::plan::series::{Plan, SeriesKey};
use crate::lab::results::capture::Capture;
use crate::lab::results::timing::Timing;
use crate::lab::run::schedule::is_done;
use crate::math::theory::cost::Cost;

/// A cutoff within this share of the best is as good, however steady the machine.
const LEAST_NOISE: f64 = 0.02;

pub struct Heat {
    pub cutoffs: Vec<usize>,
    pub sizes: Vec<usize>,
    /// For each cutoff and size, the time over the best at that size.
    pub ratios: Vec<Vec<Option<f64>>>,
    /// For each cutoff that is in the running, the mean of its ratios at the sizes that all those have.
    pub losses: Vec<Option<f64>>,
    /// For each cutoff and size, whether the next cutoff does the very same work there.
    pub repeats: Vec<Vec<bool>>,
    /// The first size that no cutoff has a time for, and why.
    pub gap: Option<(usize, String)>,
    pub is_final: bool,
    noise: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Best {
    pub cutoff: usize,
    /// The cutoffs around it that are as good within the noise.
    pub low: usize,
    pub high: usize,
}

/// Whether no call of a product of size `n` has a size that only the higher cutoff sends to the leaf.
fn is_alike(entry: &Entry, n: usize, [low, high]: [usize; 2]) -> bool {
    let shrink = match entry.cost {
        Cost::Recursive { b, .. } => b as usize,
        _ => return n <= low && !entry.is_black_box(),
    };
    // The calls at one depth lie between these sizes. A last piece may be a few digits short.
    let [mut least, mut most] = [n; 2];
    while least > high {
        let short = if entry.family.is_sequence() {
            least - (shrink - 1) * least.div_ceil(shrink).min(least / (shrink - 1))
        } else {
            least / shrink
        };
        [least, most] = [short, most.div_ceil(shrink)];
    }
    most <= low
}

impl Best {
    /// `best cutoff 32; 23 to 45 are as good, within the noise`
    pub fn words(self, is_final: bool) -> String {
        match self {
            Self { cutoff, .. } if !is_final => format!("best cutoff so far {cutoff}"),
            Self { cutoff, low, high } if low == high => format!("best cutoff {cutoff}"),
            Self { cutoff, low, high } => {
                format!("best cutoff {cutoff}; {low} to {high} are as good, within the noise")
            }
        }
    }
}

impl Heat {
    pub fn of(
        Grid { plan, judged_from: [least_cutoff, least_size] }: &Grid,
        capture: &Capture,
    ) -> Self {
        let Plan { series, sizes, .. } = plan;
        let timing = |key: &SeriesKey, n: usize| capture.point(key, n).timing;
        let cutoffs: Vec<_> = series.iter().filter_map(|key| key.conditions.cutoff).collect();
        let repeats = |(row, key): (usize, &SeriesKey)| -> Vec<bool> {
            let above = cutoffs.get(row + 1);
            sizes
                .iter()
                .map(|&n| {
                    above.is_some_and(|&above| is_alike(&key.entry, n, [cutoffs[row], above]))
                })
                .collect()
        };
        let repeats: Vec<_> = series.iter().enumerate().map(repeats).collect();
        let mut ratios = vec![vec![None; sizes.len()]; series.len()];
        for (size, &n) in sizes.iter().enumerate() {
            // Cells that do the same work differ only by noise, so they share the median of their times.
            let (rows, mut times) = (Vec::from_iter(0..series.len()), Vec::new());
            for alike in rows.chunk_by(|&row, _| repeats[row][size]) {
                let medians: Vec<_> =
                    alike.iter().filter_map(|&row| Some(timing(&series[row], n)?.median)).collect();
                times
                    .extend(alike.iter().map(|_| Timing::of(&medians).map(|shared| shared.median)));
            }
            let best = times.iter().flatten().copied().fold(f64::INFINITY, f64::min);
            ratios
                .iter_mut()
                .zip(times)
                .for_each(|(row, time)| row[size] = time.map(|time| time / best));
        }
        // A cutoff at which a user's own code is wrong or far too slow must not hold back the others.
        let is_judged = |row: &usize| {
            let key = &series[*row];
            key.conditions.cutoff >= Some(*least_cutoff)
                && (!key.entry.is_black_box()
                    || sizes.iter().all(|&n| capture.point(key, n).problem.is_none()))
        };
        let judged: Vec<_> = (0..series.len()).filter(is_judged).collect();
        let columns = sizes.partition_point(|n| n < least_size)..sizes.len();
        let whole: Vec<_> = columns
            .clone()
            .filter(|&size| judged.iter().all(|&row| ratios[row][size].is_some()))
            .collect();
        let loss = |row: usize| {
            let own: Option<Vec<_>> = whole.iter().map(|&size| ratios[row][size]).collect();
            own.filter(|own| 2 * own.len() > columns.len() && !judged.is_empty())
                .map(|own| mean(&own))
        };
        let first_problem = |&n: &usize| {
            series
                .iter()
                .rev()
                .find_map(|key| Some((n, capture.point(key, n).problem.as_ref()?.reason.clone())))
        };
        let empty = sizes
            .iter()
            .enumerate()
            .filter(|&(size, _)| ratios.iter().all(|row| row[size].is_none()));
        let gap = empty.map(|(_, n)| n).find_map(first_problem);
        let spreads: Vec<_> = series
            .iter()
            .flat_map(|key| sizes.iter().filter_map(|&n| timing(key, n)?.spread()))
            .collect();
        Self {
            repeats,
            cutoffs,
            gap,
            is_final: is_done(plan, capture),
            losses: (0..series.len()).map(loss).collect(),
            noise: (mean(&spreads) / (whole.len() as f64).sqrt()).max(LEAST_NOISE),
            sizes: sizes.clone(),
            ratios,
        }
    }

    pub fn best(&self) -> Option<Best> {
        let losses: Vec<_> = self.losses.iter().map(|loss| loss.unwrap_or(f64::INFINITY)).collect();
        let best = (0..losses.len())
            .filter(|&row| losses[row].is_finite())
            .min_by(|&a, &b| losses[a].total_cmp(&losses[b]))?;
        let is_as_good = |&index: &usize| losses[index] <= losses[best] * (1.0 + self.noise);
        let (low, high) = (
            (0..=best).rev().take_while(is_as_good).last()?,
            (best..losses.len()).take_while(is_as_good).last()?,
        );
        Some(Best { cutoff: self.cutoffs[best], low: self.cutoffs[low], high: self.cutoffs[high] })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog::Catalog;
    use crate::contestant::conditions::Conditions;
    use crate::math::arith::interrupt::Interrupt;

    #[test]
    fn cells_marked_alike_make_the_same_calls() {
        let (catalog, mut rng, mut alike) = (Catalog::default(), fastrand::Rng::with_seed(41), 0);
        for name in
            ["int/karatsuba", "int/toom3", "poly/toom4", "mat/strassen", "mat/laderman"].repeat(60)
        {
            let (entry, n, low) =
                (catalog.by_full_name(name).unwrap(), rng.usize(1..90), rng.usize(1..30));
            let levels = |cutoff| {
                let conditions = Conditions {
                    cutoff: Some(cutoff),
                    ..Conditions::usual(entry.family.arithmetic)
                };
                let interrupt = Interrupt::default();
                entry
                    .contestant
                    .prepare(&entry.setup(conditions, n), &interrupt)
                    .unwrap()
                    .count(&interrupt)
            };
            if is_alike(&entry, n, [low, low + 1 + low / 2]) {
                assert_eq!(levels(low), levels(low + 1 + low / 2), "{name} at {n} and {low}");
                alike += 1;
            }
        }
        assert!(alike > 100);
    }
}
