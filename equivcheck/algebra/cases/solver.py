"""Whether a branch has a real point, by z3's decision procedure for polynomial inequalities (nlsat)."""

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from importlib import import_module
from random import Random
from typing import Any

from flint import arb, ctx, fmpq, fmpq_mpoly

from ..fields.branch import Branch
from ..fields.rings import Ring, places_in, value_on_balls
from ..fields.work import spend
from .isolated import within_seconds

_EFFORT = 200_000  # in z3's own steps, which repeat from run to run
_RATE = 250  # our steps for each of those
_LAST_RESORT = 1.0  # seconds, for its arithmetic on algebraic numbers, which counts no steps
_MOST_TERMS = 1500
_SHORT = 6  # terms; a longer inequality is left out until a point fails it
_DIGITS = 40
_GUESSES = 40

Fact = tuple[fmpq_mpoly, Callable[[Any, int], Any]]  # a polynomial, and how it compares with 0
Near = dict[int, fmpq]  # by place, each within 10^−_DIGITS of a point's coordinate

_ASSERTIONS: dict[object, str] = {
    operator.eq: "=",
    operator.ne: "distinct",
    operator.gt: ">",
    operator.ge: ">=",
}


def _number(c: fmpq) -> str:
    return f"(/ (- 0 {-c.p}) {c.q})" if c < 0 else f"(/ {c.p} {c.q})"


def _question(ring: Ring, facts: Sequence[Fact], places: Iterable[int]) -> str:
    """In SMT-LIB. A constant is any number in a narrow interval, so "no point" is certain."""
    lines = []
    for place in places:
        lines.append(f"(declare-const x{place} Real)")
        if place in ring.constants:
            with ctx.workprec(80):
                ball = ring.enclosure(ring.generators[place])
                low, high = (_number(exactly(end)) for end in (ball.lower(), ball.upper()))
            lines.append(f"(assert (<= {low} x{place} {high}))")
    for p, relation in facts:
        terms = (
            f"(* 1.0 {_number(c)}{''.join(f' x{i}' * k for i, k in enumerate(powers))})"
            for powers, c in p.terms()
        )
        lines.append(f"(assert ({_ASSERTIONS[relation]} (+ 0.0 {' '.join(terms)}) 0.0))")
    return "\n".join(lines)


def exactly(x: arb) -> fmpq:
    """The value of a ball of radius zero."""
    mantissa, exponent = x.man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def _solved(question: str, places: Iterable[int]) -> tuple[dict[int, str] | bool | None, int]:
    """The answer, and the steps that z3 took."""
    import z3

    context = z3.Context()  # a shared one would make the answer depend on earlier questions
    solver = z3.Tactic("qfnra-nlsat", context).solver()
    solver.set(rlimit=_EFFORT)
    solver.from_string(question)
    answer, steps = solver.check(), solver.statistics().get_key_value("rlimit count")
    if answer != z3.sat:
        return False if answer == z3.unsat else None, steps
    values = {i: solver.model().eval(z3.Real(f"x{i}", context), model_completion=True) for i in places}
    near = {i: v.approx(_DIGITS) if z3.is_algebraic_value(v) else v for i, v in values.items()}
    return {i: v.as_string() for i, v in near.items()}, steps


def _ask(ring: Ring, facts: Sequence[Fact], places: Sequence[int]) -> Near | bool | None:
    if (terms := sum(len(p) for p, _ in facts)) > _MOST_TERMS:
        return None
    spend(200_000 + 3000 * terms)
    import_module("z3")  # once, and not in each process
    solve = partial(_solved, _question(ring, facts, places), places)
    is_easy = terms <= 30 and all(p.total_degree() <= 3 for p, _ in facts)
    found, steps = solve() if is_easy else (within_seconds(_LAST_RESORT, solve) or (None, _EFFORT))
    spend(_RATE * (_EFFORT if found is None else steps) + (0 if is_easy else 1_000_000))
    return {i: fmpq(x) for i, x in found.items()} if isinstance(found, dict) else found


def _surely_holds(fact: Fact, ring: Ring, near: Near) -> bool:
    with ctx.workprec(8 * _DIGITS):
        error = arb(0, arb(10) ** -_DIGITS)
        ball = value_on_balls(fact[0], [arb(near.get(i, 0)) + error for i in range(len(ring.generators))])
    return fact[1](ball, 0)


def real_point(branch: Branch, nonnegative: Sequence[fmpq_mpoly] = ()) -> Near | bool | None:
    """Values near a point of the branch, by place; False if it has none, and None if that is not known."""
    groups = (branch.nonzero, operator.ne), (branch.positive, operator.gt), (nonnegative, operator.ge)
    inequalities: list[Fact] = [(p, relation) for group, relation in groups for p in group]
    asked: list[Fact] = [(p, operator.eq) for p in branch.equations]
    places = sorted({place for p, _ in asked + inequalities for place in places_in(p)})
    failing = [fact for fact in inequalities if len(fact[0]) <= _SHORT]
    while isinstance(near := _ask(branch.ring, asked := asked + failing, places), dict):
        inequalities = [fact for fact in inequalities if fact not in failing]
        spend(300 * sum(len(p) for p, _ in inequalities))
        if not (failing := [fact for fact in inequalities if not _surely_holds(fact, branch.ring, near)]):
            break
    return near


def _holds_at_a_guess(branch: Branch, positive: list[fmpq_mpoly]) -> bool:
    """Where these are all positive is an open set, so no other polynomial can vanish on all of it."""
    dice = Random(0)
    for guess in range(_GUESSES):
        signs = (1, 1, 1, -1) if guess % 2 else (1,)
        point = [
            fmpq(dice.choice(signs) * dice.randint(1, 2 + guess), dice.randint(1, 2 + guess))
            for _ in branch.ring.generators
        ]
        spend(1000 + 10 * sum(map(len, positive)))
        if all(p(*point) > 0 for p in positive):
            return True
    return False


def is_possible(branch: Branch, nonnegative: Sequence[fmpq_mpoly] = ()) -> bool | None:
    """Whether a settled branch has a real point; None if that is not known, which is never taken for no."""
    signed = [*branch.positive, *nonnegative]
    if not branch.equations and (
        not signed or (not branch.ring.constants and _holds_at_a_guess(branch, signed))
    ):
        return True
    found = real_point(branch, nonnegative)
    return found if found is None else found is not False
