//! Our side of the talk with a harness, which passes values to a user's function and times it.
//!
//! | Request | Reply, after `mulscope ` |
//! |---|---|
//! | None, at the start | `protocol 1 CUTOFF`, with 0 for no knob |
//! | `arguments CUTOFF COUNT JSON`, and a line for each | `ready` |
//! | `run REPEATS` | `seconds S` |
//! | `value PLACE DEPTH MOST_CELLS` | `value ROWS COLUMNS WORD…`, `value 0 0 TEXT` or `value none` |
//! | `trace JSON`, `stall JSON` | The same word, and JSON that `trace.rs` reads |
//!
//! Any reply may be `error TEXT`, which is the function's fault, or `refusal TEXT`, which is not.

use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde_json::json;

use super::answer::{Answer, Room};
use super::calling::convention::Convention;
use super::calling::watched::Watched;
use super::case::Case;
use super::connection::{Launch, Session, broken};
use super::process::clock::Deadline;
use super::process::memory::MemoryLimit;
use super::runner::{NoAnswer, Runner};
use super::trace::{Stall, Trace};
use crate::contestant::family::Written;

/// All that stays the same for one function, however it is called.
pub struct Harness {
    pub launch: Launch,
    pub watched: Vec<Watched>,
}

pub struct Caller {
    harness: Arc<Harness>,
    pub convention: Convention,
    pub session: Session,
}

impl Caller {
    pub fn new(harness: Arc<Harness>, convention: Convention, memory: MemoryLimit) -> Self {
        Self { harness, convention, session: Session::new(memory) }
    }

    pub fn start(&mut self, deadline: Deadline) -> Result<(), NoAnswer> {
        self.session.start(&self.harness.launch, deadline)
    }

    fn depth(&self) -> usize {
        self.convention.form.depth(self.convention.kind)
    }

    fn watch<T: DeserializeOwned>(
        &mut self,
        word: &str,
        case: &Case,
        most_operations: u64,
        deadline: Deadline,
    ) -> Result<T, NoAnswer> {
        let base =
            if case.kind == Written::Integer { case.base.to_string() } else { "ring".into() };
        let request = json!({
            "watched": self.harness.watched,
            "base": base,
            "depth": self.depth(),
            "outputs": self.convention.outputs(),
            "most_operations": most_operations,
        });
        let reply =
            self.session.exchange(|open| open.ask(format!("{word} {request}"), word, deadline))?;
        serde_json::from_str(&reply).map_err(|_| broken(word, &reply))
    }
}

impl Runner for Caller {
    fn take(&mut self, case: &Case, cutoff: usize, deadline: Deadline) -> Result<(), NoAnswer> {
        self.start(deadline)?;
        let usual = self.session.usual_cutoff;
        let cutoff = usual.map_or(0, |usual| if cutoff == 0 { usual } else { cutoff });
        let arguments = self.convention.arguments(case, cutoff);
        let mut request = format!("arguments {cutoff} {} {}", arguments.len(), json!(arguments));
        for argument in &arguments {
            request.push('\n');
            request += &argument.line;
        }
        self.session.exchange(|open| open.ask(request, "ready", deadline)).map(drop)
    }

    fn run(&mut self, repeats: u64, deadline: Deadline) -> Result<f64, NoAnswer> {
        self.session.exchange(|open| open.ask_seconds(format!("run {repeats}"), deadline))
    }

    fn answer(&mut self, case: &Case, deadline: Deadline) -> Result<Answer, NoAnswer> {
        let (form, depth, most_cells) =
            (self.convention.form, self.depth(), Room::for_product(case).cells);
        let read = |words: &[&str], columns| form.read(words, columns, case);
        for place in self.convention.outputs() {
            let request = format!("value {place} {depth} {most_cells}");
            let found =
                self.session.exchange(|open| open.ask_answer(request, case, deadline, &read))?;
            if let Some(answer) = found {
                return Ok(answer);
            }
        }
        Ok(Answer::other("None"))
    }

    fn trace(
        &mut self,
        case: &Case,
        most_operations: u64,
        deadline: Deadline,
    ) -> Result<Trace, NoAnswer> {
        self.watch("trace", case, most_operations, deadline)
    }

    fn stall(&mut self, case: &Case, deadline: Deadline) -> Option<Stall> {
        self.watch("stall", case, 0, deadline).ok().flatten()
    }
}
