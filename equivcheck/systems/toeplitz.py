"""The ring isomorphism F between structured polynomial matrices and block Toeplitz matrices.

Fix indices σ₁, …, σₗ and let S = blockdiag([1, s, …, s^(σᵢ−1)]ᵀ). A square polynomial matrix U is
*structured* if deg uᵢⱼ ≤ σⱼ − σᵢ, which makes uᵢⱼ zero where σᵢ > σⱼ. Exactly then is there a constant K with
K S = S U, and this K is F(U) (Vafiadis and Karcanias 2018, Definition 2.3 and Theorem 2.2).

Nothing here branches on an entry, so every function also runs on matrices of indeterminates.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from ..algebra import BaseMatrix, Matrix, PolyMatrix, polynomial
from ..errors import EquivcheckError, ShapeError


def is_structured(U: BaseMatrix, indices: Sequence[int]) -> bool:
    """Whether deg uᵢⱼ ≤ σⱼ − σᵢ for every nonzero entry."""
    U = PolyMatrix(U)
    return _polynomials(_bands(U, indices)) == U


def toeplitz_of(U: BaseMatrix, indices: Sequence[int]) -> Matrix:
    """F(U): block (i, j) is σᵢ×σⱼ, and its row k holds the coefficients of sᵏ uᵢⱼ, lowest power first.

    An index 0 gives empty blocks.

    >>> print(toeplitz_of(PolyMatrix("1, 2 + 3*s; 0, 4"), (2, 3)))
    [1  0  2  3  0]
    [0  1  0  2  3]
    [0  0  4  0  0]
    [0  0  0  4  0]
    [0  0  0  0  4]
    """
    if min(indices, default=0) < 0:
        raise EquivcheckError(f"indices cannot be negative, as in {tuple(indices)}")
    U = PolyMatrix(U)
    bands = _bands(U, indices)
    if _polynomials(bands) != U:
        raise EquivcheckError(f"U is not structured for the indices {tuple(indices)}: a degree is too high")
    return _toeplitz(bands, indices)


def is_block_toeplitz(K: Matrix, indices: Sequence[int]) -> bool:
    """Whether K is F(U) for some structured U. The indices are positive."""
    K = Matrix(K)
    return _toeplitz(_first_rows(K, indices), indices) == K


def from_toeplitz(K: Matrix, indices: Sequence[int]) -> PolyMatrix:
    """F⁻¹(K), read from the first row of each block. The indices are positive.

    >>> U = PolyMatrix("1, 2 + 3*s; 0, 4")
    >>> from_toeplitz(toeplitz_of(U, (2, 3)), (2, 3)) == U
    True
    """
    if not is_block_toeplitz(K, indices):
        raise EquivcheckError(f"K is not block Toeplitz for the indices {tuple(indices)}")
    return _polynomials(_first_rows(Matrix(K), indices))


# Both kinds of matrix are a table of bands: band (i, j) lists σⱼ − σᵢ + 1 numbers, or none if σᵢ > σⱼ.
_Bands = list[list[list[Any]]]


def _bands(U: PolyMatrix, indices: Sequence[int]) -> _Bands:
    return [
        [[u[k] for k in range(width - height + 1)] for u, width in zip(row, indices)]
        for row, height in zip(_square(U, len(indices), indices).rows, indices)
    ]


def _first_rows(K: Matrix, indices: Sequence[int]) -> _Bands:
    if min(indices, default=1) < 1:
        raise EquivcheckError(f"the indices must be positive, not {tuple(indices)}")
    rows = _square(K, sum(indices), indices).rows
    blocks = list(zip(accumulate(indices, initial=0), indices))
    return [
        [[rows[top][left + k] for k in range(width - height + 1)] for left, width in blocks]
        for top, height in blocks
    ]


def _polynomials(bands: _Bands) -> PolyMatrix:
    return PolyMatrix([list(map(polynomial, row)) for row in bands])


def _toeplitz(bands: _Bands, indices: Sequence[int]) -> Matrix:
    rows = []
    for row, height in zip(bands, indices):
        for shift in range(height):
            line: list[Any] = []
            for band, width in zip(row, indices):
                line += [0] * shift + band + [0] * (height - 1 - shift) if band else [0] * width
            rows.append(line)
    return Matrix(rows)


def _square(M: Any, order: int, indices: Sequence[int]) -> Any:
    if M.shape != (order, order):
        raise ShapeError(
            f"the indices {tuple(indices)} need a {order}×{order} matrix, not a {M.nrows}×{M.ncols} one"
        )
    return M
