"""Exact values as SymPy expressions."""

import sympy

from ..algebra.fields import Value, polynomial
from ..algebra.fields.functions import written_terms


def expression(value: Value, variable: str = "s") -> sympy.Expr:
    """``value`` with the symbol ``variable`` for s, and a plain symbol for each parameter."""
    num, den = map(polynomial, written_terms(value))
    return (num._sympy_() / den._sympy_()).xreplace({sympy.Symbol("s"): sympy.Symbol(variable)})
