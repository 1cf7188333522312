"""The variables of a MAT-file of version 4, which Dymola writes."""

from __future__ import annotations

import struct
from typing import Any

import numpy

from .saved import Saved, check_count

_TYPES = "f8", "f4", "i4", "i2", "u2", "u1"
_NUMBERS, _TEXT, _SPARSE = range(3)


def _sparse(table: Any) -> Saved:
    """Each row has a place, counted from 1, and a value. The last has the shape."""
    places, shape = table[:-1, :2].astype(int) - 1, tuple(table[-1, :2].astype(int).tolist())
    if (places < 0).any():
        raise ValueError("invalid sparse matrix")

    def load() -> Any:
        values = table[:-1, 2] + 1j * table[:-1, 3] if table.shape[1] > 3 else table[:-1, 2]
        array = numpy.zeros(shape, values.dtype)
        array[tuple(places.T)] = values
        return array

    return Saved("numbers", shape, load)


def _saved(kind: int, parts: Any) -> Saved:
    """``parts`` has the real part, and perhaps the imaginary one."""
    real = parts[0]
    if kind == _TEXT:
        return Saved(
            "text", real.shape, lambda: [row.astype("u1").tobytes().decode("latin-1") for row in real]
        )
    if kind == _SPARSE:
        return _sparse(real)
    return Saved("numbers", real.shape, lambda: real + 1j * parts[1] if len(parts) > 1 else real)


def variables(data: bytes) -> dict[str, Saved]:
    order = "<" if int.from_bytes(data[:4], "little") < 1000 else ">"
    found, position, count = {}, 0, 0
    while position < len(data):
        check_count(count := count + 1)
        code, nrows, ncols, is_complex, length = struct.unpack_from(order + "5I", data, position)
        precision, kind = divmod(code - 1000 * (order == ">"), 10)
        if precision < 0 or kind > _SPARSE or is_complex > 1:
            raise ValueError("invalid header")
        start, shape = position + 20 + length, (1 + is_complex, ncols, nrows)
        entries = numpy.frombuffer(data, order + _TYPES[precision], shape[0] * ncols * nrows, start)
        name = data[position + 20 : start][:64].rstrip(b"\0").decode("latin-1")
        found[name], position = _saved(kind, entries.reshape(shape).swapaxes(1, 2)), start + entries.nbytes
    return found
