//! A process with its children, as the system groups them.

use std::ffi::OsStr;
use std::process::Command;

/// There Ctrl-C does not reach it and look like its own failure, and its children can be ended with it.
pub fn in_own_group(program: impl AsRef<OsStr>) -> Command {
    let mut command = Command::new(program);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(&mut command, 0x200);
    command
}

/// A failure means that the group is gone already.
#[cfg(unix)]
fn signal(leader: u32, signal: rustix::process::Signal) {
    if let Some(leader) = rustix::process::Pid::from_raw(leader as i32) {
        let _ = rustix::process::kill_process_group(leader, signal);
    }
}

pub fn end(leader: u32) {
    #[cfg(unix)]
    signal(leader, rustix::process::Signal::KILL);
    #[cfg(windows)]
    let _ = Command::new("taskkill").args(["/T", "/F", "/PID", &leader.to_string()]).output();
}

#[cfg(unix)]
pub fn set_suspended(leader: u32, is_suspended: bool) {
    use rustix::process::Signal;
    signal(leader, if is_suspended { Signal::STOP } else { Signal::CONT });
}

/// Only Unix suspends a job.
#[cfg(not(unix))]
pub fn set_suspended(_leader: u32, _is_suspended: bool) {}
