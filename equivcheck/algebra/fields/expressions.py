"""Members of a ring as SymPy expressions, built term by term."""

import sympy
from flint import fmpq_mpoly

from .rings import Ring
from .tower import exact


def _atom(name: str) -> sympy.Expr:
    """s, a parameter, π, or a function's value such as sin(2*a)."""
    function, bracket, argument = name.partition("(")
    if bracket:
        return getattr(sympy, function)(exact(bracket + argument)._sympy_())
    return sympy.pi if name == "pi" else sympy.Symbol(name)


def expression_of(ring: Ring, p: fmpq_mpoly) -> sympy.Expr:
    atoms = [_atom(name) for name in ("s", *(x.name for x in ring.variables))]
    terms = (
        sympy.Mul(sympy.Rational(int(c.p), int(c.q)), *(x ** int(k) for x, k in zip(atoms, powers)))
        for powers, c in p.terms()
    )
    return sympy.Add(*terms)
