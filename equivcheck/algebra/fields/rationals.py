"""Q and Q[s]: FLINT's ``fmpq`` and ``fmpq_poly``, made to print, hash, pickle and mix with other numbers.

FLINT's own methods all remain. Kernels work on its bare types, which are quicker.
"""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable, Iterator
from decimal import Context, Decimal
from typing import Any

from flint import fmpq, fmpq_poly, fmpz

from ...errors import EntryError
from .text import PLAIN, Notation, univariate_text
from .tower import (
    FUNCTION,
    KINDS,
    NUMBER,
    POLYNOMIAL,
    Exact,
    Value,
    exact,
    operand,
    public,
    rational,
    whole_number,
)


class _Integer(int):
    """An ``int``, as ``Fraction`` and ``Decimal`` demand, with the methods of FLINT's integers."""

    def __getattr__(self, name: str) -> Any:
        return getattr(fmpz(self), name)


class Rational(Exact, fmpq):
    """A rational number. It mixes exactly with ``int``, ``Fraction``, ``float``, ``Decimal`` and the like."""

    __slots__ = ()
    level = NUMBER

    @staticmethod
    def _divmod(a: Rational, b: Rational) -> tuple[Value, Value]:
        whole = Rational((a / b).floor())
        return whole, a - whole * b

    def _foreign(self, name: str, other: Any) -> Any:
        if isinstance(other, complex):
            return getattr(complex(float(self)), f"__{name}__")(other)
        return super()._foreign(name, other)

    def _sign(self) -> int:
        return (self.p > 0) - (self.p < 0)

    def is_zero(self) -> bool:
        return not self  # FLINT's own says no to every number

    def __neg__(self) -> Rational:
        return Rational(fmpq.__neg__(self))

    def __abs__(self) -> Rational:
        return Rational(fmpq.__abs__(self))

    def __pow__(self, exponent: Any, modulus: None = None) -> Rational:
        return NotImplemented if (n := whole_number(exponent)) is None else Rational(fmpq(self) ** n)

    def __rpow__(self, base: Any, modulus: None = None) -> Value:
        return NotImplemented if (value := operand(base)) is None or self.q != 1 else value ** int(self)

    def __hash__(self) -> int:
        return hash(int(self.p)) if self.q == 1 else fmpq.__hash__(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return Rational, (int(self.p), int(self.q))

    @property
    def numerator(self) -> int:
        return _Integer(self.p)

    @property
    def denominator(self) -> int:
        return _Integer(self.q)

    def _text(self, notation: Notation) -> str:
        return notation.number(self)

    def __repr__(self) -> str:
        return str(self) if self.q == 1 else f"rational('{self}')"

    def __format__(self, specification: str) -> str:
        if specification[-1:] not in tuple("eEfFgG%"):
            return super().__format__(specification)
        digits = Context(prec=self.height_bits() // 3 + 400)
        return format(digits.divide(Decimal(int(self.p)), Decimal(int(self.q))), specification)

    def _sympy_(self) -> Any:
        import sympy

        return sympy.Rational(int(self.p), int(self.q))


class Polynomial(Exact, fmpq_poly):
    """A polynomial in s over Q. ``p[k]`` is the coefficient of sᵏ, and ``p(x)`` the value at x.

    >>> print(1 / (s + 1) + s * 0.5)
    (1/2*s^2 + 1/2*s + 1)/(s + 1)
    """

    __slots__ = ()
    __array_ufunc__ = None  # or NumPy would take it for the list of its coefficients
    level = POLYNOMIAL

    @staticmethod
    def _truediv(a: Value, b: Value) -> Value:
        whole, rest = divmod(fmpq_poly(a), fmpq_poly(b))
        return KINDS[FUNCTION, False]._truediv(a, b) if rest else Polynomial(whole)  # type: ignore[attr-defined]

    @staticmethod
    def _divmod(a: Value, b: Value) -> tuple[Value, Value]:
        return public(divmod(fmpq_poly(a), fmpq_poly(b)))

    def _narrowest(self) -> Value:
        return self if self.degree() > 0 else self[0]

    def __neg__(self) -> Polynomial:
        return Polynomial(fmpq_poly.__neg__(self))

    def __pow__(self, exponent: Any, modulus: None = None) -> Value:
        if (n := whole_number(exponent)) is None:
            return NotImplemented
        return Polynomial(fmpq_poly.__pow__(self, n)) if n >= 0 else 1 / self**-n

    def __call__(self, point: Any) -> Value:
        if isinstance(point, (int, fmpq, fmpq_poly)) or type(point).__module__.startswith("flint."):
            return public(fmpq_poly.__call__(self, point))
        return value_at(self, point)

    def __getitem__(self, power: int) -> Rational:
        return Rational(fmpq_poly.__getitem__(self, power))

    def coeffs(self) -> list[Rational]:
        """The coefficients, lowest power first."""
        return list(map(Rational, fmpq_poly.coeffs(fmpq_poly(self))))

    def __iter__(self) -> Iterator[Rational]:
        return iter(self.coeffs())

    def __float__(self) -> float:
        if self.degree() > 0:
            raise TypeError(f"{self} depends on s, so it is no number")
        return float(self[0])

    def __hash__(self) -> int:
        return hash(self[0]) if self.degree() < 1 else hash((*self.numer().coeffs(), self.denom()))

    def __reduce__(self) -> tuple[Any, ...]:
        return Polynomial, ([int(c) for c in self.numer().coeffs()], int(self.denom()))

    def _text(self, notation: Notation) -> str:
        return univariate_text(fmpq_poly(self), notation)

    def __repr__(self) -> str:
        text = self._text(PLAIN)
        return text.replace("^", "**") if self.denom() == 1 else f"polynomial('{text}')"

    def _sympy_(self) -> Any:
        import sympy

        return sympy.Add(*(c._sympy_() * sympy.Symbol("s") ** k for k, c in enumerate(self)))


def value_at(p: Value, point: Any) -> Value:
    """p(point) by Horner's rule, for an exact value or a square matrix."""
    if hasattr(type(point), "_value_of"):
        return point._value_of(p)
    point = found if (found := operand(point)) is not None else exact(point)
    value = point * 0
    for k in reversed(range(p._length())):
        value = value * point + p[k]
    return value


def _on_flint(cls: type[Exact], base: type, name: str, wrap: Callable[[Any], Any]) -> None:
    """Let FLINT do the operator ``name`` at once where the other operand is one of its own."""
    general, theirs = getattr(cls, name), getattr(base, name)
    own = {int, fmpz, fmpq, Rational, base, cls}

    def method(self: Exact, other: Any) -> Any:
        return wrap(theirs(self, other)) if type(other) in own else general(self, other)

    setattr(cls, name, method)


def _keeping_our_types(name: str) -> Callable[..., Any]:
    def method(self: Polynomial, *arguments: Any, **options: Any) -> Any:
        if arguments and getattr(arguments[0], "is_symbolic", False):
            return getattr(KINDS[POLYNOMIAL, True], name)(self, *arguments)
        return public(getattr(fmpq_poly(self), name)(*arguments, **options))

    return method


def _operation(name: str, bare: type, ours: type) -> Any:
    apply = getattr(operator, name)
    return staticmethod(lambda a, b: ours(apply(bare(a), bare(b))))


for _cls, _base, _names in ((Rational, fmpq, "add sub mul truediv"), (Polynomial, fmpq_poly, "add sub mul")):
    KINDS[_cls.level, False] = _cls
    _cls._equal = _operation("eq", _base, bool)  # type: ignore[method-assign]
    for _name in _names.split():
        setattr(_cls, f"_{_name}", _operation(_name, _base, _cls))
        _on_flint(_cls, _base, f"__{_name}__", _cls)
        _on_flint(_cls, _base, f"__r{_name}__", _cls)
for _name in ("eq", "ne", "lt", "le", "gt", "ge"):
    _on_flint(Rational, fmpq, f"__{_name}__", bool)
for _name in (
    *("leading_coefficient", "derivative", "integral", "left_shift", "right_shift", "truncate", "sqrt"),
    *("gcd", "xgcd", "resultant", "discriminant", "factor", "factor_squarefree", "roots", "deflation"),
):
    setattr(Polynomial, _name, _keeping_our_types(_name))
Polynomial._length = fmpq_poly.length
numbers.Rational.register(Rational)

s = Polynomial([0, 1])


def polynomial(value: Any) -> Value:
    """``value`` as a polynomial in s. A list holds the coefficients, lowest power first."""
    if isinstance(value, (list, tuple)):
        try:
            return Polynomial(list(value))
        except TypeError:
            total = Polynomial()
            for c in reversed(value):
                total = total * s + rational(c)
            return total
    found: Value = operand(value) if isinstance(value, (Exact, fmpq_poly)) else exact(value)
    if found.level == FUNCTION and (found := exact(found)).level == FUNCTION:
        raise EntryError(f"{found} is not a polynomial")
    return found if found.level == POLYNOMIAL else found * Polynomial(1)
