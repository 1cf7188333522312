import numpy as np
import pytest
from hypothesis import assume
from hypothesis import strategies as hs

from equivcheck import EquivcheckError, Matrix, claim
from equivcheck import strategies as st
from equivcheck.algebra import eye
from equivcheck.claims import Finding, Foil, all_of, at_most, equal, holds, iff
from equivcheck.claims.running.ledger import check_claim
from equivcheck.claims.running.settings import Settings

PAIRS = st.orders().flatmap(
    lambda n: st.composite(lambda draw: (draw(st.matrices(n)), draw(st.matrices(n))))()
)


def run(function, given=PAIRS, settings=None, **options):
    return check_claim(claim("x", given, **options)(function), settings or Settings(), [])


def traces_commute(A, B):
    return equal((A @ B).trace(), (B @ A).trace())


def matrices_commute(A, B):
    return equal(A @ B, B @ A, names=("AB", "BA"))


def test_a_true_claim_holds_on_distinct_cases():
    seen = []
    result = run(lambda A, B: seen.append((A, B)) or traces_commute(A, B))
    assert (result["verdict"], result["cases"], len(set(seen)), len(seen)) == ("holds", 100, 100, 100)


@pytest.mark.parametrize("seed", range(4))
def test_a_false_claim_shrinks_to_the_smallest_order_and_entries(seed):
    found = run(matrices_commute, settings=Settings(seed=seed))["counterexample"]
    A, B = (Matrix(found["inputs"][name]) for name in "AB")
    assert A.shape == (2, 2) and sum(abs(x) for M in (A, B) for row in M for x in row) == 2
    assert found["values"] == {"AB": (A @ B).to_strings(), "BA": (B @ A).to_strings()}
    assert (found["sides"], found["origin"]) == (["AB", "BA"], "search")


@pytest.mark.parametrize("seed", range(4))
def test_a_failure_that_is_rare_on_the_smallest_structure_is_still_found_there(seed):
    result = run(lambda pair: pair.A.rank() >= pair.order - 1, st.controllable_pairs(), Settings(seed=seed))
    inputs = result["counterexample"]["inputs"]
    assert (Matrix(inputs["A"]), Matrix(inputs["B"])) == (0 * eye(2), eye(2))


@pytest.mark.parametrize("finding", [None, Finding("slip", "No."), Finding("misprint", "No.")])
def test_the_record_does_not_make_a_verdict(finding):
    assert run(traces_commute, finding=finding, expected="refuted")["verdict"] == "holds"
    failed = run(matrices_commute, finding=finding, expected="holds")
    assert failed["verdict"] == ("misprint" if finding and finding.kind == "misprint" else "refuted")


def test_one_seed_gives_one_result():
    first, again, other = (
        run(traces_commute, settings=Settings(seed=seed), covers={"singular": lambda A, B: not A.det()})
        for seed in (1, 1, 2)
    )
    assert first["coverage"] == again["coverage"] != other["coverage"]


def test_small_structures_are_all_visited_first():
    orders = []
    run(lambda pair: orders.append(pair.controllability_indices()) or True, st.controllable_pairs())
    assert orders[:6] == [(1,), (2,), (1, 1), (3,), (1, 2), (1, 1, 1)]
    assert len({indices for indices in orders[:29] if sum(indices) <= 6}) == 29


def test_the_nightly_profile_visits_every_structure_up_to_its_order():
    seen = set()
    strategy = st.structured_matrices()
    indexed = st.index_lists().flatmap(lambda sigma: st.scalars(3).map(lambda entries: (sigma, entries)))
    run(lambda sigma, _: seen.add(sigma) or True, indexed, Settings("nightly", examples=900))
    assert len(seen) == 271
    assert run(lambda U: True, strategy, Settings(examples=420))["cases"] >= 420


def test_a_finite_strategy_is_exhausted():
    assert run(lambda n: n < 9, st.orders(), Settings(examples=5000))["cases"] == 8


def test_a_missed_class_or_foil_is_vacuous():
    missed = run(traces_commute, covers={"any": lambda A, B: True, "huge": lambda A, B: A.nrows > 50})
    assert (missed["verdict"], missed["detail"]) == ("vacuous", "no case in the class: huge")
    assert missed["coverage"] == {"any": missed["cases"], "huge": 0}
    result = run(traces_commute, foils=[Foil("false", check=matrices_commute), Foil("true", given=PAIRS)])
    assert result["verdict"] == "vacuous"
    assert result["foils"] == [{"name": "false", "caught": True}, {"name": "true", "caught": False}]


def test_hypotheses_that_are_never_met_are_vacuous():
    assert run(lambda A: True, st.matrices(2).filter(lambda A: A.rank() > 2))["verdict"] == "vacuous"
    assert run(lambda A, B: assume(False))["detail"] == "no case met the hypotheses"
    assert run(lambda n: True, hs.integers().filter(lambda n: n != n))["verdict"] == "vacuous"


def test_only_a_reached_assert_counts():
    def unreached(A, B):
        equal(A, B)
        if A.nrows > 50:
            assert A == B

    def reached(A, B):
        assert A + B == B + A

    def by_numpy(A, B):
        np.testing.assert_equal(A.nrows, 1)

    assert "checked nothing" in run(unreached)["detail"]
    assert run(reached)["verdict"] == "holds"
    assert run(by_numpy)["counterexample"]["inputs"]["A"] == [["0", "0"], ["0", "0"]]


def test_a_failed_assert_shows_its_line_and_values():
    def conjecture(A):
        rank = A.rank()
        assert rank < 2

    found = run(conjecture, st.matrices(st.orders()))["counterexample"]
    assert (found["message"], found["values"]) == ("assert rank < 2", {"rank": 2})


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda A, B: (0 * A).inverse(), "SingularError: the matrix is singular\ntest_search.py, line"),
        (lambda A, B: A, "returned Matrix"),
        (lambda A, B: (False, "a tuple is true"), "returned (False"),
        (lambda A, B, C: True, "missing 1 required"),
    ],
)
def test_an_exception_is_an_error_and_never_a_refutation(function, cause):
    result = run(function, finding=Finding("slip", "On record as refuted."))
    assert (result["verdict"], result["counterexample"]) == ("error", None)
    assert cause in result["detail"]
    assert run(traces_commute, foils=[Foil("raises", check=function)])["verdict"] == "error"


def test_any_hypothesis_strategy_works():
    result = run(lambda n, A: n < 1000, {"n": hs.integers(), "A": st.matrices(1)})
    assert result["counterexample"]["inputs"] == {"n": 1000, "A": [["0"]]}
    assert run(lambda pairs: len(pairs) < 4, hs.lists(st.controllable_pairs(), max_size=3))["cases"] == 100


def test_a_worked_example_runs_once():
    assert run(lambda: equal(eye(2), eye(2)), None)["cases"] == 1
    wrong = run(lambda: equal(eye(1), 2 * eye(1)), None, finding=Finding("misprint", "It is 2."))
    assert (wrong["verdict"], wrong["counterexample"]["values"]) == (
        "misprint",
        {"left": [["1"]], "right": [["2"]]},
    )


def test_checks():
    assert at_most(1, 1) and not at_most(2, 1) and iff(0, []) and not iff(1, 0)
    assert all_of(holds(True), holds(False, "second"), holds(False, "third")).message == "second"


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"given": st.orders}, "call it, as in orders"),
        ({"given": PAIRS, "prove": "yes"}, "largest order"),
        ({"prove": 3}, "need the claim to have given"),
        ({"expected": "true"}, "a verdict"),
    ],
)
def test_a_bad_definition_is_refused_at_once(options, cause):
    with pytest.raises(EquivcheckError, match=cause):
        claim("x", **options)(traces_commute)
