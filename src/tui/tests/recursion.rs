//! The pictures of a recursion.

use std::time::{Duration, Instant};

use super::*;
use crate::chart::recursion::blocks::Blocks;
use crate::chart::recursion::icicle::{Icicle, Width};
use crate::chart::recursion::square::Square;
use crate::math::arith::call_tree::ROOT;
use crate::tui::views::explain::ExplainView;

/// With the sweep that the keys ask for measured.
fn after(keys: &str) -> Dashboard {
    let mut state = measured();
    press(&mut state, keys);
    finish(&mut state);
    state
}

#[test]
fn the_tiles_of_a_row_cover_what_its_calls_cost_and_never_overlap() {
    for name in ["karatsuba", "toom3", "ssa", "ntt", "laderman"] {
        let state = after(&format!(":{name}⏎c3⏎s100⏎"));
        let run = state.recorded_run().unwrap();
        for icicle in [Width::Products, Width::Time].map(|width| Icicle::of(run, width).unwrap()) {
            let (tiles, census) =
                (icicle.tiles(&[], 1e7 / icicle.weight(ROOT), 1e-3), run.tree.census(ROOT));
            for (depth, counts) in census.iter().enumerate() {
                let row: Vec<_> = tiles.iter().filter(|tile| tile.row == depth).collect();
                assert_eq!(row.len() as u64, run.point.levels[depth].calls, "{name}");
                assert!(row.windows(2).all(|pair| pair[0].span[1] <= pair[1].span[0] + 1e-3));
                let cost: f64 = counts
                    .iter()
                    .enumerate()
                    .map(|(kind, &count)| icicle.weight((depth, kind)) * count as f64)
                    .sum();
                let covered: f64 = row.iter().map(|tile| tile.span[1] - tile.span[0]).sum();
                assert!((covered / 1e7 - cost / icicle.weight(ROOT)).abs() < 1e-6, "{name}");
            }
            assert!(
                icicle.tiles(&[], 100.0 / icicle.weight(ROOT), 1.0).len() <= 100 * census.len()
            );
            let whole = if icicle.width == Width::Time {
                run.point.seconds()
            } else {
                run.point.totals().mults.map(|all| all as f64)
            };
            assert!((icicle.weight(ROOT) / whole.unwrap() - 1.0).abs() < 1e-9);
        }
    }
}

#[test]
fn raising_the_cutoff_prunes_the_tree_and_playing_grows_it() {
    let mut state = after("Y");
    assert!(text(&state, 80, 24).contains("243 × 32"));
    press(&mut state, "]");
    finish(&mut state);
    assert!(text(&state, 80, 24).contains("81 × 64") && !text(&state, 80, 24).contains("243 × 32"));
    press(&mut state, "p");
    let mut now = Instant::now();
    for level in ["3 × 512", "9 × 256"] {
        assert!(!text(&state, 80, 24).contains(level));
        now += Duration::from_secs(1);
        assert!(state.tick(now).is_some() && text(&state, 80, 24).contains(level));
    }
}

#[test]
fn karatsuba_keeps_sierpinskis_triangle_and_toom_five_ninths_a_level() {
    let state = after("c1⏎s16⏎");
    let square = Square::of(state.recorded_run().unwrap()).unwrap();
    assert_eq!(square.products, [256.0, 192.0, 144.0, 108.0, 81.0]);
    assert!(
        square.pieces(4).len() == 81
            && square.pieces(4).iter().all(|[x, y, side]| x & y == 0 && *side == 1)
    );
    let state = after(":toom3⏎c1⏎s9⏎");
    let square = Square::of(state.recorded_run().unwrap()).unwrap();
    assert_eq!((&square.products[..], square.pieces(2).len()), (&[81.0, 45.0, 25.0][..], 25));
    assert!(text(&after(":ntt⏎G:ntt⏎"), 80, 24).contains("keeps no part"));
}

#[test]
fn in_every_scheme_only_the_terms_of_the_definition_are_left() {
    for name in ["split8", "strassen", "winograd", "strassen-alt", "laderman"] {
        let state = after(&format!(":{name}⏎s4⏎"));
        let blocks = Blocks::of(&state.analysis.series[state.focus]).unwrap();
        let (side, low) = (blocks.scheme.shape[0], crate::text::script::lowered);
        for (i, j) in (1..=side).flat_map(|i| (1..=side).map(move |j| (i, j))) {
            let terms: Vec<_> =
                (1..=side).map(|k| format!("A{}B{}", low(10 * i + k), low(10 * k + j))).collect();
            assert_eq!(blocks.sum((i - 1) * side + j - 1).left, format!("= {}", terms.join(" + ")));
        }
    }
}

#[test]
fn a_call_of_the_tree_opens_its_own_working() {
    for (setting, keys, label, depth) in [
        (":4x4⏎s4⏎", "jllx", "M₃", 1),
        ("c1⏎s16⏎Y", "jljllx", "sums", 2),
        (":toom3⏎c1⏎s27⏎Y", "jlllx", "at −1", 1),
        ("Y", "jlx", "low", 1),
    ] {
        let mut state = after(setting);
        press(&mut state, &keys[..keys.len() - 1]);
        assert!(text(&state, 80, 24).contains(&format!(" {label} ─")), "{}", text(&state, 80, 24));
        press(&mut state, "x");
        let walk = &own::<ExplainView>(&state).walk;
        let node = &walk.explanation.nodes[walk.place.node];
        assert_eq!((state.view, &*node.label, node.depth), ("Explain", label, depth));
    }
}

#[test]
fn explain_follows_the_family_takes_one_field_and_lets_a_class_guess() {
    let mut state = after("ffs4⏎6");
    assert_eq!(
        (
            own::<ExplainView>(&state).walk.size(),
            &*own::<ExplainView>(&state).walk.explanation.title
        ),
        (4, "strassen, cutoff 1")
    );
    press(&mut state, "n3⏎");
    assert_eq!(own::<ExplainView>(&state).walk.size(), 3);
    press(&mut state, "s12 x 34⏎");
    press(&mut state, "g");
    for result in ["= 1·10 + 2", "= 3 ", "= 8 ", "= 21", "= 10", "= 408"] {
        for (width, height) in [(80, 24), (140, 42)] {
            assert!(!text(&state, width, height).contains(result), "{result}");
        }
        press(&mut state, "l");
        assert!(text(&state, 140, 42).contains(result), "{result}");
        press(&mut state, "l");
    }
    press(&mut state, "n513⏎");
    assert!(text(&state, 80, 24).contains("at most 512 digits"));
}

#[test]
fn the_pictures_on_large_screens() {
    for (name, keys) in [
        ("tree", "c4⏎s32⏎YS"),
        ("grid", "G"),
        ("scheme", ":4x4⏎s4⏎G"),
        ("recurrence", "7"),
        ("explain", "6llllllllll"),
    ] {
        let mut state = after(keys);
        press(&mut state, if name == "tree" { "jl" } else { "" });
        insta::assert_snapshot!(format!("{name}_large"), text(&state, 140, 42));
        let view = state.view();
        assert!(
            view.figures(&state).unwrap().len() == 1
                && view.files(&state).iter().any(|(name, _)| name.ends_with(".csv"))
        );
    }
}

#[test]
fn no_size_of_screen_and_no_algorithm_upsets_them() {
    let names: Vec<_> =
        Catalog::default().entries().filter(|entry| entry.reports.internals).cloned().collect();
    for (entry, sizes) in names.into_iter().flat_map(|entry| [(entry.clone(), "1"), (entry, "21")])
    {
        let sweep = Sweep::usual(entry.family, &Catalog::default()).at(sizes.parse().unwrap());
        let mut state = launched(Sweep {
            algorithms: vec![entry],
            choices: Choices::from_iter([Setting::Cutoff(2)]),
            ..sweep
        });
        finish(&mut state);
        for keys in ["Yjlj", "vz", "x", "G", "7"] {
            press(&mut state, keys);
            for (width, height) in [(30, 8), (31, 13), (59, 17), (80, 24), (101, 33), (200, 60)] {
                assert_eq!(drawn(&state, width, height).area.width, width);
            }
            assert!(
                state
                    .view()
                    .figures(&state)
                    .map_or_else(|why| !why.is_empty(), |figures| figures.len() <= 1)
            );
        }
    }
}
