//! A peer's long products, run in a second process.
//!
//! Another library never looks at our interrupt flag, and aborts if it runs out of memory. A
//! process can be killed, and can die alone. It reads its own clock, so talking to it is not timed.

use std::io::{self, BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use crate::contestant::conditions::{Condition, Conditions};
use crate::contestant::entry::Entry;
use crate::contestant::trial::{Contestant, Fault, Prepared, Setup, Trial};
use crate::math::arith::interrupt::Interrupt;
use crate::own::process::group::in_own_group;

/// The hidden command that the second process runs.
pub const COMMAND: &str = "serve-peer";
const POLL: Duration = Duration::from_millis(20);

pub type IsLong = fn(&Setup) -> bool;

/// The entry, with its long products moved to the second process.
pub fn isolated(entry: Entry, is_long: IsLong) -> Entry {
    Entry {
        contestant: Box::new(Isolated {
            name: entry.full_name(),
            library: entry.contestant,
            is_long,
        }),
        ..entry
    }
}

struct Isolated {
    name: String,
    library: Box<dyn Contestant>,
    is_long: IsLong,
}

impl Contestant for Isolated {
    fn obstacle(&self, conditions: &Conditions) -> Option<String> {
        self.library.obstacle(conditions)
    }

    fn heeds(&self, condition: Condition) -> bool {
        self.library.heeds(condition)
    }

    fn build(&self) -> Option<String> {
        self.library.build()
    }

    fn handicap(&self, conditions: &Conditions) -> Option<String> {
        self.library.handicap(conditions)
    }

    fn bytes(&self, setup: &Setup) -> f64 {
        self.library.bytes(setup)
    }

    /// A user's own operands stay here, where their product is wanted.
    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        let is_remote = setup.given.is_none() && (self.is_long)(setup);
        let Some(Ok(mut remote)) = is_remote.then(Remote::start) else {
            return self.library.prepare(setup, interrupt);
        };
        let settings = setup
            .conditions
            .settings()
            .map(|setting| format!(" {}={setting}", setting.condition().name()));
        remote.ask(
            &format!("{} {}{}", self.name, setup.n, settings.collect::<String>()),
            interrupt,
        )?;
        Ok(Box::new(remote))
    }
}

fn died() -> Fault {
    Fault::Failed("the library's process died".into())
}

struct Remote {
    child: Child,
    replies: Receiver<String>,
    /// The seconds that the first run may take with its warm-up.
    time_to_warm: Option<f64>,
}

/// The lines of `source`, read on a thread of their own, which calls `at_end` after the last.
fn lines_of(source: impl io::Read + Send + 'static, at_end: fn()) -> io::Result<Receiver<String>> {
    let (sender, lines) = channel();
    std::thread::Builder::new().spawn(move || {
        BufReader::new(source)
            .lines()
            .map_while(Result::ok)
            .for_each(|line| drop(sender.send(line)));
        at_end();
    })?;
    Ok(lines)
}

impl Remote {
    fn start() -> io::Result<Self> {
        let mut command = in_own_group(std::env::current_exe()?);
        command.arg(COMMAND).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn()?;
        let replies = lines_of(child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?, || ())?;
        Ok(Self { child, replies, time_to_warm: None })
    }

    fn ask(&mut self, request: &str, interrupt: &Interrupt) -> Result<String, Fault> {
        // If this fails the process is gone, which the wait below reports.
        let _ = self.child.stdin.as_mut().map(|requests| writeln!(requests, "{request}"));
        loop {
            interrupt.check();
            match self.replies.recv_timeout(POLL) {
                Ok(reply) => return Ok(reply),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Err(died()),
            }
        }
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

impl Trial for Remote {
    /// In a new process a library's first product also builds its tables and maps its memory, which
    /// can double FLINT's time. So that one is a warm-up, wherever the limit has room for another.
    fn run(&mut self, repeats: u64, interrupt: &Interrupt) -> Result<f64, Fault> {
        let seconds: f64 =
            self.ask(&repeats.to_string(), interrupt)?.parse().map_err(|_| died())?;
        let has_room = self.time_to_warm.take().is_some_and(|limit| 2.5 * seconds < limit);
        if has_room { self.run(repeats, interrupt) } else { Ok(seconds) }
    }

    fn limit(&mut self, seconds: f64, _budget: f64) -> bool {
        self.time_to_warm = Some(seconds);
        false
    }

    fn check(&mut self, interrupt: &Interrupt) -> Result<(), Fault> {
        Fault::unless(self.ask("check", interrupt)? == "true")
    }
}

/// The second process: it sets up a trial from the first line, and answers each line after it. It
/// leaves as soon as its input closes, even inside a product. `None` means a request it cannot meet.
pub fn serve(peers: &[Entry]) -> Option<()> {
    let requests = lines_of(io::stdin(), || std::process::exit(0)).ok()?;
    let first = requests.recv().ok()?;
    let [name, n, ref settings @ ..] = *first.split(' ').collect::<Vec<_>>() else { return None };
    let entry = peers.iter().find(|entry| entry.full_name() == name)?;
    let conditions = settings.iter().try_fold(
        Conditions::usual(entry.family.arithmetic),
        |conditions, text| {
            let (name, value) = text.split_once('=')?;
            Some(conditions.with(Condition::named(name)?.read(value).ok()?))
        },
    )?;
    let (setup, interrupt) = (entry.setup(conditions, n.parse().ok()?), Interrupt::default());
    let mut trial = entry.contestant.prepare(&setup, &interrupt).ok()?;
    writeln!(io::stdout(), "ready").ok()?;
    requests.iter().try_for_each(|request| {
        let reply = match request.parse() {
            Ok(repeats) => trial.run(repeats, &interrupt).ok()?.to_string(),
            Err(_) => trial.check(&interrupt).is_ok().to_string(),
        };
        writeln!(io::stdout(), "{reply}").ok()
    })
}
