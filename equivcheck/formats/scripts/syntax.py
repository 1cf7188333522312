"""The tree that every front end makes of its language, and that the evaluator follows."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple

Language = Literal["matlab", "julia", "python"]

Kind = Literal[
    "number",  # text: a decimal
    "integer",  # the same, where whole numbers are a type of their own
    "imaginary",  # text: the decimal before the i
    "numbers",  # text: several plain entries of a row, each followed by a separator
    "text",
    "name",
    "library",  # text: the path of an imported name
    "colon",  # a whole row or column
    "end",  # the last index
    "chain",  # text: the signs between the parts, applied from left to right
    "prefix",  # text: "-" or "!"
    "transpose",  # text: "'" conjugates, ".'" does not
    "logic",  # text: "&&" or "||"
    "choice",  # condition, value, other value
    "range",  # start, step, stop
    "slice",  # start, stop, step
    "grid",  # rows; text: "cell" for braces, "list" if commas make a vector
    "row",
    "list",
    "struct",  # keywords
    "keyword",  # text: its name
    "splat",
    "call",  # what is called, then the arguments; text: "." to apply it to each entry
    "index",  # the value, then the indices; text: "{" for the contents of a cell
    "field",  # text: its name
    "comprehension",  # a "for" whose innermost body is a "collect"; text: "list" or "vector"
    "collect",
    "function",  # parameters, results, body; text: its name
    "unreadable",  # text: the cause; the parts are still followed, for their effects
    "block",
    "assign",  # the value, then the targets; text: the operator before the =, with a point if in place
    "if",  # conditions and blocks in turn, and perhaps a last block
    "for",  # target, values, body
    "while",
    "try",  # the body, and what runs if it fails
    "scope",  # a body whose new variables end with it; text: those that it may or may not overwrite
    "jump",  # text: "break", "continue" or "return"
    "doubt",  # text: why it is not known whether, or how often, the parts run
    "mutate",  # text: why the parts may have changed in place
    "opaque",  # text: why any variable may have changed; with a part, it may be a piece of the model
    "star",  # text: a module whose every name is imported
    "clear",  # text: the patterns of names, and after "-except" those that stay
    "symbols",  # text: their names
    "global",  # text: their names
]


RAISES = "this statement may raise an exception"


class Node(NamedTuple):
    kind: Kind
    text: str
    parts: tuple[Node, ...]
    line: int


def node(kind: Kind, line: int, *parts: Node, text: str = "") -> Node:
    return Node(kind, text, parts, line)


def name(text: str, line: int) -> Node:
    return Node("name", text, (), line)


def spoil(cause: str, line: int, targets: list[Node], read: list[Node]) -> Node:
    """The statement that makes the targets unknown."""
    value = node("unreadable", line, *read, text=cause)
    return node("assign", line, value, *targets) if targets else value


def walk(tree: Node, into_functions: bool = True) -> Iterator[Node]:
    waiting = [tree]
    while waiting:
        yield (found := waiting.pop())
        if into_functions or found.kind != "function":
            waiting += reversed(found.parts)


def target_names(target: Node) -> list[str]:
    """The variables that an assignment to ``target`` changes."""
    while target.kind in ("call", "index", "field", "splat"):
        target = target.parts[0]
    if target.kind == "list":
        return [found for part in target.parts for found in target_names(part)]
    return [target.text] if target.kind == "name" else []


def assignments(tree: Node) -> Iterator[tuple[str, Node]]:
    """Each variable that is assigned outside a function, with the statement."""
    for found in walk(tree, into_functions=False):
        if found.kind == "assign" and found.parts[0].kind not in ("function", "library"):
            yield from ((key, found) for target in found.parts[1:] for key in target_names(target))


def words(*lines: str) -> frozenset[str]:
    return frozenset(" ".join(lines).split())
