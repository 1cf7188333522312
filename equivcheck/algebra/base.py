"""What matrices over every ring share: construction, indexing, ring operations and display.

The rings form a tower: numbers, polynomials, rational functions. An operation on two matrices takes place in
the wider ring, and matrices with the same entries are equal whatever their ring.
"""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any, ClassVar, Self

from flint import fmpq, fmpq_poly

from ..errors import EquivcheckError, ShapeError
from .fields import (
    Value,
    entry_latex,
    entry_text,
    exact,
    parameters_in,
    public,
    rational_function,
    substitute,
)
from .fields.branch import current
from .fields.functions import written_terms
from .fields.symbolic import any_nonzero, formal_degree, is_written
from .fields.text import aligned
from .fields.tower import Exact, operand
from .kernels.tables import Rows, transposed

RINGS: dict[int, type[BaseMatrix]] = {}  # the class for each level, filled in as they are defined


def _is_system(value: object) -> bool:
    """A model has its own arithmetic, in which a matrix is a block."""
    return hasattr(type(value), "takes_over_arithmetic")


def _as_its_entry(compare: Callable[[Any, Any], bool]) -> Callable[[BaseMatrix, Any], bool]:
    def method(self: BaseMatrix, other: Any) -> bool:
        return compare(self[0, 0], other) if self.shape == (1, 1) else NotImplemented

    return method


class BaseMatrix:
    """An immutable matrix. Give a list of rows, another matrix, or text such as ``"1, s; 0, 1/2"``.

    ``ncols`` is needed only when there are no rows. Indices start at 0. A name in an entry, other than s, is
    a real parameter. ``M == 0`` asks whether M is zero, and a 1 × 1 matrix compares as its entry.
    """

    __slots__ = ("_rows", "_shown", "shape")
    __array_ufunc__ = None  # NumPy must not turn a product with one of its scalars into an array
    level: ClassVar[int]  # the place in the tower
    _rows: Any  # as the kernels want them, with FLINT's bare types
    _shown: Any  # as users get them
    shape: tuple[int, int]

    def __init_subclass__(cls) -> None:
        if "level" in vars(cls):
            RINGS[cls.level] = cls

    def __new__(cls, rows: Any, ncols: int | None = None) -> Self:
        if isinstance(rows, cls):
            return rows
        if isinstance(rows, BaseMatrix):
            if rows.level < cls.level:
                return cls._widen(rows)
            rows, ncols = rows._stored, rows.ncols
        return cls._converted(*_table(rows, ncols))

    @classmethod
    def _converted(cls, rows: Rows, ncols: int) -> Self:
        return cls._of([list(map(cls._entry, row)) for row in rows], ncols)

    @staticmethod
    def _entry(value: Any) -> Value:
        """``value`` as an element of this class's ring."""
        raise NotImplementedError

    @classmethod
    def _of(cls, rows: Rows, ncols: int) -> Self:
        """Wrap rows that already lie in the ring, without checking or copying them."""
        self = object.__new__(cls)
        self._rows, self._shown, self.shape = tuple(map(tuple, rows)), None, (len(rows), ncols)
        return self

    @classmethod
    def _widen(cls, M: Any) -> Self:
        return M if M.level == cls.level else M._in_ring(cls)

    def _in_ring(self, ring: type[BaseMatrix]) -> Any:
        return ring._converted(self._stored, self.shape[1])

    @classmethod
    def from_function(cls, nrows: int, ncols: int, entry: Callable[[int, int], Any]) -> Self:
        """The matrix with ``entry(i, j)`` in row i, column j."""
        return cls._converted([[entry(i, j) for j in range(ncols)] for i in range(nrows)], ncols)

    @property
    def _stored(self) -> Rows:
        return self._rows

    @property
    def rows(self) -> Rows:
        if self._shown is None:
            self._shown = public(self._stored)
        return self._shown

    @property
    def nrows(self) -> int:
        return self.shape[0]

    @property
    def ncols(self) -> int:
        return self.shape[1]

    @property
    def T(self) -> Self:
        return self._of(transposed(self._stored, self.ncols), self.nrows)

    def tolist(self) -> list[list[Value]]:
        return [list(row) for row in self.rows]

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        """The exact entries for NumPy, which rounds them only if ``dtype`` asks for that."""
        import numpy

        if copy is False:
            raise ValueError("a matrix cannot share its entries with an array")
        entries = numpy.fromiter(chain(*self.rows), object).reshape(self.shape)
        return entries if dtype is None else entries.astype(dtype)

    def to_strings(self) -> list[list[str]]:
        """The entries as text, as model files hold them."""
        return [[entry_text(x) for x in row] for row in self._stored]

    def is_rational(self) -> bool:
        """Whether every coefficient is a rational number, free of parameters and irrational constants."""
        if {fmpq_poly}.issuperset(map(type, chain(*self._stored))):
            return True
        return not any(isinstance(x, Exact) and x.is_symbolic for x in chain(*self._stored))

    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters in the entries."""
        return () if self.is_rational() else parameters_in(chain(*self._stored))

    def substitute(self, values: Mapping[str, Any]) -> Self:
        """The matrix with values in place of the named parameters."""
        if self.is_rational():
            return self
        return self._converted([[substitute(x, values) for x in row] for row in self._stored], self.ncols)

    def is_zero(self) -> bool:
        return not any_nonzero(written_terms(x)[0] for x in chain(*self._stored))

    def trace(self) -> Value:
        zero: Value = operand(self._entry(0))
        return sum((self[i, i] for i in range(self._order("a trace"))), zero)

    def _order(self, purpose: str) -> int:
        if self.nrows != self.ncols:
            raise ShapeError(f"{purpose} needs a square matrix, not a {self.nrows}×{self.ncols} one")
        return self.nrows

    def __getitem__(self, key: Any) -> Any:
        """``M[i, j]`` is an entry; with a slice or a list in either place it is a submatrix."""
        if not isinstance(key, tuple):
            return self.rows[key]
        i, j = key
        rows = self._stored
        if type(i) is type(j) is int:
            return public(rows[i][j])
        if type(i) is not slice and isinstance(i, numbers.Integral) and isinstance(j, numbers.Integral):
            return public(rows[int(i)][int(j)])
        rows = rows[i] if isinstance(i, slice) else [rows[r] for r in _listed(i)]
        if isinstance(j, slice):
            return self._of([row[j] for row in rows], len(range(self.shape[1])[j]))
        columns = _listed(j)
        return self._of([[row[c] for c in columns] for row in rows], len(columns))

    def __iter__(self) -> Iterator[Sequence[Value]]:
        return iter(self.rows)

    def _in_one_ring(self, other: BaseMatrix, operation: str, fits: bool) -> tuple[Any, Any]:
        if not fits:
            sizes = " and ".join("{}×{}".format(*M.shape) for M in (self, other))
            raise ShapeError(f"cannot take the {operation} of matrices of sizes {sizes}")
        if self.level == other.level:
            return self, other
        return (self, self._widen(other)) if self.level > other.level else (other._widen(self), other)

    def _entrywise(self, operation: Callable[[Value, Value], Value], other: Self) -> Self:
        return self._of([list(map(operation, x, y)) for x, y in zip(self._stored, other._stored)], self.ncols)

    def _sum(self, other: Self) -> Self:
        return self._entrywise(operator.add, other)

    def _difference(self, other: Self) -> Self:
        return self._entrywise(operator.sub, other)

    def _product(self, other: Self) -> Self:
        raise NotImplementedError

    def _scaled(self, factor: Value) -> Self:
        kept = bool if self.is_rational() else is_written
        return self._of([[x * factor if kept(x) else x for x in row] for row in self._stored], self.ncols)

    def _value_of(self, p: Value) -> Self:
        """p(M), which a polynomial asks for when it is called on a matrix."""
        value = (one := self**0) * 0
        for k in range(formal_degree(p), -1, -1):
            value = value @ self + one * p[k]
        return value

    def __add__(self, other: BaseMatrix) -> Any:
        if not isinstance(other, BaseMatrix) or _is_system(other):
            return NotImplemented
        A, B = self._in_one_ring(other, "sum", self.shape == other.shape)
        return A._sum(B)

    def __sub__(self, other: BaseMatrix) -> Any:
        if not isinstance(other, BaseMatrix) or _is_system(other):
            return NotImplemented
        A, B = self._in_one_ring(other, "difference", self.shape == other.shape)
        return A._difference(B)

    def __neg__(self) -> Self:
        return self._scaled(-1)

    def __matmul__(self, other: BaseMatrix) -> Any:
        if not isinstance(other, BaseMatrix) or _is_system(other):
            return NotImplemented
        A, B = self._in_one_ring(other, "product", self.shape[1] == other.shape[0])
        return A._product(B)

    def __mul__(self, factor: Any) -> Any:
        if _is_system(factor):
            return NotImplemented
        if isinstance(factor, BaseMatrix):
            raise TypeError("use @ to multiply matrices; * multiplies by a scalar")
        factor = found if (found := operand(factor)) is not None else exact(factor)
        ring = RINGS[max(self.level, factor.level)]
        return ring._widen(self)._scaled(ring._entry(factor))

    __rmul__ = __mul__

    def __truediv__(self, divisor: Any) -> Any:
        return NotImplemented if _is_system(divisor) else self * exact(rational_function(divisor) ** -1)

    def inverse(self) -> Any:
        raise NotImplementedError

    def __pow__(self, exponent: int) -> Any:
        n = self._order("a power")
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent < 2:
            return self if exponent else self.from_function(n, n, lambda i, j: int(i == j))
        half = self ** (exponent // 2)
        return half @ half @ self if exponent % 2 else half @ half

    def _equality(self, other: Self) -> bool:
        if self.is_rational() and other.is_rational():
            return self._stored == other._stored
        return self._difference(other).is_zero()

    def __eq__(self, other: Any) -> bool:
        if not isinstance(other, BaseMatrix):
            if (value := operand(other)) is not None:
                return self[0, 0] == value if self.shape == (1, 1) else not value and self.is_zero()
            if (other := _as_matrix(other)) is None:
                if not self.is_rational():
                    current().cannot_follow("it compares a matrix with something that is none")
                return NotImplemented
        if self.shape != other.shape:
            return False
        A, B = self._in_one_ring(other, "comparison", True)
        return A._equality(B)

    __lt__, __le__, __gt__, __ge__ = map(_as_its_entry, (operator.lt, operator.le, operator.gt, operator.ge))

    def __bool__(self) -> bool:
        """Always true, so that ``if A.solve(B):`` asks whether there is a solution. See ``is_zero``."""
        return True

    def __hash__(self) -> int:
        hashes = tuple(map(hash, chain(*self.rows)))
        return hashes[0] if len(hashes) == 1 else hash((self.shape, hashes)) if any(hashes) else 0

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.rows, self.ncols)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.to_strings()}{'' if self.nrows else f', {self.ncols}'})"

    def __str__(self) -> str:
        return "\n".join(aligned(self.to_strings())) if all(self.shape) else "[{}×{}]".format(*self.shape)

    def to_latex(self) -> str:
        if not all(self.shape):
            return r"[\,]_{{{} \times {}}}".format(*self.shape)
        body = r" \\ ".join(" & ".join(map(entry_latex, row)) for row in self.rows)
        return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"

    def _repr_latex_(self) -> str:
        return f"${self.to_latex()}$"


def _as_matrix(value: Any) -> BaseMatrix | None:
    """A list of rows, or another library's matrix, as ours."""
    if not (isinstance(value, (list, tuple)) or hasattr(value, "shape")) or _is_system(value):
        return None
    try:
        return matrix(value)
    except EquivcheckError:
        return None


def _listed(key: Any) -> list[int]:
    return [int(key)] if isinstance(key, numbers.Integral) else list(key)


def _table(rows: Any, ncols: int | None) -> tuple[Rows, int]:
    """Rows of equal length, and that length."""
    if isinstance(rows, str):
        rows = [row.split(",") for row in rows.split(";") if row.strip()]
    elif hasattr(rows, "shape") and len(rows.shape) == 2:
        height, ncols = rows.shape
        rows = [[rows[i, j] for j in range(ncols)] for i in range(height)]
    elif hasattr(rows, "tolist"):
        rows = rows.tolist()
    try:
        widths = {-1 if isinstance(row, (str, fmpq_poly, Exact)) else len(row) for row in rows}
    except TypeError:
        widths = {-1}
    if -1 in widths:
        raise ShapeError("a matrix is a list of rows, such as [[1, 2], [3, 4]]")
    if ncols is not None:
        widths.add(ncols)
    if len(widths) > 1:
        raise ShapeError(f"the rows of a matrix must have one length, not {min(widths)} and {max(widths)}")
    return rows, widths.pop() if widths else 0


def matrix(rows: Any, ncols: int | None = None) -> Any:
    """A matrix over the narrowest ring that holds its entries."""
    if isinstance(rows, BaseMatrix):
        rows, ncols = rows._stored, rows.ncols
    rows, ncols = _table(rows, ncols)
    level, entries = 0, []
    for x in chain(*rows):
        # An entry is narrowed only if it could widen the ring, since with parameters that takes a test.
        if type(x) is not int and type(x) is not fmpq and not (isinstance(x, Exact) and x.level <= level):
            level = max(level, (x := exact(x)).level)
        entries.append(x)
    return RINGS[level]._converted([entries[i * ncols : (i + 1) * ncols] for i in range(len(rows))], ncols)
