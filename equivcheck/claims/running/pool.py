"""Worker processes, on this machine or on each machine of a Dask cluster."""

import json
import os
import re
import subprocess
import sys
import tempfile
import threading
import uuid
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from ...errors import EquivcheckError
from ..evaluation import is_authors
from .steps import Outcome, Step


class _Worker:
    """One process running ``worker.serve``."""

    def __init__(self) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="equivcheck-", ignore_cleanup_errors=True)
        self._log = Path(self._folder.name, "traceback")
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(sys.path),
            "PYTHONHASHSEED": "0",
            "PYTHONOPTIMIZE": "",
            "HYPOTHESIS_STORAGE_DIRECTORY": self._folder.name,
        }
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", "equivcheck.claims.running.worker", str(self._log)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=environment,
            start_new_session=True,  # Ctrl-C reaches the run alone, which then stops its workers
        )

    def ask(self, request: dict[str, Any]) -> Outcome | None:
        """The step's outcome, or None if the process ended first."""
        assert self._process.stdin and self._process.stdout
        with suppress(OSError, ValueError):
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()
            return Outcome(**json.loads(self._process.stdout.readline()))
        return None

    def cause_of_death(self, timeout: float) -> str:
        status = self._process.wait()
        log = self._log.read_text(errors="replace") if self._log.exists() else ""
        lines = [place for place in re.findall(r'File "(.+)", line (\d+)', log) if is_authors(place[0])]
        where = f"\n{Path(lines[0][0]).name}, line {lines[0][1]}" if lines else ""
        if log.startswith("Timeout"):
            return f"one case ran for more than {timeout:g} s (see --timeout){where}"
        return f"the worker process died ({f'signal {-status}' if status < 0 else f'status {status}'}){where}"

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        for stream in (self._process.stdin, self._process.stdout):
            with suppress(OSError):
                stream.close()  # type: ignore[union-attr]
        self._folder.cleanup()


_lock = threading.Lock()
_workers: dict[tuple[str, int], _Worker] = {}  # by run and by the thread that waits on it
_ended: set[str] = set()


def _perform(request: dict[str, Any]) -> Outcome:
    """Perform a step in this thread's worker process, starting one if need be."""
    key = request["run"], threading.get_ident()
    with _lock:
        if request["run"] in _ended:
            return Outcome(error="the run has ended")
        worker = _workers[key] = _workers.get(key) or _Worker()
    if (outcome := worker.ask(request)) is not None:
        return outcome
    cause = worker.cause_of_death(request["timeout"])
    with _lock:
        if _workers.pop(key, None):
            worker.stop()
    return (
        Outcome(unproved=f"not proved: {cause}")
        if request["step"]["kind"] == "proof"
        else Outcome(error=cause)
    )


def _end(run: str) -> None:
    with _lock:
        _ended.add(run)
        for key in [key for key in _workers if key[0] == run]:
            _workers.pop(key).stop()


@dataclass(frozen=True)
class Pool:
    """``submit`` starts a step; ``size`` of them can run at once."""

    submit: Callable[[Step], "Future[Outcome]"]
    size: int


@contextmanager
def open_pool(
    path: str | None, digest: str, *, jobs: int, scheduler: str | None, timeout: float
) -> Iterator[Pool]:
    """Workers for the claims at ``path``. Leaving the block stops them, even in the middle of a step."""
    run = uuid.uuid4().hex
    common = {"run": run, "path": path and os.path.abspath(path), "digest": digest, "timeout": timeout}
    with _cluster(scheduler, run) if scheduler else _threads(jobs, run) as (executor, size):
        yield Pool(lambda step: executor.submit(_perform, common | {"step": asdict(step)}), size)


@contextmanager
def _threads(jobs: int, run: str) -> Iterator[tuple[Any, int]]:
    executor = ThreadPoolExecutor(jobs)
    try:
        yield executor, jobs
    finally:
        _end(run)
        executor.shutdown(cancel_futures=True)


def _version() -> str:
    from ... import __version__

    return __version__


@contextmanager
def _cluster(address: str, run: str) -> Iterator[tuple[Any, int]]:
    try:
        from distributed import Client
    except ImportError:
        raise EquivcheckError("--scheduler needs Dask: pip install 'equivcheck[dask]'") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise EquivcheckError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=30)
        except TimeoutError:
            raise EquivcheckError(f"the Dask scheduler at {address} has no workers") from None
        if set(client.run(_version, on_error="return").values()) != {_version()}:
            raise EquivcheckError(f"every worker of {address} needs equivcheck {_version()} installed")
        try:
            yield client.get_executor(pure=False), sum(client.nthreads().values())
        finally:
            with suppress(OSError):
                client.run(_end, run, on_error="ignore")
