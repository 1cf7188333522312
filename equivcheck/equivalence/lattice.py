"""Guessing the small members of an affine space from its image modulo a prime.

A basis over Q may have entries of thousands of digits where a member has entries of one. Modulo a prime the
size of the basis does not matter, and the small members are short vectors of a lattice, which LLL finds. All
that comes from here is a guess: the caller checks it over Q.
"""

from itertools import chain
from random import Random

from flint import fmpq_mat, fmpz_mat, nmod_mat

from ..algebra import Matrix
from .modular import PRIME

MAX_DIMENSION = 60  # beyond it, LLL takes many seconds
_SMALL = 2**29


def short_basis(point: list[int], directions: list[list[int]]) -> tuple[Matrix, Matrix] | None:
    """A small rational point and short integer directions that agree with the given ones modulo the prime.

    The directions may be fewer than those given. None means that no small point was found.
    """
    vectors = _short_vectors(nmod_mat([[1, *point], *([0, *row] for row in directions)], PRIME))
    if not any(row[0] for row in vectors):
        return None
    # Under a heavy weight on the denominator, all rows but the last come to have none.
    weight = 2 ** len(vectors) * _SMALL**2 * len(point)
    *rest, last = fmpz_mat([[row[0] * weight, *row[1:]] for row in vectors]).lll().tolist()
    kept = [row[1:] for row in rest if any(row)]
    small = fmpq_mat([last[1:]]) * weight / last[0]
    return Matrix.from_flint(small), Matrix.from_flint(fmpq_mat(len(kept), len(point), list(chain(*kept))))


def _short_vectors(spanning: nmod_mat) -> list[list[int]]:
    """Small integer vectors in the row space. A few random sums of the coordinates stand in for them all."""
    echelon, rank = spanning.rref()
    length, sums = spanning.ncols(), rank + 2
    signs = [byte % 3 - 1 for byte in Random(0).randbytes(length * sums)]
    sketch = (echelon * nmod_mat(length, sums, signs, PRIME)).tolist()
    lattice = fmpz_mat(rank + sums, rank + sums)
    for j in range(sums):
        lattice[j, rank + j] = PRIME
    for i in range(rank):
        lattice[sums + i, i] = 1
        for j in range(sums):
            lattice[sums + i, rank + j] = int(sketch[i][j])
    padding = [0] * (spanning.nrows() - rank)
    rows = [row[:rank] for row in lattice.lll(delta=0.75).tolist()[:rank]]
    candidates = [row + padding for row in rows if 0 < max(map(abs, row)) < _SMALL]
    if not candidates:
        return []
    half = PRIME // 2
    lifted = [
        [(int(x) + half) % PRIME - half for x in row]
        for row in (nmod_mat(candidates, PRIME) * echelon).tolist()
    ]
    return [row for row in lifted if max(map(abs, row)) < _SMALL]
