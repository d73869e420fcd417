"""Holds `mulscope check` against an independent long test, on one-token changes of right products.

Usage: trial.py MULSCOPE COUNT [SEED]

It prints how often each pair of verdicts came up, and exits with 1 if any verdict was false.
"""

import collections
import io
import itertools
import keyword
import multiprocessing
import pathlib
import random
import resource
import subprocess
import sys
import tempfile
import tokenize

SWAPS = [
    ["+", "-", "*"],
    ["//", "%", "/"],
    ["<", "<=", ">", "==", "!="],
    ["<<", ">>"],
    ["&", "|"],
    ["+=", "-=", "="],
    ["and", "or"],
    ["max", "min"],
    ["add", "sub"],
]
JUDGE_SECONDS = 20
JUDGE_BYTES = 2 << 30


def replacements(token, names):
    if token.type == tokenize.NUMBER:
        return [str(int(token.string) + 1), str(abs(int(token.string) - 1))]
    swaps = next((group for group in SWAPS if token.string in group), [])
    return swaps or (names if token.string in names else [])


def mutant(text, rng):
    """With an operator, a number or a variable changed, within a function or a constant."""
    tokens = list(tokenize.generate_tokens(io.StringIO(text).readline))
    while True:
        token = rng.choice(tokens)
        row, start = token.start
        near = [(it, after) for it, after in zip(tokens, tokens[1:]) if abs(it.start[0] - row) < 4]
        variables = {
            it.string for it, after in near if it.type == tokenize.NAME and after.string != "("
        }
        names = sorted(name for name in variables if not keyword.iskeyword(name))
        others = [it for it in replacements(token, names) if it != token.string]
        if not others or token.line.startswith("def "):
            continue
        lines = text.splitlines(keepends=True)
        lines[row - 1] = token.line[:start] + rng.choice(others) + token.line[token.end[1] :]
        try:
            compile("".join(lines), "mutant", "exec")
        except SyntaxError:
            continue
        return "".join(lines), lines[row - 1].strip()


def integer_cases(rng):
    def number(bits):
        if rng.random() < 0.4:
            return rng.getrandbits(bits)
        radix = rng.choice([2, 2, 10])
        runs = [rng.choice([0, radix - 1]) for _ in range(6)]
        length = bits if radix == 2 else bits // 3
        text = "".join(str(digit) * rng.randint(0, length // 3 + 1) for digit in runs)
        return int("1" + text, radix)

    yield from itertools.product(range(130), repeat=2)
    for most, count in [(20, 4000), (70, 3000), (400, 3000), (1500, 600), (6000, 20)]:
        for _ in range(count):
            yield number(rng.randint(1, most)), number(rng.randint(1, most))


def entries(rng, count):
    top = rng.choice([1, 9, 9, 1000])
    return [rng.randint(0, top) for _ in range(count)]


def polynomial_cases(rng):
    lengths = list(itertools.product(range(1, 25), repeat=2)) * 3
    lengths += [(rng.randint(1, 300), rng.randint(1, 300)) for _ in range(60)]
    return ((entries(rng, m), entries(rng, n)) for m, n in lengths)


def matrix_cases(rng):
    def matrix(n):
        cells = entries(rng, n * n)
        return [cells[at : at + n] for at in range(0, n * n, n)]

    return ((matrix(n), matrix(n)) for n in [*range(1, 13)] * 20 + [*range(13, 41), 64, 65])


def is_polynomial_product(p, q, got):
    """With any number of zeros above the highest term."""
    terms = collections.Counter()
    for (i, x), (j, y) in itertools.product(enumerate(p), enumerate(q)):
        terms[i + j] += x * y
    return len(got) > 0 and {k: x for k, x in enumerate(got) if x} == +terms


def is_matrix_product(a, b, got):
    return got == [[sum(x * y for x, y in zip(row, column)) for column in zip(*b)] for row in a]


FAMILIES = {
    "int": (integer_cases, lambda x, y, got: got == x * y),
    "poly": (polynomial_cases, is_polynomial_product),
    "mat": (matrix_cases, is_matrix_product),
}


def long_test(text, family):
    """Exits with 0 if every product is right."""
    resource.setrlimit(resource.RLIMIT_DATA, (JUDGE_BYTES, JUDGE_BYTES))
    getattr(sys, "set_int_max_str_digits", int)(0)
    cases, is_product = FAMILIES[family]
    space = {}
    try:
        exec(text, space)  # noqa: S102
        product = space.get("multiply") or space["karatsuba"]
        for a, b in cases(random.Random(1)):
            copies = [
                [it[:] if isinstance(it, list) else it for it in x] if family != "int" else x
                for x in (a, b)
            ]
            if not is_product(a, b, product(*copies)):
                sys.exit(1)
    except Exception:  # noqa: BLE001
        sys.exit(1)


def judged(text, family):
    """`unfinished` is a hang, or a right product that has become very slow."""
    judge = multiprocessing.get_context("fork").Process(target=long_test, args=(text, family))
    judge.start()
    judge.join(JUDGE_SECONDS)
    status = judge.exitcode
    judge.kill()
    return {0: "right", None: "unfinished"}.get(status, "wrong")


def checked(mulscope, text, family):
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "mutant.py")
        path.write_text(text)
        name = "multiply" if "def multiply" in text else "karatsuba"
        words = [mulscope, "check", family, "--function", f"{path}:{name}", "--memory", "1G"]
        status = subprocess.run(words, capture_output=True, check=False).returncode
    return ["right", "wrong", "no verdict", "inconclusive"][status]


def main():
    mulscope, count, seed = [*sys.argv[1:], "1"][:3]
    originals = sorted(pathlib.Path(__file__).parent.glob("*_*.py"))
    pairs, rng = collections.Counter(), random.Random(int(seed))
    for original in itertools.islice(itertools.cycle(originals), int(count)):
        family = original.name.split("_")[0]
        text, line = mutant(original.read_text(), rng)
        pair = judged(text, family), checked(mulscope, text, family)
        pairs[pair] += 1
        if pair[0] != pair[1] and pair != ("wrong", "no verdict"):
            print(f"{original.name}: {pair[0]}, and called {pair[1]}: {line}", flush=True)
    for (truth, verdict), number in sorted(pairs.items()):
        print(f"{number} {truth}: {verdict}")
    sys.exit(pairs["wrong", "right"] + pairs["right", "wrong"] + pairs["right", "no verdict"] > 0)


if __name__ == "__main__":
    main()
