//! The products and additions of a Python function.

use super::{has_numpy, run, workshop};
use crate::sandbox::{Sandbox, column, number, rows};

fn counts(sandbox: &Sandbox, options: &str) -> [Vec<String>; 2] {
    let points = run(sandbox, &format!("sweep {options} --measure counts")).rows();
    ["mults", "adds"].map(|name| column(&points, name))
}

#[test]
fn textbook_code_has_the_textbooks_counts() {
    let sandbox = workshop();
    let strassen = counts(&sandbox, "--function cases/strassen_lists.py --sizes 2,4,8");
    assert_eq!(strassen, [["7", "49", "343"], ["18", "198", "1674"]]);
    assert_eq!(
        counts(&sandbox, "--function cases/poly_karatsuba.py --sizes 4,8,16")[0],
        ["9", "27", "81"]
    );
    // n³ and n²(n − 1)
    assert_eq!(counts(&sandbox, "--function strassen.py:plain --sizes 5"), [["125"], ["100"]]);
    assert_eq!(counts(&sandbox, "--function cases/table_method.py --sizes 5"), [["125"], ["100"]]);
    if has_numpy() {
        assert_eq!(counts(&sandbox, "--function forms.py:of_arrays --sizes 5"), [["125"], ["100"]]);
    }
}

#[test]
fn a_built_in_product_of_long_numbers_counts_its_digits() {
    let sandbox = workshop();
    sandbox.write("star.py", "def mul(x, y):\n    return x * y * 10**3 // 1000");
    assert_eq!(counts(&sandbox, "--function star.py --sizes 30"), [["900"], ["0"]]);
    assert_eq!(counts(&sandbox, "--function star.py --sizes 30 --base word")[0], ["900"]);
    assert_eq!(
        counts(&sandbox, "--function forms.py:of_strings --pass str --sizes 30")[0],
        ["900"]
    );
    run(&sandbox, "sweep --function cases/middle_by_star.py --sizes 32..1024 --measure counts --out star.json").text();
    let fits = run(&sandbox, "fit star.json").rows();
    let products = fits.iter().find(|fit| fit["metric"] == "mults").unwrap();
    assert!((1.85..2.1).contains(&number(products, "exponent")), "{products:?}");
}

#[test]
fn arithmetic_out_of_sight_leaves_the_counts_empty_and_says_so() {
    let sandbox = workshop();
    let whole = "def whole(x, y):\n    return eval(f'{x} * {y}')\n";
    sandbox.write(
        "hidden.py",
        format!("{whole}def half(x, y):\n    return x * (y % 100) + whole(x, y // 100) * 100"),
    );
    for name in ["whole", "half"] {
        let swept = run(
            &sandbox,
            &format!("sweep --function hidden.py:{name} --sizes 16 --measure counts"),
        );
        let point = rows(&swept.stdout).remove(0);
        assert_eq!([&point["mults"], &point["adds"], &point["calls"]], ["", "", "1"]);
        assert!(swept.stderr.contains("some of its arithmetic is out of sight"), "{swept:?}");
    }
}

#[test]
fn one_level_of_the_users_strassen_first_pays_where_ours_does() {
    let tuned = run(&workshop(), "tune --function strassen.py --measure counts").rows();
    assert_eq!(column(&tuned, "even_from"), ["16"]);
}

#[test]
fn a_recursion_is_set_beside_ours_at_its_own_leaf() {
    let sandbox = workshop();
    let told =
        run(&sandbox, "sweep --function karatsuba.py --algos karatsuba --sizes 8 --measure counts")
            .stderr;
    assert!(told.contains("a cutoff of 1 compares like with like"), "{told}");
    // The name of a file says nothing of its family.
    sandbox.write("strassen_matrix.py", sandbox.read("karatsuba.py"));
    let mut pty = sandbox.in_terminal("--sizes 4 --budget 0.02", &[]);
    pty.wait_for("Algorithms");
    pty.press("Mstrassen_matrix.py\r");
    pty.wait_for("built-in cutoff 1 ");
    pty.press("q");
    assert_eq!(pty.exit_status(), 0);
}

#[test]
fn a_cache_is_emptied_or_else_given_fresh_operands() {
    let sandbox = workshop();
    // The sleep makes a first call slower than a look-up on any machine.
    let memo = "import time\nclass Memo:\n    seen = {}\ndef mul(x, y):\n    if (x, y) not in Memo.seen:\n        \
                time.sleep(0.03)\n        Memo.seen[x, y] = x * y\n    return Memo.seen[x, y]";
    sandbox.write("memo.py", memo);
    let swept = run(&sandbox, "sweep --function memo.py --sizes 16 --measure time");
    assert!(swept.stderr.contains("timed on fresh operands"), "{swept:?}");
    assert!(number(&rows(&swept.stdout)[0], "seconds") >= 0.03);
}
