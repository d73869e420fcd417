//! A user's process: started, fed, limited and ended, whatever it does.

pub mod clock;
pub mod group;
pub mod memory;
pub mod sanitiser;
pub mod warden;

use std::io::{self, Read, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::text::escape::{abridged, printable, uncoloured};
use clock::Deadline;
use group::in_own_group;
use memory::MemoryLimit;
use warden::Charge;

const POLL: Duration = Duration::from_millis(20);
/// How long its streams may stay open after it has ended, held by a child that left its group.
const LINGER: Duration = Duration::from_millis(200);
/// A look at its memory costs about a millisecond.
const MEMORY_INTERVAL: Duration = Duration::from_millis(50);
/// Enough for a sanitiser's report, or a compiler's first errors.
const KEPT_ERRORS: usize = 1 << 17;
const LONGEST_LAST_WORDS: usize = 200;

enum Event {
    Output(Vec<u8>),
    Errors(Vec<u8>),
    Closed,
    Ended(Option<ExitStatus>, Instant),
}

/// What waiting on a process came to.
pub enum Waited {
    Output(Vec<u8>),
    /// After all its output, with the seconds for which it ran.
    Ended(f64),
    TimedOut,
    /// With the words that say so.
    OverMemory(String),
}

/// A group whose leader has not been seen to end. After that its number may be another's.
struct LiveGroup(Mutex<Option<u32>>);

impl LiveGroup {
    fn end(&self) {
        let mut leader = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(leader) = leader.take() {
            group::end(leader);
            warden::release(Charge::Group(leader));
        }
    }
}

/// Dropping it ends its whole group.
pub struct Process {
    leader: u32,
    group: Arc<LiveGroup>,
    memory: MemoryLimit,
    memory_seen: Instant,
    input: Option<Sender<Vec<u8>>>,
    events: Receiver<Event>,
    started: Instant,
    open_streams: usize,
    end: Option<(Option<ExitStatus>, Instant)>,
    first_errors: Vec<u8>,
    /// The last of them.
    errors: Vec<u8>,
}

fn background(work: Box<dyn FnOnce() + Send>) -> io::Result<()> {
    thread::Builder::new().name("program".into()).spawn(work).map(drop)
}

fn forward(
    mut stream: Box<dyn Read + Send>,
    events: SyncSender<Event>,
    event: fn(Vec<u8>) -> Event,
) -> io::Result<()> {
    background(Box::new(move || {
        let mut chunk = vec![0; 1 << 16];
        loop {
            match stream.read(&mut chunk) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Ok(len @ 1..) if events.send(event(chunk[..len].to_vec())).is_ok() => {}
                _ => return drop(events.send(Event::Closed)),
            }
        }
    }))
}

impl Process {
    pub fn start(words: &[String], memory: MemoryLimit) -> io::Result<Self> {
        let mut command = in_own_group(&words[0]);
        // A command in Python would refuse to read or print more than 4,300 digits.
        command.args(&words[1..]).env("PYTHONINTMAXSTRDIGITS", "0");
        Self::spawn(command, memory)
    }

    /// The command must have a group of its own.
    pub fn spawn(mut command: Command, memory: MemoryLimit) -> io::Result<Self> {
        warden::engage();
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let started = Instant::now();
        let mut child = command.spawn()?;
        let leader = child.id();
        warden::entrust(Charge::Group(leader));
        let group = Arc::new(LiveGroup(Mutex::new(Some(leader))));
        // A full channel holds up a program that floods it.
        let ((input, waiting), (sender, events)) = (channel::<Vec<u8>>(), sync_channel(64));
        let process = Self {
            leader,
            group: group.clone(),
            memory,
            memory_seen: started,
            input: Some(input),
            events,
            started,
            open_streams: 2,
            end: None,
            first_errors: Vec::new(),
            errors: Vec::new(),
        };
        let streams = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((mut stdin, stdout), stderr) = streams.ok_or(io::ErrorKind::BrokenPipe)?;
        background(Box::new(move || {
            drop(waiting.iter().try_for_each(|bytes| stdin.write_all(&bytes)))
        }))?;
        forward(Box::new(stdout), sender.clone(), Event::Output)?;
        forward(Box::new(stderr), sender.clone(), Event::Errors)?;
        background(Box::new(move || {
            let ended = Event::Ended(child.wait().ok(), Instant::now());
            group.end();
            drop(sender.send(ended));
        }))?;
        Ok(process)
    }

    /// It never waits, though the process may not be reading.
    pub fn send(&self, text: String) {
        // If the process is gone, waiting for it says so.
        let _ = self.input.as_ref().map(|input| input.send(text.into_bytes()));
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    fn is_over_memory(&mut self) -> bool {
        if self.memory_seen.elapsed() < MEMORY_INTERVAL {
            return false;
        }
        let is_over = self.memory.is_passed_by(self.leader);
        self.memory_seen = Instant::now();
        is_over
    }

    pub fn wait(&mut self, deadline: Deadline) -> Waited {
        loop {
            deadline.interrupt.check();
            if self.end.is_none() && self.is_over_memory() {
                self.group.end();
                let limit = self.memory;
                return Waited::OverMemory(format!("it took over {limit}, the limit of --memory"));
            }
            match self.end {
                Some((_, when)) if self.open_streams == 0 || when.elapsed() > LINGER => {
                    return Waited::Ended((when - self.started).as_secs_f64());
                }
                None if deadline.has_passed() => return Waited::TimedOut,
                _ => {}
            }
            match self.events.recv_timeout(POLL) {
                Ok(Event::Output(bytes)) => return Waited::Output(bytes),
                Ok(Event::Errors(bytes)) => {
                    if self.first_errors.len() < KEPT_ERRORS {
                        self.first_errors.extend(&bytes);
                    }
                    self.errors.extend(bytes);
                    self.errors.drain(..self.errors.len().saturating_sub(KEPT_ERRORS));
                }
                Ok(Event::Closed) => self.open_streams -= 1,
                Ok(Event::Ended(status, when)) => self.end = Some((status, when)),
                Err(_) => {}
            }
        }
    }

    pub fn first_errors(&self) -> String {
        String::from_utf8_lossy(&self.first_errors).into()
    }

    pub fn has_succeeded(&self) -> bool {
        self.end.is_some_and(|(status, _)| status.is_some_and(|status| status.success()))
    }

    /// `exited with status 3`
    pub fn ending(&self) -> String {
        let status = self.end.and_then(|(status, _)| status);
        #[cfg(unix)]
        if let Some(signal) =
            status.as_ref().and_then(std::os::unix::process::ExitStatusExt::signal)
        {
            let name = signal_hook::low_level::signal_name(signal);
            return format!(
                "was killed by {}",
                name.map_or(format!("signal {signal}"), String::from)
            );
        }
        status
            .and_then(|status| status.code())
            .map_or("ended".into(), |code| format!("exited with status {code}"))
    }

    /// `trouble`, and then the last line of its errors, or else of `output`, as plain text.
    pub fn with_last_words(&self, trouble: &str, output: &[u8]) -> String {
        if let Some(finding) =
            sanitiser::finding(&uncoloured(&String::from_utf8_lossy(&self.errors)))
        {
            return printable(&abridged(&finding, 2 * LONGEST_LAST_WORDS));
        }
        let last_line = |bytes: &[u8]| {
            let tail = &bytes[bytes.len().saturating_sub(KEPT_ERRORS)..];
            let text = uncoloured(&String::from_utf8_lossy(tail));
            // Java's stack and Rust's advice come after the message.
            let is_telling = |line: &&str| {
                !line.is_empty() && !line.starts_with("at ") && !line.starts_with("note: ")
            };
            text.lines()
                .map(str::trim)
                .rfind(is_telling)
                .map(|line| printable(&abridged(line, LONGEST_LAST_WORDS)))
        };
        match last_line(&self.errors).or_else(|| last_line(output)) {
            Some(words) => format!("{trouble}; its last words were: {words}"),
            None => trouble.into(),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.group.end();
    }
}
