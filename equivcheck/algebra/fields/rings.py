"""The indeterminates x₁, …, x_k, and the rings Q[s, x₁, …, x_k] on FLINT's ``fmpq_mpoly``."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from math import prod

from flint import arb, fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

from ...errors import EntryError


@dataclass(frozen=True)
class Variable:
    """A real parameter, or a named value such as ``pi``, ``sqrt(2)`` or ``sin(a)``. The name identifies it.

    A constant has an ``enclosure`` at the working precision. ``relation`` is the polynomial that ties the
    variable to its ``partners``, which it takes in that order. Two variables of one ``family`` are tied in a
    way that no relation records, so they may not meet. An entry that a proof has drawn differs from
    a parameter of the same name.
    """

    name: str
    parameters: tuple[str, ...] = field(default=(), compare=False)
    enclosure: Callable[[], arb] | None = field(default=None, compare=False)
    is_independent: bool = field(default=True, compare=False)  # known to satisfy no further equation
    partners: tuple[Variable, ...] = field(default=(), compare=False)
    relation: Callable[..., fmpq_mpoly] | None = field(default=None, compare=False)
    family: str = field(default="", compare=False)
    is_drawn: bool = False


def in_natural_order(name: str) -> list[str | int]:
    """A key that puts k2 before k10."""
    return [int(part) if k % 2 else part for k, part in enumerate(re.split(r"([0-9]{1,9})", name))]


class Ring:
    """Q[s, x₁, …, x_k]. Generator 0 is s, and generator i is ``variables[i - 1]``. ``ring_of`` makes one."""

    def __init__(self, variables: tuple[Variable, ...]) -> None:
        self.variables = variables
        self.context = fmpq_mpoly_ctx.get(("x", len(variables) + 1), "degrevlex")
        self.generators = self.context.gens()
        self.place = {variable: i for i, variable in enumerate(variables, 1)}
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        self.constants = frozenset(i for variable, i in self.place.items() if variable.enclosure)

    def generator(self, variable: Variable) -> fmpq_mpoly:
        return self.generators[self.place[variable]]

    @cached_property
    def relations(self) -> list[fmpq_mpoly]:
        """The equations that the variables satisfy by definition. They are a Gröbner basis."""
        return [v.relation(*map(self.generator, (v, *v.partners))) for v in self.variables if v.relation]

    def joined(self, other: Ring) -> Ring:
        return self if self is other else _joined(self, other)

    def taken_from(self, source: Ring, p: fmpq_mpoly) -> fmpq_mpoly:
        """A member of a smaller ring, as a member of this one."""
        return p if source is self else p.project_to_context(self.context, _places(source, self))

    def from_slices(self, slices: Sequence[fmpq_mpoly | fmpq]) -> fmpq_mpoly:
        """Σ slices[k]·sᵏ."""
        if not slices:
            return self.zero
        if len(slices) == 1:
            return self.zero + slices[0]
        half = len(slices) // 2
        return self.from_slices(slices[:half]) + self.generators[0] ** half * self.from_slices(slices[half:])

    def slices(self, p: fmpq_mpoly, place: int = 0) -> list[fmpq_mpoly]:
        """The coefficients of p as a polynomial in one generator, lowest power first."""
        found = []
        while p:
            p, coefficient = divmod(p, self.generators[place])
            found.append(coefficient)
        return found

    def univariate(self, p: fmpq_mpoly) -> fmpq_poly:
        """A member that has no generator but s."""
        coefficients = [0] * (int(p.total_degree()) + 1)
        for powers, c in p.terms():
            coefficients[powers[0]] = c
        return fmpq_poly(coefficients)

    def enclosure(self, p: fmpq_mpoly) -> arb:
        """A ball that holds p, with each generator that is no constant set to a fixed number."""
        balls = [arb(fmpq(1009, 613))]
        balls += [v.enclosure() if v.enclosure else arb(i + 2).log() for v, i in self.place.items()]
        return value_on_balls(p, balls)


def value_on_balls(p: fmpq_mpoly, balls: Sequence[arb]) -> arb:
    total = arb(0)
    for powers, c in p.terms():
        total += prod((ball for ball, power in zip(balls, powers) for _ in range(power)), start=arb(c))
    return total


def places_in(p: fmpq_mpoly) -> list[int]:
    """The generators that occur in p."""
    return [i for i, degree in enumerate(p.degrees()) if degree > 0]


def ring_of(variables: Iterable[Variable]) -> Ring:
    return _ring_of(frozenset(v for variable in variables for v in (variable, *variable.partners)))


@lru_cache(maxsize=4096)
def _ring_of(variables: frozenset[Variable]) -> Ring:
    ordered = sorted(variables, key=lambda x: (in_natural_order(x.name), x.name, x.is_drawn))
    families: dict[str, Variable] = {}
    for variable in ordered:
        if variable.family and (other := families.setdefault(variable.family, variable)) != variable:
            raise EntryError(f"{other.name} and {variable.name} are related; write both in one angle")
    return Ring(tuple(ordered))


@lru_cache(maxsize=4096)
def _joined(first: Ring, second: Ring) -> Ring:
    for wider, narrower in ((first, second), (second, first)):
        if narrower.place.keys() <= wider.place.keys():
            return wider
    return ring_of(first.variables + second.variables)


@lru_cache(maxsize=4096)
def _places(source: Ring, target: Ring) -> dict[int, int]:
    return {0: 0} | {i: target.place[variable] for variable, i in source.place.items()}


NO_VARIABLES = ring_of(())
