import pickle
from dataclasses import FrozenInstanceError

import pytest
from flint import fmpq

from equivcheck import compare
from equivcheck.algebra import Matrix, PolyMatrix, RationalMatrix, s
from equivcheck.equivalence import Comparison, Reason
from equivcheck.equivalence.result import differing_entry, shown
from equivcheck.equivalence.roundoff import roundoff_note
from equivcheck.equivalence.similarity import inconsistency
from equivcheck.systems import StateSpace


def test_a_yes_as_text_and_json():
    result = Comparison.yes("unimodular", U=PolyMatrix("1, s; 0, 1"))
    assert str(result) == "equivalent under unimodular: P₂ = P₁ U\nU = [1  s]\n    [0  1]"
    assert result.to_json() == {
        "relation": "unimodular",
        "equivalent": True,
        "witness": {"U": [["1", "s"], ["0", "1"]]},
        "reason": None,
        "error_bound": 0,
        "equation": "P₂ = P₁ U",
    }


def test_a_no_as_text_and_json():
    result = Comparison.no("strict", Reason("factors", (s, 2), ()).about("here"))
    assert not result
    assert str(result) == "not equivalent under strict: here: factors (s, 2) against none"
    assert result.to_json()["reason"] == {
        "invariant": "here: factors",
        "first": ["s", 2],
        "second": [],
        "message": "here: factors (s, 2) against none",
        "within_rounding": False,
    }


def test_results_are_values():
    one, two = (compare(StateSpace("0", "1"), StateSpace("0", "2"), under="similarity") for _ in range(2))
    assert len({one, two, pickle.loads(pickle.dumps(one))}) == 1
    for value, field in ((one, "equivalent"), (Reason("order", 1, 2), "first")):
        with pytest.raises(FrozenInstanceError):
            setattr(value, field, None)


def test_long_values_are_shortened_in_the_sentence_only():
    reason = differing_entry("M", Matrix([[0, fmpq(10**30, 3)]]), Matrix([[0, fmpq(1, 10**30)]]))
    assert str(reason) == "M differs at (1, 2): ≈3.333333333333333333333e+29 against 1e-30"
    assert reason.to_json()["first"] == f"{10**30}/3"
    assert len(shown((s + 1) ** 40)) < 100
    assert shown(s + 10**95) == f"s + {10**95}"  # 100 characters
    assert (shown(fmpq(10**23)), shown(fmpq(10**24))) == (f"{10**23}", "1.000000000000000000000e+24")
    assert "…" in shown(s + 10**96)


def test_an_inconsistent_system_says_which_model_solves_it():
    reasons = [inconsistency("X B₁ = B#", target) for target in (1, 2)]
    assert [(reason.first, reason.second) for reason in reasons] == [(True, False), (False, True)]
    assert "X B₁ = B₂ are solvable for model 2 and inconsistent for model 1" in str(reasons[1])


def test_close_values_are_never_shown_alike():
    for x, y in (
        (fmpq(1, 3), fmpq(1, 3) + fmpq(1, 10**40)),
        (s**2 + fmpq(3, 10), s**2 + fmpq(3 * 10**16 + 4, 10**17)),
    ):
        assert shown(x) != shown(y)
    near = fmpq(10**40 + 1, 7 * 10**40), fmpq(10**40 + 2, 7 * 10**40)
    assert "they differ by ≈1.4" in str(Reason("x", *near))


NOISY = 0.1 + 0.2
PLANT = StateSpace([[0.3, 1], [-2, -3]], "0; 1", "1, 0")
SCRAMBLED = PLANT.transformed("3, 1; 1, 5")


def rounded(system):
    return StateSpace(*([[float(x) for x in row] for row in M] for M in system.matrices().values()))


@pytest.mark.parametrize(
    ("a", "b", "relation", "words"),
    [
        (PLANT, StateSpace([[NOISY, 1], [-2, -3]], "0; 1", "1, 0"), "similarity", "the entries"),
        (PLANT, rounded(SCRAMBLED), "similarity", "the two transfer matrices"),
        (PLANT.transfer_matrix(), rounded(SCRAMBLED), "transfer", "the two transfer matrices"),
        (RationalMatrix([[0.3]]), RationalMatrix([[NOISY]]), "transfer", "the entries"),
        (StateSpace(PLANT.A), StateSpace(rounded(SCRAMBLED).A), "similarity", "the two values"),
        (
            PolyMatrix("s + 0.3"),
            PolyMatrix([[2 * s + fmpq(6 * 10**16 + 1, 10**17)]]),
            "strict",
            "the two values",
        ),
        (StateSpace("1, 0; 0, 2", "1; 0"), StateSpace("2, 1e-17; 1, 1", "0; 1"), "feedback", "polynomials"),
    ],
)
def test_round_off_is_pointed_out(a, b, relation, words):
    result = compare(a, b, under=relation)
    assert not result
    assert words in result.note and "--rationalize" in result.note
    assert result.note in str(result) and result.to_json()["note"] == result.note


@pytest.mark.parametrize(("last", "advised"), [("1.000000001", True), ("1.0000000011", False)])
def test_round_off_ends_at_nine_digits(last, advised):
    result = compare(RationalMatrix("1"), RationalMatrix(last), under="transfer")
    assert bool(result.note) is advised


def test_round_off_does_not_explain_another_number_of_values():
    a, b = PolyMatrix("s + 1"), PolyMatrix("2s + 3.000000000001")
    assert not roundoff_note(a, b, Reason("factors", (s + 1,), (s + 1 + fmpq(1, 10**12), s)))


@pytest.mark.parametrize(("a", "b"), [("1, 1", "1; 1.000000000001"), ("1, 1", "1.000000000001")])
def test_round_off_does_not_explain_another_shape(a, b):
    assert not compare(RationalMatrix(a), RationalMatrix(b), under="transfer").note


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (PLANT, StateSpace([[NOISY, 1], [-2, -3.001]], "0; 1", "1, 0")),
        (StateSpace([[10**12]]), StateSpace([[10**12 + 1]])),
        (StateSpace([[NOISY]], "1", "0"), StateSpace("1", "1", "0")),
        (StateSpace([[NOISY]], "1", "1"), StateSpace("3/23", "1", "1")),
        (StateSpace([[NOISY]]), StateSpace("1, 0; 0, 1")),
    ],
)
def test_real_differences_get_no_such_advice(a, b):
    result = compare(a, b, under="similarity")
    assert not result and not result.note
