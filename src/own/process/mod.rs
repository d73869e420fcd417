//! A user's process: fed, heard and ended, whatever it does.

use std::io::{self, Read, Write};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::answer::uncoloured;
use crate::math::arith::interrupt::Interrupt;
use crate::text::escape::{abridged, printable};

const POLL: Duration = Duration::from_millis(20);
/// How long its streams may stay open after it has ended, held by a child that left its group.
const LINGER: Duration = Duration::from_millis(200);
const KEPT_ERRORS: usize = 4000;
const LONGEST_LAST_WORDS: usize = 200;

enum Event {
    Output(Vec<u8>),
    Errors(Vec<u8>),
    Closed,
    Ended(Option<ExitStatus>, Instant),
}

/// What waiting on a process came to.
pub enum Heard {
    Output(Vec<u8>),
    /// After all its output, with the seconds for which it ran.
    Ended(f64),
    TimedOut,
}

/// Ends a process group when mulscope ends, even by a signal that cannot be caught. It is a shell
/// that is told each group's number, and acts on the last when its input closes.
#[derive(Clone)]
pub struct Guard(Arc<Mutex<Option<Child>>>);

impl Guard {
    pub fn start() -> Self {
        const SCRIPT: &str = r#"while read -r next; do group=$next; done; [ -z "$group" ] || kill -s KILL -- "-$group""#;
        let mut command = in_own_group("/bin/sh");
        command
            .args(["-c", SCRIPT])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        Self(Arc::new(Mutex::new(command.spawn().ok())))
    }

    fn tell(&self, group: Option<u32>) {
        let mut shell = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let line = group.map_or(String::new(), |group| group.to_string()) + "\n";
        // Without a shell, as on Windows, the group is still ended in every orderly way.
        let _ = shell
            .as_mut()
            .and_then(|shell| shell.stdin.as_mut())
            .map(|input| input.write_all(line.as_bytes()));
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        let last = Arc::get_mut(&mut self.0).and_then(|shell| shell.get_mut().ok()?.take());
        let _ = last.map(|mut shell| shell.wait());
    }
}

/// There Ctrl-C does not reach it and look like its own failure, and its children can be ended with it.
pub fn in_own_group(program: impl AsRef<std::ffi::OsStr>) -> Command {
    let mut command = Command::new(program);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(&mut command, 0x200);
    command
}

/// The group of a process that has not been seen to end. After that its number may be another's.
struct Group(Mutex<Option<(u32, Guard)>>);

impl Group {
    fn end(&self) {
        let mut group = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let Some((leader, guard)) = group.take() else { return };
        #[cfg(unix)]
        let _ = rustix::process::Pid::from_raw(leader as i32).map(|leader| {
            rustix::process::kill_process_group(leader, rustix::process::Signal::KILL)
        });
        #[cfg(windows)]
        let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &leader.to_string()]).output();
        guard.tell(None);
    }
}

/// Dropping it ends its whole group.
pub struct Process {
    group: Arc<Group>,
    input: Option<Sender<Vec<u8>>>,
    events: Receiver<Event>,
    started: Instant,
    open_streams: usize,
    end: Option<(Option<ExitStatus>, Instant)>,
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
    pub fn start(words: &[String], guard: &Guard) -> io::Result<Self> {
        let mut command = in_own_group(&words[0]);
        command
            .args(&words[1..])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        // A command in Python would refuse to read or print more than 4,300 digits.
        command.env("PYTHONINTMAXSTRDIGITS", "0");
        let started = Instant::now();
        let mut child = command.spawn()?;
        guard.tell(Some(child.id()));
        let group = Arc::new(Group(Mutex::new(Some((child.id(), guard.clone())))));
        // A full channel holds up a program that floods it.
        let ((input, waiting), (sender, events)) = (channel::<Vec<u8>>(), sync_channel(64));
        let process = Self {
            group: group.clone(),
            input: Some(input),
            events,
            started,
            open_streams: 2,
            end: None,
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
        // If the process is gone, hearing from it says so.
        let _ = self.input.as_ref().map(|input| input.send(text.into_bytes()));
    }

    pub fn close_input(&mut self) {
        self.input = None;
    }

    pub fn hear(&mut self, deadline: Instant, interrupt: &Interrupt) -> Heard {
        loop {
            interrupt.check();
            match self.end {
                Some((_, when)) if self.open_streams == 0 || when.elapsed() > LINGER => {
                    return Heard::Ended((when - self.started).as_secs_f64());
                }
                None if Instant::now() > deadline => return Heard::TimedOut,
                _ => {}
            }
            match self.events.recv_timeout(POLL) {
                Ok(Event::Output(bytes)) => return Heard::Output(bytes),
                Ok(Event::Errors(bytes)) => {
                    self.errors.extend(bytes);
                    self.errors.drain(..self.errors.len().saturating_sub(KEPT_ERRORS));
                }
                Ok(Event::Closed) => self.open_streams -= 1,
                Ok(Event::Ended(status, when)) => self.end = Some((status, when)),
                Err(_) => {}
            }
        }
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
