"""The Jordan form of a square matrix, and what stands for it where eigenvalues are irrational."""

from itertools import pairwise
from typing import Any

from flint import fmpq_poly

from .blocks import block_diag, eye, hstack, kron, zeros
from .constant import Matrix, companion
from .fields import irreducible_factors, s


def jordan_decomposition(A: Any) -> tuple[Matrix, Matrix]:
    """(J, S) with J = S A S⁻¹ the Jordan form, or the primary rational form if an eigenvalue is irrational.

    An elementary divisor fᵏ gives a block with k companion matrices of f down its diagonal, and ones all
    along its superdiagonal. For f = s − λ that is a Jordan block. The rational eigenvalues come first and
    ascend, as do the sizes of the blocks of each.

    >>> print(jordan_decomposition("3, 1, 0; -1, 1, 0; 0, 0, -5")[0])
    [-5  0  0]
    [ 0  2  1]
    [ 0  0  2]
    """
    A = Matrix(A)
    blocks, columns = [], [zeros(A.nrows, 0)]
    for f, _ in sorted(irreducible_factors(A.charpoly()), key=lambda x: (x[0].degree(), (-x[0]).coeffs())):
        for chain in _chains(A.T, f):
            blocks.append(_block(f, chain.ncols // f.degree()))
            columns.append(chain)
    J = block_diag(*blocks)
    return J, eye(A.nrows) if J == A else hstack(*columns).T


def nilpotent_decomposition(N: Matrix) -> Matrix:
    """An S for which S N S⁻¹ is the Jordan form of a nilpotent N."""
    return hstack(zeros(N.nrows, 0), *_chains(N.T, s)).T


def _chains(A: Matrix, f: fmpq_poly) -> list[Matrix]:
    """For each elementary divisor fᵏ, shortest first, the columns Aⁱ f(A)ʲ v with i < deg f and j < k.

    The chains are chosen longest first. Each v lies in the kernel of f(A)ᵏ, and is independent of the kernel
    of f(A)ᵏ⁻¹ and of the vectors at that height in the chains so far.
    """
    N, d = f(A), f.degree()
    kernels, power = [zeros(A.nrows, 0)], N
    while (kernel := power.right_kernel_basis()).ncols > kernels[-1].ncols:
        kernels, power = [*kernels, kernel], power @ N
    chains: list[list[Matrix]] = []
    for lower, upper in reversed(list(pairwise(kernels))):
        for chain in chains:
            chain.append(N @ chain[-1])
        while (known := hstack(lower, *(chain[-1] for chain in chains))).ncols < upper.ncols:
            vectors = [upper[:, hstack(known, upper).rref()[1][known.ncols] - known.ncols]]
            while len(vectors) < d:
                vectors.append(A @ vectors[-1])
            chains.append([hstack(*vectors)])
    return [hstack(*chain) for chain in reversed(chains)]


def _block(f: fmpq_poly, power: int) -> Matrix:
    d, n = f.degree(), f.degree() * power
    links = Matrix.from_function(n, n, lambda i, j: int(j == i + 1 and j % d == 0))
    return kron(eye(power), companion(f)) + links
