import random
from itertools import combinations, product

import pytest
from hypothesis import given

from equivcheck import strategies as st
from equivcheck.algebra import Matrix, PolyMatrix, RationalMatrix, eye, hstack, s, vstack, zeros
from equivcheck.checker import check
from equivcheck.equivalence import Reason
from equivcheck.equivalence.fse import decide
from equivcheck.formats.certificates import certificate
from equivcheck.systems import StateSpace, SystemMatrix, full_equivalence_failures

SIZES = st.choices([1, 0, 2])
SYSTEMS = st.system_matrices(size=SIZES, inputs=SIZES, outputs=SIZES, degree=st.choices([1, 2, 3, 0]))


def system(P, size=1):
    return SystemMatrix.from_matrix(P, size)


def assert_equivalent(first, second):
    result = decide(first, second)
    assert result.equivalent and result.relation == "fse"
    assert full_equivalence_failures(first, second, **result.witness) == []
    return result.witness


def admissible_rows(P):
    """They span the rows that can be put under P without raising its McMillan degree."""
    parts = [RationalMatrix(P / s**k).polynomial_part() for k in range(P.degree() + 1)]
    return vstack(PolyMatrix(eye(P.ncols)), *parts)


def solved_directly(first, second, rng):
    """Whether a random solution of the defining equations, under the degree conditions, is a witness."""
    P1, P2, r1, r2 = first.matrix(), second.matrix(), first.size, second.size
    rows, columns = admissible_rows(P1), admissible_rows(P2.T).T
    no_left, no_right = zeros(P2.nrows, r1), zeros(r2, P1.ncols)
    basis = [(columns[:, j] @ eye(r1)[i, :], no_right) for i in range(r1) for j in range(columns.ncols)]
    basis += [(no_left, eye(r2)[:, i] @ rows[j, :]) for i in range(r2) for j in range(rows.nrows)]
    powers = range(P1.degree() + P2.degree() + 1)

    def entries(P):
        return [x[k] for row in PolyMatrix(P).rows for x in row for k in powers]

    A = Matrix([entries(left @ P1[:r1, :] - P2[:, :r2] @ right) for left, right in basis]).T
    b = hstack(zeros(P2.nrows, r1), P2[:, r2:]) - vstack(zeros(r2, P1.ncols), P1[r1:, :])
    x = A.solve(Matrix([entries(b)]).T)
    if x is None:
        return False
    kernel = A.right_kernel_basis()
    x += kernel @ Matrix([[rng.randrange(10**6)] for _ in range(kernel.ncols)], 1)
    left = sum((part * x[k, 0] for k, (part, _) in enumerate(basis)), no_left)
    right = sum((part * x[k, 0] for k, (_, part) in enumerate(basis)), no_right)
    return not full_equivalence_failures(
        first, second, left[:r2, :], right[:, :r1], left[r2:, :], right[:, r1:]
    )


def test_the_direct_solution_agrees_on_small_systems_with_equal_transfer_matrices():
    """Only pairs that the transfer matrix and the generalized order leave open are tried."""
    rng, groups, verdicts = random.Random(0), {}, []
    for T, U, V in product([1, s, s + 1, s**2], *[[0, 1, s, s**2, s**2 + s]] * 2):
        for W in [0, s, s**2]:
            found = system([[T, U], [V, W]])
            groups.setdefault((found.transfer_matrix(), found.generalized_order()), []).append(found)
    pairs = [pair for group in groups.values() for pair in combinations(group, 2)]
    for first, second in rng.sample(pairs, 250):
        verdicts.append(decide(first, second).equivalent)
        assert verdicts[-1] == solved_directly(first, second, rng), (first, second)
    assert 20 < sum(verdicts) < 230


@given(st.fully_equivalent_pairs(system=SYSTEMS))
def test_planted_pairs_are_equivalent_in_both_directions(pair):
    assert_equivalent(pair.P1, pair.P2)
    assert_equivalent(pair.P2, pair.P1)


@given(st.systems_with_decoupling_zeros().flatmap(lambda x: st.fully_equivalent_pairs(system=x)))
def test_decoupled_modes_are_no_obstacle(pair):
    assert_equivalent(pair.P2, pair.P1)


@given(st.fully_equivalent_pairs(system=SYSTEMS))
def test_pencils_get_a_constant_witness(pair):
    witness = assert_equivalent(pair.P1.pencil_reduction()[0], pair.P2.pencil_reduction()[0])
    assert max(block.degree() for block in witness.values()) < 1


@given(st.fuhrmann_only_pairs())
def test_fuhrmann_equivalence_is_not_enough(pair):
    result = decide(pair.P1, pair.P2)
    assert not result.equivalent and result.error_bound == 0
    orders = pair.P1.generalized_order(), pair.P2.generalized_order()
    if orders[0] == orders[1]:  # then they differ at infinity in another way
        assert check(certificate(pair.P1, pair.P2, result)).startswith("not equivalent under fse")
    else:
        assert result.reason == Reason("generalized order", *orders)


def test_a_system_and_itself_get_the_identity():
    same = system("1, 0, s; s, 1, 0; 0, s, 1", 2)
    assert assert_equivalent(same, same) == {"M": eye(2), "N": eye(2), "X": zeros(1, 2), "Y": zeros(2, 1)}


def test_state_space_models_are_equivalent_when_similar():
    model, S = StateSpace("0, 1; 2, 3", "0; 1", "1, 0", "4"), Matrix("1, 2; 0, 3")
    first, second = SystemMatrix.from_model(model), SystemMatrix.from_model(model.transformed(S))
    assert assert_equivalent(first, second) == {"M": S, "N": S, "X": zeros(1, 2), "Y": zeros(2, 1)}
    assert str(decide(system("s, 0; 0, 0"), system("s, 1; 0, 0")).reason).startswith(
        "controllability indices"
    )


@pytest.mark.parametrize(
    ("first", "second", "reason"),
    [
        ("1, 0; 0, 0", "1, 0, 0; 0, 0, 0", "number of inputs 1 against 2"),
        ("1, 0; 0, 0", "1, 0; 0, 1", "the transfer matrix"),
        ("s, 1; -1, s", "s, 1; -1, 0", "the transfer matrix"),
        ("s, s; -1, 0", "s, 0; 0, 1", "output decoupling zeros none against finite (s)"),
        ("s^2 + s, 1; 0, 0", "s, 1; 0, 0", "generalized order 2 against 1"),
        ("1, s; 0, 0", "1, 0; s, 0", "input decoupling zeros none against infinite orders (1)"),
        ("2s, 1; 0, 0", "2s + 1, 1; 0, 0", "output decoupling zeros finite (s) against finite (s + 1/2)"),
        (
            "1, s^2, 0; 0, 0, 0",
            "1, 0, s^2; 0, 0, 0",
            "as state-space models in 1/s: controllability indices by",
        ),
        ("2s, 1, 0; 0, 0, 0", "2s, 0, 1; 0, 0, 0", "as state-space models in 1/(s − 1): "),
        ("s^2 - s, 1, 0; 0, 0, 0", "s^2 - s, 0, 1; 0, 0, 0", "as state-space models in 1/(s + 1): "),
    ],
)
def test_a_no_names_what_differs(first, second, reason):
    result = decide(system(first), system(second))
    assert not result.equivalent and reason in str(result.reason)
    assert result.reason.first != result.reason.second


@pytest.mark.parametrize(
    ("first", "second", "invariant"),
    [
        ("s, 0, 0; 1, s, 1; 1, 0, 0", "s, 0, 0; 0, s, 1; 1, 0, 0", "system poles"),
        (
            "s^2, 0, 1, 0; 0, 1, 0, 0; 0, 0, 0, 0",
            "s^2, 0, 1, s; 0, 1, 0, 0; 0, 0, 0, 0",
            "input dynamical indices",
        ),
    ],
)
def test_finer_invariants_are_named_too(first, second, invariant):
    first, second = (system(PolyMatrix(P) * 2, 2) for P in (first, second))
    assert decide(first, second).reason.invariant == invariant
    assert decide(first.dual(), second.dual()).reason.invariant == invariant.replace("input", "output")
