"""Remark 4 and Theorem 7(i): the indices r, and the structure that they give U."""

from dataclasses import dataclass, replace

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import PolyMatrix, vstack
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds
from equivcheck.systems import Descriptor, is_structured

from ..vk2018.cases import CONTROLLABLE_SYSTEMS, ENOUGH, basis_foils, observable, realized
from ..vk2018.notation import Indices, by_degree
from . import BASIS_DEPENDENT
from .cases import (
    ANY_H_OR_MORE,
    ANY_H_OR_NONE,
    BASIS_CLASSES,
    NONPROPER_H,
    ONE_R,
    PROPER_TOO,
    REDUCED_OR_NOT,
    One,
    Two,
    bases,
    pairs,
    pairs_with_one_r,
)
from .notation import plus_one_rule


@dataclass(frozen=True)
class Ordinary:
    """A minimal state-space model with E = I, and a minimal basis of its transfer matrix."""

    system: Descriptor
    T: PolyMatrix


@st.composite
def ordinary(draw: st.Draw, feedthrough: bool = False) -> Ordinary:
    case = draw(realized(observable(CONTROLLABLE_SYSTEMS)))
    N, D = case.system.C @ case.basis.N, case.basis.D
    N = N + draw(st.matrices(*N.shape)) @ D if feedthrough else N
    return Ordinary(Descriptor.from_state_space(case.system), vstack(N, D))


@claim(
    "vk2017.rem-4-strictly-proper",
    where="Remark 4",
    given=ordinary(),
    covers={
        "one input": lambda case: case.T.ncols == 1,
        "unequal indices": lambda case: len(set(case.T.column_degrees())) > 1,
    },
    foils=[Foil("H is proper, but not strictly", given=ordinary(feedthrough=True))],
    prove=(None, 2),
)
def strictly_proper_indices(case: Ordinary) -> Check:
    """For a strictly proper H, rᵢ = cᵢ, and these are the reachability indices: the column minimal indices
    of B^⊥(sE − A), plus one."""
    c, system = case.T.column_degrees(), case.system
    restricted = system.B.left_kernel_basis() @ system.pencil()
    reachability = tuple(index + 1 for index in restricted.right_minimal_indices())
    return all_of(
        holds(case.T.is_minimal_basis(), "T is a minimal basis, so that c belongs to H"),
        equal(plus_one_rule(case.T), c, names=("r", "c")),
        equal(c, reachability, names=("c", "reachability indices")),
    )


def _has_indices(system: Descriptor, r: Indices) -> Check:
    return equal(r, system.reachability_indices(), names=("plus-one rule", "reachability indices"))


def _of_the_transfer_matrix(case: One) -> Check:
    return _has_indices(case.one.system.minimal_realization(), case.one.r)


@claim(
    "vk2017.rem-4-plus-one",
    where="Remark 4",
    reading="The indices are those of the realisation (6) built from the given basis, of which the rule is "
    "true by construction. They are not invariants of H: another minimal basis can give others.",
    given=bases(ANY_H_OR_MORE),
    covers=BASIS_CLASSES | REDUCED_OR_NOT,
    foils=[
        Foil(
            "no column gains one", check=lambda c: _has_indices(c.one.system, by_degree(c.T).column_degrees())
        ),
        Foil("the indices are those of H", check=_of_the_transfer_matrix),
    ],
    prove=(None, 2),
)
def plus_one(case: One) -> Check:
    """The reachability indices of (6) are cᵢ + 1 in the nonproper columns, and cᵢ in the others."""
    return _has_indices(case.one.system, case.one.r)


claim(
    "vk2017.rem-4-plus-one.corrected",
    statement="If [sN; D] is column reduced, the plus-one rule gives the reachability indices of H: those of "
    f"a realisation of least order. {PROPER_TOO}",
    where="Remark 4",
    given=bases(r_reduced=True),
    covers=BASIS_CLASSES,
    foils=[Foil("any minimal basis", given=bases()), *basis_foils(_of_the_transfer_matrix, "T")],
    prove=(None, 2),
)(_of_the_transfer_matrix)


def is_r_structured(case: Two) -> Check:
    """The two bases have one list r, and U is unimodular and r-structured."""
    fits = case.U.is_unimodular() and is_structured(case.U, case.one.r)
    return all_of(
        equal(case.one.r, case.two.r, names=("r of T₁", "r of T₂")),
        holds(fits, "U is unimodular and has the form (18)", U=case.U, r=case.one.r),
    )


def _by_column_degree(case: Two) -> Check:
    """As in Example 5: of two columns with one degree, the nonproper one comes first."""
    return is_r_structured(replace(case, T2=by_degree(case.T2[:, ::-1])))


# Theorem 7(i) restates the end of Remark 4.
for name, where, premises in [
    ("rem-4-order", "Remark 4", "rem-4-plus-one"),
    ("thm-7-i", "Theorem 7(i)", "rem-4-order"),
]:
    claim(
        f"vk2017.{name}",
        statement="If two minimal bases of H have the same indices r and are ordered by them, the U in "
        "T₂ = T₁U is r-structured.",
        where=where,
        reading=ONE_R,
        given=pairs_with_one_r(NONPROPER_H),
        uses=["vk2017.eq-2", f"vk2017.{premises}"],
        cases=ENOUGH,
        finding=Finding(
            "substantive",
            "U is structured for the column degrees, but the leading coefficients of nonproper columns can "
            "cancel, so it may add such columns to a proper one and break the bounds that r sets.",
            cause=BASIS_DEPENDENT,
        ),
    )(is_r_structured)
    claim(
        f"vk2017.{name}.corrected",
        statement="If two minimal bases of H are both ordered by rᵢ, and [sN; D] is column reduced for both, "
        f"they have the same r, and the U in T₂ = T₁U is r-structured. {PROPER_TOO}",
        where=where,
        given=pairs(ANY_H_OR_NONE, r_reduced=True),
        uses=["vk2017.eq-2", f"vk2017.{premises}.corrected"],
        covers=BASIS_CLASSES,
        foils=[
            Foil("any minimal bases with the same r, as printed", given=pairs_with_one_r(NONPROPER_H)),
            Foil("T₂ is ordered by its column degrees", check=_by_column_degree),
            *basis_foils(is_r_structured, "T2"),
        ],
        prove=(None, 2),
    )(is_r_structured)
