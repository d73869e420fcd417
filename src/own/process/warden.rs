//! A second process that does for a user's programs what mulscope cannot, once a signal that no
//! one can catch has stopped or killed it.
//!
//! It is told of each process group and temporary file. It suspends and resumes the groups with
//! mulscope. When its input closes, it ends the groups and removes the files that are left.

use std::collections::HashSet;
use std::io::{self, BufRead, Write};
use std::path::PathBuf;
use std::process::{Child, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

use super::group::{self, in_own_group};

/// The hidden command that the second process runs.
pub const COMMAND: &str = "watch-programs";
const POLL: Duration = Duration::from_millis(50);

/// Something that must not outlive mulscope.
#[derive(Clone, Debug, Deserialize, Eq, Hash, PartialEq, Serialize)]
pub enum Charge {
    Group(u32),
    File(PathBuf),
    Folder(PathBuf),
}

#[derive(Deserialize, Serialize)]
enum Order {
    Watch(Charge),
    Forget(Charge),
}

/// Without a warden, the programs are still ended in every orderly way.
static WARDEN: LazyLock<Option<Mutex<Child>>> = LazyLock::new(|| {
    let mut command = in_own_group(std::env::current_exe().ok()?);
    command.args([COMMAND, &std::process::id().to_string()]);
    command.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    command.spawn().ok().map(Mutex::new)
});

/// Starts the warden if this is the first program, so that no product's time includes that.
pub fn engage() {
    LazyLock::force(&WARDEN);
}

fn tell(order: &Order) {
    let (Some(warden), Ok(line)) = (&*WARDEN, serde_json::to_string(order)) else { return };
    let mut warden = warden.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(input) = &mut warden.stdin {
        let _ = input.write_all((line + "\n").as_bytes());
    }
}

pub fn entrust(charge: Charge) {
    tell(&Order::Watch(charge));
}

pub fn release(charge: Charge) {
    tell(&Order::Forget(charge));
}

/// A file that is removed when it is dropped, or else by the warden.
pub struct TemporaryFile(Option<tempfile::TempPath>);

impl TemporaryFile {
    pub fn holding(text: &str) -> io::Result<Self> {
        let mut file = tempfile::Builder::new().prefix("mulscope-").suffix(".txt").tempfile()?;
        entrust(Charge::File(file.path().into()));
        file.write_all(text.as_bytes())?;
        Ok(Self(Some(file.into_temp_path())))
    }

    pub fn path(&self) -> PathBuf {
        self.0.as_deref().map(PathBuf::from).unwrap_or_default()
    }
}

impl Drop for TemporaryFile {
    fn drop(&mut self) {
        let path = self.path();
        self.0 = None;
        release(Charge::File(path));
    }
}

fn is_stopped(system: &mut System, process: Pid) -> bool {
    let only_status = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[process]), true, only_status);
    system.process(process).is_some_and(|found| found.status() == ProcessStatus::Stop)
}

/// Runs as the second process, beside the mulscope with this number.
pub fn serve(mulscope: u32) {
    // Under another name, `killall -9 mulscope` leaves it to clean up.
    #[cfg(target_os = "linux")]
    let _ = std::fs::write("/proc/self/comm", "warden");

    let (sender, orders) = channel();
    thread::spawn(move || {
        let lines = io::stdin().lock().lines().map_while(Result::ok);
        for order in lines.filter_map(|line| serde_json::from_str(&line).ok()) {
            let _ = sender.send(order);
        }
    });
    let mut system = System::new().ok();
    let mut charges = HashSet::new();
    let (mut was_stopped, mut last_look) = (false, Instant::now());
    loop {
        match orders.recv_timeout(POLL) {
            Ok(Order::Watch(charge)) => drop(charges.insert(charge)),
            Ok(Order::Forget(charge)) => drop(charges.remove(&charge)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => break,
        }
        let Some(system) = system.as_mut().filter(|_| last_look.elapsed() >= POLL) else {
            continue;
        };
        last_look = Instant::now();
        let is_stopped = is_stopped(system, Pid::from_u32(mulscope));
        for charge in charges.iter().filter(|_| is_stopped != was_stopped) {
            if let Charge::Group(leader) = charge {
                group::set_suspended(*leader, is_stopped);
            }
        }
        was_stopped = is_stopped;
    }
    // A compiler must be gone before its folder can be.
    let (groups, files): (Vec<_>, Vec<_>) =
        charges.into_iter().partition(|it| matches!(it, Charge::Group(_)));
    for charge in groups.into_iter().chain(files) {
        match charge {
            Charge::Group(leader) => group::end(leader),
            Charge::File(path) => drop(std::fs::remove_file(path)),
            Charge::Folder(path) => drop(std::fs::remove_dir_all(path)),
        }
    }
}
