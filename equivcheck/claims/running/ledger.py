"""One claim's account in a run: which step comes next, and the verdict that the outcomes add up to.

Outcomes are merged in the order of their steps, and every decision to stop rests on those merged so far.
So the result does not depend on how many steps ran at once.
"""

import math
from collections import Counter
from collections.abc import Callable
from typing import Any

from ..definition import Claim
from ..search.scope import scope_text, widen
from ..search.shelf import Shelf
from .settings import PROFILES, Settings
from .steps import Outcome, Step, perform

_FIRST_CASES, _SMALL_ORDER = PROFILES["default"]
_SHARD_CASES = 250
_STALE = "its stored counterexample was not tried, since the strategy no longer builds that case"
_SUMMED = {"cases", "ranges", "seconds", "memory_mb"}  # of the other fields, the latest value counts
SKIPPED = "skipped: "


class Ledger:
    """``is_new(claim id, fingerprint)`` says, once for each case, that it has not been counted."""

    def __init__(
        self,
        claim: Claim,
        settings: Settings,
        stored: list[dict[str, Any]],
        is_new: Callable[[str, int], bool],
    ) -> None:
        self.claim, self._settings, self._stored, self._is_new = claim, settings, stored, is_new
        self._proof_orders = settings.proof_orders(claim.prove)
        self._target = max(settings.cases, claim.cases) if claim.kind == "sampled" else 1
        self._open_ended = claim.kind == "sampled" and settings.budget is not None and not settings.examples
        self._waiting: dict[int, Outcome] = {}
        self._total = Outcome()
        self._coverage: Counter[int] = Counter()
        self._found_in = 0
        self.issued = self.merged = self.cases = 0
        self.seconds = 0.0
        self.done = claim.kind == "note"

    def _shard_number(self, step_number: int) -> int:
        """Shard 0 is step 0; the proofs come next, and then shards 1, 2, ..."""
        return max(0, step_number - len(self._proof_orders))

    def _step(self, number: int) -> Step:
        settings, shard = self._settings, self._shard_number(number)
        small, seed = min(_SMALL_ORDER, settings.max_order), f"{settings.seed} {shard}"
        if number == 0:
            cases = min(self._target, _FIRST_CASES)
            sweep = (0, 2 * cases // 5)
            return Step(self.claim.id, 0, "first", seed, small, cases, sweep, self._stored, settings.fresh)
        if shard == 0:
            order = self._proof_orders[number - 1]
            return Step(self.claim.id, number, "proof", seed, order, effort=settings.proof_effort)
        missing = self._target - _FIRST_CASES - (shard - 1) * _SHARD_CASES
        cases = _SHARD_CASES if self._open_ended else min(_SHARD_CASES, missing if missing > 0 else 50)
        # Odd shards reach the profile's largest order, the first two of them structure by structure.
        max_order = settings.max_order if shard % 2 else small
        start = shard // 2 * _SHARD_CASES
        sweep = (start, start + _SHARD_CASES) if max_order > small and shard <= 3 else (0, 0)
        return Step(self.claim.id, number, "more", seed, max_order, cases, sweep)

    def _wants(self, number: int) -> bool:
        """Whether step ``number`` is needed, if the shards before it all bring new cases."""
        if self._shard_number(number) == 0:
            return True
        under_way = self._shard_number(number) - max(1, self._shard_number(self.merged))
        return self._open_ended or self.cases + under_way * _SHARD_CASES < self._target

    def next_step(self) -> Step | None:
        """A step to start now, if there is one. Nothing starts beside the first."""
        if self.done or (self.issued and not self.merged) or not self._wants(self.issued):
            return None
        self.issued += 1
        return self._step(self.issued - 1)

    def accept(self, step: Step, outcome: Outcome) -> None:
        self._waiting[step.number] = outcome
        while not self.done and self.merged in self._waiting:
            self._merge(self._step(self.merged), self._waiting.pop(self.merged))

    def catch_up(self, outcome_of: Callable[[Step], Outcome | None]) -> None:
        """Take the steps one by one, for as long as ``outcome_of`` gives their outcomes."""
        while not self.done and (outcome := outcome_of(step := self._step(self.merged))):
            self.issued += 1
            self._merge(step, outcome)

    def _merge(self, step: Step, outcome: Outcome) -> None:
        new = [classes for key, classes in outcome.cases if self._is_new(self.claim.id, key)]
        self._coverage.update(k for classes in new for k in classes)
        self.cases += len(new)
        self.seconds += outcome.seconds
        self.merged += 1
        self._found_in = self._shard_number(step.number)
        widen(self._total.ranges, outcome.ranges)
        for name in vars(outcome).keys() - _SUMMED:
            setattr(self._total, name, getattr(outcome, name) or getattr(self._total, name))
        if step.kind != "proof" and len(new) * 20 < step.cases:  # the strategy has few cases left
            self._target, self._open_ended = self.cases, False
        self.done = self.verdict != "holds" or not self._wants(self.merged)

    @property
    def progress(self) -> float:
        """The share of the planned steps that are merged."""
        planned = 1 + len(self._proof_orders) + math.ceil(max(0, self._target - _FIRST_CASES) / _SHARD_CASES)
        return 1.0 if self.done else min(self.merged / planned, 0.99)

    def _gaps(self) -> list[str]:
        """What the run had to reach and did not."""
        if not self.merged:
            return ["the time budget ended before this claim was reached"]
        if self._total.skipped:
            return [SKIPPED + self._total.skipped]
        if not self.cases and self._total.unchecked:
            return ["the function checked nothing: it returned no check or boolean, and reached no assert"]
        if not self.cases:
            return ["no case met the hypotheses"]
        classes = [name for k, name in enumerate(self.claim.covers) if not self._coverage[k]]
        foils = [foil.name for foil, caught in zip(self.claim.foils, self._total.foils) if not caught]
        return [f"no case in the class: {name}" for name in classes] + [
            f"foil not refuted: {name}" for name in foils
        ]

    @property
    def verdict(self) -> str:
        if self.claim.kind == "note":
            return "note"
        if self._total.error:
            return "error"
        if self._total.counterexample:
            return self.claim.failure
        return "vacuous" if self._gaps() else "holds"

    def flags(self) -> list[str]:
        """The flags with which a fresh search gives this result."""
        settings = self._settings
        if self._total.flags:
            return self._total.flags
        examples = settings.examples
        if self._open_ended and self._found_in:
            examples = _FIRST_CASES + self._found_in * _SHARD_CASES
        flags = ["--seed", str(settings.seed)]
        flags += ["--profile", settings.profile] if settings.profile != "default" else []
        return flags + (["--examples", str(examples)] if examples else [])

    def to_store(self) -> dict[str, Any] | None:
        """The counterexample, as later runs try it first."""
        if not (self._total.replay and self._total.counterexample):
            return None
        shown = {key: value for key, value in self._total.counterexample.items() if key != "origin"}
        return self._total.replay | {"flags": self.flags()} | shown

    def result(self) -> dict[str, Any]:
        total, verdict = self._total, self.verdict
        details = {"error": total.error, "vacuous": "; ".join(self._gaps()), "holds": total.unproved}
        detail = "; ".join(
            filter(None, [details.get(verdict), _STALE * (total.stale and verdict == "holds")])
        )
        return self.claim.summary() | {
            "verdict": verdict,
            "detail": detail,
            "cases": self.cases,
            "scope": scope_text(total.ranges) if self.claim.kind == "sampled" else None,
            "coverage": {name: self._coverage[k] for k, name in enumerate(self.claim.covers)},
            "foils": [{"name": f.name, "caught": caught} for f, caught in zip(self.claim.foils, total.foils)],
            "proof": total.proof if verdict == "holds" else None,
            "counterexample": total.counterexample,
            "seconds": round(self.seconds, 3),
        }


def check_claim(
    claim: Claim, settings: Settings, stored: list[dict[str, Any]], shelf: Shelf | None = None
) -> dict[str, Any]:
    """One claim's result, computed in this process."""
    seen: set[int] = set()

    def is_new(_: str, fingerprint: int) -> bool:
        before = len(seen)
        seen.add(fingerprint)
        return len(seen) > before

    ledger = Ledger(claim, settings, stored, is_new)
    ledger.catch_up(lambda step: perform(claim, step, shelf))
    return ledger.result()
