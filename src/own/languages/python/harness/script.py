"""A user's file with the helpers that it imports, and the statements that a function needs."""

from __future__ import annotations

import ast
import contextlib
import os
from collections.abc import Iterable, Iterator
from typing import Any

from . import source

DEFINITIONS = (ast.FunctionDef, ast.ClassDef)
IMPORTS = (ast.Import, ast.ImportFrom)
# The methods that change the object that they are called on.
CHANGES = ("append", "insert", "extend", "update", "add", "setdefault", "add_argument")
MOST_FILES = 200
MOST_FOLDERS_UP = 6


def each(node: ast.AST, kinds: Any) -> list[Any]:
    return [child for child in ast.walk(node) if isinstance(child, kinds)]


def name_of(node: ast.AST) -> str:
    return str(getattr(node, "id", None) or getattr(node, "attr", ""))


def stored(node: ast.AST) -> set[str]:
    names = {name.id for name in each(node, ast.Name) if isinstance(name.ctx, ast.Store)}
    return names | {(it.asname or it.name).split(".")[0] for it in each(node, ast.alias)}


def declared_global(node: ast.AST) -> set[str]:
    return {name for line in each(node, ast.Global) for name in line.names}


def local(node: ast.AST) -> set[str]:
    if not isinstance(node, DEFINITIONS):
        return set()
    parameters = {arg.arg for arg in each(node, ast.arg)}
    return (stored(node) | parameters) - declared_global(node)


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


def top_level(tree: ast.Module) -> Iterator[tuple[ast.stmt, bool]]:
    """Each statement, and whether it is under the `__main__` guard."""
    for node in tree.body:
        if isinstance(node, ast.If) and "__name__" in reads(node.test):
            yield from ((it, True) for it in node.body)
        else:
            yield node, False


def above(path: str, steps: int) -> str:
    for _ in range(steps):
        path = os.path.dirname(path)
    return path


def module_files(folder: str, dotted: str) -> list[str]:
    """The files under `folder` that importing this name would run."""
    files = []
    for part in filter(None, dotted.split(".")):
        folder = os.path.join(folder, part)
        files += [folder + ".py", os.path.join(folder, "__init__.py")]
    return [file for file in files if os.path.isfile(file)]


class Script:
    def __init__(self, path: str) -> None:
        self.path = os.path.abspath(path)
        self.sources: dict[str, source.Source] = {}
        # The folders from which its imports are found.
        self.roots = [os.path.dirname(self.path)]
        self.add(self.path)
        self.definitions: dict[str, list[Any]] = {}
        for tree in self.trees():
            for node in each(tree, DEFINITIONS):
                self.definitions.setdefault(node.name, []).append(node)
        self.uses = {
            name: set().union(*map(reads, nodes)) for name, nodes in self.definitions.items()
        }

    def trees(self) -> list[ast.Module]:
        return [it.tree for it in self.sources.values()]

    def statements(self) -> list[ast.stmt]:
        return [node for tree in self.trees() for node, _ in top_level(tree)]

    def add(self, path: str) -> None:
        self.sources[path] = source.read(path)
        for line in each(self.sources[path].tree, IMPORTS):
            for helper in self.imported_by(line, path):
                if helper not in self.sources and len(self.sources) < MOST_FILES:
                    # Its import fails in its turn, if the function needs it.
                    with contextlib.suppress(source.Refusal, OSError):
                        self.add(helper)

    def imported_by(self, line: ast.Import | ast.ImportFrom, path: str) -> list[str]:
        module = getattr(line, "module", None) or ""
        names = [f"{module}.{alias.name}" for alias in line.names]
        level = getattr(line, "level", 0)
        if level:
            return [file for name in names for file in module_files(above(path, level), name)]
        files = []
        for name in names:
            root = self.root_of(name)
            files += module_files(root, name) if root else []
        return files

    def root_of(self, dotted: str) -> str | None:
        """A project's modules import each other from its root, which may be above the file."""
        known = next((root for root in self.roots if module_files(root, dotted)), None)
        if known:
            return known
        first = dotted.strip(".").split(".")[0]
        for steps in range(2, MOST_FOLDERS_UP):
            root = above(self.path, steps)
            is_project = os.path.isdir(os.path.join(root, first))
            if is_project and module_files(root, dotted):
                self.roots.append(root)
                return root
        return None

    def package(self) -> list[str]:
        """The folders of the packages that its relative imports go through, the outermost first."""
        imports = each(self.sources[self.path].tree, ast.ImportFrom)
        depth = max((line.level for line in imports), default=0)
        while 0 < depth < MOST_FOLDERS_UP:
            if not os.path.isfile(os.path.join(above(self.path, depth + 1), "__init__.py")):
                break
            depth += 1
        return [above(self.path, steps) for steps in range(depth, 0, -1)]

    def reach(self, names: Iterable[str]) -> set[str]:
        """These names, and all that their definitions use."""
        found: set[str] = set()
        waiting = list(names)
        while waiting:
            name = waiting.pop()
            if name not in found:
                found.add(name)
                waiting += self.uses.get(name, ())
        return found

    def needs(self, names: list[str]) -> tuple[set[str], list[ast.stmt]]:
        """What these use, and the statements that set it without calling the last of them."""
        needed = self.reach(names)
        wanted: list[ast.stmt] = []
        waiting = [node for node in self.statements() if not isinstance(node, DEFINITIONS)]
        changes = {node: self.changed_by(node, names[-1]) for node in waiting}
        # `import *` and a change of `sys.path` may bring anything.
        while found := [it for it in waiting if changes[it] & (needed | {"*", "path"})]:
            for node in found:
                waiting.remove(node)
                wanted.append(node)
                needed |= self.reach(reads(node))
        return needed, wanted

    def changed_by(self, statement: ast.stmt, product: str) -> set[str]:
        """Nothing, if it calls the product: such a statement is an example or a benchmark."""
        called = self.reach(name_of(call.func) for call in each(statement, ast.Call))
        if product in called:
            return set()
        parts = [statement] + [it for name in called for it in self.definitions.get(name, [])]
        defined = {it.name for it in each(statement, DEFINITIONS)}
        return defined.union(*map(writes, parts))
