"""Descriptor systems E ẋ = A x + B u, y = C x + D u.

Questions about a regular one reduce to questions about a state-space model. For any s₀ at which s₀E − A is
invertible, put Ê = (s₀E − A)⁻¹E and B̂ = (s₀E − A)⁻¹B. Then sE − A = (s₀E − A)(I − (s₀ − s)Ê), so the
*shifted* model (Ê, B̂, C) is the same system in the variable w = 1/(s₀ − s), where infinity is the point 0.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from ..algebra import (
    Matrix,
    PolyMatrix,
    Polynomial,
    RationalFunction,
    RationalMatrix,
    block_diag,
    eye,
    hstack,
    monic,
    s,
    zeros,
)
from ..algebra.jordan import nilpotent_decomposition
from ..algebra.krylov import Krylov
from ..algebra.location import reversal
from ..algebra.subspaces import Subspace, limit
from ..errors import EquivcheckError, ShapeError, SingularError
from .descriptor_forms import descriptor_matrices
from .model import StateModel
from .statespace import StateSpace, shaped
from .transfer import TransferMatrix

_NOT_REGULAR = "the descriptor system is not regular: det(sE − A) is zero for every s"


class _Shifted(NamedTuple):
    """(Ê, B̂, C) and its s₀."""

    model: StateSpace
    point: int

    def in_s(self, question: Callable[[StateSpace], Polynomial]) -> Polynomial:
        """The monic polynomial with the root s₀ − 1/w for each root w ≠ 0 of the answer for the model."""
        p = question(self.model)
        return monic(reversal(p, p.degree())(self.point - s))


class WeierstrassForm(NamedTuple):
    """``form`` is the system transformed by ``P`` and ``Q``: ``slow_order`` slow states, then the rest."""

    form: Descriptor
    P: Matrix
    Q: Matrix
    slow_order: int

    @property
    def slow(self) -> StateSpace:
        """The slow part x′ = J x + B₁ u, y = C₁ x + D u."""
        form, r = self.form, self.slow_order
        return StateSpace(form.A[:r, :r], form.B[:r, :], form.C[:, :r], form.D, sample_time=form.sample_time)

    @property
    def fast(self) -> Descriptor:
        """The fast part N x′ = x + B₂ u, y = C₂ x. Its transfer matrix is a polynomial."""
        form, r = self.form, self.slow_order
        return form._like(form.E[r:, r:], form.A[r:, r:], form.B[r:, :], form.C[:, r:], form.D * 0)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Descriptor(StateModel):
    """A descriptor system with square E and A. An absent B or C is n×0 or 0×n, and an absent D is zero.

    >>> differentiator = Descriptor("0, 1; 0, 0", "1, 0; 0, 1", "0; -1", "1, 0")
    >>> print(differentiator.transfer_matrix())
    [s]
    >>> differentiator.is_minimal(), differentiator.reachability_indices()
    (True, (2,))
    """

    kind: ClassVar[str] = "descriptor system"
    E: Matrix
    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix

    def __init__(
        self, E: Any, A: Any, B: Any = None, C: Any = None, D: Any = None, *, sample_time: Any = None
    ) -> None:
        E, rest = shaped(E, as_row=True), StateSpace(A, B, C, D)
        if E.shape != rest.A.shape:
            raise ShapeError("E must be {}×{} like A, not {}×{}".format(*rest.A.shape, *E.shape))
        self._fill(sample_time, E=E, **rest.matrices())

    @classmethod
    def from_state_space(cls, system: StateSpace) -> Descriptor:
        """The same system, with E = I."""
        return cls(eye(system.order), system.A, system.B, system.C, system.D, sample_time=system.sample_time)

    def dual(self) -> Descriptor:
        """(Eᵀ, Aᵀ, Cᵀ, Bᵀ, Dᵀ)."""
        return self._like(self.E.T, self.A.T, self.C.T, self.B.T, self.D.T)

    def transformed(self, P: Any, Q: Any) -> Descriptor:
        """(P E Q, P A Q, P B, C Q, D): a restricted system equivalence if P and Q are invertible."""
        P, Q = Matrix(P), Matrix(Q)
        return self._like(P @ self.E @ Q, P @ self.A @ Q, P @ self.B, self.C @ Q, self.D)

    def pencil(self) -> PolyMatrix:
        """sE − A."""
        return self.E * s - self.A

    def system_pencil(self) -> PolyMatrix:
        """The system pencil of ``StateSpace``, with sE − A in the place of sI − A."""
        ordinary = StateSpace(self.A, self.B, self.C, self.D).system_pencil()
        return ordinary + block_diag(self.E - eye(self.order), zeros(*self.D.shape)) * s

    def is_regular(self) -> bool:
        """Whether det(sE − A) is not the zero polynomial."""
        return self._regular_point() is not None if self.is_rational() else bool(self.pencil().det())

    def _regular_point(self) -> int | None:
        """The first of 0, 1, −1, 2, … that is no root of det(sE − A). A nonzero one has at most n roots."""
        points = ((k + 1) // 2 * (-1) ** (k + 1) for k in range(self.order + 1))
        return next((point for point in points if (self.E * point - self.A).is_invertible()), None)

    def _checked(self) -> Descriptor:
        if not self.is_regular():
            raise SingularError(_NOT_REGULAR)
        return self

    def _shifted(self) -> _Shifted:
        if (point := self._regular_point()) is None:
            raise SingularError(_NOT_REGULAR)
        M = (self.E * point - self.A).inverse()
        return _Shifted(StateSpace(M @ self.E, M @ self.B, self.C), point)

    def characteristic_polynomial(self) -> Polynomial:
        """det(sE − A), made monic. Its roots are the finite modes."""
        if not self.is_rational():  # the choice of s₀ would add needless cases
            return monic(self._checked().pencil().det())
        return self._shifted().in_s(StateSpace.characteristic_polynomial)

    def uncontrollable_polynomial(self) -> Polynomial:
        """The monic polynomial whose roots are the finite modes that no input excites."""
        return self._shifted().in_s(StateSpace.uncontrollable_polynomial)

    def pole_polynomial(self) -> Polynomial:
        return self._shifted().in_s(StateSpace.pole_polynomial)

    def _longest_chains(self) -> Polynomial:
        return self._shifted().in_s(StateSpace._longest_chains)

    def transfer_matrix(self) -> TransferMatrix:
        """C (sE − A)⁻¹ B + D in lowest terms. It is w Ĝ(w) + D, where Ĝ is that of the shifted model."""
        if not self.is_rational():
            X = RationalMatrix(self._checked().pencil()).solve(self.B)
            assert X is not None
            return TransferMatrix(self.C @ X + self.D, sample_time=self.sample_time)
        model, point = self._shifted()

        def in_s(entry: RationalFunction) -> RationalFunction:
            degree = entry.den.degree()
            return RationalFunction(
                reversal(entry.num, degree - 1)(point - s), reversal(entry.den, degree)(point - s)
            )

        G = RationalMatrix([[in_s(entry) for entry in row] for row in model.transfer_matrix()], self.inputs)
        return TransferMatrix(G + self.D, sample_time=self.sample_time)

    def reachability_indices(self) -> tuple[int, ...]:
        """The controllability indices of (Ê, B̂), ascending, zeros dropped. They do not depend on s₀.

        For a reachable system they exceed the right minimal indices of B^⊥(sE − A) by one.
        """
        return self._shifted().model.controllability_indices()

    def is_reachable(self) -> bool:
        """Whether [sE − A, B] has rank n for every complex s, and [E, B] has too."""
        return self._shifted().model.is_controllable()

    def is_observable(self) -> bool:
        """Whether [sE − A; C] has rank n for every complex s, and [E; C] has too."""
        return self._shifted().model.is_observable()

    def is_minimal(self) -> bool:
        """Whether it is reachable and observable: no smaller system with the same D has its transfer matrix.

        A purely algebraic state that could be absorbed into D does not count as redundant.
        """
        return self._shifted().model.is_minimal()

    def minimal_realization(self) -> Descriptor:
        """A minimal descriptor system with the same transfer matrix and the same D."""
        model, point = self._shifted()
        part = model.minimal_realization()
        return self._like(part.A, part.A * point - eye(part.order), part.B, part.C, self.D)

    def _fast_subspace(self) -> tuple[Subspace, int]:
        """The limit of Wong's sequence W ← E⁻¹ A W from 0, and the number of steps to it."""
        E, A = self._checked().E, self.A
        return limit(lambda W: Subspace(A @ W.basis).preimage(E), Subspace(zeros(self.order, 0)))

    def index(self) -> int:
        """The size of the largest infinite Jordan block of sE − A; 0 if E is invertible."""
        return self._fast_subspace()[1]

    def is_impulse_controllable(self) -> bool:
        """Whether [E, A ker E, B] has rank n, so that state feedback can remove every impulse."""
        unmoved = self._checked().E.left_kernel_basis()
        return (unmoved @ hstack(self.A @ self.E.right_kernel_basis(), self.B)).rank() == unmoved.nrows

    def is_impulse_observable(self) -> bool:
        """Whether the dual is impulse controllable: every impulse in the state shows in the output."""
        return self.dual().is_impulse_controllable()

    def weierstrass_form(self) -> WeierstrassForm:
        """(form, P, Q, slow_order) with form = self.transformed(P, Q), E = diag(I, N) and A = diag(J, I).

        N is nilpotent and in Jordan form. J has the finite modes, in no special form.

        >>> found = Descriptor("1, 0; 0, 0", "0, 1; 2, -1", "0; 1", "1, 0").weierstrass_form()
        >>> print(found.slow.transfer_matrix(), found.fast.E)
        [1/(s - 2)] [0]
        """
        E, A = self.E, self.A
        fast = self._fast_subspace()[0].basis
        slow = limit(lambda V: Subspace(E @ V.basis).preimage(A), Subspace(eye(self.order)))[0].basis
        r, P = slow.ncols, hstack(E @ slow, A @ fast).inverse()
        S = block_diag(eye(r), nilpotent_decomposition(P[r:, :] @ E @ fast))
        P, Q = S @ P, hstack(slow, fast) @ S.inverse()
        return WeierstrassForm(self.transformed(P, Q), P, Q, r)

    def canonical_form(self) -> tuple[Descriptor, Matrix, Matrix]:
        """(form, P, Q) with form = self.transformed(P, Q), for a minimal system.

        Two minimal systems are restricted system equivalent exactly when their forms are equal. The form is
        ``descriptor_realization`` of C (sE − A)⁻¹ B, with D kept. Q is the similarity between the two shifted
        models, found by matching their Krylov bases, and P follows from P (s₀E − A) Q at s₀.
        """
        if not self.is_minimal():
            raise EquivcheckError(
                "the canonical form needs a minimal descriptor system, and this one is not; "
                "take a minimal realisation first"
            )
        form = Descriptor(*descriptor_matrices(self.transfer_matrix() - self.D))
        (first, point), (second, _) = self._shifted(), form._shifted()  # the pencils have the same roots
        old, new = (Krylov(x.A, x.B).basis() for x in (first, second))
        Q = old @ new.inverse()
        P = (form.E * point - form.A) @ ((self.E * point - self.A) @ Q).inverse()
        return self._like(form.E, form.A, form.B, form.C, self.D), P, Q
