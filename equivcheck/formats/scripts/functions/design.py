"""The functions of the control libraries that take models apart, convert coefficients and place poles."""

from __future__ import annotations

from math import comb, perm
from typing import Any

from .... import systems
from ....algebra import RationalMatrix, polynomial
from ....errors import EntryError, ShapeError
from ..operators import Operators
from ..values import (
    ONE,
    ZERO,
    Complex,
    InexactError,
    Items,
    Results,
    Struct,
    System,
    Table,
    Variable,
    as_table,
    collapsed,
    shape_of,
    vector,
    whole_number,
)
from .arrays import companion
from .models import as_system, per_channel, ss, tf
from .numbers import coefficients_of, with_coefficients, with_roots
from .table import function


def _several(on: Operators, *values: Any) -> Items:
    return Results(list(values)) if on.language == "matlab" else Items(list(values), True)


@function("matlab: ss2ss", "control: similarity_transform", model=True)
def _ss2ss(on: Operators, system: Any, T: Any) -> System:
    A, B, C, D, E = (on.blocks.matrix(as_system(system), key) for key in "ABCDE")
    if E.size:
        raise EntryError("ss2ss(...) is not understood for a descriptor system")
    times, T = on.matrices.product, as_table(T)
    inverse = on.matrices.inverse(T)
    return on.blocks.state_space(
        system.sample_time, A=times(times(T, A), inverse), B=times(T, B), C=times(C, inverse), D=D
    )


@function("matlab julia control: ssdata", "matlab julia: dssdata")
def _ssdata(on: Operators, system: Any) -> Items:
    A, B, C, D, E = (on.blocks.matrix(as_system(system), key) for key in "ABCDE")
    if on.called == "dssdata":
        E = E if E.size else on.matrices.identity(*A.shape)
        return _several(on, A, E, B, C, D) if on.language == "julia" else _several(on, A, B, C, D, E)
    if E.size:
        raise EntryError("ssdata(...) is not understood for a descriptor system")
    return _several(on, A, B, C, D, *[on.blocks.field(system, "Ts")] * (on.language == "matlab"))


def _padded(on: Operators, coefficients: Any, length: int) -> list[Any]:
    entries = coefficients_of(on, with_coefficients(on, coefficients)).entries
    return [ZERO] * (length - len(entries)) + entries


@function("matlab: tfdata")
def _tfdata(on: Operators, system: Any, form: Any = None) -> Items:
    sides = on.blocks.coefficients(tf(on, system))
    return _several(on, *(x if form in ("v", "vector") else Table([[x]], 1, "cell") for x in sides))


@function("matlab: ord2")
def _ord2(on: Operators, frequency: Any, damping: Any) -> Items:
    if on.results != 2:
        raise EntryError("ord2(...) is understood as [num, den] = ord2(wn, zeta)")
    do = on.matrices.scalar
    return _several(
        on, ONE, Table([[ONE, do("*", 2, do("*", frequency, damping)), do("*", frequency, frequency)]], 3)
    )


@function("matlab scipy: tf2ss")
def _tf2ss(on: Operators, num: Any, den: Any) -> Items:
    """The controller form that MATLAB and SciPy document."""
    bottom = _padded(on, den, 0)
    n, do = len(bottom) - 1, on.matrices.scalar
    tops = [[do("/", x, bottom[0]) for x in _padded(on, row[0], n + 1)] for row in per_channel(num).rows]
    if any(len(top) > n + 1 for top in tops):
        raise EntryError("tf2ss(...) needs a proper transfer function")
    A = companion(on, Items(bottom))
    C = Table([[do("+", x, do("*", top[0], a)) for x, a in zip(top[1:], *A.rows[:1])] for top in tops], n)
    return _several(on, A, on.matrices.identity(n, 1), C, Table([top[:1] for top in tops], 1))


function("control: tf2ss", model=True)(lambda on, /, *given, **keywords: ss(on, tf(on, *given, **keywords)))


@function("control: ss2tf", model=True)
def _control_ss2tf(on: Operators, /, *given: Any, **keywords: Any) -> System:
    return tf(on, ss(on, *given, **keywords))


@function("matlab scipy: ss2tf")
def _ss2tf(on: Operators, A: Any, B: Any, C: Any, D: Any, input: Any = None) -> Items:
    system = ss(on, A, B, C, D)
    column = 0 if input is None else whole_number(input) - (on.language == "matlab")
    if not 0 <= column < shape_of(system)[1]:
        raise ShapeError("ss2tf(...) is asked for an input that the system does not have")
    G, den = on.blocks.functions(system), system.body.A.charpoly()
    rows = [
        coefficients_of(on, on.matrices.scalar("*", row[column], den), den.degree() + 1) for row in G.rows
    ]
    return _several(on, on.matrices.stacked(rows).styled(""), coefficients_of(on, den))


@function("matlab: zp2tf", "scipy control: zpk2tf")
def _zp2tf(on: Operators, zeros: Any, poles: Any, gain: Any) -> Items:
    length = (
        len(vector(poles)) + 1
        if on.language == "matlab" and len(vector(zeros)) <= len(vector(poles))
        else None
    )
    num = on.matrices.scalar(
        "*", with_roots(on, zeros), vector(gain)[0] if shape_of(gain) == (1, 1) else vector(None)
    )
    return _several(on, coefficients_of(on, num, length), coefficients_of(on, with_roots(on, poles)))


function("scipy: zpk2ss")(lambda on, z, p, k: _tf2ss(on, *_zp2tf(on, z, p, k).items))


@function("matlab control: pade", "matlab: padecoef")
def _pade(on: Operators, delay: Any, n: Any = 1) -> Items:
    if isinstance(delay, System):
        raise InexactError("pade(...) of a system is not worked out")
    n = whole_number(n, 1)
    on.matrices.admit(n, n, n, 64 * n)
    den = [
        on.matrices.scalar("/", comb(n, k) * perm(n + k, k), on.matrices.scalar("^", collapsed(delay), k))
        for k in range(n + 1)
    ]
    num = [on.negative(x) if (n - k) % 2 else x for k, x in enumerate(den)]
    return _several(on, *(Table([x], n + 1) if on.language == "matlab" else Items(x) for x in (num, den)))


@function("matlab julia control method: dcgain")
def _dcgain(on: Operators, system: Any) -> Any:
    G = RationalMatrix(on.matrices.exact(on.blocks.functions(as_system(system))))
    gain = on.matrices.table(G(ONE if as_system(system).sample_time else ZERO))
    return collapsed(gain) if on.language == "python" else gain


def _pair(on: Operators, first: Any, second: Any, key: str) -> tuple[Table, Table]:
    if second is None:
        first, second = (on.blocks.matrix(as_system(first), name) for name in ("A", key))
    A, M = as_table(first), as_table(second)
    M = on.matrices.transpose(M) if (key == "C") != (M.flat and key == "B") else M
    return (on.matrices.transpose(A) if key == "C" else A), M


@function("matlab julia control: ctrb")
def _ctrb(on: Operators, A: Any, B: Any = None) -> Table:
    A, B = _pair(on, A, B, "B")
    blocks = [on.matrices.real(B)]
    on.matrices.reserve(len(A.rows), len(A.rows) * B.ncols)
    while len(blocks) < len(A.rows):
        blocks.append(on.matrices.product(A, blocks[-1]))
    return on.matrices.side_by_side(blocks).styled("")


@function("matlab julia control: obsv")
def _obsv(on: Operators, A: Any, C: Any = None) -> Table:
    return on.matrices.transpose(_ctrb(on, *_pair(on, A, C, "C")))


@function("matlab julia control: place acker", "control: place_acker")
def _place(on: Operators, A: Any, B: Any, poles: Any = None, side: Any = "c") -> Table:
    """With one input the gain is unique. Julia also takes a system for A and B, and :o for an observer."""
    if side == "o":
        return on.transpose(_place(on, on.transpose(A), on.transpose(B), poles))
    if side != "c":
        raise EntryError("place(...) is not understood with these arguments")
    if poles is None and on.language == "julia":
        B, poles = None, B
    A, B = _pair(on, A, B, "B")
    if B.ncols != 1:
        raise InexactError("with several inputs, the gain that place(...) chooses has no exact form")
    wanted = with_roots(on, poles)
    if isinstance(wanted, Complex):
        raise EntryError("the poles must come in conjugate pairs")
    plant = systems.StateSpace(on.matrices.eliminated(A), on.matrices.exact(B))
    if not plant.is_controllable():
        raise InexactError("place(...) has no one gain, since the pair is not controllable")
    gain = on.matrices.table(-plant.place(polynomial(wanted)))
    return gain.styled("", on.language == "python" and on.called.endswith("acker"))


@function("scipy: place_poles")
def _place_poles(on: Operators, A: Any, B: Any, poles: Any, method: Any = None) -> Struct:
    return Struct({"gain_matrix": Variable(_place(on, A, B, poles).styled("array"))})
