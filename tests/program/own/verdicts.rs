//! That wrong code does not pass, right code is not accused, and a hint has its evidence.

use super::{checked, has, has_numpy, never_says, run, says, workshop};
use crate::sandbox::Sandbox;

/// With these of the fixtures in C and C++ built.
fn built(files: &[&str]) -> Sandbox {
    let sandbox = workshop();
    for file in files {
        let (name, ending) = file.split_once('.').unwrap();
        let compiler = if ending == "c" { "cc" } else { "c++" };
        sandbox.shell(&format!("{compiler} -O1 -w cases/{file} -o {name}")).text();
    }
    sandbox
}

#[test]
fn python_as_it_is_found_is_right() {
    let sandbox = workshop();
    for (file, description) in [
        ("grid_class.py", "lists in its class Grid, and the size"),
        ("table_method.py", "Table.multiply"),
        ("karatsuba_notebook.ipynb", "Python integers"),
        ("old_print.py", "run as Python 2"),
        ("linalg/product.py", "mat/mine:matmul"),
        ("middle_by_star.py", "int/mine:karatsuba"),
    ] {
        says(&checked(&sandbox, &format!("--function cases/{file}"), 0)["programs"], description);
    }
    never_says(&checked(&sandbox, "--function cases/fft_product.py", 0), "did not recurse");
    if has_numpy() {
        says(
            &checked(&sandbox, "poly --function cases/numpy_for_ceil.py", 0)["programs"],
            "takes lists",
        );
        checked(&sandbox, "mat --function cases/sign_table.py", 0);
    }
}

#[test]
fn python_2_divides_whole_numbers_and_a_package_finds_its_parts() {
    let sandbox = workshop();
    let old = "def mul(x, y):\n\tif y == 0L: return 0\n\ttry:\n\t\thalf = y\n\t\thalf /= 2\n\texcept ValueError, e:\n\t\traise ValueError, 'no'\n\
               \tprint 'step', y,\n\treturn mul(x + x, half) + x * (y - y / 2 * 2)\n";
    sandbox.write("old.py", old);
    checked(&sandbox, "int --function old.py --sizes 1..40:+1", 0);
    sandbox.write("big/tools.py", "def dot(r, c):\n    return sum(x * y for x, y in zip(r, c))");
    let matrix = "from ..tools import dot\nclass Matrix:\n    def __init__(self, rows, cols):\n        self.data = [[0] * cols for _ in range(rows)]\n    \
                  def __mul__(self, other):\n        out = Matrix(len(self.data), len(other.data[0]))\n        \
                  out.data = [[dot(r, c) for c in zip(*other.data)] for r in self.data]\n        return out";
    sandbox.write("big/dense/matrix.py", matrix);
    says(
        &checked(&sandbox, "--function big/dense/matrix.py --rectangles", 0)["programs"],
        "Matrix.__mul__",
    );
}

#[test]
fn pools_of_processes_are_right() {
    let sandbox = workshop();
    checked(&sandbox, "mat --function cases/parallel_rows.py --sizes 3", 0);
    checked(&sandbox, "int --function cases/spawned_pool.py --sizes 5 --patience 3", 0);
}

#[test]
fn a_lost_carry_in_binary_limbs_is_found() {
    let report = checked(&workshop(), "int --function cases/limbs32.py --patience 3", 1);
    never_says(&report["hints"], "overflows");
    let failing =
        report["classes"].as_array().unwrap().iter().filter(|class| class["verdict"] == "wrong");
    assert!(failing.map(|class| &class["class"]).any(|class| class == "bit-runs"), "{report:#}");
}

#[test]
fn a_hint_names_only_what_was_seen() {
    let sandbox = built(&["fft_program.cpp"]);
    never_says(&checked(&sandbox, "int --function cases/recursive_power.py", 1), "half-sum");
    never_says(&checked(&sandbox, "int --function cases/native_scratch.py", 1), "half-sum");
    says(&checked(&sandbox, "int --function cases/long_low_half.py", 1)["hints"], "10^(2·⌈n/2⌉)");
    says(&checked(&sandbox, "int --function karatsuba_bug.py", 1)["hints"], "10^(2·⌊n/2⌋)");
    never_says(&checked(&sandbox, "poly --command ./fft_program --layout sized", 1), "for //");
}

#[test]
fn code_for_powers_of_two_is_told_so_and_can_be_held_to_them() {
    let sandbox = built(&["declines_sizes.c"]);
    for program in [
        "--function cases/strassen_lists.py",
        "--function cases/poly_karatsuba.py",
        "--command ./declines_sizes",
    ] {
        let report = checked(&sandbox, program, 1);
        says(
            &report["programs"],
            "is right at powers of two, and fails at other sizes. --sizes 2..64",
        );
        checked(&sandbox, &format!("{program} --sizes 2..16"), 0);
    }
    let declined = checked(&sandbox, "mat --command ./declines_sizes --layout sized", 1);
    says(&declined["failures"][0], "the size has to be a power of 2");
    never_says(&declined, "halving");
}

#[test]
fn an_error_at_one_size_does_not_hide_a_wrong_product_at_another() {
    if has_numpy() {
        let told = run(&workshop(), "check mat --function cases/numpy_strassen.py").stdout;
        assert!(
            told.contains("ValueError") && told.contains("Another kind of failure, at 4×4:\n"),
            "{told}"
        );
    }
}

#[test]
fn a_misunderstood_command_gets_no_verdict() {
    let sandbox = built(&["fixed_example.c"]);
    let constant = run(&sandbox, "check int --command ./fixed_example");
    constant.assert_refused("does not seem to read them");
    constant.assert_refused("it printed '37873565'");
    run(&sandbox, "check int --command 'python3 cases/prints_elapsed.py'")
        .assert_refused("--answer");
    sandbox.write("shows.py", "def mul(x, y):\n    print(x * y)");
    run(&sandbox, "check --function shows.py").assert_refused("only prints its product");
}

#[test]
fn a_command_gets_the_base_that_it_reads() {
    let sandbox = built(&["asks_for_base.cpp"]);
    let held = checked(&sandbox, "int --command ./asks_for_base --sizes 1..9:+1", 0);
    says(&held["programs"], "the base after the operands");
    for (base, radix, letter, unit) in [("2", 2, 'b', "bits"), ("word", 16, 'x', "words")] {
        sandbox.write(
            "radix.py",
            format!("print(format(int(input(), {radix}) * int(input(), {radix}), '{letter}'))"),
        );
        let report = checked(
            &sandbox,
            &format!("int --command 'python3 radix.py' --base {base} --sizes 70"),
            0,
        );
        says(&report["programs"], &format!("up to 70 {unit}"));
    }
}

#[test]
fn a_slow_start_never_passes_a_wrong_program() {
    if has("javac -version") {
        let sandbox = workshop();
        sandbox.shell("javac -d classes cases/LongKaratsuba.java").text();
        let status = run(&sandbox, "check int --command 'java -cp classes LongKaratsuba'").status;
        assert!([1, 3].contains(&status));
    }
}

#[test]
fn too_little_tried_is_inconclusive_and_says_what_would_settle_it() {
    let sandbox = workshop();
    sandbox.write("slow.sh", "sleep 0.5; echo $(($1 * $2))");
    let slow =
        checked(&sandbox, "int --command 'sh slow.sh {a} {b}' --sizes 1..9:+1 --patience 0.25", 3);
    says(&slow["hints"], "--patience");
    sandbox.write("adding.py", "def multiply(a, b):\n    return sum(a for _ in range(b))");
    checked(&sandbox, "int --function adding.py", 3);
}

#[test]
fn every_field_of_the_first_json_report_is_still_there() {
    let old: serde_json::Value =
        serde_json::from_str(include_str!("../../formats/check-1.json")).unwrap();
    let new = checked(&workshop(), "int --function karatsuba_bug.py", 1);
    assert_eq!([&old["version"], &old["report"]], [&new["version"], &new["report"]]);
    for place in ["", "/failures/0", "/classes/0", "/programs/0"] {
        for (name, value) in old.pointer(place).unwrap().as_object().unwrap() {
            let now = new.pointer(place).unwrap().get(name).unwrap_or_else(|| panic!("{name}"));
            assert_eq!(
                (value.is_string(), value.is_array()),
                (now.is_string(), now.is_array()),
                "{name}"
            );
        }
    }
}

#[test]
fn a_starter_speaks_the_stored_protocol() {
    let (sandbox, script) = (Sandbox::new(), include_str!("../../formats/protocol-1.txt"));
    let side = |mark: &str| -> Vec<&str> {
        script.lines().filter_map(|line| line.strip_prefix(mark)).collect()
    };
    sandbox.write("requests", side("> ").join("\n") + "\n");
    let replies = sandbox
        .shell(
            "\"$0\" starter c > mine.c && cc mine.c -o mine && ./mine < requests | grep ^mulscope",
        )
        .text();
    assert_eq!(replies.lines().count(), side("< ").len());
    assert!(
        replies.lines().zip(side("< ")).all(|(reply, start)| reply.starts_with(start)),
        "{replies}"
    );
}
