"""Cases and the values in checks, as the plain data that a report holds."""

import re
from collections import deque
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import fields, is_dataclass
from operator import is_
from typing import Any

from hypothesis.strategies import DataObject, SearchStrategy

from ..algebra import BaseMatrix, entry_text
from ..errors import EquivcheckError
from ..systems.model import Model


def keep_draws(data: DataObject) -> Callable[[SearchStrategy[Any]], Any]:
    """Make ``data`` keep what a claim draws from it, to be shown as its parts. Returns its plain ``draw``."""
    plain, drawn = data.draw, dict[str, Any]()

    def draw(strategy: SearchStrategy[Any], label: Any = None) -> Any:
        value = drawn[f"draw {len(drawn) + 1}" + ("" if label is None else f" ({label})")] = plain(strategy)
        return fresh(value)

    vars(data).update(draw=draw, drawn=drawn)
    return plain


def fresh(value: Any, copies: dict[int, Any] | None = None) -> Any:
    """``value`` with its lists, dicts, sets, arrays and dataclasses copied, so that a call may change them.

    What cannot change is shared, and so is an object of any other class, whose identity may matter.
    """
    copies = {} if copies is None else copies
    if isinstance(value, (BaseMatrix, Model, type)):
        return value
    if id(value) in copies:
        return copies[id(value)]
    if isinstance(value, tuple):
        items = [fresh(item, copies) for item in value]
        same = all(map(is_, items, value))
        return value if same else getattr(value, "_make", tuple)(items)
    if is_dataclass(value):
        copies[id(value)] = value
        parts = {
            f.name: fresh(getattr(value, f.name), copies) for f in fields(value) if hasattr(value, f.name)
        }
        options = value.__dataclass_params__  # type: ignore[union-attr]
        if not options.eq or (options.frozen and all(getattr(value, k) is x for k, x in parts.items())):
            return value
        new = copies[id(value)] = copy(value)
        for name, part in parts.items():
            object.__setattr__(new, name, part)
        return new
    if isinstance(value, (list, dict, set, bytearray, deque)) or hasattr(value, "__array_interface__"):
        new = copies[id(value)] = copy(value)
        if isinstance(new, (list, dict)):
            for key in list(new) if isinstance(new, dict) else range(len(new)):
                new[key] = fresh(new[key], copies)
        return new
    return value


def named_parts(value: Any) -> Mapping[Any, Any] | None:
    """The named parts of a record of any kind."""
    if isinstance(value, Model):
        matrices = value.matrices()
        shown = {name: M for name, M in matrices.items() if all(M.shape)} or matrices
        return shown if value.sample_time is None else shown | {"sample_time": value.sample_time}
    if isinstance(value, DataObject):
        return vars(value).get("drawn", {})
    if is_dataclass(value) and not isinstance(value, type):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, tuple) and hasattr(value, "_asdict"):
        return value._asdict()
    return value if isinstance(value, Mapping) else None


def _table(M: BaseMatrix) -> Any:
    return M.to_strings() if all(M.shape) else str(M)


def as_data(value: Any, matrix: Callable[[BaseMatrix], Any] = _table) -> Any:
    """``value`` as JSON data: a matrix as rows of strings, any other exact value as a string."""
    if isinstance(value, BaseMatrix):
        return matrix(value)
    if value is None or isinstance(value, (bool, str)) or (type(value) is int and abs(value) < 2**53):
        return value
    if (parts := named_parts(value)) is not None:
        return {entry_text(name): as_data(part, matrix) for name, part in parts.items()}
    if isinstance(value, (list, tuple, range)):
        return [as_data(item, matrix) for item in value]
    if isinstance(value, (set, frozenset)):
        return sorted((as_data(item, matrix) for item in value), key=str)
    if hasattr(type(value), "tolist"):
        return as_data(value.tolist(), matrix)
    if type(value).__repr__ is object.__repr__ and getattr(value, "__dict__", None):
        return as_data(vars(value), matrix)
    return re.sub(r" at 0x[0-9a-fA-F]+", "", entry_text(value))


def named_inputs(case: Any, parameters: Sequence[str]) -> Mapping[str, Any]:
    """A case by name: its own fields, or else the parameters that receive it."""
    if (parts := named_parts(case)) is not None:
        return parts
    if isinstance(case, tuple) and len(parameters) == len(case) > 1:
        return dict(zip(parameters, case))
    return {parameters[0] if parameters else "case": case}


def whole_inputs(case: Any, parameters: Sequence[str]) -> Mapping[str, Any]:
    """Like ``named_inputs``, but a model stays in one piece."""
    if isinstance(case, Model):
        return {parameters[0] if parameters else "case": case}
    return named_inputs(case, parameters)


def model_files(case: Any, parameters: Sequence[str]) -> dict[str, Any]:
    """The inputs that the other commands can read, each as the contents of a model file."""
    from ..formats import model_to_json

    files = {}
    for name, value in whole_inputs(case, parameters).items():
        if isinstance(value, (Model, BaseMatrix)):
            try:
                files[str(name)] = model_to_json(value)
            except EquivcheckError:
                continue
    return files


def _quick_table(M: BaseMatrix) -> Any:
    return M.shape, " ".join(str(x) for row in M.rows for x in row)


def spelled_out(case: Any) -> str:
    """A text that is short for simple cases."""
    return str(as_data(case, _quick_table))
