"""What all exact values share: their place in the tower K ⊂ K[s] ⊂ K(s), and operators that mix them.

K is Q or Q(x₁, …, x_k). An operation on two values is done by the narrowest class that holds both.
"""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable
from decimal import Decimal
from functools import singledispatch
from typing import Any, ClassVar, TypeAlias

from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from ...errors import EntryError
from .text import LATEX, PLAIN, Notation

# A number, a polynomial or a rational function. Which of them a result is depends on the operands' values.
Value: TypeAlias = Any

NUMBER, POLYNOMIAL, FUNCTION = range(3)
KINDS: dict[tuple[int, bool], type[Exact]] = {}  # by level, and whether variables may occur


def _arithmetic(name: str) -> tuple[Callable[[Exact, Any], Value], Callable[[Exact, Any], Value]]:
    def apply(a: Exact, b: Exact) -> Value:
        return getattr(KINDS[max(a.level, b.level), a.is_symbolic or b.is_symbolic], f"_{name}")(a, b)

    def forward(self: Exact, other: Any) -> Value:
        value = operand(other)
        return self._foreign(name, other) if value is None else apply(self, value)

    def reflected(self: Exact, other: Any) -> Value:
        value = operand(other)
        return self._foreign(f"r{name}", other) if value is None else apply(value, self)

    return forward, reflected


def _comparison(name: str) -> Callable[[Exact, Any], bool]:
    compare = getattr(operator, name)

    def method(self: Exact, other: Any) -> bool:
        if isinstance(other, complex) and not other.imag:
            other = other.real
        if isinstance(other, (float, Decimal)) and not math.isfinite(other):
            return compare(0.0, float(other))
        if (value := operand(other)) is None:
            return self._foreign(name, other)
        if name in ("eq", "ne"):
            kind = KINDS[max(self.level, value.level), self.is_symbolic or value.is_symbolic]
            return compare(kind._equal(self, value), True)
        if (difference := exact(self - value)).level > NUMBER:
            raise TypeError("a value that depends on s has no sign")
        return compare(difference._sign(), 0)

    return method


class Exact:
    """An exact value. A subclass gives ``_add``, ``_sub``, ``_mul``, ``_truediv`` and the like."""

    __slots__ = ()
    level: ClassVar[int]
    is_symbolic: Any = False
    _iterable = False  # or SymPy would read a polynomial as a list of coefficients, highest power first

    __add__, __radd__ = _arithmetic("add")
    __sub__, __rsub__ = _arithmetic("sub")
    __mul__, __rmul__ = _arithmetic("mul")
    __truediv__, __rtruediv__ = _arithmetic("truediv")
    __divmod__, __rdivmod__ = _arithmetic("divmod")
    __floordiv__, __rfloordiv__ = _arithmetic("floordiv")
    __mod__, __rmod__ = _arithmetic("mod")
    __eq__, __ne__ = _comparison("eq"), _comparison("ne")
    __lt__, __le__, __gt__, __ge__ = map(_comparison, ("lt", "le", "gt", "ge"))

    @staticmethod
    def _equal(a: Value, b: Value) -> bool:
        return not a - b

    @staticmethod
    def _divmod(a: Value, b: Value) -> tuple[Value, Value]:
        raise TypeError("a rational function has no division with remainder")

    @classmethod
    def _floordiv(cls, a: Value, b: Value) -> Value:
        return cls._divmod(a, b)[0]

    @classmethod
    def _mod(cls, a: Value, b: Value) -> Value:
        return cls._divmod(a, b)[1]

    def _foreign(self, name: str, other: Any) -> Any:
        """The operator ``name`` with something that is no exact value. It acts on each entry of an array."""
        if type(other).__name__ != "ndarray":
            return NotImplemented
        result = other.astype(object)
        for k in range(other.size):
            result.flat[k] = getattr(self, f"__{name}__")(other.flat[k])
        return result

    def _narrowest(self) -> Value:
        return self

    def _text(self, notation: Notation) -> str:
        raise NotImplementedError

    def __pos__(self) -> Value:
        return self

    def __str__(self) -> str:
        return self._text(PLAIN)

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)

    def _repr_latex_(self) -> str:
        return f"${self._text(LATEX)}$"


def public(value: Any) -> Any:
    """FLINT's rationals and polynomials, also within a list or tuple, as ours. Anything else is unchanged."""
    kind = type(value)
    if kind is fmpq or kind is fmpq_poly:
        return KINDS[kind is fmpq_poly, False](value)  # type: ignore[call-arg]
    return kind(map(public, value)) if kind is list or kind is tuple else value


def operand(value: Any) -> Value | None:
    """``value`` as an exact value of its own level, or None if it is no number. Text is no operand."""
    if isinstance(value, Exact):
        return value
    if isinstance(value, (int, fmpz, fmpq)):
        return KINDS[NUMBER, False](value)  # type: ignore[call-arg]
    if isinstance(value, (fmpq_poly, fmpz_poly)):
        return KINDS[POLYNOMIAL, False](value)  # type: ignore[call-arg]
    if isinstance(value, (numbers.Real, Decimal)) or getattr(type(value), "is_Float", False) is True:
        return exact(value)
    return None


def whole_number(exponent: Any) -> int | None:
    """An exponent of any type as an ``int``, if it is one."""
    if type(exponent) is int:
        return exponent
    value = None if (found := operand(exponent)) is None else exact(found)
    return int(value) if value is not None and value.level == NUMBER and value == int(value) else None


@singledispatch
def exact(value: Any) -> Value:
    """``value`` at the lowest level that holds it. A float means its shortest round-trip decimal.

    The parser adds text to the types that this reads.
    """
    if isinstance(value, (Exact, int, fmpz, fmpq, fmpq_poly, fmpz_poly)):
        return operand(value)._narrowest()  # type: ignore[union-attr]
    if isinstance(value, numbers.Rational):
        return public(fmpq(int(value.numerator), int(value.denominator)))
    if isinstance(value, (numbers.Real, Decimal)) or hasattr(value, "free_symbols"):
        return exact(source_text(value))
    raise EntryError(f"{value!r} is not a real number, a polynomial or a rational function")


def source_text(value: Any) -> str:
    """A number or a SymPy expression as text for the parser, a binary float as its shortest decimal."""
    if not hasattr(value, "free_symbols"):
        return str(value)
    from sympy import E, Float, I, Symbol

    expression = value.as_expr() if hasattr(value, "as_expr") else value
    if expression.has(I):
        raise EntryError(f"{expression} is complex, and complex entries are not supported")
    for symbol in expression.free_symbols:
        if not str(symbol).isidentifier() or str(symbol) == "pi":
            raise EntryError(f"the symbol {str(symbol)!r} cannot be the name of a parameter")
    doubles = [x for x in expression.atoms(Float) if x == Float(float(x))]
    return str(expression.xreplace({E: Symbol("exp(1)")} | {x: Float(repr(float(x)), 20) for x in doubles}))


def entry_text(value: Any) -> str:
    """A scalar as text, such as ``-1/3``, ``s^2 - 3*s + 1`` or ``(s + 1)/(s + 2)``."""
    return str(public(value) if type(value) is fmpq_poly else value)


def entry_latex(value: Any) -> str:
    """A scalar as LaTeX."""
    value = public(value)
    return value._text(LATEX) if isinstance(value, Exact) else str(value)


def rational(value: Any) -> Value:
    """``value`` as an exact number, which may depend on parameters but not on s."""
    if (found := exact(value)).level > NUMBER:
        raise EntryError(f"{found} depends on s, but a constant is needed")
    return found
