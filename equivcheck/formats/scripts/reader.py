"""From the text of a script to its model: which language it is in, and the front end for that."""

from __future__ import annotations

import re

from ...algebra.arithmetic import LimitError
from ...algebra.parsing import Context
from ...errors import EquivcheckError, ShapeError
from ..source import Reading
from . import julia, latex, matlab, modelica, python
from .choice import choose
from .evaluator import Evaluator
from .syntax import Language, Node

_SIGNS = {
    ".tex": r"\\begin\{(?:[bpBvV]?matrix|array|smallmatrix)\}|\\frac\{",
    ".mo": r"^[ \t]*parameter Real A\[",
    ".jl": r"^using [A-Z]",
    ".py": r"^(?:>>> ?)?(?:import [a-z]|from [\w.]+ import )|\b(?:np|numpy)\.(?:array|matrix)\("
    r"|^\w+\(\s*array\(|= Matrix\(\[\s*\[",
}


def _kind(text: str, suffix: str) -> str:
    """The suffix that the text would have. If its own says nothing, the start of the text decides."""
    if suffix == ".m" or suffix in _SIGNS:
        return suffix
    code = re.sub(r"(?m)(?:^|(?<=\s))[%#].*", "", text[:200_000])
    return next((kind for kind, sign in _SIGNS.items() if re.search(sign, code, re.MULTILINE)), "")


def _program(text: str, kind: str) -> tuple[Node, Language]:
    if kind == ".py":
        return python.parse(text), "python"
    if kind == ".jl":
        return julia.parse(text), "julia"
    if kind in (".tex", ".mo"):
        return (latex if kind == ".tex" else modelica).parse(text), "matlab"
    return matlab.parse(text, "matlab" if kind else "either"), "matlab"


def read_script(text: str, context: Context, suffix: str, name: str | None = None) -> Reading:
    """The model called ``name`` in a script, or else the one that the script means."""
    context.allow_for(len(text))
    try:
        program, language = _program(text, _kind(text, suffix))
    except RecursionError:
        raise LimitError("the script is nested beyond the limit") from None
    workspace = Evaluator(context, language).follow(program)
    try:
        return choose(workspace, context, name)
    except EquivcheckError as error:
        code = re.sub("[%#].*", "", text[:200_000])
        has_commas = re.search("[0-9],[0-9]", code) and not re.search(r"[0-9]\.[0-9]", code)
        if isinstance(error, ShapeError) and has_commas and language == "matlab":
            raise ShapeError(
                f"{error}; a comma separates entries, so make any decimal comma a point"
            ) from None
        raise
