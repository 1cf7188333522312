"""The zero test and the sign test of Q(x₁, …, x_k).

Code runs under a *branch*: the polynomials known to be zero, nonzero or positive. Where these leave a test
open, the branch takes "nonzero" (or "positive") as a further fact and queues the other answers as branches of
their own. So a run is right at every real point that meets its branch's final facts, and those points and the
queued branches together are the branch that it started on. Equations never change during a run.

Outside any branch the variables are generic: only what vanishes identically is zero, and a sign that depends
on them is refused.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from math import prod

from flint import ctx, fmpq_mpoly
from flint.utils.flint_exceptions import DomainError

from ...errors import UndecidedError
from .ideals import remainder
from .rings import NO_VARIABLES, Ring, Variable, places_in
from .text import multivariate_text
from .work import factors, product, spend

Quotient = tuple[fmpq_mpoly, fmpq_mpoly]

_PRECISIONS = (64, 256, 1024, 4096)


class Interrupted(BaseException):
    """The run cannot go on. Its branch records why, so catching this gains nothing."""


class Branch:
    """A set of real points: each solved variable has its value, and the other facts hold of the rest.

    ``nonzero`` holds monic irreducible polynomials, among them every factor of a denominator in ``solved``
    and of a member of ``positive``.
    """

    def __init__(self) -> None:
        self.ring = NO_VARIABLES
        self.solved: dict[Variable, Quotient] = {}
        self.equations: list[fmpq_mpoly] = []
        self.nonzero: list[fmpq_mpoly] = []
        self.positive: list[fmpq_mpoly] = []
        self.queued: list[Branch] = []
        self.may_split = True
        self.wanted_split = False
        self.obstacle = ""  # what the run did that cannot be followed

    def child(self, *, zero: Iterable[fmpq_mpoly] = (), positive: Iterable[fmpq_mpoly] = ()) -> Branch:
        """A branch with these further facts, and no record of a run."""
        new = Branch()
        new.ring, new.solved, new.nonzero = self.ring, copy(self.solved), copy(self.nonzero)
        new.equations, new.positive = [*self.equations, *zero], [*self.positive, *positive]
        return new

    def adopt(self, ring: Ring) -> None:
        """Take in the variables of ``ring``, with the relations that they bring."""
        if (wider := self.ring.joined(ring)) is self.ring:
            return
        old, self.ring = self.ring, wider

        def moved(polynomials: Iterable[fmpq_mpoly]) -> list[fmpq_mpoly]:
            return [wider.taken_from(old, p) for p in polynomials]

        self.solved = {v: (*moved(value),) for v, value in self.solved.items()}
        self.nonzero, self.positive = moved(self.nonzero), moved(self.positive)
        known = moved(old.relations)
        self.equations = moved(self.equations) + [r for r in wider.relations if r not in known]

    def substituted(self, p: fmpq_mpoly) -> Quotient:
        """p with the value of each solved variable put in."""
        bottom = self.ring.one
        degrees = p.degrees() if self.solved else ()
        for variable, (top, below) in self.solved.items():
            if degrees[place := self.ring.place[variable]] > 0 and p:
                *lower, p = self.ring.slices(p, place)
                scale = self.ring.one
                for coefficient in reversed(lower):
                    scale = product(scale, below)
                    p = product(p, top) + product(coefficient, scale)
                bottom = product(bottom, scale)
        return p, bottom

    def _own(self, ring: Ring, p: fmpq_mpoly) -> Quotient:
        spend(100)
        self.adopt(ring)
        return self.substituted(self.ring.taken_from(ring, p))

    def _follows(self, p: fmpq_mpoly) -> bool:
        if not p or not self.equations:
            return not p
        return not remainder(p, self.equations) or any(divided(p, e) is not None for e in self.equations)

    def vanishes(self, ring: Ring, p: fmpq_mpoly) -> bool:
        """Whether the facts show that p is zero. This is no test: "no" commits the branch to nothing."""
        if not (p and (self.solved or self.equations or ring.relations)):
            return not p
        return self._follows(self._own(ring, p)[0])

    def unknown_part(self, p: fmpq_mpoly) -> fmpq_mpoly:
        """A nonzero p without its factors that are known to be nonzero."""
        degree = p.total_degree()
        for f in self.nonzero:
            while degree > 0 and (rest := divided(p, f)) is not None:
                p, degree = rest, rest.total_degree()
        return p

    def doubt(self, ring: Ring, p: fmpq_mpoly) -> int:
        """How much it would take to show that p is not zero: 0 if that is known, else a count of terms."""
        if p.is_constant():
            return 0
        rest = self.unknown_part(self._own(ring, p)[0]) if self.nonzero else p
        return 0 if rest.is_constant() else len(rest) + int(rest.total_degree())

    def open_factors(self, p: fmpq_mpoly) -> list[fmpq_mpoly]:
        """The irreducible factors of a nonzero p that the facts allow to vanish."""
        if (rest := self.unknown_part(p)).is_constant():
            return []
        return [f for f, _ in factors(rest) if not self._evident_sign(f)]

    def _evident_sign(self, p: fmpq_mpoly) -> int:
        """The sign of p where a glance shows it, or 0: it is a constant, or all its terms have one sign."""
        if p in self.positive or -p in self.positive:
            return 1 if p in self.positive else -1
        if self.ring.constants and not self._follows(p) and (sign := self._sign_by_enclosure(p)):
            return sign
        if len(p) > 200:
            return 0
        strict, signs = False, set()
        for powers, c in p.terms():
            sign, is_nonzero = 1 if c > 0 else -1, True
            for x, power in zip(self.ring.generators, powers):
                if power and power % 2:
                    sign *= 1 if x in self.positive else -1 if -x in self.positive else 0
                is_nonzero = is_nonzero and not (power and x not in self.nonzero)
            signs.add(sign)
            strict |= is_nonzero
            if not sign or len(signs) > 1:
                return 0
        return signs.pop() if strict else 0

    def _sign_by_enclosure(self, p: fmpq_mpoly) -> int:
        """The sign of a constant p, or 0 for any other. A p that may vanish identically is refused."""
        places = places_in(p)
        is_constant = self.ring.constants.issuperset(places)
        if not is_constant and all(self.ring.variables[i - 1].is_independent for i in places if i):
            return 0
        for precision in _PRECISIONS:
            with ctx.workprec(precision):
                ball = self.ring.enclosure(p)
            if ball > 0 or ball < 0:
                return is_constant * (1 if ball > 0 else -1)
        raise UndecidedError(
            f"cannot tell whether {multivariate_text(self.ring, p):.200} is zero: "
            f"it is to {_PRECISIONS[-1]} bits, and its constants are known only by enclosures"
        )

    def _queue(self, *, zero: Iterable[fmpq_mpoly] = (), positive: Iterable[fmpq_mpoly] = ()) -> None:
        if not self.may_split:
            self.wanted_split = True
            raise Interrupted
        self.queued.append(self.child(zero=zero, positive=positive))

    def is_nonzero(self, ring: Ring, p: fmpq_mpoly) -> bool:
        """The zero test, of a p that is free of s."""
        p = self._own(ring, p)[0]
        if self._follows(p):
            return False
        for f in self.open_factors(p):
            if not (self.equations and self.unknown_part(remainder(f, self.equations)).is_constant()):
                self._queue(zero=[f])
            self.nonzero.append(f)
        return True

    def any_nonzero(self, ring: Ring, polynomials: Iterable[fmpq_mpoly]) -> bool:
        """Whether one of them, in which s may occur, is not zero. Only the likeliest witness is tested."""
        found = [c for p in polynomials for c in ring.slices(p) if not self.vanishes(ring, c)]
        if len(found) < 2:
            return bool(found) and self.is_nonzero(ring, found[0])
        doubts = []
        for c in found:
            doubts.append(self.doubt(ring, c))
            if not doubts[-1]:
                return self.is_nonzero(ring, c)
        return self._cannot_all_vanish(ring, found) or self.is_nonzero(ring, found[doubts.index(min(doubts))])

    def _cannot_all_vanish(self, ring: Ring, polynomials: list[fmpq_mpoly]) -> bool:
        """Whether a known nonzero is a combination of them, as a determinant is of one of its columns."""
        rests = [self.unknown_part(p) for c in polynomials if (p := self._own(ring, c)[0])]
        return any(len(f) > 1 and not remainder(f, rests) for f in self.nonzero)

    def assume_nonzero(self, ring: Ring, p: fmpq_mpoly) -> bool:
        """Narrow the branch to where p is not zero; False if that is nowhere."""
        p = self._own(ring, p)[0]
        if self._follows(p):
            return False
        self.nonzero += self.open_factors(p)
        return True

    def assume_positive(self, ring: Ring, p: fmpq_mpoly) -> bool:
        """Narrow the branch to where p is positive; False if a glance shows that this is nowhere."""
        if not self.assume_nonzero(ring, p):
            return False
        sign, q = self.open_sign(product(*self._own(ring, p)))
        self.positive += [] if q.is_one() else [sign * q]
        return sign > 0 or not q.is_one()

    def open_sign(self, p: fmpq_mpoly) -> tuple[int, fmpq_mpoly]:
        """(σ, q) such that, where p is not zero, it has the sign of σ q; q is 1 if the sign is known."""
        sign, unknown = 1 if p.leading_coefficient() > 0 else -1, []
        for f, power in factors(p):
            if power % 2:
                sign *= (evident := self._evident_sign(f)) or 1
                unknown += [] if evident else [f]
        q = prod(unknown, start=self.ring.one)
        return (sign * evident, self.ring.one) if (evident := self._evident_sign(q)) else (sign, q)

    def sign(self, ring: Ring, p: fmpq_mpoly) -> int:
        """The sign test, of a p that is free of s."""
        if not self.is_nonzero(ring, p):
            return 0
        sign, q = self.open_sign(product(*self._own(ring, p)))
        if q.is_one():
            return sign
        self._queue(positive=[-sign * q])
        self.positive.append(sign * q)
        return 1

    def cannot_follow(self, what: str) -> None:
        """The run looks at a value in a way that has no single answer on the branch."""
        self.obstacle = self.obstacle or what
        raise Interrupted


class Widest(Branch):
    """The branch of generic values, for code that is run only once. ``nonzero`` records what that takes."""

    def _queue(self, *, zero: Iterable[fmpq_mpoly] = (), positive: Iterable[fmpq_mpoly] = ()) -> None:
        pass

    def sign(self, ring: Ring, p: fmpq_mpoly) -> int:
        sign = super().sign(ring, p)
        if self.positive:
            raise UndecidedError(f"the sign of {multivariate_text(ring, p):.200} depends on the parameters")
        return sign

    def cannot_follow(self, what: str) -> None:
        pass


class _Generic(Widest):
    def is_nonzero(self, ring: Ring, p: fmpq_mpoly) -> bool:
        if ring.constants:
            return super().is_nonzero(ring, p)
        return not self.vanishes(ring, p)


def divided(p: fmpq_mpoly, f: fmpq_mpoly) -> fmpq_mpoly | None:
    """p / f, if that is a polynomial."""
    spend(40 + len(p))
    try:
        return p / f
    except DomainError:
        return None


_CURRENT: ContextVar[Branch | None] = ContextVar("branch", default=None)
_GUARDED: list[Branch] = []  # of all threads


def _note_escape() -> None:
    for branch in _GUARDED:
        branch.obstacle = branch.obstacle or "it looks at an entry in another thread, process or context"


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_note_escape)


@contextmanager
def guarded(branch: Branch) -> Iterator[None]:
    """Meanwhile, a test that is made outside every branch is an obstacle on this one."""
    _GUARDED.append(branch)
    try:
        yield
    finally:
        _GUARDED.remove(branch)


def current() -> Branch:
    if (branch := _CURRENT.get()) is None:
        _note_escape()
    return branch or _Generic()


def is_splitting() -> bool:
    """Whether the tests are being followed, so that an answer for generic values would be a wrong one."""
    return _CURRENT.get() is not None


@contextmanager
def under(branch: Branch | None) -> Iterator[None]:
    """Run code under a branch, or under none."""
    token = _CURRENT.set(branch)
    try:
        yield
    finally:
        _CURRENT.reset(token)
