import json
import pickle
from itertools import product
from random import Random

import pytest

import equivcheck as ec
from equivcheck.analysis.conversion import FORMS
from equivcheck.analysis.parameters import fields
from equivcheck.errors import EquivcheckError

from .parametric import KINDS, assert_agrees, at, exceptional_points, first_case, grid, random_model

THIRD_ORDER = ec.StateSpace("k, 0, 1; 1, -3, 2; 0, 0, -4", "0; 0; 1", "0, 1, 0")
SPRING = ec.StateSpace("0, 1; -k/m, -c/m", "0; 1/m", "1, 0")


def row(model, label, **options):
    lines = str(ec.analyze(model, **options)).splitlines()
    start = next(k for k, line in enumerate(lines) if line.startswith(label))
    more = [line for line in lines[start + 1 : start + 2] if line.startswith(" " * 25)]
    return " ".join(line[25:] for line in [lines[start], *more])


def case(value, zero=(), nonzero=(), positive=()):
    return {"zero": list(zero), "nonzero": list(nonzero), "positive": list(positive), "value": value}


def loop(denominator, **time):
    return ec.as_model({"G": f"1/({denominator})", **time})


def test_the_document_has_generic_values_and_cases():
    document = ec.analyze(THIRD_ORDER).to_json()
    assert (document["parameters"], document["assumes_nonzero"]) == (["k"], [])
    assert document["controllable"] is True and "stable" not in document
    assert document["cases"]["controllable"] == [case(False, zero=["2*k + 5"]), case(True)]
    assert document["cases"]["stable"] == [case(True, positive=["-k"]), case(False)]
    assert "normal_rank" not in document["cases"] and "incomplete" not in document
    assert "poles" in document["needs_values"] and "poles" not in document


@pytest.mark.parametrize(
    ("model", "label", "text"),
    [
        (THIRD_ORDER, "Controllable", "yes, unless 2k + 5 = 0"),
        (THIRD_ORDER, "Stable", "if k < 0"),
        (SPRING, "Assuming", "m ≠ 0"),
        (loop("s^3 + 3s^2 + 2s + K"), "Stable", "if 0 < K < 6"),
        (loop("s + K^2 - 2"), "Stable", "if K < r1, or K > r2 r1 ≈ -1.41421 is a root of K^2 - 2"),
        (loop("s + K^2"), "Stable", "yes, unless K = 0"),
        (loop("s + K^2 + K + 1"), "Stable", "yes"),
        (loop("s^2 + K*s - K"), "Stable", "no"),
        (loop("T*s + 1"), "Stable", "if T ≥ 0"),
        (loop("z - 2K", sample_time=1), "Stable", "if -1/2 < K < 1/2"),
        (loop("s + pi - K"), "Stable", "if K < pi"),
        (ec.StateSpace("0, 1; -1, 0", "1; k"), "Controllable", "yes"),
        (ec.StateSpace("0, 0; 0, 1", "a^2 + b^2; 1"), "Controllable", "yes, unless a^2 + b^2 = 0"),
        (ec.StateSpace("0", "sin(t)^2 + cos(t)^2 - 1 + k"), "Controllable", "yes, unless k = 0"),
        (ec.StateSpace("0, 0; 0, 0", "cos(t), -sin(t); sin(t), cos(t)"), "Controllable", "yes"),
    ],
)
def test_rows_read_like_a_textbook(model, label, text):
    assert row(model, label) == text


@pytest.mark.parametrize(
    ("assume", "text"),
    [
        ("m, c, k > 0", "yes"),
        (["m > 0", "k > 0"], "if c > 0"),
        ("m > 0 and k > 0 and c >= 0", "yes, unless c ≤ 0"),
        (["0 < m < 1", "k = -m"], "no"),
    ],
)
def test_assumptions_remove_cases(assume, text):
    assert row(SPRING, "Stable", assume=assume) == text


@pytest.mark.parametrize(
    ("assume", "cause"),
    [
        ("mass > 0", "mass is no parameter"),
        ("m", "no condition"),
        ("m >", "assumption"),
        ("m > s", "depends on s"),
        ("1 > 2", "is false"),
        ("m = 0", "no real values"),
        (["k > 1", "k^2 < 1"], "no real values"),
    ],
)
def test_bad_assumptions_are_refused(assume, cause):
    with pytest.raises(EquivcheckError, match=cause):
        ec.analyze(SPRING, assume=assume)


def test_a_denominator_is_assumed_nonzero_only_as_a_whole():
    document = ec.analyze(loop("a*s + b")).to_json()
    assert document["assumes_nonzero"] == ["a^2 + b^2"]
    assert document["cases"]["mcmillan_degree"] == [case(0, zero=["a"]), case(1)]


@pytest.mark.parametrize("kind", KINDS)
def test_cases_agree_with_the_numeric_engine(kind, is_quick):
    for seed in [1] if is_quick else range(4):
        dice = Random(f"{kind} {seed}")
        model = random_model(kind, dice)
        document = ec.analyze(model).to_json()
        points = grid(document["parameters"], (-1, 0, 1, 2)) + list(exceptional_points(document, dice))
        assert assert_agrees(model, document, points)


@pytest.mark.parametrize("steps", [0, 60_000, 120_000, 400_000])
def test_cases_that_are_cut_short_say_so_and_are_never_wrong(monkeypatch, steps):
    monkeypatch.setattr(fields, "STEPS", steps)
    monkeypatch.setattr(fields, "MORE_STEPS", steps)
    model = ec.StateSpace("a, 1, 0; 0, b, 1; 0, 0, 1", "1; b; a", "1, a, 0")
    found = ec.analyze(model)
    assert found.incomplete and found.controllable is True and "incomplete" in str(found)
    assert assert_agrees(model, found.to_json(), grid("ab", (-1, 0, 1)))


def test_a_field_without_a_generic_value_says_why():
    found = pickle.loads(pickle.dumps(ec.analyze(SPRING, assume="m > 0")))
    assert found.assumes == ["m > 0"] and found.mcmillan_degree == 2
    with pytest.raises(AttributeError, match="depends on the parameters"):
        _ = found.stable


def test_the_shared_models_agree_on_their_grids(shared, is_quick):
    for name, entry in json.loads((shared / "cases/parameters.json").read_text()).items():
        model = ec.as_model(entry["model"])
        document = ec.analyze(model).to_json()
        points = [dict(zip(entry["grid"], values)) for values in product(*entry["grid"].values())]
        if is_quick:
            points = Random(0).sample(points, min(len(points), 8))
        assert assert_agrees(model, document, points) and "incomplete" not in document, name
        assert all(field in document["cases"] for field in entry.get("has_cases", ()))
        assert not any(field in document["cases"] for field in entry.get("has_no_cases", ()))


def test_the_shared_scripts_give_their_points(shared):
    expected = json.loads((shared / "cases/scripts/expected.json").read_text())
    entries = {name: entry for name, entry in expected.items() if "points" in entry}
    assert entries
    for name, entry in entries.items():
        document = ec.analyze(ec.load(shared / f"cases/scripts/{name}")).to_json()
        assert entry["expect"].items() <= document.items()
        for point in entry["points"]:
            assert {x: first_case(document, x, point["set"]) for x in point["expect"]} == point["expect"]


def test_conversions_state_what_they_assume():
    assert list(map(str, ec.convert(SPRING, "transfer").assumes_nonzero)) == ["m"]
    assert ec.convert(THIRD_ORDER, "minimal").to_json()["assumes_nonzero"] == ["2*k + 5", "2*k + 7"]


@pytest.mark.parametrize(("kind", "seed"), list(product(KINDS[:-1], range(3))))
def test_conversions_are_right_where_their_assumptions_hold(kind, seed):
    model = random_model(kind, Random(f"{kind} {seed}"))
    for form in ("transfer", "minimal") if model.transfer_matrix().is_proper() else ("transfer",):
        found = ec.convert(model, form)
        points = [
            x
            for x in grid(model.parameters(), (-1, 0, 1, 3, 7))
            if all(at(p, x) for p in found.assumes_nonzero)
        ]
        assert points
        for point in points:
            result = found.model.substitute(point)
            assert result.transfer_matrix() == model.substitute(point).transfer_matrix()
            assert form == "transfer" or result.is_minimal()


@pytest.mark.parametrize("form", FORMS)
def test_every_form_is_right_or_refused(form):
    model = ec.StateSpace("0, 1; -k, -3", "0; 1", "k, 1")
    try:
        found = ec.convert(model, form)
    except EquivcheckError:
        assert form not in ("transfer", "minimal")
        return
    assert all(at(p, {"k": 5}) for p in found.assumes_nonzero)
    result, plain = found.model.substitute({"k": 5}), ec.convert(model.substitute({"k": 5}), form).model
    assert result == plain or ec.compare(result, plain, under="transfer").equivalent


def test_constants_are_exact():
    found = ec.analyze(ec.as_model({"G": "(s + sqrt(2))/((s^2 - 2)*(s + pi))"}))
    assert (found.mcmillan_degree, found.stable) == (2, False)
    assert found.poles.approx() == pytest.approx((-3.141592653589793, 2**0.5), rel=1e-15)
    assert not ec.analyze(ec.StateSpace("sqrt(8), 0; 0, 2*sqrt(2)", "1; 1")).controllable


def test_enclosures_settle_what_they_can_and_say_what_they_cannot():
    assert ec.analyze(ec.StateSpace("exp(-0.1), 0; 0, exp(-0.2)", "1; 1", sample_time=1)).controllable
    found = ec.analyze(ec.StateSpace("exp(-0.1)^2, 0; 0, exp(-0.2)", "1; 1", sample_time=1))
    document = found.to_json()
    assert document["stable"] is True and "controllable" not in document
    assert "controllable" in document["incomplete"] and "enclosures" in document["undecided"]["controllable"]
    assert "not settled" in str(found)
