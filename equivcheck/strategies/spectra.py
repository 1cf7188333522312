"""Matrices with prescribed invariant factors, and pencils with prescribed Kronecker blocks."""

from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Any

from flint import fmpq_poly
from hypothesis.strategies import SearchStrategy

from ..algebra import (
    KroneckerStructure,
    Matrix,
    PolyMatrix,
    block_diag,
    companion,
    monic,
    polynomial,
    s,
    zeros,
)
from ..errors import EquivcheckError
from .drawing import MAX_ORDER, Draw, checked, from_recipe
from .leaves import choices, index_argument, index_lists, structures

# Few enough that repeated factors are common; among them are irrational and complex roots.
_FAMILIAR = [s, s - 1, s + 1, s - 2, s**2 + 1, s**2 - 2, s**2 + s + 1, s**3 - 2]


def divisor_chain(degrees: Iterable[int], factor: Callable[[int], fmpq_poly]) -> tuple[fmpq_poly, ...]:
    """Polynomials of these degrees, each dividing the next; ``factor(k)`` is monic, of degree 1 to k."""
    chain, product = [], polynomial(1)
    for degree in sorted(degrees):
        while (missing := degree - product.degree()) > 0:
            product = product * factor(missing)
        chain.append(product)
    return tuple(chain)


def repeating(draw: Draw, new: Callable[[int], fmpq_poly]) -> Callable[[int], fmpq_poly]:
    """Like ``new``, but some factors are earlier ones again, so that there are multiple roots."""
    earlier: list[fmpq_poly] = []

    def factor(most: int) -> fmpq_poly:
        fitting = [f for f in earlier if f.degree() <= most]
        earlier.append(draw(choices(fitting)) if fitting and draw._variant(4) == 3 else new(most))
        return earlier[-1]

    return factor


def _sampled_factors(draw: Draw) -> Callable[[int], fmpq_poly]:
    """A case has familiar factors alone, drawn ones alone, or both."""

    def familiar(most: int) -> fmpq_poly:
        return draw(choices(f for f in _FAMILIAR if f.degree() <= most))

    def drawn(most: int) -> fmpq_poly:
        way = draw._variant(8) if most > 1 else 0
        if way in (4, 5):  # the roots are a ± √b
            a, b = draw._numbers(2, "roots")
            return (s - a * (way - 4)) ** 2 - b
        degree = draw(choices([1 + draw._choice(most), most])) if way > 5 else 1
        return s**degree - polynomial(draw._numbers(degree, "roots" if degree == 1 else "entries"))

    def mixed(most: int) -> fmpq_poly:
        return (familiar, drawn)[draw._variant(2)](most)

    way, first = draw._variant(4), [s - x for x in draw._numbers(draw._is_featured(), "roots")]
    later = repeating(draw, mixed if way == 1 else drawn) if way else familiar
    return lambda most: first.pop() if first else later(most)


def invariant_factor_lists(*, degrees: Any = None) -> SearchStrategy[tuple[fmpq_poly, ...]]:
    """Monic polynomials of the given degrees, each dividing the next. Shrinks towards powers of s.

    Repeated, rational, irrational and complex roots are all common.
    """
    degrees = index_argument(degrees, "degrees")

    def recipe(draw: Draw) -> tuple[fmpq_poly, ...]:
        def free(degree: int) -> fmpq_poly:
            return polynomial([*draw._scalars(degree, False), 1])

        return divisor_chain(draw(degrees), draw._either(lambda: free, lambda: _sampled_factors(draw)))

    return from_recipe(recipe)


def _factors_argument(factors: Any) -> tuple[fmpq_poly, ...]:
    if not isinstance(factors, Iterable) or isinstance(factors, (str, fmpq_poly)):
        raise EquivcheckError('factors must be a list of polynomials, such as ["s", "s^2 + s"]')
    chain = tuple(monic(polynomial(factor)) for factor in factors)
    if not all(chain) or any(later % earlier for earlier, later in pairwise(chain)):
        raise EquivcheckError("invariant factors are nonzero, and each divides the next")
    return chain


def companions(polynomials: Iterable[fmpq_poly]) -> Matrix:
    """The direct sum of their companion matrices."""
    return block_diag(zeros(0, 0), *(companion(f) for f in polynomials if f.degree()))


def similar_to_companions(draw: Draw, polynomials: Iterable[fmpq_poly]) -> Matrix:
    A = companions(polynomials)
    S = draw._invertible(A.nrows)
    return S @ A @ S.inverse()


def matrices_with_invariant_factors(factors: Any = None) -> SearchStrategy[Matrix]:
    """Matrices A such that sI − A has the given invariant factors. Shrinks towards the Frobenius form."""
    factors = invariant_factor_lists() if factors is None else checked(factors, _factors_argument)

    return from_recipe(lambda draw: similar_to_companions(draw, draw(factors)))


def _shares(most: int) -> list[tuple[int, int, int, int]]:
    """The ways to share a rank of at most ``most`` among the four kinds of block."""
    return [
        (a, b, c, rank - a - b - c)
        for rank in range(most + 1)
        for a in range(rank + 1)
        for b in range(rank - a + 1)
        for c in range(rank - a - b + 1)
    ]


_SHARES = structures(
    _shares,
    name="shares of the rank n among Kronecker blocks (the bound on n also limits the zero indices)",
    order=sum,
)


def _zero_indices(draw: Draw) -> tuple[int, ...]:
    def any_number() -> int:
        return draw._choice(MAX_ORDER.get() + 1)

    def mostly_few() -> int:
        return any_number() if draw._variant(5) == 4 else draw(choices([0, 0, 1]))

    return (0,) * draw._either(any_number, mostly_few)


def kronecker_structures() -> SearchStrategy[KroneckerStructure]:
    """Kronecker structures of every kind, empty and singular too. Shrinks towards a small rank.

    The profile's largest order bounds the rank, and the number of zero indices on each side.
    """

    def recipe(draw: Draw) -> KroneckerStructure:
        right, left, infinite, finite = (
            draw(index_lists(min_order=n, max_order=n)) if n else () for n in draw(_SHARES)
        )
        zero_columns, zero_rows = _zero_indices(draw), _zero_indices(draw)
        factors = draw(invariant_factor_lists(degrees=finite))
        return KroneckerStructure(zero_columns + right, zero_rows + left, infinite, factors)

    return from_recipe(recipe)


def _kronecker_structure(structure: Any) -> KroneckerStructure:
    if not isinstance(structure, KroneckerStructure):
        raise EquivcheckError(f"structure must be a KroneckerStructure, not {structure!r}")
    return structure


def pencils(structure: Any = None) -> SearchStrategy[PolyMatrix]:
    """Pencils with the given ``KroneckerStructure``, or any. Shrinks towards the Kronecker form."""
    structure = kronecker_structures() if structure is None else checked(structure, _kronecker_structure)

    def recipe(draw: Draw) -> PolyMatrix:
        form = draw(structure).pencil()
        return draw._invertible(form.nrows) @ form @ draw._invertible(form.ncols)

    return from_recipe(recipe)
