//! A user's own code in `sweep`, `depth`, `fit`, `tune` and `reach`.

use super::{assert_none_is_left, run, workshop};
use crate::sandbox::{PROGRAM, column, number, rows};

#[test]
fn a_function_is_swept_saved_fitted_compared_and_plotted() {
    for name in ["run.json", "run.csv"] {
        let sandbox = workshop();
        let swept =
            run(&sandbox, &format!("sweep --function karatsuba.py --sizes 16..256 --out {name}"));
        assert!(
            swept.status == 0 && swept.stderr.contains("makes three calls at each level"),
            "{swept:?}"
        );
        let opened = run(&sandbox, &format!("open {name}")).rows();
        for (name, value) in [
            ("algorithm", "int/mine:karatsuba"),
            ("unit", "digits"),
            ("status", "ok"),
            ("kernel", ""),
        ] {
            assert_eq!(column(&opened, name), [value; 5]);
        }
        let fits = run(&sandbox, &format!("fit {name}")).rows();
        assert_eq!(column(&fits, "metric"), ["seconds", "calls", "mults", "adds"]);
        assert!(
            (number(&fits[1], "exponent") - 3f64.log2()).abs() < 0.05
                && fits[1]["theory_model"].is_empty()
        );
        assert_eq!(
            column(&run(&sandbox, &format!("compare {name} {name}")).rows(), "ratio"),
            ["1"; 5]
        );
        assert!(
            run(&sandbox, &format!("plot {name} --chart calls")).text().contains("mine:karatsuba")
        );

        // A file never starts a program, so only the option adds the size.
        let resume = format!("sweep --resume --out {name} --sizes 16..512");
        assert!(run(&sandbox, &resume).stderr.contains("a file never starts a program"));
        assert_eq!(run(&sandbox, &format!("open {name}")).rows(), opened);
        run(&sandbox, &format!("{resume} --function karatsuba.py")).text();
        assert_eq!(column(&run(&sandbox, &format!("open {name}")).rows(), "status"), ["ok"; 6]);
    }
}

#[test]
fn the_stored_capture_of_own_code_opens_whole() {
    const CAPTURE: &str = include_str!("../../formats/capture-2-own.json");
    let (sandbox, json) =
        (workshop(), |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap());
    sandbox.write("old.json", CAPTURE);
    assert_eq!(json(&run(&sandbox, "open old.json --format json").text()), json(CAPTURE));
}

#[test]
fn a_settings_file_starts_no_program() {
    let sandbox = workshop();
    sandbox.write("config/mulscope/settings.toml", "[defaults]\ncommand = 'touch started'");
    let swept = run(&sandbox, "sweep --algos add --sizes 1");
    assert!(swept.stderr.contains("the settings are ignored") && !sandbox.path("started").exists());
}

#[test]
fn the_calls_are_those_of_the_recursing_function_at_the_cutoff() {
    let sandbox = workshop();
    let levels =
        run(&sandbox, "depth --family mat --function strassen.py --sizes 16 --cutoff 2").rows();
    assert_eq!(
        [column(&levels, "calls"), column(&levels, "size")],
        [["1", "7", "49", "343"], ["16", "8", "4", "2"]]
    );
    assert_eq!(column(&levels, "mults"), ["0", "0", "0", "2744"]);
    let inner =
        run(&sandbox, "sweep --function forms.py:wrapping --knob LEAF --cutoff 16,32 --sizes 64")
            .rows();
    assert_eq!(column(&inner, "calls"), ["21", "5"]);
    let long = run(&sandbox, "sweep --function forms.py:of_strings --pass str --function forms.py:deep --label bits --sizes 4400 --measure counts").rows();
    assert_eq!(column(&long, "algorithm"), ["int/mine:of_strings", "int/mine:bits"]);
    assert!(number(&long[1], "calls") > 14_000.0);
    run(&sandbox, "depth --command true").assert_refused("its levels cannot be seen");
}

#[test]
fn sizes_grow_until_the_budget_stops_them() {
    let sandbox = workshop();
    sandbox.write("square.py", formula("1e-4 * n * n"));
    let options = "--algos karatsuba --budget 10 --measure time";
    let swept = run(&sandbox, &format!("sweep --server 'python3 square.py' {options}")).rows();
    let (built_in, own) = swept.split_at(swept.len() / 2);
    assert_eq!(column(built_in, "n"), column(own, "n"));
    assert_eq!(column(own, "n"), ["4", "8", "16", "32", "64", "128", "256"]);
    assert!(column(&swept, "base").iter().all(|base| base == "10"));
}

#[test]
fn a_hang_or_a_crash_costs_one_point() {
    for (function, words) in
        [("hanging", "its last words were: stuck  here"), ("crashing", "killed by SIGABRT")]
    {
        let sandbox = workshop();
        let swept = run(&sandbox, &format!("sweep --function faults.py:{function} --sizes 4..32"));
        let points = rows(&swept.stdout);
        assert_eq!(column(&points, "status"), ["ok", "failed", "ok", "ok"]);
        assert!(
            swept.status == 1
                && points[1]["note"].contains(words)
                && swept.stderr.contains("mulscope check"),
            "{swept:?}"
        );
        (function == "hanging").then(|| assert_none_is_left(&sandbox));
    }
}

#[test]
fn any_signal_ends_the_whole_process_group() {
    for signal in ["INT", "KILL"] {
        let sandbox = workshop();
        let arguments = "sweep --function faults.py:hanging --sizes 8 --budget 600".split(' ');
        let mut child = sandbox
            .command(PROGRAM)
            .args(arguments)
            .stdout(std::process::Stdio::null())
            .stderr(std::process::Stdio::null())
            .spawn()
            .unwrap();
        sandbox
            .shell(&format!(
                "for i in $(seq 600); do [ -s pids ] || sleep 0.1; done; kill -{signal} {}",
                child.id()
            ))
            .text();
        assert!(!child.wait().unwrap().success());
        assert_none_is_left(&sandbox);
    }
}

#[test]
fn a_start_up_that_hides_the_growth_gets_no_exponent() {
    let sandbox = workshop();
    sandbox.write("slow.sh", "sleep 0.1; echo $(($1 * $2))");
    let swept = run(&sandbox, "sweep --command 'sh slow.sh {a} {b}' --sizes 1..8 --out run.csv");
    assert!(swept.stderr.contains("hides its growth at these sizes; --server"), "{swept:?}");
    assert!(number(&rows(&sandbox.read("run.csv"))[0], "startup_seconds") >= 0.1);
    let fit = run(&sandbox, "fit run.csv").rows().remove(0);
    assert!(fit["exponent"].is_empty() && fit["note"].contains("--server"));
}

/// A server whose clock is a formula, so that what is made of its times is certain.
fn formula(seconds: &str) -> String {
    format!(
        "import math\nprint('mulscope protocol 1 4', flush=True)\nwhile True:\n    words = input().split()\n    \
         if words[0] == 'operands':\n        a, b = (input().split()[2] for _ in 'ab')\n        reply = 'ready'\n    \
         elif words[0] == 'run':\n        n, cutoff = len(a), int(words[2])\n        reply = f'seconds {{int(words[1]) * ({seconds})}}'\n    \
         else:\n        reply = f'product 1 1 {{int(a) * int(b) + (cutoff == 1)}}'\n    print('mulscope', reply, flush=True)\n"
    )
}

#[test]
fn two_programs_race_and_one_is_tuned() {
    let sandbox = workshop();
    sandbox.write("square.py", formula("1e-8 * n * n"));
    sandbox.write(
        "split.py",
        formula("1e-8 * 100**0.415 * n**1.585 * (1 + math.log2(cutoff / 16) ** 2 / 4) / 2"),
    );
    let both = "--server 'python3 square.py' --server 'python3 split.py'";
    let told = run(&sandbox, &format!("sweep {both} --algos schoolbook --sizes 16..1024")).stderr;
    for sentence in [
        "mine:split: time grows as n^1.5",
        "like Karatsuba",
        "mine:square: time grows as n^2.00, like the school method",
        "mine:split overtakes mine:square between n = 9",
    ] {
        assert!(told.contains(sentence), "{sentence}: {told}");
    }
    let tuned = run(&sandbox, "tune --server 'python3 split.py'");
    assert!(tuned.stderr.contains("wrong or fails with a cutoff of 1;"), "{tuned:?}");
    assert_eq!(column(&tuned.rows(), "cutoff"), ["16"]);
    let reached = run(&sandbox, "reach --server 'python3 square.py' --seconds 0.01").rows();
    assert!((950.0..=1000.0).contains(&number(&reached[0], "n")));
    run(&sandbox, "tune --function karatsuba.py").assert_refused("line 9 has the number 10");
}

#[test]
fn a_python_functions_tree_and_scheme_are_drawn() {
    let sandbox = workshop();
    run(&sandbox, "sweep --function karatsuba.py --sizes 8,16 --measure counts --out int.json")
        .text();
    assert!(run(&sandbox, "plot int.json --chart tree").text().contains("width is products"));
    assert!(run(&sandbox, "plot int.json --chart recurrence").text().contains("3T(n/2)"));
    let options = "--family mat --sizes 8 --cutoff 1 --measure counts --out mat.json";
    run(&sandbox, &format!("sweep --function strassen.py {options}")).text();
    assert!(run(&sandbox, "plot mat.json --chart tree").text().contains("400 calls, 343 products"));
    let grid = run(&sandbox, "plot mat.json --chart grid").text();
    assert!(grid.contains("7 block products in place of 8") && grid.contains("= A₂₁B₁₂ + A₂₂B₂₂"));
}
