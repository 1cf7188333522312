"""Models of linear systems, their invariants, realisations and canonical forms."""

from ..algebra.location import RootLocation, is_stable_polynomial, root_location
from .descriptor import Descriptor
from .descriptor_forms import echelon_fraction
from .fractions import LeftMFD, RightMFD, left_mfd, right_mfd
from .full_equivalence import SystemTransformation, full_equivalence_failures, matrix_equivalence_failures
from .hankel import ho_kalman
from .integrators import monomial_basis
from .interconnections import append, feedback, inv, minreal, parallel, pid, series
from .multicompanion import (
    FractionInvariants,
    StateInvariants,
    canonical_fraction,
    fraction_invariants,
    multicompanion_form,
    state_invariants,
)
from .placement import cyclic_index, least_actuators, least_sensors
from .realizations import brunovsky_pair, descriptor_realization, minimal_realization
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
    "RootLocation",
    "StateInvariants",
    "StateSpace",
    "SystemMatrix",
    "SystemTransformation",
    "TransferMatrix",
    "ZeroStructure",
    "append",
    "brunovsky_pair",
    "canonical_fraction",
    "cyclic_index",
    "descriptor_realization",
    "echelon_fraction",
    "feedback",
    "fraction_invariants",
    "from_toeplitz",
    "full_equivalence_failures",
    "ho_kalman",
    "inv",
    "is_block_toeplitz",
    "is_stable_polynomial",
    "is_structured",
    "least_actuators",
    "least_sensors",
    "left_mfd",
    "matrix_equivalence_failures",
    "minimal_realization",
    "minreal",
    "monomial_basis",
    "multicompanion_form",
    "parallel",
    "pid",
    "right_mfd",
    "root_location",
    "series",
    "state_invariants",
    "toeplitz_of",
]
