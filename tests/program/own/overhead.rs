//! Benchmarks: the time that mulscope reports for a call, over that call's time in its own
//! language, and how long its answers take.

use std::time::Instant;

use super::{run, workshop};
use crate::sandbox::number;

const ROUNDS: usize = 5;

/// Times the starter's integer product on two runs of nines, for about 20 ms.
const C_LOOP: &str = r#"
#define main server
#include "mine.c"
#undef main
int main(int count, char **arguments) {
    size_t n = atol(arguments[count - 1]), repeats = 1 + 30000000 / (n * n);
    number *x = malloc(n * sizeof *x), *z = malloc(2 * n * sizeof *z);
    void (*volatile product)(const number *, size_t, const number *, size_t, number *) = multiply_int;
    for (size_t i = 0; i < n; i++) x[i] = 9;
    product(x, n, x, n, z);
    struct timespec start, end;
    clock_gettime(CLOCK_MONOTONIC, &start);
    for (size_t i = 0; i < repeats; i++) product(x, n, x, n, z);
    clock_gettime(CLOCK_MONOTONIC, &end);
    printf("%g\n", (end.tv_sec - start.tv_sec + 1e-9 * (end.tv_nsec - start.tv_nsec)) / repeats);
}"#;

/// Times the example's product on two runs of nines.
const CPP_LOOP: &str = r#"
#include "karatsuba.cpp"
#include <chrono>
#include <iostream>
#include <string>
int main(int count, char **arguments) {
    std::size_t n = std::stoul(arguments[count - 1]), repeats = 1 + 30000000 / (n * n + 1000);
    Digits x(n, 9);
    auto *volatile product = multiply;
    product(x, x);
    auto start = std::chrono::steady_clock::now();
    for (std::size_t i = 0; i < repeats; i++) product(x, x);
    std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    std::cout << spent.count() / repeats;
}"#;

/// Gives the last of five rounds of 0.2 s, by when the JIT is done.
const JAVA_LOOP: &str = "
public class Loop {
    static Object kept;
    public static void main(String[] arguments) {
        int n = Integer.parseInt(arguments[0]);
        long[][] x = new long[n][n];
        for (int i = 0; i < n * n; i++) x[i / n][i % n] = i % 10;
        double seconds = 0;
        for (int round = 0; round < 5; round++) {
            long start = System.nanoTime(), calls = 0;
            for (; System.nanoTime() - start < 200_000_000; calls += 20) {
                for (int i = 0; i < 20; i++) kept = Strassen.strassen(x, x);
            }
            seconds = 1e-9 * (System.nanoTime() - start) / calls;
        }
        System.out.println(seconds);
    }
}";

const TIMEIT: &str = "
import statistics, sys, timeit
from karatsuba import karatsuba
from strassen import strassen
name, n = sys.argv[1], int(sys.argv[2])
x = 10**n - 1 if name == 'karatsuba' else [[(3 * i + 7 * j) % 10 for j in range(n)] for i in range(n)]
timer = timeit.Timer(f'{name}(x, x)', globals=globals())
repeats = 1 + int(0.002 / timer.timeit(3) * 3)
print(statistics.median(timer.repeat(15, repeats)) / repeats)";

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

#[test]
#[ignore = "a benchmark: see docs/performance.md"]
fn own_code_against_its_own_clock() {
    let sandbox = workshop();
    sandbox.write("loop.c", C_LOOP);
    sandbox.write("clock.py", TIMEIT);
    sandbox.shell("\"$0\" starter c > mine.c && for name in mine loop; do cc -O2 -falign-loops=64 $name.c -o $name; done").text();
    sandbox.write("loop.cpp", CPP_LOOP);
    sandbox.write("Loop.java", JAVA_LOOP);
    sandbox.shell("c++ -O2 loop.cpp -o loop-cpp && javac Loop.java Strassen.java").text();
    for (option, peer, sizes) in [
        ("--function karatsuba.cpp --pattern ones", "./loop-cpp", [32, 256, 2048]),
        ("--family mat --function Strassen.java", "java Loop", [16, 64, 128]),
        ("--function karatsuba.py --pattern ones", "python3 clock.py karatsuba", [6, 32, 256]),
        ("--family mat --function strassen.py", "python3 clock.py strassen", [4, 8, 32]),
        ("--server ./mine --pattern ones", "./loop", [128, 512, 2048]),
    ] {
        for n in sizes {
            let (mut ratios, mut times) = (Vec::new(), Vec::new());
            for _ in 0..ROUNDS {
                let ours =
                    run(&sandbox, &format!("sweep {option} --sizes {n} --measure time")).rows();
                times.push(
                    sandbox.shell(&format!("{peer} {n}")).text().trim().parse::<f64>().unwrap(),
                );
                ratios.push(number(&ours[0], "seconds") / times[times.len() - 1]);
            }
            println!(
                "{option}, n = {n}: {:.1} µs, ratio {:.3}",
                1e6 * median(times),
                median(ratios)
            );
        }
    }
}

#[test]
#[ignore = "a benchmark: see docs/performance.md"]
fn own_code_answers_from_cold() {
    for arguments in [
        "check int --function karatsuba.cpp",
        "check int --function karatsuba_bug.cpp",
        "check mat --function Strassen.java",
        "tune --family int --function karatsuba.cpp",
        "tune --family mat --function Strassen.java",
        "tune --family mat --function languages/strassen_out_parameter.cpp --knob CUTOFF",
    ] {
        // Each sandbox has a cache of its own, so nothing is built yet.
        let (sandbox, start) = (workshop(), Instant::now());
        let outcome = run(&sandbox, arguments);
        assert!(outcome.status < 2, "{outcome:?}");
        println!("{arguments}: {:.1} s", start.elapsed().as_secs_f64());
    }
}
