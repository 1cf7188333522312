"""Bounded proofs: a claim's own strategy and function, run on every structure with indeterminate entries.

The strategy's structures and choices are enumerated. Its conditions on entries are dropped, apart from
invertibility, so the proof covers at least the cases that meet the hypotheses.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeVar

from hypothesis.errors import UnsatisfiedAssumption
from hypothesis.strategies import SearchStrategy

from ...strategies.drawing import MAX_ORDER, Draw, Family
from .. import watchdog
from ..definition import Claim
from ..evaluation import describe, evaluate
from .symbolic import Field, TooManyIndeterminates, Undecided
from .symbolic_matrix import FIELD, SymbolicMatrix

T = TypeVar("T")


class NotProved(Exception):
    """``position`` numbers the structure at which the proof stopped, if the strategy draws one."""

    def __init__(self, message: str, position: int | None = None) -> None:
        super().__init__(message)
        self.position = position


class _NothingThere(BaseException):
    """The family has no structure of so small an order."""


class _GenericDraw(Draw):
    """Follows ``path`` through the strategy's choices, and takes the first of each beyond its end."""

    def __init__(self, path: list[int], field: Field) -> None:
        self.path, self.counts, self.field = path, list[int](), field
        self.family: Family | None = None  # the first that is drawn from
        self.position: int | None = None
        self.member: Any = None

    def _foreign(self, strategy: SearchStrategy[Any]) -> Any:
        raise Undecided("the strategy is not built from equivcheck's alone")

    def _sampled_only(self, what: str) -> None:
        raise Undecided(f"the strategy does not reach all {what}")

    def _choice(self, count: int) -> int:
        if len(self.counts) == len(self.path):
            self.path.append(0)
        self.counts.append(count)
        return self.path[len(self.counts) - 1]

    def _structure(self, family: Family) -> Any:
        if not (members := family.members(MAX_ORDER.get())):
            raise _NothingThere
        position = self._choice(len(members))
        if self.family is None:
            self.family, self.position, self.member = family, position, members[position]
        return members[position]

    def _scalars(self, count: int, sparse: bool) -> list[Any]:
        return [self.field.indeterminate() for _ in range(count)]

    def _invertible(self, n: int) -> Any:
        M = SymbolicMatrix([self._scalars(n, False) for _ in range(n)], n)
        self.field.assume_invertible(M)
        return M

    def _first(self, candidates: Iterable[T], condition: Callable[[T], object]) -> T:
        return next(iter(candidates))


def _prove_one(claim: Claim, path: list[int]) -> tuple[_GenericDraw, bool]:
    """Prove the case at ``path``. The flag is false if the hypotheses exclude it."""
    capacity = 16
    while True:
        watchdog.still_alive()
        draw = _GenericDraw(path, Field(capacity))
        token = FIELD.set(draw.field)
        try:
            check = evaluate(claim, draw(claim.given))
            if check is None or check:
                return draw, check is not None
            obstacle = "the statement is false there"
        except TooManyIndeterminates:
            capacity += capacity // 2
            continue
        except (_NothingThere, UnsatisfiedAssumption):
            return draw, False
        except Exception as error:
            obstacle = describe(error)
            obstacle = obstacle.partition(": ")[2] if isinstance(error, Undecided) else obstacle
        finally:
            FIELD.reset(token)
        where = f" for {draw.member}" if draw.family else ""
        raise NotProved(f"not proved{where}: {obstacle}", draw.position)


def _prove_all(claim: Claim) -> Iterator[_GenericDraw]:
    """Prove each path through the strategy's choices, depth first."""
    path: list[int] = []
    while True:
        draw, applies = _prove_one(claim, path)
        if applies:
            yield draw
        while path and path[-1] + 1 == draw.counts[len(path) - 1]:
            path.pop()
        if not path:
            return
        path[-1] += 1


def prove(claim: Claim, max_order: int) -> dict[str, Any]:
    """Prove ``claim`` for every structure up to ``max_order``, or raise ``NotProved``."""
    token = MAX_ORDER.set(max_order)
    try:
        proved = [(draw.family, draw.member, draw.field.divided) for draw in _prove_all(claim)]
    finally:
        MAX_ORDER.reset(token)
    if not proved:
        raise NotProved(f"not proved: no structure up to order {max_order} meets the hypotheses")
    family, members = proved[0][0], list({repr(member): member for _, member, _ in proved}.values())
    if family is None:
        scope = "at the sizes that its strategy fixes"
    elif family.order is None:
        scope = f"for the first {len(members)} of its strategy's {family.name}"
    else:
        max_order = max(map(family.order, members))
        scope = f"for all {len(members)} {family.name} with n ≤ {max_order}"
    entries = "all real entries" + " for which its inverses exist" * any(divided for *_, divided in proved)
    choices = f" ({len(proved)} cases, with the strategy's other choices)" * (len(proved) > len(members))
    summary = f"proved for {entries}, {scope}{choices}" + "; sampled beyond" * (family is not None)
    return {"max_order": max_order, "structures": len(members), "summary": summary}
