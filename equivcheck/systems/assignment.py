"""State feedback that gives A + B F a prescribed characteristic polynomial, or prescribed invariant factors.

Feedback can turn the denominator H diag(s^kᵢ) + L Ψ(s) of (sI − A)⁻¹ B into H P(s), for any P with the column
degrees kᵢ and the leading column coefficients I. So each design builds such a P.
"""

import numbers
import re
from collections.abc import Iterable, Sequence
from itertools import accumulate
from math import prod
from typing import Any

from flint import fmpq, fmpq_poly

from ..algebra import (
    Matrix,
    PolyMatrix,
    companion,
    diag,
    entry_text,
    eye,
    hstack,
    monic,
    polynomial,
    rational,
    s,
    zeros,
)
from ..algebra.echelon import complement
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
    """Start from the diagonal matrix of the factors, and move degrees from column to column (Rosenbrock)."""
    chains, wanted = Krylov(system.A, system.B), ZeroStructure(factors).finite[::-1]
    if not chains.is_full():
        raise EquivcheckError("invariant factors can be placed only for a controllable model")
    m, order = system.inputs, sorted(range(system.inputs), key=lambda i: -chains.lengths[i])
    indices, degrees = [chains.lengths[i] for i in order], [p.degree() for p in wanted]
    degrees += [0] * (m - len(degrees))
    partial_sums = zip(accumulate(degrees), accumulate(indices))
    if len(degrees) > m or sum(degrees) != system.order or any(d < k for d, k in partial_sums):
        raise EquivcheckError(
            f"no feedback gives invariant factors of degrees {sorted(filter(None, degrees))}: they must "
            f"majorise the controllability indices {sorted(filter(None, indices))}, with the same sum"
        )
    P = PolyMatrix(diag([*wanted, *[1] * (m - len(wanted))]))
    while degrees != indices:
        i = next(i for i in range(m) if degrees[i] > indices[i])
        j = next(j for j in range(m) if degrees[j] < indices[j])
        unit = eye(m)[:, i] @ eye(m)[j, :]
        P = (eye(m) + unit * s) @ P
        P = P @ (eye(m) - unit.T * (s ** (degrees[i] - degrees[j] - 1) * P[i, i][degrees[i]]))
        degrees[i], degrees[j] = degrees[i] - 1, degrees[j] + 1
        P = P.coefficient(degrees).inverse() @ P
    back = [order.index(i) for i in range(m)]
    return _gain(system, chains, -lower_coefficients(P[back, back], chains.lengths))


def _gain(system: StateModel, chains: Krylov, K: Matrix) -> Matrix:
    """The F that gives P = diag(s^kᵢ) − K Ψ(s). It is zero on a complement of the reachable subspace."""
    n, D = system.order, chains.denominator()
    T = hstack(controller_basis(system, D), eye(n)[:, complement(chains.span[1], n)])
    F = lower_coefficients(D, chains.lengths) + D.coefficient(chains.lengths) @ K
    return hstack(F, zeros(F.nrows, n - F.ncols)) @ T.inverse()


def _is_polynomial(value: Any) -> bool:
    return isinstance(value, str) or hasattr(value, "degree")


def _with_roots(roots: Iterable[Any]) -> fmpq_poly:
    """The monic polynomial with these roots, of which the complex ones come in conjugate pairs."""
    factors, unpaired = [], list[tuple[fmpq, fmpq]]()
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
    return prod(factors, start=polynomial(1))


def _real_and_imaginary(z: Any) -> Sequence[fmpq]:
    if isinstance(z, str) and _IMAGINARY.search(z):
        if (line := polynomial(_IMAGINARY.sub("s", z))).degree() > 1:
            raise EquivcheckError(f"write a complex pole as a + bj, not as {z!r}")
        return line[0], line[1]
    if isinstance(z, numbers.Complex) and not isinstance(z, numbers.Real):
        return rational(z.real), rational(z.imag)
    if getattr(z, "is_number", False):  # SymPy's
        return [rational(part) for part in z.as_real_imag()]
    return rational(z), rational(0)
