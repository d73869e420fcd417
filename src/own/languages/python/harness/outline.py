"""Describes a file's functions and classes, as `calling/outline.rs` reads them. It runs none."""

from __future__ import annotations

import ast
import builtins

from .script import IMPORTS, Script, each, local, name_of, reads, stored, top_level

OPERATORS = ("__mul__", "__matmul__")
ANNOTATIONS = {"int": "number", "str": "text", "list": "list", "List": "list", "ndarray": "array"}


def literal(node: ast.AST | None) -> int | float | str | None:
    """The value of a constant, as a harness can be sent it."""
    if isinstance(node, ast.Constant) and isinstance(node.value, (int, float, str)):
        is_huge = isinstance(node.value, int) and abs(node.value) >> 63
        return None if is_huge else node.value
    return None


class Describer:
    def __init__(self, script: Script) -> None:
        self.script = script
        self.classes = {it.name: it for it in script.statements() if isinstance(it, ast.ClassDef)}
        self.calls = [call for tree in script.trees() for call in each(tree, ast.Call)]
        imports = [line for tree in script.trees() for line in each(tree, IMPORTS)]
        self.imported = set().union(*map(stored, imports))
        self.modules = {alias.name for line in imports for alias in line.names}
        self.modules |= {getattr(line, "module", None) or "" for line in imports}
        assignments = [it for tree in script.trees() for it in each(tree, ast.Assign)]
        self.constants = {
            name_of(target): literal(line.value)
            for line in assignments
            for target in line.targets
            if type(literal(line.value)) is int
        }

    def type_of(self, annotation: ast.expr | None) -> object:
        if isinstance(annotation, ast.Subscript):
            annotation = annotation.value
        name = str(literal(annotation) or name_of(annotation)) if annotation else ""
        return {"own": name} if name in self.classes else ANNOTATIONS.get(name, "unknown")

    def passed(self, function: str, place: int, parameter: str) -> object:
        """The first constant that the file itself passes there."""
        for call in self.calls:
            if name_of(call.func) == function:
                by_name = [it.value for it in call.keywords if it.arg == parameter]
                for value in call.args[place : place + 1] + by_name:
                    found = self.constants.get(name_of(value), literal(value))
                    if found is not None:
                        return found
        return None

    def parameters(self, node: ast.FunctionDef, owner: str | None) -> list[dict[str, object]]:
        decorators = set(map(name_of, node.decorator_list))
        positional = node.args.posonlyargs + node.args.args
        if self.has_receiver(node, owner) or "classmethod" in decorators:
            positional = positional[1:]
        required = len(positional) - len(node.args.defaults)
        called_as = owner if owner and node.name == "__init__" else node.name
        return [
            {
                "name": arg.arg,
                "type": self.type_of(arg.annotation),
                "has_default": place >= required,
                "passed": self.passed(called_as, place, arg.arg),
            }
            for place, arg in enumerate(positional)
        ]

    @staticmethod
    def has_receiver(node: ast.FunctionDef, owner: str | None) -> bool:
        decorators = set(map(name_of, node.decorator_list))
        if not owner or decorators & {"staticmethod", "classmethod"}:
            return False
        names = [arg.arg for arg in node.args.posonlyargs + node.args.args]
        # People also write plain functions in a class, and call them on the class.
        return names[:1] == ["self"] or node.name.startswith("__") or names[:1] == ["this"]

    def uses(self, node: ast.FunctionDef, owner: str | None) -> list[str]:
        """`np.dot` within a function called `dot` is no recursion."""
        by_name = any(it.id == node.name for it in each(node, ast.Name))
        holders = [it.value for it in each(node, ast.Attribute) if it.attr == node.name]
        as_method = owner and any(name_of(it) not in self.imported for it in holders)
        return sorted(reads(node) - (set() if by_name or as_method else {node.name}))

    def tunables(self, node: ast.FunctionDef) -> list[str]:
        """The names whose value can be set from outside."""
        names = {it.id for it in each(node, ast.Name)}
        outer = names - local(node) - set(self.script.definitions) - self.imported
        defaults = node.args.args[len(node.args.args) - len(node.args.defaults) :]
        given = node.args.args if node.name == "__init__" else defaults
        settable = {arg.arg for arg in given + node.args.kwonlyargs}
        settable |= {it.arg for it in each(node, ast.keyword) if type(literal(it.value)) is int}
        settable |= (names | reads(node)) & set(self.constants)
        return sorted((outer - set(vars(builtins)) | settable) - {"self", None})

    @staticmethod
    def bounds(node: ast.FunctionDef) -> list[dict[str, object]]:
        """What the tests of its `if`s compare with, where they lead straight to a `return`."""
        found = []
        for branch in each(node, ast.If):
            if not any(isinstance(line, ast.Return) for line in branch.body + branch.orelse):
                continue
            for test in each(branch.test, ast.Compare):
                for side in [test.left, *test.comparators]:
                    value = literal(side)
                    if name_of(side) or type(value) is int:
                        found.append({"text": name_of(side) or str(value), "line": test.lineno})
        return found

    def function(self, node: ast.FunctionDef, owner: str | None, is_open: bool) -> object:
        returns_value = any(line.value for line in each(node, ast.Return))
        return {
            "name": node.name,
            "owner": owner,
            "line": node.lineno,
            "is_callable": is_open and (node.name in OPERATORS or not node.name.endswith("__")),
            "is_operator": node.name in OPERATORS,
            "is_constructor": node.name == "__init__",
            "has_receiver": self.has_receiver(node, owner),
            "is_variadic": node.args.vararg is not None,
            "parameters": self.parameters(node, owner),
            "returns": "unknown" if returns_value else "nothing",
            "uses": self.uses(node, owner),
            "tunables": self.tunables(node),
            "bounds": self.bounds(node),
        }

    def outline(self) -> object:
        main = self.script.sources[self.script.path]
        owners = {it: name for name, node in self.classes.items() for it in node.body}
        # A later definition replaces an earlier one of its name.
        in_force = {}
        for node, _ in top_level(main.tree):
            for member in node.body if isinstance(node, ast.ClassDef) else [node]:
                in_force[owners.get(member), getattr(member, "name", "")] = member
        open_ones = set(in_force.values())
        nodes = [node for tree in self.script.trees() for node in each(tree, ast.FunctionDef)]
        return {
            "files": list(self.script.sources),
            "dialect": "Python 2" if main.is_python_2 else None,
            "imports_arrays": any(name.startswith("numpy") for name in self.modules),
            "types": [{"name": name} for name in self.classes],
            "constants": [{"name": name, "value": it} for name, it in self.constants.items()],
            "functions": [self.function(it, owners.get(it), it in open_ones) for it in nodes],
        }
