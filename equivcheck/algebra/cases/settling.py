"""Putting a branch's equations into a form in which a zero test can use them.

An equation is factored, and each factor is a case. One that is linear in a variable, with a coefficient known
to be nonzero, is solved for it; that covers nearly all. The rest are kept as a Gröbner basis.
"""

from collections.abc import Iterator
from math import prod

from flint import fmpq_mpoly

from ..fields.branch import Branch
from ..fields.ideals import groebner_basis, remainder
from ..fields.rings import places_in
from ..fields.work import common_factor, factors, product, spend

_ROUNDS = 4  # of Gröbner bases; a complete one is reached in the first, and the others follow its factors


def _linear_terms(branch: Branch) -> list[tuple[fmpq_mpoly, int, fmpq_mpoly]]:
    """(equation, place of a variable, its coefficient) for each linear occurrence, simplest first."""
    found = [
        (e, place, e.derivative(place))
        for e in branch.equations
        for place, degree in reversed(list(enumerate(e.degrees())))
        if degree == 1 and place not in branch.ring.constants
    ]
    return sorted(found, key=lambda term: (len(term[2]), term[2].total_degree(), len(term[0])))


def _solve(branch: Branch, e: fmpq_mpoly, place: int, coefficient: fmpq_mpoly) -> bool:
    """Solve e for one variable, and put that into every other fact. False if one of them then fails."""
    ring, step = branch.ring, Branch()
    variable, value = ring.variables[place - 1], (-e.subs({place: 0}), coefficient)
    step.ring, step.solved = ring, {variable: value}

    def changes(p: fmpq_mpoly) -> bool:
        return p.degrees()[place] > 0

    nonzero = [f for f in branch.nonzero if not changes(f)]
    for f in filter(changes, branch.nonzero):
        if not (top := step.substituted(f)[0]):
            return False
        nonzero += [g for g, _ in factors(top) if g not in nonzero]
    positive = [p for p in branch.positive if not changes(p)]
    for p in filter(changes, branch.positive):
        if not (p := product(*step.substituted(p))):
            return False
        sign = ring.one if p.leading_coefficient() > 0 else -ring.one
        p = prod((f for f, power in factors(p) if power % 2), start=sign)
        if p == -1 or -p in positive:
            return False
        positive += [] if p == 1 or p in positive else [p]
    for other, (top, bottom) in branch.solved.items():
        if changes(top) or changes(bottom):
            (p, q), (r, t) = step.substituted(top), step.substituted(bottom)
            if not r:
                return False
            shared = common_factor(p * t, q * r)
            branch.solved[other] = p * t / shared, q * r / shared
    branch.solved[variable] = value
    branch.nonzero, branch.positive = nonzero, positive
    branch.equations = [step.substituted(p)[0] for p in branch.equations if p is not e]
    return True


def _factored(branch: Branch) -> list[Branch] | None:
    """Cut each equation down to its one factor that can vanish. If it has none or several, give cases."""
    ring, kept = branch.ring, list[fmpq_mpoly]()
    pending = [e for e in branch.equations if e]
    judge = branch.child()
    judge.equations = [r for r in ring.relations if ring.constants.issuperset(places_in(r))]
    while pending:
        e = pending.pop(0)
        if e not in judge.equations and not (e := min(e, remainder(e, judge.equations), key=len)):
            continue
        options = judge.open_factors(e)
        if len(options) != 1:
            cases = []
            for k, f in enumerate(options):
                cases.append(case := branch.child())
                case.equations, case.nonzero = [*kept, f, *pending], case.nonzero + options[:k]
            return cases
        kept += [f for f in options if f not in kept]
    branch.equations = kept
    return None


def settle(branch: Branch) -> list[Branch] | None:
    """Simplify the branch in place. If it falls apart, give its parts: none, if it is empty."""
    rounds = _ROUNDS
    while branch.equations:
        spend(2000)
        if (cases := _factored(branch)) is not None:
            return cases
        solvable = (term for term in _linear_terms(branch) if branch.unknown_part(term[2]).is_constant())
        if term := next(solvable, None):
            if not _solve(branch, *term):
                return []
            continue
        if len(branch.equations) < 2 or not rounds:
            break
        basis, rounds = groebner_basis(branch.equations), rounds - 1
        if len(basis) == len(branch.equations) and all(e in basis for e in branch.equations):
            break
        branch.equations = basis
    return [] if any(branch.vanishes(branch.ring, f) for f in branch.nonzero) else None


def finer_cases(branch: Branch) -> list[Branch]:
    """For a settled branch with an equation a·x + b = 0, the cases a ≠ 0 and a = b = 0; otherwise none."""
    for e, place, a in _linear_terms(branch):
        if not branch.vanishes(branch.ring, a):
            regular, singular = branch.child(), branch.child(zero=[a, e.subs({place: 0})])
            regular.nonzero += [f for f, _ in factors(a) if f not in regular.nonzero]
            singular.equations.remove(e)
            return [regular, singular]
    return []


def finest_cases(branch: Branch) -> Iterator[Branch]:
    """The branch, cut up until no equation is linear in any variable."""
    pending = [branch.child()]
    while pending:
        branch = pending.pop()
        if (cases := settle(branch)) is None and not (cases := finer_cases(branch)):
            yield branch
        pending += reversed(cases or [])
