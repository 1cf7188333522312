"""Exact matrices of numbers, polynomials and rational functions. Nothing here knows control theory."""

from . import parsing as parsing  # it teaches ``exact`` to read text
from .base import BaseMatrix, matrix
from .blocks import block, block_diag, diag, eye, hstack, kron, vstack, zeros
from .constant import Matrix, companion
from .fields import Polynomial, Rational, RationalFunction, entry_text, irreducible_factors, monic, polynomial, rational, s
from .fields import Value as Value
from .functionmatrix import KroneckerStructure, PolyMatrix, RationalMatrix

__all__ = [
    "BaseMatrix",
    "KroneckerStructure",
    "Matrix",
    "PolyMatrix",
    "Polynomial",
    "Rational",
    "RationalFunction",
    "RationalMatrix",
    "block",
    "block_diag",
    "companion",
    "diag",
    "entry_text",
    "eye",
    "hstack",
    "irreducible_factors",
    "kron",
    "matrix",
    "monic",
    "polynomial",
    "rational",
    "s",
    "vstack",
    "zeros",
]
