"""Bounded proofs: a claim's own strategy and function, run on every structure with indeterminate entries.

The strategy's choices are enumerated, and each test on the entries is followed both ways. A proof stands when
every branch has passed, misses the hypotheses, or has no real point.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

from ...algebra.cases import explore, is_possible, rational_point
from ...algebra.fields.branch import Branch
from ...algebra.fields.text import multivariate_text
from ...algebra.fields.work import Budget, OutOfSteps, within
from ...errors import UndecidedError
from ...strategies.drawing import MAX_ORDER
from ..checks import Check
from ..definition import Claim
from ..search.sampling import Failure, inside_test
from .draws import Path
from .runs import Ending, Run, run_at, run_on
from .summary import Coverage, structure_on

STEPS = 500_000_000
_MOST_DOUBTS = 6  # failing branches without a rational point that are passed over in search of one that has


class NotProved(Exception):
    """``failure`` is a counterexample, if one was found. ``proof`` covers the orders that were finished."""

    def __init__(self, message: str, failure: Failure | None = None) -> None:
        super().__init__(message)
        self.failure = failure
        self.is_confirmed = False  # by the numeric engine
        self.proof: dict[str, Any] | None = None


def _stopped(path: Path, reason: str, failure: Failure | None = None) -> NotProved:
    where = f" for {choice.value}" if (choice := structure_on(path)) else ""
    return NotProved(f"not proved{where}: {reason}", failure)


def _conditions(branch: Branch) -> list[str]:
    facts = ((branch.equations, "="), (branch.positive, ">"), (branch.nonzero, "≠"))
    return [f"{multivariate_text(branch.ring, p):.300} {sign} 0" for group, sign in facts for p in group]


def _examine(claim: Claim, path: Path, branch: Branch, run: Run) -> NotProved | None:
    """What a branch that did not pass amounts to: a counterexample, a doubt, or nothing if it is empty."""
    if (possible := is_possible(branch)) is False:
        return None
    if not branch.ring.constants and (point := rational_point(branch)) is not None:
        ending, failure = run_at(claim, path, point)
        if failure:
            refuted = _stopped(path, ending.value, failure)
            refuted.is_confirmed = True
            return refuted
        if ending is not Ending.RAISED:
            return _stopped(path, run.error or "the claim acts otherwise on numbers than on indeterminates")
    if run.ending is Ending.RAISED:
        return _stopped(path, f"for some entries the claim raises {run.error}")
    if not possible or branch.ring.constants:
        return _stopped(path, "the statement fails in a case that may be empty, and no point of it was found")
    message = (
        "the statement, which fails at each real point where these conditions hold; no rational one was found"
    )
    failure = Failure(run.case, Check(False, message, {"conditions": _conditions(branch)}))
    return _stopped(path, "it fails at real entries, of which none was found to be rational", failure)


@dataclass
class _Walk:
    """The tree of choices. Paths that were finished for one order are not taken again for the next."""

    claim: Claim
    finished: set[Path]
    path: Path = ()

    def leaves(self, path: Path, start: Branch) -> Iterator[tuple[Path, Branch, Run]]:
        is_whole = not (start.solved or start.equations or start.nonzero or start.positive)
        if is_whole and path in self.finished:
            return
        self.path, chose = path, False
        for branch, run in explore(partial(run_on, self.claim, path), start):
            if branch.obstacle or run is None:
                if is_possible(branch) is not False:
                    raise _stopped(path, branch.obstacle)
            elif run.draw.options is not None:
                for option in run.draw.options:
                    yield from self.leaves((*path, option), branch)
                self.path, chose = path, True
            else:
                yield path, branch, run
        if is_whole and not chose:
            self.finished.add(path)


def branches(claim: Claim) -> Iterator[tuple[Path, Branch, Run]]:
    """Every branch of every structure up to the current order, with how the claim ended on it."""
    return _Walk(claim, set()).leaves((), Branch())


def _prove_order(walk: _Walk, coverage: Coverage) -> None:
    doubts: list[NotProved] = []
    try:
        for path, branch, run in walk.leaves((), Branch()):
            if run.ending is Ending.PASSED:
                coverage.add(path, run)
            elif run.ending is not Ending.EXCLUDED and (found := _examine(walk.claim, path, branch, run)):
                if found.is_confirmed:
                    raise found
                doubts.append(found)
                if len(doubts) == _MOST_DOUBTS:
                    break
    except OutOfSteps:
        doubts.append(_stopped(walk.path, "it takes more steps than a proof is allowed"))
    except UndecidedError as error:
        doubts.append(_stopped(walk.path, str(error)))
    if doubts:
        raise min(doubts, key=lambda doubt: doubt.failure is None)


def _prove(claim: Claim, max_order: int) -> dict[str, Any]:
    walk, coverage, proof = _Walk(claim, set()), Coverage(claim), None
    for order in range(min(1, max_order), max_order + 1):
        MAX_ORDER.set(order)
        try:
            _prove_order(walk, coverage)
        except NotProved as stop:
            stop.proof = None if stop.failure else proof
            raise
        proof = coverage.proof(order) if coverage.paths else None
    if proof is None:
        raise NotProved(f"not proved: no structure up to order {max_order} meets the hypotheses")
    return proof


def prove(claim: Claim, max_order: int, steps: int = STEPS) -> dict[str, Any]:
    """Prove ``claim`` up to ``max_order`` within a number of steps, or raise ``NotProved``."""

    def attempt() -> dict[str, Any] | NotProved:
        try:
            with within(Budget(steps)):
                return _prove(claim, max_order)
        except NotProved as stop:
            return stop

    token = MAX_ORDER.set(max_order)
    try:
        if isinstance(result := inside_test(attempt), NotProved):
            raise result
        return result
    finally:
        MAX_ORDER.reset(token)
