"""Rational functions of s over either field."""

from __future__ import annotations

from typing import Any

from flint import fmpq, fmpq_poly

from ...errors import SingularError
from .polynomials import ONE, gcd
from .rationals import polynomial
from .symbolic import any_nonzero, from_parts, parts, ring_holding
from .text import Notation
from .tower import FUNCTION, KINDS, POLYNOMIAL, Exact, Value, exact, public, rational, whole_number
from .work import common_factor, product


def _bare(p: Value) -> Value:
    return fmpq_poly(p) if type(p) is not fmpq_poly and isinstance(p, (int, fmpq, fmpq_poly)) else p


def written_terms(value: Value) -> tuple[Value, Value]:
    """A numerator and a denominator, not always in lowest terms, of any exact value."""
    if isinstance(value, RationalFunction):
        return value._num, value._den
    return _bare(value if isinstance(value, (int, fmpq, fmpq_poly)) else polynomial(value)), ONE


def quotient(num: Value, den: Value) -> RationalFunction:
    """num / den, for polynomials of which the second is known to be nonzero."""
    self = object.__new__(RationalFunction)
    num, den = _bare(num), _bare(den)
    if type(num) is not fmpq_poly or type(den) is not fmpq_poly:
        ring = ring_holding((num, den))
        (p, q), (r, t) = parts(num, ring), parts(den, ring)
        shared = common_factor(p, r)
        p, r = product(p / shared, t), product(r / shared, q)
        shared = r if not r.degrees()[0] else common_factor(p, r)
        num, den = (_bare(from_parts(ring, x, shared, POLYNOMIAL)) for x in (p, r))
    self.is_symbolic = type(num) is not fmpq_poly or type(den) is not fmpq_poly
    if not (self.is_symbolic or den.is_one()):
        common = num.gcd(den) * den.leading_coefficient()
        if not common.is_one():
            num, den = num // common, den // common
    self._num, self._den = num, den
    return self


def coprime_quotient(num: fmpq_poly, den: fmpq_poly) -> RationalFunction:
    """num / den over Q, for coprime polynomials of which the second is monic."""
    self = object.__new__(RationalFunction)
    self._num, self._den, self.is_symbolic = num, den, False
    return self


class RationalFunction(Exact):
    """``num / den`` in lowest terms, with ``den`` monic.

    With parameters the lowest terms depend on their values, so they are sought only when asked for.
    """

    __slots__ = ("_den", "_num", "is_symbolic")
    __array_ufunc__ = None
    level = FUNCTION
    _num: Value
    _den: Value

    def __new__(cls, num: Any, den: Any = ONE) -> RationalFunction:
        num, den = (p if type(p) is fmpq_poly else polynomial(p) for p in (num, den))
        if not den:
            raise SingularError("division by zero")
        return quotient(num, den)

    def _lowest(self) -> tuple[Value, Value]:
        if not self.is_symbolic:
            return self._num, self._den
        num, den = public((self._num, self._den))
        common = gcd((num, den)) * den.leading_coefficient()
        den = den // common
        return num // common, den.truncate(den.degree() + 1)

    @property
    def num(self) -> Value:
        return public(self._lowest()[0])

    @property
    def den(self) -> Value:
        return public(self._lowest()[1])

    @staticmethod
    def _add(a: Value, b: Value) -> RationalFunction:
        (p, q), (r, t) = written_terms(a), written_terms(b)
        if type(q) is type(t) is fmpq_poly and q == t:
            return quotient(p + r, q)
        return quotient(p * t + r * q, q * t)

    @staticmethod
    def _sub(a: Value, b: Value) -> RationalFunction:
        return RationalFunction._add(a, -b)

    @staticmethod
    def _mul(a: Value, b: Value) -> RationalFunction:
        (p, q), (r, t) = written_terms(a), written_terms(b)
        return quotient(p * r, q * t)

    @staticmethod
    def _truediv(a: Value, b: Value) -> RationalFunction:
        (p, q), (r, t) = written_terms(a), written_terms(b)
        if not r:
            raise SingularError("division by zero")
        return quotient(p * t, q * r)

    @staticmethod
    def _equal(a: Value, b: Value) -> bool:
        (p, q), (r, t) = written_terms(a), written_terms(b)
        return not any_nonzero([p * t - r * q]) if a.is_symbolic or b.is_symbolic else p == r and q == t

    def __neg__(self) -> RationalFunction:
        return quotient(-self._num, self._den)

    def __pow__(self, exponent: Any) -> RationalFunction:
        if (n := whole_number(exponent)) is None:
            return NotImplemented
        return quotient(self._num**n, self._den**n) if n >= 0 else (1 / self) ** -n

    def __call__(self, point: Any) -> Value:
        point = rational(point)
        num, den = public((self._num, self._den))
        if not den(point):
            num, den = self.num, self.den
            if not den(point):
                raise SingularError(f"{self} has a pole at {point}")
        return num(point) / den(point)

    def __bool__(self) -> bool:
        return bool(self._num)

    def _narrowest(self) -> Value:
        num, den = self._lowest()
        return exact(num) if den.degree() == 0 else self

    def _foreign(self, name: str, other: Any) -> Any:
        for p in (self._num, self._den):
            if type(p) is not fmpq_poly:
                p._foreign("eq", other)
        return super()._foreign(name, other)

    def __hash__(self) -> int:
        return hash(self.num) if self.den.degree() == 0 else hash((self.num, self.den))

    def __reduce__(self) -> tuple[Any, ...]:
        return RationalFunction, public((self._num, self._den))

    def _text(self, notation: Notation) -> str:
        num, den = (p._text(notation) for p in public((self._num, self._den)))
        return num if den == "1" else notation.quotient(num, den)

    def __repr__(self) -> str:
        return "RationalFunction({!r}, {!r})".format(*map(str, public((self._num, self._den))))

    def _sympy_(self) -> Any:
        return self.num._sympy_() / self.den._sympy_()


KINDS[FUNCTION, False] = KINDS[FUNCTION, True] = RationalFunction


def rational_function(value: Any) -> RationalFunction:
    """``value`` as a rational function."""
    found = value if isinstance(value, (Exact, int, fmpq, fmpq_poly)) else exact(value)
    return found if isinstance(found, RationalFunction) else quotient(*written_terms(found))
