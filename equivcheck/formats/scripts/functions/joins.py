"""The functions of the control libraries that join models."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import Any

from .... import systems
from ....errors import EntryError, ShapeError
from ..fractions import uncancelled
from ..indexing import Positions, from_one
from ..operators import Operators, truth
from ..values import (
    ONE,
    InexactError,
    Results,
    System,
    as_table,
    integer,
    is_scalar,
    shape_of,
)
from .arrays import block_diagonal
from .models import as_system, tf
from .table import function


def _on_coefficients(join: Any, on: Operators, given: Any, *options: Any) -> Results:
    """MATLAB's older form, as in [num, den] = series(num1, den1, num2, den2)."""
    return Results(on.blocks.coefficients(join(on, tf(on, *given[:2]), tf(on, *given[2:4]), *options)))


def _joined(sign: str, on: Operators, /, first: Any, *others: Any) -> Any:
    """In series a single channel scales every one; in parallel a gain is added to every one."""
    if (
        on.language == "matlab"
        and len(others) == 3
        and not any(isinstance(x, System) for x in (first, *others))
    ):
        return _on_coefficients(partial(_joined, sign), on, (first, *others))
    if len(others) != 1 and on.language == "matlab":
        raise EntryError(f"{on.called}(...) is understood for two whole systems")
    result = as_system(first)
    for other in others:
        result = on.apply(sign, *((other, result) if sign == "*" else (result, other)))
    return result


function("matlab julia control: series", "sympy: Series MIMOSeries", model=True)(partial(_joined, "*"))
function("matlab julia control: parallel", "sympy: Parallel MIMOParallel", model=True)(partial(_joined, "+"))
function("matlab julia control: append", model=True)(
    lambda on, *blocks: on.blocks.joined(systems.append, *blocks)
)


@function("matlab: blkdiag", "julia: blockdiag")
def _blkdiag(on: Operators, *values: Any) -> Any:
    if any(isinstance(x, System) for x in values):
        return on.blocks.joined(systems.append, *values)
    return block_diagonal(on, list(map(as_table, values)))


@function("julia control method: feedback", "sympy: Feedback MIMOFeedback", model=True)
def _feedback(
    on: Operators, sys1: Any, sys2: Any = ONE, sign: Any = -1, *, pos_feedback: Any = False
) -> System:
    sign = 1 if truth(pos_feedback) else int(f"{sign}1") if sign in ("+", "-") else integer(sign)
    loop = on.blocks.joined(
        partial(systems.feedback, sign=sign), sys1, sys2, eliminating=on.blocks.is_transfer(sys1)
    )
    return replace(loop, fraction=uncancelled(on.matrices, "loop+" if sign > 0 else "loop-", sys1, sys2))


def _partial_loop(on: Operators, G: Any, K: Any, inputs: Positions, outputs: Positions, sign: Any) -> System:
    """K reads these outputs of G, and drives these inputs."""
    (p, m), take = shape_of(G), on.indexing.take
    if shape_of(K) != (len(inputs), len(outputs)):
        raise ShapeError("the controller does not fit these inputs and outputs")
    drive, read = (
        take(on.matrices.identity(m, m), range(m), inputs),
        take(on.matrices.identity(p, p), outputs, range(p)),
    )
    return _feedback(on, G, on.apply("*", on.apply("*", drive, as_system(K)), read), sign)


@function("matlab: feedback", model=True)
def _matlab_feedback(on: Operators, G: Any, K: Any = ONE, *rest: Any) -> Any:
    if len(rest) < 2:
        return _feedback(on, G, K, *rest)
    if not isinstance(G, System):
        return _on_coefficients(_feedback, on, (G, K, *rest), *rest[2:])
    outputs, inputs = map(from_one, rest[1::-1], shape_of(G))
    return _partial_loop(on, G, K, inputs, outputs, *rest[2:] or [-1])


@function("matlab: cloop")
def _cloop(on: Operators, num: Any, den: Any, sign: Any = -1) -> Results:
    return _on_coefficients(_feedback, on, (num, den, ONE, ONE), sign)


@function("matlab julia method: lft", model=True)
def _lft(on: Operators, P: Any, K: Any) -> System:
    """K closes the last inputs and outputs of P."""
    (p, m), (controls, measured) = shape_of(P), shape_of(K)
    if controls >= m or measured >= p:
        raise ShapeError("lft(...) is understood where the second system is smaller than the first")
    loop = _partial_loop(on, P, K, range(m - controls, m), range(p - measured, p), 1)
    return on.blocks.select(loop, range(p - measured), range(m - controls))


@function("julia: comp_sensitivity output_comp_sensitivity", model=True)
def _complementary_sensitivity(on: Operators, P: Any, C: Any) -> System:
    return _feedback(on, on.apply("*", P, C))


@function("julia: sensitivity output_sensitivity input_sensitivity", model=True)
def _sensitivity(on: Operators, P: Any, C: Any) -> System:
    loop = on.apply("*", *((C, P) if on.called == "input_sensitivity" else (P, C)))
    return _feedback(on, System(on.matrices.identity(*shape_of(loop))), loop)


function("control: negate", model=True)(lambda on, system: on.negative(system))


@function("matlab julia numpy scipy method: inv", "attribute: I", keeps_class=True)
def _inv(on: Operators, value: Any) -> Any:
    if not isinstance(value, System):
        return (
            on.matrices.scalar("/", ONE, value) if is_scalar(value) else on.matrices.inverse(as_table(value))
        )
    return on.blocks.joined(systems.inv, value, eliminating=True)


@function(
    "matlab julia control method: minreal", "control: minimal_realization", "julia: gminreal", model=True
)
def _minreal(on: Operators, system: Any, tol: Any = None, verbose: Any = None) -> System:
    if tol is not None and as_table(tol).size:
        raise InexactError("minreal(...) with a tolerance has no exact form")
    result = on.blocks.joined(systems.minreal, as_system(system), eliminating=True)
    return replace(result, states="arbitrary")
