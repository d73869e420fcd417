//! What a harness recorded of one product, and the recursion that it shows.

use std::collections::HashMap;

use serde::Deserialize;

use crate::math::arith::call_tree::{CallTree, Kind};
use crate::math::arith::probe::Level;
use crate::math::theory::scheme::recovery::Sample;

const MOST_KINDS: usize = 50_000;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Trace {
    /// Those that were called, in the order of their first calls. The first is the product itself.
    functions: Vec<Recorded>,
    /// In place of those, from a harness that counts no operations.
    logs: Vec<Log>,
    pub work: Work,
    /// The products, as the user's code counted them itself.
    pub counter: Option<u64>,
}

/// One function's calls, as they came.
#[derive(Deserialize)]
struct Log {
    /// For each depth, its calls and their largest size.
    levels: Vec<(u64, usize)>,
    /// Each call's depth and size. Empty if there were too many.
    calls: Vec<(usize, usize)>,
}

/// What came of counting the operations.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
pub enum Work {
    /// `steps` is how many operations of the language that took.
    Counted { mults: u64, adds: u64, steps: u64 },
    /// They were not counted, or some were done out of sight.
    #[default]
    Hidden,
    /// It was given up.
    TooMuch,
    /// Nothing was run, since it uses other processes or threads.
    Parallel,
}

/// One function's calls.
#[derive(Default, Deserialize)]
struct Recorded {
    kinds: Vec<RecordedKind>,
    /// The calls from outside it, as runs of one kind.
    roots: Vec<(usize, u64)>,
    /// If not, there were too many kinds to keep their sub-calls.
    is_whole: bool,
    sample: Option<Sample>,
}

/// Calls that are alike. The products and additions are those of them all, without their sub-calls'.
#[derive(Clone, Default, Deserialize)]
struct RecordedKind {
    depth: usize,
    size: usize,
    count: u64,
    mults: u64,
    adds: u64,
    adds_vary: bool,
    /// Runs of one kind, by its place in the whole list.
    calls: Vec<(usize, u64)>,
}

/// A recursion whose calls have stopped shrinking.
#[derive(Clone, Debug, Deserialize)]
pub struct Stall {
    pub function: String,
    pub size: usize,
}

#[derive(Default)]
pub struct Recursion {
    pub levels: Vec<Level>,
    pub tree: Option<CallTree>,
}

/// Adds a call of this kind to runs of calls.
fn push_run(runs: &mut Vec<(usize, u64)>, kind: usize) {
    match runs.last_mut() {
        Some((last, repeats)) if *last == kind => *repeats += 1,
        _ => runs.push((kind, 1)),
    }
}

impl Log {
    fn recorded(&self) -> Recorded {
        if self.calls.is_empty() {
            let kind = |(depth, &(count, size))| RecordedKind {
                depth,
                size,
                count,
                ..RecordedKind::default()
            };
            let roots = Vec::from_iter(self.levels.first().map(|&(count, _)| (0, count)));
            return Recorded {
                kinds: self.levels.iter().enumerate().map(kind).collect(),
                roots,
                ..Recorded::default()
            };
        }
        let mut recorded = Recorded { is_whole: true, ..Recorded::default() };
        let (mut open, mut known) = (Vec::<RecordedKind>::new(), HashMap::new());
        // A call has ended when the next is no deeper. One more at the top ends them all.
        for &(depth, size) in self.calls.iter().chain(&[(0, 0)]) {
            while let Some(ended) = (open.len() > depth).then(|| open.pop()).flatten() {
                let place = *known
                    .entry((ended.depth, ended.size, ended.calls.clone()))
                    .or_insert(recorded.kinds.len());
                recorded.kinds.extend((place == recorded.kinds.len()).then_some(ended));
                recorded.kinds[place].count += 1;
                push_run(
                    open.last_mut().map_or(&mut recorded.roots, |parent| &mut parent.calls),
                    place,
                );
            }
            open.push(RecordedKind { depth: open.len(), size, ..RecordedKind::default() });
        }
        recorded.is_whole = recorded.kinds.len() < MOST_KINDS;
        recorded
    }
}

impl Recorded {
    fn has_recursed(&self) -> bool {
        self.kinds.iter().any(|kind| kind.depth > 0)
    }

    fn has_one_root(&self) -> bool {
        matches!(self.roots[..], [(_, 1)])
    }
}

impl Trace {
    /// That of the outermost function that called itself, or else the product's one call.
    pub fn recursion(&self) -> Recursion {
        let logged: Vec<_> = self.logs.iter().map(Log::recorded).collect();
        let functions = if logged.is_empty() { &self.functions } else { &logged };
        let Some(product) = functions.first() else { return Recursion::default() };
        let chosen = functions.iter().find(|it| it.has_recursed()).unwrap_or(product);
        let mut kinds = chosen.kinds.clone();
        // A transform is called three times, so the product that calls it is the root.
        if !chosen.has_one_root() {
            kinds.iter_mut().for_each(|kind| kind.depth += 1);
            let size = product.kinds.last().map_or(0, |kind| kind.size);
            let calls = chosen.roots.clone();
            kinds.push(RecordedKind {
                depth: 0,
                size,
                count: 1,
                mults: 0,
                adds: 0,
                adds_vary: false,
                calls,
            });
        }
        // What was done outside the recursion, such as padding, is the root's work.
        let inside = Level::total(&levels_of(&kinds));
        let root = kinds.iter_mut().find(|kind| kind.depth == 0);
        if let (Some(root), Work::Counted { mults, adds, .. }) = (root, self.work) {
            root.mults += mults.saturating_sub(inside.mults);
            root.adds += adds.saturating_sub(inside.adds);
        }
        let mut tree = chosen.is_whole.then(|| tree_of(&kinds)).flatten();
        if let Some(tree) = tree.as_mut().filter(|_| chosen.has_one_root()) {
            tree.scheme = chosen.sample.as_ref().and_then(Sample::scheme);
        }
        Recursion { levels: levels_of(&kinds), tree }
    }
}

fn levels_of(kinds: &[RecordedKind]) -> Vec<Level> {
    let depths = kinds.iter().map(|kind| kind.depth + 1).max().unwrap_or(0);
    let mut levels = vec![Level::default(); depths];
    for kind in kinds {
        let own = Level { calls: kind.count, size: kind.size, mults: kind.mults, adds: kind.adds };
        levels[kind.depth] = Level::total(&[levels[kind.depth], own]);
    }
    levels
}

/// A tree numbers its kinds within each depth.
fn tree_of(kinds: &[RecordedKind]) -> Option<CallTree> {
    let mut rows: Vec<Vec<Kind>> = vec![Vec::new(); levels_of(kinds).len()];
    let mut places = Vec::new();
    // A call ends after its sub-calls, so their kinds are earlier in the list.
    for kind in kinds {
        let calls = kind.calls.iter().map(|&(at, repeats)| Some((*places.get(at)?, repeats)));
        let calls = calls.collect::<Option<_>>()?;
        places.push(rows[kind.depth].len());
        rows[kind.depth].push(Kind {
            size: kind.size,
            calls,
            mults: kind.mults.checked_div(kind.count)?,
            adds: kind.adds as f64 / kind.count as f64,
            adds_vary: kind.adds_vary,
        });
    }
    CallTree::new(rows)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::arith::call_tree::ROOT;

    #[test]
    fn calls_in_their_order_make_a_tree() {
        let log = r#"{"logs": [{"levels": [], "calls": [[0, 4], [1, 2], [2, 1], [2, 1], [1, 1], [1, 2], [2, 1], [2, 1]]}]}"#;
        let Recursion { levels, tree } = serde_json::from_str::<Trace>(log).unwrap().recursion();
        assert_eq!(levels.iter().map(|level| level.calls).collect::<Vec<_>>(), [1, 3, 4]);
        assert_eq!(tree.unwrap().kind(ROOT).calls, [(0, 1), (1, 1), (0, 1)]);
    }

    #[test]
    fn the_product_is_the_root_of_a_transform_and_keeps_the_work_outside_it() {
        let trace: Trace = serde_json::from_str(
            r#"{"work": {"counted": {"mults": 10, "adds": 12, "steps": 22}}, "functions": [
                {"kinds": [[0, 2, 1, 10, 12, false, []]], "roots": [[0, 1]], "is_whole": true},
                {"kinds": [[1, 2, 6, 0, 0, false, []], [0, 4, 3, 6, 12, false, [[0, 2]]]],
                 "roots": [[1, 3]], "is_whole": true}]}"#,
        )
        .unwrap();
        let Recursion { levels, tree } = trace.recursion();
        let told: Vec<_> = levels.iter().map(|it| (it.calls, it.size, it.mults, it.adds)).collect();
        assert_eq!(told, [(1, 2, 4, 0), (3, 4, 6, 12), (6, 2, 0, 0)]);
        let whole = *tree.unwrap().subtree(ROOT);
        assert_eq!((whole.calls, whole.mults, whole.adds), (10, 10, 12.0));
    }
}
