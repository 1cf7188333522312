"""Matrices with indeterminate entries. In a proof they stand in for matrices over Q, Q[s] and Q(s)."""

from __future__ import annotations

from collections.abc import Sequence
from contextvars import ContextVar
from functools import cache
from typing import Any

from ...algebra import BaseMatrix, block, eye, s
from ...errors import SingularError
from .symbolic import Field, Symbolic, Undecided

FIELD: ContextVar[Field] = ContextVar("field")  # where the entries of the present proof lie


class _NotRational(Undecided, AttributeError):
    pass


class SymbolicMatrix(BaseMatrix, scalars=(Symbolic,)):
    """Has the operations that are rational in the entries; none that needs a rank or a normal form."""

    __slots__ = ()
    level = 3

    @staticmethod
    def _entry(value: Any) -> Symbolic:
        return value if type(value) is Symbolic else FIELD.get()(value)

    @staticmethod
    def _is_nonzero(entry: Symbolic) -> bool:
        return bool(entry.num)

    def _product(self, other: SymbolicMatrix) -> Any:
        return super()._product(other)._map(Symbolic.cancelled)

    def _map(self, function: Any) -> SymbolicMatrix:
        return self._of([[function(x) for x in row] for row in self.rows], self.ncols)

    def _minors(self) -> Any:
        """The minor on given rows and columns, by Laplace expansion that shares its parts."""
        field = FIELD.get()

        @cache
        def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> Symbolic:
            if not rows:
                return field(1)
            places = [[k for k, j in enumerate(columns) if self.rows[i][j].num] for i in rows]
            r = min(range(len(rows)), key=lambda r: len(places[r]))
            total = field.zero
            for k in places[r]:
                term = self.rows[rows[r]][columns[k]] * minor(_without(rows, r), _without(columns, k))
                total += -term if (r + k) % 2 else term
            return total.cancelled()

        return minor

    def det(self) -> Symbolic:
        every = tuple(range(self._order("a determinant")))
        return self._minors()(every, every)

    def is_invertible(self) -> bool:
        return self.nrows == self.ncols and bool(self.det())

    def inverse(self) -> Any:
        """By blocks where the matrix is block triangular, and otherwise as adjugate over determinant."""
        n = self._order("an inverse")
        if part := self._closed_rows():
            rest = [i for i in range(n) if i not in part]
            A, D = self[part, part].inverse(), self[rest, rest].inverse()
            back = sorted(range(n), key=(part + rest).__getitem__)
            return block([[A, 0], [-(D @ self[rest, part] @ A), D]])[back, back]
        minor, every = self._minors(), tuple(range(n))
        if not minor(every, every).num:
            raise SingularError("the matrix is singular")
        scale = minor(every, every) ** -1
        adjugate = [
            [(-1) ** (i + j) * minor(_without(every, j), _without(every, i)) for j in every] for i in every
        ]
        return self._of([[(x * scale).cancelled() for x in row] for row in adjugate], n)

    def _closed_rows(self) -> list[int]:
        """The fewest rows, if not all, whose nonzero entries lie in the columns with the same numbers."""
        n = self.nrows
        reach = [{i} | {j for j in range(n) if self.rows[i][j].num} for i in range(n)]
        for k in range(n):
            reach = [found | reach[k] if k in found else found for found in reach]
        return sorted(min((found for found in reach if len(found) < n), key=len, default=()))

    def is_unimodular(self) -> bool:
        return self.nrows == self.ncols and self.det().degree() == 0

    def unimodular_inverse(self) -> Any:
        if self.det().degree_bound() != 0:
            raise Undecided("a matrix is not unimodular for all values")
        return self.inverse()

    def charpoly(self) -> Symbolic:
        return (s * eye(self.nrows) - self).det()

    def coefficient(self, power: int | Sequence[int]) -> SymbolicMatrix:
        powers = [power] * self.ncols if isinstance(power, int) else power
        return self._of([[x[k] for x, k in zip(row, powers)] for row in self.rows], self.ncols)

    def __call__(self, point: Any) -> SymbolicMatrix:
        return self._map(lambda x: x(point))

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "shape":
            raise AttributeError(name)
        raise _NotRational(f"{name}() depends on the values of the entries")


def _without(numbers: tuple[int, ...], place: int) -> tuple[int, ...]:
    return numbers[:place] + numbers[place + 1 :]
