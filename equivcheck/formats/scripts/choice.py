"""The one rule for which of a file's models is meant.

1. The last model object that was given a name, passing over those with no exact form.
2. If there is none, the last one that was made without a name, as in ``step(ss(A, B, C, D))``.
3. If there is none, the names of the matrices decide. Two readings that are equally good are refused.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ...algebra.parsing import Context, quoted
from ...errors import EquivcheckError
from ..keys import KEY_GUIDE
from ..source import Reading, Source
from .assembly import named_model, object_model
from .naming import Candidate, Names, Rank, is_inexact
from .values import Stored, System, Unknown, Variable, current

UNNAMED = "ans"


@dataclass
class Workspace:
    """What a file leaves behind. A struct's fields are variables of their own, such as ``plant.A``."""

    variables: dict[str, Variable] = field(default_factory=dict)
    objects: dict[str, Variable] = field(default_factory=dict)  # the one made last comes last
    unnamed: Variable | None = None
    from_calls: dict[str, Candidate] = field(default_factory=dict)  # the arguments of eig(K, M), …
    hidden: Unknown | None = None  # a statement that may have made variables out of our sight
    has_stray: bool = False  # it may even be a piece of the model, written in a way that we do not read


def _meant_object(objects: Mapping[str, Variable]) -> tuple[str, Variable] | None:
    """The states of ss(G) are the library's choice, so G itself is meant."""
    exact = {name: x.earlier if is_inexact(x) else x for name, x in objects.items()}
    named = {id(x.value) for x in exact.values() if x}
    for name, x in reversed(exact.items()):
        value = x and current(x.value)
        if isinstance(value, System) and id(value.converted_from) in named:
            return next((k, y) for k, y in reversed(exact.items()) if y and y.value is value.converted_from)
        if x:
            return name, x
    return None


def _label(candidate: Candidate) -> str:
    """A struct goes by its own name, and other matrices by that of the first."""
    return candidate.prefix[:-1] if candidate.prefix and len(candidate.parts) > 1 else candidate.name


def _line(candidate: Candidate) -> int | None:
    return next(iter(candidate.parts.values())).line


def _described(name: str, line: int | None) -> str:
    return f"{name} in line {line}" if line else name


def _two_readings(readings: list[str]) -> EquivcheckError:
    listing = " and ".join(readings) if len(readings) < 3 else ", ".join(readings[:6])
    return EquivcheckError(f"there is more than one model here ({listing}); choose one with --model NAME")


class _Choice:
    def __init__(self, workspace: Workspace, context: Context) -> None:
        self.workspace, self.context = workspace, context
        self.objects = dict(workspace.objects)
        if workspace.unnamed and UNNAMED not in self.objects:
            self.objects = {UNNAMED: workspace.unnamed} | self.objects
        live = {id(x.value) for x in self.objects.values() if isinstance(x.value, (System, Unknown, Stored))}
        self.names = Names({k: x for k, x in workspace.variables.items() if id(x.value) not in live})
        self.candidates = self.names.candidates(workspace.from_calls.values())

    def _reading(self, model: Any, name: str, line: int | None) -> Reading:
        """The matrices that a call has taken are not listed as another model."""
        inside = {source for x in self.objects.values() for source in x.lineage.sources}
        listed = [
            _label(candidate)
            for candidate in self.candidates
            if candidate.rank <= Rank.CLEAR and not all(x.lineage in inside for x in candidate.parts.values())
        ]
        others = tuple(other for other in dict.fromkeys([*self.objects, *listed]) if other != name)
        return Reading(model, Source(name, line, others))

    def _object(self, name: str, variable: Variable) -> Reading:
        return self._reading(object_model(name, variable), name, variable.line)

    def _named(self, candidate: Candidate) -> Reading:
        """After a load, the matrices must be typed out so far that none is likely to come from it."""
        keys, hidden = candidate.parts.keys(), self.workspace.hidden
        is_whole = candidate.rank <= Rank.CLEAR and ("A" not in keys or keys >= {"B", "C"})
        if hidden and (self.workspace.has_stray or not is_whole):
            raise EquivcheckError(str(hidden))
        model = named_model(candidate, self.workspace.variables, self.context)
        return self._reading(model, _label(candidate), _line(candidate))

    def by_name(self, name: str) -> Reading:
        if variable := self.objects.get(name):
            return self._object(name, variable.earlier or variable if is_inexact(variable) else variable)
        ranked = [*self.names.best(self.candidates), *self.candidates]
        if candidate := next((x for x in ranked if name in (_label(x), x.name)), None):
            return self._named(replace(candidate, doubt="") if len(candidate.parts) == 1 else candidate)
        if variable := self.workspace.variables.get(name):
            key = "G" if self.names.sort(variable) == "function" else "A"
            return self._named(Candidate(name, {key: variable}, Rank.LAST))
        models = [*self.objects, *(_label(x) for x in self.candidates if x.rank <= Rank.LIKELY)]
        listing = f"; the file has {', '.join(list(dict.fromkeys(models))[:12])}" if models else ""
        raise EquivcheckError(f"there is no model named {quoted(name)}{listing}")

    def by_rule(self) -> Reading:
        """Its source tells of the last model, if that had to be passed over."""
        model, source = self._meant()
        name, last = next(reversed(self.objects.items()), ("", None))
        if source and last and is_inexact(last):
            source = replace(
                source, passed_over=f"{_described(name, last.line)}: {current(last.value).cause}"
            )
        return Reading(model, source)

    def _meant(self) -> Reading:
        if len(self.objects) > 1 and not any(x.line for x in self.objects.values()):
            raise _two_readings(list(self.objects))  # a data file does not say which came last
        if meant := _meant_object(self.objects):
            return self._object(*meant)
        best = self.names.best(self.candidates)
        if len(best) > 1 and not self.workspace.hidden:
            raise _two_readings([_described(_label(x), _line(x)) for x in best])
        if self.objects and (not best or best[0].rank > Rank.LIKELY):
            return self._object(*list(self.objects.items())[-1])
        if best:
            return self._named(best[0])
        values = [current(x.value) for x in self.workspace.variables.values()]
        why = [f" ({x})" for x in (*values, self.workspace.hidden) if isinstance(x, Unknown)][-1:]
        raise EquivcheckError(
            f"no model was found; make one with ss or tf, or name the matrices {KEY_GUIDE}{''.join(why)}"
        )


def choose(workspace: Workspace, context: Context, name: str | None = None) -> Reading:
    """The model that ``name`` picks, or else the one that the rule does."""
    choice = _Choice(workspace, context)
    return choice.by_rule() if name is None else choice.by_name(name)


def read_variables(variables: Mapping[str, Stored], context: Context, name: str | None = None) -> Reading:
    """The model among the variables of a data file."""
    found = {key: Variable(x) for key, x in variables.items()}
    objects = {key: x for key, x in found.items() if x.value.sort == "system"}
    return choose(Workspace(found, objects), context, name)
