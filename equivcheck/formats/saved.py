"""A variable of a binary file, of which only the header has been read, and the bounds on unpacking it."""

from __future__ import annotations

import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Literal, NamedTuple

from ..algebra.arithmetic import LimitError
from ..errors import EquivcheckError

MAX_FILE_BYTES = 64 * 2**20
MAX_UNPACKED = 256 * 2**20
MAX_VARIABLES = 10_000  # with the fields of structs


class Saved(NamedTuple):
    """``load`` gives an array for numbers, the rows of text, a cell's ``Saved`` by columns, and for a struct
    or an object a dictionary of ``Saved`` for each element. One that cannot be opened has no elements."""

    kind: Literal["numbers", "text", "cell", "struct", "object"]
    shape: tuple[int, ...]
    load: Callable[[], Any]
    class_name: str = ""


def check_count(variables: int) -> None:
    if variables > MAX_VARIABLES:
        raise LimitError(f"the file is over the limit of {MAX_VARIABLES} variables")


class Unpacker:
    """Counts the bytes that one file unpacks to."""

    def __init__(self, limit: int = MAX_UNPACKED) -> None:
        self.limit = self.room = limit

    def take(self, size: int) -> None:
        if size > self.room:
            raise LimitError(f"the file unpacks to over the limit of {self.limit // 2**20} MiB")
        self.room -= size

    def inflated(self, data: bytes | memoryview) -> bytes:
        """The content of a zlib or gzip stream."""
        stream = zlib.decompressobj(zlib.MAX_WBITS | 32)
        content = stream.decompress(data, self.room + 1)
        self.take(len(content))
        if data[:1] == b"\x1f" and (not stream.eof or stream.unused_data.strip(b"\0")):
            raise ValueError("not one whole gzip stream")
        return content


@contextmanager
def reading(suffix: str) -> Iterator[None]:
    """Report any failure inside as damage to the file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except EquivcheckError:
        raise
    except Exception:  # on a damaged file, the readers raise almost any kind of exception
        raise EquivcheckError(f"the file is damaged, or is not a {suffix} file") from None


def from_sparse_columns(shape: tuple[int, ...], rows: Any, starts: Any, values: Any) -> Any:
    """The array whose column j has ``values`` in ``rows``, from ``starts[j]`` up to ``starts[j + 1]``."""
    import numpy

    count = int(starts[-1])
    if len(starts) != shape[1] + 1 or count > min(len(rows), len(values)) or (rows[:count] < 0).any():
        raise ValueError("invalid sparse matrix")
    lengths = numpy.diff(starts.astype(int))
    if starts[0] or (lengths < 0).any():
        raise ValueError("invalid sparse matrix")
    array = numpy.zeros(shape, values.dtype)
    array[rows[:count], numpy.repeat(numpy.arange(shape[1]), lengths)] = values[:count]
    return array
