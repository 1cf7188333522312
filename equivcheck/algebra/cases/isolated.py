"""Running a function that may never return, and that cannot be interrupted, in a process of its own."""

import os
import pickle
import signal
import warnings
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")


def within_seconds(seconds: float, compute: Callable[[], T]) -> T | None:
    """The result, or None if it takes more CPU time. Where processes cannot fork, there is no limit."""
    if not hasattr(os, "fork"):
        return compute()
    reader, writer = os.pipe()
    with warnings.catch_warnings():
        # The warning is of other threads, whose locks the child never takes.
        warnings.simplefilter("ignore", DeprecationWarning)
        child = os.fork()
    if not child:
        try:
            signal.signal(signal.SIGPROF, signal.SIG_DFL)
            signal.setitimer(signal.ITIMER_PROF, seconds)
            with open(writer, "wb") as pipe:
                pipe.write(pickle.dumps(compute()))
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writer)
    try:
        with open(reader, "rb") as pipe:
            answer = pipe.read()
    except BaseException:
        os.kill(child, signal.SIGKILL)
        raise
    finally:
        status = os.waitpid(child, 0)[1]
    return None if status else pickle.loads(answer)
