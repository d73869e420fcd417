"""Answers mulscope's requests, which `harness.rs` lists.

Arguments: `outline FILE`, or `serve FILE JSON`, where the JSON names the function and its knob.
"""

# Surviving whatever a user's code raises is this file's job.
# ruff: noqa: BLE001

from __future__ import annotations

import ast
import builtins
import contextlib
import gc
import json
import os
import sys
import time
from collections.abc import Callable
from typing import Any

from . import counting, tracing, values
from .counting import TALLY
from .loading import Loaded, Loader
from .outline import Describer
from .script import Script, each
from .source import Refusal

# How deep a recursion may go, before and after it has once gone past the limit.
DEEP, SHALLOW = 50_000, 3_000
STACK_BYTES = 120 << 20
PARALLEL = {"multiprocessing", "threading", "ProcessPoolExecutor", "ThreadPoolExecutor", "Pool"}


class Function:
    def __init__(self, path: str, target: dict[str, Any]) -> None:
        self.target = target
        self.script = Script(path)
        names = [*target["types"], *filter(None, [target["owner"]]), target["name"]]
        self.loader = Loader(self.script, names, target["knob"] or "", dict(target["held"]))
        self.usual_cutoff = self.cutoff = self.loader.usual_cutoff()
        self.loads: dict[int, Loaded] = {}
        self.arguments: list[values.Argument] = []
        self.depth = DEEP
        # What the last call returned, and then its arguments.
        self.outputs: list[Any] = []
        self.bound(self.plain())

    def plain(self) -> Loaded:
        if self.cutoff not in self.loads:
            self.loads[self.cutoff] = self.loader.load(self.cutoff)
        return self.loads[self.cutoff]

    def bound(self, loaded: Loaded) -> Any:
        """The function, with an object of its class if it needs one that is no operand."""
        owner, name = self.target["owner"], self.target["name"]
        if (owner or name) not in loaded.space:
            raise Refusal(self.loader.setbacks.get(owner or name, f"{name} was not defined"))
        if not owner:
            return loaded.space[name]
        holder = loaded.space[owner]
        is_private = name.startswith("__") and not name.endswith("__")
        name = f"_{owner}{name}" if is_private else name
        receiver = self.target["receiver"]
        if receiver == "blank":
            holder = holder.__new__(holder)
        elif receiver != "unneeded":
            holder = holder(*[self.cutoff if it is None else it for it in receiver["new"]])
        return getattr(holder, name)

    def run(self, repeats: int, loaded: Loaded, mark: Callable[[Any], Any] | None = None) -> float:
        # A pool of processes finds its worker there.
        sys.modules.update(loaded.modules)
        function, clock, total = self.bound(loaded), time.perf_counter, 0.0
        longest = max(max(len(it.rows[0]), bits_of(it.rows[0][0])) for it in self.arguments)
        sys.setrecursionlimit(self.depth + 4 * longest)
        self.outputs = []
        gc.disable()  # As timeit does.
        try:
            for _ in range(repeats):
                for reset in loaded.resets:
                    reset()
                arguments = [it.made(loaded.space, mark) for it in self.arguments]
                start = clock()
                result = function(*arguments)
                total += clock() - start
        except RecursionError:
            # It is known to be endless somewhere, and need not take so long to show it again.
            self.depth = SHALLOW
            raise
        finally:
            gc.enable()
        self.outputs = [result, *arguments]
        return total

    def watched_by(self, recorders: list[Any], watched: list[dict[str, Any]]) -> Loaded:
        """A fresh copy of the file, whose caches are therefore empty."""
        setattr(builtins, tracing.RECORDERS, [Unwatched] * len(recorders))
        loaded = self.loader.load(self.cutoff, tracing.Watcher(watched))
        setattr(builtins, tracing.RECORDERS, recorders)
        return loaded

    def constants(self, loaded: Loaded) -> set[Any]:
        """The numbers that the file itself may add to an operand."""
        written = [it.value for tree in self.script.trees() for it in each(tree, ast.Constant)]
        held = [it for module in loaded.modules.values() for it in vars(module).values()]
        sizes = [abs(it) for it in written + held if type(it) in (int, float)]
        return {*sizes, *(-it for it in sizes)}

    def trace(self, request: dict[str, Any]) -> object:
        if self.loader.needed & PARALLEL:
            return {"functions": [], "work": "parallel"}
        order: list[tracing.Recorder] = []
        watched, most = request["watched"], request["most_operations"]
        recorders = [tracing.Recorder(it["name"], order, request["depth"] == 2) for it in watched]
        loaded = self.watched_by(recorders, watched)
        TALLY.start(request["base"], most, self.constants(loaded))
        work: object = "hidden"
        if most == 0:
            self.run(1, loaded)
        else:
            try:
                work = self.count(loaded, request)
            except counting.TooMany:
                return {"functions": [], "work": "too_much"}
        return {"functions": [it.described() for it in order], "work": work}

    def count(self, loaded: Loaded, request: dict[str, Any]) -> object:
        for space in map(vars, loaded.modules.values()):
            for name, stand_in in counting.STAND_INS.items():
                space.setdefault(name, stand_in)
            if space.get("long") is int:
                space["long"] = space["int"]
        with counting.arrays_of_objects():
            self.run(1, loaded, counting.marked)
        outputs = [self.outputs[place] for place in request["outputs"]]
        product = next((it for it in outputs if it is not None), None)
        is_seen = counting.is_accounted_for(values.plain(product, request["depth"]))
        if not is_seen or TALLY.has_lost_track or TALLY.mults + TALLY.adds == 0:
            return "hidden"
        steps = request["most_operations"] - TALLY.left
        return {"counted": {"mults": TALLY.mults, "adds": TALLY.adds, "steps": steps}}

    def stall(self, request: dict[str, Any]) -> object:
        finders = [tracing.StallFinder(it["name"]) for it in request["watched"]]
        TALLY.start(request["base"], 0, set())
        self.depth = SHALLOW
        try:
            self.run(1, self.watched_by(finders, request["watched"]))
        except tracing.Stalled as stalled:
            return stalled.args
        return None

    def answer(self, word: str, rest: str, next_line: Callable[[], str]) -> str:
        if word == "arguments":
            cutoff, *_, heads = rest.split(" ", 6)
            self.outputs = []
            self.arguments = [values.Argument.read(it, next_line()) for it in json.loads(heads)]
            self.cutoff = int(cutoff) or self.usual_cutoff
            self.plain()
            if any(it.is_array for it in self.arguments):
                values.numpy()
            return "ready"
        if word == "run":
            return f"seconds {self.run(int(rest), self.plain())}"
        if word == "value":
            place, depth, most_cells = map(int, rest.split())
            value = self.outputs[place]
            if value is None:
                return "value none"
            return f"value {values.written(value, depth, most_cells)}"
        request = json.loads(rest.partition(" ")[2])
        found = self.trace(request) if word == "trace" else self.stall(request)
        return f"{word} {json.dumps(found)}"

    def refuse_if_unprepared(self, error: Exception) -> None:
        """Some errors come of how the function was loaded, and are no fault of the product."""
        owner = self.target["owner"]
        is_blank = self.target["receiver"] == "blank"
        if is_blank and str(error).startswith(f"'{owner}' object has no attribute"):
            raise Refusal(f"cannot tell how to make a {owner}; add a function that makes one")
        self.loader.refuse_if_unloaded(error)

    def blame(self, error: BaseException) -> str:
        place, step = "", error.__traceback__
        while step:
            code = step.tb_frame.f_code
            if code.co_filename in self.script.sources:
                line = self.script.sources[code.co_filename].place(step.tb_lineno)
                place = f" (in {code.co_name}, {line})"
            step = step.tb_next
        return f"{type(error).__name__}: {error!s:.300}{place}"


class Unwatched:
    """Takes a recorder's place while the file is being loaded."""

    enter = leave = staticmethod(lambda *_: None)


def bits_of(value: Any) -> int:
    if isinstance(value, str):
        return 4 * len(value)
    return value.bit_length() if isinstance(value, int) else 0


def lift_limits() -> None:
    getattr(sys, "set_int_max_str_digits", int)(0)
    if sys.platform != "win32":
        import resource

        # Before Python 3.11, each call takes room on the system's stack.
        _, most = resource.getrlimit(resource.RLIMIT_STACK)
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_STACK, (STACK_BYTES, most))


def main() -> None:
    # The protocol gets the real streams, so that the user's code can neither read nor garble them.
    requests = os.fdopen(os.dup(0), "r", encoding="utf-8")
    replies = os.fdopen(os.dup(1), "w", encoding="utf-8", errors="replace")
    for stream in (0, 1):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    sys.stdin = os.fdopen(0)
    sys.stdout = os.fdopen(1, "w", encoding="utf-8", errors="replace")

    def reply(text: str) -> None:
        print("mulscope", *text.splitlines(), file=replies, flush=True)

    job, path, *target = sys.argv[1:]
    sys.argv = [path]
    lift_limits()
    try:
        if job == "outline":
            return reply(f"outline {json.dumps(Describer(Script(path)).outline())}")
        function = Function(path, json.loads(target[0]))
    except Exception as error:
        return reply(f"error {error}")
    reply(f"protocol 1 {function.usual_cutoff}")

    while line := requests.readline():
        word, _, rest = line.strip().partition(" ")
        try:
            try:
                reply(function.answer(word, rest, requests.readline))
            except (NameError, AttributeError) as error:
                function.refuse_if_unprepared(error)
                raise
        except Refusal as refusal:
            reply(f"refusal {refusal}")
        except BaseException as error:
            reply(f"error {function.blame(error)}")
