"""Minimal bases: Forney's conditions by minors, planted indices, and one table through every method."""

from random import Random

import pytest

from equivcheck.algebra import KroneckerStructure, PolyMatrix, block_diag, s
from equivcheck.algebra.kernels import nullspace
from equivcheck.algebra.kernels.modular import FIRST_PRIME
from equivcheck.algebra.kernels.packed import pack, unpack
from equivcheck.algebra.kernels.routes import SAMPLE_POINT

from .samples import dense, factors_by_minors, minors, polynomial_matrix, rational_matrix, scrambled


def is_minimal_by_minors(K):
    if not K.ncols:
        return True
    coprime = factors_by_minors(K) == (1,) * K.ncols
    return coprime and sum(K.column_degrees()) == max(p.degree() for p in minors(K)[-1])


def check_every_method(P, K):
    packed = list(map(pack, K.T.rows))
    columns, total = (P.T.rows, P.nrows), sum(K.column_degrees())
    assert nullspace.by_reduction(*columns) == nullspace.by_linear_system(*columns) == packed
    assert P.degree() > 1 or nullspace.by_staircase(*columns) == packed
    assert (
        not P.rank() == P.nrows < P.ncols or nullspace.minimal_indices(*columns, total) == K.column_degrees()
    )
    assert P.right_minimal_indices() == P.T.left_minimal_indices() == K.column_degrees()


def test_packing_interleaves_the_coefficients():
    vector = [s**2 / 2 + 1, 0 * s, s / 3]
    assert pack(vector) == s**6 / 2 + s**5 / 3 + 1 and unpack(pack(vector), 3) == vector


@pytest.mark.parametrize("seed", range(60))
def test_kernel_bases_are_minimal(seed):
    P = polynomial_matrix(seed)
    K = P.right_kernel_basis()
    assert (P @ K).is_zero() and K.ncols == P.ncols - len(minors(P))
    assert is_minimal_by_minors(K) and K.is_popov() and P.T.left_kernel_basis() == K.T
    assert P.is_minimal_basis() == is_minimal_by_minors(P)
    check_every_method(P, K)


@pytest.mark.parametrize("seed", range(20))
def test_a_rational_matrix_has_the_kernel_of_its_numerator(seed):
    G = rational_matrix(seed)
    N = G.as_quotient()[0]
    assert (G.right_kernel_basis(), G.left_kernel_basis()) == (N.right_kernel_basis(), N.left_kernel_basis())
    assert G.right_minimal_indices() == N.right_minimal_indices()


@pytest.mark.parametrize("indices", [(0, 0, 3), (1, 4), (2, 2, 3), (0, 1, 2, 5)])
@pytest.mark.parametrize("degree", [0, 1])
def test_planted_indices(indices, degree):
    rng = Random(0)
    P = scrambled(rng, KroneckerStructure(indices, (2,), (2,), (s - 1,)).pencil())
    P = dense(rng, P.nrows + 1, P.nrows, degree) @ P
    K = P.right_kernel_basis()
    assert (P @ K).is_zero() and K.is_popov() and K.column_degrees() == P.right_minimal_indices() == indices


@pytest.mark.parametrize(
    ("text", "indices"),
    [
        ("p, 0, 0", (0, 0)),  # the rank falls modulo p
        ("s, s + p", (1,)),  # a common factor appears
        ("s, s + p, 0", (0, 1)),
        ("p*s^2, 1, s", (1, 1)),  # the degree falls
        ("s^2, 1, p*s", (1, 1)),  # the indices spread to (0, 2), with the same sum
        ("s^4, 1, s + p*s^2", (2, 2)),  # and to (1, 3)
        ("s/p, 1, s^2", (1, 1)),  # p divides a denominator
        ("1 + p*s, s", (1,)),
        ("s, 1 + p*s, 0", (0, 1)),  # only the pivot moves
        ("1 + p*s, s, 0", (0, 1)),
    ],
)
def test_an_unlucky_prime_is_noticed(text, indices):
    P = PolyMatrix(text.replace("p", str(FIRST_PRIME)))
    K = P.right_kernel_basis()
    assert (P @ K).is_zero() and is_minimal_by_minors(K) and K.column_degrees() == indices
    check_every_method(P, K)


def test_an_unlucky_sample_point_is_noticed():
    P = block_diag(PolyMatrix("s, 1"), PolyMatrix("s^2, 1") * (s - SAMPLE_POINT))
    for M in (P, P * s**20):
        assert (M.rank(), M.right_minimal_indices(), M.left_minimal_indices()) == (2, (1, 2), ())
