"""Classical results of linear systems theory as claims, and three tempting statements that are false.

Run them with ``equivcheck verify --claims examples/classics.py``.
"""

from itertools import accumulate

from hypothesis import assume

from equivcheck import EquivcheckError, StateSpace, claim, s, strategies
from equivcheck.algebra import (
    Subspace,
    eye,
    hstack,
    inertia,
    is_positive_definite,
    polynomial,
    polynomial_at,
    solve_lyapunov,
    solve_sylvester,
)
from equivcheck.claims import Finding, Foil, all_of, equal, holds, iff
from equivcheck.strategies import choices, composite, matrices, orders
from equivcheck.systems import feedback, inv, is_stable_polynomial, root_location, series

# The cases

square_matrices = matrices(orders())


@composite
def models(draw, *, square=False):
    """Any (A, B, C, D) with one or two inputs and outputs."""
    n, m = draw(orders()), draw(choices([1, 2]))
    p = m if square else draw(choices([1, 2]))
    return StateSpace(*(draw(matrices(*shape)) for shape in [(n, n), (n, m), (p, n), (p, m)]))


@composite
def with_gain(draw, plants):
    """A model and a state feedback for it."""
    plant = draw(plants)
    return plant, draw(matrices(plant.inputs, plant.order))


@composite
def with_target(draw, plants):
    """A model and a monic polynomial of its order."""
    plant = draw(plants)
    return plant, draw(matrices(plant.order)).charpoly()


def succeeds(function, *arguments):
    try:
        function(*arguments)
    except EquivcheckError:
        return False
    return True


# Matrices and stability


@claim(
    "classics.cayley-hamilton",
    square_matrices,
    foils=[Foil("at −A", check=lambda A: polynomial_at(A.charpoly(), -A).is_zero())],
    prove=3,
)
def cayley_hamilton(A):
    """A square matrix is a root of its characteristic polynomial."""
    return equal(polynomial_at(A.charpoly(), A), 0 * A)


def has_lyapunov_function(A, discrete=False):
    I = eye(A.nrows)
    return succeeds(solve_lyapunov, A, I, discrete) and is_positive_definite(solve_lyapunov(A, I, discrete))


@claim(
    "classics.lyapunov",
    square_matrices,
    covers={"stable, n > 1": lambda A: A.nrows > 1 and StateSpace(A).is_stable()},
    foils=[Foil("disc", check=lambda A: iff(StateSpace(A).is_stable(), has_lyapunov_function(A, True)))],
    prove=2,
)
def lyapunov(A):
    """A is stable exactly when A X + X Aᵀ + I = 0 has a positive definite solution."""
    return iff(StateSpace(A).is_stable(), has_lyapunov_function(A))


@claim(
    "classics.stein",
    square_matrices.map(lambda A: A / 3),
    covers={"stable, n > 1": lambda A: A.nrows > 1 and is_stable_polynomial(A.charpoly(), discrete=True)},
    foils=[Foil("det A", check=lambda A: iff(-1 < A.det() < 1, has_lyapunov_function(A, True)))],
    prove=1,
)
def stein(A):
    """A is stable in discrete time exactly when A X Aᵀ − X + I = 0 has a positive definite solution."""
    return iff(StateSpace(A, sample_time=1).is_stable(), has_lyapunov_function(A, discrete=True))


@composite
def weighted(draw, nullity=0):
    """Any A, and a positive semidefinite Q with this nullity."""
    A = draw(square_matrices)
    return A, draw(strategies.symmetric_matrices(inertia=(A.nrows - nullity, 0, nullity)))


@claim(
    "classics.inertia",
    weighted(),
    covers={"modes on both sides": lambda A, Q: 0 < root_location(A.charpoly()).inside < A.nrows},
    foils=[Foil("singular Q", given=weighted(nullity=1))],
    prove=1,
)
def inertia_theorem(A, Q):
    """If A X + X Aᵀ + Q = 0 with Q > 0, then X and −A have equally many eigenvalues in each half-plane."""
    assume(succeeds(solve_lyapunov, A, Q))
    (positive, negative, zero), modes = inertia(solve_lyapunov(A, Q)), root_location(A.charpoly())
    return equal((positive, zero, negative), tuple(modes), names=("inertia of X", "modes of A"))


@composite
def congruences(draw, changes=strategies.invertible_matrices):
    M = draw(strategies.symmetric_matrices())
    return M, draw(changes(M.nrows))


@claim(
    "classics.sylvester-inertia", congruences(), foils=[Foil("any S", given=congruences(matrices))], prove=2
)
def law_of_inertia(M, S):
    """A congruence keeps the inertia of a symmetric matrix."""
    return equal(inertia(S @ M @ S.T), inertia(M))


def always_solvable(A, B):
    units = (eye(A.nrows)[:, i] @ eye(B.nrows)[j, :] for i in range(A.nrows) for j in range(B.nrows))
    return all(succeeds(solve_sylvester, A, B, C) for C in units)


@claim(
    "classics.sylvester-equation",
    (matrices(orders(max_order=3)), matrices(choices([1, 2]))),
    foils=[Foil("always", check=always_solvable)],
    prove=1,
)
def sylvester_equation(A, B):
    """A X + X B = C has a solution for every C exactly when A and −B share no eigenvalue."""
    return iff(always_solvable(A, B), A.charpoly().gcd((-B).charpoly()) == 1)


# Controllability and realisation


@claim(
    "classics.hautus",
    models(),
    covers={"uncontrollable": lambda plant: not plant.is_controllable()},
    foils=[Foil("only at 0", check=lambda x: iff(x.is_controllable(), hstack(x.A, x.B).rank() == x.order))],
    prove=2,
)
def hautus(plant):
    """[B, A B, …] has rank n exactly when [sI − A, B] has rank n for every complex s."""
    pencil = hstack(s * eye(plant.order) - plant.A, plant.B)
    return iff(plant.controllability_matrix().rank() == plant.order, pencil.zero_polynomial() == 1)


@claim(
    "classics.kalman",
    models(),
    foils=[Foil("controllable is enough", check=lambda plant: plant.is_controllable() == plant.is_minimal())],
    prove=1,
)
def kalman(plant):
    """A model has the least order for its transfer matrix exactly when it is controllable and observable."""
    return iff(plant.is_minimal(), plant.transfer_matrix().mcmillan_degree() == plant.order)


def has_definite_gramian(plant):
    return is_positive_definite(solve_lyapunov(plant.A, plant.B @ plant.B.T))


@claim(
    "classics.gramian",
    strategies.stable_systems(),
    covers={"uncontrollable": lambda plant: not plant.is_controllable()},
    foils=[Foil("observable", check=lambda plant: iff(plant.is_observable(), has_definite_gramian(plant)))],
    prove=1,
)
def gramian(plant):
    """A stable model is controllable exactly when its controllability Gramian is positive definite."""
    return iff(plant.is_controllable(), has_definite_gramian(plant))


@claim(
    "classics.bezout",
    strategies.strictly_proper_fractions(),
    foils=[Foil("any fraction", check=lambda fraction: succeeds(fraction.bezout))],
)
def bezout(fraction):
    """A coprime fraction N D⁻¹ has polynomial X and Y with X N + Y D = I."""
    assume(fraction.is_coprime())
    X, Y = fraction.bezout()
    return equal(X @ fraction.N + Y @ fraction.D, eye(fraction.inputs))


# State feedback


@claim(
    "classics.wonham",
    with_target(models()),
    covers={"two inputs, n > 2": lambda plant, target: plant.inputs > 1 and plant.order > 2},
    foils=[Foil("any pair", check=lambda plant, target: succeeds(plant.place, target))],
    prove=2,
)
def wonham(plant, target):
    """State feedback can give a controllable pair any characteristic polynomial."""
    assume(plant.is_controllable())
    return equal((plant.A + plant.B @ plant.place(target)).charpoly(), target)


@claim(
    "classics.brunovsky",
    with_gain(models()),
    foils=[Foil("observability", check=lambda x, F: x.with_feedback(F).is_observable() == x.is_observable())],
    prove=2,
)
def feedback_keeps_the_indices(plant, F):
    """State feedback keeps the controllability indices."""
    return equal(plant.with_feedback(F).controllability_indices(), plant.controllability_indices())


def majorises(degrees, indices):
    sums = (accumulate(sorted(x, reverse=True)) for x in (degrees, indices))
    return all(d >= k for d, k in zip(*sums))


def degrees_of(A):
    return [p.degree() for p in A.invariant_factors()]


@claim(
    "classics.rosenbrock-necessary",
    with_gain(strategies.controllable_pairs()),
    foils=[Foil("the other way", check=lambda x, F: majorises(x.controllability_indices(), degrees_of(x.A)))],
)
def control_structure_is_necessary(plant, F):
    """The degrees of the invariant factors of A + B F majorise the controllability indices."""
    return majorises(degrees_of(plant.A + plant.B @ F), plant.controllability_indices())


@composite
def pairs_and_factors(draw):
    plant = draw(strategies.controllable_pairs())
    degrees = strategies.index_lists(min_order=plant.order, max_order=plant.order)
    return plant, draw(strategies.invariant_factor_lists(degrees=degrees))


@claim(
    "classics.rosenbrock-sufficient",
    pairs_and_factors(),
    covers={"several factors": lambda plant, factors: len(factors) > 1},
    foils=[Foil("any degrees", check=lambda x, factors: succeeds(x.place_invariant_factors, factors))],
)
def control_structure_is_sufficient(plant, factors):
    """State feedback can give A + B F any invariant factors whose degrees majorise the indices."""
    assume(majorises([p.degree() for p in factors], plant.controllability_indices()))
    return equal((plant.A + plant.B @ plant.place_invariant_factors(factors)).invariant_factors(), factors)


@composite
def observer_designs(draw):
    plant, F = draw(with_gain(models()))
    return plant, F, draw(matrices(plant.order, plant.outputs))


def separates(plant, F, L, sign=1):
    A, B, C = plant.A, plant.B, plant.C
    loop = feedback(StateSpace(A, B, C), StateSpace(A + B @ F + L @ C, -L, F), sign)
    return equal(loop.characteristic_polynomial(), (A + B @ F).charpoly() * (A + L @ C).charpoly())


@claim(
    "classics.separation",
    observer_designs(),
    foils=[Foil("wrong sign", check=lambda plant, F, L: separates(plant, F, L, -1))],
    prove=2,
)
def separation(plant, F, L):
    """Under an observer-based controller, the modes of the loop are those of A + B F and of A + L C."""
    return separates(plant, F, L)


# Zeros and geometry


def zeros_of(plant):
    return plant.system_pencil().zero_polynomial()


@claim(
    "classics.zeros-under-feedback",
    with_gain(models()),
    covers={"has zeros": lambda plant, F: zeros_of(plant) != 1},
    foils=[Foil("transmission", check=lambda x, F: x.with_feedback(F).zero_polynomial() == zeros_of(x))],
    prove=1,
)
def feedback_keeps_the_zeros(plant, F):
    """State feedback keeps the invariant zeros, with their multiplicities."""
    return equal(zeros_of(plant.with_feedback(F)), zeros_of(plant))


@claim(
    "classics.inverse",
    strategies.such_that(models(square=True), lambda plant: plant.transfer_matrix().is_invertible()),
    covers={"improper inverse": lambda plant: not plant.D.is_invertible()},
    foils=[Foil("transmission", check=lambda x: inv(x).characteristic_polynomial() == x.zero_polynomial())],
    prove=1,
)
def zeros_are_modes_of_the_inverse(plant):
    """The finite modes of the inverse system are the invariant zeros."""
    return equal(inv(plant).characteristic_polynomial(), zeros_of(plant))


@claim(
    "classics.morse",
    models(),
    covers={"R* is not zero": lambda plant: plant.r_star().dimension > 0},
    foils=[Foil("V* alone", check=lambda x: x.v_star().dimension == zeros_of(x).degree())],
    prove=1,
)
def zeros_live_between_r_star_and_v_star(plant):
    """The number of invariant zeros is dim V* − dim R*."""
    return equal(plant.v_star().dimension - plant.r_star().dimension, zeros_of(plant).degree())


@composite
def disturbed(draw):
    plant, F = draw(with_gain(models()))
    return plant, F, draw(matrices(plant.order, 1, sparse=True))


def decouples(plant, F, E):
    closed = plant.with_feedback(F)
    return StateSpace(closed.A, E, closed.C).transfer_matrix().is_zero()


@claim(
    "classics.disturbance-decoupling",
    disturbed(),
    covers={"feedback is needed": lambda x, F, E: E in x.v_star() and not decouples(x, 0 * F, E)},
    foils=[Foil("ker C", check=lambda x, F, E: E not in Subspace.kernel(x.C) or decouples(x, x.friend(), E))],
    prove=1,
)
def disturbance_decoupling(plant, F, E):
    """Some state feedback keeps a disturbance E d from the output exactly when the image of E lies in V*."""
    inside = E in plant.v_star()
    return all_of(
        holds(not inside or decouples(plant, plant.friend(), E), "a friend of V* decouples"),
        holds(inside or not decouples(plant, F, E), "nothing decouples unless E lies in V*"),
    )


# Tempting, and false

single_loops = strategies.minimal_systems(indices=choices([(1,), (2,)]), outputs=1)


@claim(
    "tempting.series",
    (single_loops, single_loops),
    finding=Finding("substantive", "A zero of one block can cancel a pole of the other."),
    cases=500,
)
def series_of_minimal_systems(first, second):
    """A series connection of minimal systems is minimal."""
    return holds(series(first, second).is_minimal(), "the connection is minimal")


@claim(
    "tempting.stable-transfer",
    models(),
    finding=Finding("substantive", "The transfer matrix does not show a hidden mode."),
)
def stable_transfer_matrix(plant):
    """A model is stable if its transfer matrix is."""
    return iff(plant.is_stable(), plant.transfer_matrix().is_stable(), names=("stable", "G is stable"))


@claim(
    "tempting.positive-coefficients",
    strategies.scalars(orders()).map(lambda numbers: polynomial([c * c + 1 for c in numbers])),
    finding=Finding("substantive", "From degree 3 on, the Hurwitz determinants must be positive too."),
)
def positive_coefficients(p):
    """A polynomial with positive coefficients is stable."""
    return holds(is_stable_polynomial(p), "every root lies in the left half-plane", roots=root_location(p))
