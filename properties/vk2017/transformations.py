"""Section 4: the r.s.e. between two realisations (6), and the unimodular matrix between their bases.

The statements that fail are searched on r-reduced bases, so that both realisations are of least order
and a counterexample owes nothing to the dependence of r on the basis.
"""

from collections.abc import Callable
from functools import wraps

from equivcheck import claim
from equivcheck.algebra import Matrix, PolyMatrix, block, eye, s, vstack, zeros
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, note
from equivcheck.systems import from_toeplitz, is_block_toeplitz

from ..vk2018.cases import ENOUGH, basis_foils
from ..vk2018.notation import L, S
from . import P3_NOT_ZERO
from .cases import (
    BASIS_CLASSES,
    EQUIVALENT_PAIRS,
    NONPROPER_H,
    PROPER_TOO,
    REDUCED_OR_NOT,
    SHAPED_CLASSES,
    X_CLASSES,
    Related,
    Shaped,
    Two,
    pairs,
    shaped,
)
from .indices import is_r_structured
from .notation import F, Form, system_matrix

REDUCED_PAIRS = pairs(NONPROPER_H, r_reduced=True)


def on_the_rse(check: Callable[[Two, Matrix, Matrix], Check]) -> Callable[[Two], Check]:
    """Give ``check`` the P and Q that were solved for."""

    @wraps(check, assigned=("__doc__", "__name__"))
    def with_rse(case: Two) -> Check:
        return holds(False, "an r.s.e. exists") if case.rse is None else check(case, *case.rse)

    return with_rse


def _split(P: Matrix, inputs: int) -> list[Matrix]:
    """P̂, P₂, P₃ and P₄."""
    parts = slice(None, -inputs), slice(-inputs, None)
    return [P[rows, columns] for rows in parts for columns in parts]


def _stabilizes(case: Related, P_hat: Matrix, Q: Matrix, name: str = "P̂LQ") -> Check:
    chains = L(case.indices)
    return equal(P_hat @ chains @ Q, chains, names=(name, "L"), Q=Q)


note(
    "vk2017.prop-6-q",
    "(22) has Q = Q̂⁻¹, but the proposition does not define Q̂.",
    where="Proposition 6, (22)",
    reading="Q̂ is the Q′ of Lemma 3; our copy may have changed the accent. It cannot be the Q̂ of "
    "Definition 2, which is Q itself.",
)


@on_the_rse
def _inverse_stabilizes(case: Two, P: Matrix, Q: Matrix) -> Check:
    return _stabilizes(case, _split(P, len(case.indices))[0], Q.inverse(), "P̂LQ⁻¹")


@on_the_rse
def _constant_part_stabilizes(case: Two, P: Matrix, Q: Matrix) -> Check:
    return _stabilizes(case, _split(P, len(case.indices))[0], F(case.U.coefficient(0), case.indices))


@claim(
    "vk2017.prop-6-q.corrected",
    where="Proposition 6, (22)",
    given=EQUIVALENT_PAIRS,
    uses=["vk2017.lem-3", "vk2017.prop-6-blocks"],
    covers=BASIS_CLASSES | REDUCED_OR_NOT,
    foils=[
        Foil("Q̂ is that of Definition 2", check=_inverse_stabilizes),
        Foil("Q′ is the inverse of F(U(0))", check=_constant_part_stabilizes),
    ],
    prove=(None, 2),
)
@on_the_rse
def inverse_commutes(case: Two, P: Matrix, Q: Matrix) -> Check:
    """In an r.s.e. between two forms (6), Q is the inverse of a Q′ with P̂L = LQ′."""
    P_hat, chains = _split(P, len(case.indices))[0], L(case.indices)
    return equal(P_hat @ chains, chains @ Q.inverse(), names=("P̂L", "LQ⁻¹"))


@claim(
    "vk2017.prop-6-p3",
    where="Proposition 6",
    given=REDUCED_PAIRS,
    uses=["vk2017.prop-6-blocks", "vk2017.eq-30"],
    cases=ENOUGH,
    finding=Finding(
        "substantive",
        "The r.s.e. is unique, and its P₃ is not zero in general, even when both realisations are of least "
        "order. The paper's own T₁ of Example 13, times [1 0 0; 0 1 1; 0 0 1], gives P₃(1, 4) = −1.",
        cause=P3_NOT_ZERO,
    ),
)
@on_the_rse
def p3_vanishes(case: Two, P: Matrix, Q: Matrix) -> Check:
    """In an r.s.e. between two forms (6), P₃ = 0, so that P = diag(P̂, I)."""
    P3 = _split(P, len(case.indices))[2]
    return equal(P3, zeros(*P3.shape), names=("P₃", "0"), P=P, Q=Q, U=case.U)


@claim(
    "vk2017.prop-6-blocks",
    where="Proposition 6, (23), (24) and (26)",
    given=EQUIVALENT_PAIRS,
    uses=["vk2017.eq-11"],
    covers=BASIS_CLASSES | REDUCED_OR_NOT | X_CLASSES,
    foils=[Foil("P₃ = 0 as well", check=p3_vanishes)],
    prove=(None, 2),
)
@on_the_rse
def three_blocks(case: Two, P: Matrix, Q: Matrix) -> Check:
    """In an r.s.e. between two forms (6), P₂ = 0, P₄ = I and P̂LQ = L. They need not be of least order."""
    P_hat, P2, _, P4 = _split(P, len(case.indices))
    return all_of(
        equal(P2, zeros(*P2.shape), names=("P₂", "0")),
        equal(P4, eye(P4.nrows), names=("P₄", "I")),
        _stabilizes(case, P_hat, Q),
    )


def p_with(case: Related, X: Matrix) -> Matrix:
    """[P̂, 0; X P̂, I]. With X = 0 it is the P of (22)."""
    return block([[case.P_hat, 0], [X @ case.P_hat, eye(len(case.indices))]])


def _takes_pencil(case: Related, X: Matrix) -> Check:
    P = p_with(case, X)
    first, second = (vstack(L(case.indices), form.pencil) for form in (case.one, case.two))
    return equal(P @ first @ case.Q, second, names=("P(sE₁ − A₁)Q", "sE₂ − A₂"), U=case.U, P=P, Q=case.Q)


@claim(
    "vk2017.prop-6-p3.corrected",
    where="Proposition 6",
    given=shaped(),
    uses=["vk2017.prop-6-blocks", "vk2017.eq-30.corrected", "vk2017.lem-3"],
    covers=SHAPED_CLASSES | X_CLASSES,
    foils=[Foil("P₃ = 0, as printed", check=lambda case: _takes_pencil(case, case.X * 0))],
    prove=5,
)
def p3_formula(case: Shaped) -> Check:
    """P₃ = X P̂, where X = (K² − K¹Q)L_Eᵀ and L = sL_E − L_A: with Q = F(U) and P̂ = F₋(U⁻¹) for an
    r-structured unimodular U, P = [P̂, 0; X P̂, I] gives P(sE₁ − A₁)Q = sE₂ − A₂."""
    return _takes_pencil(case, case.X)


def _equation_29(case: Shaped, Q: Matrix) -> Check:
    basis, pencil = S(case.r), case.one.pencil
    return all_of(
        equal(pencil @ basis, case.one.D, names=("(sK¹ − Λ¹)S", "D₁")),
        equal(pencil @ Q @ basis, case.one.D @ case.U, names=("(sK¹ − Λ¹)QS", "D₂")),
    )


@claim(
    "vk2017.eq-29",
    where="Equations (27) to (29)",
    reading="U is r-structured, as the sentence before (29) says.",
    given=shaped(singular_too=True),
    uses=["vk2017.eq-16", "vk2017.rem-4-order"],
    carried_by=["vk2017.rem-4-order.corrected"],
    covers=SHAPED_CLASSES,
    foils=[
        Foil("Q is transposed", check=lambda case: _equation_29(case, case.Q.T)),
        Foil("Q holds only U(0)", check=lambda case: _equation_29(case, F(case.U.coefficient(0), case.r))),
    ],
    prove=(6, 8),
)
def denominators(case: Shaped) -> Check:
    """(sK¹ − Λ¹)S = D₁, and (sK¹ − Λ¹)QS = D₂ for Q = F(U) with U r-structured, unimodular or not."""
    return _equation_29(case, case.Q)


@claim(
    "vk2017.eq-30",
    where="Equation (30)",
    given=REDUCED_PAIRS,
    uses=["vk2017.eq-29"],
    cases=ENOUGH,
    finding=Finding(
        "substantive",
        "S cannot be cancelled from (29): since L S = 0, it fixes the pencil only up to a multiple X L.",
        cause=P3_NOT_ZERO,
    ),
)
def pencils(case: Related) -> Check:
    """(sK¹ − Λ¹)Q = sK² − Λ², for Q = F(U)."""
    return equal(
        case.one.pencil @ case.Q, case.two.pencil, names=("(sK¹ − Λ¹)Q", "sK² − Λ²"), U=case.U, Q=case.Q
    )


@claim(
    "vk2017.eq-30.corrected",
    where="Equation (30)",
    given=shaped(singular_too=True),
    uses=["vk2017.eq-29"],
    covers=SHAPED_CLASSES | X_CLASSES,
    foils=[Foil("without X L, as printed", check=pencils)],
    prove=(6, 8),
)
def pencils_corrected(case: Shaped) -> Check:
    """(sK¹ − Λ¹)Q + X L = sK² − Λ², for Q = F(U) and X = (K² − K¹Q)L_Eᵀ, where L = sL_E − L_A. U is
    r-structured, unimodular or not."""
    left = case.one.pencil @ case.Q + case.X @ L(case.r)
    return equal(left, case.two.pencil, names=("(sK¹ − Λ¹)Q + XL", "sK² − Λ²"), X=case.X)


def _right_side(form: Form) -> PolyMatrix:
    return vstack(zeros(sum(form.r), len(form.r)), form.N)


def _equation_31(form: Form, D: PolyMatrix) -> Check:
    left = system_matrix(L(form.r), form.pencil, form.C) @ vstack(S(form.r), D)
    return equal(left, _right_side(form), names=("R [S; D]", "[0; 0; N]"))


def _numerator_too_high(case: Shaped) -> Check:
    return _equation_31(Form(vstack(case.one.N * s, case.one.D), case.r), case.one.D)


def _descending_chains(case: Shaped) -> Check:
    return holds((L(case.r[::-1]) @ S(case.r)).is_zero(), "L S = 0")


@claim(
    "vk2017.eq-31",
    where="Equations (31) and (33)",
    given=shaped(numerator=True, singular_too=True),
    covers=SHAPED_CLASSES,
    foils=[
        Foil("R₂ is applied to [S; D₁]", check=lambda case: _equation_31(case.two, case.one.D)),
        Foil("N may attain the degree rᵢ", check=_numerator_too_high),
        Foil("the blocks of L descend", check=_descending_chains),
    ],
    prove=(4, 6),
)
def system_matrices(case: Shaped) -> Check:
    """Rⱼ [S; Dⱼ] = [0; 0; Nⱼ] for the system matrices Rⱼ of (6)."""
    return all_of(_equation_31(case.one, case.one.D), _equation_31(case.two, case.two.D))


def _equation_32(case: Related, factor: Matrix) -> Check:
    one, r = case.one, case.indices
    R = system_matrix(case.P_hat @ L(r) @ case.Q, one.pencil @ factor, one.C @ factor)
    left = R @ vstack(case.Q.inverse() @ S(r), one.D) @ case.U
    return equal(left, _right_side(one) @ case.U, names=("left side", "right side"), U=case.U)


@claim(
    "vk2017.eq-32",
    where="Equation (32)",
    reading="The P of (32) is the block P̂, as its size requires.",
    given=REDUCED_PAIRS,
    uses=["vk2017.eq-31", "vk2017.eq-19", "vk2017.lem-3"],
    finding=Finding("misprint", "The second and third block rows lack a factor Q."),
)
def transformed_system_matrix(case: Related) -> Check:
    """[P̂LQ, 0; sK¹ − Λ¹, −I; C̃₁, 0] [Q⁻¹S; D₁] U = [0; 0; N₁] U."""
    return _equation_32(case, eye(case.Q.nrows))


@claim(
    "vk2017.eq-32.corrected",
    where="Equation (32)",
    given=shaped(numerator=True),
    uses=["vk2017.eq-31", "vk2017.eq-19", "vk2017.lem-3"],
    covers=SHAPED_CLASSES,
    foils=[
        Foil("without the factors Q, as printed", check=transformed_system_matrix),
        Foil("those factors hold only U(0)", check=lambda c: _equation_32(c, F(c.U.coefficient(0), c.r))),
    ],
    prove=(4, 5),
)
def transformed_system_matrix_corrected(case: Shaped) -> Check:
    """[P̂LQ, 0; (sK¹ − Λ¹)Q, −I; C̃₁Q, 0] [Q⁻¹S; D₁] U = [0; 0; N₁] U."""
    return _equation_32(case, case.Q)


def _takes_form(case: Two, X: Matrix) -> Check:
    reached = case.one.system.transformed(p_with(case, X), case.Q)
    return all_of(_takes_pencil(case, X), equal(reached, case.two.system, names=("reached", "second form")))


def by_theorem_7(case: Two) -> Check:
    """Whether the printed P and Q take the first form to the second."""
    return _takes_form(case, case.X * 0)


@on_the_rse
def by_corrected_theorem_7(case: Two, P: Matrix, Q: Matrix) -> Check:
    """Whether the corrected P and Q take the first form to the second, and are the ones solved for."""
    if not (structured := is_r_structured(case)):
        return structured
    return all_of(
        _takes_form(case, case.X),
        equal(p_with(case, case.X), P, names=("P by the formula", "P solved for")),
        equal(case.Q, Q, names=("F(U)", "Q solved for")),
    )


claim(
    "vk2017.thm-7-ii",
    statement="Q = F(U) and P = diag(F₋(U⁻¹), I) are an r.s.e. between the realisations (6) of T₁ and "
    "T₂ = T₁U.",
    where="Theorem 7(ii)",
    given=REDUCED_PAIRS,
    uses=["vk2017.thm-7-i", "vk2017.prop-6-p3", "vk2017.prop-6-q", "vk2017.eq-32", "vk2017.lem-3"],
    cases=ENOUGH,
    finding=Finding(
        "substantive",
        "P lacks the block P₃ = X P̂, so it fails even when both realisations are of least order.",
        cause=P3_NOT_ZERO,
    ),
)(by_theorem_7)

claim(
    "vk2017.thm-7-ii.corrected",
    statement="If [sN; D] is column reduced for T₁ and for T₂ = T₁U, the r.s.e. between their "
    "realisations (6) is Q = F(U) and P = [P̂, 0; X P̂, I], with P̂ = F₋(U⁻¹) and X = (K² − K¹Q)L_Eᵀ. "
    f"{PROPER_TOO}",
    where="Theorem 7(ii)",
    given=pairs(r_reduced=True),
    uses=[
        "vk2017.thm-7-i.corrected",
        "vk2017.prop-6-p3.corrected",
        "vk2017.prop-6-q.corrected",
        "vk2017.eq-32.corrected",
        "vk2017.lem-3",
    ],
    covers=BASIS_CLASSES | X_CLASSES,
    foils=[
        Foil("P₃ = 0, as printed", check=by_theorem_7),
        Foil("any minimal bases", given=pairs()),
        *basis_foils(by_corrected_theorem_7, "T2"),
    ],
    prove=(None, 2),
)(by_corrected_theorem_7)


def _read_from(case: Two, Q: Matrix) -> Check:
    if not is_block_toeplitz(Q, case.indices):
        return holds(False, "Q has the form (17)", Q=Q)
    U = from_toeplitz(Q, case.indices)
    return equal(case.one.T @ U, case.two.T, names=("T₁U", "T₂"), U=U, Q=Q)


@claim(
    "vk2017.rem-8",
    where="Remark 8",
    reading="U is read from Q alone, so the block P₃ does not matter.",
    given=EQUIVALENT_PAIRS,
    uses=["vk2017.thm-7-ii", "vk2017.prop-6-blocks", "vk2017.eq-16"],
    carried_by=["vk2017.thm-7-ii.corrected"],
    covers=BASIS_CLASSES | REDUCED_OR_NOT | X_CLASSES,
    foils=[
        Foil("U is read from Q⁻¹", check=on_the_rse(lambda case, P, Q: _read_from(case, Q.inverse()))),
        Foil("U is read from Qᵀ", check=on_the_rse(lambda case, P, Q: _read_from(case, Q.T))),
        Foil("U is constant", check=lambda case: _read_from(case, F(case.U.coefficient(0), case.indices))),
    ],
    prove=(None, 2),
)
@on_the_rse
def unimodular_from_rse(case: Two, P: Matrix, Q: Matrix) -> Check:
    """In an r.s.e. between two forms (6), Q = F(U) for a U with T₂ = T₁U. They need not be of least order."""
    return _read_from(case, Q)
