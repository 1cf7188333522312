"""Starting, asking and stopping the worker processes of one machine."""

import json
import os
import re
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from ...files import scratch_folder
from ..authors import is_authors
from .parcel import Parcel, copy_of, original_of
from .sources import is_users
from .steps import Outcome, Step

_POSIX = os.name == "posix"
_FROM_OUTSIDE = (1, 2, 3, 9, 15)  # SIGHUP, SIGINT, SIGQUIT, SIGKILL and SIGTERM, which no crash raises


@dataclass(frozen=True)
class Job:
    """What a run's steps share: the claims' path and digest, the limit on a case, and files for a cluster."""

    run: str
    path: str | None
    digest: str
    timeout: float
    parcel: Parcel | None = None


@dataclass(frozen=True)
class Answer:
    """A step's outcome, and the fingerprints of the files that its worker loaded for it.

    One that is not ``finished`` tells of the worker and not of the claim, so it is never saved.
    """

    outcome: Outcome
    sources: dict[str, str] = field(default_factory=dict)
    finished: bool = True
    killed: bool = False

    @classmethod
    def failed(cls, step: Step, cause: str, *, killed: bool) -> "Answer":
        cause += "; --resume tries it again" if killed else ""
        outcome = Outcome(unproved=f"not proved: {cause}") if step.kind == "proof" else Outcome(error=cause)
        return cls(outcome, finished=False, killed=killed)


class _Worker:
    """One process running ``worker.serve``."""

    def __init__(self, job: Job) -> None:
        self._job, self._folder = job, scratch_folder()
        scratch, parcel = Path(self._folder.name).resolve(), job.parcel
        self._log, self._root = scratch / "traceback", None
        search, working_folder = sys.path, None
        if parcel:
            if not parcel.is_in_place():
                self._root = scratch / "files"
                parcel.unpack(self._root)
            search = [*search, *(copy_of(folder, self._root) for folder in parcel.import_folders)]
            working_folder = copy_of(parcel.working_folder, self._root)
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(map(os.path.abspath, search)),
            "PYTHONHASHSEED": "0",
            "PYTHONOPTIMIZE": "",
            "HYPOTHESIS_STORAGE_DIRECTORY": str(scratch / ".hypothesis"),
        }
        lifeline, self._held = os.pipe()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.worker", str(self._log), str(lifeline)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=working_folder if working_folder and os.path.isdir(working_folder) else None,
            env=environment,
            pass_fds=[lifeline] if _POSIX else [],
            start_new_session=True,  # Ctrl-C reaches the run alone, which then stops its workers
        )
        os.close(lifeline)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def ask(self, step: Step) -> Answer:
        job = self._job
        path = job.path and copy_of(job.path, self._root)
        request = {"step": asdict(step), "path": path, "digest": job.digest, "timeout": job.timeout}
        assert self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()
            reply = json.loads(self._process.stdout.readline())
        except (OSError, ValueError):
            return self._death(step)
        sources = reply["sources"]
        if job.parcel:  # this machine's libraries cannot be checked from the sender's
            sources = {
                original_of(file, self._root): x for file, x in sources.items() if path and is_users(file)
            }
        return Answer(Outcome(**reply["outcome"]), sources, reply["finished"])

    def _death(self, step: Step) -> Answer:
        status, log = self._process.wait(), ""
        with suppress(OSError):
            log = self._log.read_text(errors="replace")
        lines = [place for place in re.findall(r'File "(.+)", line (\d+)', log) if is_authors(place[0])]
        where = f"\n{Path(lines[0][0]).name}, line {lines[0][1]}" if lines else ""
        if log.startswith("Timeout"):
            cause = f"one case ran for more than {self._job.timeout:g} s (see --timeout)"
        else:
            cause = f"the worker process died ({f'signal {-status}' if status < 0 else f'status {status}'})"
        return Answer.failed(step, cause + where, killed=-status in _FROM_OUTSIDE)

    def stop(self) -> None:
        if _POSIX and self.is_alive():
            with suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)  # with whatever a claim has started
        self._process.kill()
        self._process.wait()
        for stream in filter(None, (self._process.stdin, self._process.stdout)):
            with suppress(OSError):
                stream.close()
        os.close(self._held)
        self._folder.cleanup()


_lock = threading.Lock()
_workers: dict[tuple[str, int], _Worker] = {}  # by run and by the thread that waits on it
_ended: set[str] = set()


def perform_apart(job: Job, step: Step) -> Answer:
    """Perform a step in this thread's worker process, starting one if need be."""
    key = job.run, threading.get_ident()
    with _lock:
        if job.run in _ended:
            return Answer.failed(step, "the run has ended", killed=True)
        if key in _workers and not _workers[key].is_alive():
            _workers.pop(key).stop()
        worker = _workers[key] = _workers.get(key) or _Worker(job)
    return worker.ask(step)


def end(run: str) -> None:
    """Stop this machine's workers for ``run``, even in the middle of a step."""
    with _lock:
        _ended.add(run)
        for key in [key for key in _workers if key[0] == run]:
            _workers.pop(key).stop()
