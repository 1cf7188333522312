"""State-space models x′ = A x + B u, y = C x + D u."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import prod
from typing import Any, ClassVar

from ..algebra import (
    BaseMatrix,
    Matrix,
    PolyMatrix,
    Polynomial,
    RationalMatrix,
    block,
    eye,
    hstack,
    polynomial,
    s,
    zeros,
)
from ..algebra.krylov import Krylov
from ..algebra.location import RootLocation
from ..algebra.resolvent import resolvent_numerator, resolvent_product
from ..algebra.subspaces import Subspace
from ..errors import ShapeError
from . import assignment, geometry
from .forms import (
    JordanForm,
    KalmanDecomposition,
    brunovsky_form,
    controller_form,
    jordan_form,
    kalman_decomposition,
    observer_form,
)
from .fractions import LeftMFD, RightMFD, popov_denominator
from .large import LargeModel, is_large
from .model import StateModel
from .parts import Split
from .pencil_structure import pencil_structure
from .system import Stability
from .transfer import TransferMatrix

_ABSENT = zeros(0, 0)
_MODERATE = 100  # states


def shaped(value: Any, as_row: bool) -> Matrix:
    """A matrix from a list of rows, a flat list (taken as a row or else a column), a scalar or None."""
    if value is None:
        return _ABSENT
    if isinstance(value, (BaseMatrix, str)) or len(getattr(value, "shape", ())) == 2:
        return Matrix(value)
    value = value.tolist() if hasattr(value, "tolist") else value
    if not isinstance(value, (list, tuple)):
        return Matrix([[value]])
    if not value or any(isinstance(x, (list, tuple)) or getattr(x, "shape", ()) for x in value):
        return Matrix(value)
    return Matrix([value]) if as_row else Matrix([value]).T


@dataclass(frozen=True, init=False, repr=False, eq=False)
class StateSpace(StateModel):
    """The model (A, B, C, D) over Q. Without B it has no inputs, without C no outputs; D defaults to zero.

    A flat list serves for a matrix with one row or one column, and ``D=0`` for a zero matrix of any size.

    >>> plant = StateSpace([[0, 1], [-2, -3]], [[0], [1]], [[1, 1]])
    >>> plant.controllability_indices(), plant.is_observable()
    ((2,), False)
    >>> print(plant.transfer_matrix())
    [1/(s + 2)]
    """

    kind: ClassVar[str] = "state-space model"
    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix

    def __init__(
        self, A: Any, B: Any = None, C: Any = None, D: Any = None, *, sample_time: Any = None
    ) -> None:
        A = shaped(A, as_row=True)
        n = A.nrows
        if A.ncols != n:
            raise ShapeError(f"A must be square, but it is {n}×{A.ncols}")
        B, C = shaped(B, as_row=n == 1), shaped(C, as_row=n != 1)
        D = shaped(D, as_row=C.nrows <= 1)
        # A list with no rows cannot show its width, so the other matrices decide it.
        if B.shape == (0, 0):
            B = zeros(n, 0 if n else D.ncols)
        if C.shape == (0, 0):
            C = zeros(0 if n else D.nrows, n)
        if B.nrows != n:
            raise ShapeError(f"B must have one row per state: A is {n}×{n}, but B is {B.nrows}×{B.ncols}")
        if C.ncols != n:
            raise ShapeError(f"C must have one column per state: A is {n}×{n}, but C is {C.nrows}×{C.ncols}")
        if D.shape == (0, 0) or (D.shape == (1, 1) and D.is_rational() and D.is_zero()):
            D = zeros(C.nrows, B.ncols)
        if D.shape != (C.nrows, B.ncols):
            raise ShapeError(
                f"D must be {C.nrows}×{B.ncols} (rows of C by columns of B), but it is {D.nrows}×{D.ncols}"
            )
        self._fill(sample_time, A=A, B=B, C=C, D=D)

    @cached_property
    def _large(self) -> LargeModel | None:
        """The route for a large model over Q, which avoids its huge polynomials."""
        matrices = self.A, self.B, self.C, self.D
        return LargeModel.of(*matrices, self.is_discrete()) if is_large(*matrices) else None

    def _large_for_indices(self) -> LargeModel | None:
        """The exact chains of a whole A of moderate order stay short, and are then the quicker route."""
        is_short = self.order <= _MODERATE and self.A.is_rational() and self.A.flint.numer_denom()[1] == 1
        return None if is_short else self._large

    def dual(self) -> StateSpace:
        """(Aᵀ, Cᵀ, Bᵀ, Dᵀ)."""
        return self._like(self.A.T, self.C.T, self.B.T, self.D.T)

    def transformed(self, S: Any) -> StateSpace:
        """The model in the coordinates S x: (S A S⁻¹, S B, C S⁻¹, D)."""
        S = Matrix(S)
        inverse = S.inverse()
        return self._like(S @ self.A @ inverse, S @ self.B, self.C @ inverse, self.D)

    def _krylov_blocks(self, count: int) -> list[Matrix]:
        blocks = [self.B]
        while len(blocks) < count:
            blocks.append(self.A @ blocks[-1])
        return blocks[:count]

    def controllability_matrix(self) -> Matrix:
        """[B, A B, …, Aⁿ⁻¹ B]."""
        return hstack(*self._krylov_blocks(self.order)) if self.order else zeros(0, 0)

    def observability_matrix(self) -> Matrix:
        """[C; C A; …; C Aⁿ⁻¹]."""
        return self.dual().controllability_matrix().T

    def markov_parameters(self, count: int) -> list[Matrix]:
        """The first ``count`` of C B, C A B, C A² B, …"""
        return [self.C @ V for V in self._krylov_blocks(count)]

    def system_pencil(self) -> PolyMatrix:
        """[sI − A, −B; −C, −D]."""
        return block([[s * eye(self.order) - self.A, -self.B], [-self.C, -self.D]])

    def indices_by_input(self) -> tuple[int, ...]:
        """For each input i, how many of bᵢ, A bᵢ, … are kept in a left-to-right scan of [B, A B, …]."""
        return Krylov(self.A, self.B).lengths

    def indices_by_output(self) -> tuple[int, ...]:
        """For each output i, how many of cᵢ, cᵢ A, … are kept in a top-to-bottom scan of [C; C A; …]."""
        return Krylov(self.A.T, self.C.T).lengths

    def controllability_indices(self) -> tuple[int, ...]:
        """Ascending, zeros dropped. They sum to the dimension of the controllable subspace."""
        lengths = large.by_inputs.indices if (large := self._large_for_indices()) else self.indices_by_input()
        return tuple(sorted(filter(None, lengths)))

    def observability_indices(self) -> tuple[int, ...]:
        """Ascending, zeros dropped. They sum to the order less the dimension of the unobservable subspace."""
        lengths = (
            large.by_outputs.indices if (large := self._large_for_indices()) else self.indices_by_output()
        )
        return tuple(sorted(filter(None, lengths)))

    def is_controllable(self) -> bool:
        """Whether the inputs can reach every state."""
        return (self._large.by_inputs if self._large else Krylov(self.A, self.B)).is_full()

    def is_observable(self) -> bool:
        """Whether the outputs tell all states apart."""
        return (self._large.by_outputs if self._large else Krylov(self.A.T, self.C.T)).is_full()

    def is_minimal(self) -> bool:
        """Whether the model is controllable and observable."""
        return self.is_controllable() and self.is_observable()

    def characteristic_polynomial(self) -> Polynomial:
        """det(sI − A). Its roots are the modes."""
        return self.A.charpoly()

    def uncontrollable_polynomial(self) -> Polynomial:
        """The monic polynomial whose roots are the modes that no input excites."""
        return Krylov(self.A, self.B).quotient().charpoly()

    def pole_polynomial(self) -> Polynomial:
        return self.minimal_realization().A.charpoly()

    def zero_polynomial(self) -> Polynomial:
        return polynomial(prod(pencil_structure(self.minimal_realization()).invariant_factors))

    def is_stable(self) -> bool:
        return self._large.modes.is_stable() if self._large else super().is_stable()

    def stability(self) -> Stability:
        if not self._large:
            return super().stability()
        _, boundary, outside = self._large.modes.location()
        if outside or self._large.modes.boundary_block() > 1:
            return "unstable"
        return "marginally stable" if boundary else "stable"

    def is_stabilizable(self) -> bool:
        return self._large.unreached.is_stable() if self._large else super().is_stabilizable()

    def is_detectable(self) -> bool:
        return self._large.unseen.is_stable() if self._large else super().is_detectable()

    def is_minimum_phase(self) -> bool:
        return self._large.zeros.is_stable() if self._large else super().is_minimum_phase()

    def pole_location(self) -> RootLocation:
        return RootLocation(*self._large.poles.location()) if self._large else super().pole_location()

    def zero_location(self) -> RootLocation:
        return RootLocation(*self._large.zeros.location()) if self._large else super().zero_location()

    def _longest_chains(self) -> Polynomial:
        return self.A.minpoly()

    def _series(self, degree: int) -> list[list[Polynomial]]:
        """The polynomial part of s^degree G(s)."""
        terms = [M.rows for M in reversed([self.D, *self.markov_parameters(degree)])]
        return [
            [polynomial([M[i][j] for M in terms]) for j in range(self.inputs)] for i in range(self.outputs)
        ]

    def transfer_matrix(self) -> TransferMatrix:
        """C (sI − A)⁻¹ B + D in lowest terms."""
        if self.is_rational():
            G = resolvent_product(self.A, self.B, self.C, self.D)
        else:  # det(sI − A) times n terms of the series is the numerator
            n, d = self.order, self.A.charpoly()
            N = [[(p * d).right_shift(n) for p in row] for row in self._series(n)]
            G = RationalMatrix.from_quotient(PolyMatrix(N, self.inputs), d)
        return TransferMatrix(G, sample_time=self.sample_time)

    def minimal_realization(self) -> StateSpace:
        """The observable part of the controllable part. A minimal model comes back unchanged."""
        return Split(Split(self).controllable.dual()).controllable.dual()

    def right_mfd(self, pivot: str = "bottom") -> RightMFD:
        """The coprime fraction N D⁻¹ of the transfer matrix that has D in column Popov form."""
        system = Split(self.dual()).controllable.dual()
        D = popov_denominator(system.A, system.B, pivot)
        if system.is_rational():
            N = resolvent_numerator(system.A, system.B, system.C, D)
            return RightMFD._unchecked(self, N if self.D.is_zero() else N + self.D @ D, D)
        degree = max(D.degree(), 0)
        N = PolyMatrix(system._series(degree), self.inputs) @ D
        N = PolyMatrix([[p.right_shift(degree) for p in row] for row in N], self.inputs)
        return RightMFD._unchecked(self, N, D)

    def left_mfd(self, pivot: str = "bottom") -> LeftMFD:
        """The coprime fraction D⁻¹ N of the transfer matrix that has Dᵀ in column Popov form."""
        return self.dual().right_mfd(pivot).dual()

    def kalman_decomposition(self) -> KalmanDecomposition[StateSpace]:
        """(form, S, sizes) with form = self.transformed(S), split by controllability and observability."""
        return kalman_decomposition(self)

    def controller_form(self) -> tuple[StateSpace, Matrix]:
        """(form, S) with form = self.transformed(S): one companion block per input, in the inputs' order."""
        return controller_form(self)

    def observer_form(self) -> tuple[StateSpace, Matrix]:
        """(form, S) with form = self.transformed(S): the dual of the dual's controller form."""
        return observer_form(self)

    def brunovsky_form(self) -> tuple[StateSpace, Matrix, Matrix, Matrix]:
        """(form, S, F, G): the pair A₂ = S (A + B F) S⁻¹, B₂ = S B G that is canonical under feedback."""
        return brunovsky_form(self)

    def jordan_form(self) -> JordanForm[StateSpace]:
        """(form, S, is_jordan) with form = self.transformed(S), and A as in ``jordan_decomposition``."""
        return jordan_form(self)

    def with_feedback(self, F: Any) -> StateSpace:
        """The model under the state feedback u = F x + v: (A + B F, B, C + D F, D)."""
        F = shaped(F, as_row=self.inputs == 1)
        if F.shape != (self.inputs, self.order):
            raise ShapeError(f"F must be {self.inputs}×{self.order}, not {F.nrows}×{F.ncols}")
        return self._like(self.A + self.B @ F, self.B, self.C + self.D @ F, self.D)

    def place(self, poles: Any) -> Matrix:
        """An F for which A + B F has these eigenvalues, or this characteristic polynomial.

        Poles may repeat, and complex ones such as ``-1+2j`` or ``"-1/3 + 2j"`` come in conjugate pairs.
        They must include the uncontrollable modes.

        >>> print(StateSpace("0, 1; 0, 0", "0; 1").place([-1 + 1j, -1 - 1j]))
        [-2  -2]
        """
        return assignment.place(self, poles)

    def place_invariant_factors(self, factors: Iterable[Any]) -> Matrix:
        """An F for which A + B F has these invariant factors, for a controllable model.

        There is one exactly when their degrees majorise the controllability indices (Rosenbrock's theorem).
        """
        return assignment.place_invariant_factors(self, factors)

    def reachable_subspace(self) -> Subspace:
        """The states that the inputs can reach: the least invariant subspace that holds the columns of B."""
        return Subspace(Krylov(self.A, self.B).span[0])

    def unobservable_subspace(self) -> Subspace:
        """The states that give no output: the largest invariant subspace in the kernel of C."""
        return self.dual().reachable_subspace().orthogonal_complement()

    def v_star(self) -> Subspace:
        """V*: the states from which some input holds the output at zero.

        For D = 0 it is the largest controlled invariant subspace in the kernel of C.
        """
        return geometry.v_star(self)

    def s_star(self) -> Subspace:
        """S*: the orthogonal complement of the dual's V*.

        For D = 0 it is the least conditioned invariant subspace that holds the columns of B.
        """
        return self.dual().v_star().orthogonal_complement()

    def r_star(self) -> Subspace:
        """R* = V* ∩ S*: the states that can be reached while the output stays at zero."""
        return self.v_star() & self.s_star()

    def friend(self, V: Any = None) -> Matrix:
        """An F with (A + B F) V ⊆ V and (C + D F) V = 0, for the subspace V or else V*."""
        return geometry.friend(self, self.v_star() if V is None else Subspace(V))
