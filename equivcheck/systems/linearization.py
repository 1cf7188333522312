"""A polynomial matrix as C (E − sA)⁻¹ B, read off the block Hankel matrix of its coefficients."""

from typing import NamedTuple

from flint import fmpq_poly

from ..algebra import Matrix, PolyMatrix, block, s, zeros
from ..algebra.fields.symbolic import formal_degree


class Linearization(NamedTuple):
    """Constant matrices of least size with P(s) = C (E − sA)⁻¹ B. E is invertible and E⁻¹A nilpotent."""

    E: Matrix
    A: Matrix
    B: Matrix
    C: Matrix

    def resolvent_times(self, X: Matrix) -> PolyMatrix:
        """(E − sA)⁻¹ X, a polynomial matrix: the geometric series in sE⁻¹A ends."""
        inverse = self.E.inverse()
        total, term, power = PolyMatrix(zeros(*X.shape)), inverse @ X, 0
        while not term.is_zero():
            total, term, power = total + term * s**power, inverse @ (self.A @ term), power + 1
        return total


def quotient(P: PolyMatrix, power: int) -> PolyMatrix:
    """The polynomial part of P / s^power."""
    return PolyMatrix([[p.right_shift(power) for p in row] for row in P._stored], P.ncols)


def _hankel(P: PolyMatrix) -> Matrix:
    """The block Hankel matrix [P_{i+j}], with a last block column of zeros."""
    size = max(P.degree(), 0) + 1
    terms = [P.coefficient(k) for k in range(size)] + [zeros(*P.shape)] * size
    return block([terms[i : i + size + 1] for i in range(size)])


def poles_at_infinity(P: PolyMatrix) -> int:
    """The McMillan degree, as the rank of the Hankel matrix of P₁, P₂, …: constant arithmetic only.

    The rows and columns that the degrees show to be zero are left out.
    """
    rows, degree = P._stored, fmpq_poly.degree if P.is_rational() else formal_degree
    degrees = [list(map(degree, row)) for row in rows]
    columns = [(j, k) for j, column in enumerate(zip(*degrees)) for k in range(1, max(column) + 1)]
    hankel = [
        [row[j][i + k] for j, k in columns]
        for row, bounds in zip(rows, degrees)
        for i in range(max(bounds, default=0))
    ]
    return Matrix._of(hankel, len(columns)).rank()


def linearize(P: PolyMatrix) -> Linearization:
    """The construction of Bosgra and Van der Weiden (1981), on the first independent rows and columns.

    E is that submatrix of the Hankel matrix [P_{i+j}], A the same submatrix of [P_{i+j+1}], B those rows
    of the first block column and C those columns of the first block row.
    """
    hankel = _hankel(P)
    rows, columns = hankel.T.rref()[1], hankel.rref()[1]
    return Linearization(
        E=hankel[rows, columns],
        A=hankel[rows, [j + P.ncols for j in columns]],
        B=hankel[rows, : P.ncols],
        C=hankel[: P.nrows, columns],
    )
