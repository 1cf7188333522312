"""The benchmark plants and plants derived from them, beside one prime's ranks and beside floating point."""

import json
import subprocess
import sys

import control
import numpy
import pytest
from scipy.io import loadmat, savemat
from scipy.linalg import block_diag
from scipy.sparse import csc_matrix

from .figures import duration

PLANTS = ["building", "cd_player", "heat", "random", "iss", "beam", "fom"]
COUNTS = ["controllable", "observable", "mcmillan_degree", "invariant_zero_count"]
# A child's peak memory starts from its parent's, so a small process stands between.
USAGE = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
    "x = resource.getrusage(resource.RUSAGE_CHILDREN); "
    "print(x.ru_utime + x.ru_stime, x.ru_maxrss, file=sys.stderr)"
)


def measured(*arguments):
    """What a Python command prints, its CPU time, and its peak memory in MB."""
    command = [sys.executable, "-c", USAGE, sys.executable, *arguments]
    done = subprocess.run(command, capture_output=True, check=True, encoding="utf-8")
    seconds, peak = done.stderr.split()
    return done.stdout, float(seconds), int(peak) // (2**20 if sys.platform == "darwin" else 2**10)


def analysed(path, shared, cells):
    """The counts with ``stable``, and the baseline's ranks. The times go into ``cells``."""
    baseline = json.loads(measured(shared / "plants" / "baseline.py", path)[0])
    command, least = ("-m", "equivcheck", "analyze", path), baseline["seconds"]
    counts, short, _ = measured(*command, "--json", "--only", ",".join(COUNTS))
    report, long, megabytes = measured(*command)
    (verdict,) = (line.split()[1] for line in report.splitlines() if line.startswith("Stable "))
    cells["baseline"] = duration(least)
    cells["counts (target)"] = f"{duration(short)} ({duration(3 * least + 2)})"
    cells["report (target)"] = f"{duration(long)} ({duration(20 * least + 5)})"
    cells["memory"] = f"{megabytes} MB"
    return json.loads(counts) | {"stable": verdict == "yes"}, baseline


def matrices(path):
    saved = loadmat(path)
    return [csc_matrix(saved[name]).toarray().astype(float) for name in "ABC"]


def floating_rank(A, B):
    with numpy.errstate(all="ignore"):
        krylov = control.ctrb(A, B)
    return str(numpy.linalg.matrix_rank(krylov)) if numpy.isfinite(krylov).all() else "overflow"


@pytest.mark.parametrize("name", PLANTS)
def test_plant(name, shared, tables):
    path = shared / "plants" / f"{name}.mat"
    expected = json.loads(path.with_name("expected.json").read_bytes())[path.name]
    found, _ = analysed(path, shared, tables["Plants: CPU time"][name])
    assert {field: found[field] for field in expected} == expected
    A, B, C = matrices(path)
    assert found["observable"]  # so the McMillan degree is the rank of the controllability matrix
    tables["Plants: answers"][name] = {
        "states": str(found["order"]),
        "exact rank": str(found["mcmillan_degree"]),
        "NumPy's rank": floating_rank(A, B),
        "exact zeros": str(found["invariant_zero_count"]),
        "python-control's zeros": str(len(control.ss(A, B, C, 0).zeros())),
    }


def shifted(A, B, C):
    return A + 1.5 * numpy.eye(len(A)), B, C


def doubled(A, B, C):
    return block_diag(A, A), numpy.vstack([B, B]), numpy.hstack([C, C])


def with_hidden_modes(A, B, C):
    """An unstable pair that drives every state and that no input reaches."""
    whole = block_diag(A, [[0.3, 2], [-2, 0.3]])
    whole[:-2, -2:] = numpy.random.default_rng(0).normal(size=(len(A), 2))
    return whole, numpy.pad(B, [(0, 2), (0, 0)]), numpy.pad(C, [(0, 0), (0, 2)], constant_values=1)


@pytest.mark.parametrize("change", [shifted, doubled, with_hidden_modes])
@pytest.mark.parametrize("name", ["cd_player", "heat", "iss"])
def test_derived_plant(name, change, shared, tables, tmp_path):
    A, B, C = change(*matrices(shared / "plants" / f"{name}.mat"))
    order = numpy.random.default_rng(0).permutation(n := len(A))
    savemat(path := tmp_path / "plant.mat", {"A": A[order][:, order], "B": B[order], "C": C[:, order]})
    cells = tables["Plants: CPU time"][f"{name}, {change.__name__.replace('_', ' ')}"]
    found, baseline = analysed(path, shared, cells)
    assert found["controllable"] == (baseline["controllable_rank"] == n)
    assert found["observable"] == (baseline["observable_rank"] == n)
    assert found["mcmillan_degree"] == min(baseline["controllable_rank"], baseline["observable_rank"])
    assert found["invariant_zero_count"] == baseline["invariant_zero_count"]
    assert found["stable"] == (change is doubled)
