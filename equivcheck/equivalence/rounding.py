"""Whether two models that are not equivalent may be rounded printouts of two that are. This is advice.

Each decimal stands for an interval. The answer is yes if the models meet entry by entry, or if their transfer
matrices or poles differ as typed, and yet no test in ball arithmetic tells them apart.
"""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_poly, fmpz

from ..algebra import BaseMatrix, Matrix, PolyMatrix, RationalFunction, RationalMatrix, eye, zeros
from ..systems.descriptor import Descriptor
from ..systems.model import StateModel
from ..systems.rosenbrock import SystemMatrix
from ..systems.statespace import StateSpace
from . import transfer
from .reachable import reachable
from .result import Operand, matrices_of
from .similarity import differing_trace_power

if TYPE_CHECKING:
    from .balls import Enclosure

NOTE = "the models differ as typed, but rounding to the digits typed could explain the difference."

_FEWEST_DIGITS = 2  # a model with only decimals such as 0.5 was not rounded
_PRINTOUT_DIGITS = 4  # from here on, 2 is taken for 2.000
_DOUBLE_DIGITS, _RELIABLE_DIGITS = 17, 14  # the last digits of a computed double are noise
_COMMON_FACTORS = (1, 2, 4, 5, 8)  # which may have been cancelled
_PLACES = 400
_POWER_OF_TEN = fmpz(10) ** _PLACES

Place = tuple[int, int, int]  # a power of s, a row and a column


@lru_cache(maxsize=2**16)
def _decimal(p: fmpz, q: fmpz) -> Decimal | None:
    """|p / q| without trailing zeros, if it is a nonzero decimal that is no longer than a double."""
    scaled, remainder = divmod(abs(p) * _POWER_OF_TEN, q)
    if remainder or not 0 < len(digits := (text := str(scaled)).rstrip("0")) <= _DOUBLE_DIGITS:
        return None
    return Decimal(f"{digits}e{len(text) - len(digits) - _PLACES}")


def _terms(M: BaseMatrix, top: int = 0, left: int = 0, power: int = 0) -> Iterator[tuple[Place, fmpq]]:
    """The nonzero coefficients of s^power M, as a block whose first entry is at (top, left)."""
    if isinstance(M, Matrix):
        rows = enumerate(M.flint.tolist(), top)
        return (((power, i, j), x) for i, row in rows for j, x in enumerate(row, left) if x)
    entries = ((i, j, p) for i, row in enumerate(M, top) for j, p in enumerate(row, left))
    return (((k, i, j), fmpq(x)) for i, j, p in entries for k, x in enumerate(p.coeffs(), power) if x)


def _relative_error(entry: RationalFunction) -> fmpq:
    """Making a denominator monic spoils its decimals. Their length still shows in the ratios between them."""
    both = fmpq_poly(entry.num.coeffs() + entry.den.coeffs())
    digits = min(
        max(len(str(abs(c) * k).rstrip("0")) for c in both.numer().coeffs()) for k in _COMMON_FACTORS
    )
    is_spoiled = _POWER_OF_TEN % both.denom() and _PRINTOUT_DIGITS <= digits <= _DOUBLE_DIGITS
    return fmpq(10, 10 ** min(digits, _RELIABLE_DIGITS)) if is_spoiled else fmpq(0)


def _entry_by_entry(G: RationalMatrix) -> list[BaseMatrix]:
    """T, U, V and W with a pseudostate for each entry of G."""
    (p, m), entries = G.shape, [x for row in G for x in row]
    T = PolyMatrix.from_function(p * m, p * m, lambda k, l: entries[k].den if k == l else 0)
    V = PolyMatrix.from_function(p, p * m, lambda i, k: entries[k].num if k // m == i else 0)
    return [T, Matrix.from_function(p * m, m, lambda k, j: int(k % m == j)), V, zeros(p, m)]


class _Printout:
    """[T U; −V W], taken to be printed with the digits of its longest decimal, or as many decimal places."""

    def __init__(self, model: Operand) -> None:
        self.model, self.terms, self._relative = model, dict[Place, fmpq](), fmpq(0)
        if isinstance(model, StateModel):
            blocks: list[BaseMatrix] = [-model.A, model.B, model.C, model.D]
            self.terms.update(_terms(model.E if isinstance(model, Descriptor) else eye(model.order), power=1))
        elif isinstance(model, PolyMatrix):
            blocks = [model, model[:, :0], model[:0, :], model[:0, :0]]
        elif isinstance(model, RationalMatrix):
            blocks = _entry_by_entry(model)
            self._relative = max((_relative_error(x) for row in model for x in row), default=fmpq(0))
        else:
            blocks = matrices_of(SystemMatrix.from_model(model))
        T, U, V, W = blocks
        (self.size, r), self.signals = T.shape, W.shape
        self.shape = self.size + W.nrows, r + W.ncols
        for M, top, left in ((T, 0, 0), (U, 0, r), (-V, r, 0), (W, r, r)):
            self.terms.update(_terms(M, top, left))
        typed = [d.as_tuple() for x in self.terms.values() if x.q > 1 and (d := _decimal(x.p, x.q))]
        self._digits = min(max((len(x.digits) for x in typed), default=0), _RELIABLE_DIGITS)
        self._places = max((-int(x.exponent) for x in typed), default=0)
        has_fractions = any(_POWER_OF_TEN % q for q in {x.q for x in self.terms.values()})
        fewest = _PRINTOUT_DIGITS if has_fractions else _FEWEST_DIGITS  # beside 58/3, 15.5 is 31/2
        self.is_exact = self._digits < fewest and not self._relative

    def radius(self, place: Place) -> fmpq:
        x = self.terms.get(place, fmpq(0))
        if abs(x) == 1 and (place[0] > 0 or not isinstance(self.model, StateModel)):
            return fmpq(0)  # it is part of the form, as in sI − A
        if self.is_exact or self._relative or not (typed := _decimal(x.p, x.q)):
            return abs(x) * self._relative
        too_long = self._digits < min(len(typed.as_tuple().digits), _RELIABLE_DIGITS)
        if x.q == 1 and (self._digits < _PRINTOUT_DIGITS or too_long):
            return fmpq(0)
        return fmpq(10) ** max(typed.adjusted() + 1 - self._digits, -self._places) / 2

    def meets(self, other: _Printout, place: Place) -> bool:
        gap = abs(self.terms.get(place, 0) - other.terms.get(place, 0))
        return not gap or gap <= self.radius(place) + other.radius(place)

    def enclosure(self) -> Enclosure:
        from .balls import Enclosure  # NumPy is slow to load

        balls = {place: (float(x), float(self.radius(place))) for place, x in self.terms.items()}
        return Enclosure.of(balls, self.shape, self.size)


def is_within_rounding(relation: str, first: Operand, second: Operand) -> bool:
    """For two models over Q, in one time base, that are not equivalent."""
    one, two = _Printout(first), _Printout(second)
    if (one.is_exact and two.is_exact) or one.signals != two.signals:
        return False
    places = one.terms.keys() | two.terms.keys()
    if one.shape == two.shape and all(one.meets(two, place) for place in places):
        return True
    shares_states = relation in ("similarity", "rse", "feedback", "strict")
    if shares_states:
        in_d = (place for place in places if min(place[1:]) >= one.size)
        if one.shape != two.shape or not all(one.meets(two, place) for place in in_d):
            return False
    if isinstance(first, PolyMatrix) and (relation == "unimodular" or first.nrows != first.ncols):
        return False
    from .balls import joint_rank

    try:
        a, b = one.enclosure(), two.enclosure()
    except OverflowError:
        return False
    if (rank := joint_rank(a, b, same_poles=relation != "transfer")) is None:
        return False
    if shares_states and isinstance(first, StateModel) and isinstance(second, StateModel):
        dual_rank = joint_rank(a.dual(), b.dual(), same_poles=True)
        if dual_rank is None or any(
            rank > _reached(x) or dual_rank > _reached(x.dual()) for x in (first, second)
        ):
            return False
    return relation == "transfer" or _differ_as_typed(first, second)


def _reached(model: StateModel) -> int:
    """At least the dimension that T⁻¹ U spans."""
    return len(reachable(model.A, model.B).rows) if isinstance(model, StateSpace) else model.order


def _differ_as_typed(first: Operand, second: Operand) -> bool:
    """Whether the poles or the transfer matrices differ. If not, the balls have tested nothing that does."""
    if isinstance(first, StateSpace) and isinstance(second, StateSpace):
        if first.order != second.order or differing_trace_power(first.A, second.A):
            return True
        return not transfer.decide(first, second)
    T1, T2 = (x if isinstance(x, PolyMatrix) else SystemMatrix.from_model(x).T for x in (first, second))
    if (d1 := T1.det()) * (d2 := T2.det()).leading_coefficient() != d2 * d1.leading_coefficient():
        return True
    return not isinstance(first, PolyMatrix) and bool(d1) and not transfer.decide(first, second)
