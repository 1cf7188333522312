"""Claims written with the ordinary habits of Python, Hypothesis and pytest get the right verdict."""

import json
import subprocess
import sys
import warnings
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from itertools import count
from textwrap import dedent
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import Phase, assume, event, example, given, note, settings, target
from hypothesis import strategies as hs

import equivcheck
from equivcheck import EquivcheckError, claim
from equivcheck import strategies as st
from equivcheck.algebra import Matrix, eye
from equivcheck.claims import all_of, equal, holds, iff
from equivcheck.claims.evaluation import evaluate
from equivcheck.claims.running.ledger import Ledger, check_claim
from equivcheck.claims.running.settings import Settings
from equivcheck.claims.running.steps import perform
from equivcheck.claims.running.store import add_to_store, read_store
from equivcheck.claims.search.decorations import with_parameters

from .test_search import run

SQUARE = st.matrices(2)
FEW = Settings(examples=20)


def verdict(function, given=SQUARE, **options):
    return run(function, given, FEW, **options)["verdict"]


class Box:
    def __init__(self, value):
        self.value = value

    def __repr__(self):
        return "Box"


@dataclass
class Quiet:
    values: list = field(repr=False)


@pytest.mark.parametrize("numbers", [st.scalars(1).map(sum), hs.integers()])
@pytest.mark.parametrize(
    ("wrap", "unwrap"),
    [
        (lambda x: lambda: x, lambda case: case()),
        (Box, lambda case: case.value),
        (lambda x: iter([x]), next),
        (lambda x: Quiet([x]), lambda case: case.values[0]),
        (lambda x: [0] if x < 3 else (0,), lambda case: 3 * isinstance(case, tuple)),
        (lambda x: "1/2" if x < 3 else Fraction(1, 2), lambda case: 3 * isinstance(case, Fraction)),
    ],
)
def test_cases_that_print_alike_are_all_checked(numbers, wrap, unwrap):
    assert run(lambda case: unwrap(case) < 3, numbers.map(wrap))["verdict"] == "refuted"


def test_closures_count_as_distinct_cases_only_if_their_draws_differ():
    assert run(lambda f: f() < 9, st.orders().map(lambda n: lambda: n))["cases"] == 8


def test_what_a_claim_draws_itself_is_counted_and_shown():
    def conjecture(A, data):
        rows = data.draw(hs.lists(hs.integers(0, 5), min_size=1), label="row")
        return rows.pop() + data.draw(st.scalars(1))[0] < 1

    inputs = run(conjecture, {"A": st.matrices(1), "data": hs.data()})["counterexample"]["inputs"]
    assert inputs == {"A": [["0"]], "data": {"draw 1 (row)": [0], "draw 2": [1]}}
    assert run(lambda data: data.draw(SQUARE).rank() < 3, hs.data(), FEW)["cases"] == 20


@pytest.mark.parametrize(
    "strategy",
    [
        st.scalars(3),
        st.choices([[1, 2, 3]]),
        hs.just([1, 2, 3]),
        st.scalars(3).map(Quiet),
        st.scalars(3).map(lambda values: SimpleNamespace(values=values)),
        {"case": [1, 2, 3], "unused": SQUARE},
    ],
)
def test_each_call_gets_a_fresh_case(strategy):
    def grows(case):
        values = getattr(case, "values", case)
        values.insert(0, 1)
        assert len(values) == 4

    covers = {"as drawn": lambda case: len(getattr(case, "values", case)) == 3}
    assert verdict(grows, strategy, covers=covers) == "holds"


def test_a_counterexample_is_shown_as_it_was_drawn():
    assert run(lambda x: x.pop() == 0, st.scalars(2))["counterexample"]["inputs"] == {"x": [0, 1]}
    assert (
        verdict(lambda x: not x.fill(1), hs.just(np.zeros(2)), covers={"0": lambda x: not x.any()}) == "holds"
    )


def test_an_object_is_shown_as_it_was_drawn_and_a_closure_by_its_values():
    def empties(box):
        return box.value.pop().value < 6

    nested = st.scalars(1).map(lambda x: SimpleNamespace(value=[Box(x[0])]))
    assert run(empties, nested)["counterexample"]["inputs"] == {"box": "namespace(value=[Box])"}
    closures = st.scalars(1).map(lambda x: lambda: x[0])
    assert run(lambda f: f() < 6, closures)["counterexample"]["inputs"] == {"f": {"x": [6]}}


def drops_a_check(A):
    for k in range(3):
        equal(A**k, A)
    return True


@pytest.mark.parametrize(
    ("function", "advice"),
    [
        (drops_a_check, "return it, or assert it"),
        (lambda A: holds(A.is_invertible), "call it"),
        (lambda A: iff(A.is_invertible, A.is_zero), "call it"),
        (lambda A: equal(A.det, A.T.det), "call it"),
        (lambda A: holds(x == 0 for x in A.rows[0]), "use all(...)"),
        (lambda A: holds([x == 0 for x in A.rows[0]]), "use all(...)"),
        (lambda A: all_of(equal(A, A), [equal(A, A.T)]), "use all(...)"),
    ],
)
def test_a_check_that_could_not_fail_is_an_error(function, advice):
    result = run(function, SQUARE)
    assert result["verdict"] == "error" and advice in result["detail"]


def test_parametrize_gives_further_inputs():
    def result(function, given, **options):
        marked = pytest.mark.parametrize("k", [0, 1, pytest.param(2, id="two")])(
            claim("x", given, **options)(function)
        )
        return check_claim(with_parameters(marked), FEW, [])

    assert result(lambda A, k: A.T**k == (A**k).T, SQUARE, prove=2)["proof"]
    assert (
        result(lambda A, k: (A + A) ** k == A**k * 2 or not k, SQUARE)["counterexample"]["inputs"]["k"] == 2
    )
    assert result(lambda k: k < 3, None)["cases"] == 3
    with pytest.raises(EquivcheckError, match="values that fit"):
        with_parameters(pytest.mark.parametrize("a, b", [1])(claim("x")(lambda a, b: True)))


def test_a_drawn_value_overrides_a_default_but_not_a_partial():
    given = {"A": SQUARE, "k": st.choices([1, 2])}
    assert verdict(lambda A, k=1: k == 1, given) == verdict(lambda A, **more: not more, given) == "refuted"
    assert verdict(partial(lambda A, k: k == 1, k=1), given) == verdict(lambda A: True, given) == "holds"


def test_an_object_keeps_its_identity():
    red, green = Box(1), Box(2)
    assert verdict(lambda x: x[0] is red or x[0] is green, st.choices([[red], [green]])) == "holds"


def test_the_function_is_called_once_and_a_trace_function_is_put_back():
    calls, before = [], sys.gettrace()

    def mixed(x):
        calls.append(x)
        if x == 0:
            return True
        if x == 1:
            assert x

    assert [bool(check) for check in (evaluate(mixed, x) for x in (0, 1, 2, 1))] == [True, True, False, True]
    assert calls == [0, 1, 2, 1] and sys.gettrace() is before


@pytest.mark.parametrize("strategy", [SQUARE, hs.integers()])
@pytest.mark.parametrize(
    "later", [lambda: True, lambda: 1 / 0, lambda: pytest.skip("no"), lambda: assume(False)]
)
def test_a_failure_that_does_not_happen_again_is_kept(strategy, later):
    calls = count()
    assert verdict(lambda _: k < 5 if (k := next(calls)) <= 5 else later(), strategy) == "refuted"


def test_a_large_case_shrinks():
    found = run(lambda M: M == M.T, st.matrices(100))["counterexample"]
    assert sorted(x for row in found["inputs"]["M"] for x in row if x != "0") == ["1"]


def test_pytests_assertions_are_checks():
    def never_invertible(A):
        with pytest.raises(EquivcheckError):
            A.inverse()

    def wrong_message(A):
        with pytest.raises(EquivcheckError, match="regular"):
            (0 * A).inverse()

    def warns(A):
        with pytest.warns(UserWarning):
            warnings.warn("as promised", stacklevel=1)

    assert verdict(never_invertible, SQUARE.map(lambda A: 0 * A)) == verdict(warns) == "holds"
    assert verdict(never_invertible) == verdict(wrong_message) == "refuted"
    assert verdict(lambda A: A.is_zero() or pytest.fail("not zero")) == "refuted"


@pytest.mark.parametrize("strategy", [SQUARE, hs.integers()])
def test_a_skip_is_neither_a_pass_nor_an_error(strategy):
    skipping = [
        lambda A: pytest.skip("not today"),
        lambda A: pytest.xfail("not today"),
        lambda A: pytest.importorskip("no_such_module", reason="not today"),
        pytest.mark.skip(reason="not today")(false_claim()),
        pytest.mark.skipif(True, reason="not today")(false_claim()),
    ]
    for result in (run(function, strategy) for function in skipping):
        assert (result["verdict"], result["detail"]) == ("vacuous", "skipped: not today")
    assert verdict(pytest.mark.skipif(False, reason="no")(false_claim()), strategy) == "refuted"


def false_claim():
    def false(A):
        return False

    return false


def test_marks_work_under_pytest_above_and_below_the_decorator(tmp_path):
    source = """
        import pytest
        from equivcheck import claim, strategies as st

        @pytest.mark.skip
        @claim("above", st.matrices(2))
        def _(A): return False

        @claim("below", st.matrices(2))
        @pytest.mark.xfail(strict=True)
        def _(A): return False

        @claim("inside", st.matrices(2))
        def _(A): pytest.importorskip("no_such_module")

        @pytest.mark.slow
        @claim("slow", st.matrices(2))
        def _(A): return False

        @claim("plain", st.matrices(2))
        def _(A): return A == A.T.T
    """
    (tmp_path / "test_marks.py").write_text(dedent(source))
    command = [sys.executable, "-m", "pytest", "-m", "not slow", "--hypothesis-seed=1"]
    printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "1 passed, 2 skipped, 1 deselected, 1 xfailed" in printed


@pytest.mark.parametrize("strategy", [st.scalars(6), hs.lists(hs.integers(), max_size=6)])
def test_target_note_and_event_work(strategy):
    def observed(x):
        target(sum(x) % 100, label="sum")
        note(x)
        event("seen")
        return True

    assert verdict(observed, strategy) == "holds"


def test_a_target_steers_the_search():
    def distance(x):
        return sum(abs(a - b) for a, b in zip(x, [4, -3, 7, 2]))

    assert run(lambda x: distance(x) > 0, st.scalars(4), cases=500)["verdict"] == "holds"
    assert run(lambda x: target(-distance(x)) < 0, st.scalars(4), cases=500)["verdict"] == "refuted"


def test_an_example_is_tried_first_unless_the_search_is_fresh():
    @example(A=1009 * eye(2))
    @example(eye(2))
    def rare(A):
        return 1009 * eye(2) != A

    found = run(rare, SQUARE)["counterexample"]
    assert (found["origin"], Matrix(found["inputs"]["A"])) == ("stored", 1009 * eye(2))
    assert run(rare, SQUARE, Settings(fresh=True))["verdict"] == "holds"


@pytest.mark.parametrize(
    "strategy",
    [
        SQUARE,
        st.controllable_pairs(),
        st.stable_systems(sample_time="1/10"),
        st.descriptor_systems(),
        st.fully_equivalent_pairs(),
        st.invariant_factor_lists(),
        st.kronecker_structures(),
        st.multicompanion_invariants(),
        st.nonproper_fractions(),
        st.pencils(),
    ],
)
def test_what_given_prints_can_be_pasted(strategy):
    cases = []

    @settings(phases=[Phase.generate])
    @given(strategy)
    def fails(case):
        cases.append(case)
        assert len(cases) < 3

    with pytest.raises(AssertionError) as failure:
        fails()
    (printed,) = (note.partition("fails(")[2] for note in failure.value.__notes__ if "fails(" in note)
    names = vars(equivcheck.systems) | vars(equivcheck.algebra) | {"SystemPair": st.SystemPair}
    assert eval(f"dict({printed}", names)["case"] == cases[-1]


def test_equal_compares_collections_by_value():
    assert equal((1, (2, 3)), [1, [2, 3]]) and equal({"k": (1,)}, {"k": [1]}) and equal(range(2), [0, 1])
    assert equal(eye(2), [[1, 0], [0, 1]]) and equal(np.eye(2), np.eye(2)) and equal(np.arange(2), (0, 1))
    assert not (
        equal((1, 2), [1]) or equal([[1]], [(2,)]) or equal("ab", ["a", "b"]) or equal({1: 1}, {2: 1})
    )


def test_the_scope_is_what_was_drawn():
    seen = []
    given = {
        "pair": st.controllable_pairs(indices=st.index_lists(max_order=3)).map(
            lambda x: x.with_sample_time(1)
        )
    }
    assert run(lambda pair: True, given)["scope"].startswith(
        "index lists with n = 1 to 3; pair: 1 to 3 states, 1 to 3 inputs; integer and fractional entries from"
    )
    scope = run(lambda x: seen.extend(x) or True, st.scalars(2), Settings(examples=150))["scope"]
    assert scope == f"x: length 2; integer entries from −{-min(seen):,} to {max(seen):,}"
    assert run(lambda A: assume(eye(2) == A), st.choices([eye(3), eye(2)]))["scope"] == (
        "A: 2×2; integer entries from 0 to 1"
    )
    assert run(lambda: True, None)["scope"] is None


FORMAT_1 = {
    "max_order": 8,
    "structure": None,
    "bytes": "ffff000000",
    "flags": ["--seed", "0"],
    "inputs": {"A": [["-5", "0"], ["0", "0"]]},
}
RARE = claim("rare", SQUARE)(lambda A: Matrix("-5, 0; 0, 0") != A)


def test_a_counterexample_of_format_1_replays_and_moves_to_format_2(tmp_path):
    path = tmp_path / "counterexamples.json"
    path.write_text(json.dumps({"format": 1, "counterexamples": {"rare": FORMAT_1, "other": FORMAT_1}}))
    ledger = Ledger(RARE, FEW, [read_store(tmp_path)["rare"]], lambda *_: True)
    ledger.catch_up(lambda step: perform(RARE, step))
    add_to_store(tmp_path, {"rare": ledger.to_store()})
    stored = read_store(tmp_path)
    assert (stored["other"], stored["rare"]["entries"]) == (FORMAT_1, ["-5 0 0 0"])
    for entry in stored.values():
        found = check_claim(RARE, FEW, [entry])["counterexample"]
        assert (found["origin"], found["inputs"]) == ("stored", FORMAT_1["inputs"])


def test_a_stored_counterexample_never_replays_as_another_case():
    doubled = claim("doubled", SQUARE.map(lambda A: 2 * A))(lambda A: Matrix("-10, 0; 0, 0") != A)
    result = check_claim(doubled, FEW, [FORMAT_1])
    assert result["verdict"] == "holds" and "no longer builds that case" in result["detail"]


@pytest.mark.parametrize(
    "damage", [{"choices": [-1]}, {"entries": ["1/0"]}, {"entries": ["x"]}, {"inputs": 1}]
)
def test_a_damaged_store_is_refused(tmp_path, damage):
    entry = {"max_order": 8, "choices": [0], "entries": ["1/2"], "flags": [], "inputs": {}}
    add_to_store(tmp_path, {"x": entry})
    assert read_store(tmp_path) == {"x": entry}
    (tmp_path / "counterexamples.json").write_text(
        json.dumps({"format": 2, "counterexamples": {"x": entry | damage}})
    )
    with pytest.raises(EquivcheckError, match="not a readable file"):
        read_store(tmp_path)
