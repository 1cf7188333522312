"""Hypothesis strategies that plant a structure and then scramble it."""

from .decoupling import systems_with_decoupling_zeros
from .descriptors import descriptor_systems, minimal_descriptor_systems, nonproper_fractions
from .drawing import Draw, composite
from .equivalences import SystemPair, fuhrmann_only_pairs, fully_equivalent_pairs
from .leaves import (
    choices,
    group_elements,
    index_lists,
    invertible_matrices,
    matrices,
    orders,
    polynomial_matrices,
    scalars,
    structures,
    such_that,
    two_routes,
)
from .multicompanion import multicompanion_invariants, strictly_proper_fractions
from .pairs import controllable_pairs, minimal_systems, observable_pairs, partly_controllable_pairs
from .polynomial import (
    minimal_bases,
    structured_matrices,
    structured_unimodular_matrices,
    unimodular_matrices,
)
from .rosenbrock import system_matrices
from .spectra import (
    invariant_factor_lists,
    kronecker_structures,
    matrices_with_invariant_factors,
    pencils,
)
from .stability import marginally_stable_systems, stable_systems, symmetric_matrices
from .transmission import systems_with_zeros

__all__ = [
    "Draw",
    "SystemPair",
    "choices",
    "composite",
    "controllable_pairs",
    "descriptor_systems",
    "fuhrmann_only_pairs",
    "fully_equivalent_pairs",
    "group_elements",
    "index_lists",
    "invariant_factor_lists",
    "invertible_matrices",
    "kronecker_structures",
    "marginally_stable_systems",
    "matrices",
    "matrices_with_invariant_factors",
    "minimal_bases",
    "minimal_descriptor_systems",
    "minimal_systems",
    "multicompanion_invariants",
    "nonproper_fractions",
    "observable_pairs",
    "orders",
    "partly_controllable_pairs",
    "pencils",
    "polynomial_matrices",
    "scalars",
    "stable_systems",
    "strictly_proper_fractions",
    "structured_matrices",
    "structured_unimodular_matrices",
    "structures",
    "such_that",
    "symmetric_matrices",
    "system_matrices",
    "systems_with_decoupling_zeros",
    "systems_with_zeros",
    "two_routes",
    "unimodular_matrices",
]
