import pickle
import runpy
from concurrent.futures import ThreadPoolExecutor
from contextvars import Context
from fractions import Fraction
from random import Random

import numpy as np
import pytest
import sympy
from hypothesis import assume
from hypothesis import strategies as hs

import equivcheck as ec
from equivcheck import claim
from equivcheck import strategies as st
from equivcheck.algebra import eye, s
from equivcheck.algebra.cases import is_possible, rational_point
from equivcheck.claims import equal, iff
from equivcheck.claims.proof.prover import NotProved, branches, prove
from equivcheck.claims.proof.runs import run_at
from equivcheck.claims.running.catalog import load_catalog
from equivcheck.claims.running.ledger import check_claim
from equivcheck.claims.running.settings import Settings
from equivcheck.claims.search.sampling import inside_test
from equivcheck.strategies.drawing import MAX_ORDER

SQUARE = st.matrices(st.orders())
TWO = st.matrices(2)


@st.composite
def triples(draw, n=2, m=1):
    return ec.StateSpace(draw(st.matrices(n)), draw(st.matrices(n, m)), draw(st.matrices(1, n)))


def proof(function, given=SQUARE, order=3, **options):
    return prove(claim("x", given)(function), order, **options)


def stop(*arguments, **options):
    with pytest.raises(NotProved) as raised:
        proof(*arguments, **options)
    return raised.value


def cayley_hamilton(A):
    return sum((c * A**k for k, c in enumerate(A.charpoly().coeffs())), 0 * A).is_zero()


def test_an_identity_is_proved_and_the_summary_says_how_far():
    found = proof(cayley_hamilton)
    assert (found["max_order"], found["structures"]) == (3, 3)
    assert found["summary"].startswith("proved for all real entries, for all 3 orders with n ≤ 3")


def test_the_summary_gives_the_sizes_of_every_branch():
    kernels = st.matrices(2).map(lambda M: M.right_kernel_basis())
    assert "2×0 to 2×2" in proof(lambda K: K.rank() == K.ncols, kernels)["summary"]


def test_the_summary_names_every_restriction():
    wide = st.matrices(st.orders(), st.choices([1, 2]))
    assert "1×1 to 3×2" in proof(lambda A: A.T.T == A, wide)["summary"]
    assert "the sizes that its strategy fixes" in proof(cayley_hamilton, TWO)["summary"]
    given = {"A": TWO, "T": st.group_elements(2)}
    summary = proof(lambda A, T: (T @ A).rank() == A.rank(), given)["summary"]
    assert "one elementary transformation at a time" in summary


@pytest.mark.parametrize(
    ("function", "given"),
    [
        (lambda A: A.rank() == A.T.rank(), SQUARE),
        (lambda A: iff(A.is_invertible(), A.rank() == A.nrows), SQUARE),
        (lambda A: (A.T @ A).rank() == A.rank(), TWO),  # false over the complex numbers
        (lambda A: (A.T @ A).trace() >= 0, TWO),
        (lambda A: (s * eye(2) - A).smith_form().det() == A.charpoly(), TWO),
        (lambda M: M @ M.inverse() == eye(M.nrows), st.invertible_matrices(st.orders())),
        (lambda S: iff(S.is_minimal(), S.transfer_matrix().mcmillan_degree() == 2), triples()),
        (lambda A: iff(ec.StateSpace(A, A).is_stable(), A.trace() < 0 < A.det()), TWO),
    ],
)
def test_statements_that_need_cases_are_proved(function, given):
    assert proof(function, given)["summary"].startswith("proved")


@pytest.mark.parametrize(
    "function",
    [
        lambda A: equal(A, A.T),
        lambda A: A.nrows < 3,
        lambda A: A.det() != 0,
        lambda A: A != 0,
        lambda A: A.is_invertible(),
        lambda A: iff(A[0, 0] == 7, False),
        lambda A: (s * A)[0, 0].degree() == 1,
        lambda A: A.rank() == A.nrows,
        lambda A: A.det() != Fraction(1009, 13),
        lambda A: not 1009 < A.trace() < 1009.001,
        lambda A: A.nrows < 2 or A.charpoly() != (s - 1009) ** 2,
        lambda A: A.nrows < 2 or A[0, 0] ** 2 + A[1, 1] ** 2 != 1 or A[0, 0] * A[1, 1] == 0,
    ],
)
def test_a_false_statement_gets_a_counterexample_that_the_numeric_engine_confirms(function):
    found = stop(function)
    assert found.is_confirmed and found.proof is None and not function(found.failure.case)


def test_a_failure_at_irrational_entries_alone_shows_its_equations():
    irrational = claim("x", st.scalars(1), prove=1)(lambda x: x[0] ** 2 != 2)
    result = check_claim(irrational, Settings(), [])
    assert result["verdict"] != "holds" and result["proof"] is None
    assert "x1^2 - 2 = 0" in str(result["counterexample"]["values"])


def test_hypotheses_close_branches():
    def assuming(A):
        assume(A.det() != 0)
        return A.rank() == A.nrows

    assert proof(assuming)
    assert proof(lambda A: A == A.T, SQUARE.filter(lambda A: A == A.T))
    assert proof(lambda A: A.rank() < A.nrows, st.such_that(SQUARE, lambda A: A.det() == 0))
    assert stop(lambda A: A.rank() == 1, TWO.filter(lambda A: A.det() == 0)).failure.case == 0
    assert "no structure" in str(stop(lambda A: None))


def test_every_choice_is_taken():
    found = stop(lambda n, k: (n, k) != (2, 7), {"n": st.orders(), "k": st.choices(range(9))})
    assert found.failure.case == {"n": 2, "k": 7}


def test_an_exception_on_a_thin_set_is_no_proof():
    assert "raises" in str(stop(lambda A: A @ A.inverse() == eye(A.nrows)))


def swallowing(A):
    try:
        return hash(A.det()) != hash(1009)
    except BaseException:
        return True


def dividing(A):
    try:
        return 1 / (A.det() - 1009) is not None
    except ZeroDivisionError:
        return False


POOL = ThreadPoolExecutor(1)
WITNESSES = [ec.Matrix("1009, 0; 0, 1"), 1009 * eye(2), 0 * eye(2)]


class Foreign:
    def __eq__(self, other):
        return str(other) == "1009"


@pytest.mark.parametrize(
    "function",
    [
        lambda A: str(A.det()) != "1009",
        lambda A: "1009" not in repr(A),
        lambda A: f"{A[0, 0]}" != "1009",
        lambda A: A.det() not in {1009},
        lambda A: float(A.det()) != 1009,
        lambda A: int(A.det()) != 1009,
        lambda A: not A.det() == Foreign(),  # noqa: SIM201
        lambda A: sympy.Matrix(A.rows).det() != 1009,
        lambda A: sympy.sympify(A.det()) != 1009,
        lambda A: Fraction(A.det()) != 1009,
        lambda A: A.det().p != 1009,
        lambda A: A.det() % 2018 != 1009,
        lambda A: round(A.det()) != 1009,
        lambda A: pickle.dumps(A[0, 0]) != pickle.dumps(WITNESSES[0][0, 0]),
        lambda A: all(f != s - 1009 for f, _ in A.charpoly().factor()[1]),
        lambda A: all(root != 1009 for root, _ in A.charpoly().roots()),
        lambda A: len(ec.algebra.irreducible_factors(A.charpoly())) == 1,
        lambda A: np.array(A.rows, dtype=float)[0, 0] != 1009,
        lambda A: np.array(A, dtype=float)[0, 0] != 1009,
        lambda A: np.array(A, dtype=int)[0, 0] != 1009,
        lambda A: np.array(A, dtype=str)[0, 0] != "1009",
        lambda A: not isinstance(A.det(), ec.algebra.Rational) or A.det() != 1009,
        lambda A: A.det() != 1009 or Random().random() > 2,
        lambda A: ec.analyze(ec.StateSpace(A, A)).controllable,
        lambda A: ec.analyze(A - 1009 * eye(2)).to_json()["stable"] or A.trace() < 1000,
        lambda A: not ec.compare(A, 1009 * eye(2), under="similarity").equivalent,
        lambda A: not ec.compare(ec.StateSpace(A, A, A), ec.StateSpace(0, "0, 0", "0; 0"), under="transfer"),
        lambda A: ec.convert(ec.StateSpace(A, eye(2), A), "minimal").model.order == 2,
        lambda A: A[0, 0] == ec.rational("x1"),
        lambda A: POOL.submit(lambda: A.det() != 1009).result(),
        lambda A: Context().run(lambda: A.det() != 1009),
        swallowing,
        dividing,
    ],
)
def test_a_false_statement_is_not_proved_however_it_looks_at_its_values(function):
    assert not all(map(function, WITNESSES)) and stop(function, TWO).proof is None


@pytest.mark.parametrize("strategy", [hs.integers(), hs.data(), st.systems_with_decoupling_zeros()])
def test_a_strategy_that_misses_cases_supports_no_proof(strategy):
    assert "the strategy" in str(stop(lambda case: True, strategy))


def test_a_proof_that_runs_out_of_steps_keeps_its_orders_and_repeats():
    first, second = (stop(lambda A: A.rank() == A.T.rank(), order=9, steps=3_000_000) for _ in range(2))
    assert 2 <= first.proof["max_order"] < 9 and "more steps" in str(first)
    assert (first.proof, str(first)) == (second.proof, str(second))


@pytest.mark.parametrize(
    ("observe", "given"),
    [
        (lambda A: A.rref()[1], st.matrices(2, 3)),
        (lambda A: A.rank(), st.matrices(3)),
        (lambda A: tuple(p.degree() for p in A.invariant_factors()), TWO),
        (lambda A: (s * A + A.T).kronecker_structure().right_indices, TWO),
        (lambda A: (s * A + eye(2)).popov_form().column_degrees(), TWO),
        (lambda A: (s * A + A @ A).right_kernel_basis().column_degrees(), TWO),
        (lambda S: (S.controllability_indices(), S.observability_indices()), triples(m=2)),
        (lambda S: S.transfer_matrix().mcmillan_degree(), triples()),
        (lambda A: ec.StateSpace(A, A).is_stable(), TWO),
    ],
)
def test_a_point_of_each_branch_takes_the_same_path_in_the_numeric_engine(observe, given):
    seen = []
    watched = claim("x", given)(lambda case: seen.append(observe(case)) or True)

    def pairs():
        found = []
        for path, branch, _ in branches(watched):
            symbolic = seen[-1]
            if is_possible(branch) is not False and (point := rational_point(branch)) is not None:
                run_at(watched, path, point)
                found.append((symbolic, seen[-1]))
        return found

    token = MAX_ORDER.set(3)
    try:
        found = inside_test(pairs)
    finally:
        MAX_ORDER.reset(token)
    assert len({symbolic for symbolic, _ in found}) > 1
    assert [pair for pair in found if pair[0] != pair[1]] == []


def test_the_shared_claims_get_the_verdicts_that_their_names_give(shared):
    claims = load_catalog(shared / "cases/verdicts.py").claims
    assert claims
    for id, checked in claims.items():
        result, kind = check_claim(checked, Settings(), []), id.partition(".")[0]
        if kind != "unsafe":
            assert result["verdict"] == ("refuted" if kind in ("false", "thin") else "holds"), id
        assert (result["proof"] is not None) == (kind == "proved"), id
        assert kind != "thin" or result["counterexample"]["origin"] == "proof", id


def test_an_assert_that_pytest_has_not_rewritten_is_proved(tmp_path):
    (path := tmp_path / "plain.py").write_text("def check(A):\n    assert A.det() == A.T.det()\n")
    assert proof(runpy.run_path(str(path))["check"], order=2)["max_order"] == 2
