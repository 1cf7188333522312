"""Feedback equivalence of the pairs (A, B): A₂ = S (A₁ + B₁ F) S⁻¹, B₂ = S B₁ G. C and D play no part.

The controllability indices and the invariant factors of the uncontrollable part are complete invariants.
"""

from ..algebra import Matrix, eye, zeros
from ..systems.statespace import StateSpace
from . import similarity
from .affine import AffineSpace
from .result import Comparison, differing, verified
from .transfer import LARGE

_SHORTENING_LIMIT = 300  # the most unknowns for which the witness comes from the linear equations
_MOST_DIGITS = 10**9  # in all the entries of a witness
_STEPS = 16
_NO_WITNESS = (
    "the invariants under feedback agree, which proves the equivalence. "
    "No witness is given, since it would have about a billion digits or more."
)


def decide(first: StateSpace, second: StateSpace) -> Comparison:
    first, second = StateSpace(first.A, first.B), StateSpace(second.A, second.B)
    reason = (
        similarity.differing_sizes(first, second)
        or differing(
            "controllability indices", first.controllability_indices(), second.controllability_indices()
        )
        or similarity.differing_hidden_parts(first, second, "uncontrollable")
    )
    if reason:
        return Comparison.no("feedback", reason)
    if (witness := _witness(first, second)) is None:
        return Comparison("feedback", True, note=_NO_WITNESS)
    S, F, G = witness
    holds = second.A @ S == S @ (first.A + first.B @ F) and second.B == S @ first.B @ G
    verified(holds and S.is_invertible() and G.is_invertible(), "feedback")
    return Comparison.yes("feedback", S=S, F=F, G=G)


def _witness(first: StateSpace, second: StateSpace) -> tuple[Matrix, Matrix, Matrix] | None:
    n, m = first.B.shape
    if (S := similarity.transformation(first, second)) is not None:
        return S, zeros(m, n), eye(m)
    if n * n + m * m + m * n <= _SHORTENING_LIMIT:
        return _short_witness(first, second)
    if n * n * (_digits(first) + _digits(second)) > _MOST_DIGITS:
        return None
    _, S1, F1, G1 = first.brunovsky_form()
    _, S2, F2, G2 = second.brunovsky_form()
    S, G = S2.inverse() @ S1, G1 @ G2.inverse()
    return S, F1 - G @ F2 @ S, G


def _digits(pair: StateSpace) -> float:
    """Roughly, the length of an entry of the Brunovsky transformation: that of a minor of Krylov vectors."""
    if pair.order <= LARGE:
        return 0
    V, lengths = pair.B, pair.controllability_indices()
    for _ in range(_STEPS):
        V = pair.A @ V
    bits = max((x.height_bits() for x in V.flint.entries()), default=0)
    return 0.3 * bits / _STEPS * sum(k * k for k in lengths) / 2


def _short_witness(first: StateSpace, second: StateSpace) -> tuple[Matrix, Matrix, Matrix]:
    """The equations are linear in S, H = G⁻¹ and K = G⁻¹ F: S A₁ + B₂ K = A₂ S and S B₁ = B₂ H."""
    n, m = first.B.shape
    I, shapes = eye(n), [(n, n), (m, m), (m, n)]
    space = AffineSpace.of_equations(
        shapes,
        [
            ([(I, 0, first.A), (second.B, 2, I), (-second.A, 0, I)], zeros(n, n)),
            ([(I, 0, first.B), (-second.B, 1, eye(m))], zeros(n, m)),
        ],
    )
    assert space
    S, H, K = space.invertible_member(shapes, 2)
    G = H.inverse()
    return S, G @ K, G
