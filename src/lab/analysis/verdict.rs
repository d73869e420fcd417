//! An analysis in words: who wins, from which size, and by how much.

use super::crossover::TIMING_MARGIN;
use super::metric::Metric;
use super::series::{Analysis, Crossover, Series};

use crate::text::quantity::{grouped, times};

const MOST_LEADERS: usize = 8;
/// Up to its cutoff an algorithm makes no split, so a lead there is not its method's.
const BY_LEAF: &str = ", by its leaf alone";

/// `at n = 16`, or `between n = 38 and 42`
pub fn place(&Crossover { at, metric, .. }: &Crossover) -> String {
    match at.after(metric) {
        after if after + 1 == at.n => format!("at n = {}", grouped(at.n)),
        after => format!("between n = {} and {}", grouped(after), grouped(at.n)),
    }
}

/// `karatsuba overtakes schoolbook between n = 38 and 42`
pub fn crossover(analysis: &Analysis, crossover: &Crossover) -> String {
    let ([winner, loser], at) =
        ([crossover.winner, crossover.loser].map(|index| &analysis.series[index]), crossover.at);
    let (cutoff, winner, loser) = (winner.key.conditions.cutoff, &winner.label, &loser.label);
    match (at.first_win, cutoff) {
        (_, Some(own)) if at.is_only(cutoff) => format!(
            "{winner} is its own leaf up to its cutoff of {}, where it ties with {loser}, and then leads; tuning shows where a split first pays",
            grouped(own)
        ),
        (Some((first, is_first)), _) => format!(
            "{winner} {} n = {}, loses that lead, and holds it at the sizes measured from n = {}",
            if is_first {
                format!("first beats {loser} at")
            } else {
                format!("beats {loser} as early as")
            },
            grouped(first),
            grouped(at.n)
        ),
        _ => format!(
            "{winner} overtakes {loser} {}{}",
            place(crossover),
            if Some(at.n) <= cutoff { BY_LEAF } else { "" }
        ),
    }
}

/// Which series is the cheapest over each range of sizes.
pub fn leaders(analysis: &Analysis, metric: Metric) -> Option<String> {
    let (title, margin) = match metric {
        Metric::Seconds => ("fastest, to within 3%".into(), TIMING_MARGIN),
        _ => (format!("fewest {}", metric.noun()), 1.0),
    };
    let leaders = analysis.leaders(metric, margin);
    let range = |&(leader, [first, last]): &(usize, [usize; 2])| {
        let series = &analysis.series[leader];
        let (label, from, to) = (&series.label, grouped(first), grouped(last));
        let leaf = if Some(last) <= series.key.conditions.cutoff { BY_LEAF } else { "" };
        if first == last {
            format!("{label} at n = {from}{leaf}")
        } else {
            format!("{label} from n = {from} to {to}{leaf}")
        }
    };
    // Of two, a crossover says it all.
    let is_telling = metric.has_theory()
        && analysis.series.len() > 2
        && (1..=MOST_LEADERS).contains(&leaders.len());
    is_telling.then(|| {
        format!(
            "{title}, at the sizes measured: {}",
            leaders.iter().map(range).collect::<Vec<_>>().join("; ")
        )
    })
}

/// Why the counts of a user's recursion and of one of ours do not compare, if they stop splitting
/// at different sizes.
pub fn unlike(one: &Series, other: &Series) -> Option<String> {
    let (own, ours) = if one.key.entry.is_own() { (one, other) } else { (other, one) };
    let leaf = own
        .key
        .conditions
        .cutoff
        .or(own.key.entry.fixed_leaf)
        .filter(|_| own.key.entry.is_own())?;
    let cutoff =
        ours.key.conditions.cutoff.filter(|&cutoff| cutoff != leaf && !ours.key.entry.is_own())?;
    Some(format!(
        "{} splits down to n = {leaf}, and {} to {cutoff}; a cutoff of {leaf} compares like with like",
        own.label, ours.label
    ))
}

/// Who is ahead at the size with this index, if two competitors have values there.
pub fn lead(analysis: &Analysis, metric: Metric, (among, size): (usize, usize)) -> Option<String> {
    let ranking = analysis.ranking(metric, (among, size));
    let [(first, least), .., (last, most)] = ranking[..] else { return None };
    let unlike =
        unlike(&analysis.series[first], &analysis.series[last]).filter(|_| metric.is_count());
    if unlike.is_some() {
        return unlike;
    }
    let (first, last) = (&analysis.series[first].label, &analysis.series[last].label);
    let is_timed = metric == Metric::Seconds;
    let outcome = if most <= least * if is_timed { TIMING_MARGIN } else { 1.0 } {
        format!("{first} and {last} tie")
    } else if is_timed {
        format!("{first} is {} as fast as {last}", times(most / least))
    } else if metric == Metric::Error {
        format!("{last} has {} the error of {first}", times(most / least.max(f64::EPSILON / 8.0)))
    } else if least == 0.0 {
        format!("{first} needs no {}", metric.noun())
    } else {
        format!("{last} needs {} the {} of {first}", times(most / least), metric.noun())
    };
    Some(format!("at n = {}, {outcome}", grouped(analysis.sizes[size])))
}

/// `pan needs fewer products than strassen at the sizes measured from n = 39 to 233; at n = 70, 0.92× as many, for 1.2× the additions`
pub fn trade(analysis: &Analysis, [own, other]: [usize; 2], size: usize) -> Option<String> {
    let [own, other] = [analysis.series.get(own)?, analysis.series.get(other)?];
    let ratio = |metric: Metric, size: usize| {
        Some(own.points[size].value(metric)? / other.points[size].value(metric)?)
            .filter(|ratio| ratio.is_finite())
    };
    let is_ahead = |size: &usize| ratio(Metric::Mults, *size).is_some_and(|ratio| ratio < 1.0);
    let first = (0..=size).rev().take_while(is_ahead).last()?;
    let last = (size..analysis.sizes.len()).take_while(is_ahead).last()?;
    let [first, last, n] = [first, last, size].map(|size| grouped(analysis.sizes[size]));
    Some(format!(
        "{} needs fewer products than {} at the sizes measured from n = {first} to {last}; at n = {n}, {} as many, for {} the additions",
        own.label,
        other.label,
        times(ratio(Metric::Mults, size)?),
        times(ratio(Metric::Adds, size)?),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog::Catalog;
    use crate::lab::analysis::growth;
    use crate::lab::plan::presets;
    use crate::lab::run::synthetic;

    #[test]
    fn the_textbook_counts_are_put_in_words() {
        let mut sweep = presets::find("textbook").unwrap().sweep(&Catalog::default());
        sweep.sizes = "1..64".parse().unwrap();
        let plan = sweep.plan().unwrap();
        let analysis = Analysis::of(&plan, &synthetic::capture(&plan));
        // 4^6 / 3^6 = 5.6
        assert_eq!(
            lead(&analysis, Metric::Mults, (0, 6)).unwrap(),
            "at n = 64, split4 needs 5.6× the products of karatsuba"
        );
        assert_eq!(
            growth::sentence(&analysis.series[2], Metric::Mults),
            "karatsuba: products grow as n^1.585, the slope of n^log₂3, and equal the recurrence at all 7 sizes"
        );
    }
}
