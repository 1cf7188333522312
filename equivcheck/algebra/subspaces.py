"""Linear subspaces as values."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..errors import ShapeError
from .base import BaseMatrix
from .blocks import hstack, vstack
from .constant import Matrix


@dataclass(frozen=True, init=False, repr=False)
class Subspace:
    """The span of a matrix's columns, as a value that compares, adds, intersects and maps.

    ``basis`` is its one basis in reduced column echelon form. ``V <= W`` is inclusion, ``V + W`` the sum,
    ``V & W`` the intersection and ``A @ V`` the image; ``M in V`` asks whether every column of M lies in V.

    >>> plane, axis = Subspace.kernel("1, 1, 0"), Subspace("0; 0; 5")
    >>> axis < plane, (plane & Subspace("1, 0; 0, 0; 0, 1")) == axis, plane.dimension
    (True, True, 2)
    """

    basis: Matrix

    def __init__(self, columns: Any) -> None:
        R, pivots = (columns.basis if isinstance(columns, Subspace) else Matrix(columns)).T.rref()
        self.__dict__.update(basis=R[: len(pivots), :].T)

    @classmethod
    def kernel(cls, M: Any) -> Subspace:
        """The solutions of M x = 0."""
        return cls(Matrix(M).right_kernel_basis())

    @property
    def dimension(self) -> int:
        """The number of vectors in a basis."""
        return self.basis.ncols

    def annihilator(self) -> Matrix:
        """Independent rows whose kernel is this subspace."""
        return self.basis.left_kernel_basis()

    def orthogonal_complement(self) -> Subspace:
        """The vectors that are orthogonal to all of this subspace."""
        return Subspace(self.annihilator().T)

    def preimage(self, A: Any) -> Subspace:
        """The x for which A x lies in this subspace. A need not be square or invertible."""
        return Subspace.kernel(self.annihilator() @ self._fitting(Matrix(A)))

    def is_invariant(self, A: Any) -> bool:
        """Whether A maps this subspace into itself."""
        return Matrix(A) @ self.basis in self

    def _fitting(self, M: Matrix) -> Matrix:
        if M.nrows != self.basis.nrows:
            raise ShapeError(f"the subspace holds vectors of length {self.basis.nrows}, not {M.nrows}")
        return M

    def __contains__(self, columns: Any) -> bool:
        return (self.annihilator() @ self._fitting(Matrix(columns))).is_zero()

    def __le__(self, other: Subspace) -> bool:
        return self.basis in other if isinstance(other, Subspace) else NotImplemented

    def __lt__(self, other: Subspace) -> bool:
        return self <= other and self.dimension < other.dimension

    def __add__(self, other: Subspace) -> Subspace:
        if not isinstance(other, Subspace):
            return NotImplemented
        return Subspace(hstack(self.basis, self._fitting(other.basis)))

    def __and__(self, other: Subspace) -> Subspace:
        if not isinstance(other, Subspace):
            return NotImplemented
        self._fitting(other.basis)
        return Subspace.kernel(vstack(self.annihilator(), other.annihilator()))

    def __rmatmul__(self, A: BaseMatrix) -> Subspace:
        return Subspace(Matrix(A) @ self.basis)

    def __repr__(self) -> str:
        return f"Subspace({self.basis!r})"

    def __str__(self) -> str:
        vectors = ", ".join(f"({', '.join(column)})" for column in self.basis.T.to_strings())
        return f"span{{{vectors}}}" if vectors else "{0}"


def limit(step: Callable[[Subspace], Subspace], start: Subspace) -> tuple[Subspace, int]:
    """Where a growing or shrinking sequence V, step(V), … ends, and after how many steps."""
    steps = 0
    while (following := step(start)).dimension != start.dimension:
        start, steps = following, steps + 1
    return start, steps
