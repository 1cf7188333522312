"""Between machine numbers and exact ones. In an array, only the nonzero entries cost time."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

from flint import fmpq, fmpq_mat, fmpz

from ..algebra import Matrix
from ..algebra.fields import Value
from ..algebra.parsing import Context
from ..errors import EntryError

_BATCH = 100_000  # entries that are Python objects at one time


def is_numeric(raw: Any) -> bool:
    """Whether this is a NumPy or a SciPy sparse matrix of machine numbers."""
    return (
        len(getattr(raw, "shape", ())) == 2 and getattr(getattr(raw, "dtype", None), "kind", "O") in "biufc"
    )


@cache
def _power_of_ten(exponent: int) -> fmpz:
    return fmpz(10) ** exponent


def _decimal(text: str) -> fmpq:
    mantissa, _, exponent = text.partition("e")
    whole, _, fraction = mantissa.partition(".")
    shift, digits = int(exponent or 0) - len(fraction), int(whole + fraction)
    return fmpq(digits, _power_of_ten(-shift)) if shift < 0 else fmpq(digits * _power_of_ten(shift))


def _nonzero_entries(array: Any) -> tuple[Any, Any, Any]:
    """Their rows, their columns and their values."""
    import numpy

    if hasattr(array, "tocoo"):
        entries = array.tocoo(copy=True)
        entries.sum_duplicates()
        return entries.row, entries.col, entries.data
    if hasattr(array, "mask") and array.mask.any():
        raise EntryError("a masked entry has no value")
    array = numpy.asarray(array)
    rows, columns = array.nonzero()
    return rows, columns, array[rows, columns]


def exact_matrix(name: str, array: Any, context: Context) -> Matrix:
    """A binary float means its shortest round-trip decimal."""
    import numpy

    rows, columns, values = _nonzero_entries(array)
    for k in numpy.flatnonzero(~numpy.isfinite(values) | (values.imag != 0))[:1]:
        x = values[k]
        cause = f"{x} is complex, and entries must be real" if x.imag else f"{x.real} is not a finite number"
        raise EntryError(f"{name}, row {rows[k] + 1}, column {columns[k] + 1}: {cause}")

    def rounded(text: str) -> fmpq:
        return -context.number(text[1:]) if text[0] == "-" else context.number(text)

    read: Callable[[str], fmpq] = rounded if context.tolerance else _decimal
    context.allow_for(20 * len(values))
    values = values.real.view(numpy.uint8) if values.dtype == bool else values.real
    M = fmpq_mat(*array.shape)
    for start in range(0, len(values), _BATCH):
        batch = slice(start, start + _BATCH)
        distinct, which = numpy.unique(values[batch], return_inverse=True)
        # tolist is faster, but would give a single-precision number the digits of a double.
        exact = [read(str(x)) for x in (distinct.tolist() if distinct.itemsize == 8 else distinct)]
        for i, j, k in zip(rows[batch].tolist(), columns[batch].tolist(), which.tolist()):
            M[i, j] = exact[k]
    return Matrix.from_flint(M)


def nearest_float(x: Value) -> float:
    try:
        return int(x.p) / int(x.q) if isinstance(x, fmpq) else float(x)
    except OverflowError:
        raise EntryError("an entry is too large for a floating-point number") from None
