"""A simple rational point on a branch."""

from contextlib import suppress
from math import gcd

from flint import fmpq

from ..fields import Rational
from ..fields.branch import Branch
from ..fields.rings import Variable, places_in
from ..fields.work import Budget, OutOfSteps, within
from .settling import finest_cases
from .solver import real_point

_STEPS = 40_000_000
_INTEGERS = [fmpq(sign * n) for n in range(70) for sign in (1, -1)][1:]
_FRACTIONS = [
    fmpq(sign * p, q) for q in range(2, 11) for p in range(1, 11) for sign in (1, -1) if gcd(p, q) == 1
]
_CANDIDATES = (_INTEGERS[:7], _INTEGERS[:21] + _FRACTIONS[:10], _INTEGERS + _FRACTIONS)

Point = dict[Variable, Rational]


def _search(start: Branch, candidates: list[fmpq]) -> Point | None:
    """Give one variable after another the first value that leaves the rest a solution."""
    for branch in finest_cases(start):
        ring = branch.ring
        if any(len(places_in(e)) == 1 for e in branch.equations):  # irreducible, so its roots are irrational
            continue
        free = [place for variable, place in ring.place.items() if variable not in branch.solved]
        if not free:
            zero = [0] * len(ring.generators)
            return {v: Rational(top(*zero) / bottom(*zero)) for v, (top, bottom) in branch.solved.items()}
        if (near := real_point(branch) if branch.positive else None) is False:
            continue
        tied = [place for e in branch.equations for place in places_in(e)]
        place = max(tied, key=lambda i: max(e.degrees()[i] for e in branch.equations)) if tied else free[0]
        hints = [near[place]] if isinstance(near, dict) and place in near else []
        for value in candidates + [
            c for hint in hints for c in (fmpq(hint.round()), fmpq((hint * 10**6).round(), 10**6), hint)
        ]:
            if (
                point := _search(branch.child(zero=[ring.generators[place] - value]), candidates)
            ) is not None:
                return point
    return None


def rational_point(branch: Branch) -> Point | None:
    """A value for every variable of a branch without constants, or None if a bounded search finds none."""
    for candidates in _CANDIDATES:
        with suppress(OutOfSteps), within(Budget(_STEPS)):
            if (point := _search(branch, candidates)) is not None:
                return point
    return None
