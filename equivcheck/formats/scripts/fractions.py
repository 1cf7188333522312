"""The numerator and denominator that a control library keeps for a transfer function: it cancels nothing."""

from __future__ import annotations

from typing import Any

from ...algebra import s
from ...algebra.arithmetic import extent
from ...algebra.fields import exact
from .matrices import Matrices
from .values import (
    ONE,
    Complex,
    System,
    Table,
    collapsed,
    has_variable,
    is_bare_variable,
    is_number,
    is_scalar,
)

Fraction = tuple[Any, Any]

_MAX_DEGREE = 40


def fraction_of(value: Any) -> Fraction | None:
    """None where the libraries differ, or may."""
    if not isinstance(value, System):
        value = collapsed(value)
        is_gain = is_scalar(value) and not isinstance(value, (Complex, bool)) and not has_variable(value)
        return (value, ONE) if is_gain else None
    if isinstance(value.body, Table):
        return (s, ONE) if is_bare_variable(value) else value.fraction
    if not (value.as_transfer and value.body.D.shape == (1, 1) and value.body.order <= _MAX_DEGREE):
        return None
    G = value.body.transfer_matrix()[0, 0]
    return (G.num, G.den) if G.den.degree() == value.body.order and "E" not in value.body.matrices() else None


def uncancelled(on: Matrices, sign: str, a: Any, b: Any, result: Any = None) -> Fraction | None:
    """The result of an operator, which cancels to ``result``. "loop+" and "loop-" stand for feedback."""
    first, second = fraction_of(a), fraction_of(b)
    if not (first and second):
        return None
    (n, d), (p, q), do = first, second, on.scalar
    if any(extent(exact(x))[0] > _MAX_DEGREE for x in (n, d, p, q) if not is_number(x)):
        return None
    if d is q is ONE and (sign in ("+", "-", "*") or (sign == "^" and 0 <= p <= _MAX_DEGREE and p == int(p))):
        return result, ONE
    if sign == "^" and abs(p) <= _MAX_DEGREE and p == int(p):
        return (do("^", n, p), do("^", d, p)) if p >= 0 else (do("^", d, -p), do("^", n, -p))
    if sign in ("*", "/"):
        return (do("*", n, p), do("*", d, q)) if sign == "*" else (do("*", n, q), do("*", d, p))
    if sign in ("loop+", "loop-"):
        return do("*", n, q), do("-" if sign == "loop+" else "+", do("*", d, q), do("*", n, p))
    if sign in ("+", "-") and (d != q or d == ONE):  # some libraries see a common denominator
        return do(sign, do("*", n, q), do("*", p, d)), do("*", d, q)
    return None
