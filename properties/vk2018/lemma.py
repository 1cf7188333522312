"""Lemma 2.1 and its proof: the numerator of a minimal basis is C₀S with C₀ invertible."""

from dataclasses import dataclass

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, block, eye, s
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, note
from equivcheck.systems import StateSpace, toeplitz_of

from .cases import (
    CONTROLLABLE_PAIRS,
    ENOUGH,
    INDEX_CLASSES,
    UNCONTROLLABLE,
    UNCONTROLLABLE_PAIRS,
    Planted,
    Realized,
    basis_foils,
    realized,
)
from .notation import L, S, coefficients, lift


def _lemma(case: Realized) -> Check:
    sigma = case.system.controllability_indices()
    C0 = coefficients(case.basis.N, sigma)
    return all_of(
        equal(case.basis.N, C0 @ S(sigma), names=("N", "C₀S")),
        holds(C0.is_invertible(), "C₀ is invertible", C0=C0),
    )


claim(
    "vk2018.lem-2.1",
    statement="The numerator of a minimal fraction of (sI − A)⁻¹B is C₀S with C₀ invertible.",
    where="Lemma 2.1",
    reading="The columns ascend in degree, as the text after (12) assumes.",
    given=realized(),
    uses=["vk2018.def-2.1-degrees", "vk2018.lem-2.1-cmi", "vk2018.eq-17"],
    covers=INDEX_CLASSES,
    foils=[UNCONTROLLABLE, *basis_foils(_lemma, "T", ordered=True)],
    prove=(None, 2),
)(_lemma)


def restricted(pair: StateSpace) -> PolyMatrix:
    """B^⊥(sI − A)."""
    return pair.B.left_kernel_basis() @ (eye(pair.order) * s - pair.A)


def _no_zero_index(case: Planted) -> Check:
    return holds(0 not in restricted(case.system).right_minimal_indices(), "no index is 0")


def _even_indices(case: Planted) -> Check:
    found = restricted(case.system).right_minimal_indices()
    return holds(found[-1] - found[0] <= 1, "the indices differ by at most 1", indices=found)


@claim(
    "vk2018.lem-2.1-cmi",
    where="Proof of Lemma 2.1",
    given=CONTROLLABLE_PAIRS,
    covers=INDEX_CLASSES,
    foils=[
        Foil("the pair is not controllable", given=UNCONTROLLABLE_PAIRS),
        Foil("no index of the pencil is 0", check=_no_zero_index),
        Foil("the indices are as even as those of a generic pair", check=_even_indices),
    ],
    prove=(None, 2),
)
def restricted_pencil(case: Planted) -> Check:
    """For a controllable pair, B^⊥(sI − A) has only column minimal indices, and they are σᵢ − 1."""
    P = restricted(case.system)
    found = P.right_minimal_indices()
    return all_of(
        equal(found, tuple(size - 1 for size in case.indices), names=("column minimal indices", "σ − 1")),
        equal(P.nrows, sum(found), names=("rows of the pencil", "rows in those blocks")),
    )


note(
    "vk2018.lem-2.1-proof",
    "Two sizes in the proof: Ξ(s) is said to be n×n, and a singular C₀ is said to have rank below ℓ.",
    where="Proof of Lemma 2.1",
    finding=Finding(
        "misprint", "Ξ multiplies the n×ℓ matrix S, so it is ℓ×ℓ; a singular C₀ has rank below n."
    ),
)


@dataclass(frozen=True)
class Reduced(Realized):
    """R₂ is any matrix for which some R₁ gives R₁B^⊥(sI − A)R₂ = L, as in (16)."""

    R2: Matrix


@st.composite
def reduced(draw: st.Draw) -> Reduced:
    case = draw(realized())
    keeps_L = toeplitz_of(draw(st.structured_unimodular_matrices(case.indices)), case.indices)
    return Reduced(case.system, case.T, restricted(case.system).kronecker_decomposition()[2] @ keeps_L)


def _equation_17(case: Reduced, with_R2: bool, step: int = 1) -> Check:
    A, B, R2 = case.system.A, case.system.B, case.R2
    lower = (B.T @ B).inverse() @ B.T @ (eye(A.nrows) * s - A)
    left = block([[L(case.indices[::step]), 0], [lower @ R2 if with_R2 else lower, -eye(B.ncols)]])
    product = left @ lift(R2.inverse(), case.T)
    return equal(product, product * 0, names=("left side of (17)", "0"))


@claim(
    "vk2018.eq-17",
    where="Equation (17)",
    reading="The R in det(R) ≠ 0 is R₁, and B† is the left inverse (BᵀB)⁻¹Bᵀ.",
    given=reduced(),
    uses=["vk2018.lem-2.1-cmi"],
    cases=ENOUGH,
    finding=Finding("misprint", "R₂ is missing from the lower block, which should read B†(sI − A)R₂."),
)
def reduced_kernel_equation(case: Reduced) -> Check:
    """[L, 0; B†(sI − A), −I] [R₂⁻¹N; D] = 0, where R₁B^⊥(sI − A)R₂ = L."""
    return _equation_17(case, with_R2=False)


@claim(
    "vk2018.eq-17.corrected",
    where="Equation (17)",
    given=reduced(),
    uses=["vk2018.lem-2.1-cmi"],
    covers=INDEX_CLASSES,
    foils=[
        Foil("without R₂, as printed", check=reduced_kernel_equation),
        Foil("the blocks of L descend", check=lambda case: _equation_17(case, with_R2=True, step=-1)),
    ],
    prove=(None, 2),
)
def reduced_kernel_equation_corrected(case: Reduced) -> Check:
    """[L, 0; B†(sI − A)R₂, −I] [R₂⁻¹N; D] = 0, where R₁B^⊥(sI − A)R₂ = L."""
    return _equation_17(case, with_R2=True)
