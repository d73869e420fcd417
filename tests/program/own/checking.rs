//! `mulscope check` and `mulscope starter`

use num_bigint::BigInt;

use super::{assert_none_is_left, checked, has, has_numpy, run, says, workshop};
use crate::sandbox::Sandbox;

#[test]
fn files_as_people_write_them_are_right_without_an_edit() {
    let sandbox = workshop();
    for (arguments, description) in [
        ("int --function karatsuba.py", "karatsuba in karatsuba.py takes Python integers"),
        ("int --function forms.py:of_strings --pass str --signed", "strings of digits"),
        ("int --function forms.py:of_digits", "lists of digits, the lowest first"),
        ("int --function forms.py:of_sized", "and the size"),
        ("int --function forms.py:deep", "Python integers"),
        ("int --function forms.py:counting", "Python integers"),
        ("int --function forms.py:times", "Multiplier.times"),
        ("int --function forms.py:of_a_power", "set to 32"),
        ("poly --function forms.py:of_terms", "its cutoff is cutoff, set to 3"),
        ("mat --function forms.py:overwriting --rectangles", "lists"),
        ("mat --function strassen.py", "its cutoff is CUTOFF, set to 8"),
    ] {
        says(&checked(&sandbox, arguments, 0)["programs"], description);
    }
    if has_numpy() {
        says(&checked(&sandbox, "mat --function forms.py:of_arrays", 0)["programs"], "NumPy");
    }
    let four = checked(&sandbox, "int --function forms.py:wrapping --knob LEAF", 0);
    says(&four["hints"], "makes four calls at each level, each of half the size, so it is n²");
}

#[test]
fn the_classic_faults_of_integers_come_out_small_and_named() {
    let sandbox = workshop();
    sandbox.shell("cc overflow.c -o overflow").text();
    for (program, kind, most_digits, hint) in [
        ("--function karatsuba_bug.py", "wrong", 3, "a shift of 10^n"),
        ("--function faults.py:own_middle", "wrong", 4, "split at its own middle"),
        ("--function faults.py:endless", "error", 2, "stop shrinking at 2 digits"),
        ("--function faults.py:unsigned --signed", "wrong", 2, "only in the sign"),
        ("--function faults.py:by_zero", "wrong", 1, "Only operands with zeros"),
        ("--function faults.py:uncarried", "wrong", 2, ""),
        ("--function faults.py:past_its_leaf", "wrong", 4096, ""),
        ("--function faults.py:floating", "wrong", 40, "16 leading digits"),
        ("--command ./overflow", "wrong", 20, "right modulo 2^64"),
    ] {
        let report = checked(&sandbox, &format!("int {program}"), 1);
        let text = |name: &str| report["failures"][0][name].as_str().unwrap();
        let [a, b, expected] =
            ["a", "b", "expected"].map(|name| text(name).parse::<BigInt>().unwrap());
        assert_eq!((text("kind"), a * b), (kind, expected), "{report:#}");
        assert!(
            text("a").len().max(text("b").len()) <= most_digits && text("got") != text("expected"),
            "{report:#}"
        );
        says(&report["hints"], hint);
    }
}

#[test]
fn the_classic_faults_of_matrices_are_shown_with_their_differences() {
    let sandbox = workshop();
    let sign = run(&sandbox, "check mat --function faults.py:sign");
    assert!(sign.status == 1 && sign.stdout.contains("one quadrant is wrong, C22"), "{sign:?}");
    assert_eq!(sign.stdout.matches('*').count(), 1, "{sign:?}");
    let padded = checked(&sandbox, "mat --function faults.py:padded", 1);
    says(&padded["failures"][0], "it gave 4×4 numbers for a 3×3 product");
    says(&padded["hints"], "padding that is left in the result");
}

#[test]
fn a_hang_is_reported_with_its_last_words_and_leaves_no_process() {
    let sandbox = workshop();
    let report = checked(&sandbox, "int --function faults.py:hanging", 1);
    assert_eq!(report["failures"][0]["kind"], "timeout");
    says(&report["failures"][0]["message"], "its last words were: stuck  here");
    assert_none_is_left(&sandbox);
}

#[test]
fn commands_get_their_operands_in_every_way() {
    let sandbox = workshop();
    sandbox.shell("c++ diagonal.cpp -o diagonal").text();
    let diagonal = run(&sandbox, "check mat --command './diagonal 0 {n} {file}' --layout flat");
    assert!(diagonal.text().contains("as far as the diagonal that it prints can show"));
    sandbox.write("times.py", "import sys\nx, y = (int(open(it).read() if '.' in it else it) for it in sys.argv[1:])\nprint('Product:', x * y, 'in 3 ms')");
    let words = "--command 'python3 times.py {a} {b-file}'";
    run(&sandbox, &format!("check {words}")).assert_refused("pick it out with --answer");
    checked(&sandbox, &format!("int {words} --answer 'Product: (\\S+)' --signed"), 0);
    run(&sandbox, "check int --command yes").assert_refused("it printed over");
}

#[test]
fn what_cannot_be_started_is_refused_with_the_cause() {
    let sandbox = workshop();
    sandbox.write("broken.py", "def f(a, b) a * b");
    for (arguments, cause) in [
        ("", "name your code"),
        ("--function nowhere.py", "there is no file 'nowhere.py'"),
        ("--function broken.py", "line 1 is not valid Python"),
        ("--function faults.py", "has no one obvious product; name one, as in faults.py:"),
        ("--function karatsuba.py:karat", "has no karat; name one"),
        ("--function karatsuba.py --knob N", "no parameter or constant called N"),
        ("--function karatsuba.py --cutoff 4", "takes no cutoff"),
        ("--function karatsuba.py --python ./none", "there is no Python at ./none"),
        ("--function karatsuba.py --out karatsuba.py --format csv", "would replace the input"),
        ("--function karatsuba.py --sizes 1e9", "check goes up to n = 1,048,576"),
        ("--function karatsuba.py --memory 500", "write it as 500M"),
        ("--command ./none", "there is no program './none'"),
        ("--command 'env ./none'", "status 127"),
        ("--command 'cat {a}'", "not the other"),
        ("--server true", "never said 'mulscope protocol 1'"),
        ("--server 'echo mulscope protocol 2'", "it speaks protocol '2'"),
    ] {
        run(&sandbox, &format!("check int {arguments}")).assert_refused(cause);
    }
    sandbox
        .shell("PATH=/none exec \"$0\" check --function karatsuba.py")
        .assert_refused("needs Python 3.8 or later");
}

#[test]
fn each_starter_compiles_without_warnings_and_passes() {
    for (language, file, build, server) in [
        ("c", "mine.c", "cc -std=c99 -O2 -Wall -Wextra -pedantic -Werror mine.c -o mine", "./mine"),
        (
            "cpp",
            "mine.cpp",
            "c++ -std=c++11 -O2 -Wall -Wextra -pedantic -Werror mine.cpp -o mine",
            "./mine",
        ),
        ("rust", "mine.rs", "rustc -O -D warnings mine.rs", "./mine"),
        ("java", "Mine.java", "javac -Xlint:all -Werror Mine.java", "java Mine"),
    ] {
        if language == "java" && !has("javac -version") {
            continue;
        }
        let sandbox = Sandbox::new();
        sandbox.shell(&format!("\"$0\" starter {language} > {file} && {build}")).text();
        for family in ["int", "poly", "mat --rectangles"] {
            checked(&sandbox, &format!("{family} --signed --server '{server}'"), 0);
        }
    }
}
