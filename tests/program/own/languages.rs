//! Functions in C, C++, Java, JavaScript and Rust, as their authors wrote them.

use super::{checked, has, never_says, run, says, workshop};
use crate::sandbox::{Sandbox, column, number};

const JAVA: &str = "javac -version";
const NODE: &str = "node --version";

/// Each file with the status of its check, and words of its report.
fn assert_verdicts(files: &[(&str, i32, &str)]) {
    let sandbox = workshop();
    for &(file, status, words) in files {
        says(&checked(&sandbox, &format!("--function {file}"), status), words);
    }
}

fn calls(sandbox: &Sandbox, options: &str) -> Vec<String> {
    column(&run(sandbox, &format!("sweep {options} --measure counts --budget 60")).rows(), "calls")
}

#[test]
fn cpp_is_checked_in_each_of_its_shapes() {
    assert_verdicts(&[
        (
            "karatsuba.cpp",
            0,
            "multiply in karatsuba.cpp takes arrays of digits, the lowest first; its cutoff is CUTOFF",
        ),
        ("karatsuba_bug.cpp", 1, "Look for pow"),
        ("languages/long_long_split.cpp", 0, "that fit its machine words"),
        ("languages/strings_with_base.cpp", 1, "strings of digits, and the base"),
        ("languages/solution_strings.cpp", 1, "Solution.multiply"),
        ("languages/bignum/main.cpp", 0, "longMultiply"),
    ]);
}

#[test]
fn cpp_matrices_and_polynomials_are_checked() {
    assert_verdicts(&[
        ("languages/matrix_struct.cpp", 0, "in its class Matrix"),
        ("languages/template_polynomial.cpp", 0, "poly/mine:convolve"),
        ("languages/strassen_out_parameter.cpp", 1, "right at powers of two"),
    ]);
}

#[test]
fn c_is_checked_in_each_of_its_shapes() {
    assert_verdicts(&[
        ("languages/row_pointers.c", 0, "mat/mine:multiply"),
        ("languages/flat_unrolled.c", 1, "flat arrays"),
        ("languages/limb_rows.c", 0, "64-bit limbs"),
        ("languages/left_to_main.c", 0, "its cutoff is leaf_size"),
    ]);
}

#[test]
fn a_number_of_fixed_width_is_held_to_the_products_that_fit() {
    assert_verdicts(&[("languages/fixed_limbs.c", 0, "that fit its arrays")]);
}

#[test]
fn a_sanitiser_shows_the_users_line() {
    if has(
        "echo 'int main(void) { return 0; }' | cc -fsanitize=address,undefined -no-pie -x c - && ASAN_OPTIONS=detect_leaks=0 ./a.out",
    ) {
        let report = checked(&workshop(), "--function languages/digit_strings.c", 1);
        says(
            &report["failures"][0]["message"],
            "heap-buffer-overflow (in digit_strings.c, line 11)",
        );
    }
}

#[test]
fn java_is_checked_in_each_of_its_shapes() {
    if has(JAVA) {
        assert_verdicts(&[
            ("Strassen.java", 0, "its cutoff is CUTOFF, set to 16"),
            ("KaratsubaBug.java", 1, "a shift of 2^n"),
            ("languages/algorithms/homework/BigKaratsuba.java", 1, "big integers"),
            ("languages/Matrix.java", 1, "Matrix.times"),
            ("languages/PolynomialLists.java", 0, "and the size"),
        ]);
    }
}

#[test]
fn javascript_and_rust_are_checked() {
    assert_verdicts(&[("languages/slice_polynomial.rs", 1, "fails at uneven ones")]);
    never_says(
        &checked(&workshop(), "--function languages/wide_karatsuba.rs", 0),
        "did not recurse",
    );
    if has(NODE) {
        assert_verdicts(&[
            ("languages/bigint_karatsuba.js", 0, "makes four calls at each level"),
            ("languages/nested_arrays.js", 1, "multiplyMatrices"),
            ("languages/string_chunks.js", 1, "strings of digits"),
        ]);
    }
}

#[test]
fn a_knob_moves_the_calls_and_the_file_stays_as_it_was() {
    let sandbox = workshop();
    let before = sandbox.read("languages/strassen_out_parameter.cpp");
    let strassen = "--function languages/strassen_out_parameter.cpp --sizes 8,16,32";
    assert_eq!(
        calls(&sandbox, &format!("{strassen} --knob CUTOFF --cutoff 4")),
        ["8", "57", "400"]
    );
    assert_eq!(calls(&sandbox, strassen), ["57", "400", "2801"]);
    assert_eq!(sandbox.read("languages/strassen_out_parameter.cpp"), before);
    if has(JAVA) {
        assert_eq!(
            calls(&sandbox, "--function Strassen.java --sizes 16 --cutoff 4,8"),
            ["57", "8"]
        );
    }
}

#[test]
fn a_capture_has_the_counter_the_tree_and_the_compiler() {
    let sandbox = workshop();
    let options = "--function languages/two_knobs.c --family poly --counter products --flags '-O1 -DUNUSED' --sizes 16,32";
    run(&sandbox, &format!("sweep {options} --out run.json")).text();
    let opened = run(&sandbox, "open run.json").rows();
    assert_eq!([column(&opened, "mults"), column(&opened, "adds")], [["256", "1024"], ["", ""]]);
    assert!(sandbox.read("run.json").contains("-O1 -DUNUSED"));
    assert!(run(&sandbox, "plot run.json --chart tree").text().contains("7 calls"));
}

#[test]
fn several_knobs_are_tuned_in_turn() {
    let options = "--function languages/two_knobs.c --family poly --knob HALVES --knob THIRDS --budget 0.0002";
    let tuned = run(&workshop(), &format!("tune {options}")).rows();
    assert_eq!(column(&tuned, "algorithm"), ["poly/mine:HALVES", "poly/mine:THIRDS"]);
}

#[test]
fn limbs_race_in_words_and_machine_words_stop_where_they_must() {
    let sandbox = workshop();
    let limbs = run(&sandbox, "sweep --function languages/limb_rows.c:big_mul --base word --algos schoolbook --sizes 4,64").rows();
    assert_eq!([column(&limbs, "unit"), column(&limbs, "status")], [["words"; 4], ["ok"; 4]]);
    let words = run(&sandbox, "sweep --function languages/long_long_split.cpp");
    assert!(
        words.stderr.contains("stops at 9 digits") && !words.stderr.contains("time grows"),
        "{words:?}"
    );
}

#[test]
fn what_cannot_be_built_says_what_to_do() {
    let sandbox = workshop();
    sandbox.write("fast.go", "package main");
    sandbox.write("odd.cpp", "#include <map>\nusing Sparse = std::map<int, int>;\nSparse multiply(Sparse p, Sparse q) { return p.empty() ? p : q; }");
    for (arguments, words) in [
        ("poly --function languages/draft_product.cpp", "draft_product.cpp:13:"),
        ("--function fast.go", "run it with --command"),
        ("poly --function odd.cpp", "multiply(/* p from a */, /* q from b */);"),
        ("--function karatsuba.cpp --compiler ./none", "there is no program ./none"),
        ("--function karatsuba.cpp --counter none", "no global whole number called none"),
    ] {
        let outcome = run(&sandbox, &format!("check {arguments}"));
        assert!(outcome.status == 2 && outcome.stderr.contains(words), "{outcome:?}");
    }
    sandbox
        .shell("PATH=/none exec \"$0\" check --function Strassen.java")
        .assert_refused("install a JDK");
}

#[test]
fn a_command_can_give_its_own_time() {
    let sandbox = workshop();
    sandbox.write("timed.sh", "echo $(($1 * $2)); echo \"took ${#1} ms\"");
    let swept =
        run(&sandbox, "sweep --command 'sh timed.sh {a} {b}' --time 'took (.*)' --sizes 2,8")
            .rows();
    assert_eq!(
        swept.iter().map(|point| number(point, "seconds")).collect::<Vec<_>>(),
        [0.002, 0.008]
    );
    run(&sandbox, "sweep --command 'sh timed.sh {a} {b}' --time 'spent (.*)'")
        .assert_refused("--time finds no number");
}

#[test]
fn a_compilers_error_leaves_the_old_curve_until_the_file_is_mended() {
    let sandbox = workshop();
    let right = sandbox.read("languages/limb_rows.c");
    let mut pty =
        sandbox.in_terminal("--function languages/limb_rows.c --sizes 64,128 --budget 0.05", &[]);
    pty.wait_for("done");
    sandbox.write("languages/limb_rows.c", right.replace("return carry;", "return cary;"));
    pty.wait_for("limb_rows.c:11:");
    sandbox.write("languages/limb_rows.c", right + "\n");
    pty.wait_until("the notice to close", |pty| !pty.screen().contains("cary"));
    pty.press("2");
    pty.wait_for("mine:big_mul (before)");
    pty.press("q");
    assert!(pty.exit_status() == 0 && pty.is_restored());
}

#[test]
fn the_harnesses_and_the_examples_compile_without_warnings() {
    let (sandbox, languages) =
        (workshop(), concat!(env!("CARGO_MANIFEST_DIR"), "/src/own/languages"));
    let strict = "-Wall -Wextra -pedantic -Werror -O2 -c";
    for (needs, build) in [
        ("true", format!("cc -std=c11 {strict} '{languages}/c_family/runtime.c'")),
        (
            "true",
            format!(
                "c++ -std=c++11 {strict} -x c++ '{languages}/c_family/runtime.c' karatsuba.cpp karatsuba_bug.cpp"
            ),
        ),
        (
            "true",
            format!(
                "rustc --edition 2021 --crate-type lib --emit metadata -D warnings '{languages}/rust/runtime.rs'"
            ),
        ),
        (
            JAVA,
            format!(
                "javac -Xlint:all -Werror -d . '{languages}/java/Harness.java' Strassen.java KaratsubaBug.java"
            ),
        ),
        (NODE, format!("node --check '{languages}/javascript/harness.js'")),
    ] {
        if has(needs) {
            let outcome = sandbox.shell(&build);
            assert_eq!(outcome.status, 0, "{outcome:?}");
        }
    }
}
