"""Section 2: the realisation (6), and restricted system equivalence."""

from dataclasses import dataclass

from hypothesis.strategies import SearchStrategy

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, iff, note
from equivcheck.systems import Descriptor, RightMFD

from ..vk2018.cases import ENOUGH, basis_foils
from ..vk2018.checks import differ_by_structured
from ..vk2018.notation import partitions
from . import BASIS_DEPENDENT
from .cases import (
    ANY_H_OR_MORE,
    BASIS_CLASSES,
    NONPROPER_H,
    ONE_R,
    PROPER_TOO,
    REDUCED_OR_NOT,
    SEPARATELY_FOUND,
    One,
    Two,
    bases,
    pairs,
    pairs_with_one_r,
)
from .notation import Form, is_r_reduced


def _differ_by_unimodular(case: Two) -> Check:
    return differ_by_structured(case.T1, case.T2, case.T1.column_degrees())


claim(
    "vk2017.eq-2",
    statement=f"T₂ = T₁U with U unimodular and deg uᵢⱼ ≤ cⱼ − cᵢ. {PROPER_TOO}",
    where="Equation (2)",
    reading="The ordered bases ascend in their column degrees cᵢ here, as Forney's do. Remark 4 goes on to "
    "order them by rᵢ.",
    given=SEPARATELY_FOUND,
    covers=BASIS_CLASSES,
    foils=basis_foils(_differ_by_unimodular, "T2", ordered=True),
    prove=(None, 2),
)(_differ_by_unimodular)


def _realizes(form: Form) -> Check:
    H = RightMFD(form.N, form.D).transfer_matrix()
    return equal(form.system.transfer_matrix(), H, names=("transfer matrix of (6)", "ND⁻¹"))


def _without_plus_one(case: One) -> Check:
    return _realizes(Form(case.T, tuple(c or 1 for c in case.T.column_degrees())))


def _plus_one_for_n_alone(case: One) -> Check:
    of_N, of_D = case.one.N.column_degrees(), case.one.D.column_degrees()
    return _realizes(Form(case.T, tuple(a + 1 if a > b else b or 1 for a, b in zip(of_N, of_D))))


@claim(
    "vk2017.eq-6-realises",
    where="Equation (6)",
    given=bases(ANY_H_OR_MORE),
    covers=BASIS_CLASSES | REDUCED_OR_NOT,
    foils=[
        Foil("rᵢ is the column degree, without the plus one", check=_without_plus_one),
        Foil("a column gains one only if D falls short of its degree", check=_plus_one_for_n_alone),
    ],
    prove=(None, 2),
)
def realizes(case: One) -> Check:
    """The descriptor system (6) has the transfer matrix N D⁻¹. This is (31), which needs no minimal basis."""
    return _realizes(case.one)


def _least_order(case: One) -> int:
    return case.one.system.minimal_realization().order


@claim(
    "vk2017.eq-6-minimal",
    where="After (10)",
    reading="Minimal means of least order among the realisations (3), which have no feedthrough term, as "
    "Section 5 needs. It does not mean irreducible.",
    given=bases(NONPROPER_H),
    uses=["vk2017.rem-4-plus-one"],
    cases=ENOUGH,
    finding=Finding(
        "substantive",
        "If the leading coefficients of N in the nonproper columns are dependent, (6) is not of least order. "
        "The paper's own T₁ of Example 13, times [1 0 0; 0 1 0; 0 1 1], gives order 8 against 7.",
        cause=BASIS_DEPENDENT,
    ),
)
def has_least_order(case: One) -> Check:
    """The realisation (6) of any minimal basis is of least order."""
    return equal(sum(case.one.r), _least_order(case), names=("order of (6)", "least order"), r=case.one.r)


def _when_least(case: One) -> Check:
    c, least = case.T.column_degrees(), _least_order(case)
    return all_of(
        iff(least == sum(case.one.r), is_r_reduced(case.T), names=("least order", "[sN; D] column reduced")),
        equal(least, sum(c) + case.one.N.coefficient(c).rank(), names=("least order", "Σcᵢ + rank N_hc")),
    )


claim(
    "vk2017.eq-6-minimal.corrected",
    statement="(6) is of least order iff [sN; D] is column reduced. That order is Σcᵢ + rank N_hc. "
    f"{PROPER_TOO}",
    where="After (10)",
    given=bases(),
    uses=["vk2017.eq-6-realises"],
    covers=BASIS_CLASSES | REDUCED_OR_NOT,
    foils=[Foil("always of least order, as printed", check=has_least_order), *basis_foils(_when_least, "T")],
    prove=(None, 2),
)(_when_least)


def are_equivalent(case: Two) -> Check:
    return holds(
        case.rse is not None, "the two realisations are r.s. equivalent", r1=case.one.r, r2=case.two.r
    )


claim(
    "vk2017.eq-6-rse",
    statement="Whichever minimal bases T₁ and T₂ of H are taken, an r.s.e. relates their realisations (6).",
    where="After (10)",
    reading=ONE_R,
    given=pairs_with_one_r(NONPROPER_H),
    uses=["vk2017.eq-6-minimal", "vk2017.sec-5-rse"],
    cases=ENOUGH,
    finding=Finding(
        "substantive",
        "Realisations (6) that are not of least order need not be r.s. equivalent, even with the same r.",
        cause=BASIS_DEPENDENT,
    ),
)(are_equivalent)

claim(
    "vk2017.eq-6-rse.corrected",
    statement="If [sN; D] is column reduced for both of two minimal bases of H, an r.s.e. relates their "
    f"realisations (6). {PROPER_TOO}",
    where="After (10)",
    given=pairs(r_reduced=True),
    uses=["vk2017.eq-6-minimal.corrected", "vk2017.sec-5-rse"],
    covers=BASIS_CLASSES,
    foils=[Foil("any minimal bases, as printed", given=pairs()), *basis_foils(are_equivalent, "T2")],
    prove=(None, 2),
)(are_equivalent)

note(
    "vk2017.eq-7",
    "In our copy, the blocks of L carry the subscript rᵢ₋₁, which for i = 1 names nothing.",
    where="Equations (7) and (8)",
    reading="The subscript is rᵢ − 1, and the conversion from PDF probably nested it: block i has "
    "rᵢ − 1 rows and rᵢ columns.",
)


@dataclass(frozen=True)
class Moved:
    system: Descriptor
    P: Matrix
    Q: Matrix


_WEIERSTRASS = st.structures(
    lambda most: [
        (sizes, n - k) for n in range(1, most + 1) for k in range(1, n + 1) for sizes in partitions(k)
    ],
    name="Weierstrass structures with singular E (1 or 2 inputs and outputs)",
    order=lambda shape: sum(shape[0]) + shape[1],
)


@st.composite
def regular_systems(draw: st.Draw) -> Descriptor:
    (sizes, finite), few = draw(_WEIERSTRASS), st.choices([1, 2])
    return draw(st.descriptor_systems(infinite_sizes=sizes, finite=finite, inputs=few, outputs=few))


@st.composite
def moved(draw: st.Draw, systems: SearchStrategy[Descriptor]) -> Moved:
    system = draw(systems)
    return Moved(system, *(draw(st.invertible_matrices(system.order)) for _ in "PQ"))


def _same_transfer(case: Moved, E: Matrix) -> Check:
    first, P, Q = case.system, case.P, case.Q
    second = Descriptor(P @ E @ Q, P @ first.A @ Q, P @ first.B, first.C @ Q)
    if not second.is_regular():
        return holds(False, "the second system is regular", second=second)
    return equal(first.transfer_matrix(), second.transfer_matrix(), names=("H₁", "H₂"))


@claim(
    "vk2017.eq-11",
    where="Equation (11)",
    given=moved(st.minimal_descriptor_systems()),
    cases=ENOUGH,
    finding=Finding("misprint", "Read E₂ = PE₁Q, and B₂ = PB₁; as printed, E₂ = A₂."),
)
def transformation(case: Moved) -> Check:
    """E₂ = PA₁Q, A₂ = PA₁Q, B₂ = PB₁, C₂ = C₁Q relates two realisations of one H."""
    return _same_transfer(case, case.system.A)


@claim(
    "vk2017.eq-11.corrected",
    where="Equation (11)",
    given=moved(regular_systems()),
    covers={
        "proper H": lambda case: case.system.transfer_matrix().is_proper(),
        "nonproper H": lambda case: not case.system.transfer_matrix().is_proper(),
    },
    foils=[
        Foil("E₂ = PA₁Q, as printed", check=transformation),
        Foil("E₂ = PE₁ᵀQ", check=lambda case: _same_transfer(case, case.system.E.T)),
    ],
    prove=(None, 2),
)
def transformation_corrected(case: Moved) -> Check:
    """E₂ = PE₁Q, A₂ = PA₁Q, B₂ = PB₁, C₂ = C₁Q relates two realisations of one H."""
    return _same_transfer(case, case.system.E)
