"""What no peer does: pencils, whole analyses of growing size, and the time to start."""

import json
import os
import resource
import subprocess
import sys
from functools import partial

import pytest

from equivcheck import PolyMatrix, StateSpace, generate, save

from . import workloads as w
from .figures import duration

COMMAND = [sys.executable, "-m", "equivcheck"]


def with_hidden_modes(order):
    hidden = order // 10
    return generate(states=order, inputs=3, outputs=3, uncontrollable=hidden, unobservable=hidden)


def dense(order, entries=w.integers):
    return StateSpace(*w.random_system(order, entries, inputs=3))


# Each family of plants, its largest order, and the share of its modes that is controllable.
FAMILIES = {
    "dense, entries −3 to 3": (dense, 200, 1),
    "a tenth uncontrollable, a tenth unobservable": (with_hidden_modes, 200, 0.9),
    "dense, 17-digit decimals": (partial(dense, entries=w.decimals), 100, 1),
}
# A child's peak memory starts from its parent's, so a small process stands between.
PEAK = (
    "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)"
)


def _cpu_of_children():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def on_the_clock(command, **options):
    start = _cpu_of_children()
    done = subprocess.run(command, capture_output=True, check=True, **options)
    return done, _cpu_of_children() - start


def test_kronecker_structure(timed, tables):
    found, seconds = timed(PolyMatrix.kronecker_structure, w.pencil())
    assert found == w.pencil_structure()
    tables["Beside Sage and SymPy"]["kronecker_structure, 60×70"]["equivcheck"] = duration(seconds)


@pytest.mark.parametrize(
    ("family", "order"),
    [(name, n) for name, (_, largest, _) in FAMILIES.items() for n in (20, 50, 100, 200) if n <= largest],
)
def test_analyze(family, order, tmp_path, tables):
    build, _, controllable = FAMILIES[family]
    save(build(order), path := tmp_path / "plant.json")
    done, seconds = on_the_clock([sys.executable, "-c", PEAK, *COMMAND, "analyze", path, "--json"])
    assert sum(json.loads(done.stdout)["controllability_indices"]) == round(order * controllable)
    megabytes = int(done.stderr) // (2**20 if sys.platform == "darwin" else 2**10)
    tables["analyze"][family][f"{order} states"] = f"{duration(seconds)}, {megabytes} MB"


@pytest.mark.parametrize(
    "arguments",
    [
        "-c pass",
        "-c __import__('equivcheck')",
        "-m equivcheck --help",
        "-m pytest",
        "-m pytest -p no:equivcheck",
    ],
)
def test_start_up(arguments, tmp_path, tables):
    (tmp_path / "test_other.py").write_text("def test_other():\n    assert 1 + 1 == 2\n")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTEST")}
    runs = [
        on_the_clock([sys.executable, *arguments.split()], cwd=tmp_path, env=environment) for _ in range(7)
    ]
    assert all(done.stderr == b"" for done, _ in runs)
    tables["Start-up"][f"python {arguments}"]["time"] = duration(min(seconds for _, seconds in runs))
