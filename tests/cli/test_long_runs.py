"""Runs that are spread over workers, broken off, or held up by one claim."""

import json
import signal
import sys

import pytest

from equivcheck.claims.running.parcel import Parcel
from equivcheck.claims.running.runner import Run
from equivcheck.claims.running.settings import Settings

from .running import MIXED, results, started, verify, wait_for, write_claims

SHARDED = ["--examples", "700", "--seed", "3", "--fresh"]
LATE = """
claim("mine.late", st.scalars(5))(lambda entries: entries[:3] != [2, -2, 3])
"""
# Stops at its 300th case while the file "hold" exists, so a test can break the run at a known point.
PAUSING = """
calls = []

@claim("mine.pausing", SQUARE)
def pausing(A):
    calls.append(A)
    with open("calls", "a") as log:
        log.write(".")
    while len(calls) == 300 and Path("hold").exists():
        Path("waiting").touch()
        time.sleep(0.05)
    return True
"""


@pytest.fixture(scope="module")
def on_one_worker(tmp_path_factory):
    folder = tmp_path_factory.mktemp("one")
    write_claims(folder, MIXED + LATE)
    verify(folder, *SHARDED, "--jobs", "1")
    assert results(folder)["mine.true"]["cases"] >= 700
    return results(folder)


def test_the_report_does_not_depend_on_the_number_of_jobs(tmp_path, on_one_worker):
    write_claims(tmp_path, MIXED + LATE)
    verify(tmp_path, *SHARDED, "--jobs", "3")
    assert results(tmp_path) == on_one_worker


@pytest.fixture
def cluster(tmp_path):
    """Two workers, as threads of this process."""
    distributed = pytest.importorskip("distributed", reason="the extra `dask` is not installed")
    with distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address=None,
        local_directory=str(tmp_path / "dask"),
    ) as running:
        yield running


def test_a_dask_cluster_gives_the_same_report(tmp_path, cluster, on_one_worker):
    write_claims(tmp_path, MIXED + LATE + 'claim("mine.dies", SQUARE)(lambda A: os._exit(3))')
    run = verify(tmp_path, *SHARDED, "--scheduler", cluster.scheduler_address)
    assert run.returncode == 1, run.stderr
    found = results(tmp_path)
    assert found.pop("mine.dies")["verdict"] == "error"
    assert found == on_one_worker


def test_a_cluster_is_sent_the_claims_with_their_modules_and_data(tmp_path, cluster, monkeypatch):
    source = """
from eager import LIMIT

@claim("sent")
def sent():
    from late.part import TWO
    return equal(int(LIMIT), TWO)
"""
    folder = tmp_path / "work"
    (folder / "late").mkdir(parents=True)
    write_claims(folder, source, "sent.py")
    (folder / "eager.py").write_text("LIMIT = open('limit.txt').read()")
    (folder / "limit.txt").write_text("2")
    (folder / "late/part.py").write_text("TWO = 2")
    monkeypatch.chdir(folder)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    run, pack = Run(Settings(), [], "sent.py", tmp_path / "out"), Parcel.of

    def pack_and_remove(loaded):
        parcel = pack(loaded)
        folder.rename(tmp_path / "elsewhere")
        return parcel

    monkeypatch.setattr(Parcel, "of", pack_and_remove)
    address = cluster.scheduler_address
    with run.carried_out(jobs=1, scheduler=address, timeout=60, resume=False, watch=print) as report:
        assert [(claim["verdict"], claim["detail"]) for claim in report["claims"]] == [("holds", "")]


def test_a_run_that_loses_its_last_dask_worker_stops_and_can_be_resumed(tmp_path, cluster):
    write_claims(tmp_path, PAUSING)
    (tmp_path / "hold").touch()
    cluster.scale(1)
    impatient = (
        "from equivcheck.claims.running import pool; pool.PATIENCE = 1; import equivcheck.cli as c; c.main()"
    )
    flags = ["verify", "--claims", "mine.py", *SHARDED, "--scheduler", cluster.scheduler_address]
    with started(tmp_path, *flags, command=[sys.executable, "-c", impatient]) as process:
        wait_for(tmp_path / "waiting", process)
        cluster.scale(0)
        errors = process.communicate()[1]
    (tmp_path / "hold").unlink()
    assert process.returncode == 2
    assert "lost its last worker; waiting 1 s" in errors and "the run is saved" in errors
    assert (tmp_path / "reports/latest/unfinished-run.sqlite").exists()
    assert verify(tmp_path, *SHARDED, "--resume").returncode == 0


def test_a_claim_that_dies_or_hangs_costs_only_itself(tmp_path):
    faulty = """
claim("mine.dies", SQUARE)(lambda A: os.kill(os.getpid(), 9))
claim("mine.exits", SQUARE)(lambda A: exit(0))

@claim("mine.hangs", SQUARE)
def hangs(A):
    from flint import fmpz
    return fmpz(2**4000 + 1).factor() is None
"""
    write_claims(tmp_path, faulty + 'claim("mine.fine", SQUARE)(lambda A: print("noise") is None)')
    assert verify(tmp_path, "--timeout", "3s", "--jobs", "2").returncode == 1
    found = results(tmp_path)
    assert [claim["verdict"] for claim in found.values()] == ["error", "error", "error", "holds"]
    assert "signal 9" in found["mine.dies"]["detail"]
    assert found["mine.hangs"]["detail"] == "one case ran for more than 3 s (see --timeout)\nmine.py, line 14"


def test_a_broken_run_resumes_to_the_same_result_and_keeps_the_earlier_report(tmp_path):
    write_claims(tmp_path, MIXED + PAUSING)
    flags = [*SHARDED, "--jobs", "1"]
    verify(tmp_path, *flags)
    report = tmp_path / "reports/latest/report.json"
    earlier, unbroken, all_calls = report.read_bytes(), results(tmp_path), (tmp_path / "calls").stat().st_size

    (tmp_path / "hold").touch()
    for how, status in ((signal.SIGINT, 130), (signal.SIGKILL, -9)):
        with started(tmp_path, "verify", "--claims", "mine.py", *flags, "--resume") as process:
            wait_for(tmp_path / "waiting", process)
            assert how == signal.SIGKILL or "another run" in verify(tmp_path, *flags).stderr
            process.send_signal(how)
            process.communicate()
        (tmp_path / "waiting").unlink()
        assert process.returncode == status
        assert report.read_bytes() == earlier
    (tmp_path / "hold").unlink()

    assert "began with seed 3, not 4" in verify(tmp_path, *flags, "--seed", "4", "--resume").stderr
    write_claims(tmp_path, MIXED + PAUSING + "# edited")
    assert "the claims have changed" in verify(tmp_path, *flags, "--resume").stderr
    write_claims(tmp_path, MIXED + PAUSING)
    (tmp_path / "calls").unlink()
    assert verify(tmp_path, *flags, "--resume").returncode == 0
    assert results(tmp_path) == unbroken
    assert (tmp_path / "calls").stat().st_size < all_calls
    assert not list(report.parent.glob("*sqlite*"))


def test_a_budget_stops_the_run_and_records_what_ran(tmp_path):
    write_claims(tmp_path, 'claim("mine.slow", SQUARE)(lambda A: time.sleep(600))')
    assert verify(tmp_path, "--budget", "1s").returncode == 1
    slow = results(tmp_path)["mine.slow"]
    assert (slow["verdict"], slow["cases"]) == ("vacuous", 0) and "budget" in slow["detail"]
    assert json.loads((tmp_path / "reports/latest/report.json").read_bytes())["settings"]["budget"] == 1


def test_a_budget_goes_on_past_the_profile_until_the_cases_run_out(tmp_path):
    write_claims(tmp_path, 'claim("mine.finite", st.choices(range(900)))(lambda k: k < 900)')
    assert verify(tmp_path, "--budget", "1h").returncode == 0
    assert 700 < results(tmp_path)["mine.finite"]["cases"] <= 900
