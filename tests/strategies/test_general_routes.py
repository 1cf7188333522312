"""A proof runs a recipe without dice. That route must reach every sample, and keep its promise."""

import random
from itertools import combinations

import pytest
from hypothesis.errors import UnsatisfiedAssumption

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, eye, hstack
from equivcheck.systems import StateSpace

from .samples import sample


class Given(st.Draw):
    """Answers as the prover would at one point."""

    def __init__(self, numbers):
        self.numbers = iter(numbers)

    def _scalars(self, count, sparse):
        return [next(self.numbers) for _ in range(count)]

    def _choice(self, count):
        return next(self.numbers) % count

    def _invertible(self, n):
        return self._first([self(st.matrices(n))], Matrix.det)

    def _first(self, candidates, condition):
        if not condition(first := next(iter(candidates))):
            raise UnsatisfiedAssumption
        return first


def entries(*matrices):
    return [x for M in matrices for row in M.rows for x in row]


def coefficients(P, degrees):
    return [p[k] for row in P.rows for p, degree in zip(row, degrees) for k in range(degree + 1)]


def quotients(factors):
    return [c for f, g in zip((1, *factors), factors) for c in (g // f).coeffs()[:-1]]


def in_chart(basis):
    """The coordinates of a subspace, and the matrix that they stand for."""
    n, k = basis.shape
    rows = basis.T.rref()[1]
    others = [i for i in range(n) if i not in rows]
    spanning = basis @ basis[rows, :].inverse()
    number = list(combinations(range(n), k)).index(tuple(rows))
    return [number, *entries(spanning[others, :])], hstack(spanning, eye(n)[:, others])


def of_partly_controllable(pair):
    coordinates, S = in_chart(pair.B)
    split = pair.transformed(S.inverse())
    return coordinates + entries(split.A[:1, :1], split.B[:1, :], split.A[:1, 1:], split.A[1:, 1:])


def of_minimal_basis(P):
    degrees, m = P.column_degrees(), P.ncols
    coordinates, S = in_chart(P.leading_column_coefficients())
    split = S.inverse() @ P
    G = split[:m, :].leading_column_coefficients()
    lower = [degree - 1 for degree in degrees]
    F, C = coefficients(-G.inverse() @ split[:m, :], lower), coefficients(split[m:, :], lower)
    return coordinates + entries(G) + F + C


ROUTES = {
    "two routes": (
        st.two_routes(st.matrices(1, 2), st.matrices(2, 1).map(lambda M: M.T * 2)),
        entries,
        lambda M: M.shape == (1, 2),
    ),
    "pairs": (
        st.controllable_pairs(indices=(2, 0, 1)),
        lambda x: entries(x.A, x.B),
        lambda x: x.controllability_indices() == (1, 2),
    ),
    "ordered pairs": (
        st.controllable_pairs(indices=(1, 2), ordered=True),
        lambda x: entries(x.A, x.B),
        lambda x: x.indices_by_input() == (1, 2),
    ),
    "hidden states": (
        st.partly_controllable_pairs(indices=(1,), hidden=2),
        of_partly_controllable,
        lambda x: x.controllability_matrix().rank() == 1,
    ),
    "minimal": (
        st.minimal_systems(indices=(2,), outputs=1, strictly_proper=False),
        lambda x: entries(x.A, x.B, x.C, x.D),
        StateSpace.is_minimal,
    ),
    "stable": (
        st.stable_systems(order=2, inputs=1, outputs=1),
        lambda x: entries(x.A, x.B, x.C, x.D),
        lambda x: x.A.trace() < 0 < x.A.det(),
    ),
    "bases": (
        st.minimal_bases(degrees=(0, 2), nrows=3),
        of_minimal_basis,
        lambda P: P.is_minimal_basis() and P.column_degrees() == (0, 2),
    ),
    "fractions": (
        st.nonproper_fractions(degrees=(1, 1), outputs=1),
        lambda x: of_minimal_basis(x.composite()),
        lambda x: not x.transfer_matrix().is_proper(),
    ),
    "unimodular": (
        st.unimodular_matrices(2),
        lambda U: coefficients(U, (2, 2)),
        lambda U: U.det().degree() == 0,
    ),
    "systems": (
        st.system_matrices(size=1, inputs=1, outputs=1, degree=2),
        lambda x: coefficients(x.matrix(), (2, 2)),
        lambda x: x.T.det() != 0,
    ),
    "factors": (st.invariant_factor_lists(degrees=(1, 1, 3)), quotients, lambda f: not f[2] % f[1]),
}


@pytest.mark.parametrize("name", ROUTES)
def test_the_general_route_reaches_every_sample(name):
    strategy, coordinates, _ = ROUTES[name]
    for case in sample(strategy, 25):
        assert Given(coordinates(case))(strategy) == case


@pytest.mark.parametrize("name", ROUTES)
def test_the_general_route_keeps_the_promise(name):
    strategy, _, promise = ROUTES[name]
    rng, kept = random.Random(0), []
    while len(kept) < 8:
        try:
            kept.append(Given(rng.choices([0, 0, 0, 1, -1], k=50))(strategy))
        except UnsatisfiedAssumption:
            continue
    assert all(map(promise, kept))
