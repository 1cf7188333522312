"""Constant matrices that stand for polynomial ones: the linearisation, and the model in w = 1/(s − a)."""

from random import Random

import pytest

from equivcheck.algebra import Matrix, PolyMatrix, block, eye, rational, s
from equivcheck.errors import EquivcheckError
from equivcheck.systems import StateSpace, SystemMatrix, full_equivalence_failures
from equivcheck.systems.linearization import linearize, poles_at_infinity, quotient
from equivcheck.systems.shifted_model import ShiftedModel, regular_point

from ..algebra.samples import invertible, minors, polynomial_matrix
from .samples import state_space, system_matrix, transfer

SEEDS = range(30)


def highest_minor_degree(P):
    return max([0, *(d.degree() for level in minors(P) for d in level)])


def test_a_polynomial_worked_by_hand():
    P = PolyMatrix("3s^2 + 2s + 1, 5")
    assert [quotient(P, k) for k in (0, 1, 3)] == [P, PolyMatrix("3s + 2, 0"), PolyMatrix("0, 0")]
    expected = ["1, 2; 2, 0", "2, 0; 0, 0", "1; 2", "1, 2"]
    assert linearize(PolyMatrix("2s + 1")) == tuple(map(Matrix, expected))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_linearization_gives_the_matrix_back_and_is_least(seed):
    P = polynomial_matrix(seed)
    E, A, B, C = terms = linearize(P)
    X = terms.resolvent_times(B)
    assert (E - A * s) @ X == B and C @ X == P and PolyMatrix(E - A * s).is_unimodular()
    assert E.nrows == highest_minor_degree(PolyMatrix(P * s))


def test_the_regular_point_is_the_first_that_suits_all():
    def system(T):
        return SystemMatrix(T, "1", "1")

    points = [regular_point(system(T)) for T in ("s + 1", "s", "s^2 - s", "s^3 - s")]
    assert points == [0, 1, -1, 2] and regular_point(system("s"), system("s - 1")) == -1


@pytest.mark.parametrize("seed", SEEDS)
def test_the_shifted_model_has_every_pole_and_the_transfer_matrix_in_w(seed):
    system, a, w = system_matrix(seed), 7 + seed % 2, rational("1/13")
    model = ShiftedModel(system, a).model
    assert model.order == highest_minor_degree(system.matrix())
    G = transfer(*system.matrices().values())
    assert model.C @ (eye(model.order) * w - model.A).inverse() @ model.B + model.D == G(a + 1 / w)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_similarity_of_shifted_models_stands_for_a_full_equivalence(seed):
    old = system_matrix(seed)
    rng, r = Random(seed), old.size
    L, R = invertible(rng, r), invertible(rng, r)
    new = SystemMatrix(L @ old.T @ R, L @ old.U, old.V @ R, old.W)
    first, second = ShiftedModel(old, 7), ShiftedModel(new, 7)
    # Both nilpotent realisations are minimal, so their observability matrices give the similarity.
    seen = [
        StateSpace(x.terms.E.inverse() @ x.terms.A, None, left @ x.terms.C).observability_matrix()
        for x, left in [(first, block([[L, 0], [0, eye(old.outputs)]])), (second, eye(r + old.outputs))]
    ]
    S = seen[1].solve(seen[0])
    assert first.model.transformed(S) == second.model
    M, N, X, Y = witness = first.transformation(second, S)
    left, right = block([[M, 0], [X, eye(old.outputs)]]), block([[N, Y], [0, eye(old.inputs)]])
    assert left @ old.matrix() == new.matrix() @ right
    assert not full_equivalence_failures(old, new, *witness)


@pytest.mark.parametrize("seed", range(5, 25))
def test_the_way_back_to_a_state_space_model_keeps_every_mode(seed):
    system = state_space(seed)
    again = ShiftedModel(SystemMatrix.from_model(system), 11).state_space()
    assert again.A.invariant_factors() == system.A.invariant_factors() and again.D == system.D
    assert again.markov_parameters(8) == system.markov_parameters(8)


def test_a_pole_at_infinity_has_no_way_back():
    with pytest.raises(EquivcheckError, match="poles at infinity"):
        ShiftedModel(SystemMatrix("1", "s", "1"), 0).state_space()


@pytest.mark.parametrize("P", [PolyMatrix([], 2), PolyMatrix("0, 3"), *map(polynomial_matrix, SEEDS)])
def test_the_poles_at_infinity_are_the_highest_degree_of_a_minor(P):
    assert poles_at_infinity(P) == poles_at_infinity(P.T) == highest_minor_degree(P)
