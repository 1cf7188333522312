"""System matrices with prescribed decoupling zeros."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from flint import fmpq_poly
from hypothesis.strategies import SearchStrategy

from ..algebra import (
    Matrix,
    PolyMatrix,
    block_diag,
    companion,
    eye,
    irreducible_factors,
    polynomial,
    s,
    zeros,
)
from ..errors import EquivcheckError
from ..systems import SystemMatrix, ZeroStructure
from .drawing import Draw, checked, from_recipe
from .equivalences import disguised
from .leaves import choices, index_lists, matrices
from .pairs import minimal_systems
from .spectra import invariant_factor_lists

_CORES = minimal_systems(indices=index_lists(max_order=3), outputs=choices([1, 2]))
_SIZES = choices([(), (), (1,), (1,), (2,), (1, 1), (3,), (1, 2)])


def _zero_structure(value: Any, name: str) -> ZeroStructure:
    if not isinstance(value, ZeroStructure):
        raise EquivcheckError(f"{name} must be a ZeroStructure, such as ZeroStructure(['s + 1'], [2])")
    return value


def _small_structure(draw: Draw, other: ZeroStructure | None) -> ZeroStructure:
    """Any structure with few zeros; often the ``other`` side's, so that the two can share modes."""
    if other and draw._variant(3) == 2:
        return other
    return ZeroStructure(draw(invariant_factor_lists(degrees=_SIZES)), draw(_SIZES))


def _shared(draw: Draw, d: fmpq_poly, e: fmpq_poly) -> fmpq_poly:
    """Any monic common divisor."""
    common = polynomial(1)
    for factor, power in irreducible_factors(d.gcd(e)):
        common *= factor ** draw._choice(power + 1)
    return common


def _chain(A: Matrix, d: fmpq_poly, e: fmpq_poly) -> tuple[Matrix, Matrix]:
    """For a companion matrix A, a column that misses the modes of d, and a row that misses those of e."""
    I = eye(A.nrows)
    d_of_A, e_of_A = (sum((A**k * c for k, c in enumerate(p.coeffs())), 0 * I) for p in (d, e))
    return d_of_A @ I[:, -1:], I[:1, :] @ e_of_A


def _hidden_parts(draw: Draw, unexcited: ZeroStructure, unseen: ZeroStructure) -> Iterator[SystemMatrix]:
    """One chain of modes for each pair of invariant polynomials d and e.

    The modes of a common divisor are hidden from both sides, so they are in the chain once. At infinity the
    same is done in 1/s, with one more state, which is no mode.
    """
    for d, e in zip_longest(unexcited.finite, unseen.finite, fillvalue=polynomial(1)):
        A = companion(d * e // _shared(draw, d, e))
        yield SystemMatrix(eye(A.nrows) * s - A, *_chain(A, d, e))
    for k, l in zip_longest(unexcited.infinite, unseen.infinite, fillvalue=0):
        N = companion(s ** (k + l + 1 - draw._choice(min(k, l) + 1)))
        yield SystemMatrix(eye(N.nrows) - N * s, *_chain(N, s**k, s**l))


def _couplings(draw: Draw, parts: list[SystemMatrix]) -> Iterator[tuple[PolyMatrix, ...]]:
    """(T, U, V, W) of the parts under output feedback, and with fewer signals; then of the parts alone."""
    T, U, V, W = (PolyMatrix(block_diag(*(getattr(part, name) for part in parts))) for name in "TUVW")
    (p, m), core = W.shape, parts[0].W.shape
    W += block_diag(draw(matrices(*core, sparse=True)) * s, zeros(p - core[0], m - core[1]))
    L, R = draw._invertible(p), draw._invertible(m)
    fed_back = T + U @ draw(matrices(m, p, sparse=True)) @ V
    outputs, inputs = L[: p - draw._choice(p), :], R[:, : m - draw._choice(m)]
    yield fed_back, U @ inputs, outputs @ V, outputs @ W @ inputs
    yield from ((denominator, U @ R, L @ V, L @ W @ R) for denominator in (fed_back, T))


def systems_with_decoupling_zeros(
    *, input_zeros: Any = None, output_zeros: Any = None
) -> SearchStrategy[SystemMatrix]:
    """Systems with exactly these input and output decoupling zeros, each a ``ZeroStructure``.

    A strongly irreducible system of order 1 to 3 is joined to modes that are hidden from the inputs, from
    the outputs or from both. Feedback couples the parts, and a full equivalence hides them. A side that is
    not given has a few zeros or none. Larger irreducible parts are not reached, so no proof may use these.
    Shrinks towards the plain direct sum.
    """
    wanted = [
        value if value is None else checked(value, _zero_structure, name)
        for name, value in (("input_zeros", input_zeros), ("output_zeros", output_zeros))
    ]

    def recipe(draw: Draw) -> SystemMatrix:
        draw._sampled_only("system matrices")
        given = [draw(structure) for structure in wanted]
        unexcited = _small_structure(draw, given[1]) if given[0] is None else given[0]
        unseen = _small_structure(draw, unexcited) if given[1] is None else given[1]

        def has_them(blocks: tuple[PolyMatrix, ...]) -> bool:
            if blocks[0].rank() < blocks[0].nrows:
                return False
            system = SystemMatrix(*blocks)
            found = (system.input_decoupling_zeros, system.output_decoupling_zeros)
            return all(zeros is None or of() == zeros for of, zeros in zip(found, given))

        parts = [SystemMatrix.from_model(draw(_CORES)), *_hidden_parts(draw, unexcited, unseen)]
        return disguised(draw, SystemMatrix(*draw._first(_couplings(draw, parts), has_them)))

    return from_recipe(recipe)
