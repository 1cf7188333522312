"""Random models with parameters, and the check of their cases against the numeric engine."""

from fractions import Fraction
from itertools import product

import sympy

import equivcheck as ec
from equivcheck.algebra import PolyMatrix, polynomial, rational
from equivcheck.algebra.fields import substitute
from equivcheck.errors import EquivcheckError
from equivcheck.systems import Descriptor, RightMFD, SystemMatrix, TransferMatrix

KINDS = ("state", "descriptor", "transfer", "fraction", "rosenbrock", "polynomial")
_ENTRIES = ["0"] * 7 + ["1", "1", "-1", "-1", "2", "a", "b", "-a", "a + 1", "a*b", "b - 2", "1/b", "a^2 - 1"]


def random_model(kind, dice):
    def numbers(rows, columns):
        return [[dice.choice(_ENTRIES) for _ in range(columns)] for _ in range(rows)]

    def polynomials(rows, columns, degree=1):
        def entry():
            return " + ".join(f"({x})*s^{k}" for k, x in enumerate(numbers(1, degree + 1)[0]))

        return [[entry() for _ in range(columns)] for _ in range(rows)]

    n, m, p = dice.randint(1, 3), dice.randint(1, 2), dice.randint(1, 2)
    time = {"sample_time": dice.choice([None, None, 1])}
    while True:
        try:
            if kind in ("state", "descriptor"):
                matrices = numbers(n, n), numbers(n, m), numbers(p, n), numbers(p, m)
                model = (
                    ec.StateSpace(*matrices, **time)
                    if kind == "state"
                    else Descriptor(numbers(n, n), *matrices, **time)
                )
            elif kind == "transfer":
                pairs = zip(polynomials(p, m), polynomials(p, m, 2 if m * p < 4 else 1))
                model = TransferMatrix([[f"({x})/({y})" for x, y in zip(*pair)] for pair in pairs], **time)
            elif kind == "fraction":
                model = RightMFD(polynomials(p, m), polynomials(m, m, 3 - m), **time)
            elif kind == "rosenbrock":
                r = min(n, 2)
                blocks = polynomials(r, r), polynomials(r, 1), polynomials(1, r), polynomials(1, 1, 0)
                model = SystemMatrix(*blocks, **time)
            else:
                model = PolyMatrix(polynomials(n, m, dice.randint(1, 2)))
            if model.parameters() and (kind != "descriptor" or model.is_regular()):
                return model
        except EquivcheckError:
            continue


def at(text, point):
    return substitute(rational(text), point)


def first_case(document, name, point):
    if name not in document["cases"]:
        return document[name]
    for case in document["cases"][name]:
        if (
            all(at(p, point) == 0 for p in case["zero"])
            and all(at(p, point) != 0 for p in case["nonzero"])
            and all(at(p, point) > 0 for p in case["positive"])
        ):
            return case["value"]
    raise AssertionError("the last case has conditions")


def exceptional_points(document, dice):
    """Rational points on the set of each case's equations, found by SymPy.

    A line along each axis meets the large sets. The solver finds isolated points too, but may never end on
    equations of higher degree.
    """
    names = document["parameters"]
    symbols = dict(zip(names, sympy.symbols(names)))
    equations = {
        tuple(case["zero"]) for cases in document["cases"].values() for case in cases if case["zero"]
    }
    for zero in sorted(equations):
        polynomials = [sympy.parse_expr(p.replace("^", "**"), symbols) for p in zero]
        for x in symbols.values():
            fixed = {y: dice.choice([-3, -1, 2, 5]) for y in symbols.values() if y != x}
            common = sympy.gcd_list([sympy.expand(p.subs(fixed)) for p in polynomials])
            for root in sympy.Poly(common, x, domain="QQ").ground_roots() if common != 0 else ():
                yield {str(y): str(value) for y, value in (fixed | {x: root}).items()}
        if all(sympy.total_degree(p) <= 3 for p in polynomials):
            for solution in sympy.solve(polynomials, list(symbols.values()), dict=True):
                free = {x: dice.choice([-3, -1, 2, 5]) for x in symbols.values() if x not in solution}
                point = {name: sympy.S(solution.get(x, x)).subs(free) for name, x in symbols.items()}
                if all(value.is_Rational for value in point.values()):
                    yield {name: str(value) for name, value in point.items()}


def grid(names, values=(-2, -1, 0, Fraction(1, 2), 1, 2)):
    return [dict(zip(names, point)) for point in product(values, repeat=len(names))]


def assert_agrees(model, document, points):
    """At each point, each field that is given is what the numeric engine finds. Returns the points tried."""
    fields = [name for name in {*document, *document["cases"]} if name != "kind"]
    tried = 0
    for point in points:
        if any(at(p, point) == 0 for p in document["assumes_nonzero"]):
            continue
        numeric = ec.analyze(model.substitute(point))
        numeric = ec.analyze(model.substitute(point), only=[x for x in fields if x in numeric]).to_json()
        for name in numeric.keys() & fields:
            value = first_case(document, name, point)
            if name == "smith_form" and value is not None:
                value = [str(substitute(polynomial(p), point)) for p in value]
            if value is None:
                assert name in document["incomplete"]
            else:
                assert value == numeric[name], (model, name, point)
        tried += 1
    return tried
