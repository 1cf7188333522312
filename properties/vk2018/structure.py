"""Section 2, from (21) to Remark 2.2: the matrices K and U, their determinants, and the stabiliser of S."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import prod

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, iff
from equivcheck.systems import is_block_toeplitz, is_structured, toeplitz_of

from .cases import ENOUGH, INDEX_CLASSES, MATRIX_CLASSES, Structured, structured, unimodular
from .notation import L, S, deltas, groups
from .solutions import general_solutions


def _intertwines(case: Structured, K: Matrix) -> Check:
    return equal(K @ S(case.indices), S(case.indices) @ case.U, names=("KS", "SU"), K=K)


@claim(
    "vk2018.eq-21",
    where="Equation (21)",
    given=structured(),
    covers=MATRIX_CLASSES,
    foils=[
        Foil("K is transposed", check=lambda case: _intertwines(case, case.K.T)),
        Foil(
            "K holds only U(0)", check=lambda c: _intertwines(c, toeplitz_of(c.U.coefficient(0), c.indices))
        ),
    ],
    prove=(9, 10),
)
def intertwining(case: Structured) -> Check:
    """K S = S U for every U of the form (20), singular or not, and K = F(U)."""
    return _intertwines(case, case.K)


def _confined(case: Structured, keys: Sequence[int], kept: Callable[[int, int], bool], part: str) -> Check:
    """K is zero outside the blocks (i, j) with kept(keys[i], keys[j])."""
    key = [label for label, size in zip(keys, case.indices) for _ in range(size)]
    inside = Matrix.from_function(*case.K.shape, lambda a, b: case.K[a, b] if kept(key[a], key[b]) else 0)
    return equal(case.K, inside, names=("K", f"its {part} part"))


@claim(
    "vk2018.eq-22-blockdiag",
    where="Before (22)",
    given=unimodular(),
    cases=ENOUGH,
    finding=Finding(
        "misprint", "K is block upper triangular, as the later proofs have it, not block diagonal."
    ),
    prove=(10, 12),
)
def block_diagonal(case: Structured) -> Check:
    """K is block diagonal, with one block K̂_g for each group of equal indices."""
    return _confined(case, case.indices, int.__eq__, "block diagonal")


@claim(
    "vk2018.eq-22-blockdiag.corrected",
    where="Before (22)",
    given=structured(),
    covers=MATRIX_CLASSES,
    foils=[
        Foil(
            "triangular by single indices, not by groups",
            check=lambda case: _confined(case, range(len(case.indices)), int.__le__, "block triangular"),
        )
    ],
    prove=10,
)
def block_triangular(case: Structured) -> Check:
    """K is block upper triangular, with one diagonal block K̂_g for each group of equal indices."""
    return _confined(case, case.indices, int.__le__, "block triangular")


def _diagonal_product(case: Structured) -> object:
    return prod(case.U[i, i] for i in range(case.U.nrows))


@claim(
    "vk2018.eq-23",
    where="Equation (23)",
    given=structured(),
    covers=MATRIX_CLASSES,
    foils=[Foil("det U = ∏uᵢᵢ", check=lambda case: equal(case.U.det(), _diagonal_product(case)))],
    prove=7,
)
def determinant_of_u(case: Structured) -> Check:
    """det U = ∏Δ_g, where Δ_g is the determinant of the constant block of U for group g."""
    return equal(case.U.det(), prod(deltas(case.U, case.indices)), names=("det U", "∏Δ_g"))


SINGULAR_INCLUDED = "The forms (19) and (20) include singular matrices"


@claim(
    "vk2018.prop-2.3-i",
    where="Proposition 2.3(i)",
    reading="U is any matrix of the form (20): Definition 2.3 puts no condition on its coefficients.",
    given=structured(),
    uses=["vk2018.eq-23"],
    cases=ENOUGH,
    finding=Finding(
        "missing hypothesis",
        "det U is a constant, but nothing in (20) keeps it from being zero.",
        cause=SINGULAR_INCLUDED,
    ),
)
def always_unimodular(case: Structured) -> Check:
    """Every U of the form (20) is unimodular."""
    return holds(case.U.is_unimodular(), "U is unimodular", det=case.U.det())


@claim(
    "vk2018.prop-2.3-i.corrected",
    where="Proposition 2.3(i)",
    given=structured(),
    uses=["vk2018.eq-23"],
    covers=MATRIX_CLASSES,
    foils=[
        Foil("unimodular iff no uᵢᵢ is 0", check=lambda c: iff(c.U.is_unimodular(), _diagonal_product(c))),
    ],
    prove=(3, 5),
)
def when_unimodular(case: Structured) -> Check:
    """A U of the form (20) is unimodular iff every Δ_g ≠ 0, and iff K = F(U) is invertible."""
    is_unimodular, found = case.U.is_unimodular(), deltas(case.U, case.indices)
    return all_of(
        iff(is_unimodular, all(found), names=("U is unimodular", "every Δ_g ≠ 0"), Δ=found),
        iff(is_unimodular, case.K.is_invertible(), names=("U is unimodular", "K is invertible")),
    )


def _determinant_of_k(case: Structured, exponents: Sequence[int]) -> Check:
    found = deltas(case.U, case.indices)
    formula = prod(delta**exponent for delta, exponent in zip(found, exponents))
    return equal(case.K.det(), formula, names=("det K", "the product"), K=case.K, Δ=found)


BY_COLUMN = Foil("σ_g is the index of column g", check=lambda case: _determinant_of_k(case, case.indices))


@claim(
    "vk2018.prop-2.3-ii",
    where="Proposition 2.3(ii)",
    reading="σ_g is the common index of group g, as in the proof and in Example 1; it is not the index of "
    "column g. The proof's kᵢⱼ₁ is kᵢⱼ₀.",
    given=structured(),
    uses=["vk2018.eq-22-blockdiag"],
    covers=MATRIX_CLASSES,
    foils=[BY_COLUMN],
    prove=(3, 6),
)
def determinant_of_k(case: Structured) -> Check:
    """det K = ∏Δ_g^(σ_g), over the groups g = 1, …, φ of equal indices."""
    return _determinant_of_k(case, sorted(set(case.indices)))


@claim(
    "vk2018.prop-2.3-ii.corrected",
    where="Proposition 2.3(ii)",
    given=structured(),
    uses=["vk2018.eq-22-blockdiag.corrected"],
    covers=MATRIX_CLASSES,
    foils=[BY_COLUMN],
    prove=7,
)
def determinant_of_k_by_columns(case: Structured) -> Check:
    """With the indices numbered by columns, det K = ∏Δ_g^(σ_ξ), where ξ is the first column of group g."""
    return _determinant_of_k(case, [case.indices[group.start] for group in groups(case.indices)])


@dataclass(frozen=True)
class Stabilizing(Structured):
    """Besides a unimodular U, any constant X for which X S = S V has a solution V."""

    X: Matrix


def _keeps_the_span(a: int, b: int, X: Matrix) -> PolyMatrix:
    return L((a,)) @ X @ S((b,))  # S spans the kernel of L


@st.composite
def stabilizing(draw: st.Draw) -> Stabilizing:
    case = draw(unimodular())
    return Stabilizing(case.indices, case.U, *draw(general_solutions(_keeps_the_span, case.indices, (0,))))


def _fixes_s(case: Structured, V: PolyMatrix) -> Check:
    return equal(case.K @ S(case.indices) @ V, S(case.indices), names=("KSV", "S"), V=V)


@claim(
    "vk2018.rem-2.2",
    where="Remark 2.2",
    reading="The stabiliser is the set of all pairs (K, U), and a pair takes S to K S U⁻¹.",
    given=stabilizing(),
    uses=["vk2018.eq-21"],
    covers=INDEX_CLASSES,
    foils=[
        Foil("the pair acts as K S U", check=lambda case: _fixes_s(case, case.U)),
        Foil("V = U(0)⁻¹", check=lambda case: _fixes_s(case, PolyMatrix(case.U.coefficient(0).inverse()))),
    ],
    prove=5,
)
def stabilizer(case: Stabilizing) -> Check:
    """V = U⁻¹ is structured, and K S V = S. Conversely, a constant X with X S = S V has the form (19)."""
    V = case.U.unimodular_inverse()
    return all_of(
        holds(is_structured(V, case.indices), "U⁻¹ is structured", V=V),
        _fixes_s(case, V),
        holds(is_block_toeplitz(case.X, case.indices), "X has the form (19)"),
    )
