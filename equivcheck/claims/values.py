"""Cases and the values in checks, as the plain data that a report holds."""

import inspect
import re
import sys
from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from copy import copy
from dataclasses import fields, is_dataclass
from enum import Enum
from functools import cache, cached_property
from itertools import chain
from operator import is_
from types import SimpleNamespace
from typing import Any

from flint import fmpq_mat
from hypothesis.strategies import DataObject, SearchStrategy

from ..algebra import BaseMatrix, Matrix, PolyMatrix, entry_text
from ..errors import EquivcheckError
from ..systems.model import Model
from .authors import is_authors


def keep_draws(data: DataObject) -> Callable[[SearchStrategy[Any]], Any]:
    """Make ``data`` keep what a claim draws from it, to be shown as its parts. Returns its plain ``draw``."""
    plain, drawn = data.draw, dict[str, Any]()

    def draw(strategy: SearchStrategy[Any], label: Any = None) -> Any:
        value = drawn[f"draw {len(drawn) + 1}" + ("" if label is None else f" ({label})")] = plain(strategy)
        return _Copier()(value)

    vars(data).update(draw=draw, drawn=drawn)
    return plain


class _Copier:
    """Copies lists, dicts, sets, arrays and dataclasses, and shares what cannot change.

    Any other object is shared too, since its identity may matter. ``objects`` lists those of the author's.
    """

    def __init__(self) -> None:
        self._copies: dict[int, Any] = {}
        self.objects: list[Any] = []
        self.records: list[Any] = []  # every dataclass that was met

    def __call__(self, value: Any) -> Any:
        if isinstance(value, (BaseMatrix, Model, type, int, str)):
            return value
        if id(value) in self._copies:
            return self._copies[id(value)]
        if isinstance(value, tuple):
            items = list(map(self, value))
            return value if all(map(is_, items, value)) else getattr(value, "_make", tuple)(items)
        if isinstance(value, (list, dict, set, bytearray, deque)) or hasattr(value, "__array_interface__"):
            new = self._copies[id(value)] = copy(value)
            if isinstance(new, (list, dict)):
                for key in list(new) if isinstance(new, dict) else range(len(new)):
                    new[key] = self(new[key])
            return new
        self._copies[id(value)] = value
        options = getattr(value, "__dataclass_params__", None)
        self.records += [value] if options else []
        if options and options.eq:
            return self._record(value, frozen=options.frozen)
        kind: type = type(value)
        if _has_authors_attributes(kind) and not (options and options.frozen):
            self.objects.append(value)
        return value

    def _record(self, value: Any, *, frozen: bool) -> Any:
        parts = {f.name: self(getattr(value, f.name)) for f in fields(value) if hasattr(value, f.name)}
        if frozen and all(getattr(value, name) is part for name, part in parts.items()):
            return value
        new = self._copies[id(value)] = copy(value)
        for name, part in parts.items():
            object.__setattr__(new, name, part)
        return new


@cache
def _has_authors_attributes(kind: type) -> bool:
    file = getattr(sys.modules.get(kind.__module__), "__file__", None)
    is_plain = bool(kind.__dictoffset__) and not issubclass(kind, Enum)
    return is_plain and (kind is SimpleNamespace or bool(file and is_authors(file)))


@contextmanager
def lent(case: Any) -> Iterator[Any]:
    """A copy of ``case`` that a call may change. An object that is shared gets its attributes back after."""
    copier, kept = _Copier(), []
    own = copier(case)
    try:
        for shared in copier.objects:  # the list grows
            kept.append((vars(shared), dict(vars(shared))))
            vars(shared).update({name: copier(part) for name, part in vars(shared).items()})
        yield own
    finally:
        for attributes, before in kept:
            attributes.clear()
            attributes.update(before)


def made_as_new(case: Any) -> bool:
    """Make a case's records forget what they have cached, if a call could have changed it.

    False if there is a record that calls were given as it is, and so could have changed.
    """
    copier = _Copier()
    copier(case)
    for record in copier.records:  # the list grows
        if not record.__dataclass_params__.eq:
            return False
        attributes = getattr(record, "__dict__", {})
        for name in [
            name for name in attributes if isinstance(getattr(type(record), name, 0), cached_property)
        ]:
            if copier(attributes[name]) is not attributes[name] or copier.objects:
                del attributes[name]
    return True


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


def cleared(numbers: fmpq_mat) -> tuple[int, list[int]]:
    """The least common denominator, and the numerators over it."""
    numerators, common = numbers.numer_denom()
    return int(common), list(map(int, numerators.entries()))


def as_integers(M: BaseMatrix) -> tuple[int, list[int], list[int]] | None:
    """A rational matrix's coefficients, ``cleared``, and how many each polynomial has. None for any other.

    Every case is read so, and wrapping FLINT's values as ``rows`` does would cost as much as checking it.
    """
    if not isinstance(M, Matrix | PolyMatrix) or not M.is_rational():
        return None
    if isinstance(M, Matrix):
        return *cleared(M.flint), []
    entries = list(chain(*M._stored))
    coefficients = [c for p in entries if p for c in p.coeffs()]
    return *cleared(fmpq_mat(1, len(coefficients), coefficients)), list(map(len, entries))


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
    if inspect.isfunction(value) and (captured := _captured(value)):
        return as_data(captured, matrix)
    if type(value).__repr__ is object.__repr__ and getattr(value, "__dict__", None):
        return as_data(vars(value), matrix)
    return without_addresses(entry_text(value))


def without_addresses(text: str) -> str:
    """Python prints where an object lies in memory, which differs from run to run."""
    return re.sub(r" at 0x[0-9a-fA-F]+", "", text)


def _captured(function: Callable[..., Any]) -> dict[str, Any]:
    """The values that an author's closure was made with, which are all that tells it from its kin."""
    if not is_authors(function.__code__.co_filename):
        return {}
    values = inspect.getclosurevars(function).nonlocals
    return {name: value for name, value in values.items() if not inspect.isroutine(value)}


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
