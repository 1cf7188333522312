"""Theorem 2.1 and Corollary 2.1: the similarity Q and the unimodular U determine each other."""

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import BaseMatrix, Matrix
from equivcheck.claims import Check, Foil, all_of, equal, holds
from equivcheck.systems import from_toeplitz, is_block_toeplitz, is_structured, toeplitz_of

from .cases import (
    ANY_PAIRS,
    CONTROLLABLE_OR_NOT,
    REDUNDANT_PAIRS,
    SIMILAR_CLASSES,
    UNCONTROLLABLE_PAIRS,
    Similar,
    basis_foils,
    minimal_bases,
    similar,
)
from .notation import S, lift, side_by_side

CLASSES = SIMILAR_CLASSES | {
    "U not constant": lambda case: case.U.degree() > 0,
    "three distinct indices": lambda case: len(set(case.indices)) > 2,
}


def _structured_factor(case: Similar) -> Check:
    return all_of(
        holds(case.U.is_unimodular(), "U is unimodular", U=case.U),
        holds(is_structured(case.U, case.indices), "U has the form (20)", U=case.U),
    )


claim(
    "vk2018.thm-2.1-i",
    statement="For minimal bases with T₁ = diag(Q, I) T₂ U, U is unimodular and of the form (20). "
    "Controllability is not needed.",
    where="Theorem 2.1(i)",
    reading="The columns of both bases ascend in degree, as the text after (12) and the proof assume.",
    given=similar(ANY_PAIRS),
    uses=["vk2018.prop-2.1", "vk2018.rem-2.1"],
    covers=CLASSES | CONTROLLABLE_OR_NOT,
    foils=basis_foils(_structured_factor, "T1", ordered=True),
    prove=(None, 2),
)(_structured_factor)


@st.composite
def related(draw: st.Draw) -> Similar:
    """The same cases as ``similar``, for a claim that has (12) as its hypothesis.

    Every controllable pair is similar to a multicompanion form. Both bases are drawn for that form, and then
    moved to the two systems, which spares a proof the kernels of dense pencils.
    """
    form = draw(st.multicompanion_invariants(outputs=0))
    bases = minimal_bases(form.system(), tuple(sorted(form.indices)))
    P, Q = (draw(st.invertible_matrices(sum(form.indices))) for _ in "PQ")
    return Similar(form.system().transformed(Q @ P), Q, lift(Q @ P, draw(bases)), lift(P, draw(bases)))


def _inverse_of_q(case: Similar, U: BaseMatrix) -> Matrix:
    return case.two.C0 @ toeplitz_of(U, case.indices) @ case.one.C0.inverse()


def _formula(case: Similar, U: BaseMatrix) -> Check:
    if not is_structured(U, case.indices):
        return holds(False, "U has the form (20), so that K exists", U=U)
    if not case.one.C0.is_invertible():
        return holds(False, "C₀₁ is invertible", C01=case.one.C0)
    return equal(case.Q.inverse(), _inverse_of_q(case, U), names=("Q⁻¹", "C₀₂KC₀₁⁻¹"), U=U)


@claim(
    "vk2018.thm-2.1-ii",
    where="Theorem 2.1(ii)",
    central="Q⁻¹ = C₀₂KC₀₁⁻¹",
    given=related(),
    uses=["vk2018.lem-2.1", "vk2018.eq-21", "vk2018.thm-2.1-i"],
    covers=CLASSES,
    foils=[
        Foil("the formula gives Q", check=lambda case: equal(case.Q, _inverse_of_q(case, case.U))),
        Foil("K = F(U⁻¹)", check=lambda case: _formula(case, case.U.unimodular_inverse())),
        Foil("K holds only U(0)", check=lambda case: _formula(case, case.U.coefficient(0))),
        Foil("the pairs are not controllable", given=similar(UNCONTROLLABLE_PAIRS)),
        *basis_foils(lambda case: _formula(case, case.U), "T1", ordered=True),
    ],
    prove=(2, 3),
)
def similarity_from_unimodular(case: Similar) -> Check:
    """Q⁻¹ = C₀₂ K C₀₁⁻¹, where T₁ = diag(Q, I) T₂ U, Nⱼ = C₀ⱼS and K = F(U)."""
    return _formula(case, case.U)


def _k_determines_u(case: Similar) -> Check:
    basis = S(case.indices)
    return equal(basis.solve(toeplitz_of(case.U, case.indices) @ basis), case.U)


@claim(
    "vk2018.sec-2-rank-b",
    where="Section 2, after (1)",
    reading="That rank B = ℓ loses no generality is checked on Lemma 2.1 and Theorem 2.1. An index 0 gives "
    "empty blocks in S and K. Theorem 2.2 and Corollary 2.1 do use it: without it K does not determine U.",
    given=similar(REDUNDANT_PAIRS),
    uses=["vk2018.sec-2-indices"],
    covers=CLASSES,
    foils=[
        Foil("K still determines U", check=_k_determines_u),
        Foil("K holds only U(0)", check=lambda case: _formula(case, case.U.coefficient(0))),
    ],
    prove=(None, 2),
)
def redundant_input(case: Similar) -> Check:
    """With a redundant input, N₁ is still C₀₁S with C₀₁ invertible, U is unimodular of the form (20), and
    Q⁻¹ = C₀₂ K C₀₁⁻¹."""
    return all_of(
        equal(case.one.N, case.one.C0 @ S(case.indices), names=("N₁", "C₀₁S")),
        holds(case.U.is_unimodular(), "U is unimodular", U=case.U),
        _formula(case, case.U),
    )


def _multiplicative(case: Similar) -> Check:
    return equal(_inverse_of_q(case, case.U @ case.U), _inverse_of_q(case, case.U) ** 2)


def _q_from_u(case: Similar, U: BaseMatrix) -> Check:
    known, wanted = (side_by_side(N, max(case.indices)) for N in (case.two.N @ U, case.one.N))
    return all_of(
        equal(known.rank(), case.Q.nrows, names=("rank of the equations for Q", "n")),
        equal(known.T.solve(wanted.T), case.Q.T, names=("Qᵀ solved from U", "Qᵀ")),
    )


@claim(
    "vk2018.cor-2.1",
    where="Corollary 2.1",
    reading="An isomorphism is a bijection here, as in the proof of Theorem 2.2: the map does not preserve "
    "products. The C₁ and C₂ of the line before are C₀₁ and C₀₂.",
    given=similar(),
    uses=["vk2018.thm-2.1-ii", "vk2018.thm-2.2"],
    carried_by=["vk2018.thm-2.2.corrected"],
    covers=CLASSES,
    foils=[
        Foil("the correspondence preserves products", check=_multiplicative),
        Foil(
            "the pairs are not controllable",
            given=similar(UNCONTROLLABLE_PAIRS),
            check=lambda case: _q_from_u(case, case.U),
        ),
        Foil("U(0) determines Q", check=lambda case: _q_from_u(case, case.U.coefficient(0))),
    ],
    prove=(None, 2),
)
def bijection(case: Similar) -> Check:
    """For fixed C₀₁ and C₀₂, the Q and U of (36) determine each other."""
    K = case.two.C0.inverse() @ case.Q.inverse() @ case.one.C0
    if not is_block_toeplitz(K, case.indices):
        return holds(False, "C₀₂⁻¹Q⁻¹C₀₁ has the form (19)", K=K)
    return all_of(
        equal(from_toeplitz(K, case.indices), case.U, names=("U read from Q", "U")), _q_from_u(case, case.U)
    )
