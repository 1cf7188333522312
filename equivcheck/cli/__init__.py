"""The command line, and the exit status for each way in which a command can end."""

import os
import signal
import sys
import traceback

from .._lazy import exports
from ..errors import EquivcheckError
from .streams import complain, guarded_streams
from .supervisor import stopped_by_signals

_BAD_INPUT, _FAULT, _CLOSED_PIPE = 2, 70, 141

__getattr__ = exports(__name__, {"commands": "app"})


def main() -> None:
    # Floating point only proposes here, and its spare threads would spin for longer than they work.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    received: list[int] = []
    try:
        with stopped_by_signals() as received, guarded_streams():
            status = _status()
    except KeyboardInterrupt:
        status = 128 + signal.SIGINT
    sys.exit(128 + received[0] if received else status)


def _status() -> int:
    """Run the command. Statuses 0 and 1 are answers, so only a command whose output arrived has them."""
    try:
        from .commands import run  # Typer is slow to load, and may be missing

        status = run()
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        return _CLOSED_PIPE
    except EquivcheckError as error:
        complain(str(error))
    except OSError as error:
        complain(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error))
    except MemoryError:
        complain("out of memory")
    except ModuleNotFoundError as error:
        complain(f"{error}; install equivcheck with what it needs, by `pip install .` in its checkout")
    except (Exception, SystemExit):
        complain("this is a fault in equivcheck, and no answer", traceback.format_exc())
        return _FAULT
    return _BAD_INPUT
