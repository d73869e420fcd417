//! That a user's program cannot harm the machine, or outlive mulscope.

use std::process::{Child, Stdio};

use super::{checked, run, says, workshop};
use crate::sandbox::{PROGRAM, Sandbox, column, rows};

fn started(sandbox: &Sandbox, arguments: &[&str]) -> Child {
    std::fs::create_dir_all(sandbox.path("scratch")).unwrap();
    let mut command = sandbox.command(PROGRAM);
    command.args(arguments).env("TMPDIR", sandbox.path("scratch"));
    command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap()
}

/// Waits for a shell's test to pass.
fn until(sandbox: &Sandbox, test: &str) {
    sandbox
        .shell(&format!("for i in $(seq 600); do {test} && exit; sleep 0.1; done; exit 1"))
        .text();
}

#[test]
fn a_program_and_its_children_are_limited_together() {
    let sandbox = workshop();
    let hog = "import subprocess, sys\ndef mul(x, y):\n    if len(str(x)) == 8:\n        \
               hold = [sys.executable, '-c', 'import time; held = b\"1\" * 60_000_000; time.sleep(600)']\n        \
               [child.wait() for child in [subprocess.Popen(hold) for _ in range(3)]]\n    return x * y";
    sandbox.write("hog.py", hog);
    let swept = run(&sandbox, "sweep --function hog.py --sizes 4,8 --memory 150M --budget 60");
    let points = rows(&swept.stdout);
    assert_eq!(column(&points, "status"), ["ok", "over-memory"]);
    assert!(points[1]["note"].contains("over 150 MB"), "{swept:?}");
}

#[test]
fn an_answer_far_too_long_is_wrong_and_is_not_shown() {
    let sandbox = workshop();
    sandbox.write(
        "flood.py",
        "def mul(x, y):\n    return '7' * 30_000_000 if len(str(x)) == 3 else x * y",
    );
    sandbox.write("run.py", "from flood import mul\nprint(mul(int(input()), int(input())))");
    for program in ["--function flood.py", "--command 'python3 run.py'"] {
        let report = checked(&sandbox, &format!("int {program} --sizes 2,3"), 1);
        says(&report["failures"][0]["got"], "an answer of over");
        assert!(report.to_string().len() < 10_000);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_program_is_suspended_with_mulscope_and_leaves_no_file() {
    for ending in ["HUP", "KILL"] {
        let sandbox = workshop();
        sandbox.write("wait.sh", "[ $(wc -c < $1) -lt 12 ] && exit; echo $$ > pid; exec sleep 600");
        let mut child = started(
            &sandbox,
            &[
                "sweep",
                "--command",
                "sh wait.sh {file}",
                "--family",
                "int",
                "--sizes",
                "64",
                "--budget",
                "600",
            ],
        );
        let state = |letter: &str| format!("grep -qs ') {letter} ' /proc/$(cat pid)/stat");
        until(&sandbox, "[ -s pid ] && [ -n \"$(ls scratch)\" ]");
        for (signal, letter) in [("STOP", "T"), ("CONT", "S")] {
            sandbox.shell(&format!("kill -{signal} {}", child.id())).text();
            until(&sandbox, &state(letter));
        }
        sandbox.shell(&format!("kill -{ending} {}", child.id())).text();
        assert!(!child.wait().unwrap().success());
        until(&sandbox, &format!("! {} && [ -z \"$(ls scratch)\" ]", state("S")));
    }
}

#[test]
fn time_spent_suspended_is_not_taken_from_a_check() {
    let sandbox = workshop();
    // At its first product of 3 digits it stops mulscope for longer than the whole check may take.
    let stopping = "import os, subprocess\ndef mul(x, y):\n    if len(str(x)) == 3 and not os.path.exists('done'):\n        \
                    open('done', 'w').close()\n        pid = open('pid').read()\n        \
                    subprocess.run(f'kill -STOP {pid}; sleep 5; kill -CONT {pid}', shell=True, start_new_session=True)\n    \
                    return x * y + (len(str(x)) == 20)";
    sandbox.write("stopping.py", stopping);
    let script = "printf $$ > pid; exec \"$0\" check int --function stopping.py --sizes 2,3,20 --patience 0.5";
    let outcome = sandbox.shell(script);
    assert!(outcome.status == 1 && outcome.stdout.contains("too large by 1"), "{outcome:?}");
    assert!(!outcome.stdout.contains("no answer"), "{outcome:?}");
}
