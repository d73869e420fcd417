//! Kernels, threads, peak memory, `tune` and `reach`.

use crate::sandbox::{Sandbox, column, number, run};

const THRESHOLDS: &str = "config/mulscope/thresholds.toml";
const QUICK_TUNING: &str = "tune --algos poly/karatsuba --kernel portable";

#[test]
fn every_kernel_and_thread_count_gives_the_same_product() {
    for operands in ["3^9000-1 7^5000", "2^200000-1 2^199999-1", "3^900000 5^700000"] {
        let expected = run(&format!("mul int {operands} --algo num-bigint")).text();
        for engine in ["--kernel portable", "--kernel avx2", "--kernel avx512", "--threads 3"] {
            let outcome = run(&format!("mul int {operands} {engine}"));
            if !outcome.stderr.contains("this processor has no") {
                assert!(outcome.text() == expected, "{operands} {engine}");
            }
        }
    }
    run("mul int 2 3 --threads 0").assert_refused("--threads");
}

#[test]
fn threads_change_no_count_and_no_rounding() {
    for sweep in [
        "--algos int/ntt,poly/ntt --sizes 70001",
        "--algos blocked,strassen,mat/auto --sizes 203,300 --cutoff 100 --ring f64",
        "--algos blocked,winograd --sizes 259 --cutoff 130 --ring mod:1000000007",
    ] {
        let [one, three] = [1, 3].map(|threads| {
            let rows = run(&format!("sweep {sweep} --measure counts --threads {threads}")).rows();
            ["status", "mults", "adds", "calls", "error"].map(|name| column(&rows, name))
        });
        assert!(one == three && one[0].iter().all(|status| status == "ok"), "{one:?} {three:?}");
    }
}

#[test]
fn peak_memory_holds_the_operands_and_stays_within_its_bound() {
    // In the portable kernel, the product at 1,000 words is the one that makes the transform's tables.
    let sweep = "sweep --algos int/auto --sizes 64,1000,4097,70001 --measure counts";
    for row in
        ["", " --kernel portable"].iter().flat_map(|kernel| run(&format!("{sweep}{kernel}")).rows())
    {
        let operands = 16.0 * number(&row, "n");
        assert!((2.0..=12.0).contains(&(number(&row, "peak_bytes") / operands)), "{row:?}");
    }
    for row in run("sweep --algos mat/auto --sizes 300,801 --measure counts").rows() {
        let matrices = 24.0 * number(&row, "n").powi(2);
        assert!((1.0..=2.0).contains(&(number(&row, "peak_bytes") / matrices)), "{row:?}");
    }
}

#[test]
fn a_saved_tuning_is_the_default_of_its_own_kernel_and_keeps_the_others() {
    let sandbox = Sandbox::new();
    sandbox.write(THRESHOLDS, include_str!("../formats/thresholds-1.toml"));
    let tuned = &sandbox.run(&format!("{QUICK_TUNING} --save")).rows()[0];
    let [low, best, high] = ["cutoff_low", "cutoff", "cutoff_high"].map(|name| number(tuned, name));
    assert!(low <= best && best <= high);
    let sweep =
        "sweep --algos poly/auto,int/auto,mat/auto --sizes 8 --measure counts --kernel portable";
    assert_eq!(column(&sandbox.run(sweep).rows(), "cutoff"), [&tuned["cutoff"], "17", "96"]);
}

#[test]
fn damaged_thresholds_get_a_warning_and_are_replaced_only_when_asked() {
    let sandbox = Sandbox::new();
    sandbox.write(THRESHOLDS, "version = 1\n[kernel.portable\n");
    let outcome = sandbox.run("mul int 6 7");
    assert!(outcome.stderr.contains("thresholds.toml: line 2") && outcome.text() == "42\n");
    sandbox.run(&format!("{QUICK_TUNING} --save")).assert_refused("--force");
    assert_eq!(sandbox.read(THRESHOLDS), "version = 1\n[kernel.portable\n");
    sandbox.run(&format!("{QUICK_TUNING} --save --force")).text();
    assert!(sandbox.read(THRESHOLDS).contains("poly/karatsuba"));
    sandbox.run("tune --algos schoolbook").assert_refused("takes no cutoff");
}

#[test]
fn reach_reports_only_a_product_that_finished_in_time() {
    for row in run("reach --seconds 0.02 --algos int/schoolbook,mat/blocked").rows() {
        assert!(number(&row, "seconds") <= 0.02 && number(&row, "n") >= 1.0, "{row:?}");
        let ratio = number(&row, "size") / number(&row, "yardstick");
        assert!((number(&row, "ratio") / ratio - 1.0).abs() < 1e-5);
    }
}

#[test]
fn the_counted_break_evens_are_the_textbook_ones() {
    let rows = run("tune --measure counts --algos strassen,winograd,split8 --odd peel,pad").rows();
    assert_eq!(column(&rows, "even_from"), ["16", "16", "14", "14", "", ""]);
    assert_eq!(column(&rows, "odd_from"), ["17", "39", "15", "35", "", ""]);
    let table = run("tune --measure counts --algos mat/strassen --format table").text();
    assert!(
        table.contains("even n = 16 (7,872 against 7,936) and odd n = 17 (9,473 against 9,537)")
    );
    let usual = run("tune --measure counts").rows();
    assert!(usual.len() == 10 && usual.iter().all(|row| !row["even_from"].is_empty()));
}
