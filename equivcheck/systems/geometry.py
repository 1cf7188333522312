"""The subspaces of geometric control (Wonham; Basile and Marro), for models with feedthrough too."""

from ..algebra import Matrix, eye, vstack
from ..algebra.subspaces import Subspace, limit
from ..errors import EquivcheckError
from .model import StateModel


def _constraints(system: StateModel, V: Subspace) -> tuple[Matrix, Matrix]:
    """(M, N) such that M x + N u = 0 says: A x + B u lies in V, and the output is zero."""
    K = V.annihilator()
    return vstack(K @ system.A, system.C), vstack(K @ system.B, system.D)


def v_star(system: StateModel) -> Subspace:
    """Shrink the whole space to the states from which some input keeps the output at zero one step longer."""

    def step(V: Subspace) -> Subspace:
        M, N = _constraints(system, V)
        return Subspace.kernel(N.left_kernel_basis() @ M)

    return limit(step, Subspace(eye(system.order)))[0]


def friend(system: StateModel, V: Subspace) -> Matrix:
    """An F that is zero on the unit vectors that complete the echelon basis of V."""
    V._fitting(system.A)
    M, N = _constraints(system, V)
    inputs = N.solve(-M @ V.basis)
    if inputs is None:
        raise EquivcheckError(
            "the subspace has no friend: no feedback makes it invariant and holds the output at zero on it"
        )
    return inputs @ eye(system.order)[V.basis.T.rref()[1], :]
