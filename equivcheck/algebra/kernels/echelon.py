"""Echelon forms of constant matrices, and what follows from them: ranks, kernels, inverses and solutions."""

from itertools import product

from flint import fmpq_mat

from ...errors import SingularError
from ..fields import Value
from ..fields.tower import NUMBER
from . import modular
from .elimination import SymbolicRows
from .tables import Dense, Table, beside, complement, dense, identity, part


def det(M: Dense) -> Value:
    return SymbolicRows(M.tolist(), NUMBER).det() if isinstance(M, Table) else M.det()


def rank(M: Dense) -> int:
    return SymbolicRows(M.tolist(), NUMBER).rank() if isinstance(M, Table) else modular.rank(M)


def is_invertible(M: Dense) -> bool:
    return M.nrows() == M.ncols() and (bool(det(M)) if isinstance(M, Table) else rank(M) == M.nrows())


def rref(M: Dense) -> tuple[Dense, list[int]]:
    """The reduced row echelon form and its pivot columns."""
    if not isinstance(M, Table):
        return modular.rref(M)
    rows, n = SymbolicRows(M.tolist(), NUMBER), M.ncols()
    found = rows.reduction(n)
    rows.require(found.last)
    free, R = complement(found.solved, n), [[0] * n for _ in range(M.nrows())]
    for row, (pivot, entries) in zip(R, found.solved.items()):
        row[pivot] = 1
        for j, x in zip(free, entries):
            row[j] = rows.value(x, found.last)
    return dense(R, n), list(found.solved)


def kernel_and_pivots(M: Dense) -> tuple[Dense, list[int]]:
    """A basis of the right kernel, which is the identity in the rows that are no pivots, and the pivots."""
    R, pivots = rref(M)
    free = complement(pivots, M.ncols())
    if not isinstance(R, Table):
        K = fmpq_mat(M.ncols(), len(free))
        for k, j in enumerate(free):
            K[j, k] = 1
            for i, pivot in enumerate(pivots):
                K[pivot, k] = -R[i, j]
        return K, pivots
    solved = {pivot: [-row[j] for j in free] for pivot, row in zip(pivots, R.tolist())}
    return dense([solved.get(i) or [int(i == j) for j in free] for i in range(M.ncols())], len(free)), pivots


def kernel(M: Dense) -> Dense:
    return kernel_and_pivots(M)[0]


def left_kernel(M: Dense) -> Dense:
    return kernel(M.transpose()).transpose()


def solve(A: Dense, B: Dense) -> Dense | None:
    """An X with A X = B, its free entries zero, or None if there is none."""
    n, width = A.ncols(), B.ncols()
    if not isinstance(A, Table) and not isinstance(B, Table) and modular.is_large_and_regular(A):
        return A.solve(B)
    R, pivots = rref(beside(A, B))
    if pivots and pivots[-1] >= n:
        return None
    if not isinstance(R, Table):  # only the last columns are read
        X = fmpq_mat(n, width)
        for (i, pivot), j in product(enumerate(pivots), range(width)):
            X[pivot, j] = R[i, n + j]
        return X
    solved = dict(zip(pivots, R.tolist()))
    return dense([solved[i][n:] if i in solved else [0] * width for i in range(n)], width)


def solution(A: Dense, B: Dense) -> Dense:
    """``solve``, where the caller's construction ensures that there is a solution."""
    X = solve(A, B)
    assert X is not None
    return X


def inverse(M: Dense) -> Dense:
    n = M.nrows()
    if not isinstance(M, Table):
        try:
            return M.inv()
        except ZeroDivisionError:
            pass
    elif det(M):
        return part(rref(beside(M, identity(n)))[0], columns=range(n, 2 * n))
    raise SingularError("the matrix is singular")
