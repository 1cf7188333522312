from itertools import product
from random import Random

import pytest

from equivcheck.algebra import block_diag, companion, eye, polynomial, rational, s, zeros
from equivcheck.errors import EquivcheckError
from equivcheck.systems import (
    Descriptor,
    StateSpace,
    SystemMatrix,
    TransferMatrix,
    is_stable_polynomial,
    right_mfd,
    root_location,
)

from ..algebra.samples import invertible
from .samples import state_space


def planted(rng, factors, discrete, size=3):
    """A polynomial, and how many of its roots lie inside, on and outside the boundary."""
    p, counts = polynomial(rng.choice((1, -2))), [0, 0, 0]
    for _ in range(factors):
        x, y = (rational(rng.randint(-size, size)) / rng.choice((1, size)) for _ in range(2))
        if discrete and rng.random() < 0.2:
            x, y = (1 - x * x) / (1 + x * x), 2 * x / (1 + x * x)
        factor = ((s - x) ** 2 + y * y if y else s - x) ** rng.choice((1, 1, 1, 2))
        distance = x * x + y * y - 1 if discrete else x
        counts[(distance >= 0) + (distance > 0)] += factor.degree()
        p *= factor
    return p, tuple(counts)


@pytest.mark.parametrize("discrete", [False, True])
def test_planted_roots_are_counted(discrete):
    rng = Random(1)
    for factors, size in [(k % 12, 3) for k in range(300)] + [(45, 10**9), (30, 2)]:
        p, counts = planted(rng, factors, discrete, size)
        assert root_location(p, discrete) == counts
        assert is_stable_polynomial(p, discrete) == (counts[0] == p.degree())


def test_zero_pivots_agree_with_enclosed_roots():
    """Every small polynomial, and long ones whose table has a zero that no ball can confirm."""
    small = [polynomial([*low, 1]) for low in product((-1, 0, 1), repeat=5)]
    long = [polynomial([1] * n) + s**k for n in (15, 18) for k in range(5)]
    for p in small + long + [p(s / 3) for p in long]:
        roots = [z.real for z, times in p.numer().complex_roots() for _ in range(times)]
        inside, outside = sum(x < 0 for x in roots), sum(x > 0 for x in roots)
        assert root_location(p) == (inside, len(roots) - inside - outside, outside)


def test_the_zero_polynomial_is_refused():
    with pytest.raises(EquivcheckError, match="zero polynomial"):
        root_location(0)


@pytest.mark.parametrize(
    ("blocks", "sample_time", "expected"),
    [
        ([], None, "stable"),
        (["(s + 1)^2"], None, "stable"),
        (["s", "s", "(s + 1)^2"], None, "marginally stable"),
        (["s^2 + 2", "s^2 + 2"], None, "marginally stable"),
        (["(s^2 + 2)^2"], None, "unstable"),
        (["s^2", "s + 1"], None, "unstable"),
        (["s^4 - 2"], None, "unstable"),
        (["z^2"], 1, "stable"),
        (["z + 1", "z^2 - 1", "z^3"], 1, "marginally stable"),
        (["(z + 1)^2"], "unspecified", "unstable"),
        (["z + 2"], 1, "unstable"),
    ],
)
def test_marginal_stability_goes_by_jordan_blocks(blocks, sample_time, expected):
    A = block_diag(zeros(0, 0), *map(companion, blocks))
    n, rng = A.nrows, Random(0)
    plant = StateSpace(A, eye(n), eye(n), sample_time=sample_time).transformed(invertible(rng, n))
    E, A = block_diag(eye(n), companion("s^2")), block_diag(A, eye(2))
    implicit = Descriptor(E, A, sample_time=sample_time).transformed(*(invertible(rng, n + 2) for _ in "PQ"))
    G = plant.transfer_matrix()
    for model in (plant, implicit, SystemMatrix.from_model(implicit), G, right_mfd(G)):
        assert (model.stability(), model.is_stable()) == (expected, expected == "stable")


def test_an_improper_transfer_matrix_is_unstable():
    G = TransferMatrix("s^2/(s + 1)")
    assert not G.is_stable() and G.stability() == "unstable"
    assert (G.pole_location(), G.zero_location(), G.is_minimum_phase()) == ((1, 0, 0), (0, 2, 0), False)


@pytest.mark.parametrize("seed", range(40))
def test_hidden_modes_poles_and_zeros_agree_with_smith_forms(seed):
    plant = state_space(seed).with_sample_time(1 if seed % 2 else None)
    rosenbrock, G = SystemMatrix.from_model(plant), plant.transfer_matrix().matrix()
    unreached = rosenbrock.input_decoupling_zeros().polynomial()
    unseen = rosenbrock.output_decoupling_zeros().polynomial()
    for model in (plant, Descriptor.from_state_space(plant), rosenbrock.pencil_reduction()[0].descriptor()):
        assert model.characteristic_polynomial() == plant.A.charpoly()
        assert (model.uncontrollable_polynomial(), model.unobservable_polynomial()) == (unreached, unseen)
        assert model.is_stabilizable() == is_stable_polynomial(unreached, seed % 2)
        assert model.is_detectable() == is_stable_polynomial(unseen, seed % 2)
        assert (model.pole_polynomial(), model.zero_polynomial()) == (
            G.pole_polynomial(),
            G.zero_polynomial(),
        )
