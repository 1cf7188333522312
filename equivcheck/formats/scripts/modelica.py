"""The linear models that OpenModelica writes: parameters, and the state equations in them."""

from __future__ import annotations

import re

from ...algebra.arithmetic import LimitError
from ...errors import EquivcheckError
from ..tables import check_size, located
from . import matlab
from .syntax import Node, assignments, node

_PROSE = re.compile(r'"(?:[^"\\]|\\.)*+"|//[^\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)
_STATEMENT = re.compile(r"(?:[^;\[\]]++|\[[^\[\]]*+\])++")
_PARAMETER = re.compile(
    r"\b(?:parameter|constant)\s+[\w.]+(?:\s*\[[^\]]*\])?\s+(\w+)\s*(?:\[[^\]]*\]\s*)?(?:\([^()]*\)\s*)?=",
)
_LONG_VALUE = re.compile(r"=\s*+[\[{][^]=]{100000,}+")
_EQUATIONS = re.compile(r"der\(x\)=A\*x(\+B\*u)?|y=C\*x(\+D\*u)?|y=D\*u|end\w*|annotation\(.*|")


def _lines_of(text: str) -> str:
    return "\n" * text.count("\n")


def _value(text: str) -> str:
    """Modelica's value as MATLAB's: line ends mean nothing, and braces make a list of rows."""
    text = re.sub(r"\}(\s*),(\s*)\{", r"\1;\2", text).replace("{", "[").replace("}", "]")
    text = (
        re.sub(r"\[(\s*)\[", r"[\1", re.sub(r"\](\s*)\]", r"\1]", text))
        if "]]" in re.sub(r"\s", "", text[-99:])
        else text
    )
    text = re.sub(r"([-+]) +", r"\1", text).replace("identity(", "eye(").replace("diagonal(", "diag(")
    return re.sub(r"(?<![-+,;\[(\s])[ \t]+(?=[-+])", "", text).replace("\n", "...\n")


def parse(text: str) -> Node:
    if text.count(";") > 100_000:
        raise LimitError("the model is over the limit of 100000 statements and rows")
    for long in _LONG_VALUE.finditer(text):
        rows = long[0].count(";") + long[0].count("{")
        with located("line {}".format(text.count("\n", 0, long.start()) + 1)):
            check_size(rows - 1, long[0].count(",") // (rows + 1))
    code = _PROSE.sub(lambda prose: " " + _lines_of(prose[0]), text)
    declarations, equations = (*re.split(r"equation(?<!\wequation)\b", code, maxsplit=1), "")[:2]
    line = declarations.count("\n") + 1
    for equation in equations.split(";"):
        if not _EQUATIONS.fullmatch(re.sub(r"\s", "", equation)):
            line += equation[: len(equation) - len(equation.lstrip())].count("\n")
            raise EquivcheckError(
                f"line {line}: only der(x) = A*x + B*u and y = C*x + D*u are understood; "
                "write the linear model with OpenModelica's linearize"
            )
        line += equation.count("\n")
    script = []
    for statement in _STATEMENT.findall(declarations):
        found = _PARAMETER.search(statement[:2000])
        head, value = (statement[: found.end()], statement[found.end() :]) if found else (statement, "")
        script.append(_lines_of(head) + (f"{found[1]} = {_value(value)};" if found else ""))
    program = matlab.parse("".join(script), "matlab")
    # Declarations have no order, so the constants go before the matrices.
    ordered = sorted(program.parts, key=lambda part: any(key in "ABCD" for key, _ in assignments(part)))
    return node("block", 1, *ordered)
