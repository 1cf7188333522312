"""Q(x₁, …, x_k) and the polynomials over it. Each is a quotient of two members of a ``Ring``.

Arithmetic decides nothing. A comparison, a division or a degree asks the current branch. A result in which
no variable is left is a ``Rational`` or a ``Polynomial``.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any, NoReturn

from flint import ctx, fmpq, fmpq_mpoly, fmpq_poly

from ...errors import EntryError
from .branch import Quotient, current, divided
from .ideals import remainder
from .rationals import Polynomial, Rational, polynomial, s, value_at
from .rings import NO_VARIABLES, Ring, places_in
from .text import PLAIN, Notation, multivariate_text, sum_text, times_power_of_s
from .tower import FUNCTION, KINDS, NUMBER, POLYNOMIAL, Exact, Value, exact, whole_number
from .work import common_factor, product, spend


def ring_holding(values: Iterable[Value]) -> Ring:
    """The ring of the variables of some numbers and polynomials."""
    ring = NO_VARIABLES
    for value in values:
        if isinstance(value, _Symbolic):
            ring = ring.joined(value._ring)
    return ring


def parts(value: Value, ring: Ring) -> Quotient:
    """A number or polynomial as (top, bottom) in ``ring``, the bottom monic and free of s."""
    if isinstance(value, _Symbolic):
        return ring.taken_from(value._ring, value._top), ring.taken_from(value._ring, value._bottom)
    if isinstance(value, fmpq_poly):
        return ring.from_slices(fmpq_poly(value).coeffs()), ring.one
    return ring.zero + value, ring.one


def from_parts(ring: Ring, top: fmpq_mpoly, bottom: fmpq_mpoly, level: int) -> Value:
    """top / bottom, where the bottom is free of s and known to be nonzero."""
    if not bottom.is_constant() and not (shared := common_factor(top, bottom)).is_one():
        top, bottom = top / shared, bottom / shared
    return _from_coprime(ring, top, bottom, level)


def _from_coprime(ring: Ring, top: fmpq_mpoly, bottom: fmpq_mpoly, level: int) -> Value:
    spend(200)
    if ring.relations:
        shorter = [min(remainder(p, ring.relations), p, key=len) for p in (top, bottom)]
        if shorter != [top, bottom]:
            return from_parts(ring, shorter[0], shorter[1], level)
    if not bottom.is_one():
        scale = bottom.leading_coefficient()
        top, bottom = top / scale, bottom / scale if top else ring.one
    if bottom.is_one():
        if top.is_constant():
            return KINDS[level, False](top.leading_coefficient() if top else 0)  # type: ignore[call-arg]
        if level == POLYNOMIAL and not any(top.degrees()[1:]):
            return Polynomial(ring.univariate(top))
    value = object.__new__(SymbolicPolynomial if level == POLYNOMIAL else Symbolic)
    value._ring, value._top, value._bottom = ring, top, bottom
    return value


def _together(a: Value, b: Value) -> tuple[Ring, Quotient, Quotient]:
    ring = ring_holding((a, b))
    return ring, parts(a, ring), parts(b, ring)


def _cancelled(p: fmpq_mpoly, q: fmpq_mpoly) -> Quotient:
    if p.is_constant() or q.is_constant() or (shared := common_factor(p, q)).is_one():
        return p, q
    return p / shared, q / shared


def _multiplied(ring: Ring, a: Quotient, b: Quotient, level: int) -> Value:
    (p, q), (r, t) = _cancelled(a[0], b[1]), _cancelled(b[0], a[1])
    return _from_coprime(ring, product(p, r), product(q, t), level)


def _quotient_text(ring: Ring, top: fmpq_mpoly, bottom: fmpq_mpoly, notation: Notation) -> str:
    if bottom.is_one():
        return multivariate_text(ring, top, notation)
    scale = fmpq_poly(top.coeffs() + bottom.coeffs()).denom()
    sign = -1 if len(top) == 1 and top.leading_coefficient() < 0 else 1
    texts = (multivariate_text(ring, p * scale, notation) for p in (sign * top, bottom))
    return "-" * (sign < 0) + notation.quotient(*texts)


class _Symbolic(Exact):
    __slots__ = ("_bottom", "_ring", "_top")
    is_symbolic = True
    _ring: Ring
    _top: fmpq_mpoly
    _bottom: fmpq_mpoly

    @classmethod
    def _add(cls, a: Value, b: Value) -> Value:
        ring, (p, q), (r, t) = _together(a, b)
        if q == t:
            return from_parts(ring, p + r, q, cls.level)
        q_only, t_only = _cancelled(q, t)
        make = _from_coprime if q_only is q else from_parts
        return make(ring, product(p, t_only) + product(r, q_only), product(q, t_only), cls.level)

    @classmethod
    def _sub(cls, a: Value, b: Value) -> Value:
        return cls._add(a, -b)

    @classmethod
    def _mul(cls, a: Value, b: Value) -> Value:
        return _multiplied(*_together(a, b), cls.level)

    @classmethod
    def _truediv(cls, a: Value, b: Value) -> Value:
        if not b:
            raise ZeroDivisionError("division by zero")
        ring, first, (top, bottom) = _together(a, b)
        return _multiplied(ring, first, (bottom, top), cls.level)

    def __neg__(self) -> Value:
        return _from_coprime(self._ring, -self._top, self._bottom, self.level)

    def __pow__(self, exponent: Any) -> Value:
        if (n := whole_number(exponent)) is None:
            return self._foreign("pow", exponent)
        if n < 2:
            return 1 / self**-n if n < 0 else self if n else self * 0 + 1
        half = self ** (n // 2)
        return half * half * self if n % 2 else half * half

    def __bool__(self) -> bool:
        return current().any_nonzero(self._ring, [self._top])

    def is_zero(self) -> bool:
        return not self

    def __deepcopy__(self, memo: object = None) -> Value:
        return self

    __copy__ = __deepcopy__

    # What follows depends on the formula rather than on the value, or needs the value itself.

    def _foreign(self, name: str, other: Any) -> Any:
        if not any(hasattr(type(other), name) for name in ("_value_of", "takes_over_arithmetic")):
            current().cannot_follow(f"it compares or combines an entry with a {type(other).__name__}")
        return super()._foreign(name, other)

    def _text(self, notation: Notation) -> str:
        current().cannot_follow("it turns an entry into text")
        return _quotient_text(self._ring, self._top, self._bottom, notation)

    def __hash__(self) -> int:
        current().cannot_follow("it hashes an entry, as a set, a dict or a cache does")
        return 0 if self._ring.relations else hash(str(self))

    def __repr__(self) -> str:
        return f"{('rational', 'polynomial')[self.level]}({str(self)!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        return (exact, polynomial)[self.level], (str(self),)

    def _sympy_(self) -> Value:
        current().cannot_follow("it hands an entry to SymPy")
        from .expressions import expression_of  # SymPy is slow to load

        return expression_of(self._ring, self._top) / expression_of(self._ring, self._bottom)

    def _needs_a_number(self, *_: object) -> NoReturn:
        current().cannot_follow("it needs an entry as a float or an integer")
        raise EntryError(f"{self} is not a rational number; give each parameter a value")

    __int__ = __index__ = __round__ = __floor__ = __ceil__ = __trunc__ = __rpow__ = _needs_a_number

    def __float__(self) -> float:
        if not self._ring.constants.issuperset(places_in(self._top * self._bottom)):
            self._needs_a_number()
        with ctx.workprec(512):
            return float(Decimal(enclosure(self).mid().str(60, radius=False)))

    def __getattr__(self, name: str) -> NoReturn:
        if not name.startswith("__") and (hasattr(KINDS[self.level, False], name) or hasattr(int, name)):
            current().cannot_follow(f"it uses .{name}, which only numbers have")
        raise AttributeError(f"a value with parameters has no attribute {name!r}")


class Symbolic(_Symbolic):
    """A number that depends on parameters or irrational constants. ``rational("k/m")`` makes one."""

    __slots__ = ()
    level = NUMBER

    @staticmethod
    def _divmod(a: Value, b: Value) -> tuple[Value, Value]:
        return (a if a.is_symbolic else b)._needs_a_number()

    def _sign(self) -> int:
        return current().sign(self._ring, product(self._top, self._bottom))

    def __abs__(self) -> Value:
        return -self if self < 0 else self


class SymbolicPolynomial(_Symbolic):
    """A polynomial in s whose coefficients depend on parameters, with the methods of ``Polynomial``."""

    __slots__ = ()
    __array_ufunc__ = None
    level = POLYNOMIAL

    @classmethod
    def _truediv(cls, a: Value, b: Value) -> Value:
        if formal_degree(b) < 1:
            return super()._truediv(a, polynomial(b)[0])
        quotient = KINDS[FUNCTION, True]._truediv(a, b)  # type: ignore[attr-defined]
        return quotient.num if quotient.den.degree() == 0 else quotient

    @staticmethod
    def _divmod(a: Value, b: Value) -> tuple[Value, Value]:
        a, b, quotient = polynomial(a), polynomial(b), Polynomial()
        if not b:
            raise ZeroDivisionError("polynomial division by zero")
        ring, (p, q), (r, t) = _together(a, b)
        if (whole := divided(p, r)) is not None:
            return from_parts(ring, product(whole, t), q, POLYNOMIAL), Polynomial()
        b = b.truncate((degree := b.degree()) + 1)
        for k in reversed(range(a._length() - degree)):
            term = (a[k + degree] / b[degree] * s**0).left_shift(k)
            a, quotient = a - term * b, quotient + term
        return quotient, a

    def _narrowest(self) -> Value:
        return self if self - self[0] else self[0]

    def _length(self) -> int:
        """One more than the highest power that is written down, whose coefficient may be zero."""
        return int(self._top.degrees()[0]) + 1

    def _with_top(self, top: fmpq_mpoly, level: int = POLYNOMIAL) -> Value:
        return from_parts(self._ring, top, self._bottom, level)

    def degree(self) -> int:
        slices, branch = self._ring.slices(self._top), current()
        return next((k for k in reversed(range(len(slices))) if branch.is_nonzero(self._ring, slices[k])), -1)

    def length(self) -> int:
        return self.degree() + 1

    __len__ = length

    def __getitem__(self, power: int) -> Value:
        if not 0 <= power < self._length():
            return Rational()
        return self._with_top((self._top // self._ring.generators[0] ** power).subs({0: 0}), NUMBER)

    def coeffs(self) -> list[Value]:
        return [self[k] for k in range(self.length())]

    def __iter__(self) -> Iterator[Value]:
        return iter(self.coeffs())

    def leading_coefficient(self) -> Value:
        return self[self.degree()]

    def is_one(self) -> bool:
        return self == 1

    def is_constant(self) -> bool:
        return not self - self[0]

    def __call__(self, point: Any) -> Value:
        if isinstance(point, (int, fmpq)):
            return self._with_top(self._top.subs({0: fmpq(point)}), NUMBER)
        return value_at(self, point)

    def derivative(self) -> Value:
        return self._with_top(self._top.derivative(0))

    def integral(self) -> Value:
        return self._with_top(self._top.integral(0))

    def left_shift(self, n: int) -> Value:
        return self._with_top(self._top * self._ring.generators[0] ** n)

    def right_shift(self, n: int) -> Value:
        return self._with_top(self._top // self._ring.generators[0] ** n)

    def truncate(self, n: int) -> Value:
        return self._with_top(self._top % self._ring.generators[0] ** max(n, 0))

    def gcd(self, other: Value) -> Value:
        """The monic gcd: the common factor as written, unless the cofactors' resultant vanishes."""
        ring, (p, _), (q, _) = _together(self, other)
        branch = current()
        p, q = (ring.zero if branch.vanishes(ring, x) else x for x in (p, q))
        shared = common_factor(p, q)
        a, b = from_parts(ring, shared, ring.one, POLYNOMIAL), Polynomial()
        if p and q:
            p, q = p / shared, q / shared
            if (free := [x for x in (p, q) if not x.degrees()[0]]) and branch.any_nonzero(ring, free):
                pass
            elif free or not branch.any_nonzero(ring, [_resultant(p, q)]):
                a, b = polynomial(self), polynomial(other)
        while b:
            a, b = b, a % b
        return a.truncate(a.degree() + 1) / a.leading_coefficient() if a else Polynomial()

    def xgcd(self, other: Value) -> tuple[Value, Value, Value]:
        """(g, u, v) with g = u·self + v·other the monic gcd, by Euclid's algorithm."""
        zero, one = Polynomial(), Polynomial(1)
        first, second = (polynomial(self), one, zero), (polynomial(other), zero, one)
        while second[0]:
            q = first[0] // second[0]
            first, second = second, tuple(a - q * b for a, b in zip(first, second))
        g, u, v = (x / first[0].leading_coefficient() if first[0] else zero for x in first)
        return g, u, v

    def resultant(self, other: Value) -> Value:
        a, b = (p.truncate(p.degree() + 1) for p in map(polynomial, (self, other)))
        if not (a and b):
            return Rational()
        ring, (p, q), (r, t) = _together(a, b)
        return from_parts(ring, _resultant(p, r), q ** b.degree() * t ** a.degree(), NUMBER)

    def _text(self, notation: Notation) -> str:
        current().cannot_follow("it turns an entry into text")
        terms = [(k, c) for k in reversed(range(self._length())) if (c := self[k]).is_symbolic or c]
        return sum_text(
            times_power_of_s(c._text(notation), c.is_symbolic and " " in c._text(PLAIN), k, notation)
            for k, c in terms
        )


KINDS[NUMBER, True], KINDS[POLYNOMIAL, True] = Symbolic, SymbolicPolynomial


def _resultant(p: fmpq_mpoly, q: fmpq_mpoly) -> fmpq_mpoly:
    m, n = int(p.degrees()[0]), int(q.degrees()[0])
    spend(500 + (len(p) * len(q)) ** min(2, m, n) * (m + n) ** 2)
    return p.resultant(q, 0)


def formal_degree(p: Value) -> int:
    """A bound on the degree that takes no test: the highest power that is not known to vanish."""
    if not isinstance(p, _Symbolic):
        return fmpq_poly(p).degree()
    slices, branch = p._ring.slices(p._top), current()
    return next((k for k in reversed(range(len(slices))) if not branch.vanishes(p._ring, slices[k])), -1)


def any_nonzero(values: Iterable[Value]) -> bool:
    """Whether one of some numbers and polynomials is not zero, with as few cases as possible."""
    symbolic = []
    for value in values:
        if isinstance(value, _Symbolic):
            symbolic.append(value)
        elif value:
            return True
    ring = ring_holding(symbolic)
    return bool(symbolic) and current().any_nonzero(ring, [parts(value, ring)[0] for value in symbolic])


def enclosure(value: Value) -> Any:
    """A ball, at FLINT's working precision, that holds a number without parameters."""
    ring = ring_holding([value])
    top, bottom = parts(value, ring)
    return ring.enclosure(top) / ring.enclosure(bottom)


def is_written(value: Value) -> bool:
    """Whether a term is worth keeping: it is not the number 0. This takes no test."""
    return getattr(value, "is_symbolic", False) or bool(value)


def cleared(rows: Iterable[Iterable[Value]], ring: Ring) -> tuple[list[list[fmpq_mpoly]], list[fmpq_mpoly]]:
    """Each row times the common denominator of its entries, and those denominators."""
    tops, scales = [], []
    for row in rows:
        pairs, scale = [parts(x, ring) for x in row], ring.one
        for _, bottom in pairs:
            if not bottom.is_one():
                scale = product(scale, _cancelled(bottom, scale)[0])
        tops.append([top if bottom == scale else product(top, scale / bottom) for top, bottom in pairs])
        scales.append(scale)
    return tops, scales
