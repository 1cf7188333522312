"""Exact values as SymPy expressions, built term by term."""

from __future__ import annotations

from typing import Any

import sympy

from ..algebra.fields import Value, exact
from ..algebra.fields.functions import written_terms
from ..algebra.fields.symbolic import parts, ring_holding


def _atom(name: str) -> Any:
    """A parameter, π, or a function's value such as sin(2*a)."""
    function, bracket, argument = name.partition("(")
    if bracket:
        return getattr(sympy, function)(expression(exact(bracket + argument)))
    return sympy.pi if name == "pi" else sympy.Symbol(name)


def _polynomial(p: Value, variable: str) -> Any:
    ring = ring_holding([p])
    atoms = [_atom(name) for name in (variable, *(x.name for x in ring.variables))]

    def term(powers: Any, c: Any) -> Any:
        return sympy.Mul(sympy.Rational(int(c.p), int(c.q)), *(x ** int(k) for x, k in zip(atoms, powers)))

    top, bottom = (sympy.Add(*(term(*pair) for pair in side.terms())) for side in parts(p, ring))
    return top / bottom


def expression(value: Value, variable: str = "s") -> Any:
    """``value`` with the symbol ``variable`` for s, and a plain symbol for each parameter."""
    num, den = written_terms(value)
    return _polynomial(num, variable) / _polynomial(den, variable)
