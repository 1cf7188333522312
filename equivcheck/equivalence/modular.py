"""A matrix modulo the prime that guides the searches for witnesses."""

from flint import nmod_mat

from ..algebra import Matrix
from ..algebra.kernels.residues import reduced
from ..algebra.lifting import LARGEST_PRIME

PRIME = LARGEST_PRIME


def residue(M: Matrix, prime: int = PRIME) -> nmod_mat:
    """Raises ZeroDivisionError if the prime divides a denominator."""
    return reduced(M.flint.numer_denom(), prime)
