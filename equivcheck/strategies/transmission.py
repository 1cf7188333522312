"""Minimal systems with prescribed finite zeros: the canonical form of Morse (1973), scrambled."""

from collections.abc import Iterable, Iterator
from math import prod
from typing import Any

from flint import fmpq_poly
from hypothesis.strategies import SearchStrategy

from ..algebra import Matrix, block_diag, irreducible_factors, monic, polynomial, rational, s, zeros
from ..errors import EquivcheckError
from ..systems import StateSpace, brunovsky_pair
from ..systems.time_base import checked_sample_time
from .drawing import Draw, checked, from_recipe
from .leaves import choices, count_argument, matrices, orders
from .spectra import companions, invariant_factor_lists

_ATTEMPTS = 12


def _zero_polynomial(given: Any) -> fmpq_poly:
    if isinstance(given, Iterable) and not isinstance(given, (str, fmpq_poly)):
        return prod((s - rational(root) for root in given), start=polynomial(1))
    if not (p := polynomial(given)) or (p.degree() == 0 and p != 1):
        raise EquivcheckError(
            f'zeros must be a list or a polynomial, such as [-1, 2] or "s^2 + 1", not {given!r}'
        )
    return monic(p)


def _zero_dynamics(draw: Draw, p: fmpq_poly, most: int) -> Matrix:
    """Any matrix, up to similarity, with characteristic polynomial p and at most ``most`` cyclic parts."""
    parts = [polynomial(1)] * most
    for factor, power in irreducible_factors(p):
        for _ in range(power):
            parts[draw._choice(most)] *= factor
    return companions(parts)


def _morse_form(draw: Draw, p: fmpq_poly, outputs: int, inputs: int) -> StateSpace:
    """The zero dynamics beside chains of integrators: from an input to an output, or with one of them."""
    rank = min(outputs, inputs)
    rank -= draw._choice(rank) if draw._variant(2) else 0
    lengths = [draw(choices([1, 0, 1, 2, 3])) for _ in range(rank)]
    unread = brunovsky_pair([draw(choices([0, 1, 2])) for _ in range(inputs - rank)])
    undriven = brunovsky_pair([draw(choices([0, 1, 2])) for _ in range(outputs - rank)]).dual()
    Z, chains = _zero_dynamics(draw, p, rank), brunovsky_pair(lengths)
    heads = Matrix.from_function(rank, chains.order, lambda i, j: int(lengths[i] and j == sum(lengths[:i])))
    direct = Matrix.from_function(rank, rank, lambda i, j: int(i == j and not lengths[i]))
    return StateSpace(
        block_diag(Z, chains.A, unread.A, undriven.A),
        block_diag(zeros(Z.nrows, 0), chains.B, unread.B, undriven.B),
        block_diag(zeros(0, Z.nrows), heads, unread.C, undriven.C),
        block_diag(direct, zeros(outputs - rank, inputs - rank)),
    )


def _closed(draw: Draw, form: StateSpace) -> Iterator[StateSpace]:
    """The form under state feedback F and output injection K, which move no zero.

    Each further attempt adds to both, so that they get denser until the system is minimal.
    """
    A, B, C, D = form.A, form.B, form.C, form.D
    F, K = zeros(*B.T.shape), zeros(*C.T.shape)
    for attempt in range(_ATTEMPTS):
        F, K = F + draw(matrices(*F.shape)), K + draw(matrices(*K.shape))
        if attempt % 2:
            F, K = (M + Matrix.from_function(M.nrows, M.ncols, lambda i, j: (j + 1) ** i) for M in (F, K))
        yield StateSpace(A + B @ F + K @ (C + D @ F), B + K @ D, C + D @ F, D)


def systems_with_zeros(
    zeros: Any = None, *, inputs: Any = None, outputs: Any = None, sample_time: Any = None
) -> SearchStrategy[StateSpace]:
    """Minimal systems with exactly these finite zeros: a list of rational numbers, or their polynomial.

    Unless given, there are up to 4 zeros, and mostly 1 or 2 inputs and outputs. The transfer matrix may lack
    full rank. Zeros at infinity of order above 3 and minimal indices above 2 are not reached, so no proof may
    use these. Shrinks towards one input and output, and a relative degree of 1.
    """
    counts = orders(min_order=0, max_order=4).map(lambda n: (n,))
    any_zeros = invariant_factor_lists(degrees=counts).map(lambda factors: factors[0])
    wanted = any_zeros if zeros is None else checked(zeros, _zero_polynomial)
    inputs, outputs = (
        count_argument(inputs, "inputs", 1, [1, 2]),
        count_argument(outputs, "outputs", 1, [1, 2]),
    )
    sample_time = checked(sample_time, checked_sample_time)

    def recipe(draw: Draw) -> StateSpace:
        draw._sampled_only("systems with given zeros")
        form = _morse_form(draw, draw(wanted), draw(outputs), draw(inputs))
        x = draw._first(_closed(draw, form), StateSpace.is_minimal)
        L, R = draw._invertible(x.outputs), draw._invertible(x.inputs)
        mixed = StateSpace(x.A, x.B @ R, L @ x.C, L @ x.D @ R, sample_time=draw(sample_time))
        return mixed.transformed(draw._invertible(x.order))

    return from_recipe(recipe)
