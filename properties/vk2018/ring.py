"""Propositions 2.4 to 2.6 and Theorem 2.2: the ring of the matrices K, and the isomorphism F."""

from dataclasses import dataclass

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import BaseMatrix, Matrix, PolyMatrix, eye, zeros
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, iff
from equivcheck.systems import from_toeplitz, is_block_toeplitz, is_structured, toeplitz_of

from .cases import (
    ANY_INDICES,
    ENOUGH,
    INDEX_CLASSES,
    MATRIX_CLASSES,
    TIE_BEFORE_LARGER,
    Classes,
    Structured,
    Toeplitz,
    distinct_indices,
    form_19,
    toeplitz,
    unimodular,
)
from .checks import has_unimodular_preimage
from .notation import Indices, spans
from .structure import SINGULAR_INCLUDED


def in_form_19(indices: Indices, name: str, M: Matrix) -> Check:
    return holds(is_block_toeplitz(M, indices), f"{name} has the form (19)", **{name: M})


@dataclass(frozen=True)
class Two(Toeplitz):
    Λ: Matrix


@st.composite
def two(draw: st.Draw, any_second: bool = False) -> Two:
    case = draw(toeplitz())
    return Two(case.indices, case.K, draw(st.matrices(case.K.nrows) if any_second else form_19(case.indices)))


def _nudged(case: Two) -> Check:
    first = eye(case.Λ.nrows)[:, 0]
    return in_form_19(case.indices, "KΛ", case.K @ (case.Λ + first @ first.T))


NOT_IN_FORM = [
    Foil("Λ is any matrix", given=two(any_second=True)),
    Foil("Λ is off the form in its first entry", check=_nudged),
]


@claim(
    "vk2018.prop-2.4",
    where="Proposition 2.4",
    given=two(),
    covers=MATRIX_CLASSES,
    foils=NOT_IN_FORM,
    prove=(9, 10),
)
def closed_under_products(case: Two) -> Check:
    """The product of two matrices of the form (19), for the same indices, has that form."""
    return in_form_19(case.indices, "KΛ", case.K @ case.Λ)


@claim(
    "vk2018.prop-2.5",
    where="Proposition 2.5",
    reading="K is invertible, as the proof says. The proof treats distinct indices; the claim is for all.",
    given=unimodular(),
    uses=["vk2018.prop-2.4", "vk2018.eq-32", "vk2018.eq-33", "vk2018.eq-34"],
    covers=INDEX_CLASSES | TIE_BEFORE_LARGER,
    foils=[Foil("the inverse is transposed", check=lambda c: in_form_19(c.indices, "K⁻ᵀ", c.K.inverse().T))],
    prove=5,
)
def closed_under_inverses(case: Structured) -> Check:
    """The inverse of an invertible matrix of the form (19) has that form, with tied indices too."""
    return in_form_19(case.indices, "K⁻¹", case.K.inverse())


def _blocks(case: Structured) -> tuple[list[list[Matrix]], ...]:
    """The blocks of K, and of Λ = K⁻¹ as found by elimination."""
    parts = spans(case.indices)
    return tuple(
        [[M[rows, columns] for columns in parts] for rows in parts] for M in (case.K, case.K.inverse())
    )


def _with_ties(min_length: int) -> Foil:
    """The blocks Kᵢᵢ stay invertible, so that the formulas have a meaning."""
    cases = unimodular(st.index_lists(min_length=min_length))
    defined = st.such_that(cases, lambda case: all(case.U[i, i] != 0 for i in range(case.U.nrows)))
    return Foil("the indices may be tied", given=defined)


DISTINCT_CLASSES: Classes = {
    "K not diagonal": lambda case: case.K != case.K.T,
    "a diagonal entry other than ±1": lambda case: abs(case.K.det()) != 1,
}


@claim(
    "vk2018.eq-32",
    where="Equation (32)",
    given=unimodular(distinct_indices(1)),
    cases=ENOUGH,
    finding=Finding("misprint", "The product should be KᵢᵢΛᵢᵢ; the conclusion Λᵢᵢ = Kᵢᵢ⁻¹ is right."),
    prove=(10, 12),
)
def diagonal_blocks(case: Structured) -> Check:
    """For distinct indices and Λ = K⁻¹, ΛᵢᵢKᵢᵢ⁻¹ = I."""
    K, Λ = _blocks(case)
    products = (Λ[i][i] @ K[i][i].inverse() for i in range(len(K)))
    return all_of(*(equal(P, eye(P.nrows), names=("ΛᵢᵢKᵢᵢ⁻¹", "I"), K=case.K) for P in products))


@claim(
    "vk2018.eq-32.corrected",
    where="Equation (32)",
    given=unimodular(distinct_indices(1)),
    covers=DISTINCT_CLASSES,
    foils=[_with_ties(1)],
    prove=10,
)
def diagonal_blocks_corrected(case: Structured) -> Check:
    """For distinct indices and Λ = K⁻¹, KᵢᵢΛᵢᵢ = I."""
    K, Λ = _blocks(case)
    products = (K[i][i] @ Λ[i][i] for i in range(len(K)))
    return all_of(*(equal(P, eye(P.nrows), names=("KᵢᵢΛᵢᵢ", "I")) for P in products))


def _equation_33(case: Structured, sign: int) -> Check:
    (K, Λ), b, c = _blocks(case), -2, -1
    formula = sign * K[b][b].inverse() @ K[b][c] @ K[c][c].inverse()
    return equal(Λ[b][c], formula, names=("Λ_bc", "the formula"), K=case.K)


@claim(
    "vk2018.eq-33",
    where="Equation (33)",
    given=unimodular(distinct_indices(2)),
    uses=["vk2018.eq-32"],
    covers=DISTINCT_CLASSES | {"three indices": lambda case: len(case.indices) == 3},
    foils=[
        Foil("without the minus sign", check=lambda case: _equation_33(case, +1)),
        _with_ties(2),
    ],
    prove=10,
)
def first_off_diagonal_block(case: Structured) -> Check:
    """For distinct indices, with b = ℓ − 1 and c = ℓ: Λ_bc = −K_bb⁻¹ K_bc K_cc⁻¹."""
    return _equation_33(case, -1)


def _equation_34(case: Structured, sign: int, through_b: int = 1) -> Check:
    (K, Λ), a, b, c = _blocks(case), -3, -2, -1
    middle = through_b * K[a][b] @ K[b][b].inverse() @ K[b][c] - K[a][c]
    formula = sign * K[a][a].inverse() @ middle @ K[c][c].inverse()
    return equal(Λ[a][c], formula, names=("Λ_ac", "the formula"), K=case.K)


@claim(
    "vk2018.eq-34",
    where="Equation (34)",
    given=unimodular(distinct_indices(3)),
    uses=["vk2018.eq-33"],
    finding=Finding("misprint", "The leading minus sign should be a plus."),
    prove=(10, 12),
)
def second_off_diagonal_block(case: Structured) -> Check:
    """For distinct indices, with a, b, c = ℓ − 2, ℓ − 1, ℓ: Λ_ac = −K_aa⁻¹(K_ab K_bb⁻¹ K_bc − K_ac)K_cc⁻¹."""
    return _equation_34(case, -1)


@claim(
    "vk2018.eq-34.corrected",
    where="Equation (34)",
    given=unimodular(distinct_indices(3)),
    uses=["vk2018.eq-33"],
    covers=DISTINCT_CLASSES | {"K_ab K_bc ≠ 0": lambda case: case.U[-3, -2] * case.U[-2, -1] != 0},
    foils=[
        Foil("with the minus sign, as printed", check=second_off_diagonal_block),
        Foil("as in (33), without the term through b", check=lambda case: _equation_34(case, +1, 0)),
        _with_ties(3),
    ],
    prove=10,
)
def second_off_diagonal_block_corrected(case: Structured) -> Check:
    """For distinct indices, with a, b, c = ℓ − 2, ℓ − 1, ℓ: Λ_ac = K_aa⁻¹(K_ab K_bb⁻¹ K_bc − K_ac)K_cc⁻¹."""
    return _equation_34(case, +1)


@claim(
    "vk2018.prop-2.6",
    where="Proposition 2.6",
    central="The matrices K form a ring",
    reading="The laws of a ring hold among all n×n matrices, so the content is that these are a subring.",
    given=two(),
    uses=["vk2018.prop-2.4"],
    covers=MATRIX_CLASSES,
    foils=[
        *NOT_IN_FORM,
        Foil("the ring is commutative", check=lambda case: equal(case.K @ case.Λ, case.Λ @ case.K)),
    ],
    prove=10,
)
def is_a_ring(case: Two) -> Check:
    """For given indices, the matrices of the form (19) are a ring under matrix sums and products."""
    K, Λ, n = case.K, case.Λ, sum(case.indices)
    members = {"0": zeros(n, n), "I": eye(n), "−K": -K, "K + Λ": K + Λ, "KΛ": K @ Λ}
    return all_of(*(in_form_19(case.indices, name, member) for name, member in members.items()))


claim(
    "vk2018.thm-2.2",
    statement="F is a bijection from the unimodular U of the form (20) onto all K of the form (19).",
    where="Theorem 2.2",
    central="F is a bijection from the U to the K",
    reading="The target is every matrix of the form (19): the theorem defines it without invertibility, and "
    "its proof takes any member.",
    given=toeplitz(),
    cases=ENOUGH,
    finding=Finding(
        "missing hypothesis",
        "F is not onto: a singular K has the form (19), as the ring needs, but no unimodular preimage.",
        cause=SINGULAR_INCLUDED,
    ),
)(has_unimodular_preimage)


@dataclass(frozen=True)
class BothSides(Toeplitz):
    """A K of the form (19) and, unrelated to it, U and V of the form (20)."""

    U: PolyMatrix
    V: PolyMatrix

    def F(self, U: BaseMatrix) -> Matrix:
        return toeplitz_of(U, self.indices)


@st.composite
def both_sides(draw: st.Draw) -> BothSides:
    sigma = draw(ANY_INDICES)
    polynomial = st.structured_matrices(sigma)
    return BothSides(sigma, draw(form_19(sigma)), draw(polynomial), draw(polynomial))


def reverses_products(case: BothSides) -> Check:
    return equal(case.F(case.U @ case.V), case.F(case.V) @ case.F(case.U), names=("F(UV)", "F(V)F(U)"))


@claim(
    "vk2018.thm-2.2.corrected",
    where="Theorem 2.2",
    given=both_sides(),
    uses=["vk2018.eq-21", "vk2018.prop-2.6"],
    covers=MATRIX_CLASSES | {"UV ≠ VU": lambda case: case.U @ case.V != case.V @ case.U},
    foils=[
        Foil("F reverses products", check=reverses_products),
        Foil("every K has a unimodular preimage, as printed", check=has_unimodular_preimage),
    ],
    prove=(5, 7),
)
def ring_isomorphism(case: BothSides) -> Check:
    """F is a bijection from the unimodular U of the form (20) onto the invertible K of the form (19). It is
    the restriction of a ring isomorphism from all U of the form (20) onto all K of the form (19)."""
    U, V, F, sigma = case.U, case.V, case.F, case.indices
    UV, FU, FV, preimage = U @ V, F(U), F(V), from_toeplitz(case.K, sigma)
    if not is_structured(UV, sigma):
        return holds(False, "UV has the form (20)", UV=UV)
    return all_of(
        equal(from_toeplitz(FU, sigma), U, names=("F⁻¹(F(U))", "U")),
        equal(F(preimage), case.K, names=("F(F⁻¹(K))", "K")),
        iff(preimage.is_unimodular(), case.K.det() != 0, names=("F⁻¹(K) is unimodular", "K is invertible")),
        equal(F(U + V), FU + FV, names=("F(U + V)", "F(U) + F(V)")),
        equal(F(UV), FU @ FV, names=("F(UV)", "F(U)F(V)")),
        equal(F(eye(len(sigma))), eye(sum(sigma)), names=("F(I)", "I")),
    )
