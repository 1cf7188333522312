"""The variables of a MATLAB .mat file of any version, as the rule for which model is meant takes them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import islice
from typing import Any

from ..algebra.arithmetic import MAX_NESTING, LimitError
from ..algebra.parsing import Context
from ..errors import EntryError, EquivcheckError, ShapeError
from . import mat4, mat5
from .keys import KEYS, model_from_parts
from .saved import Saved, check_count, reading
from .scripts import Stored
from .tables import Coefficients, check_size

_RESAVE = "save('model.mat', 'A', 'B', 'C', 'D', '-v7')"
_SYSTEM_CLASS = re.compile(
    r"(gen|u|id|spar|mech|lpv|ltv)?(ss|tf|zpk|frd)|pid(std)?2?|id(poly|proc|grey)|tunable[A-Z]\w*"
)
_MOST_ELEMENTS = 100  # a longer array of structs or of cells holds data, and is not searched for models


def _top_level(data: bytes) -> dict[str, Saved]:
    if b"\x89HDF" in (data[:4], data[512:516]):
        from . import mat73

        return mat73.variables(data)
    return (mat4 if 0 in data[:4] else mat5).variables(data)


def _content(saved: Saved) -> Any:
    check_size(max(saved.shape[: 1 if saved.kind == "text" else None], default=0), 0)
    if len(saved.shape) > 2:
        raise ShapeError(f"a matrix has two dimensions, not {len(saved.shape)}")
    return saved.load()


def _cell_entry(saved: Saved) -> Any:
    if saved.class_name == "tfpoly":  # a polynomial of Octave's control package
        saved = saved.load()[0]["poly"]
    if saved.kind == "text" and saved.shape[0] == 1:
        return _content(saved)[0]
    if saved.kind == "numbers" and 1 in saved.shape:
        return Coefficients(_content(saved).ravel())
    raise EntryError("each cell must hold text or a vector of coefficients")


def _table(saved: Saved) -> Any:
    """A variable as ``model_from_parts`` takes it. A cell holds one entry: text, or a row of coefficients."""
    with reading(".mat"):
        if saved.kind == "numbers":
            return _content(saved)
        if saved.kind == "text":
            return _cell_entry(saved)
        if saved.kind == "cell":
            nrows, count = saved.shape[0], math.prod(saved.shape)
            entries = [_cell_entry(x) for x in islice(_content(saved), count)]
            if len(entries) < count:
                raise ValueError("too few cells")
            return [entries[i::nrows] for i in range(nrows)]
    raise EntryError(f"a matrix is needed, not a {saved.class_name or 'struct'}; save its numbers as doubles")


def _system(saved: Saved, context: Context) -> Any:
    """Octave saves the fields of a system. MATLAB saves its objects in a form that it does not document."""
    with reading(".mat"):
        fields: dict[str, Saved] = next(iter(saved.load()), {}) if saved.class_name in ("ss", "tf") else {}
        period = fields["lti"].load()[0].get("tsam") if "lti" in fields else None
        if period is None:
            raise EquivcheckError(
                f"a saved {saved.class_name or 'cell of system'} object cannot be read; in MATLAB run "
                f"[A, B, C, D] = ssdata(sys); {_RESAVE}, or name other matrices of the file with --model"
            )
        parts = {KEYS[name]: _table(x) for name, x in fields.items() if name in KEYS}
        if "E" in parts and not parts["E"].size:
            del parts["E"]
        is_static = _table(period).item() == -2
    return model_from_parts(parts | {"sample_time": None if is_static else _table(period)}, context)


def _holds_system(saved: Saved) -> bool:
    if saved.kind == "cell" and math.prod(saved.shape) <= _MOST_ELEMENTS:
        return any(_SYSTEM_CLASS.fullmatch(x.class_name) for x in islice(saved.load(), _MOST_ELEMENTS))
    return bool(_SYSTEM_CLASS.fullmatch(saved.class_name))


def _flattened(variables: Mapping[str, Saved], prefix: str = "") -> Iterator[tuple[str, Saved]]:
    """Each variable, and then its fields, named as in plant.A or plants(2).A."""
    if prefix.count(".") > MAX_NESTING:
        raise LimitError(f"structs are nested beyond the limit of {MAX_NESTING} levels")
    for name, saved in variables.items():
        name = prefix + re.sub(r"\W", "_", name)
        yield name, saved
        if saved.kind == "struct" and math.prod(saved.shape) <= _MOST_ELEMENTS and name != "transformation":
            elements = saved.load()
            for k, fields in enumerate(elements, 1):
                yield from _flattened(fields, f"{name}." if len(elements) == 1 else f"{name}({k}).")


def _stored(name: str, variables: Mapping[str, Saved], context: Context) -> Stored:
    saved, load = variables[name], partial(_table, variables[name])
    if _holds_system(saved):
        return Stored(saved.shape, partial(_system, saved, context), "system")
    if saved.kind == "numbers":
        return Stored(saved.shape, load, "number" if math.prod(saved.shape) == 1 else "matrix")
    if saved.kind == "object":  # perhaps a sym: if it has the name of a part, it must not be passed over
        return Stored((), load, "matrix")
    is_paired = {name.replace("num", "den"), name.replace("den", "num")} - {name} & variables.keys()
    is_key = name.rpartition(".")[2] in KEYS.values()
    if saved.kind == "cell" and (is_key or is_paired):
        return Stored(saved.shape, load, "function")
    if saved.kind == "text" and is_key:  # a field of text is more often a setting than a formula
        return Stored((1, 1), load, "number" if "." in name and not name.endswith("G") else "function")
    return Stored(saved.shape, load, "other")


def _untransposed(variables: dict[str, Saved]) -> dict[str, Saved]:
    """Dymola may store every array transposed, and then says so in the text Aclass."""
    header, packed = variables.get("Aclass"), variables.get("ABCD")
    if header and packed and header.kind == "text" and "binTrans" in "".join(_content(header)[3:4]):
        return variables | {"ABCD": packed._replace(shape=packed.shape[::-1], load=lambda: packed.load().T)}
    return variables


def mat_variables(data: bytes, context: Context) -> dict[str, Stored]:
    if data.startswith((b"# Created by Octave", b"Octave-1-", b"# name:")):
        raise EquivcheckError(f"Octave's own format cannot be read; save it again with {_RESAVE}")
    with reading(".mat"):
        variables = {}
        for count, (name, saved) in enumerate(_flattened(_untransposed(_top_level(data))), 1):
            check_count(count)
            variables[name] = saved
        stored = {name: _stored(name, variables, context) for name in variables}
    if any(x.sort == "system" for name, x in stored.items() if name != "ans"):
        stored.pop("ans", None)  # what a command left behind
    return stored
