"""Multicompanion invariants, and right fractions with prescribed column degrees."""

from typing import Any

from hypothesis.strategies import SearchStrategy

from ..algebra import Matrix, diag, s
from ..systems import RightMFD, StateInvariants, monomial_basis
from .drawing import Draw, from_recipe
from .leaves import count_argument, index_argument, invertible_matrices, matrices
from .polynomial import unimodular_matrices


def multicompanion_invariants(*, indices: Any = None, outputs: Any = None) -> SearchStrategy[StateInvariants]:
    """Invariants (ν, α, c) with ν = ``indices``, in that order, and any α and c that go with it.

    ``.system()`` and ``.of_fraction().fraction()`` give the canonical forms. There are mostly one or
    two ``outputs`` unless given, and D = 0. Shrinks towards small indices, then zeros.
    """
    indices, outputs = index_argument(indices, ascending=False), count_argument(outputs, "outputs", 0, [1, 2])

    def recipe(draw: Draw) -> StateInvariants:
        nu, p = draw(indices), draw(outputs)
        # Row (i, k) stands for Aᵏb_i, which counts in column j if the scan reaches it before A^ν_j b_j.
        free = [[(k, i) < (end, j) for j, end in enumerate(nu)] for i in range(len(nu)) for k in range(nu[i])]
        values = iter(draw._scalars(sum(map(sum, free)), False))
        alpha = Matrix([[next(values) if is_free else 0 for is_free in row] for row in free], len(nu))
        return StateInvariants(nu, alpha, draw(matrices(p, sum(nu))))

    return from_recipe(recipe)


def strictly_proper_fractions(
    *, indices: Any = None, outputs: Any = None, column_reduced: bool = False
) -> SearchStrategy[RightMFD]:
    """Strictly proper fractions N D⁻¹, not always coprime, where D reduces to column degrees ``indices``.

    With ``column_reduced``, D has those degrees already, in that order. Without it, a unimodular factor of
    degree at most 2 reduces D, so no proof may use those with several columns. There are mostly one or
    two ``outputs`` unless given. Shrinks towards small indices, then a diagonal D of monomials, then N = 0.
    """
    indices, outputs = index_argument(indices, ascending=False), count_argument(outputs, "outputs", 0, [1, 2])

    def recipe(draw: Draw) -> RightMFD:
        nu, p = draw(indices), draw(outputs)
        m, n, powers = len(nu), sum(nu), monomial_basis(nu)
        D = draw(invertible_matrices(m)) @ diag([s**index for index in nu]) + draw(matrices(m, n)) @ powers
        N = draw(matrices(p, n)) @ powers
        if column_reduced:
            return RightMFD(N, D)
        if m > 1:
            draw._sampled_only("fractions that are not column reduced")
        U = draw(unimodular_matrices(m))
        return RightMFD(N @ U, D @ U)

    return from_recipe(recipe)
