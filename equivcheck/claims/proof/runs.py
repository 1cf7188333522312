"""One run of a claim: on a branch with indeterminate entries, or at one of the branch's points."""

from dataclasses import dataclass
from enum import Enum
from typing import Any

from hypothesis.errors import UnsatisfiedAssumption

from ...algebra import Value
from ...algebra.fields.branch import Branch, Interrupted, guarded
from ...algebra.fields.rings import Variable
from ...algebra.fields.work import OutOfSteps
from .. import watchdog
from ..checks import Check
from ..definition import Claim
from ..evaluation import apply, describe, evaluate
from ..search.sampling import Failure, take_targets
from .draws import Path, PointDraw, SymbolicDraw
from .watching import watching


class Ending(Enum):
    PASSED = "the statement is true"
    EXCLUDED = "the hypotheses are not met"
    FAILED = "the statement is false"
    RAISED = "the claim raises an exception"
    UNFINISHED = "the run stopped"  # at a choice, or at an obstacle


@dataclass
class Run:
    ending: Ending
    draw: SymbolicDraw
    case: Any = None
    error: str = ""


def _ending(result: Any, has_assert: bool) -> Ending:
    if result is None:
        return Ending.PASSED if has_assert else Ending.EXCLUDED
    if isinstance(result, Check) or type(result).__name__ in ("bool", "bool_", "BooleanTrue", "BooleanFalse"):
        return Ending.PASSED if result else Ending.FAILED
    raise TypeError(f"a claim returns a check or a boolean, not a {type(result).__name__}")


def run_on(claim: Claim, path: Path, branch: Branch) -> Run:
    """Whatever could not be followed is left in ``branch.obstacle``."""
    watchdog.still_alive()
    run = Run(Ending.UNFINISHED, SymbolicDraw(path, branch))
    escaped: BaseException | None = None
    try:
        with guarded(branch), watching() as seen:
            run.case = run.draw(claim.given)
            run.ending = _ending(apply(claim, run.case), seen.has_assert)
    except (KeyboardInterrupt, OutOfSteps):
        raise
    except Interrupted as stop:
        escaped = stop
    except UnsatisfiedAssumption as error:
        escaped, run.ending = error, Ending.EXCLUDED
    except BaseException as error:  # pytest.fail raises no Exception
        escaped, run.ending = error, Ending.FAILED if isinstance(error, AssertionError) else Ending.RAISED
        run.error = describe(error).partition("\n")[0] if not branch.obstacle else ""
    finally:
        take_targets()
    branch.obstacle = branch.obstacle or seen.obstacle or seen.caught(escaped)
    return run


def run_at(claim: Claim, path: Path, point: dict[Variable, Value]) -> tuple[Ending, Failure | None]:
    """The numeric engine's answer."""
    try:
        check = evaluate(claim, case := PointDraw(path, point)(claim.given))
    except UnsatisfiedAssumption:
        return Ending.EXCLUDED, None
    except (Exception, Interrupted):
        return Ending.RAISED, None
    finally:
        take_targets()
    if check is None or check:
        return Ending.EXCLUDED if check is None else Ending.PASSED, None
    return Ending.FAILED, Failure(case, check)
