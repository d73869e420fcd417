"""Records the calls of some functions, in a second copy of the file that is never timed."""

from __future__ import annotations

import ast
import contextlib
import itertools
from collections.abc import Callable
from typing import Any

from .counting import TALLY
from .values import data_field, is_sequence, plain

# The name under which the rewritten functions find their recorders.
RECORDERS = "_mulscope_recorders"
MOST_KINDS = 50_000
MOST_PRODUCTS_OF_A_SCHEME = 27
# So many open calls with the same operands, or operands of the same length, will never end.
SAME_NUMBERS, SAME_LENGTHS = 8, 60


class Stalled(BaseException):
    """With the function whose calls have stopped shrinking, and their size."""


class Watcher(ast.NodeTransformer):
    """Puts the body of each watched function between its recorder's `enter` and `leave`."""

    def __init__(self, watched: list[dict[str, Any]]) -> None:
        self.places = {(it["name"], it["line"]): at for at, it in enumerate(watched)}
        self.watched = watched

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        self.generic_visit(node)
        at = self.places.get((node.name, node.lineno))
        if at is None:
            return node
        size, operands = self.watched[at]["size"], self.watched[at]["operands"]
        receiver = [arg.arg for arg in node.args.posonlyargs + node.args.args][:1]
        names = [name or "".join(receiver) for name in operands]
        recorder = f"{RECORDERS}[{at}]"
        enter = ast.parse(f"{recorder}.enter({size}, [{', '.join(names)}])").body
        leave = ast.parse(f"{recorder}.leave()").body
        node.body = [*enter, ast.Try(node.body, [], [], leave)]
        return node


def size_of(value: Any, length: Callable[[Any], int]) -> int:
    """0 if it is unknown."""
    if isinstance(value, int):
        return 0 if TALLY.is_ring else length(value)
    if isinstance(value, str) or is_sequence(value):
        return len(value)
    name = data_field(value)
    return len(getattr(value, name)) if name else 0


def corner(matrix: Any, top: int = 0, left: int = 0) -> list[int]:
    return [int(matrix[top + i][left + j]) for i in range(4) for j in range(4)]


class Kind:
    """The calls of one depth with the same size, products and sub-calls."""

    def __init__(self, index: int, adds: int) -> None:
        self.index, self.first_adds = index, adds
        self.count = self.mults = self.adds = 0
        self.adds_vary = False


class Recorder:
    """One function's calls. A call's work leaves out that of its sub-calls."""

    def __init__(self, name: str, order: list[Recorder], is_of_matrices: bool) -> None:
        self.name, self.order, self.is_of_matrices = name, order, is_of_matrices
        # For each open call: its size, the tally with its sub-calls' work added, and their kinds.
        self.open: list[list[Any]] = []
        self.roots: list[int] = []
        self.kinds: dict[tuple[Any, ...], Kind] = {}
        self.is_whole = True
        self.whole_operands: list[Any] = []
        self.blocks: list[list[list[int]]] = []
        self.factors: list[list[list[int]]] = []

    def enter(self, size: Any, operands: list[Any]) -> None:
        if not self.open and not self.roots:
            self.order.append(self)
        if type(size) is not int:
            size = max([size_of(it, TALLY.length) for it in operands], default=0)
        if self.is_of_matrices and len(self.open) < 2:
            self.sample(operands)
        self.open.append([max(size, 0), TALLY.mults, TALLY.adds, TALLY.mults, TALLY.adds, []])

    def leave(self) -> None:
        size, mults_before, adds_before, other_mults, other_adds, calls = self.open.pop()
        mults, adds = TALLY.mults - other_mults, TALLY.adds - other_adds
        self.is_whole = self.is_whole and len(self.kinds) < MOST_KINDS
        key = (len(self.open), size, *((mults, *calls) if self.is_whole else ()))
        kind = self.kinds.get(key) or self.kinds.setdefault(key, Kind(len(self.kinds), adds))
        kind.count += 1
        kind.mults += mults
        kind.adds += adds
        kind.adds_vary |= adds != kind.first_adds
        if self.open:
            parent = self.open[-1]
            parent[3] += TALLY.mults - mults_before
            parent[4] += TALLY.adds - adds_before
            parent[5].append(kind.index)
        else:
            self.roots.append(kind.index)

    def sample(self, operands: list[Any]) -> None:
        """Some entries of the root's blocks and of its calls' matrices, which show its scheme."""
        if len(self.factors) > MOST_PRODUCTS_OF_A_SCHEME or self.roots:
            return
        with contextlib.suppress(Exception):
            matrices = [plain(it, 2) for it in operands]
            if not self.open:
                self.whole_operands = matrices
                return
            side, whole = len(matrices[0]), len(self.whole_operands[0])
            if not self.blocks and whole in (2 * side, 3 * side):
                places = list(itertools.product(range(0, whole, side), repeat=2))
                self.blocks = [[corner(it, *at) for at in places] for it in self.whole_operands]
            self.factors.append(list(map(corner, matrices)))

    def described(self) -> dict[str, Any]:
        """As `trace.rs` reads it."""

        def runs(calls: Any) -> list[list[int]]:
            return [[index, len(list(run))] for index, run in itertools.groupby(calls)]

        kinds = [
            [*key[:2], it.count, it.mults, it.adds, it.adds_vary, runs(key[3:])]
            for key, it in self.kinds.items()
        ]
        is_sampled = self.blocks and len(self.whole_operands) == 2
        return {
            "name": self.name,
            "kinds": kinds,
            "roots": runs(self.roots),
            "is_whole": self.is_whole,
            "sample": {"blocks": self.blocks, "factors": self.factors} if is_sampled else None,
        }


class StallFinder:
    """Takes a recorder's place, to see whether a function's calls stop shrinking."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.open: list[tuple[Any, ...]] = []

    def enter(self, size: Any, operands: list[Any]) -> None:
        sizes = [size_of(it, TALLY.length) for it in operands]
        are_numbers = all(isinstance(it, int) for it in operands)
        call = (size, *(operands if are_numbers else sizes))
        self.open.append(call)
        is_known = len(sizes) == 2 and min(sizes) > 0
        if is_known and self.open.count(call) >= (SAME_NUMBERS if are_numbers else SAME_LENGTHS):
            raise Stalled(self.name, size if type(size) is int else max(sizes))

    def leave(self) -> None:
        self.open.pop()
