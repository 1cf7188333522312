"""Echelon forms and ranks over Q. Large ones are guided by a prime and certified exactly."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from flint import fmpq_mat, fmpz, nmod_mat

from .tables import complement

FIRST_PRIME = 2**30 - 35  # FLINT multiplies faster below 2³⁰
SMALL = 12  # up to this many rows or columns, FLINT's fraction-free elimination is the faster


def primes() -> Iterator[int]:
    """The primes that modular methods try, in order, until an answer passes its exact check."""
    yield FIRST_PRIME
    yield from (p for p in count(FIRST_PRIME + 2, 2) if fmpz(p).is_prime())


def pivots_of(R: Any, rank: int) -> list[int]:
    """The pivot columns of an echelon form."""
    if rank and R[rank - 1, rank - 1]:
        return list(range(rank))
    pivots, column = [], 0
    for row in range(rank):
        while not R[row, column]:
            column += 1
        pivots.append(column)
        column += 1
    return pivots


def modular_pivots(M: nmod_mat) -> list[int]:
    """The first independent columns of a matrix modulo a prime."""
    return pivots_of(*M.rref())


def _part(table: list[list[Any]], rows: Sequence[int], columns: Sequence[int]) -> fmpq_mat:
    return fmpq_mat(len(rows), len(columns), [table[i][j] for i in rows for j in columns])


def _dependencies(M: fmpq_mat) -> tuple[list[int], list[int], fmpq_mat]:
    """(pivots, free, X): the first independent columns, the others, and M[:, free] = M[:, pivots] X.

    Columns that are independent modulo a prime are independent over Q. One solve on a nonsingular square
    part gives X, which must satisfy the other rows too and use only earlier columns, or the prime is unlucky.
    """
    integers, attempts = M.numer_denom()[0], primes()
    while True:
        residues = nmod_mat(integers, next(attempts))
        pivots = modular_pivots(residues)
        free = complement(pivots, M.ncols())
        if not free:
            return pivots, free, fmpq_mat(len(pivots), 0)
        rows = range(M.nrows()) if len(pivots) == M.nrows() else modular_pivots(residues.transpose())
        table = M.tolist()
        X = _part(table, rows, pivots).solve(_part(table, rows, free))
        others = complement(rows, M.nrows())
        uses_later = any(X[i, k] for k, j in enumerate(free) for i, pivot in enumerate(pivots) if pivot > j)
        if not uses_later and _part(table, others, pivots) * X == _part(table, others, free):
            return pivots, free, X


def rref(M: fmpq_mat) -> tuple[fmpq_mat, list[int]]:
    """The reduced row echelon form and its pivot columns."""
    if min(M.nrows(), M.ncols()) <= SMALL:
        R, rank = M.rref()
        return R, pivots_of(R, rank)
    pivots, free, X = _dependencies(M)
    R = fmpq_mat(M.nrows(), M.ncols())
    for i, row in enumerate(X.tolist()):
        R[i, pivots[i]] = 1
        for j, x in zip(free, row):
            R[i, j] = x
    return R, pivots


def is_large_and_regular(M: fmpq_mat) -> bool:
    """True proves M invertible, so that FLINT can solve with it and no entry need pass through Python."""
    return SMALL < M.nrows() == M.ncols() == nmod_mat(M.numer_denom()[0], FIRST_PRIME).rank()


def rank(M: fmpq_mat) -> int:
    if min(M.nrows(), M.ncols()) <= SMALL:
        return M.numer_denom()[0].rank()
    return len(_dependencies(M if M.ncols() <= M.nrows() else M.transpose())[0])
