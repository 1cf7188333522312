"""A table of cases in one parameter, as the intervals of the real line on which it has each value."""

from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpq_mpoly, fmpq_poly

from .conditions import Condition
from .solver import exactly
from .tables import Case


class Root(NamedTuple):
    """The one root of an irreducible polynomial in [low, high]."""

    polynomial: fmpq_poly
    low: fmpq
    high: fmpq

    def __float__(self) -> float:
        return float(arb((self.low + self.high) / 2))


class Interval(NamedTuple):
    """An end that is None is at infinity."""

    start: Root | None
    end: Root | None
    has_start: bool
    has_end: bool


def _univariate(p: fmpq_mpoly) -> fmpq_poly:
    coefficients = [fmpq()] * (int(p.total_degree()) + 1)
    for powers, c in p.terms():
        coefficients[sum(powers)] = c
    return fmpq_poly(coefficients)


def _real_roots(f: fmpq_poly) -> list[Root]:
    if f.degree() == 1:
        return [Root(f, -f[0] / f[1], -f[0] / f[1])]
    balls = [z.real for z, _ in f.numer().complex_roots() if z.imag.is_zero()]
    return [Root(f, exactly(x.lower()), exactly(x.upper())) for x in balls]


def _separated(polynomials: Sequence[fmpq_poly]) -> list[Root]:
    """Every real root, ascending, in intervals that do not meet."""
    factors = {str(f): fmpq_poly(f) for p in polynomials for f, _ in p.numer().factor()[1]}
    precision = 64
    while True:
        with ctx.workprec(precision):
            roots = sorted((root for f in factors.values() for root in _real_roots(f)), key=lambda r: r.low)
        if all(a.high < b.low for a, b in pairwise(roots)):
            return roots
        precision *= 4


def _cells(roots: list[Root]) -> Iterator[tuple[Interval, fmpq]]:
    """The open intervals and the points between them, each with a rational number in it or next to it."""
    for start, end in pairwise([None, *roots, None]):
        if start and end:
            yield Interval(start, end, False, False), (start.high + end.low) / 2
        else:
            yield (
                Interval(start, end, False, False),
                start.high + 1 if start else end.low - 1 if end else fmpq(),
            )
        if end:
            yield Interval(end, end, True, True), end.low


def intervals(cases: Sequence[Case], domain: Sequence[Condition]) -> list[tuple[Interval, Hashable]]:
    """The longest intervals within the domain on which the value is one, from left to right."""
    conditions = [*domain, *(condition for case in cases for condition in case.conditions)]
    in_one = {str(p): _univariate(p) for p, _ in conditions}

    def value(cell: Interval, x: fmpq) -> list[Hashable]:
        def holds(condition: Condition) -> bool:
            p = in_one[str(condition.polynomial)]
            is_root = cell.start is not None and cell.has_start and not p % cell.start.polynomial
            return condition.sign.admits(0 if is_root else 1 if p(x) > 0 else -1)

        if not all(map(holds, domain)):
            return []
        return [next(case.value for case in cases if all(map(holds, case.conditions)))]

    found = []
    for values, run in groupby(_cells(_separated(list(in_one.values()))), key=lambda pair: value(*pair)):
        cells = [cell for cell, _ in run]
        whole = Interval(cells[0].start, cells[-1].end, cells[0].has_start, cells[-1].has_end)
        found += [(whole, x) for x in values]
    return found
