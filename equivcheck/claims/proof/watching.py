"""Watching a claim's own code for what would make it act otherwise on symbols than on numbers.

The values report text, hashes and floats themselves. What they cannot see is an exception that the claim
catches, a question about their type, and randomness.
"""

import dis
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from types import CodeType, FrameType
from typing import Any

from ...algebra import BaseMatrix
from ..evaluation import is_authors

_TYPE_TESTS = {"type", "isinstance", "id"}
_TYPE_ATTRIBUTES = {"__class__", "is_rational", "is_symbolic", "parameters"}
_CHANCE = {"random", "secrets", "urandom", "uuid", "default_rng", "rand", "randn", "randint", "randMatrix"}
_CHANCE_MODULES = ("random.py", "secrets.py")
_OWN_CHANCE = "the claim draws random numbers of its own"
_TRUTH_OF_A_MATRIX = BaseMatrix.__bool__.__code__
_UNWATCHED: set[str] = set()  # files met so far in which no call matters; nearly every call is in one
_TRUTH = "the claim asks whether a matrix is true, which even a zero matrix is; write M != 0 or M is not None"


@dataclass
class Sightings:
    obstacle: str = ""
    has_assert: bool = False
    exceptions: list[BaseException] = field(default_factory=list)

    def caught(self, escaped: BaseException | None) -> str:
        """The obstacle, if an exception other than the one that ended the run passed through the claim."""
        others = (error for error in self.exceptions if error is not escaped)
        return next((f"the claim catches a {type(error).__name__}" for error in others), "")


@cache
def _reading(code: CodeType) -> tuple[str, bool]:
    """What stands in the way of a proof in one of the author's functions, and whether it asserts."""
    instructions = list(dis.get_instructions(code))
    operations = {step.opname for step in instructions}
    names = {step.argval for step in instructions if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
    builtin = {step.argrepr for step in instructions if step.opname == "LOAD_COMMON_CONSTANT"}  # Python 3.14
    asserts = any("assert" in name.lower() for name in (*operations, *builtin, *code.co_names))
    if names & _TYPE_TESTS or "MATCH_CLASS" in operations or _TYPE_ATTRIBUTES.intersection(code.co_names):
        return f"{code.co_name}() asks for the type of a value, which differs in a proof", asserts
    if _CHANCE.intersection(code.co_names):
        return f"{code.co_name}() draws random numbers of its own", asserts
    return "", asserts


@contextmanager
def watching() -> Iterator[Sightings]:
    seen, previous = Sightings(), sys.gettrace()

    def within(frame: FrameType, event: str, detail: Any) -> Callable[..., Any]:
        if event == "exception" and not isinstance(detail[1], (StopIteration, GeneratorExit)):
            seen.exceptions.append(detail[1])
        return within

    def on_call(frame: FrameType, event: str, detail: object) -> Callable[..., Any] | None:
        if (filename := frame.f_code.co_filename) in _UNWATCHED:
            return None
        if not is_authors(filename):
            obstacle = _TRUTH if frame.f_code is _TRUTH_OF_A_MATRIX else ""
            obstacle = _OWN_CHANCE if filename.endswith(_CHANCE_MODULES) else obstacle
            if obstacle and frame.f_back and is_authors(frame.f_back.f_code.co_filename):
                seen.obstacle = seen.obstacle or obstacle
            if not obstacle and filename != _TRUTH_OF_A_MATRIX.co_filename:
                _UNWATCHED.add(filename)
            return None
        obstacle, asserts = _reading(frame.f_code)
        seen.obstacle, seen.has_assert = seen.obstacle or obstacle, seen.has_assert or asserts
        frame.f_trace_lines = False
        return within

    sys.settrace(on_call)
    try:
        yield seen
    finally:
        sys.settrace(previous)
