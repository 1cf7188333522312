"""The draw of one case, and what is known of the case before any claim has seen it."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from hypothesis import strategies as hs

from ...strategies.dice import HypothesisDice
from ...strategies.drawing import Draw, Family
from ..values import keep_draws, whole_inputs
from .identity import identity
from .scope import Ranges, ranges_of
from .tape import Recorder


class NoRecipe(BaseException):
    """The strategy needs Hypothesis, and cannot be run on our dice."""


class Trial(Draw):
    """Draws from recorded dice or from Hypothesis's ``data``, and notes the first structure."""

    case: Any

    def __init__(self, origin: Recorder | hs.DataObject) -> None:
        self.structure: tuple[Family, Any] | None = None
        self.origin = origin
        self._ranges: dict[tuple[str, ...], Ranges] = {}
        if isinstance(origin, Recorder):
            self._dice = origin
        else:
            self._source = keep_draws(origin)
            self._dice = HypothesisDice(self._source)

    def _foreign(self, strategy: hs.SearchStrategy[Any]) -> Any:
        if isinstance(self.origin, Recorder):
            raise NoRecipe
        return self._source(strategy)

    def _structure(self, family: Family) -> Any:
        member = super()._structure(family)
        self.structure = self.structure or (family, member)
        return member

    def draws(self) -> str:
        """All the chance that went into the case so far."""
        origin = self.origin
        return ascii(origin.tape if isinstance(origin, Recorder) else origin.conjecture_data.choices)

    @cached_property
    def identity(self) -> str | None:
        return identity(self.case)

    def ranges(self, parameters: Sequence[str]) -> Ranges:
        """The case's measures, under the names that a function with these parameters gives its parts."""
        inputs = whole_inputs(self.case, parameters)
        if (names := tuple(inputs)) not in self._ranges:
            self._ranges[names] = ranges_of(inputs, self.structure)
        return self._ranges[names]
