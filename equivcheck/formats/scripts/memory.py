"""The variables of a script as it goes along, and what makes them unknown."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, fields, replace
from fnmatch import fnmatchcase
from typing import Any

from ...algebra.parsing import Context
from .assembly import DELAY
from .choice import UNNAMED, Workspace
from .matrices import Budget
from .syntax import Node
from .values import (
    Lineage,
    Struct,
    System,
    Table,
    Unknown,
    Value,
    Variable,
    contents,
    current,
    is_bare_variable,
    is_model,
    is_polynomial,
    reachable,
)

# Names that make the result of an unknown function a model; the second only if it was given a system.
_SYSTEM_NAME = re.compile(r"(?i:(?!.*(info|name|order|size|data))\w*(sys|plant|loop)\w*)|G(_?(cl|ol|p|\d))?")
_LOOP_NAME = re.compile(r"[GHTL](_?(cl|ol|\d))?|(cl|model)(_\w+|\d)?")
# Polynomials under these names are the parts of a model, though s = tf('s') made them.
_POLYNOMIAL_PART = re.compile(r"[PTUVW]|[ND](_?[LRlr])?|num|den")


@dataclass(eq=False)
class Frame(Workspace):
    """The variables of the script, or of one call of a function."""

    parent: Frame | None = None  # where a name that is not here is looked up
    shared: set[str] = field(default_factory=set)  # the names that are declared global
    main: Frame | None = None  # that of a call such as main(), which may hold the model


@dataclass(eq=False)
class Closure(Value):
    """A function that the script defines."""

    definition: Node
    frame: Frame | None
    defaults: dict[str, Any]


def first_unknown(values: Iterable[Any]) -> Unknown | None:
    """The unknown among or inside these values that weighs most: a delay, then one that is not inexact."""
    found, waiting = [], [x for x in values if isinstance(x, Value)]
    seen: set[int] = set()
    for value in waiting:
        if isinstance(now := current(value), Unknown):
            found.append(now)
        elif id(value) not in seen and not isinstance(value, Struct):
            seen.add(id(value))
            waiting += [x for x in contents(value) if isinstance(x, Value)]
    return min(found, key=lambda x: (x.cause != DELAY, x.inexact)) if found else None


def derived(unknown: Unknown, model: bool = False, shares: Iterable[Any] = ()) -> Unknown:
    """What is computed from an unknown value."""
    return Unknown(
        unknown.line, unknown.cause, unknown.inexact, model, error=unknown.error, shares=list(shares)
    )


def spoil(values: Iterable[Any], why: Unknown, deep: bool = True) -> None:
    """These values may have changed in place; if ``deep``, so may whatever they hold."""
    for value in reachable(values) if deep else values:
        if isinstance(value, Value) and not isinstance(value, (Unknown, Closure)):
            value.spoiled = value.spoiled or derived(why, isinstance(value, System), why.shares)
            value.spoil_overlapping(derived(why))


def become(old: Any, new: Any, line: int) -> None:
    """Change a value in place, so that every name for it sees the change."""
    vars(old).update({part.name: getattr(new, part.name) for part in fields(old)})
    old.spoil_overlapping(Unknown(line, "this changes an array whose memory another one shares"))


class Memory:
    def __init__(self, context: Context, budget: Budget) -> None:
        self.context, self.budget = context, budget
        self.root = self.frame = Frame()
        self.callers: list[Frame] = []
        self.functions: dict[str, Closure] = {}  # MATLAB's, which are no variables
        self.volatile: set[str] = set()  # MATLAB's globals, which any function may change
        self.unseen: Unknown | None = None  # why a name that was never assigned may have a value
        self._before_clearing: Frame | None = None

    def home(self, name: str) -> Frame | None:
        """The frame that has this variable."""
        frame: Frame | None = self.root if name in self.frame.shared else self.frame
        while frame and name not in frame.variables:
            frame = frame.parent
        return frame

    def find(self, name: str) -> Variable | None:
        frame = self.home(name)
        return frame.variables[name] if frame else None

    def bind(self, name: str, variable: Variable, frame: Frame | None = None, is_call: bool = True) -> None:
        frame = frame or (self.root if name in self.frame.shared else self.frame)
        old, value = frame.variables.get(name), variable.value
        if variable.report and old:
            variable.earlier = old.earlier if old.report else old
        if isinstance(value, Unknown) and not variable.report:
            is_named = _SYSTEM_NAME.fullmatch(name) or (value.of_systems and _LOOP_NAME.fullmatch(name))
            was_model = old is not None and is_model(current(old.value)) and not value.inexact
            if not value.is_model and (was_model or (value.may_be_model and is_named)):
                variable.value = replace(value, is_model=True)
            for key in [
                key for key in frame.objects if key.startswith((f"{name}.", f"{name}{{", f"{name}["))
            ]:
                self.record(key, replace(variable, value=derived(value, model=True)), frame)
        frame.variables[name] = variable
        self.record(name, variable, frame, is_call)

    def record(self, name: str, variable: Variable, frame: Frame, is_call: bool = True) -> None:
        """Note a model object, as the last one made."""
        value = variable.value
        if not (is_model(value) or (isinstance(value, Unknown) and value.may_be_model)):
            return
        is_part = not is_call and isinstance(value, System) and _POLYNOMIAL_PART.fullmatch(name)
        if (
            is_bare_variable(value)
            or name.startswith("transformation.")
            or (is_part and is_polynomial(value.body))
        ):
            return
        old = frame.objects.pop(name, None)
        if old and isinstance(value, Unknown) and value.inexact:
            was_inexact = isinstance(old.value, Unknown) and old.value.inexact
            variable = replace(variable, earlier=old.earlier if was_inexact else old)
        frame.objects[name] = variable

    def poison(self, frame: Frame, names: Iterable[str], why: Unknown) -> None:
        for name in names:
            old = frame.variables.get(name)
            if old and name not in self.context.values:
                frame.variables[name] = Variable(derived(why, is_model(old.value), [old.value]), why.line)
            if name in frame.objects:
                frame.objects[name] = Variable(derived(why, is_model(frame.objects[name].value)), why.line)

    def lose_track(self, why: Unknown, is_stray: bool = False) -> None:
        """Any variable may have changed, and any may have been made."""
        for frame in (self.frame, *self.callers):
            self.budget.left -= 5 * len(frame.variables)
            data = [name for name, x in frame.variables.items() if not hasattr(x.value, "path")]
            self.poison(frame, dict.fromkeys([*data, *frame.objects]), why)
            frame.hidden = why if is_stray and not frame.has_stray else frame.hidden or why
            frame.has_stray |= is_stray
            frame.unnamed = frame.unnamed and Variable(derived(why, model=True), why.line)
        self.unseen = why

    def matching(self, patterns: str) -> list[str]:
        """The variables that these names, which may hold a *, stand for; but not those after -except."""
        wanted, _, kept = (part.split() for part in patterns.partition("-except"))
        names = dict.fromkeys([*self.frame.variables, *self.frame.objects])
        self.budget.left -= len(names) * (1 + len(wanted) + len(kept))

        def matches(name: str, globs: list[str]) -> bool:
            return any(fnmatchcase(re.split(r"[.{[]", name)[0], glob) for glob in globs)

        return [name for name in names if matches(name, wanted or ["*"]) and not matches(name, kept)]

    def clear(self, patterns: str) -> None:
        """A script that ends by clearing everything still means the model that it had."""
        frame = self.frame
        if not patterns:
            if frame is self.root and (frame.variables or frame.unnamed):
                self._before_clearing = replace(
                    frame, variables=dict(frame.variables), objects=dict(frame.objects)
                )
            frame.unnamed, frame.hidden, frame.from_calls, self.unseen = None, None, {}, None
            frame.has_stray = False
        for name in self.matching(patterns):
            frame.variables.pop(name, None)
            frame.objects.pop(name, None)
            frame.from_calls = {key: x for key, x in frame.from_calls.items() if x.name != name}

    def workspace(self) -> Workspace:
        """What the script leaves behind, or else what its main function does."""
        frame = self.root
        if not (frame.variables or frame.unnamed or frame.hidden):
            frame = self._before_clearing or frame
        while frame.main and not _objects(frame) and (_objects(frame.main) or not _has_matrix(frame)):
            frame = replace(frame.main, hidden=frame.hidden, unnamed=frame.unnamed)
        variables = dict(_flattened("", frame.variables, None, set()))
        unnamed = frame.unnamed if UNNAMED not in frame.objects else None
        return Workspace(variables, _objects(frame), unnamed, frame.from_calls, frame.hidden, frame.has_stray)


def _objects(frame: Frame) -> dict[str, Variable]:
    return {name: x for name, x in frame.objects.items() if is_model(x.value)}


def _has_matrix(frame: Frame) -> bool:
    return any(name in frame.variables for name in "AaGP") or any(
        isinstance(x.value, Table) and min(x.value.shape) > 1 for x in frame.variables.values()
    )


def _flattened(
    prefix: str, variables: dict[str, Variable], owner: Variable | None, seen: set[int]
) -> Iterator[tuple[str, Variable]]:
    for name, x in variables.items():
        if owner and owner.value.spoiled:
            x = replace(x, value=owner.value.spoiled)
        if owner and x.line is None:
            x = Variable(x.value, owner.line, Lineage(owner.lineage.sources))
        if not isinstance(x.value, Struct):
            yield prefix + name, x
        elif id(x.value) not in seen:
            seen.add(id(x.value))
            yield from _flattened(f"{prefix}{name}.", x.value.fields, x, seen)
