"""State feedback that gives A + B F a prescribed characteristic polynomial, or prescribed invariant factors.

Under feedback the controllable part is the Brunovsky pair (A₀, B₀), with chains of lengths kᵢ. Each design
chooses a K for A₀ + B₀ K, and takes it back to the model's coordinates.
"""

import numbers
import re
from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import prod
from operator import matmul
from random import Random
from typing import Any

from ..algebra import (
    Matrix,
    Polynomial,
    Rational,
    block_diag,
    companion,
    entry_text,
    eye,
    hstack,
    monic,
    polynomial,
    rational,
    s,
    vstack,
    zeros,
)
from ..algebra.kernels.tables import complement
from ..algebra.krylov import Krylov
from ..errors import EquivcheckError
from .forms import controller_basis
from .integrators import lower_coefficients
from .model import StateModel
from .time_base import in_variable
from .zero_structure import ZeroStructure

_IMAGINARY = re.compile(r"(?<![A-Za-z_])[ij]\b")


def place(system: StateModel, poles: Any) -> Matrix:
    """The chains of the controllable part are joined into one companion matrix."""
    target = (
        _with_roots(poles) if isinstance(poles, Iterable) and not _is_polynomial(poles) else polynomial(poles)
    )
    if target.degree() != system.order:
        raise EquivcheckError(
            f"a model of order {system.order} has as many poles to place, not {max(target.degree(), 0)}"
        )
    chains = Krylov(system.A, system.B)
    fixed = chains.quotient().charpoly()
    movable, remainder = divmod(monic(target), fixed)
    if remainder:
        missing = monic(fixed // fixed.gcd(target))
        which = f"mode at {entry_text(-missing[0])}"
        if missing.degree() > 1:
            which = f"modes at the roots of {in_variable(entry_text(missing), system.sample_time)}"
        raise EquivcheckError(f"no feedback moves the uncontrollable {which}, which the poles must include")
    closed, r = companion(movable), sum(chains.lengths)
    rows = [closed[end - 1] if k else [0] * r for k, end in zip(chains.lengths, accumulate(chains.lengths))]
    return _gain(system, chains, Matrix(rows, r))


def place_invariant_factors(system: StateModel, factors: Iterable[Any]) -> Matrix:
    """The rows wᵢ Jᵏ with k < kᵢ carry a matrix J with these factors into the chains, if they are a basis.

    By Rosenbrock's theorem some rows wᵢ give a basis, and then almost all do.
    """
    chains, wanted = Krylov(system.A, system.B), ZeroStructure(factors).finite
    if not chains.is_full():
        raise EquivcheckError("invariant factors can be placed only for a controllable model")
    n, degrees, indices = system.order, [p.degree() for p in wanted], sorted(filter(None, chains.lengths))
    if sum(degrees) != n or any(d < k for d, k in zip(accumulate(degrees[::-1]), accumulate(indices[::-1]))):
        raise EquivcheckError(
            f"no feedback gives invariant factors of degrees {degrees}: they must majorise the "
            f"controllability indices {indices}, with the same sum"
        )
    J, rng, bound = block_diag(*map(companion, wanted)), Random(0), 1
    while True:
        W = Matrix([[rng.randint(-bound, bound) for _ in range(n)] for _ in chains.lengths], n)
        rows = [list(accumulate([J] * k, matmul, initial=W[i, :])) for i, k in enumerate(chains.lengths)]
        X = vstack(zeros(0, n), *(row for chain in rows for row in chain[:-1]))
        if X.is_invertible():
            return _gain(system, chains, vstack(zeros(0, n), *(chain[-1] for chain in rows)) @ X.inverse())
        bound *= 2


def _gain(system: StateModel, chains: Krylov, K: Matrix) -> Matrix:
    """The F that gives A₀ + B₀ K. It is zero on a complement of the reachable subspace."""
    n, D = system.order, chains.denominator()
    T = hstack(controller_basis(system, D), eye(n)[:, complement(chains.span[1], n)])
    F = lower_coefficients(D, chains.lengths) + D.coefficient(chains.lengths) @ K
    return hstack(F, zeros(F.nrows, n - F.ncols)) @ T.inverse()


def _is_polynomial(value: Any) -> bool:
    return isinstance(value, str) or hasattr(value, "degree")


def _with_roots(roots: Iterable[Any]) -> Polynomial:
    """The monic polynomial with these roots, of which the complex ones come in conjugate pairs."""
    factors, unpaired = [], list[tuple[Rational, Rational]]()
    for x, y in map(_real_and_imaginary, roots):
        if not y:
            factors.append(s - x)
        elif (x, -y) in unpaired:
            unpaired.remove((x, -y))
            factors.append((s - x) ** 2 + y * y)
        else:
            unpaired.append((x, y))
    for x, y in unpaired:
        raise EquivcheckError(f"the pole with real part {x} and imaginary part {y} lacks its conjugate")
    return polynomial(prod(factors))


def _real_and_imaginary(z: Any) -> Sequence[Rational]:
    if isinstance(z, str) and _IMAGINARY.search(z):
        if (line := polynomial(_IMAGINARY.sub("s", z))).degree() > 1:
            raise EquivcheckError(f"write a complex pole as a + bj, not as {z!r}")
        return line[0], line[1]
    if isinstance(z, numbers.Complex) and not isinstance(z, numbers.Real):
        return rational(z.real), rational(z.imag)
    if getattr(z, "is_number", False):  # SymPy's
        return [rational(part) for part in z.as_real_imag()]
    return rational(z), rational(0)
