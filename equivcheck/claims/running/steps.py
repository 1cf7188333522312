"""The work on a claim, cut into steps. A step's outcome depends on the claim and the step alone."""

import json
import time
from dataclasses import dataclass, field, replace
from typing import Any

from ...strategies.drawing import MAX_ORDER, from_recipe
from ..checks import Check
from ..definition import Claim, Foil
from ..evaluation import apply, describe, evaluate, parameters, skip_reason
from ..search.decorations import explicit_examples, marked_to_skip
from ..search.identity import fingerprint
from ..search.replay import stored_dice, tape_as_data
from ..search.sampling import CaseError, Failure, Search
from ..search.scope import Ranges, ranges_of, widen
from ..search.shelf import Shelf
from ..search.trial import Trial
from ..values import as_data, model_files, named_inputs, spelled_out, whole_inputs

_PATIENCE = 2000  # cases to try for a coverage class or a foil before giving up
_REPEATS = 300  # this many known cases in a row mean that the strategy has no others
_SMALLER = 240  # cases to try on smaller structures than a counterexample's


@dataclass(frozen=True)
class Step:
    """A seeded shard of the search (``kind`` "first" or "more"), or a "proof" up to ``max_order``.

    A shard checks ``cases`` distinct cases, and starts by visiting the structures numbered ``sweep``. The
    first one also tries the ``stored`` counterexamples and, unless ``fresh``, the claim's own examples. It
    reaches every class and refutes every foil.
    """

    claim: str
    number: int
    kind: str
    seed: str
    max_order: int
    cases: int = 0
    sweep: tuple[int, int] = (0, 0)
    stored: list[dict[str, Any]] = field(default_factory=list)
    fresh: bool = False
    effort: int = 0  # the steps of symbolic work that a proof may take


@dataclass
class Outcome:
    """What a step found. ``cases`` pairs each distinct case's fingerprint with the numbers of its classes."""

    cases: list[tuple[int, list[int]]] = field(default_factory=list)
    ranges: Ranges = field(default_factory=dict)
    unchecked: int = 0
    skipped: str = ""
    stale: bool = False  # the strategy no longer builds a stored counterexample
    counterexample: dict[str, Any] | None = None
    replay: dict[str, Any] | None = None
    flags: list[str] = field(default_factory=list)  # with which a stored counterexample was found
    foils: list[bool] = field(default_factory=list)
    proof: dict[str, Any] | None = None
    unproved: str = ""
    error: str = ""
    seconds: float = 0.0
    memory_mb: int = 0


def perform(claim: Claim, step: Step, shelf: Shelf | None = None) -> Outcome:
    """Run one step. An exception in the claim, its strategy or the engine is an error, never a refutation.

    A ``shelf`` that outlasts the step saves drawing the same cases for the next claim.
    """
    start, outcome = time.process_time(), Outcome()
    token = MAX_ORDER.set(step.max_order)
    try:
        outcome.skipped = marked_to_skip(claim)
        if not outcome.skipped and step.kind == "proof":
            _prove(claim, step, outcome)
        elif not outcome.skipped:
            _shard(claim, step, outcome, (shelf or Shelf()) if step.kind == "first" else None)
    except CaseError as failure:
        outcome.skipped = skip_reason(failure.error) or ""
        outcome.error = "" if outcome.skipped else describe(failure.error)
        if outcome.error and failure.case and claim.given is not None:
            outcome.error += (
                f"\non {json.dumps(as_data(_inputs(claim, *failure.case)), ensure_ascii=False):.600}"
            )
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # sys.exit and pytest.exit raise no Exception
        outcome.error = describe(error)
    finally:
        MAX_ORDER.reset(token)
    outcome.seconds = time.process_time() - start
    return outcome


_NO_INPUTS = from_recipe(lambda draw: dict[str, Any]())


def _search(claim: Claim, step: Step, shelf: Shelf | None = None, foil: Foil | None = None) -> Search:
    function = foil.check if foil and foil.check else claim.check
    strategy = next(s for s in (foil.given if foil else None, claim.given, _NO_INPUTS) if s is not None)
    assert function is not None
    return Search(strategy, lambda case: evaluate(function, case), step.seed, shelf)


def _inputs(claim: Claim, case: Any) -> Any:
    return named_inputs(case, parameters(claim))


def _keep(claim: Claim, failure: Failure, origin: str, outcome: Outcome) -> None:
    outcome.counterexample = {
        "origin": origin,
        "inputs": as_data(_inputs(claim, failure.case)),
        "values": as_data(failure.check.values),
        "sides": list(failure.check.sides),
        "message": failure.check.message,
        "models": model_files(failure.case, parameters(claim)),
    }
    if failure.tape and any(failure.tape):
        outcome.replay = {"max_order": MAX_ORDER.get()} | tape_as_data(failure.tape)


class _Tally:
    """Checks each distinct case once, and notes its classes and its measures.

    A case that cannot be looked into is always checked, and is told from others by the draws behind it.
    """

    def __init__(self, claim: Claim, outcome: Outcome) -> None:
        self.claim, self.outcome = claim, outcome
        self.seen: set[int] = set()
        self.missing = set(range(len(claim.covers)))
        self.repeats = 0

    def __call__(self, trial: Trial) -> Check | None:
        case, text = trial.case, trial.identity
        if text is not None and fingerprint(text) in self.seen:
            self.repeats += 1
            return Check(True)
        check = evaluate(self.claim, case)
        key = fingerprint(text or spelled_out(case) + trial.draws())
        self.repeats = self.repeats + 1 if key in self.seen else 0
        if check is None:
            self.outcome.unchecked += 1
        elif not self.repeats:
            self.count(key, case, trial.ranges(parameters(self.claim)))
        return check

    def count(self, key: int, case: Any, ranges: Ranges) -> None:
        classes = [k for k, test in enumerate(self.claim.covers.values()) if apply(test, case)]
        self.seen.add(key)
        self.missing.difference_update(classes)
        self.outcome.cases.append((key, classes))
        widen(self.outcome.ranges, ranges)


def _try_known(claim: Claim, case: Any, tally: _Tally) -> Failure | None:
    """Check a case that no search drew. It counts only if it fails."""
    search = Search(from_recipe(lambda draw: case), lambda case: evaluate(claim, case), "")
    if failure := search.run([None]):
        tally.count(
            fingerprint(spelled_out(case)), case, ranges_of(whole_inputs(case, parameters(claim)), None)
        )
    return failure


def _refuted_by_known_cases(claim: Claim, step: Step, tally: _Tally) -> bool:
    """Whether a stored counterexample fails again, or one of the claim's own examples does.

    A stored one is used only if the strategy makes the very same inputs of its draws.
    """
    outcome = tally.outcome
    for stored in step.stored:
        MAX_ORDER.set(stored["max_order"])
        dice = stored_dice(stored)
        rebuilt = _search(claim, step).rebuild(dice)
        if not rebuilt or as_data(_inputs(claim, rebuilt[0])) != stored["inputs"]:
            outcome.stale = True
        elif failure := _try_known(claim, rebuilt[0], tally):
            outcome.flags, outcome.stale = stored["flags"], False
            _keep(claim, replace(failure, tape=dice.tape), "stored", outcome)
            return True
    MAX_ORDER.set(step.max_order)
    for case in explicit_examples(claim) if step.kind == "first" and not step.fresh else []:
        if failure := _try_known(claim, case, tally):
            _keep(claim, failure, "stored", outcome)
            return True
    return False


def _visits(step: Step, attempts: int) -> list[int | None]:
    sweep = range(*step.sweep)
    return [*sweep, *[None] * (attempts - len(sweep))]


def _shard(claim: Claim, step: Step, outcome: Outcome, shelf: Shelf | None) -> None:
    tally, first = _Tally(claim, outcome), step.kind == "first"
    if _refuted_by_known_cases(claim, step, tally):
        return

    def enough() -> bool:
        return (len(tally.seen) >= step.cases and not (first and tally.missing)) or tally.repeats >= _REPEATS

    sampled = claim.given is not None
    visits = _visits(step, max(_PATIENCE, 4 * step.cases)) if sampled else [None]
    effort = max(_SMALLER, claim.cases // 4) if sampled else 0
    if failure := _search(claim, step, shelf).run(visits, counting=tally, enough=enough, effort=effort):
        return _keep(claim, failure, "search", outcome)
    if first and outcome.cases:
        outcome.foils = [_search(claim, step, shelf, foil).run(visits) is not None for foil in claim.foils]


def _prove(claim: Claim, step: Step, outcome: Outcome) -> None:
    from ..proof.prover import NotProved, prove

    try:
        outcome.proof = prove(claim, step.max_order, step.effort)
    except NotProved as stop:
        outcome.proof, outcome.unproved = stop.proof, str(stop)
        if stop.failure:
            _keep(claim, stop.failure, "proof", outcome)
