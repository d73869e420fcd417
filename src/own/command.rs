//! Any program as it is, run once for each product.

use std::io;
use std::path::Path;

use super::answer::Answer;
use super::case::{Case, Layout};
use super::process::memory::MemoryLimit;
use super::process::warden::TemporaryFile;
use super::process::{Process, Waited};
use super::request::Command;
use super::runner::{NoAnswer, Runner, most_output};
use super::server::{USUAL_CUTOFF, unstartable};
use super::template::BLANKS;
use crate::own::process::clock::Deadline;
use crate::text::escape::uncoloured;

pub struct Launcher {
    command: Command,
    memory: MemoryLimit,
    words: Vec<String>,
    input: String,
    /// They are deleted when the next operands come.
    files: Vec<OperandFile>,
    most_output: usize,
    last: Option<(Process, Vec<u8>)>,
}

struct OperandFile {
    blank: &'static str,
    file: TemporaryFile,
}

impl Command {
    /// Whether the program can see where each operand and each row ends.
    pub fn shows_shapes(&self) -> bool {
        self.layout == Layout::Rows && !self.template.has("{n}")
    }
}

impl Launcher {
    pub fn new(command: Command, memory: MemoryLimit) -> Self {
        let (words, input, files) = Default::default();
        Self { command, memory, words, input, files, most_output: 0, last: None }
    }

    fn write_files(&mut self, case: &Case) -> io::Result<()> {
        self.files.clear();
        for (blank, operand) in [("{file}", None), ("{a-file}", Some(0)), ("{b-file}", Some(1))] {
            if self.command.template.has(blank) {
                let layout = self.command.layout;
                let text =
                    operand.map_or_else(|| case.text(layout), |which| case.text_of(which, layout));
                let file = TemporaryFile::holding(&text)?;
                self.files.push(OperandFile { blank, file });
            }
        }
        Ok(())
    }

    /// The part of its last output in which the answer is looked for.
    pub fn printed(&self) -> String {
        let output = self.last.as_ref().map_or(&[][..], |(_, output)| output);
        let text = uncoloured(&String::from_utf8_lossy(output));
        let Some(pattern) = &self.command.answer else { return text };
        let found = pattern.captures_iter(&text).filter_map(|found| found.get(1).or(found.get(0)));
        found.map(|found| found.as_str()).collect::<Vec<_>>().join("\n")
    }
}

impl Runner for Launcher {
    fn take(&mut self, case: &Case, cutoff: usize, _: Deadline) -> Result<(), NoAnswer> {
        let case = &if self.command.shows_shapes() { case.clone() } else { case.evened() };
        self.write_files(case).map_err(|error| {
            NoAnswer::Unstarted(format!("cannot write the operands to a file: {error}"))
        })?;
        let Command { template, layout, .. } = &self.command;
        let path = |path: &Path| path.to_string_lossy().into_owned();
        self.words = template.filled(&|blank| match blank {
            "{a}" | "{b}" => Some(case.text_of((blank == "{b}").into(), *layout).trim_end().into()),
            "{n}" => Some(case.size().to_string()),
            "{cutoff}" => Some(if cutoff == 0 { USUAL_CUTOFF } else { cutoff }.to_string()),
            _ => self.files.iter().find(|own| own.blank == blank).map(|own| path(&own.file.path())),
        });
        let names_operands = BLANKS[..5].iter().any(|blank| template.has(blank));
        self.input = if names_operands { String::new() } else { case.text(*layout) };
        self.most_output = most_output(case);
        Ok(())
    }

    fn run(&mut self, repeats: u64, deadline: Deadline) -> Result<f64, NoAnswer> {
        let mut total = 0.0;
        for _ in 0..repeats {
            let (input, mut output) = (self.input.clone(), Vec::new());
            let mut process = Process::start(&self.words, self.memory)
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
        Ok(total)
    }

    /// A right product stands whatever the exit status, which a C program may leave to chance.
    fn answer(&mut self, case: &Case, _: Deadline) -> Result<Answer, NoAnswer> {
        let answer = Answer::printed(&self.printed(), case);
        let (process, output) =
            self.last.as_ref().ok_or(NoAnswer::Error("it has not run".into()))?;
        let trouble = match answer {
            Some(answer) if process.has_succeeded() || answer.is_right(case) => return Ok(answer),
            _ if !process.has_succeeded() => format!("it {}", process.ending()),
            _ if self.command.answer.is_some() => {
                "--answer matches no number that it printed".into()
            }
            _ => "it printed no number".into(),
        };
        Err(NoAnswer::Error(process.with_last_words(&trouble, output)))
    }
}
