//! The limit on the memory of a program and its children together.
//!
//! It is on what is resident. A limit on address space would refuse a JVM or a sanitiser, which
//! reserve far more than they use.

use std::collections::HashSet;
use std::fmt;
use std::str::FromStr;

use sysinfo::{Pid, ProcessRefreshKind, ProcessesToUpdate, System};

use crate::contestant::memory::Memory;
use crate::error::{BadInput, bad_input};
use crate::text::escape::quoted;
use crate::text::quantity::bytes;

/// No interpreter starts in less, so a smaller number is a forgotten unit.
const LEAST: f64 = 1e6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemoryLimit(u64);

impl MemoryLimit {
    /// Half of what is free, or none where the system does not say.
    pub fn usual() -> Self {
        Self(Memory::new().free().map_or(u64::MAX, |free| free / 2))
    }

    pub fn is_passed_by(self, leader: u32) -> bool {
        resident(leader).is_some_and(|bytes| bytes > self.0)
    }
}

/// `500M`, `2 GB`, `1.5GiB` or bytes
impl FromStr for MemoryLimit {
    type Err = BadInput;

    fn from_str(text: &str) -> Result<Self, BadInput> {
        let refusal = || bad_input!("{} is not an amount such as 500M or 2GiB", quoted(text));
        let lower = text.trim().to_lowercase();
        let number = lower.trim_end_matches(char::is_alphabetic);
        let unit = lower[number.len()..].trim_end_matches('b');
        let (prefix, step) = match unit.strip_suffix('i') {
            Some(prefix) => (prefix, 1024f64),
            None => (unit, 1000.0),
        };
        let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix);
        let number: f64 = number.trim().parse().map_err(|_| refusal())?;
        let amount = number * step.powi(power.ok_or_else(refusal)? as i32);
        if amount < LEAST {
            return Err(bad_input!("{} is below {}; write it as 500M", quoted(text), bytes(LEAST)));
        }
        Ok(Self(amount as u64))
    }
}

impl fmt::Display for MemoryLimit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&bytes(self.0 as f64))
    }
}

/// The resident bytes of a process, its descendants and the rest of its group.
fn resident(leader: u32) -> Option<u64> {
    let mut system = System::new().ok()?;
    let only_memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
    system.refresh_processes_specifics(ProcessesToUpdate::All, false, only_memory);
    let all = system.processes();
    let mut family: HashSet<Pid> =
        all.keys().copied().filter(|pid| is_in_group(pid.as_u32(), leader)).collect();
    loop {
        let known = family.len();
        for (&pid, process) in all {
            if process.parent().is_some_and(|parent| family.contains(&parent)) {
                family.insert(pid);
            }
        }
        if family.len() == known {
            return Some(family.iter().map(|pid| all[pid].memory()).sum());
        }
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
fn is_in_group(process: u32, leader: u32) -> bool {
    // SAFETY: it takes a number and gives one. rustix's version rejects the kernel's group, 0.
    unsafe { libc::getpgid(process as libc::pid_t) == leader as libc::pid_t }
}

#[cfg(not(unix))]
fn is_in_group(process: u32, leader: u32) -> bool {
    process == leader
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_amount_has_a_decimal_or_a_binary_unit() {
        let read = |text: &str| text.parse::<MemoryLimit>().ok().map(|limit| limit.0);
        assert_eq!(read("500M"), Some(500_000_000));
        assert_eq!(read("1.5 GiB"), Some(3 << 29));
        assert_eq!(read("2gb"), read("2e9"));
        for bad in ["500", "lots", "-1G", "5X", "nan", ""] {
            assert_eq!(read(bad), None, "{bad}");
        }
    }
}
