"""Signals, lost output and crashes, none of which may pass for an answer."""

import errno
import os
import shutil
import signal
import subprocess
import sys

import pytest

from equivcheck.cli import options

from ..conftest import ROOT
from .running import COMMAND, started, wait_for, write_claims

# One call of FLINT that never ends. A process that makes it keeps our stderr open for as long as it lives.
STUCK = """
from flint import fmpz

def stuck():
    Path("waiting").touch()
    return fmpz(2**4000 + 1).factor() is None
"""
PLANT = str(ROOT / "examples/plant.json")


@pytest.mark.parametrize(
    ("number", "ending", "command"),
    [
        (signal.SIGINT, "stuck()", "list"),
        (signal.SIGKILL, "stuck()", "list"),
        (signal.SIGTERM, "claim('a')(lambda: True); claim('b')(stuck)", "verify --jobs 1"),
        (signal.SIGHUP, "claim('a')(stuck)", "verify"),
        (signal.SIGKILL, "claim('a')(stuck)", "verify"),
    ],
)
def test_a_signal_ends_every_process_even_inside_flint(tmp_path, number, ending, command):
    write_claims(tmp_path, STUCK + ending)
    with started(tmp_path, *command.split(), "--claims", "mine.py") as process:
        wait_for(tmp_path / "waiting", process)
        process.send_signal(number)
        errors = process.communicate(timeout=120)[1]
    assert "Traceback" not in errors
    if number != signal.SIGKILL:
        assert process.returncode == 128 + number
        assert not list((tmp_path / "tmp").iterdir())


def test_nohup_is_respected(tmp_path):
    write_claims(
        tmp_path, "Path('waiting').touch()\nwhile not Path('go').exists(): time.sleep(0.02)\nnote('a', 'x')"
    )
    with started(tmp_path, "list", "--claims", "mine.py", ignoring=[signal.SIGHUP]) as process:
        wait_for(tmp_path / "waiting", process)
        process.send_signal(signal.SIGHUP)
        (tmp_path / "go").touch()
        assert process.wait() == 0


def test_a_crash_outside_python_is_named(tmp_path):
    (tmp_path / "mine.py").write_text("import os; os.kill(os.getpid(), 9)")
    with started(tmp_path, "list", "--claims", "mine.py") as process:
        assert "ended by signal 9" in process.communicate()[1]
    assert process.returncode == 137


@pytest.mark.parametrize("arguments", [["--help"], ["compare", PLANT, PLANT], ["generate", "--states", "2"]])
def test_lost_output(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    run = subprocess.run([*COMMAND, *arguments], stdout=writer, stderr=subprocess.PIPE, text=True)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, "")
    if os.path.exists("/dev/full"):
        with open("/dev/full", "w") as full:
            run = subprocess.run([*COMMAND, *arguments], stdout=full, stderr=subprocess.PIPE, text=True)
        message = f"equivcheck: cannot write to standard output: {os.strerror(errno.ENOSPC)}\n"
        assert (run.returncode, run.stderr) == (2, message)


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (ZeroDivisionError(), 70, "a fault in equivcheck"),
        (EOFError(), 70, "a fault in equivcheck"),
        (SystemExit("goodbye"), 70, "goodbye"),
        (MemoryError(), 2, "out of memory"),
        (PermissionError(errno.EACCES, "Permission denied", "a.json"), 2, "a.json: Permission denied"),
        (ModuleNotFoundError("No module named 'flint'"), 2, "pip install"),
    ],
)
def test_no_exception_passes_for_an_answer(run, monkeypatch, error, status, words):
    def fail(settings):
        raise error

    monkeypatch.setattr(options, "given_values", fail)
    found, _, errors = run("compare plant.json plant.json")
    assert found == status and words in errors


@pytest.mark.parametrize(
    "line",
    ["analyze {}", "check {}", "list --claims {}", "analyze plant.json {}", "generate --states 1 -o {}"],
)
def test_a_files_name_cannot_steer_the_terminal(run, line):
    text = "".join(run(line.format("'a\x1b[2J\r\x9b\u202e.json'"))[1:])
    assert r"\u202e.json" in text and text.replace("\n", "").isprintable()


@pytest.mark.parametrize(
    "arguments", [["analyze"], ["convert", PLANT], ["verify", "--seed", "x"], ["nonsense"]]
)
def test_wrong_usage(run, arguments):
    status, _, errors = run(" ".join(arguments))
    assert status == 2 and "Usage: equivcheck" in errors and "Traceback" not in errors


def test_a_checkout_works_without_being_installed(tmp_path):
    for name in ("equivcheck", "properties"):
        shutil.copytree(ROOT / name, tmp_path / name)
    libraries = os.pathsep.join(folder for folder in sys.path if folder.endswith("-packages"))
    bare = [sys.executable, "-S", "-m", "equivcheck", "list"]
    options = {"cwd": tmp_path, "capture_output": True, "text": True}
    run = subprocess.run(bare, env=os.environ | {"PYTHONPATH": libraries}, **options)
    assert run.returncode == 0 and "vk2018.prop-2.6" in run.stdout, run.stderr
    run = subprocess.run(bare, env=os.environ | {"PYTHONPATH": ""}, **options)
    assert (run.returncode, run.stderr.count("\n")) == (2, 1) and "pip install" in run.stderr
