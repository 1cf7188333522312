"""Functions of numbers, of text and of polynomials' coefficients."""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from functools import partial, reduce
from math import factorial
from typing import Any

from ....algebra import polynomial, rational, s
from ....algebra.parsing import FUNCTIONS, parse_entry, quoted
from ....errors import EntryError
from ..assembly import DELAY
from ..matrices import complex_number, parts
from ..operators import Operators
from ..values import (
    ONE,
    ZERO,
    Complex,
    Identity,
    InexactError,
    Items,
    Struct,
    Substitution,
    System,
    Table,
    Unknown,
    Variable,
    as_table,
    collapsed,
    contents,
    has_variable,
    is_number,
    is_scalar,
    vector,
    whole_number,
)
from .table import function

_EVERYWHERE = "matlab julia numpy math sympy"


def each(on: Operators, of_entry: Callable[[Any], Any], value: Any) -> Any:
    return of_entry(value) if is_scalar(value) else on.matrices.mapped(of_entry, as_table(value))


def _elementary(name: str, on: Operators, value: Any) -> Any:
    def of_entry(x: Any) -> Any:
        if name == "sqrt" and is_number(x) and x < 0:
            return Complex(ZERO, of_entry(-x))
        if isinstance(x, Complex):
            if name != "abs":
                raise EntryError(f"{name}(...) of a complex number is not worked out")
            return on.context.function("sqrt", on.matrices.dot(x, x))
        result = on.context.function(name, parts(x)[0])
        return int(result) if name == "abs" and type(x) is int else result

    if name == "exp" and (isinstance(value, System) or has_variable(value)):
        raise EntryError(DELAY)
    is_matrix = (
        isinstance(value, Table)
        and value.size > 1
        and ((on.language == "julia" and not on.entrywise) or value.style == "sympy")
    )
    if is_matrix and name != "abs":
        raise InexactError(f"{name} of a matrix has no exact form")
    return each(on, of_entry, value)


for _name in FUNCTIONS:
    function(f"{_EVERYWHERE}: {_name}", keeps_class=True)(partial(_elementary, _name))
function("python: abs", "sympy: Abs", keeps_class=True)(partial(_elementary, "abs"))
function("numpy math: radians")(partial(_elementary, "deg2rad"))
function("numpy: arctan")(partial(_elementary, "atan"))


def _in_degrees(name: str, on: Operators, value: Any) -> Any:
    return _elementary(name, on, _elementary("deg2rad", on, value))


for _name in ("sin", "cos", "tan"):
    function(f"matlab julia: {_name}d")(partial(_in_degrees, _name))


@function("matlab julia numpy math: log10")
def _log10(on: Operators, value: Any) -> Any:
    def of_entry(x: Any) -> Any:
        if is_number(x) and re.fullmatch("(1/)?10*", digits := str(x)):
            return rational(digits.count("0") * (-1 if "/" in digits else 1))
        return on.apply("/", _elementary("log", on, x), _elementary("log", on, 10))

    return each(on, of_entry, value)


@function("matlab control: db2mag")
def _db2mag(on: Operators, value: Any) -> Any:
    return each(on, lambda x: on.apply("^", 10 * ONE, on.apply("/", x, 20)), value)


def _number(value: Any) -> Any:
    if not is_number(value):
        raise EntryError("a rational number is needed here")
    return parts(value)[0]


def _rounding(rule: Callable[[Any], Any], on: Operators, value: Any) -> Any:
    return each(on, lambda x: rational(rule(_number(x))), value)


def _half_away(x: Any) -> Any:
    return (x + ONE / 2).floor() if x > 0 else (x - ONE / 2).ceil()


function(f"{_EVERYWHERE}: floor")(partial(_rounding, lambda x: x.floor()))
function(f"{_EVERYWHERE}: ceil")(partial(_rounding, lambda x: x.ceil()))
function("matlab: round")(partial(_rounding, _half_away))
function("julia numpy: round")(partial(_rounding, lambda x: round(Fraction(int(x.p), int(x.q)))))
function("matlab: fix", "julia: trunc")(partial(_rounding, lambda x: x.ceil() if x < 0 else x.floor()))
function("matlab julia numpy: sign")(partial(_rounding, lambda x: (x > 0) - (x < 0)))


@function("python: int", "julia: Int")
def _int(on: Operators, value: Any) -> Any:
    x = _number(collapsed(value))
    return int(x.ceil() if x < 0 else x.floor())


def _binary(sign: str, on: Operators, a: Any, b: Any) -> Any:
    return on.matrices.entrywise(sign, a, b)


for _spelling, _sign in {
    "matlab julia: mod": "mod",
    "matlab julia: rem": "rem",
    "julia: div": "div",
    "matlab: power": "^",
    "math python: pow": "^",
}.items():
    function(_spelling)(partial(_binary, _sign))


@function("matlab julia math: factorial")
def _factorial(on: Operators, n: Any) -> Any:
    on.context.admit(0, whole_number(n) * whole_number(n).bit_length())
    return factorial(whole_number(n))


@function("matlab: nchoosek", "julia sympy: binomial", "math: comb")
def _binomial(on: Operators, n: Any, k: Any) -> Any:
    return _factorial(on, n) // _factorial(on, k) // _factorial(on, whole_number(n) - whole_number(k))


@function("matlab julia numpy: real", "attribute: real", view=True, keeps_class=True)
def _real(on: Operators, value: Any) -> Any:
    return each(on, lambda x: parts(x)[0], value)


@function("matlab julia numpy: imag", "attribute: imag", view=True, keeps_class=True)
def _imag(on: Operators, value: Any) -> Any:
    return each(on, lambda x: parts(x)[1], value)


@function("matlab julia numpy method: conj conjugate", view=True, keeps_class=True)
def _conj(on: Operators, value: Any) -> Any:
    if has_variable(value):
        raise EntryError("the conjugate of a function of s is not worked out")
    return each(on, lambda x: complex_number(parts(x)[0], -parts(x)[1]), value)


@function("matlab julia python: complex")
def _complex(on: Operators, re: Any, im: Any = ZERO) -> Any:
    return on.apply("+", re, on.apply("*", Complex(ZERO, ONE), im))


@function(
    "matlab: str2sym double full simplify expand collect",
    "julia: Float64 Rational big Array Vector collect copy deepcopy simplify expand Sym",
    "python: float Fraction Decimal",
    "numpy: float64 double",
    "sympy: S Integer sympify simplify expand cancel together factor ratsimp",
    "method: simplify expand doit as_expr cancel together factor",
    keeps_class=True,
)
def same(on: Operators, value: Any) -> Any:
    """The value in another type, or in another form, which is all one to exact arithmetic."""
    if isinstance(value, str):
        return parse_entry(value, on.context)
    if isinstance(value, (System, Identity)):
        return value
    return (
        parts(value)[0]
        if isinstance(value, int)
        else value
        if is_scalar(value)
        else on.matrices.real(as_table(value))
    )


function("julia: float", view=True)(same)
function("julia: convert", view=True)(lambda on, kind, value: same(on, value))


@function("sympy: Rational", "python: Fraction")
def _fraction(on: Operators, numerator: Any, denominator: Any = 1) -> Any:
    return on.apply("/", same(on, numerator), denominator)


@function("matlab: strcmp isequal")
def _equal(on: Operators, a: Any, b: Any) -> bool:
    return on.equal(a, b)


@function("matlab: strcmpi")
def _equal_in_any_case(on: Operators, a: Any, b: Any) -> bool:
    return on.equal(_lower(on, a), _lower(on, b))


@function("matlab method: lower", "julia: lowercase")
def _lower(on: Operators, text: Any) -> Any:
    return text.lower() if isinstance(text, str) else text


@function("matlab method: upper", "julia: uppercase")
def _upper(on: Operators, text: Any) -> Any:
    return text.upper() if isinstance(text, str) else text


@function("matlab: struct", "python: SimpleNamespace", lenient=True)
def _struct(on: Operators, /, *pairs: Any, **keywords: Any) -> Struct:
    keys, values = pairs[::2], pairs[1::2]
    are_cells = any(isinstance(x, Table) and x.style == "cell" for x in values)
    if len(pairs) % 2 or are_cells or not all(isinstance(key, str) for key in keys):
        raise EntryError("struct(...) is understood with pairs of a name and a value")
    return Struct({key: Variable(value) for key, value in (*zip(keys, values), *keywords.items())})


@function("python: dict", "julia: Dict", lenient=True)
def _dictionary(on: Operators, /, *pairs: Any, **keywords: Any) -> Any:
    entries = contents(pairs[0]) if on.language == "python" and len(pairs) == 1 else list(pairs)
    is_paired = all(isinstance(x, Items) and len(x.items) == 2 for x in entries)
    if not is_paired or not all(isinstance(x, Items) for x in pairs):
        raise EntryError("a dictionary is understood with text for its keys")
    if any(is_scalar(x.items[0]) and not is_number(x.items[0]) for x in entries):
        return Substitution([x.items for x in entries])
    return _struct(on, *(x for entry in entries for x in entry.items), **keywords)


def with_coefficients(on: Operators, coefficients: Any) -> Any:
    """The polynomial, from the highest power down."""
    entries = vector(coefficients)
    on.matrices.admit(1, 1, len(entries) - 1, 64)
    if not entries or any(map(has_variable, entries)):
        raise EntryError("coefficients are a list of numbers, highest power first")
    re, im = (on.matrices.scalar("+", polynomial(side[::-1]), ZERO) for side in zip(*map(parts, entries)))
    return complex_number(re, im)


def with_roots(on: Operators, roots: Any) -> Any:
    factors = (on.matrices.scalar("-", s, root) for root in vector(roots))
    return reduce(partial(on.matrices.scalar, "*"), factors, ONE)


def coefficients_of(on: Operators, p: Any, count: int | None = None) -> Table:
    """A row, from the highest power down."""
    re, im = map(polynomial, parts(p))
    top = max(re.degree(), im.degree(), 0) if count is None else count - 1
    row = on.matrices.build(1, top + 1, lambda _, j: complex_number(re[top - j], im[top - j]))
    return on.matrices.transpose(row) if on.language == "julia" else row.styled("", on.language == "python")


@function("matlab julia: conv", "numpy scipy: convolve", "numpy: polymul")
def _conv(on: Operators, a: Any, b: Any) -> Any:
    product = on.matrices.scalar("*", with_coefficients(on, a), with_coefficients(on, b))
    row = coefficients_of(on, product, len(vector(a)) + len(vector(b)) - 1)
    heights = [len(as_table(x).rows) for x in (a, b) if as_table(x).size > 1]
    if on.language != "matlab" or max(heights, default=1) == 1:
        return row
    if 1 in heights:
        raise EntryError("conv(...) of a row and a column is not understood")
    return on.matrices.transpose(row)


@function("numpy: polyadd polysub")
def _polyadd(on: Operators, a: Any, b: Any) -> Any:
    total = on.matrices.scalar(
        "+" if on.called == "polyadd" else "-", with_coefficients(on, a), with_coefficients(on, b)
    )
    return coefficients_of(on, total, max(len(vector(a)), len(vector(b))))


@function("matlab numpy: poly", "matlab: charpoly")
def _poly(on: Operators, value: Any) -> Any:
    table = as_table(value)
    p = on.matrices.eliminated(table).charpoly() if min(table.shape) > 1 else with_roots(on, table)
    return coefficients_of(on, p)


@function("matlab: sym2poly")
def _sym2poly(on: Operators, p: Any) -> Any:
    return coefficients_of(on, p)


@function("matlab: poly2sym")
def _poly2sym(on: Operators, coefficients: Any, variable: Any) -> Any:
    return polyval(on, coefficients, variable)


@function("matlab numpy: polyval")
def polyval(on: Operators, coefficients: Any, x: Any) -> Any:
    return reduce(
        lambda total, c: on.apply("+", on.apply(".*" if on.language != "python" else "*", total, x), c),
        vector(coefficients),
        ZERO,
    )


@function("matlab: polyvalm")
def _polyvalm(on: Operators, coefficients: Any, A: Any) -> Any:
    A = as_table(A)
    total = on.matrices.filled(len(A.rows), A.ncols, ZERO)
    for c in vector(coefficients):
        total = on.matrices.entrywise(
            "+", on.matrices.product(total, A), on.matrices.identity(len(A.rows), A.ncols, c)
        )
    return total


@function("matlab: exist")
def _exist(on: Operators, name: Any, kind: Any = "var") -> Any:
    value = on.variable(name)
    if kind != "var" or isinstance(value, Unknown):
        raise EntryError(f"it is not known whether {quoted(name)} exists")
    return value is not None


@function("matlab: isfield", lenient=True)
def _isfield(on: Operators, struct: Any, key: Any) -> bool:
    if not isinstance(key, str):
        raise EntryError("isfield(...) is understood for one name")
    return isinstance(struct, Struct) and key in struct.fields


function("numpy: square", keeps_class=True)(lambda on, value: each(on, lambda x: on.apply("*", x, x), value))
