"""The values of a script, and MATLAB's operations on them within the limits of ``Arithmetic``."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from ..algebra import BaseMatrix, RationalFunction, matrix
from ..algebra.arithmetic import Arithmetic, Scalar, extent
from ..algebra.fields import exact
from ..errors import EntryError, ShapeError
from .tables import check_size

SCALARS = (fmpq, fmpq_poly, RationalFunction)
ZERO, ONE = fmpq(0), fmpq(1)
_COPY_COST, _OPERATION_COST = 20, 300  # for each entry, in the units of ``Arithmetic.spend``


@dataclass(frozen=True)
class Table:
    """A matrix, as rows that are cheap to copy and join. A 1×1 value is kept as a scalar instead."""

    rows: Sequence[Sequence[Any]]
    ncols: int

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), self.ncols

    @property
    def entries(self) -> list[Any]:
        """Column by column."""
        return [x for column in zip(*self.rows) for x in column]

    def __str__(self) -> str:
        return "{}×{}".format(*self.shape)


@dataclass(frozen=True)
class Identity:
    """A multiple of Julia's ``I``, which takes the size that its place needs."""

    factor: Scalar = ONE


def as_table(value: Any) -> Table:
    if isinstance(value, Table):
        return value
    if isinstance(value, SCALARS):
        return Table([[value]], 1)
    if isinstance(value, Identity):
        raise ShapeError("the size of I cannot be told here; write eye(n) or I(n)")
    raise EntryError("a number or a matrix is needed here, not text, a cell array or a system")


def collapsed(table: Table) -> Any:
    return table.rows[0][0] if table.shape == (1, 1) else table


def whole_number(value: Any, least: int = 0) -> int:
    if not isinstance(value, fmpq) or value.q != 1 or not least <= value < 10**9:
        raise EntryError(f"a size or an index must be a whole number, at least {least}")
    return int(value.p)


def vector(value: Any) -> list[Any]:
    table = as_table(value)
    if min(table.shape) > 1:
        raise ShapeError(f"a vector is needed here, not a {table} matrix")
    return table.entries


def depends_on_variable(value: Any) -> bool:
    return isinstance(value, (Table, *SCALARS)) and any(
        not isinstance(x, fmpq) for x in as_table(value).entries
    )


class Operations:
    """Each operation pays for its result before it builds it."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic

    def reserve(self, nrows: int, ncols: int, cost: int = _COPY_COST) -> None:
        check_size(nrows, ncols)
        self.arithmetic.spend(nrows * ncols * cost)

    def build(self, nrows: int, ncols: int, entry: Callable[[int, int], Any], cost: int = _COPY_COST) -> Any:
        self.reserve(nrows, ncols, cost)
        return collapsed(Table([[entry(i, j) for j in range(ncols)] for i in range(nrows)], ncols))

    def compute(self, nrows: int, ncols: int, entry: Callable[[int, int], Any]) -> Any:
        return self.build(nrows, ncols, entry, _OPERATION_COST)

    def identity(self, nrows: int, ncols: int, factor: Scalar = ONE) -> Any:
        return self.build(nrows, ncols, lambda i, j: factor if i == j else ZERO)

    def to_matrix(self, value: Any) -> Any:
        table = as_table(value)
        for row in table.rows:
            self.arithmetic.spend(sum((degree + 1) * bits + 64 for degree, bits in map(extent, row)))
        return matrix(table.rows, table.ncols)

    def from_matrix(self, M: BaseMatrix) -> Any:
        return self.compute(*M.shape, lambda i, j: exact(M[i, j]))

    def transpose(self, value: Any) -> Any:
        table = as_table(value)
        return self.build(table.ncols, len(table.rows), lambda i, j: table.rows[j][i])

    def side_by_side(self, values: Iterable[Any]) -> Table:
        values = list(values)
        height = next((len(as_table(x).rows) for x in values if not isinstance(x, Identity)), 0)
        sized = [self.identity(height, height, x.factor) if isinstance(x, Identity) else x for x in values]
        if all(isinstance(x, SCALARS) for x in sized) and sized:
            self.reserve(1, len(sized))
            return Table([sized], len(sized))
        tables = [table for table in map(as_table, sized) if table.shape != (0, 0)]
        if not tables:
            return as_table(values[0]) if values else Table([], 0)
        if other := next((x for x in tables if len(x.rows) != len(tables[0].rows)), None):
            raise ShapeError(f"blocks side by side differ in height: {tables[0]} and {other}")
        width = sum(table.ncols for table in tables)
        self.reserve(len(tables[0].rows), width)
        return Table([[x for part in parts for x in part] for parts in zip(*(t.rows for t in tables))], width)

    def stacked(self, blocks: Iterable[Table]) -> Any:
        tables = [table for table in blocks if table.shape != (0, 0)]
        width = tables[0].ncols if tables else 0
        for i, table in enumerate(tables, 1):
            if table.ncols != width:
                raise ShapeError(
                    f"ragged rows: row 1 has length {width}, but row {i} has length {table.ncols}"
                )
        self.reserve(sum(len(table.rows) for table in tables), width)
        return collapsed(Table([row for table in tables for row in table.rows], width))

    def entrywise(self, sign: str, a: Any, b: Any) -> Any:
        """A scalar, a row or a column is repeated to the size of the other operand."""
        x, y = as_table(a), as_table(b)
        if any(m != n and 1 not in (m, n) for m, n in zip(x.shape, y.shape)):
            raise ShapeError(f"the sizes {x} and {y} do not match in {sign}")
        nrows, ncols = (n if m == 1 else m for m, n in zip(x.shape, y.shape))

        def entry(i: int, j: int) -> Scalar:
            return self.arithmetic.apply(sign, *(t.rows[i % len(t.rows)][j % t.ncols] for t in (x, y)))

        return self.compute(nrows, ncols, entry)

    def _cleared_extent(self, table: Table) -> tuple[int, int]:
        """A bound on the degree and the bits of the entries once their denominators are cleared."""
        common, denominators = fmpz(1), {}
        for x in table.entries:
            if isinstance(x, RationalFunction):
                denominators[str(x.den)] = extent(x.den)
            common = common.lcm((x.num if isinstance(x, RationalFunction) else fmpq_poly(x)).denom())
            self.arithmetic.admit(0, common.bit_length())
        degrees, bits = zip((0, 0), *map(extent, table.entries))
        degree, height = map(sum, zip((max(degrees), max(bits)), *denominators.values()))
        return degree, height + common.bit_length() + max(table.shape).bit_length()

    def _admit_all(self, count: int, degree: int, bits: int) -> None:
        self.arithmetic.admit(degree, bits)
        self.arithmetic.spend(count * (degree + 1) * bits)

    def product(self, a: Any, b: Any) -> Any:
        if not (isinstance(a, Table) and isinstance(b, Table)):
            return self.entrywise("*", a, b)
        if a.ncols != len(b.rows):
            raise ShapeError(f"cannot multiply a {a} matrix by a {b} one")
        self.reserve(len(a.rows), b.ncols, _OPERATION_COST)
        A, B = self.to_matrix(a), self.to_matrix(b)
        degree, bits = map(sum, zip(self._cleared_extent(a), self._cleared_extent(b)))
        self._admit_all(len(a.rows) * b.ncols, degree, bits)
        self.arithmetic.spend(len(a.rows) * b.ncols * a.ncols * (_OPERATION_COST if degree else 1))
        return self.from_matrix(A @ B)

    def inverse(self, value: Any) -> Any:
        if not isinstance(value, Table):
            return self.entrywise("/", ONE, value)
        M, n = self.to_matrix(value), value.ncols
        degree, bits = self._cleared_extent(value)
        self._admit_all(n * n, n * degree, n * bits)
        return self.from_matrix(M.inverse())

    def power(self, base: Any, exponent: Any) -> Any:
        if not isinstance(exponent, fmpq) or not isinstance(base, Table):
            if isinstance(exponent, Table):
                raise EntryError("a matrix cannot be an exponent; .^ works entry by entry")
            return self.entrywise("^", base, exponent)
        if base.ncols != len(base.rows) or exponent.q != 1:
            raise ShapeError("a matrix power needs a square matrix and a whole exponent")
        factor, result = self.inverse(base) if exponent < 0 else base, self.identity(*base.shape)
        for bit in bin(whole_number(abs(exponent)))[2:]:
            result = self.product(result, result)
            result = self.product(result, factor) if bit == "1" else result
        return result

    def _with_identity(self, sign: str, a: Any, b: Any) -> Any:
        x, y = (value.factor if isinstance(value, Identity) else value for value in (a, b))
        if sign in ("*", "/"):
            result = self.apply(sign, x, y)
            return result if isinstance(result, Table) else Identity(result)
        if isinstance(a, Identity) and isinstance(b, Identity):
            return Identity(self.apply(sign, x, y))
        n = as_table(b if isinstance(a, Identity) else a).ncols
        return self.apply(
            sign, *(self.identity(n, n, v.factor) if isinstance(v, Identity) else v for v in (a, b))
        )

    def apply(self, sign: str, a: Any, b: Any) -> Any:
        sign = sign.replace("//", "/").replace("**", "^")
        if isinstance(a, SCALARS) and isinstance(b, SCALARS) and "\\" not in sign:
            return self.arithmetic.apply(sign[-1], a, b)
        if (isinstance(a, Identity) or isinstance(b, Identity)) and sign in ("+", "-", "*", "/"):
            return self._with_identity(sign, a, b)
        if sign == "*":
            return self.product(a, b)
        if sign == "^":
            return self.power(a, b)
        if sign == "\\":
            return self.product(self.inverse(a), b)
        if sign == "/" and isinstance(b, Table):
            if not isinstance(a, Table):
                raise ShapeError("cannot divide a scalar by a matrix; write inv(M), or ./ for each entry")
            return self.product(a, self.inverse(b))
        return self.entrywise("/", b, a) if sign == ".\\" else self.entrywise(sign[-1], a, b)

    def range(self, start: Any, step: Any, stop: Any) -> Any:
        if any(not isinstance(x, fmpq) for x in (start, step, stop)) or not step:
            raise EntryError("a range needs numbers, and a step other than zero")
        count = max(int(((stop - start) / step).floor()) + 1, 0)
        return self.compute(1, count, lambda _, j: self.arithmetic.apply("+", start, step * j))

    def select(self, value: Any, indices: Sequence[Any]) -> Any:
        """``value(i, j)`` or ``value(k)``. None stands for a bare colon."""
        table = as_table(value)
        if len(indices) == 1:
            entries = table.entries
            chosen = _positions(indices[0], len(entries), len(entries))
            column = self.build(len(chosen), 1, lambda i, _: entries[chosen[i]])
            like = (
                table if min(table.shape) == 1 < len(entries) or indices[0] is None else as_table(indices[0])
            )
            return self.transpose(column) if indices[0] is not None and like.ncols != 1 else column
        rows, columns = (_positions(x, n, n) for x, n in zip(_two(indices), table.shape))
        return self.build(len(rows), len(columns), lambda i, j: table.rows[rows[i]][columns[j]])

    def replace(self, value: Any, indices: Sequence[Any], new: Any) -> Any:
        """``value`` after ``value(i, j) = new``, grown with zeros where it must be."""
        table, part = as_table(value), as_table(new)
        if len(indices) == 1:
            if min(table.shape) > 1:
                raise ShapeError("give both a row and a column to change an entry of a matrix")
            indices = (indices[0], ONE) if len(table.rows) > 1 else (ONE, indices[0])
        rows, columns = (_positions(x, n, 10**9) for x, n in zip(_two(indices), table.shape))
        place = (len(rows), len(columns))
        if part.shape not in (place, (1, 1)) and not (1 in place and part.shape == place[::-1]):
            raise ShapeError("a {} matrix does not fit a {}×{} place".format(part, *place))
        nrows, ncols = (max(n - 1, *chosen, -1) + 1 for chosen, n in zip((rows, columns), table.shape))
        self.reserve(nrows, ncols)
        self.reserve(*place)
        result = [[*row] + [ZERO] * (ncols - table.ncols) for row in table.rows]
        result += [[ZERO] * ncols for _ in range(nrows - len(result))]
        entries = part.entries
        for k, (j, i) in enumerate((j, i) for j in columns for i in rows):
            result[i][j] = entries[k % len(entries)]
        return collapsed(Table(result, ncols))


def _two(indices: Sequence[Any]) -> Sequence[Any]:
    if len(indices) != 2:
        raise ShapeError("a matrix takes one index or two")
    return indices


def _positions(index: Any, size: int, limit: int) -> Sequence[int]:
    if index is None:
        return range(size)
    if depends_on_variable(index):
        raise EntryError("brackets after a variable select its entries; write * to multiply")
    positions = [whole_number(x, 1) - 1 for x in vector(index)]
    if max(positions, default=-1) >= limit:
        raise ShapeError(f"the index {max(positions) + 1} is beyond the size, {size}; to multiply, write *")
    return positions
