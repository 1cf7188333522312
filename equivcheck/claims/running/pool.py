"""Where steps run: on this machine, or on each machine of a Dask cluster."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING

from ... import __version__
from ...errors import EquivcheckError
from .processes import Answer, Job, end, perform_apart
from .steps import Step

if TYPE_CHECKING:
    from distributed import Client

PATIENCE = 30  # seconds to wait for a cluster that has no workers


@dataclass(frozen=True)
class Pool:
    """``submit`` starts a step; ``size`` of them can run at once. ``check`` raises if none will ever end.

    ``ahead`` more may wait in line. With none, a new step goes to the worker that has just finished one.
    """

    submit: Callable[[Step], "Future[Answer]"]
    size: int
    check: Callable[[], None] = lambda: None
    ahead: int = 0


@contextmanager
def local_pool(job: Job, size: int) -> Iterator[Pool]:
    """Leaving the block stops the workers, even in the middle of a step."""
    executor = ThreadPoolExecutor(size)
    try:
        yield Pool(lambda step: executor.submit(perform_apart, job, step), size)
    finally:
        end(job.run)
        executor.shutdown(cancel_futures=True)


def lost(cause: str) -> EquivcheckError:
    return EquivcheckError(f"{cause}; the run is saved, and the same command with --resume finishes it")


def _version() -> str:
    return __version__


class _Roll:
    """Watches for the loss of a cluster's last worker."""

    def __init__(self, client: "Client", address: str) -> None:
        self._client, self._name = client, f"the Dask scheduler at {address}"
        self._empty_since: float | None = None

    def check(self) -> None:
        try:
            present = self._client.nthreads()
        except Exception:  # Dask has many errors for this, and no class for them all
            raise lost(f"{self._name} no longer answers") from None
        if present:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = time.monotonic()
            print(
                f"equivcheck: {self._name} has lost its last worker; waiting {PATIENCE} s for one",
                file=sys.stderr,
            )
        elif time.monotonic() - self._empty_since > PATIENCE:
            raise lost(f"{self._name} has had no worker for {PATIENCE} s")


@contextmanager
def cluster_pool(job: Job, address: str) -> Iterator[Pool]:
    """Each thread of the cluster keeps a worker process, until the block is left."""
    try:
        from distributed import Client
    except ImportError:
        raise EquivcheckError("--scheduler needs Dask: pip install 'equivcheck[dask]'") from None
    for name in (
        "distributed",
        "distributed.client",
        "tornado",
    ):  # they log a traceback for each loss that we report in a line
        logging.getLogger(name).setLevel(logging.CRITICAL)
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise EquivcheckError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=PATIENCE)
        except TimeoutError:
            raise EquivcheckError(f"the Dask scheduler at {address} has no workers") from None
        if any(found != __version__ for found in client.run(_version, on_error="return").values()):
            raise EquivcheckError(f"every worker of {address} needs equivcheck {__version__} installed")
        executor = client.get_executor(pure=False)

        def submit(step: Step) -> "Future[Answer]":
            try:
                return executor.submit(partial(perform_apart, job, step))  # Dask would look inside arguments
            except Exception:
                raise lost(f"the Dask scheduler at {address} no longer answers") from None

        try:
            yield Pool(submit, sum(client.nthreads().values()), _Roll(client, address).check, ahead=1)
        finally:
            with suppress(Exception):
                client.run(end, job.run, on_error="ignore")
