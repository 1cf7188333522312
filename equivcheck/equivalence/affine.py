"""Linear equations in unknown matrices, and a solution that is invertible and has small entries."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import accumulate, islice

from flint import fmpq, fmpq_mat

from ..algebra import Matrix, hstack, vstack
from .lattice import MAX_DIMENSION, short_basis
from .modular import residue

Shape = tuple[int, int]
Term = tuple[Matrix, int, Matrix]  # (L, i, R) stands for L Xᵢ R
Equation = tuple[Sequence[Term], Matrix]  # a sum of terms, and the matrix that it must equal


@dataclass(frozen=True)
class AffineSpace:
    """The row ``point`` plus all combinations of the independent rows of ``directions``."""

    point: Matrix
    directions: Matrix

    @classmethod
    def of_solutions(cls, A: Matrix, b: Matrix) -> AffineSpace | None:
        """The solutions of A x = b, for one column b, written as rows; None if there are none."""
        return cls._of_kernel(hstack(A, -b))

    @classmethod
    def of_equations(cls, shapes: Sequence[Shape], equations: Sequence[Equation]) -> AffineSpace | None:
        """The solutions X₀, X₁, … of matrix equations, flattened into rows; None if there are none."""
        *starts, unknowns = accumulate((m * n for m, n in shapes), initial=0)
        system, top = fmpq_mat(sum(b.nrows * b.ncols for _, b in equations), unknowns + 1), 0
        for terms, b in equations:
            for L, index, R in terms:
                right = _nonzero_entries(R)
                for i, k, x in _nonzero_entries(L):
                    row, column = top + i * b.ncols, starts[index] + k * R.nrows
                    for l, j, y in right:
                        system[row + j, column + l] += x * y
            for i, j, x in _nonzero_entries(b):
                system[top + i * b.ncols + j, unknowns] = -x
            top += b.nrows * b.ncols
        return cls._of_kernel(Matrix.from_flint(system))

    @classmethod
    def _of_kernel(cls, augmented: Matrix) -> AffineSpace | None:
        """The x with (x, 1) in the kernel. Only the last vector of an echelon basis can end in 1."""
        kernel = augmented.right_kernel_basis().T
        if not kernel.nrows or not kernel[-1, -1]:
            return None
        return cls(kernel[-1, :-1], kernel[:-1, :-1])

    @property
    def dimension(self) -> int:
        return self.directions.nrows

    def member(self, coefficients: Sequence[int]) -> Matrix:
        return self.point + Matrix([coefficients]) @ self.directions

    def __contains__(self, row: Matrix) -> bool:
        return vstack(self.directions, row - self.point).rank() == self.dimension

    def invertible_member(self, shapes: Sequence[Shape], squares: int) -> list[Matrix]:
        """A small member, cut into ``shapes``, whose first ``squares`` matrices are invertible.

        The caller has proved that there is one.
        """
        row = None
        if 0 < self.dimension <= MAX_DIMENSION:
            with suppress(ZeroDivisionError):
                guess = short_basis(residue(self.point).entries(), residue(self.directions).tolist())
                row = guess and AffineSpace(*guess).sparse_member(shapes[:squares])
        if row is None or row not in self:
            row = self.sparse_member(shapes[:squares]) or first_acceptable(
                self.member, self.dimension, lambda row: not _deficiency(row, shapes[:squares])
            )
        return unflatten(row, *shapes)

    def sparse_member(self, shapes: Sequence[Shape]) -> Matrix | None:
        """A member that starts with invertible matrices of these shapes, if a short search finds one.

        Directions are added one at a time while they raise the rank, which keeps the inverses small too. If
        that stalls, a few sums with random signs are tried.
        """
        best, missing = self.point, _deficiency(self.point, shapes)
        for direction in self.directions:
            if not missing:
                break
            step = Matrix([direction]) * (1 if next(filter(None, direction)) > 0 else -1)
            if (less := _deficiency(best + step, shapes)) < missing:
                best, missing = best + step, less
        if not missing:
            return best
        members = map(self.member, islice(_growing_coefficients(self.dimension), 12))
        return next((row for row in members if not _deficiency(row, shapes)), None)


def _deficiency(row: Matrix, shapes: Sequence[Shape]) -> int:
    return sum(M.nrows - M.rank() for M in unflatten(row, *shapes))


def first_acceptable(
    member: Callable[[Sequence[int]], Matrix], dimension: int, acceptable: Callable[[Matrix], bool]
) -> Matrix:
    """The first acceptable member for seeded random coefficients of slowly growing size.

    The caller has proved that one exists. The others are then the zeros of a nonzero determinant, so by the
    Schwartz–Zippel lemma a try fails ever more rarely: chance affects only the time taken.
    """
    return next(filter(acceptable, map(member, _growing_coefficients(dimension))))


def _growing_coefficients(dimension: int) -> Iterator[list[int]]:
    rng = random.Random(0)
    for attempt in range(800):
        radius = 2 ** (attempt // 4)
        yield [rng.randint(-radius, radius) for _ in range(dimension)]
    raise AssertionError("no invertible solution was found where one must exist")


def _nonzero_entries(M: Matrix) -> list[tuple[int, int, fmpq]]:
    return [(i, j, x) for i, row in enumerate(M.flint.tolist()) for j, x in enumerate(row) if x]


def flatten(M: Matrix) -> Matrix:
    """The rows of M, joined into one."""
    return Matrix([[x for row in M for x in row]])


def unflatten(row: Matrix, *shapes: Shape) -> list[Matrix]:
    """Cut the start of a row into matrices of the given shapes, each filled row by row."""
    if not row.is_rational():
        entries = iter(row[0])
        return [Matrix([list(islice(entries, n)) for _ in range(m)], n) for m, n in shapes]
    entries = iter(row.flint.entries())
    return [Matrix.from_flint(fmpq_mat(m, n, list(islice(entries, m * n)))) for m, n in shapes]
