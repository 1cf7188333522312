"""Rosenbrock system matrices, and their structure at finite and infinite frequencies."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from typing import Any, ClassVar, TypeVar

from ..algebra import PolyMatrix, Polynomial, RationalMatrix, block, eye, hstack, monic, s, vstack, zeros
from ..errors import EquivcheckError, ShapeError, SingularError
from .descriptor import Descriptor
from .fractions import LeftMFD, RightMFD
from .full_equivalence import SystemTransformation
from .linearization import linearize, quotient
from .model import Model, PolynomialModel, is_nonsingular
from .shifted_model import ShiftedModel, regular_point
from .statespace import StateSpace
from .transfer import TransferMatrix
from .zero_structure import ZeroStructure

Answer = TypeVar("Answer")


def _once(method: Callable[[SystemMatrix], Answer]) -> Callable[[SystemMatrix], Answer]:
    """Keep the answer of a system over Q. With parameters, an answer holds only in the case at hand."""

    @wraps(method)
    def remembering(self: SystemMatrix) -> Answer:
        if (answers := self._answers) is None:
            return method(self)
        if method not in answers:
            answers[method] = method(self)
        return answers[method]

    return remembering


@dataclass(frozen=True, init=False, repr=False, eq=False)
class SystemMatrix(PolynomialModel):
    """The system T ξ = U u, y = V ξ + W u, with polynomial matrices in s = d/dt and det T ≠ 0.

    Its system matrix is P = [T U; −V W]. An absent W is zero. Structure at infinity is that of the normalised
    form, whose blocks are written Tn, Un, Vn: T, U and V alone do not determine it.

    >>> system = SystemMatrix("s^2 + 5s + 6", "s + 1", "5 - 2s", "3s + 2")
    >>> system.order, system.generalized_order()
    (2, 3)
    >>> print(system.system_poles())
    finite (s^2 + 5*s + 6), infinite orders (1)
    """

    kind: ClassVar[str] = "system matrix"
    T: PolyMatrix
    U: PolyMatrix
    V: PolyMatrix
    W: PolyMatrix

    def __init__(self, T: Any, U: Any, V: Any, W: Any = None, *, sample_time: Any = None) -> None:
        T, U, V = PolyMatrix(T), PolyMatrix(U), PolyMatrix(V)
        r = T.nrows
        if T.ncols != r:
            raise ShapeError(f"T must be square, not {r}×{T.ncols}")
        # An empty list of rows says nothing of its width.
        V = PolyMatrix([], r) if V.shape == (0, 0) else V
        W = PolyMatrix(zeros(V.nrows, U.ncols) if W is None else W)
        U = PolyMatrix([], W.ncols) if U.shape == (0, 0) else U
        W = PolyMatrix([], U.ncols) if W.shape == (0, 0) else W
        if U.nrows != r:
            raise ShapeError(f"U must have as many rows as T, {r}, not {U.nrows}")
        if V.ncols != r:
            raise ShapeError(f"V must have as many columns as T, {r}, not {V.ncols}")
        if W.shape != (V.nrows, U.ncols):
            raise ShapeError(f"W must be {V.nrows}×{U.ncols} to fit V and U, not {W.nrows}×{W.ncols}")
        if not is_nonsingular(T):
            raise SingularError("det T is identically zero, so the system has no transfer matrix")
        self._fill(sample_time, T=T, U=U, V=V, W=W)

    @cached_property
    def _answers(self) -> dict[object, Any] | None:
        return {} if self.is_rational() else None

    @classmethod
    def _of(cls, origin: Model, *blocks: Any) -> SystemMatrix:
        """From blocks that are known to fit, with T nonsingular, in the time base of ``origin``."""
        return cls._unchecked(origin, *map(PolyMatrix, blocks))

    @classmethod
    def from_matrix(cls, P: Any, size: int, *, sample_time: Any = None) -> SystemMatrix:
        """Split P = [T U; −V W], where T has ``size`` rows and columns."""
        P, r = PolyMatrix(P), size
        if not 0 <= r <= min(P.shape):
            raise ShapeError(f"a {P.nrows}×{P.ncols} matrix has no {r}×{r} block T")
        return cls(P[:r, :r], P[:r, r:], -P[r:, :r], P[r:, r:], sample_time=sample_time)

    @classmethod
    def from_model(cls, model: Any) -> SystemMatrix:
        """The system matrix of a state-space model, a descriptor system or a matrix fraction.

        (T, U, V, W) is (sE − A, B, C, D), or (D, I, N, 0) for N D⁻¹, or (D, N, I, 0) for D⁻¹ N.
        """
        if isinstance(model, cls):
            return model
        if isinstance(model, StateSpace):
            return cls._of(model, eye(model.order) * s - model.A, model.B, model.C, model.D)
        if isinstance(model, Descriptor):
            return cls(model.E * s - model.A, model.B, model.C, model.D, sample_time=model.sample_time)
        if isinstance(model, RightMFD):
            return cls(model.D, eye(model.D.nrows), model.N, sample_time=model.sample_time)
        if isinstance(model, LeftMFD):
            return cls(model.D, model.N, eye(model.D.nrows), sample_time=model.sample_time)
        raise EquivcheckError(
            "only a state-space model, a descriptor system or a matrix fraction has a system matrix"
        )

    @property
    def order(self) -> int:
        """n = deg det T, the number of finite system poles."""
        return self.T.det().degree()

    @_once
    def dual(self) -> SystemMatrix:
        """The system (Tᵀ, Vᵀ, Uᵀ, Wᵀ), whose transfer matrix is Gᵀ."""
        return self._of(self, self.T.T, self.V.T, self.U.T, self.W.T)

    @_once
    def transfer_matrix(self) -> TransferMatrix:
        """G = V T⁻¹ U + W."""
        X = RationalMatrix(self.T).solve(self.U)
        assert X is not None  # T is nonsingular
        return TransferMatrix(self.V @ X + self.W, sample_time=self.sample_time)

    def normalized(self) -> SystemMatrix:
        """The same system with pseudostate (ξ, −u, y), so that Un and Vn are constant and Wn is zero.

        Tn = [T U 0; −V W I; 0 −I 0], Un = [0; 0; I] and Vn = [0 0 I] (Verghese 1979).
        """
        r, m, p = self.size, self.inputs, self.outputs
        T = block([[self.T, self.U, 0], [-self.V, self.W, eye(p)], [0, -eye(m), 0]])
        return self._of(
            self, T, vstack(zeros(r + p, m), eye(m)), hstack(zeros(p, r + m), eye(p)), zeros(p, m)
        )

    def pencil_reduction(self) -> tuple[SystemMatrix, SystemTransformation]:
        """A fully equivalent system with T of degree at most 1, U and V constant, W zero; and the witness.

        This is the reduction of Bosgra and Van der Weiden (1981). Write P = P₀ + P₁s + s² C (E − sA)⁻¹ B with
        E of least size. The new pseudostate is (ξ, −u, K [ξ; −u], y), where K = s (E − sA)⁻¹ B. The witness
        leads from this system to the reduced one (Karampetakis and Vardulakis 1993, Theorem 2).
        """
        r, m, p, P = self.size, self.inputs, self.outputs, self.matrix()
        E, A, B, C = higher_terms = linearize(quotient(P, 2))
        order = r + m + E.nrows + p
        T = block(
            [
                [P.coefficient(1) * s + P.coefficient(0), C * s, eye(r + p)[:, r:]],
                [B * s, A * s - E, 0],
                [-eye(r + m)[r:, :], 0, 0],
            ]
        )
        I = eye(order)
        reduced = self._of(self, T, I[:, order - m :], I[order - p :, :], zeros(p, m))
        pseudostate = vstack(eye(r + m), higher_terms.resolvent_times(B) * s, -P[r:, :])
        return reduced, SystemTransformation(
            M=PolyMatrix(I[:, :r]), N=pseudostate[:, :r], X=PolyMatrix(zeros(p, r)), Y=pseudostate[:, r:]
        )

    def state_space(self) -> StateSpace:
        """A fully equivalent state-space model. There is one exactly when no system pole is infinite."""
        return ShiftedModel(self, regular_point(self)).state_space().with_sample_time(self.sample_time)

    def descriptor(self) -> Descriptor:
        """A descriptor system with the same transfer matrix and finite modes, hidden ones included."""
        is_pencil = self.T.degree() <= 1 and max(M.degree() for M in (self.U, self.V, self.W)) <= 0
        T, *rest = (self if is_pencil else self.pencil_reduction()[0]).matrices().values()
        E, A = PolyMatrix(T).coefficient(1), -PolyMatrix(T).coefficient(0)
        return Descriptor(E, A, *rest, sample_time=self.sample_time)

    def characteristic_polynomial(self) -> Polynomial:
        """det T, made monic. Its roots are the finite modes."""
        return monic(self.T.det())

    def _modes(self) -> Polynomial:
        return self.characteristic_polynomial()

    def _longest_chains(self) -> Polynomial:
        return self.T.invariant_factors()[-1]

    def generalized_order(self) -> int:
        """f, the number of finite and infinite system poles.

        It equals the McMillan degree of Tn and that of P, which is also called the system degree.
        """
        return self.matrix().mcmillan_degree()

    def system_degree(self) -> int:
        """The highest degree among all minors of P. It always equals the generalized order."""
        return self.generalized_order()

    def rosenbrock_degree(self) -> int:
        """The highest degree among the minors of P that contain T.

        Each is det T times a minor of G, so this is the order plus the number of poles of G at infinity.
        """
        return self.order + sum(self.transfer_matrix().infinite_pole_orders())

    @_once
    def system_poles(self) -> ZeroStructure:
        """The zeros of Tn. The finite ones are those of T."""
        return ZeroStructure(self.T.invariant_factors(), self.normalized().T.infinite_zero_orders())

    @_once
    def system_zeros(self) -> ZeroStructure:
        """The zeros of P, which are those of its normalised form: the invariant zeros."""
        return ZeroStructure.of(self.matrix())

    @_once
    def transmission_poles(self) -> ZeroStructure:
        """The poles of the transfer matrix."""
        return ZeroStructure.of_poles(self.transfer_matrix())

    @_once
    def transmission_zeros(self) -> ZeroStructure:
        """The zeros of the transfer matrix."""
        return ZeroStructure.of(self.transfer_matrix())

    def _input_matrix(self) -> PolyMatrix:
        """[T U 0; −V W I]: constant operations split [Tn Un] into this and an identity block."""
        return block([[self.T, self.U, 0], [-self.V, self.W, eye(self.outputs)]])

    @_once
    def input_decoupling_zeros(self) -> ZeroStructure:
        """The zeros of [Tn Un]: the modes that no input excites. The finite ones are those of [T U]."""
        finite = hstack(self.T, self.U).invariant_factors()
        return ZeroStructure(finite, self._input_matrix().infinite_zero_orders())

    def output_decoupling_zeros(self) -> ZeroStructure:
        """The zeros of [Tn; −Vn]: the modes that no output shows. The finite ones are those of [T; −V]."""
        return self.dual().input_decoupling_zeros()

    def is_strongly_irreducible(self) -> bool:
        """Whether there is no decoupling zero, finite or infinite."""
        return not (self.input_decoupling_zeros() or self.output_decoupling_zeros())

    def input_dynamical_indices(self) -> tuple[int, ...]:
        """The right minimal indices of [Tn Un]: one per input, ascending, zeros kept."""
        return self._input_matrix().right_minimal_indices()

    def output_dynamical_indices(self) -> tuple[int, ...]:
        """The left minimal indices of [Tn; −Vn]: one per output, ascending, zeros kept."""
        return self.dual().input_dynamical_indices()
