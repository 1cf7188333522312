import json
import os
from pathlib import Path

import pytest

from equivcheck import load

from .running import equivcheck


@pytest.mark.parametrize("suffix", [".json", ".m", ".mat"])
@pytest.mark.parametrize("form", ["minimal", "transfer", "right-mfd", "left-mfd", "pencil", "smith"])
def test_what_convert_writes_or_prints_is_read_again(run, form, suffix):
    Path("printed.json").write_text(run(f"convert hidden-modes.json --to {form}")[1])
    assert run(f"convert hidden-modes.json --to {form} -o written{suffix}")[0] == 0
    assert load(f"written{suffix}") == load("printed.json")
    assert run(f"analyze written{suffix}")[0] == 0


def test_rounding_is_announced(run):
    Path("third.json").write_text('{"A": [["1/3"]], "B": [1], "C": [1]}')
    assert "rounded (1 in A)" in run("convert third.json --to minimal -o third.mat")[2]
    assert run("convert third.json --to minimal -o third.m")[2] == ""


def test_a_generated_model_has_its_structure(run):
    run("generate --indices 2,3,3 --outputs 2 --uncontrollable 1 --seed 5 -o new.json")
    found = json.loads(run("analyze new.json --json")[1])
    assert (found["controllability_indices"], found["order"], found["outputs"]) == ([2, 3, 3], 9, 2)
    Path("new.json").write_text(run("generate --right-indices 1 --jordan-blocks 2:2,-1/2")[1])
    found = json.loads(run("analyze new.json --json")[1])
    assert (found["right_minimal_indices"], found["finite_zero_count"]) == ([1], 3)


def test_symbols_and_rationalizing(run):
    observable = [json.loads(run(f"analyze spring.m --set K={K} --json")[1])["observable"] for K in (2, 3)]
    assert observable == [False, True]
    assert "has no symbol J" in run("analyze spring.m --set K=2 --set J=1")[2]
    Path("near.json").write_text('{"G": [["(s + 0.3333333333)/(3s + 1)"]]}')
    runs = (run(f"analyze near.json --json {flag}") for flag in ("", "--rationalize 1e-9"))
    assert [json.loads(out)["mcmillan_degree"] for _, out, _ in runs] == [1, 0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('{"A": [[1, 2], [3, 4]], "B": [[1], [2], [3]]}', "B"),
        ('{"A": [[1, 2], [3]]}', "ragged"),
        ('{"A": [[NaN]]}', "NaN"),
        ('{"A": [["1/0"]]}', "division by zero"),
        ('{"A": [["1,5"]]}', "decimal comma"),
        ('{"A": [[0]], "E": [[0]]}', "singular"),
        ('{"T": [[0]], "U": [[1]], "V": [[1]]}', "T"),
        ('{"P": [["s^999999999"]]}', "limit"),
        ('{"A": [[1e999999999]]}', "limit"),
        (None, "no such file"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(run, content, words):
    if content:
        Path("bad.json").write_text(content)
    status, out, err = run("analyze bad.json --json")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert err.startswith("equivcheck: bad.json: ") and words in err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("convert transfer.json --to kalman", "transfer.json: the Kalman decomposition needs"),
        ("convert plant.json --to kalman -o plant.csv", "cannot write .csv"),
        ("analyze plant.json --json --latex", "choose one"),
        ("analyze plant.json --plot map.doc", "map.doc: the name of a picture"),
        ("analyze plant.json --json --plot absent/map.svg", "cannot write"),
        ("analyze plant.json --set 2", "NAME=VALUE"),
        ("generate --indices 2,x", "--indices: 'x'"),
        ("generate --jordan-blocks s:1", "--jordan-blocks"),
    ],
)
def test_bad_usage(run, line, words):
    status, out, err = run(line)
    assert (status, out) == (2, "") and words in err


def test_a_picture_changes_no_output(run):
    for flags in ("", "--json"):
        assert run(f"analyze plant.json {flags} --plot map.svg") == run(f"analyze plant.json {flags}")
        assert "poles: 5" in Path("map.svg").read_text(encoding="utf-8")
        Path("map.svg").unlink()


def test_a_terminal_without_unicode(run):
    done = equivcheck(".", "analyze", "plant.json", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0 and done.stdout.isascii() and "indices 2, 3" in done.stdout
