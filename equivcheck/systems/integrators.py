"""Chains of integrators: the Brunovsky pair and the monomial basis of a list of indices."""

from collections.abc import Sequence
from itertools import accumulate

from ..algebra import Matrix, PolyMatrix, s
from ..errors import EquivcheckError


def _checked(indices: Sequence[int]) -> Sequence[int]:
    if any(k < 0 for k in indices):
        raise EquivcheckError(f"an index cannot be negative, but {min(indices)} was given")
    return indices


def integrator_chains(indices: Sequence[int]) -> tuple[Matrix, Matrix]:
    """(A, B) of the Brunovsky pair: input i drives the last state of chain i."""
    n, ends = sum(_checked(indices)), list(accumulate(indices))
    A = Matrix.from_function(n, n, lambda i, j: int(j == i + 1 and j not in ends))
    return A, Matrix.from_function(n, len(indices), lambda i, j: int(i + 1 == ends[j] and indices[j] > 0))


def monomial_basis(indices: Sequence[int]) -> PolyMatrix:
    """Ψ(s) = blockdiag([1, s, …, s^(kᵢ − 1)]ᵀ); an index 0 gives a zero column."""
    m, zero = len(_checked(indices)), 0 * s
    return PolyMatrix(
        [[s**k if j == i else zero for j in range(m)] for i in range(m) for k in range(indices[i])], m
    )


def lower_coefficients(P: PolyMatrix, indices: Sequence[int]) -> Matrix:
    """The L for which L Ψ(s) is the part of P(s) of degree below kᵢ in each column i."""
    return Matrix(
        [[p[k] for p, length in zip(row, indices) for k in range(length)] for row in P], sum(indices)
    )


def controller_matrices(N: PolyMatrix, D: PolyMatrix) -> tuple[Matrix, Matrix, Matrix, Matrix]:
    """(A, B, C, D) of the controller form of a proper N D⁻¹ with D column reduced.

    With D = H diag(s^kᵢ) + L Ψ(s) and (A₀, B₀) the Brunovsky pair, A = A₀ − B₀ H⁻¹ L and B = B₀ H⁻¹.
    """
    indices = D.column_degrees()
    (A, B), inverse = integrator_chains(indices), D.coefficient(indices).inverse()
    B, L = B @ inverse, lower_coefficients(D, indices)
    feedthrough = N.coefficient(indices) @ inverse
    return A - B @ L, B, lower_coefficients(N, indices) - feedthrough @ L, feedthrough
