//! Predicting how long a product will take, before starting it.

use std::collections::BTreeMap;

use super::sampling::SELF_WARMING;
use crate::lab::plan::series::SeriesKey;

const MOST_STALLS: usize = 2;

/// The times seen for one series, scaled to other sizes by the algorithm's own cost. A user's own
/// code has none, and goes by the slope of its times.
pub struct Forecast {
    key: SeriesKey,
    seen: BTreeMap<usize, f64>,
    /// How often it was stopped where nothing showed that the size was to blame.
    stalls: usize,
    /// The seconds that its last operands took to make and hand over.
    pub preparing: f64,
}

impl Forecast {
    pub fn new(key: SeriesKey) -> Self {
        Self { key, seen: BTreeMap::new(), stalls: 0, preparing: 0.0 }
    }

    /// Noise only ever slows a product, so the quickest time stands.
    pub fn observe(&mut self, n: usize, seconds: f64) {
        self.seen.entry(n).and_modify(|best| *best = best.min(seconds)).or_insert(seconds);
    }

    fn nearest_below(&self, n: usize) -> Option<(usize, f64)> {
        self.seen.range(..=n).next_back().map(|(&size, &seconds)| (size, seconds))
    }

    pub fn seconds(&self, n: usize) -> Option<f64> {
        if self.key.entry.is_black_box() {
            let (size, seconds) = self.nearest_below(n)?;
            // Over two octaves, noise tilts it less.
            let slope = self
                .nearest_below(size / 4)
                .or(self.nearest_below(size / 2))
                .map_or(0.0, |(smaller, quicker)| {
                    (seconds / quicker).log(size as f64 / smaller as f64)
                });
            return Some(seconds * (n as f64 / size as f64).powf(slope.clamp(0.0, 3.0)));
        }
        let work = |n: usize| match self.key.theory(n) {
            Some(operations) => operations.mults + operations.adds,
            None => self.key.entry.growth.at(n as f64),
        };
        self.nearest_below(n).map(|(size, seconds)| seconds * work(n) / work(size))
    }

    /// Takes in a run that was stopped after `limit` seconds. Gives whether it hung: whether even a
    /// far steeper growth than any product's would have left it well within them.
    pub fn stopped(&mut self, n: usize, limit: f64) -> bool {
        let worst = self
            .nearest_below(n)
            .map(|(size, seconds)| 20.0 * seconds * (n as f64 / size as f64).powi(4));
        let is_black_box = self.key.entry.is_black_box();
        // A hang costs one point, until it is a habit.
        if is_black_box && worst.is_none_or(|worst| worst < limit) && self.stalls < MOST_STALLS {
            self.stalls += 1;
        } else {
            self.observe(n, limit);
        }
        is_black_box && worst.is_some_and(|worst| worst < limit)
    }

    /// A smaller size to try before trusting the prediction for `n`. A tiny product is mostly
    /// overhead, and scaling it far would forecast many times too much.
    pub fn pilot_size(&self, n: usize, budget: f64) -> Option<usize> {
        match self.nearest_below(n) {
            // Tiny operands may be the very ones that a user's code gets wrong.
            _ if self.key.entry.is_black_box() => None,
            None => (n > 1).then_some(1),
            Some((size, seconds)) => {
                (2 * size < n && seconds < SELF_WARMING.min(budget / 8.0)).then_some(2 * size)
            }
        }
    }
}
