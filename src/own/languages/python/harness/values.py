"""Turns the words of a request into Python values, and a result back into words."""

from __future__ import annotations

import contextlib
import copy
import importlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .source import Refusal

LONGEST_SHOWN = 200
# An entry this near the real line is taken for real, as a transform in doubles gives them.
ROUNDING = 1e-4


def scalar(word: str) -> Any:
    """`'text`, `True`, `12`, `-0x1f` or `1.5`"""
    if word.startswith("'"):
        return word[1:]
    if word in ("True", "False"):
        return word == "True"
    try:
        return int(word, 0)
    except ValueError:
        return float(word)


def is_sequence(value: Any) -> bool:
    return isinstance(value, (list, tuple)) or getattr(value, "ndim", 0) > 0


def fields(owner: Any) -> dict[str, Any]:
    slots = [name for name in getattr(owner, "__slots__", ()) if hasattr(owner, name)]
    return {**{name: getattr(owner, name) for name in slots}, **getattr(owner, "__dict__", {})}


def data_field(owner: Any) -> str | None:
    """The attribute in which an object of the user's keeps its numbers."""
    held = {name: it for name, it in fields(owner).items() if is_sequence(it)}
    # A tuple is more often its shape.
    lists = [name for name, it in held.items() if not isinstance(it, tuple)]
    return next(iter(lists or held), None)


def numpy() -> Any:
    try:
        return importlib.import_module("numpy")
    except ImportError:
        raise Refusal("this Python has no NumPy") from None


@dataclass
class Argument:
    """As `calling/argument.rs` describes it."""

    shape: str
    is_operand: bool
    is_array: bool
    own: dict[str, Any] | None
    rows: list[list[Any]]

    @classmethod
    def read(cls, head: dict[str, Any], line: str) -> Argument:
        _, columns, *words = line.split()
        cells, width = list(map(scalar, words)), int(columns)
        rows = [cells[at : at + width] for at in range(0, len(cells), width)]
        return cls(rows=rows, **head)

    def made(self, space: dict[str, Any], mark: Callable[[Any], Any] | None) -> Any:
        """A fresh value, since a function may pad or overwrite it. `mark` makes a number count."""
        if mark and self.is_operand:
            rows = [list(map(mark, row)) for row in self.rows]
        else:
            rows = [row[:] for row in self.rows]
        value: Any = {"table": rows, "list": rows[0]}.get(self.shape, rows[0][0])
        if self.is_array:
            value = numpy().array(value, dtype=object if mark else "int64")
        return wrapped(value, self.own, space) if self.own else value


def wrapped(data: Any, own: dict[str, Any], space: dict[str, Any]) -> Any:
    """An object of the user's class. `None` among its constructor's arguments is the data."""
    make = space[own["name"]]
    if own["is_spread"]:
        return make(*data)
    made = make(*[data if it is None else it for it in own["arguments"]])
    if None in own["arguments"]:
        return made
    name = data_field(made)
    if name is None:
        raise TypeError(f"a new {own['name']} has no list to put the numbers in")
    empty = getattr(made, name)
    is_flat = len(empty) > 0 and not is_sequence(empty[0]) and is_sequence(data[0])
    data = [cell for row in data for cell in row] if is_flat else data
    setattr(made, name, numpy().array(data) if hasattr(empty, "ndim") else copy.copy(data))
    return made


def plain(value: Any, depth: int) -> Any:
    """As lists within lists, where the product has them `depth` deep."""
    if isinstance(value, tuple) and value and nesting(plain(value[0], depth)) >= depth:
        # The rest is a count or a time.
        return plain(value[0], depth)
    if not is_sequence(value) and not is_scalar(value):
        if depth == 0 and has_own_text(value):
            return str(value)
        name = data_field(value)
        value = getattr(value, name) if name else value
    if hasattr(value, "tolist"):
        value = value.tolist()
    if not is_sequence(value):
        return value
    return [plain(it, 1) if is_sequence(it) and depth > 1 else it for it in value]


def has_own_text(value: Any) -> bool:
    classes = type(value).__mro__[:-1]
    return any("__str__" in vars(it) or "__repr__" in vars(it) for it in classes)


def is_scalar(value: Any) -> bool:
    return isinstance(value, str) or hasattr(value, "__int__") or hasattr(value, "__complex__")


def nesting(value: Any) -> int:
    return 1 + nesting(value[0]) if isinstance(value, list) and value else 0


def spelt(cell: Any) -> str:
    """One word. Hexadecimal takes linear time, where decimal takes quadratic."""
    cell = getattr(cell, "_mulscope_value", cell)
    if isinstance(cell, str):
        return "'" + "_".join(cell.split())
    if isinstance(cell, complex) and abs(cell.imag) < ROUNDING:
        cell = cell.real
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if cell == int(cell):
            return hex(int(cell))
    return "".join(str(cell).split())[:LONGEST_SHOWN] or "'"


def written(value: Any, depth: int, most_cells: int) -> str:
    """`ROWS COLUMNS WORD…`, or `0 0 TEXT` for what is no table of numbers."""
    value = plain(value, depth)
    rows = value if nesting(value) == 2 else [value if isinstance(value, list) else [value]]
    cells = sum(len(row) if isinstance(row, list) else 1 for row in rows)
    if cells > most_cells:
        return f"0 0 {cells:,} numbers"
    if not all(isinstance(row, list) and len(row) == len(rows[0]) for row in rows):
        return f"0 0 {value!r:.{LONGEST_SHOWN}}"
    return f"{len(rows)} {len(rows[0])} " + " ".join(spelt(it) for row in rows for it in row)
