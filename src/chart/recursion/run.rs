//! One series' recorded calls at one size, and the words for them.

use crate::chart::conditions;
use crate::contestant::operands::Ratio;
use crate::explain::call_name;
use crate::lab::analysis::series::{Analysis, Series};
use crate::lab::results::capture::Point;
use crate::math::arith::call_tree::{CallTree, Kind, KindId, ROOT};
use crate::math::theory::growth::Growth;
use crate::text::quantity::{count, grouped};

#[derive(Clone, Copy)]
pub struct RecordedRun<'a> {
    /// Those of the series and the size, in the analysis.
    pub place: (usize, usize),
    pub series: &'a Series,
    pub n: usize,
    pub point: &'a Point,
    pub tree: &'a CallTree,
}

impl<'a> RecordedRun<'a> {
    pub fn at(analysis: &'a Analysis, place: (usize, usize)) -> Option<Self> {
        let series = analysis.series.get(place.0)?;
        let point = &series.points[place.1];
        Some(Self {
            place,
            series,
            n: analysis.sizes[place.1],
            point,
            tree: point.tree.as_deref()?,
        })
    }

    /// A user's function is traced only while that is quick, so its last tree stands for larger sizes.
    pub fn near(analysis: &'a Analysis, (series, size): (usize, usize)) -> Option<Self> {
        let least = if analysis.series.get(series)?.key.entry.is_black_box() { 0 } else { size };
        (least..=size).rev().find_map(|size| Self::at(analysis, (series, size)))
    }

    /// The most telling recursion, other than that of the series `unwanted`: at `n` if that is given,
    /// and otherwise at the largest size. A user's own comes first, and then one that saves products.
    pub fn deepest(
        analysis: &'a Analysis,
        n: Option<usize>,
        unwanted: Option<usize>,
    ) -> Option<Self> {
        let runs = analysis.places().filter_map(|place| Self::at(analysis, place));
        runs.filter(|run| n.is_none_or(|n| n == run.n)).max_by_key(|run| {
            let entry = &run.series.key.entry;
            let saves = matches!(entry.growth, Growth::Split { .. });
            (
                Some(run.place.0) != unwanted,
                run.tree.height() > 0,
                entry.is_own(),
                saves,
                run.n,
                run.rank(),
            )
        })
    }

    /// The other series' runs at the same size.
    pub fn rivals(self, analysis: &'a Analysis) -> Vec<Self> {
        let others = (0..analysis.series.len()).filter(|&series| series != self.place.0);
        others.filter_map(|series| Self::at(analysis, (series, self.place.1))).collect()
    }

    /// Of several rivals, the deepest is shown, and then the widest.
    pub fn rank(self) -> (usize, u64) {
        (self.tree.height(), self.tree.subtree(ROOT).mults)
    }

    /// `32 words`, or `4×4`
    pub fn size(self, size: usize) -> String {
        let (key, number) = (&self.series.key, grouped(size));
        match size {
            0 => "?".into(),
            _ if !key.entry.family.is_sequence() => format!("{number}×{number}"),
            1 => format!("1 {}", key.unit().trim_end_matches('s')),
            _ => format!("{number} {}", key.unit()),
        }
    }

    /// That of the last call on a path from the root.
    pub fn name(self, path: &[u64]) -> String {
        let Some((&nth, above)) = path.split_last() else { return "whole".into() };
        let (key, parent) = (&self.series.key, self.tree.at(above));
        let own = call_name(&key.entry, self.tree.kind(parent).fan_out() as usize, nth as usize);
        // Uneven operands are cut into pieces, which the tree cannot tell from halves.
        own.filter(|_| key.conditions.ratio == Ratio::EVEN).unwrap_or(format!("call {}", nth + 1))
    }

    /// `9 × 16` for each depth within a call, with the range of sizes where they differ.
    pub fn levels(self, top: KindId) -> Vec<String> {
        let level = |(counts, kinds): (Vec<u64>, &Vec<Kind>)| {
            let [least, most] = size_range(&counts, kinds);
            let size = match most {
                0 => "?".into(),
                _ if least == most => grouped(most),
                _ => format!("{}–{}", grouped(least), grouped(most)),
            };
            format!("{} × {size}", count(counts.iter().sum::<u64>() as f64, 9))
        };
        self.tree.census(top).into_iter().zip(&self.tree.kinds[top.0..]).map(level).collect()
    }

    pub fn conditions(self) -> String {
        conditions::stated(&[&self.series.key], true)
    }
}

/// The least and the greatest size among the kinds that have calls.
fn size_range(counts: &[u64], kinds: &[Kind]) -> [usize; 2] {
    let sizes =
        || kinds.iter().zip(counts).filter(|(_, count)| **count > 0).map(|(kind, _)| kind.size);
    [sizes().min(), sizes().max()].map(Option::unwrap_or_default)
}
