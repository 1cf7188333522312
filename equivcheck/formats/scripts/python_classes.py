"""A plain Python class as a function that returns a struct, whose methods are functions that know it."""

from __future__ import annotations

import ast

from .syntax import Node, name, node, words

_FOLLOWED = words("__init__ __post_init__ __repr__ __str__")


def _is_record(tree: ast.ClassDef) -> bool:
    return any(
        ast.unparse(x).partition("(")[0].endswith(("dataclass", "NamedTuple"))
        for x in tree.decorator_list + tree.bases
    )


def attributes(tree: ast.ClassDef) -> list[tuple[str, ast.expr | None]]:
    found: list[tuple[ast.expr, ast.expr | None]] = []
    for x in tree.body:
        if isinstance(x, ast.AnnAssign):
            found.append((x.target, x.value))
        elif isinstance(x, ast.Assign):
            found += [(target, x.value) for target in x.targets]
    return [(getattr(target, "id", ""), value) for target, value in found]


def is_plain(tree: ast.ClassDef) -> bool:
    """Whether it inherits nothing, and has only attributes and ordinary methods."""

    def is_ordinary(x: ast.stmt) -> bool:
        if not isinstance(x, ast.FunctionDef):
            is_docstring = isinstance(x, ast.Expr) and isinstance(x.value, ast.Constant)
            return (
                is_docstring
                or isinstance(x, (ast.AnnAssign, ast.Pass))
                or (isinstance(x, ast.Assign) and not is_record)
            )
        takes_self = [arg.arg for arg in x.args.args[:1]] == ["self"]
        return takes_self and (x.name in _FOLLOWED or not x.name.startswith("__"))

    is_record = _is_record(tree)
    is_alone = len(tree.bases + tree.decorator_list) == is_record and not tree.keywords
    return is_alone and all(map(is_ordinary, tree.body)) and all(key for key, _ in attributes(tree))


def _function(line: int, label: str, parameters: list[Node], *body: Node) -> Node:
    lists = node("list", line, *parameters), node("block", line)
    return node(
        "assign",
        line,
        node("function", line, *lists, node("block", line, *body), text=label),
        name(label, line),
    )


def _without_self(method: Node) -> Node:
    if method.kind != "function":
        return method
    parameters, *rest = method.parts
    return method._replace(parts=(parameters._replace(parts=parameters.parts[1:]), *rest))


def as_functions(tree: ast.ClassDef, keys: list[tuple[str, bool]], methods: dict[str, Node]) -> list[Node]:
    """``keys`` are the attributes, each with whether the class gives it a value."""
    line, this = tree.lineno, name("self", tree.lineno)

    def own(key: str) -> Node:
        return node("field", line, this, text=key)

    fields = {key: name(f"{tree.name}.{key}", line) for key, has_value in keys if has_value}
    fields |= {key: _without_self(x) for key, x in methods.items()}
    members = {key: node("keyword", line, x, text=key) for key, x in fields.items()}
    new = f"{tree.name}.__new__"
    making = _function(
        line, new, [], node("assign", line, node("struct", line, *members.values()), this), this
    )
    parameters, steps = [], []
    if initial := fields.get("__init__"):
        parameters = list(initial.parts[0].parts) if initial.kind == "function" else []
        given = [node("keyword", line, name(x.text, line), text=x.text) for x in parameters]
        steps = [node("call", line, own("__init__"), *given)]
    elif _is_record(tree):
        parameters = [members[key] if has_value else name(key, line) for key, has_value in keys]
        steps = [node("assign", line, name(key, line), own(key)) for key, _ in keys]
        steps += [node("call", line, own("__post_init__"))] * ("__post_init__" in methods)
    start = node("assign", line, node("call", line, name(new, line)), this)
    return [making, _function(line, tree.name, parameters, start, *steps, this)]
