"""Fraction-free (Bareiss) elimination, over Q[s] and over Q[s, x₁, …, x_k].

After k steps every remaining entry is a minor of order k + 1 that borders the k pivots, so nothing grows
beyond the size of a minor, and the choice of pivots decides which minors are seen. That is an identity
of polynomials, so it stays true where a pivot on the way vanishes. Only the last pivot needs a zero test.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from math import prod
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_poly

from ..fields import ONE, Value, gcd
from ..fields.branch import current
from ..fields.symbolic import cleared, from_parts, ring_holding
from ..fields.work import spend
from .tables import Rows

Cost = Callable[[Value], int | None]  # of a pivot; None for an entry that counts as zero


def _cheapest(rows: Rows, cost: Cost) -> tuple[int, int, int] | None:
    costs = [
        (c, i, j) for i, row in enumerate(rows) for j, p in enumerate(row) if p and (c := cost(p)) is not None
    ]
    return min(costs, default=None)


def _eliminated(row: Sequence[Value], top: Sequence[Value], j: int, previous: Value) -> list[Value]:
    """One step on ``row`` with the pivot ``top[j]``; column j is dropped."""
    pivot, factor = top[j], row[j]
    if type(pivot) is fmpq_mpoly:
        spend(60 * len(row) + 3 * (len(pivot) * sum(map(len, row)) + len(factor) * sum(map(len, top))))
    result = [*row[:j], *row[j + 1 :]]
    if factor:
        pairs = zip(result, (*top[:j], *top[j + 1 :]))
        if pivot.is_one():
            result = [a - b * factor if b else a for a, b in pairs]
        else:
            result = [a * pivot - b * factor if b else a * pivot for a, b in pairs]
    elif not pivot.is_one():
        result = [a * pivot if a else a for a in result]
    return result if previous.is_one() else [p / previous if p else p for p in result]


class Step(NamedTuple):
    """The minors of one order are ``common`` times the entries of ``block``; the pivot is at (i, j)."""

    common: Value
    block: Rows
    i: int
    j: int

    def minor(self) -> Value:
        return self.common * self.block[self.i][self.j]


def bordering_minors(rows: Rows, cost: Cost = fmpq_poly.degree, one: Value = ONE) -> Iterator[Step]:
    """One step for each unit of rank, each with a least costly pivot.

    Over Q[s] the minors' common factor is kept apart, since in the numerator of a rational matrix it is most
    of them.
    """
    common = previous = one
    while found := _cheapest(rows, cost):
        step = Step(common, rows, *found[1:])
        yield step
        if not common.is_one():
            shared = previous.gcd(common**2)
            common, previous = common**2 / shared, previous / shared
        rows = [_eliminated(row, rows[step.i], step.j, previous) for k, row in enumerate(rows) if k != step.i]
        previous = step.minor()
        if one is ONE and len(rows) > 2 and (factor := gcd(chain(*rows))).degree() > 0:
            common, rows = common * factor, [[p / factor for p in row] for row in rows]


def determinant(rows: Rows, cost: Cost = fmpq_poly.degree, one: Value = ONE) -> Value:
    """The determinant of a square matrix: the last pivot, with the sign of the exchanges."""
    last, exchanges, rank = None, 0, 0
    for last in bordering_minors(rows, cost, one):
        exchanges, rank = exchanges + last.i + last.j, rank + 1
    if rank < len(rows):
        return one * 0
    return last.minor() * (-1) ** exchanges if last else one


class Reduction(NamedTuple):
    """[A B] after Gauss–Jordan elimination on the columns of A, from the left, times ``last``.

    ``solved`` has a row for each independent column, and ``pending`` the other rows. A row holds its entries
    in B, then those in the dependent columns. These depend on the earlier ones wherever no member of
    ``doubts`` vanishes: the pivots after which a column counted as zero without being so as written.
    """

    solved: dict[int, Sequence[Value]]
    pending: Rows
    last: Value
    doubts: list[Value]


def gauss_jordan(
    rows: Rows, n: int, cost: Cost = fmpq_poly.degree, one: Value = ONE, *, backward: bool = True
) -> Reduction:
    """Eliminate on the first n columns. Without ``backward`` only the keys of ``solved`` mean anything."""
    pending, previous, doubts = list(rows), one, []
    solved: dict[int, Sequence[Value]] = {}
    for column in range(n):
        if not (found := _cheapest([row[:1] for row in pending], cost)):
            doubts += [previous] * any(row[0] for row in pending)
            pending = [(*row[1:], row[0]) for row in pending]
            solved = {k: (*row[1:], *row[:1]) for k, row in solved.items()}
            continue
        top = pending.pop(found[1])
        pending = [_eliminated(row, top, 0, previous) for row in pending]
        if backward:
            solved = {k: _eliminated(row, top, 0, previous) for k, row in solved.items()}
        solved[column], previous = top[1:], top[0]
    return Reduction(solved, pending, previous, doubts)


class SymbolicRows:
    """Numbers or polynomials over Q(x₁, …, x_k), each row cleared of its denominators, for elimination."""

    def __init__(self, rows: Rows, level: int) -> None:
        self.ring, self._level, self._branch = ring_holding(chain(*rows)), level, current()
        self.rows, self._scales = cleared(rows, self.ring)

    def cost(self, p: fmpq_mpoly) -> int | None:
        """Prefer the pivots that are known to be nonzero, then the short ones."""
        if self._branch.vanishes(self.ring, p):
            return None
        return 100 * self._branch.doubt(self.ring, p) + len(p)

    def require(self, *pivots: fmpq_mpoly) -> None:
        """Go on where these are not zero. The branch queues the other cases."""
        for p in pivots:
            if not self._branch.any_nonzero(self.ring, [p]):
                self._branch.cannot_follow("the equations of one of its cases are too hard to work with")

    def value(self, top: fmpq_mpoly, bottom: fmpq_mpoly | None = None) -> Value:
        return from_parts(self.ring, top, bottom or self.ring.one, self._level)

    def det(self) -> Value:
        return self.value(determinant(self.rows, len, self.ring.one), prod(self._scales, start=self.ring.one))

    def steps(self, cost: Cost | None = None) -> Iterator[Step]:
        return bordering_minors(self.rows, cost or self.cost, self.ring.one)

    def rank(self) -> int:
        steps = list(self.steps())
        self.require(*(step.minor() for step in steps[-1:]))
        return len(steps)

    def reduction(self, n: int, *, backward: bool = True) -> Reduction:
        """``gauss_jordan``, with its doubts settled. Its last pivot is still to be required."""
        found = gauss_jordan(self.rows, n, self.cost, self.ring.one, backward=backward)
        self.require(*found.doubts)
        return found
