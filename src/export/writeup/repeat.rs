//! The commands that measure a plan again.

use crate::compact::distinct;
use crate::contestant::choices::{Choices, listed};
use crate::contestant::conditions::{Condition, Conditions, Setting};
use crate::families;
use crate::lab::plan::series::{Measure, Plan, SeriesKey};

/// `4..1024` where they double.
pub fn sizes(plan: &Plan) -> String {
    let sizes = &plan.sizes;
    let steps = distinct(sizes.array_windows().map(|[a, b]| b - a));
    match (&sizes[..], &steps[..]) {
        ([first, _, .., last], _) if sizes.array_windows().all(|[a, b]| *b == 2 * a) => {
            format!("{first}..{last}")
        }
        ([first, _, .., last], [step]) => format!("{first}..{last}:+{step}"),
        _ => sizes.iter().map(usize::to_string).collect::<Vec<_>>().join(","),
    }
}

/// A saved run never holds a user's program, so its place is left to be filled in.
fn own_options(key: &SeriesKey) -> Vec<String> {
    let entry = &key.entry;
    let mut words = match entry.contestant.options() {
        [] if entry.reports.calls => vec!["--function".into(), "YOUR_FILE".into()],
        [] => vec!["--command".into(), "YOUR_COMMAND".into()],
        options => options.to_vec(),
    };
    let label = entry.name.split_once(':').map_or("", |(_, label)| label);
    words.extend(["--label", label, "--family", entry.family.prefix].map(String::from));
    words
}

/// One command, or more if its algorithms had cutoffs of their own. None for a user's table.
pub fn commands(plan: &Plan) -> Vec<String> {
    let keys: Vec<_> =
        plan.series.iter().filter(|key| key.entry.family != &families::FOREIGN).collect();
    let cutoffs = |own: &SeriesKey| {
        distinct(
            keys.iter()
                .filter(|key| key.entry == own.entry)
                .filter_map(|key| key.conditions.cutoff),
        )
    };
    let mut lists = distinct(keys.iter().map(|key| cutoffs(key)).filter(|list| !list.is_empty()));
    if lists.is_empty()
        || lists.len() > 1
            && keys.iter().all(|key| key.conditions.cutoff == key.entry.cutoff(&key.conditions))
    {
        lists = vec![Vec::new()];
    }
    let command = |(nth, list): (usize, &Vec<usize>)| {
        let is_here = |key: &&&SeriesKey| {
            list.is_empty() || cutoffs(key) == *list || nth == 0 && cutoffs(key).is_empty()
        };
        let mut own: Vec<_> = keys.iter().filter(is_here).copied().collect();
        let choices: Choices = own.iter().flat_map(|key| key.settings()).collect();
        let choices = choices.with(Condition::Cutoff, list.iter().copied().map(Setting::Cutoff));
        let usual = Conditions {
            threads: Some(1),
            ..Conditions::usual(own.first()?.entry.family.arithmetic)
        };
        own.dedup_by_key(|key| key.entry.full_name());
        let (programs, built_in): (Vec<_>, Vec<_>) =
            own.into_iter().partition(|key| key.entry.is_own());
        let mut words: Vec<String> = vec!["mulscope".into(), "sweep".into()];
        let mut option = |name: &str, value: String| {
            words.extend(
                [format!("--{name}"), value.clone()].into_iter().filter(|_| !value.is_empty()),
            )
        };
        option(
            "algos",
            built_in.iter().map(|key| key.entry.full_name()).collect::<Vec<_>>().join(","),
        );
        option("sizes", sizes(plan));
        for condition in Condition::ALL {
            let is_usual = match choices.of(condition) {
                // One kernel is the machine's, and the report names it. A user's code has a base of its own.
                [_] if condition == Condition::Kernel => true,
                &[only] => Some(only) == usual.get(condition) && condition != Condition::Base,
                _ => false,
            };
            option(
                condition.name(),
                if is_usual { String::new() } else { listed(choices.of(condition)) },
            );
        }
        let measure = [(Measure::Time, "time"), (Measure::Counts, "counts")]
            .into_iter()
            .find(|own| own.0 == plan.measure);
        option("measure", measure.map_or("", |own| own.1).into());
        option("budget", plan.budget.to_string());
        option("out", "again.json".into());
        words.extend(programs.into_iter().flat_map(own_options));
        words.extend((nth > 0).then(|| "--resume".into()));
        Some(shell_words::join(words))
    };
    lists.iter().enumerate().filter_map(command).collect()
}
