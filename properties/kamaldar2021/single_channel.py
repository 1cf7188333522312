"""Proposition 3, Theorems 7 and 8, and Corollaries 1 and 2: one input, or one output."""

from typing import Any, NamedTuple

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, note
from equivcheck.systems import StateSpace

from .cases import WIDTHS, dynamics, feedthrough, inputs_for, outputs_for, spectra
from .definitions import K, O, from_inputs, from_outputs, minimal, vec
from .placements import Actuators, Placements, single_actuators

SINGLE_CLASSES = {
    "A₁ is singular": lambda case: not case.A1.is_invertible(),
    "n > 2": lambda case: case.A1.nrows > 2,
    "an eigenvalue that is not rational": spectra(lambda case: case.A1)["an eigenvalue that is not rational"],
}


def _maps_the_pairs(case: Actuators, S: Matrix) -> Check:
    return all_of(
        holds(S.is_invertible(), "S is nonsingular", S=S),
        equal(case.A2 @ S, S @ case.A1, names=("A₂S", "S A₁"), S=S),
        equal(case.B2, S @ case.B1, names=("B₂", "S B₁"), S=S),
    )


@claim(
    "kamaldar2021.prop-3",
    where="Proposition 3",
    given=single_actuators(),
    prove=3,
    covers=SINGLE_CLASSES,
    foils=[
        Foil("A₁ and A₂ need not be similar", given=single_actuators(similar=False)),
        Foil("(A₂, B₂) need not be controllable", given=single_actuators(both=False)),
        Foil("S = K₁K₂⁻¹", check=lambda case: _maps_the_pairs(case, case.single_formula().inverse())),
    ],
)
def one_input(case: Actuators) -> Check:
    """For controllable pairs with one input and similar A₁ and A₂, the nonsingular S = K₂K₁⁻¹ has
    A₂S = S A₁ and B₂ = S B₁."""
    return _maps_the_pairs(case, case.single_formula())


class NewActuator(NamedTuple):
    system: StateSpace
    A2: Matrix
    B2: Matrix


class NewSensor(NamedTuple):
    system: StateSpace
    A2: Matrix
    C2: Matrix


@st.composite
def new_actuators(draw: st.Draw, without: str = "") -> NewActuator:
    """A minimal system with one input, and a controllable pair with a similar A.

    A foil goes ``without`` one of "minimal", "controllable" and "similar".
    """
    A, p = draw(dynamics(max_mu=1)), draw(WIDTHS)
    C = draw(st.matrices(p, A.nrows, sparse=True)) if without == "minimal" else outputs_for(draw, A, p)
    T = draw(st.invertible_matrices(A.nrows))
    system = StateSpace(A, inputs_for(draw, A, 1), C, feedthrough(draw, p, 1))
    B = draw(st.matrices(A.nrows, 1)) if without == "controllable" else inputs_for(draw, A, 1)
    other = A + B @ draw(st.matrices(1, A.nrows, sparse=True)) if without == "similar" else A
    return NewActuator(system, T @ other @ T.inverse(), T @ B)


def new_sensors(without: str = "") -> Any:
    return new_actuators(without).map(lambda case: NewSensor(case.system.dual(), case.A2.T, case.B2.T))


CYCLIC_SPECTRA = {name: test for name, test in spectra(lambda case: case.A2).items() if name != "μ(A) > 1"}


def _is_a_minimal_realization(first: StateSpace, second: StateSpace, S: Matrix) -> Check:
    return all_of(
        equal(second.transfer_matrix(), first.transfer_matrix(), names=("G₂", "G"), S=S),
        holds(minimal(second), "the second realisation is minimal", second=second),
        equal(second, first.transformed(S), names=("second", "first, transformed by S"), S=S),
    )


@claim(
    "kamaldar2021.thm-7",
    where="Theorem 7",
    given=new_actuators(),
    uses=["kamaldar2021.prop-3", "kamaldar2021.thm-5-2", "kamaldar2021.thm-5-4-formula"],
    covers=CYCLIC_SPECTRA | {"several outputs": lambda case: case.system.outputs > 1},
    foils=[
        Foil("the first realisation need not be observable", given=new_actuators("minimal")),
        Foil("(A₂, B₂) need not be controllable", given=new_actuators("controllable")),
        Foil("A₁ and A₂ need not be similar", given=new_actuators("similar")),
    ],
)
def new_input_matrix(case: NewActuator) -> Check:
    """With one input, any controllable (A₂, B₂) with A₂ similar to A₁ is part of a minimal realisation of G:
    take S = K₂K₁⁻¹ and C₂ = C₁S⁻¹. Then S = (O₂ᵀO₂)⁻¹O₂ᵀO₁ too."""
    first, A2, B2 = case
    S = K(A2, B2) @ K(first.A, first.B).inverse()
    if not S.is_invertible():
        return holds(False, "S is nonsingular", S=S)
    second = StateSpace(A2, B2, first.C @ S.inverse(), first.D)
    return _is_a_minimal_realization(first, second, S) and equal(
        S, from_outputs(O(first.A, first.C), O(A2, second.C)), names=("S", "S of (31)")
    )


note(
    "kamaldar2021.thm-7-size",
    "Theorem 7 takes G to be n × 1, where n is the order, and its proof cites Proposition 1.",
    where="Theorem 7",
    finding=Finding("misprint", "G should be p × 1, and the proof needs Proposition 3."),
)


@claim(
    "kamaldar2021.thm-8",
    where="Theorem 8",
    given=new_sensors(),
    uses=["kamaldar2021.thm-7"],
    covers=CYCLIC_SPECTRA | {"several inputs": lambda case: case.system.inputs > 1},
    foils=[
        Foil("the first realisation need not be controllable", given=new_sensors("minimal")),
        Foil("(A₂, C₂) need not be observable", given=new_sensors("controllable")),
        Foil("A₁ and A₂ need not be similar", given=new_sensors("similar")),
    ],
)
def new_output_matrix(case: NewSensor) -> Check:
    """With one output, any observable (A₂, C₂) with A₂ similar to A₁ is part of a minimal realisation of G:
    take S = O₂⁻¹O₁ and B₂ = S B₁. Then S = K₂K₂ᵀ(K₁K₂ᵀ)⁻¹ too."""
    first, A2, C2 = case
    if not O(A2, C2).is_invertible():
        return holds(False, "O₂ is nonsingular")
    S = O(A2, C2).inverse() @ O(first.A, first.C)
    second = StateSpace(A2, S @ first.B, C2, first.D)
    return _is_a_minimal_realization(first, second, S) and equal(
        S, from_inputs(K(first.A, first.B), K(A2, second.B)), names=("S", "S of (35)")
    )


def _solves(case: Placements, S: Matrix) -> Check:
    return equal(case.X() @ vec(S), case.target(), names=("X vec S", "right side"), S=S)


def _formula_solves(case: Placements) -> Check:
    return _solves(case, case.single_formula())


ROWS_STACKED = Foil("vec stacks the rows", check=lambda case: _solves(case, case.single_formula().T))

claim(
    "kamaldar2021.cor-1",
    statement="For controllable pairs with one input and similar A₁, A₂, X vec(K₂K₁⁻¹) = [0; B₂].",
    where="Corollary 1",
    reading="(A₂, B₂) need not be controllable, so the check goes without that.",
    given=single_actuators(both=False),
    prove=3,
    uses=["kamaldar2021.prop-4-2-formula", "kamaldar2021.prop-4-3"],
    covers=SINGLE_CLASSES,
    foils=[ROWS_STACKED, Foil("A₁ and A₂ need not be similar", given=single_actuators(similar=False))],
)(_formula_solves)

claim(
    "kamaldar2021.cor-2",
    statement="For observable pairs with one output and similar A₁, A₂, X vec(O₂⁻¹O₁) = [0; vec C₁].",
    where="Corollary 2",
    reading="(A₁, C₁) need not be observable, so the check goes without that.",
    given=single_actuators(both=False).map(lambda case: Actuators(*case[2:], *case[:2]).dual()),
    prove=3,
    uses=["kamaldar2021.prop-5-2-formula", "kamaldar2021.prop-5-3"],
    covers=SINGLE_CLASSES,
    foils=[
        ROWS_STACKED,
        Foil("A₁ and A₂ need not be similar", given=single_actuators(similar=False).map(Actuators.dual)),
    ],
)(_formula_solves)
