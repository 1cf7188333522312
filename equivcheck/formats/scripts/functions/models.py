"""The functions of the control libraries that make models."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from .... import systems
from ....algebra import s
from ....algebra.parsing import VARIABLES
from ....errors import EntryError, ShapeError
from ..assembly import DELAY, sample_time
from ..operators import Operators
from ..values import (
    ONE,
    ZERO,
    Complex,
    Items,
    System,
    Table,
    as_table,
    collapsed,
    has_variable,
    is_scalar,
    shape_of,
    vector,
)
from .numbers import with_coefficients, with_roots
from .symbolic import substituted, symbol_name
from .table import function


def as_system(value: Any) -> System:
    return value if isinstance(value, System) else System(as_table(value))


def per_channel(value: Any) -> Table:
    """A table with a list of coefficients or roots for each entry of a transfer matrix."""
    if isinstance(value, Table) and value.style == "cell":
        return value
    rows = value.items if isinstance(value, Items) else []
    if rows and all(isinstance(row, Items) and row.items and not is_scalar(row.items[0]) for row in rows):
        if len({len(row.items) for row in rows}) > 1:
            raise ShapeError("the rows of a transfer matrix must have one length")
        return Table([row.items for row in rows], len(rows[0].items), "cell")
    table = as_table(value)
    if min(table.shape) > 1:  # one output to a row
        return Table([[Table([row], table.ncols)] for row in table.rows], 1, "cell")
    return Table([[table]], 1, "cell")


def _quotient(on: Operators, polynomial_of: Any, top: Any, bottom: Any) -> Table:
    N, D = (on.matrices.mapped(polynomial_of, per_channel(x)).styled("") for x in (top, bottom))
    if D.size != 1 and N.size != 1 and N.shape != D.shape:
        raise ShapeError(f"there are {N} numerators, but {D} denominators")
    return on.matrices.entrywise("/", N, D)


def _converted(on: Operators, first: Any, options: dict[str, Any]) -> System:
    """tf('s'), tf(2) or tf(sys)."""
    if isinstance(first, str):
        first = {"p": "s", "q": "z"}.get(first, first)
        if first not in VARIABLES:
            raise EntryError("the variable of a transfer function is s or z")
        given = on.blocks.with_options(System(as_table(s), "unspecified" if first == "z" else None), options)
        if (first == "z") != bool(given.sample_time):
            raise EntryError("the variable is s in continuous time, and z in discrete time")
        return given
    system = as_system(first)
    is_state_space = not isinstance(system.body, Table)
    return on.blocks.with_options(replace(system, as_transfer=is_state_space, converted_from=None), options)


def _is_data(value: Any) -> bool:
    return not isinstance(value, (str, System))


@function("matlab julia control: tf", "control: TransferFunction", "julia: rtf", "matlab: filt", model=True)
def tf(on: Operators, /, first: Any = None, *rest: Any, **keywords: Any) -> System:
    if first is None and {"num", "den"} <= keywords.keys():
        first, rest = keywords.pop("num"), (keywords.pop("den"),)
    is_gain = on.language == "julia" and is_scalar(first) and len(rest) == 1 and is_scalar(rest[0])
    if is_gain or not (rest and _is_data(first) and _is_data(rest[0])):
        return _converted(on, first, on.blocks.options(rest, keywords))
    options = on.blocks.options(rest[1:], keywords)
    variable = options.pop("variable", "z^-1" if on.called == "filt" else "")
    if variable not in ("", "s", "p", "z", "q", "z^-1", "q^-1"):
        raise EntryError("this variable of a transfer function is not understood")
    if variable[:1] in ("z", "q"):
        options.setdefault("ts", -ONE)

    def in_negative_powers(coefficients: Any) -> Any:
        top = on.matrices.scalar("^", s, len(vector(coefficients)) - 1)
        return on.matrices.scalar("/", with_coefficients(on, coefficients), top)

    table = _quotient(
        on, in_negative_powers if "^" in variable else partial(with_coefficients, on), first, rest[0]
    )
    system = System(table)
    if table.size == 1 and "^" not in variable:
        system.fraction = _real_pair(
            *(with_coefficients(on, per_channel(x).rows[0][0]) for x in (first, rest[0]))
        )
    return on.blocks.with_options(system, options)


def _real_pair(num: Any, den: Any) -> tuple[Any, Any] | None:
    return None if isinstance(num, Complex) or isinstance(den, Complex) else (num, den)


@function("matlab julia control: zpk", model=True)
def zpk(on: Operators, /, *given: Any, **keywords: Any) -> System:
    named = [keywords.pop(key) for key in ("zeros", "poles", "gain")[len(given) :] if key in keywords]
    first, rest = [*given, *named][0], [*given, *named][1:]
    if not (len(rest) >= 2 and _is_data(first) and _is_data(rest[0])):
        return _converted(on, first, on.blocks.options(rest, keywords))
    options = on.blocks.options(rest[2:], keywords)
    if options.get("variable", "s") not in VARIABLES:
        raise EntryError("zpk(...) is understood in the variable s or z")
    ratio = _quotient(on, partial(with_roots, on), first, rest[0])
    if shape_of(rest[1]) not in (ratio.shape, (1, 1)):
        raise ShapeError("zpk(...) needs one gain for each transfer function")
    system = System(on.matrices.entrywise("*", ratio, rest[1]).styled(""))
    if ratio.size == 1:
        num, den = (with_roots(on, per_channel(x).rows[0][0]) for x in (first, rest[0]))
        system.fraction = _real_pair(on.matrices.scalar("*", vector(rest[1])[0], num), den)
    return on.blocks.with_options(system, options)


@function("matlab julia control: ss", "control: StateSpace", "method: to_ss", model=True, view=True)
def ss(on: Operators, /, *given: Any, **keywords: Any) -> System:
    if len(given) == 2 and given[1] in ("min", "minimal"):
        reduced = on.blocks.joined(systems.minreal, as_system(given[0]), eliminating=True)
        return replace(reduced, states="arbitrary")
    count = next((k for k, x in enumerate(given[:4]) if isinstance(x, str)), min(len(given), 4))
    count = 1 if count == 2 and on.language == "julia" else count
    values = dict(zip("ABCD", given[:count])) | {key: keywords.pop(key) for key in "ABCD" if key in keywords}
    options = on.blocks.options(given[count:], keywords)
    if len(values) == 1:
        system = as_system(*values.values())
        if isinstance(system.body, Table) and has_variable(system.body):
            return on.blocks.with_options(
                replace(system, converted_from=system.converted_from or system), options
            )
        if not isinstance(system.body, Table):
            states = "arbitrary" if system.as_transfer else system.states
            return on.blocks.with_options(replace(system, as_transfer=False, states=states), options)
        values = dict.fromkeys("ABC", Table([], 0)) | {"D": system.body}
    if not {"A", "B"} <= values.keys():
        raise EntryError("ss(...) needs the matrices A, B, C and D")
    values.setdefault("C", on.matrices.identity(*as_table(values["A"]).shape) if "C" not in values else None)
    return on.blocks.with_options(on.blocks.state_space(None, **values), options)


@function("matlab julia: dss", model=True, view=True)
def _dss(on: Operators, /, *given: Any, **keywords: Any) -> System:
    """DescriptorSystems.jl takes E second."""
    if len(given) == 1:  # these options choose among the realisations of one transfer matrix
        keywords = {
            k: x for k, x in keywords.items() if k not in ("minimal", "atol", "atol1", "atol2", "rtol")
        }
    if len(given) < 5:
        return ss(on, *given, **keywords)
    values = dict(zip("AEBCD" if on.language == "julia" else "ABCDE", given))
    if isinstance(values["E"], Table) and not values["E"].size:
        del values["E"]
    return on.blocks.with_options(
        on.blocks.state_space(None, **values), on.blocks.options(given[5:], keywords)
    )


@function("scipy: lti dlti TransferFunction ZerosPolesGain StateSpace", model=True, view=True)
def _lti(on: Operators, *given: Any, dt: Any = None) -> System:
    make = {1: ss if on.called == "StateSpace" else tf, 2: tf, 3: zpk, 4: ss}.get(len(given))
    if make is None:
        raise EntryError(f"{on.called}(...) takes 2, 3 or 4 arguments")
    return make(
        on, *given, **({} if dt is None and on.called != "dlti" else {"dt": True if dt is None else dt})
    )


@function("sympy: StateSpace", model=True)
def _sympy_state_space(on: Operators, A: Any, B: Any, C: Any, D: Any = ZERO) -> System:
    return ss(on, A, B, C, D)


@function("sympy: TransferFunction", model=True)
def _sympy_transfer_function(on: Operators, num: Any, den: Any, var: Any) -> System:
    ratio = on.matrices.scalar("/", collapsed(num), collapsed(den))
    if (name := symbol_name(var)) != "s" and has_variable(ratio):
        raise EntryError(f"the variable is {name}, so give s or z a value with --set, or rename it")
    return System(as_table(substituted(on, ratio, {name: s})))


@function("sympy: from_rational_expression", model=True)
def _from_expression(on: Operators, expr: Any, var: Any = s) -> System:
    return _sympy_transfer_function(on, expr, ONE, var)


@function("sympy: TransferFunctionMatrix", model=True)
def _transfer_function_matrix(on: Operators, rows: Any) -> System:
    return as_system(on.grid([list(on.iterated(row)) for row in on.iterated(rows)]))


function("method: to_tf to_zpk", model=True)(lambda on, system: tf(on, system))


@function("matlab julia: pid", "matlab: pidstd", model=True)
def _pid(on: Operators, /, *gains: Any, **keywords: Any) -> System:
    """MATLAB's pid takes gains. Its pidstd takes times, and so does Julia's pid unless told otherwise."""
    form = keywords.pop("form", "standard" if on.language == "julia" or on.called == "pidstd" else "parallel")
    count = next((k for k, x in enumerate(gains) if isinstance(x, str)), len(gains))
    options = on.blocks.options(gains[min(count, 4) :], keywords)
    time, numbers = sample_time(options.pop("ts", None)), [collapsed(x) for x in gains[: min(count, 4)]]
    if not numbers or not all(map(is_scalar, numbers)) or form not in ("standard", "parallel"):
        raise EntryError(f"{on.called}(...) is not understood with these arguments")
    if on.language == "julia" and (time or len(numbers) > 3):
        raise EntryError("pid(...) is understood in continuous time and without a filter")
    kp, ki, kd, lag = (*numbers, ZERO, ZERO, ZERO)[:4]
    if form == "standard":
        do = on.matrices.scalar
        ki, kd, lag = ki and do("/", kp, ki), do("*", kp, kd), lag and do("/", kd, lag)
    return on.blocks.with_options(on.blocks.of(systems.pid(kp, ki, kd, lag, sample_time=time)), options)


@function("julia: delay", model=True)
def _delay(on: Operators, *given: Any) -> None:
    raise EntryError(DELAY)
