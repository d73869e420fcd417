//! The controls that the pictures of a recursion share: whose run they show, and at which size.

use crossterm::event::KeyCode::{Char, PageDown, PageUp};

use super::keys::Action;
use crate::chart::recursion::run::RecordedRun;
use crate::contestant::sizes::{Sizes, parse_size};
use crate::error::{BadInput, bad_input};
use crate::text::quantity::grouped;
use crate::tui::input::keys::{Group, bind};
use crate::tui::input::prompt::Field;
use crate::tui::input::stepping::moved;
use crate::tui::state::{Effect, Run, State};

#[derive(Clone, Copy)]
pub enum Subject {
    Size(isize),
    TypeSize,
    Algorithm(isize),
    NextAlgorithm,
}

#[rustfmt::skip]
pub const SUBJECT: Group<Subject> = Group("Run on show", &[
    bind(&[(Char('<'), Subject::Size(-1)), (Char('>'), Subject::Size(1)), (Char(','), Subject::Size(-1)), (Char('.'), Subject::Size(1))], "< >", "smaller, larger size")
        .named(&["Show a smaller size", "Show a larger size"]),
    bind(&[(Char('n'), Subject::TypeSize)], "n", "type the size")
        .named(&["Type the size to draw"]),
    bind(&[(Char('a'), Subject::NextAlgorithm), (PageUp, Subject::Algorithm(-1)), (PageDown, Subject::Algorithm(1))], "a", "next algorithm (PgUp PgDn)")
        .named(&["Show the next algorithm"]),
]);

pub const SIZE: Field = Field {
    title: "Size",
    advice: "The n whose recursion to draw, such as 64 or 2^20. A new one joins the sweep.",
    is_list: false,
};

impl State {
    /// The series whose levels can be seen.
    pub fn with_levels(&self) -> Vec<usize> {
        (0..self.plan.series.len())
            .filter(|&series| self.plan.series[series].entry.reports.calls)
            .collect()
    }

    /// Moves the focus among those.
    pub fn move_dissected(&mut self, step: isize) {
        let all = self.with_levels();
        let row = all.iter().position(|&series| Some(series) == self.dissected()).unwrap_or(0);
        self.focus = all.get(moved(row, step, all.len())).copied().unwrap_or(self.focus);
        self.highlight_focus();
    }

    pub fn recorded_run(&self) -> Option<RecordedRun<'_>> {
        RecordedRun::near(&self.analysis, (self.dissected()?, self.size()))
    }

    pub fn why_unrecorded(&self) -> String {
        let Some(series) = self.dissected().map(|series| &self.analysis.series[series]) else {
            return self.why_unseen("calls");
        };
        let (point, n) = (&series.points[self.size()], grouped(self.n()));
        let why = match &point.problem {
            Some(problem) => problem.reason.clone(),
            None if self.is_reviewing() => format!(
                "this file does not hold its calls; {} measures it here",
                self.keymap.shown("r")
            ),
            None if !self.plan.measure.counts() => {
                "no calls are recorded under --measure time".into()
            }
            None if point.is_counted() => "its calls are too many or too varied to keep".into(),
            None if self.run == Run::Measuring => "not counted yet".into(),
            None => format!("not counted; {} runs", self.keymap.shown("r")),
        };
        format!("{} at n = {n}: {why}.", series.label)
    }

    pub fn change_subject(&mut self, action: Subject) -> Option<Effect> {
        match action {
            Subject::Size(step) => return self.act(Action::MoveSize(step)),
            Subject::TypeSize => self.ask(SIZE, self.n().to_string()),
            Subject::NextAlgorithm if self.dissected() == self.with_levels().pop() => {
                self.move_dissected(isize::MIN)
            }
            Subject::NextAlgorithm => self.move_dissected(1),
            Subject::Algorithm(step) => self.move_dissected(step),
        }
        None
    }

    /// Enter in the field for a size.
    pub fn look_at(&mut self, text: &str) -> Result<Option<Effect>, BadInput> {
        let (n, mut effect) = (parse_size(text)?, None);
        if !self.plan.sizes.contains(&n) {
            if self.is_reviewing() {
                return Err(bad_input!("this run has nothing at n = {}", grouped(n)));
            }
            let sizes: Sizes = format!("{},{n}", self.sweep.sizes).parse()?;
            self.adopt(self.sweep.at(sizes))?;
            effect = Some(Effect::Measure);
        }
        self.cursor = Some(n);
        self.follow_cursor();
        Ok(effect)
    }
}
