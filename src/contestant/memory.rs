//! How much memory a trial may take: the least that the machine, the container and the
//! process's own limits leave.

use sysinfo::System;

use crate::text::quantity::bytes;

/// Smaller trials are not worth the system calls; a refused allocation still skips them cleanly.
const ALWAYS_FITS: f64 = 1e6;
/// The share of the free memory that a trial may fill.
const USABLE: f64 = 0.85;

/// Free bytes, and what sets the bound.
type Headroom = (u64, &'static str);

/// `None` on a platform that reports nothing.
pub struct Memory(Option<System>);

impl Memory {
    pub fn new() -> Self {
        Self(System::new().ok())
    }

    /// Why a trial of this many bytes will not fit, if it will not.
    pub fn refusal(&mut self, needed: f64) -> Option<String> {
        if needed <= ALWAYS_FITS { None } else { refusal(needed, self.bounds()) }
    }

    /// The same, for one question.
    pub fn refusal_now(needed: f64) -> Option<String> {
        if needed <= ALWAYS_FITS { None } else { Self::new().refusal(needed) }
    }

    /// The bytes that the machine and the container leave for all processes together.
    pub fn free(&mut self) -> Option<u64> {
        self.shared_bounds().into_iter().map(|(free, _)| free).min()
    }

    fn shared_bounds(&mut self) -> Vec<Headroom> {
        let Some(system) = &mut self.0 else { return Vec::new() };
        system.refresh_memory();

        let mut bounds = Vec::new();
        // macOS counts as available only the pages that it has not compressed yet, and leaves out
        // some that it can drop. Activity Monitor's "Memory Used" is `used_memory`.
        let unused = system.total_memory().saturating_sub(system.used_memory());
        let mut available = system.available_memory();
        if cfg!(target_os = "macos") {
            available = available.max(unused);
        }
        // Zero means that the platform would not say.
        bounds.extend((available > 0).then_some((available, "the machine")));
        bounds.extend(super::cgroup::headroom().map(|free| (free, "the container's limit")));
        bounds
    }

    fn bounds(&mut self) -> Vec<Headroom> {
        #[cfg_attr(not(unix), allow(unused_mut))]
        let mut bounds = self.shared_bounds();
        #[cfg(unix)]
        if let Some(system) = &mut self.0 {
            use rustix::process::{Resource, getrlimit};
            use sysinfo::{Process, ProcessRefreshKind, ProcessesToUpdate};
            let pid = sysinfo::get_current_pid().ok();
            let only_memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
            system.refresh_processes_specifics(
                ProcessesToUpdate::Some(pid.as_slice()),
                false,
                only_memory,
            );
            let process = pid.and_then(|pid| system.process(pid));
            let used = [
                (Resource::As, process.map(Process::virtual_memory)),
                (Resource::Data, process.map(Process::memory)),
            ];
            for (resource, used) in used {
                if let Some(limit) = getrlimit(resource).current {
                    bounds.push((limit.saturating_sub(used.unwrap_or(0)), "the process's limit"));
                }
            }
        }
        bounds
    }
}

fn refusal(needed: f64, bounds: Vec<Headroom>) -> Option<String> {
    let (free, source) = bounds.into_iter().min()?;
    let usable = USABLE * free as f64;
    (needed > usable)
        .then(|| format!("needs {}, and {source} spares {}", bytes(needed), bytes(usable)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_bound_decides_and_is_named() {
        let bounds =
            vec![(64_000_000_000, "the machine"), (1_000_000_000, "the container's limit")];
        assert_eq!(refusal(8e8, bounds.clone()), None);
        assert_eq!(
            refusal(2e9, bounds).unwrap(),
            "needs 2 GB, and the container's limit spares 850 MB"
        );
    }
}
