"""Propositions 4 and 5, what the paper draws from them, and Example 9."""

from collections.abc import Callable
from functools import partial
from typing import Any

from equivcheck import claim, compare
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, eye, kron, vstack
from equivcheck.claims import Check, Finding, Foil, all_of, equal, holds, note
from equivcheck.systems import StateSpace

from .cases import feedthrough, outputs_for, spectra, width_for
from .definitions import K, minimal, observable, pseudoinverse, unvec
from .placements import (
    Actuators,
    Placements,
    actuators,
    equations,
    in_range,
    out_of_range,
    single_actuators,
    solution,
    spans,
)
from .reduction import EITHER, View, decided, in_every_basis, instances
from .single_channel import SINGLE_CLASSES, NewActuator

SPECTRA = spectra(lambda case: case.A1)
BOTH_ANSWERS = {"in range": in_range, "out of range": lambda case: not in_range(case)}
SPECTRA_AGREE_OR_NOT = {
    "A₁ and A₂ have one spectrum": lambda case: case.A1.charpoly() == case.A2.charpoly(),
    "A₁ and A₂ are not similar": lambda case: case.A1.charpoly() != case.A2.charpoly(),
}


def full_rank(case: Placements) -> Check:
    return equal(case.X().rank(), case.A1.nrows**2, names=("rank X", "n²"))


def conditions(case: Placements, test: Callable[[Placements], bool] = in_range) -> dict[str, bool]:
    """a) to d) by solving the equations, and e) by the range test."""
    (L, v), n = equations(case), case.A1.nrows
    x, determined = L.solve(v), L.rank() == n * n
    solvable = x is not None
    if determined or not solvable:
        similar = x is not None and unvec(x, n).is_invertible()
    else:
        similar = compare(*case.models(), under="similarity").equivalent
    # A nonsingular solution that is not the only solution has nonsingular ones near it.
    return {
        "a": solvable,
        "b": solvable and determined,
        "c": similar,
        "d": similar and determined,
        "e": test(case),
    }


def equivalent(case: Placements, test: Callable[[Placements], bool] = in_range) -> Check:
    found = conditions(case, test)
    return holds(len(set(found.values())) == 1, "a) to e) are all true or all false", conditions=found)


def _without_the_dynamics(case: Placements) -> bool:
    lower = slice(case.A1.nrows**2, None)
    return spans(case.X()[lower, :], case.target()[lower, :])


def _without_the_transpose(case: Placements) -> bool:
    return in_range(case._replace(A1=case.A1.T))


def formulas(case: Placements) -> Check:
    S = unvec(pseudoinverse(case.X()) @ case.target(), case.A1.nrows)
    return equal(*case.sides(S), names=("left sides", "right sides"), S=S) and equal(
        S, case.gram_formula(), names=("S from X⁺", "S from the Gram matrices")
    )


def all_hold(case: Placements) -> Check:
    found = conditions(case)
    return holds(all(found.values()), "a) to e) are all true", conditions=found)


def _proposition(number: int, view: View, words: dict[str, str]) -> None:
    """The four claims of Proposition 4, or of its dual, Proposition 5."""

    def part(name: str, statement: str, check: Callable[[Any], Check], given: Any, **details: Any) -> None:
        claim(
            f"kamaldar2021.prop-{number}-{name}",
            statement=statement.format(**words),
            where=f"Proposition {number}, statement {name[0]}",
            given=given,
            **details,
        )(check)

    own = f"kamaldar2021.prop-{number}"
    unrelated = actuators(related=False).map(view)
    needed, spare = (1, 2) if number == 4 else (2, 1)

    def not_regular(pair: int, check: Callable[[Placements], Check]) -> Foil:
        name = f"pair {pair} need not be {words['regular']}"
        return Foil(name, given=actuators(related=False, loose=pair).map(view), check=check)

    def without(pair: int) -> str:
        regular = words["regular"]
        return f"A₁ and A₂ need not be similar, nor pair {pair} {regular}, so the search goes without both."

    part(
        "1",
        "For {regular} pairs with similar A₁ and A₂, X = [(−A₁ᵀ) ⊕ A₂; {block}] has rank n².",
        in_every_basis(full_rank),
        instances(view, loose=spare),
        reading=without(spare),
        prove=(None, 2),
        covers=decided(SPECTRA | SPECTRA_AGREE_OR_NOT),
        foils=[not_regular(needed, full_rank)],
    )
    part(
        "2",
        "For {regular} pairs with similar A₁ and A₂, these are equivalent: a) some S has A₂S = S A₁ and "
        "{equation}; b) exactly one does; c) some nonsingular S does; d) exactly one nonsingular S does; "
        "e) {target} is in the range of X = [(−A₁ᵀ) ⊕ A₂; {block}].",
        in_every_basis(equivalent),
        instances(view, loose=needed),
        prove=(2, 3) if number == 4 else (None, 2),
        central="The range test decides whether S exists" if number == 4 else None,
        reading=without(needed) + " Item f) follows from a) to e); it is no sixth condition." * (number == 4),
        uses=[f"{own}-1"],
        covers=decided(SPECTRA | BOTH_ANSWERS | SPECTRA_AGREE_OR_NOT),
        foils=[
            not_regular(spare, equivalent),
            Foil(
                "X has only its lower block",
                check=in_every_basis(partial(equivalent, test=_without_the_dynamics)),
            ),
            Foil("X has A₁ for A₁ᵀ", check=in_every_basis(partial(equivalent, test=_without_the_transpose))),
        ],
    )
    part(
        "2-formula",
        "When a) to e) hold, the solution is S = vec⁻¹(X⁺{target}) = {gram}.",
        formulas,
        actuators(related=True).map(view),
        uses=[f"{own}-2", "kamaldar2021.thm-5-4-formula"],
        covers=SPECTRA,
        foils=[Foil("the range test need not pass", given=unrelated)],
    )
    part(
        "3",
        "With one {channel}, a) to e) always hold.",
        all_hold,
        single_actuators().map(view),
        prove=(None, 2),
        uses=[f"{own}-2", "kamaldar2021.prop-3"],
        covers=SINGLE_CLASSES,
        foils=[
            Foil(f"any number of {words['channel']}s", given=unrelated),
            Foil("A₁ and A₂ need not be similar", given=single_actuators(similar=False).map(view)),
            Foil(f"pair 2 need not be {words['regular']}", given=single_actuators(both=False).map(view)),
        ],
    )


_proposition(
    4,
    lambda case: case,
    {
        "regular": "controllable",
        "channel": "input",
        "block": "B₁ᵀ ⊗ I",
        "equation": "B₂ = S B₁",
        "target": "[0; vec B₂]",
        "gram": "K₂K₂ᵀ(K₁K₂ᵀ)⁻¹",
    },
)
_proposition(
    5,
    Actuators.dual,
    {
        "regular": "observable",
        "channel": "output",
        "block": "I ⊗ C₂",
        "equation": "C₂S = C₁",
        "target": "[0; vec C₁]",
        "gram": "(O₂ᵀO₂)⁻¹O₂ᵀO₁",
    },
)


@st.composite
def replacements(draw: st.Draw, any_C: bool = False, related: bool = True) -> NewActuator:
    """A minimal system (only controllable, with ``any_C``), and a pair that is ``related`` to its own."""
    A, B, A2, B2 = draw(actuators(related))
    p = width_for(draw, A)
    C = draw(st.matrices(p, A.nrows, sparse=True)) if any_C else outputs_for(draw, A, p)
    return NewActuator(StateSpace(A, B, C, feedthrough(draw, p, B.ncols)), A2, B2)


@claim(
    "kamaldar2021.prop-4-realization",
    where="After Corollary 1",
    given=replacements(),
    uses=["kamaldar2021.prop-4-2-formula", "kamaldar2021.thm-5-2"],
    covers=spectra(lambda case: case.A2),
    foils=[
        Foil("the first realisation need not be observable", given=replacements(any_C=True)),
        Foil("the range test need not pass", given=replacements(related=False)),
    ],
)
def new_realization(case: NewActuator) -> Check:
    """If the range test passes and (A₁, B₁, C₁, D) is minimal, (A₂, B₂, C₁S⁻¹, D) minimally realises
    its G."""
    first, A2, B2 = case
    if (S := solution(Actuators(first.A, first.B, A2, B2))) is None:
        return holds(False, "some S meets (60)")
    second = StateSpace(A2, B2, first.C @ S.inverse(), first.D)
    return all_of(
        equal(second.transfer_matrix(), first.transfer_matrix(), names=("G₂", "G"), S=S),
        holds(minimal(second), "the second realisation is minimal", second=second),
    )


def common_outputs(case: Actuators) -> tuple[Matrix, Matrix]:
    """C₁ and C₂ whose rows span all the solutions of C₁A₁ⁱB₁ = C₂A₂ⁱB₂ for i < 2n."""
    n = case.A1.nrows
    rows = vstack(K(case.A1, case.B1, 2 * n), -K(case.A2, case.B2, 2 * n)).left_kernel_basis()
    return rows[:, :n], rows[:, n:]


@claim(
    "kamaldar2021.prop-4-consequence",
    where="After Corollary 1",
    given=out_of_range(),
    reading="The sentence speaks of realisations, with any C₁ and C₂, where the one before it says "
    "'minimal'. A common transfer matrix that is constant, as for C₁ = C₂ = 0, is not counted.",
    uses=["kamaldar2021.prop-4-2", "kamaldar2021.thm-5-2"],
    cases=100,
    finding=Finding(
        "missing hypothesis",
        "Theorem 5 needs minimal realisations; "
        "unobservable ones can share a transfer matrix, even a nonzero one.",
    ),
)
def no_common_transfer_matrix(case: Actuators) -> Check:
    """If the range test fails, no C₁ and C₂ give the two pairs the same G."""
    C1, C2 = (C[:1, :] for C in common_outputs(case))
    G1, G2 = (
        StateSpace(case.A1, case.B1, C1).transfer_matrix(),
        StateSpace(case.A2, case.B2, C2).transfer_matrix(),
    )
    return holds(G1.is_zero() or G1 != G2, "G₁ ≠ G₂", C1=C1, C2=C2, G1=G1, G2=G2)


@claim(
    "kamaldar2021.prop-4-consequence.corrected",
    where="After Corollary 1",
    given=out_of_range(),
    uses=["kamaldar2021.prop-4-2", "kamaldar2021.thm-5-2"],
    covers={
        "only C₁ = C₂ = 0 give one G": lambda case: not common_outputs(case)[0].nrows,
        "other C₁, C₂ give one G": lambda case: common_outputs(case)[0].nrows > 0,
    },
    foils=[Foil("the range test need not fail", given=actuators(EITHER))],
)
def no_common_minimal_realization(case: Actuators) -> Check:
    """If the range test fails, any C₁ and C₂ that give the two pairs the same G leave both unobservable."""
    C1, C2 = common_outputs(case)
    return holds(
        not observable(case.A1, C1) and not observable(case.A2, C2), "both are unobservable", C1=C1, C2=C2
    )


@st.composite
def scalar_dynamics(draw: st.Draw, scalar: bool = True) -> NewActuator:
    """A = λI with square nonsingular B₁, B₂ and C, as in Example 9; or any A."""
    n = draw(st.orders(max_order=4))
    A = draw(st.scalars(1))[0] * eye(n) if scalar else draw(st.matrices(n))
    B1, B2, C = (draw(st.invertible_matrices(n)) for _ in range(3))
    return NewActuator(StateSpace(A, B1, C), A, B2)


SCALAR_CLASSES = {"λ = 0": lambda case: case.A2.is_zero(), "n > 2": lambda case: case.A2.nrows > 2}
ANY_A = Foil("A is any matrix", given=scalar_dynamics(scalar=False))


@claim(
    "kamaldar2021.ex-9",
    where="Example 9",
    given=scalar_dynamics(),
    prove=(2, 3),
    uses=["kamaldar2021.prop-4-2-formula"],
    covers=SCALAR_CLASSES,
    foils=[ANY_A],
)
def scalar_example(case: NewActuator) -> Check:
    """For A = λI and nonsingular B₁, B₂, both (63) and (64) give S = B₂B₁⁻¹, and C₂ = C B₁B₂⁻¹."""
    first, A, B2 = case
    pairs, S = Actuators(A, first.B, A, B2), B2 @ first.B.inverse()
    second = StateSpace(A, B2, first.C @ first.B @ B2.inverse())
    return (
        equal(unvec(pseudoinverse(pairs.X()) @ pairs.target(), A.nrows), S, names=("S of (63)", "B₂B₁⁻¹"))
        and equal(pairs.gram_formula(), S, names=("S of (64)", "B₂B₁⁻¹"))
        and equal(first.transformed(S), second, names=("transformed by S", "(A, B₂, C B₁B₂⁻¹)"))
    )


note(
    "kamaldar2021.ex-9-display",
    "In our copy, the formula for A lacks its identity matrix, and the blocks in the line that expands XᵀX "
    "are garbled.",
    where="Example 9",
    reading="A = λI and XᵀX = (B₁B₁ᵀ) ⊗ I, as the next line has it.",
)


@claim(
    "kamaldar2021.ex-9-display.corrected",
    where="Example 9",
    given=scalar_dynamics(),
    prove=4,
    covers=SCALAR_CLASSES,
    foils=[ANY_A],
)
def gram_matrix_of_X(case: NewActuator) -> Check:
    """For A = λI, XᵀX = (B₁B₁ᵀ) ⊗ I."""
    first, A, B2 = case
    X = Actuators(A, first.B, A, B2).X()
    return equal(X.T @ X, kron(first.B @ first.B.T, eye(A.nrows)), names=("XᵀX", "(B₁B₁ᵀ) ⊗ I"))
