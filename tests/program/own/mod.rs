//! A user's own code.

mod checking;
mod counting;
mod dashboard;
mod languages;
mod measuring;
mod mutation;
mod overhead;
mod safety;
mod verdicts;

use std::path::Path;

use serde_json::Value;

use crate::sandbox::{Outcome, Sandbox};

fn copy(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for item in from.read_dir().unwrap().map(Result::unwrap) {
        if item.path().is_dir() {
            copy(&item.path(), &to.join(item.file_name()));
        } else {
            std::fs::copy(item.path(), to.join(item.file_name())).unwrap();
        }
    }
}

/// With the examples and the fixtures in it.
fn workshop() -> Sandbox {
    let sandbox = Sandbox::new();
    for folder in ["assets/own", "tests/own"] {
        copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), &sandbox.path(""));
    }
    sandbox
}

/// The JSON report of a check that ends with this status.
fn checked(sandbox: &Sandbox, arguments: &str, status: i32) -> Value {
    let outcome = run(sandbox, &format!("check {arguments} --format json"));
    assert_eq!(outcome.status, status, "{arguments}: {outcome:?}");
    let report: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_eq!(report["verdict"], ["right", "wrong", "", "inconclusive"][status as usize]);
    assert_eq!(report["failures"].as_array().unwrap().is_empty(), status != 1);
    report
}

fn says(value: &Value, words: &str) {
    assert!(value.to_string().contains(words), "{words}: {value:#}");
}

fn never_says(value: &Value, words: &str) {
    assert!(!value.to_string().contains(words), "{words}: {value:#}");
}

fn has_numpy() -> bool {
    has("python3 -c 'import numpy'")
}

/// `arguments` are split as a shell splits them.
fn run(sandbox: &Sandbox, arguments: &str) -> Outcome {
    sandbox.shell(&format!("exec \"$0\" {arguments}"))
}

/// Whether a tool is there. If not, its test says so and passes.
fn has(test: &str) -> bool {
    let is_there = Sandbox::new().shell(test).status == 0;
    if !is_there {
        // Past the test harness's capture.
        let _ = std::io::Write::write_all(
            &mut std::io::stderr(),
            format!("note: not tested, since `{test}` fails\n").as_bytes(),
        );
    }
    is_there
}

/// Waits until each process that `faults.py:hanging` noted has ended.
fn assert_none_is_left(sandbox: &Sandbox) {
    let pids = sandbox.read("pids");
    assert!(!pids.is_empty());
    let is_gone = |pid: &str| {
        let state = std::fs::read_to_string(format!("/proc/{pid}/stat")).unwrap_or_default();
        state.contains(") Z") || sandbox.shell(&format!("kill -0 {pid}")).status != 0
    };
    let has_ended = |_| {
        std::thread::sleep(std::time::Duration::from_millis(20));
        pids.split_whitespace().all(is_gone)
    };
    assert!((0..1500).any(has_ended), "{pids}");
}
