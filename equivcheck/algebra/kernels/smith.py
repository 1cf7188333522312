"""Invariant factors and orders at infinity over Q[s], and the Smith form with its transformations."""

from collections.abc import Callable
from functools import partial
from itertools import chain, islice, pairwise

from flint import fmpq_poly

from ..fields import ONE, ZERO, gcd
from ..fields.polynomials import over_q
from ..fields.symbolic import any_nonzero
from ..fields.tower import POLYNOMIAL
from .elimination import bordering_minors
from .hermite import hermite_decomposition
from .tables import Rows, sparse_product, symbolic_product, transposed


def _multiplicity(f: fmpq_poly, p: fmpq_poly) -> int:
    count = 0
    while True:
        p, rest = divmod(p, f)
        if rest:
            return count
        count += 1


def _local_orders(rows: Rows, valuation: Callable[[fmpq_poly], int], rank: int) -> list[int]:
    """The first ``rank`` orders at one place. Pivots of least valuation are minors of least valuation."""
    least = [valuation(step.minor()) for step in islice(bordering_minors(rows, valuation), rank)]
    return [b - a for a, b in pairwise([0, *least])]


def orders_at_infinity(rows: Rows) -> tuple[int, ...]:
    return tuple(_local_orders(rows, lambda p: -p.degree(), len(rows)))


def invariant_factors(rows: Rows) -> tuple[fmpq_poly, ...]:
    """The monic invariant factors, one per unit of rank r.

    One elimination gives a minor of order r − 1 and the minors of order r that border it. A prime that does
    not divide the first occurs in the last invariant factor only, as often as in the gcd of the others. For
    each remaining prime of that gcd, the elimination is taken up again from the last pivot that the prime
    does not divide, after reducing the entries by its power.
    """
    steps = list(bordering_minors(rows))
    if not steps:
        return ()
    pivots = [ONE, *(step.minor() for step in steps[:-1])]
    rank, common = len(steps), steps[-1].common * gcd(chain(*steps[-1].block))
    factors = [ONE] * rank
    for f in (p / p.leading_coefficient() for p, _ in common.gcd(pivots[-1]).factor()[1]):
        power = f ** _multiplicity(f, common)
        common //= power
        k, modulus = next(k for k in reversed(range(rank)) if pivots[k] % f), power * f
        reduced = [[p * steps[k].common % modulus for p in row] for row in steps[k].block]
        orders = _local_orders(reduced, partial(_multiplicity, f), rank - k)
        factors[k:] = [p * f**order for p, order in zip(factors[k:], orders)]
    return (*factors[:-1], factors[-1] * common)


def polynomial_product(left: Rows, right: Rows, ncols: int) -> Rows:
    if over_q(chain(*left, *right)):
        return sparse_product(left, right, ncols, ZERO)
    return symbolic_product(left, transposed(right, ncols), POLYNOMIAL)


def _identity(n: int) -> Rows:
    return [[ONE if i == j else ZERO for j in range(n)] for i in range(n)]


def by_constant_pivots(rows: Rows, n: int) -> tuple[Rows, Rows, Rows]:
    """Over Q, the rows of diag(I, rest), U and V with U P V equal to it. No constant stays in the rest.

    The emptiest column goes first, which keeps U sparse. This suits a sparse P; a dense one would swell.
    """
    m = len(rows)
    # [P U; V 0], so that an operation on P records itself.
    M = [[*row, *unit] for row, unit in zip(rows, _identity(m))]
    M += [[*row, *[ZERO] * m] for row in _identity(n)]
    for k in range(min(m, n)):
        heights = {j: sum(bool(row[j]) for row in M[k:m]) for j in range(k, n)}
        pivots = [(heights[j], i, j) for i in range(k, m) for j in heights if M[i][j].degree() == 0]
        if not pivots:
            break
        _, i, j = min(pivots)
        M[i], M[k] = M[k], [p / M[i][j][0] for p in M[i]]
        for row in M:
            row[j], row[k] = row[k], row[j]
        for row in M[k + 1 : m]:
            if factor := row[k]:
                row[:] = [p - factor * q if q else p for p, q in zip(row, M[k])]
        for j in range(k + 1, n):
            if factor := M[k][j]:
                for row in (M[k], *M[m:]):
                    row[j] -= factor * row[k]
    return [row[:n] for row in M[:m]], [row[n:] for row in M[:m]], [row[:n] for row in M[m:]]


def smith_decomposition(rows: Rows, n: int) -> tuple[Rows, Rows, Rows]:
    """The rows of S, U and V with U P V = S, by column and row Hermite forms in turn (Kannan and Bachem)."""
    m = len(rows)
    U, V = _identity(m), _identity(n)
    while True:
        columns, right = hermite_decomposition(transposed(rows, n), m)
        rows, left = hermite_decomposition(transposed(columns, m), n)
        U, V = polynomial_product(left, U, m), polynomial_product(V, transposed(right, n), n)
        if any_nonzero(p for i, row in enumerate(rows) for j, p in enumerate(row) if i != j):
            continue
        d = [rows[k][k] for k in range(min(m, n))]
        k = next((k for k in range(len(d) - 1) if d[k + 1] and d[k + 1] % d[k]), None)
        if k is None:
            return rows, U, V
        # With both entries in row k, the next Hermite form puts their gcd first.
        rows, U = ([*M[:k], [a + b for a, b in zip(M[k], M[k + 1])], *M[k + 1 :]] for M in (rows, U))
