"""Models as MATLAB text, which stays exact, and as .mat files, which hold doubles."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from flint import fmpq

from ..algebra import BaseMatrix, Matrix, RationalMatrix, entry_text
from ..algebra.fields import Value, exact
from ..algebra.parsing import parse_entry
from ..errors import EquivcheckError
from ..systems.time_base import SampleTime, in_variable, sample_time_of
from .keys import KEYS, lone_symbol, parts_of
from .numeric import nearest_float

_FRACTION = re.compile(r"(?<![\w^])([0-9]+)/([0-9]+)")
_DOUBLE_DIGITS = 300  # an integer with many more overflows
_RESERVED = (
    "break case catch continue else elseif end for function global if otherwise return switch try while "
    "real positive integer rational clear syms zeros model transformation sample_time"
)


def _is_constant(rows: Iterable[Sequence[Any]]) -> bool:
    return isinstance(rows, Matrix) or not any(exact(x).level for row in rows for x in row)


def _in_range(fraction: re.Match[str]) -> str:
    """Two huge integers would overflow, and give Inf/Inf, so both are scaled by one power of ten."""
    p, q = fraction.groups()
    shift = len(q) - 1
    return f"{p}e-{shift}/{q}e-{shift}" if max(len(p), len(q)) > _DOUBLE_DIGITS else fraction[0]


def _row(row: Sequence[Any], is_padded: bool) -> str:
    """Octave cannot put a row of plain numbers beside rows of systems, so such a row gets a term in s."""
    text = _FRACTION.sub(_in_range, ", ".join(map(entry_text, row)))
    if is_padded and _is_constant([row]):
        return f"0*s - {text[1:]}" if text[0] == "-" else f"0*s + {text}"
    return text


def _assignment(name: str, value: Any, is_padded: bool, sample_time: SampleTime) -> str:
    if not isinstance(value, BaseMatrix):
        return "\n".join(f"% {line}" for line in f"{name}: {value}".splitlines())
    if not all(value.shape):
        return "{} = zeros({}, {});".format(name, *value.shape)
    rows = (in_variable(_row(row, is_padded), sample_time) for row in value)
    return f"{name} = [" + (";\n" + " " * (len(name) + 4)).join(rows) + "];"


def _field(name: str) -> str:
    return re.sub(r"\W|^(?=\d)", "x", name, flags=re.ASCII)


def _period(sample_time: Any) -> fmpq:
    """MATLAB writes -1 for an unspecified one."""
    return fmpq(-1) if isinstance(sample_time, str) else sample_time


def _declarations(names: Sequence[str], has_variable: bool, variable: str) -> list[str]:
    for name in names:
        if not re.fullmatch("[A-Za-z][A-Za-z0-9_]*", name) or name in _RESERVED.split():
            raise EquivcheckError(f"MATLAB cannot have a parameter named {name} here; write a .json file")
    if names:
        return [f"syms {' '.join(names)} real", *[f"syms {variable}"] * has_variable]
    return ["s = tf('s');" if variable == "s" else "z = tf('z', sample_time);"] * has_variable


def script_text(model: Any, transformation: Mapping[str, Any]) -> str:
    """The transformation goes into a struct, where its names cannot collide with the model's.

    So does the model, if a parameter has a matrix's name, as the capacitance C has.
    """
    parts, sample_time = parts_of(model), sample_time_of(model)
    beside = {f"transformation.{_field(key)}": x for key, x in transformation.items()}
    names = [name for M in (parts | beside).values() if isinstance(M, BaseMatrix) for name in M.parameters()]
    names = list(dict.fromkeys(names))
    prefix = "" if set(names).isdisjoint(KEYS.values()) else "model."
    values = {prefix + key: M for key, M in parts.items()} | beside
    varying = {name for name, x in values.items() if isinstance(x, BaseMatrix) and not _is_constant(x)}
    padded = {prefix + key for key in parts.keys() & {"G", "P"} if lone_symbol(parts[key])}
    padded |= set() if names else varying
    lines = ["% equivcheck reads these entries exactly; MATLAB and Octave round them to doubles."]
    if sample_time is not None:
        lines.append(f"{prefix}sample_time = {_row([_period(sample_time)], False)};")
    lines += _declarations(names, bool(varying | padded), in_variable("s", sample_time))
    lines += [_assignment(name, x, name in padded, sample_time) for name, x in values.items()]
    return "\n".join(lines) + "\n"


class _Doubles:
    """Converts matrices to arrays, and notes which of them will not read back the same."""

    def __init__(self) -> None:
        self.rounded: dict[str, int] = {}

    def array(self, name: str, values: list[Value], shape: tuple[int, int]) -> Any:
        import numpy

        doubles = [nearest_float(x) if x else 0.0 for x in values]
        if count := sum(
            not isinstance(x, fmpq) or parse_entry(repr(y)) != x for y, x in zip(doubles, values) if x
        ):
            self.rounded[name] = self.rounded.get(name, 0) + count
        return numpy.array(doubles, float).reshape(shape)

    def cells(self, name: str, polynomials: list[Value], shape: tuple[int, int]) -> Any:
        import numpy

        cells = numpy.empty(len(polynomials), object)
        for k, p in enumerate(polynomials):
            cells[k] = self.array(name, p.coeffs()[::-1] or [fmpq(0)], (1, -1))
        return cells.reshape(shape)

    def variables(self, name: str, M: BaseMatrix, fraction_keys: tuple[str, str]) -> dict[str, Any]:
        if names := M.parameters():
            raise EquivcheckError(
                f"a .mat file cannot hold the parameter {names[0]}; write a .json or .m file"
            )
        entries = [x for row in M for x in row]
        if _is_constant(M):
            return {name: self.array(name, [exact(x) for x in entries], M.shape)}
        if not isinstance(M, RationalMatrix):
            return {name: self.cells(name, entries, M.shape)}
        scales = [_integer_scale(x.num, x.den) for x in entries]
        sides = ([x.num * k for x, k in zip(entries, scales)], [x.den * k for x, k in zip(entries, scales)])
        return {key: self.cells(name, side, M.shape) for key, side in zip(fraction_keys, sides)}


def _integer_scale(num: Value, den: Value) -> Any:
    """The factor that clears the coefficients' denominators, if doubles hold the results exactly; else 1."""
    if num.is_symbolic or den.is_symbolic:
        return 1
    scale = num.denom().lcm(den.denom())
    return scale if all((p * scale).numer().height_bits() <= 53 for p in (num, den)) else 1


def mat_bytes(model: Any, transformation: Mapping[str, Any]) -> tuple[bytes, list[str]]:
    """The file, and notes on rounding. A polynomial is a cell with its coefficients, highest power first."""
    from scipy.io import savemat

    doubles = _Doubles()
    content: dict[str, Any] = {}
    for key, M in parts_of(model).items():
        content |= doubles.variables(key, M, ("num", "den"))
    if (sample_time := sample_time_of(model)) is not None:
        content["sample_time"] = doubles.array("sample_time", [_period(sample_time)], (1, 1))
    for key, x in transformation.items():
        name = _field(key)
        fields = (
            doubles.variables(f"transformation.{name}", x, (f"{name}_num", f"{name}_den"))
            if isinstance(x, BaseMatrix)
            else {name: str(x)}
        )
        content.setdefault("transformation", {}).update({k.rpartition(".")[2]: v for k, v in fields.items()})
    stream = io.BytesIO()
    savemat(stream, content, long_field_names=True)
    counts = ", ".join(f"{count} in {name}" for name, count in doubles.rounded.items())
    note = (
        f"a .mat file holds doubles, so some numbers were rounded ({counts}), which can change the "
        "structure; .json and .m files stay exact"
    )
    return stream.getvalue(), [note] if counts else []
