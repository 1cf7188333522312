import pytest
from flint import fmpq

from equivcheck import compare
from equivcheck.algebra import Matrix, block_diag, companion, diag, eye, hstack, s, vstack, zeros
from equivcheck.algebra.kernels.modular import FIRST_PRIME
from equivcheck.equivalence import affine, intertwiners
from equivcheck.equivalence.affine import AffineSpace, first_acceptable, unflatten
from equivcheck.equivalence.lattice import short_basis
from equivcheck.equivalence.modular import PRIME, residue
from equivcheck.systems import StateSpace

from .planted import Planter


def height(M):
    return max(max(abs(x.p), x.q) for row in M for x in row)


def test_solutions_of_a_linear_system():
    assert AffineSpace.of_solutions(Matrix("1; 1"), Matrix("1; 2")) is None
    assert AffineSpace.of_solutions(Matrix("0"), Matrix("1")) is None
    assert AffineSpace.of_solutions(zeros(0, 2), zeros(0, 1)).dimension == 2
    space = AffineSpace.of_solutions(Matrix("2, 4, 0"), Matrix("6"))
    assert space.dimension == 2
    assert space.member([1, 5]) == Matrix("1, 1, 5")
    assert Matrix("-1, 2, 9") in space
    assert Matrix("0, 0, 0") not in space


def test_matrix_equations_in_unknowns_of_different_shapes():
    rng, shapes = Planter(1), [(2, 3), (1, 2)]
    X, Y = (rng.matrix(*shape) for shape in shapes)
    L, R, M, N = rng.invertible(2), rng.invertible(3), rng.matrix(2, 1), rng.matrix(2, 3)
    equations = [([(L, 0, R), (M, 1, N)], L @ X @ R + M @ Y @ N), ([(eye(1), 1, L)], Y @ L)]
    space = AffineSpace.of_equations(shapes, equations)
    assert space.dimension == 0
    assert unflatten(space.point, *shapes) == [X, Y]


def test_an_invertible_member_is_small_though_the_echelon_basis_is_not():
    space = AffineSpace.of_solutions(Matrix("1009, 2003, 3001, 4001"), Matrix([[1009 + 4001]]))
    (M,) = space.invertible_member([(2, 2)], 1)
    assert eye(2) == M


def test_an_invertible_member_that_no_single_direction_leads_to():
    space = AffineSpace(Matrix("1, 0, 0, 0"), Matrix("0, 1, 0, 0; 0, 0, 1, 0"))
    assert space.sparse_member([(2, 2)])[0, 1] != 0
    assert AffineSpace(Matrix("1, 0, 0, 0"), Matrix("0, 1, 0, 0")).sparse_member([(2, 2)]) is None


@pytest.mark.parametrize("entry", [PRIME, PRIME + 1, fmpq(1, PRIME)])
def test_a_guess_that_holds_only_modulo_the_prime_is_dropped(entry):
    space = AffineSpace(zeros(1, 2), Matrix([[1, entry]]))
    x, y = space.invertible_member([(1, 1), (1, 1)], 1)
    assert not x.is_zero() and y == x * entry


def test_without_a_guess_the_member_is_still_sparse(monkeypatch):
    monkeypatch.setattr(affine, "MAX_DIMENSION", 0)
    (M,) = AffineSpace(zeros(1, 9), eye(9)).invertible_member([(3, 3)], 1)
    assert eye(3) == M


def test_the_search_stops_if_it_was_promised_what_does_not_exist():
    assert first_acceptable(lambda c: Matrix([c]), 1, lambda row: row[0, 0] > 100)[0, 0] > 100
    with pytest.raises(AssertionError):
        first_acceptable(lambda c: Matrix([c]), 1, lambda row: False)


def test_short_vectors_are_recovered_from_residues():
    point, direction = Matrix("1/2, 0, 1, 3/2, 0, 1"), Matrix("0, 1, -1, 0, 2, 1")
    huge = fmpq(7**40, 11**30)
    found, directions = short_basis(
        residue(point + direction * huge).entries(), residue(direction * huge).tolist()
    )
    assert directions in (direction, -direction)
    assert found == point
    assert short_basis(residue(Matrix([[huge**k for k in range(1, 9)]])).entries(), []) is None


@pytest.mark.parametrize("entry", [PRIME, PRIME + 1, fmpq(1, PRIME), FIRST_PRIME])
@pytest.mark.parametrize("B", ["1; 1", "1; 0", None])
def test_similarity_stays_exact_when_the_prime_is_unlucky(entry, B):
    a = StateSpace(diag([1, entry]), B)
    b = a.transformed([[1, entry], [0, entry]])
    assert a.transformed(compare(a, b, under="similarity").witness["S"]) == b
    assert not compare(a, StateSpace(diag([1, entry + PRIME]), B), under="similarity")


def test_inputs_that_agree_only_modulo_the_prime():
    assert not compare(StateSpace("0", "1, 1"), StateSpace("0", [[1, 1 + PRIME]]), under="similarity")


def test_the_dimension_is_that_of_the_commutant():
    a = StateSpace(block_diag(*map(companion, [s, s**2, s**2 + 1])))
    assert intertwiners.intertwiners(a, a).dimension == 1 + 1 + 1 + 2 + 2


def test_witnesses_are_small_for_hidden_modes_with_long_decimals():
    rng = Planter(2)
    decimals = rng.matrix(8, 8, range(-(10**17), 10**17)) / 10**17
    a = StateSpace(block_diag(eye(1), decimals), vstack(eye(1), zeros(8, 1)), hstack(eye(1), zeros(1, 8)))
    b = a.transformed(rng.invertible(9))
    assert height(compare(a, b, under="similarity").witness["S"]) <= 2


def test_similarity_needs_no_guess(monkeypatch):
    monkeypatch.setattr(intertwiners, "MAX_DIMENSION", 0)
    monkeypatch.setattr(affine, "MAX_DIMENSION", 0)
    rng = Planter(3)
    for _ in range(30):
        a = rng.system()
        b = rng.twin(a, "similarity")
        assert a.transformed(compare(a, b, under="similarity").witness["S"]) == b


def test_two_minimal_systems_of_80_states():
    rng = Planter(4)
    a, S = StateSpace(rng.matrix(80, 80), rng.matrix(80, 4), rng.matrix(3, 80)), rng.invertible(80)
    assert compare(a, a.transformed(S), under="similarity").witness["S"] == S
