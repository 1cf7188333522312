"""The functions of NumPy and SciPy that build arrays."""

from __future__ import annotations

import re
from functools import partial, reduce
from typing import Any

from ....errors import EntryError, ShapeError
from ..indexing import from_zero, is_integer_array
from ..operators import Operators
from ..values import (
    ONE,
    ZERO,
    Items,
    Library,
    Table,
    as_table,
    integer,
    is_scalar,
    vector,
    whole_number,
)
from .arrays import block_diagonal, diag, diagonals, kron
from .numbers import same
from .table import function


def _typed(on: Operators, table: Table, dtype: Any) -> Table:
    """Whole numbers stay integers only if all the entries are."""
    kind = dtype.path.rpartition(".")[2] if isinstance(dtype, Library) else dtype
    if kind is None and is_integer_array(table.styled("array")):
        return on.checked(table)
    if kind in ("int", "int64", "int_"):
        return on.indexing.stored(Table([[0]], 1, "array"), table)
    if kind not in (None, "float", "float64", "float_", "double", "complex", "complex128", "object"):
        raise EntryError("an array is understood with dtype=float or dtype=int")
    return on.matrices.real(table)


@function("numpy: array copy", "method: astype")
def _array(on: Operators, value: Any, dtype: Any = None, *, ndmin: Any = 0) -> Any:
    table = _typed(on, as_table(value), dtype)
    if is_scalar(value) and not ndmin:
        return table.rows[0][0]
    style = value.style if on.called == "astype" and isinstance(value, Table) else "array"
    return table.styled(style, (table.flat or is_scalar(value)) and whole_number(ndmin) < 2)


function("numpy: asarray ascontiguousarray", "attribute: A", "method: toarray", view=True)(_array)
function("numpy: atleast_2d", view=True, keeps_class=True)(
    lambda on, value: _array(on, value, ndmin=2).styled("")
)


@function(
    "numpy: matrix mat asmatrix",
    "sparse: csr_matrix csc_matrix lil_matrix coo_matrix",
    "method: todense",
    view=True,
)
def _matrix(on: Operators, value: Any, dtype: Any = None) -> Table:
    if isinstance(value, Items) and value.is_tuple and on.called_in == "sparse":
        return on.matrices.filled(*on.sizes(value, None, False), ZERO).styled("matrix")
    if isinstance(value, str):
        rows = [row.replace(",", " ").split() for row in value.strip().strip("[]").split(";")]
        value = Items(
            [
                Items([int(x) if re.fullmatch(r"[-+]?[0-9]{1,18}", x) else same(on, x) for x in row])
                for row in rows
            ]
        )
    return _typed(on, as_table(value), dtype).styled("matrix")


def _filled(value: Any, on: Operators, shape: Any, dtype: Any = "float") -> Table:
    sizes = [whole_number(x) for x in (shape.items if isinstance(shape, Items) else [shape])]
    if len(sizes) not in (1, 2):
        raise ShapeError("a matrix has one dimension or two")
    entry = _typed(on, as_table(value), dtype).rows[0][0]
    m, n = [1, *sizes][-2:]
    return on.matrices.filled(m, n, entry).styled("array", len(sizes) == 1)


function("numpy: zeros")(partial(_filled, ZERO))
function("numpy: ones")(partial(_filled, ONE))
function("numpy: full")(lambda on, shape, fill_value, dtype=None: _filled(fill_value, on, shape, dtype))


def _like(value: int, on: Operators, other: Any, dtype: Any = None) -> Table:
    table = as_table(other)
    kind = dtype or ("int" if is_integer_array(table) else "float")
    return _filled(value, on, _shape(on, table), kind).styled("", table.flat)


function("numpy: zeros_like", keeps_class=True)(partial(_like, 0))
function("numpy: ones_like", keeps_class=True)(partial(_like, 1))


@function("numpy sparse: eye identity")
def _eye(on: Operators, N: Any, M: Any = None, k: Any = 0, dtype: Any = "float", format: Any = None) -> Table:
    shape = on.sizes(N, M, True)
    return _typed(on, diagonals(on, shape, [(integer(k), [ONE] * min(*shape, 10**4))]), dtype)


@function("numpy: diag", view=True)
def _diag(on: Operators, v: Any, k: Any = 0) -> Table:
    table = _array(on, v, ndmin=1)
    return (
        diag(on, table, k)
        if table.flat
        else on.matrices.transpose(diag(on, table, k, extract=True)).styled("", True)
    )


@function("sparse: diags")
def _diags(
    on: Operators, values: Any, offsets: Any = 0, shape: Any = None, format: Any = None, dtype: Any = "float"
) -> Table:
    given = [values] if is_scalar(offsets) else list(on.iterated(values))
    bands = [(integer(k), vector(same(on, band))) for k, band in zip(vector(offsets), given)]
    if not bands or len(given) != len(vector(offsets)):
        raise ShapeError("diags(...) needs one offset for each diagonal")
    m, n = on.sizes(len(bands[0][1]) + abs(bands[0][0]) if shape is None else shape, None, True)
    on.matrices.reserve(m, n, 0)
    if any(1 < len(band) < min(m + k, n - k, m, n) for k, band in bands):
        raise ShapeError("a diagonal is too short")
    table = diagonals(on, (m, n), [(k, band * n if len(band) == 1 else band) for k, band in bands])
    return _typed(on, table, dtype)


function("sparse: kron")(kron)


@function("numpy: fill_diagonal", changes=True)
def _fill_diagonal(on: Operators, a: Any, val: Any) -> Table:
    table = as_table(a)
    places = [(k, k) for k in range(min(table.shape))]
    return on.indexing.put(table, places, vector(on.indexing.stored(table, as_table(val))) or vector(None))


def _tables(on: Operators, values: Any) -> list[Table]:
    return [as_table(x) for x in on.iterated(values)]


def _joined(axis: int, on: Operators, tables: list[Table]) -> Table:
    return _typed(on, on.matrices.side_by_side(tables) if axis else on.matrices.stacked(tables), None)


@function("numpy: vstack row_stack", keeps_class=True)
def vstack(on: Operators, values: Any) -> Table:
    return _joined(0, on, _tables(on, values)).styled("")


@function("numpy: hstack", keeps_class=True)
def hstack(on: Operators, values: Any) -> Table:
    is_flat = all(is_scalar(x) or as_table(x).flat for x in on.iterated(values))
    return _joined(1, on, _tables(on, values)).styled("", is_flat)


@function("numpy: column_stack", keeps_class=True)
def _column_stack(on: Operators, values: Any) -> Table:
    return _joined(1, on, [on.matrices.transpose(x) if x.flat else x for x in _tables(on, values)]).styled("")


@function("numpy: concatenate", keeps_class=True)
def _concatenate(on: Operators, values: Any, axis: Any = 0) -> Table:
    is_flat = all(table.flat for table in _tables(on, values))
    return hstack(on, values) if is_flat or integer(axis) in (1, -1) else vstack(on, values)


@function("numpy: append", keeps_class=True)
def _append(on: Operators, first: Any, second: Any, axis: Any = None) -> Table:
    if axis is None:
        return hstack(on, Items([_ravel(on, as_table(x).styled("array")) for x in (first, second)]))
    return _concatenate(on, Items([first, second]), axis)


@function("numpy: block", keeps_class=True)
def _block(on: Operators, rows: Any) -> Table:
    if not isinstance(rows, Items) or not all(isinstance(row, Items) for row in rows.items):
        return hstack(on, rows if isinstance(rows, Items) else Items([rows]))
    if any(isinstance(x, Items) for row in rows.items for x in row.items):
        raise ShapeError("a matrix has one dimension or two")
    return vstack(on, Items([hstack(on, row) for row in rows.items]))


function("numpy: bmat")(lambda on, rows: _block(on, rows).styled("matrix"))


@function("scipy: block_diag")
def _block_diag(on: Operators, *values: Any) -> Table:
    return _typed(on, block_diagonal(on, list(map(as_table, values))), None)


@function("numpy: delete", keeps_class=True)
def _delete(on: Operators, value: Any, index: Any, axis: Any = None) -> Table:
    table = as_table(value) if axis is not None else _ravel(on, value)
    side = 1 if table.flat else integer(axis or 0) % 2
    gone = set(from_zero(index, table.shape[side]))
    kept = [[k for k in range(n) if j != side or k not in gone] for j, n in enumerate(table.shape)]
    return on.indexing.take(table, *kept).styled("", table.flat)


@function("numpy method: reshape", view=True, keeps_class=True)
def reshape(on: Operators, value: Any, *shape: Any) -> Table:
    table = as_table(value)
    sizes = [integer(x) for x in (shape[0].items if shape and isinstance(shape[0], Items) else shape)]
    if len(sizes) not in (1, 2):
        raise ShapeError("a matrix has one dimension or two")
    m, n = [1, *sizes][-2:]
    m, n = (
        whole_number(table.size // max(other, 1) if size == -1 else size) for size, other in ((m, n), (n, m))
    )
    result = on.matrices.transpose(on.indexing.reshaped(on.matrices.transpose(table), n, m))
    return result.styled("", len(sizes) == 1)


@function("numpy method: ravel", "method: flatten", view=True, keeps_class=True)
def _ravel(on: Operators, value: Any) -> Table:
    if on.called_in == "numpy" and as_table(value).style == "matrix":
        raise EntryError(f"{on.called}(...) of a numpy.matrix is not understood")
    return reshape(on, value, -1)


@function("numpy method: dot", "numpy: matmul", "method: multiply", keeps_class=True)
def _dot(on: Operators, a: Any, b: Any) -> Any:
    is_sympy = any(isinstance(x, Table) and x.style == "sympy" for x in (a, b))
    if is_sympy != (on.called == "multiply"):
        raise EntryError(f"{on.called}(...) is not understood here; write * or @")
    a, b = (x if is_scalar(x) else as_table(x) for x in (a, b))
    return on.apply("*" if is_scalar(a) or is_scalar(b) else "@", a, b)


@function("numpy: multi_dot", keeps_class=True)
def _multi_dot(on: Operators, values: Any) -> Any:
    return reduce(partial(_dot, on), _tables(on, values) or vector(None))


def _entrywise(sign: str, on: Operators, a: Any, b: Any) -> Any:
    result = on.apply(sign, _array(on, a), _array(on, b))
    return result.styled("", result.flat) if isinstance(result, Table) else result


for _name, _sign in {"multiply": "*", "divide": "/", "add": "+", "subtract": "-", "power": "^"}.items():
    function(f"numpy: {_name}", keeps_class=True)(partial(_entrywise, _sign))


@function("numpy: triu tril")
def _triangle(on: Operators, m: Any, k: Any = 0) -> Table:
    table, sign, offset = _array(on, m), 1 if on.called == "triu" else -1, integer(k)
    zero = 0 if is_integer_array(table) else ZERO
    if table.flat:
        raise ShapeError(f"{on.called}(...) is understood for a matrix")
    return on.matrices.build(
        len(table.rows), table.ncols, lambda i, j: table.rows[i][j] if sign * (j - i - offset) >= 0 else zero
    )


@function("numpy: tile", keeps_class=True)
def _tile(on: Operators, A: Any, reps: Any) -> Table:
    result = kron(on, _filled(1, on, reps, "int"), _array(on, A, ndmin=1))
    return result.styled("", result.flat)


@function("numpy method: squeeze", view=True)
def _squeeze(on: Operators, value: Any) -> Any:
    table = as_table(value)
    if table.style != "array":
        raise EntryError("squeeze(...) is understood for an array")
    return table.rows[0][0] if table.size == 1 else reshape(on, table, -1) if 1 in table.shape else table


@function("numpy: ix_")
def _ix(on: Operators, rows: Any, columns: Any) -> Items:
    """A column and a row of indices."""
    return Items([reshape(on, rows, -1, 1), reshape(on, columns, 1, -1)], True)


@function("numpy: outer")
def _outer(on: Operators, a: Any, b: Any) -> Table:
    return on.matrices.product(reshape(on, a, -1, 1), reshape(on, b, 1, -1))


@function("numpy: matrix_power", keeps_class=True)
def _matrix_power(on: Operators, a: Any, n: Any) -> Table:
    table = as_table(a)
    return _typed(on, on.matrices.power(table, n), "int" if is_integer_array(table) and n >= 0 else None)


@function("numpy scipy: solve", keeps_class=True)
def _solve(on: Operators, a: Any, b: Any) -> Any:
    result = on.product(on.matrices.inverse(as_table(a)), as_table(b))
    return result.styled("", result.flat)


@function("numpy: arange")
def arange(on: Operators, *bounds: Any) -> Table:
    if not 1 <= len(bounds) <= 3:
        raise EntryError("a range takes one to three numbers")
    start, stop, step = (0, *bounds, 1) if len(bounds) == 1 else (*bounds, 1)[:3]
    count = on.matrices.count(start, step, stop)
    if count and on.equal(on.apply("+", start, on.apply("*", step, count - 1)), stop):
        count -= 1
    return _typed(on, on.matrices.progression(start, step, count), None).styled("", True)


@function("numpy attribute: shape")
def _shape(on: Operators, value: Any) -> Items:
    table = as_table(value)
    return Items(list(table.shape[table.flat :]), True)


function("numpy attribute: size")(lambda on, value: as_table(value).size)
function("attribute: rows")(lambda on, value: len(as_table(value).rows))
function("attribute: cols")(lambda on, value: as_table(value).ncols)
