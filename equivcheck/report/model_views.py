"""An analysis or a conversion on the terminal."""

from collections.abc import Callable, Mapping
from typing import Any

from ..analysis import Conversion
from ..analysis.summary import CAVEAT, LABEL_WIDTH, headline, table_lines
from ..systems.time_base import in_variable, sample_time_of
from .terminal import Printer
from .wording import visible

_TALLEST = 12  # rows of a matrix that are still worth printing


def print_analysis(name: str, found: Mapping[str, Any], begin: Callable[[str], None]) -> None:
    """Each row as soon as it is known. ``begin`` hears the step under way, and "" before any printing."""
    out, step, is_shortened = Printer(), "", False

    def on_step(name: str) -> None:
        nonlocal step
        begin(step := name)

    begin("")
    out.line((visible(name), "bold"), f": {headline(found)}")
    if "source" in found:
        out.line(("Read from".ljust(LABEL_WIDTH), "cyan"), visible(str(found["source"])))
    for label, text in table_lines(found, max(out.width, 60), on_step):
        verdict, mark, rest = text.partition(";" if text.startswith("yes") else ":")
        begin("")
        out.line((label, "cyan"), (verdict, {"yes": "green", "no": "yellow"}.get(verdict, "")), mark + rest)
        begin(step)
        is_shortened |= "…" in text or "[degree" in text
    begin("")
    out.line((CAVEAT, "dim"))
    if is_shortened:
        out.line(("Long values are shortened here; --json has them in full.", "dim"))


def print_transformation(conversion: Conversion) -> None:
    """The equation and its matrices; those too large for the screen are only named."""
    out = Printer()
    out.line(", assuming ".join(conversion.remarks().values()))
    for name, M in conversion.transformation.items():
        lines = (
            in_variable(str(M), sample_time_of(conversion.model)).splitlines() if M.nrows <= _TALLEST else []
        )
        if not lines or len(name) + 3 + len(lines[0]) > out.width:
            lines = [f"a {M.nrows}×{M.ncols} matrix, in the file"]
        for number, line in enumerate(lines):
            out.line(f"{name} = " if not number else " " * (len(name) + 3), line)
