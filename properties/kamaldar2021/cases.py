"""Cases for the paper's claims. A dense random A has μ(A) = 1, so A is made from its invariant factors."""

from collections.abc import Callable
from functools import cache
from itertools import combinations_with_replacement
from typing import Any

from flint import fmpq_poly

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, zeros
from equivcheck.systems import StateSpace, cyclic_index

from .definitions import controllable


def _degree_lists(bound: int, most: int) -> list[tuple[int, ...]]:
    """Degrees of at most ``most`` invariant factors. As X has n² columns, n beyond 4 is half the bound."""
    order = max(min(bound, 4), bound // 2)
    lists = (c for mu in range(1, most + 1) for c in combinations_with_replacement(range(1, order + 1), mu))
    return sorted((degrees for degrees in lists if sum(degrees) <= order), key=sum)


@cache
def dynamics(max_mu: int = 3) -> Any:
    """A with μ(A) ≤ ``max_mu``. A proof takes free entries, and so any μ(A)."""
    name = f"lists of the degrees of A's invariant factors (μ(A) ≤ {max_mu})"
    degrees = st.structures(lambda bound: _degree_lists(bound, max_mu), name=name, order=sum)
    planted = st.matrices_with_invariant_factors(st.invariant_factor_lists(degrees=degrees))
    return st.two_routes(st.matrices(st.orders()), planted)


def spectra(A_of: Callable[[Any], Matrix]) -> dict[str, Callable[[Any], bool]]:
    """The kinds of spectrum that a claim must reach."""

    def minimal_polynomial(case: Any) -> fmpq_poly:
        return A_of(case).flint.minpoly()

    return {
        "μ(A) > 1": lambda case: minimal_polynomial(case).degree() < A_of(case).nrows,
        "a Jordan block larger than 1": lambda case: (
            (f := minimal_polynomial(case)).gcd(f.derivative()).degree() > 0
        ),
        "an eigenvalue that is not rational": lambda case: any(
            f.degree() > 1 for f, _ in minimal_polynomial(case).factor()[1]
        ),
    }


SPECTRA = spectra(lambda system: system.A)
FEEDTHROUGH = {"D = 0": lambda system: system.D.is_zero(), "D ≠ 0": lambda system: not system.D.is_zero()}
WIDTHS = st.choices([1, 2, 3])
_PROVED_WIDTHS = st.choices([1, 2])
_SIDES = st.two_routes(_PROVED_WIDTHS, WIDTHS)
_SPARE = st.choices([0, 1])
_IS_FREE = st.two_routes(st.choices([True]), st.choices([False, True, True]))


def inputs_for(draw: st.Draw, A: Matrix, m: int) -> Matrix:
    """Any B with m ≥ μ(A) columns that controls A."""
    return draw(st.such_that(st.matrices(A.nrows, m), lambda B: controllable(A, B)))


def outputs_for(draw: st.Draw, A: Matrix, p: int) -> Matrix:
    return inputs_for(draw, A.T, p).T


def width_for(draw: st.Draw, A: Matrix) -> int:
    """A number of inputs or outputs that is enough for A. A proof tries 1 and 2, whatever A is."""
    return draw(st.two_routes(_PROVED_WIDTHS, _SPARE.map(lambda spare: cyclic_index(A) + spare)))


def feedthrough(draw: st.Draw, p: int, m: int) -> Matrix:
    return draw(st.matrices(p, m)) if draw(_IS_FREE) else zeros(p, m)


@st.composite
def systems(draw: st.Draw) -> StateSpace:
    """Realisations, minimal or not."""
    A, m, p = draw(dynamics()), draw(_SIDES), draw(_SIDES)
    return StateSpace(
        A, draw(st.matrices(A.nrows, m)), draw(st.matrices(p, A.nrows)), feedthrough(draw, p, m)
    )


@st.composite
def pairs(draw: st.Draw) -> StateSpace:
    """Pairs (A, B), controllable or not."""
    A = draw(dynamics())
    return StateSpace(A, draw(st.matrices(A.nrows, WIDTHS)))


@st.composite
def minimal_systems(draw: st.Draw) -> StateSpace:
    A = draw(dynamics())
    m, p = width_for(draw, A), width_for(draw, A)
    return StateSpace(A, inputs_for(draw, A, m), outputs_for(draw, A, p), feedthrough(draw, p, m))
