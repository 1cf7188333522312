"""Minimal bases, drawn from their definition: nothing here knows the form (20) that relates two of them."""

from collections.abc import Callable, Sequence
from itertools import combinations, permutations

from hypothesis.strategies import SearchStrategy

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, block, eye, hstack, polynomial, s, vstack
from equivcheck.systems import StateSpace

from .notation import Indices, spans

Vectors = Callable[[int], Matrix]  # for a degree k, the columns [v₀; …; v_k] that span a space's vectors


def kernel_vectors(W: PolyMatrix) -> Vectors:
    """The solutions of W v = 0, found by equating coefficients.

    The topmost entries of highest degree are left free, as in an echelon basis, which spares a proof cases.
    """
    terms = {k: W.coefficient(k)[:, ::-1] for k in range(W.degree() + 1)}

    def up_to(degree: int) -> Matrix:
        rows = [[terms.get(i - j, 0) for j in range(degree + 1)] for i in range(len(terms) + degree)]
        V = block(rows).right_kernel_basis()
        return vstack(*(V[part, :][::-1, :] for part in spans([W.ncols] * (degree + 1))))

    return up_to


def trajectories(pair: StateSpace) -> Vectors:
    """The solutions [x; u] of (sI − A)x = Bu. They need ΣAⁱBuᵢ = 0, and then xᵢ₋₁ = Axᵢ + Buᵢ."""

    def up_to(degree: int) -> Matrix:
        powers, m = [pair.B], pair.inputs
        for _ in range(degree):
            powers.append(pair.A @ powers[-1])
        inputs = hstack(*powers).right_kernel_basis()
        x, terms = pair.B @ inputs[:m, :] * 0, []
        for i in range(degree, -1, -1):
            u = inputs[i * m : (i + 1) * m, :]
            terms.append(vstack(x, u))
            x = pair.A @ x + pair.B @ u
        return vstack(*reversed(terms))

    return up_to


def bases_of(vectors: Vectors, indices: Indices) -> SearchStrategy[PolyMatrix]:
    """Any minimal basis of a space with these ascending minimal indices.

    Its columns are any vectors of those degrees whose leading coefficients are independent (Forney).
    """
    spanning = {degree: vectors(degree) for degree in sorted(set(indices))}

    @st.composite
    def columns(draw: st.Draw, degree: int) -> PolyMatrix:
        V = spanning[degree] @ draw(st.matrices(spanning[degree].ncols, indices.count(degree)))
        height = V.nrows // (degree + 1)
        return PolyMatrix([[polynomial(v[i::height]) for v in V.T.rows] for i in range(height)])

    @st.composite
    def candidates(draw: st.Draw) -> PolyMatrix:
        return hstack(*(draw(columns(degree)) for degree in spanning))

    # All leading coefficients lie in one space of dimension ℓ, in which these rows are coordinates.
    top = spanning[indices[-1]]
    rows = top[-top.nrows // (indices[-1] + 1) :, :].T.rref()[1]
    return st.such_that(candidates(), lambda T: T.coefficient(indices)[rows, :].is_invertible())


def pivot_rows(degrees: Indices, rows: Sequence[int]) -> SearchStrategy[Indices]:
    """One of ``rows`` for each column, ascending where the degrees tie."""
    ties = [(i, j) for i, j in combinations(range(len(degrees)), 2) if degrees[i] == degrees[j]]
    return st.choices(p for p in permutations(rows, len(degrees)) if all(p[i] < p[j] for i, j in ties))


def echelon_matrices(degrees: Indices, pivots: Indices, height: int) -> SearchStrategy[PolyMatrix]:
    """Matrices in Forney's echelon form, with topmost pivots in these rows. Each space has one such basis."""
    row_degree = dict(zip(pivots, degrees))
    bounds = [
        [min(c - (i < pivot), row_degree.get(i, c + 1) - 1) for c, pivot in zip(degrees, pivots)]
        for i in range(height)
    ]
    leading = hstack(*(eye(height)[:, pivot] * s**c for c, pivot in zip(degrees, pivots)))
    return st.polynomial_matrices(bounds).map(lambda lower: leading + lower)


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
