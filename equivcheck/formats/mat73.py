"""The variables of a MAT-file of version 7.3, which is HDF5. Nothing outside the file is opened."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator
from typing import Any

import h5py
import numpy

from ..errors import EquivcheckError
from .saved import Saved, Unpacker, check_count, from_sparse_columns

_NUMERIC = {"double", "single", "logical", "canonical empty"}
_NUMERIC |= {f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)}
_FILTERS = h5py.h5z.FILTER_SHUFFLE, h5py.h5z.FILTER_DEFLATE, h5py.h5z.FILTER_FLETCHER32


def _class_name(node: Any) -> str:
    name = node.attrs.get("MATLAB_class")
    if name is None:
        raise EquivcheckError(
            "this HDF5 file is not a MAT-file, so its rows cannot be told from its columns; "
            "save it with -v7 or -v7.3, or as .npz"
        )
    return name.decode() if isinstance(name, bytes) else str(name)


def _member(group: Any, name: str) -> Any:
    if not isinstance(group.get(name, getlink=True), h5py.HardLink):
        raise ValueError("a link")
    return group[name]


class _File:
    def __init__(self, data: bytes) -> None:
        self.root, self.unpacker = h5py.File(io.BytesIO(data)), Unpacker()

    def content(self, dataset: Any) -> Any:
        """HDF5 inflates a chunk without bound, so each is first measured here."""
        if dataset.external or dataset.is_virtual or dataset.dtype.itemsize > 16:
            raise ValueError("not stored as MATLAB does")
        layout = dataset.id.get_create_plist()
        filters = [layout.get_filter(k)[0] for k in range(layout.get_nfilters())]
        if filters != [known for known in _FILTERS if known in filters]:
            raise ValueError("an unknown filter")
        self.unpacker.take(max(dataset.nbytes, math.prod(dataset.chunks or ()) * dataset.dtype.itemsize))
        if h5py.h5z.FILTER_DEFLATE in filters:
            measure = Unpacker()
            for k in range(dataset.id.get_num_chunks()):
                skipped, chunk = dataset.id.read_direct_chunk(dataset.id.get_chunk_info(k).chunk_offset)
                if not skipped >> filters.index(h5py.h5z.FILTER_DEFLATE) & 1:
                    measure.inflated(chunk)
        values = dataset[()]
        return values["real"] + 1j * values["imag"] if values.dtype.names else values

    def members(self, group: Any) -> dict[str, Saved]:
        check_count(len(group))
        return {name: self.variable(_member(group, name)) for name in group if not name.startswith("#")}

    def referred(self, dataset: Any) -> Iterator[Saved]:
        return (self.variable(self.root[reference]) for reference in self.content(dataset).flat)

    def sparse(self, group: Any) -> Saved:
        shape = int(group.attrs["MATLAB_sparse"]), len(_member(group, "jc")) - 1

        def load() -> Any:
            rows, starts, values = (
                self.content(_member(group, name)) if name in group else numpy.zeros(0, int)
                for name in ("ir", "jc", "data")
            )
            return from_sparse_columns(shape, rows, starts, values)

        return Saved("numbers", shape, load)

    def struct(self, group: Any) -> Saved:
        """In an array of structs, each field is an array of references with no class of its own."""
        first = next((_member(group, name) for name in group), None)
        if first is None or "MATLAB_class" in first.attrs:
            return Saved("struct", (1, 1), lambda: [self.members(group)])

        def load() -> list[dict[str, Saved]]:
            check_count(len(group) * first.size)
            columns = [self.referred(_member(group, name)) for name in group]
            return [dict(zip(group, element)) for element in zip(*columns)]

        return Saved("struct", first.shape[::-1], load)

    def variable(self, node: Any) -> Saved:
        class_name = _class_name(node)
        if class_name not in (*_NUMERIC, "char", "cell", "struct"):
            return Saved("object", (1, 1), list, class_name)
        if isinstance(node, h5py.Group):
            return self.sparse(node) if "MATLAB_sparse" in node.attrs else self.struct(node)
        if node.attrs.get("MATLAB_empty"):  # then the content is the shape
            empty = tuple(self.content(node).ravel()[:64].tolist())
            if all(empty):
                raise ValueError("not empty")
            if class_name == "char":
                return Saved("text", empty, list)
            return Saved("numbers", empty, lambda: numpy.zeros(empty))
        shape = node.shape[::-1]
        if class_name == "cell":
            return Saved("cell", shape, lambda: self.referred(node))
        if class_name == "char":
            return Saved("text", shape, lambda: self.text(node))
        return Saved("numbers", shape, lambda: self.content(node).T)

    def text(self, dataset: Any) -> list[str]:
        return [row.astype("<u2").tobytes().decode("utf-16-le", "replace") for row in self.content(dataset).T]


def variables(data: bytes) -> dict[str, Saved]:
    file = _File(data)
    return file.members(file.root)
