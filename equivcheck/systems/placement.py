"""How few actuators or sensors a dynamics matrix needs, and where to put them."""

from __future__ import annotations

import random
from typing import Any

from flint import nmod_mat

from ..algebra import Matrix, eye, irreducible_factors
from ..errors import ShapeError
from .statespace import StateSpace

_PRIME = 2**61 - 1


def cyclic_index(A: Any) -> int:
    """The least number of inputs that can make A controllable, and of outputs that can make it observable.

    It is the largest geometric multiplicity of an eigenvalue, and 0 for a matrix with no rows. It is usually
    1, or else the number of integrators, and then a B of that width that controls A modulo a prime settles
    it. Otherwise each repeated irreducible factor f of det(sI − A) has roots of multiplicity
    nullity(f(A)) / deg f.

    >>> cyclic_index([[1, 0, 0], [0, 1, 0], [0, 0, 2]])
    2
    """
    A = Matrix(A)
    if A.nrows != A.ncols:
        raise ShapeError(f"A must be square, not {A.nrows}×{A.ncols}")
    if not A.is_rational():
        return len(A.invariant_factors())
    if _suffice(A, 1):
        return min(A.nrows, 1)
    index = max(1, A.nrows - A.rank(), A.nrows - (A - eye(A.nrows)).rank())  # in continuous or discrete time
    if index > 1 and _suffice(A, index):
        return index
    chi = A.charpoly()
    for f, excess in irreducible_factors(chi.gcd(chi.derivative())):
        if excess >= index:  # the algebraic multiplicity, excess + 1, bounds the geometric one
            index = max(index, (A.nrows - f(A).rank()) // f.degree())
    return index


def _suffice(A: Matrix, count: int) -> bool:
    """True only if ``count`` inputs can control A, as vectors independent modulo a prime are so over Q."""
    n, rng = A.nrows, random.Random(0)
    step = nmod_mat(A.flint.numer_denom()[0], _PRIME).transpose()
    V = nmod_mat(count, n, [rng.randrange(_PRIME) for _ in range(count * n)], _PRIME)
    rows = []
    for _ in range(n + 1 - count):  # the longest chain that ``count`` independent columns can have
        rows += V.tolist()
        V *= step
    return nmod_mat(len(rows), n, [x for row in rows for x in row], _PRIME).rank() == n


def least_actuators(A: Any) -> Matrix:
    """A matrix B with ``cyclic_index(A)`` columns, the fewest possible, that makes (A, B) controllable.

    Almost every B of that width will do. Candidates come from a fixed pseudorandom sequence, with entries
    0 and 1 at first and larger integers later, and the first that passes the exact test is returned.

    >>> A = [[1, 0, 0], [0, 1, 0], [0, 0, 2]]
    >>> B = least_actuators(A)
    >>> B.ncols, StateSpace(A, B).is_controllable()
    (2, True)
    """
    A = Matrix(A)
    count, rng = cyclic_index(A), random.Random(0)
    B = Matrix.from_function(A.nrows, count, lambda i, j: int(i % count == j))
    largest = 1
    while not StateSpace(A, B).is_controllable():
        B = Matrix([[rng.randint(0, largest) for _ in range(count)] for _ in range(A.nrows)])
        largest *= 2
    return B


def least_sensors(A: Any) -> Matrix:
    """A matrix C with ``cyclic_index(A)`` rows, the fewest possible, that makes (A, C) observable."""
    return least_actuators(Matrix(A).T).T
