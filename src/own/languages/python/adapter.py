"""Serves one function of a user's file over the line protocol of docs/own-code.md.

Arguments: FILE NAME FAMILY FORM KNOB, where an empty one is to be found out, and a KNOB that ends
in ? may be missing. Beyond the protocol, it tells what it found in `about` lines, and answers
`trace` with the calls at each depth, and `tree` with that trace's calls one by one.
"""

# Running a user's code, and surviving whatever it raises, is this file's job.
# ruff: noqa: S102, BLE001

from __future__ import annotations
import __future__

import ast
import contextlib
import copy
import gc
import importlib.machinery
import importlib.util
import itertools
import json
import os
import re
import signal
import sys
import time
import types
from collections.abc import Callable, Iterable, Iterator
from typing import Any

PRODUCT = re.compile("kara|stras|toom|winograd|mul|prod|conv|school|naive", re.IGNORECASE)
CHORE = re.compile(
    "(^|_)(add|sub|sum|minus|plus|split|pad|test|bench|measure|print|compare|plot|read|write|run"
    "|check|verify|valid|gen|rand|main|tim(e|ing))",
    re.IGNORECASE,
)
SIZE = re.compile("[nmd]|[nm][12]|.*(size|len|dim|order|digits).*", re.IGNORECASE)
CUTOFF = re.compile(".*(cut_?off|thresh|cross|leaf|limit|base_?(case|size)).*|n_?0", re.IGNORECASE)
OPERAND = re.compile("[abxy]|.*(mat|num|poly|arr).*|.*_[abxy]|.*[12]", re.IGNORECASE)
CHANGES = ("append", "insert", "extend", "update", "add", "setdefault", "add_argument")
RESULT = re.compile("c|r|res|result|out|output|ans", re.IGNORECASE)
FORMS = {
    "int": ["int", "str", "digits", "digits-low", "bits"],
    "poly": ["lists", "numpy"],
    "mat": ["lists", "numpy"],
}
DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
DEEP, SHALLOW = 50_000, 3_000
MOST_LEVELS = 128
MOST_KINDS = 50_000


class Refusal(Exception):
    """Why the function cannot be served."""


class Overtime(BaseException):
    """No `except Exception` in the user's code catches it."""


@contextlib.contextmanager
def within(seconds: float) -> Iterator[None]:
    def expire(*_: object) -> None:
        raise Overtime(f"it took over {seconds:g} s")

    if sys.platform != "win32":
        signal.signal(signal.SIGALRM, expire)
        signal.setitimer(signal.ITIMER_REAL, seconds, 0.05)
    try:
        yield
    finally:
        if sys.platform != "win32":
            signal.setitimer(signal.ITIMER_REAL, 0)


def each(node: ast.AST, kinds: Any) -> list[Any]:
    return [child for child in ast.walk(node) if isinstance(child, kinds)]


def name_of(node: ast.AST) -> str:
    return str(getattr(node, "id", None) or getattr(node, "attr", ""))


def stored(node: ast.AST) -> set[str]:
    names = {name.id for name in each(node, ast.Name) if isinstance(name.ctx, ast.Store)}
    return names | {(it.asname or it.name).split(".")[0] for it in each(node, ast.alias)}


def local(node: ast.AST) -> set[str]:
    if not isinstance(node, DEFINITIONS):
        return set()
    shared = {name for line in each(node, ast.Global) for name in line.names}
    return (stored(node) | {arg.arg for arg in each(node, ast.arg)}) - shared


def reads(node: ast.AST) -> set[str]:
    names = {name.id for name in each(node, ast.Name)} - local(node)
    attributes = {it.attr for it in each(node, ast.Attribute)}
    return names | attributes | {it.name for it in each(node, ast.alias)}


def writes(node: ast.AST) -> set[str]:
    """The names that it binds, and those whose contents it may change."""
    parts = each(node, (ast.Subscript, ast.Attribute))
    changed = [part.value for part in parts if isinstance(part.ctx, ast.Store)]
    methods = [call.func for call in each(node, ast.Call) if isinstance(call.func, ast.Attribute)]
    changed += [it.value for it in methods if it.attr in CHANGES]
    names = {name_of(it) for part in changed for it in ast.walk(part)}
    return (stored(node) | names) - local(node) - {""}


def parameters(node: Any) -> tuple[list[str], list[str]]:
    """Those that need a value, and those that have one."""
    names = [arg.arg for arg in node.args.posonlyargs + node.args.args]
    names = names[1:] if names[:1] in (["self"], ["cls"]) else names
    needed = len(names) - len(node.args.defaults)
    return names[:needed], names[needed:]


class Script:
    """A file with the helpers beside it. Only what the function needs of them is ever run."""

    def __init__(self, path: str) -> None:
        self.path = os.path.abspath(path)
        self.trees: dict[str, ast.Module] = {}
        self.parse(self.path)
        self.definitions: dict[str, list[Any]] = {}
        for tree in self.trees.values():
            for node in each(tree, DEFINITIONS):
                self.definitions.setdefault(node.name, []).append(node)
        self.uses = {name: set().union(*map(reads, all)) for name, all in self.definitions.items()}
        self.needed: set[str] = set()
        self.wanted: list[ast.stmt] = []
        self.setbacks: dict[str, str] = {}

    def parse(self, path: str) -> None:
        with open(path, "rb") as file:
            source = file.read()
        try:
            source.decode()
        except UnicodeDecodeError:
            source = source.decode("latin-1").encode()
        self.trees[path] = ast.parse(source, path)
        for line in each(self.trees[path], IMPORTS):
            module = getattr(line, "module", None) or ""
            for name in [module] + [f"{module}.{it.name}" for it in line.names]:
                helper = os.path.join(os.path.dirname(self.path), *name.split(".")) + ".py"
                if helper not in self.trees and os.path.isfile(helper):
                    with contextlib.suppress(SyntaxError):
                        self.parse(helper)

    def reach(self, names: Iterable[str]) -> set[str]:
        """These names, and all that their definitions use."""
        found, waiting = set(), list(names)
        while waiting:
            name = waiting.pop()
            if name not in found:
                found.add(name)
                waiting += self.uses.get(name, ())
        return found

    def recurses(self, name: str) -> bool:
        return name in self.reach(self.uses.get(name, ()))

    def functions(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for node in self.trees[self.path].body:
            owner = f"{node.name}." if isinstance(node, ast.ClassDef) else ""
            for it in node.body if isinstance(node, ast.ClassDef) else [node]:
                if isinstance(it, ast.FunctionDef) and not it.name.endswith("__"):
                    found[owner + it.name] = it
        return {name: it for name, it in found.items() if sum(map(len, parameters(it))) >= 2}

    def obvious(self, is_named: bool) -> str:
        """A product that no other calls, that recurses, and that the file is named for."""
        functions = self.functions()
        stem = os.path.basename(self.path)[:-3].lower()
        tests: list[Callable[[Any], object]] = [
            lambda it: not CHORE.search(it.name),
            lambda it: PRODUCT.search(it.name) or not is_named,
            lambda it: any(line.value for line in each(it, ast.Return)),
            lambda it: len(parameters(it)[0]) <= 4,
            lambda it: any(PRODUCT.search(x) or self.recurses(x) for x in callees(it) | {it.name}),
            lambda it: all(it.name not in callees(x) for x in pool.values() if x is not it),
            lambda it: any(map(self.recurses, callees(it))),
            lambda it: stem in it.name.lower(),
            lambda it: stem == it.name.lower(),
        ]

        def callees(node: Any) -> set[str]:
            return self.reach(reads(node)) & set(self.definitions)

        pool = functions
        for test in tests:
            pool = {name: it for name, it in pool.items() if test(it)} or pool
        if len(pool) == 1:
            return next(iter(pool))
        raise Refusal(self.choice("has no one obvious product", pool))

    def choice(self, trouble: str, likely: Iterable[str] = ()) -> str:
        names = list(dict.fromkeys([*likely, *self.functions()]))
        file = os.path.basename(self.path)
        if not names:
            return f"{file} defines no function of two operands"
        return f"{file} {trouble}; name one, as in {file}:{names[0]}, from {', '.join(names)}"

    def statements(self, tree: ast.Module) -> Iterator[tuple[ast.stmt, bool]]:
        """Each at the top level, and whether it is under the `__main__` guard."""
        for node in tree.body:
            if isinstance(node, ast.If) and "__name__" in reads(node.test):
                yield from ((it, True) for it in node.body)
            else:
                yield node, False

    def select(self, name: str) -> None:
        """Finds the statements that set what the function uses, without themselves using it."""
        self.needed, before = self.reach(name.split(".")), -1
        while before != len(self.wanted):
            before = len(self.wanted)
            for node, _ in (it for tree in self.trees.values() for it in self.statements(tree)):
                if node in self.wanted or isinstance(node, DEFINITIONS):
                    continue
                called = self.reach(name_of(call.func) for call in each(node, ast.Call))
                parts = [node] + [it for x in called for it in self.definitions.get(x, [])]
                changed = set().union(
                    *map(writes, parts), (x.name for x in each(node, DEFINITIONS))
                )
                if changed & (self.needed | {"*", "path"}) and name.split(".")[-1] not in called:
                    self.wanted.append(node)
                    self.needed |= self.reach(reads(node))

    def settings(self, knob: str) -> Iterator[tuple[Any, Any]]:
        """The places that give the knob a value: each a node's fields or a list, and a key of it."""
        scopes = [it for name in self.needed for it in self.definitions.get(name, [])]
        for node in (it for scope in self.wanted + scopes for it in ast.walk(scope)):
            if isinstance(node, ast.arguments):
                positional = [it.arg for it in node.posonlyargs + node.args][::-1]
                if knob in positional[: len(node.defaults)]:
                    yield node.defaults, -1 - positional.index(knob)
                places = [index for index, it in enumerate(node.kwonlyargs) if it.arg == knob]
                yield from ((node.kw_defaults, index) for index in places)
            elif isinstance(node, (ast.Assign, ast.AnnAssign, ast.keyword)):
                targets = getattr(node, "targets", None) or [getattr(node, "target", node)]
                is_named = knob in [*map(name_of, targets), getattr(node, "arg", "")]
                if is_named and (node in self.wanted or isinstance(node.value, ast.Constant)):
                    yield vars(node), "value"

    def load(self, preset: dict[str, int]) -> dict[str, Any]:
        script = self

        class Loader(importlib.machinery.SourceFileLoader):
            def exec_module(self, module: types.ModuleType) -> None:
                # A count of the calls may be set only in a benchmark, which is not run.
                tree = script.trees[self.path]
                shared = {name for line in each(tree, ast.Global) for name in line.names}
                counters = shared & {name_of(it.target) for it in each(tree, ast.AugAssign)}
                vars(module).update(dict.fromkeys(counters, 0), **preset)
                script.execute(self.path, vars(module))

        class Finder(importlib.machinery.PathFinder):
            @classmethod
            def find_spec(cls, name: str, path: Any = None, target: Any = None) -> Any:
                spec = super().find_spec(name, path, target)
                if spec is None or spec.origin not in script.trees:
                    return None
                spec.loader = Loader(name, spec.origin)
                return spec

        for name, module in list(sys.modules.items()):
            if getattr(module, "__file__", None) in self.trees:
                del sys.modules[name]
        sys.meta_path.insert(0, Finder)
        module = sys.modules["mine"] = types.ModuleType("mine")
        module.__file__ = self.path
        Loader("mine", self.path).exec_module(module)
        return vars(module)

    def execute(self, path: str, space: dict[str, Any]) -> None:
        for node, is_guarded in self.statements(self.trees[path]):
            is_set = is_guarded and stored(node) and stored(node) <= set(space)
            if isinstance(node, DEFINITIONS) or (node in self.wanted and not is_set):
                flags = __future__.annotations.compiler_flag
                try:
                    with within(60 if isinstance(node, IMPORTS) else 2):
                        exec(compile(ast.Module([node], []), path, "exec", flags), space)
                except BaseException as error:
                    place = f"{os.path.basename(path)}, line {node.lineno},"
                    for name in stored(node) | {getattr(node, "name", "")}:
                        self.setbacks.setdefault(name, f"{place} failed with {error!r}")


def parse(text: str) -> int:
    """By halves, since `int` takes quadratic time."""
    if len(text) < 2000:
        return int(text)
    if text[0] == "-":
        return -parse(text[1:])
    half = len(text) // 2
    return int(parse(text[:-half]) * 10**half + parse(text[-half:]))


def spelt(number: Any) -> str:
    if isinstance(number, complex) and abs(number.imag) < 1e-4:
        number = number.real
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if number == int(number):
            return hex(int(number))
    return "".join(str(number).split()) or "''"


def size_of(value: Any) -> int:
    """For an integer, its magnitude: its digits are slow to count."""
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        return len(value) if hasattr(value, "__len__") else abs(int(value))
    return 0


def corner(matrix: Any, top: int = 0, left: int = 0) -> list[int]:
    return [int(matrix[top + i][left + j]) for i in range(4) for j in range(4)]


class Tree:
    """Every call. Those of one depth with the same size and sub-calls are kept as one kind."""

    def __init__(self) -> None:
        self.kinds: list[dict[tuple[int, ...], int]] = []
        self.open: list[list[int]] = [[]]  # A holder for the root; then sizes with sub-calls.
        self.room = MOST_KINDS
        self.operands: list[Any] = []
        self.blocks: list[list[list[int]]] = []
        self.factors: list[list[list[int]]] = []

    def close_to(self, depth: int) -> None:
        while len(self.open) > depth + 1:
            call, kinds = tuple(self.open.pop()), self.kinds[len(self.open) - 1]
            self.room -= call not in kinds
            self.open[-1].append(kinds.setdefault(call, len(kinds)))

    def enter(self, depth: int, size: int) -> None:
        self.close_to(depth)
        if depth == len(self.kinds):
            self.kinds.append({})
        self.open.append([size])
        if depth >= MOST_LEVELS:
            self.room = 0

    def sample(self, depth: int, operands: list[Any]) -> None:
        """Some entries of the root's blocks and of its calls' matrices, which show its scheme."""
        if depth == 0:
            self.operands = operands
            return
        with contextlib.suppress(Exception):
            side, whole = len(operands[0]), len(self.operands[0])
            if not self.blocks and whole in (2 * side, 3 * side):
                places = list(itertools.product(range(0, whole, side), repeat=2))
                self.blocks = [[corner(it, *at) for at in places] for it in self.operands]
            self.factors.append(list(map(corner, operands)))

    def told(self) -> str:
        self.close_to(0)
        if self.room <= 0 or len(self.open[0]) != 1:
            return ""

        def kind(size: int, *calls: int) -> dict[str, Any]:
            runs = [[it, len(list(run))] for it, run in itertools.groupby(calls)]
            return {"size": size, "calls": runs}

        _, *calls = next(iter(self.kinds[0]))
        is_sampled = self.blocks and len(self.factors) == len(calls) <= 27
        sample = {"blocks": self.blocks, "factors": self.factors} if is_sampled else None
        return json.dumps([[[kind(*it) for it in row] for row in self.kinds], sample])


class Recursion:
    """One function's calls, and their largest size, at each depth."""

    def __init__(self, frame: types.FrameType, family: str) -> None:
        code = frame.f_code
        names = [it for it in code.co_varnames[: code.co_argcount] if it != "self"]
        sizes = [it for it in names if it in ("n", "size") and len(names) > 2]
        first = frame.f_locals.get(names[0]) if names else None
        self.sized = sizes[:1] or names[:2]
        self.is_number = not sizes and not hasattr(first, "__len__")
        self.family, self.operands, self.tree = family, names[:2], Tree()
        self.stack: list[types.FrameType] = []
        self.levels: list[list[int]] = []

    def enter(self, frame: types.FrameType) -> None:
        # Returns are not traced, so the calls that have ended are found from the callers.
        stack, caller = self.stack, frame.f_back
        while stack and caller and caller.f_code is not frame.f_code:
            caller = caller.f_back
        while stack and stack[-1] is not caller:
            stack.pop()
        if len(stack) == len(self.levels):
            self.levels.append([0, 0])
        level, values = self.levels[len(stack)], frame.f_locals
        level[0] += 1
        size = max((size_of(values.get(name)) for name in self.sized), default=0)
        level[1] = max(level[1], size)
        if self.tree.room > 0:
            self.tree.enter(len(stack), self.length(size))
        if self.family == "mat" and len(stack) < 2:
            self.tree.sample(len(stack), [values.get(name) for name in self.operands])
        stack.append(frame)

    def length(self, size: int) -> int:
        """A length of 0 is unknown."""
        if not self.is_number:
            return size
        return len(str(size)) if self.family == "int" and len(self.levels) <= MOST_LEVELS else 0

    def told(self) -> str:
        return " ".join(f"{calls} {self.length(size)}" for calls, size in self.levels)


class Function:
    """The user's function, and the way to call it."""

    @classmethod
    def find(cls, path: str, name: str, *terms: str) -> Function:
        if name:
            return cls(path, name, *terms)
        # The outermost function may be one that pads the operands, or one that only uses a product.
        outermost = Script(path).obvious(False)
        if not PRODUCT.search(outermost):
            with contextlib.suppress(Refusal):
                if (function := cls(path, outermost, *terms)).is_ever_right:
                    return function
            outermost = Script(path).obvious(True)
        return cls(path, outermost, *terms)

    def __init__(self, path: str, name: str, family: str, form: str, knob: str) -> None:
        self.script, self.family = Script(path), family
        self.traced: list[Recursion] = []
        functions = self.script.functions()
        method = next((it for it in functions if it.endswith(f".{name}")), name)
        self.name = name if name in functions else method
        self.script.select(self.name)
        node = functions.get(self.name)
        self.required, optional = parameters(node) if node else (["a", "b"], [])
        self.loaded: dict[int, tuple[Any, list[Callable[[], object]]]] = {}
        self.find_knob(knob)
        self.form, _, sized = form.partition(",")
        taken = max(0, 2 + bool(sized) + (self.knob in self.required) - len(self.required))
        self.required += optional[:taken]
        self.operands: list[Any] = []
        self.result: Any = None
        self.guess: Any = None
        self.depth = DEEP
        self.at(0)
        self.roles, given = self.find_roles(bool(sized)), self.form
        # A parameter of no known meaning gets what the file itself passes, or else the size.
        for guess in [*self.constants(), None]:
            self.form, self.guess = given, guess
            self.is_ever_right = self.find_form()
            if self.is_ever_right or "unknown" not in self.roles:
                return
        raise self.puzzle()

    def puzzle(self) -> Refusal:
        return Refusal(
            f"cannot tell what to pass to {self.name}({', '.join(self.required)}); "
            "add a function of two operands that calls it"
        )

    def constants(self) -> list[Any]:
        if "unknown" not in self.roles:
            return []
        place, name = self.roles.index("unknown"), self.name.split(".")[-1]
        calls = [it for tree in self.script.trees.values() for it in each(tree, ast.Call)]
        passed = [it.args[place] for it in calls if name_of(it.func) == name and it.args[place:]]
        return [it.value for it in passed if isinstance(it, ast.Constant)][:1]

    def find_knob(self, knob: str) -> None:
        script = self.script
        scopes = [it for name in script.needed for it in script.definitions.get(name, [])]
        names = sorted(script.needed.union(*map(local, scopes)) - set(script.definitions))
        extra = [it for it in self.required if CUTOFF.fullmatch(it) and len(self.required) > 2]

        def is_knob(name: str) -> bool:
            is_global = any(
                name in reads(it) & set(map(name_of, each(it, ast.Name))) for it in scopes
            )
            return name in self.required or is_global or any(script.settings(name))

        if knob.endswith("?"):
            knob = knob[:-1] if is_knob(knob[:-1]) else ""
        usual = [it for it in names if it.lower() == "cutoff" and is_knob(it)]
        self.knob, self.cutoff = knob or next(iter(extra + usual), ""), 0
        if knob and not is_knob(knob):
            near = ", ".join(it for it in names if CUTOFF.fullmatch(it) and is_knob(it))
            advice = f"; it has {near}" if near else ""
            raise Refusal(f"{self.name} uses no parameter or constant called {knob}{advice}")
        if self.knob:
            self.places = list(script.settings(self.knob))
            space = script.load({})
            values = [space.get(self.knob)]
            for holder, key in self.places:
                with contextlib.suppress(Exception):
                    values.append(eval(compile(ast.Expression(holder[key]), "", "eval"), space))
            self.cutoff = next((it for it in values if type(it) is int and it > 0), 16)

    def find_roles(self, is_sized: bool) -> list[str]:
        names = [it for it in self.required if it != self.knob]
        unsized = [it for it in names if not SIZE.fullmatch(it)]
        likely = [it for it in unsized if OPERAND.fullmatch(it) and not RESULT.fullmatch(it)]
        operands = next((it for it in (likely, unsized) if len(it) >= 2), names)[:2]
        roles = dict(zip(operands, "ab"), **{self.knob: "cutoff"})
        for name in (it for it in names if it not in operands):
            if RESULT.fullmatch(name) and self.family != "int":
                roles[name] = "result"
            elif SIZE.fullmatch(name) or is_sized:
                roles[name] = "other size" if "size" in roles.values() else "size"
            else:
                roles[name] = "base" if name in ("base", "radix") else "unknown"
        if len(operands) < 2 or len(set(roles.values())) < len(roles):
            raise self.puzzle()
        return [roles[name] for name in self.required]

    def at(self, cutoff: int) -> tuple[Any, list[Callable[[], object]]]:
        """The function with this cutoff, and what empties its caches."""
        cutoff = (cutoff or self.cutoff) if self.knob else 0
        if cutoff not in self.loaded:
            for holder, key in self.places if self.knob else []:
                holder[key] = ast.fix_missing_locations(ast.Constant(cutoff))
            space = self.script.load({self.knob: cutoff} if self.knob else {})
            first, _, method = self.name.partition(".")
            if first not in space:
                raise Refusal(
                    self.script.setbacks.get(first) or self.script.choice(f"has no {first}")
                )
            function = space[first]
            if method:
                inits = [it for x in self.script.definitions[first] for it in x.body]
                inits = [it for it in inits if getattr(it, "name", "") == "__init__"]
                needed = parameters(inits[0])[0] if inits else []
                owner = function.__new__(function)
                if needed in ([], [self.knob]):
                    owner.__init__(*[cutoff for _ in needed])
                is_bound = self.script.functions()[self.name].args.args[0].arg == "self"
                method = f"_{first}{method}" if method.startswith("__") else method
                function = getattr(owner if is_bound else function, method)
            # A remembered product would be timed as no work at all.
            values = [space[it] for it in self.script.needed & set(space)]
            values += [x for it in values for x in getattr(it, "__defaults__", None) or ()]
            resets = [it.cache_clear for it in values if hasattr(it, "cache_clear")]
            self.loaded[cutoff] = (
                function,
                resets + [it.clear for it in values if it == {} and type(it) is dict],
            )
        return self.loaded[cutoff]

    def find_form(self) -> bool:
        """Takes the form in which most of some tiny products are right, and says if any was."""
        forms = [self.form] if self.form else FORMS[self.family]
        if "numpy" in self.script.needed and self.family != "int":
            forms = forms[::-1]
        scores = []
        for self.form in forms:
            scores.append(self.score())
            if scores[-1][0] == 5:
                break
        self.form, self.depth = forms[scores.index(max(scores))], DEEP
        return max(scores)[0] > 0

    def score(self) -> tuple[int, int, int]:
        right = answered = endless = 0
        for n in (1, 2, 4, 3, 128 if self.family == "int" else 8):
            rows = range(n if self.family == "mat" else 1)
            a, b = ([[(k + 5 * i + 2 * j) % 9 + 1 for j in range(n)] for i in rows] for k in (6, 7))
            if self.family == "int":
                a, b = ([[int("".join(map(str, it[0])))]] for it in (a, b))
            if self.family == "poly":
                terms = [(i + j, a[0][i] * b[0][j]) for i in range(n) for j in range(n)]
                wanted = [sum(x for at, x in terms if at == k) for k in range(2 * n - 1)]
            else:
                wanted = [sum(x * y for x, y in zip(row, it)) for row in a for it in zip(*b)]
            try:
                self.take([[[str(x) for x in row] for row in it] for it in (a, b)])
                self.at(2)
                self.depth = SHALLOW
                with within(0.25):
                    self.run(1, 2)
                    got = self.product().split()[2:]
                answered += 1
                right += [int(it, 16 if "x" in it else 10) for it in got[: len(wanted)]] == wanted
            except RecursionError:
                endless += 1
            except Overtime:
                return right, answered, 5
            except BaseException as error:
                self.refuse_if_unloaded(error)
        return right, answered, endless

    def refuse_if_unloaded(self, error: BaseException) -> None:
        """A name that the file sets, and that loading did not, is no fault of the product."""
        missing = re.match(r"name '(\w+)' is not defined", str(error))
        if isinstance(error, AttributeError) and "." in self.name:
            owner = self.name.split(".")[0]
            if str(error).startswith(f"'{owner}' object has no attribute"):
                raise Refusal(f"cannot tell how to make a {owner}; add a function that makes one")
        if isinstance(error, NameError) and missing:
            name, script = missing[1], self.script
            shared = [x for it in script.trees.values() for x in each(it, ast.Global)]
            outer = [x for it in script.trees.values() for x, _ in script.statements(it)]
            if why := script.setbacks.get(name) or script.setbacks.get("*"):
                raise Refusal(f"{self.name} needs {name}, but {why}")
            if any(name in it.names for it in shared) or any(name in writes(it) for it in outer):
                raise Refusal(
                    f"{self.name} needs {name}, which is set only as the script runs; "
                    f"if that is its cutoff, add --knob {name}"
                )

    def take(self, operands: list[list[list[str]]]) -> None:
        self.result = None
        if self.family != "int":
            tables = [[list(map(int, row)) for row in it] for it in operands]
            values: list[Any] = tables if self.family == "mat" else [it[0] for it in tables]
        else:
            values = [it[0][0] for it in operands]
            values = [format(parse(it), "b") for it in values] if self.form == "bits" else values
        self.sizes = [len(it.lstrip("-") if self.family == "int" else it) for it in values]
        if "other size" not in self.roles:
            self.sizes = [max(self.sizes)] * 2
        if "size" in self.roles and self.family != "mat":
            pairs = zip(values, self.sizes)
            values = [
                x.zfill(n) if self.family == "int" else x + [0] * (n - len(x)) for x, n in pairs
            ]
        if self.form.startswith("digits"):
            values = [list(map(int, re.findall(r"-?\d", it))) for it in values]
            values = [it[::-1] for it in values] if self.form == "digits-low" else values
        self.operands = list(map(parse, values)) if self.form == "int" else values
        if self.form == "numpy":
            numpy = importlib.import_module("numpy")
            self.operands = [numpy.array(it, dtype=numpy.int64) for it in values]

    def arguments(self, cutoff: int) -> list[Any]:
        """Fresh ones, since a function may pad or overwrite them."""
        is_nested = self.family == "mat" and self.form == "lists"
        a, b = ([row[:] for row in it] if is_nested else copy.copy(it) for it in self.operands)
        values = {"a": a, "b": b, "base": 10, "cutoff": cutoff or self.cutoff}
        values["size"], values["other size"] = self.sizes
        values["unknown"] = self.sizes[0] if self.guess is None else self.guess
        if "result" in self.roles:
            zeros = (
                [[0] * len(b[0]) for _ in a] if self.family == "mat" else [0] * (len(a) + len(b))
            )
            values["result"] = sys.modules["numpy"].array(zeros) if self.form == "numpy" else zeros
        return [values[role] for role in self.roles]

    def run(self, repeats: int, cutoff: int, tracer: Any = None) -> float:
        (function, resets), clock, total = self.at(cutoff), time.perf_counter, 0.0
        sys.setrecursionlimit(self.depth + 10 * max(self.sizes))
        gc.disable()  # As timeit does.
        try:
            for _ in range(repeats):
                for reset in resets:
                    reset()
                arguments = self.arguments(cutoff)
                if tracer:
                    sys.settrace(tracer)
                start = clock()
                result = function(*arguments)
                total += clock() - start
        except RecursionError:
            # It is known to be endless somewhere, and need not take so long to show it again.
            self.depth = SHALLOW
            raise
        finally:
            sys.settrace(None)
            gc.enable()
        is_filled = result is None and "result" in self.roles
        self.result = arguments[self.roles.index("result")] if is_filled else result
        return total

    def trace(self, cutoff: int) -> str:
        """The calls and the largest size at each depth, of the outermost function that recurses."""
        script = self.script
        watched = {it for it in script.definitions if script.recurses(it)}
        watched |= {self.name.split(".")[-1], "__mul__", "__matmul__"}
        seen: dict[types.CodeType, Recursion] = {}

        def on_call(frame: types.FrameType, *_: object) -> None:
            code = frame.f_code
            if code.co_name in watched and code.co_filename in script.trees:
                if code not in seen:
                    seen[code] = Recursion(frame, self.family)
                seen[code].enter(frame)

        self.run(1, cutoff, on_call)
        found = [it for code, it in seen.items() if len(it.levels) > 1 and code.co_argcount > 1]
        self.traced = (found or list(seen.values()))[:1]
        return " ".join(it.told() for it in self.traced)

    def product(self) -> str:
        def plain(value: Any) -> Any:
            value = value.tolist() if hasattr(value, "tolist") else value
            return list(map(plain, value)) if isinstance(value, (list, tuple)) else value

        def depth(value: Any) -> int:
            return 1 + depth(value[0]) if isinstance(value, list) and value else 0

        value, is_tuple, self.result = plain(self.result), isinstance(self.result, tuple), None
        wanted = {"int": self.form.startswith("digits"), "poly": 1, "mat": 2}[self.family]
        if is_tuple and depth(value) > wanted:
            value = value[0]  # The rest is a count or a time.
        if self.family == "int":
            with contextlib.suppress(ValueError, TypeError):
                if isinstance(value, list):
                    digits = value[::-1] if self.form == "digits-low" else value
                    if not all(0 <= int(digit) <= 9 for digit in digits[1:]):
                        return f"0 0 {value!r:.200} (with digits that are not from 0 to 9)"
                    value = 0
                    for digit in digits:
                        value = 10 * value + int(digit)
                elif isinstance(value, str) and self.form == "bits":
                    value = int(value, 2)
        rows = value if depth(value) == 2 else [value if isinstance(value, list) else [value]]
        if not all(isinstance(row, list) and len(row) == len(rows[0]) for row in rows):
            return f"0 0 {value!r:.200}"
        return f"{len(rows)} {len(rows[0])} " + " ".join(spelt(x) for row in rows for x in row)

    def blame(self, error: BaseException) -> str:
        place, step = "", error.__traceback__
        while step:
            code = step.tb_frame.f_code
            if code.co_filename in self.script.trees:
                place = f" (in {code.co_name}, line {step.tb_lineno})"
            step = step.tb_next
        return f"{type(error).__name__}: {error!s:.300}{place}"


def main() -> None:
    # The protocol gets the real streams, so that the user's code can neither read nor garble them.
    requests = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8", errors="replace")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    sys.stdin = os.fdopen(0)
    sys.stdout = os.fdopen(1, "w", encoding="utf-8", errors="replace")

    def reply(text: str) -> None:
        print("mulscope", *text.splitlines(), file=replies, flush=True)

    path, name, family, form, knob = sys.argv[1:]
    sys.argv = [path]
    sys.path.insert(0, os.path.dirname(os.path.abspath(path)))
    getattr(sys, "set_int_max_str_digits", int)(0)
    if sys.platform != "win32":
        import resource

        # Before Python 3.11, each call takes room on the system's stack.
        _, most = resource.getrlimit(resource.RLIMIT_STACK)
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_STACK, (120 << 20, most))
    try:
        if form.startswith("numpy") and not importlib.util.find_spec("numpy"):
            raise Refusal("this Python has no NumPy")
        function = Function.find(path, name, family, form, knob)
    except SyntaxError as error:
        old = "; it looks like Python 2" if "Missing parentheses" in error.msg else ""
        return reply(f"error line {error.lineno} is not valid Python: {error.msg}{old}")
    except Exception as error:
        return reply(f"error {error}")
    about = {"name": function.name, "form": function.form, "knob": function.knob}
    for key, value in [*about.items(), *(("role", it) for it in function.roles)]:
        reply(f"about {key} {value}")
    for name in filter(function.script.recurses, function.script.needed):
        reply(f"about recursion {name}")
    for file in function.script.trees:
        reply(f"about file {file}")
    reply(f"protocol 1 {function.cutoff}")

    while words := requests.readline().decode().split():
        try:
            if words[0] == "operands":
                tables = []
                for line in [requests.readline(), requests.readline()]:
                    _, columns, *cells = line.decode().split()
                    width = int(columns)
                    tables.append([cells[at : at + width] for at in range(0, len(cells), width)])
                function.take(tables)
                reply("ready")
            elif words[0] == "run":
                reply(f"seconds {function.run(int(words[1]), int(words[2]))}")
            elif words[0] == "trace":
                reply(f"levels {function.trace(int(words[1]))}")
            elif words[0] == "tree":
                reply(f"tree {''.join(it.tree.told() for it in function.traced)}")
            else:
                reply(f"product {function.product()}")
        except BaseException as error:
            reply(f"error {function.blame(error)}")


if __name__ == "__main__":
    main()
