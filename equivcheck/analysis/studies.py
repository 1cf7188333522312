"""The work that several fields of one model share. A study does each part of it once, on demand.

A study keeps what it has found and the model keeps nothing, so a new study starts afresh.
"""

from functools import cached_property
from typing import Any

from ..algebra import KroneckerStructure, Matrix, PolyMatrix, RationalMatrix, hstack, vstack
from ..errors import SingularError
from ..systems import Descriptor, StateSpace, SystemMatrix, TransferMatrix, ZeroStructure
from ..systems.large import LargeModel, Pencil, is_large
from ..systems.parts import Split
from ..systems.pencil_structure import pencil_structure
from ..systems.time_base import sample_time_of
from .roots import Enclosed, Roots, RootSet, exact
from .transfer import (
    Blocks,
    Elimination,
    Realization,
    TransferStructure,
    infinite_zero_orders,
    pencil_zeros,
    transfer_structure,
)


class Study:
    """Of a transfer matrix. The other studies add what their models hold beyond one."""

    def __init__(self, model: Any) -> None:
        self.model, self.discrete = model, sample_time_of(model) is not None

    @cached_property
    def transfer(self) -> TransferStructure:
        return transfer_structure(self.model.transfer_matrix().matrix())

    def mcmillan_degree(self) -> int:
        return self.transfer.poles.count()

    def normal_rank(self) -> int:
        return self.transfer.rank

    def is_stable(self) -> bool:
        return self.model.is_stable()


class PolynomialStudy(Study):
    @cached_property
    def pencil(self) -> tuple[KroneckerStructure, Roots]:
        return _with_zeros(self.model.kronecker_structure())

    @cached_property
    def transfer(self) -> TransferStructure:
        P = self.model
        if P.degree() > 1:
            return Elimination(RationalMatrix(P))
        return Realization(P.ncols, lambda: Roots([], [1] * P.coefficient(1).rank()), lambda: self.pencil)

    def normal_rank(self) -> int:
        return self.model.rank()


class SystemMatrixStudy(Study):
    """Of a system matrix or a fraction."""

    @cached_property
    def system(self) -> SystemMatrix:
        return SystemMatrix.from_model(self.model)

    @cached_property
    def modes(self) -> RootSet:
        return _as_roots(self.system.system_poles())

    @cached_property
    def unreached(self) -> RootSet:
        return _as_roots(self.system.input_decoupling_zeros())

    @cached_property
    def unseen(self) -> RootSet:
        return _as_roots(self.system.output_decoupling_zeros())

    @cached_property
    def invariant_zeros(self) -> RootSet:
        return _as_roots(self.system.system_zeros())

    def generalized_order(self) -> int:
        return self.system.generalized_order()


class _StateStudy(Study):
    """What state-space models and descriptor systems have in common."""

    @cached_property
    def pencil(self) -> tuple[Blocks, RootSet]:
        """The system pencil's blocks, and its zeros."""
        return _with_zeros(self.model.system_pencil().kronecker_structure())

    @property
    def invariant_zeros(self) -> RootSet:
        return self.pencil[1]

    def is_stabilizable(self) -> bool:
        return self.model.is_stabilizable()

    def is_detectable(self) -> bool:
        return self.model.is_detectable()


class DescriptorStudy(_StateStudy):
    """With B, C and D constant there is no need to normalise: each answer is the zeros of one pencil."""

    def __init__(self, model: Descriptor) -> None:
        if not model.is_regular():
            raise SingularError("the descriptor system is not regular: det(sE − A) is zero for every s")
        super().__init__(model)

    @cached_property
    def modes(self) -> RootSet:
        return pencil_zeros(self.model.pencil().kronecker_structure())

    @cached_property
    def unreached(self) -> RootSet:
        return pencil_zeros(hstack(self.model.pencil(), self.model.B).kronecker_structure())

    @cached_property
    def unseen(self) -> RootSet:
        return pencil_zeros(vstack(self.model.pencil(), self.model.C).kronecker_structure())

    def generalized_order(self) -> int:
        return self.model.E.rank()

    def is_controllable(self) -> bool:
        return self.model.is_reachable()

    def controllability_indices(self) -> tuple[int, ...]:
        return self.model.reachability_indices()

    def index(self) -> int:
        return self.model.index()

    def is_impulse_controllable(self) -> bool:
        return self.model.is_impulse_controllable()

    def is_impulse_observable(self) -> bool:
        return self.model.is_impulse_observable()


class StateSpaceStudy(_StateStudy):
    """Everything comes from the constant matrices; the transfer matrix, far larger, is never formed."""

    @cached_property
    def _by_inputs(self) -> Split:
        return Split(self.model)

    @cached_property
    def _by_outputs(self) -> Split:
        return Split(self.model.dual())

    @cached_property
    def _minimal(self) -> StateSpace:
        if self._by_inputs.chains.is_full():
            return self._by_outputs.controllable.dual()
        return Split(self._by_inputs.controllable.dual()).controllable.dual()

    @cached_property
    def modes(self) -> RootSet:
        return Roots(self.model.A.invariant_factors())

    @cached_property
    def unreached(self) -> RootSet:
        return Roots(self._by_inputs.chains.quotient().invariant_factors())

    @cached_property
    def unseen(self) -> RootSet:
        return Roots(self._by_outputs.chains.quotient().invariant_factors())

    @cached_property
    def pencil(self) -> tuple[Blocks, RootSet]:
        return _with_zeros(pencil_structure(self.model))

    @cached_property
    def transfer(self) -> TransferStructure:
        part = self._minimal
        if part.order == self.model.order:
            return Realization(part.inputs, lambda: self.modes, lambda: self.pencil)
        return Realization(
            part.inputs,
            lambda: Roots(part.A.invariant_factors()),
            lambda: _with_zeros(pencil_structure(part)),
        )

    def is_controllable(self) -> bool:
        return self.model.is_controllable()

    def is_observable(self) -> bool:
        return self.model.is_observable()

    def controllability_indices(self) -> tuple[int, ...]:
        return self.model.controllability_indices()

    def observability_indices(self) -> tuple[int, ...]:
        return self.model.observability_indices()

    def mcmillan_degree(self) -> int:
        return self._minimal.order

    def normal_rank(self) -> int:
        """The system pencil's rank exceeds it by the order, whether the model is minimal or not."""
        return self.model.inputs - len(self.pencil[0].right_indices)

    def cyclic_index(self) -> int:
        return len(exact(self.modes).finite)


class LargeStudy(StateSpaceStudy):
    """Of a large state-space model over Q. No polynomial is formed unless a field consists of one."""

    @cached_property
    def large(self) -> LargeModel:
        return LargeModel.of(**self.model.matrices(), discrete=self.discrete)

    @cached_property
    def modes(self) -> RootSet:
        return Enclosed.of(self.large.modes)

    @cached_property
    def unreached(self) -> RootSet:
        return Enclosed.of(self.large.unreached)

    @cached_property
    def unseen(self) -> RootSet:
        return Enclosed.of(self.large.unseen)

    @cached_property
    def pencil(self) -> tuple[Blocks, RootSet]:
        found = self.large.pencil
        return found, Enclosed(
            lambda: found.zeros, self.large.invariant_zeros, found.zeros.order, infinite_zero_orders(found)
        )

    @cached_property
    def transfer(self) -> TransferStructure:
        large = self.large
        if not large.hidden:
            return Realization(self.model.inputs, lambda: self.modes, lambda: self.pencil)

        def pencil() -> tuple[Pencil, RootSet]:
            found = large.transfer_pencil()
            orders = infinite_zero_orders(found)
            return found, Enclosed(lambda: large.minimal.pencil.zeros, lambda: large.zeros, infinite=orders)

        poles = Enclosed(lambda: large.minimal.modes, lambda: large.poles)
        return Realization(self.model.inputs, lambda: poles, pencil)

    def is_controllable(self) -> bool:
        return self.large.by_inputs.is_full()

    def is_observable(self) -> bool:
        return self.large.by_outputs.is_full()

    def controllability_indices(self) -> tuple[int, ...]:
        return tuple(filter(None, self.large.by_inputs.indices))

    def observability_indices(self) -> tuple[int, ...]:
        return tuple(filter(None, self.large.by_outputs.indices))

    def is_stable(self) -> bool:
        return self.large.modes.is_stable()

    def is_stabilizable(self) -> bool:
        return self.large.unreached.is_stable()

    def is_detectable(self) -> bool:
        return self.large.unseen.is_stable()

    def mcmillan_degree(self) -> int:
        return self.large.poles.order

    def cyclic_index(self) -> int:
        return self.large.modes.quick_cyclic_index() or len(self.large.modes.invariant_factors)


class LargeDescriptorStudy(LargeStudy):
    """With E invertible, every field is that of the state-space model (E⁻¹A, E⁻¹B, C, D)."""

    @cached_property
    def large(self) -> LargeModel:
        model, n = self.model, self.model.order
        E, right = model.E.flint, hstack(model.A, model.B).flint
        # Lifting a solution is slow if the right side is long, and a nearly diagonal E has a short inverse.
        is_sparse = sum(map(bool, E.entries())) <= 2 * n
        solved = Matrix.from_flint(E.inv() * right if is_sparse else E.solve(right))
        return LargeModel.of(solved[:, :n], solved[:, n:], model.C, model.D, self.discrete)

    def generalized_order(self) -> int:
        return self.model.order

    def index(self) -> int:
        return 0

    def is_impulse_controllable(self) -> bool:
        return True

    def is_impulse_observable(self) -> bool:
        return True


def study(model: Any) -> Study:
    """A new study of a model of any kind."""
    if isinstance(model, StateSpace):
        return LargeStudy(model) if is_large(model.A, model.B, model.C, model.D) else StateSpaceStudy(model)
    if isinstance(model, Descriptor):
        is_ordinary = is_large(model.A, model.B, model.C, model.D, model.E) and model.E.is_invertible()
        return LargeDescriptorStudy(model) if is_ordinary else DescriptorStudy(model)
    if isinstance(model, PolyMatrix):
        return PolynomialStudy(model)
    if isinstance(model, RationalMatrix):
        return Study(TransferMatrix(model))
    return SystemMatrixStudy(model)


def _as_roots(structure: ZeroStructure) -> Roots:
    return Roots(structure.finite, structure.infinite)


def _with_zeros(pencil: KroneckerStructure) -> tuple[KroneckerStructure, Roots]:
    return pencil, pencil_zeros(pencil)
