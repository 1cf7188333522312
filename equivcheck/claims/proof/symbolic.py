"""Scalars with indeterminate coefficients: a polynomial in one of SymPy's rings, over a product of others.

Every answer is true for all values of the indeterminates. A question whose answer depends on those values
raises ``Undecided``, so code that branches on an entry cannot prove anything by accident.
"""

from __future__ import annotations

from collections import Counter
from functools import cache
from math import prod
from typing import Any

from flint import fmpq, fmpq_poly, fmpz
from sympy import QQ
from sympy.polys.rings import PolyElement, PolyRing

from ...algebra import RationalFunction
from ...algebra.scalars import exact
from ...errors import SingularError


class Undecided(Exception):
    """The answer depends on the values of the indeterminates."""


class TooManyIndeterminates(BaseException):
    """The field is full; start again with a larger one."""


@cache
def _ring(capacity: int) -> PolyRing:
    return PolyRing(["s", *(f"x{k}" for k in range(capacity))], QQ)


class Field:
    """Q(s, x₀, x₁, …), with the polynomials that the hypotheses say are nonzero.

    ``divided`` becomes true when something else is inverted: results then hold only where it can be.
    """

    def __init__(self, capacity: int) -> None:
        self.ring = _ring(capacity)
        self._unused = iter(self.ring.gens[1:])
        self.nonzero: list[PolyElement] = []
        self.divisors: list[PolyElement] = []
        self.divided = False
        self.zero = Symbolic(self, self.ring.zero)

    def indeterminate(self) -> Symbolic:
        if (generator := next(self._unused, None)) is None:
            raise TooManyIndeterminates
        return Symbolic(self, generator)

    def assume_invertible(self, M: Any) -> None:
        """Take det M to be nonzero. It has n! terms, so it is left out where no proof could use it."""
        if 0 < M.nrows <= 5:
            self.nonzero.append(M.det().num)
            self.divisors.append(self.nonzero[-1])

    def __call__(self, value: Any) -> Symbolic:
        if type(value) is Symbolic:
            return value
        value = value if isinstance(value, (int, fmpq_poly)) else exact(value)
        if not value:
            return self.zero
        if isinstance(value, RationalFunction):
            return self(value.num) / self(value.den)
        rest = self.ring.zero_monom[1:]
        terms = {(k, *rest): QQ(int(c.p), int(c.q)) for k, c in enumerate(fmpq_poly(value).coeffs()) if c}
        return Symbolic(self, self.ring.zero.new(terms))


def _quotient(p: PolyElement, divisor: PolyElement) -> PolyElement | None:
    """p / divisor if that is a polynomial. Unlike long division, this stops at the first obstacle."""
    ring, lead = p.ring, max(divisor)
    if not p or ring.monomial_div(min(p), min(divisor)) is None:
        return None
    rest, quotient = dict(p), {}
    while rest:
        top = max(rest)
        if (monomial := ring.monomial_div(top, lead)) is None:
            return None
        factor = quotient[monomial] = rest[top] / divisor[lead]
        for term, coefficient in divisor.items():
            term = ring.monomial_mul(term, monomial)
            if value := rest.pop(term, 0) - factor * coefficient:
                rest[term] = value
    return p.new(quotient)


def _split(p: PolyElement, divisors: list[PolyElement]) -> tuple[PolyElement, Counter[PolyElement]]:
    """p as a cofactor and powers of the divisors."""
    powers: Counter[PolyElement] = Counter()
    for divisor in divisors:
        while (quotient := _quotient(p, divisor)) is not None:
            p = quotient
            powers[divisor] += 1
    return p, powers


def _times(p: PolyElement, powers: Counter[PolyElement]) -> PolyElement:
    return prod(powers.elements(), start=p)


_NO_FACTORS: Counter[PolyElement] = Counter()
_KNOWN = (int, fmpz, fmpq, fmpq_poly, RationalFunction)


def _lifting(operation: Any) -> Any:
    def lifted(self: Symbolic, other: Any) -> Any:
        if type(other) is Symbolic:
            return operation(self, other)
        return operation(self, self.field(other)) if isinstance(other, _KNOWN) else NotImplemented

    return lifted


class Symbolic:
    """``num`` over the product of the factors ``den``, not necessarily in lowest terms."""

    __slots__ = ("den", "field", "num")
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, field: Field, num: PolyElement, den: Counter[PolyElement] = _NO_FACTORS) -> None:
        self.field, self.num, self.den = field, num, den if num else _NO_FACTORS

    @_lifting
    def __add__(self, other: Symbolic) -> Symbolic:
        if not (self.num and other.num):
            return self if self.num else other
        if self.den is other.den or self.den == other.den:
            return Symbolic(self.field, self.num + other.num, self.den)
        den = self.den | other.den
        return Symbolic(
            self.field, _times(self.num, den - self.den) + _times(other.num, den - other.den), den
        )

    @_lifting
    def __mul__(self, other: Symbolic) -> Symbolic:
        den = self.den + other.den if self.den and other.den else self.den or other.den
        return Symbolic(self.field, self.num * other.num, den)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Symbolic:
        return Symbolic(self.field, -self.num, self.den)

    def __sub__(self, other: Any) -> Symbolic:
        return self + -other

    def __rsub__(self, other: Any) -> Symbolic:
        return -self + other

    @_lifting
    def __truediv__(self, other: Symbolic) -> Symbolic:
        return (self * other**-1).cancelled()

    def __rtruediv__(self, other: Any) -> Symbolic:
        return self**-1 * other

    def __pow__(self, exponent: int) -> Symbolic:
        return prod([self._inverse() if exponent < 0 else self] * abs(exponent), start=self.field(1))

    def _inverse(self) -> Symbolic:
        if not self.num:
            raise SingularError("division by zero")
        field = self.field
        field.divided |= not self._is_never_zero()
        rest, factors = _split(self.num, field.divisors)
        if not rest.is_ground:
            field.divisors.append(rest)
            factors[rest], rest = 1, field.ring.one
        return Symbolic(field, _times(field.ring(1 / rest.LC), self.den - factors), factors - self.den)

    def cancelled(self) -> Symbolic:
        """The same value, less the factors that the numerator and the denominator share."""
        num, den = self.num, self.den.copy()
        for factor in self.den:
            while den[factor] and (quotient := _quotient(num, factor)) is not None:
                num = quotient
                den[factor] -= 1
        return Symbolic(self.field, num, +den) if self.den else self

    def _coefficients(self) -> dict[int, PolyElement]:
        terms: dict[int, dict[Any, Any]] = {}
        for monomial, coefficient in self.num.items():
            terms.setdefault(monomial[0], {})[0, *monomial[1:]] = coefficient
        return {power: self.num.new(part) for power, part in terms.items()}

    def _is_never_zero(self) -> bool:
        """Whether some power of s has a coefficient that the hypotheses keep from zero."""
        return any(_split(c, self.field.nonzero)[0].is_ground for c in self._coefficients().values())

    def __bool__(self) -> bool:
        if self.num and not self._is_never_zero():
            raise Undecided("an expression is not identically zero")
        return bool(self.num)

    @_lifting
    def __eq__(self, other: Symbolic) -> bool:
        return not self - other

    def coeffs(self) -> list[Symbolic]:
        """The coefficients of 1, s, s², … up to the degree, which must be the same for all values."""
        return [self[k] for k in range(self.degree() + 1)]

    def _as_polynomial(self) -> Symbolic:
        value = self.cancelled() if any(factor.degree(0) for factor in self.den) else self
        if any(factor.degree(0) for factor in value.den):
            raise Undecided("an expression is not a polynomial in s for all values")
        return value

    def degree_bound(self) -> int:
        """The highest power of s that occurs."""
        return max((monomial[0] for monomial in self._as_polynomial().num), default=-1)

    def degree(self) -> int:
        bound = self.degree_bound()
        return bound if bound < 0 or self[bound] else -1

    def __getitem__(self, power: int) -> Symbolic:
        """The coefficient of s^power."""
        value = self._as_polynomial()
        return Symbolic(self.field, value._coefficients().get(power, self.field.ring.zero), value.den)

    __iter__ = None  # indexing never ends

    def __call__(self, point: Any) -> Symbolic:
        return sum((self[k] * point**k for k in range(self.degree_bound() + 1)), self.field.zero)

    def __repr__(self) -> str:
        return " / ".join(f"({part})" for part in [self.num, *self.den.elements()])
