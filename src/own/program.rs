//! A user's program that has been found, started and understood.

use std::ops::{Deref, DerefMut};
use std::path::PathBuf;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::SystemTime;

use super::answer::{Answer, numbers_in};
use super::case::{Case, Numbers};
use super::command::Launcher;
use super::languages::python;
use super::request::{Request, Way};
use super::runner::{NoAnswer, Runner};
use super::server::{Launch, Server, USUAL_CUTOFF};
use super::template::BLANKS;
use crate::contestant::family::Written;
use crate::error::{BadInput, bad_input};
use crate::math::arith::interrupt::Interrupt;
use crate::own::process::clock::Deadline;
use crate::text::escape::{printable, quoted, shown_path};

/// The seconds in which a server must say that it is ready. An interpreter's imports may take longer.
const GREETING: f64 = 8.0;
pub const LOADING: f64 = 30.0;
/// The seconds that a command is given to show that it starts, and where its answer is.
const FIRST_RUN: f64 = 2.0;
const STARTUP_SAMPLES: usize = 5;
/// How a shell or Java says that it found no program to run.
const LAUNCH_FAILURES: [&str; 4] =
    ["status 126", "status 127", "ClassNotFoundException", "Could not find or load main class"];

/// When each of a program's files last changed, and its length.
pub type Stamps = Vec<Option<(SystemTime, u64)>>;

pub struct Program {
    /// As it was given, for loading it again.
    pub request: Request,
    /// With what was found out.
    pub way: Way,
    pub kind: Written,
    pub name: String,
    /// How it is called, in a sentence.
    pub description: String,
    /// Its usual one, if it takes any.
    pub cutoff: Option<usize>,
    /// Whether it is a function with a recursion in it.
    pub recurses: bool,
    pub loaded_stamps: Stamps,
    pub files: Vec<PathBuf>,
    idle: Mutex<Option<Box<dyn Runner>>>,
    startup: OnceLock<Option<f64>>,
}

/// A runner, which goes back to its program when it is dropped.
pub struct Lent<P: Deref<Target = Program>>(P, Option<Box<dyn Runner>>);

impl<P: Deref<Target = Program>> Lent<P> {
    pub fn by(program: P) -> Self {
        let idle = program.idle.lock().unwrap_or_else(PoisonError::into_inner).take();
        let runner = idle.unwrap_or_else(|| match &program.way {
            Way::Function(function) => Box::new(Server::new(
                python::launch(function, program.request.family),
                program.request.memory,
            )),
            Way::Command(command) => {
                Box::new(Launcher::new(command.clone(), program.request.memory))
            }
            Way::Server(template) => {
                Box::new(Server::new(Launch::Server(template.clone()), program.request.memory))
            }
        });
        Self(program, Some(runner))
    }
}

impl<P: Deref<Target = Program>> Deref for Lent<P> {
    type Target = Box<dyn Runner>;

    fn deref(&self) -> &Self::Target {
        self.1.as_ref().expect("it is held until the drop")
    }
}

impl<P: Deref<Target = Program>> DerefMut for Lent<P> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.1.as_mut().expect("it is held until the drop")
    }
}

impl<P: Deref<Target = Program>> Drop for Lent<P> {
    fn drop(&mut self) {
        // A command's runner holds only its operands' files, which must not outlive the trial.
        let kept = self.1.take().filter(|_| !self.0.is_command());
        *self.0.idle.lock().unwrap_or_else(PoisonError::into_inner) = kept;
    }
}

/// A product of two digits, two terms or two rows, in which no number repeats.
fn tiny(kind: Written) -> Case {
    let operand = |cells: [i32; 4]| match kind {
        Written::Integer => Numbers::row(vec![(10 * cells[0] + cells[1]).into()]),
        Written::Polynomial => Numbers::row(vec![cells[0].into(), cells[1].into()]),
        Written::Matrix => Numbers { columns: 2, cells: cells.map(Into::into).into() },
    };
    Case { kind, operands: [operand([3, 4, 1, 2]), operand([5, 7, 6, 8])] }
}

fn stamps_of(files: &[PathBuf]) -> Stamps {
    let stamp = |file: &PathBuf| file.metadata().and_then(|it| Ok((it.modified()?, it.len()))).ok();
    files.iter().map(stamp).collect()
}

impl Program {
    pub fn load(request: Request, interrupt: &Interrupt) -> Result<Self, BadInput> {
        let kind = request
            .family
            .written
            .ok_or("your own code can multiply integers, polynomials or matrices")?;
        let (subject, files) = match &request.way {
            Way::Function(function) => (shown_path(&function.file), vec![function.file.clone()]),
            Way::Command(super::request::Command { template, .. }) | Way::Server(template) => {
                if let Some(script) = template.missing_script() {
                    return Err(bad_input!(
                        "there is no file {}",
                        quoted(&script.to_string_lossy())
                    ));
                }
                (quoted(&template.text), template.files())
            }
        };
        let mut program = Self {
            way: request.way.clone(),
            request,
            kind,
            name: String::new(),
            description: String::new(),
            cutoff: None,
            recurses: false,
            loaded_stamps: stamps_of(&files),
            files,
            idle: Mutex::default(),
            startup: OnceLock::new(),
        };
        program.start(interrupt).map_err(|why| bad_input!("cannot load {subject}: {why}"))?;
        program.name = printable(program.request.label.as_ref().unwrap_or(&program.name));
        Ok(program)
    }

    fn start(&mut self, interrupt: &Interrupt) -> Result<(), BadInput> {
        let refusal = |trouble: NoAnswer, waited: &str| match trouble {
            NoAnswer::Timeout(last_words) => bad_input!("{waited}{last_words}"),
            _ => trouble.words().into(),
        };
        match &mut self.way {
            Way::Function(function) => {
                function.form.map_or(Ok(()), |form| form.suits(self.kind))?;
                let (server, greeting) = python::start(
                    function,
                    self.request.family,
                    self.request.memory,
                    Deadline::after(LOADING, interrupt),
                )
                .map_err(|trouble| {
                    refusal(trouble, &format!("it was still loading after {LOADING} s"))
                })?;
                let name = function.name.clone().unwrap_or_default();
                let extras: String = greeting
                    .about("role")
                    .iter()
                    .filter(|role| ["size", "result"].contains(role))
                    .map(|role| format!(", and the {role}"))
                    .collect();
                let knob = function.knob.as_ref().zip(greeting.cutoff);
                self.description = printable(&format!(
                    "{name} in {} takes {}{extras}{}",
                    function.file.display(),
                    function.form.map_or("", |form| form.words),
                    knob.map_or(String::new(), |(knob, usual)| format!(
                        "; its cutoff is {knob}, set to {usual}"
                    ))
                ));
                self.recurses = !greeting.about("recursion").is_empty();
                self.files.extend(greeting.about("file").into_iter().skip(1).map(PathBuf::from));
                self.loaded_stamps.extend(stamps_of(&self.files[1..]));
                (self.name, self.cutoff) = (name, greeting.cutoff);
                self.idle = Mutex::new(Some(Box::new(server)));
            }
            Way::Server(template) => {
                if let Some(blank) = BLANKS[..6].iter().find(|blank| template.has(blank)) {
                    return Err(bad_input!(
                        "a server is sent its operands, so {blank} is for --command"
                    ));
                }
                let mut server = Server::new(Launch::Server(template.clone()), self.request.memory);
                let greeting = server.start(Deadline::after(GREETING, interrupt)).map_err(|trouble| match trouble {
                    NoAnswer::Unstarted(why) => why.into(),
                    _ => bad_input!(
                        "it never said 'mulscope protocol 1' ({}); mulscope starter prints a server, and --command runs any program",
                        refusal(trouble, &format!("it was silent for {GREETING} s"))
                    ),
                })?;
                self.cutoff = greeting.cutoff.or(template.has("{cutoff}").then_some(USUAL_CUTOFF));
                self.description =
                    format!("{} is a server, which times its own calls", printable(&template.text));
                self.name = template.name();
                self.idle = Mutex::new(Some(Box::new(server)));
            }
            Way::Command(command) => {
                let (mut launcher, case) =
                    (Launcher::new(command.clone(), self.request.memory), tiny(self.kind));
                match launcher.multiply(&case, 0, Deadline::after(FIRST_RUN, interrupt)) {
                    Err(NoAnswer::Unstarted(why)) => return Err(why.into()),
                    Err(NoAnswer::Error(why))
                        if LAUNCH_FAILURES.iter().any(|sign| why.contains(sign)) =>
                    {
                        return Err(why.into());
                    }
                    Ok(answer)
                        if !answer.is_right(&case) && hides_product(&launcher.printed(), &case) =>
                    {
                        return Err("it prints the right product, and then other numbers; pick it out with --answer, as in --answer 'Product: (.*)'".into());
                    }
                    _ => {}
                }
                let template = &command.template;
                let shell = template
                    .shell_word()
                    .map(|word| format!("; no shell runs it, so {word} is only an argument"));
                self.description = format!(
                    "{} runs once for each product{}",
                    printable(&template.text),
                    shell.unwrap_or_default()
                );
                (self.name, self.cutoff) =
                    (template.name(), template.has("{cutoff}").then_some(USUAL_CUTOFF));
            }
        }
        Ok(())
    }

    pub fn stamps(&self) -> Stamps {
        stamps_of(&self.files)
    }

    pub fn is_command(&self) -> bool {
        matches!(self.way, Way::Command(_))
    }

    pub fn shows_calls(&self) -> bool {
        matches!(self.way, Way::Function(_))
    }

    /// Whether it can be told of matrices that are not square.
    pub fn sees_shapes(&self) -> bool {
        if let Way::Command(command) = &self.way { command.shows_shapes() } else { true }
    }

    /// For a command, the median seconds of a process that has next to nothing to multiply.
    pub fn startup(&self, interrupt: &Interrupt) -> Option<f64> {
        let Way::Command(command) = &self.way else { return None };
        *self.startup.get_or_init(|| {
            let (mut launcher, deadline) = (
                Launcher::new(command.clone(), self.request.memory),
                Deadline::after(LOADING, interrupt),
            );
            launcher.take(&tiny(self.kind), 0, deadline).ok()?;
            let samples: Option<Vec<_>> = (0..STARTUP_SAMPLES)
                .map(|_| launcher.run(1, Deadline::after(GREETING, interrupt)).ok())
                .collect();
            let mut samples = samples?;
            crate::compact::sort_by(&mut samples, f64::total_cmp);
            Some(samples[STARTUP_SAMPLES / 2])
        })
    }
}

/// Whether the product is in what a command printed, though not at its end.
fn hides_product(printed: &str, case: &Case) -> bool {
    let (words, [rows, columns]) = (numbers_in(printed), case.product_shape());
    let before_last = &words[..words.len().saturating_sub(1).min(10_000)];
    let is_padded = |end: usize| words[end..].iter().all(|word| *word == "0");
    let mut windows = before_last.windows(rows * columns).zip(rows * columns..);
    windows.any(|(window, end)| {
        Answer::of(window, columns, case.kind).is_right(case) && !is_padded(end)
    })
}
