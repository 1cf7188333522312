"""The expressions that call and assign nothing: operators, conditions, brackets and indices."""

from __future__ import annotations

from typing import Any

from ...errors import EntryError
from ..tables import check_size
from .machine import Machine
from .memory import Closure, derived, first_unknown
from .operators import truth
from .syntax import Node
from .values import (
    Items,
    Spread,
    Struct,
    System,
    Table,
    Unknown,
    Value,
    Variable,
    is_model,
    is_scalar,
)


def _is_single(value: Any) -> bool:
    """Whether it is one number or one function of s."""
    if isinstance(value, System):
        return isinstance(value.body, Table) and value.body.size == 1
    return is_scalar(value)


class Terms(Machine):
    def _chain(self, tree: Node) -> Any:
        is_gap = tree.text == "/" and [spelt(x).lower() for x in tree.parts] == ["n", "a"]
        if is_gap and all(self.is_free(x.text) for x in tree.parts):
            raise EntryError("n/a is not a finite number; if n and a are parameters, write (1/a)*n")
        is_first_time = id(tree) not in self.chains_followed
        self.chains_followed.add(id(tree))
        value = self.run(tree.parts[0])
        for sign, part in zip(tree.text.split(), tree.parts[1:]):
            other = self.run(part)
            # A formula that is written out takes no steps. It has the limits of an entry in any format.
            left, is_free = self.budget.left, is_first_time and _is_single(value) and _is_single(other)
            value = self.operate(sign, value, other, part.line)
            if is_free:
                self.budget.left = left
        return value

    def operate(self, sign: str, a: Any, b: Any, line: int) -> Any:
        if not (isinstance(a, Value) or isinstance(b, Value)):
            return self.on.apply(sign, a, b)
        are_lists = self.language == "python" and any(isinstance(x, Items) for x in (a, b))
        model = sign[-1] in "+-*/\\^@" and (is_model(a) or is_model(b))
        return self.attempt(line, lambda: self.on.apply(sign, a, b), [a, b], model, view=are_lists)

    def _prefix(self, tree: Node) -> Any:
        value = self.run(tree.parts[0])
        work = {
            "-": self.on.negative,
            "!": self.on.negation,
            "+": lambda x: self.on.negative(self.on.negative(x)),
        }
        return self.attempt(tree.line, lambda: work[tree.text](value), [value], is_model(value))

    def _transpose(self, tree: Node) -> Any:
        value = self.run(tree.parts[0])
        result = self.attempt(
            tree.line, lambda: self.on.transpose(value, tree.text == "'"), [value], is_model(value), True
        )
        if self.in_place and isinstance(result, Table):
            result.overlap(value)
        return result

    def decided(self, condition: Node) -> bool | Unknown:
        value = self.run(condition)
        found = self.attempt(condition.line, lambda: truth(value), [value], False)
        if not isinstance(found, Unknown):
            return found
        cause = f"what follows depends on a condition that is not known ({found.cause})"
        return Unknown(
            condition.line, found.cause if found.cause.startswith("what") else cause, error=found.error
        )

    def _logic(self, tree: Node) -> Any:
        """Python's ``and`` and ``or`` give an operand; the others give a truth value."""
        *firsts, last = tree.parts
        for k, part in enumerate(firsts):
            value = self.run(part)
            found = self.attempt(part.line, lambda: truth(value), [value], False)  # noqa: B023
            if isinstance(found, Unknown):
                with self.doubting(found):
                    return derived(found, shares=[value, *self.values(tree.parts[k + 1 :])])
            if found == (tree.text == "||"):
                return value if self.language == "python" else found
        value = self.run(last)
        return value if self.in_place else self.attempt(last.line, lambda: truth(value), [value], False)

    def _choice(self, tree: Node) -> Any:
        condition, *options = tree.parts
        if not isinstance(found := self.decided(condition), Unknown):
            return self.run(options[0 if found else 1])
        with self.doubting(found):
            values = self.values(options)
        self.note(result := derived(found, any(map(is_model, values)), values), tree.line)
        return result

    def _range(self, tree: Node) -> Any:
        bounds = self.values(tree.parts)
        return self.attempt(tree.line, lambda: self.on.range(*bounds), bounds, False)

    def _list(self, tree: Node) -> Any:
        values = self.values(tree.parts)
        if any(part.kind == "splat" for part in tree.parts) and (unknown := first_unknown(values)):
            return derived(unknown, shares=values)
        check_size(len(values), 0)
        return Items(values, tree.text == "tuple")

    def _struct(self, tree: Node) -> Struct:
        return Struct({part.text: Variable(self.run(part.parts[0])) for part in tree.parts})

    def _keyword(self, tree: Node) -> Any:
        """Outside a call, it stands for a name in an unreadable statement, which may be no variable."""
        if tree.text != "if defined":
            raise EntryError(f"{tree.text} = ... is not understood here")
        return self.run(tree.parts[0]) if self.memory.find(tree.parts[0].text) else None

    def _grid(self, tree: Node) -> Any:
        counts = [sum(map(self._numbers_in, row.parts)) for row in tree.parts]
        check_size(sum(map(bool, counts)), max(counts, default=0))
        rows = [self.values(row.parts) for row in tree.parts]
        values = [x for row in rows for x in row if isinstance(x, Value)]
        if tree.text == "cell":
            return self.on.matrices.stacked([Table([row], len(row)) for row in rows]).styled("cell")
        if tree.text == "list":
            return self.vector(rows[0])
        return self.attempt(tree.line, lambda: self.on.grid(rows), values, any(map(is_model, values)))

    def vector(self, values: list[Any]) -> Any:
        """Julia's [a, b]."""
        check_size(len(values), 0)
        return Table([[x] for x in values], 1) if all(map(is_scalar, values)) else Items(values)

    def _index(self, tree: Node) -> Any:
        return self.indexed(self.run(tree.parts[0]), tree)

    def indexed(self, value: Any, tree: Node) -> Any:
        indices = self.indices(value, tree.parts[1:])
        if isinstance(value, Struct) and len(indices) == 1 and isinstance(indices[0], str):
            return self.member(value, indices[0])
        is_container = isinstance(value, Items) or (isinstance(value, Table) and value.style == "cell")
        given = indices if is_container else [value, *indices]
        result = self.attempt(tree.line, lambda: self.on.select(value, indices), given, is_model(value))
        if isinstance(result, Unknown) and not (
            is_container and any(x is result for x in getattr(value, "items", ()))
        ):
            result.shares, result.foreign = [value], getattr(value, "foreign", False)
            result.may_be_model |= is_container
        elif tree.text == "{":
            if not (isinstance(result, Table) and result.style == "cell"):
                raise EntryError("braces select from a cell array")
            result = result.rows[0][0] if result.size == 1 else Spread(result.entries)
        elif self.language == "python" and isinstance(result, Table) and isinstance(value, Table):
            is_copy = any(
                isinstance(x, (Items, Table)) and not getattr(x, "is_tuple", False) for x in indices
            )
            if value.style != "sympy" and not is_copy:
                result.overlap(value)
        return self.known(result)

    def member(self, struct: Struct, key: str) -> Any:
        if key not in struct.fields:
            raise EntryError(f"there is no field {key}")
        self.read.append(struct.fields[key].lineage)
        return self.known(struct.fields[key].value)

    def _function(self, tree: Node) -> Closure:
        """An anonymous function of MATLAB keeps the variables' values of now, and Python its defaults'."""
        frame = self.memory.frame
        if self.language == "matlab":
            self.budget.spend(len(frame.variables) // 10)
            frame = type(frame)(dict(frame.variables), parent=frame.parent)
        keywords = [x for x in tree.parts[0].parts if x.kind == "keyword" and self.language == "python"]
        defaults = {x.text: self.run(x.parts[0]) for x in keywords}
        return Closure(tree, None if tree.text and self.language == "matlab" else frame, defaults)


def spelt(tree: Node) -> str:
    """A name with its fields, such as ``p.k``; empty for anything else."""
    if tree.kind == "field" and (owner := spelt(tree.parts[0])):
        return f"{owner}.{tree.text}"
    return tree.text if tree.kind == "name" else ""
