"""The scalars: Q, and Q(x₁, …, x_k) with its branching tests; polynomials and fractions over each."""

from .constants import parameter, parameters_in, substitute
from .functions import RationalFunction, rational_function
from .polynomials import ONE, ZERO, gcd, irreducible_factors, lcm, monic
from .rationals import Polynomial, Rational, polynomial, s
from .tower import Value, entry_latex, entry_text, exact, public, rational

__all__ = [
    "ONE",
    "ZERO",
    "Polynomial",
    "Rational",
    "RationalFunction",
    "Value",
    "entry_latex",
    "entry_text",
    "exact",
    "gcd",
    "irreducible_factors",
    "lcm",
    "monic",
    "parameter",
    "parameters_in",
    "polynomial",
    "public",
    "rational",
    "rational_function",
    "s",
    "substitute",
]
