//! A user's program that has been found, started and understood.

use std::ops::{Deref, DerefMut};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use super::process::clock::Deadline;
use super::profile::{Found, Profile};
use super::request::{Command, Purpose, Request, Way};
use super::runner::Runner;
use super::{command, function, probe, server};
use crate::contestant::family::Written;
use crate::error::{BadInput, bad_input};
use crate::math::arith::interrupt::Interrupt;
use crate::text::escape::{printable, quoted, shown_path};

/// The seconds in which the size at which it first splits is looked for.
const LEAF_SEARCH: f64 = 1.0;

/// When each of a program's files last changed, and its length.
pub type Stamps = Vec<Option<(SystemTime, u64)>>;

pub struct Program {
    /// As it was given, for loading it again.
    pub request: Request,
    pub profile: Profile,
    pub loaded_stamps: Stamps,
    new_runner: Box<dyn Fn() -> Box<dyn Runner> + Send + Sync>,
    idle: Mutex<Option<Box<dyn Runner>>>,
}

/// A runner, which goes back to its program when it is dropped.
pub struct BorrowedRunner {
    program: Arc<Program>,
    runner: Option<Box<dyn Runner>>,
}

impl Deref for BorrowedRunner {
    type Target = Box<dyn Runner>;

    fn deref(&self) -> &Self::Target {
        self.runner.as_ref().expect("it is held until the drop")
    }
}

impl DerefMut for BorrowedRunner {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.runner.as_mut().expect("it is held until the drop")
    }
}

impl Drop for BorrowedRunner {
    fn drop(&mut self) {
        // A command's runner holds only its operands' files, which must not outlive the trial.
        let kept = self.runner.take().filter(|_| self.program.profile.is_long_lived);
        *self.program.idle.lock().unwrap_or_else(PoisonError::into_inner) = kept;
    }
}

fn stamps_of(files: &[PathBuf]) -> Stamps {
    let stamp = |file: &PathBuf| {
        let metadata = file.metadata().ok()?;
        Some((metadata.modified().ok()?, metadata.len()))
    };
    files.iter().map(stamp).collect()
}

impl Program {
    pub fn load(request: Request, interrupt: &Interrupt) -> Result<Self, BadInput> {
        let (subject, files) = match &request.way {
            Way::Function(function) => (shown_path(&function.file), vec![function.file.clone()]),
            Way::Command(Command { template, .. }) | Way::Server(template) => {
                if let Some(script) = template.missing_script() {
                    return Err(bad_input!(
                        "there is no file {}",
                        quoted(&script.to_string_lossy())
                    ));
                }
                (quoted(&template.text), template.files())
            }
        };
        // A change during the loading must count as one, so these are taken before it.
        let mut loaded_stamps = stamps_of(&files);
        let found = match &request.way {
            Way::Function(function) => function::find(function, &request, interrupt),
            Way::Command(command) => command::find(command, &request, interrupt),
            Way::Server(template) => server::find(template, &request, interrupt),
        };
        let Found { mut profile, new_runner, running } =
            found.map_err(|why| bad_input!("cannot load {subject}: {why}"))?;
        profile.name = printable(request.label.as_ref().unwrap_or(&profile.name));
        loaded_stamps.extend(stamps_of(&profile.files).into_iter().skip(files.len()));
        Ok(Self { request, profile, loaded_stamps, new_runner, idle: Mutex::new(running) })
    }

    pub fn stamps(&self) -> Stamps {
        stamps_of(&self.profile.files)
    }

    pub fn borrow_runner(self: &Arc<Self>) -> BorrowedRunner {
        let idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner).take();
        BorrowedRunner {
            program: self.clone(),
            runner: Some(idle.unwrap_or_else(&self.new_runner)),
        }
    }

    /// For a recursion without a knob, the largest power of two that it does not split.
    pub fn leaf_size(self: &Arc<Self>, interrupt: &Interrupt) -> Option<usize> {
        let Profile { kind, cutoff: None, recurses: true, .. } = self.profile else { return None };
        let mut runner = self.borrow_runner();
        if self.request.purpose == Purpose::Checking
            || runner.prepare(Purpose::Tracing, interrupt).is_err()
        {
            return None;
        }
        let deadline = Deadline::after(LEAF_SEARCH, interrupt);
        let largest = if kind == Written::Matrix { 64 } else { 512 };
        for leaf in (0..).map(|power| 1 << power).take_while(|&leaf| leaf <= largest) {
            let case =
                Some(probe::case(kind, 2 * leaf)).filter(|it| self.profile.domain.admits(it))?;
            runner.take(&case, 0, deadline).ok()?;
            if runner.trace(&case, 0, deadline).ok()?.recursion().levels.len() > 1 {
                return Some(leaf);
            }
        }
        None
    }
}
