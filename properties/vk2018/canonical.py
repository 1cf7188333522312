"""Section 4: echelon forms and the canonical realisation, under both conventions for the pivot."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from hypothesis.strategies import SearchStrategy

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import BaseMatrix, Matrix, PolyMatrix, eye, s, vstack
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds
from equivcheck.systems import StateSpace, toeplitz_of

from .cases import (
    ANY_PAIRS,
    CONTROLLABLE_OR_NOT,
    CONTROLLABLE_PAIRS,
    ENOUGH,
    INDEX_CLASSES,
    SIMILAR_CLASSES,
    UNCONTROLLABLE_PAIRS,
    Classes,
    Planted,
    Realized,
    Similar,
    quotient,
    realized,
    similar,
)
from .notation import Basis, Denominator, S, lift, pencil
from .spaces import with_common_factor

EITHER_PIVOT = (
    "The paper does not say whether a column's pivot is its top or its bottom entry of highest degree. "
    "Both are checked."
)
PIVOTS = st.choices(["top", "bottom"])
PIVOT_CLASSES: Classes = {
    "topmost pivots": lambda case: case.pivot == "top",
    "bottommost pivots": lambda case: case.pivot == "bottom",
}


@dataclass(frozen=True)
class One(Realized):
    pivot: str

    @cached_property
    def echelon(self) -> Basis:
        return Basis(self.T.popov_form(pivot=self.pivot))


@dataclass(frozen=True)
class Both(Similar):
    pivot: str

    @cached_property
    def echelons(self) -> list[Basis]:
        return [Basis(T.popov_form(pivot=self.pivot)) for T in (self.T1, self.T2)]


@st.composite
def one(draw: st.Draw, planted: SearchStrategy[Planted] = CONTROLLABLE_PAIRS) -> One:
    case = draw(realized(planted))
    return One(case.system, case.T, draw(PIVOTS))


@st.composite
def both(draw: st.Draw, planted: SearchStrategy[Planted] = CONTROLLABLE_PAIRS) -> Both:
    case = draw(similar(planted))
    return Both(case.system, case.Q, case.T1, case.T2, draw(PIVOTS))


def echelon_kernel(pair: StateSpace, pivot: str) -> PolyMatrix:
    """The echelon basis of the kernel of [sI − A, −B], by elimination."""
    return pencil(pair).right_kernel_basis().popov_form(pivot=pivot)


def canonical_composite(basis: Basis, pivot: str) -> PolyMatrix:
    """The T_c of (55)."""
    return vstack(S(basis.indices), basis.D.popov_form(pivot=pivot))


def _same_factor(case: One, T: PolyMatrix) -> Check:
    for_T, for_D = (P.popov_decomposition(pivot=case.pivot)[1] for P in (T, case.basis.D))
    return equal(for_T, for_D, names=("U for T", "U for D"))


@claim(
    "vk2018.sec-4-echelon",
    where="Section 4, first paragraph",
    reading=EITHER_PIVOT,
    given=one(ANY_PAIRS),
    uses=["vk2018.def-2.1-degrees"],
    covers=INDEX_CLASSES | PIVOT_CLASSES | CONTROLLABLE_OR_NOT,
    foils=[
        Foil(
            "the fraction is proper, but not strictly",
            check=lambda case: _same_factor(case, vstack(case.basis.N * s, case.basis.D)),
        )
    ],
    prove=(None, 2),
)
def one_factor(case: One) -> Check:
    """The unimodular matrix that brings T to echelon form is the one that brings D to echelon form.
    Controllability is not needed."""
    return _same_factor(case, case.T)


def _not_coprime(case: Both) -> list[Basis]:
    return replace(case, T1=with_common_factor(case.T1)).echelons


def _denominators(first: Basis, second: Basis) -> Check:
    return equal(first.D, second.D, names=("D₁ech", "D₂ech"))


def _numerators(Q: Matrix, first: Basis, second: Basis) -> Check:
    return equal(first.N, Q @ second.N, names=("N₁ech", "QN₂ech"))


def _opposite_pivots(case: Both) -> list[Basis]:
    return [Basis(case.T1.popov_form(pivot="top")), Basis(case.T2.popov_form(pivot="bottom"))]


def _under_feedback(case: Both) -> Check:
    A, B = case.system.A, case.system.B
    other = Basis(echelon_kernel(StateSpace(A + B @ B.T, B), case.pivot))
    return equal(case.echelons[0].D, other.D)


@claim(
    "vk2018.prop-4.1-d",
    where="Proposition 4.1",
    reading=EITHER_PIVOT,
    given=both(ANY_PAIRS),
    uses=["vk2018.sec-4-echelon"],
    covers=SIMILAR_CLASSES | PIVOT_CLASSES | CONTROLLABLE_OR_NOT,
    foils=[
        Foil("the pairs are related by feedback", check=_under_feedback),
        Foil("T₁ is not coprime", check=lambda case: _denominators(*_not_coprime(case))),
        Foil("opposite pivots", check=lambda case: _denominators(*_opposite_pivots(case))),
    ],
    prove=(None, 2),
)
def common_denominator(case: Both) -> Check:
    """The echelon bases of similar pairs have the same denominator, which is itself in echelon form.
    Controllability is not needed."""
    first, second = case.echelons
    return all_of(
        _denominators(first, second),
        holds(first.D.is_popov(pivot=case.pivot), "D₁ech is in echelon form", D=first.D),
    )


@claim(
    "vk2018.prop-4.1-n",
    where="Proposition 4.1",
    reading="The statement does not say which way Q acts. Equation (2) and the proof both fix it.",
    given=both(),
    uses=["vk2018.sec-4-echelon"],
    cases=ENOUGH,
    finding=Finding(
        "slip",
        "Q is on the wrong side: with the direction that (2) and the proof fix, (54) gives N₁ech = QN₂ech.",
    ),
)
def numerators(case: Both) -> Check:
    """If A₂ = Q⁻¹A₁Q and B₂ = Q⁻¹B₁, then N₂ech = Q N₁ech."""
    first, second = case.echelons
    return equal(second.N, case.Q @ first.N, names=("N₂ech", "QN₁ech"))


@claim(
    "vk2018.prop-4.1-n.corrected",
    where="Proposition 4.1",
    reading=EITHER_PIVOT,
    given=both(ANY_PAIRS),
    uses=["vk2018.sec-4-echelon"],
    covers=SIMILAR_CLASSES | PIVOT_CLASSES | CONTROLLABLE_OR_NOT,
    foils=[
        Foil("the other direction, as printed", check=numerators),
        Foil("T₁ is not coprime", check=lambda case: _numerators(case.Q, *_not_coprime(case))),
        Foil("any minimal bases", check=lambda case: _numerators(case.Q, case.one, case.two)),
        Foil("opposite pivots", check=lambda case: _numerators(case.Q, *_opposite_pivots(case))),
    ],
    prove=(None, 2),
)
def numerators_corrected(case: Both) -> Check:
    """If A₂ = Q⁻¹A₁Q and B₂ = Q⁻¹B₁, then N₁ech = Q N₂ech. Controllability is not needed."""
    return _numerators(case.Q, *case.echelons)


def _in_the_orbit(case: One, basis: Basis) -> Check:
    if not basis.C0.is_invertible():
        return holds(False, "C₀ is invertible", C0=basis.C0)
    found = echelon_kernel(case.system.transformed(basis.C0.inverse()), case.pivot)
    return equal(
        canonical_composite(case.basis, case.pivot), found, names=("T_c", "echelon basis of the member")
    )


@claim(
    "vk2018.eq-55",
    where="Equation (55)",
    reading=EITHER_PIVOT,
    given=one(),
    uses=["vk2018.prop-4.1-d", "vk2018.prop-4.1-n", "vk2018.lem-2.1"],
    covers=INDEX_CLASSES | PIVOT_CLASSES,
    foils=[
        Foil("C₀ is taken from any minimal basis", check=lambda case: _in_the_orbit(case, case.basis)),
        Foil("the pair is not controllable", given=one(UNCONTROLLABLE_PAIRS)),
        Foil(
            "C₀ is always from topmost pivots",
            check=lambda c: _in_the_orbit(c, replace(c, pivot="top").echelon),
        ),
    ],
    prove=(None, 2),
)
def canonical_member(case: One) -> Check:
    """T_c = [S; D_ech] is the echelon basis of (C₀⁻¹AC₀, C₀⁻¹B), where N_ech = C₀S."""
    return _in_the_orbit(case, case.echelon)


def _equation_56(case: Both, V: PolyMatrix) -> Check:
    return equal(lift(case.Q.inverse(), case.T1) @ V, case.T2, names=("Q̂⁻¹T₁V", "T₂"), V=V)


@claim(
    "vk2018.rem-4.1",
    where="Remark 4.1",
    reading=EITHER_PIVOT,
    given=both(),
    uses=["vk2018.prop-2.2", "vk2018.eq-55"],
    covers=SIMILAR_CLASSES | PIVOT_CLASSES,
    foils=[
        Foil("V = U", check=lambda case: _equation_56(case, case.U)),
        Foil("opposite pivots", check=lambda case: _denominators(*_opposite_pivots(case))),
    ],
    prove=(None, 2),
)
def canonical_under_56(case: Both) -> Check:
    """Q̂⁻¹T₁U⁻¹ = T₂. Such a transformation takes T₁ to T_c, and T₂ has the same T_c."""
    echelon, V = case.T1.popov_decomposition(pivot=case.pivot)
    reached = lift(Basis(echelon).C0.inverse(), case.T1) @ V
    return all_of(
        _equation_56(case, case.U.unimodular_inverse()),
        equal(reached, canonical_composite(case.one, case.pivot), names=("T₁ transformed", "its T_c")),
        equal(reached, canonical_composite(case.two, case.pivot), names=("T₁ transformed", "T_c of T₂")),
    )


def _canonical(case: Both, first: Basis, second: Basis) -> Check:
    if not first.C0.is_invertible():
        return holds(False, "C₀ is invertible", C0=first.C0)
    form, other = first.denominator.realization, second.denominator.realization
    return all_of(
        equal(form, other, names=("form of the first pair", "form of the second")),
        equal(form, case.system.transformed(first.C0.inverse()), names=("form", "first pair under C₀")),
    )


@claim(
    "vk2018.thm-4.1",
    where="Theorem 4.1",
    reading=EITHER_PIVOT,
    given=both(),
    uses=["vk2018.eq-47", "vk2018.prop-4.1-d", "vk2018.eq-55"],
    covers=SIMILAR_CLASSES | PIVOT_CLASSES,
    foils=[
        Foil("D is not brought to echelon form", check=lambda case: _canonical(case, case.one, case.two)),
        Foil("opposite pivots", check=lambda case: _canonical(case, *_opposite_pivots(case))),
        Foil("the pairs are not controllable", given=both(UNCONTROLLABLE_PAIRS)),
    ],
    prove=(None, 2),
)
def canonical_realization(case: Both) -> Check:
    """The pair (Â, B̂) read from T_c lies in the orbit of (A, B), and depends on that orbit alone."""
    return _canonical(case, *case.echelons)


def _recipe(case: One, source: Callable[[PolyMatrix], BaseMatrix] = PolyMatrix) -> Check:
    """The recipe, with K read from ``source(U)``."""
    D_ech = case.basis.D.popov_form(pivot=case.pivot)
    U = quotient(D_ech, case.basis.D)
    inverse_Q = toeplitz_of(source(U), case.indices) @ case.basis.C0.inverse()
    form = Denominator(case.indices, D_ech).realization
    return equal(case.system.transformed(inverse_Q), form, names=("(Q⁻¹AQ, Q⁻¹B)", "(A_c, B_c)"), U=U)


@claim(
    "vk2018.sec-4-recipe",
    where="After Theorem 4.1",
    reading=EITHER_PIVOT,
    given=one(),
    uses=["vk2018.thm-2.1-ii", "vk2018.thm-4.1"],
    covers=INDEX_CLASSES | PIVOT_CLASSES | {"C₀ ≠ I": lambda case: eye(case.system.order) != case.basis.C0},
    foils=[
        Foil("K = F(U⁻¹)", check=lambda case: _recipe(case, PolyMatrix.unimodular_inverse)),
        Foil("K holds only U(0)", check=lambda case: _recipe(case, lambda U: U.coefficient(0))),
    ],
    prove=(None, 2),
)
def recipe(case: One) -> Check:
    """With D = D_ech U and Q⁻¹ = F(U) C₀⁻¹, the canonical pair is (Q⁻¹AQ, Q⁻¹B)."""
    return _recipe(case)
