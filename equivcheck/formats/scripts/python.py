"""Python, by way of its own parser. The code is never compiled or run."""

from __future__ import annotations

import ast
import re
import textwrap
import warnings
from collections.abc import Iterable
from typing import Any

from ...algebra.arithmetic import LimitError
from ...algebra.parsing import plain_spelling
from ...errors import EquivcheckError
from ..tables import MAX_SIZE
from .python_classes import as_functions, attributes, is_plain
from .syntax import RAISES, Kind, Node, name, node, spoil, words

MAX_CHARACTERS = 500_000

_SIGNS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^", ast.MatMult: "@"},
    **{ast.FloorDiv: "floor", ast.Mod: "mod", ast.BitXor: "xor", ast.Eq: "==", ast.NotEq: "!="},
    **{ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.In: "in", ast.NotIn: "not-in"},
    **{ast.Is: "is", ast.IsNot: "is-not"},
}
_ALIKE = {"GeneratorExp": "ListComp", "AnnAssign": "NamedExpr", "Continue": "Break", "Assert": "Raise"}
_OPAQUE = words("exec eval globals locals vars __import__ execfile get_ipython runfile run_path")
_OPAQUE_ATTRIBUTES = words("modules f_globals f_locals run_path")
_PROMPT = re.compile(r"^(?:>>>?|\.\.\.|In \[\d+\]:| +\.\.\.:) ?", re.MULTILINE)
_MAGIC = re.compile(r"^([ \t]*)(?:%(\w+).*|![a-z].*)$", re.MULTILINE)


def _within_reach(items: list[ast.expr]) -> list[ast.expr]:
    """A list that is too long has no value, so past the limit only the items that may act are kept."""
    rest = (x for x in items[MAX_SIZE + 1 :] if not isinstance(getattr(x, "operand", x), ast.Constant))
    return [*items[: MAX_SIZE + 1], *rest]


class _Python(ast.NodeVisitor):
    def __init__(self, text: str) -> None:
        self.lines = text.encode().split(b"\n")
        self.line = 1
        self.in_text = False  # inside an f-string, where the places of numbers are not reliable
        self.attributes: set[str] = set()  # of classes, as in Motor.R; each is a variable of its own
        self.owner = ""  # the class whose attributes are being assigned

    def visit(self, tree: ast.AST) -> Node:
        self.line = getattr(tree, "lineno", self.line)
        kind = type(tree).__name__
        return getattr(self, f"visit_{_ALIKE.get(kind, kind)}", self.generic_visit)(tree)

    def _make(self, kind: Kind, tree: Any, *parts: ast.AST | Node, text: str = "") -> Node:
        found = [part if isinstance(part, Node) else self.visit(part) for part in parts]
        return node(kind, getattr(tree, "lineno", self.line), *found, text=text)

    def _block(self, statements: Iterable[ast.AST]) -> Node:
        return self._make("block", None, *statements)

    def generic_visit(self, tree: ast.AST) -> Node:
        """Whatever is not listed below: its parts may run, and the names that it binds are unknown."""
        line, cause = self.line, f"Python's {type(tree).__name__} is not understood"
        bound = [getattr(tree, key, None) for key in ("name", "rest")]
        parts = [spoil(cause, line, [name(x, line) for x in bound if isinstance(x, str)], [])]
        parts += [self.visit(x) for x in ast.iter_child_nodes(tree) if not isinstance(x, ast.expr_context)]
        return node("unreadable", line, node("doubt", line, *parts, text=cause), text=cause)

    def visit_Constant(self, tree: ast.Constant) -> Node:
        value = tree.value
        if isinstance(value, str):
            return self._make("text", tree, text=value)
        if value is None or isinstance(value, bool):
            return self._make("library", tree, text=str(value))
        if self.in_text or not isinstance(value, (int, float, complex)):
            return self.generic_visit(tree)
        typed = self.lines[tree.lineno - 1][tree.col_offset : tree.end_col_offset].decode().replace("_", "")
        if isinstance(value, int):
            return self._make("integer", tree, text=typed if typed.isdigit() else str(value % 10**99))
        return self._make(
            "number" if isinstance(value, float) else "imaginary", tree, text=typed.rstrip("jJ")
        )

    def visit_JoinedStr(self, tree: ast.JoinedStr) -> Node:
        """Only the calls in an f-string matter."""
        outer, self.in_text = self.in_text, True
        fields = [x.value for x in tree.values if isinstance(x, ast.FormattedValue)]
        acting = [x for x in fields if any(isinstance(y, (ast.Call, ast.NamedExpr)) for y in ast.walk(x))]
        found = self._make("unreadable", tree, self._block(acting), text="an f-string is not worked out")
        self.in_text = outer
        return found

    def visit_Name(self, tree: ast.Name) -> Node:
        path = f"{self.owner}.{tree.id}"
        return name(path if path in self.attributes else tree.id, tree.lineno)

    def visit_BinOp(self, tree: ast.BinOp) -> Node:
        """A long sum is one chain, not a deep tree."""
        signs, parts = [], []
        left: ast.expr = tree
        while isinstance(left, ast.BinOp):
            signs.append(_SIGNS.get(type(left.op), type(left.op).__name__))
            parts.append(left.right)
            left = left.left
        return self._make("chain", tree, left, *reversed(parts), text=" ".join(reversed(signs)))

    def visit_UnaryOp(self, tree: ast.UnaryOp) -> Node:
        sign = {ast.USub: "-", ast.UAdd: "+", ast.Not: "!"}.get(type(tree.op))
        return self._make("prefix", tree, tree.operand, text=sign) if sign else self.generic_visit(tree)

    def visit_BoolOp(self, tree: ast.BoolOp) -> Node:
        return self._make("logic", tree, *tree.values, text="&&" if isinstance(tree.op, ast.And) else "||")

    def visit_Compare(self, tree: ast.Compare) -> Node:
        sides = [self.visit(x) for x in (tree.left, *tree.comparators)]
        links = [
            self._make("chain", tree, *sides[k : k + 2], text=_SIGNS[type(x)]) for k, x in enumerate(tree.ops)
        ]
        return self._make("logic", tree, *links, text="&&") if len(links) > 1 else links[0]

    def visit_IfExp(self, tree: ast.IfExp) -> Node:
        return self._make("choice", tree, tree.test, tree.body, tree.orelse)

    def visit_List(self, tree: ast.List) -> Node:
        return self._make("list", tree, *_within_reach(tree.elts))

    def visit_Tuple(self, tree: ast.Tuple) -> Node:
        return self._make("list", tree, *_within_reach(tree.elts), text="tuple")

    def visit_Starred(self, tree: ast.Starred) -> Node:
        return self._make("splat", tree, tree.value)

    def visit_Dict(self, tree: ast.Dict) -> Node:
        pairs = [
            self._make("list", tree, key, value) if key else self._make("splat", tree, value)
            for key, value in zip(tree.keys, tree.values)
        ]
        return self._make(
            "call", tree, self._make("library", tree, text="dict"), self._make("list", tree, *pairs)
        )

    def visit_Attribute(self, tree: ast.Attribute) -> Node:
        if (path := f"{getattr(tree.value, 'id', '')}.{tree.attr}") in self.attributes:
            return name(path, tree.lineno)
        if tree.attr in _OPAQUE_ATTRIBUTES:
            return self._opaque(tree, tree.attr)
        return self._make("field", tree, tree.value, text=tree.attr)

    def visit_Subscript(self, tree: ast.Subscript) -> Node:
        indices = tree.slice.elts if isinstance(tree.slice, ast.Tuple) else [tree.slice]
        return self._make("index", tree, tree.value, *indices)

    def visit_Slice(self, tree: ast.Slice) -> Node:
        absent = self._make("library", tree, text="None")
        return self._make("slice", tree, *(x or absent for x in (tree.lower, tree.upper, tree.step)))

    def visit_Call(self, tree: ast.Call) -> Node:
        keywords = [
            self._make("keyword" if x.arg else "splat", tree, x.value, text=x.arg or "*")
            for x in tree.keywords
        ]
        call = self._make("call", tree, tree.func, *tree.args, *keywords)
        word = getattr(tree.func, "id", "")
        return self._opaque(tree, word) if word in _OPAQUE else call

    def _opaque(self, tree: ast.expr, word: str) -> Node:
        cause = f"{word} can change any matrix, and is not understood; write out the assignments instead"
        return self._make("unreadable", tree, self._make("opaque", tree, text=cause), text=cause)

    def visit_ListComp(self, tree: ast.ListComp | ast.GeneratorExp) -> Node:
        body = self._make("collect", tree, tree.elt)
        for clause in reversed(tree.generators):
            for condition in reversed(clause.ifs):
                body = self._make("if", tree, condition, body)
            body = self._make("for", tree, clause.target, clause.iter, body)
        return self._make("comprehension", tree, body, text="list")

    def _function(self, tree: ast.Lambda | ast.FunctionDef, label: str, body: Node) -> Node:
        given = tree.args
        plain = [*given.posonlyargs, *given.args]
        defaults = [*[None] * (len(plain) - len(given.defaults)), *given.defaults, *given.kw_defaults]
        parameters = [
            self._make("keyword", tree, default, text=x.arg) if default else name(x.arg, tree.lineno)
            for x, default in zip([*plain, *given.kwonlyargs], defaults)
        ]
        parameters += [
            self._make("splat", tree, name(x.arg, tree.lineno)) for x in (given.vararg, given.kwarg) if x
        ]
        lists = self._make("list", tree, *parameters), self._make("block", tree)
        return self._make("function", tree, *lists, body, text=label)

    def visit_Lambda(self, tree: ast.Lambda) -> Node:
        return self._function(tree, "", self.visit(tree.body))

    def visit_FunctionDef(self, tree: ast.FunctionDef) -> Node:
        body = self._make("block", tree, *tree.body, self._make("library", tree, text="None"))
        function = self._function(tree, tree.name, body)
        if tree.decorator_list or any(isinstance(x, (ast.Yield, ast.YieldFrom)) for x in ast.walk(tree)):
            function = self._make(
                "unreadable", tree, function, text=f"the function {tree.name} is not followed"
            )
        return self._make("assign", tree, function, name(tree.name, tree.lineno))

    def visit_ClassDef(self, tree: ast.ClassDef) -> Node:
        line, label = tree.lineno, name(tree.name, tree.lineno)
        methods = [x for x in tree.body if isinstance(x, ast.FunctionDef)]
        if not is_plain(tree):
            functions = [self.visit(x).parts[0] for x in methods]
            return spoil(f"the class {tree.name} is not followed", line, [label], functions)
        outer, self.owner = self.owner, tree.name
        assigned, keys = [], []
        for key, value in attributes(tree):
            if value:
                assigned.append(self._make("assign", value, value, name(f"{tree.name}.{key}", line)))
                self.attributes.add(f"{tree.name}.{key}")
            keys.append((key, bool(value)))
        self.owner = outer
        functions = [self.visit(x).parts[0] for x in methods]
        return node(
            "block",
            line,
            *assigned,
            *as_functions(tree, keys, dict(zip((x.name for x in methods), functions))),
        )

    def visit_Module(self, tree: ast.Module) -> Node:
        return self._block(tree.body)

    def visit_Expr(self, tree: ast.Expr) -> Node:
        return self.visit(tree.value)

    def visit_Assign(self, tree: ast.Assign) -> Node:
        return self._make("assign", tree, tree.value, *tree.targets)

    def visit_NamedExpr(self, tree: ast.NamedExpr | ast.AnnAssign) -> Node:
        return self._make("assign", tree, tree.value, tree.target) if tree.value else self._block([])

    def visit_AugAssign(self, tree: ast.AugAssign) -> Node:
        sign = _SIGNS.get(type(tree.op), type(tree.op).__name__)
        return self._make("assign", tree, tree.value, tree.target, text=sign)

    def visit_Delete(self, tree: ast.Delete) -> Node:
        names = " ".join(x.id for x in tree.targets if isinstance(x, ast.Name))
        inner = [getattr(x, "value", x) for x in tree.targets if not isinstance(x, ast.Name)]
        changed = self._make("mutate", tree, *inner, text="del is not followed")
        return self._make("block", tree, changed, *([self._make("clear", tree, text=names)] if names else []))

    def visit_If(self, tree: ast.If) -> Node:
        parts: list[ast.AST | Node] = []
        rest: list[ast.stmt] = [tree]
        while len(rest) == 1 and isinstance(rest[0], ast.If):
            parts += [self.visit(rest[0].test), self._block(rest[0].body)]
            rest = rest[0].orelse
        return self._make("if", tree, *parts, self._block(rest))

    def _with_else(self, tree: ast.For | ast.While, loop: Node) -> Node:
        otherwise = self._make("doubt", tree, *tree.orelse, text="the else of a loop is not followed")
        return self._make("block", tree, loop, otherwise) if tree.orelse else loop

    def visit_For(self, tree: ast.For) -> Node:
        return self._with_else(tree, self._make("for", tree, tree.target, tree.iter, self._block(tree.body)))

    def visit_While(self, tree: ast.While) -> Node:
        return self._with_else(tree, self._make("while", tree, tree.test, self._block(tree.body)))

    def visit_With(self, tree: ast.With) -> Node:
        heads = [
            self._make("assign", tree, x.context_expr, x.optional_vars) if x.optional_vars else x.context_expr
            for x in tree.items
        ]
        return self._make("block", tree, *heads, *tree.body)

    def visit_Try(self, tree: ast.Try) -> Node:
        attempt = self._make("try", tree, self._block([*tree.body, *tree.orelse]), self._block(tree.handlers))
        return self._make("block", tree, attempt, *tree.finalbody)

    def visit_Return(self, tree: ast.Return) -> Node:
        return self._make("jump", tree, *([tree.value] if tree.value else []), text="return")

    def visit_Break(self, tree: ast.Break | ast.Continue) -> Node:
        return self._make("jump", tree, text=type(tree).__name__.lower())

    def visit_Pass(self, tree: ast.stmt) -> Node:
        return self._block([])

    def visit_Raise(self, tree: ast.stmt) -> Node:
        return self._make("unreadable", tree, text=RAISES)

    def visit_Global(self, tree: ast.Global) -> Node:
        return self._make("global", tree, text=" ".join(tree.names))

    def visit_Nonlocal(self, tree: ast.Nonlocal) -> Node:
        return self._make("global", tree, name("nested", tree.lineno), text=" ".join(tree.names))

    def _import(self, tree: ast.stmt, path: str, alias: str) -> Node:
        return self._make("assign", tree, self._make("library", tree, text=path), name(alias, tree.lineno))

    def visit_Import(self, tree: ast.Import) -> Node:
        paths = [(x.name if x.asname else x.name.partition(".")[0], x.asname) for x in tree.names]
        return self._make("block", tree, *(self._import(tree, path, alias or path) for path, alias in paths))

    def visit_ImportFrom(self, tree: ast.ImportFrom) -> Node:
        module = "." * tree.level + (tree.module or "")
        if tree.names[0].name == "*":
            return self._make("star", tree, text=module)
        imports = (self._import(tree, f"{module}.{x.name}", x.asname or x.name) for x in tree.names)
        return self._make("block", tree, *imports)


def _without_notebook(text: str) -> str:
    """Without the prompts of a console, whose other lines are output, and the magics of a notebook."""
    if re.search(r"^(>>>? |In \[\d+\]: )", text, re.MULTILINE):
        text = "\n".join(_PROMPT.sub("", line) if _PROMPT.match(line) else "" for line in text.split("\n"))
    text = (
        re.sub(r"(?m)^dt: ", "dt=", text) if re.match(r"\s*\w+\(\narray", text) else text
    )  # as SciPy prints
    hidden = ("run", "load", "store", "time", "timeit", "reset")
    return _MAGIC.sub(lambda magic: magic[1] + ("exec()" if magic[2] in hidden else "pass"), text)


def _tree(text: str) -> ast.Module:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return ast.parse(text)


def parse(text: str) -> Node:
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"a Python file is over the limit of {MAX_CHARACTERS} characters; save a .npz file")
    if found := re.search("default_dt", text):
        line = text.count("\n", 0, found.start()) + 1
        raise EquivcheckError(f"line {line}: default_dt is not followed; give each model its own dt")
    try:
        try:
            tree = _tree(text)
        except SyntaxError:
            text = textwrap.dedent(
                _without_notebook(plain_spelling(text.replace("²", "**2"))).replace("\xa0", " ")
            )
            tree = _tree(text)
    except (SyntaxError, ValueError) as error:
        cause = getattr(error, "msg", error)
        raise EquivcheckError(f"line {getattr(error, 'lineno', 1)}: this is not Python 3: {cause}") from None
    except MemoryError:
        raise RecursionError from None
    return _Python(text).visit(tree)
