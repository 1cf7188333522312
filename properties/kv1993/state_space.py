"""Section 4: systems without poles at infinity (Theorem 6, Corollary 2), and solutions (Proposition 1)."""

from collections.abc import Callable
from typing import Any, NamedTuple

from equivcheck import claim, compare
from equivcheck import strategies as st
from equivcheck.algebra import PolyMatrix, block, block_diag, eye, hstack, s, vstack, zeros
from equivcheck.claims import Check, Foil, all_of, equal, holds, iff
from equivcheck.systems import StateSpace, SystemMatrix, minimal_realization

from .cases import (
    REDUCTION_CLASSES,
    REDUCTIONS,
    SMALL_SYSTEM_MATRICES,
    SYSTEM_CLASSES,
    SYSTEM_MATRICES,
    has_no_infinite_pole,
    partitioned,
    without_infinite_poles,
)
from .construction import Partitioned, Selected
from .definitions import BOLD_T, are_fse, forgetting_p_a

REGULAR = without_infinite_poles().map(partitioned)
SMALL_REGULAR = without_infinite_poles(less=2)
REGULAR_CLASSES = SYSTEM_CLASSES | {
    "a decoupling zero": lambda case: not case.system.is_strongly_irreducible()
}


@claim(
    "kv1993.thm-6",
    where="Theorem 6",
    reading=BOLD_T,
    given=REGULAR,
    covers=REGULAR_CLASSES,
    foils=[
        Foil(
            "only T has no zero at ∞",
            given=st.such_that(SYSTEM_MATRICES, lambda system: not system.T.infinite_zero_orders()).map(
                partitioned
            ),
        )
    ],
)
def no_infinite_decoupling(case: Partitioned) -> Check:
    """If Tn has no zero at infinity, then neither has [Tn Un] nor [Tn; −Vn]."""
    orders = hstack(case.Tn, case.Un).infinite_zero_orders(), vstack(case.Tn, -case.Vn).infinite_zero_orders()
    return equal(orders, ((), ()), names=("infinite input and output decoupling zeros", "none"))


def is_equivalent_to(case: Partitioned, model: StateSpace) -> Check:
    return are_fse(case.system, SystemMatrix.from_model(model), "P and the model", model=model)


def minimal_model(case: Partitioned) -> StateSpace:
    return minimal_realization(case.system.transfer_matrix())


def with_minimal_model(case: Partitioned) -> Check:
    return is_equivalent_to(case, minimal_model(case))


@claim(
    "kv1993.cor-2-state-space",
    where="Corollary 2",
    reading="The state-space system is not P_R itself, whose leading coefficient is singular, but some "
    "system that is fully equivalent to it.",
    given=REGULAR,
    uses=["kv1993.thm-2-fse", "kv1993.thm-5", "kv1993.thm-6"],
    covers=REGULAR_CLASSES,
    foils=[
        Foil("any realisation of G will do", check=with_minimal_model),
        Foil(
            "P_R itself is that system",
            given=st.such_that(REDUCTIONS, lambda case: has_no_infinite_pole(case.system)),
            check=lambda case: case.T_R.coefficient(1).is_invertible(),
        ),
    ],
)
def equivalent_state_space(case: Partitioned) -> Check:
    """If Tn has no zero at infinity, P is fully system equivalent to some [sI − A B; −C D]. The hypothesis
    is necessary by Lemma 4: such a system has no pole at infinity."""
    return is_equivalent_to(case, case.system.state_space())


def same_finite_zeros(case: Partitioned, model: StateSpace) -> Check:
    other = SystemMatrix.from_model(model)
    kinds = {
        "system zeros": SystemMatrix.system_zeros,
        "input decoupling zeros": SystemMatrix.input_decoupling_zeros,
        "output decoupling zeros": SystemMatrix.output_decoupling_zeros,
    }
    return all_of(
        *(
            equal(
                of(case.system).finite,
                of(other).finite,
                names=(f"{name} of P", "those of the model"),
                model=model,
            )
            for name, of in kinds.items()
        )
    )


@claim(
    "kv1993.cor-2-finite-structure",
    where="Corollary 2",
    given=REGULAR,
    uses=[
        "kv1993.cor-2-state-space",
        "kv1993.thm-4-system-zeros",
        "kv1993.thm-4-input-decoupling",
        "kv1993.thm-4-output-decoupling",
    ],
    covers=REGULAR_CLASSES,
    foils=[
        Foil("any realisation of G will do", check=lambda case: same_finite_zeros(case, minimal_model(case)))
    ],
)
def finite_structure(case: Partitioned) -> Check:
    """That state-space system has the finite system zeros and the finite decoupling zeros of P."""
    return same_finite_zeros(case, case.system.state_space())


class Fuhrmann(NamedTuple):
    """P₂ = L P R for P = P₁ or diag(1, P₁). The blocks T of P₁ and P₂ have the sizes r1 and r2."""

    P1: PolyMatrix
    P2: PolyMatrix
    r1: int
    r2: int
    L: PolyMatrix
    R: PolyMatrix

    def systems(self) -> tuple[SystemMatrix, SystemMatrix]:
        return SystemMatrix.from_matrix(self.P1, self.r1), SystemMatrix.from_matrix(self.P2, self.r2)


def _factor(draw: st.Draw, r: int, n: int, degrees: list[int]) -> PolyMatrix:
    """[M 0; X I] of size n, with M unimodular of size r."""
    X = draw(st.polynomial_matrices([[draw(st.choices(degrees))] * r] * (n - r), sparse=True))
    return block([[draw(st.unimodular_matrices(r, degree=st.choices(degrees))), 0], [X, eye(n - r)]])


def _any_factors(draw: st.Draw, r: int, sizes: tuple[int, int]) -> list[PolyMatrix]:
    return [_factor(draw, r, n, [0, 0, 1]) for n in sizes]


def _one_operation(draw: st.Draw, r: int, sizes: tuple[int, int]) -> list[PolyMatrix]:
    """Constant factors, after s or s² times the first row or column is added to another. Factors that
    depend on s in more places nearly always bring poles at infinity."""
    factors, side = [_factor(draw, r, n, [0]) for n in sizes], draw(st.choices([0, 1]))
    I, other = eye(sizes[side]), draw(st.choices(range(1, sizes[side])))
    factors[side] @= I + I[:, other] @ I[0, :] * s ** draw(st.choices([1, 1, 1, 2]))
    return factors


@st.composite
def fuhrmann_pairs(draw: st.Draw, systems: Any, wanted: Callable[[Fuhrmann], object] = bool) -> Fuhrmann:
    """L = [M 0; X I] and R = [N Y; 0 I] have M and N unimodular. Only ``wanted`` may look at infinity."""
    system = draw(systems)
    factors, more = draw(st.choices([(_any_factors, 0), (_any_factors, 1), *[(_one_operation, 1)] * 2]))
    P, r = block_diag(eye(more), system.matrix()), system.size + more

    @st.composite
    def candidates(draw: st.Draw) -> Fuhrmann:
        left, right = factors(draw, r, P.shape)
        return Fuhrmann(system.matrix(), left @ P @ right.T, system.size, r, left, right.T)

    return draw(st.such_that(candidates(), wanted))


def second_has_no_infinite_pole(case: Fuhrmann) -> bool:
    return not Partitioned(case.P2, case.r2).Tn.infinite_zero_orders()


@claim(
    "kv1993.cor-2-same-role",
    where="Corollary 2",
    reading="The hypothesis of the informal last sentence applies to both systems. One alone is not enough, "
    "since a Fuhrmann equivalence can create poles at infinity.",
    given=fuhrmann_pairs(SMALL_REGULAR, second_has_no_infinite_pole),
    uses=["kv1993.cor-2-state-space"],
    covers={
        "different sizes": lambda case: case.r1 != case.r2,
        "L or R depends on s": lambda case: max(case.L.degree(), case.R.degree()) > 0,
    },
    foils=[
        Foil("Tn of P₂ may have zeros at ∞", given=fuhrmann_pairs(SMALL_REGULAR)),
        Foil("P₂ need only have the same G", given=REGULAR, check=with_minimal_model),
    ],
)
def same_role(case: Fuhrmann) -> Check:
    """If neither Tn of P₁ nor Tn of P₂ has a zero at infinity, and the two are Fuhrmann equivalent (extended
    strict system equivalent), they are fully system equivalent."""
    return are_fse(*case.systems(), "P₁ and P₂")


@claim(
    "kv1993.cor-2-same-role.corrected",
    where="Corollary 2",
    given=fuhrmann_pairs(SMALL_REGULAR),
    uses=["kv1993.cor-2-state-space", "kv1993.lem-4-system-poles"],
    covers={
        "Tn of P₂ has a zero at ∞": lambda case: not second_has_no_infinite_pole(case),
        "Tn of P₂ has none": second_has_no_infinite_pole,
        "different sizes": lambda case: case.r1 != case.r2,
    },
    foils=[Foil("Tn of P₁ may have zeros at ∞", given=fuhrmann_pairs(SMALL_SYSTEM_MATRICES))],
)
def same_role_exactly(case: Fuhrmann) -> Check:
    """If Tn of P₁ has no zero at infinity, a Fuhrmann equivalent P₂ is fully system equivalent to P₁ exactly
    when its own Tn has none either."""
    P1, P2 = case.systems()
    equivalent = compare(P1, P2, under="fse").equivalent
    return iff(equivalent, has_no_infinite_pole(P2), names=("fully equivalent", "Tn of P₂ has no zero at ∞"))


SMOOTH = "Solutions are smooth functions, so the relations are identities of polynomials in D."


def state_map(case: Selected, K: PolyMatrix) -> PolyMatrix:
    """x in terms of [ξ; −u], the first line of (4.4). Here s stands for the derivative D."""
    return vstack(eye(case.r + case.m), K, hstack(case.V, -case.W))


def with_input(case: Selected, X: PolyMatrix) -> PolyMatrix:
    """[x; −u] in terms of [ξ; −u]."""
    return vstack(X, hstack(zeros(case.m, case.r), eye(case.m)))


def maps_solutions(case: Selected, K: PolyMatrix) -> Check:
    X, output = state_map(case, K), hstack(case.V, -case.W)
    residual = vstack(hstack(case.T, case.U), zeros(case.T_R.nrows - case.r, case.r + case.m))
    second_line = block_diag(vstack(eye(case.r + case.m), K), eye(case.p)) @ vstack(
        eye(case.r + case.m), output
    )
    return all_of(
        equal(
            hstack(case.T_R, case.U_R) @ with_input(case, X),
            residual,
            names=("T_R x − U_R u", "[Tξ − Uu; 0]"),
        ),
        equal(case.V_R @ X, output, names=("V_R x", "Vξ + Wu")),
        equal(X, second_line, names=("x from (ξ, −u)", "x from (ξ, −u, y)")),
    )


@claim(
    "kv1993.prop-1-forward",
    where="Proposition 1, equation (4.4)",
    reading=SMOOTH,
    given=REDUCTIONS,
    uses=["kv1993.thm-2-identity"],
    covers=REDUCTION_CLASSES,
    foils=[
        Foil("−K in place of K", check=lambda case: maps_solutions(case, -case.K)),
        forgetting_p_a(lambda case: maps_solutions(case, case.K)),
    ],
    prove=(None, 2),
)
def solutions_carry_over(case: Selected) -> Check:
    """x = [ξ; −u; K(D)[ξ; −u]; y] gives T_R x − U_R u = [Tξ − Uu; 0] and V_R x = y as identities of
    differential operators, so it maps solutions to solutions. The printed forms of x agree."""
    return maps_solutions(case, case.K)


def recovers(case: Selected, equations: PolyMatrix, sign: int = 1) -> Check:
    """An operator vanishes on all solutions of ``equations`` if it is a polynomial multiple of them."""
    r, m, size = case.r, case.m, case.T_R.nrows
    back = block_diag(eye(size)[:r, :], eye(m))  # [ξ; −u] from [x; −u]
    forward = with_input(case, state_map(case, case.K * sign))
    errors = vstack(hstack(case.T, case.U) @ back, eye(size + m) - forward @ back)
    return all_of(
        equal(back @ forward, eye(r + m), names=("[I 0 0 0] x", "ξ")),
        holds(
            equations.T.solve(errors.T) is not None, "the equations imply that ξ solves Tξ = Uu and maps to x"
        ),
    )


@claim(
    "kv1993.prop-1-inverse",
    where="Proposition 1",
    reading=SMOOTH,
    given=REDUCTIONS,
    uses=["kv1993.prop-1-forward"],
    covers=REDUCTION_CLASSES,
    foils=[
        Foil(
            "the last equation dropped", check=lambda case: recovers(case, hstack(case.T_R, case.U_R)[:-1, :])
        ),
        Foil("−K in place of K", check=lambda case: recovers(case, hstack(case.T_R, case.U_R), sign=-1)),
    ],
)
def solutions_come_back(case: Selected) -> Check:
    """ξ = [I 0 0 0] x inverts that map: for every solution x of T_R x = U_R u, this ξ solves Tξ = Uu and is
    mapped to x."""
    return recovers(case, hstack(case.T_R, case.U_R))
