//! `check` against an independent long test, on one-token changes of right products.

use super::workshop;

fn assert_no_false_verdict(mutants: usize) {
    let outcome = workshop().shell(&format!("python3 mutation/trial.py \"$0\" {mutants}"));
    println!("{}", outcome.stdout);
    assert!(outcome.status == 0 && outcome.stdout.contains("wrong: wrong"), "{outcome:?}");
}

#[test]
fn a_few_mutants_get_true_verdicts() {
    assert_no_false_verdict(10);
}

#[test]
#[ignore = "takes a quarter of an hour: see docs/checking.md"]
fn hundreds_of_mutants_get_true_verdicts() {
    assert_no_false_verdict(400);
}
