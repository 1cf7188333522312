"""A bound on symbolic work that repeats from run to run: it counts steps, not seconds.

A step is about one product of two terms. Each operation is charged before it is done.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from flint import fmpq_mpoly

from ...errors import UndecidedError

_PATIENCE = 1_500_000_000
_MOST_TERMS = 30_000  # beyond this, the time that FLINT takes for one factorisation is anyone's guess


class OutOfSteps(BaseException):
    """The budget is spent. It is no ``Exception``, so that the code under study does not handle it."""


@dataclass
class Budget:
    """The steps that are left. Once below zero it stays there, whoever catches ``OutOfSteps``."""

    steps: int


_BUDGET: ContextVar[Budget | None] = ContextVar("budget", default=None)


@contextmanager
def within(budget: Budget) -> Iterator[None]:
    token = _BUDGET.set(budget)
    try:
        yield
    finally:
        _BUDGET.reset(token)


@contextmanager
def bounded() -> Iterator[None]:
    """Refuse symbolic work that would take more than about half a minute, unless a budget is set already."""
    if _BUDGET.get() is not None:
        yield
        return
    try:
        with within(Budget(_PATIENCE)):
            yield
    except OutOfSteps:
        raise UndecidedError(
            "the formulas grow too large to work with; put numbers in place of some parameters or constants"
        ) from None


def spend(steps: int) -> None:
    if (budget := _BUDGET.get()) is not None:
        budget.steps -= steps
        if budget.steps < 0:
            raise OutOfSteps


def _spend_on(terms: int, each: int, start: int) -> None:
    spend(start + each * terms * terms.bit_length() if terms <= _MOST_TERMS else 2**62)


def product(p: fmpq_mpoly, q: fmpq_mpoly) -> fmpq_mpoly:
    spend(60 + len(p) * len(q))
    return p * q


def common_factor(p: fmpq_mpoly, q: fmpq_mpoly) -> fmpq_mpoly:
    """The monic greatest common divisor."""
    _spend_on(len(p) + len(q), 15, 200)
    return p.gcd(q)


def factors(p: fmpq_mpoly) -> list[tuple[fmpq_mpoly, int]]:
    """The monic irreducible factors with their multiplicities, shortest first."""
    _spend_on(len(p), 100, 3000)
    found = [(f / f.leading_coefficient(), int(power)) for f, power in p.factor()[1]]
    return sorted(found, key=lambda pair: (len(pair[0]), pair[0].total_degree()))
