//! Our side of the line protocol in `docs/own-code.md`, which servers and the Python adapter speak.

use std::io;

use super::answer::Answer;
use super::case::Case;
use super::process::memory::MemoryLimit;
use super::process::{Process, Waited};
use super::runner::{MOST_CHATTER, NoAnswer, Runner, most_output};
use super::template::Template;
use crate::contestant::family::Written;
use crate::math::arith::call_tree::{CallTree, Kind};
use crate::math::arith::probe::Level;
use crate::math::theory::scheme::recovery::Sample;
use crate::own::process::clock::Deadline;
use crate::text::escape::{abridged, printable, quoted};

const PROTOCOL: &str = "1";
/// Every reply starts so. Any other line is the program's own chatter.
const MARK: &str = "mulscope ";
const LONGEST_ERROR: usize = 600;
/// What `{cutoff}` is unless `--cutoff` says.
pub const USUAL_CUTOFF: usize = 32;

#[derive(Clone)]
pub enum Launch {
    Server(Template),
    /// An interpreter's words, and the adapter's text for its input.
    Adapter(Vec<String>, &'static str),
}

/// What a server says of itself as it starts.
#[derive(Default)]
pub struct Greeting {
    pub cutoff: Option<usize>,
    about: Vec<(String, String)>,
}

impl Greeting {
    pub fn about(&self, key: &str) -> Vec<&str> {
        self.about.iter().filter(|(own, _)| own == key).map(|(_, value)| value.as_str()).collect()
    }
}

struct Connection {
    process: Process,
    words: Vec<String>,
    unread: Vec<u8>,
    last_chatter: Vec<u8>,
}

pub struct Server {
    launch: Launch,
    memory: MemoryLimit,
    /// `None` during a request too, so that whatever cuts one short ends the process.
    connection: Option<Connection>,
    cutoff: usize,
    most_output: usize,
}

/// Why a program could not be started, in its user's terms.
pub fn unstartable(program: &str, error: &io::Error) -> NoAnswer {
    let name = quoted(program);
    NoAnswer::Unstarted(match error.kind() {
        io::ErrorKind::NotFound
            if std::path::Path::new(program).is_file() && !program.contains('/') =>
        {
            format!(
                "there is no program {name} on the PATH; for the file here, write ./{}",
                printable(program)
            )
        }
        io::ErrorKind::NotFound if !std::path::Path::new(program).exists() => {
            format!("there is no program {name}")
        }
        io::ErrorKind::ArgumentListTooLong => {
            "the operands are too long for arguments; use {file} or standard input".into()
        }
        _ => format!("cannot start {name}: {error}"),
    })
}

impl Connection {
    /// The next reply, without its mark.
    fn reply(&mut self, most: usize, deadline: Deadline) -> Result<String, NoAnswer> {
        let (mut searched, mut total) = (0, 0);
        loop {
            let mut start = 0;
            while let Some(len) = self.unread[searched..].iter().position(|&byte| byte == b'\n') {
                let line = self.unread[start..searched + len].trim_ascii_end();
                (start, searched) = (searched + len + 1, searched + len + 1);
                if let Some(reply) = line.strip_prefix(MARK.as_bytes()) {
                    let reply = String::from_utf8_lossy(reply).into_owned();
                    self.unread.drain(..start);
                    return Ok(reply);
                } else if !line.is_empty() {
                    line.clone_into(&mut self.last_chatter);
                }
            }
            self.unread.drain(..start);
            searched = self.unread.len();
            let heard = self.process.wait(deadline);
            let said = if self.unread.is_empty() { &self.last_chatter } else { &self.unread };
            let told = |trouble: &str| self.process.with_last_words(trouble, said);
            match heard {
                Waited::Output(_) if total > most => {
                    return Err(NoAnswer::Error(told(&format!(
                        "it printed over {} MB",
                        most >> 20
                    ))));
                }
                Waited::Output(bytes) => {
                    total += bytes.len();
                    self.unread.extend(bytes);
                }
                Waited::Ended(_) => {
                    return Err(NoAnswer::Error(told(&format!("it {}", self.process.ending()))));
                }
                Waited::OverMemory(why) => return Err(NoAnswer::OverMemory(why)),
                Waited::TimedOut => return Err(NoAnswer::Timeout(told(""))),
            }
        }
    }
}

fn own_error(text: &str) -> String {
    printable(&abridged(text, LONGEST_ERROR))
}

fn broken(wanted: &str, reply: &str) -> NoAnswer {
    NoAnswer::Error(format!(
        "it replied {} where the protocol has 'mulscope {wanted}'",
        quoted(reply)
    ))
}

impl Server {
    pub fn new(launch: Launch, memory: MemoryLimit) -> Self {
        Self { launch, memory, connection: None, cutoff: 0, most_output: MOST_CHATTER }
    }

    /// Changes how it is next started. The process that runs now stays.
    pub fn relaunch_as(&mut self, launch: Launch) {
        self.launch = launch;
        let words = self.words();
        self.connection.iter_mut().for_each(|open| open.words.clone_from(&words));
    }

    fn words(&self) -> Vec<String> {
        let cutoff = if self.cutoff == 0 { USUAL_CUTOFF } else { self.cutoff };
        match &self.launch {
            Launch::Server(template) => {
                template.filled(&|blank| (blank == "{cutoff}").then(|| cutoff.to_string()))
            }
            Launch::Adapter(words, _) => words.clone(),
        }
    }

    pub fn start(&mut self, deadline: Deadline) -> Result<Greeting, NoAnswer> {
        self.connection = None;
        let words = self.words();
        let process =
            Process::start(&words, self.memory).map_err(|error| unstartable(&words[0], &error))?;
        if let Launch::Adapter(_, adapter) = self.launch {
            process.send(adapter.into());
        }
        let mut connection =
            Connection { process, words, unread: Vec::new(), last_chatter: Vec::new() };
        let mut greeting = Greeting::default();
        loop {
            let reply = connection.reply(MOST_CHATTER, deadline)?;
            match *reply.splitn(3, ' ').collect::<Vec<_>>() {
                ["about", key, value] => greeting.about.push((key.into(), value.into())),
                ["error", ..] => {
                    return Err(NoAnswer::Unstarted(own_error(reply["error".len()..].trim())));
                }
                ["protocol", PROTOCOL, ref cutoff @ ..] => {
                    greeting.cutoff = cutoff.concat().parse().ok().filter(|&cutoff| cutoff > 0);
                    self.connection = Some(connection);
                    return Ok(greeting);
                }
                ["protocol", other, ..] => {
                    return Err(NoAnswer::Unstarted(format!(
                        "it speaks protocol {}, and this mulscope speaks {PROTOCOL}",
                        quoted(other)
                    )));
                }
                ["about", _] => {}
                _ => return Err(broken("protocol 1", &reply)),
            }
        }
    }

    /// Gives what follows the word `wanted` in the reply.
    fn ask(
        &mut self,
        request: String,
        wanted: &str,
        deadline: Deadline,
    ) -> Result<String, NoAnswer> {
        let mut connection =
            self.connection.take().ok_or(NoAnswer::Error("it has ended".into()))?;
        connection.process.send(request + "\n");
        let reply = connection.reply(self.most_output, deadline)?;
        let (word, rest) = reply.split_once(' ').unwrap_or((&reply, ""));
        if word != wanted && word != "error" {
            return Err(broken(wanted, &reply));
        }
        self.connection = Some(connection);
        if word == wanted { Ok(rest.into()) } else { Err(NoAnswer::Error(own_error(rest))) }
    }
}

impl Runner for Server {
    fn take(&mut self, case: &Case, cutoff: usize, deadline: Deadline) -> Result<(), NoAnswer> {
        (self.cutoff, self.most_output) = (cutoff, most_output(case));
        if self.connection.as_ref().is_none_or(|open| open.words != self.words()) {
            self.start(deadline)?;
        }
        let mut request = String::from(match case.kind {
            Written::Integer => "operands int",
            Written::Polynomial => "operands poly",
            Written::Matrix => "operands mat",
        });
        for operand in &case.operands {
            let [rows, columns] = operand.shape();
            request += &format!("\n{rows} {columns} {}", operand.joined(" ", " "));
        }
        self.ask(request, "ready", deadline).map(drop)
    }

    fn run(&mut self, repeats: u64, deadline: Deadline) -> Result<f64, NoAnswer> {
        let reply = self.ask(format!("run {repeats} {}", self.cutoff), "seconds", deadline)?;
        let seconds = reply.trim().parse().ok().filter(|seconds| (0.0..1e9).contains(seconds));
        seconds.ok_or_else(|| broken("seconds S", &format!("seconds {reply}")))
    }

    fn answer(&mut self, case: &Case, deadline: Deadline) -> Result<Answer, NoAnswer> {
        let reply = self.ask("product".into(), "product", deadline)?;
        let words: Vec<_> = reply.split_ascii_whitespace().collect();
        let side = |at: usize| words.get(at)?.parse::<usize>().ok();
        match side(0).zip(side(1)) {
            Some((0, _)) => Ok(Answer::other(&words[2..].join(" "))),
            Some((rows, columns)) if rows.checked_mul(columns) == Some(words.len() - 2) => {
                Ok(Answer::of(&words[2..], columns, case.kind))
            }
            _ => Err(broken("product ROWS COLUMNS NUMBERS", &format!("product {reply}"))),
        }
    }

    fn trace(&mut self, deadline: Deadline) -> Result<Vec<Level>, NoAnswer> {
        if matches!(self.launch, Launch::Server(_)) {
            return Ok(Vec::new());
        }
        let reply = self.ask(format!("trace {}", self.cutoff), "levels", deadline)?;
        let counts: Vec<u64> = reply.split(' ').filter_map(|word| word.parse().ok()).collect();
        let level =
            |pair: &[u64]| Level { calls: pair[0], size: pair[1] as usize, ..Level::default() };
        Ok(counts.chunks_exact(2).map(level).collect())
    }

    fn tree(&mut self, deadline: Deadline) -> Option<CallTree> {
        if matches!(self.launch, Launch::Server(_)) {
            return None;
        }
        let reply = self.ask("tree".into(), "tree", deadline).ok()?;
        let (kinds, sample): (Vec<Vec<Kind>>, Option<Sample>) =
            serde_json::from_str(&reply).ok()?;
        let mut tree = CallTree::new(kinds)?;
        tree.scheme = sample.and_then(|sample| sample.scheme());
        Some(tree)
    }
}
