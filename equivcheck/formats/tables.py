"""Nested lists and arrays as exact values. An error names the matrix, the row and the column."""

from __future__ import annotations

import numbers
import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from itertools import islice
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra import BaseMatrix, Matrix, RationalFunction, RationalMatrix, matrix
from ..algebra.arithmetic import LimitError, Scalar, extent
from ..algebra.fields import exact, parameters_in, polynomial
from ..algebra.parsing import Context, parse_entry, quoted, source_text
from ..errors import EntryError, EquivcheckError, ShapeError
from .numeric import exact_matrix, is_numeric

MAX_SIZE = 2000  # rows, and columns
MAX_TOKENS = 200_000  # in one entry

_ZEROS = frozenset(["0", "0.0"])  # most entries of a large model
_TOKEN = re.compile(r"[0-9.]+|[A-Za-z]\w*|\S")


class Coefficients(tuple[Any, ...]):
    """An entry given by its coefficients, highest power first."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put ``place`` before the message of any error raised inside."""
    try:
        yield
    except EquivcheckError as error:
        raise type(error)(f"{place}: {error}") from None


def make_context(values: Mapping[str, Any] | None, rationalize: Any) -> Context:
    """The context for reading one model with these values of symbols and this tolerance."""
    context = Context()
    for symbol, value in (values or {}).items():
        name = str(symbol)
        with located(f"the value of {name}"):
            context.values[name] = read_entry(value, Context(context.values))
            if name in parameters_in(x for other, x in context.values.items() if other != name):
                raise EntryError("another value depends on it, so it must be given before that one")
    if rationalize is not None:
        with located("the tolerance for --rationalize"):
            context.tolerance = read_entry(rationalize, Context())
            if not isinstance(context.tolerance, fmpq) or not 0 < context.tolerance < 1:
                raise EntryError("it must be a number between 0 and 1, such as 1e-9")
    return context


def check_size(nrows: int, ncols: int) -> None:
    if max(nrows, ncols) > MAX_SIZE:
        raise LimitError(f"a matrix is over the limit of {MAX_SIZE} rows and {MAX_SIZE} columns")


def check_table(name: str, raw: Any) -> None:
    """Refuse a table that is too large, before any time goes into its entries."""
    shape = getattr(raw, "shape", ())
    if isinstance(raw, list):
        shape = len(raw), max((len(row) for row in raw[:MAX_SIZE] if isinstance(row, list)), default=0)
    with located(name):
        check_size(max(shape, default=0), 0)
        if len(shape) > 2:
            raise ShapeError(f"a matrix has two dimensions, not {len(shape)}")


def _check_length(text: str) -> None:
    if len(text) > MAX_TOKENS and next(islice(_TOKEN.finditer(text), MAX_TOKENS, None), None):
        raise LimitError(f"an entry is over the limit of {MAX_TOKENS} numbers, names and signs")


def read_entry(value: Any, context: Context) -> Scalar:
    """One entry, from text, a number of any library, or a SymPy expression."""
    if isinstance(value, str):
        if value.lower() in ("n/a", "#n/a") and "n" not in context.values:
            raise EntryError("the value is missing")
        _check_length(value)
        return parse_entry(value, context)
    if isinstance(value, Coefficients):
        return _polynomial(value, context)
    if value is None or isinstance(value, bool):
        word = "null" if value is None else str(value).lower()
        raise EntryError(f"{word} is not a number")
    if isinstance(value, numbers.Rational):
        return exact(value)
    if isinstance(value, Decimal) or hasattr(value, "free_symbols"):
        return parse_entry(source_text(value), context)
    if isinstance(value, numbers.Complex):
        if value.imag:
            raise EntryError(f"{value} is complex, and entries must be real")
        return parse_entry(str(value.real), context)
    if isinstance(value, (list, tuple, dict)):
        raise EntryError("an entry is a number or a string, not a list or an object")
    return exact(value)


def _polynomial(coefficients: Coefficients, context: Context) -> Scalar:
    context.admit(len(coefficients) - 1, 0)
    values = [read_entry(c, context) for c in reversed(coefficients)]
    if not values or any(c.level for c in values):
        raise EntryError("coefficients are a list of numbers, highest power first")
    p = exact(polynomial(values))
    context.admit(*extent(p))
    return p


def listed(raw: Any) -> Any:
    """One level of an array as a list, keeping its entries' own types; anything else as it is."""
    if isinstance(raw, (str, Coefficients, fmpq_poly)):
        return raw
    if hasattr(raw, "toarray"):
        check_size(*raw.shape)
        raw = raw.toarray()
    if hasattr(raw, "__array_interface__"):
        import numpy

        array = numpy.asarray(raw)
        array = array.astype(int) if array.dtype == bool else array
        return list(array) if array.ndim else array[()]
    if hasattr(raw, "tolist"):
        return raw.tolist()
    return list(raw) if isinstance(raw, (tuple, range)) else raw


def read_table(name: str, raw: Any, context: Context, constant: bool = False) -> Any:
    """``raw`` as a matrix; a flat list of exact values if it is flat, or one value if it is a scalar."""

    def entry(value: Any, place: Callable[[], str]) -> Scalar:
        try:
            result = read_entry(value, context)
            if constant and result.level:
                letter = context.variable or "s"
                raise EntryError(
                    f"the entry depends on {letter}, but {name} must be constant; "
                    f"if {letter} is a parameter, give it a value with --set {letter}=VALUE"
                )
            return result
        except EquivcheckError as error:
            shown = f" ({quoted(value)})" if isinstance(value, str) and value else ""
            raise type(error)(f"{name}{place()}{shown}: {error}") from None

    check_table(name, raw)
    if isinstance(raw, Matrix):
        return raw
    if is_numeric(raw):
        return exact_matrix(name, raw, context)
    with located(name):
        rows = listed(raw)
        if not isinstance(rows, list):
            rows = None
        else:
            check_size(len(rows), 0)
            rows = [listed(row) for row in rows]
    if rows is None:
        return entry(listed(raw), str)
    if rows and not any(isinstance(row, list) for row in rows):
        return [entry(x, lambda: f", entry {j}") for j, x in enumerate(rows, 1)]  # noqa: B023
    shape: tuple[int, ...] = getattr(raw, "shape", ())
    width = _width(name, rows) if rows else (shape[1] if len(shape) == 2 else 0)
    return matrix(
        [
            [
                0 if type(x) is str and x in _ZEROS else entry(x, lambda: f", row {i}, column {j}")  # noqa: B023
                for j, x in enumerate(row, 1)
            ]
            for i, row in enumerate(rows, 1)
        ],
        width,
    )


def _width(name: str, rows: list[Any]) -> int:
    for i, row in enumerate(rows, 1):
        if not isinstance(row, list):
            raise ShapeError(f"{name}: row {i} is not a list; a matrix is written as [[1, 2], [3, 4]]")
        if len(row) != len(rows[0]):
            raise ShapeError(
                f"{name} has ragged rows: row 1 has length {len(rows[0])}, but row {i} has length {len(row)}"
            )
    with located(name):
        check_size(len(rows), len(rows[0]))
    return len(rows[0])


def read_matrix(name: str, raw: Any, context: Context, constant: bool = False) -> Any:
    """``raw`` as a matrix, where a flat list of several entries would be ambiguous."""
    table = read_table(name, raw, context, constant)
    if isinstance(table, BaseMatrix):
        return table
    if isinstance(table, list) and len(table) > 1:
        raise ShapeError(f"{name} must be a list of rows, such as [[1, 2], [3, 4]], not a flat list")
    return matrix([table if isinstance(table, list) else [table]])


def _coefficient_table(raw: Any, depth: int = 0) -> Any:
    """``raw`` with each innermost list marked as the coefficients of one polynomial."""
    items = listed(raw)
    if not isinstance(items, list) or depth > 2:
        return items
    check_size(len(items), 0)
    items = [_coefficient_table(item, depth + 1) for item in items]
    is_table = not items or any(isinstance(item, (list, Coefficients)) for item in items)
    return items if is_table else Coefficients(items)


def read_quotient(num: Any, den: Any, context: Context) -> RationalMatrix:
    """The transfer matrix with these coefficients. Each of the two is one list, one list for each row of a
    column, or a matrix of lists; a single denominator is common to all entries."""
    tables = [read_table(name, _coefficient_table(x), context) for name, x in (("num", num), ("den", den))]
    N, D = (
        x if isinstance(x, BaseMatrix) else matrix([[y] for y in (x if isinstance(x, list) else [x])])
        for x in tables
    )
    if D.shape not in (N.shape, (1, 1)):
        raise ShapeError("num has {}×{} entries, but den has {}×{}".format(*N.shape, *D.shape))

    def quotient(i: int, j: int) -> RationalFunction:
        with located(f"den, row {i + 1}, column {j + 1}"):
            return context.apply("/", exact(N[i, j]), exact(D[i % D.nrows, j % D.ncols]))

    return RationalMatrix.from_function(N.nrows, N.ncols, quotient)
