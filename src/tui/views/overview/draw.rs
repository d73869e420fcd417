//! Drawing the Overview view.

use crossterm::event::KeyCode;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::text::{Line, Span};

use crate::chart::Chart;
use crate::contestant::choices::listed;
use crate::contestant::conditions::{Condition, Setting};
use crate::contestant::operands::Ratio;
use crate::export::check::headline;
use crate::lab::analysis::metric::Metric;
use crate::lab::analysis::{growth, verdict};
use crate::text::quantity::wait;
use crate::tui::input::mouse::Target;
use crate::tui::state::State;
use crate::tui::state::review::Review;
use crate::tui::theme::{ALERT, MUTED};
use crate::tui::widgets::grid::{Column, Grid};
use crate::tui::widgets::levels::{self, Detail};
use crate::tui::widgets::panel::{self, Bullets, Panel};
use crate::tui::widgets::{depths, legend, picker, plot};

pub fn draw(buffer: &mut Buffer, area: Rect, state: &State) {
    // A low screen has no room for the findings in its sidebar, so the main one stands above all.
    let main = (14..32).contains(&area.height).then(|| main_finding(state));
    let rows = main.as_ref().map_or(0, |main| main.height(area.width.saturating_sub(2), 2));
    let [line, area] = area.layout(&Layout::vertical([Length(rows), Fill(1)]));
    main.inspect(|main| main.draw(buffer, line.inner(Margin::new(1, 0))));
    if area.width < 56 {
        return sidebar(buffer, area, state);
    }
    let [left, right] =
        area.layout(&Layout::horizontal([Length((area.width / 4).clamp(29, 42)), Fill(1)]));
    sidebar(buffer, left, state);

    let has_room = right.width >= 48 && right.height >= 18;
    let [top, bottom] = right.layout(&Layout::vertical([
        Fill(1),
        Length(if has_room { right.height * 3 / 7 } else { 0 }),
    ]));
    let time = state.time_chart();
    let last = time.marks.last().map(|mark| mark.labels.to_vec()).filter(|_| rows == 0);
    let lead = verdict::lead(&state.analysis, Metric::Seconds, (state.focus, state.size()));
    let here = lead.as_ref().and_then(|lead| Some(format!("▴ {}", lead.split_once(", ")?.1)));
    let winners = last.unwrap_or_else(|| lead.into_iter().chain(here).collect());
    plot::draw_panel(
        buffer,
        top,
        state,
        &time,
        own_verdicts(state).into_iter().chain(winners).collect(),
    );
    if has_room {
        let [counts, depth] = bottom.layout(&Layout::horizontal([Fill(1), Fill(1)]));
        let chart = state.operations_chart();
        plot::draw_panel(buffer, counts, state, &chart, exponents(state, &chart));
        if depth.width >= 76 {
            depths::draw(buffer, depth, state, false);
        } else {
            levels::draw_panel(buffer, depth, state, state.dissected(), Detail::Brief);
        }
    }
}

/// The first crossover that the focused series makes, or else the first of the findings.
fn main_finding(state: &State) -> Bullets {
    let analysis = &state.analysis;
    let metric = if state.plan.measure.times() { Metric::Seconds } else { Metric::Mults };
    let found = analysis.crossovers(metric).iter().min_by_key(|found| found.winner != state.focus);
    let crossover = found
        .map(|found| (legend::marker(state, found.winner), verdict::crossover(analysis, found)));
    let is_own = analysis.series.iter().any(|series| series.key.entry.is_own());
    let lead = || {
        Some((
            Span::styled("›", MUTED),
            verdict::lead(analysis, metric, (state.focus, state.size()))?,
        ))
    };
    let first = || findings(state).0.into_iter().next();
    let main = if is_own { first() } else { crossover.or_else(lead).or_else(first) };
    // While there is none, its line is kept, so that the charts do not jump.
    Bullets(vec![main.unwrap_or((Span::raw(""), " ".into()))])
}

/// Ways to say how the focused series stands, the fullest first, if it is a user's own code.
fn own_verdicts(state: &State) -> Vec<String> {
    let Some(series) =
        state.analysis.series.get(state.focus).filter(|series| series.key.entry.is_own())
    else {
        return Vec::new();
    };
    if series.points.iter().any(|point| point.status().is_fault()) && !state.is_reviewing() {
        let advice = format!("{} shows where it fails", state.keymap.shown("V"));
        return vec![format!("{}: {advice}", series.label), advice];
    }
    let Some(sentence) = growth::own(series).into_iter().next() else { return Vec::new() };
    let bare =
        sentence.trim_start_matches(&*series.label).trim_start_matches([':', ' ']).to_owned();
    let short: String = if bare.contains("--server") {
        "growth is hidden; use --server".into()
    } else {
        bare.rsplit("time ").next().unwrap_or_default().into()
    };
    let shortest = short.split(';').next().unwrap_or_default().into();
    vec![sentence, bare, short, shortest]
}

/// Ways to set the fitted exponent beside theory's, the fullest first.
fn exponents(state: &State, chart: &Chart) -> Vec<String> {
    let Some(series) = state.dissected().map(|series| &state.analysis.series[series]) else {
        return Vec::new();
    };
    match series.fit(chart.metric) {
        Ok(fit) => {
            let fitted = fit.exponent;
            let Some(theory) = series.theory_exponent(chart.metric) else {
                return vec![format!("fitted {fitted:.3}")];
            };
            let both = format!("fitted {fitted:.3}, theory {theory:.3}");
            vec![
                format!("{}: {both}", series.label),
                both,
                format!("fit {fitted:.3}, th. {theory:.3}"),
            ]
        }
        Err(why) => vec![why.to_string(), "no fit".into()],
    }
}

/// The sections take what they need in order of importance, and the last ones give way.
fn sidebar(buffer: &mut Buffer, area: Rect, state: &State) {
    let (entries, series) = (state.entries().count() as u16, state.analysis.series.len() as u16);
    let mut spare = area.height.saturating_sub(2);
    let mut claim = |rows: u16, least: u16| {
        let rows = if spare >= least { rows.min(spare) } else { 0 };
        spare -= rows;
        rows
    };
    let (mut picker_rows, mut legend_rows) =
        (claim(entries.min(5), 1), claim(1 + series.min(3), 2));
    let (settings, keys) =
        state.reviewed().map_or_else(|| settings(state), |review| (files(review), Vec::new()));
    let settings_rows = claim(1 + settings.len(), 1 + settings.len());
    legend_rows += claim((1 + series).saturating_sub(legend_rows).min(5), 1);
    picker_rows += claim(entries - picker_rows, 1);
    legend_rows += claim((1 + series).saturating_sub(legend_rows), 1);
    let (findings, about) = (findings(state), about(state));
    let text_width = area.width.saturating_sub(4);
    let findings_rows = claim(1 + findings.height(text_width, u16::MAX).max(6), 4);
    let about_rows = 1 + about.1.height(text_width, u16::MAX);
    let about_rows = claim(about_rows, about_rows);
    let findings_rows = findings_rows + if findings_rows > 0 { claim(u16::MAX, 0) } else { 0 };

    let inner = Panel::titled("Algorithms")
        .aside(Vec::from_iter((picker_rows < entries).then(|| format!("↕ {entries}"))))
        .draw(buffer, area);
    let rows = [
        Length(picker_rows),
        Length(settings_rows),
        Length(legend_rows),
        Length(findings_rows),
        Length(about_rows),
    ];
    let [picker_area, settings_area, legend_area, findings_area, about_area] =
        inner.layout(&Layout::vertical(rows));
    picker::draw(buffer, picker_area, state);
    let settings_area = panel::section(
        buffer,
        area,
        settings_area,
        if state.is_reviewing() { "Files" } else { "Sweep" },
    );
    for ((_, row), key) in settings.draw(buffer, settings_area, None).into_iter().zip(keys) {
        state.targets.add(row, Target::Key(KeyCode::Char(key)));
    }
    let title = state.cursor_title();
    let legend_area = panel::section(buffer, area, legend_area, &title);
    let rows = legend::brief(state).draw(buffer, legend_area, Some(state.focus));
    state.targets.add_rows(rows, Target::Series);
    let findings_area = panel::section(buffer, area, findings_area, "Findings");
    findings.draw(buffer, findings_area);
    let about_area = panel::section(buffer, area, about_area, &about.0);
    about.1.draw(buffer, about_area);
}

fn files(review: &Review) -> Grid {
    let rows = review.files.sources.iter().flat_map(|(name, own)| {
        let version = own.mulscope.as_ref().map(|version| format!("mulscope {version}"));
        let details =
            own.machine.as_ref().map(|machine| machine.engine()).into_iter().chain(version);
        [Line::from(name.to_string())]
            .into_iter()
            .chain(details.map(|text| Line::styled(format!("  {text}"), MUTED)))
    });
    Grid::new(vec![Column::left("").stretching()], rows.take(9).map(|line| vec![line]).collect())
}

/// With the key that changes each. The kernel and the threads are listed once they are chosen.
fn settings(state: &State) -> (Grid, Vec<char>) {
    let sweep = &state.sweep;
    let values = |condition| listed(&sweep.settings(condition));
    let cutoffs: Vec<_> = sweep.cutoffs_in_use().into_iter().map(Setting::Cutoff).collect();
    let mut inputs = values(Condition::Pattern);
    if !sweep.choices.of(Condition::Ratio).iter().all(|&ratio| ratio == Setting::Ratio(Ratio::EVEN))
    {
        inputs += &format!(", 1:{}", values(Condition::Ratio));
    }
    let mut rows = vec![
        ("sizes", sweep.sizes.to_string(), 's'),
        (
            "cutoff",
            if cutoffs.is_empty() { "none".into() } else { listed(&cutoffs).replace(',', ", ") },
            ']',
        ),
        ("base", values(Condition::Base), 'b'),
        ("ring", values(Condition::Ring), 'b'),
        ("inputs", inputs, 'u'),
        ("odd", listed(sweep.choices.of(Condition::Odd)), 'X'),
        ("kernel", listed(sweep.choices.of(Condition::Kernel)), 'K'),
        ("threads", listed(sweep.choices.of(Condition::Threads)), 'N'),
        ("budget", wait(sweep.budget), 't'),
    ];
    rows.retain(|(_, value, _)| !value.is_empty());
    let row = |(name, value, key): &(&'static str, String, char)| {
        let shown = if *key == ']' { "[ ]".into() } else { key.to_string() };
        vec![
            Line::styled(*name, MUTED),
            value.clone().into(),
            Line::styled(state.keymap.shown(&shown), MUTED),
        ]
    };
    let columns = vec![Column::left(""), Column::left("").stretching(), Column::right("").minor(1)];
    (
        Grid::new(columns, rows.iter().map(row).collect()),
        rows.iter().map(|&(.., key)| key).collect(),
    )
}

/// The highlighted algorithm's name, idea and recurrence.
fn about(state: &State) -> (String, Bullets) {
    let Some(entry) = state.entries().nth(state.picker_row) else {
        return (String::new(), Bullets(Vec::new()));
    };
    let obstacle = state.sweep.obstacle(&entry).filter(|_| !state.is_reviewing()).map(String::from);
    let lines =
        [Some(entry.summary.clone()), entry.recurrence.clone(), obstacle].into_iter().flatten();
    (entry.label().into(), Bullets(lines.map(|text| (Span::styled("›", MUTED), text)).collect()))
}

fn findings(state: &State) -> Bullets {
    let analysis = &state.analysis;
    let marked = |series: usize, text: String| (legend::marker(state, series), text);
    let leader = analysis
        .ranking(Metric::Seconds, (state.focus, state.size()))
        .first()
        .map(|&(series, _)| series);
    let lead = leader
        .zip(verdict::lead(analysis, Metric::Seconds, (state.focus, state.size())))
        .map(|(series, text)| marked(series, text));
    let crossovers = analysis
        .crossovers(Metric::Seconds)
        .iter()
        .map(|found| marked(found.winner, verdict::crossover(analysis, found)));
    let leaders =
        verdict::leaders(analysis, Metric::Seconds).map(|text| (Span::styled("›", MUTED), text));
    let fitted =
        analysis.series.iter().enumerate().filter(|(_, series)| {
            series.fit(Metric::Seconds).is_ok() && !series.key.entry.is_own()
        });
    let growths =
        fitted.map(|(index, series)| marked(index, growth::sentence(series, Metric::Seconds)));
    let warnings = state
        .shown_capture()
        .warnings
        .iter()
        .map(|warning| (Span::styled("!", ALERT), warning.clone()));
    let own = analysis
        .series
        .iter()
        .enumerate()
        .filter(|(_, series)| series.key.entry.is_own())
        .flat_map(|(index, series)| {
            let checked = state.checked(&series.key).map(|checked| {
                format!("{} {} shows more.", headline(checked), state.keymap.shown("V"))
            });
            checked.into_iter().chain(growth::own(series)).map(move |text| marked(index, text))
        });
    Bullets(
        own.chain(warnings)
            .chain(lead)
            .chain(crossovers)
            .chain(leaders)
            .chain(growths)
            .take(40)
            .collect(),
    )
}
