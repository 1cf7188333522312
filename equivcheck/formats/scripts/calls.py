"""Calls of the table's functions, and of unknown ones, which poison whatever they may reach."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

from ...algebra.parsing import VARIABLES
from ...errors import EntryError
from .blocks import is_label
from .closures import Closures, Jump
from .functions import table
from .functions.table import TABLE, Function, namespace
from .memory import Closure, become, derived, first_unknown, spoil
from .naming import from_call
from .syntax import Node
from .terms import spelt
from .values import (
    Items,
    Library,
    Lineage,
    Struct,
    Style,
    System,
    Table,
    Unknown,
    Variable,
    is_model,
    reachable,
)

_OVERWRITING = {"out", "overwrite_a", "overwrite_b", "overwrite_x", "inplace"}
# Without a value, such a name stands for a matrix or a system that is missing, and is no parameter.
_MISSING = re.compile(r"[A-HP]|(?i:num|den|sys|plant)\w*|[GC]_?[a-z\d]")


class Calls(Closures):
    report: Any = None  # the result of the last call, if that was an analysis
    escaped: tuple[Closure, ...] = ()  # functions that unknown code may call, such as a class's methods

    def _field(self, tree: Node) -> Any:
        if (path := spelt(tree)) in self.context.values:
            return self.context.symbol(path)
        base, count = tree.parts[0], len(self.read)
        if base.kind == "name" and self.language != "python" and not self.memory.find(base.text):
            if self.language == "julia":
                return Library(tree.text)  # of a module
            if self.memory.unseen:
                return self.run(base)
            raise EntryError(f"{path} has no value; give it one with --set {path}=VALUE")
        value = self.run(base)
        if isinstance(value, Struct) and tree.text in value.fields and value.fields[tree.text].line:
            del self.read[count:]  # only this field is read
        elif isinstance(value, Table) and tree.text in table.MEASURES:
            del self.read[count:]
        return self._attribute(value, tree.text, tree.line)

    def _attribute(self, value: Any, key: str, line: int) -> Any:
        if isinstance(value, Struct):
            return self.member(value, key)
        if isinstance(value, Library) and self.language == "python":
            return self.library(f"{value.path}.{key}", line)
        if isinstance(value, Unknown):
            return replace(derived(value, shares=[value]), foreign=value.foreign, may_be_model=value.foreign)
        if isinstance(value, System):
            found = self.attempt(line, lambda: self.on.settled(self.on.blocks.field(value, key)), [], False)
            if isinstance(found, Unknown):
                found.shares = [] if is_label(key) else [value]
            elif isinstance(found, Table) and found.style == "cell" and self.in_place:
                found = Unknown(line, f"the property {key} of a system is not worked out", shares=[value])
            elif isinstance(found, Table) and self.in_place:
                found = found.styled("array" if self.language == "python" else "")
                found.overlap(value)
            return found
        if self.language == "python" and ("attribute", key) in TABLE:
            return self._tabled("attribute", key, [value], {}, line)
        return Unknown(line, f"the field {key} is not understood", foreign=True, shares=[value])

    def _callee(self, head: Node) -> Any:
        if head.kind == "name" and not self.memory.find(head.text) and head.text not in self.context.values:
            if self.language == "python":
                cause = f"{head.text}(...) is not defined in this file"
                path = self.python_path(head.text)
                return self.library(path, head.line) if path else Unknown(head.line, cause, foreign=True)
            if head.text in VARIABLES:
                raise EntryError("brackets after a variable select its entries; write * to multiply")
            return self.memory.functions.get(head.text) or Library(head.text)
        if head.kind != "field" or self.language != "python":
            return self.run(head)
        owner = self.run(head.parts[0])
        is_member = isinstance(owner, Library) or (isinstance(owner, Struct) and head.text in owner.fields)
        if is_member or getattr(owner, "foreign", False):
            return self._attribute(owner, head.text, head.line)
        return Library(head.text, [owner])

    def _call(self, tree: Node, results: int = 1) -> Any:
        head, *parts = tree.parts
        callee = self._callee(head)
        if self.language == "matlab" and not isinstance(callee, (Closure, Library)):
            return self.indexed(callee, tree)
        count = len(self.read)
        given, keywords = self._arguments(parts)
        if isinstance(callee, Library):
            if callee.path.rpartition(".")[2] in table.MEASURES:
                del self.read[count:]
            return self._named_call(callee, given, keywords, tree, results)
        if isinstance(callee, Closure) and tree.text != "." and None not in keywords:
            return self.enter(callee, given, keywords, tree.line, results)
        name = spelt(head) or "this function"
        is_foreign = not isinstance(callee, System) and getattr(callee, "foreign", True)
        result = self._unknown_call(
            name, [*given, *keywords.values(), *[callee] * is_foreign], tree.line, is_foreign
        )
        result.cause = callee.cause if isinstance(callee, Unknown) else result.cause
        return result

    def _arguments(self, parts: list[Node]) -> tuple[list[Any], dict[Any, Any]]:
        """The key None holds arguments that cannot be told apart."""
        given: list[Any] = []
        keywords: dict[Any, Any] = {}
        for part in parts:
            if part.kind == "keyword" and part.text != "if defined":
                keywords[part.text] = self.run(part.parts[0])
            elif part.kind != "splat":
                given += self.values([part])
            elif isinstance(value := self.run(part.parts[0] if part.text else part), Struct):
                keywords |= {key: self.member(value, key) for key in value.fields}
            elif isinstance(value, Items):
                given += map(self.known, value.items)
            else:
                keywords[None] = value
        return given, keywords

    def _named_call(
        self, callee: Library, given: list[Any], keywords: dict[Any, Any], tree: Node, results: int
    ) -> Any:
        module, _, name = callee.path.rpartition(".")
        space = (
            self.language if self.language != "python" else "method" if callee.receiver else namespace(module)
        )
        parts = [*tree.parts[0].parts[:1] * bool(callee.receiver), *tree.parts[1:]]
        given = [*(callee.receiver or ()), *given]
        if name in ("exit", "quit") and space != "method" and not self.doubt and not self.memory.callers:
            raise Jump("return")
        if not self.doubt:
            self._note_roles(name, parts, given)
        self._note_loose_system(space, name, parts, given, tree.line)
        if given and name in table.TAKE_A_SYSTEM and getattr(given[0], "may_be_model", False):
            given[0].is_model = True
        entry = TABLE.get((space, name))
        if tree.text == ".":  # Julia's f.(A) is what MATLAB's f(A) is, for a function of numbers
            entry = entry if name in table.ENTRYWISE else None
        if entry is None or None in keywords or keywords.keys() & _OVERWRITING:
            result = self._unlisted(space, name, given, keywords, tree.line)
        else:
            for k, part in enumerate(parts[: len(given)] if entry.model else ()):
                if part.kind == "name" and _MISSING.fullmatch(part.text) and self.is_free(part.text):
                    given[k] = self.failed(EntryError(f"{part.text} has no value"), part.line)
            self.on.results, self.on.entrywise = results, tree.text == "."
            result = self._tabled(space, name, given, keywords, tree.line)
        if isinstance(result, Unknown) and space in ("numpy", "method"):
            why = Unknown(tree.line, f"{name}(...) writes its result into an argument, and is not followed")
            spoil(table.outputs(name, given), why)
        is_analysis = name in table.ANALYSES and not (entry and name == "zeros")
        self.report = result if is_analysis else None
        return result

    def _note_loose_system(
        self, space: str, name: str, parts: list[Node], given: list[Any], line: int
    ) -> None:
        """step(A - B*K, B, C, D) and SciPy's step((num, den)) take a system in pieces, and so make one."""
        is_discrete = name in table.TAKE_A_DISCRETE_SYSTEM
        if not (given and (is_discrete or name in table.TAKE_A_SYSTEM or name == "ss2tf")):
            return
        first = given[0]
        if space == "scipy" and isinstance(first, Items) and name != "ss2tf":
            pieces, period = (first.items[:-1], {"dt": first.items[-1]}) if is_discrete else (first.items, {})
            self._tabled(space, "lti", pieces, period, line)
        elif (space == "matlab" or (space, name) == ("scipy", "ss2tf")) and isinstance(first, Table):
            period = {"dt": True} if is_discrete else {}
            names = [spelt(part) for part in parts[:4]]
            is_named = names == list("ABCD") or (all(names) and not self.memory.find("A"))
            if len(given) >= 4 and first.shape[0] == first.shape[1] and (is_discrete or not is_named):
                self._tabled("matlab", "ss", given[:4], period, line)
            elif is_discrete and len(given) >= 2 and first.shape[0] == 1:
                self._tabled("matlab", "tf", given[:2], period, line)

    def _note_roles(self, name: str, parts: list[Node], given: list[Any]) -> None:
        """eig(K, M) and ctrb(F, G) say which matrices belong together, whatever their names."""
        if name not in table.ROLES or len(parts) < len(given):
            return
        names = [spelt(part) for part in parts]
        variables = [
            (part.kind == "name" and self.memory.find(part.text))
            or Variable(value, part.line, Lineage(tuple(self.read)))
            for part, value in zip(parts, given)
        ]
        from_call(table.ROLES[name], names, variables, self.memory.frame.from_calls)

    def _tabled(self, space: str, name: str, given: list[Any], keywords: dict[str, Any], line: int) -> Any:
        entry = TABLE[space, name]
        if entry.model:  # a label may be unknown
            keywords = {key: x for key, x in keywords.items() if not is_label(key)}
            labels = {k + 1 for k, x in enumerate(given) if k and isinstance(x, str) and is_label(x)}
            given = ["" if k in labels else x for k, x in enumerate(given)]
        values = [*given, *keywords.values()]
        misfit = EntryError(f"{name}(...) is not understood with these arguments")

        def work() -> Any:
            try:
                entry.signature.bind(self.on, *given, **keywords)
            except TypeError:
                raise misfit from None
            self.budget.spend(15)
            self.on.called, self.on.called_in = name, space
            try:
                result = entry.run(self.on, *given, **keywords)
            except (TypeError, AttributeError, IndexError):  # an argument of a type that it does not take
                raise misfit from None
            return self._settled(result, entry, space, given)

        model = entry.model or (name in table.KEEP_A_SYSTEM and any(map(is_model, given)))
        needed = (
            [x for x in values[:1] if isinstance(x, Unknown) and name not in ("struct", "deal")]
            if entry.lenient
            else values
        )
        result = self.attempt(line, work, needed, model)
        if isinstance(result, Unknown) and (entry.view or entry.lenient):
            result.shares = values
        if not entry.changes or not given:
            return result
        if why := self.doubt or (result if isinstance(result, Unknown) else None):
            spoil(given[:1], derived(why, shares=given[1:]), deep=isinstance(given[0], Unknown))
        elif type(result) is type(given[0]):
            become(given[0], result, line)
        else:
            spoil(given[:1], Unknown(line, f"{name}(...) is not understood for these values", shares=values))
        return None

    def _settled(self, result: Any, entry: Function, space: str, given: list[Any]) -> Any:
        """The result as a new value of the type that the language gives it."""
        if isinstance(result, Items) and not entry.lenient:
            result.items = [
                self._settled(x, entry, space, given) if isinstance(x, Table) and not x.style else x
                for x in result.items
            ]
        elif isinstance(result, (Table, System)) and entry.lenient and not entry.keeps_class:
            return result  # an item of a container
        elif isinstance(result, Table):
            style = self._style(result, entry, space, given) if self.language == "python" else result.style
            result = result.styled(style, result.flat and style == "array")
        elif isinstance(result, System):
            result = replace(result)
        if self.in_place and entry.view and isinstance(result, (Table, System)) and space != "control":
            for base in given:
                if isinstance(base, (Table, System)):
                    result.overlap(base)
        return self.on.settled(result)

    @staticmethod
    def _style(result: Table, entry: Function, space: str, given: list[Any]) -> Style:
        styles = {x.style for x in reachable(given) if isinstance(x, Table)} if entry.keeps_class else set()
        if space == "sympy" or ("sympy" in styles and space not in ("numpy", "scipy")):
            return "sympy"
        if space == "sparse" or ("matrix" in styles and space != "scipy"):
            return "matrix"
        return "array" if entry.keeps_class else result.style or "array"

    def _unlisted(
        self, space: str, name: str, given: list[Any], keywords: dict[Any, Any], line: int
    ) -> Unknown:
        """A function of a known library changes nothing, but for those few that are known to."""
        values = [*given, *keywords.values()]
        result = self._unknown_call(name, values, line, foreign=False)
        result.may_be_model &= self.language != "python" or space in (
            "control",
            "method",
            "sympy.physics",
            "pickle",
        )
        why = Unknown(line, f"{name}(...) may change its argument, and is not understood", shares=values)
        if name.endswith("!") and not table.DRAWING.search(name):
            spoil(given, why)
        elif space == "method" and not (isinstance(given[0], (System, str)) or table.READING.fullmatch(name)):
            if name not in table.REPORTS | table.NUMERICAL_MODELS:
                spoil(given[:1], why)
        elif (name in table.CHANGING and space not in ("control", "matlab", "julia")) or name in (
            "setattr",
            "delattr",
        ):
            spoil(given[:1], why)
        if keywords.keys() & _OVERWRITING:
            spoil([keywords["out"]] if "out" in keywords else values, why)
        return result

    def _unknown_call(self, name: str, values: list[Any], line: int, foreign: bool) -> Unknown:
        self.failures += 1
        inside = reachable(values)
        self.budget.left -= len(inside)
        name = name.rpartition(".")[2]
        models = [x for x in values if is_model(x)]
        inexact = name in table.NUMERICAL | table.NUMERICAL_MODELS and not foreign
        cause = "has no exact form" if inexact else "is not understood; write out the numbers that it gives"
        result = Unknown(line, f"{name}(...) {cause}", inexact, foreign=foreign)
        makes_model = name in table.NUMERICAL_MODELS | table.OTHER_MODELS
        result.is_model = makes_model and (bool(models) or name in table.OUT_OF_NUMBERS)
        unknown = first_unknown(models if inexact else values)
        if unknown and (result.is_model or not inexact) and (unknown.inexact or unknown.is_model):
            result = replace(
                derived(unknown, result.is_model), foreign=foreign, inexact=unknown.inexact and not foreign
            )
        if name not in table.REPORTS and not result.inexact:
            result.may_be_model, result.of_systems = True, bool(models)
            result.is_model |= len(models) > 1 and not table.DRAWING.search(name)
        result.shares = [] if name in table.FRESH and not foreign else values
        why = Unknown(line, f"{name}(...) may change any value that it can reach, and is not followed")
        if foreign and self.in_place:
            spoil(values, why)
        if name not in table.REPORTS:
            self.risks += not table.DRAWING.search(name)
            self.memory.poison(self.memory.root, self.memory.volatile, why)
        closures = [x for x in inside if isinstance(x, Closure)] + list(self.escaped if foreign else ())
        for closure in closures:
            self.enter_blindly(closure, values, why)
        self.note(result if makes_model else None, line)
        return result
