"""The transfer matrix of four matrices over Q."""

from .constant import Matrix
from .functionmatrix import RationalMatrix
from .kernels.resolvent import transfer_entries


def resolvent_product(A: Matrix, B: Matrix, C: Matrix, D: Matrix) -> RationalMatrix:
    """C (sI − A)⁻¹ B + D in lowest terms.

    >>> print(resolvent_product(Matrix("0, 1; -2, -3"), Matrix("0; 1"), Matrix("1, 1"), Matrix("0")))
    [1/(s + 2)]
    """
    return RationalMatrix._of(transfer_entries(A.flint, B.flint, C.flint, D.flint), D.ncols)
