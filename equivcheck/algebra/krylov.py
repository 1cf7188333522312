"""The Krylov chains of a pair of matrices."""

from .constant import Matrix
from .functionmatrix import PolyMatrix
from .kernels.krylov import chains_of


class Krylov:
    """Scan b₁, …, bₘ, A b₁, …, A bₘ, … and keep each vector that is independent of those before it.

    The methods are those of ``kernels.krylov.Chains``, on matrices.

    >>> Krylov(Matrix("0, 1, 0; 0, 0, 0; 0, 0, 2"), Matrix("0, 0; 0, 1; 1, 0")).lengths
    (1, 2)
    """

    def __init__(self, A: Matrix, B: Matrix) -> None:
        self._chains = chains_of(A._table, B._table)

    @property
    def lengths(self) -> tuple[int, ...]:
        return self._chains.lengths

    def is_full(self) -> bool:
        return self._chains.is_full()

    def basis(self) -> Matrix:
        return Matrix._holding(self._chains.basis())

    @property
    def span(self) -> tuple[Matrix, tuple[int, ...]]:
        basis, rows = self._chains.span
        return Matrix._holding(basis), rows

    def quotient(self) -> Matrix:
        return Matrix._holding(self._chains.quotient())

    def denominator(self) -> PolyMatrix:
        return PolyMatrix(self._chains.denominator(), len(self.lengths)).T
