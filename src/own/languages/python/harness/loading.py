"""Loads a function: only the definitions run, with the statements that set what it uses."""

# Running a user's code, and surviving whatever it raises, is this file's job.
# ruff: noqa: S102, BLE001

from __future__ import annotations
import __future__

import ast
import contextlib
import copy
import importlib.machinery
import os
import signal
import sys
import types
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

from . import source
from .script import (
    DEFINITIONS,
    IMPORTS,
    Script,
    declared_global,
    each,
    name_of,
    stored,
    top_level,
    writes,
)
from .source import Refusal

IMPORT_SECONDS, STATEMENT_SECONDS = 60, 2
# For a knob that the file gives no value.
USUAL_CUTOFF = 16


class Overtime(BaseException):
    """No `except Exception` in the user's code catches it."""


@contextlib.contextmanager
def within(seconds: float) -> Iterator[None]:
    """Processor time, so that a suspension uses up none. Windows has no such timer."""

    def expire(*_: object) -> None:
        raise Overtime(f"it took over {seconds:g} s")

    if sys.platform != "win32":
        signal.signal(signal.SIGPROF, expire)
        signal.setitimer(signal.ITIMER_PROF, seconds, 0.05)
    try:
        yield
    finally:
        if sys.platform != "win32":
            signal.setitimer(signal.ITIMER_PROF, 0)


@dataclass
class Loaded:
    """One run of the file's definitions."""

    space: dict[str, Any]
    modules: dict[str, types.ModuleType]
    # Each empties a cache, since a remembered product would be timed as no work at all.
    resets: list[Callable[[], object]]


class Loader:
    def __init__(self, script: Script, names: list[str], knob: str, held: dict[str, int]) -> None:
        self.script, self.name, self.knob = script, ".".join(names), knob
        self.needed, self.wanted = script.needs(names)
        self.setbacks: dict[str, str] = {}
        self.preset: dict[str, int] = {}
        self.rewriter: ast.NodeTransformer | None = None
        self.held = held
        self.places = {name: list(self.knob_places(name)) for name in [knob, *held] if name}
        sys.path[:0] = script.roots
        sys.meta_path.insert(0, self)
        self.module_name = self.register_packages()

    def register_packages(self) -> str:
        """Gives the name under which the file is loaded, and a spawned process can import it."""
        parts = []
        for folder in self.script.package():
            parts.append(os.path.basename(folder).replace(".", "_"))
            package = types.ModuleType(".".join(parts))
            package.__path__ = [folder]
            sys.modules[package.__name__] = package
        stem = os.path.splitext(os.path.basename(self.script.path))[0]
        name = ".".join([*parts, stem])
        is_taken = "." in stem or name in sys.modules or self.script.sources[self.script.path].cells
        return ".".join([*parts, "mine"]) if is_taken else name

    def knob_places(self, knob: str) -> Iterator[tuple[Any, Any]]:
        """Where the knob gets a value: each a node's fields or a list, and a key of it."""
        scopes = [it for name in self.needed for it in self.script.definitions.get(name, [])]
        for node in (it for scope in self.wanted + scopes for it in ast.walk(scope)):
            if isinstance(node, ast.arguments):
                from_the_end = [it.arg for it in node.posonlyargs + node.args][::-1]
                if knob in from_the_end[: len(node.defaults)]:
                    yield node.defaults, -1 - from_the_end.index(knob)
                for index, arg in enumerate(node.kwonlyargs):
                    if arg.arg == knob:
                        yield node.kw_defaults, index
            elif isinstance(node, (ast.Assign, ast.AnnAssign, ast.keyword)):
                targets = getattr(node, "targets", None) or [getattr(node, "target", node)]
                is_named = knob in [*map(name_of, targets), getattr(node, "arg", "")]
                if is_named and (node in self.wanted or isinstance(node.value, ast.Constant)):
                    yield vars(node), "value"

    def usual_cutoff(self) -> int:
        """The value that the file gives its knob. Ask before loading it at another."""
        if not self.knob:
            return 0
        space = self.load(0).space
        values = [space.get(self.knob)]
        for holder, key in self.places[self.knob]:
            with contextlib.suppress(Exception):
                values.append(eval(compile(ast.Expression(holder[key]), "", "eval"), space))
        return next((it for it in values if type(it) is int and it > 0), USUAL_CUTOFF)

    def load(self, cutoff: int, rewriter: ast.NodeTransformer | None = None) -> Loaded:
        self.rewriter = rewriter
        self.preset = {**self.held, **({self.knob: cutoff} if self.knob and cutoff else {})}
        for name, value in self.preset.items():
            for holder, key in self.places[name]:
                holder[key] = ast.fix_missing_locations(ast.Constant(value))
        for name in self.own_modules():
            del sys.modules[name]
        module = sys.modules[self.module_name] = types.ModuleType(self.module_name)
        module.__file__ = self.script.path
        module.__package__ = self.module_name.rpartition(".")[0]
        self.exec_module(module)
        return Loaded(vars(module), self.own_modules(), self.resets(vars(module)))

    def own_modules(self) -> dict[str, types.ModuleType]:
        modules = list(sys.modules.items())
        files = self.script.sources
        return {name: it for name, it in modules if getattr(it, "__file__", None) in files}

    def resets(self, space: dict[str, Any]) -> list[Callable[[], object]]:
        values = [space[name] for name in self.needed & set(space)]
        for function in [it for it in values if isinstance(it, types.FunctionType)]:
            values += function.__defaults__ or ()
            with contextlib.suppress(ValueError):
                values += [cell.cell_contents for cell in function.__closure__ or ()]
        resets = [it.cache_clear for it in values if hasattr(it, "cache_clear")]
        return resets + [it.clear for it in values if type(it) is dict and not it]

    # With the next three methods, `import` loads a helper in the same way.

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        spec: Any = importlib.machinery.PathFinder.find_spec(name, path, target)
        if spec is None or spec.origin not in self.script.sources:
            return None
        spec.loader = self
        return spec

    def create_module(self, _: object) -> None:
        return None

    def exec_module(self, module: types.ModuleType) -> None:
        file, space = self.script.sources[str(module.__file__)], vars(module)
        # A count of the calls may be set only in a benchmark, which is not run.
        increased = {name_of(it.target) for it in each(file.tree, ast.AugAssign)}
        space.update(dict.fromkeys(declared_global(file.tree) & increased, 0), **self.preset)
        space.update(source.PYTHON_2_NAMES if file.is_python_2 else {})
        for node, is_guarded in top_level(file.tree):
            is_set = is_guarded and stored(node) and stored(node) <= set(space)
            if isinstance(node, DEFINITIONS) or (node in self.wanted and not is_set):
                self.execute(node, file, space)

    def execute(self, node: ast.stmt, file: source.Source, space: dict[str, Any]) -> None:
        if self.rewriter:
            node = ast.fix_missing_locations(self.rewriter.visit(copy.deepcopy(node)))
        flags = __future__.annotations.compiler_flag
        try:
            with within(IMPORT_SECONDS if isinstance(node, IMPORTS) else STATEMENT_SECONDS):
                exec(compile(ast.Module([node], []), file.path, "exec", flags), space)
        except BaseException as error:
            place = f"{os.path.basename(file.path)}, {file.place(node.lineno)},"
            for name in stored(node) | {getattr(node, "name", "")}:
                self.setbacks.setdefault(name, f"{place} failed with {error!r}")

    def refuse_if_unloaded(self, error: BaseException) -> None:
        """A name that the file sets, and that loading did not, is no fault of the product."""
        words = str(error).split("'")
        if type(error) is not NameError or len(words) < 3:
            return
        missing = words[1]
        why = self.setbacks.get(missing) or self.setbacks.get("*")
        if why:
            raise Refusal(f"{self.name} needs {missing}, but {why}")
        shared = set().union(*map(declared_global, self.script.trees()))
        if missing in shared.union(*map(writes, self.script.statements())):
            raise Refusal(
                f"{self.name} needs {missing}, which is set only as the script runs; "
                f"if that is its cutoff, add --knob {missing}"
            )
