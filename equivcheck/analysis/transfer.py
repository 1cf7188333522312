"""The structure of a rational matrix: poles and zeros, finite and infinite, and minimal indices.

There are three routes to it. Each works out a part only when that part is asked for.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import count, zip_longest
from typing import Protocol

from flint import fmpq_poly

from ..algebra import KroneckerStructure, RationalFunction, RationalMatrix, monic, polynomial, s
from ..systems import minimal_realization
from ..systems.pencil_structure import pencil_structure
from .roots import Roots, RootSet

_FEW = 3  # with more rows and columns than this, a realisation costs less than elimination over Q[s]


class Blocks(Protocol):
    """The blocks of a pencil's Kronecker form, but for the finite ones."""

    @property
    def right_indices(self) -> tuple[int, ...]: ...
    @property
    def left_indices(self) -> tuple[int, ...]: ...
    @property
    def infinite_sizes(self) -> tuple[int, ...]: ...


class Elimination:
    """By elimination over Q[s]."""

    def __init__(self, G: RationalMatrix) -> None:
        self._G = G

    @cached_property
    def rank(self) -> int:
        return self._G.rank()

    @cached_property
    def _diagonal(self) -> list[RationalFunction]:
        form = RationalMatrix(self._G.smith_mcmillan_form())
        return [form[i, i] for i in range(self.rank)]

    @cached_property
    def _orders(self) -> tuple[int, ...]:
        return self._G.orders_at_infinity()

    @cached_property
    def poles(self) -> RootSet:
        finite = [] if self._G.is_polynomial() else [x.den for x in self._diagonal]
        return Roots(finite, [] if self._G.is_proper() else [-k for k in self._orders if k < 0])

    @cached_property
    def zeros(self) -> RootSet:
        return Roots([x.num for x in self._diagonal], [k for k in self._orders if k > 0])

    @cached_property
    def right(self) -> tuple[int, ...]:
        return self._G.right_minimal_indices()

    @cached_property
    def left(self) -> tuple[int, ...]:
        return self._G.left_minimal_indices()


class Realization:
    """A minimal model's poles are its modes; its zeros and minimal indices are its system pencil's."""

    def __init__(
        self,
        inputs: int,
        poles: Callable[[], RootSet],
        pencil: Callable[[], tuple[Blocks, RootSet]],
    ) -> None:
        self._inputs, self._find_poles, self._find_pencil = inputs, poles, pencil

    @cached_property
    def _pencil(self) -> tuple[Blocks, RootSet]:
        return self._find_pencil()

    @property
    def rank(self) -> int:
        return self._inputs - len(self.right)

    @cached_property
    def poles(self) -> RootSet:
        return self._find_poles()

    @property
    def zeros(self) -> RootSet:
        return self._pencil[1]

    @property
    def right(self) -> tuple[int, ...]:
        return self._pencil[0].right_indices

    @property
    def left(self) -> tuple[int, ...]:
        return self._pencil[0].left_indices


TransferStructure = Elimination | Realization


def transfer_structure(G: RationalMatrix) -> TransferStructure:
    """The structure of G by the cheaper route."""
    if min(G.shape) <= _FEW or G.is_polynomial():
        return Elimination(G)
    if G.is_proper():
        return _by_realization(G, lambda roots: roots)
    # In w = 1/(s − a) the matrix is proper, if a is no pole, and its minimal indices are the same.
    denominator = G.as_quotient()[1]
    a = next(a for a in count() if denominator(a))
    in_w = RationalMatrix([[_in_w(x, a) for x in row] for row in G])
    return _by_realization(in_w, lambda roots: _in_s(roots, a))


def _by_realization(G: RationalMatrix, mapped: Callable[[Roots], Roots]) -> Realization:
    minimal = minimal_realization(G)

    def pencil() -> tuple[Blocks, Roots]:
        found = pencil_structure(minimal)
        return found, mapped(pencil_zeros(found))

    return Realization(G.ncols, lambda: mapped(Roots(minimal.A.invariant_factors())), pencil)


def pencil_zeros(pencil: KroneckerStructure) -> Roots:
    return Roots(pencil.invariant_factors, infinite_zero_orders(pencil))


def infinite_zero_orders(pencil: Blocks) -> tuple[int, ...]:
    """An infinite block of size k is an infinite zero of order k − 1."""
    return tuple(k - 1 for k in pencil.infinite_sizes if k > 1)


def _reversed(p: fmpq_poly, degree: int) -> fmpq_poly:
    return polynomial([p[k] for k in range(degree, -1, -1)])


def _in_w(x: RationalFunction, a: int) -> RationalFunction:
    """x(a + 1/w)."""
    degree = max(x.num.degree(), x.den.degree())
    return RationalFunction(_reversed(x.num(s + a), degree), _reversed(x.den(s + a), degree))


def _in_s(roots: Roots, a: int) -> Roots:
    """Roots in w = 1/(s − a) as roots in s: w = 0 is infinity, and w = ∞ is a."""
    finite = [monic(_reversed(p, p.degree())(s - a)) for p in roots.finite]
    infinite = [p.degree() - q.degree() for p, q in zip(roots.finite, finite)]
    at_a = [(s - a) ** order for order in roots.infinite]
    return Roots(
        [p * q for p, q in zip_longest(finite[::-1], at_a[::-1], fillvalue=1)], filter(None, infinite)
    )
