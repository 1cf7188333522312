"""Running a claim's function on one case."""

import ast
import dis
import inspect
import linecache
import sys
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from types import CodeType, FrameType
from typing import Any

from .authors import is_authors
from .checks import Check, dropped
from .definition import Claim
from .values import lent, without_addresses

_PYTEST_ASSERTIONS = ("raises", "warns", "deprecated_call", "__exit__")

# Watching a call for asserts slows it. So it is noted which functions have always returned a result.
_returns_results: dict[Callable[..., Any], bool] = {}


def _unwrapped(function: Callable[..., Any]) -> Callable[..., Any]:
    return function.check or function if isinstance(function, Claim) else function


@cache
def parameters(function: Callable[..., Any]) -> list[str]:
    """The names of the parameters that have no default."""
    return [
        name
        for name, p in inspect.signature(_unwrapped(function)).parameters.items()
        if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)
    ]


@cache
def _takes(function: Callable[..., Any], name: Any) -> bool:
    """Whether a drawn value of this name is passed. It overrides a default, but not what ``partial`` gave."""
    function = _unwrapped(function)
    taken = inspect.signature(function).parameters
    is_open = name in taken or any(p.kind is p.VAR_KEYWORD for p in taken.values())
    return is_open and isinstance(name, str) and name not in getattr(function, "keywords", ())


def apply(function: Callable[..., Any], case: Any) -> Any:
    """Call ``function`` on a fresh copy of a case. A dict fills parameters by name, and a tuple in order."""
    names = parameters(function)
    with lent(case) as own:
        if isinstance(own, dict) and all(name in own for name in names):
            return function(**({name: x for name, x in own.items() if _takes(function, name)} or own))
        if isinstance(own, tuple) and len(names) > 1:
            return function(*own)
        return function(own)


def pytest_outcomes() -> tuple[type[BaseException], ...]:
    """What ``pytest.skip``, ``xfail`` and ``fail`` raise, if anything has loaded pytest."""
    pytest = sys.modules.get("pytest")
    return (pytest.skip.Exception, pytest.xfail.Exception, pytest.fail.Exception) if pytest else ()


def skip_reason(error: BaseException) -> str | None:
    """Why the claim asked not to be checked, if that is what ``error`` means."""
    skips = (*pytest_outcomes()[:2], getattr(sys.modules.get("unittest"), "SkipTest", ()))
    return (str(error) or "no reason is given") if isinstance(error, skips) else None


def evaluate(function: Callable[..., Any], case: Any) -> Check | None:
    """The outcome of a case, or None if the function returned without checking anything. One call is made."""
    dropped.clear()
    check = _outcome(function, case)
    if check and dropped:
        raise TypeError(f"the check in line {dropped[0]} fails, but is dropped; return it, or assert it")
    return check


def _outcome(function: Callable[..., Any], case: Any) -> Check | None:
    reached: list[FrameType] = []
    try:
        if _returns_results.get(function):
            result = apply(function, case)
        else:
            with _watching_for_asserts(reached):
                result = apply(function, case)
    except BaseException as failure:
        failed = isinstance(failure, (AssertionError, *pytest_outcomes())) and not skip_reason(failure)
        if not failed or (check := _failed_assertion(failure, parameters(function))) is None:
            raise
        return check
    if result is None:
        _returns_results[function] = False
        return Check(True) if reached else None
    if function not in _returns_results:
        own = function.check if isinstance(function, Claim) else function
        code = getattr(own.func if isinstance(own, partial) else own, "__code__", None)
        _returns_results[function] = code is not None and not _may_return_none(code)
    if isinstance(result, Check):
        return result
    if type(result).__name__ in ("bool", "bool_", "BooleanTrue", "BooleanFalse"):  # NumPy's and SymPy's too
        return Check(bool(result), "the function returns True")
    returned = without_addresses(repr(result))
    raise TypeError(f"a claim returns a check or a boolean, or uses assert; this one returned {returned:.80}")


def _may_return_none(code: CodeType) -> bool:
    def is_none(step: dis.Instruction) -> bool:  # each Python has its own instructions for constants
        return "_CONST" in step.opname and step.argrepr == "None"

    return any(
        last.opname.startswith("RETURN_") and is_none(before if last.opname == "RETURN_VALUE" else last)
        for before, last in pairwise(dis.get_instructions(code))
    )


def _failed_assertion(failure: BaseException, inputs: list[str]) -> Check | None:
    """The check that an author's ``assert`` stands for; None if the assertion is a library's own."""
    frames = list(traceback.walk_tb(failure.__traceback__))
    own = [i for i, (frame, _) in enumerate(frames) if is_authors(frame.f_code.co_filename)]
    if not own:
        return None
    callee = [frame for frame, _ in frames[own[-1] + 1 :][:1]]
    if isinstance(failure, AssertionError) and not all(map(_is_assertion_helper, callee)):
        return None
    frame, line = frames[own[-1]]
    source = linecache.getline(frame.f_code.co_filename, line).strip()
    shown = {
        name: value
        for name, value in frame.f_locals.items()
        if name.isidentifier() and name not in inputs and not inspect.isroutine(value)
    }
    return Check(False, source or str(failure), shown)


def _is_assertion_helper(frame: FrameType) -> bool:
    """Whether this is a call such as ``numpy.testing.assert_allclose`` or ``pytest.raises``."""
    name = frame.f_code.co_name
    in_pytest = name in _PYTEST_ASSERTIONS and frame.f_globals.get("__name__", "").startswith("_pytest.")
    return in_pytest or name.startswith("assert")


@cache
def _assert_lines(filename: str) -> frozenset[int]:
    source = "".join(linecache.getlines(filename))
    try:
        tree = ast.parse(source if "assert" in source else "")
    except SyntaxError:
        return frozenset()
    asserts = [node for node in ast.walk(tree) if isinstance(node, ast.Assert)]
    return frozenset(n for node in asserts for n in range(node.lineno, (node.end_lineno or 0) + 1))


@contextmanager
def _watching_for_asserts(reached: list[FrameType]) -> Iterator[None]:
    """Add to ``reached`` once an ``assert`` of the author's is.

    A debugger or a coverage tool gets its trace function back from then on.
    """
    previous = sys.gettrace()

    def trace(frame: FrameType, event: str, _: object) -> Any:
        filename, caller = frame.f_code.co_filename, frame.f_back
        if own := is_authors(filename):
            found = event == "line" and frame.f_lineno in _assert_lines(filename)
        else:
            found = bool(caller and _is_assertion_helper(frame) and is_authors(caller.f_code.co_filename))
        if found and not reached:
            reached.append(frame)
            sys.settrace(previous)
        return trace if own and not reached else None

    sys.settrace(trace)
    try:
        yield
    finally:
        sys.settrace(previous)


def describe(error: BaseException) -> str:
    """An exception in one line, followed by the author's own line that led to it."""
    text = f"{type(error).__name__}: {error}".rstrip(": ")
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if is_authors(frame.filename)]
    if not frames:
        return text
    return f"{text}\n{Path(frames[-1].filename).name}, line {frames[-1].lineno}: {frames[-1].line}"
