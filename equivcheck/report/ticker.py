"""The name of a long step and the time spent on it, on a terminal.

FLINT keeps the interpreter to itself while it works, so no thread could keep the time running. This file is
therefore also a program, which draws what it reads from its standard input and ends when that closes.
"""

import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

_QUIET = 0.5  # seconds; a shorter step is not shown


@contextmanager
def steps() -> Iterator[Callable[[str], None]]:
    """A function that begins a step. An empty name clears the line, and returns when that is done."""
    if not sys.stderr.isatty():
        yield lambda name: None
        return
    command = [sys.executable, "-I", "-S", __file__]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, bufsize=0, start_new_session=True) as drawer:

        def begin(name: str) -> None:
            assert drawer.stdin and drawer.stdout
            with suppress(OSError):
                drawer.stdin.write(f"{name}\n".encode())
                drawer.stdout.read(1)

        yield begin


class _Line:
    def __init__(self) -> None:
        self.name, self.start, self.drawn, self.lock = "", 0.0, 0, threading.Lock()

    def begin(self, name: str) -> None:
        with self.lock:
            self._write("")
            self.name, self.start = name, time.monotonic()

    def tick(self) -> None:
        while True:
            time.sleep(0.2)
            with self.lock:
                if self.name and (spent := time.monotonic() - self.start) > _QUIET:
                    self._write(f"{self.name} ... {spent:.0f} s")

    def _write(self, text: str) -> None:
        if text or self.drawn:
            print(f"\r{text.ljust(self.drawn)}\r", end="", file=sys.stderr, flush=True)
        self.drawn = len(text)


def _draw() -> None:
    line = _Line()
    threading.Thread(target=line.tick, daemon=True).start()
    with suppress(OSError):
        for name in sys.stdin:
            line.begin(name.strip())
            os.write(sys.stdout.fileno(), b".")
        line.begin("")


if __name__ == "__main__":
    _draw()
