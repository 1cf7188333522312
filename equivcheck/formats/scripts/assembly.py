"""The model that a chosen variable, or a chosen set of matrices, stands for."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any

from ...algebra import BaseMatrix, RationalMatrix, block, hstack, s, vstack, zeros
from ...algebra.parsing import Context
from ...errors import EntryError, EquivcheckError, ShapeError
from ...systems import TransferMatrix
from ...systems.time_base import checked_sample_time
from ..keys import model_from_parts
from ..tables import Coefficients, listed, located, read_matrix
from .matrices import to_matrix
from .naming import Candidate
from .values import (
    Complex,
    Identity,
    Items,
    Stored,
    System,
    Table,
    Unknown,
    Variable,
    as_table,
    collapsed,
    current,
    is_number,
    shape_of,
    vector,
    whole_number,
)

DELAY = "a delay is not rational, so the model has no exact finite form; approximate it, as with pade"


def sample_time(value: Any) -> Any:
    """A sample time as the languages write it: 0 in continuous time, and −1 or True without a period."""
    value = collapsed(value)
    if isinstance(value, (Table, Items, System, Complex)):
        raise EntryError("a sample time is one positive number")
    if value is None or (is_number(value) and not value):
        return None
    return "unspecified" if value is True or value == -1 else checked_sample_time(value)


def vectors_flattened(parts: Mapping[str, Any]) -> dict[str, Any]:
    """``parts`` with a one-row B or a one-column C made flat: these formats have no other flat vector."""
    result = dict(parts)
    for key, axis in (("B", 0), ("C", 1)):
        shape = getattr(parts.get(key), "shape", ())
        if len(shape) == 2 and shape[axis] == 1 < shape[1 - axis]:
            result[key] = [x for row in listed(parts[key]) for x in listed(row)]
    return result


def _known(variable: Variable, purpose: str) -> Any:
    value = current(variable.value)
    if isinstance(value, Unknown):
        where = f" in line {variable.line}" if variable.line and variable.line > value.line else ""
        raise value.error(f"{value} (needed for {purpose}{where})")
    return value


def _place(variables: list[Variable], otherwise: str) -> str:
    lines = sorted({x.line for x in variables if x.line})
    return f"line{'s' * (len(lines) > 1)} {', '.join(map(str, lines))}" if lines else otherwise


def object_model(name: str, variable: Variable) -> Any:
    value = _known(variable, name)
    with located(_place([variable], name)):
        if isinstance(value, Stored):
            return value.load()
        if isinstance(value.body, Table):
            return TransferMatrix(to_matrix(value.body), sample_time=value.sample_time)
        return value.body


def _coefficients(value: Any) -> Any:
    if isinstance(value, Table) and value.style == "cell":
        return [[Coefficients(vector(x)) for x in row] for row in value.rows]
    if isinstance(value, Items) and any(isinstance(x, Items) for x in value.items):
        return [_coefficients(x) for x in value.items]
    table = as_table(value)
    if any(isinstance(x, Complex) for x in table.entries):
        raise EntryError("a coefficient is complex, and entries must be real")
    entries = to_matrix(table).tolist()
    if table.size == 1:
        return entries[0][0]
    return Coefficients(x for row in entries for x in row) if 1 in table.shape else entries


def _part(key: str, candidate: Candidate) -> Any:
    """One matrix, as ``model_from_parts`` takes it."""
    variable = candidate.parts[key]
    value = _known(variable, key)
    with located(f"line {variable.line}: {key}" if variable.line else key):
        if isinstance(value, Stored):
            loaded = value.load()
            is_vector = len(value.shape) == 2 and 1 in value.shape and value.sort in ("number", "matrix")
            return loaded.ravel() if key in ("num", "den") and is_vector else loaded
        if isinstance(value, Identity) and key != "A" and "A" in candidate.parts:
            n = shape_of(candidate.parts["A"].value)[0]
            value = Table([[value.factor if i == j else 0 for j in range(n)] for i in range(n)], n)
        value = value.body if isinstance(value, System) else value
        return _coefficients(value) if key in ("num", "den") else to_matrix(as_table(value))


def _joined_channels(parts: dict[str, BaseMatrix]) -> dict[str, BaseMatrix]:
    n = parts["A"].nrows
    inputs = [M.T if M.nrows == 1 != n else M for key, M in parts.items() if re.fullmatch(r"B\d", key)]
    outputs = [M.T if M.ncols == 1 != n else M for key, M in parts.items() if re.fullmatch(r"C\d", key)]
    whole = {key: M for key, M in parts.items() if len(key) == 1}
    whole |= ({"B": hstack(*inputs)} if inputs else {}) | ({"C": vstack(*outputs)} if outputs else {})

    def feedthrough(i: int, j: int) -> BaseMatrix:
        shape, M = (outputs[i].nrows, inputs[j].ncols), parts.pop(f"D{i + 1}{j + 1}", zeros(0, 0))
        if M.shape != shape and (max(M.shape) > 1 or not M.is_zero()):
            raise ShapeError("D{}{} must be {}×{}, but it is {}×{}".format(i + 1, j + 1, *shape, *M.shape))
        return M if M.shape == shape else zeros(*shape)

    if inputs and outputs and "D" not in whole:
        whole["D"] = block([[feedthrough(i, j) for j in range(len(inputs))] for i in range(len(outputs))])
    if stray := [key for key, M in parts.items() if len(key) == 3 and not M.is_zero()]:
        raise ShapeError(f"{stray[0]} belongs to a channel that has no B or no C")
    return whole


def _unpacked(packed: BaseMatrix, count: BaseMatrix) -> dict[str, BaseMatrix]:
    n = whole_number(count[0, 0] if count.shape == (1, 1) else None)
    if n > min(packed.shape):
        raise ShapeError("nx is {}, but ABCD is only {}×{}".format(n, *packed.shape))
    return {"A": packed[:n, :n], "B": packed[:n, n:], "C": packed[n:, :n], "D": packed[n:, n:]}


def _setting(name: str, variable: Variable, context: Context) -> Any:
    value = _known(variable, name)
    if isinstance(value, Stored):
        value = value.load() if value.sort != "other" else "unspecified"
        return value if isinstance(value, str) else Table(read_matrix(name, value, context).rows, 1)
    return value


def _time_base(candidate: Candidate, variables: Mapping[str, Variable], context: Context) -> Any:
    """A bare Ts is mostly there for c2d, so it counts only as a field of the model's own struct."""
    prefix = candidate.prefix
    for name, x in variables.items():
        field = name.removeprefix(prefix).lower() if prefix and name.startswith(prefix) else ""
        if re.fullmatch("(input|output|io|internal)?_?delay", field):
            with located(_place([x], name)):
                if any(as_table(_setting(name, x, context)).entries):
                    raise EntryError(DELAY)
    for name in ("sample_time", "Ts", "dt") if prefix else ("sample_time",):
        if variable := variables.get(prefix + name):
            value = _setting(name, variable, context)
            with located(_place([variable], name)):
                return sample_time(value)
    values = [current(x.value) for x in candidate.parts.values()]
    return next((x.sample_time for x in values if isinstance(x, System) and x.sample_time), None)


def named_model(candidate: Candidate, variables: Mapping[str, Variable], context: Context) -> Any:
    if candidate.doubt:
        raise EquivcheckError(candidate.doubt)
    parts = {key: _part(key, candidate) for key in candidate.parts}
    time = _time_base(candidate, variables, context)
    with located(_place(list(candidate.parts.values()), candidate.name)):
        if any(key[-1].isdigit() or key in ("nx", "sB") for key in parts):
            parts = {key: read_matrix(key, M, context) for key, M in parts.items()}
            if "sB" in parts:
                parts = {"P": parts["sB"] * s - parts["A"]}
            else:
                parts = _unpacked(parts["ABCD"], parts["nx"]) if "nx" in parts else _joined_channels(parts)
        if isinstance(parts.get("P"), RationalMatrix):  # P for plant
            parts = {"G": parts["P"]}
        timing = {} if time is None or "P" in parts else {"sample_time": time}
        return model_from_parts(vectors_flattened(parts) | timing, context)
