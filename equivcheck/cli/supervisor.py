"""Ctrl-C, SIGTERM and SIGHUP end a command promptly, whatever it is doing.

Python handles a signal only between two bytecodes, and one call of FLINT can take hours. So the command runs
in a forked process. The first process only waits: it passes a signal on, and kills a command that does not
heed it.
"""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import NoReturn

from ..claims.watchdog import die_with
from ..files import remove_scratch_folders
from .streams import complain

_GRACE = 1.2  # seconds in which a command may end by itself
_STOPS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_RESTORE_LINE = b"\r\x1b[2K\x1b[?25h"  # erases a progress bar, and shows the cursor that it hid


@contextmanager
def stopped_by_signals() -> Iterator[list[int]]:
    """Raise ``KeyboardInterrupt`` on the first of the signals, and yield a list that receives their numbers.

    One that the caller has set to be ignored, as ``nohup`` does, stays so.
    """
    received: list[int] = []

    def interrupt(number: int, _: object) -> None:
        received.append(number)
        if len(received) == 1:
            raise KeyboardInterrupt

    in_main_thread = threading.current_thread() is threading.main_thread()
    heeded = tuple(n for n in _STOPS if in_main_thread and signal.getsignal(n) not in (signal.SIG_IGN, None))
    # A program that has threads, or has redirected the output, is calling us as a library.
    if hasattr(os, "fork") and threading.active_count() == 1 and sys.stdout is sys.__stdout__:
        _go_on_under_supervision(heeded)
    previous = {number: signal.signal(number, interrupt) for number in heeded}
    try:
        yield received
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


@cache
def _go_on_under_supervision(heeded: tuple[signal.Signals, ...]) -> None:
    """Fork, once, and return in the child alone."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        stream.flush()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, heeded)
    try:
        lifeline, held = os.pipe()
        if child := os.fork():
            _supervise(child, heeded)
        os.close(held)
        die_with(lifeline)
    except OSError:
        pass  # no process to spare: the command still runs, and stops when Python gets to see the signal
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _supervise(child: int, heeded: tuple[signal.Signals, ...]) -> NoReturn:
    received: list[int] = []

    def pass_on(number: int, _: object) -> None:
        with suppress(ProcessLookupError):
            os.kill(child, signal.SIGKILL if number == signal.SIGALRM else number)
        if not received:
            signal.setitimer(signal.ITIMER_REAL, _GRACE)
        received.append(number)

    for number in (*heeded, signal.SIGALRM):
        signal.signal(number, pass_on)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, (*heeded, signal.SIGALRM))
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    signal.setitimer(signal.ITIMER_REAL, 0)
    with suppress(OSError):
        if status < 0 or received:
            remove_scratch_folders()
        if status < 0 and os.isatty(2) and os.environ.get("TERM") != "dumb":
            os.write(2, _RESTORE_LINE)
    if status < 0 and not received:
        hint = "; it may have run out of memory" if -status in (signal.SIGKILL, signal.SIGABRT) else ""
        complain(f"the computation was ended by signal {-status} ({signal.strsignal(-status)}){hint}")
    os._exit(128 + received[0] if received else 128 - status if status < 0 else status)
