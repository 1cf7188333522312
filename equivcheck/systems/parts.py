"""The controllable part of a state-space model, and what is left when it is factored out."""

from functools import cached_property
from typing import Generic

from ..algebra import Matrix, eye
from ..algebra.krylov import Krylov
from .model import Quadruple


class Split(Generic[Quadruple]):
    """A model divided along its controllable subspace. Split the dual to divide it by observability."""

    def __init__(self, system: Quadruple) -> None:
        self.system, self.chains = system, Krylov(system.A, system.B)

    @cached_property
    def controllable(self) -> Quadruple:
        """The restriction to the controllable subspace, in its echelon basis."""
        system = self.system
        if self.chains.is_full():
            return system
        V, rows = self.chains.span
        return system._like(system.A[rows, :] @ V, system.B[rows, :], system.C @ V, system.D)


def minimal_projection(system: Quadruple) -> tuple[Quadruple, Matrix, Matrix]:
    """(part, L, R): the minimal realisation (L A R, L B, C R, D), with L R = I."""
    first = Split(system)
    second = Split(first.controllable.dual())
    (V, rows), (W, columns) = first.chains.span, second.chains.span
    return second.controllable.dual(), W.T @ eye(system.order)[rows, :], V[:, columns]
