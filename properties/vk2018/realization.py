"""Section 3: the controller-type realisation of an input-to-state function."""

from dataclasses import dataclass

from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, eye, hstack, s, vstack
from equivcheck.claims import Check, Finding, Foil, all_of, equal, note
from equivcheck.systems import StateSpace

from .cases import ENOUGH, INDEX_CLASSES, UNCONTROLLABLE, Realized, denominators, realized
from .notation import Denominator, Indices, L, S, pencil, side_by_side, spans, state_function

CLASSES = INDEX_CLASSES | {"every index 1": lambda case: max(case.indices) == 1}


def _echelon_rows(case: Realized, step: int = 1) -> Check:
    echelon = case.T.left_kernel_basis().T.popov_form(pivot="top").T
    return equal(echelon[::step, :], pencil(case.system), names=("echelon basis", "[sI − A, −B]"))


@claim(
    "vk2018.sec-3-echelon",
    where="Section 3, first paragraph",
    reading="The echelon form is taken by rows.",
    given=realized(),
    covers=INDEX_CLASSES,
    foils=[
        UNCONTROLLABLE,
        Foil("the pivots run from right to left", check=lambda case: _echelon_rows(case, -1)),
    ],
    prove=(None, 2),
)
def pencil_is_echelon(case: Realized) -> Check:
    """For a controllable pair, bringing any basis of {y : y T = 0} to echelon form gives [sI − A, −B]."""
    return _echelon_rows(case)


def _one_solution(case: Realized, degree: int) -> Check:
    """[A, B] T = sN, in its terms up to ``degree``."""
    known, wanted = (side_by_side(P, degree) for P in (case.T, case.basis.N * s))
    return all_of(
        equal(known.rank(), known.nrows, names=("rank of the equations", "n + ℓ")),
        equal(known.T.solve(wanted.T), hstack(case.system.A, case.system.B).T, names=("solution", "[A, B]ᵀ")),
    )


@claim(
    "vk2018.sec-3-unique",
    where="Section 3, first paragraph",
    given=realized(),
    uses=["vk2018.sec-3-echelon"],
    covers=INDEX_CLASSES,
    foils=[
        UNCONTROLLABLE,
        Foil("the terms up to s^σ₁ are enough", check=lambda case: _one_solution(case, case.indices[0])),
    ],
    prove=(None, 2),
)
def unique_realization(case: Realized) -> Check:
    """Exactly one pair (A, B) satisfies (sI − A)N = B D, that is, [A, B] T = sN."""
    return _one_solution(case, max(case.indices))


def _equation_41(case: Denominator, M: Matrix, H: Matrix) -> Check:
    return equal((M * s - H) @ S(case.indices), case.inverse_hc @ case.D, names=("(sM̂ − Ĥ)S", "D_hc⁻¹D"))


@claim(
    "vk2018.eq-41",
    where="Equation (41)",
    given=denominators(),
    covers=CLASSES,
    foils=[
        Foil("Ĥ = +D_hc⁻¹D_lc", check=lambda case: _equation_41(case, case.M, -case.H)),
        Foil("M̂ᵢ has eᵢ in its first column", check=lambda c: _equation_41(c, S(c.indices)(0).T, c.H)),
    ],
    prove=5,
)
def last_rows(case: Denominator) -> Check:
    """(sM̂ − Ĥ)S = D_hc⁻¹D for the M̂ of (43) and Ĥ = −D_hc⁻¹D_lc."""
    return _equation_41(case, case.M, case.H)


def _true_h(case: Realized) -> Matrix:
    """Ĥ as the system itself has it: the last row of each block of C₀⁻¹AC₀."""
    C0 = case.basis.C0
    return (C0.inverse() @ case.system.A @ C0)[[part.stop - 1 for part in spans(case.indices)], :]


@claim(
    "vk2018.eq-43",
    where="Equation (43)",
    given=realized(),
    uses=["vk2018.eq-41"],
    cases=ENOUGH,
    finding=Finding("misprint", "The right side is ℓ×n, so it is the whole of Ĥ, not the ℓ×σᵢ block Ĥᵢ."),
)
def blocks_of_h(case: Realized) -> Check:
    """Each block Ĥᵢ equals −D_hc⁻¹D_lc."""
    H, formula = _true_h(case), case.basis.denominator.H
    return all_of(*(equal(H[:, part], formula, names=("Ĥᵢ", "−D_hc⁻¹D_lc")) for part in spans(case.indices)))


@claim(
    "vk2018.eq-43.corrected",
    where="Equation (43)",
    given=realized(),
    uses=["vk2018.eq-41"],
    covers=CLASSES,
    foils=[Foil("each block, as printed", check=blocks_of_h)],
    prove=(None, 2),
)
def whole_of_h(case: Realized) -> Check:
    """Ĥ = [Ĥ₁, …, Ĥₗ] equals −D_hc⁻¹D_lc."""
    return equal(_true_h(case), case.basis.denominator.H, names=("Ĥ", "−D_hc⁻¹D_lc"))


@dataclass(frozen=True)
class Solution(Denominator):
    """Any pencil sM̂ − Ĥ that satisfies (41), found by elimination."""

    solution: PolyMatrix


def _system_41(indices: Indices) -> Matrix:
    """(41) says that [M̂, Ĥ] times this is the coefficients of D_hc⁻¹D."""
    return side_by_side(vstack(S(indices) * s, -S(indices)), max(indices))


@st.composite
def solutions(draw: st.Draw) -> Solution:
    case = draw(denominators())
    known, n = _system_41(case.indices), sum(case.indices)
    particular = known.T.solve(side_by_side(case.inverse_hc @ case.D, max(case.indices)).T)
    assert particular is not None
    free = known.left_kernel_basis()
    both = particular.T + draw(st.matrices(len(case.indices), free.nrows)) @ free
    return Solution(case.indices, case.D, both[:, :n] * s - both[:, n:])


@claim(
    "vk2018.eq-43-forced",
    where="Between (42) and (43)",
    reading="The step from (41) to (43) is printed as a deduction, and is read as one.",
    given=solutions(),
    uses=["vk2018.eq-41"],
    cases=ENOUGH,
    finding=Finding(
        "slip",
        "Since L S = 0, (41) has other solutions. The realisation needs only that (43) is one.",
    ),
)
def forced(case: Solution) -> Check:
    """Every solution sM̂ − Ĥ of (41) is the one in (43)."""
    return equal(case.solution, case.M * s - case.H, names=("a solution of (41)", "(43)"))


@claim(
    "vk2018.eq-43-forced.corrected",
    where="Between (42) and (43)",
    given=solutions(),
    uses=["vk2018.eq-41"],
    covers=CLASSES | {"X ≠ 0": lambda case: case.solution.coefficient(1) != case.M},
    foils=[Foil("X = 0, as printed", check=forced)],
    prove=(None, 3),
)
def forced_up_to_l(case: Solution) -> Check:
    """The solutions of (41) are (43) plus X L(s) with X constant: a family of dimension ℓ(n − ℓ)."""
    chains, known = L(case.indices), _system_41(case.indices)
    X = (case.solution.coefficient(1) - case.M) @ chains.coefficient(1).T
    return all_of(
        equal(case.solution, case.M * s - case.H + X @ chains, names=("solution", "(43) + XL")),
        equal(known.nrows - known.rank(), chains.nrows, names=("freedom in each row", "n − ℓ")),
    )


def _is_monic(stack: PolyMatrix, n: int) -> Check:
    return equal(stack.coefficient(1), eye(n), names=("coefficient of s in (44)", "I"), stack=stack)


@claim(
    "vk2018.eq-44-rows",
    where="Before (44)",
    reading="The sums are taken as they stand, though the brackets in Σ(σⱼ) suggest a lost − 1.",
    given=denominators(),
    cases=ENOUGH,
    finding=Finding("misprint", "Block j of L has σⱼ − 1 rows, so the sums should be over σⱼ − 1."),
    prove=(5, 6),
)
def rows_of_l(case: Denominator) -> Check:
    """(44) has the form sI − Â if L̂ᵢ is rows σ₁ + … + σᵢ₋₁ + 1 to σ₁ + … + σᵢ of L, as far as they exist."""
    return _is_monic(case.stack(spans(case.indices)), sum(case.indices))


@claim(
    "vk2018.eq-44-rows.corrected",
    where="Before (44)",
    given=denominators(),
    covers=CLASSES,
    foils=[Foil("sums of σⱼ, as printed", check=rows_of_l)],
    prove=5,
)
def rows_of_l_corrected(case: Denominator) -> Check:
    """(44) has the form sI − Â if the rows of L are taken in blocks of σᵢ − 1."""
    return _is_monic(case.sI_minus_A, sum(case.indices))


def _equation_46(case: Denominator, B: Matrix) -> Check:
    sI_minus_A = eye(B.nrows) * s - case.realization.A
    return equal(sI_minus_A @ S(case.indices), B @ case.D, names=("(sI − Â)S", "B̂D"))


@claim(
    "vk2018.eq-46",
    where="Equation (46)",
    given=denominators(),
    uses=["vk2018.eq-41", "vk2018.eq-43", "vk2018.eq-44-rows"],
    covers=CLASSES,
    foils=[
        Foil("B̂ is built from I, not D_hc⁻¹", check=lambda case: _equation_46(case, case.M.T)),
        Foil(
            "B̂ has the columns of D_hc⁻¹", check=lambda case: _equation_46(case, case.M.T @ case.inverse_hc.T)
        ),
    ],
    prove=5,
)
def realizes(case: Denominator) -> Check:
    """(sI − Â)S = B̂D for the Â of (44) and the B̂ of (45)."""
    return _equation_46(case, case.realization.B)


def _equation_47(case: Realized, C0: Matrix) -> Check:
    hat = case.basis.denominator.realization
    rebuilt = StateSpace(C0 @ hat.A @ C0.inverse(), C0 @ hat.B)
    return equal(case.system, rebuilt, names=("(A, B)", "(C₀ÂC₀⁻¹, C₀B̂)"), C0=C0)


def _descending(case: Realized) -> Matrix:
    """C₀ with each block's columns the other way round, as if S began with its highest powers."""
    return hstack(*(case.basis.C0[:, part][:, ::-1] for part in spans(case.indices)))


@claim(
    "vk2018.eq-47",
    where="Equation (47)",
    given=realized(),
    uses=["vk2018.eq-46", "vk2018.eq-47-text", "vk2018.lem-2.1", "vk2018.sec-3-unique"],
    covers=CLASSES,
    foils=[
        Foil("C₀⁻¹ in the place of C₀", check=lambda case: _equation_47(case, case.basis.C0.inverse())),
        Foil("the powers in S descend", check=lambda case: _equation_47(case, _descending(case))),
    ],
    prove=(None, 2),
)
def recovers_the_pair(case: Realized) -> Check:
    """A = C₀ÂC₀⁻¹ and B = C₀B̂."""
    return _equation_47(case, case.basis.C0)


def _realizes_multiple(case: Realized, factor: Matrix, name: str) -> Check:
    found = state_function(case.basis.denominator.realization)
    return equal(found, factor @ state_function(case.system), names=("(sI − Â)⁻¹B̂", name), C0=case.basis.C0)


note(
    "vk2018.eq-47-text",
    "The sentence that relates (Â, B̂) to G = N D⁻¹ leaves open which of the two is multiplied by C₀.",
    where="Before (47)",
    reading="C₀ multiplies the function that (Â, B̂) realises, and gives G, as (47) in the same sentence "
    "requires. (Â, B̂) does not realise C₀G.",
    uses=["vk2018.eq-46"],
)


@claim(
    "vk2018.eq-47-text.corrected",
    where="Before (47)",
    given=realized(),
    uses=["vk2018.eq-46", "vk2018.lem-2.1"],
    covers=CLASSES,
    foils=[
        Foil("(Â, B̂) realises C₀G", check=lambda case: _realizes_multiple(case, case.basis.C0, "C₀G")),
        Foil(
            "the powers in S descend",
            check=lambda c: _realizes_multiple(c, _descending(c).inverse(), "C₀⁻¹G"),
        ),
    ],
    prove=(None, 2),
)
def what_is_realized(case: Realized) -> Check:
    """(Â, B̂) realises C₀⁻¹G, where G = N D⁻¹."""
    return _realizes_multiple(case, case.basis.C0.inverse(), "C₀⁻¹G")
