//! Every sentence is read back, and held against the points behind it.

use regex_lite::Regex;

use super::metric::Metric;
use super::series::{Analysis, Series};
use super::{growth, verdict};
use crate::catalog::Catalog;
use crate::contestant::choices::Choices;
use crate::contestant::conditions::{Condition, Setting};
use crate::families;
use crate::lab::plan::presets::{self, PRESETS};
use crate::lab::plan::series::Plan;
use crate::lab::plan::sweep::Sweep;
use crate::lab::results::capture::Capture;
use crate::lab::run::synthetic;
use crate::math::kernels::isa::Kernel;

struct Evidence<'a> {
    analysis: &'a Analysis,
    capture: &'a Capture,
    metric: Metric,
}

/// The groups of the pattern, if it is the whole sentence.
fn read(pattern: &str, sentence: &str) -> Option<Vec<String>> {
    let found = Regex::new(&format!("^{}$", pattern.replace('#', r"(-?[\d,]*\d(?:\.\d+)?)")))
        .unwrap()
        .captures(sentence)?;
    Some(
        found.iter().skip(1).map(|group| group.map_or("", |group| group.as_str()).into()).collect(),
    )
}

fn number(text: &str) -> f64 {
    text.replace(',', "").parse().unwrap()
}

/// Whether a figure is this value, to the digits that it shows.
fn shows(figure: &str, value: f64) -> bool {
    let decimals = figure.split_once('.').map_or(0, |(_, decimals)| decimals.len());
    (number(figure) - value).abs()
        <= 0.5001 * 0.1f64.powi(decimals as i32).max(if value > 100.0 { value / 50.0 } else { 0.0 })
}

impl Evidence<'_> {
    fn series(&self, label: &str) -> &Series {
        self.analysis.series.iter().find(|series| series.label == label).unwrap()
    }

    /// At a planned or a probed size.
    fn value(&self, label: &str, n: usize) -> Option<f64> {
        let key = &self.series(label).key;
        self.capture
            .point(key, n)
            .value(self.metric)
            .or(self.capture.probe(key, n).value(self.metric))
    }

    /// Each size that both have, with the loser's value over the winner's.
    fn advantages(&self, winner: &str, loser: &str) -> Vec<(usize, f64)> {
        let advantage =
            |n| Some((n, (self.value(loser, n)? + 1e-300) / (self.value(winner, n)? + 1e-300)));
        (1..=*self.analysis.sizes.last().unwrap()).filter_map(advantage).collect()
    }

    fn at(&self, winner: &str, loser: &str, n: &str) -> f64 {
        self.advantages(winner, loser)
            .into_iter()
            .find(|&(own, _)| own as f64 == number(n))
            .expect("the size was measured")
            .1
    }

    /// In time, it may fall behind by no more than the noise that is put in.
    fn leads_from(&self, winner: &str, loser: &str, n: f64) -> bool {
        let least = if self.metric.is_count() { 1.0 } else { 0.75 };
        let mut later =
            self.advantages(winner, loser).into_iter().filter(|&(own, _)| own as f64 >= n);
        later.next().is_some_and(|(_, first)| first > 1.0)
            && later.all(|(_, advantage)| advantage > least)
    }

    fn holds_crossover(&self, sentence: &str) -> Option<bool> {
        let tie = if self.metric.is_count() { 1.0 } else { 1.34 };
        Some(if let Some([winner, loser, n, leaf]) = read("(.*) overtakes (.*) at n = #(, by its leaf alone)?", sentence).as_deref() {
            let is_leaf = Some(number(n) as usize) <= self.series(winner).key.conditions.cutoff;
            self.leads_from(winner, loser, number(n)) && self.at(winner, loser, &(number(n) - 1.0).to_string()) <= tie && leaf.is_empty() != is_leaf
        } else if let Some([winner, loser, low, high, _]) = read("(.*) overtakes (.*) between n = # and #(, by its leaf alone)?", sentence).as_deref() {
            !self.metric.is_count() && self.leads_from(winner, loser, number(high)) && self.at(winner, loser, low) <= tie
        } else if let Some([winner, is_first, loser, _, first, n]) = read("(.*?) (first )?beats (.*) (at|as early as) n = #, loses that lead, and holds it at the sizes measured from n = #", sentence).as_deref() {
            let all = self.advantages(winner, loser);
            let within = |low: f64, high: f64| all.iter().filter(move |&&(own, _)| (low..high).contains(&(own as f64)));
            let is_earliest = is_first.is_empty() || (all[0].0..number(first) as usize).all(|n| self.at(winner, loser, &n.to_string()) <= tie);
            is_earliest && self.at(winner, loser, first) > 1.0 && within(number(first), number(n)).any(|&(_, advantage)| advantage <= 1.0) && self.leads_from(winner, loser, number(n))
        } else {
            let [winner, cutoff, loser] = &read("(.*) is its own leaf up to its cutoff of #, where it ties with (.*), and then leads; tuning shows where a split first pays", sentence)?[..] else { return None };
            let ties = self.advantages(winner, loser).into_iter().take_while(|&(n, _)| n as f64 <= number(cutoff));
            self.series(winner).key.conditions.cutoff == Some(number(cutoff) as usize)
                && ties.clone().count() > 0 && ties.into_iter().all(|(_, advantage)| (1.0 / tie..=tie).contains(&advantage))
                && self.leads_from(winner, loser, number(cutoff) + 1.0)
        })
    }

    fn holds_ranking(&self, sentence: &str) -> Option<bool> {
        let is_within = |label: &str, n: usize, margin: f64| {
            let own = self.series(label);
            let rivals = self.analysis.series.iter().filter(|other| {
                other.competes() && other.key.entry.is_triangular() == own.key.entry.is_triangular()
            });
            rivals
                .filter_map(|other| self.value(&other.label, n))
                .all(|other| self.value(label, n).unwrap() <= margin * other)
        };
        let margin = if self.metric.is_count() { 1.0 } else { 1.03 };
        Some(
            if let Some([_, ranges]) =
                read("(fastest, to within 3%|fewest .*), at the sizes measured: (.*)", sentence)
                    .as_deref()
            {
                ranges.split("; ").all(|range| {
                    let [label, _, first, _, last, leaf] =
                        &read("(.*) (at|from) n = #( to #)?(, by its leaf alone)?", range).unwrap()
                            [..]
                    else {
                        panic!("{range}")
                    };
                    let sizes = number(first)..=number(if last.is_empty() { first } else { last });
                    let is_leaf =
                        Some(*sizes.end() as usize) <= self.series(label).key.conditions.cutoff;
                    leaf.is_empty() != is_leaf
                        && self
                            .analysis
                            .sizes
                            .iter()
                            .filter(|&&n| sizes.contains(&(n as f64)))
                            .all(|&n| is_within(label, n, margin))
                })
            } else if let Some([n, first, last]) =
                read("at n = #, (.*) and (.*) tie", sentence).as_deref()
            {
                self.at(first, last, n) <= margin
            } else if let Some([n, first, ratio, last]) =
                read("at n = #, (.*) is #× as fast as (.*)", sentence).as_deref()
            {
                shows(ratio, self.at(first, last, n)) && is_within(first, number(n) as usize, 1.0)
            } else if let Some([n, last, ratio, first]) =
                read(r"at n = #, (.*) needs #× the \w+ of (.*)", sentence).as_deref()
            {
                shows(ratio, self.at(first, last, n))
            } else if let Some([own, other, first, last]) = read(
                "(.*) needs fewer products than (.*) at the sizes measured from n = # to #; .*",
                sentence,
            )
            .as_deref()
            {
                self.analysis
                    .sizes
                    .iter()
                    .filter(|&&n| (number(first)..=number(last)).contains(&(n as f64)))
                    .all(|n| self.at(own, other, &n.to_string()) > 1.0)
            } else {
                let [n, first] = &read(r"at n = #, (.*) needs no \w+", sentence)?[..] else {
                    return None;
                };
                self.value(first, number(n) as usize) == Some(0.0)
            },
        )
    }

    fn holds_growth(&self, sentence: &str) -> Option<bool> {
        let [label, exponent, _, margin, rest] =
            &read(r"(.*): \w+ grows? as n\^#( ± #)?(.*)", sentence)?[..]
        else {
            return None;
        };
        let (series, exponent) = (self.series(label), number(exponent));
        let (theory, symbol) =
            (series.theory_exponent(self.metric)?, series.key.entry.growth.symbol());
        let (gap, mut is_true) = (exponent - theory, margin.is_empty() == self.metric.is_count());
        let is_held = gap.abs() <= if margin.is_empty() { 0.0 } else { number(margin) } + 0.000_501;
        let (relation, recurrence) = rest.split_once(", and ").unwrap_or((rest, ""));
        is_true &= match read(", # (above|below) the # of ([^;]*)(; .*)?", relation).as_deref() {
            Some([distance, side, slope, model, _]) => {
                (number(distance) - gap.abs()).abs() < 0.000_501
                    && (side == "above") == (gap > 0.0)
                    && shows(slope, theory)
                    && *model == symbol
                    && (margin.is_empty() || number(distance) > number(margin))
            }
            _ => {
                is_held
                    && [
                        format!(", consistent with {symbol}"),
                        format!(", the slope of {symbol}"),
                        ", which is too wide to name a model".into(),
                    ]
                    .contains(&relation.into())
            }
        };
        let misses: Vec<_> = series
            .values(self.metric)
            .filter_map(|(n, value)| {
                self.metric
                    .of(series.key.theory(n)?)
                    .map(|theory| (value - theory).abs() / theory.max(1.0))
            })
            .collect();
        let exact = misses.iter().filter(|&&miss| miss < 1e-9).count() as f64;
        let is_within =
            |share: &str| misses.iter().all(|miss| 100.0 * miss <= number(share) + 1e-9);
        Some(
            is_true
                && if let Some([count]) =
                    read("equal the recurrence at all # sizes", recurrence).as_deref()
                {
                    number(count) == exact && exact == misses.len() as f64
                } else if let Some([count, all, share]) = read(
                    "equal the recurrence at # of # sizes, within #% of it elsewhere",
                    recurrence,
                )
                .as_deref()
                {
                    [number(count), number(all)] == [exact, misses.len() as f64] && is_within(share)
                } else if let Some([share]) =
                    read("are within #% of the recurrence", recurrence).as_deref()
                {
                    is_within(share)
                } else {
                    recurrence.is_empty()
                        || recurrence.starts_with("the data cannot tell") && !self.metric.is_count()
                },
        )
    }
}

/// Gives the sentences, all of which hold.
fn audited(sweep: &Sweep, noise: f64, rng: &mut fastrand::Rng) -> Vec<String> {
    // The same cutoffs and counts on every processor.
    let sweep = sweep.choosing(&Choices::from_iter([Setting::Kernel(Kernel::Portable)]));
    let mut plan = Plan { probes: true, ..sweep.plan().unwrap() };
    plan.sizes.retain(|&n| n <= if sweep.family.is_sequence() { 1024 } else { 72 });
    plan.series.retain(|key| key.obstacle().is_none());
    let capture = synthetic::capture_with(&plan, &mut || 1.0 + noise * (rng.f64() - 0.5));
    let (analysis, mut all) = (Analysis::of(&plan, &capture), Vec::new());
    for metric in [Metric::Seconds, Metric::Mults, Metric::Adds, Metric::Operations] {
        let mut sentences: Vec<_> = analysis
            .crossovers(metric)
            .iter()
            .map(|found| verdict::crossover(&analysis, found))
            .collect();
        sentences.extend(verdict::leaders(&analysis, metric));
        for size in 0..plan.sizes.len() {
            sentences.extend(verdict::lead(&analysis, metric, (0, size)));
            sentences.extend(
                verdict::trade(&analysis, [plan.series.len() - 1, 0], size)
                    .filter(|_| metric == Metric::Mults),
            );
        }
        let fitted = analysis.series.iter().filter(|series| series.fit(metric).is_ok());
        sentences.extend(fitted.map(|series| growth::sentence(series, metric)));
        let evidence = Evidence { analysis: &analysis, capture: &capture, metric };
        for sentence in &sentences {
            let holds =
                [Evidence::holds_crossover, Evidence::holds_ranking, Evidence::holds_growth]
                    .iter()
                    .find_map(|holds| holds(&evidence, sentence));
            assert_eq!(holds, Some(true), "{metric:?}: {sentence}\n{sweep:?}");
        }
        all.extend(sentences);
    }
    all
}

#[test]
fn every_sentence_of_every_preset_holds() {
    let (catalog, mut rng) = (Catalog::default(), fastrand::Rng::with_seed(31));
    for preset in PRESETS.iter() {
        assert!(!audited(&preset.sweep(&catalog), 0.05, &mut rng).is_empty());
    }
    let cutoff = Choices::from_iter([Setting::Cutoff(8)]);
    let sentences = audited(
        &presets::find("textbook-matrices").unwrap().sweep(&catalog).choosing(&cutoff),
        0.0,
        &mut rng,
    );
    assert!(
        sentences
            .iter()
            .any(|sentence| sentence.starts_with("strassen first beats split8 at n = 16,")),
        "{sentences:#?}"
    );
}

#[test]
fn every_sentence_of_seeded_plans_holds() {
    let (catalog, mut rng, mut crossovers) = (Catalog::default(), fastrand::Rng::with_seed(32), 0);
    for _ in 0..100 {
        let family = rng.choice(&families::ALL[..3]).unwrap().0;
        let mut algorithms: Vec<_> = catalog
            .of_family(family)
            .filter(|entry| entry.reports.internals && entry.name != "peasant")
            .cloned()
            .collect();
        rng.shuffle(&mut algorithms);
        algorithms.truncate(rng.usize(2..=4));
        let last = if family.is_sequence() { 300 } else { 48 };
        let sizes = format!(
            "{}..{}:x{}",
            rng.usize(1..6),
            rng.usize(last / 2..last),
            rng.choice([1.3, 1.6, 2.0]).unwrap()
        );
        let cutoffs = [(); 2].map(|()| Setting::Cutoff(rng.usize(1..20)));
        let choices =
            Choices::default().with(Condition::Cutoff, cutoffs[..rng.usize(1..=2)].iter().copied());
        let sweep = Sweep {
            algorithms,
            sizes: sizes.parse().unwrap(),
            choices,
            ..Sweep::usual(family, &catalog)
        };
        crossovers += audited(&sweep, 0.2 * rng.f64(), &mut rng)
            .iter()
            .filter(|sentence| sentence.contains("overtakes") || sentence.contains("beats"))
            .count();
    }
    assert!(crossovers > 100, "{crossovers}");
}
