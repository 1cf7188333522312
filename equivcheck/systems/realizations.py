"""From indices, fractions and transfer matrices to models with a state."""

from collections.abc import Sequence
from typing import Any

from ..algebra import PolyMatrix, RationalMatrix
from ..errors import EquivcheckError
from .descriptor import Descriptor
from .descriptor_forms import descriptor_matrices
from .fractions import RightMFD, right_mfd
from .integrators import controller_matrices, integrator_chains
from .statespace import StateSpace
from .time_base import sample_time_of


def brunovsky_pair(indices: Sequence[int]) -> StateSpace:
    """Chains of integrators of these lengths; input i drives the last state of chain i.

    >>> pair = brunovsky_pair([2, 0, 1])
    >>> pair.A.to_strings()[0], pair.B.T.to_strings()
    (['0', '1', '0'], [['0', '1', '0'], ['0', '0', '0'], ['0', '0', '1']])
    """
    return StateSpace(*integrator_chains(indices))


def controller_realization(N: PolyMatrix, D: PolyMatrix) -> StateSpace:
    """The controller form of a proper N D⁻¹ with D column reduced; it is minimal if N and D are coprime."""
    return StateSpace(*controller_matrices(N, D))


def minimal_realization(G: Any) -> StateSpace:
    """A state-space model of least order for a proper G: the controller form of its coprime fraction."""
    G = RationalMatrix(G)
    if not G.is_proper():
        raise EquivcheckError(
            "the transfer matrix is improper, so it has no state-space realisation, only a descriptor one"
        )
    return StateSpace(*controller_matrices(*right_mfd(G)), sample_time=sample_time_of(G))


def descriptor_realization(G: RationalMatrix | RightMFD) -> Descriptor:
    """The canonical minimal descriptor system with transfer matrix G and D = 0.

    >>> print(descriptor_realization(RationalMatrix("s")).pencil())
    [s  -1]
    [1   0]
    """
    return Descriptor(*descriptor_matrices(G), sample_time=sample_time_of(G))
