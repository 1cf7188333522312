"""Unimodular and structured polynomial matrices, and minimal bases."""

from typing import Any

from hypothesis.strategies import SearchStrategy

from ..algebra import PolyMatrix, diag, eye, s, vstack
from ..errors import EquivcheckError
from ..systems import monomial_basis
from .drawing import Draw, from_recipe, size
from .leaves import chart, index_argument, polynomial_matrices
from .pairs import observing_feedback


def _by_column_operations(draw: Draw, n: int, most: int) -> PolyMatrix:
    """Column reduction run backwards, which reaches every unimodular matrix of degree at most ``most``."""
    U = PolyMatrix(draw._invertible(n))
    while n > 1 and draw._variant(2 * n + 2):
        j, degrees = draw._choice(n), U.column_degrees()
        multiples = draw(polynomial_matrices([[-1 if i == j else most - d] for i, d in enumerate(degrees)]))
        U += U @ multiples @ eye(n)[j : j + 1, :]
    return U


def unimodular_matrices(order: Any, *, degree: Any = 1) -> SearchStrategy[PolyMatrix]:
    """Unimodular matrices of degree at most twice ``degree``. Shrinks towards the identity.

    Most are products S L(s) U(s): S constant and invertible, L and U unit triangular of at most ``degree``.
    The others are chains of column operations.
    """
    order, degree = size(order, "order"), size(degree, "degree")

    def free(draw: Draw, n: int, d: int) -> PolyMatrix:
        if n < 2 or not d:
            return PolyMatrix(draw._invertible(n))
        return draw._provided(draw(polynomial_matrices([[2 * d] * n] * n)), PolyMatrix.is_unimodular)

    def product(draw: Draw, n: int, d: int) -> PolyMatrix:
        if draw._variant(6) == 5:
            return _by_column_operations(draw, n, 2 * d)
        triangles = polynomial_matrices(
            [[d if i < j else -1 for j in range(n)] for i in range(n)], sparse=True
        )
        return draw._invertible(n) @ (eye(n) + draw(triangles).T) @ (eye(n) + draw(triangles))

    def recipe(draw: Draw) -> PolyMatrix:
        n, d = draw(order), draw(degree)
        return draw._either(lambda: free(draw, n, d), lambda: product(draw, n, d))

    return from_recipe(recipe)


def structured_matrices(indices: Any = None) -> SearchStrategy[PolyMatrix]:
    """Matrices U with deg uᵢⱼ ≤ σⱼ − σᵢ for the ``indices`` σ, singular ones too. Shrinks towards zero."""
    return from_recipe(_structured(index_argument(indices), unimodular=False))


def structured_unimodular_matrices(indices: Any = None) -> SearchStrategy[PolyMatrix]:
    """The unimodular ones among ``structured_matrices``. Shrinks towards the identity."""
    return from_recipe(_structured(index_argument(indices), unimodular=True))


def _structured(indices: Any, unimodular: bool) -> Any:
    def recipe(draw: Draw) -> PolyMatrix:
        sigma = draw(indices)
        if not unimodular:
            return draw(polynomial_matrices([[b - a for b in sigma] for a in sigma]))
        # U is block triangular by groups of equal indices, with constant blocks on the diagonal.
        blocks = {index: draw._invertible(sigma.count(index)) for index in sorted(set(sigma))}
        place = [sigma[:i].count(index) for i, index in enumerate(sigma)]
        U = draw(polynomial_matrices([[b - a if b > a else -1 for b in sigma] for a in sigma]))
        return PolyMatrix.from_function(
            U.nrows,
            U.ncols,
            lambda i, j: blocks[sigma[i]][place[i], place[j]] if sigma[i] == sigma[j] else U[i, j],
        )

    return recipe


def _check_room(degrees: tuple[int, ...], nrows: int) -> None:
    least = len(degrees) + any(degrees)
    if nrows < least:
        raise EquivcheckError(
            f"a minimal basis with degrees {degrees} has at least {least} rows, not {nrows}"
        )


def coprime_fraction(draw: Draw, degrees: tuple[int, ...], outputs: int) -> tuple[PolyMatrix, PolyMatrix]:
    """N and D of any strictly proper coprime fraction in which D has monic columns of these degrees."""
    F, C = observing_feedback(draw, degrees, outputs)
    S = monomial_basis(degrees)
    return C @ S, diag([s**index for index in degrees]) - F @ S


def free_minimal_basis(draw: Draw, degrees: tuple[int, ...], nrows: int) -> PolyMatrix:
    """Any minimal basis with these degrees, from as many indeterminates as it has coefficients."""
    m = len(degrees)
    mixing, G = chart(draw, nrows, m), draw._invertible(m)
    N, D = coprime_fraction(draw, degrees, nrows - m)
    return mixing @ vstack(G @ D, N)


def minimal_bases(*, degrees: Any = None, nrows: Any = None) -> SearchStrategy[PolyMatrix]:
    """Minimal bases with the given column degrees: column reduced, and of full column rank at every s.

    Unless given, the degrees are positive and ascend, and there are mostly one or two more rows than
    columns. Shrinks towards small degrees, then a basis of monomials.
    """
    degrees = index_argument(degrees, "degrees")
    nrows = nrows if nrows is None else size(nrows, "nrows")
    if isinstance(degrees, tuple) and isinstance(nrows, int):
        _check_room(degrees, nrows)

    def planted(draw: Draw, sigma: tuple[int, ...], height: int) -> PolyMatrix:
        mixing = draw._invertible(height)
        composite = vstack(*coprime_fraction(draw, sigma, height - len(sigma)))
        return mixing @ composite @ draw(structured_unimodular_matrices(sigma))

    def recipe(draw: Draw) -> PolyMatrix:
        sigma = draw(degrees)
        height = len(sigma) + draw._size([1, 2]) if nrows is None else draw(nrows)
        _check_room(sigma, height)
        return draw._either(
            lambda: free_minimal_basis(draw, sigma, height), lambda: planted(draw, sigma, height)
        )

    return from_recipe(recipe)
