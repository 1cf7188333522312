"""Section 4: formulas for the generalized order, the Rosenbrock degree and the size of the reduction."""

from equivcheck import claim
from equivcheck.algebra import PolyMatrix
from equivcheck.claims import Check, Finding, Foil, all_of, equal

from .cases import (
    ENOUGH,
    INFINITY_CLASSES,
    REDUCTION_CLASSES,
    REDUCTIONS,
    SYSTEM_CLASSES,
    SYSTEMS,
    free_systems,
)
from .construction import Partitioned, Selected
from .definitions import (
    BOLD_T,
    PLAIN_DEGREE,
    bordered_minors,
    generalized_order,
    missing_det,
    top_minor_degree,
    transfer_numerator,
    with_wrong_transfer,
)


@claim(
    "kv1993.eq-4-1",
    where="Equation (4.1)",
    reading=f"{PLAIN_DEGREE} The upper limit is the r of the formula; the q̂_r of the next line is garbled.",
    given=SYSTEMS,
    uses=["kv1993.lem-2-poles", "kv1993.lem-2-degree"],
    cases=ENOUGH,
    finding=missing_det(
        "deg T must read deg det T, and the sum must run to r + p + m, the size of Tn, not to r."
    ),
)
def order_formula_as_printed(case: Partitioned) -> Check:
    """f = deg T + Σ q̂ᵢ(Tn), summed over i = k + 1, …, r."""
    total = case.T.degree() + sum(case.q_hat(case.k + 1, case.r))
    return equal(case.f, total, names=("f", "deg T + Σ q̂ᵢ"), Tn=case.Tn)


def order_formula(case: Partitioned, f: int, last: int) -> Check:
    return equal(f, case.n + sum(case.q_hat(case.k + 1, last)), names=("f", "deg det T + Σ q̂ᵢ"))


@claim(
    "kv1993.eq-4-1.corrected",
    where="Equation (4.1)",
    reading=BOLD_T,
    given=SYSTEMS,
    uses=["kv1993.lem-2-poles", "kv1993.lem-2-degree.corrected", "kv1993.eq-2-3-normalized"],
    covers=INFINITY_CLASSES,
    foils=[Foil("the sum stops at r", check=lambda case: order_formula(case, case.f, case.r))],
)
def order_formula_corrected(case: Partitioned) -> Check:
    """f = deg det T + Σ q̂ᵢ(Tn), summed over i = k + 1, …, r + p + m."""
    return order_formula(case, case.f, case.r + case.p + case.m)


@claim(
    "kv1993.cor-1",
    where="Corollary 1",
    reading=PLAIN_DEGREE,
    given=REDUCTIONS,
    uses=["kv1993.eq-4-1", "kv1993.lem-12-order", "kv1993.thm-2-fse"],
    cases=ENOUGH,
    finding=missing_det("deg T must read deg det T; the two agree when r = 1, as in Example 1."),
)
def reduced_order_as_printed(case: Selected) -> Check:
    """P_R has the generalized order f = deg T + Σ q̂ᵢ(Tn), summed over i = k + 1, …, r + p + m."""
    total = case.T.degree() + sum(case.q_hat(case.k + 1, case.r + case.p + case.m))
    return equal(generalized_order(case.reduced), total, names=("f of P_R", "deg T + Σ q̂ᵢ"))


@claim(
    "kv1993.cor-1.corrected",
    where="Corollary 1",
    reading=BOLD_T,
    given=REDUCTIONS,
    uses=["kv1993.eq-4-1.corrected", "kv1993.lem-12-order", "kv1993.thm-2-fse"],
    covers=INFINITY_CLASSES | REDUCTION_CLASSES,
    foils=[
        Foil(
            "T in place of Tn",
            check=lambda case: generalized_order(case.reduced) == case.n + sum(case.T.infinite_zero_orders()),
        )
    ],
)
def reduced_order(case: Selected) -> Check:
    """P_R has the generalized order f = deg det T + Σ q̂ᵢ(Tn), summed over i = k + 1, …, r + p + m."""
    return order_formula(case, generalized_order(case.reduced), case.r + case.p + case.m)


def minors_factor(case: Partitioned, N: PolyMatrix) -> Check:
    """With d = det T, a minor of G of order k is that of N = d G, over dᵏ."""
    d = case.T.det()
    return all_of(
        *(
            equal(
                minor * d ** (len(rows) - 1),
                N[rows, columns].det(),
                names=("minor of P × dᵏ⁻¹", "minor of d G"),
                d=d,
            )
            for (rows, columns), minor in bordered_minors(case.P, case.r).items()
            if rows
        )
    )


@claim(
    "kv1993.eq-4-2",
    where="Equation (4.2)",
    given=free_systems(),
    covers=SYSTEM_CLASSES | {"minors of G of order 2": lambda case: min(case.p, case.m) > 1},
    foils=with_wrong_transfer(minors_factor),
    prove=(5, 6),
)
def bordered_minors_factor(case: Partitioned) -> Check:
    """If det T ≠ 0, a minor of P that borders T by outputs and inputs is det T times that minor of G."""
    return minors_factor(case, transfer_numerator(case))


@claim(
    "kv1993.lem-14",
    where="Lemma 14",
    reading=BOLD_T,
    given=SYSTEMS,
    uses=["kv1993.lem-8"],
    covers=INFINITY_CLASSES,
    foils=[Foil("T in place of Tn", check=lambda case: case.T.mcmillan_degree() == top_minor_degree(case.P))],
)
def order_is_system_degree(case: Partitioned) -> Check:
    """The generalized order f = δ(Tn) equals the system degree d_s, the highest degree of any minor of P."""
    return equal(case.Tn.mcmillan_degree(), top_minor_degree(case.P), names=("f", "d_s"))


def size_formula(case: Selected, degree: int, last: int, name: str) -> Check:
    total = degree + sum(order + 1 for order in case.q_hat(case.v + 1, last))
    return equal(case.T_R.nrows, total, names=("μ", f"{name} + Σ (q̂ᵢ + 1)"), exponents=tuple(case.exponents))


@claim(
    "kv1993.thm-5",
    where="Theorem 5",
    reading=PLAIN_DEGREE,
    given=REDUCTIONS,
    uses=["kv1993.thm-5-rank", "kv1993.thm-5-proof-limit", "kv1993.lem-2-degree"],
    cases=ENOUGH,
    finding=missing_det("deg T must read deg det T; the two agree when r = 1, as in Example 1."),
)
def pseudostate_dimension_as_printed(case: Selected) -> Check:
    """T_R has the size μ = deg T + Σ (q̂ᵢ + 1), summed over i = v + 1, …, r + p + m, with q̂ᵢ = 0 for i ≤ k."""
    return size_formula(case, case.T.degree(), case.r + case.p + case.m, "deg T")


def without_unit_entries(case: Selected) -> bool:
    return case.T_R.nrows == case.n + sum(order + 1 for order in case.Tn.infinite_zero_orders())


@claim(
    "kv1993.thm-5.corrected",
    where="Theorem 5",
    reading=BOLD_T,
    given=REDUCTIONS,
    uses=["kv1993.thm-5-rank", "kv1993.thm-5-proof-limit.corrected", "kv1993.lem-2-degree.corrected"],
    covers=INFINITY_CLASSES | REDUCTION_CLASSES,
    foils=[Foil("the sum starts at k + 1", check=without_unit_entries)],
    prove=(None, 2),
)
def pseudostate_dimension(case: Selected) -> Check:
    """T_R has the size μ = deg det T + Σ (q̂ᵢ + 1), summed over i = v + 1, …, r + p + m, with q̂ᵢ = 0 for
    i ≤ k."""
    return size_formula(case, case.n, case.r + case.p + case.m, "deg det T")


@claim(
    "kv1993.thm-5-rank",
    where="Proof of Theorem 5",
    reading="δ(Tn / s) in the proof counts the poles at infinity alone, not the one at 0.",
    given=REDUCTIONS,
    uses=["kv1993.lem-1", "kv1993.eq-3-10"],
    covers=REDUCTION_CLASSES | {"v ≥ 2": lambda case: case.v > 1},
    foils=[Foil("− 1 in place of − v", check=lambda c: not c.v or c.r_E == sum(c.exponents[: c.v]) - 1)],
    prove=(None, 2),
)
def hankel_rank_from_poles(case: Selected) -> Check:
    """r_E = q₁ + … + q_v − v, for the orders qᵢ of the poles of Tn at infinity."""
    return equal(case.r_E, sum(case.exponents[: case.v]) - case.v, names=("r_E", "Σ qᵢ − v"))


def last_lines_of_proof(case: Selected, last: int) -> Check:
    line = case.r + case.p + case.m + case.n + sum(case.q_hat(case.v + 1, last)) - case.v
    return all_of(
        size_formula(case, case.n, last, "deg det T"),
        equal(case.T_R.nrows, line, names=("μ", "r + p + m + deg det T + Σ q̂ᵢ − v")),
    )


@claim(
    "kv1993.thm-5-proof-limit",
    where="Proof of Theorem 5",
    reading="deg T is read as deg det T, so that the limit alone is at fault.",
    given=REDUCTIONS,
    uses=["kv1993.thm-5-rank"],
    finding=Finding(
        "misprint", "The upper limit r − p + m of both sums must read r + p + m, as in the theorem."
    ),
)
def proof_limit_as_printed(case: Selected) -> Check:
    """μ = r + p + m + deg det T + Σ q̂ᵢ − v = deg det T + Σ (q̂ᵢ + 1), summed over i = v + 1, …, r − p + m."""
    return last_lines_of_proof(case, case.r - case.p + case.m)


@claim(
    "kv1993.thm-5-proof-limit.corrected",
    where="Proof of Theorem 5",
    given=REDUCTIONS,
    uses=["kv1993.thm-5-rank", "kv1993.lem-2-degree.corrected"],
    covers=INFINITY_CLASSES,
    foils=[
        Foil("the sums stop at r + p", check=lambda case: last_lines_of_proof(case, case.r + case.p)),
        Foil("deg T, as printed", check=pseudostate_dimension_as_printed),
    ],
)
def proof_limit(case: Selected) -> Check:
    """μ = r + p + m + deg det T + Σ q̂ᵢ − v = deg det T + Σ (q̂ᵢ + 1), summed over i = v + 1, …, r + p + m."""
    return last_lines_of_proof(case, case.r + case.p + case.m)
