"""Pairs of system matrices with a transformation of the form (2.6), kept if it meets conditions (2.4).

No theorem about full equivalence goes into them. The smallest have free coefficients and are all the pairs of
their size, so a proof can use them. The others are chains of moves.
"""

from collections.abc import Callable, Collection
from typing import Any, NamedTuple

from equivcheck import strategies as st
from equivcheck.algebra import PolyMatrix, Polynomial, hstack, s, vstack
from equivcheck.claims import Foil
from equivcheck.systems import SystemMatrix, SystemTransformation

from .cases import (
    SMALL_SYSTEM_MATRICES,
    Classes,
    SystemShape,
    less_polynomial_part,
    system_matrices,
    system_shapes,
)
from .construction import hankel_rank

LEFT, RIGHT = "[L P₂]", "[P₁; −R]"
FINITE, INFINITE, DEGREE = "a finite zero", "a zero at ∞", "a higher McMillan degree"
Condition = tuple[str, str]  # a compound matrix, and a defect that it must not have

# Each is asked of a compound matrix and the system matrix in it. Full rank follows from det T ≠ 0.
_HAS: dict[str, Callable[[PolyMatrix, PolyMatrix], object]] = {
    DEGREE: lambda whole, part: hankel_rank(whole) > hankel_rank(part),
    INFINITE: lambda whole, part: whole.infinite_zero_orders(),
    FINITE: lambda whole, part: whole.zero_polynomial().degree(),
}
FUHRMANN = [(LEFT, FINITE), (RIGHT, FINITE)]
SAME_DEGREES = [(LEFT, DEGREE), (RIGHT, DEGREE)]
FULL = [(side, defect) for defect in (FINITE, DEGREE, INFINITE) for side in (LEFT, RIGHT)]


def meets(pair: st.SystemPair, conditions: Collection[Condition]) -> bool:
    if not conditions:
        return True
    P1, P2, witness = pair.P1.matrix(), pair.P2.matrix(), pair.witness
    compounds = {LEFT: (hstack(witness.left(), P2), P2), RIGHT: (vstack(P1, -witness.right()), P1)}
    return not any(_HAS[defect](*compounds[side]) for side, defect in conditions)


_NONZERO = st.invertible_matrices(1)


def _solution(draw: st.Draw, q: int, conditions: Collection[Condition], sparse: bool) -> list[Polynomial]:
    """A solution T₁, U₁, V₁, W₁, T₂, U₂, V₂, W₂, M, N, X, Y of (2.6). All of degree ≤ q can be drawn.

    The first entry of (2.6) reads M T₁ = T₂ N, so T₁, T₂, M, N are ga, gb, hb, ha for some polynomials g, h,
    a, b with a monic. The other entries give U₂, V₁ and W₂. A root of a is then a zero of [P₁; −R], and one
    of b is a zero of [L P₂], so each is constant where the conditions forbid that.
    """
    of_a, of_b = (
        0 if (side, FINITE) in conditions else draw(st.choices(range(q + 1))) for side in (RIGHT, LEFT)
    )
    room = q - max(of_a, of_b)
    of_g, of_h, of_X, of_Y = (draw(st.choices(range(most + 1))) for most in (room, room, q, q))
    # A constant h, X or Y may be zero. Otherwise the leading coefficient is drawn apart, and is not.
    leading = [of_b, of_g, *(degree or None for degree in (of_h, of_X, of_Y))]
    bounds = [0 if degree is None else degree - 1 for degree in leading]
    *lower, a, U1, W1, V2 = draw(st.polynomial_matrices([[*bounds, of_a - 1, q, q, q]], sparse=sparse))[0]
    b, g, h, X, Y = (p if k is None else p + draw(_NONZERO)[0, 0] * s**k for p, k in zip(lower, leading))
    a += s**of_a
    T1, T2, M, N = g * a, g * b, h * b, h * a
    return [T1, U1, X * T1 + V2 * N, W1, T2, M * U1 - T2 * Y, V2, X * U1 + W1 + V2 * Y, M, N, X, Y]


def free_pairs(q: int, conditions: Collection[Condition], sparse: bool = False) -> Any:
    """Every pair and witness with r = p = m = 1 and degree ≤ q that meets the conditions.

    Under (2.4b) these pairs have no other witness: a term of a higher degree than P₁ or P₂ has would raise
    the rank of the compound's Hankel matrix.
    """

    @st.composite
    def candidates(draw: st.Draw) -> st.SystemPair | None:
        entries = _solution(draw, q, conditions, sparse)
        if any(p.right_shift(q + 1) for p in entries):
            return None
        blocks = [PolyMatrix([[p]]) for p in entries]
        return st.SystemPair(
            SystemMatrix(*blocks[:4]), SystemMatrix(*blocks[4:8]), SystemTransformation(*blocks[8:])
        )

    return st.such_that(candidates(), lambda pair: pair and meets(pair, conditions))


class _Kind(NamedTuple):
    """The free pairs of degree ≤ n, or the chains that start from a system of this shape."""

    n: int
    start: SystemShape | None = None


def _kinds(max_order: int) -> list[_Kind]:
    chains = [_Kind(shape.order() + 2, shape) for shape in system_shapes(max_order, less=2)]
    return [kind for kind in (_Kind(1), _Kind(2), *chains) if kind.n <= max_order]


_KINDS = st.structures(
    _kinds,
    name="kinds of pair (n ≤ 2: every pair and witness with r = p = m = 1 and degree ≤ n; above: chains)",
    order=lambda kind: kind.n,
)


@st.composite
def equivalent_pairs(draw: st.Draw, conditions: Collection[Condition] = FULL) -> st.SystemPair:
    """``conditions`` is FULL, FUHRMANN or empty. With fewer conditions there are more pairs."""
    n, start = draw(_KINDS)
    if start is None:
        return draw(free_pairs(n, conditions))
    system = draw(system_matrices(start))
    if draw(st.choices([False] * 5 + [True])):  # otherwise G seldom has a zero at infinity
        system = less_polynomial_part(system)
    is_full = conditions == FULL or draw(st.choices([True, False]))
    return draw((st.fully_equivalent_pairs if is_full else st.fuhrmann_only_pairs)(system=system))


def _reversed_duals(pair: st.SystemPair) -> st.SystemPair:
    """The transpose of (2.6), in which the two compound matrices change places."""
    M, N, X, Y = pair.witness
    return st.SystemPair(pair.P2.dual(), pair.P1.dual(), SystemTransformation(N.T, M.T, -Y.T, -X.T))


def allowing(defect: str, *sides: str) -> Foil:
    """The foil that drops one condition of (2.4), by default for both compound matrices."""
    sides = sides or (LEFT, RIGHT)
    kept = [(side, other) for side, other in FULL if other != defect or side not in sides]
    mirrored = [(LEFT if side == RIGHT else RIGHT, other) for side, other in kept]
    routes = [free_pairs(1, kept, sparse=True), free_pairs(1, mirrored, sparse=True).map(_reversed_duals)]
    return Foil(
        f"{' or '.join(sides)} may have {defect}", given=st.choices(routes).flatmap(lambda pairs: pairs)
    )


class Pair(NamedTuple):
    P1: SystemMatrix
    P2: SystemMatrix


@st.composite
def _unshaped_pairs(draw: st.Draw) -> Pair:
    """P₂ = L P₁ R for any constant nonsingular L and R: a full equivalence, but not of the shape (2.6)."""
    system = draw(SMALL_SYSTEM_MATRICES)
    P, r = system.matrix(), system.size
    P2 = draw(st.invertible_matrices(P.nrows)) @ P @ draw(st.invertible_matrices(P.ncols))
    return Pair(system, SystemMatrix.from_matrix(P2, r) if P2[:r, :r].det() else system)


EACH_CONDITION = [allowing(defect) for defect in (FINITE, INFINITE, DEGREE)]
UNSHAPED = Foil("a full equivalence without the block shape", given=_unshaped_pairs())
PAIR_CLASSES: Classes = {
    "different sizes": lambda pair: pair.P1.size != pair.P2.size,
    "M or X depends on s": lambda pair: max(pair.witness.M.degree(), pair.witness.X.degree()) > 0,
    "N or Y depends on s": lambda pair: max(pair.witness.N.degree(), pair.witness.Y.degree()) > 0,
}
