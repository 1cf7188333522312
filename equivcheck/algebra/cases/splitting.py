"""Running code on every branch that its tests open."""

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import TypeVar

from ..fields.branch import Branch, Interrupted, under
from ..fields.work import spend
from .settling import finer_cases, settle
from .solver import is_possible

T = TypeVar("T")


def _attempt(run: Callable[[Branch], T], branch: Branch) -> T | None:
    spend(20_000)
    with suppress(Interrupted), under(branch):
        return run(branch)
    return None


def explore(run: Callable[[Branch], T], start: Branch) -> Iterator[tuple[Branch, T | None]]:
    """Branches that together make up ``start``, widest first, each with what ``run`` gave on it.

    ``run`` must build its inputs afresh from the branch, since what an object has cached is true only of the
    branch that computed it. Its result is None, or not to be trusted, if the branch has an ``obstacle``. A
    branch may have no real point; ``is_possible`` tells.
    """
    pending = deque([start.child()])
    while pending:
        branch = pending.popleft()
        if (cases := settle(branch)) is not None:
            pending += cases
            continue
        if branch.positive and len(branch.positive + branch.equations) > 1 and is_possible(branch) is False:
            continue
        # Most runs end at once on an equation such as det = 0, and so need none of its finer cases.
        cases = finer_cases(branch)
        branch.may_split = not cases
        result = _attempt(run, branch)
        spend(0)
        if branch.wanted_split:
            pending += cases
        else:
            pending += branch.queued
            yield branch, result
