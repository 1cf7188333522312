"""Assignments: to a name, to several at once, and to a part of a value."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...errors import EntryError, EquivcheckError
from ..tables import check_size
from .assembly import DELAY
from .blocks import is_label
from .calls import Calls
from .choice import UNNAMED
from .indexing import EVERYTHING
from .memory import Closure, become, derived, first_unknown, spoil
from .syntax import Node, target_names
from .terms import spelt
from .values import (
    ZERO,
    Items,
    Library,
    Lineage,
    Results,
    Struct,
    System,
    Table,
    Unknown,
    Variable,
    as_table,
    current,
    is_model,
    is_number,
    is_scalar,
    whole_number,
)

_DELETION = Table([], 0)  # the [] of A(1, :) = []
_STEPS_PER_ASSIGNMENT = 16


class Assignments(Calls):
    def _call(self, tree: Node, results: int = 1) -> Any:
        value = super()._call(tree, results)
        if not isinstance(value, Results) or results > 1:
            return value
        return value.items[0] if value.items else None

    def _assign(self, tree: Node) -> Any:
        source, *targets = tree.parts
        start, made, first = len(self.read), self.made, targets[0]
        self.report = None
        self.budget.left -= _STEPS_PER_ASSIGNMENT
        if source.kind == "call" and first.kind == "list" and self.language == "matlab":
            value = self.attempt(tree.line, lambda: self._call(source, len(first.parts)), [], False)
        elif source[:3] == ("grid", "", ()) and first.kind == "call" and self.language == "matlab":
            value = _DELETION
        else:
            value = self.run(source)
        if tree.text:
            value = self._updating(tree.text, first, value)
        outermost = source.parts[0] if source.kind == "index" and source.parts[0].kind == "call" else source
        is_report = self.report is not None and outermost.kind == "call"
        variable = Variable(value, tree.line, Lineage(tuple(dict.fromkeys(self.read[start:]))), is_report)
        if isinstance(value, Unknown) and value.inexact and value.is_model and self.made is not made:
            self._name_the_unnamed()  # as the ss(...) in c2d(ss(A, B, C, D), Ts)
        if is_model(value) or spelt(first).startswith("transformation."):
            self.made = made
        for target in targets:
            try:
                self.store(target, variable, is_call=source.kind == "call")
            except EquivcheckError as error:
                why = self.failed(error, tree.line, is_model(value), [value])
                for key in target_names(target):
                    old = self.memory.find(key)
                    spoil([old.value] if old and self.in_place else [], why)
                    self.memory.bind(key, Variable(why, tree.line), self.memory.home(key))
        del self.read[start:]
        return value

    def _name_the_unnamed(self) -> None:
        frame = self.memory.frame
        if self.made and not any(x.value is self.made.value for x in frame.objects.values()):
            self.memory.record(UNNAMED, replace(self.made, value=self._doubted(self.made.value, None)), frame)

    def _updating(self, sign: str, target: Node, operand: Any) -> Any:
        """The value of ``x += y``. Python's += and Julia's .+= change an array in place."""
        old = self.run(target)
        new = operand if sign == "." else self.operate(sign, old, operand, target.line)
        if self.language == "julia":
            in_place = sign[0] == "." and target.kind != "index"
        else:
            is_fixed = getattr(old, "is_tuple", False) or getattr(old, "style", "") == "sympy"
            is_part = target.kind == "index" and isinstance(old, Table) and old.is_view
            in_place = (
                self.in_place and isinstance(old, (Table, Items, Unknown)) and not (is_fixed or is_part)
            )
        if not in_place:
            return new
        if isinstance(old, Table):
            whole = [EVERYTHING] * (1 if old.flat else 2)
            new = self.attempt(target.line, lambda: self.on.replace(old, whole, new), [new], False)
        return self._changed(old, new, target.line)

    def _changed(self, old: Any, new: Any, line: int, stored: Any = None) -> Any:
        """``new`` in the place of ``old``, which is changed itself where the language does that."""
        if not self.in_place or old is None or is_scalar(old) or isinstance(old, Closure):
            return new
        why = new if isinstance(new, Unknown) else self.doubt if not isinstance(new, Struct) else None
        if why is None and type(new) is not type(old):
            why = Unknown(line, "this change in place is not understood")
        if why is None:
            become(old, new, line)
        else:
            spoil([old], derived(why, shares=[stored]), deep=isinstance(current(old), Unknown))
        return old

    def _doubted(self, value: Any, old: Variable | None) -> Any:
        """What a variable holds after an assignment that may not have been made."""
        why, before = self.doubt, old and old.value
        if why is None or (isinstance(value, Library) and getattr(before, "path", value.path) == value.path):
            return value
        is_passed_over = isinstance(value, Unknown) and value.inexact
        result = derived(value if is_passed_over else why, is_model(value), [value, before])
        result.foreign = getattr(value, "foreign", isinstance(value, (Closure, Library)))
        result.may_be_model = getattr(value, "may_be_model", False)
        return result

    def store(self, target: Node, variable: Variable, is_call: bool = True, is_counter: bool = False) -> None:
        name, value = target.text, variable.value
        if target.kind == "list":
            for part, item in zip(target.parts, self._unpacked(value, target)):
                own = Variable(item, variable.line, Lineage(variable.lineage.sources), variable.report)
                self.store(part.parts[0] if part.kind == "splat" else part, own, is_counter=is_counter)
        elif target.kind != "name":
            self._store_part(target, variable, is_call)
        elif isinstance(value, Closure) and value.definition.text and self.language == "matlab":
            self.memory.functions[name] = value
        elif name in self.context.values and not is_counter:
            self.memory.bind(name, Variable(self.context.symbol(name), variable.line))
        elif name != "~":
            old = self.memory.find(name)
            if isinstance(value, Closure) and self.language == "julia" and old:
                cause = f"{name} has several methods, which are not followed"
                value = Unknown(target.line, cause, foreign=True, shares=[value, old.value])
            self.memory.bind(name, replace(variable, value=self._doubted(value, old)), is_call=is_call)

    def _unpacked(self, value: Any, target: Node) -> list[Any]:
        count = len(target.parts)

        def work() -> list[Any]:
            if self.language == "matlab" and not isinstance(value, Items):
                items = [value]
            else:
                items = list(self.on.iterated(value))
            is_exact = self.language == "python"
            if (
                len(items) < count
                or (is_exact and len(items) > count)
                or "splat" in (x.kind for x in target.parts)
            ):
                raise EntryError(f"this does not give {count} values")
            return [self.on.settled(x) for x in items]

        found = self.attempt(target.line, work, [value] if isinstance(value, Unknown) else [], False)
        if not isinstance(found, Unknown):
            return found
        first = replace(value if isinstance(value, Unknown) else found, shares=[value])
        return [first, *(replace(first, is_model=False) for _ in range(count - 1))]

    def _store_part(self, target: Node, variable: Variable, is_call: bool) -> None:
        steps: list[Node] = []
        while target.kind in ("index", "field") or (target.kind == "call" and not self.in_place):
            steps.insert(0, target)
            target = target.parts[0]
        memory, name = self.memory, target.text
        if target.kind != "name" or (self.in_place and not memory.find(name)):
            cause = "this form of assignment is not understood"
            spoil([self.run(target)], Unknown(target.line, cause, shares=[variable.value]))
            if target.kind == "name" and self.language == "julia":
                self.store(target, Variable(Unknown(target.line, f"{name} has no value yet"), target.line))
            return
        old = memory.find(name) or (Variable(memory.unseen) if memory.unseen else None)
        if old and isinstance(old.value, Library):
            return
        before, start = old.value if old else None, len(self.read)
        new = self._updated(before, steps, variable, name, is_call)
        if new is before and (is_model(new) or not self.in_place) and self._is_labelling(steps):
            return
        if name in self.context.values:
            return
        sources = (*variable.lineage.sources, *self.read[start:], *([old.lineage] if old else []))
        is_settled = self.in_place or isinstance(new, Struct)
        whole = Variable(new if is_settled else self._doubted(new, old), variable.line, Lineage(sources))
        memory.bind(name, whole, memory.home(name), is_call)

    @staticmethod
    def _is_labelling(steps: list[Node]) -> bool:
        return any(step.kind == "field" for step in steps)

    def _updated(self, old: Any, steps: list[Node], variable: Variable, path: str, is_call: bool) -> Any:
        """``old`` after the part that ``steps`` lead to has been assigned."""
        if not steps:
            return variable.value
        now, step, line = current(old), steps[0], steps[0].line
        if step.kind == "field" and is_model(now) and is_label(step.text):
            return old
        indices = (
            [step.text]
            if step.kind == "field"
            else self.indices(_DELETION if now is None else now, step.parts[1:])
        )
        is_keyed = len(indices) == 1 and isinstance(indices[0], str)
        is_blank = now is None or (isinstance(now, Table) and not now.size)
        is_record = step.kind == "call" and bool(steps[1:]) and steps[1].kind == "field" and not is_keyed
        if is_record and (is_blank or isinstance(now, (Struct, Items))) and not first_unknown(indices):
            now = self._records(now, indices)
        new: Any
        if is_keyed and (isinstance(now, Struct) or (is_blank and not self.in_place)):
            new = self._with_field(now, indices[0], steps[1:], variable, path, is_call)
        elif step.text == "{" or isinstance(now, Items):
            new = self._with_item(now, indices, steps, variable, path)
        else:
            given = [now, *indices, variable.value]
            model = is_model(now) or is_model(variable.value)
            made = self.made
            new = self.attempt(
                line, lambda: self._with_part(now, indices, steps, variable.value), given, model
            )
            self.made = made
            if isinstance(new, Unknown) and "delay" in "".join(x.text for x in steps).lower():
                new = Unknown(line, DELAY, is_model=model)
        return old if new is current(old) else self._changed(old, new, line, variable.value)

    def _records(self, now: Any, indices: list[Any]) -> Items:
        """MATLAB's array of structs, made long enough for this index."""
        items = now.items if isinstance(now, Items) else [now] if isinstance(now, Struct) else []
        check_size(count := whole_number(indices[0], 1), 0)
        self.budget.spend(count // 10)
        return Items([*items, *[Struct({})] * (count - len(items))])

    def _with_field(
        self, now: Any, key: str, rest: list[Node], variable: Variable, path: str, is_call: bool
    ) -> Struct:
        fields = dict(now.fields) if isinstance(now, Struct) else {}
        self.budget.left -= len(fields) // 10
        old, path = fields.get(key), f"{path}.{key}"
        value = self._updated(old and old.value, rest, variable, path, is_call)
        if old and rest and value is old.value and not isinstance(value, (Table, Items)):
            if isinstance(value, System) and not is_label(rest[0].text):
                self.memory.record(path, replace(variable, value=value), self.memory.frame)
            return now
        if path in self.context.values:
            value = self.context.symbol(path)
        elif not isinstance(value, Struct) or not rest:
            value = self._doubted(value, old)
        if isinstance(value, Unknown) and old and is_model(old.value) and not value.inexact:
            value = replace(value, is_model=True)
        sources = (*variable.lineage.sources, *([old.lineage] if old and rest else []))
        fields[key] = Variable(
            value, variable.line, Lineage(sources), variable.report, old if variable.report else None
        )
        self.memory.record(path, fields[key], self.memory.frame, is_call)
        return Struct(fields)

    def _with_item(
        self, now: Any, indices: list[Any], steps: list[Node], variable: Variable, path: str
    ) -> Any:
        """A list or a cell array with one item assigned, or changed."""
        step, rest = steps[0], steps[1:]
        if unknown := first_unknown([*indices, *[now] * isinstance(now, Unknown)]):
            if self.in_place and rest:
                spoil([now], unknown)
            return derived(unknown, is_model(variable.value))
        label = ",".join(str(x) for x in indices if is_number(x))
        path += f"{{{label}}}" if step.text else f"[{label}]"
        item = self.indexed(now, step) if rest else None
        if isinstance(item, Unknown) and self.in_place:
            spoil([now], item)
        value = self._updated(item, rest, variable, path, True)
        if value is not item or (isinstance(value, System) and not is_label(rest[0].text)):
            self.memory.record(path, replace(variable, value=self._doubted(value, None)), self.memory.frame)
        if value is item:
            return now
        part = Table([[value]], 1, "cell") if step.text else value
        return self.attempt(
            step.line, lambda: self.on.replace(_DELETION if now is None else now, indices, part), [], False
        )

    def _with_part(self, now: Any, indices: list[Any], steps: list[Node], value: Any) -> Any:
        """A matrix or a system with a part assigned."""
        step, rest, on = steps[0], steps[1:], self.on
        if step.kind == "field":
            if not isinstance(now, System):
                raise EntryError(f"changing the field {step.text} of a matrix is not understood")
            if rest:
                inner = on.blocks.field(now, step.text) if "delay" not in step.text.lower() else ZERO
                inner = as_table(inner).styled("array" if self.language == "python" else "")
                value = self._with_part(inner, self._known_indices(inner, rest[0]), rest, value)
            return on.blocks.changed(now, step.text, value)
        if rest:
            is_row = (
                isinstance(now, Table)
                and now.style == "array"
                and len(indices) == 1
                and is_scalar(indices[0])
            )
            if not is_row or rest[0].kind != "index":
                raise EntryError("this form of assignment is not understood; write as in A(1, 2) = 3")
            row = on.select(now, indices)
            value = self._with_part(row, self._known_indices(row, rest[0]), rest, value)
        if value is _DELETION:
            return on.settled(on.indexing.delete(now if isinstance(now, Table) else as_table(now), indices))
        return on.replace(_DELETION if now is None else now, indices, value)

    def _known_indices(self, value: Any, step: Node) -> list[Any]:
        indices = self.indices(value, step.parts[1:])
        if unknown := first_unknown(indices):
            raise unknown.error(unknown.cause)
        return indices
