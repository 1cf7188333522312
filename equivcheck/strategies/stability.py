"""Systems whose eigenvalues lie inside or on the stability boundary, and symmetric matrices by inertia.

Stability is planted through the roots, so no Lyapunov equation goes into these systems.
"""

from collections.abc import Callable, Iterable
from typing import Any

from flint import fmpq_poly
from hypothesis.strategies import SearchStrategy

from ..algebra import Matrix, diag, monic, polynomial, s, zeros
from ..errors import EquivcheckError
from ..systems import StateSpace
from ..systems.time_base import checked_sample_time
from .drawing import Draw, checked, from_recipe, size
from .leaves import choices, count_argument, index_lists, matrices, orders
from .spectra import divisor_chain, repeating, similar_to_companions


def _positive(draw: Draw, count: int) -> list[Any]:
    return [abs(x) or 1 for x in draw._numbers(count, "roots")]


def _routh_rows(draw: Draw, degree: int) -> tuple[fmpq_poly, fmpq_poly]:
    """The first two rows of any Routh table with a positive first column, built from the last row up.

    The first has simple imaginary roots, and the sum of the two is Hurwitz; all such polynomials arise.
    """
    row, below = polynomial(1), polynomial(0)
    for ratio in _positive(draw, degree):
        row, below = s * row / ratio + below, row
    return row, below


def _in_time_base(p: fmpq_poly, discrete: bool) -> fmpq_poly:
    """Monic, and in discrete time with each root s moved to (1 + s)/(1 − s)."""
    if discrete:
        p = sum((s - 1) ** k * (s + 1) ** (p.degree() - k) * c for k, c in enumerate(p.coeffs()))
    return monic(p)


def _factor_degree(draw: Draw, most: int) -> int:
    return min(most, draw(choices([1, 1, 2, 2, most])))


def _stable_factors(draw: Draw, order: int, discrete: bool) -> tuple[fmpq_poly, ...]:
    """Any invariant factors of a stable matrix. A single one, as most matrices have, is made common."""

    def factor(most: int) -> fmpq_poly:
        row, below = _routh_rows(draw, _factor_degree(draw, most))
        return _in_time_base(row + below, discrete)

    several = order > 1 and draw._variant(2)
    degrees = draw(index_lists(min_order=order, max_order=order)) if several else [order]
    return divisor_chain(degrees, repeating(draw, factor))


def _boundary_factors(draw: Draw, order: int, discrete: bool) -> list[fmpq_poly]:
    """Polynomials with simple roots on the boundary, whose degrees add up to ``order``."""

    def factor(most: int) -> fmpq_poly:
        if discrete and draw._variant(4) == 3:
            return s + 1  # the one point of the circle that stands for no imaginary number
        return _in_time_base(_routh_rows(draw, _factor_degree(draw, most))[0], discrete)

    factors, again = list[fmpq_poly](), repeating(draw, factor)
    while missing := order - sum(f.degree() for f in factors):
        factors.append(again(missing))
    return factors


def _systems(
    dynamics: Callable[[Draw, int, Any], Matrix], order: Any, inputs: Any, outputs: Any, sample_time: Any
) -> SearchStrategy[StateSpace]:
    inputs, outputs = (
        count_argument(inputs, "inputs", 0, [1, 2]),
        count_argument(outputs, "outputs", 0, [1, 2]),
    )
    sample_time = checked(sample_time, checked_sample_time)

    def recipe(draw: Draw) -> StateSpace:
        n, m, p, period = draw(order), draw(inputs), draw(outputs), draw(sample_time)
        A, B, C = dynamics(draw, n, period), draw(matrices(n, m)), draw(matrices(p, n))
        D = zeros(p, m) if draw._variant(2) else draw(matrices(p, m))
        return StateSpace(A, B, C, D, sample_time=period)

    return from_recipe(recipe)


def stable_systems(
    *, order: Any = None, inputs: Any = None, outputs: Any = None, sample_time: Any = None
) -> SearchStrategy[StateSpace]:
    """Systems, minimal or not, all of whose eigenvalues lie in the open left half-plane.

    With a ``sample_time`` they lie in the open unit disc. Unless given, there are mostly 1 or 2 inputs and
    outputs. Shrinks towards a small order, then eigenvalues at −1, or at 0 in discrete time.
    """

    def dynamics(draw: Draw, n: int, period: Any) -> Matrix:
        return draw._either(
            lambda: draw._provided(
                draw(matrices(n)), lambda A: StateSpace(A, sample_time=period).is_stable()
            ),
            lambda: similar_to_companions(draw, _stable_factors(draw, n, period is not None)),
        )

    return _systems(
        dynamics, orders() if order is None else size(order, "order"), inputs, outputs, sample_time
    )


def marginally_stable_systems(
    *, order: Any = None, inputs: Any = None, outputs: Any = None, sample_time: Any = None
) -> SearchStrategy[StateSpace]:
    """Systems with some eigenvalues on the stability boundary, in Jordan blocks of size 1, and none outside.

    The arguments are those of ``stable_systems``. An irreducible factor with roots both inside and on the
    boundary is not reached, so no proof may use these. Shrinks towards a small order, then one integrator.
    """

    def dynamics(draw: Draw, n: int, period: Any) -> Matrix:
        draw._sampled_only("marginally stable systems")
        k, discrete = 1 + draw._choice(n), period is not None
        factors = [*_boundary_factors(draw, k, discrete), *_stable_factors(draw, n - k, discrete)]
        return similar_to_companions(draw, factors)

    order = orders() if order is None else size(order, "order", 1)
    return _systems(dynamics, order, inputs, outputs, sample_time)


def _inertia(counts: Any) -> tuple[int, ...]:
    if not isinstance(counts, Iterable) or isinstance(counts, str) or len(counts := tuple(counts)) != 3:
        raise EquivcheckError(
            f"inertia must be (positive, negative, zero), such as (2, 1, 0), not {counts!r}"
        )
    return tuple(size(count, "each count of the inertia") for count in counts)


def symmetric_matrices(order: Any = None, *, inertia: Any = None) -> SearchStrategy[Matrix]:
    """Symmetric matrices of this ``order``, or with the ``inertia`` (positive, negative, zero).

    So ``inertia=(n, 0, 0)`` gives the positive definite ones. Shrinks towards a small order, then a diagonal
    of 0 and ±1.
    """
    if order is not None and inertia is not None:
        raise EquivcheckError("give the order or the inertia, whose sum is the order, but not both")
    order = orders() if order is None else size(order, "order")
    inertia = inertia if inertia is None else checked(inertia, _inertia)

    def congruent(draw: Draw, positive: int, negative: int, zero: int) -> Matrix:
        signs = [1] * positive + [-1] * negative + [0] * zero
        # Over the reals the signs are enough; not every rational matrix is congruent to them over Q.
        weights = draw._either(lambda: [1] * len(signs), lambda: _positive(draw, len(signs)))
        S = draw._invertible(len(signs))
        return S.T @ Matrix(diag([sign * weight for sign, weight in zip(signs, weights)])) @ S

    def recipe(draw: Draw) -> Matrix:
        if inertia is not None:
            return congruent(draw, *draw(inertia))
        n = draw(order)
        if draw._variant(2):
            rank = n - draw._choice(n + 1) * draw._variant(2)
            negative = draw(choices([0, rank, draw._choice(rank + 1)]))
            return congruent(draw, rank - negative, negative, n - rank)
        x = draw._scalars(n * (n + 1) // 2, False)
        return Matrix.from_function(n, n, lambda i, j: x[max(i, j) * (max(i, j) + 1) // 2 + min(i, j)])

    return from_recipe(recipe)
