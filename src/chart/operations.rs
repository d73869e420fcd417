//! The chart of counted operations against the recurrence's own curve.

use super::axis::{Axis, Quantity, Scale};
use super::{Chart, Curve, Datum, Reference, axes, marks, sampled};
use crate::lab::analysis::metric::Metric;
use crate::lab::analysis::series::{Analysis, Series};
use crate::text::quantity::trimmed;

/// The counts of each series divided by those of the one with the index `baseline`.
pub fn relative(analysis: &Analysis, metric: Metric, baseline: usize, scale: Scale) -> Chart {
    let (plain, label) = (chart(analysis, metric, scale), &analysis.series[baseline].label);
    let divided = |curve: &Curve| {
        let datum = |(own, other): (&Datum, &Datum)| {
            let share =
                |value: Option<f64>| Some(value? / other.value.filter(|&count| count > 0.0)?);
            Datum {
                value: share(own.value),
                fitted: share(own.fitted),
                theory: share(own.theory),
                ..*own
            }
        };
        Curve {
            data: curve.data.iter().zip(&plain.curves[baseline].data).map(datum).collect(),
            guide: Vec::new(),
        }
    };
    let curves: Vec<_> = plain.curves.iter().map(divided).collect();
    let (x, y) = axes(analysis, &curves, scale, Quantity::Ratio);
    let (title, formula) = (
        format!("{} relative to {label}", subject(metric)),
        format!("{0} / {0} of {label}", metric.column()),
    );
    let mut marks = marks(analysis, metric, &curves);
    marks.retain(|mark| [mark.series, mark.loser].contains(&baseline));
    Chart { title, formula, guide_name: None, x, y, marks, curves, references: Vec::new(), ..plain }
}

fn subject(metric: Metric) -> &'static str {
    match metric {
        Metric::Adds => "Additions",
        Metric::Calls => "Calls",
        Metric::Operations => "Products + additions",
        _ => "Products",
    }
}

pub fn chart(analysis: &Analysis, metric: Metric, scale: Scale) -> Chart {
    let subject = subject(metric);
    // The title names the best model among the methods, which is the one on trial.
    let methods = analysis.series.iter().filter(|series| {
        series.competes() && series.key.entry.reports.operations && metric.has_theory()
    });
    let best = methods
        .filter(|series| series.key.entry.model().is_some())
        .min_by(|a, b| a.key.entry.growth.compare(b.key.entry.growth));
    let law = best.and_then(|series| law(series, metric, scale));
    let title = law
        .as_ref()
        .map_or(subject.into(), |law| format!("{subject} against {}", law.growth.symbol()));

    let curves: Vec<_> =
        analysis.series.iter().map(|series| curve(analysis, series, metric, scale)).collect();
    let (x, y) = axes(analysis, &curves, scale, Quantity::Count);
    let heights = law.iter().flat_map(|law| &law.points).map(|&(_, value)| value);
    let y = if heights.clone().all(|value| y.position(value).is_some()) {
        y
    } else {
        Axis::holding(heights.chain(y.ends()), scale, Quantity::Count)
    };
    let marks = marks(analysis, metric, &curves);
    let formula = metric.column().into();
    Chart {
        name: "operations",
        title,
        formula,
        metric,
        guide_name: Some(if metric.has_theory() { "recurrence" } else { "fit" }),
        x,
        y,
        curves,
        marks,
        references: Vec::from_iter(law),
    }
}

/// c times the series' model, through its last count.
fn law(series: &Series, metric: Metric, scale: Scale) -> Option<Reference> {
    let counts: Vec<_> = series.values(metric).filter(|&(_, count)| count > 0.0).collect();
    let (&(first, _), &(last, count), growth) =
        (counts.first()?, counts.last()?, series.key.entry.growth);
    let constant = count / growth.at(last as f64);
    let factor =
        Some(trimmed(constant, 3)).filter(|factor| factor != "1").map(|factor| factor + "·");
    let points = sampled(first as f64, last as f64, scale, |n| Some((n, constant * growth.at(n))));
    Some(Reference {
        label: factor.unwrap_or_default() + &growth.symbol(),
        growth,
        is_run: true,
        points,
    })
}

fn curve(analysis: &Analysis, series: &Series, metric: Metric, scale: Scale) -> Curve {
    // Without a closed form, theory is the algorithm's model with a fitted constant.
    let modelled = |n: f64| {
        series.fit(metric).ok().filter(|fit| fit.covers(n))?.theory.map(|model| model.at(n))
    };
    let theory = |n: f64| {
        series
            .key
            .theory(n as usize)
            .map_or_else(|| modelled(n), |counts| metric.of(counts))
            .filter(|_| metric.has_theory())
    };
    let fitted = |n: f64| series.fit(metric).ok().filter(|fit| fit.covers(n)).map(|fit| fit.at(n));
    let datum = |(&n, point): (&usize, &crate::lab::results::capture::Point)| {
        let n = n as f64;

        Datum {
            n,
            value: point.value(metric),
            interval: None,
            fitted: fitted(n),
            theory: theory(n),
        }
    };
    let data: Vec<_> = analysis.sizes.iter().zip(&series.points).map(datum).collect();
    // Theory runs only as far as the counts do, so that it never stands in for them.
    // Between the sizes it has steps that nothing measured, so its points are only joined.
    let guided = |datum: &Datum| {
        Some((
            datum.n,
            datum.value.and(if metric.has_theory() { datum.theory } else { datum.fitted })?,
        ))
    };
    let corners: Vec<_> = data.iter().filter_map(guided).collect();
    // On linear axes a power is no straight line, so each stretch follows the one through its ends.
    let stretch = |&[(n, value), (next, after)]: &[(f64, f64); 2]| {
        let steps = if scale == Scale::Linear && value > 0.0 && after > 0.0 { 12 } else { 1 };
        (0..steps).map(move |step| f64::from(step) / f64::from(steps)).map(move |along| {
            if along == 0.0 {
                (n, value)
            } else {
                (Scale::Log.between(n, next, along), Scale::Log.between(value, after, along))
            }
        })
    };
    let guide = corners.array_windows().flat_map(stretch).chain(corners.last().copied()).collect();
    Curve { data, guide }
}
