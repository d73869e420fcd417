//! Our side of the talk with a harness, which passes values to a user's function and times it.
//!
//! | Request | Reply, after `mulscope ` |
//! |---|---|
//! | None, at the start | `protocol 1`, and the knob's value if only running the file can tell it |
//! | `arguments CUTOFF COUNT ROWS COLUMNS SIZE WANTED JSON`, and a line for each | `ready` |
//! | `run REPEATS` | `seconds S` |
//! | `value PLACE DEPTH MOST_CELLS` | `value ROWS COLUMNS WORD…`, `value 0 0 TEXT` or `value none` |
//! | `trace BASE JSON`, `stall BASE JSON` | The same word, and JSON that `trace.rs` reads |
//!
//! `ROWS COLUMNS` is the product's shape, `SIZE` the operands', and `WANTED` has a bit for each place
//! whose value may be asked for. Only a language without declared types needs the JSON.
//! Any reply may be `error TEXT`, which is the function's fault, or `refusal TEXT`, which is not.

use std::sync::{Arc, Mutex, PoisonError};

use serde::de::DeserializeOwned;
use serde_json::json;

use super::answer::{Answer, Room};
use super::calling::convention::{Call, Convention};
use super::case::Case;
use super::connection::{Launch, Session, broken};
use super::languages::language::{Language, Limits, Subject};
use super::process::clock::Deadline;
use super::process::memory::MemoryLimit;
use super::request::{LARGEST_CUTOFF, Purpose};
use super::runner::{NoAnswer, Runner};
use super::trace::{Stall, Trace};
use crate::contestant::family::Written;
use crate::error::BadInput;
use crate::math::arith::interrupt::Interrupt;

/// All that stays the same for one function, however it is called.
pub struct Harness {
    pub language: &'static dyn Language,
    pub subject: Subject,
    pub memory: MemoryLimit,
    /// The knob's value, where the outline tells it.
    pub usual_cutoff: Option<usize>,
    launches: Mutex<Vec<(Purpose, Result<Launch, BadInput>)>>,
}

impl Harness {
    pub fn new(
        language: &'static dyn Language,
        subject: Subject,
        memory: MemoryLimit,
        usual_cutoff: Option<usize>,
    ) -> Self {
        Self { language, subject, memory, usual_cutoff, launches: Mutex::default() }
    }

    /// Builds it, the first time that it is wanted for this purpose.
    pub fn launch(&self, purpose: Purpose, interrupt: &Interrupt) -> Result<Launch, BadInput> {
        let launches = || self.launches.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, launch)) = launches().iter().find(|(own, _)| *own == purpose) {
            return launch.clone();
        }
        let launch =
            self.language.build(&self.subject, purpose, Limits { memory: self.memory, interrupt });
        launches().push((purpose, launch.clone()));
        launch
    }
}

pub struct Caller {
    harness: Arc<Harness>,
    pub convention: Convention,
    /// One for each build that has been used, with the one in use last. A warm process so stays warm.
    sessions: Vec<(Launch, Session)>,
}

impl Caller {
    pub fn new(harness: Arc<Harness>, convention: Convention) -> Self {
        Self { harness, convention, sessions: Vec::new() }
    }

    fn session(&mut self) -> Result<&mut (Launch, Session), NoAnswer> {
        self.sessions.last_mut().ok_or(NoAnswer::Unstarted("it has not been built".into()))
    }

    pub fn start(&mut self, deadline: Deadline) -> Result<(), NoAnswer> {
        let (launch, session) = self.session()?;
        session.start(launch, deadline)
    }

    pub fn end(&mut self) {
        self.sessions.iter_mut().for_each(|(_, session)| session.end());
    }

    pub fn usual_cutoff(&self) -> Option<usize> {
        self.sessions
            .iter()
            .find_map(|(_, session)| session.usual_cutoff)
            .or(self.harness.usual_cutoff)
    }

    fn depth(&self) -> usize {
        self.convention.form.depth(self.convention.kind)
    }

    fn ask(
        &mut self,
        request: String,
        wanted: &str,
        deadline: Deadline,
    ) -> Result<String, NoAnswer> {
        self.session()?.1.exchange(|open| open.ask(request, wanted, deadline))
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
            "watched": self.harness.subject.watched,
            "base": base,
            "depth": self.depth(),
            "outputs": self.convention.outputs,
            "most_operations": most_operations,
        });
        let reply = self.ask(format!("{word} {base} {request}"), word, deadline)?;
        serde_json::from_str(&reply).map_err(|_| broken(word, &reply))
    }
}

impl Runner for Caller {
    fn prepare(&mut self, purpose: Purpose, interrupt: &Interrupt) -> Result<(), NoAnswer> {
        // A build that watches the calls may fail where the plain one does not.
        let built = self
            .harness
            .launch(purpose, interrupt)
            .or_else(|_| self.harness.launch(Purpose::Timing, interrupt));
        let launch = built.map_err(|why| NoAnswer::Unstarted(why.into()))?;
        let session = match self.sessions.iter().position(|(own, _)| *own == launch) {
            Some(known) => self.sessions.remove(known),
            None => (launch, Session::new(self.harness.memory)),
        };
        self.sessions.push(session);
        Ok(())
    }

    fn take(&mut self, case: &Case, cutoff: usize, deadline: Deadline) -> Result<(), NoAnswer> {
        self.start(deadline)?;
        let cutoff = self
            .usual_cutoff()
            .map_or(0, |usual| if cutoff == 0 { usual } else { cutoff.min(LARGEST_CUTOFF) });
        let Call { arguments, product_shape: [rows, columns], size } =
            self.convention.call(case, cutoff);
        let wanted: u64 = self.convention.outputs.iter().map(|place| 1 << place).sum();
        let count = arguments.len();
        let mut request = format!(
            "arguments {cutoff} {count} {rows} {columns} {size} {wanted} {}",
            json!(arguments)
        );
        for argument in &arguments {
            request.push('\n');
            request += &argument.line;
        }
        self.ask(request, "ready", deadline).map(drop)
    }

    fn run(&mut self, repeats: u64, deadline: Deadline) -> Result<f64, NoAnswer> {
        self.session()?.1.exchange(|open| open.ask_seconds(format!("run {repeats}"), deadline))
    }

    fn answer(&mut self, case: &Case, deadline: Deadline) -> Result<Answer, NoAnswer> {
        let (form, depth, most_cells) =
            (self.convention.form, self.depth(), Room::for_product(case).cells);
        let read = |words: &[&str], columns| form.read(words, columns, case);
        for place in self.convention.outputs.clone() {
            let request = format!("value {place} {depth} {most_cells}");
            if let Some(answer) = self
                .session()?
                .1
                .exchange(|open| open.ask_answer(request, case, deadline, &read))?
            {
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
