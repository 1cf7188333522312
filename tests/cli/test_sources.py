"""Each command says which variable its model came from, and --model picks another."""

import json
from pathlib import Path

import pytest

SCRIPT = """G = tf(1, [1 1]);
H = tf([1 2], [1 3 2]);
T = feedback(G, k);
sampled = c2d(T, 0.1);
"""


@pytest.fixture(autouse=True)
def script(run):
    Path("loop.m").write_text(SCRIPT)


@pytest.mark.parametrize(
    "command", ["analyze loop.m", "convert loop.m --to transfer", "compare loop.m loop.m"]
)
def test_the_source_is_shown(run, command):
    status, out, err = run(f"{command} --set k=2")
    shown = " ".join((out + err).split())
    assert status == 0 and "T, line 3 (the file also has G, H, sampled;" in shown
    assert "passed over sampled in line 4: c2d(...) has no exact form" in shown


def test_another_model_by_name(run):
    found = json.loads(run("analyze loop.m --model H --json")[1])
    assert found["source"] == {"variable": "H", "line": 2, "others": ["G", "T", "sampled"]}
    assert found["mcmillan_degree"] == 1


@pytest.mark.parametrize(("second", "status"), [("H", 0), ("T --set k=0", 0), ("T --set k=2", 1)])
def test_two_models_of_one_file(run, second, status):
    found = run(f"compare loop.m --under transfer --json --model G --model {second}")
    assert found[0] == status
    assert [source["variable"] for source in json.loads(found[1])["source"]] == ["G", second[0]]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("analyze loop.m --model X", "no model named 'X'; the file has G, H, T"),
        ("analyze loop.m --model sampled", "line 4: c2d(...) has no exact form"),
        ("compare loop.m --model G", "one file with --model NAME1 --model NAME2"),
        ("compare loop.m --model G --model H --model T", "given 3 times"),
    ],
)
def test_a_wrong_choice_is_refused(run, command, cause):
    status, out, err = run(command)
    assert (status, out) == (2, "") and cause in " ".join(err.split())
