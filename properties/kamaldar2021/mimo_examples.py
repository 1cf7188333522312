"""Examples 6 to 8 and 10, with several inputs and outputs. Example 9 is with Proposition 4."""

from collections.abc import Callable
from typing import Any

from equivcheck.algebra import Matrix, PolyMatrix, RationalMatrix, eye, rational, s, vstack
from equivcheck.claims import Check, Finding, all_of, equal, holds
from equivcheck.systems import StateSpace

from .definitions import K, O, controllable, mu, rowrank
from .examples import NILPOTENT, example, realises, recomputed
from .placements import Actuators, in_range
from .range_condition import common_outputs


def decimals(M: Matrix, rule: Callable[[Any], Any]) -> Matrix:
    """M to two decimals, where ``rule`` takes a rational that is not negative to an integer."""
    return Matrix([[rational(rule(100 * abs(x))) / (100 if x > 0 else -100) for x in row] for row in M])


def rounded(M: Matrix) -> Matrix:
    return decimals(M, lambda x: (2 * x + 1).floor() // 2)


def truncated(M: Matrix) -> Matrix:
    return decimals(M, lambda x: x.floor())


def fails_both_equations(case: Actuators, S: Matrix) -> Check:
    return all_of(
        holds(S @ case.A1 @ S.inverse() != case.A2, "A₂ ≠ S A₁ S⁻¹"),
        holds(S @ case.B1 != case.B2, "B₂ ≠ S B₁"),
    )


SYSTEM_6 = StateSpace("2, 0, 0; 0, 2, 1; 0, 0, 2", "1, 0; 0, 1; 1, 1", "1, 1, 0; 1, 0, 1")
CASE_6 = Actuators(SYSTEM_6.A, SYSTEM_6.B, Matrix("2, 0, 0; 0, 2, 0; 1, 0, 2"), Matrix("4, 4; 8, 0; 1, 5"))
G_6 = RationalMatrix("(s - 1)/(s - 2)^2, (s - 1)/(s - 2)^2; 2/(s - 2), 1/(s - 2)")


@example("6-s")
def example_6() -> Check:
    """(49) is a minimal realisation of (48), and (51) gives the S of (52), which maps one pair to the
    other."""
    S = CASE_6.gram_formula()
    return all_of(
        realises(SYSTEM_6, G_6),
        recomputed("S", Matrix("0, 0, 4; 8, 0, 0; 0, 4, 1"), S),
        equal(*CASE_6.sides(S), names=("(A₂S, B₂)", "(S A₁, S B₁)")),
    )


def _output_matrix_6(first_entry: int) -> Check:
    C2 = Matrix([[first_entry, 2, 4], [4, 2, 0]]) / 16
    return all_of(
        recomputed("C₂", C2, SYSTEM_6.C @ CASE_6.gram_formula().inverse()),
        realises(StateSpace(CASE_6.A2, CASE_6.B2, C2), G_6),
    )


@example("6-c2", Finding("misprint", "Entry (1, 1) of C₂ in (53) should be −1/16, not 1/16."))
def example_6_output() -> Check:
    """(53) is C₁S⁻¹, and completes a minimal realisation of G."""
    return _output_matrix_6(1)


@example("6-c2.corrected")
def example_6_output_corrected() -> Check:
    """With −1/16 in entry (1, 1), (53) is C₁S⁻¹, and completes a minimal realisation of G."""
    return _output_matrix_6(-1)


@example("6-second")
def example_6_second_half() -> Check:
    """The B₂ of (54) gives (55) to (57), rounded; this S meets neither equation, and G changes."""
    case = CASE_6._replace(B2=Matrix("0, 4; 8, 0; 1, 5"))
    S = case.gram_formula()
    C2 = SYSTEM_6.C @ S.inverse()
    G = StateSpace(case.A2, case.B2, C2).transfer_matrix()
    N = PolyMatrix(G * (s - 2) ** 2)
    printed = PolyMatrix("1.86s - 3.71, s - 1; 2s - 4, s - 2")
    return all_of(
        recomputed("S", Matrix("-4, 0, 4; 8, 0, 0; -3.43, 4, 1"), rounded(S)),
        recomputed("16 C₂", Matrix("-1, 3.21, 4; 4, 4, 0"), rounded(16 * C2)),
        recomputed("(s − 2)² G", printed, s * rounded(N.coefficient(1)) + rounded(N.coefficient(0))),
        fails_both_equations(case, S),
        holds(G != G_6, "G changes"),
    )


@example("7")
def example_7() -> Check:
    """μ(A) = 2, the system minimally realises (58), and K₁K₂ᵀ is as printed and singular."""
    system = StateSpace(NILPOTENT, "0, 0; 1, 1; 0, 1", "0, 0, 1; 1, -1, -1")
    gram = K(NILPOTENT, system.B) @ K(NILPOTENT, Matrix("0, 0; 1, -1; 0, -1")).T
    return all_of(
        recomputed("μ(A)", 2, mu(NILPOTENT)),
        realises(system, RationalMatrix("0, 1/s; (1 - s)/s^2, (1 - 2s)/s^2")),
        recomputed("K₁K₂ᵀ", Matrix("0, 0, 0; 0, 0, -1; 0, -1, -1"), gram),
        holds(not gram.is_invertible(), "K₁K₂ᵀ is singular"),
    )


CASE_8 = Actuators(*map(Matrix, ["1, 0; 1, 1", "1, 0; 1, 1", "1, 0; 1, 1", "2, 1; 0, 1"]))


@example("8-range")
def example_8() -> Check:
    """X and the right side are as in (74), both pairs are controllable, and the range test fails."""
    X = "0, 0, -1, 0; 1, 0, 0, -1; 0, 0, 0, 0; 0, 0, 1, 0; 1, 0, 1, 0; 0, 1, 0, 1; 0, 0, 1, 0; 0, 0, 0, 1"
    return all_of(
        recomputed("X", Matrix(X), CASE_8.X()),
        recomputed("[0; vec B₂]", Matrix("0; 0; 0; 0; 2; 0; 1; 1"), CASE_8.target()),
        holds(all(controllable(pair.A, pair.B) for pair in CASE_8.models()), "both pairs are controllable"),
        holds(not in_range(CASE_8), "the range test fails"),
    )


@example(
    "8-conclusion",
    reading="C₁ = C₂ = 0, which gives G = D twice, is excluded: the example is about realisations of order "
    "2.",
)
def example_8_conclusion() -> Check:
    """No C₁ and C₂ give the two pairs of (73) the same transfer matrix."""
    # A row of C₁(sI − A)⁻¹B₁ − C₂(sI − A)⁻¹B₂ is a real combination of these four rows.
    first, second = (StateSpace(pair.A, pair.B, eye(2)).transfer_matrix() for pair in CASE_8.models())
    return equal(rowrank(vstack(first, -second)), 4, names=("rows independent over the reals", "4"))


@example("8-conclusion.corrected")
def example_8_conclusion_corrected() -> Check:
    """Only C₁ = C₂ = 0 give the two pairs of (73) the same transfer matrix."""
    return equal(common_outputs(CASE_8)[0].nrows, 0, names=("independent solutions", "0"))


A_10 = Matrix("1, 1, 0, 0, 0; 0, 1, 0, 0, 0; 0, 0, 1, 0, 0; 0, 0, 0, 2, 0; 0, 0, 0, 0, 3")
SYSTEM_10 = StateSpace(A_10, "1, 0; 0, 1; 1, 1; 0, 1; 1, 0", "1, 0, 1, 1, 1; 0, 1, 0, 0, 1")
CASE_10 = Actuators(
    A_10,
    SYSTEM_10.B,
    Matrix(
        "476, 182, 56, 224, -336; 932, 974, -4, -268, -480; 970, 844, 334, 34, -786;"
        "508, 382, 124, 664, -702; 500, 626, -40, -34, -96"
    )
    / 294,
    Matrix("1, 1; 0, 1; 1, 1; 0, 1; 1, 1"),
)
S_10 = Matrix(
    "-4.49, -7.30, 5.20, 3.95, 0.02; 3.14, -6.73, -1.65, 4.08, 0.35; -3.14, -15.45, 4.86, 8.40, 0.36;"
    "-7.18, -13.20, 7.08, 7.55, 0.07; -2.24, -8.95, 3.29, 5.16, 0.30"
)


def _is_minimal_with_mu_2(system: StateSpace) -> Check:
    least = system.minimal_realization()
    return equal(
        (5, 2),
        (system.transfer_matrix().mcmillan_degree(), mu(least.A)),
        names=("McMillan degree and μ(G), printed", "McMillan degree and μ(G), computed"),
        unobservable=O(system.A, system.C).right_kernel_basis(),
    )


@example(
    "10-minimal",
    Finding(
        "misprint",
        "One entry of C is off: as printed, (A₁, C) is unobservable. Any nonzero entry (2, 1) or (2, 3) "
        "restores every printed figure, and the range test does not involve C.",
    ),
)
def example_10() -> Check:
    """(83) is a minimal realisation, with McMillan degree 5 and μ(G) = 2."""
    return _is_minimal_with_mu_2(SYSTEM_10)


@example("10-minimal.corrected")
def example_10_corrected() -> Check:
    """With 1 in entry (2, 1) or (2, 3) of C, (83) is minimal, of McMillan degree 5 with μ(G) = 2."""
    mended = (f"1, 0, 1, 1, 1; {row}" for row in ("1, 1, 0, 0, 1", "0, 1, 1, 0, 1"))
    return all_of(*(_is_minimal_with_mu_2(StateSpace(A_10, SYSTEM_10.B, C)) for C in mended))


@example("10-similar")
def example_10_similarity() -> Check:
    """A₂ = S₂A₁S₂⁻¹ for the S₂ of (85), and (A₂, B₂) is controllable."""
    S2 = Matrix("2, 1, 3, 1, 2; 2, 5, 1, 4, 2; 5, 1, 1, 5, 4; 3, 5, 4, 2, 4; 5, 5, 5, 4, 2")
    return all_of(
        recomputed("A₂", CASE_10.A2, S2 @ A_10 @ S2.inverse()),
        holds(controllable(CASE_10.A2, CASE_10.B2), "(A₂, B₂) is controllable"),
    )


@example("10-s", reading="The decimals are cut off, not rounded: only then do all 25 agree.")
def example_10_decimals() -> Check:
    """(86) is K₂K₂ᵀ(K₁K₂ᵀ)⁻¹, with A₁ in K₁ and A₂ in K₂, cut off (not rounded) after two decimals."""
    return recomputed("S", S_10, truncated(CASE_10.gram_formula()))


@example(
    "10-symbols",
    Finding(
        "misprint",
        "(86) should have A₁ in K(A, B₁) and A₂ in K(A, B₂).",
    ),
)
def example_10_symbols() -> Check:
    """One matrix A, either A₁ or A₂, gives the decimals of (86) in all four controllability matrices."""
    with_A1, with_A2 = (truncated(CASE_10._replace(A1=A, A2=A).gram_formula()) for A in (A_10, CASE_10.A2))
    return recomputed("S with A = A₁", S_10, with_A1) or recomputed("S with A = A₂", S_10, with_A2)


@example(
    "10-conclusion",
    reading="The closing triple is (A₂, B₂, C S⁻¹). Our copy has its subscripts as superscripts.",
)
def example_10_conclusion() -> Check:
    """The range test fails, the S of (86) meets neither equation, and (A₂, B₂, C S⁻¹) does not realise G."""
    S = CASE_10.gram_formula()
    second = StateSpace(CASE_10.A2, CASE_10.B2, SYSTEM_10.C @ S.inverse())
    return all_of(
        holds(not in_range(CASE_10), "the range test fails"),
        fails_both_equations(CASE_10, S),
        holds(second.transfer_matrix() != SYSTEM_10.transfer_matrix(), "G changes"),
    )
