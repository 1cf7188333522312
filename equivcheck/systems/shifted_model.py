"""A system matrix as an ordinary state-space model in the variable w = 1/(s − a).

Where T(a) is invertible, w = ∞ is no pole, so all f system poles are finite in w: those at s = ∞ lie at
w = 0. The model has order f and keeps every decoupled mode. Two systems are fully equivalent exactly when
their models for one a are similar.
"""

from __future__ import annotations

from itertools import count

from ..algebra import Matrix, PolyMatrix, eye, hstack, s, vstack
from ..errors import EquivcheckError
from .full_equivalence import SystemTransformation
from .linearization import linearize, quotient
from .model import PolynomialModel
from .statespace import StateSpace


def regular_point(*systems: PolynomialModel) -> int:
    """The first of 0, 1, −1, 2, … at which every T is invertible."""
    points = (a for k in count() for a in (-k, k + 1))
    return next(a for a in points if all(system.T(a).is_invertible() for system in systems))


def _shifted(P: PolyMatrix, a: int) -> PolyMatrix:
    """P(s + a)."""
    return PolyMatrix([[p(s + a) for p in row] for row in P.rows], P.ncols) if a else P


class ShiftedModel:
    """P = P(a) + [C₁; C₂] (wI − J)⁻¹ [B₁ B₂] with J nilpotent of order f; ``model`` has ξ eliminated.

    Its state is x = (wI − J)⁻¹ [B₁ B₂] [ξ; −u], and its transfer matrix is G(a + 1/w).
    """

    def __init__(self, system: PolynomialModel, a: int) -> None:
        self.system, self.a = system, a
        r, P = system.size, _shifted(system.matrix(), a)
        E, A, B, C = self.terms = linearize(quotient(P, 1))
        inverse, at_a = E.inverse(), P.coefficient(0)
        J, B, f = inverse @ A, inverse @ B, E.nrows
        pivot = at_a[:r, :r].inverse()
        # With e = [T U] [ξ; −u]: ξ = pivot e − reading [x; −u], and e enters [wx; −y] through `entering`.
        self.reading = pivot @ hstack(C[:r, :], at_a[:r, r:])
        column = vstack(B[:, :r], at_a[r:, :r])
        self.entering = column @ pivot
        whole = vstack(hstack(J, B[:, r:]), hstack(C[r:, :], at_a[r:, r:])) - column @ self.reading
        self.model = StateSpace(whole[:f, :f], whole[:f, f:], whole[f:, :f], whole[f:, f:])

    def _resolvent_times(self, X: Matrix) -> PolyMatrix:
        """(wI − J)⁻¹ E⁻¹ X, a polynomial matrix in s."""
        return _shifted(self.terms.resolvent_times(X) * s, -self.a)

    def transformation(self, other: ShiftedModel, S: Matrix) -> SystemTransformation:
        """The full equivalence from this system to the other that a similarity x₂ = S x₁ stands for.

        [N Y] reads the other pseudostate off S x₁. Then P₂ [N Y; 0 I] differs from the output rows of P₁ only
        by a multiple of e, and that multiple is [M; X].
        """
        r1, r2, f = self.system.size, other.system.size, S.nrows
        input_rows = eye(r1 + self.system.inputs)[r1:, :]
        right = -other.reading @ vstack(S @ self._resolvent_times(self.terms.B), input_rows)
        left = -other.terms.C @ other._resolvent_times(other.terms.E @ S @ self.entering[:f, :])
        return SystemTransformation(
            M=left[:r2, :], N=right[:, :r1], X=left[r2:, :] - self.entering[f:, :], Y=right[:, r1:]
        )

    def state_space(self) -> StateSpace:
        """The model in s again, with state wx. That needs w = 0 not to be a pole."""
        A, B, C, D = self.model.A, self.model.B, self.model.C, self.model.D
        if not A.is_invertible():
            raise EquivcheckError("a system with poles at infinity is equivalent to no state-space model")
        inverse = A.inverse()
        return StateSpace(inverse + eye(A.nrows) * self.a, -inverse @ B, C @ inverse, D - C @ inverse @ B)
