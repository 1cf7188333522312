"""Determinants, inverses and Smith–McMillan structure, against the definitions by minors."""

from itertools import pairwise
from math import prod
from random import Random

import pytest

from equivcheck.algebra import PolyMatrix, RationalFunction, RationalMatrix, eye, hstack, s
from equivcheck.algebra.fields import lcm
from equivcheck.errors import ShapeError, SingularError

from .samples import (
    ONE,
    dense,
    leibniz,
    minors,
    orders_by_minors,
    polynomial_matrix,
    rational_matrix,
    with_invariant_factors,
)

every_matrix = pytest.mark.parametrize(
    "G", [make(seed) for make in (polynomial_matrix, rational_matrix) for seed in range(35)], ids=lambda G: ""
)


@every_matrix
def test_rank_determinant_and_inverse(G):
    assert G.rank() == len(minors(G))
    assert G.is_invertible() == (G.shape == (G.rank(), G.rank()))
    n = min(G.shape)
    M = G[:n, :n]
    assert M.det() == leibniz(M)
    if leibniz(M):
        assert type(M.inverse()) is RationalMatrix and M.inverse() @ M == eye(n)
    else:
        with pytest.raises(SingularError, match="singular"):
            M.inverse()


@every_matrix
def test_solve_over_fractions(G):
    G, rng = RationalMatrix(G), Random(0)
    for B in (G @ dense(rng, G.ncols, 2, 1) / (s + 3), dense(rng, G.nrows, 1, 1)):
        X = G.solve(B)
        assert G @ X == B if hstack(G, B).rank() == G.rank() else X is None


@every_matrix
def test_smith_mcmillan_form(G):
    form, U, V = G.smith_mcmillan_decomposition()
    assert U @ G @ V == form == G.smith_mcmillan_form() and U.is_unimodular() and V.is_unimodular()
    entries = [form[k, k] for k in range(G.rank())]
    assert sum(bool(x) for row in form for x in row) == len(entries)
    assert not any(y.num % x.num or x.den % y.den for x, y in pairwise(entries))
    assert G.zero_polynomial() == prod((x.num for x in entries), start=ONE)
    assert G.pole_polynomial() == lcm(x.den for level in minors(RationalMatrix(G)) for x in level)


@every_matrix
def test_structure_at_infinity_and_the_index_sum_theorem(G):
    assert G.orders_at_infinity() == orders_by_minors(G)
    zeros = G.zero_polynomial().degree() + sum(G.infinite_zero_orders())
    assert G.mcmillan_degree() == zeros + sum(G.left_minimal_indices() + G.right_minimal_indices())


@pytest.mark.parametrize("n", [4, 5, 6])
def test_an_inverse_has_the_opposite_structure(n):
    """The minors of its numerator share high powers of the denominator."""
    P = with_invariant_factors(Random(n), [ONE] * (n - 2) + [s, s * (2 * s**2 + 1)], n, n)
    G = P.inverse()
    assert (G.det(), G.as_quotient()[0].det()) == (
        RationalFunction(1, leibniz(P)),
        leibniz(G.as_quotient()[0]),
    )
    assert (G.zero_polynomial(), G.pole_polynomial()) == (1, s**4 + s**2 / 2)
    assert G.orders_at_infinity() == tuple(-order for order in reversed(P.orders_at_infinity()))


def test_orders_are_split_into_ascending_zeros_and_poles():
    powers = [2, -1, 0, -3, 1]
    G = RationalMatrix.from_function(5, 5, lambda i, j: RationalFunction(s) ** powers[i] * int(i == j))
    assert (G.infinite_zero_orders(), G.infinite_pole_orders(), G.mcmillan_degree()) == ((1, 3), (1, 2), 7)


@pytest.mark.parametrize("ring", [PolyMatrix, RationalMatrix])
def test_sizes_are_checked(ring):
    for action in (ring("s, 1").det, ring("s, 1").inverse, lambda: ring("s").solve(eye(2))):
        with pytest.raises(ShapeError):
            action()
