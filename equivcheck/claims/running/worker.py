"""A process that performs steps: one JSON request a line on stdin, one reply a line on stdout.

Steps run apart from the program that asks for them, so a claim that hangs or crashes takes only this along.
"""

import faulthandler
import gc
import json
import os
import signal
import sys
from contextlib import suppress
from dataclasses import asdict
from functools import cache

from ...errors import EquivcheckError
from .. import watchdog
from ..search.shelf import Shelf
from .catalog import load_catalog
from .sources import Recorder
from .steps import Outcome, Step, perform

_catalog, _recorder = cache(load_catalog), cache(Recorder)


def peak_memory_mb() -> int:
    """The most memory that this process has held, or 0 where the system does not say."""
    if sys.platform == "win32":
        return 0
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> (20 if sys.platform == "darwin" else 10)


def serve(log_path: str, lifeline: int) -> None:
    """``log_path`` receives the traceback if the process hangs or crashes. It ends with its ``lifeline``."""
    watchdog.die_with(lifeline)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.set_threshold(50_000)  # cases make many objects and few cycles
    requests, answers = os.fdopen(os.dup(0)), os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # whatever a claim prints goes to stderr
    shelf = Shelf()
    with open(log_path, "wb") as log:
        faulthandler.enable(log)
        for line in requests:
            request = json.loads(line)
            step = Step(**request["step"])
            recorder, finished = _recorder(request["path"]), True
            try:
                with recorder.recording():
                    catalog = _catalog(request["path"])
                    if catalog.digest != request["digest"]:
                        raise EquivcheckError("the worker's copy of the claims differs from the run's")
                    with watchdog.watching(request["timeout"], log):
                        outcome = perform(catalog.find(step.claim), step, shelf)
            except EquivcheckError as error:
                outcome, finished = Outcome(error=str(error)), False
            outcome.memory_mb = peak_memory_mb()
            sources = recorder.take() if finished else {}
            reply = {"outcome": asdict(outcome), "sources": sources, "finished": finished}
            with suppress(OSError):
                sys.stdout.flush()
            try:
                print(json.dumps(reply), file=answers, flush=True)
            except BrokenPipeError:
                os._exit(1)  # the run was killed


if __name__ == "__main__":
    serve(sys.argv[1], int(sys.argv[2]))
