"""Calls of the functions that the script defines."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from ...algebra.arithmetic import LimitError
from .matrices import TOO_LONG
from .memory import Closure, Frame, derived
from .terms import Terms
from .values import (
    Lineage,
    Results,
    Unknown,
    Variable,
    current,
    is_model,
)

_MAX_DEPTH = 12


class Jump(Exception):
    """A break, a continue or a return on its way."""

    def __init__(self, kind: str, value: Any = None) -> None:
        self.kind, self.value = kind, value


class Closures(Terms):
    uncalled: Closure | None = None  # the one function of a file that never calls it
    _active: tuple[tuple[Closure, bool], ...] = ()

    def enter_blindly(self, closure: Closure, values: list[Any], why: Unknown) -> Unknown:
        """Follow a call that may or may not be made, and whose arguments are among ``values``."""
        if (closure, True) not in self._active:
            made, unnamed = self.made, self.memory.root.unnamed
            anything = replace(derived(why, shares=values), foreign=False)
            names = [
                x.parts[0].text if x.kind == "splat" else x.text for x in closure.definition.parts[0].parts
            ]
            with self.doubting(why):
                self._followed(closure, dict.fromkeys(names, anything), why.line, 1)
            self.made, self.memory.root.unnamed = made, unnamed
        return replace(derived(why, shares=values), may_be_model=True, of_systems=any(map(is_model, values)))

    def enter(
        self, closure: Closure, given: list[Any], keywords: dict[str, Any], line: int, results: int
    ) -> Any:
        parameters = closure.definition.parts[0].parts
        values, names = [*given, *keywords.values()], [x.text for x in parameters]
        if len(self._active) > _MAX_DEPTH or self.budget.exhausted or (closure, True) in self._active:
            return self.enter_blindly(closure, values, Unknown(line, TOO_LONG, error=LimitError))
        defaults = {
            key: self.context.symbol(key) if key in self.context.values else x
            for key, x in closure.defaults.items()
        }
        arguments = defaults | dict(zip(names, given)) | keywords
        late = {x.text for x in parameters if x.kind == "keyword"}
        is_plain = all(x.kind in ("name", "keyword") and x.text != "varargin" for x in parameters)
        fits = len(given) <= len(names) and (
            arguments.keys() | late == set(names) or not (self.in_place or keywords)
        )
        if not (is_plain and fits):
            return self.enter_blindly(
                closure, values, Unknown(line, "the arguments of this call are not followed")
            )
        if self.language == "matlab" and closure.definition.text:
            arguments["nargin"] = self.on.settled(len(given))
        result = self._followed(closure, arguments, line, results)
        self.report = None
        return result

    def _followed(self, closure: Closure, arguments: dict[str, Any], line: int, results: int) -> Any:
        memory, (parameters, outputs, body) = self.memory, closure.definition.parts
        lineage = Lineage(tuple(self.read))
        frame = Frame({key: Variable(x, line, lineage) for key, x in arguments.items()}, parent=closure.frame)
        doubts, caller = self.doubts, memory.frame
        self.doubts = {"block": self.doubt} if self.doubt else {}
        self._active += ((closure, bool(self.doubt)),)
        memory.callers.append(caller)
        memory.frame = frame
        try:
            for x in parameters.parts:  # Julia works a default out at each call
                if x.kind == "keyword" and x.text not in arguments:
                    is_set = x.text in self.context.values
                    value = self.context.symbol(x.text) if is_set else self.run(x.parts[0])
                    frame.variables[x.text] = Variable(value, line, lineage)
            try:
                value = self.run(body)
            except Jump as jump:
                value = jump.value
            if outputs.kind == "list":
                found = [self.run(part) for part in outputs.parts[: max(results, 1)]]
                value = Results(found) if len(found) > 1 else found[0] if found else None
            if why := self.doubts.get("function"):
                value = derived(why, is_model(value), [value, *arguments.values(), *why.shares])
                value.may_be_model = True
        finally:
            memory.frame, self.doubts, self._active = memory.callers.pop(), doubts, self._active[:-1]
        is_main = arguments.keys() <= {"nargin", *closure.defaults} and value is None
        is_main &= not closure.definition.text.startswith("__")
        if (is_main or closure is self.uncalled) and not self.doubt:
            caller.main = frame if frame.variables else caller.main
        memory.poison(memory.root, memory.volatile, Unknown(line, "this call may change a global variable"))
        return current(value)
