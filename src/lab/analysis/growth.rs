//! A series' growth in words: its exponent, how far that is from theory, and why where the data say.

use super::fit::{Fit, MOST_STEEPENING};
use super::metric::Metric;
use super::series::Series;
use crate::contestant::family::Family;
use crate::lab::plan::series::SeriesKey;
use crate::math::arith::probe::Level;
use crate::math::theory::growth::Growth;
use crate::text::quantity::{counted, percent, seconds};

/// With fewer levels than this, a recursion is mostly its leaves.
const FEW_LEVELS: usize = 4;

/// With a wider margin, an exponent is like too many methods to name one.
const WIDEST_LIKENESS: f64 = 0.15;

/// Integers that end below this length are machine words, whose time is mostly that of the calls.
const SHORTEST_CURVE: usize = 65;

/// In thousandths, as it is printed, so that a sentence agrees with its own figures.
fn printed(exponent: f64) -> i64 {
    (1000.0 * exponent).round() as i64
}

/// `karatsuba: time grows as n^1.583 ± 0.012, consistent with n^log₂3`
pub fn sentence(series: &Series, metric: Metric) -> String {
    let finding = match series.fit(metric) {
        Err(why) => why.to_string(),
        Ok(fit) if series.key.entry.is_own() => own_growth(series, fit, metric),
        Ok(fit) if !metric.has_theory() => format!("{} as n^{:.2}", subject(metric), fit.exponent),
        Ok(fit) => {
            let margin =
                if metric.is_count() { String::new() } else { format!(" ± {:.3}", fit.margin) };
            format!(
                "{} as n^{:.3}{margin}{}",
                subject(metric),
                fit.exponent,
                relation(series, fit, metric)
            )
        }
    };
    format!("{}: {finding}", series.label)
}

fn subject(metric: Metric) -> String {
    format!("{} {}", metric.noun(), if metric.is_count() { "grow" } else { "grows" })
}

fn undecided(fit: &Fit) -> Option<String> {
    let (best, rival) = fit.best.zip(fit.rival)?;
    Some(format!(", and the data cannot tell {} from {}", best.growth.symbol(), rival.symbol()))
}

fn relation(series: &Series, fit: &Fit, metric: Metric) -> String {
    let Some((model, slope)) = fit.theory.zip(fit.theory_exponent()) else {
        let nearest = fit.likeness.map(|growth| format!(", nearest to {}", growth.symbol()));
        return undecided(fit).or(nearest).unwrap_or_default();
    };
    let (symbol, gap) = (model.growth.symbol(), printed(fit.exponent) - printed(slope));
    let distance = format!(
        ", {:.3} {} the {slope:.3} of {symbol}",
        gap.abs() as f64 / 1000.0,
        if gap > 0 { "above" } else { "below" }
    );
    match (metric.is_count(), gap) {
        (true, 0) => format!(", the slope of {symbol}{}", against_recurrence(series, metric)),
        (true, _) => distance + &against_recurrence(series, metric),
        _ if gap.abs() > printed(fit.margin) => {
            distance
                + &cause(series, fit, slope).map_or(String::new(), |cause| format!("; {cause}"))
        }
        _ if fit.best.is_none() => ", which is too wide to name a model".into(),
        _ => format!(", consistent with {symbol}{}", undecided(fit).unwrap_or_default()),
    }
}

/// Counts have no chance in them, and are held against the recurrence at each size.
fn against_recurrence(series: &Series, metric: Metric) -> String {
    let pairs = series
        .values(metric)
        .filter_map(|(n, value)| Some((value, metric.of(series.key.theory(n)?)?)));
    let misses: Vec<_> =
        pairs.map(|(value, theory)| (value - theory).abs() / theory.max(1.0)).collect();
    let (exact, worst) = (
        misses.iter().filter(|&&miss| miss < 1e-12).count(),
        misses.iter().copied().fold(0.0, f64::max),
    );
    let within = format!("within {} of", percent((100.0 * worst).ceil() / 100.0));
    match exact {
        _ if misses.is_empty() => String::new(),
        _ if exact == misses.len() => format!(", and equal the recurrence at all {exact} sizes"),
        0 => format!(", and are {within} the recurrence"),
        _ => format!(
            ", and equal the recurrence at {exact} of {} sizes, {within} it elsewhere",
            misses.len()
        ),
    }
}

/// Why times are off their model's `slope`, where the counts show it.
fn cause(series: &Series, fit: &Fit, slope: f64) -> Option<String> {
    let operations = |n: f64| {
        series.values(Metric::Operations).find(|&(own, _)| own as f64 == n).map(|(_, count)| count)
    };
    let counts = (operations(fit.last_size)? / operations(fit.first_size)?)
        .log(fit.last_size / fit.first_size);
    let levels = series.points.iter().map(|point| point.levels.len()).max()?.saturating_sub(1);
    // The gap is the counts' own gap, and the change in what an operation costs.
    Some(match ((counts - slope) / (fit.exponent - slope) >= 0.5, fit.exponent > slope) {
        _ if !counts.is_finite() => return None,
        (true, _) if (1..FEW_LEVELS).contains(&levels) => format!(
            "with at most {} of recursion, its operations grow as n^{counts:.2} here",
            counted(levels, "level")
        ),
        (true, _) => format!("lower-order terms make its operations grow as n^{counts:.2} here"),
        (false, true) => "an operation costs more as n grows, as when data outgrow a cache".into(),
        (false, false) => "an operation costs less as n grows, as when fixed costs fade".into(),
    })
}

/// The well-known method that grows so.
fn namesake(growth: Growth, family: &Family) -> Option<&'static str> {
    match (growth, family.is_sequence()) {
        (Growth::Power(2.0), true) => Some("the school method"),
        (Growth::Split { a: 3, b: 2 }, true) => Some("Karatsuba"),
        (Growth::Split { a: 5, b: 3 }, true) => Some("Toom-3"),
        (Growth::Split { a: 7, b: 4 }, true) => Some("Toom-4"),
        (Growth::NLogN | Growth::NLogNLogLogN, true) => Some("a fast transform"),
        (Growth::Power(3.0), false) => Some("the plain product"),
        (Growth::Split { a: 7, b: 2 }, false) => Some("Strassen"),
        _ => None,
    }
}

/// The pattern of a regular recursion.
#[derive(Clone, Copy)]
struct Split {
    calls: u32,
    /// How many times smaller they are, if that is 2, 3 or 4.
    shrink: Option<u32>,
    levels: usize,
}

impl Split {
    fn of(levels: &[Level]) -> Option<Self> {
        // A first call may only pad its operands, and the last levels have leaves among them.
        let levels = &levels[levels.iter().rposition(|level| level.calls == 1)?..];
        let (root, next) = (levels[0], levels.get(1)?);
        let is_regular = levels.array_windows().enumerate().all(|(depth, [level, below])| {
            let most = level.calls.saturating_mul(next.calls);
            below.calls == most || below.calls < most && (depth > 1 || depth + 2 == levels.len())
        });
        let ratio = (root.size as f64 / next.size as f64).round();
        let shrink = (2.0..=4.0).contains(&ratio).then_some(ratio as u32);
        let calls = u32::try_from(next.calls).ok().filter(|_| is_regular)?;
        Some(Self { calls, shrink, levels: levels.len() })
    }

    /// That of its calls, if they outgrow n.
    fn growth(self) -> Option<Growth> {
        let (a, b) = (self.calls, self.shrink.filter(|&b| self.calls > b)?);
        let whole = Some(a.ilog(b)).filter(|&power| b.pow(power) == a);
        Some(whole.map_or(Growth::Split { a, b }, |power| Growth::Power(power.into())))
    }
}

/// `makes four calls at each level, each of half the size, so it is n², like the school method`
pub fn recursion(levels: &[Level], family: &Family) -> Option<String> {
    const NUMBERS: [&str; 8] = ["two", "three", "four", "five", "six", "seven", "eight", "nine"];
    let split = Split::of(levels)?;
    let number = NUMBERS.get(split.calls.checked_sub(2)? as usize);
    let number = number.map_or(split.calls.to_string(), |&word| word.into());
    let calls = format!("makes {number} calls at each level");
    let part = match split.shrink {
        Some(2) => "half",
        Some(3) => "a third of",
        Some(_) => "a quarter of",
        None => return Some(calls).filter(|_| split.levels > 2),
    };
    let growth = split.growth()?;
    let like = namesake(growth, family).map(|name| format!(", like {name}")).unwrap_or_default();
    // Fewer calls than the classical product's make it quicker only if the work between them is light.
    let verb = if matches!(growth, Growth::Power(_)) { "it is" } else { "its calls grow as" };
    Some(format!("{calls}, each of {part} the size, so {verb} {}{like}", growth.symbol()))
}

/// How a user's own code grows, or why that cannot be said, and how it recurses.
pub fn own(series: &Series) -> Vec<String> {
    let SeriesKey { entry, conditions, .. } = &series.key;
    let allowed = conditions.arithmetic.base().and_then(|base| entry.contestant.sizes(base));
    if let Some(largest) =
        allowed.map(|sizes| *sizes.end()).filter(|&largest| largest < SHORTEST_CURVE)
    {
        let limit = format!(
            "{} stops at {largest} {}, which is too short to show a growth",
            series.label,
            series.key.unit()
        );
        return own_recursion(series).into_iter().chain([limit]).collect();
    }
    let is_told = |&metric: &Metric| match series.fit(metric) {
        Ok(fit) => metric == Metric::Seconds || fit.exponent > 0.0,
        Err(why) => why.is_a_finding(),
    };
    let count = if is_told(&Metric::Mults) { Metric::Mults } else { Metric::Calls };
    let growths =
        [Metric::Seconds, count].into_iter().filter(is_told).map(|metric| sentence(series, metric));
    growths.chain(own_recursion(series)).collect()
}

/// How a user's own function recurses, at the largest size that shows it.
pub fn own_recursion(series: &Series) -> Option<String> {
    let levels = last_levels(series).filter(|_| series.key.entry.is_black_box())?;
    Some(format!("{} {}", series.label, recursion(levels, series.key.entry.family)?))
}

fn last_levels(series: &Series) -> Option<&[Level]> {
    series.points.iter().map(|point| &point.levels[..]).rfind(|levels| !levels.is_empty())
}

/// `time grows as n^1.59 ± 0.02, like Karatsuba`
fn own_growth(series: &Series, fit: &Fit, metric: Metric) -> String {
    let family = series.key.entry.family;
    // A slope below that of its own recursion comes of a cache or of small sizes, and names no method.
    let of_recursion = last_levels(series).and_then(Split::of).and_then(Split::growth);
    let is_possible = |like: &Growth| of_recursion.is_none_or(|own| like.compare(own).is_ge());
    let startup =
        (fit.startup > 0.0).then(|| format!("beyond its start-up of {}, ", seconds(fit.startup)));
    let margin = (fit.margin >= 0.005).then(|| format!(" ± {:.2}", fit.margin));
    let is_sharp = fit.margin <= WIDEST_LIKENESS;
    let like = fit
        .likeness
        .filter(|like| is_sharp && is_possible(like))
        .and_then(|growth| namesake(growth, family));
    let like = like.map(|name| format!(", like {name}"));
    let noisy = match fit.best.zip(fit.rival) {
        Some((best, rival)) => Some(format!(
            "; the timings are too noisy to tell {} from {}",
            best.growth.symbol(),
            rival.symbol()
        )),
        None => (!is_sharp).then(|| "; the timings are too noisy to name a method".into()),
    };
    let rising = (fit.steepening > MOST_STEEPENING)
        .then(|| "; the curve gets steeper at the larger sizes".into());
    let flattened = startup.as_ref().map(|_| {
        ", which reading and printing may flatten; --server times the product alone".into()
    });
    let [startup, margin, relation] =
        [startup, margin, rising.or(noisy).or(like).or(flattened)].map(Option::unwrap_or_default);
    format!("{startup}{} as n^{:.2}{margin}{relation}", subject(metric), fit.exponent)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_recursion_is_named_only_where_its_levels_show_it() {
        let told = |levels: &[(u64, usize)]| {
            let level = |&(calls, size): &(u64, usize)| Level { calls, size, ..Level::default() };
            recursion(
                &levels.iter().map(level).collect::<Vec<_>>(),
                &crate::families::integer::FAMILY,
            )
        };
        assert!(
            told(&[(1, 64), (3, 33), (9, 17), (20, 9)])
                .unwrap()
                .ends_with("half the size, so its calls grow as n^log₂3, like Karatsuba")
        );
        assert!(
            told(&[(1, 60), (1, 64), (4, 32), (16, 16)])
                .unwrap()
                .ends_with("so it is n², like the school method")
        );
        assert_eq!(told(&[(1, 0), (7, 0), (49, 0)]).unwrap(), "makes seven calls at each level");
        for irregular in [&[(1, 64)][..], &[(1, 64), (1, 63)], &[(1, 64), (3, 32), (12, 16)], &[]] {
            assert_eq!(told(irregular), None);
        }
    }
}
