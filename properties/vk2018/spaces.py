"""Minimal bases, drawn from their definition: nothing here knows the form (20) that relates two of them."""

from collections.abc import Callable, Iterable
from functools import cache, reduce
from itertools import combinations, permutations
from operator import add, matmul

from hypothesis.strategies import SearchStrategy

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, block, eye, hstack, s, zeros
from equivcheck.systems import StateSpace

from .notation import Indices, partitions

# For a degree k, the coefficients V₀, …, V_k of columns that are a basis of a space's vectors of degree at
# most k. The columns ascend in degree, as a kernel basis read from a row echelon form does.
Vectors = Callable[[int], list[Matrix]]


def _kernel_vectors(W: PolyMatrix) -> Vectors:
    """The solutions of W v = 0 for a row reduced W, found by equating coefficients.

    The entries of v at the pivots of W are solved for first. They cannot exceed the others in degree, and
    an echelon W needs no case to find them.
    """
    terms = {k: W.coefficient(k) for k in range(W.degree() + 1)}
    pivots, height = W.T.leading_column_coefficients().T.rref()[1], W.ncols

    @cache
    def up_to(degree: int) -> list[Matrix]:
        powers = range(degree + 1)
        order = [k * height + i for k in reversed(powers) for i in pivots]
        order += [k * height + i for k in powers for i in range(height) if i not in pivots]
        rows = [[terms.get(i - k, 0) for k in powers] for i in range(len(terms) + degree)]
        V = block(rows)[:, order].right_kernel_basis()
        return [V[[order.index(k * height + i) for i in range(height)], :] for k in powers]

    return up_to


def trajectories(pair: StateSpace) -> Vectors:
    """The solutions [x; u] of (sI − A)x = Bu. They need ΣAⁱBuᵢ = 0, and then xᵢ₋₁ = Axᵢ + Buᵢ."""

    def up_to(degree: int) -> list[Matrix]:
        powers, (n, m) = [pair.B], pair.B.shape
        for _ in range(degree):
            powers.append(pair.A @ powers[-1])
        inputs = hstack(*powers).right_kernel_basis()
        step, terms = _columns(n + m, 0, n) @ hstack(pair.A, pair.B), [zeros(n + m, inputs.ncols)]
        for i in range(degree, -1, -1):
            u = _columns(inputs.nrows, i * m, m).T @ inputs
            terms.append(step @ terms[-1] + _columns(n + m, n, m) @ u)
        return terms[:0:-1]

    return up_to


@cache
def _columns(order: int, first: int, count: int) -> Matrix:
    """Columns of the identity. A product with them is quicker than cutting or stacking blocks."""
    return eye(order)[:, first : first + count]


def _dimension(indices: Indices, degree: int) -> int:
    """How many independent vectors of at most this degree a space has. That defines its minimal indices."""
    return sum(max(0, degree + 1 - size) for size in indices)


def _sum_of_products(left: Iterable[Matrix | None], right: Iterable[Matrix]) -> Matrix:
    return reduce(add, map(matmul, left, right))


_matrices = cache(st.matrices)


def bases_of(vectors: Vectors, indices: Indices) -> SearchStrategy[PolyMatrix]:
    """Any minimal basis of a space with these ascending minimal indices.

    Its columns are any vectors of those degrees whose leading coefficients are independent (Forney).
    """
    terms, m = vectors(indices[-1]), len(indices)
    total = terms[0].ncols
    spanning = {degree: _columns(total, 0, _dimension(indices, degree)) for degree in sorted(set(indices))}
    # All leading coefficients lie in the span of those of the last ℓ columns, which give them coordinates.
    top = terms[-1] @ _columns(total, total - m, m)
    leading = [top.solve(terms[degree] @ columns) for degree, columns in spanning.items()]
    places = [_columns(m, indices.index(degree), indices.count(degree)).T for degree in spanning]

    @st.composite
    def weights(draw: st.Draw) -> list[Matrix]:
        return [draw(_matrices(V.ncols, place.nrows)) @ place for V, place in zip(spanning.values(), places)]

    def basis(parts: list[Matrix]) -> PolyMatrix:
        X = _sum_of_products(spanning.values(), parts)
        return PolyMatrix.from_coefficients([V @ X for V in terms])

    return st.such_that(weights(), lambda parts: _sum_of_products(leading, parts).is_invertible()).map(basis)


@cache
def pivot_rows(degrees: Indices, rows: range) -> SearchStrategy[Indices]:
    """One of ``rows`` for each column, ascending where the degrees tie."""
    ties = [(i, j) for i, j in combinations(range(len(degrees)), 2) if degrees[i] == degrees[j]]
    return st.choices(p for p in permutations(rows, len(degrees)) if all(p[i] < p[j] for i, j in ties))


@cache
def echelon_matrices(degrees: Indices, pivots: Indices, height: int) -> SearchStrategy[PolyMatrix]:
    """Matrices in Forney's echelon form, with topmost pivots in these rows. Each space has one such basis."""
    row_degree = dict(zip(pivots, degrees))
    bounds = [
        [min(c - (i < pivot), row_degree.get(i, c + 1) - 1) for c, pivot in zip(degrees, pivots)]
        for i in range(height)
    ]
    leading = PolyMatrix.from_function(
        height, len(pivots), lambda i, j: s ** degrees[j] if i == pivots[j] else 0
    )
    return st.polynomial_matrices(bounds).map(lambda lower: leading + lower)


def _any_echelon(degrees: Indices, height: int) -> SearchStrategy[PolyMatrix]:
    return pivot_rows(degrees, range(height)).flatmap(lambda rows: echelon_matrices(degrees, rows, height))


def any_space(indices: Indices, codimension: int) -> SearchStrategy[Vectors]:
    """Any space with these minimal indices, as the kernel of the echelon basis of its dual.

    That basis has degrees of the same sum (Forney). Few such kernels have uneven indices, so this suits a
    proof and not a search.
    """
    sums = [c for c in partitions(sum(indices)) if len(c) <= codimension]
    degrees = st.choices((0,) * (codimension - len(c)) + c for c in sums)
    duals = degrees.flatmap(lambda c: _any_echelon(c, len(indices) + codimension))
    return st.such_that(
        duals.map(lambda columns: _kernel_vectors(columns.T)),
        lambda vectors: all(vectors(k)[0].ncols == _dimension(indices, k) for k in range(indices[-1] + 1)),
    )


def span_of(T: PolyMatrix) -> Vectors:
    return _kernel_vectors(T.left_kernel_basis())


def sampled_space(indices: Indices, codimension: int) -> SearchStrategy[Vectors]:
    """The spaces of ``any_space``, each from its own echelon basis."""
    return st.such_that(_any_echelon(indices, len(indices) + codimension), is_coprime).map(span_of)


def is_coprime(T: PolyMatrix) -> bool:
    """Whether T, of full column rank, keeps that rank at every complex s."""
    return T.zero_polynomial().degree() == 0


# Each of these takes one hypothesis from a degree-ordered minimal basis, and keeps its span.


def with_common_factor(T: PolyMatrix) -> PolyMatrix:
    return hstack(T[:, :-1], T[:, -1] * (s + 1))


def unreduced(T: PolyMatrix) -> PolyMatrix:
    """The first column is added to the last, times the least power of s that is too high."""
    power = T.degree() - T.column_degrees()[0] + 1
    return hstack(T[:, :-1], T[:, -1] + T[:, 0] * s**power) if T.ncols > 1 else T


def descending(T: PolyMatrix) -> PolyMatrix:
    return T[:, ::-1]
