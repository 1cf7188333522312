import json
import os
import shlex
import subprocess
import sys

import pytest

from .running import MIXED, equivcheck, results, verify, write_claims


def test_a_run_reports_every_claim_and_its_command_reproduces_the_counterexample(tmp_path):
    write_claims(tmp_path, MIXED)
    run = verify(tmp_path, "--seed", "5", env=os.environ | {"PYTHONIOENCODING": "ascii", "NO_COLOR": "1"})
    assert (run.returncode, run.stderr) == (0, "")
    found = results(tmp_path)
    assert [claim["verdict"] for claim in found.values()] == ["holds", "refuted", "note"]
    assert found["mine.true"]["rests_on_refuted"] == ["mine.false"]
    assert found["mine.true"]["proof"]["max_order"] == 2
    written = {path.name for path in (tmp_path / "reports/latest").iterdir()}
    assert written == {"report.json", "index.html", "report.md", "junit.xml", "counterexamples.json"}
    assert {path.name for path in tmp_path.iterdir()} == {"mine.py", "reports"}
    command = found["mine.false"]["reproduce"]
    assert command in run.stdout
    assert equivcheck(tmp_path, *shlex.split(command)[1:]).returncode == 0
    assert results(tmp_path) == {"mine.false": found["mine.false"]}


def test_a_stored_counterexample_is_tried_first_but_never_bypasses_a_hypothesis(tmp_path):
    write_claims(tmp_path, 'claim("c", SQUARE)(lambda A: A == A.T)')
    assert verify(tmp_path).returncode == 1
    first = results(tmp_path)["c"]
    verify(tmp_path, "--seed", "9")
    again = results(tmp_path)["c"]
    assert again["counterexample"] == first["counterexample"] | {"origin": "stored"}
    assert (again["cases"], again["reproduce"]) == (1, first["reproduce"])
    write_claims(tmp_path, 'claim("c", SQUARE.map(lambda A: A + A.T))(lambda A: A == A.T)')
    assert verify(tmp_path).returncode == 0


def test_a_regression_against_the_baseline_exits_1(tmp_path):
    write_claims(tmp_path, 'claim("c", SQUARE)(lambda A: True)')
    verify(tmp_path, "--out", "old")
    assert verify(tmp_path, "--baseline", "old/report.json").returncode == 0
    write_claims(tmp_path, 'claim("c", SQUARE, expected="refuted")(lambda A: False)')
    assert verify(tmp_path, "--baseline", "old/report.json").returncode == 1


def test_a_folder_of_claims_may_import_its_neighbours(tmp_path):
    (tmp_path / "paper").mkdir()
    write_claims(
        tmp_path / "paper", 'import json\nfrom lemmas import lemma\nclaim("b", SQUARE)(lemma)', "json.py"
    )
    write_claims(
        tmp_path / "paper", 'print("noise")\nlemma = claim("a", SQUARE)(lambda A: True)', "lemmas.py"
    )
    assert equivcheck(tmp_path, "verify", "--claims", "paper").returncode == 0
    listing = equivcheck(tmp_path, "list", "--claims", "paper", "--json")
    assert [claim["id"] for claim in json.loads(listing.stdout)["claims"]] == ["b", "a"]


@pytest.mark.parametrize(
    ("source", "arguments", "cause"),
    [
        ("", [], "faulty.py: no claims found"),
        ("note('a', 'x'); note('a', 'y')", [], "two claims have the id 'a'"),
        ("def f(:", [], "faulty.py, line 7"),
        ("1 / 0", [], "ZeroDivisionError: division by zero; at faulty.py, line 7"),
        ("@claim\ndef f(): ...", [], "a claim needs an id"),
        ("note('a', 'x', uses=['b'])", [], "a uses 'b', but no claim has that id"),
        ("note('a', 'x', uses=['b']); note('b', 'y', uses=['a'])", [], "cycle: a → b → a"),
        ("claim('a', carried_by=['b'])(bool)", [], "carried_by= takes ID.corrected for an ID in uses="),
        ("import pytest; pytest.importorskip('no_such_module')", [], "could not import 'no_such_module'"),
        (MIXED, ["mine.flase"], "the nearest are mine.false"),
        (MIXED, ["--out", "faulty.py/report"], "cannot write to this folder"),
        (MIXED, ["--budget", "soon"], "--budget needs a time"),
        (MIXED, ["--profile", "long"], "quick, default, nightly"),
        (MIXED, ["--jobs", "0"], "at least 1"),
        (MIXED, ["--baseline", "none.json"], "none.json"),
    ],
)
def test_bad_input_gets_one_message_before_any_work(run, tmp_path, monkeypatch, source, arguments, cause):
    write_claims(tmp_path, source, "faulty.py")
    monkeypatch.setattr(sys, "path", sys.path.copy())
    status, printed, errors = run(shlex.join(["verify", "--claims", "faulty.py", *arguments]))
    assert (status, printed, errors.count("\n")) == (2, "", 1)
    assert cause in errors
    assert not (tmp_path / "reports").exists()


def test_show_gives_the_source_and_the_correction(run):
    shown = run("show vk2018.prop-2.3-ii")[1]
    assert "Proposition 2.3" in shown and "vk2018.prop-2.3-ii.corrected" in shown


def test_only_a_gap_that_no_correction_fills_calls_for_another_proof(tmp_path):
    source = """
def add(id, true=True, kind=None, **options):
    claim(id, finding=kind and Finding(kind, "Why."), **options)(lambda: true)

add("slip", False, "slip")
add("false", False, "substantive")
add("false.corrected", uses=["false"])
add("worse", False, "missing hypothesis")
add("worse.corrected", False)
add("on-slip", uses=["slip"])
add("carried", uses=["false"], carried_by=["false.corrected"])
add("let-down", uses=["worse"], carried_by=["worse.corrected"])
add("open", uses=["false", "slip"])
add("above", uses=["open"])
note("garbled", "A bar is lost.", reading="With the   bar.")
add("garbled.corrected")
claim("drawn", SQUARE, reading="As Example 1 has it.")(lambda A: True)
"""
    write_claims(tmp_path, source)
    verify(tmp_path, "--profile", "quick")
    found = results(tmp_path)
    gaps = {id: claim["needs_another_proof"] for id, claim in found.items() if claim["needs_another_proof"]}
    assert gaps == {"let-down": ["worse"], "open": ["false"]}
    assert found["above"]["rests_on_refuted"] == ["false", "slip"]
    assert [id for id, claim in found.items() if claim["is_reading"]] == ["garbled.corrected"]
    assert (found["garbled"]["reading"], found["open"]["reading"]) == ("With the bar.", None)
    shown = " ".join(equivcheck(tmp_path, "show", "drawn", "--claims", "./mine.py").stdout.split())
    assert f"Reading: As Example 1 has it. Scope: {found['drawn'].get('scope') or ''}" in shown


def run_pytest(folder, *arguments):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout


def test_pytest_runs_each_claim_against_its_record(tmp_path):
    more = """
claim("mine.wrong", SQUARE)(lambda A: equal(A, A.T))
claim("mine.no-longer-refuted", SQUARE, expected="refuted")(lambda A: True)
"""
    write_claims(tmp_path, MIXED + more)
    output = run_pytest(tmp_path, "mine.py")
    assert "2 failed, 2 passed, 1 skipped" in output
    assert "A = [0  0]\n    [1  0]" in output or "A = [0  1]\n    [0  0]" in output
    assert "1 passed, 4 deselected" in run_pytest(tmp_path, "mine.py", "-k", "mine.false")


def test_the_plugin_loads_nothing_into_other_projects(tmp_path):
    (tmp_path / "test_other.py").write_text(
        "import sys\n"
        "def test():\n"
        "    loaded = {name for name in sys.modules if name.startswith(('equivcheck.', 'flint', 'sympy'))}\n"
        "    assert loaded == {'equivcheck._lazy', 'equivcheck.claims', 'equivcheck.claims.plugin'}\n"
    )
    assert "1 passed" in run_pytest(tmp_path)
