"""The Kronecker structure: plant blocks, scramble, recover."""

import pickle
from random import Random

import pytest

from equivcheck.algebra import KroneckerStructure, PolyMatrix, block_diag, eye, s, zeros
from equivcheck.algebra.kernels import smith
from equivcheck.algebra.kernels.modular import FIRST_PRIME
from equivcheck.errors import EquivcheckError

from .samples import EMPTY_SHAPES, dense, factors_by_minors, kronecker_structure, scrambled


def check_decomposition(P, structure):
    form, L, R = P.kronecker_decomposition()
    assert L @ P @ R == form == structure.pencil() and L.is_invertible() and R.is_invertible()


@pytest.mark.parametrize(("m", "n"), [*EMPTY_SHAPES, (1, 1), (2, 3), (3, 2)])
def test_zero_pencils(m, n):
    P = PolyMatrix(zeros(m, n))
    assert P.kronecker_structure() == KroneckerStructure((0,) * n, (0,) * m)
    assert P.kronecker_decomposition() == (P, eye(m), eye(n))


def test_the_canonical_blocks():
    assert KroneckerStructure(right_indices=(2,)).pencil() == PolyMatrix("s, -1, 0; 0, s, -1")
    assert KroneckerStructure(left_indices=(2,)).pencil() == PolyMatrix("s, 0; -1, s; 0, -1")
    assert KroneckerStructure(infinite_sizes=(2,)).pencil() == PolyMatrix("-1, s; 0, -1")
    assert KroneckerStructure(invariant_factors=(s**2 + 2,)).pencil() == PolyMatrix("s, -1; 2, s")
    whole = KroneckerStructure((1,), (0,), (1,), (s,)).pencil()
    assert whole == PolyMatrix("s, -1, 0, 0; 0, 0, 0, 0; 0, 0, -1, 0; 0, 0, 0, s")


@pytest.mark.parametrize("seed", range(50))
def test_planted_blocks_are_recovered(seed):
    rng = Random(seed)
    structure = kronecker_structure(rng)
    P = scrambled(rng, structure.pencil())
    assert P.kronecker_structure() == structure
    assert (P.right_minimal_indices(), P.left_minimal_indices()) == (
        structure.right_indices,
        structure.left_indices,
    )
    assert P.right_kernel_basis().column_degrees() == structure.right_indices
    assert P.invariant_factors() == smith.invariant_factors(P.rows)
    assert P.orders_at_infinity() == smith.orders_at_infinity(P.rows)
    assert P.rank() == structure.rank() == P.ncols - len(structure.right_indices)
    check_decomposition(P, structure)


@pytest.mark.parametrize("seed", range(30))
def test_sparse_pencils_agree_with_minors(seed):
    rng = Random(seed)
    P = dense(rng, rng.randint(2, 4), rng.randint(2, 4), 1, (0, 0, 0, 1))
    structure = P.kronecker_structure()
    assert structure.invariant_factors == tuple(p for p in factors_by_minors(P) if p != 1)
    check_decomposition(P, structure)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("s, p", KroneckerStructure((1,))),
        ("p*s + 1", KroneckerStructure(invariant_factors=(FIRST_PRIME * s + 1,))),
        ("s, 0, 1; 0, s + p, 1", KroneckerStructure((2,))),
        ("s, p; 0, s", KroneckerStructure(invariant_factors=(s**2,))),
    ],
)
def test_an_unlucky_prime_is_noticed(text, expected):
    P = block_diag(
        PolyMatrix(text.replace("p", str(FIRST_PRIME))), KroneckerStructure((), (), (15,)).pencil()
    )
    found = P.kronecker_structure()
    assert found == KroneckerStructure(expected.right_indices, (), (15,), expected.invariant_factors)


def test_a_structure_is_a_normalised_value():
    first = KroneckerStructure([2, 0], [1], [3, 1], [1, "2*s", s**2])
    second = KroneckerStructure((0, 2), (1,), (1, 3), (s, s**2))
    assert (
        first == second == pickle.loads(pickle.dumps(first))
        and len({first, second, KroneckerStructure()}) == 2
    )


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"right_indices": (1, -1)}, "right_indices must be at least 0, not -1"),
        ({"left_indices": (-1,)}, "left_indices must be at least 0"),
        ({"infinite_sizes": (0,)}, "infinite_sizes must be at least 1"),
        ({"invariant_factors": (s, s + 1)}, "each dividing the next"),
        ({"invariant_factors": (0,)}, "nonzero"),
    ],
)
def test_impossible_structures_are_refused(fields, message):
    with pytest.raises(EquivcheckError, match=message):
        KroneckerStructure(**fields)


def test_a_pencil_is_required():
    with pytest.raises(EquivcheckError, match="degree at most 1, not 2"):
        PolyMatrix("s^2").kronecker_structure()


@pytest.mark.parametrize(
    "blocks",
    [
        ((), (), (), [s**14 - s + 3]),
        ((), (), (1, 3), [s + 1, s**2 - 1, (s**2 - 1) * s**6]),
        ((0, 2, 3), (0, 1), (2,), [s, s**5 / 3 + s]),
        ((6, 7), (), (), []),
    ],
)
def test_smith_transformations_of_a_large_pencil(blocks):
    P = scrambled(Random(0), KroneckerStructure(*blocks).pencil())
    form, U, V = P.smith_decomposition()
    assert U @ P @ V == form == P.smith_form() and U.is_unimodular() and V.is_unimodular()
