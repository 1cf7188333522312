"""Ends a process that is stuck on one case, or whose parent is gone. Both work inside FLINT too."""

import faulthandler
import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO

_armed: list[tuple[float, IO[bytes]]] = []
_renewed = 0.0


def still_alive() -> None:
    """Start the limit afresh, as a new case begins. Does nothing outside ``watching``."""
    global _renewed
    for seconds, log in _armed:
        slack = seconds / 20  # renewing costs a thread, so it is not done for every case
        if time.monotonic() - _renewed > slack:
            _renewed = time.monotonic()
            faulthandler.dump_traceback_later(seconds + slack, exit=True, file=log)


@contextmanager
def watching(seconds: float, log: IO[bytes]) -> Iterator[None]:
    """Exit, leaving a traceback in ``log``, if ``seconds`` pass without a call of ``still_alive``.

    The timer is a C thread, which needs no turn of the interpreter.
    """
    global _renewed
    _armed[:], _renewed = [(seconds, log)], float("-inf")
    still_alive()
    try:
        yield
    finally:
        _armed.clear()
        faulthandler.cancel_dump_traceback_later()


def die_with(lifeline: int) -> None:
    """End this process when the other end of the pipe ``lifeline`` is closed, as it is when its holder dies.

    The kernel then sends SIGIO. On Linux that kills at once; elsewhere it takes a handler in Python.
    """
    if sys.platform == "win32":
        return
    import fcntl

    signal.signal(signal.SIGIO, signal.SIG_DFL if sys.platform == "linux" else lambda n, _: os._exit(128 + n))
    fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
    fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)
