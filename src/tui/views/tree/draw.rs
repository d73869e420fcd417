//! Drawing the Tree view.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::scene::{Choice, Scene};
use crate::chart::recursion::icicle::{Icicle, Width, call_seconds};
use crate::chart::recursion::run::RecordedRun;
use crate::lab::analysis::growth;
use crate::math::arith::call_tree::ROOT;
use crate::text::quantity::{count, counted, percent, seconds};
use crate::tui::input::mouse::Target;
use crate::tui::state::State;
use crate::tui::theme::{MUTED, STRONG};
use crate::tui::widgets::grid::{Column, Grid};
use crate::tui::widgets::icicle::{self, Plan};
use crate::tui::widgets::panel::{self, Bullets, Panel};

pub fn draw(buffer: &mut Buffer, area: Rect, state: &State, choice: &Choice) {
    let Some(scene) = choice.scene(state) else {
        return panel::empty(buffer, area, "Tree", state.why_unrecorded());
    };
    let levels: u16 = scene.icicles.iter().map(|own| icicle::levels(own, scene.top)).sum();
    // Beside the levels come the borders, a line for each icicle, and the bracket.
    let frame = 3 + scene.icicles.len() as u16;
    let least = if area.height < 14 { 0 } else { (area.height / 4).clamp(4, 8) };
    let room = area.height.saturating_sub(least + frame);
    let pitch = (room / levels).clamp(1, 5);
    let [top, bottom] =
        area.layout(&Layout::vertical([Length((levels * pitch).min(room) + frame), Fill(1)]));
    icicles(buffer, top, state, (&scene, choice), pitch);
    details(buffer, bottom, state, &scene);
}

fn icicles(
    buffer: &mut Buffer,
    area: Rect,
    state: &State,
    (scene, choice): (&Scene, &Choice),
    pitch: u16,
) {
    let (own, inner) = (&scene.icicles[0], Panel::inner(area));
    let lines = inner.height.saturating_sub(1 + scene.icicles.len() as u16);
    let rival_lines = scene.icicles.get(1).map_or(0, |rival| {
        let wanted = [own, rival].map(|icicle| pitch * icicle::levels(icicle, scene.top));
        wanted[1].min((lines / 2).max(lines.saturating_sub(wanted[0])))
    });
    let own_lines = lines - rival_lines;
    let margin = scene
        .icicles
        .iter()
        .map(|own| icicle::margin(own, scene.top, inner.width))
        .max()
        .unwrap_or(3);
    let whole = |top: &[u64]| {
        let shown = &scene.icicles[..if top.is_empty() { scene.icicles.len() } else { 1 }];
        shown
            .iter()
            .map(|icicle| icicle.weight(icicle.run.tree.at(top)))
            .fold(f64::MIN_POSITIVE, f64::max)
    };
    // It zooms by itself as far as it must to keep the selected call in sight.
    let shows = |depth: &usize| {
        let (top, rows) =
            (&scene.path[..*depth], if *depth == 0 { own_lines } else { lines } / pitch);
        let share = own.weight(own.run.tree.at(scene.path)) / whole(top);
        let rows = rows.saturating_sub((icicle::levels(own, top) > rows).into());
        share * f64::from(inner.width.saturating_sub(margin)) >= 1.0
            && scene.path.len() - depth < rows.into()
    };
    let top =
        &scene.path[..(scene.top.len()..scene.path.len()).find(shows).unwrap_or(scene.path.len())];
    let shown = &scene.icicles[..if top.is_empty() { scene.icicles.len() } else { 1 }];

    let (run, noun) = (own.run, own.width.noun());
    let title = format!("Calls at n = {}", run.size(run.n));
    let caption = match shown {
        [own, rival] => vec![format!("on one scale, {}", own.against(rival)), own.against(rival)],
        _ if top.is_empty() => Vec::new(),
        _ => vec![format!(
            "zoomed to depth {} · {} zooms out",
            top.len(),
            state.keymap.shown(if top == scene.top { "Z" } else { "↑" })
        )],
    };
    let playing = if choice.playback.frame().is_some() { " · playing" } else { "" };
    let aside = vec![format!("{} · width is {noun}", run.conditions()), format!("width is {noun}")];
    Panel::titled(title + playing).aside(aside).caption(caption).draw(buffer, area);

    let mut y = inner.y;
    let mut next = |height: u16| {
        y += height;
        Rect { y: y - height, height, ..inner }.intersection(inner)
    };
    for (index, icicle) in shown.iter().enumerate() {
        let look = state.look(icicle.run.place.0);
        let heading = vec![
            Span::styled(format!("{} ", look.marker), look.style),
            Span::styled(icicle.headline(), STRONG),
        ];
        let line = next(1);
        Line::from(heading).render(line, buffer);
        let plan = Plan {
            top,
            whole: whole(top),
            margin,
            pitch,
            selected: (index == 0).then_some(scene.path),
            last_row: choice.playback.frame().unwrap_or(usize::MAX),
        };
        let room =
            [if shown.len() > 1 { own_lines } else { inner.height.saturating_sub(2) }, rival_lines]
                [index];
        let field = next(room.min(pitch * icicle::levels(icicle, top)));
        let calls = icicle::draw(buffer, field, state, icicle, &plan);
        if index == 0 {
            icicle::bracket(buffer, next(1), icicle, &plan);
            calls
                .into_iter()
                .for_each(|(path, place)| state.targets.add(place, Target::Call(path)));
        } else {
            state.targets.add(field.union(line), Target::Series(icicle.run.place.0));
        }
    }
}

/// The selected call among its ancestors and its first descendants, over what the tree shows in words.
fn details(buffer: &mut Buffer, area: Rect, state: &State, scene: &Scene) {
    let (own, mut path) = (&scene.icicles[0], scene.path.to_vec());
    let run = own.run;
    let names: Vec<_> = (1..=path.len()).map(|depth| run.name(&path[..depth])).collect();
    let title = |skipped: usize| {
        format!("{}{}", if skipped > 0 { "… › " } else { "" }, names[skipped..].join(" › "))
    };
    let titles = if names.is_empty() {
        vec!["The whole product".into()]
    } else {
        (0..names.len()).map(title).collect()
    };
    let caption = format!("{} shows this call's working", state.keymap.shown("x"));
    let inner = Panel::worded(titles).caption(vec![caption]).draw(buffer, area);
    path.resize(run.tree.height(), 0);
    let (ids, times) = (run.tree.along(&path), call_seconds(run));
    let words = findings(own);
    let word_rows = words.height(
        inner.width,
        inner
            .height
            .saturating_sub(2)
            .min(inner.height / 3)
            .max(inner.height.saturating_sub(ids.len() as u16 + 2)),
    );
    let [table, below] = inner.layout(&Layout::vertical([Fill(1), Length(word_rows)]));
    let row = |&id: &(usize, usize)| {
        let (kind, whole) = (run.tree.kind(id), run.tree.subtree(id));
        let counted =
            |text: String| if run.point.has_only_calls { Line::default() } else { text.into() };
        vec![
            Line::styled(id.0.to_string(), MUTED),
            run.name(&path[..id.0]).into(),
            run.size(kind.size).into(),
            count(whole.calls as f64, 11).into(),
            count(whole.leaves as f64, 11).into(),
            counted(count(whole.mults as f64, 14)),
            counted(format!(
                "{}{}",
                if whole.adds_vary && id != ROOT { "≈" } else { "" },
                count(whole.adds, 14)
            )),
            times.as_ref().map(|all| seconds(all[id.0][id.1])).unwrap_or_default().into(),
            percent(own.weight(id) / own.weight(ROOT)).into(),
        ]
    };
    let columns = vec![
        Column::right("depth").minor(6),
        Column::left("call"),
        Column::right("size"),
        Column::right("calls").minor(2),
        Column::right("leaves").minor(if own.width == Width::Leaves { 1 } else { 7 }),
        Column::right("products").minor(1),
        Column::right("additions").minor(5),
        Column::right("time").minor(3),
        Column::right("share").minor(4),
    ];
    let rows = Grid::new(columns, ids.iter().map(row).collect()).highlighting().draw(
        buffer,
        table,
        Some(scene.path.len()),
    );
    state.targets.add_rows(rows, |depth| Target::Call(path[..depth].into()));
    words.draw(buffer, below);
}

fn findings(icicle: &Icicle) -> Bullets {
    let RecordedRun { series, tree, point, n, .. } = icicle.run;
    let shape = growth::recursion(&point.levels, series.key.entry.family).map(|how| {
        let own = how.split_once(", like").filter(|_| !series.key.entry.is_black_box());
        format!("{} {}", series.label, own.map_or(&*how, |(own, _)| own))
    });
    let pruning = series.key.conditions.cutoff.map(|cutoff| match tree.height() {
        0 if n <= cutoff => {
            format!("n is within the cutoff of {cutoff}, so nothing is split; [ halves the cutoff")
        }
        height => format!(
            "the cutoff of {cutoff} ends it after {}, at {}",
            counted(height, "level"),
            Width::Leaves.spell(tree.subtree(ROOT).leaves as f64)
        ),
    });
    let timing = call_seconds(icicle.run)
        .filter(|_| tree.height() > 0)
        .map(|_| "a level's time is measured, and its calls share it by their operations".into());
    Bullets(
        [shape, pruning, timing]
            .into_iter()
            .flatten()
            .map(|text| (Span::styled("›", MUTED), text))
            .collect(),
    )
}
