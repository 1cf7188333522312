"""Reading, replacing and deleting parts of a matrix: counted from 1 in MATLAB and Julia, from 0 in Python."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from ...errors import EntryError, ShapeError
from .matrices import Matrices
from .values import ZERO, Items, Table, as_table, has_variable, integer, is_scalar, whole_number

EVERYTHING = slice(None)
Positions = Sequence[int]


def _is_mask(table: Table) -> bool:
    return table.size > 0 and all(isinstance(x, bool) for row in table.rows for x in row)


def from_one(index: Any, size: int, grows: bool = False) -> Positions:
    if isinstance(index, slice):
        return range(size)
    table = as_table(index)
    if has_variable(table):
        raise EntryError("brackets after a variable select its entries; write * to multiply")
    if _is_mask(table):
        positions = [k for k, x in enumerate(table.entries) if x]
    else:
        positions = [whole_number(x, 1) - 1 for x in table.entries]
    if not grows and max(positions, default=-1) >= size:
        raise ShapeError(f"the index {max(positions) + 1} is beyond the size, {size}; to multiply, write *")
    return positions


def from_zero(index: Any, size: int) -> Positions:
    if isinstance(index, slice):
        return range(size)[index]
    table = as_table(index)
    if not (table.flat or is_scalar(index)) or isinstance(index, bool):
        raise EntryError("this index is not understood")
    if _is_mask(table) and table.size == size:
        return [k for k, x in enumerate(table.entries) if x]
    positions = list(map(integer, table.entries))
    if beyond := [k for k in positions if not -size <= k < size]:
        raise ShapeError(f"the index {beyond[0]} is beyond the size, {size}")
    return [k % size for k in positions]


def _two(indices: Sequence[Any]) -> Sequence[Any]:
    if len(indices) != 2:
        raise ShapeError("a matrix takes one index or two")
    return indices


def _is_upright(index: Any) -> bool:
    return isinstance(index, Table) and index.style == "array" and index.ncols == 1 and not index.flat


def is_integer_array(table: Table) -> bool:
    is_numpy = table.style in ("array", "matrix")
    return is_numpy and table.size > 0 and all(isinstance(x, int) for row in table.rows for x in row)


class Indexing:
    def __init__(self, matrices: Matrices) -> None:
        self.matrices = matrices

    def take(self, table: Table, rows: Positions, columns: Positions) -> Table:
        self.matrices.reserve(len(rows), len(columns), 2)
        return Table([[table.rows[i][j] for j in columns] for i in rows], len(columns), table.style)

    def put(self, table: Table, places: Sequence[tuple[int, int]], values: Sequence[Any]) -> Table:
        """``table`` with these values in these places, grown where it must be. One value fills all."""
        nrows = max([len(table.rows), *(i + 1 for i, _ in places)])
        ncols = max([table.ncols, *(j + 1 for _, j in places)])
        blank = Table([], 0) if table.style == "cell" else ZERO
        self.matrices.reserve(nrows, ncols, ncols > table.ncols)
        rows = (
            [[*row] + [blank] * (ncols - len(row)) for row in table.rows]
            if ncols > table.ncols
            else table.rows
        )
        rows = [*rows, *[[blank] * ncols] * (nrows - len(rows))]
        touched = {i for i, _ in places}
        self.matrices.reserve(len(touched), ncols)
        changed = {i: list(rows[i]) for i in touched}
        for k, (i, j) in enumerate(places):
            changed[i][j] = values[k % len(values)]
            rows[i] = changed[i]
        return Table(rows, ncols, table.style, table.flat)

    def _block(self, rows: Positions, columns: Positions) -> list[tuple[int, int]]:
        """The places of a submatrix, column by column."""
        self.matrices.reserve(len(rows), len(columns), 12)
        return [(i, j) for j in columns for i in rows]

    def select(self, table: Table, indices: Sequence[Any], julia: bool) -> Table:
        """``table(i, j)`` or ``table(k)``. In Julia a part of one row is a vector, and so stands upright."""
        if len(indices) != 1:
            rows, columns = map(from_one, _two(indices), table.shape)
            part = self.take(table, rows, columns)
            return self.matrices.transpose(part) if julia and is_scalar(indices[0]) else part
        (index,), n = indices, len(table.rows)
        chosen = from_one(index, table.size)
        self.matrices.reserve(len(chosen), 1)
        column = Table([[table.rows[k % n][k // n]] for k in chosen], 1, table.style)
        if isinstance(index, slice):
            return column
        like = as_table(index)
        if min(like.shape) > 1 and not _is_mask(like):
            return self.reshaped(column, *like.shape)
        if not julia and min(table.shape) == 1 < table.size:
            like = table
        return self.matrices.transpose(column) if len(like.rows) == 1 else column

    def reshaped(self, table: Table, nrows: int, ncols: int) -> Table:
        """Filled column by column."""
        if nrows * ncols != table.size:
            raise ShapeError(f"a {table} matrix cannot be reshaped to {nrows}×{ncols}")
        entries = table.entries
        return self.matrices.build(nrows, ncols, lambda i, j: entries[j * nrows + i]).styled(table.style)

    def replace(self, table: Table, indices: Sequence[Any], part: Table) -> Table:
        """``table`` after ``table(i, j) = part``."""
        if len(indices) == 1:
            chosen, n = from_one(indices[0], table.size, grows=min(table.shape) <= 1), len(table.rows)
            if part.size not in (1, len(chosen)):
                raise ShapeError(f"a {part} matrix does not fit {len(chosen)} places")
            places = [(0, k) if n <= 1 else (k, 0) if table.ncols == 1 else (k % n, k // n) for k in chosen]
            return self.put(table, places, part.entries)
        sizes = table.shape
        if sizes == (0, 0):  # A(:, 1) = v makes A as long as v
            is_whole = [isinstance(index, slice) for index in _two(indices)]
            sizes = part.shape if all(is_whole) or min(part.shape) > 1 else (part.size, part.size)
        rows, columns = (from_one(x, n, grows=True) for x, n in zip(_two(indices), sizes))
        place = (len(rows), len(columns))
        if part.shape not in (place, (1, 1)) and not (1 in place and part.shape == place[::-1]):
            raise ShapeError("a {} matrix does not fit a {}×{} place".format(part, *place))
        return self.put(table, self._block(rows, columns), part.entries)

    def delete(self, table: Table, indices: Sequence[Any]) -> Table:
        """``table`` after ``table(i, :) = []``."""
        if len(indices) == 1:
            if min(table.shape) > 1 or isinstance(indices[0], slice):
                raise ShapeError("only whole rows or whole columns can be deleted from a matrix")
            indices = (indices[0], EVERYTHING) if len(table.rows) > 1 else (EVERYTHING, indices[0])
        if not any(isinstance(index, slice) for index in _two(indices)):
            raise ShapeError("only whole rows or whole columns can be deleted from a matrix")
        axis = 0 if isinstance(indices[1], slice) else 1
        gone = set(from_one(indices[axis], table.shape[axis]))
        kept = [[k for k in range(n) if side != axis or k not in gone] for side, n in enumerate(table.shape)]
        return self.take(table, *kept)

    @staticmethod
    def _python_indices(table: Table, indices: Sequence[Any]) -> tuple[Any, Any]:
        if len(indices) == 1 and isinstance(indices[0], Items) and indices[0].is_tuple:
            indices = indices[0].items
        if table.flat:
            indices = [0, *indices]
        elif len(indices) == 1 and table.style == "sympy":
            if not is_scalar(indices[0]):
                raise EntryError("give both a row and a column to select from a SymPy matrix")
            indices = divmod(from_zero(indices[0], table.size)[0], table.ncols)
        elif len(indices) == 1:
            indices = [indices[0], EVERYTHING]
        first, second = _two(indices)
        return first, second

    def _python_places(self, table: Table, indices: Sequence[Any]) -> tuple[Positions, Positions, bool]:
        """The rows and the columns, and whether they pair up as two lists do in NumPy."""
        first, second = self._python_indices(table, indices)
        if _is_upright(first) and isinstance(second, Table) and len(second.rows) == 1:  # from np.ix_
            rows, columns = (from_zero(Items(x.entries), n) for x, n in zip((first, second), table.shape))
            return rows, columns, False
        rows, columns = from_zero(first, len(table.rows)), from_zero(second, table.ncols)
        paired = table.style != "sympy" and all(isinstance(x, (Items, Table)) for x in (first, second))
        if paired and len(rows) != len(columns):
            raise ShapeError("two lists of indices must have one length")
        return rows, columns, paired

    def select_in_python(self, table: Table, indices: Sequence[Any]) -> Any:
        if table.flat and len(indices) == 2 and any(x is None for x in indices) and EVERYTHING in indices:
            row = table.styled(table.style)
            return row if indices[0] is None else self.matrices.transpose(row)
        rows, columns, paired = self._python_places(table, indices)
        if paired:
            entries = [table.rows[i][j] for i, j in zip(rows, columns)]
            return Table([entries], len(entries), table.style, table.style == "array")
        part, single = (
            self.take(table, rows, columns),
            list(map(is_scalar, self._python_indices(table, indices))),
        )
        if all(single):
            return part.rows[0][0]
        if table.style != "array" or not any(single):
            return part
        return (part if single[0] else self.matrices.transpose(part)).styled("array", flat=True)

    def replace_in_python(self, table: Table, indices: Sequence[Any], value: Any) -> Table:
        rows, columns, paired = self._python_places(table, indices)
        part = self.stored(table, as_table(value))
        if paired:
            if part.size != 1 and part.shape != (1, len(rows)):
                raise ShapeError(f"a {part} matrix does not fit {len(rows)} places")
            return self.put(table, list(zip(rows, columns)), part.entries)
        first, second = self._python_indices(table, indices)
        if table.style == "sympy" and is_scalar(first) and is_scalar(second) and part.size > 1:
            raise ShapeError("give the rows and the columns of a block as slices")
        if len(columns) == 1 and len(part.rows) == 1 and (is_scalar(second) or table.style == "sympy"):
            part = self.matrices.transpose(part)
        if any(m not in (1, n) for m, n in zip(part.shape, (len(rows), len(columns)))):
            raise ShapeError(f"a {part} matrix does not fit a {len(rows)}×{len(columns)} place")
        values = self.matrices.stretched(part, len(rows), len(columns)).entries
        return self.put(table, self._block(rows, columns), values)

    def stored(self, table: Table, part: Table) -> Table:
        """``part`` as ``table`` would hold it. NumPy cuts a fraction off in an array of integers."""
        if not is_integer_array(table):
            return self.matrices.real(part) if table.style != "sympy" else part
        if any(isinstance(row[0], bool) for row in table.rows):
            raise EntryError("an array of truth values is not followed")
        try:
            return self.matrices.mapped(integer, part)
        except EntryError:
            raise EntryError(
                "NumPy cuts this value to a whole number, since the array holds integers; "
                "make the array with dtype=float"
            ) from None
