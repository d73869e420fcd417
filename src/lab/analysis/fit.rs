//! Growth exponents from measurements.
//!
//! The fit is least squares on logarithms, so every size counts by its relative error and the
//! largest cannot decide the curve alone.

use std::fmt;

use super::metric::Metric;
use super::regression::{Line, fit_line, mean};
use crate::compact::sort_by;
use crate::contestant::entry::Entry;
use crate::lab::plan::series::SeriesKey;
use crate::lab::results::capture::Point;
use crate::lab::results::timing::Timing;
use crate::math::theory::cost::Cost;
use crate::math::theory::growth::Growth;
use crate::text::quantity::{grouped, seconds};

const FEWEST_POINTS: usize = 3;
/// The least ratio of the largest size to the smallest.
const NARROWEST_SPAN: f64 = 4.0;
/// Dropping unsettled sizes always leaves this many points, over this span.
const SETTLED_POINTS: usize = 4;
const SETTLED_SPAN: f64 = 8.0;
/// A command's exponent is believed from a little below Toom-4's or Strassen's, and only if the
/// upper half of its sizes is not much steeper than the lower.
const FLATTEST_SEQUENCE: f64 = 1.35;
const FLATTEST_MATRIX: f64 = 2.7;
pub const MOST_STEEPENING: f64 = 0.25;
/// Start-up is not to blame once a product takes this many times as long.
const PAST_STARTUP: f64 = 10.0;
const WIDEST_MARGIN: f64 = 0.3;
/// An exponent that is less certain than this supports no model.
const VAGUEST: f64 = 0.5;
/// An exponent this near to a usual model's is "like" it, though the data may tell them apart.
const LIKENESS: f64 = 0.08;
/// The most that the logarithms of counts may scatter about a line that is called their model.
const STRAIGHT: f64 = 0.02;

impl Metric {
    /// How far the smallest sizes may lie from the line through the rest and count as settled.
    fn settling_tolerance(self) -> f64 {
        match self {
            Self::Calls => 0.05,
            _ if self.is_count() => 0.02,
            _ => 0.12,
        }
    }

    /// How far an exponent with this margin may lie from a model's, for that model to be named.
    fn reach(self, margin: f64) -> f64 {
        if self == Self::Mults { 0.005 } else { (margin + 0.01).max(0.03) }
    }
}

/// What is known of a series before looking at its values.
#[derive(Clone, Copy, Debug, Default)]
pub struct Prior {
    growth: Option<Growth>,
    /// Below it a recursive algorithm is only its leaf.
    cutoff: Option<usize>,
    /// The factor by which the recursion shrinks a size.
    shrink: Option<u32>,
    /// Whether the values are those of its own formula, which then settles the model.
    is_exact: bool,
}

impl Prior {
    pub fn of(entry: &Entry, cutoff: Option<usize>) -> Self {
        let shrink = if let Cost::Recursive { b, .. } = entry.cost { Some(b) } else { None };
        Self { growth: entry.model(), cutoff, shrink, is_exact: false }
    }
}

/// value ≈ constant · growth(n)
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Model {
    pub growth: Growth,
    pub constant: f64,
    /// The exponent that is left in value / growth(n): zero if the model is right.
    pub drift: f64,
}

impl Model {
    pub fn at(&self, n: f64) -> f64 {
        self.constant * self.growth.at(n)
    }
}

/// value ≈ startup + scale · n^exponent, over the settled sizes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fit {
    pub exponent: f64,
    /// Half the width of the exponent's 95% interval. Counts have no chance in them, and so none.
    pub margin: f64,
    pub scale: f64,
    /// The slope over the upper half of its sizes, less that over the lower.
    pub steepening: f64,
    /// The seconds in which a command starts, and otherwise 0.
    pub startup: f64,
    pub first_size: f64,
    pub last_size: f64,
    pub points: usize,
    /// The algorithm's own model, if it is known.
    pub theory: Option<Model>,
    /// The algorithm's own model if the values support it, then the closest of the usual ones, and
    /// failing those a plain power. `None` if they support none.
    pub best: Option<Model>,
    /// The usual model that it is most like, if any is near.
    pub likeness: Option<Growth>,
    /// Another of the usual models, which the values cannot tell from the best.
    pub rival: Option<Growth>,
}

impl Fit {
    pub fn at(&self, n: f64) -> f64 {
        self.startup + self.scale * n.powf(self.exponent)
    }

    /// The slope that the algorithm's own model has over the same sizes.
    pub fn theory_exponent(&self) -> Option<f64> {
        self.theory.map(|model| {
            if model.growth.is_power() {
                model.growth.exponent()
            } else {
                self.exponent - model.drift
            }
        })
    }

    /// The growth to go by where one is needed, which claims nothing.
    pub fn growth(&self) -> Growth {
        self.likeness
            .or(self.best.map(|model| model.growth))
            .unwrap_or(Growth::Power(self.exponent))
    }

    pub fn covers(&self, n: f64) -> bool {
        (self.first_size..=self.last_size).contains(&n)
    }
}

/// Why values have no fit. `from` is the least size that would count.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NoFit {
    AllZero,
    TooFew {
        from: usize,
    },
    TooNarrow {
        from: usize,
    },
    /// Too few of a command's times stand above these seconds of start-up.
    Startup(f64),
    /// Its last time is far above its start-up, but the sizes before it are not.
    FewPastStartup,
    /// A command's times grow as its text does, or have only begun to grow faster.
    Text,
}

impl NoFit {
    /// Whether it says something of a command, and not only that the data are few.
    pub fn is_a_finding(self) -> bool {
        matches!(self, Self::Startup(_) | Self::FewPastStartup | Self::Text)
    }
}

impl fmt::Display for NoFit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        const HIDDEN: &str = "its growth at these sizes; --server times the product alone";
        let (needed, from) = match *self {
            Self::AllZero => return f.write_str("nothing to fit: every value is 0"),
            Self::Startup(startup) => {
                return write!(f, "its start-up of {} hides {HIDDEN}", seconds(startup));
            }
            Self::FewPastStartup => {
                return f.write_str("too few sizes take long enough to time its product; closer sizes, or a larger --budget, would give more");
            }
            Self::Text => return write!(f, "reading and printing may hide {HIDDEN}"),
            Self::TooFew { from } => (format!("{FEWEST_POINTS} sizes"), from),
            Self::TooNarrow { from } => (format!("sizes {NARROWEST_SPAN}× apart"), from),
        };
        write!(f, "too few points: a fit needs {needed}")?;
        if from > 1 { write!(f, " from n = {} up", grouped(from)) } else { Ok(()) }
    }
}

/// Fits a series, from its points in order of size.
pub fn fit_series(
    key: &SeriesKey,
    points: &mut dyn Iterator<Item = (usize, &Point)>,
    metric: Metric,
) -> Result<Fit, NoFit> {
    let (mut values, mut startup) = (Vec::new(), None);
    for (n, point) in points {
        values.extend(point.value(metric).map(|value| (n as f64, value)));
        startup = startup.or(point.startup.filter(|_| metric == Metric::Seconds));
    }
    let is_predicted = |&(n, value): &(f64, f64)| {
        key.theory(n as usize).and_then(|theory| metric.of(theory)) == Some(value)
    };
    let prior = Prior {
        is_exact: values.iter().all(is_predicted),
        ..Prior::of(&key.entry, key.conditions.cutoff)
    };
    let Some(startup) = startup else { return fit(&values, metric, prior) };
    fit(&values, metric, prior)?;
    // The smallest sizes were timed in turn with the others, and show it if the machine has slowed since.
    let smallest: Vec<_> = values
        .iter()
        .map(|&(_, value)| value)
        .take(3)
        .filter(|&value| value < 2.0 * startup)
        .collect();
    let startup = Timing::of(&smallest).map_or(startup, |flat| flat.median.max(startup));
    // Once a product takes as long as the start-up does, the noise in that matters little.
    let first =
        values.iter().rposition(|&(_, value)| value < 2.0 * startup).map_or(0, |last| last + 1);
    let own: Vec<_> = values[first..].iter().map(|&(n, value)| (n, value - startup)).collect();
    let is_mostly_startup = values.last().is_none_or(|&(_, value)| value < PAST_STARTUP * startup);
    let hidden =
        |_| if is_mostly_startup { NoFit::Startup(startup) } else { NoFit::FewPastStartup };
    let whole = fit(&own, metric, prior).map_err(hidden)?;
    // The text has n digits or n² entries, so it flattens a curve towards that power, and the smaller
    // sizes most. What leaving those out gains in slope may be only part of what is left to gain.
    let upper = &own[own.len().saturating_sub(SETTLED_POINTS).min(own.len() / 2)..];
    let found = fit(upper, metric, prior).unwrap_or(whole);
    let margin = found.margin + (found.exponent - whole.exponent).max(0.0);
    let flattest = if key.entry.family.is_sequence() { FLATTEST_SEQUENCE } else { FLATTEST_MATRIX };
    if found.margin > WIDEST_MARGIN && is_mostly_startup {
        return Err(NoFit::Startup(startup));
    } else if found.exponent < flattest || whole.steepening > MOST_STEEPENING {
        return Err(NoFit::Text);
    }
    // A flattened Karatsuba has Toom's slope, so no method quicker than that is named.
    let is_safe = |growth: &Growth| growth.exponent() > 1.5;
    Ok(Fit {
        startup,
        margin,
        likeness: found.likeness.filter(is_safe),
        best: found.best.filter(|model| is_safe(&model.growth)),
        ..found
    })
}

/// Fits `(size, value)` pairs with ascending, distinct sizes, or says why it cannot.
pub fn fit(values: &[(f64, f64)], metric: Metric, prior: Prior) -> Result<Fit, NoFit> {
    let floor = prior.cutoff.unwrap_or(1) as f64;
    let usable: Vec<_> =
        values.iter().copied().filter(|&(n, value)| n >= floor && value > 0.0).collect();
    let from = floor as usize;
    if !values.is_empty() && values.iter().all(|&(_, value)| value == 0.0) {
        return Err(NoFit::AllZero);
    } else if usable.len() < FEWEST_POINTS {
        return Err(NoFit::TooFew { from });
    } else if span(&usable) < NARROWEST_SPAN {
        return Err(NoFit::TooNarrow { from });
    }

    let points = settled(&usable, metric, prior);
    let line = log_line(points, prior, |_| 1.0);
    let model = |growth: Growth| {
        let logs: Vec<_> = points.iter().map(|&(n, value)| (value / growth.at(n)).ln()).collect();
        let drift = log_line(points, prior, |n| growth.at(n)).slope;
        Model { growth, constant: mean(&logs).exp(), drift }
    };
    let theory = prior.growth.map(model);
    let margin = if metric.is_count() { 0.0 } else { line.margin };
    let is_near = |model: &Model| {
        // The next term after n log n is n, which falls behind only as 1/log n.
        let slow_terms = if model.growth.is_power() { 0.0 } else { 0.05 };
        model.drift.abs() <= metric.reach(margin).max(slow_terms)
    };

    // Over a few octaves n log n has the slope of some power near 1.1, and only its curvature differs.
    let scatter = |curve: &dyn Fn(f64) -> f64| {
        let logs: Vec<_> = points.iter().map(|&(n, value)| (value / curve(n)).ln()).collect();
        let centre = mean(&logs);
        mean(&logs.iter().map(|log| (log - centre).powi(2)).collect::<Vec<_>>()).sqrt()
    };
    let curves_right = |model: &Model| {
        // At tiny sizes its logarithms are as steep as Karatsuba's power, which is no sign of a transform.
        model.growth.is_power()
            || line.slope < FLATTEST_SEQUENCE
                && scatter(&|n| model.growth.at(n) * n.powf(model.drift))
                    < 3.0 * scatter(&|n| n.powf(line.slope)) + 1e-9
    };
    let mut candidates: Vec<_> = Growth::CANDIDATES.map(model).into();
    candidates.retain(|model| curves_right(model) && margin <= VAGUEST);
    sort_by(&mut candidates, |a, b| a.drift.abs().total_cmp(&b.drift.abs()));
    let likeness = candidates
        .first()
        .filter(|model| model.drift.abs() <= LIKENESS.max(margin))
        .map(|model| model.growth);
    // Counts that are not their own theory's follow a power only if they lie on its line.
    let is_power_law = !metric.is_count() || scatter(&|n| n.powf(line.slope)) < STRAIGHT;
    candidates.retain(|model| is_near(model) && (is_power_law || !model.growth.is_power()));
    let free =
        || is_power_law.then(|| model(Growth::Power((line.slope * 100.0).round() / 100.0 + 0.0)));
    let best = match theory {
        Some(own) if prior.is_exact || is_near(&own) => Some(own),
        // Lower-order terms may give an algorithm's counts any other model's slope for a while.
        Some(_) if metric.is_count() && metric.has_theory() => None,
        // That a Toom-4 has Toom-3's slope for a while does not make that its model.
        Some(_) => candidates
            .iter()
            .find(|model| matches!(model.growth, Growth::Power(_)))
            .copied()
            .or_else(free),
        None => candidates.first().copied().or_else(free),
    };
    let best = best.filter(|_| margin <= VAGUEST);
    let is_as_good = |other: &&Model| {
        best.is_some_and(|best| {
            !metric.is_count()
                && other.growth != best.growth
                && other.drift.abs() <= margin.max(best.drift.abs() + 0.01)
        })
    };
    Ok(Fit {
        exponent: line.slope,
        margin,
        scale: line.intercept.exp(),
        steepening: slope(&points[points.len() / 2..]) - slope(&points[..=points.len() / 2]),
        startup: 0.0,
        first_size: points[0].0,
        last_size: points[points.len() - 1].0,
        points: points.len(),
        theory,
        best,
        likeness,
        rival: candidates.iter().find(is_as_good).map(|model| model.growth),
    })
}

fn slope(points: &[(f64, f64)]) -> f64 {
    let (first, last) = (points[0], points[points.len() - 1]);
    (last.1 / first.1).log(last.0 / first.0)
}

fn span(points: &[(f64, f64)]) -> f64 {
    points.last().zip(points.first()).map_or(0.0, |(last, first)| last.0 / first.0)
}

/// The points without their smallest octave, if enough are left.
fn beheaded(points: &[(f64, f64)]) -> Option<&[(f64, f64)]> {
    let rest = &points[points.partition_point(|&(n, _)| n < 2.0 * points[0].0)..];
    (rest.len() >= SETTLED_POINTS && span(rest) >= SETTLED_SPAN).then_some(rest)
}

/// Drops the smallest octave of sizes for as long as it lies off the line through the rest.
fn settled(mut points: &[(f64, f64)], metric: Metric, prior: Prior) -> &[(f64, f64)] {
    while let Some(rest) = beheaded(points) {
        let head = &points[..points.len() - rest.len()];
        let [x, y] = [0, 1].map(|axis| {
            mean(&head.iter().map(|&(n, value)| [n, value][axis].ln()).collect::<Vec<_>>())
        });
        let miss = |line: &Line| y - line.intercept - line.slope * x;
        let mut lines = std::iter::successors(Some(rest), |rest| beheaded(rest))
            .map(|rest| log_line(rest, prior, |_| 1.0))
            .peekable();
        let is_off =
            lines.peek().is_some_and(|line| miss(line).abs() > metric.settling_tolerance());
        // Dropping times that only noise put off the line would make the interval too narrow. Where the
        // rest still bends, only the line through its upper part shows that they are off for real.
        if !(is_off
            && (metric.is_count() || lines.any(|line| line.rejects(x, miss(&line), head.len()))))
        {
            break;
        }
        points = rest;
    }
    points
}

/// The line through ln(value / divisor(n)) against ln n.
fn log_line(points: &[(f64, f64)], prior: Prior, divisor: impl Fn(f64) -> f64) -> Line {
    let (x, y): (Vec<_>, Vec<_>) =
        points.iter().map(|&(n, value)| (n.ln(), (value / divisor(n)).ln())).unzip();
    fit_line(&x, &y, &ripple(points, prior))
}

/// A recursion's cost is a power of n times a ripple that repeats whenever n grows by the
/// shrink factor, as the leaves grow to the cutoff and split again. Sizes that sample the ripple
/// unevenly would tilt the line, so its phase and the square of that are fitted as well.
fn ripple(points: &[(f64, f64)], prior: Prior) -> Vec<Vec<f64>> {
    let Some((cutoff, shrink)) = prior.cutoff.zip(prior.shrink) else { return Vec::new() };
    if points.len() < 8 || span(points) < f64::from(shrink).powi(2) {
        return Vec::new();
    }
    let phase = |&(n, _): &(f64, f64)| {
        let levels = (n / cutoff as f64).log(shrink.into());
        (levels - 1e-9).ceil() - levels
    };
    let phases: Vec<_> = points.iter().map(phase).collect();
    let squares = phases.iter().map(|phase| phase * phase).collect();
    vec![phases, squares]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog::Catalog;
    use crate::contestant::conditions::Conditions;

    const LOG2_3: f64 = 1.584_962_500_721_156;

    fn doubling(
        powers: std::ops::RangeInclusive<i32>,
        mut value: impl FnMut(f64) -> f64,
    ) -> Vec<(f64, f64)> {
        powers.map(|k| 2f64.powi(k)).map(|n| (n, value(n))).collect()
    }

    fn karatsuba(cutoff: usize) -> Prior {
        Prior::of(&Catalog::default().by_full_name("int/karatsuba").unwrap(), Some(cutoff))
    }

    #[test]
    fn sizes_below_the_cutoff_are_left_out() {
        let values =
            doubling(0..=12, |n| if n < 32.0 { n * n } else { 1024.0 * (n / 32.0).powf(LOG2_3) });
        let fit = fit(&values, Metric::Mults, karatsuba(32)).unwrap();
        assert!(
            (fit.exponent - LOG2_3).abs() < 1e-9 && fit.margin < 1e-9 && fit.first_size == 32.0
        );
        assert!((fit.best.unwrap().constant - 1024.0 / 243.0).abs() < 1e-9);
    }

    #[test]
    fn fixed_overhead_at_small_sizes_does_not_flatten_the_exponent() {
        let fit =
            fit(&doubling(0..=14, |n| 400.0 + n * n), Metric::Seconds, Prior::default()).unwrap();
        assert!(
            (fit.exponent - 2.0).abs() < 0.02 && fit.best.unwrap().growth == Growth::Power(2.0)
        );
    }

    #[test]
    fn the_largest_size_does_not_decide_the_curve() {
        let values = doubling(4..=16, |n| n * n * if n == 65536.0 { 1.5 } else { 1.0 });
        let fit = fit(&values, Metric::Seconds, Prior::default()).unwrap();
        assert!((fit.best.unwrap().constant - 1.0).abs() < 0.05);
    }

    #[test]
    fn noise_seldom_changes_the_model_but_a_different_law_does() {
        let mut rng = fastrand::Rng::with_seed(13);
        let is_named = |_: &usize| {
            let values = doubling(5..=14, |n| n.powf(LOG2_3) * (0.85 + 0.3 * rng.f64()));
            fit(&values, Metric::Seconds, karatsuba(32)).unwrap().best.unwrap().growth.name()
                == "n^log2(3)"
        };
        assert!((0..200).filter(is_named).count() >= 194);
        let quadratic = fit(&doubling(5..=14, |n| n * n), Metric::Seconds, karatsuba(32)).unwrap();
        assert!(quadratic.best.unwrap().growth == Growth::Power(2.0));
    }

    #[test]
    fn n_log_n_is_told_from_the_power_law_with_its_slope() {
        let best = |law: &dyn Fn(f64) -> f64| {
            fit(&doubling(6..=20, law), Metric::Seconds, Prior::default())
                .unwrap()
                .best
                .unwrap()
                .growth
                .name()
        };
        assert_eq!(best(&|n| 3.0 * n * n.ln()), "n log n");
        assert_eq!(best(&|n| n.powf(1.11)), "n^1.11");
        assert_eq!(best(&|n| n.powf(3.6)), "n^3.6");
    }

    #[test]
    fn rough_data_between_two_models_names_both() {
        let models = |powers| {
            let values = doubling(powers, |n| n.powf(LOG2_3) * (1.0 + 0.3 * (n.log2() % 2.0)));
            let fit = fit(&values, Metric::Seconds, Prior::default()).unwrap();
            let mut names: Vec<_> = fit
                .rival
                .iter()
                .chain([&fit.best.unwrap().growth])
                .map(|model| model.name())
                .collect();
            names.sort();
            names
        };
        assert_eq!(models(4..=20), ["n^log2(3)"]);
        assert_eq!(models(4..=8), ["n^log2(3)", "n^log3(5)"]);
    }

    #[test]
    fn the_interval_covers_the_exponent_95_times_in_100() {
        let mut rng = fastrand::Rng::with_seed(14);
        for (noise, sizes) in [0.02, 0.1, 0.2]
            .into_iter()
            .flat_map(|noise| [4, 5, 6, 8, 12].map(|sizes| (noise, sizes)))
        {
            let is_covered = |_: &usize| {
                let mut normal = || (0..12).map(|_| rng.f64() - 0.5).sum::<f64>();
                let values = doubling(5..=4 + sizes, |n| n.powf(LOG2_3) * (noise * normal()).exp());
                let fit = fit(&values, Metric::Seconds, karatsuba(32)).unwrap();
                (fit.exponent - LOG2_3).abs() <= fit.margin
            };
            let covered = (0..5000).filter(is_covered).count() as f64 / 50.0;
            assert!((94.0..=97.0).contains(&covered), "{covered}% at {noise} with {sizes} sizes");
        }
    }

    #[test]
    fn vague_times_and_bent_counts_get_no_model() {
        let vague =
            fit(&[(10.0, 1.0), (20.0, 4.0), (40.0, 1.2)], Metric::Seconds, Prior::default())
                .unwrap();
        assert!(vague.margin > 5.0 && vague.best.is_none() && vague.likeness.is_none());
        let cubic = doubling(3..=7, |n| n.powi(3) / 3.0 + 6.0 * n * n);
        assert_eq!(fit(&cubic, Metric::Mults, Prior::default()).unwrap().best, None);
    }

    #[test]
    fn a_commands_start_up_and_text_do_not_flatten_its_exponent() {
        let entry = Catalog::default().by_full_name("int/schoolbook").unwrap();
        let conditions = Conditions::usual(entry.family.arithmetic);
        let key = SeriesKey { entry, conditions, source: None };
        let fitted = |last: i32, per_digit: f64| {
            let point = |(n, seconds): (f64, f64)| {
                (
                    n as usize,
                    Point {
                        timing: Timing::of(&[seconds]),
                        startup: Some(1e-3),
                        ..Point::default()
                    },
                )
            };
            let seconds = |n: f64| 1e-3 + per_digit * n + 4e-9 * n.powf(LOG2_3);
            let points: Vec<_> = doubling(2..=last, seconds).into_iter().map(point).collect();
            fit_series(&key, &mut points.iter().map(|(n, point)| (*n, point)), Metric::Seconds)
        };
        let found = fitted(17, 3e-7).unwrap();
        assert!((found.exponent - LOG2_3).abs() <= found.margin + 0.03, "{found:?}");
        assert!(found.likeness.is_none_or(|growth| growth == Growth::Split { a: 3, b: 2 }));
        assert_eq!(fitted(17, 3e-8).unwrap().likeness, Some(Growth::Split { a: 3, b: 2 }));
        assert!(matches!(fitted(11, 3e-7), Err(NoFit::Startup(_))));
        assert_eq!(fitted(17, 3e-5), Err(NoFit::Text));
    }

    #[test]
    fn too_little_data_gets_a_message() {
        let refusal = |values: &[(f64, f64)]| {
            fit(values, Metric::Mults, karatsuba(32)).unwrap_err().to_string()
        };
        assert_eq!(
            refusal(&doubling(0..=6, |n| n)),
            "too few points: a fit needs 3 sizes from n = 32 up"
        );
        assert!(refusal(&[(100.0, 1.0), (101.0, 2.0), (102.0, 3.0)]).contains("4× apart"));
        assert!(refusal(&doubling(5..=9, |_| 0.0)).contains("every value is 0"));
        assert!(refusal(&[]).starts_with("too few points"));
    }
}
