from random import Random

import numpy as np
import pytest
import scipy.linalg

from equivcheck.algebra import Matrix, block_diag, companion, diag, eye, hstack, kron, polynomial, zeros
from equivcheck.algebra.equations import (
    inertia,
    is_positive_definite,
    is_positive_semidefinite,
    polynomial_at,
    solve_lyapunov,
    solve_sylvester,
)
from equivcheck.algebra.jordan import jordan_decomposition
from equivcheck.algebra.subspaces import Subspace
from equivcheck.errors import EquivcheckError, ShapeError, SingularError

from .samples import constant, invertible

SPARSE = (0, 0, 0, 1, -1)


def floats(M):
    return np.array([[float(x) for x in row] for row in M])


def is_solvable(operator, C):
    """Whether C is a combination of the images of the unit matrices."""
    n, m = C.shape
    images = [operator(kron(eye(n)[:, i], eye(m)[j, :])) for i in range(n) for j in range(m)]
    rows = Matrix([[x for row in M for x in row] for M in (*images, C)])
    return rows.rank() == rows[:-1, :].rank()


@pytest.mark.parametrize("seed", range(60))
def test_an_equation_is_solved_exactly_when_it_has_a_solution(seed):
    rng = Random(seed)
    n, m = rng.randint(0, 3), rng.randint(0, 3)
    A, B, C, Q = (constant(rng, *shape, SPARSE) for shape in [(n, n), (m, m), (n, m), (n, n)])
    Q = Q + Q.T if seed % 2 else Q
    for solve, operator, given in [
        (lambda C: solve_sylvester(A, B, C), lambda X: A @ X + X @ B, C),
        (lambda Q: solve_lyapunov(A, Q), lambda X: -A @ X - X @ A.T, Q),
        (lambda Q: solve_lyapunov(A, Q, discrete=True), lambda X: X - A @ X @ A.T, Q),
    ]:
        for right in (given, operator(given)):
            if is_solvable(operator, right):
                X = solve(right)
                assert operator(X) == right and (given is C or right != right.T or X == X.T)
            else:
                with pytest.raises(SingularError, match="has no solution"):
                    solve(right)


def test_the_signs_are_those_of_scipy():
    A, B, Q = (constant(Random(seed), 5, 5, range(-9, 10)) / 7 for seed in range(3))
    a, b, q = map(floats, (A, B, Q))
    assert np.allclose(floats(solve_sylvester(A, B, Q)), scipy.linalg.solve_sylvester(a, b, q))
    assert np.allclose(floats(solve_lyapunov(A, Q)), scipy.linalg.solve_continuous_lyapunov(a, -q))
    assert np.allclose(floats(solve_lyapunov(A, Q, True)), scipy.linalg.solve_discrete_lyapunov(a, q))


def test_planted_inertia():
    rng = Random(0)
    for n in list(range(6)) * 12:
        signs, S = rng.choices((2, 1, 0, -3), k=n), invertible(rng, n)
        M = S @ diag(signs) @ S.T
        assert inertia(M) == (sum(x > 0 for x in signs), signs.count(-3), signs.count(0))
        assert is_positive_definite(M) == all(x > 0 for x in signs)
        assert is_positive_semidefinite(M) == all(x >= 0 for x in signs)


def test_a_polynomial_of_a_matrix():
    A = Matrix("1/2, 3; -1, 0")
    assert polynomial_at("2s^3 - 1/3", A) == 2 * A**3 - eye(2) / 3
    assert polynomial_at(0, A) == polynomial_at(A.charpoly(), A) == zeros(2, 2)


def test_bad_arguments():
    for call in (
        lambda: solve_sylvester("1", "1", "1, 2"),
        lambda: solve_lyapunov("1, 2", "1, 2"),
        lambda: solve_lyapunov("1", "1, 2"),
        lambda: Subspace("1") + Subspace("1; 2"),
        lambda: Subspace("1") <= Subspace("1; 2"),
    ):
        with pytest.raises(ShapeError):
            call()
    with pytest.raises(EquivcheckError, match="not symmetric"):
        is_positive_definite("1, 2; 0, 1")


@pytest.mark.parametrize("seed", range(30))
def test_subspaces_obey_their_definitions(seed):
    rng, n = Random(seed), seed % 5
    M, N, A = (constant(rng, n, rng.randint(0, 4), SPARSE) for _ in range(3))
    V, W = Subspace(M), Subspace(N)
    assert V.dimension == M.rank() and M in V and len({V, Subspace(M @ invertible(rng, M.ncols))}) == 1
    assert (V + W).dimension == hstack(M, N).rank() == V.dimension + W.dimension - (V & W).dimension
    assert V & W <= V <= V + W and (V <= W) == (V + W == W) == (W >= V) and (V < W) == (V <= W != V)
    assert A @ V.preimage(A) == V & Subspace(A) and Subspace.kernel(A) <= V.preimage(A)
    assert V.orthogonal_complement() == Subspace.kernel(M.T) and eval(repr(V)) == V


@pytest.mark.parametrize("seed", range(30))
def test_jordan_forms_recover_planted_elementary_divisors(seed):
    rng = Random(seed)
    factors = ["s + 1", "s", "s - 1/2", "s^2 + 1", "s^3 - 2"]
    divisors = sorted((rng.randrange(5), rng.randint(1, 3)) for _ in range(seed % 5))
    F = block_diag(*(companion(polynomial(factors[i]) ** power) for i, power in divisors))
    T = invertible(rng, F.nrows)
    A = T @ F @ T.inverse()
    J, S = jordan_decomposition(A)
    assert S.is_invertible() and J @ S == S @ A and jordan_decomposition(F)[0] == J
    assert jordan_decomposition(J) == (J, eye(J.nrows))
    assert sum(J[i, i + 1] for i in range(J.nrows - 1)) == J.nrows - len(divisors)


def test_the_primary_rational_form():
    J = jordan_decomposition(companion("(s^2 + 2)^2 * (s - 3)"))[0]
    assert Matrix("3, 0, 0, 0, 0; 0, 0, 1, 0, 0; 0, -2, 0, 1, 0; 0, 0, 0, 0, 1; 0, 0, 0, -2, 0") == J
