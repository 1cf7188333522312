"""What a saved run may be trusted for."""

import json
import sqlite3
from contextlib import closing

import pytest

from equivcheck.claims.running.journal import FILE_NAME, Journal
from equivcheck.claims.running.sources import Recorder, fingerprint
from equivcheck.claims.running.steps import Outcome, Step
from equivcheck.errors import EquivcheckError

from .running import results, verify, write_claims

SOURCE = """
import importlib
from eager import ONE

@claim("mine.sum")
def total():
    with open("calls", "a") as log:
        log.write(".")
    return equal(ONE + importlib.import_module("la" + "te").TWO, int(Path("three.txt").read_text()))

claim("mine.victim")(lambda: not Path("kill").exists() or os.kill(os.getpid(), 15))
"""
STEP = Step("c", 0, "first", "0", 1)


def test_resuming_retries_a_killed_step_and_notices_any_edit(tmp_path):
    write_claims(tmp_path, SOURCE)
    files = {"eager.py": "ONE = 1", "late.py": "TWO = 2", "three.txt": "3", "kill": ""}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    assert verify(tmp_path, "--jobs", "1").returncode == 1
    assert "(signal 15); --resume tries it again" in results(tmp_path)["mine.victim"]["detail"]
    (tmp_path / "kill").unlink()
    del files["kill"]

    for name, text in files.items():
        (tmp_path / name).write_text(text + "0")
    refused = verify(tmp_path, "--resume")
    assert refused.returncode == 2
    assert all(f"{name} has changed" in refused.stderr for name in files)

    for name, text in files.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "calls").unlink()
    assert verify(tmp_path, "--resume", "--jobs", "1").returncode == 0
    assert not (tmp_path / "calls").exists()
    assert not list(tmp_path.glob("reports/latest/*sqlite*"))


def test_a_file_counts_as_it_was_when_read_unless_it_is_a_log_or_a_cache(tmp_path):
    data, log, cache = (tmp_path / name for name in ("plant.json", "log", ".cache"))
    for file in (data, log, cache):
        file.write_text("1")
    recorder, then = Recorder(str(tmp_path)), fingerprint(data)
    with recorder.recording():
        for file in (data, log, cache):
            file.read_text()
        log.write_text("2")
    data.write_text("2")
    assert recorder.take() == {str(data): then}
    assert then != fingerprint(data)


def test_steps_that_saw_different_code_are_not_mixed(tmp_path):
    journal = Journal(tmp_path, {}, resume=False)
    journal.save(STEP, Outcome(), {"helper.py": "before"}, 1)
    with pytest.raises(EquivcheckError, match=r"helper\.py has changed during the run"):
        journal.save(Step("d", 0, "first", "0", 1), Outcome(), {"helper.py": "after"}, 2)
    journal.close(finished=False)


def test_a_saved_run_of_format_1_opens_and_its_steps_are_done_again(tmp_path):
    with closing(sqlite3.connect(tmp_path / FILE_NAME)) as old, old:
        old.execute("CREATE TABLE run (identity, seconds)")
        old.execute("CREATE TABLE steps (claim, number, outcome, PRIMARY KEY (claim, number))")
        old.execute("INSERT INTO run VALUES (?, 5)", [json.dumps({"format": 1, "seed": 0})])
        old.execute("INSERT INTO steps VALUES (?, 0, '{}')", [ascii("c")])
    journal = Journal(tmp_path, {"seed": 0}, resume=True)
    assert journal.is_outdated and journal.recall(STEP) is None
    journal.close(finished=True)
