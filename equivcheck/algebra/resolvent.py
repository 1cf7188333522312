"""The transfer matrix of four matrices over Q, and its numerator for a given denominator."""

from .constant import Matrix
from .functionmatrix import PolyMatrix, RationalMatrix
from .kernels.horner import numerator
from .kernels.resolvent import transfer_entries


def resolvent_product(A: Matrix, B: Matrix, C: Matrix, D: Matrix) -> RationalMatrix:
    """C (sI − A)⁻¹ B + D in lowest terms.

    >>> print(resolvent_product(Matrix("0, 1; -2, -3"), Matrix("0; 1"), Matrix("1, 1"), Matrix("0")))
    [1/(s + 2)]
    """
    return RationalMatrix._of(transfer_entries(A.flint, B.flint, C.flint, D.flint), D.ncols)


def resolvent_numerator(A: Matrix, B: Matrix, C: Matrix, denominator: PolyMatrix) -> PolyMatrix:
    """The polynomial part of C (sI − A)⁻¹ B times the denominator.

    >>> print(resolvent_numerator(Matrix("1/2"), Matrix("1"), Matrix("3"), PolyMatrix("s^2 - 1/4")))
    [3*s + 3/2]
    """
    return PolyMatrix._of(numerator(A.flint, B.flint, C.flint, denominator._columns()), denominator.ncols)
