"""Finding a failing case, and making it small.

A strategy with a recipe is a function of its dice. The search throws seeded dice itself: Hypothesis's
generator mixes in constants from whichever modules happen to be imported, so one seed need not give one
result, and it cannot be told which structure to visit. Any other strategy is left to Hypothesis throughout.
"""

import random
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any, TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis import strategies as hs
from hypothesis.control import current_build_context
from hypothesis.errors import Flaky, Unsatisfiable, UnsatisfiedAssumption

from ...strategies.dice import Dice
from ...strategies.drawing import MAX_ORDER
from .. import watchdog
from ..checks import Check
from ..evaluation import pytest_outcomes
from ..values import spelled_out
from .shelf import Shelf, make_of
from .tape import Player, Recorder, Shrinker, Tape
from .trial import NoRecipe, Trial

T = TypeVar("T")

_SHRINK_CALLS = 600
_FEATURED_EVERY = 5


class CaseError(BaseException):
    """Carries an exception on a case past Hypothesis, which would take it for a failure."""

    def __init__(self, error: BaseException, *case: Any) -> None:
        self.error, self.case = error, case


class _Failed(Exception):
    pass


class _Stop(BaseException):
    pass


Test = Callable[[Any], Check | None]  # None passes the case over
Counting = Callable[[Trial], Check | None]
_Throw = tuple[Recorder, Hashable]  # dice, and the key that decides their case if there is one


@dataclass(frozen=True)
class Failure:
    """A failing case. A recipe rebuilds it from the ``tape``; ``position`` numbers its first structure."""

    case: Any
    check: Check
    tape: Tape | None = None
    position: int | None = None


def _harness(body: Callable[[hs.DataObject], None], seed: int = 0, **options: Any) -> Any:
    """A Hypothesis test that runs ``body``, whatever Hypothesis profile is in force."""

    @hypothesis.seed(seed)
    @hypothesis.given(hs.data())
    def test(data: hs.DataObject) -> None:
        body(data)

    return hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        database=None,
        deadline=None,
        derandomize=False,
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
        **options,
    )(test)


def inside_test(work: Callable[[], T]) -> T:
    """Do ``work`` inside one Hypothesis test, so that claims can use ``assume``, ``note`` and the like."""
    result = []
    _harness(lambda _: result.append(work())).hypothesis.fuzz_one_input(b"")
    return result[0]


def take_targets() -> dict[str, float]:
    """What the latest case passed to Hypothesis's ``target``, which the next may then call again."""
    observed = current_build_context().data.target_observations
    targets = dict(observed)
    observed.clear()
    return targets


class Search:
    """A seeded search of one strategy for a case that fails ``test``."""

    def __init__(
        self, strategy: hs.SearchStrategy[Any], test: Test, seed: str, shelf: Shelf | None = None
    ) -> None:
        self._seed, self._shelf = seed, shelf
        self._strategy, self._test, self._random = strategy, test, random.Random(seed)
        self._failure: Failure | None = None  # the simplest so far
        self._outcomes: dict[str, Check | None] = {}  # of the cases tried since, by identity
        self._best: dict[str, tuple[float, Tape]] = {}  # for each of the claim's targets

    def rebuild(self, dice: Recorder) -> list[Any]:
        """The case that the strategy makes with these dice, in a list that is empty if it makes none."""

        def attempt() -> list[Any]:
            with suppress(NoRecipe, Exception):
                return [Trial(dice)(self._strategy)]
            return []

        return inside_test(attempt)

    def run(
        self,
        visits: Sequence[int | None],
        *,
        counting: Counting | None = None,
        enough: Callable[[], bool] = lambda: False,
        effort: int = 0,
    ) -> Failure | None:
        """Try a case for each of ``visits`` (a structure's number, or None for any) until it is ``enough``.

        ``counting`` stands in for the test until a case fails. With an ``effort``, that many cases of
        smaller structures are then tried, and the failure is shrunk.
        """
        try:
            found = self._try_each(self._throws(visit for visit in visits if not enough()), counting)
            if found and effort:
                inside_test(partial(self._shrink, self._descend(found, effort)))
        except NoRecipe:
            self._generate(len(visits), counting, enough, shrink=effort > 0)
        return self._failure

    def _make(self) -> Hashable:
        """What the keys of this search's cases on the shelf have in common."""
        return self._shelf and (make_of(self._strategy), MAX_ORDER.get(), self._seed)

    def _throws(self, visits: Iterable[int | None]) -> Iterator[_Throw]:
        """The first, all of whose bytes are zero, gives the simplest case. Each has a seed of its own."""
        make = self._make()
        for number, visit in enumerate(visits):
            turn, place = divmod(number, _FEATURED_EVERY)
            if self._best and visit is None and number % 2:
                yield Recorder(Player(self._near_a_target())), None
            else:
                featured = turn if place == _FEATURED_EVERY - 1 else None
                read = random.Random(f"{self._seed} {number}").randbytes if number else bytes
                yield Recorder(Dice(read, featured), visit), make and (make, number, visit)

    def _near_a_target(self) -> Tape:
        """The best case for one of the targets, with one entry changed."""
        _, tape = self._random.choice(list(self._best.values()))
        places = [(i, j, x) for i, block in enumerate(tape.entries) for j, x in enumerate(block)]
        if not places:
            return tape
        i, j, x = self._random.choice(places)
        return tape.with_entries({(i, j): self._random.choice([0, -x, x + 1, x - 1, 2 * x, int(x) // 2])})

    def _draw(self, source: Recorder | hs.DataObject, key: Hashable, *, keep: bool) -> Trial:
        shelf = self._shelf if key else None
        if shelf and (trial := shelf.get(key)):
            return trial
        trial = Trial(source)
        trial.case = trial(self._strategy)
        if shelf and keep and not current_build_context().data.target_observations:
            shelf.put(key, trial)
        return trial

    def _try(
        self, source: Recorder | hs.DataObject, counting: Counting | None, key: Hashable = None
    ) -> Failure | None:
        watchdog.still_alive()
        drawn = []
        try:
            trial = self._draw(source, key, keep=counting is not None)
            source, drawn = trial.origin, [trial.case]
            check = counting(trial) if counting else self._test(trial.case)
        except UnsatisfiedAssumption:
            return None
        except BaseException as error:
            if not isinstance(error, (Exception, NoRecipe, *pytest_outcomes())):
                raise
            if self._failure is None:
                raise (error if isinstance(error, NoRecipe) else CaseError(error, *drawn)) from None
            return None  # an error on a smaller case does not undo the counterexample in hand
        finally:
            if isinstance(source, Recorder):
                self._note_targets(source.tape)
        if check is None or check:
            return None
        failure = Failure(
            drawn[0], check, *((source.tape, source.position) if isinstance(source, Recorder) else ())
        )
        if self._failure is None or _size(failure.case) <= _size(self._failure.case):
            self._failure = failure
        return failure

    def _note_targets(self, tape: Tape) -> None:
        for label, score in take_targets().items():
            if label not in self._best or score >= self._best[label][0]:
                self._best[label] = score, tape

    def _try_each(self, throws: Iterable[_Throw], counting: Counting | None = None) -> Failure | None:
        """The first failure."""
        failures = (self._try(dice, counting, key) for dice, key in throws)
        return inside_test(lambda: next(filter(None, failures), None))

    def _descend(self, failure: Failure, effort: int) -> Failure:
        """A failure on a smaller structure, if any. Shrinking cannot reach one: its entries are others.

        Each structure gets its simplest case, all of whose bytes are zero, and then ever less sparse ones.
        """
        make = self._make()
        while position := failure.position:
            each = min(max(4, effort // position), effort // 4)
            throws = (
                self._sparse_throw(make, smaller, k, min(1, 2 * k / each))
                for smaller in range(position)
                for k in range(each)
            )
            found = self._try_each(islice(throws, effort), self._remembering)
            if found is None or (found.position or 0) >= position:
                break
            failure = found
        return failure

    def _sparse_throw(self, make: Hashable, visit: int, number: int, density: float) -> _Throw:
        chance = random.Random(f"{self._seed} {visit} {number} {density}")

        def read(count: int) -> bytes:
            return bytes(byte * (chance.random() < density) for byte in chance.randbytes(count))

        return Recorder(Dice(read), visit), make and (make, number, visit, density)

    def _remembering(self, trial: Trial) -> Check | None:
        """The test, made once for a case. Sparse dice often give the same one, and so do many tapes."""
        if (key := trial.identity) is None:
            return self._test(trial.case)
        if key not in self._outcomes:
            self._outcomes[key] = self._test(trial.case)
        return self._outcomes[key]

    def _shrink(self, failure: Failure) -> None:
        def attempt(tape: Tape) -> Tape | None:
            found = self._try(Recorder(Player(tape)), self._remembering)
            return found.tape if found else None

        assert failure.tape
        Shrinker(failure.tape, attempt, _SHRINK_CALLS).run()

    def _generate(
        self, attempts: int, counting: Counting | None, enough: Callable[[], bool], *, shrink: bool
    ) -> None:
        def body(data: hs.DataObject) -> None:
            if self._failure is None and enough():
                raise _Stop
            if self._try(data, None if self._failure else counting):
                raise _Failed

        phases = [Phase.generate, Phase.target, *[Phase.shrink] * shrink]
        with suppress(_Failed, _Stop, Flaky, Unsatisfiable):
            _harness(body, self._random.getrandbits(64), max_examples=attempts, phases=phases)()


def _size(case: Any) -> tuple[int, int]:
    text = spelled_out(case)
    return len(text), sum(int(digit) for digit in text if digit in "0123456789")
