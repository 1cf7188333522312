"""The scan of [B, A B, …] runs modulo a prime, so it is also tried where that prime misleads it."""

from itertools import islice
from math import prod
from random import Random

import pytest

from equivcheck.algebra import Matrix, block_diag, companion, s, zeros
from equivcheck.algebra.kernels.modular import FIRST_PRIME, primes
from equivcheck.algebra.krylov import Krylov

from ..systems.samples import chain_lengths, krylov_matrix, state_space
from .samples import constant, invertible

UNLUCKY = [
    ("0", "p", (1,)),
    ("0", "p, 1", (1, 0)),
    ("1, 0; 0, 1 + p", "1; 1", (2,)),
    ("0, 0; 1/p, 0", "1/p; 0", (2,)),
    ("0, 0, 0; p, 0, 0; 0, 0, 1", "1; 0; 0", (2,)),
    ("0, 0, 0; 0, 0, 0; 0, 0, 0", "1, 1, 0; 0, p, 1; 0, 0, 0", (1, 1, 0)),
    ("0, 0, 0, 0; p, 0, 0, 0; 0, 0, 0, 0; 0, 1, 1, 0", "1, 0; 0, 0; 0, 1; 0, 0", (2, 2)),
    ("0, 0, 0, 0; p, 0, 0, 1; 0, 0, 0, 0; 0, 0, 1, 0", "1, 0; 0, 0; 0, 1; 0, 0", (2, 2)),
]


def assert_right(A, B):
    chains = Krylov(A, B)
    assert chains.lengths == chain_lengths(A, B)
    assert chains.basis().rank() == chains.span[0].ncols == krylov_matrix(A, B).rank()
    D, total = chains.denominator(), zeros(*B.shape)
    for power in range(D.degree(), -1, -1):
        total = A @ total + B @ D.coefficient(power)
    assert total.is_zero() and D.column_degrees() == chains.lengths
    return chains.lengths


@pytest.mark.parametrize("seed", range(30))
def test_chains_and_their_relations(seed):
    system = state_space(seed, largest=7)
    assert_right(system.A / (1 + seed % 4), system.B / (1 + seed % 3))


@pytest.mark.parametrize("p", [FIRST_PRIME, prod(islice(primes(), 3))], ids=["one prime", "three primes"])
@pytest.mark.parametrize(("A", "B", "lengths"), UNLUCKY)
def test_unlucky_primes(A, B, lengths, p):
    assert assert_right(*(Matrix(text.replace("p", str(p))) for text in (A, B))) == lengths


@pytest.mark.parametrize("factors", [[s**20 - 3 * s + 1], [s**19 + s, s], [s**10 + 1] * 2])
def test_the_characteristic_polynomial_in_coordinates_that_make_entries_long(factors):
    rng = Random(0)
    S = invertible(rng, 20) + constant(rng, 20, 20, range(-(10**4), 10**4))
    assert (S @ block_diag(*map(companion, factors)) @ S.inverse()).charpoly() == prod(factors)
