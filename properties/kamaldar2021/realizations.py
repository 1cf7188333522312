"""Theorems 5 and 6: realisations of one transfer matrix."""

from functools import partial
from itertools import product
from typing import Any, NamedTuple

from equivcheck import claim, compare
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, RationalFunction, RationalMatrix, diag, eye, polynomial, s
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, iff
from equivcheck.systems import StateSpace, ho_kalman, minimal_realization

from .cases import SPECTRA, minimal_systems, spectra, systems
from .definitions import K, O, controllable, from_inputs, from_outputs, minimal, observable


class SystemAndBasis(NamedTuple):
    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix
    S: Matrix

    def is_minimal(self) -> bool:
        return controllable(self.A, self.B) and observable(self.A, self.C)


@st.composite
def systems_and_bases(draw: st.Draw) -> SystemAndBasis:
    n, m, p = draw(st.orders(max_order=4)), draw(st.choices([1, 2])), draw(st.choices([1, 2]))
    A, B, C, D = (draw(st.matrices(*shape)) for shape in [(n, n), (n, m), (p, n), (p, m)])
    return SystemAndBasis(A, B, C, D, draw(st.invertible_matrices(n)))


def _G(A: Matrix, B: Matrix, C: Matrix, D: Matrix) -> RationalMatrix:
    return C @ ((s * eye(A.nrows) - A).inverse() @ B) + D


def _same_G(case: SystemAndBasis, power: int) -> Check:
    A, B, C, D, S = case
    return equal(_G(S @ A @ S.inverse(), S @ B, C @ S**power, D), _G(A, B, C, D), names=("Ĝ", "G"))


@claim(
    "kamaldar2021.thm-5-1",
    where="Theorem 5, statement 1",
    given=systems_and_bases(),
    prove=(2, 3),
    covers={
        "minimal": SystemAndBasis.is_minimal,
        "not minimal": lambda case: not case.is_minimal(),
    },
    foils=[Foil("C S for C S⁻¹", check=partial(_same_G, power=1))],
)
def similarity_keeps_G(case: SystemAndBasis) -> Check:
    """For nonsingular S, (S A S⁻¹, S B, C S⁻¹, D) realises the same G as (A, B, C, D)."""
    return _same_G(case, power=-1)


class TwoSystems(NamedTuple):
    first: StateSpace
    second: StateSpace


@st.composite
def two_realizations(draw: st.Draw, source: Any, disturbed: Any = False) -> TwoSystems:
    """A system, and a minimal one that knows only its Markov parameters; if ``disturbed``, C then changes."""
    first = draw(source)
    found = ho_kalman(first.markov_parameters(2 * first.order), first.D)
    if draw(disturbed):
        found = StateSpace(
            found.A, found.B, found.C + draw(st.matrices(*found.C.shape, sparse=True)), found.D
        )
    return TwoSystems(first, found.transformed(draw(st.invertible_matrices(found.order))))


def _realise_one_G(case: TwoSystems) -> bool:
    return case.first.transfer_matrix() == case.second.transfer_matrix()


FIRST_SPECTRA = spectra(lambda case: case.first.A)
BOTH_ANSWERS = {"the same G": _realise_one_G, "another G": lambda case: not _realise_one_G(case)}


@claim(
    "kamaldar2021.thm-5-2",
    where="Theorem 5, statement 2",
    given=two_realizations(minimal_systems(), disturbed=st.choices([False, True])),
    uses=["kamaldar2021.thm-5-1"],
    covers=FIRST_SPECTRA | BOTH_ANSWERS,
    foils=[Foil("the first need not be minimal", given=two_realizations(systems()))],
)
def minimal_realizations_are_similar(case: TwoSystems) -> Check:
    """Given one minimal realisation of G, the others are exactly the systems similar to it."""
    similar = compare(case.first, case.second, under="similarity").equivalent
    return iff(_realise_one_G(case) and case.second.is_minimal(), similar, names=("minimal for G", "similar"))


def _has_least_order(system: StateSpace) -> bool:
    return system.transfer_matrix().pole_polynomial().degree() == system.order


@claim(
    "kamaldar2021.thm-5-3",
    where="Theorem 5, statement 3",
    given=systems(),
    covers=SPECTRA
    | {
        "minimal": minimal,
        "controllable only": lambda x: controllable(x.A, x.B) and not observable(x.A, x.C),
        "observable only": lambda x: observable(x.A, x.C) and not controllable(x.A, x.B),
    },
    foils=[Foil("controllable is enough", check=lambda x: iff(_has_least_order(x), controllable(x.A, x.B)))],
)
def minimal_means_controllable_and_observable(system: StateSpace) -> Check:
    """A realisation has the least order, Σ deg q_k, exactly when it is controllable and observable."""
    return iff(
        _has_least_order(system), minimal(system), names=("n = Σ deg q_k", "controllable and observable")
    )


@st.composite
def similar_systems(draw: st.Draw) -> TwoSystems:
    first = draw(systems())
    return TwoSystems(first, first.transformed(draw(st.invertible_matrices(first.order))))


@st.composite
def other_actuators(draw: st.Draw) -> TwoSystems:
    """Two minimal systems that differ in the order and the signs of the columns of B."""
    first = draw(minimal_systems())
    B = first.B[:, ::-1] @ diag([draw(st.choices([1, -1])) for _ in range(first.inputs)])
    return TwoSystems(first, StateSpace(first.A, B, first.C, first.D))


@claim(
    "kamaldar2021.thm-5-4-nonsingular",
    where="Theorem 5, statement 4",
    given=two_realizations(minimal_systems()),
    uses=["kamaldar2021.thm-5-2", "kamaldar2021.thm-5-3"],
    covers=FIRST_SPECTRA,
    foils=[
        Foil("they are similar, but not minimal", given=similar_systems()),
        Foil("they are minimal, but for another G", given=other_actuators()),
    ],
)
def gram_matrices_are_nonsingular(case: TwoSystems) -> Check:
    """For two minimal realisations of G, K K̂ᵀ and ÔᵀÔ are nonsingular."""
    K1, K2, O2 = (
        K(case.first.A, case.first.B),
        K(case.second.A, case.second.B),
        O(case.second.A, case.second.C),
    )
    return all_of(
        holds((K1 @ K2.T).is_invertible(), "K K̂ᵀ is nonsingular"),
        holds((O2.T @ O2).is_invertible(), "ÔᵀÔ is nonsingular"),
    )


def _formulas_give_S(case: TwoSystems, power: int) -> Check:
    S = from_inputs(*(K(x.A, x.B) for x in case))
    return all_of(
        equal(S, from_outputs(*(O(x.A, x.C) for x in case)), names=("S of (19)", "S of (20)")),
        equal(case.first.transformed(S**power), case.second, names=("transformed by S", "second"), S=S),
    )


@claim(
    "kamaldar2021.thm-5-4-formula",
    where="Theorem 5, (19) and (20)",
    given=two_realizations(minimal_systems()),
    uses=["kamaldar2021.thm-5-4-nonsingular"],
    covers=FIRST_SPECTRA,
    foils=[
        Foil("S⁻¹ for S", check=partial(_formulas_give_S, power=-1)),
        Foil(
            "Ĉ may differ",
            given=st.such_that(
                two_realizations(minimal_systems(), disturbed=True), lambda case: minimal(case.second)
            ),
        ),
    ],
)
def formulas_for_S(case: TwoSystems) -> Check:
    """S = K̂ K̂ᵀ(K K̂ᵀ)⁻¹ = (ÔᵀÔ)⁻¹ÔᵀO takes the first of two minimal realisations to the second."""
    return _formulas_give_S(case, power=1)


def _agree(case: TwoSystems, count: int) -> bool:
    return case.first.markov_parameters(count) == case.second.markov_parameters(count)


@st.composite
def realizations_from_G(draw: st.Draw) -> TwoSystems:
    """A system, and one made from its transfer matrix alone."""
    first = draw(systems())
    return TwoSystems(first, minimal_realization(first.transfer_matrix()))


@claim(
    "kamaldar2021.thm-6-necessity",
    where="Theorem 6",
    given=realizations_from_G(),
    covers={
        "n̂ = n": lambda case: case.second.order == case.first.order,
        "n̂ < n": lambda case: case.second.order < case.first.order,
    },
    foils=[Foil("only the poles agree", given=two_realizations(minimal_systems(), disturbed=True))],
)
def markov_parameters_agree(case: TwoSystems) -> Check:
    """Two realisations of G have the same C Aⁱ B for i < n."""
    first, second = (system.markov_parameters(case.first.order) for system in case)
    return equal(first, second, names=("C Aⁱ B", "Ĉ Âⁱ B̂"))


@st.composite
def matched_systems(draw: st.Draw) -> TwoSystems:
    """Minimal systems of one order with one input, whose first n Markov parameters agree."""
    n = draw(st.orders(max_order=3))
    first = draw(st.minimal_systems(indices=(n,)))
    pair = draw(st.controllable_pairs(indices=(n,)))
    C = first.C @ K(first.A, first.B) @ K(pair.A, pair.B).inverse()
    return TwoSystems(first, StateSpace(pair.A, pair.B, C, first.D))


@claim(
    "kamaldar2021.thm-6",
    where="Theorem 6",
    given=st.such_that(matched_systems(), lambda case: minimal(case.second)),
    reading="n is the order of the first realisation, as the theorem defines it. The theorem does not ask "
    "for minimal systems of one order, but the counterexamples are such.",
    finding=Finding(
        "substantive",
        "n Markov parameters are too few, even for two minimal realisations of order n: it takes n + n̂.",
    ),
)
def markov_parameters_suffice(case: TwoSystems) -> Check:
    """Systems with the same D, and the same C Aⁱ B for i = 0, …, n − 1, realise the same G."""
    G1, G2 = (system.transfer_matrix() for system in case)
    first, second = (system.markov_parameters(case.first.order) for system in case)
    return iff(first == second, G1 == G2, names=("n parameters agree", "G = Ĝ"), shared=first, G=G1, Ĝ=G2)


@st.composite
def close_systems(draw: st.Draw) -> TwoSystems:
    """Either two realisations, perhaps disturbed; or x/a and y/b that differ by w/(a b), for any w.

    The lower the degree of w, the more Markov parameters agree: n + n̂ − 1 of them for a constant.
    """
    if draw(st.choices([False, True])):
        return draw(two_realizations(systems(), disturbed=st.choices([False, True])))
    n, other = draw(st.choices([1, 2, 3])), draw(st.choices([1, 2, 3]))
    a = s**n + polynomial(draw(st.scalars(n)))
    b = s**other + polynomial(draw(st.scalars(other)))
    while a.gcd(b) != 1:
        b += 1
    w = polynomial(draw(st.scalars(draw(st.choices([1, 1, 2, n + other])))))
    x = w * b.xgcd(a)[1] % a
    fractions = RationalFunction(x, a), RationalFunction((x * b - w) // a, b)
    return TwoSystems(*(minimal_realization([[fraction]]) for fraction in fractions))


_TWO_ORDERS = st.structures(
    lambda bound: sorted(product(range(1, bound + 1), repeat=2), key=max),
    name="pairs of orders (n is the larger)",
    order=max,
)


@st.composite
def scalar_systems(draw: st.Draw) -> TwoSystems:
    """Any two systems with one input, one output and the same D. Theorem 6 acts entry by entry."""
    orders, D = draw(_TWO_ORDERS), draw(st.matrices(1))

    def system(n: int) -> StateSpace:
        return StateSpace(draw(st.matrices(n)), draw(st.matrices(n, 1)), draw(st.matrices(1, n)), D)

    return TwoSystems(*map(system, orders))


def _with_any_D(case: TwoSystems) -> Any:
    first, second = case
    changes = st.matrices(*second.D.shape, sparse=True)
    return changes.map(lambda D: TwoSystems(first, StateSpace(second.A, second.B, second.C, second.D + D)))


def _decided_by(case: TwoSystems, fewer: int) -> Check:
    count = max(case.first.order + case.second.order - fewer, 0)
    return iff(_agree(case, count), _realise_one_G(case), names=(f"{count} parameters agree", "the same G"))


@claim(
    "kamaldar2021.thm-6.corrected",
    where="Theorem 6",
    given=st.two_routes(scalar_systems(), close_systems()),
    prove=(None, 2),
    uses=["kamaldar2021.thm-6-necessity"],
    covers=BOTH_ANSWERS | {"n̂ ≠ n": lambda case: case.first.order != case.second.order},
    foils=[
        Foil("one fewer is enough", check=partial(_decided_by, fewer=1)),
        Foil("D may differ", given=close_systems().flatmap(_with_any_D)),
    ],
)
def markov_parameters_suffice_corrected(case: TwoSystems) -> Check:
    """Systems with the same D realise the same G exactly when C Aⁱ B agree for i = 0, …, n + n̂ − 1."""
    return _decided_by(case, fewer=0)
