"""The work on a claim, cut into steps. A step's outcome depends on the claim and the step alone."""

import json
import time
from dataclasses import dataclass, field
from typing import Any

from ...strategies.drawing import MAX_ORDER, from_recipe
from ..checks import Check
from ..definition import Claim, Foil
from ..evaluation import apply, describe, evaluate, parameters
from ..search.sampling import CaseError, Failure, Search
from ..values import as_data, fingerprint, model_files, named_inputs

_PATIENCE = 2000  # cases to try for a coverage class or a foil before giving up
_REPEATS = 300  # this many known cases in a row mean that the strategy has no others
_SMALLER = 240  # cases to try on smaller structures than a counterexample's


@dataclass(frozen=True)
class Step:
    """A seeded shard of the search (``kind`` "first" or "more"), or a "proof" up to ``max_order``.

    A shard checks ``cases`` distinct cases, and starts by visiting the structures numbered ``sweep``. The
    first one also tries the ``stored`` counterexamples, reaches every class and refutes every foil.
    """

    claim: str
    number: int
    kind: str
    seed: str
    max_order: int
    cases: int = 0
    sweep: tuple[int, int] = (0, 0)
    stored: list[dict[str, Any]] = field(default_factory=list)


@dataclass
class Outcome:
    """What a step found. ``cases`` pairs each distinct case's fingerprint with the numbers of its classes."""

    cases: list[tuple[int, list[int]]] = field(default_factory=list)
    unchecked: int = 0
    counterexample: dict[str, Any] | None = None
    replay: dict[str, Any] | None = None
    flags: list[str] = field(default_factory=list)  # with which a stored counterexample was found
    foils: list[bool] = field(default_factory=list)
    proof: dict[str, Any] | None = None
    unproved: str = ""
    error: str = ""
    seconds: float = 0.0
    memory_mb: int = 0


def perform(claim: Claim, step: Step) -> Outcome:
    """Run one step. An exception in the claim, its strategy or the engine is an error, never a refutation."""
    start, outcome = time.process_time(), Outcome()
    token = MAX_ORDER.set(step.max_order)
    try:
        (_prove if step.kind == "proof" else _shard)(claim, step, outcome)
    except CaseError as failure:
        outcome.error = describe(failure.error)
        if failure.case and claim.given is not None:
            outcome.error += (
                f"\non {json.dumps(as_data(_inputs(claim, *failure.case)), ensure_ascii=False):.600}"
            )
    except KeyboardInterrupt:
        raise
    except BaseException as error:  # pytest.fail and pytest.skip raise no Exception
        outcome.error = describe(error)
    finally:
        MAX_ORDER.reset(token)
    outcome.seconds = time.process_time() - start
    return outcome


_NO_INPUTS = from_recipe(lambda draw: dict[str, Any]())


def _search(claim: Claim, step: Step, foil: Foil | None = None) -> Search:
    function = foil.check if foil and foil.check else claim.check
    strategy = next(s for s in (foil.given if foil else None, claim.given, _NO_INPUTS) if s is not None)
    assert function is not None
    return Search(
        strategy, lambda case: evaluate(function, case), f"{step.seed} {claim.id} {foil and foil.name}"
    )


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
    if failure.data:
        outcome.replay = {
            "max_order": MAX_ORDER.get(),
            "structure": failure.position,
            "bytes": failure.data.hex(),
        }


class _Tally:
    """Checks each distinct case once, and notes its classes."""

    def __init__(self, claim: Claim, outcome: Outcome) -> None:
        self.claim, self.outcome = claim, outcome
        self.seen: set[int] = set()
        self.missing = set(range(len(claim.covers)))
        self.repeats = 0

    def __call__(self, case: Any) -> Check | None:
        key = fingerprint(case)
        self.repeats = self.repeats + 1 if key in self.seen else 0
        if self.repeats:
            return Check(True)
        check = evaluate(self.claim, case)
        if check is None:
            self.outcome.unchecked += 1
            return None
        classes = [k for k, test in enumerate(self.claim.covers.values()) if apply(test, case)]
        self.seen.add(key)
        self.missing.difference_update(classes)
        self.outcome.cases.append((key, classes))
        return check


def _visits(step: Step, attempts: int) -> list[int | None]:
    sweep = range(*step.sweep)
    return [*sweep, *[None] * (attempts - len(sweep))]


def _shard(claim: Claim, step: Step, outcome: Outcome) -> None:
    tally, first = _Tally(claim, outcome), step.kind == "first"
    for stored in step.stored:
        MAX_ORDER.set(stored["max_order"])
        if failure := _search(claim, step).replay(bytes.fromhex(stored["bytes"]), stored["structure"]):
            tally(failure.case)
            outcome.flags = stored["flags"]
            return _keep(claim, failure, "stored", outcome)
    MAX_ORDER.set(step.max_order)

    def enough() -> bool:
        return (len(tally.seen) >= step.cases and not (first and tally.missing)) or tally.repeats >= _REPEATS

    sampled = claim.given is not None
    visits = _visits(step, max(_PATIENCE, 4 * step.cases)) if sampled else [None]
    effort = max(_SMALLER, claim.cases // 4) if sampled else 0
    if failure := _search(claim, step).run(visits, counting=tally, enough=enough, effort=effort):
        return _keep(claim, failure, "search", outcome)
    if first and outcome.cases:
        outcome.foils = [_search(claim, step, foil).run(visits) is not None for foil in claim.foils]


def _prove(claim: Claim, step: Step, outcome: Outcome) -> None:
    from ..proof.prover import NotProved, prove

    try:
        outcome.proof = prove(claim, step.max_order)
    except NotProved as obstacle:
        outcome.unproved = str(obstacle)
        # An identity that fails for indeterminates fails for most numbers: look where the proof stopped.
        if failure := _search(claim, step).run([obstacle.position] * 100, effort=_SMALLER):
            _keep(claim, failure, "search", outcome)
