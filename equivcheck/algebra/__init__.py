"""Exact matrices of numbers, polynomials and rational functions. Nothing here knows control theory."""

from . import parsing as parsing  # it teaches ``exact`` to read text
from .base import BaseMatrix, matrix
from .blocks import block, block_diag, diag, eye, hstack, kron, vstack, zeros
from .constant import Matrix, companion
from .equations import (
    Inertia,
    inertia,
    is_positive_definite,
    is_positive_semidefinite,
    polynomial_at,
    solve_lyapunov,
    solve_sylvester,
)
from .fields import (
    Polynomial,
    Rational,
    RationalFunction,
    entry_text,
    irreducible_factors,
    monic,
    polynomial,
    rational,
    s,
)
from .fields import Value as Value
from .functionmatrix import PolyMatrix, RationalMatrix
from .jordan import jordan_decomposition
from .pencil_invariants import KroneckerStructure
from .subspaces import Subspace

__all__ = [
    "BaseMatrix",
    "Inertia",
    "KroneckerStructure",
    "Matrix",
    "PolyMatrix",
    "Polynomial",
    "Rational",
    "RationalFunction",
    "RationalMatrix",
    "Subspace",
    "block",
    "block_diag",
    "companion",
    "diag",
    "entry_text",
    "eye",
    "hstack",
    "inertia",
    "irreducible_factors",
    "is_positive_definite",
    "is_positive_semidefinite",
    "jordan_decomposition",
    "kron",
    "matrix",
    "monic",
    "polynomial",
    "polynomial_at",
    "rational",
    "s",
    "solve_lyapunov",
    "solve_sylvester",
    "vstack",
    "zeros",
]
