"""What a claim returns for one case: whether it held, and the values that show why not."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from ..algebra import BaseMatrix

Names = tuple[str, str]


@dataclass(frozen=True)
class Check:
    """The outcome of one case. ``sides`` names the two of ``values`` that were compared, if any."""

    passed: bool
    message: str = ""
    values: Mapping[str, Any] = field(default_factory=dict)
    sides: tuple[str, ...] = ()

    def __bool__(self) -> bool:
        return self.passed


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
    return _compared(_same(left, right), "=", left, right, names, shown)


def at_most(left: Any, right: Any, /, *, names: Names = ("left", "right"), **shown: Any) -> Check:
    """``left <= right``."""
    return _compared(left <= right, "≤", left, right, names, shown)


def iff(left: object, right: object, /, *, names: Names = ("left", "right"), **shown: Any) -> Check:
    """Both conditions are true, or both are false."""
    left, right = bool(left), bool(right)
    return _compared(left == right, "⇔", left, right, names, shown)


def holds(condition: object, message: str = "", /, **shown: Any) -> Check:
    """``condition`` is true; ``message`` says what should be so. A matrix counts as true unless it is zero."""
    return Check(condition != 0 if isinstance(condition, BaseMatrix) else bool(condition), message, shown)


def all_of(first: Check, /, *others: Check) -> Check:
    """The first check that fails, if one does."""
    return next((check for check in (first, *others) if not check), first)
