"""equivcheck beside Sage and SymPy on the same inputs. A wrong answer fails; a slow one is only reported."""

from functools import cache

import pytest

from equivcheck.algebra import matrix

from .figures import duration, rounded
from .jobs import JOBS

LIMIT = 10  # CPU seconds for one route of a peer

# The scope keeps the three timings of a job together, so that they meet the same load.
pytestmark = pytest.mark.parametrize("job", JOBS, ids=lambda job: job.name, scope="module")


@pytest.fixture(scope="module")
def our_seconds():
    return {}


@cache
def solved(job):
    matrices = job.matrices()
    return matrices, job.question.ours(*matrices)


def test_equivcheck(job, timed, tables, our_seconds):
    matrices, expected = solved(job)
    result, our_seconds[job] = timed(job.question.ours, *matrices)
    assert result == expected
    tables["Beside Sage and SymPy"][job.name]["equivcheck"] = duration(our_seconds[job])


def checked_routes(job, ask):
    matrices, ours = solved(job)
    routes = ask(job.question.name, matrices, LIMIT)
    if not routes:
        pytest.skip("the peer has no route to this answer")
    for route in routes:
        if route["answer"] is not None:
            assert job.question.agrees(ours, matrix(route["answer"]), *matrices), route["route"]
    return routes


def fastest(routes, ours):
    """The least time, and how many times ours that is."""
    seconds = min((route["seconds"] for route in routes if route["answer"] is not None), default=None)
    if seconds is None:
        return f"> {LIMIT} s"
    return duration(seconds) + (f" ({rounded(seconds / ours)}×)" if ours else "")


def test_sage(job, sage, tables, our_seconds):
    routes, row = checked_routes(job, sage), tables["Beside Sage and SymPy"][job.name]
    row["target"] = f"{job.target}×" if job.target else ""
    for kind in dict.fromkeys(route["kind"] for route in routes):
        row[f"Sage, {kind}"] = fastest([r for r in routes if r["kind"] == kind], our_seconds.get(job))
    times = (f"{route['route']} {fastest([route], None)}" for route in routes)
    tables["Every route of Sage's"][job.name]["routes"] = ", ".join(times)


def test_sympy(job, sympy, tables, our_seconds):
    routes = checked_routes(job, sympy)
    tables["Beside Sage and SymPy"][job.name]["SymPy"] = fastest(routes, our_seconds.get(job))
