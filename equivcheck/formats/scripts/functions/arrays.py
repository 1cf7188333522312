"""Functions that build, measure and rearrange matrices, as MATLAB and Julia spell them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

from ....algebra import rational
from ....errors import EntryError, ShapeError
from ..operators import Operators, truth
from ..values import (
    ONE,
    ZERO,
    Identity,
    Items,
    Library,
    Results,
    System,
    Table,
    as_table,
    collapsed,
    integer,
    is_number,
    is_scalar,
    shape_of,
    vector,
    whole_number,
)
from .numbers import same
from .table import function


def _filled(value: Any, on: Operators, /, *sizes: Any) -> Table:
    """Julia may name a type first, as in zeros(Float64, 2, 2)."""
    first, second, *rest = *(x for x in sizes if not isinstance(x, Library)), None, None
    if any(x is not None for x in rest):
        raise ShapeError("a matrix has two dimensions")
    return on.matrices.filled(*on.sizes(first, second, on.language != "julia"), value)


function("matlab julia sympy: zeros", "julia: spzeros")(partial(_filled, ZERO))
function("matlab julia sympy: ones")(partial(_filled, ONE))


@function("julia: fill")
def _fill(on: Operators, value: Any, *sizes: Any) -> Table:
    return _filled(as_table(value).entries[0] if is_scalar(value) else vector(None), on, *sizes)


@function("matlab julia sympy: eye", "matlab: speye", "julia matlab: I")
def eye(on: Operators, first: Any, second: Any = None) -> Table:
    return on.matrices.identity(*on.sizes(first, second, True))


@function("matlab: cell")
def _cell(on: Operators, first: Any, second: Any = None) -> Table:
    return on.matrices.filled(*on.sizes(first, second, True), Table([], 0)).styled("cell")


@function("julia matlab: Matrix")
def _matrix(on: Operators, value: Any, first: Any = None, second: Any = None) -> Any:
    if isinstance(value, Identity):
        return on.matrices.identity(*on.sizes(first, second, True), value.factor)
    return same(on, value if first is None else None)


def diagonals(on: Operators, shape: tuple[int, int], bands: Sequence[tuple[int, Sequence[Any]]]) -> Table:
    """The matrix with these entries along these diagonals, each from its top left end."""
    if len({k for k, _ in bands}) < len(bands):
        raise EntryError("a diagonal is given twice")
    places = ((i - min(k, 0), i + max(k, 0), x) for k, band in bands for i, x in enumerate(band))
    is_whole = all(type(x) is int for _, band in bands for x in band)
    inside = ((i, j, x) for i, j, x in places if i < shape[0] and j < shape[1])
    return on.matrices.sparse(*shape, inside, 0 if is_whole else ZERO)


@function("julia: diagm spdiagm", "matlab: diagm")
def _diagm(on: Operators, *given: Any) -> Table:
    """diagm(v), or diagm(0 => v, 1 => w)."""
    pairs = [x.items if isinstance(x, Items) and len(x.items) == 2 else (0, x) for x in given]
    bands = [(integer(k), vector(band)) for k, band in pairs]
    n = max((len(band) + abs(k) for k, band in bands), default=0)
    return diagonals(on, (n, n), bands)


@function("julia matlab: Diagonal", view=True)
def _diagonal(on: Operators, value: Any) -> Table:
    return _diagm(on, as_table(value) if 1 in shape_of(value) else diag(on, value))


@function("julia: Tridiagonal", view=True)
def _tridiagonal(on: Operators, lower: Any, main: Any, upper: Any) -> Table:
    return _diagm(on, *(Items([k, band]) for k, band in ((-1, lower), (0, main), (1, upper))))


@function("julia: SymTridiagonal", view=True)
def _symmetric_tridiagonal(on: Operators, main: Any, beside: Any) -> Table:
    return _tridiagonal(on, beside, main, beside)


@function("matlab julia: diag")
def diag(on: Operators, value: Any, offset: Any = ZERO, *, extract: bool = False) -> Table:
    table, k = as_table(value), integer(offset)
    if 1 in table.shape and on.language != "julia" and not extract:
        return _diagm(on, Items([k, table]))
    entries = [row[i + k] for i, row in enumerate(table.rows) if 0 <= i + k < table.ncols]
    return Table([[x] for x in entries], 1)


@function("matlab: spdiags")
def _spdiags(on: Operators, columns: Any, offsets: Any, nrows: Any, ncols: Any) -> Table:
    """With no more columns than rows, an entry comes from the row of its column; otherwise of its row."""
    table, ks, (m, n) = as_table(columns), list(map(integer, vector(offsets))), on.sizes(nrows, ncols, True)
    if len(table.rows) == 1:
        table = on.matrices.stretched(table, min(m, n), len(ks) if table.ncols == 1 else table.ncols)
    if table.ncols != len(ks) or len(table.rows) < min(m, n):
        raise ShapeError(f"spdiags(...) needs a column of {min(m, n)} entries for each diagonal")
    bands = on.matrices.transpose(table).rows
    return diagonals(on, (m, n), [(k, band[max(k if m >= n else -k, 0) :]) for k, band in zip(ks, bands)])


@function("matlab julia: sparse")
def _sparse(on: Operators, *given: Any) -> Any:
    """sparse(A), sparse(m, n), or sparse(i, j, v, m, n), in which repeated places add up."""
    if len(given) == 3 and isinstance(given[0], Identity):
        return _matrix(on, *given)
    if len(given) < 3:
        return same(on, *given) if len(given) == 1 else _filled(ZERO, on, *given)
    lists = [vector(x) for x in given[:3]]
    count = next((len(x) for x in lists if len(x) != 1), 1)
    rows, columns, values = (x * count if len(x) == 1 else x for x in lists)
    if not len(rows) == len(columns) == len(values) or len(given) == 4:
        raise ShapeError("sparse(i, j, v) needs three lists of one length")
    entries: dict[tuple[int, int], Any] = {}
    for i, j, x in zip(rows, columns, values):
        place = (whole_number(i, 1) - 1, whole_number(j, 1) - 1)
        entries[place] = on.matrices.scalar("+", entries.get(place, ZERO), x)
    needed = [max((place[axis] + 1 for place in entries), default=0) for axis in (0, 1)]
    m, n = map(whole_number, given[3:5] or needed, needed)
    return on.matrices.sparse(m, n, ((i, j, x) for (i, j), x in entries.items()))


@function("matlab: spalloc")
def _spalloc(on: Operators, nrows: Any, ncols: Any, room: Any) -> Table:
    return _filled(ZERO, on, nrows, ncols)


@function("matlab julia: horzcat hcat")
def _hcat(on: Operators, *values: Any) -> Any:
    return on.grid([values])


@function("matlab julia: vertcat vcat")
def _vcat(on: Operators, *values: Any) -> Any:
    return on.grid([[x] for x in values])


def block_diagonal(on: Operators, tables: Sequence[Table]) -> Table:
    width, left, rows = sum(table.ncols for table in tables), 0, []
    on.matrices.reserve(sum(len(table.rows) for table in tables), width)
    zero = 0 if all(type(x) is int for table in tables for row in table.rows for x in row) else ZERO
    for table in tables:
        rows += [[*[zero] * left, *row, *[zero] * (width - left - table.ncols)] for row in table.rows]
        left += table.ncols
    return Table(rows, width)


@function("matlab julia: kron", "numpy scipy: kron", keeps_class=True)
def kron(on: Operators, first: Any, second: Any) -> Table:
    a, b = as_table(first), as_table(second)
    on.matrices.reserve(len(a.rows) * len(b.rows), a.ncols * b.ncols)
    blank = on.matrices.filled(*b.shape, ZERO)
    rows = ([blank if x is ZERO else on.matrices.entrywise("*", x, b) for x in row] for row in a.rows)
    return on.matrices.stacked(list(map(on.matrices.side_by_side, rows))).styled("", a.flat and b.flat)


@function("matlab: repmat", "julia: repeat")
def _repmat(on: Operators, value: Any, first: Any, second: Any = None) -> Table:
    return kron(on, on.matrices.filled(*on.sizes(first, second, on.language != "julia"), ONE), value)


@function("matlab julia: reshape", view=True)
def _reshape(on: Operators, value: Any, first: Any, second: Any = None) -> Table:
    table = as_table(value)
    is_open = [isinstance(x, slice) or (isinstance(x, Table) and not x.size) for x in (first, second)]
    if sum(is_open) == 1 and second is not None:
        other = table.size // whole_number(second if is_open[0] else first, 1)
        first, second = (other, second) if is_open[0] else (first, other)
    return on.indexing.reshaped(table, *on.sizes(first, second, False))


@function("julia: vec", view=True)
def _vec(on: Operators, value: Any) -> Table:
    return _reshape(on, value, as_table(value).size)


@function(
    "matlab julia numpy sympy method: transpose",
    "julia matlab: permutedims",
    "attribute: T",
    view=True,
    keeps_class=True,
)
def _transpose(on: Operators, value: Any) -> Any:
    return on.transpose(value)


@function("julia: adjoint", "attribute: H", view=True, keeps_class=True)
def _adjoint(on: Operators, value: Any) -> Any:
    return on.transpose(value, conjugate=True)


@function("matlab numpy: fliplr", view=True, keeps_class=True)
def _fliplr(on: Operators, value: Any) -> Table:
    table = as_table(value)
    return on.indexing.take(table, range(len(table.rows)), range(table.ncols)[::-1])


@function("matlab numpy: flipud", "julia: reverse", "matlab numpy: flip", view=True, keeps_class=True)
def _flip(on: Operators, value: Any) -> Table:
    table = as_table(value)
    if min(table.shape) > 1 and (on.language, on.called) in (("julia", "reverse"), ("python", "flip")):
        raise EntryError(f"{on.called}(...) is understood for a vector")
    if table.flat or (len(table.rows) == 1 and on.called != "flipud"):
        return _fliplr(on, table).styled("", table.flat)
    return Table(table.rows[::-1], table.ncols)


def _triangle(is_kept: Callable[[int, int], bool], on: Operators, value: Any, k: Any = ZERO) -> Table:
    table, offset = as_table(value), integer(k)
    return on.matrices.build(*table.shape, lambda i, j: table.rows[i][j] if is_kept(j - i, offset) else ZERO)


function("matlab julia: triu")(partial(_triangle, int.__ge__))
function("matlab julia: tril")(partial(_triangle, int.__le__))


@function("matlab scipy: toeplitz")
def _toeplitz(on: Operators, c: Any, r: Any = None) -> Table:
    column, row = vector(c), vector(c if r is None else r)
    return on.matrices.build(len(column), len(row), lambda i, j: column[i - j] if i >= j else row[j - i])


@function("matlab: compan", "scipy: companion")
def companion(on: Operators, coefficients: Any) -> Table:
    lead, *rest = vector(coefficients) or [ZERO]
    top = [on.matrices.scalar("/", on.negative(x), lead) for x in rest]
    return on.matrices.build(
        len(top), len(top), lambda i, j: top[j] if not i else ONE if i == j + 1 else ZERO
    )


@function("matlab scipy: hilb hilbert")
def _hilbert(on: Operators, n: Any) -> Table:
    on.matrices.reserve(*on.sizes(n, None, True), 48)
    return on.matrices.build(*on.sizes(n, None, True), lambda i, j: ONE / (i + j + 1))


@function("matlab numpy: linspace")
def _linspace(on: Operators, start: Any, stop: Any, num: Any) -> Table:
    step = on.matrices.scalar("/", on.matrices.scalar("-", stop, start), whole_number(num, 2) - 1)
    return on.matrices.progression(start, step, whole_number(num)).styled("", on.language == "python")


@function("matlab julia: size")
def _size(on: Operators, value: Any, axis: Any = None) -> Any:
    sizes = [rational(n) for n in ((len(value.items), 1) if isinstance(value, Items) else shape_of(value))]
    if axis is not None:
        return (*sizes, ONE)[min(whole_number(axis, 1), 3) - 1]
    return Items(sizes) if on.language == "julia" else Results(sizes) if on.results > 1 else Table([sizes], 2)


@function("matlab: numel", "julia: length")
def _numel(on: Operators, value: Any) -> int:
    if isinstance(value, (str, Items)):
        return len(value.items if isinstance(value, Items) else value)
    return value.size if isinstance(value, Table) else as_table(value).size


@function("matlab: length")
def _length(on: Operators, value: Any) -> int:
    return _numel(on, value) and (len(value) if isinstance(value, str) else max(shape_of(value)))


@function("matlab julia: isempty")
def _isempty(on: Operators, value: Any) -> bool:
    return not isinstance(value, System) and not _numel(on, value)


@function("julia: eachindex")
def _eachindex(on: Operators, value: Any) -> Any:
    return on.range(ONE, ONE, _numel(on, value))


function("matlab: rows")(lambda on, value: shape_of(value)[0])
function("matlab: columns")(lambda on, value: shape_of(value)[1])


def _extreme(sign: str, on: Operators, values: Sequence[Any]) -> Any:
    if not values or not all(map(is_number, values)):
        raise EntryError("the largest or the smallest is worked out for numbers")
    return reduce(lambda x, y: x if on.matrices.scalar(sign, x, y) else y, values)


_REDUCTIONS: dict[str, Callable[[Operators, Sequence[Any]], Any]] = {
    "sum": lambda on, values: on.matrices.total(values),
    "prod": lambda on, values: reduce(partial(on.matrices.scalar, "*"), values, ONE),
    "all": lambda on, values: all(map(truth, values)),
    "any": lambda on, values: any(map(truth, values)),
    "max": partial(_extreme, ">="),
    "min": partial(_extreme, "<="),
}


def _reduced(name: str, on: Operators, value: Any, other: Any = None) -> Any:
    """MATLAB works down each column of a matrix; the other languages take all of it."""
    combine, table = _REDUCTIONS[name], as_table(value)
    if name in ("max", "min") and other is not None and on.called_in != "numpy":
        return combine(on, [collapsed(value), collapsed(other)])
    if on.results > 1 or (on.language != "matlab" and other is not None):
        raise EntryError(f"{name}(...) is not understood with these arguments")
    if on.called_in == "python" and not table.flat:
        raise EntryError(f"Python's own {name}(...) is understood for a list of numbers")
    if other is None and (on.language != "matlab" or 1 in table.shape or not table.size):
        return combine(on, table.entries)
    if other is not None and whole_number(other, 1) == 2:
        return Table([[combine(on, row)] for row in table.rows], 1)
    return Table([[combine(on, column) for column in on.matrices.transpose(table).rows]], table.ncols)


for _name in _REDUCTIONS:
    function(f"matlab julia numpy python: {_name}")(partial(_reduced, _name))


@function("matlab julia: rank", "numpy: matrix_rank", "method: rank")
def _rank(on: Operators, value: Any) -> int:
    table = as_table(value)
    if not all(map(is_number, table.entries)):
        raise EntryError("the rank of a matrix with symbols depends on their values")
    return on.matrices.eliminated(table).rank()


@function("matlab julia numpy scipy sympy method: det")
def _det(on: Operators, value: Any) -> Any:
    return on.matrices.scalar("+", on.matrices.eliminated(as_table(value)).det(), ZERO)


@function("matlab numpy sympy method: trace", "julia: tr")
def _trace(on: Operators, value: Any) -> Any:
    return on.matrices.total(diag(on, value, extract=True).entries)


@function("matlab: deal", lenient=True)
def _deal(on: Operators, *values: Any) -> Results:
    return Results(list(values) * (on.results if len(values) == 1 else 1))
