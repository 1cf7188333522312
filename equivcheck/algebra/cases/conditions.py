"""Sets of real points that are given by polynomials' signs, and whether they are empty."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from flint import fmpq_mpoly, fmpq_poly

from ..fields.branch import Branch
from ..fields.work import product
from .settling import finest_cases
from .solver import is_possible


class Sign(Enum):
    """In the order in which a reader would rather do without them."""

    NONZERO = "≠"
    NONNEGATIVE = "≥"
    POSITIVE = ">"
    ZERO = "="

    def admits(self, sign: int) -> bool:
        return {"≠": sign != 0, "≥": sign >= 0, ">": sign > 0, "=": sign == 0}[self.value]


class Condition(NamedTuple):
    polynomial: fmpq_mpoly
    sign: Sign

    def denial(self) -> Condition:
        """The condition that holds exactly where this one fails."""
        p, sign = self
        if sign in (Sign.ZERO, Sign.NONZERO):
            return Condition(p, Sign.NONZERO if sign is Sign.ZERO else Sign.ZERO)
        return Condition(-p, Sign.NONNEGATIVE if sign is Sign.POSITIVE else Sign.POSITIVE)


def reading_order(condition: Condition) -> tuple[int, int, int, list[int]]:
    """A key that puts equations first, and short polynomials before long ones."""
    p, sign = condition
    return -list(Sign).index(sign), len(p), int(p.total_degree()), [-k for k in p.monomial(0)]


def primitive(p: fmpq_mpoly) -> fmpq_mpoly:
    """The positive multiple of a nonzero p whose coefficients are coprime integers."""
    coefficients = fmpq_poly(p.coeffs())
    return p * coefficients.denom() / coefficients.numer().content()


class Region(NamedTuple):
    """The points of a branch at which some further polynomials are not negative."""

    branch: Branch
    nonnegative: tuple[fmpq_mpoly, ...] = ()

    def where(self, conditions: Iterable[Condition]) -> Region | None:
        """The part that meets the conditions, or None if a glance shows that it is empty."""
        branch, nonnegative, ring = self.branch.child(), self.nonnegative, self.branch.ring
        for p, sign in conditions:
            if sign is Sign.ZERO:
                branch.equations += filter(None, branch.substituted(p)[:1])
            elif sign is Sign.NONNEGATIVE:
                nonnegative += (p,)
            elif not (branch.assume_positive if sign is Sign.POSITIVE else branch.assume_nonzero)(ring, p):
                return None
        return Region(branch, nonnegative)

    def pieces(self) -> Iterator[Region]:
        """Settled regions that make up this one, without those that are known to be empty."""
        for branch in finest_cases(self.branch):
            weak = [p for q in self.nonnegative if (p := product(*branch.substituted(q)))]
            if is_possible(branch, weak) is not False:
                yield Region(branch, self.nonnegative)

    def may_meet(self, conditions: Iterable[Condition] = ()) -> bool:
        """False only if it is certain that no point of the region meets the conditions."""
        return (part := self.where(conditions)) is not None and next(part.pieces(), None) is not None

    def conditions(self) -> list[Condition]:
        branch, ring = self.branch, self.branch.ring
        zero = [ring.generator(v) * bottom - top for v, (top, bottom) in branch.solved.items()]
        zero += [e for e in branch.equations if e not in ring.relations]
        groups = (
            ([p / p.leading_coefficient() for p in zero], Sign.ZERO),
            (branch.positive, Sign.POSITIVE),
            (self.nonnegative, Sign.NONNEGATIVE),
            (branch.nonzero, Sign.NONZERO),
        )
        return [Condition(primitive(p), sign) for group, sign in groups for p in group]
