"""The Kronecker structure of a state-space model's system pencil, without eliminating in the whole pencil.

The first steps are those of Emami-Naeini and Van Dooren (1982), in exact arithmetic. They stop as soon as D
has the normal rank; from there the structure is read from two Krylov scans, so coefficients stay small.
"""

from ..algebra import KroneckerStructure, Matrix, vstack
from ..algebra.kernels.tables import complement
from ..algebra.krylov import Krylov
from .model import StateModel


def pencil_structure(system: StateModel) -> KroneckerStructure:
    """The structure of ``system.system_pencil()``.

    >>> from equivcheck import StateSpace
    >>> found = pencil_structure(StateSpace("0, 1; 0, 0", "0; 1", "2, 1"))
    >>> found.infinite_sizes, [str(p[0]) for p in found.invariant_factors]
    ((2,), ['2'])
    """
    left: list[int] = []
    infinite: list[int] = []
    for step in range(system.order + 1):
        solved, rest = _with_outputs_held_at_zero(system)
        rank_grew = solved.outputs > len(infinite)
        infinite += [step + 1] * (solved.outputs - len(infinite))
        if (rank_grew or not step) and _has_zero_transfer(rest):
            break
        unsolved = system.D.left_kernel_basis() @ system.C
        system, independent = _on_kernel(solved, unsolved)
        left += [step] * (unsolved.nrows - independent)

    # The controllable part of the rest is unobservable. The zeros are the modes that are neither.
    inputs = Krylov(rest.A, rest.B)
    outputs = Krylov(inputs.quotient().T, rest.C[:, complement(inputs.span[1], rest.order)].T)
    left += [step + length for length in outputs.lengths]
    return KroneckerStructure(
        tuple(sorted(inputs.lengths)),
        tuple(sorted(left)),
        tuple(infinite),
        tuple(outputs.quotient().invariant_factors()),
    )


def _with_outputs_held_at_zero(system: StateModel) -> tuple[StateModel, StateModel]:
    """The model with the outputs whose rows of D are independent, and what is left once they are zeroed."""
    A, B, C, D = system.A, system.B, system.C, system.D
    rows, columns = D.T.rref()[1], D.rref()[1]
    closed = A - B[:, columns] @ (D[rows, columns].inverse() @ C[rows, :])
    rest = system._like(closed, B @ D.right_kernel_basis(), D.left_kernel_basis() @ C)
    return system._like(A, B, C[rows, :], D[rows, :]), rest


def _has_zero_transfer(system: StateModel) -> bool:
    """Whether every Markov parameter is zero."""
    V = system.B
    for _ in range(system.order if system.inputs and system.outputs else 0):
        if not (system.C @ V).is_zero():
            return False
        V = system.A @ V
    return True


def _on_kernel(system: StateModel, K: Matrix) -> tuple[StateModel, int]:
    """The model restricted to K x = 0, with the derivative of K x as further outputs; and the rank of K."""
    R, pivots = K.rref()
    R, V = R[: len(pivots), :], K.right_kernel_basis()
    free = complement(pivots, system.order)
    AV = system.A @ V
    C, D = vstack(system.C @ V, R @ AV), vstack(system.D, R @ system.B)
    return system._like(AV[free, :], system.B[free, :], C, D), len(pivots)
