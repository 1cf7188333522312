"""Cases that one search has drawn, kept for the next search that would draw the very same.

Drawing costs more than checking, and neighbouring claims often have equal strategies. The dice do not depend
on the claim, so the shelf changes no result.
"""

from collections import OrderedDict
from collections.abc import Hashable
from functools import partial
from types import FunctionType
from typing import Any

from hypothesis.strategies import SearchStrategy

from ...strategies.drawing import Family, recipe_of
from ..values import made_as_new
from .trial import Trial

_ROOM = 2 * 10**6  # characters in the identities of all cases kept
_LEAST = 1000  # what the smallest case is taken to fill
_PLAIN = (type(None), bool, int, str, range)


class Shelf:
    """Drawn cases by a key that decides them. Those used longest ago give way."""

    def __init__(self) -> None:
        self._trials: OrderedDict[Hashable, Trial] = OrderedDict()
        self._filled = 0

    def get(self, key: Hashable) -> Trial | None:
        trial = self._trials.get(key)
        if trial is None or not made_as_new(trial.case):
            return None
        self._trials.move_to_end(key)
        return trial

    def put(self, key: Hashable, trial: Trial) -> None:
        """A case that cannot be looked into is not kept, since a claim may change it unseen."""
        if trial.identity is not None and key not in self._trials:
            self._trials[key] = trial
            self._filled += _size(trial)
            while self._filled > _ROOM:
                self._filled -= _size(self._trials.popitem(last=False)[1])


def _size(trial: Trial) -> int:
    return max(_LEAST, len(trial.identity or ""))


class _Same:
    """Equal only for one and the same object, which it keeps alive."""

    def __init__(self, value: object) -> None:
        self.value = value

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.value is self.value

    def __hash__(self) -> int:
        return id(self.value)


def _parts(value: Any) -> list[Any] | None:
    kind = type(value)
    if kind in (tuple, list):
        return list(value)
    if kind is dict:
        return list(value.items())
    if kind is FunctionType:
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        return [value.__code__, _Same(value.__globals__), value.__defaults__, value.__kwdefaults__, *cells]
    if kind is partial:
        return [value.func, value.args, value.keywords]
    if kind is Family:
        return [getattr(value.members, "__wrapped__", value.members), value.name, value.order]
    if isinstance(value, SearchStrategy) and (recipe := recipe_of(value)):
        return [recipe]
    return None


def make_of(strategy: SearchStrategy[Any] | None) -> Hashable:
    """What a strategy is made of: its code, and the values that the code was given.

    Two calls of one function on equal arguments give strategies of one make.
    """
    within: list[int] = []

    def make(value: Any) -> Hashable:
        if type(value) in _PLAIN:
            return type(value).__name__, value
        if id(value) in within or (parts := _parts(value)) is None:
            return value if type(value) is _Same else _Same(value)
        within.append(id(value))
        made = frozenset([(type(value), *map(make, parts))])  # a frozen set remembers its hash
        within.pop()
        return made

    try:
        return make(strategy)
    except (ValueError, RecursionError):  # a closure's empty cell is a ValueError
        return _Same(strategy)
