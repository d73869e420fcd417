//! The jobs on a user's programs that run in place of the worker, so that keys never wait on them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::contestant::entry::Entry;
use crate::error::BadInput;
use crate::lab::plan::series::SeriesKey;
use crate::math::arith::interrupt::Interrupt;
use crate::own::check::outcome::Checked;
use crate::own::check::search::check;
use crate::own::check::terms::Terms;
use crate::own::entry::{load, program_of};
use crate::own::program::{Program, Stamps};
use crate::own::request::{FamilyChoice, Request};
use crate::text::progress::{ENDED, Work};
use crate::tui::input::prompt::Prompt;

/// A file that is being saved or linked is left until it has been still for this long.
const STILLNESS: Duration = Duration::from_millis(200);
const LONGEST_CHANGE: Duration = Duration::from_secs(20);

#[derive(Clone)]
pub enum Errand {
    /// With the prompt to go back to.
    Load(Vec<Request>, Box<Prompt>),
    Reload(Arc<Entry>),
    Check(Arc<Entry>, Terms),
}

pub enum Outcome {
    Loaded(Result<Vec<Arc<Entry>>, BadInput>),
    Checked(Result<Box<Checked>, BadInput>),
}

/// What the dashboard knows of a user's programs.
pub struct Programs {
    pub errand: Option<Errand>,
    pub checks: Vec<Checked>,
    /// Those that a check was begun for, which a fault does not begin another for.
    pub suspected: Vec<Arc<Entry>>,
    /// Those whose files, as they stood then, could not be loaded again.
    pub unloadable: Vec<(Arc<Entry>, Stamps)>,
    /// Their series as they were before their files last changed.
    pub earlier: Vec<SeriesKey>,
    pub watched: Instant,
}

impl Default for Programs {
    fn default() -> Self {
        let (errand, checks, suspected, unloadable, earlier) = Default::default();
        Self { errand, checks, suspected, unloadable, earlier, watched: Instant::now() }
    }
}

fn await_stillness(program: &Program, interrupt: &Interrupt) {
    let start = Instant::now();
    while start.elapsed() < LONGEST_CHANGE {
        let before = program.stamps();
        std::thread::sleep(STILLNESS);
        interrupt.check();
        if before.iter().all(Option::is_some) && program.stamps() == before {
            break;
        }
    }
}

impl Errand {
    /// For the footer.
    pub fn doing(&self) -> String {
        if let Some(work) = Work::current().filter(|work| work.done() != ENDED) {
            return work.name.into();
        }
        match self {
            Self::Load(..) => "starting your code".into(),
            Self::Reload(entry) => format!("reloading {}", entry.name),
            Self::Check(entry, _) => format!("checking {}", entry.name),
        }
    }

    pub fn perform(&self, interrupt: &Interrupt) -> Outcome {
        match self {
            Self::Load(requests, _) => Outcome::Loaded(load(requests, interrupt)),
            Self::Check(entry, terms) => {
                Outcome::Checked(check(entry, terms, interrupt).map(Box::new))
            }
            Self::Reload(entry) => {
                let program = program_of(entry).expect("only a program is reloaded");
                await_stillness(program, interrupt);
                let (label, family) =
                    (Some(program.profile.name.clone()), FamilyChoice::Given(entry.family));
                let request = Request { label, family, ..program.request.clone() };
                Outcome::Loaded(load(&[request], interrupt))
            }
        }
    }
}
