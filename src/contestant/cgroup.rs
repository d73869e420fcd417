//! The memory that Linux's control groups leave to this process.
//!
//! A group's limit binds all the groups below it, so every ancestor is asked. Past `memory.high`
//! a process is not killed but throttled, which spoils a timing as surely.

use std::fs::read_to_string;
use std::path::{Path, PathBuf};

/// The files of one version of the interface.
struct Version {
    limits: &'static [&'static str],
    /// The entries of `memory.stat` that cannot give way, as the page cache can.
    held: [&'static str; 2],
}

const FIRST: Version =
    Version { limits: &["memory.limit_in_bytes"], held: ["total_rss", "total_shmem"] };
const SECOND: Version = Version { limits: &["memory.max", "memory.high"], held: ["anon", "shmem"] };

/// `None` without a limit, and on other systems.
pub fn headroom() -> Option<u64> {
    let [groups, mounts] =
        ["cgroup", "mountinfo"].map(|name| read_to_string(format!("/proc/self/{name}")));
    headroom_among(&groups.ok()?, &mounts.ok()?)
}

fn headroom_among(groups: &str, mounts: &str) -> Option<u64> {
    let of_mount = |mount: &str| {
        let (version, top, own) = located(groups, mount)?;
        let ancestors = own.ancestors().take_while(|folder| folder.starts_with(&top));
        ancestors.filter_map(|folder| spare(folder, version)).min()
    };
    mounts.lines().filter_map(of_mount).min()
}

/// For a mount of the memory controller: its version, its folder and that of our own group.
fn located(groups: &str, mount: &str) -> Option<(&'static Version, PathBuf, PathBuf)> {
    let has_memory = |list: &str| list.split(',').any(|name| name == "memory");
    let (place, kind) = mount.split_once(" - ")?;
    let is_first = match kind.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup2", ..] => false,
        ["cgroup", _, options] if has_memory(options) => true,
        _ => return None,
    };
    let group = groups.lines().find_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        (if is_first { has_memory(controllers) } else { controllers.is_empty() }).then_some(path)
    })?;
    let mut fields = place.split(' ').skip(3);
    let (root, top) = (fields.next()?, PathBuf::from(fields.next()?));
    // A container sees only its own part of the tree.
    let own = top.join(Path::new(group).strip_prefix(root).unwrap_or(Path::new("")));
    Some((if is_first { &FIRST } else { &SECOND }, top, own))
}

fn spare(folder: &Path, version: &Version) -> Option<u64> {
    let read = |name: &str| read_to_string(folder.join(name)).unwrap_or_default();
    let limit =
        version.limits.iter().filter_map(|name| read(name).trim().parse::<u64>().ok()).min()?;
    let held = |line: &str| {
        line.split_once(' ').filter(|(name, _)| version.held.contains(name))?.1.parse::<u64>().ok()
    };
    Some(limit.saturating_sub(read("memory.stat").lines().filter_map(held).sum()))
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_limit_of_any_ancestor_counts() {
        let top = tempfile::tempdir().unwrap();
        std::fs::create_dir_all(top.path().join("slice/job")).unwrap();
        let write = |name: &str, text: &str| std::fs::write(top.path().join(name), text).unwrap();
        let mount =
            |root: &str, kind: &str| format!("1 0 0:1 {root} {} rw - {kind}", top.path().display());
        let second = || headroom_among("0::/slice/job\n", &mount("/", "cgroup2 none rw"));
        write("slice/job/memory.max", "max\n");
        assert_eq!(second(), None);
        write("slice/memory.max", "1000\n");
        write("slice/memory.stat", "anon 300\nfile 600\nanon_thp 7\nshmem 50\n");
        assert_eq!(second(), Some(650));
        write("slice/job/memory.high", "400\n");
        assert_eq!(second(), Some(400));

        write("slice/memory.limit_in_bytes", "90\n");
        let mount = mount("/docker/a", "cgroup none rw,memory");
        assert_eq!(headroom_among("5:cpu:/\n4:memory:/docker/a/slice/job\n", &mount), Some(90));
    }
}
