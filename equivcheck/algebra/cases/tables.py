"""A question's answer for every value of the parameters, as a short list of cases."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...errors import EquivcheckError
from ..fields import Value
from ..fields.branch import Branch
from ..fields.symbolic import parts
from ..fields.work import Budget, OutOfSteps, product, within
from .conditions import Condition, Region, Sign, reading_order
from .splitting import explore


class AllPositive(NamedTuple):
    """An answer that is true exactly where these numbers are positive. That saves a run for each sign."""

    numbers: Sequence[Value]


Run = Callable[[Branch], Hashable | AllPositive]


class Case(NamedTuple):
    conditions: tuple[Condition, ...]
    value: Hashable  # None where it is not known


class Table(NamedTuple):
    """The first case whose conditions hold gives the value, and the last has none.

    ``generic`` is the value outside a thin set, or None if there is no such value.
    """

    cases: list[Case]
    generic: Hashable

    def is_complete(self) -> bool:
        return all(case.value is not None for case in self.cases)


UNKNOWN = Table([Case((), None)], None)


class _Piece(NamedTuple):
    region: Region
    value: Hashable
    depth: int  # 0 unless the piece is thin, and more for more equations


def _equation_count(branch: Branch) -> int:
    return len(branch.solved) + len(branch.equations)


def _by_signs(region: Region, depth: int, numbers: Sequence[Value]) -> Iterator[_Piece]:
    """The region, cut where one of the numbers is the first that is not positive."""
    ring = region.branch.ring
    for p in sorted((product(*parts(x, ring)) for x in numbers), key=lambda p: (p.total_degree(), len(p))):
        branch = region.branch
        p = product(*branch.substituted(p))
        if branch.vanishes(ring, p):
            yield _Piece(region, False, depth)
            return
        sign, odd = branch.open_sign(p)
        denials = [Condition(-sign * odd, Sign.NONNEGATIVE)] * (sign < 0 or not odd.is_one())
        denials += [Condition(f, Sign.ZERO) for f in branch.open_factors(p) if odd % f]
        for denial in denials:
            for part in found.pieces() if (found := region.where([denial])) else ():
                yield _Piece(part, False, depth + (denial.sign is Sign.ZERO))
        if not (rest := region.where([Condition(p, Sign.POSITIVE)])) or not rest.may_meet():
            return
        region = rest
    yield _Piece(region, True, depth)


def _pieces(run: Run, domain: Region) -> Iterator[tuple[Region, list[_Piece]]]:
    """One branch after another, the widest first, each with its pieces."""

    def attempt(branch: Branch) -> Hashable | AllPositive:
        with suppress(EquivcheckError, ZeroDivisionError):
            return run(branch)
        return None

    for start, _ in domain.pieces():
        for branch, result in explore(attempt, start):
            if not (region := Region(branch, domain.nonnegative)).may_meet():
                continue
            is_thin = (branch.solved, branch.equations) != (start.solved, start.equations)
            depth = is_thin * max(_equation_count(branch) - _equation_count(start), 1)
            if isinstance(result, AllPositive) and not branch.obstacle:
                yield region, list(_by_signs(region, depth, result.numbers))
            else:
                yield region, [_Piece(region, None if branch.obstacle else result, depth)]


def _is_wide(piece: _Piece) -> bool:
    strict = [Condition(p, Sign.POSITIVE) for p in piece.region.nonnegative]
    return not piece.depth and (not strict or piece.region.may_meet(strict))


def _generic(pieces: list[_Piece]) -> Hashable:
    values = {piece.value for piece in pieces if _is_wide(piece)}
    return values.pop() if len(values) == 1 else None


def _size(value: Hashable) -> tuple[int, str]:
    numbers = value if isinstance(value, tuple) else (value,)
    return sum(x for x in numbers if isinstance(x, int)), str(value)


def _groups(pieces: list[_Piece], generic: Hashable) -> list[list[_Piece]]:
    """The pieces by value. The most special values come first, so that later cases need not exclude them."""
    groups: dict[Hashable, list[_Piece]] = {}
    for piece in sorted(pieces, key=lambda piece: piece.depth):
        groups.setdefault(piece.value, []).append(piece)
    last = False if generic is None else generic
    return sorted(groups.values(), key=lambda g: (g[0].value == last, -g[0].depth, _size(g[0].value)))


def _loosened(conditions: list[Condition], later: list[_Piece]) -> list[Condition]:
    """The conditions without those that are not needed to keep out the later pieces."""

    def suffice(kept: list[Condition]) -> bool:
        return not any(piece.region.may_meet(kept) for piece in later)

    for signs in ([Sign.ZERO], [Sign.ZERO, Sign.POSITIVE, Sign.NONNEGATIVE]):
        if len(kept := [c for c in conditions if c.sign in signs]) < len(conditions) and suffice(kept):
            conditions = kept
            break
    order = sorted(conditions, key=lambda c: (list(Sign).index(c.sign), -len(c.polynomial)))
    for condition in order if len(order) > 1 else ():
        if suffice(kept := [c for c in conditions if c is not condition]):
            conditions = kept
    return conditions


def _lies_within(region: Region, conditions: Sequence[Condition]) -> bool:
    return not any(region.may_meet([condition.denial()]) for condition in conditions)


def _shortened(group: list[_Piece], later: list[_Piece], domain: Region) -> list[Case]:
    cases: list[Case] = []
    for piece in group:
        if not any(_lies_within(piece.region, case.conditions) for case in cases):
            wider = _loosened(_beyond(piece.region, domain), later)
            cases = [
                case
                for case in cases
                if (region := domain.where(case.conditions)) and not _lies_within(region, wider)
            ]
            cases.append(Case(tuple(sorted(wider, key=reading_order)), piece.value))
    return sorted(cases, key=lambda case: (len(case.conditions), list(map(reading_order, case.conditions))))


def _beyond(region: Region, domain: Region) -> list[Condition]:
    known = domain.conditions()
    return [condition for condition in region.conditions() if condition not in known]


def _listed(pieces: list[_Piece], generic: Hashable, domain: Region, steps: int) -> list[Case]:
    """Shortening has a budget of its own. Where that runs out, the cases are longer and no less right."""
    *groups, last = _groups(pieces, generic)
    cases, budget = [], Budget(steps)
    for k, group in enumerate(groups):
        try:
            with within(budget):
                cases += _shortened(
                    group, [piece for later in (*groups[k + 1 :], last) for piece in later], domain
                )
        except OutOfSteps:
            cases += [Case(tuple(_beyond(piece.region, domain)), piece.value) for piece in group]
    return [*cases, Case((), last[0].value)]


def _cut_short(widest: Region, pieces: list[_Piece], domain: Region, steps: int) -> Table:
    """What the widest branch alone shows: its answer, unless something that it assumed is zero."""
    doubts = _beyond(widest, domain)
    if any(sign is not Sign.NONZERO for _, sign in doubts):
        return UNKNOWN
    unknown = [Case((Condition(p, Sign.ZERO),), None) for p, _ in doubts]
    generic = _generic(pieces)
    return Table(unknown + _listed(pieces, generic, widest, steps), generic)


def tabulate(run: Run, domain: Region, steps: int) -> Table:
    """The answers of ``run`` on a domain that is not empty, as far as a number of steps allows.

    ``run`` is as for ``explore``. Where it raises an error, the answer counts as not known.
    """
    found: list[tuple[Region, list[_Piece]]] = []
    try:
        with within(Budget(steps)):
            for branch in _pieces(run, domain):
                found.append(branch)
            pieces = [piece for _, group in found for piece in group]
            generic = _generic(pieces)
    except OutOfSteps:
        return _cut_short(*found[0], domain, steps) if found else UNKNOWN
    return Table(_listed(pieces, generic, domain, steps), generic)
