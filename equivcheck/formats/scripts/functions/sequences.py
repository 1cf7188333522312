"""Functions that rearrange, accumulate or combine the entries of vectors, and some named matrices."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import accumulate, pairwise
from typing import Any

from ....algebra import polynomial, rational
from ....errors import EntryError, ShapeError
from ..operators import Operators, truth
from ..values import (
    ONE,
    Complex,
    InexactError,
    Items,
    Results,
    Table,
    as_table,
    integer,
    is_number,
    is_scalar,
    vector,
    whole_number,
)
from .numbers import coefficients_of, each, with_coefficients
from .symbolic import differentiated
from .table import function


def _along(on: Operators, change: Callable[[Sequence[Any]], list[Any]], value: Any, axis: Any) -> Table:
    """``change`` applied to a vector, or as in MATLAB to each column or row of a matrix."""
    table = as_table(value)
    if on.language != "matlab" and (
        axis is not None or not (table.flat or (on.language == "julia" and table.ncols == 1))
    ):
        raise EntryError(f"{on.called}(...) is understood for a vector")
    in_rows = len(table.rows) == 1 if axis is None else whole_number(axis, 1) == 2
    on.matrices.reserve(*table.shape, 24)
    rows = [change(row) for row in (table if in_rows else on.matrices.transpose(table)).rows]
    result = Table(rows, len(rows[0]), flat=table.flat)
    return result if in_rows else on.matrices.transpose(result)


@function("matlab julia: circshift", "numpy: roll")
def _shifted(on: Operators, value: Any, shift: Any, axis: Any = None) -> Table:
    k = integer(shift)
    return _along(on, lambda x: [x[(i - k) % len(x)] for i in range(len(x))], value, axis)


def _running(sign: str, on: Operators, value: Any, axis: Any = None) -> Table:
    return _along(on, lambda x: list(accumulate(x, partial(on.matrices.scalar, sign))), value, axis)


function("matlab julia numpy: cumsum")(partial(_running, "+"))
function("matlab julia numpy: cumprod")(partial(_running, "*"))


@function("matlab julia numpy: diff")
def _diff(on: Operators, value: Any, symbol: Any = None) -> Any:
    """Of neighbours; or with a symbol, MATLAB's derivative."""
    if symbol is not None:
        return differentiated(on, value, symbol)
    if not all(map(is_number, as_table(value).entries)):
        raise EntryError("say by which symbol diff(...) differentiates")
    return _along(on, lambda x: [on.matrices.scalar("-", b, a) for a, b in pairwise(x)], value, None)


@function("matlab: mean")
def _mean(on: Operators, value: Any, axis: Any = None) -> Table:
    return _along(on, lambda x: [on.matrices.scalar("/", on.matrices.total(x), len(x))], value, axis)


def _ascending(entries: Iterable[Any]) -> list[Any]:
    if not all(map(is_number, entries := list(entries))):
        raise EntryError("only rational numbers are put in order")
    return sorted(entries)


@function("matlab julia numpy: sort")
def _sort(on: Operators, value: Any, direction: Any = "ascend") -> Table:
    if on.results > 1 or direction not in ("ascend", "descend"):
        raise EntryError("sort(...) is understood with one result, and with no axis")
    return _along(on, lambda x: _ascending(x)[:: 1 if direction == "ascend" else -1], value, None)


@function("matlab: setdiff")
def _setdiff(on: Operators, first: Any, second: Any) -> Table:
    if on.results > 1 or len(as_table(first).rows) != 1:
        raise EntryError("setdiff(...) is understood for a row, with one result")
    kept = sorted(set(_ascending(vector(first))) - set(_ascending(vector(second))))
    return Table([kept], len(kept))


@function("julia: diagind")
def _diagind(on: Operators, value: Any, offset: Any = 0) -> Table:
    (m, n), k = as_table(value).shape, integer(offset)
    return Table([[rational(i + (i + k) * m + 1)] for i in range(m) if 0 <= i + k < n], 1)


@function("numpy: diag_indices")
def _diag_indices(on: Operators, n: Any) -> Items:
    on.matrices.reserve(1, count := whole_number(n))
    return Items([Table([list(range(count))], count, "array", True)] * 2, True)


@function("matlab: find")
def _find(on: Operators, value: Any) -> Table:
    table = as_table(value)
    places = [rational(k) for k, x in enumerate(table.entries, 1) if truth(x)]
    if on.results > 1:
        raise EntryError("find(...) is understood with one result")
    return Table([places], len(places)) if len(table.rows) == 1 else Table([[k] for k in places], 1)


def _real_vectors(*values: Any) -> list[list[Any]]:
    vectors = list(map(vector, values))
    if len(set(map(len, vectors))) > 1 or any(isinstance(x, Complex) for v in vectors for x in v):
        raise ShapeError("real vectors of one length are needed here")
    return vectors


function("matlab julia: dot")(lambda on, a, b: on.matrices.dot(*_real_vectors(a, b)))


@function("matlab julia numpy: cross")
def _cross(on: Operators, a: Any, b: Any) -> Table:
    (u, v), do, like = _real_vectors(a, b), on.matrices.scalar, as_table(a)
    if len(u) != 3 or like.shape != as_table(b).shape:
        raise ShapeError("cross(...) needs two rows or two columns of three entries")
    w = [do("-", do("*", u[k - 2], v[k - 1]), do("*", u[k - 1], v[k - 2])) for k in range(3)]
    return on.indexing.reshaped(Table([w], 3), *like.shape).styled("", like.flat)


@function("matlab julia numpy scipy: norm")
def _norm(on: Operators, value: Any, order: Any = 2) -> Any:
    if not isinstance(value, Table) or min(value.shape) != 1 or not (is_number(order) and order == 2):
        raise InexactError("norm(...) is worked out only as the length of a vector")
    return on.context.function("sqrt", on.matrices.dot(*_real_vectors(value, value)))


function("matlab julia numpy math: hypot")(
    lambda on, a, b: _norm(on, Table([vector(a) + vector(b)], 2) if is_scalar(a) and is_scalar(b) else None)
)


@function("matlab numpy: polyder")
def _polyder(on: Operators, p: Any) -> Table:
    return coefficients_of(on, polynomial(with_coefficients(on, p)).derivative())


@function("matlab: deconv")
def _deconv(on: Operators, a: Any, b: Any) -> Results:
    top, bottom = (polynomial(with_coefficients(on, x)) for x in (a, b))
    if not bottom or top.is_symbolic or bottom.is_symbolic or len(as_table(a).rows) > 1:
        raise EntryError("deconv(...) is understood for rows of numbers, the second not zero")
    on.matrices.admit(
        len(vector(a)), len(vector(b)), 0, len(vector(a)) * on.matrices.cleared_extent(as_table(b))[1]
    )
    quotient, rest = divmod(top, bottom)
    length = len(vector(a))
    return Results(
        [
            coefficients_of(on, quotient, max(length - len(vector(b)), 0) + 1),
            coefficients_of(on, rest, length),
        ]
    )


@function("matlab scipy: hankel")
def _hankel(on: Operators, c: Any, r: Any = None) -> Table:
    column = vector(c)
    entries = column + ([0 * column[0]] * (len(column) - 1) if r is None else vector(r)[1:])
    return on.matrices.build(len(column), len(entries) - len(column) + 1, lambda i, j: entries[i + j])


@function("matlab numpy: vander")
def _vander(on: Operators, value: Any) -> Table:
    x = vector(value)
    return on.matrices.build(len(x), len(x), lambda i, j: on.matrices.scalar("^", x[i], len(x) - 1 - j))


@function("matlab numpy: rot90", view=True, keeps_class=True)
def _rot90(on: Operators, value: Any) -> Table:
    turned = on.matrices.transpose(as_table(value))
    return Table(turned.rows[::-1], turned.ncols)


@function("matlab: magic")
def _magic(on: Operators, order: Any) -> Table:
    n = whole_number(order, 3)
    if n % 4 == 2:
        raise EntryError("magic(n) is understood where n is odd or a multiple of 4")

    def entry(i: int, j: int) -> int:
        if n % 2:
            return n * ((i + j + (n + 1) // 2) % n) + (i + 2 * j + 1) % n + 1
        return n * n - n * i - j if (i + 1) % 4 // 2 == (j + 1) % 4 // 2 else n * i + j + 1

    return on.matrices.build(n, n, lambda i, j: ONE * entry(i, j))


@function("matlab: cat")
def _cat(on: Operators, axis: Any, *values: Any) -> Any:
    if whole_number(axis, 1) > 2:
        raise ShapeError("a matrix has two dimensions")
    return on.grid([[x] for x in values] if axis == 1 else [values])


function("matlab: logical")(lambda on, value: each(on, truth, value))
function("matlab: true false", "julia: trues falses")(
    lambda on, m, n=None: on.matrices.filled(*on.sizes(m, n, on.language == "matlab"), on.called[0] == "t")
)


@function("julia: push! append!", changes=True)
def _push(on: Operators, values: Any, *more: Any) -> Table:
    if (
        not isinstance(values, Table)
        or values.ncols > 1
        or not (on.called == "append!" or all(map(is_scalar, more)))
    ):
        raise EntryError(f"{on.called}(...) is understood for a vector of numbers")
    return on.matrices.stacked([values, *(Table([[x] for x in vector(part)], 1) for part in more)])
