"""Model files as people write them, with the model that each one means."""

import json
from pathlib import Path

import pytest

import equivcheck as ec
from equivcheck.formats import model_from_json
from equivcheck.formats.model_files import read_file
from equivcheck.formats.tables import make_context

FOLDER = Path(__file__).parents[3] / "shared" / "cases" / "scripts"
CASES = json.loads((FOLDER / "expected.json").read_text()) if FOLDER.is_dir() else {}

pytestmark = pytest.mark.skipif(not CASES, reason="../shared/cases/scripts is absent")


def assert_same(model, case, values):
    given = case["model"]
    meant = model_from_json(given | {"sample_time": case.get("sample_time")}, values)
    assert getattr(model, "sample_time", None) == getattr(meant, "sample_time", None)
    if "P" in given:
        assert ec.compare(model, meant, under="strict").equivalent
    elif "A" in given and not {"B", "C"} <= given.keys():
        assert ec.compare(model, meant, under="similarity").equivalent
    else:
        assert ec.compare(model, meant, under="transfer").equivalent
        assert "A" not in given or model.order == meant.order


@pytest.mark.parametrize("name", CASES)
def test_the_model_meant(name):
    case, path = CASES[name], FOLDER / name
    if word := case.get("refuse"):
        with pytest.raises(ec.EquivcheckError, match=rf"line \d+: .*{word}"):
            ec.load(path)
        return
    model, source = read_file(path, make_context(None, None))
    assert source.variable == case.get("variable", source.variable)
    if "points" not in case:
        assert_same(model, case, {})
        return
    assert model == model_from_json(case["model"])
    for point in case["points"]:
        assert_same(ec.load(path, point["set"]), case, point["set"])
