//! `sweep`, `depth` and `list`.

use std::process::Command;

use crate::sandbox::{Outcome, PROGRAM, Sandbox, column, number, rows, run};

#[test]
fn counts_at_cutoff_1_are_the_closed_forms() {
    for arithmetic in ["--base 2", "--base 10", "--base word --seed 7"] {
        for row in run(&format!("sweep --algos schoolbook,split4,karatsuba --sizes 1..128 --cutoff 1 --measure counts {arithmetic}")).rows() {
            let a: f64 = if row["algorithm"] == "int/karatsuba" { 3.0 } else { 4.0 };
            assert_eq!(number(&row, "mults"), a.powi(number(&row, "n").log2() as i32));
            assert_eq!((&row["theory_mults"], &*row["seconds"], &*row["status"]), (&row["mults"], "", "ok"));
        }
    }
    for ring in ["u64", "f64", "mod:7"] {
        for row in run(&format!("sweep --algos naive,blocked,split8,strassen,winograd --sizes 1..32 --cutoff 1 --measure counts --ring {ring}")).rows() {
            let power = |a: f64| a.powi(number(&row, "n").log2() as i32);
            let expected = match &*row["algorithm"] {
                "mat/strassen" => (power(7.0), 6.0 * (power(7.0) - power(4.0))),
                "mat/winograd" => (power(7.0), 5.0 * (power(7.0) - power(4.0))),
                _ => (power(8.0), power(8.0) - power(4.0)),
            };
            assert_eq!((number(&row, "mults"), number(&row, "adds")), expected);
        }
    }
}

#[test]
fn a_timed_sweep_has_the_promised_columns_and_leaves_gaps_empty() {
    let csv = run("sweep --algos karatsuba,num-bigint --sizes 33,70").text();
    assert!(csv.starts_with("algorithm,n,unit,cutoff,seconds,seconds_low,seconds_high,samples,mults,adds,calls,theory_mults,status"));
    for row in rows(&csv) {
        let [low, median, high] =
            ["seconds_low", "seconds", "seconds_high"].map(|name| number(&row, name));
        assert!(0.0 < low && low <= median && median <= high && !row["seconds"].contains('e'));
        assert_eq!(row["mults"].is_empty(), row["algorithm"] == "int/num-bigint");
    }
}

#[test]
fn families_mix_and_each_cutoff_is_a_series() {
    let rows =
        run("sweep --algos karatsuba,strassen --sizes 8 --cutoff 4,1 --measure counts").rows();
    assert_eq!(column(&rows, "mults"), ["27", "48", "343", "448"]);
    assert_eq!(column(&rows, "unit"), ["words", "words", "rows", "rows"]);
}

#[test]
fn uneven_operands_cost_their_pieces() {
    let rows = run("sweep --algos int/karatsuba,poly/karatsuba --sizes 64 --ratio 10 --cutoff 1 --measure counts").rows();
    assert_eq!([column(&rows, "mults"), column(&rows, "theory_mults")], [["7290"; 2]; 2]);
}

#[test]
fn a_missing_gmp_is_unavailable_and_says_how_to_get_it() {
    let without = |arguments: &str| {
        Outcome::of(
            Command::new(PROGRAM).args(arguments.split(' ')).env("MULSCOPE_GMP", "/no/such/libgmp"),
            b"",
        )
    };
    let swept = without("sweep --algos add,gmp --sizes 4 --measure counts");
    assert!(swept.stderr.contains("libgmp10"));
    assert_eq!(column(&swept.rows(), "status"), ["ok", "unavailable"]);
    assert!(without("list --format table").text().contains("libgmp10"));
    without("mul int 2 3 --algo gmp").assert_refused("libgmp10");
}

#[test]
fn a_peers_long_product_is_checked_in_its_own_process() {
    let outcome =
        run("sweep --algos num-bigint --sizes 20000 --pattern square --measure counts --budget 60");
    assert_eq!(column(&outcome.rows(), "status"), ["ok"]);
}

#[test]
fn a_slow_algorithm_drops_out_while_a_fast_one_goes_on() {
    let outcome = run("sweep --algos add,schoolbook --sizes 4,2e6 --budget 1 --measure counts");
    assert!(
        outcome.stderr.contains("schoolbook is over-budget at n = 2,000,000: would take about")
    );
    assert_eq!(column(&outcome.rows(), "status"), ["ok", "ok", "ok", "over-budget"]);
}

#[test]
fn what_memory_cannot_hold_is_skipped() {
    assert_eq!(
        column(&run("sweep --algos strassen --sizes 1e7,2^40").rows(), "status"),
        ["over-memory"; 2]
    );
}

#[test]
#[cfg(target_os = "linux")]
fn the_limit_of_the_process_counts_too() {
    let outcome = Sandbox::new()
        .shell("ulimit -v 1500000; exec $0 sweep --algos add --sizes 4,7e7 --measure counts");
    assert!(outcome.stderr.contains("needs 1.68 GB"), "{outcome:?}");
    assert_eq!(column(&outcome.rows(), "status"), ["ok", "over-memory"]);
}

#[test]
fn depth_rows_hold_their_own_levels_work() {
    let rows = run("depth --algos strassen --sizes 8 --cutoff 1").rows();
    assert_eq!(column(&rows, "calls"), ["1", "7", "49", "343"]);
    assert_eq!(column(&rows, "size"), ["8", "4", "2", "1"]);
    assert_eq!(column(&rows, "mults"), ["0", "0", "0", "343"]);
    assert_eq!(column(&rows, "adds"), ["288", "504", "882", "0"]);
    assert!(rows.iter().all(|row| row["seconds"].is_empty() == row["note"].contains("clock")));
}

#[test]
fn every_format_carries_the_same_rows() {
    let sandbox = Sandbox::new();
    let sweep =
        "sweep --algos karatsuba --sizes 4..32 --cutoff 1 --measure counts --kernel portable";
    for name in ["a.csv", "a.json", "a.md", "a.txt"] {
        assert_eq!(sandbox.run(&format!("{sweep} --out {name}")).text(), "");
        insta::assert_snapshot!(name, without_circumstances(&sandbox.read(name)));
    }
    assert_eq!(
        without_circumstances(&sandbox.run(&format!("{sweep} --format json")).text()),
        without_circumstances(&sandbox.read("a.json"))
    );
}

/// Blanks the fields of a capture that say when, where and by which version it was made.
fn without_circumstances(text: &str) -> String {
    let blank = |line: &str| match line.split_once(": ") {
        Some((field, _))
            if ["mulscope", "recorded", "machine", "warnings"]
                .contains(&field.trim_matches([' ', '"'])) =>
        {
            format!("{field}: …\n")
        }
        _ => format!("{line}\n"),
    };
    text.lines().map(blank).collect()
}

#[test]
fn the_list_starts_with_names_that_sweep_takes() {
    let csv = run("list").text();
    assert!(csv.starts_with("algorithm,"));
    let names = column(&rows(&csv), "algorithm");
    let swept =
        run(&format!("sweep --sizes 3 --measure counts --algos {}", names.join(","))).rows();
    assert_eq!(column(&swept, "algorithm"), names);
}

#[test]
#[cfg(target_os = "linux")]
fn a_closed_pipe_is_quiet_and_a_full_disk_loses_nothing() {
    let sweep = "$0 sweep --algos add --sizes 1..3000:+1 --measure counts";
    let piped = Sandbox::new().shell(&format!("({sweep}; echo $? >&2) | head -c 1"));
    assert_eq!((&*piped.stdout, &*piped.stderr), ("a", "0\n"));
    let full = Sandbox::new().shell(&format!("{sweep} --out /dev/full"));
    assert!(
        full.status == 1
            && full.stderr.contains("No space left")
            && rows(&full.stdout).len() == 3000
    );
}

/// The dynamic linker's own list says what is installed, so a peer that fails to load fails this.
#[cfg(target_os = "linux")]
#[test]
fn each_installed_peer_loads_and_is_right() {
    let listed = Command::new("/sbin/ldconfig")
        .arg("-p")
        .output()
        .map(|output| output.stdout)
        .unwrap_or_default();
    for (file, variable, options) in [
        ("libgmp.so.10", "MULSCOPE_GMP", "gmp --sizes 50,30000"),
        ("libopenblas.so.0", "MULSCOPE_OPENBLAS", "openblas --ring f64 --sizes 50,1200"),
        ("libflint.so", "MULSCOPE_FLINT", "int/flint --sizes 1,50,20000 --pattern random,square"),
        ("libflint.so", "MULSCOPE_FLINT", "poly/flint --sizes 1,50,20000"),
        ("libflint.so", "MULSCOPE_FLINT", "mat/flint --ring mod:26 --sizes 1,50,400"),
    ] {
        let is_hidden =
            std::env::var_os(variable).is_some_and(|path| !std::path::Path::new(&path).exists());
        if String::from_utf8_lossy(&listed).contains(file) && !is_hidden {
            let rows = run(&format!("sweep --measure counts --budget 60 --algos {options}")).rows();
            assert!(rows.len() > 1 && rows.iter().all(|row| row["status"] == "ok"), "{rows:?}");
        } else {
            // The test harness would hide `eprintln!`.
            std::io::Write::write_all(
                &mut std::io::stderr(),
                format!("note: not tested, as it is not installed: {file}\n").as_bytes(),
            )
            .unwrap();
        }
    }
    let other = Outcome::of(
        Command::new(PROGRAM)
            .args(["mul", "int", "2", "3", "--algo", "gmp"])
            .env("MULSCOPE_GMP", "libm.so.6"),
        b"",
    );
    other.assert_refused("another library or an unsuitable build");
}
