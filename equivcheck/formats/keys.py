"""Named matrices to and from models: the keys say what kind of model it is."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from typing import Any, NamedTuple

from flint import fmpq

from .. import systems
from ..algebra import BaseMatrix, Matrix, PolyMatrix, RationalMatrix, zeros
from ..algebra.fields import exact
from ..algebra.parsing import Context
from ..errors import EntryError, EquivcheckError, SingularError
from ..systems.model import Model
from ..systems.time_base import SampleTime
from .tables import check_table, listed, located, read_entry, read_matrix, read_quotient, read_table


class Kind(NamedTuple):
    required: tuple[str, ...]
    optional: tuple[str, ...] = ()

    @property
    def keys(self) -> tuple[str, ...]:
        return self.required + self.optional


STATE_SPACE = Kind(("A",), ("B", "C", "D", "E"))
SYSTEM_MATRIX = Kind(("T", "U", "V"), ("W",))
KINDS = (
    STATE_SPACE,
    SYSTEM_MATRIX,
    Kind(("N", "D")),
    Kind(("NL", "DL")),
    Kind(("G",)),
    Kind(("P",)),
    Kind(("num", "den")),
)
KEYS = {key.lower(): key for kind in KINDS for key in kind.keys}
KEY_GUIDE = "A (with B, C, D, E), G, num and den, N and D, NL and DL, T, U, V and W, or P"


def _check_keys(keys: set[str]) -> None:
    if not keys:
        raise EquivcheckError(f"no model was found; the matrices must be named {KEY_GUIDE}")
    kind = max(KINDS, key=lambda kind: (keys >= set(kind.required), len(keys & set(kind.keys))))
    present = ", ".join(key for key in kind.keys if key in keys)
    if missing := [key for key in kind.required if key not in keys]:
        raise EquivcheckError(f"the model has {present} but no {' or '.join(missing)}")
    if extra := sorted(keys - set(kind.keys)):
        raise EquivcheckError(f"{', '.join(extra)} cannot be in one model with {present}; use {KEY_GUIDE}")


def _polynomial_matrix(name: str, raw: Any, context: Context) -> PolyMatrix:
    M = read_matrix(name, raw, context)
    try:
        return PolyMatrix(M)
    except EntryError:
        i, j = next((i, j) for i, row in enumerate(M, 1) for j, x in enumerate(row, 1) if exact(x).level > 1)
        raise EntryError(
            f"{name}, row {i}, column {j}: the entry is not a polynomial; a rational matrix is named G"
        ) from None


def _bounded(matrices: Mapping[str, BaseMatrix], context: Context) -> AbstractContextManager[None]:
    """With parameters, even to see that a determinant is not zero can take any time."""
    return nullcontext() if all(M.is_rational() for M in matrices.values()) else context.counting_steps()


def lone_symbol(M: BaseMatrix) -> str | None:
    """The one symbol of a matrix without s. In G or P it may be meant as the variable."""
    names = M.parameters()
    return names[0] if len(names) == 1 and not any(exact(x).level for row in M for x in row) else None


def with_variable(name: str, M: Any, context: Context) -> Any:
    """``M``, once it is clear which symbol is its variable."""
    if not context.variable and (symbol := lone_symbol(M)):
        raise EntryError(
            f"{name} has the symbol {symbol}, but neither s nor z: is {symbol} its variable? If so, give "
            f"--set {symbol}=s; if it is a parameter, add 0*s to an entry"
        )
    return M


def _state_space(parts: Mapping[str, Any], context: Context) -> Any:
    A = read_matrix("A", parts["A"], context, constant=True)
    rest = {key: read_table(key, parts[key], context, constant=True) for key in "BCD" if key in parts}
    system = systems.StateSpace(A, **rest)
    if "E" not in parts:
        return system
    descriptor = systems.Descriptor(read_matrix("E", parts["E"], context, constant=True), **system.matrices())
    with _bounded(descriptor.matrices(), context):
        is_regular = descriptor.is_regular()
    if not is_regular:
        raise SingularError(
            "sE − A is singular (its determinant is zero for every s), so it defines no system; "
            "to study the pencil itself, give it as P"
        )
    return descriptor


def _sample_time(raw: Any, context: Context) -> SampleTime:
    """Other tools write 0 for continuous time, and -1 or true for an unspecified period."""
    if isinstance(raw, BaseMatrix) and raw.shape == (1, 1):
        raw = raw[0, 0]
    while isinstance(raw := listed(raw), list) and len(raw) == 1:
        raw = raw[0]
    if raw is True or (isinstance(raw, str) and raw.strip().lower() == "unspecified"):
        return "unspecified"
    if raw is None or raw is False:
        return None
    with located("sample_time"):
        # A tolerance must not round a short period to zero.
        period = read_entry(raw, context) or read_entry(raw, Context(context.values))
        if not isinstance(period, fmpq) or (period < 0 and period != -1):
            raise EntryError('it must be a positive number or "unspecified"; fill a symbol with --set')
    return "unspecified" if period == -1 else period or None


def model_from_parts(parts: Mapping[str, Any], context: Context) -> Any:
    """The model whose matrices, still as lists, arrays or text, are ``parts``, beside any "sample_time".

    P is a matrix and not a system, so it has no time base.
    """
    matrices = {key: raw for key, raw in parts.items() if key != "sample_time"}
    _check_keys(set(matrices))
    for key, raw in matrices.items():
        check_table(key, raw)
    sample_time = _sample_time(parts.get("sample_time"), context)
    model = _continuous_model(matrices, context)
    return model if sample_time is None or "P" in parts else model.with_sample_time(sample_time)


def _continuous_model(parts: Mapping[str, Any], context: Context) -> Any:
    if "A" in parts:
        return _state_space(parts, context)
    if "G" in parts:
        return systems.TransferMatrix(with_variable("G", read_matrix("G", parts["G"], context), context))
    if "num" in parts:
        return systems.TransferMatrix(read_quotient(parts["num"], parts["den"], context))
    blocks = {key: _polynomial_matrix(key, raw, context) for key, raw in parts.items()}
    if "P" in blocks:
        return with_variable("P", blocks["P"], context)
    with _bounded(blocks, context):
        return _of_polynomial_blocks(blocks)


def _of_polynomial_blocks(blocks: dict[str, PolyMatrix]) -> Any:
    if "N" in blocks:
        N, D = blocks["N"], blocks["D"]
        return systems.RightMFD(zeros(0, D.ncols) if N.shape == (0, 0) else N, D)
    if "NL" in blocks:
        with located("NL and DL"):
            return systems.LeftMFD(blocks["NL"], blocks["DL"])
    if "W" in blocks and blocks["W"].shape == (1, 1) and blocks["W"].is_zero():
        del blocks["W"]
    return systems.SystemMatrix(**blocks)


def bare_matrix(M: BaseMatrix) -> Any:
    """The model that a matrix without a name means: A if it is constant and square, and else P or G."""
    if isinstance(M, Matrix):
        return systems.StateSpace(M) if M.nrows == M.ncols else PolyMatrix(M)
    return systems.TransferMatrix(M) if isinstance(M, RationalMatrix) else M


def parts_of(model: Any) -> dict[str, BaseMatrix]:
    """The matrices that a file holds for ``model``, by key, without those that only say "no inputs"."""
    if isinstance(model, BaseMatrix):
        return {"G" if isinstance(model, RationalMatrix) else "P": model}
    if not isinstance(model, Model):
        raise EquivcheckError(
            f"a {type(model).__name__} is not a model; as_model makes one from other objects"
        )
    parts = model.matrices()
    if "A" in parts:
        outputs, inputs = parts["D"].shape
        absent = ("" if inputs else "BD") + ("" if outputs else "CD")
        return {key: M for key, M in parts.items() if key not in absent}
    if "N" in parts and isinstance(model, systems.LeftMFD):
        return {key + "L": M for key, M in parts.items()}
    return parts
