"""A transfer matrix as MATLAB, Octave, Julia or python-control prints it: fractions with a bar of dashes."""

from __future__ import annotations

import re
from typing import Any

from ..algebra.fields import rational_function
from ..algebra.parsing import Context
from ..errors import EquivcheckError, ShapeError
from .printed_tables import Lines
from .tables import check_size, read_entry

_HEADING = re.compile(
    r"(?:Transfer function '.*' f|F)rom input.* to output.*|Input ([0-9]{1,4}) to output .*:"
)
_PART = re.compile(r"(?:(?P<label>[^:=]{1,40}):\s+)?(?P<text>(?:[-+*^().0-9Eszpq\s]++|exp|e)++)")
_BAR = re.compile(r"(?:(.*)\*\s*)?-+")


def _entry(parts: list[str], context: Context) -> Any:
    """A long polynomial runs over several lines, and a factor may stand before the bar."""
    if any("exp" in part for part in parts):
        raise EquivcheckError("a delay has no rational transfer function")
    bars = [(k, bar) for k, part in enumerate(parts) if (bar := _BAR.fullmatch(part))]
    text = " ".join(parts)
    if bars:
        k, bar = bars[0]
        if len(bars) > 1 or k in (0, len(parts) - 1):
            raise ShapeError("a printed fraction needs one numerator, one bar and one denominator")
        text = f"({bar[1] or 1})*({' '.join(parts[:k])})/({' '.join(parts[k + 1 :])})"
    return rational_function(read_entry(text.replace("p", "s").replace("q", "z"), context))


def _paragraphs(lines: Lines) -> list[list[str]]:
    """The lines of each entry of one column. With several outputs, each entry has a label."""
    paragraphs: list[list[str]] = []
    labels = []
    while (part := _PART.fullmatch(lines.next)) and not re.match("Sampl|Name|.*delay", part["label"] or ""):
        if not (paragraphs and lines.follows_closely()):
            paragraphs.append([])
        paragraphs[-1].append(part["text"].strip())
        labels += [len(paragraphs)] * bool(part["label"])
        lines.take()
    if not labels:
        return [[text for paragraph in paragraphs for text in paragraph]] if paragraphs else []
    if labels != list(range(1, len(paragraphs) + 1)):
        raise ShapeError("the entries of the printed transfer matrix cannot be told apart")
    return paragraphs


def is_heading(text: str) -> bool:
    return bool(_HEADING.fullmatch(text))


def has_fraction(lines: Lines) -> bool:
    """Whether a transfer matrix comes next, as told by a heading, a bar, or the caption below it."""
    end, found = lines.end, is_heading(lines.next)
    while not found and (part := _PART.fullmatch(lines.next[:10_000])):
        found = bool(_BAR.fullmatch(part["text"]))
        lines.take()
    found |= lines.end > end and bool(re.match(r"\w+-time (transfer|zero)|Static gain", lines.next))
    lines.move(end)
    return found


def fraction_table(lines: Lines, context: Context) -> tuple[str, bool]:
    """Take a transfer matrix. Gives the cells of its coefficients for ``tf``, and whether it is in z."""
    context = Context(tolerance=context.tolerance)
    columns: dict[int, list[Any]] = {}
    while (heading := _HEADING.fullmatch(lines.next)) or not columns:
        if heading:
            lines.take()
        column = columns.setdefault(int(heading[1]) if heading and heading[1] else len(columns), [])
        column += [_entry(parts, context) for parts in _paragraphs(lines)]
        check_size(len(column), len(columns))
    if len({len(column) for column in columns.values()}) > 1 or not all(columns.values()):
        raise ShapeError("the printed transfer matrix lacks some entries")

    def cells(side: str) -> str:
        def vector(x: Any) -> str:
            return "[" + ", ".join(map(str, getattr(x, side).coeffs()[::-1] or [0])) + "]"

        return "{" + "; ".join(", ".join(map(vector, row)) for row in zip(*columns.values())) + "}"

    return f"{cells('num')}, {cells('den')}", context.variable == "z"
