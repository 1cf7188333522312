"""Matrix fractions N D⁻¹ and D⁻¹ N, and the way from a transfer matrix to a fraction."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, ClassVar

from ..algebra import Matrix, PolyMatrix, RationalMatrix, block_diag, entry_text, eye, hstack, vstack, zeros
from ..algebra.krylov import Krylov
from ..errors import EquivcheckError, ShapeError, SingularError
from .integrators import controller_matrices
from .model import Model, is_nonsingular
from .time_base import in_variable
from .transfer import TransferMatrix


@dataclass(frozen=True, init=False, repr=False, eq=False)
class _Fraction(Model):
    N: PolyMatrix
    D: PolyMatrix
    _shared_axis: ClassVar[int]  # the axis along which N is as long as D

    def __init__(self, N: Any, D: Any, *, sample_time: Any = None) -> None:
        N, D = PolyMatrix(N), PolyMatrix(D)
        if D.nrows != D.ncols:
            raise ShapeError(f"the denominator D must be square, but it is {D.nrows}×{D.ncols}")
        if N.shape[self._shared_axis] != D.nrows:
            raise ShapeError(
                f"N must have as many {('rows', 'columns')[self._shared_axis]} as D: "
                f"D is {D.nrows}×{D.ncols}, but N is {N.nrows}×{N.ncols}"
            )
        if not is_nonsingular(D):
            raise SingularError("the denominator D(s) is singular: its determinant is the zero polynomial")
        self._fill(sample_time, N=N, D=D)

    @property
    def inputs(self) -> int:
        """The number of inputs."""
        return self.N.ncols

    @property
    def outputs(self) -> int:
        """The number of outputs."""
        return self.N.nrows

    def __iter__(self) -> Iterator[PolyMatrix]:
        return iter((self.N, self.D))


class RightMFD(_Fraction):
    """The right matrix fraction N D⁻¹, with D nonsingular. It unpacks as ``N, D``."""

    kind: ClassVar[str] = "right matrix fraction"
    _shared_axis = 1

    def dual(self) -> LeftMFD:
        """The fraction of the transposed transfer matrix."""
        return LeftMFD._unchecked(self, self.N.T, self.D.T)

    def composite(self) -> PolyMatrix:
        """[N; D]."""
        return vstack(self.N, self.D)

    def transfer_matrix(self) -> TransferMatrix:
        """N D⁻¹ in lowest terms."""
        return TransferMatrix(self.N @ self.D.inverse(), sample_time=self.sample_time)

    def is_coprime(self) -> bool:
        """Whether [N; D] has full column rank at every complex s."""
        return self.composite().zero_polynomial().degree() == 0

    def bezout(self) -> tuple[PolyMatrix, PolyMatrix]:
        """(X, Y) with X N + Y D = I, for a coprime fraction.

        It is the one solution with X D̃⁻¹ strictly proper, for the left coprime fraction D̃⁻¹ Ñ.

        >>> print(*RightMFD("s + 2", "s^2").bezout())
        [-1/4*s + 1/2] [1/4]
        """
        solution = self.composite().T.solve(eye(self.inputs))
        if solution is None:
            common = in_variable(entry_text(self.composite().zero_polynomial()), self.sample_time)
            raise SingularError(f"the fraction is not coprime: N and D share the zeros of {common}")
        X, Y = solution.T[:, : self.outputs], solution.T[:, self.outputs :]
        N, D = left_mfd(self.transfer_matrix())
        Q = (X @ D.inverse()).polynomial_part()
        return X - Q @ D, Y + Q @ N


class LeftMFD(_Fraction):
    """The left matrix fraction D⁻¹ N, with D nonsingular. It unpacks as ``N, D``."""

    kind: ClassVar[str] = "left matrix fraction"
    _shared_axis = 0

    def dual(self) -> RightMFD:
        """The fraction of the transposed transfer matrix."""
        return RightMFD._unchecked(self, self.N.T, self.D.T)

    def composite(self) -> PolyMatrix:
        """[N, D]."""
        return hstack(self.N, self.D)

    def transfer_matrix(self) -> TransferMatrix:
        """D⁻¹ N in lowest terms."""
        return TransferMatrix(self.D.inverse() @ self.N, sample_time=self.sample_time)

    def is_coprime(self) -> bool:
        """Whether [N, D] has full row rank at every complex s."""
        return self.dual().is_coprime()

    def bezout(self) -> tuple[PolyMatrix, PolyMatrix]:
        """(X, Y) with N X + D Y = I, for a coprime fraction: the transposes of the dual's solution."""
        X, Y = self.dual().bezout()
        return X.T, Y.T


def popov_denominator(A: Matrix, B: Matrix, pivot: str) -> PolyMatrix:
    """The denominator, in Popov form, of a right coprime fraction of (sI − A)⁻¹ B."""
    if pivot not in ("bottom", "top"):
        raise EquivcheckError(f"pivot must be 'bottom' or 'top', not {pivot!r}")
    scan = slice(None, None, 1 if pivot == "bottom" else -1)
    chains = Krylov(A, B[:, scan])
    columns = sorted(range(B.ncols), key=chains.lengths[scan].__getitem__)
    return chains.denominator()[scan, scan][:, columns]


def _observable_pair(G: RationalMatrix) -> tuple[Matrix, Matrix]:
    """(A, B) of an observable realisation of the strictly proper part of G: one companion block per row."""
    blocks = []
    for i in range(G.nrows):
        N, d = G[i, :].as_quotient()
        blocks.append(controller_matrices(PolyMatrix([[p % d] for p in N[0]], 1), PolyMatrix([[d]])))
    return block_diag(*(A for A, _, _, _ in blocks)).T, hstack(
        zeros(G.ncols, 0), *(C for _, _, C, _ in blocks)
    ).T


def right_mfd(G: Any, pivot: str = "bottom") -> RightMFD:
    """The coprime fraction G = N D⁻¹ that has D in column Popov form. G need not be proper.

    >>> print(right_mfd(RationalMatrix("1/s, 1/s")))
    N = [0  1]
    D = [-1  s]
        [ 1  0]
    """
    G = RationalMatrix(G)
    D = popov_denominator(*_observable_pair(G), pivot)
    N, d = G.as_quotient()
    return RightMFD._unchecked(G, PolyMatrix([[p // d for p in row] for row in N @ D], G.ncols), D)


def left_mfd(G: Any, pivot: str = "bottom") -> LeftMFD:
    """The coprime fraction G = D⁻¹ N that has Dᵀ in column Popov form. G need not be proper."""
    return right_mfd(RationalMatrix(G).T, pivot).dual()
