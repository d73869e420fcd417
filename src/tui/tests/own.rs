//! The screens of a user's own code, on made-up findings.

use std::sync::Arc;

use super::{launched, press, text};
use crate::catalog::{Catalog, recorded};
use crate::contestant::arithmetic::Base;
use crate::contestant::entry::{Entry, Role};
use crate::contestant::family::Written;
use crate::contestant::reports::Reports;
use crate::families::matrix::FAMILY;
use crate::lab::plan::sweep::Sweep;
use crate::lab::results::capture::Finding;
use crate::math::arith::probe::Level;
use crate::math::theory::growth::Growth;
use crate::own::answer::Answer;
use crate::own::case::{Case, Numbers};
use crate::own::check::cases::Class;
use crate::own::check::outcome::{Checked, Failure, Symptom};
use crate::own::check::scope::Scope;
use crate::own::check::tally::Tally;
use crate::own::check::terms::Terms;
use crate::tui::state::Run;
use crate::tui::state::errand::{Errand, Outcome};

#[test]
fn its_growth_its_calls_and_its_check_fit_80_by_24() {
    let unrunnable = recorded::entry(&FAMILY, "mine:strassen", "rows", Growth::Power(3.0));
    let entry = Arc::new(Entry {
        reports: Reports { calls: true, ..Reports::TIME_ALONE },
        ..unrunnable.playing(Role::Own)
    });
    let usual = Sweep { algorithms: Vec::new(), ..Sweep::usual(&FAMILY, &Catalog::default()) };
    let mut state = launched(usual.joined_by(&entry).at("2..64".parse().unwrap()));
    let key = state.plan.series[0].clone();
    for power in 1..=6 {
        let level = |depth| Level {
            calls: 7u64.pow(depth),
            size: 1 << (power - depth),
            ..Level::default()
        };
        state.capture.record(&key, 1 << power, Finding::Sample(1e-6 * 7f64.powi(power as i32)));
        state.capture.record(&key, 1 << power, Finding::Calls((0..=power).map(level).collect()));
    }
    state.restart();
    state.run = Run::Finished;
    let mut screens = ["1", "4", "M"]
        .map(|keys| {
            press(&mut state, keys);
            text(&state, 80, 24)
        })
        .to_vec();

    let matrix = |cells: [i32; 4]| Numbers { columns: 2, cells: cells.map(Into::into).into() };
    let operands = [matrix([1, 2, 3, 4]), matrix([5, 6, 7, 8])];
    let (kind, base) = (Written::Matrix, Base::Ten);
    let got = Symptom::Wrong(Answer::Product(matrix([19, 22, 43, 120])));
    let failure = Failure::new(Class::PowerOfTwo, Case { kind, base, operands }, got);
    let tally = |class, failed| Tally {
        class,
        cases: 4,
        failed,
        largest: 2,
        failing_from: (failed > 0).then_some(2),
        is_required: true,
    };
    let checked = Checked {
        entry: entry.clone(),
        scope: Scope {
            kind,
            base,
            classes: Vec::new(),
            held: None,
            needs_rectangles: false,
            domain: Default::default(),
            is_named: false,
        },
        needs_powers_of_two: false,
        shortfall: None,
        stall: None,
        widest_right: 0,
        float_slips: None,
        cutoff: None,
        is_unsplit: false,
        is_by_diagonals: false,
        tallies: vec![tally(Class::PowerOfTwo, 1), tally(Class::Zeros, 0)],
        found: vec![failure.clone()],
        examples: vec![failure],
        levels: Vec::new(),
    };
    press(&mut state, "⎋");
    state.own.errand = Some(Errand::Check(entry, Terms::default()));
    state.finish_errand(Some(Outcome::Checked(Ok(Box::new(checked)))));
    screens.push(text(&state, 80, 24));
    insta::assert_snapshot!("own_code", screens.join("\n\n"));
}
