"""Theorems 2.2 and 2.3: K_c is a set of canonical forms, and (ν, α, γ) a complete set of invariants."""

from functools import partial
from typing import Any

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.claims import Check, Foil, all_of, equal, holds, iff
from equivcheck.systems import fraction_invariants

from .algorithm import (
    NoResult,
    columns_of,
    is_canonical,
    repaired,
    separate_pivots,
    step_6,
)
from .cases import (
    IMAGE_CLASSES,
    NU_WITH_ZEROS,
    WITHOUT,
    PairAndFactor,
    TwoPairs,
    column_proper_pairs,
    images,
    pairs,
    proper_pairs,
    rival_forms,
    two_pairs,
    unbounded_images,
)
from .definitions import (
    Pair,
    PairImage,
    are_equivalent,
    coefficients,
    pair_from,
)

S_C = (
    "S_c, which Part I defines, is read as the pairs with det R ≠ 0 and S R⁻¹ strictly proper, under "
    "(R, S) ~ (R U, S U) with U unimodular."
)
PHI_C = f"{S_C} φ_c is read from the equivalent member of K_c, which the printed algorithm can miss."
THEOREM_2_2 = ["guidorzi1989.thm-2.2-existence", "guidorzi1989.thm-2.2-uniqueness"]
SCRAMBLED = {
    "R is not column-proper": lambda pair: not pair.R.is_column_reduced(),
    "three or more columns": lambda pair: pair.R.ncols > 2,
}


def phi_c(pair: Pair) -> PairImage:
    """(ν, α, γ), read from the canonical pair that the repaired algorithm gives."""
    return coefficients(repaired(pair))


def _canonical_and_equivalent(pair: Pair, result: Pair) -> Check:
    return all_of(
        holds(is_canonical(result), "the result is in K_c", result=result),
        holds(are_equivalent(pair, result), "the result is equivalent to (R, S)", result=result),
    )


def _columns_only(pair: Pair) -> Check:
    columns = columns_of(pair)
    separate_pivots(columns)
    return _canonical_and_equivalent(pair, step_6(columns))


@st.composite
def singular_or_not(draw: st.Draw) -> Pair:
    pair = draw(column_proper_pairs())
    return pair.times(draw(st.matrices(pair.R.ncols)))


def _has_a_canonical_form(pair: Pair) -> Check:
    try:
        return existence(pair)
    except NoResult as reason:
        return holds(False, "the algorithm gives a result", reason=str(reason))


@claim(
    "guidorzi1989.thm-2.2-existence",
    where="Theorem 2.2, part a) of the proof",
    given=pairs(NU_WITH_ZEROS),
    reading=S_C,
    uses=["guidorzi1989.alg-2.1-termination", "guidorzi1989.alg-2.1-canonical"],
    covers=SCRAMBLED
    | {
        "an index is zero": lambda pair: 0 in repaired(pair).R.column_degrees(),
        "four columns, not yet canonical": lambda pair: pair.R.ncols == 4 and not is_canonical(pair),
    },
    foils=[
        Foil("the column conditions suffice", check=_columns_only),
        Foil("S R⁻¹ is only proper", given=proper_pairs()),
        Foil("R may be singular", given=singular_or_not(), check=_has_a_canonical_form),
    ],
)
def existence(pair: Pair) -> Check:
    """Every pair is equivalent to a member of K_c. (It is found here by the repaired algorithm.)"""
    return _canonical_and_equivalent(pair, repaired(pair))


def _only_the_identity(case: PairAndFactor, without: str = "") -> Check:
    moved = case.pair.times(case.U)
    is_same = moved == case.pair
    return iff(is_canonical(moved, without), is_same, names=("(R U, S U) is in K_c", "it is (R, S)"))


def _with_zero_S(case: PairAndFactor) -> PairAndFactor:
    """Then (2.3.2) holds, and a foil turns on the one condition that it drops."""
    return PairAndFactor(Pair(case.pair.R, 0 * case.pair.S), case.U)


@claim(
    "guidorzi1989.thm-2.2-uniqueness",
    where="Theorem 2.2, part b) of the proof",
    reading="(2.3.2) is not needed: the conditions on R alone leave only U = I, and that is what is checked.",
    given=rival_forms(),
    prove=(None, 2),
    uses=["guidorzi1989.eq-2.3.1", "guidorzi1989.rem-2.4"],
    covers={
        "U = I": lambda case: case.pair.times(case.U) == case.pair,
        "U is not constant": lambda case: case.U.degree() > 0,
        "U is constant, but not I": lambda case: (
            case.U.degree() == 0 and case.pair.times(case.U) != case.pair
        ),
    },
    foils=[
        Foil(
            f"without {name}",
            given=rival_forms(others).map(_with_zero_S),
            check=partial(_only_the_identity, without=name),
        )
        for name, others in WITHOUT.items()
    ],
)
def uniqueness(case: PairAndFactor) -> Check:
    """No unimodular factor takes a member of K_c to another member."""
    return _only_the_identity(case, without="(2.3.2)")


@claim(
    "guidorzi1989.thm-2.3-invariance",
    where="Theorem 2.3",
    given=two_pairs("none"),
    reading=PHI_C,
    uses=THEOREM_2_2,
    covers={name: lambda case, test=test: test(case.second) for name, test in SCRAMBLED.items()},
    foils=[
        Foil("a constant may be added to R", given=two_pairs("R")),
        Foil("U need only be nonsingular", given=two_pairs("factor")),
    ],
)
def invariance(case: TwoPairs) -> Check:
    """Equivalent pairs have the same (ν, α, γ)."""
    second = fraction_invariants(case.second.fraction)  # by another method than the first
    return equal(
        phi_c(case.first), PairImage(second.indices, second.alpha, second.gamma), names=("φ_c", "φ_c′")
    )


def _separates(case: TwoPairs, kept: tuple[int, ...]) -> Check:
    first, second = map(phi_c, case)
    same = all(first[k] == second[k] for k in kept)
    return iff(same, are_equivalent(*case), names=("equal images", "equivalent"))


@claim(
    "guidorzi1989.thm-2.3-completeness",
    where="Theorem 2.3",
    given=two_pairs(st.choices(["none", "S", "R"])),
    reading=PHI_C,
    uses=THEOREM_2_2,
    covers={
        "equivalent": lambda case: are_equivalent(*case),
        "not equivalent": lambda case: not are_equivalent(*case),
    },
    foils=[
        Foil("only ν and α agree", check=partial(_separates, kept=(0, 1))),
        Foil("only ν and γ agree", check=partial(_separates, kept=(0, 2))),
    ],
)
def completeness(case: TwoPairs) -> Check:
    """Pairs have the same (ν, α, γ) only if they are equivalent."""
    return _separates(case, kept=(0, 1, 2))


def _as_pair_images(source: Any) -> Any:
    return source.map(lambda image: PairImage(*image))


@claim(
    "guidorzi1989.thm-2.3-independence",
    where="Theorem 2.3",
    given=_as_pair_images(images(NU_WITH_ZEROS)),
    reading=f"{PHI_C} The proof asks for ν_i ≠ 0, which is not needed.",
    prove=(None, 3),
    uses=["guidorzi1989.eq-2.3.5", "guidorzi1989.eq-2.3.6", "guidorzi1989.thm-2.2-uniqueness"],
    covers=IMAGE_CLASSES | {"an index is zero": lambda image: 0 in image.nu},
    foils=[Foil("α_ijk is free beyond k = ν_ij", given=_as_pair_images(unbounded_images()))],
)
def independence(image: PairImage) -> Check:
    """Every (ν, α, γ) is the image of the pair that (2.3.5) and (2.3.6) build from it."""
    pair = pair_from(image)
    return equal(phi_c(pair), image, names=("φ_c(R̃, S̃)", "(ν, α, γ)"), **pair._asdict())
