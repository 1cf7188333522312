"""A verification run: hands out the claims' steps, and gathers their outcomes into a report."""

import os
import platform
import shlex
import sys
import time
import uuid
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import AbstractContextManager, contextmanager
from dataclasses import asdict
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ... import __version__
from ..definition import Claim
from .catalog import built_in_folder, load_catalog
from .graph import foundations, gaps_in_proof, is_reading
from .journal import Journal
from .ledger import Ledger
from .order import Order
from .parcel import Parcel
from .pool import Pool, cluster_pool, local_pool, lost
from .processes import Answer, Job
from .settings import Settings
from .sources import Recorder, own_fingerprint
from .steps import Step
from .store import add_to_store, read_store
from .worker import peak_memory_mb

Watcher = Callable[[float, str], None]  # told the share of the run that is done, and the latest claim
_QUIET = 1.0  # seconds without an outcome, after which the pool is checked


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Run:
    """A run over the claims at ``path`` (the built-in ones if None) whose ids start with one of ``prefixes``.

    Whatever can be wrong with the claims or the settings is found here, before any work starts.
    """

    def __init__(self, settings: Settings, prefixes: Sequence[str], path: str | None, out: Path) -> None:
        self._settings, self._prefixes, self._path, self._out = settings, list(prefixes), path, out
        recorder = Recorder(path)
        with recorder.recording():
            self._catalog = load_catalog(path)
        self._loaded = list(recorder.take()) if path else []
        self._foundations = foundations(self._catalog.claims)
        self.claims = self._catalog.select(prefixes)
        stores = [read_store(out), {} if path else read_store(built_in_folder())]
        self._stores = [] if settings.fresh else stores
        self._versions = {"equivcheck": __version__, "python": platform.python_version()} | {
            name: version(name) for name in ("python-flint", "hypothesis", "sympy")
        }
        self._memory_mb, self._has_lost_steps = 0, False

    def _stored(self, claim: Claim) -> list[dict[str, Any]]:
        return [store[claim.id] for store in self._stores if claim.id in store]

    @contextmanager
    def carried_out(
        self, *, jobs: int, scheduler: str | None, timeout: float, resume: bool, watch: Watcher
    ) -> Iterator[dict[str, Any]]:
        """Do the work and yield the report.

        The run can be resumed until the block ends without an error, and after that if a worker was killed.
        """
        identity = asdict(self._settings) | {
            "claims": self._catalog.digest,
            "id prefixes": self._prefixes,
            "versions": self._versions,
            "files of equivcheck": own_fingerprint(),
        }
        journal, finished = Journal(self._out, identity, resume=resume), False
        try:
            if journal.is_outdated:
                cause = "an earlier equivcheck saved this run, and did not record what it loaded"
                print(f"equivcheck: note: {cause}; its steps are done again", file=sys.stderr)
            started, origin = datetime.now(UTC), time.monotonic() - journal.earlier_seconds
            ledgers = [Ledger(c, self._settings, self._stored(c), journal.is_new) for c in self.claims]
            with self._pool(jobs, scheduler, timeout) as pool:
                self._work(ledgers, pool, journal, lambda: time.monotonic() - origin, watch)
            yield self._report(ledgers, started, time.monotonic() - origin, pool.size)
            add_to_store(self._out, {x.claim.id: found for x in ledgers if (found := x.to_store())})
            finished = not self._has_lost_steps
        finally:
            journal.close(finished=finished)

    def _pool(self, jobs: int, scheduler: str | None, timeout: float) -> AbstractContextManager[Pool]:
        path = self._path and os.path.abspath(self._path)
        parcel = Parcel.of(self._loaded) if scheduler else None
        job = Job(uuid.uuid4().hex, path, self._catalog.digest, timeout, parcel)
        return cluster_pool(job, scheduler) if scheduler else local_pool(job, jobs)

    def _work(
        self, ledgers: list[Ledger], pool: Pool, journal: Journal, clock: Callable[[], float], watch: Watcher
    ) -> None:
        budget = self._settings.budget
        running: dict[Future[Answer], tuple[Ledger, Step]] = {}
        order = Order(ledgers, is_timed=budget is not None)
        for ledger in ledgers:
            ledger.catch_up(journal.recall)
        while budget is None or clock() < budget:
            while len(running) < pool.size + pool.ahead and (chosen := order.choose()):
                ledger, step = chosen
                if outcome := journal.recall(step):
                    ledger.accept(step, outcome)
                else:
                    running[pool.submit(step)] = chosen
            if all(ledger.done for ledger in ledgers):
                return
            done, _ = wait(
                running, _QUIET if budget is None else min(_QUIET, budget - clock()), FIRST_COMPLETED
            )
            if not done:
                pool.check()
            for future in done:
                ledger, step = running.pop(future)
                order.finished(ledger)
                answer = _answer(future, step)
                outcome = answer.outcome
                if answer.finished:
                    journal.save(step, outcome, answer.sources, clock())
                self._has_lost_steps |= answer.killed
                ledger.accept(step, outcome)
                self._memory_mb = max(self._memory_mb, outcome.memory_mb)
                share = sum(x.progress for x in ledgers) / len(ledgers)
                watch(share if budget is None else clock() / budget, step.claim)

    def _reproduce(self, ledger: Ledger) -> str:
        claims = ["--claims", self._path] if self._path else []
        options, id = [*claims, *ledger.flags(), "--fresh"], ledger.claim.id
        return shlex.join(
            ["equivcheck", "verify", *([*options, "--", id] if id[0] == "-" else [id, *options])]
        )

    def _report(self, ledgers: list[Ledger], started: datetime, seconds: float, jobs: int) -> dict[str, Any]:
        settings = self._settings
        claims, verdicts = self._catalog.claims, {ledger.claim.id: ledger.verdict for ledger in ledgers}
        refuted = {id for id, verdict in verdicts.items() if verdict == "refuted"}
        papers = [self._catalog.paper_of(ledger.claim.id) for ledger in ledgers]
        return {
            "format": 1,
            "seed": settings.seed,
            "profile": settings.profile,
            "settings": {
                "examples": settings.cases,
                "max_order": settings.max_order,
                "fresh": settings.fresh,
                "budget": settings.budget,
                "claims": self._path,
                "prefixes": self._prefixes,
                "jobs": jobs,
            },
            "versions": self._versions,
            "started": started.isoformat(timespec="seconds"),
            "seconds": round(seconds, 1),
            "peak_memory_mb": max(self._memory_mb, peak_memory_mb()) or None,
            "papers": [asdict(paper) for paper in dict.fromkeys(papers) if paper],
            "changes": None,
            "claims": [
                ledger.result()
                | {
                    "paper": paper and paper.key,
                    "rests_on_refuted": sorted(self._foundations[ledger.claim.id] & refuted),
                    "needs_another_proof": gaps_in_proof(ledger.claim, claims, verdicts),
                    "is_reading": is_reading(ledger.claim, claims, verdicts),
                    "reproduce": self._reproduce(ledger),
                }
                for ledger, paper in zip(ledgers, papers)
            ],
        }


def _answer(future: "Future[Answer]", step: Step) -> Answer:
    try:
        return future.result()
    except Exception as error:
        if type(error).__name__ == "KilledWorker":  # Dask's, after it has tried other workers
            return Answer.failed(step, "the cluster's workers died while they ran this claim", killed=True)
        raise lost(f"the workers are lost ({error!r})") from None
