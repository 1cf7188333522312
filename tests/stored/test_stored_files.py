"""Files written in each released format. They are never regenerated: every later release must read them."""

from pathlib import Path

import pytest

from equivcheck import StateSpace, load
from equivcheck.checker import main
from equivcheck.claims.running.store import read_store
from equivcheck.report import compare_with_baseline, read_report, write_report

FORMAT_1 = Path(__file__).parent / "format-1"


@pytest.mark.parametrize("path", sorted(FORMAT_1.glob("certificates/*")), ids=lambda path: path.stem)
def test_certificates(path, capsys):
    assert main(str(path)) == 0
    assert ("not equivalent" in capsys.readouterr().out) == path.stem.startswith("no-")


@pytest.mark.parametrize("suffix", ["json", "m", "mat"])
def test_converted_models(suffix):
    assert load(FORMAT_1 / f"minimal.{suffix}") == StateSpace("-2, -1; 0, -4", "-1; 1", "-1, 0")


def test_a_report(tmp_path):
    report = read_report(FORMAT_1 / "report.json")
    assert [claim["verdict"] for claim in report["claims"]] == ["holds", "refuted", "holds"]
    assert not compare_with_baseline(report, report)["regression"]
    write_report(report, tmp_path)
    assert read_report(tmp_path / "report.json") == report


def test_counterexamples():
    assert read_store(FORMAT_1)["kamaldar2021.thm-6"]["values"]["G"] == [["1/s"]]
