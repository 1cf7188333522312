"""Section 3: the reduction to a generalized state-space system matrix is a full system equivalence."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, block_diag, eye, hstack, s, vstack, zeros
from equivcheck.claims import Check, Foil, all_of, equal, holds
from equivcheck.systems import SystemMatrix

from .cases import (
    MATRIX_REDUCTIONS,
    REDUCTION_CLASSES,
    REDUCTIONS,
    partitioned,
    polynomial_matrices,
    selections,
    shapes,
    system_matrices,
)
from .construction import Selected, hankel_e, positions
from .definitions import forgetting_p_a, is_fe, is_fse
from .pairs import DEGREE, EACH_CONDITION, FINITE, INFINITE, LEFT, RIGHT


class Equivalence(NamedTuple):
    """M T = T₂ N is a full equivalence; P and Q fit T₂."""

    T: PolyMatrix
    T2: PolyMatrix
    M: PolyMatrix
    N: PolyMatrix
    P: Matrix
    Q: Matrix


_MATRIX_PAIRS = st.fully_equivalent_pairs(
    system=polynomial_matrices().map(lambda P: SystemMatrix.from_matrix(P, 0))
)


@st.composite
def equivalences(
    draw: st.Draw,
    factors: Callable[[int], Any] = st.invertible_matrices,
    pairs: Any = _MATRIX_PAIRS,
) -> Equivalence:
    first, second, witness = draw(pairs)
    T2 = second.matrix()
    P, Q = draw(factors(T2.nrows)), draw(factors(T2.ncols))
    return Equivalence(first.matrix(), T2, witness.left(), witness.right(), P, Q)


EQUIVALENCE_CLASSES = {
    "different sizes": lambda case: case.T.shape != case.T2.shape,
    "M or N depends on s": lambda case: max(case.M.degree(), case.N.degree()) > 0,
}
EQUIVALENCE_FOILS = [
    Foil("P and Q are unimodular", given=equivalences(st.unimodular_matrices)),
    *(replace(foil, given=equivalences(pairs=foil.given)) for foil in EACH_CONDITION),
]


@claim(
    "kv1993.lem-7",
    where="Lemma 7",
    given=equivalences(),
    uses=["kv1993.lem-6"],
    covers=EQUIVALENCE_CLASSES,
    foils=EQUIVALENCE_FOILS,
)
def constant_factors_drop_out(case: Equivalence) -> Check:
    """If M T = T₂ N is a full equivalence and T₂ = P T_R Q with P and Q constant and nonsingular, then so is
    P⁻¹M T = T_R QN."""
    T, T2, M, N, P, Q = case
    return is_fe(T, P.inverse() @ T2 @ Q.inverse(), P.inverse() @ M, Q @ N)


@claim(
    "kv1993.rem-2",
    where="Remark 2",
    given=equivalences(),
    uses=["kv1993.lem-7"],
    covers=EQUIVALENCE_CLASSES,
    foils=EQUIVALENCE_FOILS,
)
def constant_factors_come_in(case: Equivalence) -> Check:
    """If T is fully equivalent to T₂, it is fully equivalent to P T₂ Q for constant nonsingular P and Q."""
    T, T2, M, N, P, Q = case
    return is_fe(T, P @ T2 @ Q, P @ M, Q.inverse() @ N)


def _shortened(case: Selected) -> Selected:
    return replace(case, I=case.I[:-1], J=case.J[:-1])


@claim(
    "kv1993.lem-9-polynomial",
    where="Lemma 9",
    given=MATRIX_REDUCTIONS,
    covers=REDUCTION_CLASSES,
    foils=[
        Foil("P_A − sP_E", check=lambda case: PolyMatrix(case.P_A - case.P_E * s).is_unimodular()),
        Foil("I and J need not be maximal", given=MATRIX_REDUCTIONS.map(_shortened)),
    ],
    prove=(None, 2),
)
def multiplier_is_polynomial(case: Selected) -> Check:
    """P_E − sP_A is unimodular, so K = (P_E − sP_A)⁻¹ P_B s is a polynomial matrix."""
    determinant = PolyMatrix(case.P_E - case.P_A * s).det()
    return holds(determinant.degree() == 0, "det(P_E − sP_A) is a nonzero constant", determinant=determinant)


def lemma_9_factors(case: Selected, sign: int = 1) -> tuple[Matrix, PolyMatrix]:
    nrows, ncols = case.P.shape
    return vstack(zeros(case.r_E, nrows), eye(nrows)), vstack(case.K * sign, eye(ncols))


def lemma_9_identity(case: Selected, sign: int = 1) -> Check:
    left, right = lemma_9_factors(case, sign)
    return equal(left @ case.P, case.P_F @ right, names=("[0; I] P", "P_F [K; I]"), K=case.K)


@claim(
    "kv1993.lem-9-identity",
    where="Lemma 9",
    given=MATRIX_REDUCTIONS,
    uses=["kv1993.lem-9-polynomial"],
    covers=REDUCTION_CLASSES,
    foils=[
        Foil("−K in place of K", check=lambda case: lemma_9_identity(case, sign=-1)),
        forgetting_p_a(lemma_9_identity),
    ],
    prove=(None, 2),
)
def pencil_identity(case: Selected) -> Check:
    """[0; I] P = P_F [K; I] for any polynomial P, where P_F = [P_A s − P_E, P_B s; P_C s, P₁s + P₀]."""
    return lemma_9_identity(case)


def beside(defect: str, *flawed: Any) -> list[Foil]:
    """The direct sum with a ``flawed`` transformation P₁, P₂, L, R, whose only fault is one defect of [L P₂];
    and with its transpose, which has that defect in [P₁; −R]."""
    P1, P2, L, R = map(PolyMatrix, flawed)

    def foil(compound: str, *extra: PolyMatrix) -> Foil:
        return Foil(
            f"a further block gives {compound} {defect}",
            check=lambda case: is_fe(*map(block_diag, extra, (case.P, case.P_F, *lemma_9_factors(case)))),
        )

    return [foil(LEFT, P1, P2, L, R), foil(RIGHT, P2.T, P1.T, R.T, L.T)]


def beside_block(defect: str, Z: str) -> list[Foil]:
    none = zeros(PolyMatrix(Z).nrows, 0)
    return beside(defect, zeros(0, 0), Z, none, none)


@claim(
    "kv1993.lem-9-fe",
    where="Lemma 9",
    given=MATRIX_REDUCTIONS,
    uses=["kv1993.lem-9-identity"],
    covers=REDUCTION_CLASSES,
    foils=[
        Foil("−K in place of K", check=lambda case: is_fe(case.P, case.P_F, *lemma_9_factors(case, sign=-1))),
        *beside_block("a lower rank", "0"),
        *beside_block(FINITE, "s"),
        *beside_block(INFINITE, "1, s; 0, 1"),
        *beside(DEGREE, "1; s", "1; 0", "1, 0; -s, 1", "1"),
    ],
    prove=(None, 2),
)
def pencil_is_fe(case: Selected) -> Check:
    """[0; I] P = P_F [K; I] meets the conditions (2.4a) and (2.4b) of a full equivalence."""
    return is_fe(case.P, case.P_F, *lemma_9_factors(case))


def same_blocks(case: Selected, renumber: bool = True) -> Check:
    def moved(numbers: tuple[int, ...], width: int) -> tuple[int, ...]:
        """The same rows or columns, in a Hankel matrix whose blocks have the size of Tn."""
        return tuple(i // width * case.Tn.nrows + i % width + 1 for i in positions(numbers))

    I, J = (moved(case.I, case.P.nrows), moved(case.J, case.P.ncols)) if renumber else (case.I, case.J)
    of_Tn = Selected(case.Tn, 0, I, J)
    return all_of(
        equal(hankel_e(case.Tn).rank(), case.r_E, names=("ρ_E", "r_E")),
        equal(of_Tn.P_E - of_Tn.P_A * s, case.P_E - case.P_A * s, names=("T_E − sT_A", "P_E − sP_A")),
        equal(of_Tn.P_B, hstack(case.P_B, zeros(case.r_E, case.p)), names=("T_B", "[P_B 0]")),
        equal(of_Tn.P_C, vstack(case.P_C, zeros(case.m, case.r_E)), names=("T_C", "[P_C; 0]")),
    )


@claim(
    "kv1993.eq-3-10",
    where="Equation (3.10)",
    given=REDUCTIONS,
    covers=REDUCTION_CLASSES,
    foils=[Foil("the selection is not renumbered", check=lambda case: same_blocks(case, renumber=False))],
    prove=(None, 2),
)
def blocks_of_normalized_form(case: Selected) -> Check:
    """Tn has the same r_E as P, and the corresponding selection gives T_E = P_E, T_A = P_A, T_B = [P_B 0] and
    T_C = [P_C; 0]."""
    return same_blocks(case)


def without_k(case: Selected) -> PolyMatrix:
    return block_diag(eye(case.r + case.m), zeros(case.r_E, 0), eye(case.p))


@claim(
    "kv1993.lem-10",
    where="Lemma 10",
    given=REDUCTIONS,
    uses=["kv1993.lem-7", "kv1993.lem-9-fe", "kv1993.eq-3-10"],
    covers=REDUCTION_CLASSES,
    foils=[
        Foil("K left out of N", check=lambda case: is_fe(case.Tn, case.T_R, case.M, without_k(case))),
        Foil("M and N times s", check=lambda case: is_fe(case.Tn, case.T_R, case.M * s, case.N * s)),
    ],
)
def denominators_are_fe(case: Selected) -> Check:
    """M Tn = T_R N, with the M and N of (3.11), is a full equivalence."""
    return is_fe(case.Tn, case.T_R, case.M, case.N)


def normalized_to_reduced(case: Selected, N: PolyMatrix) -> Check:
    return is_fse(case.normalized, case.reduced, block_diag(case.M, eye(case.p)), block_diag(N, eye(case.m)))


@claim(
    "kv1993.thm-1",
    where="Theorem 1",
    given=REDUCTIONS,
    uses=["kv1993.lem-8", "kv1993.lem-10", "kv1993.thm-1-compression"],
    covers=REDUCTION_CLASSES,
    foils=[
        Foil("K left out of N", check=lambda case: normalized_to_reduced(case, without_k(case))),
        forgetting_p_a(lambda case: normalized_to_reduced(case, case.N)),
    ],
)
def normalized_form_is_fse(case: Selected) -> Check:
    """diag(M, I) Pn = P_R diag(N, I), equation (3.12), is a full system equivalence."""
    return normalized_to_reduced(case, case.N)


def intertwines(case: Selected, R: PolyMatrix) -> Check:
    return equal(case.left @ case.P, case.P_R @ R, names=("L P", "P_R R"), P_R=case.P_R, R=R)


def with_negated_k(case: Selected) -> Check:
    signs = block_diag(eye(case.r + case.m), -eye(case.r_E), eye(case.p + case.m))
    return intertwines(case, signs @ case.right)


@claim(
    "kv1993.thm-2-identity",
    where="Theorem 2, equation (3.15)",
    reading="K fills both block columns of the right factor; our copy shows it in the first.",
    given=REDUCTIONS,
    uses=["kv1993.lem-3", "kv1993.thm-1"],
    covers=REDUCTION_CLASSES,
    foils=[
        Foil("−K in place of K", check=with_negated_k),
        forgetting_p_a(lambda case: intertwines(case, case.right)),
    ],
    prove=(None, 2),
)
def reduction_identity(case: Selected) -> Check:
    """[I 0; 0 0; 0 0; 0 0; 0 I] P = P_R [I 0; 0 I; K; V −W; 0 I]."""
    return intertwines(case, case.right)


def with_higher_degree(case: Selected) -> Check:
    """Adding P_R Z to L and Z P to R keeps the identity and the block shape, but not (2.4b)."""
    Z = PolyMatrix.from_function(case.P_R.ncols, case.P.nrows, lambda i, j: s * (i == j == 0))
    return is_fse(case.system, case.reduced, case.left + case.P_R @ Z, case.right + Z @ case.P)


@claim(
    "kv1993.thm-2-fse",
    where="Theorem 2",
    given=REDUCTIONS,
    uses=["kv1993.lem-7", "kv1993.thm-1", "kv1993.thm-2-identity", "kv1993.eq-3-17a", "kv1993.eq-3-17b"],
    covers=REDUCTION_CLASSES,
    foils=[
        Foil("a solution of the same identity with higher degree", check=with_higher_degree),
        forgetting_p_a(lambda case: is_fse(case.system, case.reduced, case.left, case.right)),
    ],
)
def reduction_is_fse(case: Selected) -> Check:
    """(3.15) is a full system equivalence from P to P_R: it meets (2.4a) and both conditions (2.4b)."""
    return is_fse(case.system, case.reduced, case.left, case.right)


class TwoSelections(NamedTuple):
    first: Selected
    second: Selected


_CURVED = system_matrices(shapes(shears=False, wanted=lambda shape: shape.q > 1, limit="degree ≥ 2")).map(
    partitioned
)


@st.composite
def two_selections(draw: st.Draw) -> TwoSelections:
    case = draw(_CURVED)
    return TwoSelections(draw(selections(case)), draw(selections(case)))


def selections_agree(case: TwoSelections, similar: bool = False) -> Check:
    a, b = case
    Pi_E, inverse = hankel_e(a.P), b.P_E.inverse()
    Q1 = Pi_E[positions(a.I), positions(b.J)] @ inverse
    Q2 = Q1.inverse() if similar else inverse @ Pi_E[positions(b.I), positions(a.J)]
    left = block_diag(eye(a.r + a.p), Q1, eye(a.m + a.p))
    right = block_diag(eye(a.r + a.m), Q2, eye(a.p + a.m))
    return all_of(
        holds(Q1.is_invertible() and Q2.is_invertible(), "Q₁ and Q₂ are nonsingular", Q1=Q1, Q2=Q2),
        equal(left @ b.P_R @ right, a.P_R, names=("diag(I, Q₁, I) P′_R diag(I, Q₂, I)", "P_R"), Q1=Q1, Q2=Q2),
    )


@claim(
    "kv1993.lem-11",
    where="Lemma 11",
    reading="“System-similar” means the displayed relation. It does not ask that Q₂ = Q₁⁻¹.",
    given=two_selections(),
    covers={
        "other rows": lambda case: case.first.I != case.second.I,
        "other columns": lambda case: case.first.J != case.second.J,
    },
    foils=[Foil("Q₂ = Q₁⁻¹", check=lambda case: selections_agree(case, similar=True))],
)
def selection_does_not_matter(case: TwoSelections) -> Check:
    """The reductions from two selections are related by P_R = diag(I, Q₁, I) P′_R diag(I, Q₂, I), with Q₁ and
    Q₂ constant and nonsingular."""
    return selections_agree(case)
