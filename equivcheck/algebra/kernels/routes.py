"""Which method answers a question about a polynomial matrix, given by its rows and its number of columns."""

from itertools import chain
from math import prod

from ..fields import ONE, ZERO, Value
from ..fields.polynomials import highest_degree, over_q
from ..fields.symbolic import any_nonzero, formal_degree
from ..fields.tower import POLYNOMIAL
from . import echelon, elimination, kronecker, minors, nullspace, smith
from .elimination import SymbolicRows
from .tables import Dense, Rows, dense, transposed

SAMPLE_POINT = 101  # full rank at any one point proves full rank
SMALL_PENCIL = 7


def _is_symbolic(rows: Rows) -> bool:
    return not over_q(chain(*rows))


def _is_pencil(rows: Rows) -> bool:
    return all(formal_degree(p) <= 1 for p in chain(*rows))


def _as_large_pencil(rows: Rows, ncols: int) -> kronecker.Invariants | None:
    """The Kronecker structure, which takes only constant matrices, where that is the cheaper route."""
    if min(len(rows), ncols) > SMALL_PENCIL and _is_pencil(rows):
        return kronecker.kronecker_invariants(*nullspace.pencil_of(rows, ncols))
    return None


def _sample(rows: Rows, ncols: int) -> Dense:
    return dense([[p(SAMPLE_POINT) for p in row] for row in rows], ncols)


def det(rows: Rows) -> Value:
    return SymbolicRows(rows, POLYNOMIAL).det() if _is_symbolic(rows) else elimination.determinant(rows)


def rank(rows: Rows, ncols: int) -> int:
    if _is_symbolic(rows):
        return SymbolicRows(rows, POLYNOMIAL).rank()
    if echelon.rank(_sample(rows, ncols)) == min(len(rows), ncols):
        return min(len(rows), ncols)
    if found := _as_large_pencil(rows, ncols):
        return found.rank()
    return sum(1 for _ in elimination.bordering_minors(rows))


def solve_over_fractions(augmented: Rows, n: int, width: int) -> tuple[Rows, Value] | None:
    """(X, d) with A X = d B, or None, for the rows of [A B], where A has n columns and B ``width``.

    The rows of X for dependent columns of A are zero.
    """
    if not _is_symbolic(augmented):
        solved, pending, d, _ = elimination.gauss_jordan(augmented, n)
        X = [solved.get(k, [ZERO] * width)[:width] for k in range(n)]
        return None if any(map(any, pending)) else (X, d)
    cleared = SymbolicRows(augmented, POLYNOMIAL)
    solved, pending, d, _ = cleared.reduction(n)
    cleared.require(d)
    if any_nonzero(map(cleared.value, chain(*pending))):
        return None
    zeros = [cleared.ring.zero] * width
    return [list(map(cleared.value, solved.get(k, zeros)[:width])) for k in range(n)], cleared.value(d)


def invariant_factors(rows: Rows, ncols: int) -> tuple[Value, ...]:
    if _is_symbolic(rows):
        return minors.invariant_factors(rows)
    if found := _as_large_pencil(rows, ncols):
        return (ONE,) * (found.rank() - len(found.finite)) + found.finite
    return smith.invariant_factors(rows)


def zero_polynomial(rows: Rows, ncols: int) -> Value:
    return (
        minors.zero_polynomial(rows)
        if _is_symbolic(rows)
        else prod(invariant_factors(rows, ncols), start=ONE)
    )


def orders_at_infinity(rows: Rows, ncols: int) -> tuple[int, ...]:
    if _is_symbolic(rows):
        return minors.orders_at_infinity(rows)
    if found := _as_large_pencil(rows, ncols):
        return (-1,) * (found.rank() - len(found.infinite)) + tuple(size - 1 for size in found.infinite)
    return smith.orders_at_infinity(rows)


def right_minimal_indices(rows: Rows, ncols: int) -> tuple[int, ...]:
    columns = transposed(rows, ncols)
    if _is_symbolic(rows):
        if rank(rows, ncols) == ncols:
            return ()
        if _is_pencil(rows):
            return kronecker.right_indices(*nullspace.pencil_of(rows, ncols))
    elif found := _as_large_pencil(rows, ncols):
        return found.right
    else:
        independent = [rows[i] for i in echelon.rref(_sample(columns, len(rows)))[1]]
        if len(independent) == ncols:
            return ()
        if not nullspace.is_small(columns, len(rows)) and len(independent) == rank(rows, ncols):
            # The indices add up to the highest degree of a maximal minor, less the number of finite zeros.
            total = (
                -sum(orders_at_infinity(independent, ncols)) - zero_polynomial(independent, ncols).degree()
            )
            return nullspace.minimal_indices(transposed(independent, ncols), len(independent), total)
    return tuple(map(highest_degree, nullspace.minimal_kernel_basis(columns, len(rows))))
