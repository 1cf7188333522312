"""The scan of [B, A B, …] runs modulo a prime, so it is also tried where that prime misleads it."""

from itertools import accumulate, islice
from math import prod
from random import Random

import pytest

from equivcheck.algebra import Matrix, block_diag, companion, eye, s, zeros
from equivcheck.algebra.kernels.krylov import charpoly_by_chain
from equivcheck.algebra.kernels.modular import FIRST_PRIME, primes
from equivcheck.algebra.krylov import Krylov
from equivcheck.systems import StateSpace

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


@pytest.mark.parametrize("p", [FIRST_PRIME, 1], ids=["unlucky", "lucky"])
@pytest.mark.parametrize(("A", "B", "lengths"), UNLUCKY)
@pytest.mark.parametrize("extra", [13, 25])
def test_unlucky_primes_do_not_mislead_a_guess_or_a_lifted_solution(A, B, lengths, p, extra):
    A, B = (Matrix(text.replace("p", str(p))) for text in (A, B))
    A, B = block_diag(A, companion(s**extra - 2)), block_diag(B, eye(extra)[:, -1:])
    assert assert_right(A, B) == (*lengths, extra)


@pytest.mark.parametrize("bound", [3, 10**6], ids=["short relations", "long ones"])
@pytest.mark.parametrize("indices", [(1, 4, 9), (2, 2, 11, 12)])
@pytest.mark.parametrize("hidden", [0, 2])
def test_planted_indices_and_their_fraction(indices, bound, hidden):
    rng, n = Random(0), sum(indices) + hidden
    B = eye(n)[:, [end - 1 for end in accumulate(indices)]]
    A = block_diag(*(companion(s**k) for k in indices), eye(hidden))
    A += B @ constant(rng, len(indices), n, range(-bound, bound))
    model = StateSpace(A / 3, B / 2, constant(rng, 2, n) / 5, constant(rng, 2, len(indices)))
    model = model.transformed(invertible(rng, n))
    assert assert_right(model.A, model.B) == indices
    fraction = model.right_mfd()
    assert fraction.N(7) == (model.C @ (7 * eye(n) - model.A).solve(model.B) + model.D) @ fraction.D(7)


@pytest.mark.parametrize("factors", [[s**20 - 3 * s + 1], [s**19 + s, s], [s**10 + 1] * 2])
def test_the_characteristic_polynomial_in_coordinates_that_make_entries_long(factors):
    rng = Random(0)
    S = invertible(rng, 20) + constant(rng, 20, 20, range(-(10**4), 10**4))
    assert (S @ block_diag(*map(companion, factors)) @ S.inverse()).charpoly() == prod(factors)


@pytest.mark.parametrize("repeated", [0, 1, 3, 4, 5])
def test_a_chain_that_misses_a_few_eigenvalues_gives_the_polynomial(repeated):
    rng = Random(repeated)
    f, g = (s**k + sum(rng.randint(1, 9) * s**j for j in range(k)) / 7 for k in (repeated, 56 - 2 * repeated))
    S = Matrix.from_function(56, 56, lambda i, j: rng.getrandbits(150) if i > 27 >= j else int(i == j))
    A = S @ block_diag(companion(f), companion(f * g)) @ S.inverse()
    assert charpoly_by_chain(A.flint) == f * f * g
