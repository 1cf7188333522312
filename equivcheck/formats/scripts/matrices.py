"""Arithmetic on a script's scalars and matrices. Each operation pays for its result before it builds it."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from ...algebra import BaseMatrix, RationalFunction, matrix, rational
from ...algebra.arithmetic import LimitError, extent
from ...algebra.fields import exact
from ...algebra.parsing import Context
from ...errors import EntryError, ShapeError
from ..tables import check_size
from .values import ONE, ZERO, Complex, Identity, Table, as_table, is_number, is_scalar, whole_number

# Work is counted in steps of about a microsecond.
_WORK = 2_000_000
_COPIES_PER_STEP, _BITS_PER_STEP, _OPERATION = 24, 40, 4
_ON_INTEGERS = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
TOO_LONG = "working this out is over the limit on the amount of arithmetic"


class Budget:
    """No one statement may use all that is left, so an idle loop cannot starve the model's own lines."""

    def __init__(self) -> None:
        self.left, self._floor, self._loop_floor = _WORK, 0, 0

    def begin_statement(self, size: int) -> None:
        self.left = max(self.left, 0) + size
        self._floor = (self.left - size) // 4
        self._loop_floor = max(self._floor, self.left - _WORK)

    @property
    def exhausted(self) -> bool:
        """Whether loops and calls must stop."""
        return self.left <= self._loop_floor + 1000

    def spend(self, steps: int) -> None:
        if self.left - steps < self._floor:
            raise LimitError(TOO_LONG)
        self.left -= steps


def to_matrix(table: Table) -> Any:
    """The table as a matrix of the algebra."""
    kinds = {kind for row in table.rows for kind in map(type, row)}
    if Complex in kinds:
        raise EntryError("an entry is complex, and entries must be real")
    rows = [list(map(_real, row)) for row in table.rows] if bool in kinds else table.rows
    return matrix(rows, table.ncols)


def _real(x: Any) -> Any:
    return rational(int(x)) if isinstance(x, int) else x


def complex_number(re: Any, im: Any) -> Any:
    return Complex(re, im) if im else re


def parts(x: Any) -> tuple[Any, Any]:
    """The real part and the imaginary part."""
    return x if isinstance(x, Complex) else (_real(x), ZERO)


class Matrices:
    def __init__(self, context: Context) -> None:
        self.context, self.budget = context, Budget()

    def scalar(self, sign: str, a: Any, b: Any) -> Any:
        """An operator of arithmetic or comparison. Integers stay integers where they do in Python."""
        self.budget.spend(_OPERATION)
        if sign in ("==", "!="):
            return self._compared(sign, a, b)
        if isinstance(a, Complex) or isinstance(b, Complex):
            return self._complex(sign, a, b)
        if sign not in "+-*/^":
            return self._on_numbers(sign, a, b)
        result = self.context.apply(sign, _real(a), _real(b))
        degree, bits = extent(result)
        self.budget.left -= (degree + 1) * bits // _BITS_PER_STEP + 4 * degree
        stays_whole = type(a) is int and type(b) is int and (sign in _ON_INTEGERS or (sign == "^" and b >= 0))
        return int(result) if stays_whole else result

    def _compared(self, sign: str, a: Any, b: Any) -> bool:
        differences = [self.scalar("-", x, y) for x, y in zip(parts(a), parts(b))]
        if not all(map(is_number, differences)):
            raise EntryError("a comparison of symbols cannot be decided")
        return any(differences) == (sign == "!=")

    def _on_numbers(self, sign: str, a: Any, b: Any) -> Any:
        if not (is_number(a) and is_number(b)):
            raise EntryError(f"{sign} needs numbers, not symbols")
        if sign in _COMPARISONS:
            return _COMPARISONS[sign](_real(a), _real(b))
        if sign in ("&", "|"):
            return bool(a and b if sign == "&" else a or b)
        ratio = self.scalar("/", a, b)
        quotient = rational(ratio.ceil() if sign in ("div", "rem") and ratio < 0 else ratio.floor())
        result = quotient if sign in ("floor", "div") else _real(a) - quotient * _real(b)
        return int(result) if type(a) is int and type(b) is int else result

    def _complex(self, sign: str, a: Any, b: Any) -> Any:
        (p, q), (x, y), do = parts(a), parts(b), self.scalar
        if sign in ("+", "-"):
            return complex_number(do(sign, p, x), do(sign, q, y))
        if sign == "*":
            return complex_number(
                do("-", do("*", p, x), do("*", q, y)), do("+", do("*", p, y), do("*", q, x))
            )
        if sign == "/":
            norm = do("+", do("*", x, x), do("*", y, y))
            return do("*", a, complex_number(do("/", x, norm), do("/", -y, norm)))
        if sign != "^" or not is_number(b) or b != int(b):
            raise EntryError(f"{sign} is not worked out for these complex numbers")
        return self._repeated(do("/", ONE, a) if b < 0 else a, abs(b), ONE, lambda u, v: do("*", u, v))

    @staticmethod
    def _repeated(factor: Any, count: Any, one: Any, times: Callable[[Any, Any], Any]) -> Any:
        result = one
        for bit in bin(whole_number(count))[2:]:
            result = times(result, result)
            result = times(result, factor) if bit == "1" else result
        return result

    def reserve(self, nrows: int, ncols: int, copies: int = 1) -> None:
        check_size(nrows, ncols)
        self.budget.spend(nrows * ncols * copies // _COPIES_PER_STEP + nrows // 4)

    def build(self, nrows: int, ncols: int, entry: Callable[[int, int], Any]) -> Table:
        self.reserve(nrows, ncols, 4)
        return Table([[entry(i, j) for j in range(ncols)] for i in range(nrows)], ncols)

    def filled(self, nrows: int, ncols: int, value: Any) -> Table:
        check_size(nrows, ncols)
        self.reserve(1, max(nrows, ncols))
        return Table([[value] * ncols] * nrows, ncols)

    def sparse(
        self, nrows: int, ncols: int, entries: Iterable[tuple[int, int, Any]], zero: Any = ZERO
    ) -> Table:
        """The matrix that has these entries, and zeros elsewhere."""
        self.reserve(nrows, ncols)
        rows = [[zero] * ncols for _ in range(nrows)]
        for i, j, x in entries:
            self.budget.spend(1)
            rows[i][j] = x
        return Table(rows, ncols)

    def identity(self, nrows: int, ncols: int, factor: Any = ONE) -> Table:
        return self.sparse(nrows, ncols, ((k, k, factor) for k in range(min(nrows, ncols))))

    def mapped(self, function: Callable[..., Any], *tables: Table) -> Table:
        """``function`` of the entries of tables of one shape. It is called once for all the plain zeros."""
        first = tables[0]
        self.reserve(*first.shape)
        zeros: list[Any] = []

        def at_zero() -> Any:
            zeros.append(function(*[ZERO] * len(tables)))
            return zeros[0]

        def of_one(x: Any, _: Any) -> Any:
            self.budget.spend(1)
            return function(x)

        do = function if len(tables) == 2 else of_one
        rows = [
            [(zeros[0] if zeros else at_zero()) if x is y is ZERO else do(x, y) for x, y in zip(u, v)]
            for u, v in zip(first.rows, tables[-1].rows)
        ]
        return Table(rows, first.ncols, first.style, first.flat)

    def entrywise(self, sign: str, a: Any, b: Any) -> Any:
        """A scalar, a row or a column is repeated to the size of the other operand."""
        if is_scalar(a) and is_scalar(b):
            return self.scalar(sign, a, b)
        x, y = as_table(a), as_table(b)
        if any(m != n and 1 not in (m, n) for m, n in zip(x.shape, y.shape)):
            raise ShapeError(f"the sizes {x} and {y} do not match in {sign}")

        def entry(u: Any, v: Any) -> Any:
            result = self.scalar(sign, u, v)
            return ZERO if isinstance(result, fmpq) and not result else result

        if x.size == 1:
            return self.mapped(lambda v: entry(x.rows[0][0], v), y)
        if y.size == 1:
            return self.mapped(lambda u: entry(u, y.rows[0][0]), x)
        nrows, ncols = (n if m == 1 else m for m, n in zip(x.shape, y.shape))
        return self.mapped(entry, *(self.stretched(table, nrows, ncols) for table in (x, y)))

    def stretched(self, table: Table, nrows: int, ncols: int) -> Table:
        if table.shape == (nrows, ncols):
            return table
        self.reserve(nrows, ncols)
        rows = [row if table.ncols == ncols else list(row) * ncols for row in table.rows]
        return Table(rows if len(rows) == nrows else rows * nrows, ncols)

    def real(self, table: Table) -> Table:
        """The table with its integers made floats."""
        if not any(isinstance(x, int) for row in table.rows for x in row):
            return table
        return self.mapped(lambda x: _real(x) or ZERO if isinstance(x, int) else x, table)

    def transpose(self, table: Table) -> Table:
        self.reserve(*table.shape)
        return Table(list(zip(*table.rows)) or [()] * table.ncols, len(table.rows), table.style)

    def conjugate(self, table: Table) -> Table:
        if not any(Complex in map(type, row) for row in table.rows):
            return table
        return self.mapped(lambda x: Complex(x.re, -x.im) if isinstance(x, Complex) else x, table)

    def side_by_side(self, tables: Sequence[Table]) -> Table:
        tables = [table for table in tables if table.shape != (0, 0)]
        tables = [table for table in tables if table.shape != (1, 0)] or tables
        if len(tables) < 2:
            return tables[0].styled(tables[0].style) if tables else Table([], 0)
        if other := next((x for x in tables if len(x.rows) != len(tables[0].rows)), None):
            raise ShapeError(f"blocks side by side differ in height: {tables[0]} and {other}")
        width = sum(table.ncols for table in tables)
        self.reserve(len(tables[0].rows), width)
        return Table([[x for part in row for x in part] for row in zip(*(t.rows for t in tables))], width)

    def stacked(self, tables: Sequence[Table]) -> Table:
        tables = [table for table in tables if table.shape != (0, 0)]
        width = tables[0].ncols if tables else 0
        for i, table in enumerate(tables, 1):
            if table.ncols != width:
                raise ShapeError(
                    f"ragged rows: row 1 has length {width}, but row {i} has length {table.ncols}"
                )
        check_size(sum(len(table.rows) for table in tables), width)
        self.reserve(sum(len(table.rows) for table in tables), 1)
        return Table([row for table in tables for row in table.rows], width)

    def grid(self, blocks: Sequence[Sequence[Any]]) -> Table:
        """[a b; c d]. An I is as high as its neighbours."""
        rows = []
        for row in blocks:
            height = next((len(as_table(x).rows) for x in row if not isinstance(x, Identity)), 0)
            sized = [
                self.identity(height, height, x.factor) if isinstance(x, Identity) and height else x
                for x in row
            ]
            if all(map(is_scalar, sized)):
                self.reserve(1, len(sized))
                rows.append(Table([sized], len(sized)))
            else:
                rows.append(self.side_by_side([as_table(x) for x in sized]))
        return self.stacked(rows)

    def exact(self, table: Table) -> Any:
        """``to_matrix``, paid for."""
        self.reserve(*table.shape, 6)
        return to_matrix(table)

    def table(self, M: BaseMatrix) -> Table:
        self.reserve(*M.shape, _COPIES_PER_STEP)
        return Table([[exact(x) if x else ZERO for x in row] for row in M.rows], M.ncols)

    def cleared_extent(self, table: Table) -> tuple[int, int]:
        """A bound on the degree and the bits of the entries once their denominators are cleared."""
        common, denominators = fmpz(1), {}
        entries = [_real(x) for row in table.rows for x in row if x is not ZERO]
        self.budget.spend(2 * len(entries))
        for x in entries:
            if isinstance(x, RationalFunction):
                denominators[str(x.den)] = extent(x.den)
                x = x.num
            if isinstance(x, (fmpq, fmpq_poly)):
                common = common.lcm(x.denom())
                self.context.admit(0, common.bit_length() // 8)
        degrees, bits = zip((0, 0), *map(extent, entries))
        degree, height = map(sum, zip((max(degrees), max(bits)), *denominators.values()))
        return degree, height + common.bit_length() + max(table.shape).bit_length()

    def admit(self, count: int, inner: int, degree: int, bits: int) -> None:
        """Pay for ``count`` sums of ``inner`` products, with results of this degree and this many bits."""
        self.context.admit(degree, bits)
        size = (degree + 1) * bits
        self.budget.spend(
            count * size // _BITS_PER_STEP + count * inner * (size + 64) // (200 if degree else 50_000)
        )

    def product(self, a: Table, b: Table) -> Table:
        if a.ncols != len(b.rows):
            raise ShapeError(f"cannot multiply a {a} matrix by a {b} one")
        if a.size * b.ncols <= 64 or any(Complex in map(type, row) for row in (*a.rows, *b.rows)):
            columns = self.transpose(b).rows
            return self.build(len(a.rows), b.ncols, lambda i, j: self.dot(a.rows[i], columns[j]))
        degree, bits = map(sum, zip(self.cleared_extent(a), self.cleared_extent(b)))
        self.admit(len(a.rows) * b.ncols, a.ncols, degree, bits)
        result = self.table(self.exact(a) @ self.exact(b))
        is_whole = all(type(x) is int for row in (*a.rows, *b.rows) for x in row)
        return self.mapped(int, result) if is_whole else result

    def dot(self, u: Sequence[Any], v: Sequence[Any]) -> Any:
        return self.total([self.scalar("*", x, y) for x, y in zip(u, v)])

    def total(self, terms: Sequence[Any]) -> Any:
        result = terms[0] if terms else ZERO
        for term in terms[1:]:
            result = self.scalar("+", result, term)
        return _real(result) if isinstance(result, bool) else result

    def eliminated(self, table: Table) -> Any:
        """The matrix, once an inverse, a rank or a determinant of it is paid for."""
        M, n = self.exact(table), min(table.shape)
        degree, bits = self.cleared_extent(table)
        self.admit(table.size, n, n * degree, n * bits)
        return M

    def inverse(self, table: Table) -> Table:
        if table.size == 1:
            return self.entrywise("/", ONE, table)
        return self.table(self.eliminated(table).inverse())

    def power(self, base: Table, exponent: Any) -> Table:
        if base.ncols != len(base.rows) or not is_number(exponent) or exponent != int(exponent):
            raise ShapeError("a matrix power needs a square matrix and a whole exponent")
        factor = self.inverse(base) if exponent < 0 else base
        return self._repeated(factor, abs(exponent), self.identity(*base.shape), self.product)

    def count(self, start: Any, step: Any, stop: Any) -> int:
        """How many numbers start:step:stop has."""
        if not all(map(is_number, (start, step, stop))) or not step:
            raise EntryError("a range needs numbers, and a step other than zero")
        return max(int(self.scalar("floor", self.scalar("-", stop, start), step)) + 1, 0)

    def progression(self, start: Any, step: Any, count: int) -> Table:
        return self.build(1, count, lambda _, j: self.scalar("+", start, step * j))
