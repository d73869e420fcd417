//! A recurrence's tree: nodes and edges at the top, and each level's count × cost = total.

use super::branches::Branches;
use crate::chart::drawing::{Anchor, Drawing, Ink, Type};
use crate::chart::figure::Figure;
use crate::math::arith::probe::Level;
use crate::solve::recurrence::{Measured, WorkedRecurrence};
use crate::text::quantity::{count, grouped, percent, trimmed};

/// One level by the recurrence, and as it was counted. Either may be missing.
#[derive(Default)]
pub struct LevelSum {
    /// `9 calls on 256`
    pub calls: String,
    /// `9 × 256`, with the mean cost where the calls differ.
    pub factors: String,
    pub total: Option<f64>,
    pub share: Option<f64>,
    pub counted_calls: Option<u64>,
    pub counted_share: Option<f64>,
}

pub struct RecurrenceTree<'a> {
    pub worked: Option<&'a WorkedRecurrence>,
    pub measured: Option<&'a Measured>,
    pub levels: Vec<LevelSum>,
}

/// Whole numbers in full, and others to four digits.
pub fn amount(value: f64) -> String {
    if value.fract() == 0.0 && value >= 0.0 || value >= 1e3 {
        count(value, 11)
    } else {
        trimmed(value, 4)
    }
}

impl<'a> RecurrenceTree<'a> {
    pub fn of(worked: Option<&'a WorkedRecurrence>, measured: Option<&'a Measured>) -> Self {
        let (rows, counted) = (
            worked.map_or(&[][..], |own| &own.levels),
            measured.map_or(&[][..], |own| &own.levels),
        );
        let work = |level: &Level| (level.mults + level.adds) as f64;
        let share = |part: f64, whole: f64| Some(part / whole).filter(|_| whole > 0.0);
        let (all, all_counted) =
            (rows.iter().map(|row| row.work).sum(), counted.iter().map(work).sum());
        let calls = |number: f64, bound: &str, size: u64| {
            format!(
                "{} call{} on {bound}{}",
                amount(number),
                if number == 1.0 { "" } else { "s" },
                grouped(size)
            )
        };
        let level = |depth: usize| {
            let (row, level) = (rows.get(depth), counted.get(depth));
            let predicted = row.map(|row| LevelSum {
                calls: calls(row.calls, if row.is_even { "" } else { "≤ " }, row.size),
                factors: format!(
                    "{} × {}{}",
                    amount(row.calls),
                    if row.is_even { "" } else { "≈" },
                    amount(row.work / row.calls)
                ),
                total: Some(row.work),
                share: share(row.work, all),
                ..LevelSum::default()
            });
            let seen = || LevelSum {
                calls: calls(counted[depth].calls as f64, "≤ ", counted[depth].size as u64),
                ..LevelSum::default()
            };
            LevelSum {
                counted_calls: level.map(|level| level.calls),
                counted_share: level.and_then(|level| share(work(level), all_counted)),
                ..predicted.unwrap_or_else(seen)
            }
        };
        Self { worked, measured, levels: (0..rows.len().max(counted.len())).map(level).collect() }
    }

    pub fn n(&self) -> u64 {
        self.worked.map(|own| own.n).or(self.measured.map(|own| own.n)).unwrap_or(0)
    }

    /// A node's id is its size.
    pub fn branches(&self, levels: usize, across: usize) -> Branches {
        let levels = self.worked.map_or(0, |own| own.levels.len()).min(levels);
        Branches::grow(self.n(), levels, across, &|size| {
            self.worked?.recurrence.calls_of(size, across)
        })
    }

    pub fn wordings(&self, size: u64) -> Vec<String> {
        vec![
            format!("{}({size})", self.worked.map_or("T", |own| &own.recurrence.name)),
            size.to_string(),
        ]
    }

    /// That of the first `levels` levels, if the recurrence gives any.
    pub fn sum(&self, levels: usize) -> Option<f64> {
        self.levels.iter().take(levels).filter_map(|level| level.total).reduce(|a, b| a + b)
    }

    pub fn largest_share(&self) -> f64 {
        let shares = self.levels.iter().flat_map(|level| [level.share, level.counted_share]);
        shares.flatten().fold(f64::MIN_POSITIVE, f64::max)
    }

    /// Where the counts come from.
    pub fn source(&self) -> Option<String> {
        let entry = &self.measured?.entry;
        Some(match entry.is_black_box() {
            true => format!("the calls of {} are traced; its toll is assumed", entry.label()),
            false => format!("counted: {} at cutoff 1", entry.label()),
        })
    }

    pub fn figure(&self, text: &str) -> Option<Figure> {
        const TREE: f64 = 1060.0;
        self.levels.first()?;
        let mut drawing = Drawing::default();
        let pitch = ((drawing.size[1] - 50.0) / (self.levels.len() + 1) as f64).min(150.0);
        let (size, height) =
            ((0.6 * pitch).min(22.0), |depth: usize| 50.0 + (depth as f64 + 0.5) * pitch);
        let set = |ink, anchor| Type::new(size, ink, anchor);
        let branches = self.branches(self.levels.len(), 100);
        branches.draw(&mut drawing, [0.0, height(0)], [TREE, pitch], &|size| {
            (self.wordings(size), Ink::Series(0))
        });
        drawing.write([1290.0, 20.0], "count × cost", set(Ink::Quiet, Anchor::Right));
        drawing.write([1470.0, 20.0], "total", set(Ink::Quiet, Anchor::Right));
        drawing.write([1500.0, 20.0], "predicted", set(Ink::Series(0), Anchor::Left));
        if self.levels[0].counted_share.is_some() {
            drawing.write([1630.0, 20.0], "counted", set(Ink::Series(1), Anchor::Left));
        }
        for (depth, level) in self.levels.iter().enumerate() {
            let y = height(depth);
            if depth >= branches.0.len() {
                drawing.fill([0.0, y - 0.35 * pitch], [TREE, 0.7 * pitch], Ink::Series(0), 0.16);
                drawing.write([TREE / 2.0, y], &level.calls, set(Ink::Text, Anchor::Middle));
            }
            drawing.write([1290.0, y], &level.factors, set(Ink::Text, Anchor::Right));
            level.total.inspect(|&total| {
                drawing.write(
                    [1470.0, y],
                    format!("= {}", amount(total)),
                    set(Ink::Text, Anchor::Right),
                )
            });
            let bars: Vec<_> = [level.share, level.counted_share]
                .into_iter()
                .enumerate()
                .filter_map(|(slot, share)| Some((slot, share?)))
                .collect();
            for (nth, &(slot, share)) in bars.iter().enumerate() {
                let (length, thickness) =
                    (230.0 * share / self.largest_share(), (0.4 * pitch).min(24.0));
                let top = y + (nth as f64 - bars.len() as f64 / 2.0) * thickness;
                drawing.fill(
                    [1500.0, top],
                    [length.max(1.0), 0.9 * thickness],
                    Ink::Series(slot),
                    1.0,
                );
                drawing.write(
                    [1508.0 + length, top + thickness / 2.0],
                    percent(share),
                    Type::new(0.8 * thickness, Ink::Text, Anchor::Left),
                );
            }
        }
        if let Some(sum) = self.sum(usize::MAX) {
            let y = height(self.levels.len());
            drawing.line([1100.0, y - pitch / 2.0], [1470.0, y - pitch / 2.0]);
            drawing.write(
                [1470.0, y],
                format!("sum = {}", amount(sum)),
                set(Ink::Text, Anchor::Right).bold(),
            );
        }
        let subtitle = [
            self.worked.map(WorkedRecurrence::headline),
            Some(format!("the tree at n = {}", grouped(self.n()))),
            self.source(),
        ];
        Some(Figure::drawn(
            "recurrence",
            [text.into(), subtitle.into_iter().flatten().collect::<Vec<_>>().join(" · ")],
            drawing,
        ))
    }
}
