"""Parses a user's file: Python 3, Python 2 or a notebook."""

from __future__ import annotations

import ast
import builtins
import functools
import io
import json
import os
import tokenize
from dataclasses import dataclass, field
from typing import Any

DIVIDE = "_mulscope_divide"
OPENERS, CLOSERS = ("(", "[", "{"), (")", "]", "}")


class Refusal(Exception):
    """Why the function cannot be served."""


def divide_as_python_2(left: Any, right: Any) -> Any:
    def is_whole(value: Any) -> bool:
        is_whole_array = getattr(getattr(value, "dtype", None), "kind", "") in ("i", "u")
        return is_whole_array or isinstance(getattr(value, "_mulscope_value", value), int)

    return left // right if is_whole(left) and is_whole(right) else left / right


ONLY_IN_PYTHON_2: dict[str, Any] = {
    "xrange": range,
    "long": int,
    "unicode": str,
    "basestring": str,
    "raw_input": input,
}
PYTHON_2_NAMES: dict[str, Any] = {
    **ONLY_IN_PYTHON_2,
    DIVIDE: divide_as_python_2,
    "reduce": functools.reduce,
    "cmp": lambda left, right: (left > right) - (left < right),
    "range": lambda *limits: list(range(*limits)),
    "zip": lambda *lists: list(zip(*lists)),
    "map": lambda function, *lists: list(map(function, *lists)),
    "filter": lambda function, items: list(filter(function, items)),
}


@dataclass
class Source:
    path: str
    tree: ast.Module
    is_python_2: bool
    # For a notebook, the number of each cell of code with the line at which it starts.
    cells: list[tuple[int, int]] = field(default_factory=list)

    def place(self, line: int) -> str:
        earlier = [(cell, start) for cell, start in self.cells if start <= line]
        if not earlier:
            return f"line {line}"
        cell, start = earlier[-1]
        return f"cell {cell}, line {line - start + 1}"


def python_3_tokens(statement: list[tokenize.TokenInfo]) -> list[str]:
    """The words of one simple statement, or of the head of a compound one, as Python 3 has them."""
    words = [token.string for token in statement]
    depth, comma = 0, None
    for at, token in enumerate(statement):
        depth += (token.string in OPENERS) - (token.string in CLOSERS)
        previous = statement[at - 1]
        if token.string == "," and depth == 0 and comma is None:
            comma = at
        elif token.string == "<>":
            words[at] = "!="
        elif (previous.string, token.string) == ("<", ">"):
            words[at - 1 : at + 1] = "!", "="
        elif token.string in ("L", "l") and at > 0 and previous.type == tokenize.NUMBER:
            words[at] = ""
    if words[0] == "print":
        words = [word if at != 1 or word != ">>" else "" for at, word in enumerate(words)]
        words[0] = "print("
        words[-1] += ")"
    elif words[0] == "except" and comma:
        words[comma] = " as "
    elif words[0] == "raise" and comma:
        words[comma] = "("
        words[-1] += ")"
    return words


def from_python_2(text: str) -> str:
    """Rewrites the statements that Python 3 cannot parse. Every line keeps its number."""
    lines = [line.expandtabs() for line in io.StringIO(text).readlines()]
    statements: list[list[tokenize.TokenInfo]] = [[]]
    depth = 0
    for token in tokenize.generate_tokens(functools.partial(next, iter(lines), "")):
        depth += (token.string in OPENERS) - (token.string in CLOSERS)
        if token.type == tokenize.NEWLINE or depth == 0 and token.string in (";", ":"):
            statements.append([])
        elif token.string.strip() and token.type != tokenize.COMMENT:
            statements[-1].append(token)
    for statement in filter(None, reversed(statements)):
        for token, word in reversed(list(zip(statement, python_3_tokens(statement)))):
            if word != token.string:
                row, end = token.end
                start = token.start[1] if token.start[0] == row else 0
                last_line = word.split("\n")[-1]
                lines[row - 1] = lines[row - 1][:start] + last_line + lines[row - 1][end:]
    return "".join(lines)


def parse_either(text: str, path: str) -> tuple[ast.Module, bool]:
    """The tree, and whether only Python 2 would parse it."""
    try:
        return ast.parse(text, path), False
    except SyntaxError as error:
        try:
            return ast.parse(from_python_2(text), path), True
        except SyntaxError as later:
            raise later if "Missing parentheses" in error.msg else error from None
        except tokenize.TokenError:
            raise error from None


class ClassicDivision(ast.NodeTransformer):
    """In Python 2, `/` of two whole numbers is `//`."""

    @staticmethod
    def quotient(left: ast.expr, right: ast.expr) -> ast.expr:
        return ast.Call(ast.Name(DIVIDE, ast.Load()), [left, right], [])

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.op, ast.Div):
            return node
        return ast.copy_location(self.quotient(node.left, node.right), node)

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if not isinstance(node.op, ast.Div):
            return node
        old_value = type(node.target)(**{**dict(ast.iter_fields(node.target)), "ctx": ast.Load()})
        quotient = self.quotient(old_value, node.value)
        return ast.copy_location(ast.Assign([node.target], quotient), node)


def needs_python_2(tree: ast.Module, first_line: str) -> bool:
    """Whether it says so, or uses a name that only Python 2 has without setting it."""
    read: set[str] = set()
    bound = set(vars(builtins))
    for node in ast.walk(tree):
        if isinstance(node, ast.Name):
            (read if isinstance(node.ctx, ast.Load) else bound).add(node.id)
        elif isinstance(node, ast.alias):
            bound.add(node.asname or node.name)
        elif isinstance(node, (ast.arg, ast.FunctionDef)):
            bound.add(node.arg if isinstance(node, ast.arg) else node.name)
    says_so = first_line.startswith("#!") and "python2" in first_line
    return says_so or bool(read & set(ONLY_IN_PYTHON_2) - bound)


def imports_true_division(tree: ast.Module) -> bool:
    imports = [node for node in tree.body if isinstance(node, ast.ImportFrom)]
    futures = [alias.name for it in imports if it.module == "__future__" for alias in it.names]
    return "division" in futures


def without_magics(cell: str) -> str:
    """A line for IPython or the shell becomes one that does nothing."""
    lines = []
    for line in cell.split("\n"):
        code = line.lstrip()
        is_magic = code.startswith(("%", "!")) and not code.startswith(("% ", "!="))
        lines.append(line[: len(line) - len(code)] + "pass" if is_magic else line)
    return "\n".join(lines)


def notebook_code(text: str, path: str) -> tuple[str, list[tuple[int, int]]]:
    """All its code as one text, and where each cell starts."""
    try:
        book = json.loads(text)
        cells = book["cells"] if "cells" in book else book["worksheets"][0]["cells"]
        of_code = [cell for cell in cells if cell["cell_type"] == "code"]
        codes = ["".join(cell.get("source") or cell.get("input") or "") for cell in of_code]
    except (ValueError, LookupError, TypeError, AttributeError):
        raise Refusal("it is not a Jupyter notebook") from None
    lines: list[str] = []
    starts = []
    for number, code in enumerate(map(without_magics, codes), 1):
        try:
            parse_either(code, path)
        except SyntaxError as error:
            # To skip a broken definition would be to check an older one in its place.
            if any(line.startswith(("def ", "class ")) for line in code.split("\n")):
                place = f"cell {number}, line {error.lineno},"
                raise Refusal(f"{place} is not valid Python: {error.msg}") from None
            continue
        starts.append((number, len(lines) + 1))
        lines += code.split("\n")
    return "\n".join(lines) + "\n", starts


def decoded(path: str) -> str:
    try:
        with tokenize.open(path) as file:
            return file.read()
    except (SyntaxError, UnicodeDecodeError):
        with open(path, "rb") as raw:
            data = raw.read()
        is_wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
        return data.decode("utf-16" if is_wide else "latin-1").replace("\r\n", "\n")


def read(path: str) -> Source:
    text = decoded(path)
    cells: list[tuple[int, int]] = []
    if os.path.splitext(path)[1].lower() == ".ipynb":
        text, cells = notebook_code(text, path)
    try:
        tree, is_python_2 = parse_either(text, path)
    except SyntaxError as error:
        raise Refusal(f"line {error.lineno or 1} is not valid Python: {error.msg}") from None
    except ValueError as error:
        raise Refusal(f"it is not valid Python: {error}") from None
    is_python_2 = is_python_2 or needs_python_2(tree, text.partition("\n")[0])
    if is_python_2 and not imports_true_division(tree):
        ast.fix_missing_locations(ClassicDivision().visit(tree))
    return Source(path, tree, is_python_2, cells)
