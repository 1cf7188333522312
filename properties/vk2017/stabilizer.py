"""Section 3 and Theorem 9: the stabiliser of L(s), and the map F."""

from dataclasses import dataclass
from itertools import accumulate

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, eye
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds
from equivcheck.systems import from_toeplitz, is_block_toeplitz, is_structured

from ..vk2018.cases import (
    ANY_INDICES,
    ENOUGH,
    INDEX_CLASSES,
    Structured,
    Toeplitz,
    form_19,
    toeplitz,
    unimodular,
)
from ..vk2018.checks import has_unimodular_preimage
from ..vk2018.notation import Indices, L, S
from ..vk2018.solutions import general_solutions
from . import SINGULAR_INCLUDED
from .notation import F, F_minus


def _commutes(a: int, b: int, P: Matrix, Q: Matrix) -> PolyMatrix:
    return P @ L((b,)) - L((a,)) @ Q


@dataclass(frozen=True)
class Commuting:
    """Any solution of P L = L Q, found by elimination."""

    indices: Indices
    P: Matrix
    Q: Matrix


@dataclass(frozen=True)
class BothWays(Commuting):
    """Besides, and unrelated to it, any r-structured W."""

    W: PolyMatrix


@st.composite
def both_ways(draw: st.Draw) -> BothWays:
    r = draw(ANY_INDICES)
    P, Q = draw(general_solutions(_commutes, r, (1, 0)))
    return BothWays(r, P, Q, draw(st.structured_matrices(r)))


def _commuting(r: Indices, P: Matrix, Q: Matrix) -> Check:
    return equal(P @ L(r), L(r) @ Q, names=("F₋(W)L", "LF(W)"))


@claim(
    "vk2017.lem-3",
    where="Lemma 3",
    reading="Block triangular refers to groups of equal rᵢ: with ties, a block below the diagonal can be "
    "nonzero.",
    given=both_ways(),
    covers=INDEX_CLASSES,
    foils=[
        Foil(
            "P̂ is transposed",
            check=lambda c: _commuting(c.indices, F_minus(c.W, c.indices).T, F(c.W, c.indices)),
        ),
    ],
    prove=(6, 10),
)
def stabilizer(case: BothWays) -> Check:
    """P̂L = LQ′ holds iff P̂ = F₋(W) and Q′ = F(W) for one r-structured W, as in (12) and (13)."""
    r = case.indices
    if not is_block_toeplitz(case.Q, r):
        return holds(False, "Q′ has the form (13)")
    return all_of(
        equal(case.P, F_minus(from_toeplitz(case.Q, r), r), names=("P̂", "(12) for the numbers in Q′")),
        _commuting(r, F_minus(case.W, r), F(case.W, r)),
    )


@st.composite
def commuting(draw: st.Draw) -> Commuting:
    r = draw(ANY_INDICES)
    return Commuting(r, *draw(general_solutions(_commutes, r, (1, 0))))


def _equation_16(r: Indices, Q: Matrix) -> Check:
    QS = Q @ S(r)
    V = QS[list(accumulate(r[:-1], initial=0)), :]  # these rows of S are the identity
    if not is_structured(V, r):
        return holds(False, "V has the form (18)", V=V)
    return all_of(equal(QS, S(r) @ V, names=("QS", "SV"), V=V), equal(Q, F(V, r), names=("Q", "F(V)")))


@claim(
    "vk2017.eq-16",
    where="Equations (16) to (18)",
    given=commuting(),
    covers=INDEX_CLASSES | {"Q invertible": lambda case: case.Q.is_invertible()},
    foils=[Foil("Q is transposed", check=lambda case: _equation_16(case.indices, case.Q.T))],
    prove=(8, 10),
)
def acts_on_the_kernel(case: Commuting) -> Check:
    """If (P̂, Q) stabilises L, then Q S = S V for an r-structured V, and Q = F(V). Invertibility is not
    needed: it is enough that P L = L Q for some P."""
    return _equation_16(case.indices, case.Q)


def _equation_19(case: Structured, W: PolyMatrix) -> Check:
    r, inverse = case.indices, case.K.inverse()
    if not is_structured(W, r):
        return holds(False, "W has the form (21)", W=W)
    return all_of(
        equal(inverse @ S(r), S(r) @ W, names=("Q⁻¹S", "SW")), equal(inverse, F(W, r), names=("Q⁻¹", "F(W)"))
    )


@claim(
    "vk2017.eq-19",
    where="Equations (19) to (21)",
    given=unimodular(),
    uses=["vk2017.eq-16"],
    covers=INDEX_CLASSES,
    foils=[
        Foil("W is not inverted", check=lambda case: _equation_19(case, case.U)),
        Foil(
            "W = U(0)⁻¹", check=lambda case: _equation_19(case, PolyMatrix(case.U.coefficient(0).inverse()))
        ),
    ],
    prove=5,
)
def inverses(case: Structured) -> Check:
    """If Q = F(U) with U unimodular, then W = U⁻¹ is r-structured, Q⁻¹S = S W and Q⁻¹ = F(W)."""
    return _equation_19(case, case.U.unimodular_inverse())


@claim(
    "vk2017.thm-9",
    where="Theorem 9",
    reading="The target is every matrix of the form (17): the theorem defines it without invertibility, and "
    "its proof takes any member.",
    given=toeplitz(),
    uses=["vk2017.eq-16"],
    cases=ENOUGH,
    finding=Finding(
        "missing hypothesis",
        "A singular matrix of the form (17) has no unimodular preimage; the theorem is true if the "
        "invertibility of the Q that introduces (17) is carried over.",
        cause=SINGULAR_INCLUDED,
    ),
)
def bijection(case: Toeplitz) -> Check:
    """F is a bijection from the unimodular U of the form (18) onto all matrices K of the form (17)."""
    return has_unimodular_preimage(case)


@dataclass(frozen=True)
class Units(Toeplitz):
    """An invertible K of the form (17) and, unrelated to it, unimodular U and V of the form (18)."""

    U: PolyMatrix
    V: PolyMatrix


@st.composite
def units(draw: st.Draw, invertible: bool = True) -> Units:
    r = draw(ANY_INDICES)
    shifted = form_19(r).map(lambda K: K + eye(K.nrows))  # so that sparse entries are seldom singular
    K = draw(st.such_that(shifted, lambda K: K.det() != 0) if invertible else form_19(r))
    return Units(r, K, *(draw(st.structured_unimodular_matrices(r)) for _ in "UV"))


@claim(
    "vk2017.thm-9.corrected",
    where="Theorem 9",
    given=units(),
    uses=["vk2017.eq-16", "vk2017.eq-19"],
    covers=INDEX_CLASSES | {"UV ≠ VU": lambda case: case.U @ case.V != case.V @ case.U},
    foils=[Foil("K may be singular, as printed", given=units(invertible=False))],
    prove=(2, 4),
)
def group_isomorphism(case: Units) -> Check:
    """F is a group isomorphism from the unimodular U of form (18) onto the invertible K of form (17)."""
    r, FU = case.indices, F(case.U, case.indices)
    return all_of(
        holds(FU.det() != 0, "F(U) is invertible", FU=FU),
        equal(from_toeplitz(FU, r), case.U, names=("F⁻¹(F(U))", "U")),
        has_unimodular_preimage(case),
        equal(F(case.U @ case.V, r), FU @ F(case.V, r), names=("F(UV)", "F(U)F(V)")),
    )
