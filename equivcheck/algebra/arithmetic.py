"""Exact arithmetic on behalf of untrusted text: each step is sized before it is taken."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from contextlib import contextmanager

from flint import fmpq, fmpz

from ..errors import EntryError
from .fields import Rational, Value, exact
from .fields.constants import apply_function
from .fields.functions import written_terms
from .fields.symbolic import parts, ring_holding
from .fields.tower import NUMBER, operand
from .fields.work import Budget, OutOfSteps, within

Scalar = Value  # always at the lowest level that holds it

MAX_DIGITS = 100_000
MAX_DEGREE = 1000
MAX_VALUE_DIGITS = 5_000_000  # in all the coefficients of one value
MAX_NESTING = 50
_BITS_PER_DIGIT = 3.33
_FIRST_ALLOWANCE = 2**27  # bits of intermediate results; longer input earns more
_ALLOWANCE_PER_CHARACTER = 1000
_SYMBOLIC_STEPS = 30_000_000
MAX_PARAMETERS = 200

_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class LimitError(EntryError):
    """Input beyond one of the stated limits."""


def extent(value: Scalar) -> tuple[int, int]:
    """The degree, and the bits in the largest coefficient."""
    if isinstance(value, fmpq):
        return 0, value.height_bits()
    polynomials = written_terms(value)
    if getattr(value, "is_symbolic", False):
        ring = ring_holding(polynomials)
        if len(ring.variables) > MAX_PARAMETERS:
            raise LimitError(f"an entry is over the limit of {MAX_PARAMETERS} parameters")
        members = [member for p in polynomials for member in parts(p, ring)]
        bits = max(c.height_bits() for p in members for c in p.coeffs())
        return max(int(p.total_degree()) for p in members), bits
    bits = max(max(p.numer().height_bits(), p.denom().bit_length()) for p in polynomials)
    return max(p.degree() for p in polynomials), bits


def simplest_within(x: fmpq, tolerance: fmpq) -> fmpq:
    """The fraction of least denominator within ``tolerance`` of x, by continued fractions.

    >>> simplest_within(fmpq(3333, 10000), fmpq(1, 1000))
    1/3
    """
    nearest = fmpq((x + fmpq(1, 2)).floor())
    if abs(x - nearest) <= tolerance:
        return nearest
    low, high = x - tolerance, x + tolerance
    p, q, p_before, q_before = 1, 0, 0, 1
    while low.ceil() > high:
        whole = low.floor()
        p, q, p_before, q_before = whole * p + p_before, whole * q + q_before, p, q
        low, high = 1 / (high - whole), 1 / (low - whole)
    return fmpq(low.ceil() * p + p_before, low.ceil() * q + q_before)


def exact_root(x: fmpq, n: int) -> fmpq | None:
    """The n-th root of x ≥ 0, if it is rational."""
    if x < 0 or (x not in (0, 1) and n > x.height_bits()):
        return None
    root = x if x in (0, 1) else fmpq(x.p.root(n), x.q.root(n))
    return root if root**n == x else None


class Arithmetic:
    """Arithmetic within the limits above, and within one allowance of work for a whole input."""

    def __init__(self) -> None:
        self._allowance = _FIRST_ALLOWANCE
        self._budget = Budget(_SYMBOLIC_STEPS)

    def allow_for(self, characters: int) -> None:
        self._allowance += characters * _ALLOWANCE_PER_CHARACTER

    def spend(self, bits: int) -> None:
        if bits > self._allowance:
            raise LimitError("working out the expressions is over the limit on the amount of arithmetic")
        self._allowance -= bits

    @contextmanager
    def counting_steps(self) -> Iterator[None]:
        """Work with parameters, whose cost is known only as it goes."""
        try:
            with within(self._budget):
                yield
        except OutOfSteps:
            raise LimitError(
                "working out the expressions is over the limit on the amount of arithmetic"
            ) from None

    def admit(self, degree: int, bits: int) -> None:
        """Refuse a value of this degree whose largest coefficient has this many bits, or else pay for it."""
        if degree > MAX_DEGREE:
            raise LimitError(f"the degree is over the limit of {MAX_DEGREE}")
        if bits > MAX_DIGITS * _BITS_PER_DIGIT:
            raise LimitError(f"a number is over the limit of {MAX_DIGITS} digits")
        if (degree + 1) * bits > MAX_VALUE_DIGITS * _BITS_PER_DIGIT:
            raise LimitError(f"a polynomial is over the limit of {MAX_VALUE_DIGITS} digits in all")
        self.spend((degree + 1) * bits)

    def decimal(self, mantissa: str, exponent: str) -> fmpq:
        """The number with these digits (and perhaps a point), times ten to this power."""
        whole, _, fraction = mantissa.partition(".")
        size = exponent.lstrip("+-0")[:12]
        shift = int(size or 0) * (-1 if exponent.startswith("-") else 1) - len(fraction)
        length = len(whole) + len(fraction)
        self.admit(0, int(max(length, length + shift, -shift) * _BITS_PER_DIGIT))
        digits = fmpz(whole + fraction)
        return Rational(digits * fmpz(10) ** shift) if shift >= 0 else Rational(digits, fmpz(10) ** -shift)

    def apply(self, sign: str, a: Scalar, b: Scalar) -> Scalar:
        """a + b, a − b, a * b, a / b or a ^ b."""
        if getattr(a, "is_symbolic", False) or getattr(b, "is_symbolic", False):
            with self.counting_steps():
                return self._apply(sign, a, b)
        return self._apply(sign, a, b)

    def _apply(self, sign: str, a: Scalar, b: Scalar) -> Scalar:
        if sign == "^":
            return self._power(exact(a), exact(b))
        if sign == "/" and not b:
            raise EntryError("division by zero")
        result = exact(_OPERATIONS[sign](operand(a), b))  # at most about twice the size of its operands
        self.admit(*extent(result))
        return result

    def _power(self, base: Scalar, exponent: Scalar) -> Scalar:
        if exponent.level > NUMBER:
            raise EntryError(
                "an exponent depends on the variable, as in a delay, so the entry is not a rational function"
            )
        if exponent.is_symbolic:
            raise EntryError(
                f"the exponent {exponent:.40} is not a rational number; give it a value with --set"
            )
        if exponent.height_bits() > 32:
            raise LimitError("an exponent is over the limit of 9 digits")
        if exponent.q != 1:
            root = exact_root(base, int(exponent.q)) if isinstance(base, fmpq) else None
            if root is None and exponent.q == 2 and base.level == NUMBER:
                root = apply_function("sqrt", base)
            if root is None and isinstance(base, fmpq) and base > 0:
                return apply_function("exp", apply_function("log", base) * exponent)
            if root is None:
                raise EntryError(
                    f"a power with exponent {exponent} is irrational or complex here; "
                    "write the decimal or fraction that you want in its place"
                )
            base = root
        n = int(exponent.p)
        if n < 0:
            base, n = self.apply("/", 1, base), -n
        degree, bits = extent(base)
        if degree or bits > 1:
            self.admit(degree * n, (bits - 1 + degree.bit_length()) * n)
        return exact(base**n)
