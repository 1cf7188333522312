"""Enclosures of a matrix's eigenvalues, from Gershgorin's discs in a basis of approximate eigenvectors.

NumPy proposes the basis. Any basis is valid, and all that follows from it is in ball arithmetic.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce

import numpy
from flint import acb, arb, arb_mat, ctx, fmpq
from numpy.typing import NDArray

from .isolation import overlapping
from .sparsity import Sparse

Floats = NDArray[numpy.floating]

_BITS = 160
_CORRECTION_BITS = 40
_PASSES = 4
_SWEEPS = 100


def enclosures(A: Sparse, proposed: list[complex]) -> Iterator[list[tuple[acb, int]]]:
    """Ever tighter boxes, with the number of eigenvalues in each, until floating point has no more to offer.

    The pencil sG − N is always sI − A in other bases, and each pass brings it nearer to sI − Λ. Λ is real and
    block diagonal, with [a b; −b a] for the eigenvalues a ± ib. ``proposed`` is kept at NumPy's eigenvalues.
    """
    pencil: tuple[arb_mat, arb_mat] | None = None
    for _ in range(_PASSES):
        with ctx.workprec(_BITS), numpy.errstate(all="ignore"):
            try:
                pencil, values = _diagonalized(A, pencil)
            except (numpy.linalg.LinAlgError, OverflowError):
                return
            proposed[:] = values
            found = _clusters(*pencil, [z.imag > 0 for z in values])
        if found:
            yield found


def _diagonalized(
    A: Sparse, pencil: tuple[arb_mat, arb_mat] | None
) -> tuple[tuple[arb_mat, arb_mat], list[complex]]:
    """One pass: (G, N) in new bases, and the proposed eigenvalues in the order of the rows."""
    if pencil is None:
        G, (N, M) = None, _balanced(A)
    else:
        (G, N), M = pencil, numpy.linalg.solve(*map(_midpoints, pencil))
    # The QR algorithm keeps small eigenvalues accurate where the large entries come first.
    order = numpy.argsort(-abs(M).sum(axis=0) - abs(M).sum(axis=1), kind="stable")
    values, vectors = numpy.linalg.eig(M[numpy.ix_(order, order)])
    X = numpy.empty_like(M)
    X[order] = _rounded(numpy.where(values.imag < 0, -vectors.imag, vectors.real).T).T
    right = arb_mat(X.tolist())
    GX = right if G is None else G * right
    left = arb_mat(_rounded(numpy.linalg.inv(X if G is None else _midpoints(GX))).tolist())
    return (left * GX, left * (N * right)), values.astype(complex).tolist()


def _clusters(G: arb_mat, N: arb_mat, pairs: list[bool]) -> list[tuple[acb, int]] | None:
    """With F = I − G of norm below 1/2, the eigenvalues are those of M = N + F N + F² M. None if F is larger.

    ``pairs`` tells for each row whether a block of two begins there.
    """
    n, F = len(pairs), 1 - G
    magnitudes = arb_mat(n, n, list(map(abs, F.entries())))
    errors = magnitudes * arb_mat(n, 1, [1] * n)
    if not all(x < 0.5 for x in errors.entries()):
        return None
    with ctx.workprec(_CORRECTION_BITS):
        correction = F * N
    rows = (N + correction).tolist()
    centres = _take_blocks(rows, pairs)
    rest = [sum(map(abs, row), arb(0)).upper() for row in rows]
    norm = 2 * max((r + abs(z.real) + abs(z.imag)).upper() for r, z in zip(rest, centres))  # of M
    tails = (magnitudes * errors * norm).entries()  # the row sums of |F² M|
    # In the basis [1 1; i −i] of each block, Λ is diagonal, and a row of the rest sums to at most this.
    partners = [i + 1 if pairs[i] else i - 1 if i and pairs[i - 1] else i for i in range(n)]
    radii = [(rest[i] + tails[i] + rest[j] + tails[j]).upper() for i, j in enumerate(partners)]
    boxes = [_box(z, r) for z, r in zip(centres, radii)]
    groups = overlapping(boxes)
    for i, factor in _isolated(centres, radii):
        j = partners[i]
        on_diagonal = abs(rows[i][i] + rows[j][j]) + abs(rows[i][j] - rows[j][i]) + tails[i] + tails[j]
        boxes[i] = _box(centres[i], on_diagonal + factor * radii[i])
    return [(reduce(acb.union, [boxes[i] for i in group]), len(group)) for group in groups]


def _take_blocks(rows: list[list[arb]], pairs: list[bool]) -> list[acb]:
    """Subtract the Λ that leaves nothing on the complex diagonal, in place, and give its eigenvalues."""
    centres: list[acb] = []
    for i, is_pair in enumerate(pairs):
        if is_pair:
            top, bottom = rows[i : i + 2]
            a, b = ((top[i] + bottom[i + 1]) / 2).mid(), ((top[i + 1] - bottom[i]) / 2).mid()
            top[i : i + 2] = top[i] - a, top[i + 1] - b
            bottom[i : i + 2] = bottom[i] + b, bottom[i + 1] - a
            centres += [acb(a, b), acb(a, -b)]
        elif len(centres) == i:
            centres.append(acb(a := rows[i][i].mid()))
            rows[i][i] -= a
    return centres


def _isolated(centres: list[acb], radii: list[arb]) -> Iterator[tuple[int, arb]]:
    """The discs that can be shrunk, each with the factor.

    Let disc i have room ρ around its centre, clear of every other disc, and let r be the largest radius.
    Scaling row i by t = 2r / ρ < 1, and column i by 1 / t, widens no other disc by more than ρ / 2.
    """
    points, largest = numpy.array(list(map(complex, centres))), max(radii)
    gaps = [numpy.delete(abs(points - z), i).min() / 3 for i, z in enumerate(points)]
    room = [max(arb(float(gap)), r) for gap, r in zip(gaps, radii)]
    for i, *others in overlapping([_box(z, r) for z, r in zip(centres, room)]):
        if not others and (factor := 2 * largest / room[i]) < 1:
            yield i, factor


def _box(centre: acb, radius: arb) -> acb:
    spread = arb(0, radius.upper())
    return centre + acb(spread, spread)


def _balanced(A: Sparse) -> tuple[arb_mat, Floats]:
    """A under a diagonal similarity by powers of two that evens out its rows and columns; also as floats."""
    M, N = numpy.zeros((A.nrows, A.nrows)), arb_mat(A.nrows, A.nrows)
    for i, row in enumerate(A.rows):
        M[i, list(row)] = [float(arb(x)) for x in row.values()]
    balancing = _balance(_finite(M))
    exponents = _symmetrizing(M)
    M = numpy.ldexp(M, exponents - exponents[:, None])
    powers = [arb(fmpq(2) ** k) for k in (balancing + exponents).tolist()]
    for i, row in enumerate(A.rows):
        for j, x in row.items():
            N[i, j] = x * powers[j] / powers[i]
    return N, _finite(M)


def _balance(M: Floats) -> NDArray[numpy.int64]:
    """Balance M in place by Osborne's iteration, and give the exponents. SciPy's is slow to load."""
    exponents = numpy.zeros(len(M), dtype=numpy.int64)
    for _ in range(_SWEEPS):
        before = exponents.copy()
        for i in range(len(M)):
            column, row = numpy.linalg.norm(M[:, i]), numpy.linalg.norm(M[i])
            if 1e-100 < row / column < 1e100:
                k = round(numpy.log2(row / column) / 2)
                if column * 2.0**k + row / 2.0**k < 0.95 * (column + row):
                    M[:, i] *= 2.0**k
                    M[i] /= 2.0**k
                    exponents[i] += k
        if (before == exponents).all():
            break
    return exponents


def _symmetrizing(M: Floats) -> NDArray[numpy.int64]:
    """Exponents that bring |mᵢⱼ| and |mⱼᵢ| together by least squares, if that lowers the norm, or else zeros.

    Balancing sees nothing wrong with a discretised flow, whose eigenvectors grow exponentially along it.
    """
    linked = (M != 0) & (M.T != 0)
    logarithms = numpy.log2(numpy.where(linked, abs(M), 1))
    laplacian = numpy.diag(linked.sum(axis=1) + 1e-9) - linked
    x = numpy.linalg.solve(laplacian, (logarithms - logarithms.T).sum(axis=1) / 2)
    scaled = M * numpy.exp2(numpy.where(M != 0, x - x[:, None], 0))
    return numpy.rint(x * (numpy.linalg.norm(scaled) < numpy.linalg.norm(M))).astype(numpy.int64)


def _finite(M: Floats) -> Floats:
    if not numpy.isfinite(M).all():
        raise OverflowError
    return M


def _midpoints(M: arb_mat) -> Floats:
    return _finite(numpy.array(list(map(float, M.entries()))).reshape(M.nrows(), M.ncols()))


def _rounded(M: Floats) -> Floats:
    """Each row without what lies far below its largest entry, since that would only slow the products."""
    unit = numpy.ldexp(1.0, numpy.frexp(abs(M).max(axis=1, keepdims=True))[1] - 90)
    return _finite(numpy.rint(M / unit) * unit)
