"""The variables of a MAT-file of version 5, which MATLAB's -v6 and -v7 write.

SciPy's reader does not serve: it unpacks and allocates without bound, crashes on an invalid type, and drops
the names of saved objects. Here a variable is unpacked only when it is loaded.
"""

from __future__ import annotations

import math
import struct
import zlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy

from .saved import Saved, Unpacker, check_count, from_sparse_columns

_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_TYPES |= {16: "u1", 17: "u2", 18: "u4"}  # text
_MATRIX, _COMPRESSED, _UTF8 = 14, 15, 16
_CELL, _STRUCT, _OBJECT, _CHAR, _SPARSE, _DOUBLE, _SINGLE = range(1, 8)
_FUNCTION, _OPAQUE = 16, 17
_IS_LOGICAL, _IS_COMPLEX = 0x200, 0x800
_HEADER_BYTES = 1024


class _Element(NamedTuple):
    type: int
    data: memoryview


def _name(data: memoryview) -> str:
    return bytes(data[:256]).partition(b"\0")[0].decode("utf-8", "replace")


class _File:
    def __init__(self, order: str) -> None:
        self.order, self.unpacker = order, Unpacker()

    def elements(self, data: memoryview) -> Iterator[_Element]:
        position = 0
        while position + 8 <= len(data):
            kind, size = struct.unpack_from(self.order + "II", data, position)
            if kind >> 16:  # a small element fits in its tag
                kind, size, start, position = kind & 0xFFFF, kind >> 16, position + 4, position + 8
            else:
                start = position + 8
                position = start + size + (0 if kind == _COMPRESSED else -size % 8)
            if start + size > len(data) and kind != _MATRIX:  # Octave overstates the size of some matrices
                raise ValueError("truncated element")
            yield _Element(kind, data[start : start + size])

    def variable(self, element: _Element) -> tuple[str, Saved]:
        """A variable at the top level."""
        if element.type != _COMPRESSED:
            return self.array(element)
        head = zlib.decompressobj().decompress(element.data, _HEADER_BYTES)
        return self.described(
            memoryview(head)[8:], lambda: memoryview(self.unpacker.inflated(element.data))[8:]
        )

    def array(self, element: _Element) -> tuple[str, Saved]:
        if element.type != _MATRIX:
            raise ValueError("not an array")
        if not element.data:
            return "", Saved("numbers", (0, 0), lambda: numpy.zeros((0, 0)))
        return self.described(element.data, lambda: element.data)

    def vector(self, element: _Element) -> Any:
        return numpy.frombuffer(element.data, self.order + _TYPES[element.type])

    def described(self, head: memoryview, whole: Callable[[], memoryview]) -> tuple[str, Saved]:
        header = self.elements(head)
        flags = int(self.vector(next(header))[0])
        kind = flags & 0xFF
        if kind == _OPAQUE:
            name, _, class_name = (_name(next(header).data) for _ in range(3))
            return name, Saved("object", (1, 1), list, class_name)
        shape, name = tuple(self.vector(next(header))[:64].tolist()), _name(next(header).data)
        if len(shape) < 2 or min(shape) < 0 or not _CELL <= kind <= _FUNCTION:
            raise ValueError("invalid header")

        def body(skipped: int = 3) -> Iterator[_Element]:
            elements = self.elements(whole())
            for _ in range(skipped):
                next(elements)
            return elements

        if kind == _FUNCTION:
            return name, Saved("object", shape, list, "function_handle")
        if kind == _OBJECT:
            return name, Saved("object", shape, lambda: self.fields(shape, body(4)), _name(next(header).data))
        if kind == _STRUCT:
            return name, Saved("struct", shape, lambda: self.fields(shape, body()))
        if kind == _CELL:
            return name, Saved("cell", shape, lambda: (self.array(x)[1] for x in body()))
        if kind == _CHAR:
            return name, Saved("text", shape, lambda: self.text(shape, next(body())))
        return name, Saved("numbers", shape, lambda: self.numbers(flags, shape, body()))

    def fields(self, shape: tuple[int, ...], body: Iterator[_Element]) -> list[dict[str, Saved]]:
        width, packed = int(self.vector(next(body))[0]), next(body).data
        starts = range(0, len(packed), width or 1)
        check_count(len(starts) * max(1, math.prod(shape)))
        names = [_name(packed[start : start + width]) for start in starts]
        count = math.prod(shape) if names else 0
        return [{name: self.array(next(body))[1] for name in names} for _ in range(count)]

    def text(self, shape: tuple[int, ...], element: _Element) -> list[str]:
        width = 1 if element.type == _UTF8 else self.vector(element).itemsize
        endian = "-be" if self.order == ">" else "-le"
        text = str(element.data, "utf-8" if width == 1 else f"utf-{8 * width}{endian}", "replace")
        return [text[row :: shape[0]] for row in range(shape[0])]

    def numbers(self, flags: int, shape: tuple[int, ...], body: Iterator[_Element]) -> Any:
        kind = flags & 0xFF
        pattern = [self.vector(next(body)) for _ in range(2)] if kind == _SPARSE else []
        values = numpy.ones(len(pattern[0])) if pattern and flags & _IS_LOGICAL else self.vector(next(body))
        if flags & _IS_COMPLEX:
            values = values + 1j * self.vector(next(body))
        if pattern:
            return from_sparse_columns(shape, pattern[0], pattern[1], values)
        if kind in (_DOUBLE, _SINGLE) and values.dtype.kind == "f":
            values = values.astype(float if kind == _DOUBLE else numpy.float32, copy=False)
        return values.reshape(shape, order="F")


def variables(data: bytes) -> dict[str, Saved]:
    file = _File({b"IM": "<", b"MI": ">"}[data[126:128]])
    found = {}
    for count, element in enumerate(file.elements(memoryview(data)[128:]), 1):
        check_count(count)
        name, saved = file.variable(element)
        found[name] = saved
    found.pop("", None)  # the workspace of the saved objects
    return found
