//! The conditions that a chart's numbers depend on, in words.

use crate::compact::distinct;
use crate::contestant::conditions::{Condition, Conditions, Setting};
use crate::families;
use crate::lab::analysis::series::Analysis;
use crate::lab::plan::series::SeriesKey;

/// `cutoff 32 · base 10`. A pattern, a ratio, a seed, threads and peeling are named where they are not the usual ones.
pub fn stated(keys: &[&SeriesKey], has_cutoffs: bool) -> String {
    let usual = Conditions { threads: Some(1), ..Conditions::usual(families::FOREIGN.arithmetic) };
    let part = |condition: Condition| {
        let mut settings = Vec::new();
        for setting in keys.iter().filter_map(|key| key.conditions.get(condition)) {
            settings.extend(Some(setting).filter(|setting| !settings.contains(setting)));
        }
        let values = || settings.iter().map(Setting::to_string).collect::<Vec<_>>().join(", ");
        match condition {
            _ if settings.iter().all(|&setting| Some(setting) == usual.get(condition)) => None,
            // The footer and a picture's credit have the kernel.
            Condition::Kernel => None,
            Condition::Cutoff if !has_cutoffs => None,
            Condition::Cutoff => {
                let cutoffs: Vec<_> = distinct(keys.iter().filter_map(|key| key.conditions.cutoff))
                    .iter()
                    .map(usize::to_string)
                    .collect();
                // A user's recursion without a knob stops where it likes.
                let has_no_knob =
                    |key: &&SeriesKey| key.entry.is_own() && key.conditions.cutoff.is_none();
                let whose = if keys.iter().any(has_no_knob) { "built-in " } else { "" };
                Some(format!("{whose}cutoff {}", cutoffs.join(", ")))
            }
            Condition::Ring | Condition::Pattern => Some(values()),
            _ => Some(format!("{} {}", condition.name(), values())),
        }
    };
    Condition::ALL.into_iter().filter_map(part).collect::<Vec<_>>().join(" · ")
}

pub fn of(analysis: &Analysis) -> String {
    stated(&analysis.series.iter().map(|series| &series.key).collect::<Vec<_>>(), true)
}
