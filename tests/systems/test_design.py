from random import Random

import control
import numpy as np
import pytest
import sympy

from equivcheck.algebra import Matrix, block_diag, companion, diag, eye, hstack, polynomial, s, zeros
from equivcheck.algebra.subspaces import Subspace
from equivcheck.errors import EquivcheckError, SingularError
from equivcheck.systems import Descriptor, RightMFD, StateSpace, brunovsky_pair

from ..algebra.samples import constant, invertible
from .samples import SPARSE, state_space


@pytest.mark.parametrize("seed", range(40))
def test_any_poles_that_include_the_uncontrollable_modes_are_placed(seed):
    plant = state_space(seed)
    fixed = plant.uncontrollable_polynomial()
    target = fixed * (s + 7) ** (plant.order - fixed.degree())
    assert plant.with_feedback(plant.place(target)).A.charpoly() == target
    if fixed.degree():
        with pytest.raises(EquivcheckError, match="no feedback moves the uncontrollable mode"):
            plant.place([-7] * plant.order)


def test_poles_as_users_give_them():
    plant = StateSpace("0, 1, 0; 0, 0, 1; 1, 2, 3", "0; 1; 1")
    poles = [-0.1 + 2j, -3, -0.1 - 2j]
    F = plant.place(poles)
    pair = [sympy.Rational(-1, 10) + sign * 2 * sympy.I for sign in (1, -1)]
    for same in (np.array(poles), ["-1/10 + 2j", "-0.1-2i", "-3"], [*pair, -3], "2(s + 3)((s + 0.1)^2 + 4)"):
        assert plant.place(same) == F
    A, B, found = (np.array([[float(x) for x in row] for row in M]) for M in (plant.A, plant.B, F))
    assert np.allclose(-control.place(A, B, poles), found)
    for bad, message in [([1j, 1j, 0], "lacks its conjugate"), ([1], "as many poles"), (0, "as many poles")]:
        with pytest.raises(EquivcheckError, match=message):
            plant.place(bad)


def test_the_mode_in_the_way_is_named():
    plant = StateSpace(diag([1, "3/2", "3/2", -1]), [1, 0, 0, 0])
    with pytest.raises(EquivcheckError, match="mode at 3/2,"):
        plant.place([-1, -1, "3/2", -2])
    with pytest.raises(EquivcheckError, match=r"modes at the roots of z\^2 - 3\*z \+ 9/4"):
        plant.with_sample_time(1).place([-1, 0, 0, 0])


@pytest.mark.parametrize("indices", [(2, 2, 2), (1, 3, 0, 2), (4, 1, 1), (6,)])
def test_invariant_factors_are_placed_under_rosenbrocks_condition(indices):
    rng, pair = Random(0), brunovsky_pair(indices)
    plant = pair.with_feedback(constant(rng, len(indices), 6, SPARSE)).transformed(invertible(rng, 6))
    plant = StateSpace(plant.A, plant.B @ invertible(rng, len(indices)))
    for degrees in [(6,), (1, 5), (3, 3), (1, 1, 4), (1, 2, 3), (2, 2, 2), (1, 1, 1, 3), (5,)]:
        factors = tuple((s + 1) ** min(d, 2) * (s - 2) ** max(d - 2, 0) for d in degrees)
        if sum(degrees) == 6 and all(sum(degrees[-k:]) >= sum(sorted(indices)[-k:]) for k in (1, 2, 3)):
            assert (
                plant.with_feedback(plant.place_invariant_factors(factors)).A.invariant_factors() == factors
            )
        else:
            with pytest.raises(EquivcheckError, match="majorise"):
                plant.place_invariant_factors(factors)


@pytest.mark.parametrize("seed", range(60))
def test_subspaces_have_the_dimensions_that_the_system_pencil_gives(seed):
    plant = state_space(seed, 5)
    pencil = plant.system_pencil().kronecker_structure()
    finite = sum(p.degree() for p in pencil.invariant_factors)
    V, R, S = plant.v_star(), plant.r_star(), plant.s_star()
    assert (V.dimension, R.dimension) == (sum(pencil.right_indices) + finite, sum(pencil.right_indices))
    assert S.dimension == plant.order - finite - sum(pencil.left_indices)
    closed = plant.with_feedback(plant.friend())
    assert closed.unobservable_subspace() == V and R.is_invariant(closed.A)
    assert plant.with_feedback(plant.friend(R)).unobservable_subspace() >= R
    if plant.order:
        assert plant.reachable_subspace() == Subspace(plant.controllability_matrix())
        assert plant.unobservable_subspace() == Subspace.kernel(plant.observability_matrix())
    if V.dimension < plant.order:
        with pytest.raises(EquivcheckError, match="no friend"):
            plant.friend(eye(plant.order))


@pytest.mark.parametrize("seed", range(25))
def test_bezout_identities(seed):
    plant = state_space(seed)
    right, left = plant.right_mfd(), plant.left_mfd()
    X, Y = right.bezout()
    assert eye(plant.inputs) == X @ right.N + Y @ right.D and (X @ left.D.inverse()).is_strictly_proper()
    X, Y = left.bezout()
    assert eye(plant.outputs) == left.N @ X + left.D @ Y


def test_a_common_factor_is_named():
    with pytest.raises(SingularError, match=r"share the zeros of s \+ 1"):
        RightMFD("s + 1", "s^2 - 1").bezout()


@pytest.mark.parametrize("seed", range(40))
def test_a_planted_weierstrass_form_is_recovered(seed):
    rng, r = Random(seed), seed % 3
    sizes = sorted(rng.randint(1, 3) for _ in range(seed % 4))
    J, N = constant(rng, r, r, SPARSE), block_diag(*(companion(s**k) for k in sizes))
    n = r + N.nrows
    B, C = constant(rng, n, 2, SPARSE), constant(rng, 1, n, SPARSE)
    system = Descriptor(block_diag(eye(r), N), block_diag(J, eye(n - r)), B, C, "1, 2", sample_time=1)
    system = system.transformed(invertible(rng, n), invertible(rng, n))
    found = form, P, Q, slow_order = system.weierstrass_form()
    assert form == system.transformed(P, Q) and P.is_invertible() and Q.is_invertible()
    assert (slow_order, form.E, form.A) == (r, block_diag(eye(r), N), block_diag(found.slow.A, eye(n - r)))
    assert (found.slow + found.fast).transfer_matrix() == system.transfer_matrix()
    assert system.index() == max(sizes, default=0)
    for answer, N_, B_ in [
        (system.is_impulse_controllable(), N, B[r:, :]),
        (system.is_impulse_observable(), N.T, C[:, r:].T),
    ]:
        assert answer == (hstack(N_ @ N_, N_ @ B_).rank() == N_.rank())


@pytest.mark.parametrize("method", ["index", "weierstrass_form", "is_impulse_controllable", "is_stable"])
def test_a_singular_pencil_is_refused(method):
    with pytest.raises(SingularError, match="not regular"):
        getattr(Descriptor(zeros(1, 1), 0, 1, 1), method)()


def test_the_jordan_form_says_whether_it_is_one():
    for p, expected in [("s^2 * (s - 1)", True), ("s * (s^2 - 2)", False)]:
        plant = StateSpace(companion(polynomial(p)), [1, 2, 3], Matrix("1, 0, 1"), sample_time=1)
        form, S, is_jordan = plant.jordan_form()
        assert (form, is_jordan) == (plant.transformed(S), expected)
