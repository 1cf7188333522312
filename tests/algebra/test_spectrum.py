"""Enclosures are held to planted eigenvalues, and the roots of polynomials to Arb's own."""

from random import Random

import pytest
from flint import acb, ctx, fmpq, fmpq_poly

from equivcheck.algebra import Matrix, block_diag, companion, diag, eye, polynomial, s
from equivcheck.algebra.gershgorin import enclosures
from equivcheck.algebra.isolation import isolated_roots, located_roots
from equivcheck.algebra.lifting import LARGEST_PRIME, charpoly
from equivcheck.algebra.location import root_location
from equivcheck.algebra.sparsity import Sparse
from equivcheck.algebra.spectrum import Spectrum

from .samples import invertible

TINY = fmpq(1, 10**30)
# Each polynomial becomes one companion block, so a repeated root has one long Jordan chain.
PLANTED = {
    "nothing special": ([], (0, 0), 0),
    "an unstable pair": (["s^2 - s + 7"], (0, 2), 0),
    "an integrator": (["s"], (1, 0), 1),
    "two integrators": (["s", "s"], (2, 0), 1),
    "a chain of integrators": (["s^3", "s"], (4, 0), 3),
    "equal oscillators": (["s^2 + 2", "s^2 + 2"], (4, 0), 1),
    "resonance": (["(s^2 + 2)^2"], (4, 0), 2),
    "a mirrored pair": (["s^2 - 3", "s^2 + 1"], (2, 1), 1),
    "an irreducible factor on both sides": (["s^4 - 2"], (2, 1), 1),
    "just inside": ([s + TINY], (0, 0), 0),
    "just outside, beside the boundary": ([s - TINY, "s"], (1, 1), 1),
    "on the boundary only modulo the prime": ([s - LARGEST_PRIME, s + TINY], (0, 1), 0),
    "a long stable chain": (["(s + 1/100)^9"], (0, 0), 0),
    "many on the boundary": ([f"s^2 + {k}" for k in range(1, 9)], (16, 0), 1),
}


def scrambled(A, seed):
    S = invertible(Random(seed), A.nrows)
    return S @ A @ S.inverse()


def planted(name):
    blocks = [diag(range(-12, -2)), companion("s^2 + 2s + 5"), companion("s^2 + s + 1/3")]
    return scrambled(block_diag(*blocks, *map(companion, PLANTED[name][0])), name)


@pytest.mark.parametrize("discrete", [False, True], ids=["continuous", "discrete"])
@pytest.mark.parametrize("name", PLANTED)
def test_planted_eigenvalues_are_located(name, discrete):
    A, (_, (boundary, outside), block) = planted(name), PLANTED[name]
    if discrete:  # the Cayley transform takes the left half-plane to the unit disc
        A = (2 * eye(A.nrows) + A) @ (2 * eye(A.nrows) - A).inverse()
    found = Spectrum(Sparse.of(A), discrete)
    assert found.location() == (A.nrows - boundary - outside, boundary, outside)
    assert found.boundary_block() == block
    assert found.invariant_factors == A.invariant_factors()
    assert found.quick_cyclic_index() == len(A.invariant_factors())


@pytest.mark.parametrize("name", PLANTED)
def test_every_box_holds_as_many_eigenvalues_as_it_says(name):
    A = planted(name)
    with ctx.workprec(600):
        roots = A.charpoly().numer().complex_roots()
    passes = list(enclosures(Sparse.of(A), []))
    assert passes
    for boxes in passes:
        with ctx.workprec(600):
            assert all(sum(k for z, k in roots if box.overlaps(z)) >= size for box, size in boxes)
            assert all(any(box.overlaps(z) for box, _ in boxes) for z, _ in roots)


def test_an_eigenvalue_on_the_boundary_costs_no_exact_polynomial():
    found = Spectrum(Sparse.of(planted("two integrators")), False, lambda: pytest.fail("it was asked for"))
    assert found.location() == (14, 2, 0)


def test_leading_digits_are_right_beside_a_huge_eigenvalue():
    A = scrambled(diag([-(10**22), *(fmpq(-k, 7) for k in range(1, 16))]), 1)
    found = Spectrum(Sparse.of(A), discrete=False).dominant(4)
    assert [complex(x.box) for x in found[:4]] == pytest.approx([-1 / 7, -2 / 7, -3 / 7, -4 / 7], rel=1e-7)


def test_entries_beyond_the_range_of_floats():
    A = companion((s + 10**200) ** 2 * (s - 1) * polynomial([1] * 11))
    assert Spectrum(Sparse.of(A), discrete=True).location() == (0, 11, 2)


@pytest.mark.parametrize("order", [0, 1, 9])
def test_the_polynomial_from_primes(order):
    rng = Random(order)
    denominators = [1, 3, 10**20, LARGEST_PRIME]
    A = Matrix.from_function(order, order, lambda i, j: fmpq(rng.randint(-99, 99), rng.choice(denominators)))
    assert charpoly(Sparse.of(A)) == A.charpoly()


@pytest.mark.parametrize("text", ["s^30 - 3s + 1", "s^27 + s", "s^26 - 2(10^9 s - 1)^2", "s^30 - 10^400"])
@pytest.mark.parametrize(
    "near", [(), [1.0] * 40, [k + 0.5j for k in range(30)]], ids=["none", "equal", "far"]
)
def test_roots_do_not_depend_on_what_is_suggested(text, near):
    p = fmpq_poly(polynomial(text))
    boxes = isolated_roots(p.numer(), 80, near)
    with ctx.workprec(400):
        assert all(sum(map(acb(z).overlaps, boxes)) == 1 for z, _ in p.numer().complex_roots())
    assert len(boxes) == p.degree()


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_sides_agree_with_the_exact_count(seed, discrete):
    rng, p = Random(seed), polynomial(1)
    for _ in range(4):
        p *= polynomial([rng.randint(-2, 2) for _ in range(rng.randint(1, 4))] + [1]) ** rng.randint(1, 2)
    found = located_roots(p, discrete)
    counts = [sum(x.size for x in found if x.side == side) for side in ("inside", "boundary", "outside")]
    assert tuple(counts) == root_location(p, discrete)
