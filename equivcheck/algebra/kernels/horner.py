"""Horner's rule X ← A X + B Dₖ over Z, for a polynomial matrix D(s) over Q that is given by its columns.

It runs through the coefficients of the polynomial part of (sI − A)⁻¹ B D(s), and ends in Σₖ Aᵏ B Dₖ.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import chain

from flint import fmpq_mat, fmpq_poly, fmpz, fmpz_mat, fmpz_poly

from .residues import Scaled
from .tables import Rows


def _steps(A: Scaled, V: fmpz_mat, columns: list[list[fmpz_poly]]) -> Iterator[Scaled]:
    """Highest power first. It cancels at every step, or powers of A's denominator would pile up."""
    (Z, a), entries = A, [p for row in zip(*columns) for p in row]
    X, scale = fmpz_mat(Z.nrows(), len(columns)), fmpz(1)
    for k in range(top := max(map(len, entries), default=0) - 1, -1, -1):
        added = V * fmpz_mat(V.ncols(), len(columns), [p[k] for p in entries])
        if k == top or a == 1:
            X = Z * X + added
        else:
            X, scale = Z * X + added * (scale * a), scale * a
            if (common := _large_factor(X, scale, a.isqrt())) != 1:
                X, scale = fmpz_mat(X.nrows(), X.ncols(), [x // common for x in X.entries()]), scale // common
        yield X, scale


def _large_factor(X: fmpz_mat, common: fmpz, least: fmpz) -> fmpz:
    """The gcd of ``common`` and the entries, or 1 if it is too small to be worth cancelling."""
    for x in X.entries():
        if (common := common.gcd(x % common)) <= least:
            return fmpz(1)
    return common


def _cleared(columns: Rows) -> tuple[list[list[fmpz_poly]], list[fmpz]]:
    scales = [reduce(fmpz.lcm, {p.denom() for p in column}, fmpz(1)) for column in columns]
    return [[p.numer() * (d // p.denom()) for p in column] for column, d in zip(columns, scales)], scales


def annihilates(A: Scaled, B: Scaled, columns: Rows) -> bool:
    """Whether Σₖ Aᵏ B Dₖ = 0, for a nonzero D."""
    *_, (rest, _) = _steps(A, B[0], _cleared(columns)[0])
    return not any(rest.entries())


def numerator(A: fmpq_mat, B: fmpq_mat, C: fmpq_mat, columns: Rows) -> Rows:
    """The rows of the polynomial part of C (sI − A)⁻¹ B D(s)."""
    (V, b), (W, c), (whole, scales) = B.numer_denom(), C.numer_denom(), _cleared(columns)
    degree = max(map(len, chain(*whole)), default=0) - 1
    steps = [step for _, step in zip(range(degree), _steps(A.numer_denom(), V, whole))]
    common = reduce(fmpz.lcm, (scale for _, scale in steps), fmpz(1))
    terms = [(W * X * (common // scale)).tolist() for X, scale in reversed(steps)]
    return [
        [fmpq_poly([M[i][j] for M in terms], common * b * c * d) for j, d in enumerate(scales)]
        for i in range(C.nrows())
    ]
