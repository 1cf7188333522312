"""The finite and infinite zeros, or poles, of a matrix as one value."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise
from math import prod
from typing import Any

from ..algebra import PolyMatrix, Polynomial, RationalMatrix, entry_text, monic, polynomial
from ..errors import EquivcheckError


@dataclass(frozen=True, init=False)
class ZeroStructure:
    """Zeros with their multiplicities. Poles are held the same way, as the zeros of a denominator.

    ``finite`` holds the nonconstant monic invariant polynomials, each dividing the next, and ``infinite`` the
    positive orders at infinity in the Smith–McMillan sense, ascending.

    >>> zeros = ZeroStructure.of(PolyMatrix("s, s^3; 0, 1"))
    >>> print(zeros)
    finite (s), infinite orders (2)
    >>> zeros.count()
    3
    """

    finite: tuple[Polynomial, ...]
    infinite: tuple[int, ...]

    def __init__(self, finite: Iterable[Any] = (), infinite: Iterable[int] = ()) -> None:
        factors = sorted((monic(p) for p in map(polynomial, finite) if p.degree()), key=lambda p: p.degree())
        orders = tuple(infinite)
        if not all(factors) or any(b % a for a, b in pairwise(factors)):
            raise EquivcheckError("invariant polynomials must be nonzero, and each must divide the next")
        if not all(isinstance(order, int) and order > 0 for order in orders):
            raise EquivcheckError(f"orders at infinity must be positive whole numbers, not {orders}")
        object.__setattr__(self, "finite", tuple(factors))
        object.__setattr__(self, "infinite", tuple(sorted(orders)))

    @classmethod
    def of(cls, M: PolyMatrix | RationalMatrix) -> ZeroStructure:
        """The zeros of a polynomial or rational matrix."""
        finite = M.invariant_factors() if isinstance(M, PolyMatrix) else [x.num for x in _diagonal(M)]
        return cls(finite, M.infinite_zero_orders())

    @classmethod
    def of_poles(cls, G: RationalMatrix) -> ZeroStructure:
        """The poles of a rational matrix."""
        return cls([x.den for x in _diagonal(G)], G.infinite_pole_orders())

    def polynomial(self) -> Polynomial:
        """The monic polynomial whose roots are the finite zeros."""
        return polynomial(prod(self.finite))

    def count(self) -> int:
        """How many there are, finite and infinite, with multiplicity."""
        return sum(p.degree() for p in self.finite) + sum(self.infinite)

    def __bool__(self) -> bool:
        return bool(self.finite or self.infinite)

    def __str__(self) -> str:
        parts = {"finite": self.finite, "infinite orders": self.infinite}
        listed = [f"{name} ({', '.join(map(entry_text, part))})" for name, part in parts.items() if part]
        return ", ".join(listed) or "none"


def _diagonal(G: RationalMatrix) -> list[Any]:
    """The nonzero entries of the Smith–McMillan form."""
    form = RationalMatrix(G.smith_mcmillan_form())
    return [form[i, i] for i in range(min(G.shape)) if form[i, i]]
