"""An analysis as a short table, shared by the terminal, ``print`` and LaTeX. Rows are made one at a time."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from ..algebra.fields.work import bounded
from ..errors import UndecidedError
from ..systems.time_base import in_variable, time_base_text
from .fields import Fields
from .parameters.fields import CaseFields
from .parameters.rows import case_rows
from .phrases import Phrase, counted
from .rows import SECTIONS, Row, field_row

Found = Mapping[str, Any]
OnStep = Callable[[str], None]

CAVEAT = "Exact for the numbers as typed: changing a last digit can change the structure."
LABEL_WIDTH = 25


def headline(found: Found) -> str:
    """Such as ``state-space model, 5 states, 2 inputs, 1 output``."""
    if "rows" in found:
        kind = "pencil" if "kronecker_structure" in found else found["kind"]
        return f"{found['rows']}×{found['columns']} {kind}"
    parts = [found["kind"]]
    if "order" in found:
        has_states = found["kind"] in ("state-space model", "descriptor system")
        parts.append(counted(found["order"], "state") if has_states else f"order {found['order']}")
    parts += [counted(found["inputs"], "input"), counted(found["outputs"], "output")]
    return ", ".join(parts + ([time_base_text(found["sample_time"])] if "sample_time" in found else []))


def table(found: Found, width: int, on_step: OnStep = lambda _: None) -> Iterator[Row]:
    """Labels, each with a few lines of about ``width`` characters. ``on_step`` hears what is begun."""
    time = found.get("sample_time")
    for label, lines in _rows(found, width, on_step):
        yield label, [Phrase(in_variable(x.text, time), in_variable(x.latex, time)) for x in lines]


def _rows(found: Found, width: int, on_step: OnStep) -> Iterator[Row]:
    told: set[str] = set()
    if isinstance(found, CaseFields):
        yield from case_rows(found, on_step)
    elif isinstance(found, Fields) and found.only is not None:
        for name in found.only:
            on_step(name.replace("_", " "))
            yield from _as_far_as_settled(name, map(field_row, [found], [name], [width]), told)
    else:
        for step, rows in SECTIONS.items():
            on_step(step)
            yield from _as_far_as_settled(step.capitalize(), rows(found, width), told)


def _as_far_as_settled(label: str, rows: Iterator[Row], told: set[str]) -> Iterator[Row]:
    """Irrational constants may leave a question open. That ends these rows, and no others.

    ``told`` gathers the reasons, so that each is spelt out once.
    """
    while True:
        try:
            with bounded():
                row = next(rows, None)
        except UndecidedError as error:
            reason = "as above" if str(error) in told else str(error)
            told.add(str(error))
            yield label, [Phrase(f"not settled: {reason}", r"\text{not settled}")]
            return
        if row is None:
            return
        yield row


def table_lines(found: Found, width: int, on_step: OnStep = lambda _: None) -> Iterator[tuple[str, str]]:
    """The table as plain text ``width`` wide: each line's padded label, and the rest of it."""
    room = width - LABEL_WIDTH
    for label, phrases in table(found, room, on_step):
        for number, line in enumerate(line for phrase in phrases for line in _wrapped(phrase.text, room)):
            yield ("" if number else label).ljust(LABEL_WIDTH), line


def _wrapped(text: str, width: int) -> list[str]:
    """Lines broken only between the items of a list, so never inside a formula."""
    lines: list[str] = []
    for item in re.split(r"(?<=[,;]) ", text):
        if lines and len(lines[-1]) + len(item) < width:
            lines[-1] += " " + item
        else:
            lines.append(item)
    return lines
