"""The transfer matrix by Horner's rule, against its definition."""

from random import Random

import pytest
from flint import fmpq

from equivcheck.algebra import Matrix, RationalMatrix, eye, s
from equivcheck.algebra.kernels import resolvent
from equivcheck.algebra.resolvent import resolvent_product

ENTRIES = {
    "sparse": [0, 0, 0, 1, -1],
    "fractions": [0, 1, fmpq(1, 2), fmpq(-2, 3)],
    "long": [0, fmpq(10**17 + 3, 10**15), fmpq(-(10**17) + 7, 10**19), 10**30],
    "one tiny": [0, 0, 1, 2, 3, -1, fmpq(1, 10**40)],
    "multiples of the prime": [0, 1, resolvent._PRIME, fmpq(1, resolvent._PRIME)],
}


@pytest.mark.parametrize("kind", ENTRIES)
def test_it_is_the_definition_in_lowest_terms(kind):
    rng = Random(kind)
    for _ in range(60):
        n, m, p = rng.randint(0, 4), rng.randint(0, 3), rng.randint(0, 3)
        A, B, C, D = (
            Matrix([rng.choices(ENTRIES[kind], k=width) for _ in range(height)], width)
            for height, width in ((n, n), (n, m), (p, n), (p, m))
        )
        D *= rng.randint(0, 1)
        expected = C @ RationalMatrix(eye(n) * s - A).inverse() @ B + D
        found = resolvent_product(A, B, C, D)
        assert (found.shape, found.to_strings()) == (expected.shape, expected.to_strings())
