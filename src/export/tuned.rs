//! The reports of tuning and of reach, and saving the thresholds.

use std::path::PathBuf;

use super::columns::{OF_OPERANDS, conditions, extra, remaining};
use super::report::{Cell, Record, Report};
use crate::compact::distinct;
use crate::contestant::conditions::Condition;
use crate::contestant::family::Yardstick;
use crate::error::{BadInput, Failure, bad_input};
use crate::input::home::TunedFile;
use crate::lab::search::break_even::{BreakEven, Payoff};

use crate::lab::plan::series::{SeriesKey, varying};
use crate::lab::results::capture::Capture;
use crate::lab::search::heat::Best;
use crate::lab::search::reach::{Reach, in_yardstick_units};
use crate::lab::search::tuning::{Rung, Tuning};
use crate::math::algorithms::thresholds::Tuned;
use crate::text::quantity::{grouped, seconds};

/// `toom3 overtakes karatsuba between n = 380 and 410; GMP 6.1.2's Skylake tuning has 73`
fn sentence(rung: &Rung, extra: &[Condition]) -> String {
    let conditions = Some(rung.key.suffixes(extra))
        .filter(|own| !own.is_empty())
        .map(|own| format!("{}: ", own.trim()));
    let published =
        rung.published.map(|n| format!("; GMP 6.1.2's Skylake tuning has {}", grouped(n)));
    conditions.unwrap_or_default() + &rung.sentence + &published.unwrap_or_default()
}

/// What the tuning of a user's own code came to, and what it had to leave out.
pub fn own_remarks(tuning: &Tuning, capture: &Capture) -> Vec<String> {
    let mut remarks = Vec::new();
    for key in tuning.keys.iter().filter(|key| key.entry.is_black_box() && tuning.measure.times()) {
        let (heat, name) = (tuning.heat(key, capture), key.label_among(&tuning.keys));
        let (first, last) = (heat.sizes[0], heat.sizes[heat.sizes.len() - 1]);
        let sizes = format!("from n = {} to {} {}", grouped(first), grouped(last), key.unit());
        if let Some(Best { cutoff, low, high }) = heat.best() {
            let mut remark = format!("{name} is fastest with a cutoff of {cutoff}, {sizes}");
            if low < high {
                remark += &format!("; cutoffs of {low} to {high} are as good, within the noise");
            }
            if high >= last {
                remark += &format!("; {high} was the largest tried, so splitting may not pay yet");
            }
            remarks.push(remark);
        }
        let is_faulty = |cutoff: &&usize| {
            heat.sizes
                .iter()
                .any(|&n| capture.point(&key.at_cutoff(**cutoff), n).status().is_fault())
        };
        let faulty: Vec<_> = heat.cutoffs.iter().filter(is_faulty).collect();
        if let Some(first) = faulty.first() {
            let all: Vec<_> = faulty.iter().map(|cutoff| cutoff.to_string()).collect();
            remarks.push(format!("{name} is wrong or fails with a cutoff of {}; mulscope check --cutoff {first} shows how", all.join(", ")));
        }
    }
    remarks
}

/// Why the two break-evens differ, if they do.
pub fn why_later([counted, timed]: &[Option<BreakEven>; 2]) -> Option<&'static str> {
    let (counted, timed) =
        (counted.as_ref()?.from[0]?.n, timed.as_ref().filter(|timed| timed.next.is_none())?);
    match timed.from[0].map_or(timed.largest, |payoff| payoff.n) {
        n if 2 * n > 3 * counted => Some(
            "A count prices all operations alike, but a leaf is one tight loop, while a split also pays for calls and for passes over memory",
        ),
        n if 3 * n < 2 * counted && timed.from[0].is_some() => Some(
            "A count prices all operations alike, but a split trades products for additions, which may take less time",
        ),
        _ => None,
    }
}

fn break_even_remarks(tuning: &Tuning, capture: &Capture) -> Vec<String> {
    let (mut remarks, mut reasons) = (Vec::new(), Vec::new());
    for key in &tuning.keys {
        let both = tuning.break_even(key, capture);
        let told = |(found, is_timed): (&Option<BreakEven>, bool)| {
            let BreakEven { from, largest, .. } =
                found.as_ref().filter(|found| found.largest > 0)?;
            let amount = |value: f64| if is_timed { seconds(value) } else { grouped(value as u64) };
            let parity = |(payoff, word): (&Option<Payoff>, &str)| match payoff {
                Some(Payoff { n, split, leaf }) => format!(
                    "{word} n = {} ({} against {})",
                    grouped(*n),
                    amount(*split),
                    amount(*leaf)
                ),
                None => format!("no {word} n up to {}", grouped(*largest)),
            };
            let verb = if is_timed {
                "of the sizes timed, pulls ahead at"
            } else {
                "first takes fewer operations at"
            };
            Some(format!(
                "{verb} {}",
                from.iter().zip(["even", "odd"]).map(parity).collect::<Vec<_>>().join(" and ")
            ))
        };
        let parts: Vec<_> = both.iter().zip([false, true]).filter_map(told).collect();
        let name = key.entry.full_name() + &key.suffixes(&varying(&tuning.keys));
        remarks.extend(
            (!parts.is_empty()).then(|| format!("One level of {name} {}", parts.join("; and, "))),
        );
        reasons.extend(why_later(&both).map(String::from));
    }
    [remarks, distinct(reasons)].concat()
}

pub fn cutoffs(tuning: &Tuning, capture: &Capture) -> Report {
    let (ladder, extra) =
        (tuning.ladders(capture).into_iter().flatten().collect::<Vec<_>>(), extra(&tuning.keys));
    let last = remaining(&tuning.keys);
    let record = |key: &SeriesKey| -> Record {
        let best = tuning.heat(key, capture).best();
        let rung = ladder.iter().find(|rung| rung.key.at_cutoff(1) == key.at_cutoff(1));
        let mut record = vec![
            ("algorithm", Cell::text(key.entry.full_name())),
            ("cutoff", Cell::count(best.map(|best| best.cutoff))),
            ("cutoff_low", Cell::count(best.map(|best| best.low))),
            ("cutoff_high", Cell::count(best.map(|best| best.high))),
            ("unit", Cell::text(key.unit())),
            ("crossover", Cell::count(rung.and_then(|rung| rung.from.as_ref()).map(|&(n, _)| n))),
            ("gmp_crossover", Cell::count(rung.and_then(|rung| rung.published))),
        ];
        record.extend(conditions(key, &[&OF_OPERANDS[..2], &extra].concat()));
        let names = [["even_from", "odd_from"], ["timed_even_from", "timed_odd_from"]];
        for (names, found) in names.into_iter().zip(tuning.break_even(key, capture)) {
            let sizes = found
                .unwrap_or_default()
                .from
                .map(|payoff| Cell::count(payoff.map(|payoff| payoff.n)));
            record.extend(names.into_iter().zip(sizes));
        }
        record.extend(conditions(key, &last[extra.len()..]));
        record
    };

    Report {
        remarks: break_even_remarks(tuning, capture)
            .into_iter()
            .chain(ladder.iter().map(|rung| sentence(rung, &extra)))
            .chain(own_remarks(tuning, capture))
            .collect(),
        ..Report::new(
            "tune",
            &[
                "seed",
                "threads",
                "kernel",
                "base",
                "ring",
                "unit",
                "timed_odd_from",
                "gmp_crossover",
                "cutoff_high",
                "cutoff_low",
            ],
            tuning.keys.iter().map(record),
        )
        .showing(&tuning.keys)
    }
}

/// The heat map, a cell to a row.
pub fn heat(tuning: &Tuning, key: &SeriesKey, capture: &Capture) -> Report {
    let heat = tuning.heat(key, capture);
    let cells = heat.cutoffs.iter().zip(&heat.ratios).flat_map(|(&cutoff, row)| {
        heat.sizes.iter().zip(row).map(move |(&n, &ratio)| (cutoff, n, ratio))
    });
    let record = |(cutoff, n, ratio): (usize, usize, Option<f64>)| {
        let mut record = vec![
            ("algorithm", Cell::text(key.entry.full_name())),
            ("n", Cell::count(Some(n))),
            ("unit", Cell::text(key.unit())),
            ("cutoff", Cell::count(Some(cutoff))),
            ("seconds", Cell::seconds(capture.point(&key.at_cutoff(cutoff), n).seconds())),
            ("over_best", Cell::number(ratio)),
        ];
        record.extend(conditions(key, &Condition::ALL[1..]));
        record
    };
    Report::new("cutoff", &[], cells.map(record))
}

pub fn reach(reach: &Reach, capture: &Capture) -> Report {
    let extra = remaining(&reach.keys);
    let record = |key: &SeriesKey| -> Record {
        let (found, yardstick) = (reach.found(key, capture), key.entry.family.yardstick);
        let size = found.filter(|_| yardstick.is_some()).map(|(n, _)| in_yardstick_units(key, n));
        let mut record = vec![
            ("algorithm", Cell::text(key.entry.full_name())),
            ("n", Cell::count(found.map(|(n, _)| n))),
            ("unit", Cell::text(key.unit())),
            ("seconds", Cell::seconds(found.map(|(_, seconds)| seconds))),
            ("size", Cell::number(size)),
            ("size_unit", Cell::maybe_text(yardstick.map(|yardstick| yardstick.unit))),
            ("yardstick", Cell::number(yardstick.map(|Yardstick { size, .. }| size))),
            (
                "ratio",
                Cell::number(size.zip(yardstick).map(|(size, yardstick)| size / yardstick.size)),
            ),
        ];
        record.extend(conditions(key, &OF_OPERANDS[..2]));
        record.push(("note", Cell::maybe_text(reach.obstacle(key, capture))));
        record.extend(conditions(key, &extra));
        record
    };
    let remarks = vec!["The yardstick is what one course gives as a second's work.".into()];
    Report {
        remarks,
        ..Report::new(
            "reach",
            &["seed", "threads", "kernel", "base", "ring", "note", "unit", "n"],
            reach.keys.iter().map(record),
        )
        .showing(&reach.keys)
    }
}

/// The saved thresholds. A file that cannot be read stops a save, unless it `may_be_replaced`.
pub fn saved(may_be_replaced: bool) -> Result<TunedFile, BadInput> {
    match TunedFile::read() {
        Err(_) if may_be_replaced => Ok(TunedFile::default()),
        file => file.map_err(|why| {
            bad_input!("{why}; mend it, or replace it with mulscope tune --save --force")
        }),
    }
}

/// Adds the new thresholds to those in `file`, and gives its path.
pub fn save(mut file: TunedFile, tuned: Tuned) -> Result<PathBuf, Failure> {
    let path = TunedFile::path().ok_or(Failure::Run(
        "there is no configuration folder; set HOME or XDG_CONFIG_HOME".into(),
    ))?;
    for (kernel, thresholds) in tuned.0 {
        file.kernel.entry(kernel).or_default().extend(thresholds);
    }
    let text = format!(
        "# Written by mulscope tune --save.\n{}",
        toml::to_string(&file).expect("names and numbers are TOML")
    );
    super::file::keep(&path, text.as_bytes()).map(|()| path)
}
