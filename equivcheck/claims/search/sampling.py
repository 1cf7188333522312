"""Finding a failing case, and making it small.

A strategy with a recipe is a function of the bytes that it draws. The search feeds it seeded bytes itself:
Hypothesis's generator mixes in constants from whichever modules happen to be imported, so one seed need not
give one result, and it cannot be told which structure to visit. Hypothesis then shrinks the failing bytes.
Any other strategy is left to Hypothesis throughout.
"""

import io
import random
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as hs
from hypothesis.database import InMemoryExampleDatabase
from hypothesis.errors import Flaky, Unsatisfiable, UnsatisfiedAssumption

from ...strategies.drawing import Draw
from .. import watchdog
from ..checks import Check
from ..values import spelled_out

Test = Callable[[Any], Check | None]  # None passes the case over
Source = Callable[[hs.SearchStrategy[Any]], Any]

_SHRINK_CALLS = 600


@dataclass(frozen=True)
class Failure:
    """A failing case. A recipe rebuilds it from ``data`` and the ``position`` of its first structure."""

    case: Any
    check: Check
    data: bytes | None
    position: int | None


class CaseError(BaseException):
    """Carries an exception on a case past Hypothesis, which would take it for a failure."""

    def __init__(self, error: BaseException, *case: Any) -> None:
        self.error, self.case = error, case


class _Failed(Exception):
    pass


class _Stop(BaseException):
    pass


class _NoRecipe(BaseException):
    pass


class _Recorder(Draw):
    """Reads bytes and keeps them. The first structure is number ``visit``, if the family has so many."""

    def __init__(self, read: Callable[[int], bytes], visit: int | None) -> None:
        self._read, self._visit = read, visit
        self.data = b""
        self.position: int | None = None

    def _foreign(self, strategy: hs.SearchStrategy[Any]) -> Any:
        raise _NoRecipe

    def _bytes(self, count: int) -> bytes:
        data = self._read(count).ljust(count, b"\0")
        self.data += data
        return data

    def _position(self, count: int) -> int:
        position = super()._position(count)
        if self.position is not None:
            return position
        self.position = self._visit if self._visit is not None and self._visit < count else position
        return self.position


def _harness(body: Callable[[Source], None], seed: int = 0, database: Any = None, **options: Any) -> Any:
    """A Hypothesis test that runs ``body``, whatever Hypothesis profile is in force."""

    @hypothesis.seed(seed)
    @hypothesis.given(hs.data())
    def test(data: hs.DataObject) -> None:
        body(data.draw)

    return hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        database=database,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        **options,
    )(test)


class Search:
    """A seeded search of one strategy for a case that fails ``test``."""

    def __init__(self, strategy: hs.SearchStrategy[Any], test: Test, seed: str) -> None:
        self._strategy, self._test, self._random = strategy, test, random.Random(seed)
        self._failure: Failure | None = None  # the simplest so far

    def replay(self, data: bytes, position: int | None) -> Failure | None:
        """The case that the strategy makes of these bytes, if it fails."""
        with suppress(_NoRecipe):
            self._try_each([_Recorder(io.BytesIO(data).read, position)], self._test)
        return self._failure

    def run(
        self,
        visits: Sequence[int | None],
        *,
        counting: Test | None = None,
        enough: Callable[[], bool] = lambda: False,
        effort: int = 0,
    ) -> Failure | None:
        """Try a case for each of ``visits`` (a structure's number, or None for any) until it is ``enough``.

        ``counting`` stands in for the test until a case fails. With an ``effort``, that many cases of
        smaller structures are then tried, and the failure is shrunk.
        """
        try:
            found = self._sample((visit for visit in visits if not enough()), counting or self._test)
            if found and effort:
                self._shrink(self._descend(found, effort))
        except _NoRecipe:
            if self._failure is None:
                self._generate(len(visits), counting or self._test, enough, shrink=effort > 0)
        return self._failure

    def _try(self, draw: Draw, test: Test) -> Failure | None:
        watchdog.still_alive()
        drawn = []
        try:
            drawn.append(draw(self._strategy))
            check = test(drawn[0])
        except UnsatisfiedAssumption:
            return None
        except Exception as error:
            if self._failure is None:
                raise CaseError(error, *drawn) from None
            return None  # an error on a smaller case does not undo the counterexample in hand
        if check is None or check:
            return None
        failure = Failure(
            drawn[0], check, *((draw.data, draw.position) if isinstance(draw, _Recorder) else (None, None))
        )
        if self._failure is None or _size(failure.case) <= _size(self._failure.case):
            self._failure = failure
        return failure

    def _try_each(self, draws: Iterable[Draw], test: Test) -> Failure | None:
        """The first failure. The loop runs inside one Hypothesis test, so that claims can use ``assume``."""
        failures = (failure for draw in draws if (failure := self._try(draw, test)))
        first = []
        _harness(lambda _: first.append(next(failures, None))).hypothesis.fuzz_one_input(b"")
        return first[0]

    def _sample(self, visits: Iterable[int | None], test: Test) -> Failure | None:
        return self._try_each((_Recorder(self._random.randbytes, visit) for visit in visits), test)

    def _descend(self, failure: Failure, effort: int) -> Failure:
        """A failure on a smaller structure, if any. Shrinking cannot reach one: its entries are others.

        Each structure gets its simplest case, all of whose bytes are zero, and then ever less sparse ones.
        """
        while position := failure.position:
            each = min(max(4, effort // position), effort // 4)
            draws = (
                _Recorder(partial(self._sparse_bytes, min(1, 2 * k / each)), smaller)
                for smaller in range(position)
                for k in range(each)
            )
            if (found := self._try_each(islice(draws, effort), self._test)) is None:
                break
            failure = found
        return failure

    def _sparse_bytes(self, density: float, count: int) -> bytes:
        return bytes(byte * (self._random.random() < density) for byte in self._random.randbytes(count))

    def _shrink(self, failure: Failure) -> None:
        calls = iter(range(_SHRINK_CALLS))
        outcomes: dict[str, Check | None] = {}  # many byte strings give one case

        def remembering(case: Any) -> Check | None:
            if (key := spelled_out(case)) not in outcomes:
                outcomes[key] = self._test(case)
            return outcomes[key]

        def body(source: Source) -> None:
            if next(calls, None) is None:
                raise _Stop
            if self._try(_Recorder(Draw(source)._bytes, failure.position), remembering):
                raise _Failed

        # The first step leaves the failing bytes in the database, where the second finds and shrinks them.
        test = _harness(body, database=InMemoryExampleDatabase(), phases=[Phase.reuse, Phase.shrink])
        for step in (lambda: test.hypothesis.fuzz_one_input(failure.data), test):
            with suppress(_Failed, _Stop, Flaky):
                step()

    def _generate(self, attempts: int, counting: Test, enough: Callable[[], bool], *, shrink: bool) -> None:
        def body(source: Source) -> None:
            if self._failure is None and enough():
                raise _Stop
            if self._try(Draw(source), self._test if self._failure else counting):
                raise _Failed

        phases = [Phase.generate, Phase.shrink] if shrink else [Phase.generate]
        with suppress(_Failed, _Stop, Flaky, Unsatisfiable):
            _harness(body, self._random.getrandbits(64), max_examples=attempts, phases=phases)()


def _size(case: Any) -> tuple[int, int]:
    text = spelled_out(case)
    return len(text), sum(int(digit) for digit in text if digit in "0123456789")
