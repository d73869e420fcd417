//! Any program as it is, run once for each product.

use std::collections::BTreeSet;
use std::io;

use super::answer::{Answer, Room};
use super::case::Case;
use super::connection::unstartable;
use super::feed::Feed;
use super::printed::{Printed, printed_seconds};
use super::probe;
use super::process::clock::{self, Deadline};
use super::process::memory::MemoryLimit;
use super::process::warden::TemporaryFile;
use super::process::{Process, Waited};
use super::profile::{Found, Profile};
use super::request::{Command, Request};
use super::runner::{MOST_CHATTER, NoAnswer, Runner, USUAL_CUTOFF};
use super::template::BLANKS;
use crate::contestant::family::{Family, Written};
use crate::contestant::reports::Reports;
use crate::error::BadInput;
use crate::math::arith::interrupt::Interrupt;
use crate::text::escape::{abridged, printable, quoted, uncoloured};

/// The seconds that a command is given to show that it starts, and where its answer is.
const FIRST_RUN: f64 = 3.0;
/// The seconds in which the other ways of feeding it are tried.
const PROBING: f64 = 3.0;
const LONGEST_SHOWN: usize = 160;
/// How a shell or Java says that it found no program to run.
const LAUNCH_FAILURES: [&str; 4] =
    ["status 126", "status 127", "ClassNotFoundException", "Could not find or load main class"];

/// A command with what has been found out about it.
#[derive(Clone)]
struct Usage {
    command: Command,
    feed: Feed,
    memory: MemoryLimit,
    /// The words that it printed beside a right product.
    vocabulary: Option<BTreeSet<String>>,
}

struct Launcher {
    usage: Usage,
    words: Vec<String>,
    input: String,
    /// Each with its blank. They are removed when the next operands come.
    files: Vec<(&'static str, TemporaryFile)>,
    most_output: usize,
    last: Option<(Process, Vec<u8>)>,
}

impl Usage {
    fn shows_shapes(&self) -> bool {
        self.feed.shows_shapes() && !self.command.template.has("{n}")
    }
}

impl Launcher {
    fn new(usage: Usage) -> Self {
        let (words, input, files) = Default::default();
        Self { usage, words, input, files, most_output: 0, last: None }
    }

    fn write_files(&mut self, case: &Case) -> io::Result<()> {
        let Usage { command, feed, .. } = &self.usage;
        self.files.clear();
        for (blank, operand) in [("{file}", None), ("{a-file}", Some(0)), ("{b-file}", Some(1))] {
            if command.template.has(blank) {
                let text =
                    operand.map_or_else(|| feed.text(case), |which| feed.operand(case, which));
                self.files.push((blank, TemporaryFile::holding(&text)?));
            }
        }
        Ok(())
    }

    fn output(&self) -> String {
        let output = self.last.as_ref().map_or(&[][..], |(_, output)| output);
        uncoloured(&String::from_utf8_lossy(output))
    }

    /// The seconds that it says its last product took, on either stream.
    fn own_time(&self) -> Option<f64> {
        let (pattern, (process, _)) = self.usage.command.time.as_ref().zip(self.last.as_ref())?;
        printed_seconds(pattern, &self.output())
            .or_else(|| printed_seconds(pattern, &process.first_errors()))
    }

    /// The part of its last output in which the answer is looked for.
    fn picked(&self) -> String {
        let mut text = self.output();
        if let Some(time) = &self.usage.command.time {
            text = time.replace_all(&text, " ").into();
        }
        let Some(pattern) = &self.usage.command.answer else { return text };
        let mut picked = String::new();
        for found in pattern.captures_iter(&text).filter_map(|found| found.get(1).or(found.get(0)))
        {
            picked += found.as_str();
            picked.push('\n');
        }
        picked
    }
}

impl Runner for Launcher {
    fn take(&mut self, case: &Case, cutoff: usize, _: Deadline) -> Result<(), NoAnswer> {
        let case = &if self.usage.shows_shapes() { case.clone() } else { case.evened() };
        self.write_files(case).map_err(|error| {
            NoAnswer::Unstarted(format!("cannot write the operands to a file: {error}"))
        })?;
        let (template, feed) = (&self.usage.command.template, self.usage.feed);
        self.words = template.filled(&|blank| match blank {
            "{a}" => Some(feed.operand(case, 0).trim_end().into()),
            "{b}" => Some(feed.operand(case, 1).trim_end().into()),
            "{n}" => Some(feed.size(case).to_string()),
            "{cutoff}" => Some(if cutoff == 0 { USUAL_CUTOFF } else { cutoff }.to_string()),
            _ => {
                let (_, file) = self.files.iter().find(|(own, _)| *own == blank)?;
                Some(file.path().to_string_lossy().into())
            }
        });
        let names_operands = BLANKS[..5].iter().any(|blank| template.has(blank));
        self.input = if names_operands { String::new() } else { feed.text(case) };
        self.most_output = MOST_CHATTER + Room::for_product(case).text;
        Ok(())
    }

    fn run(&mut self, repeats: u64, deadline: Deadline) -> Result<f64, NoAnswer> {
        // Its own clock is as fine in one run as in many, each of which has a process to start.
        let (runs, mut total) = (if self.usage.command.time.is_some() { 1 } else { repeats }, 0.0);
        for _ in 0..runs {
            let (input, mut output) = (self.input.clone(), Vec::new());
            self.last = None;
            let mut process = Process::start(&self.words, self.usage.memory)
                .map_err(|error| unstartable(&self.words[0], &error))?;
            process.send(input);
            process.close_input();
            total += loop {
                match process.wait(deadline) {
                    Waited::Output(_) if output.len() > self.most_output => {
                        let flood = format!("it printed over {} MB", self.most_output >> 20);
                        return Err(NoAnswer::Error(process.with_last_words(&flood, &output)));
                    }
                    Waited::Output(bytes) => output.extend(bytes),
                    Waited::Ended(seconds) => break seconds,
                    Waited::OverMemory(why) => return Err(NoAnswer::OverMemory(why)),
                    Waited::TimedOut => {
                        return Err(NoAnswer::Timeout(process.with_last_words("", &output)));
                    }
                }
            };
            self.last = Some((process, output));
        }
        Ok(self.own_time().map_or(total, |seconds| seconds * repeats as f64))
    }

    /// A right product stands whatever the exit status, which a C program may leave to chance.
    fn answer(&mut self, case: &Case, _: Deadline) -> Result<Answer, NoAnswer> {
        let picked = self.picked();
        let printed = Printed::new(&picked, case, self.usage.feed.radix);
        let (process, output) =
            self.last.as_ref().ok_or(NoAnswer::Error("it has not run".into()))?;
        let answer = printed.answer();
        if let Some(right) = answer.as_ref().filter(|answer| answer.is_right(case)) {
            return Ok(right.clone());
        }
        let sentence = self.usage.vocabulary.as_ref().and_then(|usual| printed.unusual_line(usual));
        let trouble = match (answer, sentence) {
            _ if !process.has_succeeded() => format!("it {}", process.ending()),
            (_, Some(line)) => {
                let line = printable(&abridged(line.trim(), LONGEST_SHOWN));
                return Err(NoAnswer::Error(format!(
                    "it gave no right product, and printed: {line}"
                )));
            }
            (Some(answer), _) => return Ok(answer),
            _ if self.usage.command.answer.is_some() => {
                "--answer matches no number that it printed".into()
            }
            _ => "it printed no number".into(),
        };
        Err(NoAnswer::Error(process.with_last_words(&trouble, output)))
    }

    fn printed(&self) -> Option<String> {
        let output = self.output();
        let tail = &output[output.ceil_char_boundary(output.len().saturating_sub(LONGEST_SHOWN))..];
        let words = printable(&tail.split_whitespace().collect::<Vec<_>>().join(" "));
        let cut = if tail.len() < output.len() { "…" } else { "" };
        (!words.is_empty()).then(|| format!("{cut}{words}"))
    }
}

/// How a command took a tiny product.
enum Reception {
    /// With the words that it printed beside it.
    Right(BTreeSet<String>),
    NotRight,
    TooSlow,
}

/// Refuses a command that cannot start, or whose product is not the last thing that it prints.
fn try_tiny(usage: &Usage, case: &Case, deadline: Deadline) -> Result<Reception, BadInput> {
    let mut launcher = Launcher::new(usage.clone());
    let answer = launcher.multiply(case, 0, deadline);
    let picked = launcher.picked();
    let printed = Printed::new(&picked, case, usage.feed.radix);
    match answer {
        Ok(_) if usage.command.time.is_some() && launcher.own_time().is_none() => Err(format!(
            "--time finds no number with a unit, such as 12 ms, in what it printed: {}",
            quoted(&launcher.printed().unwrap_or_default())
        )
        .into()),
        Ok(answer) if answer.is_right(case) => Ok(Reception::Right(printed.vocabulary())),
        Err(NoAnswer::Unstarted(why)) => Err(why.into()),
        Err(NoAnswer::Error(why)) if LAUNCH_FAILURES.iter().any(|sign| why.contains(sign)) => Err(why.into()),
        Err(NoAnswer::Timeout(_)) => Ok(Reception::TooSlow),
        _ if printed.hides_product() => Err(format!(
            "it prints the right product, and then other numbers: {}; pick it out with --answer, as in --answer 'Product: (.*)', or name its time with --time",
            quoted(&launcher.printed().unwrap_or_default())
        )
        .into()),
        _ => Ok(Reception::NotRight),
    }
}

type Candidate = (&'static Family, Written, Usage);

/// The first that gives right products, or else the first of all.
fn best(mut candidates: Vec<Candidate>, interrupt: &Interrupt) -> Result<Candidate, BadInput> {
    let start = clock::now();
    for (nth, (family, kind, usage)) in candidates.iter().enumerate() {
        let left = if nth == 0 { FIRST_RUN } else { PROBING - (clock::now() - start) };
        let tried =
            |size| try_tiny(usage, &probe::case(*kind, size), Deadline::after(left, interrupt));
        match tried(2)? {
            // Chance may make one product right, so any other way must pass a second.
            Reception::Right(words) if nth == 0 || matches!(tried(4)?, Reception::Right(_)) => {
                return Ok((family, *kind, Usage { vocabulary: Some(words), ..usage.clone() }));
            }
            Reception::TooSlow => break,
            _ => {}
        }
    }
    Ok(candidates.swap_remove(0))
}

fn description(usage: &Usage) -> String {
    let template = &usage.command.template;
    let mut words = format!("{} runs once for each product", printable(&template.text));
    if !usage.feed.words().is_empty() {
        words += &format!(", and is given {}", usage.feed.words().join(" and "));
    }
    if usage.command.time.is_some() {
        words += "; its time is the one that it prints";
    }
    if let Some(word) = template.shell_word() {
        words += &format!("; no shell runs it, so {word} is only an argument");
    }
    words
}

pub fn find(
    command: &Command,
    request: &Request,
    interrupt: &Interrupt,
) -> Result<Found, BadInput> {
    let (template, start) = (&command.template, clock::now());
    let is_one_text = !template.has("{a}") && !template.has("{a-file}");
    let mut candidates = Vec::new();
    for (family, kind) in request.family.candidates() {
        for feed in Feed::all(kind, command.layout, request.base, is_one_text) {
            let usage =
                Usage { command: command.clone(), feed, memory: request.memory, vocabulary: None };
            candidates.push((family, kind, usage));
        }
    }
    crate::compact::sort_by_key(&mut candidates, |(.., usage)| usage.feed.is_last_resort());
    let (family, kind, usage) = best(candidates, interrupt)?;
    let profile = Profile {
        description: description(&usage),
        base: usage.feed.radix,
        cutoff: template.has("{cutoff}").then_some(USUAL_CUTOFF),
        reports: Reports { startup: command.time.is_none(), ..Reports::TIME_ALONE },
        is_long_lived: false,
        probing_seconds: clock::now() - start,
        sees_shapes: usage.shows_shapes(),
        files: template.files(),
        cutoff_advice: "put {cutoff} in its command".into(),
        call_advice: "{a} {b} or {file} in the command, --family and --layout change what it is given, and --answer picks the product out of what it prints".into(),
        options: vec!["--command".into(), "YOUR_COMMAND".into()],
        ..Profile::new(family, kind, template.name())
    };
    let new_runner = Box::new(move || Box::new(Launcher::new(usage.clone())) as Box<dyn Runner>);
    Ok(Found { profile, new_runner, running: None })
}
