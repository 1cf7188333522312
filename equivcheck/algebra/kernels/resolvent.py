"""C (sI − A)⁻¹ B + D over Q, in lowest terms.

For a monic p, Horner's rule X ← A X + pₖ B gives the coefficients of p(s) (sI − A)⁻¹ B, and ends in p(A) B.
Any p with p(A) B = 0 serves as the denominator, so a guess at the characteristic polynomial checks itself.
"""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from flint import fmpq_mat, fmpq_poly, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from ..fields import Value
from ..fields.functions import RationalFunction, coprime_quotient, quotient
from .krylov import charpoly
from .tables import Rows, transposed

Table = TypeVar("Table", fmpz_mat, fmpq_mat)

_PRIME = 2**61 - 1
_SHORT = 50  # bits; shorter residues are likely to be the coefficients themselves


def transfer_entries(A: fmpq_mat, B: fmpq_mat, C: fmpq_mat, D: fmpq_mat) -> Rows:
    """The rows of the transfer matrix."""
    p, m = D.nrows(), D.ncols()
    if p < m:
        return transposed(transfer_entries(A.transpose(), C.transpose(), B.transpose(), D.transpose()), p)
    if not (m and A.nrows()):
        return [[quotient(x, 1) for x in row] for row in D.tolist()]
    entries = [x + direct if direct else x for x, direct in zip(_strictly_proper(A, B, C), D.entries())]
    return [entries[i * m : (i + 1) * m] for i in range(p)]


def _strictly_proper(A: fmpq_mat, B: fmpq_mat, C: fmpq_mat) -> list[RationalFunction]:
    """In t = a s, for the denominator a of A, all is whole. That pays unless most powers of a cancel."""
    (Z, a), (V, b), (W, c) = A.numer_denom(), B.numer_denom(), C.numer_denom()
    n, t, residues = A.nrows(), fmpz_poly([0, a]), nmod_mat(Z, _PRIME).charpoly()
    p = fmpz_poly([(int(x) + _PRIME // 2) % _PRIME - _PRIME // 2 for x in residues.coeffs()])
    steps = _horner(Z, V, p.coeffs()) if p.height_bits() <= _SHORT else []
    if steps and Z * steps[-1] == V * -p[0]:
        d = fmpq_poly(p(t), a**n)
    else:
        d = charpoly(A)
        if 2 * d.denom().bit_length() < n * (a.bit_length() - 1):
            return [quotient(fmpq_poly(q), d) for q in _by_entry(C, _horner(A, B, d.coeffs()))]
        steps = _horner(Z, V, [x * a ** (n - k) // d.denom() for k, x in enumerate(d.numer().coeffs())])
    scale, entries = a ** (n - 1) * b * c, []
    for q in map(fmpz_poly, _by_entry(W, steps)):
        is_coprime = nmod_poly(q, _PRIME).gcd(residues).degree() == 0  # as p is monic, a factor would show
        entries.append((coprime_quotient if is_coprime else quotient)(fmpq_poly(q(t), scale), d))
    return entries


def _horner(A: Table, B: Table, coefficients: Sequence[Value]) -> list[Table]:
    """The coefficients of p(s) (sI − A)⁻¹ B, highest first."""
    steps = [B]
    for c in coefficients[-2:0:-1]:
        steps.append(A * steps[-1] + B * c)
    return steps


def _by_entry(C: Table, steps: list[Table]) -> Iterator[list[Value]]:
    """The coefficients of each entry of the numerator, lowest first."""
    return map(list, zip(*((C * X).entries() for X in reversed(steps))))
