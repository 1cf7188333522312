"""Constant matrices as the kernels hold them: FLINT's ``fmpq_mat`` over Q, and otherwise a ``Table``."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import chain
from operator import add, sub
from typing import TypeAlias

from flint import fmpq_mat

from ..fields import Value
from ..fields.symbolic import Symbolic, any_nonzero, cleared, from_parts, ring_holding
from ..fields.tower import NUMBER, operand
from ..fields.work import product

Rows: TypeAlias = Sequence[Sequence[Value]]


class Table:
    """Rows with a symbolic entry, under the part of ``fmpq_mat``'s interface that decides nothing."""

    def __init__(self, rows: Rows, ncols: int) -> None:
        self._rows, self._ncols = [list(map(operand, row)) for row in rows], ncols

    def nrows(self) -> int:
        return len(self._rows)

    def ncols(self) -> int:
        return self._ncols

    def tolist(self) -> Rows:
        return self._rows

    def transpose(self) -> Table:
        return Table(list(zip(*self._rows)), len(self._rows))

    def __add__(self, other: Dense) -> Dense:
        return dense([list(map(add, *pair)) for pair in zip(self._rows, other.tolist())], self._ncols)

    __radd__ = __add__

    def __sub__(self, other: Dense) -> Dense:
        return dense([list(map(sub, *pair)) for pair in zip(self._rows, other.tolist())], self._ncols)

    def __rsub__(self, other: Dense) -> Dense:
        return scaled(self, -1) + other

    def __mul__(self, other: Dense) -> Dense:
        return dense(symbolic_product(self._rows, other.transpose().tolist(), NUMBER), other.ncols())

    def __rmul__(self, other: Dense) -> Dense:
        return dense(symbolic_product(other.tolist(), list(zip(*self._rows)), NUMBER), self._ncols)


Dense: TypeAlias = fmpq_mat | Table


def symbolic_product(rows: Rows, columns: Rows, level: int) -> Rows:
    """Each row times each column, of numbers or of polynomials. Each entry is cancelled once, at the end."""
    ring = ring_holding(chain(*rows, *columns))
    (left, left_scales), (right, right_scales) = cleared(rows, ring), cleared(columns, ring)
    zero = from_parts(ring, ring.zero, ring.one, level)

    def entry(x: Sequence[Value], y: Sequence[Value], d: Value, e: Value) -> Value:
        top = sum([product(a, b) for a, b in zip(x, y) if a and b], ring.zero)
        return from_parts(ring, top, d * e, level) if top else zero

    return [[entry(x, y, d, e) for y, e in zip(right, right_scales)] for x, d in zip(left, left_scales)]


def sparse_product(left: Rows, right: Rows, ncols: int, zero: Value) -> Rows:
    """The product of two matrices of polynomials over Q, given by their rows."""
    sparse = [[(j, b) for j, b in enumerate(row) if b] for row in right]
    result = []
    for row in left:
        sums = [zero] * ncols
        for a, terms in zip(row, sparse):
            if terms and a:
                is_one = a.is_one()
                for j, b in terms:
                    term = b if is_one else a * b
                    sums[j] = term if sums[j] is zero else sums[j] + term
        result.append(sums)
    return result


def transposed(rows: Rows, ncols: int) -> Rows:
    return list(zip(*rows)) or [()] * ncols


def dense(rows: Rows, ncols: int) -> Dense:
    entries = list(chain(*rows))
    if Symbolic in set(map(type, entries)):
        return Table(rows, ncols)
    return fmpq_mat(len(rows), ncols, entries)


def identity(n: int) -> fmpq_mat:
    M = fmpq_mat(n, n)
    for i in range(n):
        M[i, i] = 1
    return M


def scaled(M: Dense, factor: Value) -> Dense:
    if not isinstance(M, Table) and type(factor) is not Symbolic:
        return M * factor
    return dense([[x * factor for x in row] for row in M.tolist()], M.ncols())


def is_zero(M: Dense) -> bool:
    if not isinstance(M, Table):
        return fmpq_mat(M.nrows(), M.ncols()) == M
    return not any_nonzero(chain(*M.tolist()))


def part(M: Dense, rows: Iterable[int] | None = None, columns: Sequence[int] | None = None) -> Dense:
    """The submatrix on some rows and columns; None means all."""
    table = M.tolist()
    table = table if rows is None else [table[i] for i in rows]
    if columns is None:
        return dense(table, M.ncols())
    return dense([[row[j] for j in columns] for row in table], len(columns))


def beside(*blocks: Dense) -> Dense:
    rows = [list(chain(*pieces)) for pieces in zip(*(M.tolist() for M in blocks))]
    return dense(rows, sum(M.ncols() for M in blocks))


def above(*blocks: Dense) -> Dense:
    return dense([row for M in blocks for row in M.tolist()], blocks[0].ncols())


def down_the_diagonal(*blocks: Dense) -> Dense:
    rows, before, width = [], 0, sum(M.ncols() for M in blocks)
    for M in blocks:
        rows += [[0] * before + list(row) + [0] * (width - before - M.ncols()) for row in M.tolist()]
        before += M.ncols()
    return dense(rows, width)


def power(M: Dense, exponent: int) -> Dense:
    if exponent < 2:
        return M if exponent else identity(M.nrows())
    half = power(M, exponent // 2)
    return half * half * M if exponent % 2 else half * half


def complement(chosen: Iterable[int], size: int) -> list[int]:
    return sorted(set(range(size)).difference(chosen))
