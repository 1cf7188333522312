"""One matrix in the Matrix Market exchange format. Its decimals are exact, as typed."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache

from flint import fmpq, fmpq_mat

from ..algebra import Matrix
from ..algebra.parsing import NUMBER, Context, quoted
from ..errors import EntryError, EquivcheckError, ShapeError
from .encodings import check_lines
from .tables import check_size, located

_HEADER = re.compile(
    r"%%matrixmarket\s+matrix\s+(coordinate|array)\s+(real|double|integer)\s+(general|symmetric|skew-symmetric)"
)
_SIGNED = re.compile(rf"([-+]?)({NUMBER})")
_MIRROR = {"general": 0, "symmetric": 1, "skew-symmetric": -1}


def is_matrix_market(data: bytes) -> bool:
    """Told by the banner, in any Unicode encoding."""
    return b"%%matrixmarket" in data[:80].replace(b"\0", b"").lower()


def _records(text: str) -> Iterator[tuple[int, list[str]]]:
    """The fields of each line that is neither blank nor a comment, with its number."""
    for number, line in enumerate(re.finditer(r"[^\n]*\n|[^\n]+", text), 1):
        if (fields := line[0].split(None, 3)) and not fields[0].startswith("%"):
            yield number, fields


def _whole_numbers(fields: list[str], count: int) -> list[int]:
    if len(fields) != count or not all(x.isascii() and x.isdigit() and len(x) < 19 for x in fields):
        raise EntryError(f"{count} whole numbers are needed, not {quoted(' '.join(fields))}")
    return [int(x) for x in fields]


def _header(text: str) -> tuple[bool, int, list[int], Iterator[tuple[int, list[str]]]]:
    check_lines(text)
    banner = text[:200].strip().partition("\n")[0].strip()
    if not (header := _HEADER.fullmatch(banner.lower())):
        raise EquivcheckError(
            f"line 1: a Matrix Market file of real or integer entries is needed, not {quoted(banner[15:])}"
        )
    is_sparse, records = header[1] == "coordinate", _records(text)
    number, fields = next(records, (2, []))
    with located(f"line {number}"):
        sizes = _whole_numbers(fields, 2 + is_sparse)
        check_size(*sizes[:2])
        if header[3] != "general" and sizes[0] != sizes[1]:
            raise ShapeError(f"a {header[3]} matrix must be square")
    return is_sparse, _MIRROR[header[3]], sizes, records


def matrix_shape(text: str) -> tuple[int, ...]:
    return tuple(_header(text)[2][:2])


def read_matrix_market(text: str, context: Context) -> Matrix:
    """Repeated entries add up, as in assembling finite elements."""

    @lru_cache(4096)
    def value(field: str) -> fmpq:
        if not (number := _SIGNED.fullmatch(field)):
            raise EntryError(f"{quoted(field)} is not a finite real number")
        return -context.number(number[2]) if number[1] == "-" else context.number(number[2])

    is_sparse, mirror, (nrows, ncols, *stated), records = _header(text)
    context.allow_for(len(text))
    tops = [0 if not mirror else j + (mirror < 0) for j in range(ncols)]
    places = ((i, j) for j, top in enumerate(tops) for i in range(top, nrows))
    expected = stated[0] if is_sparse else sum(nrows - top for top in tops)
    M, count, sides = fmpq_mat(nrows, ncols), 0, set()
    for count, (number, fields) in enumerate(records, 1):
        try:
            if count > expected or len(fields) != (3 if is_sparse else 1):
                raise ShapeError(f"the header promises {expected} entries, each on a line of its own")
            i, j = (k - 1 for k in _whole_numbers(fields[:2], 2)) if is_sparse else next(places)
            if not (0 <= i < nrows and 0 <= j < ncols):
                raise ShapeError(
                    f"({i + 1}, {j + 1}) is outside the {nrows}×{ncols} matrix; indices start at 1"
                )
            x = value(fields[-1])
            if mirror and i != j:
                sides.add(i < j)
                M[j, i] += mirror * x
            if len(sides) > 1 or (mirror < 0 and i == j and x):
                raise ShapeError("a symmetric or skew-symmetric matrix is given by one triangle")
            M[i, j] += x
        except EquivcheckError as error:
            raise type(error)(f"line {number}: {error}") from None
    if count < expected:
        raise ShapeError(f"the file ends after {count} of its {expected} entries")
    return Matrix.from_flint(M)
