"""Whether a branch has a real point, by z3's decision procedure for polynomial inequalities (nlsat)."""

from collections.abc import Sequence
from functools import reduce
from operator import mul
from random import Random
from typing import Any

from flint import ctx, fmpq, fmpq_mpoly

from ..fields.branch import Branch
from ..fields.rings import places_in
from ..fields.work import spend

_EFFORT = 400_000  # in z3's own steps, which repeat from run to run
_LAST_RESORT_MS = 20_000  # for the parts of z3 that count no steps
_MOST_TERMS = 1500
_GUESSES = 40


def real_point(branch: Branch, nonnegative: Sequence[fmpq_mpoly] = ()) -> dict[int, fmpq] | bool | None:
    """Values near a point of the branch, by place; False if it has none, and None if that is not known.

    A constant is given to z3 as any number in a narrow interval, so "none" is certain.
    """
    facts = [*branch.equations, *branch.nonzero, *branch.positive, *nonnegative]
    if (terms := sum(map(len, facts))) > _MOST_TERMS:
        return None
    spend(150_000 + 3000 * terms)
    import z3

    context = z3.Context()  # a shared one would make the answer depend on earlier questions
    places = sorted({place for p in facts for place in places_in(p)})
    x = {place: z3.Real(f"x{place}", context) for place in places}

    def number(c: fmpq) -> Any:
        return z3.RealVal(str(c), context)

    def expression(p: fmpq_mpoly) -> Any:
        return z3.Sum(
            [reduce(mul, [x[i] for i, k in enumerate(m) for _ in range(k)], number(c)) for m, c in p.terms()]
        )

    solver = z3.Tactic("qfnra-nlsat", context).solver()
    solver.set(rlimit=_EFFORT, timeout=_LAST_RESORT_MS)
    solver.add(*(expression(p) == 0 for p in branch.equations))
    solver.add(*(expression(p) != 0 for p in branch.nonzero))
    solver.add(*(expression(p) > 0 for p in branch.positive))
    solver.add(*(expression(p) >= 0 for p in nonnegative))
    for place in branch.ring.constants.intersection(places):
        with ctx.workprec(80):
            ball = branch.ring.enclosure(branch.ring.generators[place])
            low, high = (
                fmpq(m) * fmpq(2) ** int(e) for m, e in (ball.lower().man_exp(), ball.upper().man_exp())
            )
        solver.add(x[place] >= number(low), x[place] <= number(high))
    if (answer := solver.check()) != z3.sat:
        spend(20 * _EFFORT * (answer == z3.unknown))
        return False if answer == z3.unsat else None
    values = {place: solver.model().eval(x[place], model_completion=True) for place in places}
    near = {place: v.approx(6) if z3.is_algebraic_value(v) else v for place, v in values.items()}
    return {place: fmpq(v.as_string()) for place, v in near.items()}


def _holds_at_a_guess(branch: Branch, positive: list[fmpq_mpoly]) -> bool:
    """Where these are all positive is an open set, so no other polynomial can vanish on all of it."""
    dice = Random(0)
    for guess in range(_GUESSES):
        signs = (1, 1, 1, -1)[: 4 * (guess % 2) or 1]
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
