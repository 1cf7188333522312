"""Models of linear systems, their invariants, realisations and canonical forms."""

from .chains import brunovsky_pair, monomial_basis
from .descriptor import Descriptor
from .descriptor_forms import descriptor_realization, echelon_fraction
from .fractions import LeftMFD, RightMFD, left_mfd, minimal_realization, right_mfd
from .full_equivalence import SystemTransformation, full_equivalence_failures, matrix_equivalence_failures
from .hankel import ho_kalman
from .multicompanion import (
    FractionInvariants,
    StateInvariants,
    canonical_fraction,
    fraction_invariants,
    multicompanion_form,
    state_invariants,
)
from .placement import cyclic_index, least_actuators, least_sensors
from .rosenbrock import SystemMatrix
from .statespace import StateSpace
from .toeplitz import from_toeplitz, is_block_toeplitz, is_structured, toeplitz_of
from .transfer import TransferMatrix
from .zero_structure import ZeroStructure

__all__ = [
    "Descriptor",
    "FractionInvariants",
    "LeftMFD",
    "RightMFD",
    "StateInvariants",
    "StateSpace",
    "SystemMatrix",
    "SystemTransformation",
    "TransferMatrix",
    "ZeroStructure",
    "brunovsky_pair",
    "canonical_fraction",
    "cyclic_index",
    "descriptor_realization",
    "echelon_fraction",
    "fraction_invariants",
    "from_toeplitz",
    "full_equivalence_failures",
    "ho_kalman",
    "is_block_toeplitz",
    "is_structured",
    "least_actuators",
    "least_sensors",
    "left_mfd",
    "matrix_equivalence_failures",
    "minimal_realization",
    "monomial_basis",
    "multicompanion_form",
    "right_mfd",
    "state_invariants",
    "toeplitz_of",
]
