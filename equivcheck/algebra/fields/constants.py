"""Parameters, irrational constants, and the elementary functions that make them.

π, square roots of rationals, and the sine and cosine of an angle are exact: their only relations are known.
The value of any other function is known by enclosures alone.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import cache
from math import prod
from typing import Any

from flint import arb, fmpq, fmpq_mpoly, fmpz

from ...errors import EntryError
from .functions import RationalFunction, written_terms
from .rationals import Polynomial, Rational, s
from .rings import Ring, Variable, in_natural_order, places_in, ring_of
from .symbolic import enclosure, from_parts, parts, ring_holding
from .tower import FUNCTION, NUMBER, Value, exact, operand, rational

# Each function that is known by enclosures, with the one rational argument at which its value is rational.
_ENCLOSED = (
    dict.fromkeys(["sinh", "tanh", "asin", "atan"], (0, 0))
    | dict.fromkeys(["cosh", "exp"], (0, 1))
    | dict.fromkeys(["log", "acos"], (1, 0))
)
FUNCTIONS = frozenset(["sqrt", "abs", "sin", "cos", "tan", "ln", "deg2rad", "rad2deg", *_ENCLOSED])

_MOST_BITS = 100  # of a number under a root, which is factored
_MOST_TURNS = 64  # the largest multiple of an angle

_APPLIED: dict[Variable, tuple[str, Value]] = {}  # the function and argument that a variable stands for


def value_of(variable: Variable) -> Value:
    ring = ring_of([variable])
    return from_parts(ring, ring.generator(variable), ring.one, NUMBER)


def parameter(name: str) -> Value:
    """The real parameter of this name."""
    if not name.isidentifier() or name in ("s", "z", "pi"):
        raise EntryError(f"{name!r} cannot be the name of a parameter")
    return value_of(Variable(name, (name,)))


PI = value_of(Variable("pi", enclosure=arb.pi))


def variables_in(values: Iterable[Value]) -> set[Variable]:
    """The variables that occur in some exact values."""
    found = set()
    for value in values:
        for p in written_terms(value) if getattr(value, "is_symbolic", False) else ():
            ring = ring_holding([p])
            found |= {ring.variables[i - 1] for part in parts(p, ring) for i in places_in(part) if i}
    return found


def parameters_in(values: Iterable[Value]) -> tuple[str, ...]:
    """The names of the parameters in some exact values."""
    names = {name for variable in variables_in(values) for name in variable.parameters}
    return tuple(sorted(names, key=in_natural_order))


def _applied(name: str, x: Value, **details: Any) -> Variable:
    """The variable that stands for name(x)."""
    parameters = parameters_in([x])
    ball: Callable[[], arb] | None = None if parameters else lambda: getattr(enclosure(x), name)()
    if ball and not ball().is_finite():
        raise EntryError(f"{name}({x:.60}) is not a finite real number, or is too large")
    variable = Variable(f"{name}({x})", parameters, ball, **details)
    _APPLIED[variable] = name, x
    return variable


@cache
def _root_of_prime(prime: int) -> Value:
    return value_of(_applied("sqrt", Rational(prime), relation=lambda root: root**2 - prime))


def _square_root(x: Value) -> Value:
    if x < 0:
        raise EntryError(f"sqrt({x:.60}) is complex, and complex entries are not supported")
    if x.is_symbolic:
        return value_of(_applied("sqrt", x, is_independent=False)) if x else Rational()
    whole = x.p * x.q
    if (root := whole.isqrt()) ** 2 == whole:
        return Rational(root, x.q)
    if x.height_bits() > _MOST_BITS:
        return value_of(_applied("sqrt", x, is_independent=False))
    powers = [(int(prime), int(power)) for part in (x.p, x.q) for prime, power in fmpz(part).factor()]
    roots = (prime ** (k // 2) * (_root_of_prime(prime) if k % 2 else 1) for prime, k in powers)
    return prod(roots, start=Rational(1, x.q))


def _added(a: tuple[Value, Value], b: tuple[Value, Value]) -> tuple[Value, Value]:
    return a[0] * b[0] - a[1] * b[1], a[1] * b[0] + a[0] * b[1]


def _on_circle(angle: Value, family: str = "") -> tuple[Value, Value]:
    """Variables for the cosine and sine of one angle."""
    is_independent = bool(parameters_in([angle]))
    sine = _applied("sin", angle, is_independent=is_independent, family=family)
    tie = {"partners": (sine,), "relation": lambda c, n: c**2 + n**2 - 1}
    cosine = _applied("cos", angle, is_independent=is_independent, **tie)
    ring = ring_of([cosine])
    return tuple(from_parts(ring, ring.generator(v), ring.one, NUMBER) for v in (cosine, sine))


def _cosine_and_sine(x: Value) -> tuple[Value, Value]:
    """A sum of multiples of angles is expanded, so that the circle's equation is the only relation."""
    ring, total = ring_holding([x]), (Rational(1), Rational(0))
    top, bottom = parts(x, ring)
    for powers, c in top.terms():
        unit = from_parts(ring, ring.context.term(1, powers), bottom, NUMBER)
        if parameters_in([unit]):
            if not bottom.is_one() or not variables_in([unit]).isdisjoint(_APPLIED):
                raise EntryError(f"the angle {x:.60} is not a sum of products of parameters; give it a name")
            step, turns = _on_circle(unit / c.q, ",".join(parameters_in([unit]))), int(c.p)
        elif str(unit) == "pi" and (12 * c).q == 1:
            two, six = _square_root(Rational(2)), _square_root(Rational(6))
            step, turns = ((six + two) / 4, (six - two) / 4), int(12 * c) % 24
        else:
            step, turns = _on_circle(unit * abs(c)), 1 if c > 0 else -1
        if abs(turns) > _MOST_TURNS:
            raise EntryError(f"the angle {x:.60} is over the limit of {_MOST_TURNS} times a parameter")
        for _ in range(abs(turns)):
            total = _added(total, (step[0], step[1] if turns > 0 else -step[1]))
    return total


def apply_function(name: str, x: Value) -> Value:
    """One of ``FUNCTIONS`` at a number."""
    if name in ("deg2rad", "rad2deg"):
        return x * (PI / 180) ** (1 if name == "deg2rad" else -1)
    if name in ("sin", "cos", "tan"):
        cosine, sine = _cosine_and_sine(x)
        if name == "tan" and not cosine:
            raise EntryError(f"tan({x}) is not a finite number")
        return sine if name == "sin" else cosine if name == "cos" else sine / cosine
    if names := parameters_in([x]):
        raise EntryError(
            f"{name}({x:.60}) is not a rational function of {names[0]}; "
            "give it a name of its own, or give the parameter a value with --set"
        )
    if name in ("abs", "sqrt"):
        return abs(x) if name == "abs" else _square_root(x)
    name = "log" if name == "ln" else name
    if not x.is_symbolic and x == _ENCLOSED[name][0]:
        return Rational(_ENCLOSED[name][1])
    if name == "exp" and not x.is_symbolic and x > 0 and x != 1:
        return 1 / apply_function(name, -x)
    return value_of(_applied(name, x, is_independent=False))


def _evaluated(ring: Ring, p: fmpq_mpoly, images: Mapping[int, Value]) -> Value:
    numbers = {i: fmpq(x) for i, x in images.items() if not x.is_symbolic}
    p = p.subs(numbers) if numbers else p
    if (place := next((i for i in places_in(p) if i in images), None)) is None:
        return from_parts(ring, p, ring.one, Polynomial.level)
    total = s * 0
    for coefficient in reversed(ring.slices(p, place)):
        total = total * images[place] + _evaluated(ring, coefficient, images)
    return total


def with_images(value: Value, image: Callable[[Variable], Value | None]) -> Value:
    """``value``, at its own level, with each variable that has an image replaced by it."""
    if not getattr(value, "is_symbolic", False):
        return operand(value)
    if value.level == FUNCTION:
        return RationalFunction(*(with_images(p, image) for p in written_terms(value)))
    ring = ring_holding([value])
    images = {ring.place[v]: x for v in variables_in([value]) if (x := image(v)) is not None}
    if not images:
        return value
    top, bottom = (_evaluated(ring, p, images) for p in parts(value, ring))
    return (top if value.level > NUMBER else top[0]) / bottom[0]


def substitute(value: Value, values: Mapping[str, Any]) -> Value:
    """``value`` with numbers, or other parameters, in place of the named parameters."""

    def image(variable: Variable) -> Value | None:
        if values.keys().isdisjoint(variable.parameters):
            return None
        if variable not in _APPLIED:
            return rational(values[variable.name])
        name, argument = _APPLIED[variable]
        return apply_function(name, exact(substitute(argument, values)))

    try:
        return with_images(value, image)
    except ZeroDivisionError:
        raise EntryError(f"these values of the parameters make a denominator of {value:.200} zero") from None
