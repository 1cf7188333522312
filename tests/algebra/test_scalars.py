import pickle
from decimal import Decimal
from fractions import Fraction
from itertools import product

import pytest
import sympy
from flint import fmpq, fmpq_poly, fmpz, fmpz_poly

from equivcheck.algebra import (
    RationalFunction,
    entry_text,
    irreducible_factors,
    monic,
    polynomial,
    rational,
    s,
)
from equivcheck.algebra.fields import entry_latex, exact, gcd, lcm, rational_function
from equivcheck.algebra.fields.text import aligned
from equivcheck.errors import EntryError, SingularError

F = RationalFunction
FUNCTIONS = [F(0), F(3), F(s), F(1, s), F(s + 1, s), F(2 * s, 3 * s**2 - 3), F(s - 1, s + 1)]


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (2, fmpq(2)),
        (fmpz(2), fmpq(2)),
        (Fraction(-1, 3), fmpq(-1, 3)),
        (0.1, fmpq(1, 10)),
        (Decimal("2.50"), fmpq(5, 2)),
        ("1/3", fmpq(1, 3)),
        (fmpq_poly([5]), fmpq(5)),
        (fmpq_poly(0), fmpq(0)),
        (fmpz_poly([1, 2]), 2 * s + 1),
        (F(2 * s, s), fmpq(2)),
        (F(s**2, s), s),
        (F(1, s), F(1, s)),
        (sympy.Symbol("s") / 2, s / 2),
    ],
)
def test_a_value_lands_in_the_narrowest_ring(value, expected):
    assert isinstance(exact(value), type(expected))
    assert exact(value) == expected


@pytest.mark.parametrize(
    ("convert", "value", "message"),
    [
        (exact, 1j, "not a real number"),
        (exact, None, "not a real number"),
        (rational, s, "s depends on s"),
        (polynomial, F(1, s), "1/s is not a polynomial"),
    ],
)
def test_a_value_outside_the_ring_is_refused(convert, value, message):
    with pytest.raises(EntryError, match=message):
        convert(value)


def test_conversions():
    assert polynomial([1, "1/2", 0, fmpq(3)]) == 3 * s**3 + s / 2 + 1
    assert polynomial(4) == 4 * s**0
    assert rational_function("1/2") == F(1, 2)
    assert rational_function(s).num == s


def test_fractions_are_in_lowest_terms_with_a_monic_denominator():
    x = F(4 * s**2 - 4, 2 * s**2 + 2 * s)
    assert (x.num, x.den) == (2 * s - 2, s)
    assert (F(0, s).num, F(0, s).den) == (0, 1)
    assert (F(s, 2).num, F(s, 2).den) == (s / 2, 1)


def test_field_operations_commute_with_evaluation():
    for x, y in product(FUNCTIONS, repeat=2):
        a, b = x(7), y(7)
        assert ((x + y)(7), (x - y)(7), (x * y)(7), (-x)(7), (x**3)(7)) == (a + b, a - b, a * b, -a, a**3)
        assert (x == y, bool(x)) == (x is y, a != 0)
        if y:
            assert ((x / y)(7), (y**-2)(7), (2 / y)(7), (y**0)(7)) == (a / b, b**-2, 2 / b, 1)


def test_mixed_operations():
    x = F(1, s)
    assert (x + 2, s + x, x * s, 3 * x, x / s) == (F(2 * s + 1, s), F(s**2 + 1, s), 1, F(3, s), F(1, s**2))
    assert (1 - x, x - 1) == (F(s - 1, s), F(1 - s, s))
    assert x != 1 and x != "1/s" and F(s) == s and F(s) != 1
    for operation in (lambda: x + None, lambda: x * None):
        with pytest.raises(TypeError):
            operation()


def test_division_by_zero_and_evaluation_at_a_pole():
    with pytest.raises(SingularError, match="division by zero"):
        F(1) / F(0)
    with pytest.raises(SingularError, match="1/s has a pole at 0"):
        F(1, s)(0)


def test_fractions_are_values():
    assert len({*FUNCTIONS, *pickle.loads(pickle.dumps(FUNCTIONS))}) == len(FUNCTIONS)
    assert hash(F(3)) == hash(3)
    assert repr(F(1, s + 1)) == "RationalFunction('1', 's + 1')"


def test_polynomial_helpers():
    assert (monic(2 * s + 1), monic(0 * s)) == (s + fmpq(1, 2), 0)
    assert (lcm([]), lcm([2 * s, s**2 - s, 3 * s**0, s**2, s**2])) == (1, s**3 - s**2)
    assert (gcd([]), gcd([0 * s, 2 * s**2, 3 * s**3 + s]), gcd([s, s + 1, s])) == (0, s, 1)
    p = 6 * (s**2 + 1) * (2 * s + 1) ** 2 * (s - 3)
    assert irreducible_factors(p) == [(s - 3, 1), (s + fmpq(1, 2), 2), (s**2 + 1, 1)]
    assert irreducible_factors(s**0) == []


@pytest.mark.parametrize(
    ("value", "text", "latex"),
    [
        (fmpq(-1, 3), "-1/3", r"-\frac{1}{3}"),
        (fmpq(2, 3), "2/3", r"\frac{2}{3}"),
        (fmpq(-2), "-2", "-2"),
        (5, "5", "5"),
        (0 * s, "0", "0"),
        (-(s**2) + 3 * s - 1, "-s^2 + 3*s - 1", "-s^{2} + 3 s - 1"),
        (s**10 / 2 + s, "1/2*s^10 + s", r"\frac{1}{2} s^{10} + s"),
        (F(s + 1), "s + 1", "s + 1"),
        (F(s + 1, s), "(s + 1)/s", r"\frac{s + 1}{s}"),
        (F(1, 2 * s + 2), "(1/2)/(s + 1)", r"\frac{\frac{1}{2}}{s + 1}"),
    ],
)
def test_text_and_latex(value, text, latex):
    assert (entry_text(value), entry_latex(value)) == (text, latex)
    assert exact(text) == value


def test_alignment():
    assert aligned([["1", "-20"], ["300", "4"]]) == ["[  1  -20]", "[300    4]"]
