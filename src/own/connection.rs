//! Requests to a long-lived program, and its replies. Each is a line.

use std::io;
use std::path::Path;

use super::answer::{Answer, Room};
use super::case::Case;
use super::process::clock::Deadline;
use super::process::memory::MemoryLimit;
use super::process::{Process, Waited};
use super::runner::{MOST_CHATTER, NoAnswer};
use crate::text::escape::{abridged, printable, quoted};

const PROTOCOL: &str = "1";
/// Every reply starts so. Any other line is the program's own chatter.
const MARK: &str = "mulscope ";
const LONGEST_ERROR: usize = 600;

/// How to start a program.
#[derive(Clone, Debug, PartialEq)]
pub struct Launch {
    pub words: Vec<String>,
    /// What it is sent before any request.
    pub input: String,
}

pub struct Connection {
    process: Process,
    unread: Vec<u8>,
    last_chatter: Vec<u8>,
    /// Whether every request has had its reply. If not, only a new process is of any use.
    is_in_step: bool,
}

/// Why a program could not be started, in its user's terms.
pub fn unstartable(program: &str, error: &io::Error) -> NoAnswer {
    let (name, path) = (quoted(program), Path::new(program));
    NoAnswer::Unstarted(match error.kind() {
        io::ErrorKind::NotFound if path.is_file() && !program.contains('/') => format!(
            "there is no program {name} on the PATH; for the file here, write ./{}",
            printable(program)
        ),
        io::ErrorKind::NotFound if !path.exists() => format!("there is no program {name}"),
        io::ErrorKind::ArgumentListTooLong => {
            "the operands are too long for arguments; use {file} or standard input".into()
        }
        _ => format!("cannot start {name}: {error}"),
    })
}

pub fn broken(wanted: &str, reply: &str) -> NoAnswer {
    let reply = quoted(reply);
    NoAnswer::Error(format!("it replied {reply} where the protocol has 'mulscope {wanted}'"))
}

fn own_error(text: &str) -> String {
    printable(&abridged(text.trim(), LONGEST_ERROR))
}

impl Connection {
    pub fn open(launch: &Launch, memory: MemoryLimit) -> Result<Self, NoAnswer> {
        let process = Process::start(&launch.words, memory)
            .map_err(|error| unstartable(&launch.words[0], &error))?;
        process.send(launch.input.clone());
        Ok(Self { process, unread: Vec::new(), last_chatter: Vec::new(), is_in_step: false })
    }

    pub fn is_in_step(&self) -> bool {
        self.is_in_step
    }

    /// Waits until the program is ready. Gives its usual cutoff, if it has one.
    pub fn greeting(&mut self, deadline: Deadline) -> Result<Option<usize>, NoAnswer> {
        loop {
            let reply = self.reply(MOST_CHATTER, deadline)?;
            match *reply.splitn(3, ' ').collect::<Vec<_>>() {
                ["about", ..] => {}
                ["error", ..] => {
                    return Err(NoAnswer::Unstarted(own_error(&reply["error".len()..])));
                }
                ["protocol", PROTOCOL, ref cutoff @ ..] => {
                    self.is_in_step = true;
                    return Ok(cutoff.concat().parse().ok().filter(|&cutoff| cutoff > 0));
                }
                ["protocol", other, ..] => {
                    let other = quoted(other);
                    let why =
                        format!("it speaks protocol {other}, and this mulscope speaks {PROTOCOL}");
                    return Err(NoAnswer::Unstarted(why));
                }
                _ => return Err(broken("protocol 1", &reply)),
            }
        }
    }

    /// Gives what follows the word `wanted` in the next reply.
    pub fn expect(&mut self, wanted: &str, deadline: Deadline) -> Result<String, NoAnswer> {
        self.expect_within(wanted, MOST_CHATTER, deadline)
    }

    fn expect_within(
        &mut self,
        wanted: &str,
        longest: usize,
        deadline: Deadline,
    ) -> Result<String, NoAnswer> {
        let reply = self.reply(longest, deadline)?;
        let (word, rest) = reply.split_once(' ').unwrap_or((&reply, ""));
        let outcome = match word {
            _ if word == wanted => Ok(rest.into()),
            "error" => Err(NoAnswer::Error(own_error(rest))),
            "refusal" => Err(NoAnswer::Unstarted(own_error(rest))),
            _ => return Err(broken(wanted, &reply)),
        };
        self.is_in_step = true;
        outcome
    }

    fn send(&mut self, request: String) {
        self.is_in_step = false;
        self.process.send(request + "\n");
    }

    pub fn ask(
        &mut self,
        request: String,
        wanted: &str,
        deadline: Deadline,
    ) -> Result<String, NoAnswer> {
        self.send(request);
        self.expect(wanted, deadline)
    }

    pub fn ask_seconds(&mut self, request: String, deadline: Deadline) -> Result<f64, NoAnswer> {
        let reply = self.ask(request, "seconds", deadline)?;
        let seconds = reply.trim().parse().ok().filter(|seconds| (0.0..1e9).contains(seconds));
        seconds.ok_or_else(|| broken("seconds S", &format!("seconds {reply}")))
    }

    /// Asks for `ROWS COLUMNS WORD…`, and has `read` make the words and the columns an answer.
    /// `None` if the reply is `none`.
    pub fn ask_answer(
        &mut self,
        request: String,
        case: &Case,
        deadline: Deadline,
        read: &dyn Fn(&[&str], usize) -> Answer,
    ) -> Result<Option<Answer>, NoAnswer> {
        let wanted = request.split(' ').next().unwrap_or_default().to_owned();
        let longest = Room::for_product(case).text;
        self.send(request);
        let reply = match self.expect_within(&wanted, longest, deadline) {
            Err(NoAnswer::Overlong) => return Ok(Some(Answer::overlong(longest))),
            reply => reply?,
        };
        let words: Vec<_> = reply.split_ascii_whitespace().collect();
        let side = |at: usize| words.get(at)?.parse::<usize>().ok();
        match side(0).zip(side(1)) {
            None if words == ["none"] => Ok(None),
            Some((0, _)) => Ok(Some(Answer::other(&words[2..].join(" ")))),
            Some((rows, columns)) if rows.checked_mul(columns) == Some(words.len() - 2) => {
                Ok(Some(read(&words[2..], columns)))
            }
            _ => {
                Err(broken(&format!("{wanted} ROWS COLUMNS NUMBERS"), &format!("{wanted} {reply}")))
            }
        }
    }

    /// The first whole reply that has come, without its mark. The chatter before it is dropped.
    /// The first `searched` bytes are known to hold no line break.
    fn take_reply(&mut self, mut searched: usize) -> Option<Vec<u8>> {
        let (mut start, mut reply) = (0, None);
        while let Some(len) = self.unread[searched..].iter().position(|&byte| byte == b'\n') {
            let line = self.unread[start..searched + len].trim_ascii_end();
            searched += len + 1;
            start = searched;
            if let Some(marked) = line.strip_prefix(MARK.as_bytes()) {
                reply = Some(marked.to_vec());
                break;
            } else if !line.is_empty() {
                line.clone_into(&mut self.last_chatter);
            }
        }
        self.unread.drain(..start);
        reply
    }

    fn reply(&mut self, longest: usize, deadline: Deadline) -> Result<String, NoAnswer> {
        let (mut searched, mut total) = (0, 0);
        loop {
            match self.take_reply(searched) {
                Some(reply) if reply.len() > longest => return Err(NoAnswer::Overlong),
                Some(reply) => return Ok(String::from_utf8_lossy(&reply).into_owned()),
                None if self.unread.starts_with(MARK.as_bytes()) && self.unread.len() > longest => {
                    return Err(NoAnswer::Overlong);
                }
                None => searched = self.unread.len(),
            }
            let waited = self.process.wait(deadline);
            let said = if self.unread.is_empty() { &self.last_chatter } else { &self.unread };
            let told = |trouble: &str| self.process.with_last_words(trouble, said);
            match waited {
                Waited::Output(_) if total > MOST_CHATTER + longest => {
                    return Err(NoAnswer::Error(told(&format!(
                        "it printed over {} MB",
                        total >> 20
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

/// A connection that is made when it is needed, and made anew after any trouble.
pub struct Session {
    memory: MemoryLimit,
    open: Option<(Launch, Connection)>,
    /// What the program last greeted with.
    pub usual_cutoff: Option<usize>,
}

impl Session {
    pub fn new(memory: MemoryLimit) -> Self {
        Self { memory, open: None, usual_cutoff: None }
    }

    /// Starts the program, unless it is running as `launch` says and is ready.
    pub fn start(&mut self, launch: &Launch, deadline: Deadline) -> Result<(), NoAnswer> {
        let is_ready = |(own, open): &(Launch, Connection)| own == launch && open.is_in_step();
        if !self.open.as_ref().is_some_and(is_ready) {
            self.end();
            let mut connection = Connection::open(launch, self.memory)?;
            self.usual_cutoff = connection.greeting(deadline)?;
            self.open = Some((launch.clone(), connection));
        }
        Ok(())
    }

    pub fn end(&mut self) {
        self.open = None;
    }

    /// Whatever cuts the exchange short, a cancel included, ends the process.
    pub fn exchange<T>(
        &mut self,
        talk: impl FnOnce(&mut Connection) -> Result<T, NoAnswer>,
    ) -> Result<T, NoAnswer> {
        let (launch, mut connection) =
            self.open.take().ok_or(NoAnswer::Error("it has ended".into()))?;
        let outcome = talk(&mut connection);
        self.open = connection.is_in_step().then_some((launch, connection));
        outcome
    }
}
