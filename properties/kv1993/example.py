"""Example 1, recomputed."""

from typing import Any

from equivcheck import claim
from equivcheck.algebra import Matrix, PolyMatrix, block, diag, hstack, s, zeros
from equivcheck.claims import Check, Finding, all_of, equal, note

from .construction import Selected, hankel
from .definitions import BOLD_T, is_fse

# (4.5), with row 1 and column 1 of the Hankel matrix selected.
CASE = Selected(PolyMatrix([[s**2 + 5 * s + 6, s + 1], [2 * s - 5, 3 * s + 2]]), r=1, I=(1,), J=(1,))

P_R = PolyMatrix(
    [
        [5 * s + 6, s + 1, s, 0, 0],
        [2 * s - 5, 3 * s + 2, 0, 1, 0],
        [s, 0, -1, 0, 0],
        [0, -1, 0, 0, 1],
        [0, 0, 0, -1, 0],
    ]
)
STATE_MAP = PolyMatrix([[1, 0, 0], [0, 1, 0], [s, 0, 0], [0, 0, 1]])  # s stands for the derivative D
O, I = zeros(1, 1), Matrix([[1]])


def recomputed(printed: Any, computed: Any, what: str = "") -> Check:
    return equal(printed, computed, names=(f"printed {what}".strip(), f"computed {what}".strip()))


@claim("kv1993.ex-1-normalized", where="Example 1, equation (4.6)", uses=["kv1993.eq-2-3-normalized"])
def normalized_form() -> Check:
    """(4.6) is the normalised form of (4.5)."""
    printed = [[s**2 + 5 * s + 6, s + 1, 0, 0], [2 * s - 5, 3 * s + 2, 1, 0], [0, -1, 0, 1], [0, 0, -1, 0]]
    return recomputed(PolyMatrix(printed), CASE.Pn)


def denominator(upper: int, lower: int) -> PolyMatrix:
    return PolyMatrix([[s**2 + 5 * s + 6, s + 1, 0], [2 * s - 5, 3 * s + 2, upper], [0, lower, 0]])


@claim(
    "kv1993.ex-1-denominator",
    where="Example 1, after (4.6)",
    reading=BOLD_T,
    finding=Finding(
        "misprint",
        "Entries (2, 3) and (3, 2) must be 1 and −1, as in (4.6); both Smith forms are the same either way.",
    ),
)
def denominator_as_printed() -> Check:
    """The 3 × 3 matrix displayed after (4.6) is Tn."""
    return recomputed(denominator(upper=-1, lower=1), CASE.Tn)


@claim("kv1993.ex-1-denominator.corrected", where="Example 1, after (4.6)", uses=["kv1993.ex-1-normalized"])
def denominator_corrected() -> Check:
    """Tn = [s² + 5s + 6, s + 1, 0; 2s − 5, 3s + 2, 1; 0, −1, 0]."""
    return recomputed(denominator(upper=1, lower=-1), CASE.Tn)


@claim("kv1993.ex-1-smith-inf", where="Example 1", uses=["kv1993.ex-1-normalized"])
def form_at_infinity() -> Check:
    """The Smith–McMillan form of Tn at infinity is diag(s², s, 1/s)."""
    return recomputed((2, 1, -1), tuple(CASE.exponents), "exponents")


@claim("kv1993.ex-1-smith-finite", where="Example 1", uses=["kv1993.ex-1-normalized"])
def smith_form() -> Check:
    """The Smith form of Tn is diag(1, 1, (s + 2)(s + 3))."""
    return recomputed(diag([1, 1, (s + 2) * (s + 3)]), CASE.Tn.smith_form())


@claim("kv1993.ex-1-hankel", where="Example 1")
def hankel_blocks() -> Check:
    """The printed P₀, P₁, P₂ and Hankel matrices are those of (4.5), r_E = 1, and row 1 and column 1 give
    P_E = 1, P_A = 0, P_B = [1 0] and P_C = [1; 0]."""
    P = CASE.P
    table = {
        "P₀": ([[6, 1], [-5, 2]], P.coefficient(0)),
        "P₁": ([[5, 1], [2, 3]], P.coefficient(1)),
        "P₂": ([[1, 0], [0, 0]], P.coefficient(2)),
        "H_E": ([[1, 0], [0, 0]], hankel(P, 2, 1)),
        "H_A": ([[0, 0], [0, 0]], hankel(P, 3, 1)),
        "P_E": ([[1]], CASE.P_E),
        "P_A": ([[0]], CASE.P_A),
        "P_B": ([[1, 0]], CASE.P_B),
        "P_C": ([[1], [0]], CASE.P_C),
    }
    return all_of(
        recomputed(1, hankel(P, 2, 1).rank(), "r_E"),
        *(recomputed(Matrix(printed), computed, name) for name, (printed, computed) in table.items()),
    )


@claim("kv1993.ex-1-pr", where="Example 1, equation (4.7)", uses=["kv1993.ex-1-hankel"])
def reduction() -> Check:
    """The numeric 5 × 5 matrix in (4.7) is P_R."""
    return all_of(recomputed(P_R, CASE.P_R), recomputed(P_R, CASE.system.pencil_reduction()[0].matrix()))


note(
    "kv1993.ex-1-pr-blocks",
    "The block form in (4.7) is P_R.",
    where="Example 1, equation (4.7)",
    reading="Our copy turns a dotted partition line into a fifth block column, and fills it up with zeros.",
)


@claim("kv1993.ex-1-pr-blocks.corrected", where="Example 1, equation (4.7)", uses=["kv1993.ex-1-hankel"])
def blocks_corrected() -> Check:
    """With four block columns, the block form in (4.7) is the numeric matrix beside it."""
    blocks: list[list[Any]] = [
        [CASE.linear_part, CASE.P_C * s, Matrix([[0], [1]]), 0],
        [CASE.P_B * s, CASE.P_A * s - CASE.P_E, O, O],
        [Matrix([[0, -1]]), O, O, I],
        [0, O, -I, O],
    ]
    return recomputed(P_R, block(blocks))


@claim("kv1993.ex-1-transformation", where="Example 1", uses=["kv1993.thm-2-fse", "kv1993.ex-1-pr"])
def transformation() -> Check:
    """The two printed 5 × 2 matrices are those of (3.15), and a full system equivalence from P to P_R."""
    left = Matrix([[1, 0], [0, 0], [0, 0], [0, 0], [0, 1]])
    right = PolyMatrix([[1, 0], [0, 1], [s, 0], [-2 * s + 5, -3 * s - 2], [0, 1]])
    return all_of(
        recomputed(left, CASE.left, "left factor"),
        recomputed(right, CASE.right, "right factor"),
        is_fse(CASE.system, CASE.reduced, left, right),
    )


@claim("kv1993.ex-1-dimension", where="Example 1", uses=["kv1993.thm-5", "kv1993.ex-1-smith-inf"])
def dimension() -> Check:
    """μ = deg T + (q̂₃ + 1) = 2 + (1 + 1) = 4."""
    terms = (CASE.T.degree(), *CASE.q_hat(CASE.v + 1, 3), CASE.T_R.nrows)
    return recomputed((2, 1, 4), terms, "deg T, q̂₃, μ")


@claim("kv1993.ex-1-state-map", where="Example 1", uses=["kv1993.prop-1-forward", "kv1993.prop-1-inverse"])
def state_map() -> Check:
    """The numeric 4 × 3 matrix maps (ξ, −u, y) to x = (ξ, −u, ξ′, y) as (4.4) does, and ξ = x₁."""
    return all_of(
        recomputed(STATE_MAP, CASE.N),
        equal(CASE.T_R @ STATE_MAP, CASE.M @ CASE.Tn, names=("T_R x", "M Tn (ξ, −u, y)")),
        recomputed(Matrix([[1, 0, 0]]), Matrix([[1, 0, 0, 0]]) @ CASE.N, "ξ"),
    )


note(
    "kv1993.ex-1-state-map-blocks",
    "The third row of that matrix is [K(D) 0 0], where K(D) = (P_E − D P_A)⁻¹ P_B D.",
    where="Example 1",
    reading="K(D) = [D 0] fills two columns, so one zero is too many. Our copy probably added it, as it "
    "fills up the short rows of (4.7) with zeros.",
)


@claim("kv1993.ex-1-state-map-blocks.corrected", where="Example 1", uses=["kv1993.ex-1-hankel"])
def state_map_blocks() -> Check:
    """The third row of that matrix is [K(D) 0], where K(D) = (P_E − D P_A)⁻¹ P_B D."""
    return recomputed(STATE_MAP[2, :], hstack(CASE.K, O), "row")
