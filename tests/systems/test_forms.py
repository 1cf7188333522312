"""Chains of integrators, and the Kalman, controller, observer and Brunovsky forms."""

from itertools import accumulate
from random import Random

import pytest

from equivcheck.algebra import Matrix, PolyMatrix, block_diag, companion, diag, eye, s, vstack, zeros
from equivcheck.errors import EquivcheckError
from equivcheck.systems import StateSpace, brunovsky_pair, monomial_basis
from equivcheck.systems.integrators import lower_coefficients
from equivcheck.systems.realizations import controller_realization

from ..algebra.samples import constant, invertible
from .samples import chain_lengths, hankel_rank, is_similarity, state_space

SEEDS = range(50)


def test_chains_worked_by_hand():
    assert brunovsky_pair([2, 0, 1]) == StateSpace("0, 1, 0; 0, 0, 0; 0, 0, 0", "0, 0, 0; 1, 0, 0; 0, 0, 1")
    assert monomial_basis([2, 0, 1]) == PolyMatrix("1, 0, 0; s, 0, 0; 0, 0, 1")
    assert lower_coefficients(PolyMatrix("s^2 + 2s + 3, 9, 4s + 5"), [2, 0, 1]) == Matrix("3, 2, 5")
    assert brunovsky_pair([0, 0]).B.shape == monomial_basis([0, 0]).shape == (0, 2)
    assert brunovsky_pair([]) == StateSpace([])


@pytest.mark.parametrize("indices", [(1,), (4,), (3, 1, 2), (0, 2, 2)])
def test_the_monomial_basis_is_the_state_of_the_chains(indices):
    pair, powers = brunovsky_pair(indices), diag([s**k for k in indices])
    assert (s * eye(pair.order) - pair.A) @ monomial_basis(indices) == pair.B @ powers
    assert chain_lengths(pair.A, pair.B) == indices


@pytest.mark.parametrize("function", [brunovsky_pair, monomial_basis])
def test_a_negative_index(function):
    with pytest.raises(EquivcheckError, match="cannot be negative, but -1 was given"):
        function([2, -1])


def test_the_controller_realization_of_a_fraction():
    found = controller_realization(PolyMatrix("4s^2 + s"), PolyMatrix("2s^2 + 6s + 4"))
    assert found == StateSpace("0, 1; -2, -3", "0; 1/2", "-8, -11", 2)


def assert_kalman(system):
    form, S, sizes = system.kalman_decomposition()
    assert is_similarity(S, system, form)
    n1, n2, n3, n4 = sizes
    assert n1 + n2 == sum(chain_lengths(system.A, system.B)) and n2 == hankel_rank(system)
    assert n2 + n4 == sum(chain_lengths(system.A.T, system.C.T)) and n1 + n2 + n3 + n4 == system.order
    g1, g2, g3, g4 = (list(range(end - size, end)) for size, end in zip(sizes, accumulate(sizes)))
    assert form.A[g3 + g4, g1 + g2].is_zero() and form.B[g3 + g4, :].is_zero()
    assert form.A[g2 + g4, g1 + g3].is_zero() and form.C[:, g1 + g3].is_zero()
    return sizes


@pytest.mark.parametrize("seed", SEEDS)
def test_kalman_decomposition(seed):
    assert_kalman(state_space(seed, largest=6))


def test_kalman_decomposition_finds_four_planted_groups():
    system = StateSpace(diag(list(range(10))), [1] * 3 + [0] * 7, [0, 1, 1, 0, 0, 0, 1, 1, 1, 1])
    assert assert_kalman(system.transformed(invertible(Random(0), 10))) == (1, 2, 3, 4)


@pytest.mark.parametrize("seed", SEEDS)
def test_controller_and_observer_forms(seed):
    system = state_space(seed, largest=6).minimal_realization()
    form, S = system.controller_form()
    assert is_similarity(S, system, form)
    lengths, n = chain_lengths(system.A, system.B), system.order
    shifts = [row for row in range(n) if row + 1 not in accumulate(lengths)]
    assert form.A[shifts, :] == eye(n)[[row + 1 for row in shifts], :] and form.B[shifts, :].is_zero()
    assert system.transformed(invertible(Random(seed), n)).controller_form()[0] == form
    dual, S = system.dual().observer_form()
    assert dual == form.dual() and is_similarity(S, system.dual(), dual)


def test_the_forms_of_a_plant_worked_by_hand():
    plant = StateSpace("1, 0; 0, 2", [1, 1], [1, 1], 7)
    assert plant.controller_form() == (StateSpace("0, 1; -2, 3", [0, 1], [-3, 2], 7), Matrix("-1, 1; -1, 2"))
    assert plant.observer_form() == (StateSpace("0, -2; 1, 3", [-3, 2], [0, 1], 7), Matrix("-2, -1; 1, 1"))
    assert plant.brunovsky_form() == (brunovsky_pair([2]), Matrix("-1, 1; -1, 2"), Matrix("1, -4"), eye(1))


def test_the_forms_need_every_state():
    plant = StateSpace(eye(3), [1, 0, 0], "1, 0, 0; 0, 1, 0")
    with pytest.raises(EquivcheckError, match=r"controller form .* controllable, but only 1 of its 3 states"):
        plant.controller_form()
    with pytest.raises(EquivcheckError, match=r"observer form .* observable, but only 2 of its 3 states"):
        plant.observer_form()


@pytest.mark.parametrize("seed", SEEDS)
def test_the_brunovsky_form_is_canonical_under_feedback(seed):
    system, rng = state_space(seed, largest=6), Random(seed)
    A, B, n, m = system.A, system.B, system.order, system.inputs
    form, S, F, G = system.brunovsky_form()
    assert S.is_invertible() and G.is_invertible() and form.outputs == 0
    assert form.A @ S == S @ (A + B @ F) and form.B == S @ B @ G
    chains = brunovsky_pair(sorted(chain_lengths(A, B), key=lambda k: (k == 0, k)))
    r = chains.order
    hidden = map(companion, form.A[r:, r:].invariant_factors())
    assert block_diag(chains.A, *hidden) == form.A and vstack(chains.B, zeros(n - r, m)) == form.B
    other = StateSpace(A + B @ constant(rng, m, n), B @ invertible(rng, m)).transformed(invertible(rng, n))
    assert other.brunovsky_form()[0] == form
