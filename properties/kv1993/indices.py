"""Null spaces and dynamical indices (Lemmas 15 and 16), and two steps in the proof of Theorem 3."""

from collections.abc import Callable
from typing import Any, NamedTuple

from equivcheck import claim, compare
from equivcheck import strategies as st
from equivcheck.algebra import PolyMatrix, block, block_diag, eye, hstack, s, vstack
from equivcheck.claims import Check, Foil, all_of, equal, holds
from equivcheck.systems import SystemMatrix

from .cases import (
    REDUCTION_CLASSES,
    REDUCTIONS,
    Classes,
    partitioned,
    selections,
    shapes,
    system_matrices,
)
from .construction import Partitioned, Selected
from .definitions import RIGHT_AND_LEFT, are_fse, forgetting_p_a
from .pairs import FULL, INFINITE, allowing, free_pairs

WIDE = system_matrices(shapes(shears=False, wanted=lambda x: x.m >= max(x.p, 2), limit="m ≥ 2, m ≥ p"))


def observable(*, but: str = "") -> Any:
    """Systems with no output decoupling zero, ``but`` for "finite" or "infinite" ones."""

    def is_wanted(system: SystemMatrix) -> bool:
        hidden = system.output_decoupling_zeros()
        return not any(getattr(hidden, kind) for kind in ("finite", "infinite") if kind != but)

    return st.such_that(WIDE, is_wanted)


def is_basis_with(R: PolyMatrix, of: Any, degrees: tuple[int, ...], names: tuple[str, str]) -> Check:
    """R is a minimal basis of the right null space of ``of``, and has these column degrees."""
    basis, matrix = names
    return all_of(
        holds((of @ R).is_zero() and R.ncols == of.ncols - of.rank(), f"{basis} spans ker {matrix}", basis=R),
        holds(R.is_minimal_basis(), f"{basis} is a minimal basis", basis=R),
        equal(R.column_degrees(), degrees, names=(f"degrees of {basis}", "those of the given basis")),
    )


def kernel_projects(system: SystemMatrix, factor: Any = 1) -> Check:
    R = system.matrix().right_kernel_basis() * factor
    return is_basis_with(R[system.size :, :], system.transfer_matrix(), R.column_degrees(), ("R₂", "G"))


def kernel_lifts(system: SystemMatrix, factor: Any = 1) -> Check:
    R2 = system.transfer_matrix().right_kernel_basis() * factor
    R = vstack(system.T.inverse() @ system.U @ R2, -R2)
    if not R.is_polynomial():
        return holds(False, "R is polynomial", R=R)
    return is_basis_with(PolyMatrix(R), system.matrix(), R2.column_degrees(), ("R", "Pn"))


def kernel_classes(side: str, hidden: Callable[[SystemMatrix], object]) -> Classes:
    def indices(case: Partitioned) -> tuple[int, ...]:
        return getattr(case.P, f"{side}_minimal_indices")()

    return {
        "a positive minimal index": lambda case: any(indices(case)),
        "a null space of dimension 2": lambda case: len(indices(case)) > 1,
        "strongly irreducible": lambda case: not hidden(case.system),
        "a decoupling zero of the other kind": lambda case: hidden(case.system),
    }


def dual(system: SystemMatrix) -> Partitioned:
    return partitioned(system.dual())


def with_hidden_modes(prepared: Callable[[SystemMatrix], Partitioned]) -> list[Foil]:
    return [
        Foil(f"{kind} decoupling zeros are allowed", given=observable(but=kind).map(prepared))
        for kind in ("finite", "infinite")
    ]


RIGHT_CLASSES = kernel_classes("right", SystemMatrix.input_decoupling_zeros)
NOT_MINIMAL = "the given basis need not be minimal"


@claim(
    "kv1993.lem-15-i",
    where="Lemma 15 (i)",
    given=observable().map(partitioned),
    covers=RIGHT_CLASSES,
    foils=[
        *with_hidden_modes(partitioned),
        Foil(NOT_MINIMAL, check=lambda case: kernel_projects(case.normalized, s)),
    ],
)
def basis_of_transfer_kernel(case: Partitioned) -> Check:
    """If the system is strongly irreducible and [R₁; R₂] is a minimal basis of ker Pn, then R₂ is one of
    ker G, and its column degrees are those of [R₁; R₂]. Input decoupling zeros do no harm, and the claim is
    checked with them too."""
    return kernel_projects(case.normalized)


@claim(
    "kv1993.lem-15-ii",
    where="Lemma 15 (ii)",
    given=observable().map(partitioned),
    covers=RIGHT_CLASSES,
    foils=[
        *with_hidden_modes(partitioned),
        Foil(NOT_MINIMAL, check=lambda case: kernel_lifts(case.normalized, s)),
    ],
)
def basis_of_system_kernel(case: Partitioned) -> Check:
    """For a strongly irreducible system and a minimal basis R₂ of ker G, R = [Tn⁻¹ Un R₂; −R₂] is a minimal
    polynomial basis of ker Pn with the same indices. Input decoupling zeros do no harm, and the claim is
    checked with them too."""
    return kernel_lifts(case.normalized)


@claim(
    "kv1993.lem-15-dual",
    where="Lemma 15 (iii) and (iv)",
    reading="The paper does not write out the dual results. They are (i) and (ii) for the transpose of Pn.",
    given=observable().map(dual),
    covers=kernel_classes("left", SystemMatrix.output_decoupling_zeros),
    foils=with_hidden_modes(dual),
)
def left_null_spaces(case: Partitioned) -> Check:
    """Parts (i) and (ii) hold for the left null spaces of Pn and G as well. Output decoupling zeros do no
    harm, and the claim is checked with them too."""
    transposed = SystemMatrix.from_matrix(case.Pn.T, case.Tn.nrows)
    return all_of(kernel_projects(transposed), kernel_lifts(transposed))


def same_indices(first: PolyMatrix, second: PolyMatrix) -> Check:
    return equal(first.right_minimal_indices(), second.right_minimal_indices(), names=("of P", "of P_R"))


@claim(
    "kv1993.lem-16-input-indices",
    where="Lemma 16",
    reading=RIGHT_AND_LEFT,
    given=REDUCTIONS,
    uses=["kv1993.lem-15-i", "kv1993.lem-15-ii", "kv1993.lem-16-realization"],
    covers=REDUCTION_CLASSES,
    foils=[Foil("[T U] for [Tn Un]", check=lambda c: same_indices(hstack(c.T, c.U), hstack(c.T_R, c.U_R)))],
)
def input_indices(case: Selected) -> Check:
    """[Tn Un] and [T_R U_R] have the same right minimal indices."""
    return same_indices(hstack(case.Tn, case.Un), hstack(case.T_R, case.U_R))


@claim(
    "kv1993.lem-16-output-indices",
    where="Lemma 16",
    reading=RIGHT_AND_LEFT,
    given=REDUCTIONS,
    uses=["kv1993.lem-15-dual"],
    covers=REDUCTION_CLASSES,
    foils=[
        Foil(
            "[T; −V] for [Tn; −Vn]",
            check=lambda c: same_indices(vstack(c.T, -c.V).T, vstack(c.T_R, -c.V_R).T),
        )
    ],
)
def output_indices(case: Selected) -> Check:
    """[Tn; −Vn] and [T_R; −V_R] have the same left minimal indices."""
    return same_indices(vstack(case.Tn, -case.Vn).T, vstack(case.T_R, -case.V_R).T)


def realizes(case: Selected, padding: int = 0) -> Check:
    """``padding`` adds that many decoupled states, each with a pole at 0."""
    r, p, m, r_E = case.r, case.p, case.m, case.r_E
    rows = block_diag(block([[0, eye(r_E)], [eye(r + p), 0]]), eye(m))
    columns = block_diag(block([[0, eye(r + m)], [eye(r_E), 0]]), eye(p + m))
    P_hat = block_diag(eye(padding) * s, rows @ hstack(case.T_R, case.U_R) @ columns)
    system = SystemMatrix.from_matrix(P_hat, padding + r_E)
    return all_of(
        equal(system.transfer_matrix(), hstack(case.Tn, case.Un), names=("Ĝ", "[Tn Un]")),
        holds(system.is_strongly_irreducible(), "P̂ has no decoupling zero", P_hat=P_hat),
    )


@claim(
    "kv1993.lem-16-realization",
    where="Proof of Lemma 16",
    given=REDUCTIONS,
    uses=["kv1993.lem-9-fe"],
    covers=REDUCTION_CLASSES,
    foils=[
        Foil("one more, decoupled, state", check=lambda case: realizes(case, padding=1)),
        forgetting_p_a(realizes),
    ],
)
def compound_is_realized(case: Selected) -> Check:
    """P̂, which is [T_R U_R] with P_A s − P_E moved to the first place, is a strongly irreducible system
    matrix with the transfer matrix [Tn Un]."""
    return realizes(case)


class Chain(NamedTuple):
    P1: SystemMatrix
    P2: SystemMatrix
    P3: SystemMatrix


TINY = system_matrices(shapes(less=2, shears=False, wanted=lambda shape: shape.order() < 3))
_SMALL_ROUTES = [free_pairs(1, FULL), free_pairs(2, FULL), st.fully_equivalent_pairs(system=TINY)]
SMALL_PAIRS = st.choices(_SMALL_ROUTES).flatmap(lambda pairs: pairs)


@st.composite
def chains(draw: st.Draw, second_link: Any = st.fully_equivalent_pairs) -> Chain:
    P1, P2, _ = draw(SMALL_PAIRS)
    return Chain(P1, P2, draw(second_link(system=P2)).P2)


@claim(
    "kv1993.thm-3-equivalence",
    where="Proof of Theorem 3",
    given=chains(),
    covers={"three sizes": lambda chain: len({system.size for system in chain}) == 3},
    foils=[Foil("P₂ and P₃ are only Fuhrmann equivalent", given=chains(st.fuhrmann_only_pairs))],
)
def symmetric_and_transitive(chain: Chain) -> Check:
    """Full system equivalence is symmetric and transitive: with witnesses from P₁ to P₂ and from P₂ to P₃,
    there are witnesses from P₂ to P₁ and from P₁ to P₃."""
    return all_of(are_fse(chain.P2, chain.P1, "P₂ and P₁"), are_fse(chain.P1, chain.P3, "P₁ and P₃"))


class Reductions(NamedTuple):
    first: Selected
    second: Selected


@st.composite
def reduced_pairs(draw: st.Draw, pairs: Any) -> Reductions:
    P1, P2, _ = draw(pairs)
    return Reductions(draw(selections(partitioned(P1))), draw(selections(partitioned(P2))))


@claim(
    "kv1993.thm-3-constant-witness",
    where="Proof of Theorem 3",
    reading="Complete system equivalence, which the paper cites and does not define, is "
    "(2.6) with constant M, N, X and Y.",
    given=reduced_pairs(SMALL_PAIRS),
    uses=["kv1993.thm-2-fse", "kv1993.thm-3-equivalence"],
    covers={
        "different sizes": lambda case: case.first.r != case.second.r,
        "r_E > 0": lambda case: case.first.r_E,
    },
    foils=[
        Foil("Fuhrmann equivalence alone", given=reduced_pairs(st.fuhrmann_only_pairs(system=TINY))),
        Foil("a compound matrix may have a zero at ∞", given=reduced_pairs(allowing(INFINITE).given)),
    ],
)
def reductions_are_completely_equivalent(case: Reductions) -> Check:
    """If P₁ and P₂ are fully system equivalent, their reductions are so by constant M, N, X and Y."""
    result = compare(case.first.reduced, case.second.reduced, under="fse")
    if result.equivalent and any(M.degree() > 0 for M in result.witness.values()):
        raise RuntimeError("the witness found is not constant, which leaves open whether another is")
    return holds(result.equivalent, "the reductions have a constant witness", reason=str(result.reason))
