"""Echelon forms of constant matrices, and what follows from them: ranks, kernels, inverses and solutions."""

from itertools import product

from flint import fmpq_mat

from ...errors import SingularError
from ..fields import Value
from ..fields.tower import NUMBER
from . import modular
from .elimination import SymbolicRows
from .tables import Dense, beside, complement, dense, identity, part


def det(M: Dense) -> Value:
    return M.det() if type(M) is fmpq_mat else SymbolicRows(M.tolist(), NUMBER).det()


def rank(M: Dense) -> int:
    return modular.rank(M) if type(M) is fmpq_mat else SymbolicRows(M.tolist(), NUMBER).rank()


def is_invertible(M: Dense) -> bool:
    return M.nrows() == M.ncols() and (rank(M) == M.nrows() if type(M) is fmpq_mat else bool(det(M)))


def rref(M: Dense) -> tuple[Dense, list[int]]:
    """The reduced row echelon form and its pivot columns."""
    if type(M) is fmpq_mat:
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
    if type(R) is fmpq_mat:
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
    R, pivots = rref(beside(A, B))
    if pivots and pivots[-1] >= n:
        return None
    if type(R) is fmpq_mat:  # only the last columns are read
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
    if type(M) is fmpq_mat:
        try:
            return M.inv()
        except ZeroDivisionError:
            pass
    elif det(M):
        return part(rref(beside(M, identity(n)))[0], columns=range(n, 2 * n))
    raise SingularError("the matrix is singular")
