"""Strategies that keep their recipe, so that one definition serves sampling, replay and proof.

A recipe is a function of a ``Draw``. When cases are sampled, the draw has dice: those of Hypothesis, of a
search or of a stored counterexample. The prover's draw has none, and answers with indeterminates.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from hypothesis import reject
from hypothesis.strategies import SearchStrategy

from ..algebra import Matrix
from ..errors import EquivcheckError
from .dice import BEYOND, Dice, HypothesisDice, Kind, Source

T = TypeVar("T")
U = TypeVar("U")
P = ParamSpec("P")

# How large the structures may be. A verification profile sets it; this is the value elsewhere.
MAX_ORDER: ContextVar[int] = ContextVar("max_order", default=8)

_RETRIES = 8


@dataclass(frozen=True)
class Family:
    """Structures: ``members(max_order)`` lists them, ``name`` describes them, ``order`` measures one."""

    members: Callable[[int], Sequence[Any]]
    name: str
    order: Callable[[Any], int] | None


class Draw:
    """The ``draw`` of a composite strategy. Call it on a strategy for a value; other values pass through."""

    _dice: Dice | None = None

    def __init__(self, source: Source) -> None:
        self._source, self._dice = source, HypothesisDice(source)

    def __call__(self, wanted: Any) -> Any:
        if isinstance(wanted, _WithRecipe):
            return wanted.recipe(self)
        return self._foreign(wanted) if isinstance(wanted, SearchStrategy) else wanted

    # What a proof overrides. Run on these alone, a recipe reaches all that its name promises, or says not.

    def _foreign(self, strategy: SearchStrategy[Any]) -> Any:
        """A value from a strategy that has no recipe."""
        return self._source(strategy)

    def _choice(self, count: int) -> int:
        """Any number below ``count``."""
        assert self._dice
        return self._dice.pick(count, "choice")

    def _structure(self, family: Family) -> Any:
        """Any member of the family."""
        assert self._dice
        if not (members := family.members(MAX_ORDER.get())):
            reject()
        return members[self._dice.pick(len(members), "structure")]

    def _scalars(self, count: int, sparse: bool) -> list[Any]:
        """Any real numbers."""
        assert self._dice
        return self._numbers(count, "sparse" if sparse else "entries")

    def _invertible(self, n: int) -> Any:
        """Any invertible matrix: here a row permutation of L U, which each of them is."""
        assert self._dice
        x = self._numbers(n * n, "factors", n)
        L = [[x[i * n + j] if j < i else int(i == j) for j in range(n)] for i in range(n)]
        U = [[(x[i * n + j] or int(i == j)) if j >= i else 0 for j in range(n)] for i in range(n)]
        rows = [L.pop(k) for k in self._dice.picks(range(n, 0, -1))]
        return Matrix(rows, n) @ Matrix(U, n) if n > 1 else Matrix(U, n)

    def _group_element(self, n: int) -> Any:
        """Any invertible matrix. A proof may take each kind of elementary one instead, and says so."""
        return self._invertible(n)

    def _first(self, candidates: Iterable[T], condition: Callable[[T], object]) -> T:
        """The first candidate that meets the condition. The others only stand in for the first if it fails.

        So a proof takes the first alone, with the condition as a hypothesis.
        """
        for candidate in candidates:
            if condition(candidate):
                return candidate
        reject()

    def _such_that(self, strategy: SearchStrategy[T], condition: Callable[[T], object]) -> T:
        return self._first((self(strategy) for _ in range(_RETRIES)), condition)

    def _sampled_only(self, what: str) -> None:
        """Declare that the recipe reaches only some of ``what``, so no proof may rest on it."""

    # What serves only the distribution of samples. Without dice, each falls back on the methods above.

    def _numbers(self, count: int, kind: Kind, width: int = 0) -> list[Any]:
        """Like ``_scalars``, but sampled as suits their kind."""
        if self._dice is None:
            return self._scalars(count, False)
        return self._dice.numbers(count, kind, width) if count else []

    def _size(self, usual: Sequence[int]) -> int:
        """One of the usual sizes. Some samples go beyond them; a proof states the sizes that it covered."""
        if self._dice is None:
            return usual[self._choice(len(usual))]
        sizes = [*usual, *range(usual[-1] + 1, usual[-1] + 1 + BEYOND)]
        return sizes[self._dice.pick(len(sizes), "size")]

    def _variant(self, count: int) -> int:
        """One of ``count`` ways to go on. A proof takes way 0, so the others must reach nothing more."""
        return self._dice.pick(count, "variant") if self._dice else 0

    def _is_featured(self) -> bool:
        """Whether the next numbers begin with a value that the search wants tried, as a root for one."""
        return bool(self._dice and self._dice.pick(2, "featured"))

    def _either(self, general: Callable[[], T], sampled: Callable[[], T]) -> T:
        """Two routes to one set: with few indeterminates for a proof, or with rare structure made common."""
        return sampled() if self._dice else general()

    def _provided(self, value: T, condition: Callable[[T], object]) -> T:
        """``value``, under the hypothesis that it meets the condition."""
        return self._first([value], condition)


class _WithRecipe(SearchStrategy[T]):
    """Recipes make strategies for every case, so this is kept cheaper to make than Hypothesis's own."""

    def __init__(self, recipe: Callable[[Draw], T]) -> None:
        super().__init__()
        self.recipe = recipe

    def do_draw(self, data: Any) -> T:
        return self.recipe(Draw(data.draw))

    def map(self, pack: Callable[[T], U]) -> SearchStrategy[U]:
        return _WithRecipe(lambda draw: pack(draw(self)))

    def flatmap(self, expand: Callable[[T], SearchStrategy[U]]) -> SearchStrategy[U]:
        return _WithRecipe(lambda draw: draw(expand(draw(self))))

    def filter(self, condition: Callable[[T], Any]) -> SearchStrategy[Any]:
        return _WithRecipe(lambda draw: draw._such_that(self, condition))

    def __repr__(self) -> str:
        return f"{getattr(self.recipe, '__qualname__', 'recipe').partition('.')[0]}(...)"


def from_recipe(recipe: Callable[[Draw], T]) -> SearchStrategy[T]:
    """A Hypothesis strategy that remembers ``recipe``, as do its ``map``, ``flatmap`` and ``filter``."""
    return _WithRecipe(recipe)


def recipe_of(strategy: SearchStrategy[T]) -> Callable[[Draw], T] | None:
    return strategy.recipe if isinstance(strategy, _WithRecipe) else None


def composite(function: Callable[Concatenate[Draw, P], T]) -> Callable[P, SearchStrategy[T]]:
    """Like Hypothesis's ``composite``, but claims on the strategy can also be proved and replayed."""

    @wraps(function)
    def strategy(*args: P.args, **kwargs: P.kwargs) -> SearchStrategy[T]:
        return from_recipe(lambda draw: function(draw, *args, **kwargs))

    return strategy


def checked(value: Any, check: Callable[..., Any], *details: Any) -> Any:
    """``check(value, *details)``: at once for a value, and on each draw for a strategy."""
    if isinstance(value, SearchStrategy):
        return from_recipe(lambda draw: check(draw(value), *details))
    return check(value, *details)


def _size(value: Any, name: str, least: int) -> int:
    if isinstance(value, bool) or not isinstance(value, int) or value < least:
        raise EquivcheckError(f"{name} must be a whole number, at least {least}, not {value!r}")
    return value


def size(value: Any, name: str, least: int = 0) -> Any:
    """Validate an argument that is a size, or a strategy for one."""
    return checked(value, partial(_size, name=name, least=least))
