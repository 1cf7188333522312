"""Running ``equivcheck verify`` on a user's file, as a user would."""

import json
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from textwrap import dedent

COMMAND = [sys.executable, "-m", "equivcheck"]
HEADER = """\
import os, time
from pathlib import Path
from equivcheck import claim, strategies as st
from equivcheck.claims import Finding, Foil, equal, note

SQUARE = st.matrices(st.orders(max_order=4))
"""
MIXED = """
@claim("mine.true", SQUARE, prove=2, covers={"singular": lambda A: not A.det()},
       foils=[Foil("negated", check=lambda A: (-A).det() == A.det())], uses=["mine.false"])
def transposed(A):
    return equal(A.T.det(), A.det())

@claim("mine.false", SQUARE, finding=Finding("slip", "It is not symmetric."))
def symmetric(A):
    return equal(A, A.T)

note("mine.remark", "A symbol is garbled.")
"""


def write_claims(folder, source, name="mine.py"):
    (folder / name).write_text(HEADER + dedent(source), encoding="utf-8")


def equivcheck(folder, *arguments, **options):
    return subprocess.run([*COMMAND, *arguments], cwd=folder, capture_output=True, text=True, **options)


def verify(folder, *arguments, **options):
    return equivcheck(folder, "verify", "--claims", "mine.py", *arguments, **options)


@contextmanager
def started(folder, *arguments, ignoring=(), command=COMMAND):
    """A command under way, with its temporary files in ``folder/tmp``."""

    def set_signals():
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, signal.SIG_IGN if number in ignoring else signal.SIG_DFL)

    (folder / "tmp").mkdir(exist_ok=True)
    options = {"env": os.environ | {"TMPDIR": str(folder / "tmp")}, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, *arguments], cwd=folder, preexec_fn=set_signals, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_for(file, process):
    while not file.exists():
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.02)


def results(folder, out="reports/latest"):
    """The report's claims by id, without their times."""
    claims = json.loads((folder / out / "report.json").read_text(encoding="utf-8"))["claims"]
    return {claim["id"]: claim | {"seconds": None} for claim in claims}
