"""What a claim returns for one case: whether it held, and the values that show why not."""

import dis
import inspect
import sys
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from types import CodeType
from typing import Any

from ..algebra import BaseMatrix

Names = tuple[str, str]

dropped: list[int] = []  # the line of the latest check that failed and whose result was thrown away


@dataclass(frozen=True)
class Check:
    """The outcome of one case. ``sides`` names the two of ``values`` that were compared, if any."""

    passed: bool
    message: str = ""
    values: Mapping[str, Any] = field(default_factory=dict)
    sides: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.passed


@cache
def _drops_result(code: CodeType, offset: int) -> bool:
    following = (step.opname for step in dis.get_instructions(code) if step.offset > offset)
    return next(following, "") == "POP_TOP"


def _heeded(check: Check) -> Check:
    """Note a failed check that stands alone as a statement, as if it were an ``assert``."""
    if not check.passed:
        caller = sys._getframe(2)
        if _drops_result(caller.f_code, caller.f_lasti):
            dropped[:] = [caller.f_lineno]
    return check


def _value(value: Any) -> Any:
    if inspect.ismethod(value):
        raise TypeError(f"{value.__name__} is a method: call it, as in {value.__name__}()")
    return value


def _truth(condition: object) -> bool:
    """Refuses what Python takes for true whatever it holds."""
    is_list = isinstance(condition, list | tuple) and all(isinstance(x, bool | Check) for x in condition)
    if isinstance(condition, Iterator) or (is_list and not all(condition)):  # type: ignore[arg-type]
        raise TypeError("a condition is one truth value, not several: use all(...) or any(...)")
    return bool(_value(condition))


def _compared(
    passed: object, relation: str, left: Any, right: Any, names: Names, shown: dict[str, Any]
) -> Check:
    first, second = names if names[0] != names[1] else (f"{names[0]} (left)", f"{names[1]} (right)")
    sides = {first: left, second: right}
    return Check(bool(passed), f"{first} {relation} {second}", sides | shown | sides, (first, second))


def _listed(value: Any) -> Any:
    return value.tolist() if hasattr(type(value), "tolist") else value


def _same(left: Any, right: Any) -> object:
    sequences = (list, tuple, range)
    if any(isinstance(x, sequences) or hasattr(type(x), "__array_interface__") for x in (left, right)):
        left, right = _listed(left), _listed(right)
    if isinstance(left, sequences) and isinstance(right, sequences):
        return len(left) == len(right) and all(map(_same, left, right))
    if isinstance(left, dict) and isinstance(right, dict):
        return left.keys() == right.keys() and all(_same(value, right[key]) for key, value in left.items())
    return left == right


def equal(left: Any, right: Any, /, *, names: Names = ("left", "right"), **shown: Any) -> Check:
    """``left == right``, where lists, tuples, arrays and a matrix's rows compare by their items.

    Keywords are further values to show with a counterexample.
    """
    return _heeded(_compared(_same(_value(left), _value(right)), "=", left, right, names, shown))


def at_most(left: Any, right: Any, /, *, names: Names = ("left", "right"), **shown: Any) -> Check:
    """``left <= right``."""
    return _heeded(_compared(left <= right, "≤", left, right, names, shown))


def iff(left: object, right: object, /, *, names: Names = ("left", "right"), **shown: Any) -> Check:
    """Both conditions are true, or both are false."""
    left, right = _truth(left), _truth(right)
    return _heeded(_compared(left == right, "⇔", left, right, names, shown))


def holds(condition: object, message: str = "", /, **shown: Any) -> Check:
    """``condition`` is true; ``message`` says what should be so. A matrix is true unless it is zero."""
    passed = condition != 0 if isinstance(condition, BaseMatrix) else _truth(condition)
    return _heeded(Check(passed, message, shown))


def all_of(first: Check, /, *others: Check) -> Check:
    """The first check that fails, if one does."""
    failed = next((check for check in (first, *others) if not _truth(check)), first)
    return _heeded(failed) if isinstance(failed, Check) else failed
