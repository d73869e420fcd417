//! A user's own code in the dashboard, in a real pty.

use super::{assert_none_is_left, workshop};

#[test]
fn a_file_is_added_found_wrong_mended_and_changed() {
    let sandbox = workshop();
    let mut pty = sandbox.in_terminal("--sizes 4 --budget 0.02", &[]);
    pty.wait_for("Algorithms");
    pty.press("Mkar\t");
    pty.wait_for("karatsuba.py  karatsuba_bug.cpp");
    pty.press("_bug.p\t\r");
    pty.wait_for("The smallest failure found");

    sandbox.write("karatsuba_bug.py", "def karatsuba(x, y) x * y");
    pty.wait_for("line 1 is not valid Python");
    sandbox.write("karatsuba_bug.py", sandbox.read("karatsuba.py"));
    pty.wait_until("the notice to close", |pty| !pty.screen().contains("valid Python"));
    pty.press("r4");
    pty.wait_for("three calls at each level");

    sandbox.write("karatsuba_bug.py", "def karatsuba(x, y):\n    return x * y");
    pty.press("2");
    pty.wait_for("○ mine:karatsuba (before)");
    pty.press("V");
    pty.wait_for("mine:karatsuba is right on all");
    pty.press("\x03");
    assert!(pty.exit_status() == 0 && pty.is_restored());
}

#[test]
fn keys_answer_while_it_hangs_and_quitting_ends_it() {
    let sandbox = workshop();
    let mut pty = sandbox.in_terminal("--function faults.py:hanging --sizes 8 --budget 600", &[]);
    pty.wait_until("the hang", |_| {
        sandbox.path("pids").metadata().is_ok_and(|file| file.len() > 0)
    });
    pty.press("5");
    pty.wait_for("Measurements");
    pty.press("q");
    assert!(pty.exit_status() == 0 && pty.is_restored());
    assert_none_is_left(&sandbox);
}
