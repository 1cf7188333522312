"""Section 5: the canonical form under restricted system equivalence."""

from dataclasses import dataclass

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds
from equivcheck.systems import descriptor_realization, right_mfd

from ..vk2018.cases import ENOUGH
from . import P3_NOT_ZERO
from .cases import (
    ANY_H_OR_MORE,
    BASIS_CLASSES,
    NONPROPER_H,
    PROPER_TOO,
    X_CLASSES,
    One,
    Transfers,
    Two,
    bases,
    other_bases,
)
from .notation import Form, echelon, in_canonical_order, solved_rse
from .transformations import by_corrected_theorem_7, by_theorem_7

LEAST_ORDER = "A minimal realisation is one of least order, without a feedthrough term."
ECHELON = (
    "The pivot of a column is its topmost entry of highest degree, as in Examples 5 and 13. "
    "With bottommost pivots Theorem 11 fails."
)


def _right_and_left(case: One, scale: int = 1) -> Check:
    right = case.one.system
    left = descriptor_realization(right.transfer_matrix().T * scale).dual()
    return holds(solved_rse(right, left) is not None, "the two are r.s. equivalent", right=right, left=left)


claim(
    "vk2017.sec-5-rse",
    statement="Minimal realisations of one H are r.s. equivalent: here those of a right and a left fraction. "
    f"{PROPER_TOO}",
    where="Section 5, before Theorem 11",
    reading=LEAST_ORDER,
    given=bases(r_reduced=True),
    covers=BASIS_CLASSES,
    foils=[
        Foil("one realisation is not minimal", given=bases()),
        Foil("one realises −H", check=lambda case: _right_and_left(case, -1)),
    ],
)(_right_and_left)


@dataclass(frozen=True)
class InOrbit(One):
    """P and Q take the realisation of T to any other member of its orbit."""

    P: Matrix
    Q: Matrix


@st.composite
def in_orbit(draw: st.Draw, r_reduced: bool = True) -> InOrbit:
    case = draw(bases(r_reduced=r_reduced))
    return InOrbit(case.T, *(draw(st.invertible_matrices(sum(case.one.r))) for _ in "PQ"))


def _is_minimal(form: Form) -> Check:
    return holds(form.system.is_minimal(), "the realisation of the echelon basis is minimal", echelon=form.T)


@claim(
    "vk2017.thm-11",
    where="Theorem 11",
    reading=f"{ECHELON} {LEAST_ORDER}",
    given=in_orbit(),
    uses=["vk2017.sec-5-rse", "vk2017.eq-6-realises"],
    covers=BASIS_CLASSES,
    foils=[
        Foil("the pivots are bottommost", check=lambda case: _is_minimal(Form.of(echelon(case.T, "bottom")))),
        Foil("the system need not be minimal", given=in_orbit(r_reduced=False)),
    ],
)
def canonical_form(case: InOrbit) -> Check:
    """The r-ordered echelon basis has a minimal form (6), to which every minimal realisation reduces.
    H need not be nonproper."""
    member = case.one.system.transformed(case.P, case.Q)
    form = Form.of(echelon(right_mfd(member.transfer_matrix()).composite()))
    return all_of(
        equal(form.T, echelon(case.T), names=("echelon basis of the member", "that of T")),
        _is_minimal(form),
        holds(solved_rse(member, form.system) is not None, "an r.s.e. reaches the form", member=member),
    )


@st.composite
def to_echelon(draw: st.Draw, transfers: Transfers, r_reduced: bool) -> Two:
    T = draw(transfers)
    return Two(draw(other_bases(T, r_reduced)), in_canonical_order(T))


claim(
    "vk2017.thm-12",
    statement="If T₂ = T₁U is the echelon basis, then Q = F(U) and P = diag(F₋(U⁻¹), I) bring the "
    "realisation (6) of T₁ to canonical form.",
    where="Theorem 12",
    reading=ECHELON,
    given=to_echelon(NONPROPER_H, r_reduced=True),
    uses=["vk2017.thm-7-ii", "vk2017.thm-11"],
    cases=ENOUGH,
    finding=Finding(
        "substantive",
        "The P of Theorem 7 lacks its block P₃; and if (6) is not of least order, there is no r.s.e. at all.",
        cause=P3_NOT_ZERO,
    ),
)(by_theorem_7)

claim(
    "vk2017.thm-12.corrected",
    statement="If [sN; D] is column reduced for T₁, and T₂ = T₁U is the echelon basis, then Q = F(U) and "
    f"the P of the corrected Theorem 7 bring the realisation (6) of T₁ to canonical form. {PROPER_TOO}",
    where="Theorem 12",
    given=to_echelon(ANY_H_OR_MORE, r_reduced=True),
    uses=["vk2017.thm-7-ii.corrected", "vk2017.thm-11"],
    covers=BASIS_CLASSES | X_CLASSES,
    foils=[
        Foil("P₃ = 0, as printed", check=by_theorem_7),
        Foil("any minimal basis", given=to_echelon(ANY_H_OR_MORE, r_reduced=False)),
    ],
    prove=(None, 2),
)(by_corrected_theorem_7)
