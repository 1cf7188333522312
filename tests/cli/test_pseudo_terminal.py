"""What a user sees and can interrupt while a long command runs on a terminal."""

import os
import re
import select
import signal
import subprocess
from contextlib import suppress
from random import Random

import pytest

from equivcheck import StateSpace, save
from equivcheck.algebra import Matrix

from .running import COMMAND

fcntl, termios = map(pytest.importorskip, ["fcntl", "termios"])


def read_until(terminal, pattern):
    """The output up to a match, or up to its end."""
    shown = b""
    with suppress(OSError):
        while not re.search(pattern, shown) and select.select([terminal], [], [], 120)[0]:
            if not (more := os.read(terminal, 4096)):
                break
            shown += more
    return shown


def test_rows_come_first_then_the_step_and_its_time_and_ctrl_c_ends_it(tmp_path):
    """The denominators make the exact poles of this plant very long, and its controllability no dearer."""
    rng, n = Random(0), 60
    A = Matrix.from_function(n, n, lambda i, j: f"1/{rng.getrandbits(60) + 1}")
    save(StateSpace(A, A[:, :1], A[:1, :]), tmp_path / "plant.json")
    terminal, screen = os.openpty()

    def take_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        fcntl.ioctl(0, termios.TIOCSCTTY, 0)

    command = [*COMMAND, "analyze", "plant.json", "--only", "controllable,smith_mcmillan_form"]
    streams = dict.fromkeys(["stdin", "stdout", "stderr"], screen)
    with subprocess.Popen(
        command, cwd=tmp_path, start_new_session=True, preexec_fn=take_terminal, **streams
    ) as process:
        os.close(screen)
        try:
            before = read_until(terminal, rb"smith mcmillan form \.\.\. 2 s")
            os.write(terminal, b"\x03")
            after = read_until(terminal, rb"Traceback")
            assert process.wait(120) == 128 + signal.SIGINT
        finally:
            process.kill()
            os.close(terminal)
    assert re.search(rb"(?s)controllable.*yes.*smith mcmillan form \.\.\. 2 s", before)
    assert b"Traceback" not in after
