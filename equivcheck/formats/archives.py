"""Matrices that lie in files of their own: in NumPy's .npz, or as Matrix Market files in a zip or a folder.

Nothing is unpickled.
"""

from __future__ import annotations

import io
import math
import re
import warnings
import zipfile
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from ..algebra.parsing import Context
from ..errors import EquivcheckError
from .encodings import decode
from .keys import KEYS
from .matrix_market import is_matrix_market, matrix_shape, read_matrix_market
from .saved import MAX_FILE_BYTES, Unpacker, check_count, reading
from .scripts import Stored
from .source import ReadingNote
from .tables import check_size, located

_SPARSE_MEMBERS = {"format.npy", "shape.npy", "data.npy"}
_MARKET_FILE = re.compile(
    r"(?:(?P<owner>[^.].*)[._-])?(?P<key>[A-Z][0-9]{0,2}|[a-e](?=\.mtx))(?:\.mtx)?(?:\.gz)?"
)


def market_name(file: str) -> str | None:
    """The variable that a file such as A.mtx, beam.A or beam_A.mtx.gz holds: A, or beam.A."""
    found = _MARKET_FILE.fullmatch(file)
    return found and ".".join(filter(None, [re.sub(r"\W", "_", found["owner"] or ""), found["key"].upper()]))


def market_variables(files: Mapping[str, Callable[[], bytes]], context: Context) -> dict[str, Stored]:
    """The matrices in those of ``files`` that are named after one and are in Matrix Market's format."""
    unpacker, found = Unpacker(), {}
    for file, content in files.items():
        if not (name := market_name(file)):
            continue
        with located(file), reading("Matrix Market"):
            data = content()
            unpacker.take(len(data))
            data = unpacker.inflated(data) if file.endswith(".gz") else data
            if not (is_matrix_market(data) or ".mtx" in file):
                continue
            if name in found:
                raise EquivcheckError(f"another file holds {name} too")
            Unpacker(MAX_FILE_BYTES).take(len(data))
            text = decode(data)
            found[name] = Stored(matrix_shape(text), partial(read_matrix_market, text, context), "matrix")
        if name.rpartition(".")[2][0] not in "ABCDE":
            note = f"{file} is no part of a state-space model, whose matrices are A, B, C, D and E"
            warnings.warn(note, ReadingNote, stacklevel=1)
    return found


class _Archive:
    def __init__(self, data: bytes) -> None:
        check_count(data.count(b"PK\1\2"))
        self.zip, self.unpacker = zipfile.ZipFile(io.BytesIO(data)), Unpacker()
        if any(
            x.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for x in self.zip.infolist()
        ):
            raise EquivcheckError("of the ways to compress a zip file, only deflate is read")

    def content(self, member: str) -> bytes:
        size = self.zip.getinfo(member).file_size
        self.unpacker.take(size)
        with self.zip.open(member) as stream:
            return stream.read(size)

    def header(self, member: str) -> tuple[tuple[int, ...], Any]:
        from numpy.lib import format

        with self.zip.open(member) as stream:
            head = io.BytesIO(stream.read(10_000))
        is_first = format.read_magic(head) == (1, 0)
        shape, _, dtype = (format.read_array_header_1_0 if is_first else format.read_array_header_2_0)(head)
        return shape, dtype

    def array(self, member: str, is_matrix: bool = True) -> Any:
        import numpy

        with reading(".npz"):
            shape, dtype = self.header(member)
            check_size(max(shape, default=0) * is_matrix, 0)
            if dtype.hasobject:
                raise EquivcheckError(
                    "it holds pickled Python objects, which are never loaded; "
                    "save it as numbers or text, with .astype(float) or .astype(str)"
                )
            if math.prod(shape) * dtype.itemsize > self.zip.getinfo(member).file_size:
                raise ValueError("truncated array")
            return numpy.load(io.BytesIO(self.content(member)), allow_pickle=False)

    def stored(self, member: str) -> Stored:
        (shape, dtype), load = self.header(member), partial(self.array, member)
        if dtype.kind in "US":
            return Stored(
                shape, load, "function" if member.removesuffix(".npy") in KEYS.values() else "other"
            )
        return Stored(shape, load, "number" if math.prod(shape) == 1 and not dtype.hasobject else "matrix")

    def sparse(self) -> Any:
        """The one matrix that ``scipy.sparse.save_npz`` writes."""
        from scipy import sparse

        parts = {name.removesuffix(".npy"): self.array(name, is_matrix=False) for name in self.zip.namelist()}
        shape, kind = tuple(parts["shape"].tolist()), parts["format"].astype(str).item()
        check_size(*shape)
        if kind == "coo":
            places = parts["coords"] if "coords" in parts else (parts["row"], parts["col"])
            return sparse.coo_array((parts["data"], tuple(places)), shape)
        if kind not in ("csr", "csc"):
            raise EquivcheckError("save a sparse matrix in the format csr, csc or coo")
        M = getattr(sparse, f"{kind}_array")((parts["data"], parts["indices"], parts["indptr"]), shape)
        M.check_format()
        return M


def archive_variables(data: bytes, context: Context) -> dict[str, Stored]:
    if data.startswith(b"\x93NUMPY"):
        raise EquivcheckError("a .npy file has no names; save it with numpy.savez('model.npz', A=A, B=B)")
    with reading(".npz"):
        archive = _Archive(data)
        members = archive.zip.namelist()
        if "arr_0.npy" in members:
            raise EquivcheckError("the arrays have no names; use numpy.savez('model.npz', A=A, B=B)")
        if set(members) >= _SPARSE_MEMBERS:
            M = archive.sparse()
            return {"A": Stored(M.shape, lambda: M, "matrix")}
        arrays = {re.sub(r"\W", "_", x[:-4]): archive.stored(x) for x in members if x.endswith(".npy")}
        files = {x.rpartition("/")[2]: x for x in members if market_name(x.rpartition("/")[2])}
        if len(files) < sum(bool(market_name(x.rpartition("/")[2])) for x in members):
            raise EquivcheckError("several folders in the archive hold matrices of one name; unpack it")
    return arrays or market_variables({k: partial(archive.content, x) for k, x in files.items()}, context)
