"""The timer, the peers' processes, and the Markdown tables that end a run."""

import json
import math
import os
import pickle
import subprocess
import sys
import time
from collections import defaultdict
from contextlib import contextmanager
from pathlib import Path

import pytest

from equivcheck import PolyMatrix

from .peer import ENOUGH_SECONDS, ROUNDS

collect_ignore = ["sage_routes.py", "sage_modular.py"]  # only Sage can import them
_TABLES = pytest.StashKey[dict]()


@contextmanager
def _peer(python, routes):
    """A function that has ``peer.py`` time the routes to one question."""
    command = [python, str(Path(__file__).with_name("peer.py")), routes]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def ask(question, matrices, limit):
            tables = [[[list(map(str, p.coeffs())) for p in row] for row in PolyMatrix(M)] for M in matrices]
            request = {"question": question, "matrices": tables, "limit": limit}
            print(json.dumps(request), file=process.stdin, flush=True)
            reply = process.stdout.readline()
            assert reply, f"{routes} failed under {python}; its error is on stderr"
            return json.loads(reply)

        yield ask


@pytest.fixture(scope="session")
def sympy():
    with _peer(sys.executable, "sympy_routes") as ask:
        yield ask


@pytest.fixture(scope="session")
def sage():
    if not os.environ.get("SAGE_PYTHON"):
        pytest.skip("set SAGE_PYTHON to the interpreter of an environment that holds Sage")
    with _peer(os.environ["SAGE_PYTHON"], "sage_routes") as ask:
        yield ask


@pytest.fixture
def timed(benchmark):
    """A function that gives ``function(*values)`` and its least CPU time, on new copies in every round."""

    def run(function, *values):
        frozen, start = pickle.dumps(values), time.process_time()
        function(*pickle.loads(frozen))
        rounds = min(ROUNDS, math.ceil(ENOUGH_SECONDS / (time.process_time() - start)))
        result = benchmark.pedantic(function, setup=lambda: (pickle.loads(frozen), {}), rounds=rounds)
        return result, benchmark.stats["min"]

    return run


def pytest_collection_modifyitems(items):
    for item in items:
        if "benchmark" in item.fixturenames:
            item.add_marker(pytest.mark.benchmark(timer=time.process_time))


@pytest.fixture(scope="session")
def tables(pytestconfig):
    """``tables[title][row]`` is a dict of cells by column."""
    return pytestconfig.stash.setdefault(_TABLES, defaultdict(lambda: defaultdict(dict)))


@pytest.hookimpl(trylast=True)
def pytest_terminal_summary(terminalreporter, config):
    for title, rows in config.stash.get(_TABLES, {}).items():
        columns = list(dict.fromkeys(column for cells in rows.values() for column in cells))
        lines = [["job", *columns], ["---"] * (len(columns) + 1)]
        lines += [[row, *(cells.get(column, "") for column in columns)] for row, cells in rows.items()]
        terminalreporter.section(title)
        for line in lines:
            terminalreporter.line(f"| {' | '.join(line)} |")
