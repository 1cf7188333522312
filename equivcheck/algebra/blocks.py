"""Building matrices from blocks. Each result lies in the widest ring among its blocks."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import chain
from typing import Any

from flint import fmpq, fmpq_mat

from ..errors import ShapeError
from .base import RINGS, BaseMatrix, matrix
from .constant import Matrix
from .kernels.tables import Rows, identity

_SHARED = 16  # small identity and zero matrices are made once, since most blocks are such
_ZERO = fmpq(0)


@lru_cache(maxsize=None, typed=True)
def _shared(build: Callable[..., fmpq_mat], *sizes: int) -> Matrix:
    return Matrix.from_flint(build(*sizes))


def _built(build: Callable[..., fmpq_mat], *sizes: int) -> Matrix:
    return _shared(build, *sizes) if max(sizes) <= _SHARED else Matrix.from_flint(build(*sizes))


def zeros(nrows: int, ncols: int) -> Matrix:
    return _built(fmpq_mat, nrows, ncols)


def eye(n: int) -> Matrix:
    return _built(identity, n)


def diag(entries: Sequence[Any]) -> Any:
    n = len(entries)
    return matrix([[entries[i] if i == j else 0 for j in range(n)] for i in range(n)], n)


def _common_size(sizes: set[int], what: str) -> int:
    if len(sizes) != 1:
        raise ShapeError(f"blocks in one {what} must give it one size, not {sorted(sizes)}")
    return sizes.pop()


def _ring(blocks: Sequence[Any]) -> type[BaseMatrix]:
    """The narrowest matrix class that holds all the blocks."""
    levels = [M.level for M in blocks if isinstance(M, BaseMatrix)]
    if len(levels) < len(blocks):
        raise ShapeError("a block is a matrix, or in a grid 0 for a zero block")
    return RINGS[max(levels, default=0)]


def _side_by_side(parts: Sequence[Rows]) -> Rows:
    return [tuple(chain(*pieces)) for pieces in zip(*parts)]


def block(blocks: Sequence[Sequence[Any]]) -> Any:
    """A block matrix. ``0`` stands for a zero block, sized by its block row and block column.

    >>> print(block([[eye(1), 0], [0, 2 * eye(2)]]))
    [1  0  0]
    [0  2  0]
    [0  0  2]
    """
    ring = _ring([M for row in blocks for M in row if isinstance(M, BaseMatrix) or M != 0])
    _common_size(set(map(len, blocks)) or {0}, "grid")
    grid = [[ring._widen(M) if isinstance(M, BaseMatrix) else None for M in row] for row in blocks]
    widths = [
        _common_size({M.shape[1] for M in column if M is not None}, "block column") for column in zip(*grid)
    ]
    zero = (ring._entry(_ZERO),)
    rows: list[Any] = []
    for row in grid:
        height = _common_size({M.shape[0] for M in row if M is not None}, "block row")
        rows += _side_by_side([[zero * n] * height if M is None else M._stored for M, n in zip(row, widths)])
    return ring._of(rows, sum(widths))


def hstack(*matrices: BaseMatrix) -> Any:
    ring = _ring(matrices)
    _common_size({M.shape[0] for M in matrices} or {0}, "block row")
    rows = _side_by_side([ring._widen(M)._stored for M in matrices])
    return ring._of(rows, sum([M.shape[1] for M in matrices]))


def vstack(*matrices: BaseMatrix) -> Any:
    ring = _ring(matrices)
    width = _common_size({M.shape[1] for M in matrices} or {0}, "block column")
    return ring._of([row for M in matrices for row in ring._widen(M)._stored], width)


def block_diag(*matrices: BaseMatrix) -> Any:
    ring = _ring(matrices)
    zero = (ring._entry(_ZERO),)
    rows: list[Any] = []
    before, after = 0, sum([M.shape[1] for M in matrices])
    for M in matrices:
        after -= M.shape[1]
        rows += [zero * before + tuple(row) + zero * after for row in ring._widen(M)._stored]
        before += M.shape[1]
    return ring._of(rows, before)


def kron(A: BaseMatrix, B: BaseMatrix) -> Any:
    """The Kronecker product A ⊗ B."""
    ring = _ring([A, B])
    left, right = ring._widen(A)._stored, ring._widen(B)._stored
    return ring._of([[a * b for a in x for b in y] for x in left for y in right], A.ncols * B.ncols)
