"""The grammar of an entry and its limits, against SymPy and Python's fractions."""

from fractions import Fraction

import pytest
import sympy
from flint import fmpq, fmpq_poly
from hypothesis import given, settings
from hypothesis import strategies as st

from equivcheck.algebra import RationalFunction, entry_text, s
from equivcheck.algebra.arithmetic import Arithmetic, LimitError, exact_root, extent, simplest_within
from equivcheck.algebra.fields import exact, rational_function
from equivcheck.algebra.parsing import Context, parse_entry, quoted, source_text
from equivcheck.errors import EntryError

rationals = st.fractions(-50, 50, max_denominator=60).map(exact)
polynomials = st.lists(rationals, max_size=5).map(fmpq_poly)
functions = st.builds(RationalFunction, polynomials, polynomials.filter(bool))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("0", fmpq(0)),
        ("-0.10", fmpq(-1, 10)),
        ("-6/4", fmpq(-3, 2)),
        (" +.5 ", fmpq(1, 2)),
        ("1./2", fmpq(1, 2)),
        ("-1.5e-3", fmpq(-3, 2000)),
        ("1.25E+003", fmpq(1250)),
        ("1D2", fmpq(100)),
        ("--2", fmpq(2)),
        ("-2^2", fmpq(-4)),
        ("2^-2", fmpq(1, 4)),
        ("2^3^2", fmpq(512)),
        ("8/4/2 - 3 - 2", fmpq(-4)),
        ("0^0", fmpq(1)),
        ("(-1)^999999999", fmpq(-1)),
        ("(8/27)^(-2/3)", fmpq(9, 4)),
        ("sqrt(6.25) + abs(-1) + cos(0) + sin(0) + log(1) + exp(0)", fmpq(11, 2)),
        ("s - s", fmpq(0)),
        ("2s+1", 2 * s + 1),
        ("3 z**2", 3 * s**2),
        ("s(s + 1)(s - 1)", s**3 - s),
        ("1/2*s", s / 2),
        ("(s^2 - 1)/(s + 1)", s - 1),
        ("−2·s²\u00a0– １", -2 * s**2 - 1),
        ("s⁻¹", RationalFunction(1, s)),
        ("(s+1)/(s + 2)**2", RationalFunction(s + 1, (s + 2) ** 2)),
    ],
)
def test_examples(text, expected):
    value = parse_entry(text)
    assert isinstance(value, type(expected)) and value == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("1 +", "ends too soon"),
        ("(1", r"closing \) is missing"),
        ("1)", "unexpected"),
        ("(1]", "unexpected"),
        ("1 000", "no operator stands between '1' and '000'"),
        ("1,5", "'1,5' has a decimal comma"),
        ("1/0", "division by zero"),
        ("1/(s - s)", "division by zero"),
        ("0^-1", "division by zero"),
        ("1/s(s + 1)", "add brackets"),
        ("NaN", "NaN is not a finite number"),
        ("-Inf", "Inf is not a finite number"),
        ("1 + 2j", "complex"),
        ("sqrt", "sqrt is a function"),
        ("sqrt(-4)", "complex"),
        ("(-2)^(1/3)", "irrational"),
        ("s^0.5", "irrational"),
        ("2^s", "not a rational function"),
        ("exp(-s)", "not a rational function"),
        ("s + z", "both s and z"),
        ("__import__('os')", "unexpected"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(EntryError, match=cause):
        parse_entry(text)


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("s^999999999", "degree"),
        ("s^1001", "degree"),
        ("s^600*s^401", "degree"),
        ("1/s^600/s^401", "degree"),
        ("((s^99)^99)^99", "degree"),
        ("1e999999999", "100000 digits"),
        ("1e-100001", "100000 digits"),
        ("1e" + "9" * 5000, "100000 digits"),
        ("1" * 100_001, "100000 digits"),
        ("9^9^9^9", "100000 digits"),
        ("1e60000*1e60000", "100000 digits"),
        ("2^9999999999", "exponent"),
        ("(s + 1e50)^900", "in all"),
        ("(" * 51 + "1" + ")" * 51, "nested"),
        ("1^" * 5000 + "1", "nested"),
        ("+".join(["1e99000"] * 2000), "amount of arithmetic"),
    ],
    ids=lambda text: text[:20],
)
def test_limits(text, limit):
    with pytest.raises(LimitError, match=limit):
        parse_entry(text)


def test_values_at_the_limits_are_read():
    assert parse_entry("(s + 1)^1000") == (s + 1) ** 1000
    assert parse_entry("9" * 100_000) + 1 == fmpq(10) ** 100_000
    assert parse_entry("(" * 50 + "1" + ")" * 50) == 1
    assert parse_entry("+".join(["(1)"] * 100) + "-" * 5000 + "1") == 101
    large = fmpq_poly([fmpq(7) ** (3000 + k) / 3**2000 for k in range(100)])
    assert parse_entry(entry_text(large)) == large


@given(rationals | polynomials | functions)
@settings(max_examples=200)
def test_what_we_write_reads_back(value):
    assert parse_entry(entry_text(value)) == exact(value)


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_a_decimal_is_exactly_what_is_typed(x):
    assert parse_entry(repr(x)) == exact(Fraction(repr(x)))


expressions = st.recursive(
    st.sampled_from(["s", "0", "1", "2", "7"]),
    lambda inner: st.one_of(
        st.builds("{} {} {}".format, inner, st.sampled_from("+-*/"), inner),
        st.builds("-({})".format, inner),
        st.builds("({})**{}".format, inner, st.integers(-2, 3)),
    ),
    max_leaves=8,
)


@given(expressions)
@settings(max_examples=150)
def test_precedence_agrees_with_sympy(text):
    point = fmpq(1009, 31)
    try:
        value = rational_function(parse_entry(text))(point)
    except EntryError as error:
        assert "division by zero" in str(error) and ("/" in text or "**-" in text)
    else:
        assert str(value) == str(sympy.sympify(text).subs("s", sympy.Rational(1009, 31)))


@given(st.text() | st.text("0129sz+-*/^().e, ", max_size=25))
@settings(max_examples=300)
def test_any_text_gives_a_value_or_our_error(text):
    try:
        value = parse_entry(text)
    except EntryError as error:
        assert len(str(error).splitlines()) == 1
    else:
        assert parse_entry(entry_text(value)) == value


def test_a_context_fills_symbols_and_rationalises_decimals_only():
    context = Context({"K": fmpq(2), "unused": fmpq(1)}, fmpq(1, 10**6))
    assert parse_entry("K*s + 0.3333333333", context) == 2 * s + fmpq(1, 3)
    assert parse_entry("-0.6666667", context) == fmpq(-2, 3)
    assert parse_entry("3333333/10000000", context) == fmpq(3333333, 10**7)
    assert context.used == {"K"}


@given(rationals, st.integers(2, 300))
def test_simplest_within_agrees_with_a_search(x, n):
    tolerance = fmpq(1, n)
    found = simplest_within(x, tolerance)
    close = (q for q in range(1, n + 1) if ((x - tolerance) * q).ceil() <= (x + tolerance) * q)
    assert abs(found - x) <= tolerance and found.q == next(close)


def test_exact_roots():
    assert [exact_root(fmpq(x), 5) for x in (0, 1, 32, 33, -32)] == [0, 1, 2, None, None]
    assert exact_root(fmpq(2), 10**9) is None and exact_root(fmpq(4, 3), 2) is None


def test_extent_and_allowance():
    assert [extent(x) for x in (fmpq(1, 8), s**2 / 16, RationalFunction(5, s**3))] == [(0, 4), (2, 5), (3, 3)]
    arithmetic = Arithmetic()
    arithmetic.spend(2**27)
    with pytest.raises(LimitError):
        arithmetic.spend(1)
    arithmetic.allow_for(1)
    arithmetic.admit(9, 100)
    with pytest.raises(LimitError):
        arithmetic.spend(1)


def test_text_of_other_libraries_values():
    x = sympy.Symbol("s")
    assert parse_entry(source_text((0.1 + 0.2) * x)) == s * fmpq(30000000000000004, 10**17)
    assert parse_entry(source_text(sympy.Float("0.1", 40))) == fmpq(1, 10)
    assert parse_entry(source_text(sympy.Poly(x**2 + 1))) == s**2 + 1
    assert source_text(0.1) == "0.1"
    assert quoted("a\n") == "'a\\n'" and quoted("x" * 41) == repr("x" * 37 + "...")


def test_a_long_decimal_can_be_rationalized():
    assert parse_entry("0." + "3" * 200, Context(tolerance=fmpq(1, 10**9))) == fmpq(1, 3)
