"""Checking a witness of full equivalence, of two polynomial matrices or of two systems.

The definitions are those of Hayton, Pugh and others, as Karampetakis and Vardulakis (1993) state them in
Definitions 5 and 7.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from ..algebra import PolyMatrix, block, eye, hstack, vstack
from ..errors import ShapeError
from .linearization import poles_at_infinity
from .model import PolynomialModel


class SystemTransformation(NamedTuple):
    """The blocks of [M 0; X I] P₁ = P₂ [N Y; 0 I], which leads from P₁ to P₂."""

    M: PolyMatrix
    N: PolyMatrix
    X: PolyMatrix
    Y: PolyMatrix

    def left(self) -> PolyMatrix:
        """[M 0; X I]."""
        return block([[self.M, 0], [self.X, eye(self.X.nrows)]])

    def right(self) -> PolyMatrix:
        """[N Y; 0 I]."""
        return block([[self.N, self.Y], [0, eye(self.Y.ncols)]])


def matrix_equivalence_failures(P1: Any, P2: Any, L: Any, R: Any) -> list[str]:
    """The conditions that keep L P₁ = P₂ R from being a full equivalence, in words; empty if it is one.

    [L P₂] must have full row rank, [P₁; −R] full column rank, and neither a finite or an infinite zero. Their
    McMillan degrees must be those of P₂ and of P₁.

    >>> matrix_equivalence_failures("1, 0", "1, s", "1", "1, -s; 0, 1")
    ['[P₁; −R] has McMillan degree 1, but P₁ has 0']
    """
    P1, P2, L, R = map(PolyMatrix, (P1, P2, L, R))
    if P1.nrows - P1.ncols != P2.nrows - P2.ncols:
        raise ShapeError("fully equivalent matrices have the same number of rows minus columns")
    _require_shapes(L=(L, P2.nrows, P1.nrows), R=(R, P2.ncols, P1.ncols))
    return [
        *([] if L @ P1 == P2 @ R else ["L P₁ is not P₂ R"]),
        *_compound_failures(hstack(L, P2), P2, "[L P₂]", "P₂"),
        *_compound_failures(vstack(P1, -R).T, P1, "[P₁; −R]", "P₁"),
    ]


def full_equivalence_failures(
    P1: PolynomialModel, P2: PolynomialModel, M: Any, N: Any, X: Any, Y: Any
) -> list[str]:
    """The conditions of full system equivalence that a witness fails, in words; empty if it is valid.

    They are those of `matrix_equivalence_failures` for L = [M 0; X I] and R = [N Y; 0 I].
    """
    if P1.W.shape != P2.W.shape:
        raise ShapeError("equivalent systems have the same numbers of inputs and of outputs")
    M, N, X, Y = witness = SystemTransformation(*map(PolyMatrix, (M, N, X, Y)))
    r1, r2 = P1.size, P2.size
    _require_shapes(M=(M, r2, r1), N=(N, r2, r1), X=(X, P1.outputs, r1), Y=(Y, r2, P1.inputs))
    return matrix_equivalence_failures(P1.matrix(), P2.matrix(), witness.left(), witness.right())


def _require_shapes(**wanted: tuple[PolyMatrix, int, int]) -> None:
    for name, (M, nrows, ncols) in wanted.items():
        if M.shape != (nrows, ncols):
            raise ShapeError(f"{name} must be {nrows}×{ncols}, not {M.nrows}×{M.ncols}")


def _compound_failures(compound: PolyMatrix, part: PolyMatrix, name: str, part_name: str) -> list[str]:
    """The failed conditions on a compound matrix that should have full row rank."""
    failures = [f"{name} {defect}" for defect in _defects(compound)]
    whole_degree, part_degree = poles_at_infinity(compound), poles_at_infinity(part)
    if whole_degree != part_degree:
        failures.append(f"{name} has McMillan degree {whole_degree}, but {part_name} has {part_degree}")
    return failures


def _defects(compound: PolyMatrix) -> list[str]:
    constant = [j for j, degree in enumerate(compound.column_degrees()) if degree == 0]
    if len(constant) >= compound.nrows and compound[:, constant].coefficient(0).rank() == compound.nrows:
        return []  # a constant right inverse leaves no room for a zero anywhere
    factors = compound.invariant_factors()
    found = {
        "does not have full rank": len(factors) < compound.nrows,
        "has a finite zero": any(p.degree() > 0 for p in factors),
        "has a zero at infinity": bool(compound.infinite_zero_orders()),
    }
    return [defect for defect, present in found.items() if present]
