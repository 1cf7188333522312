"""Zeros and poles from the definitions by minors. They need no factorisation, so they serve symbolic entries.

Each takes the fewest tests that settle its own answer, since every test multiplies the cases.
"""

from collections.abc import Iterator
from itertools import chain, combinations, pairwise

from flint import fmpq_mpoly

from ..fields import Polynomial, RationalFunction, Value, gcd, monic
from ..fields.branch import current
from ..fields.functions import quotient, written_terms
from ..fields.polynomials import common_multiple
from ..fields.symbolic import formal_degree, parts, ring_holding
from ..fields.tower import POLYNOMIAL
from .elimination import SymbolicRows
from .tables import Rows

_FEW = 4  # with more rows and columns than this, a case for each constant pivot is cheaper than the minors


def _without_units(rows: Rows) -> tuple[int, Rows]:
    """How many constant pivots can be split off by unimodular operations, and what then remains."""
    count, ring = 0, ring_holding(chain(*rows))
    while constants := [
        (current().doubt(ring, parts(p, ring)[0]), i, j)
        for i, row in enumerate(rows)
        for j, p in enumerate(row)
        if formal_degree(p) == 0
    ]:
        doubt, i, j = min(constants)
        if doubt and min(len(rows), len(rows[0])) <= _FEW:
            break
        top = [p / rows[i][j][0] for p in rows[i]]
        others = [row for k, row in enumerate(rows) if k != i]
        rows = [[a - row[j] * b for k, (a, b) in enumerate(zip(row, top)) if k != j] for row in others]
        count += 1
    return count, rows


def _minors(rows: Rows, order: int) -> Iterator[Value]:
    for chosen in combinations(rows, order):
        for columns in combinations(range(len(rows[0]) if rows else 0), order):
            yield SymbolicRows([[row[j] for j in columns] for row in chosen], POLYNOMIAL).det()


def _divisors(rows: Rows) -> Iterator[Value]:
    """The gcds of the minors of the orders r, r − 1, …, 1, where r is the rank."""
    found = Polynomial()
    for order in range(min(len(rows), len(rows[0]) if rows else 0), 0, -1):
        if found := found if found.degree() == 0 else gcd(_minors(rows, order)):
            yield found


def invariant_factors(rows: Rows) -> tuple[Value, ...]:
    units, rest = _without_units(rows)
    divisors = [Polynomial(1)] * (units + 1) + list(_divisors(rest))[::-1]
    return tuple(b // a for a, b in pairwise(divisors))


def zero_polynomial(rows: Rows) -> Value:
    """The product of the invariant factors."""
    return next(_divisors(_without_units(rows)[1]), Polynomial(1))


def _rational_minors(numerator: Rows, d: Value, order: int) -> list[RationalFunction]:
    return [quotient(minor, d**order) for minor in _minors(numerator, order)]


def pole_polynomial(numerator: Rows, d: Value) -> Value:
    """The least common denominator of all the minors of N / d."""
    orders = range(1, min(len(numerator), len(numerator[0]) if numerator else 0) + 1)
    terms = [written_terms(x) for order in orders for x in _rational_minors(numerator, d, order)]
    multiple = common_multiple([den for _, den in terms])
    return monic(multiple // gcd([multiple, *(num * (multiple // den) for num, den in terms)]))


def transmission_zero_polynomial(numerator: Rows, d: Value) -> Value:
    """The gcd of the largest nonzero minors of N / d, each written over the pole polynomial."""
    poles, rank = pole_polynomial(numerator, d), SymbolicRows(numerator, POLYNOMIAL).rank()
    return gcd(num * poles // den for num, den in map(written_terms, _rational_minors(numerator, d, rank)))


def orders_at_infinity(rows: Rows) -> tuple[int, ...]:
    """A pivot of the highest degree as written is a minor of the highest degree, once its own is tested."""
    cleared = SymbolicRows(rows, POLYNOMIAL)

    def cost(p: fmpq_mpoly) -> int | None:
        degree = formal_degree(cleared.value(p))
        return None if degree < 0 else (cleared.cost(cleared.ring.slices(p)[degree]) or 0) - (degree << 40)

    degrees = [cleared.value(step.minor()).degree() for step in cleared.steps(cost)]
    return tuple(a - b for a, b in pairwise([0, *degrees]))
