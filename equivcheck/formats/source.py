"""What reading a file gives: the model, where in the file it came from, and notes."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, NamedTuple

_MOST_NAMED = 8


@dataclass(frozen=True)
class Source:
    """The variable that held the model, the line that made it, and the names of the file's other models.

    >>> print(Source("closed", 12, ("plant", "K")))
    closed, line 12 (the file also has plant, K; choose with --model)
    """

    variable: str | None
    line: int | None = None
    others: tuple[str, ...] = ()
    passed_over: str = ""  # a later model with no exact form, and why

    def to_json(self) -> dict[str, Any]:
        return {"variable": self.variable, "line": self.line, "others": list(self.others)}

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.variable, f"line {self.line}" if self.line else ""]))
        others = ", ".join(self.others[:_MOST_NAMED]) + ", ..." * (len(self.others) > _MOST_NAMED)
        place += f" (the file also has {others}; choose with --model)" if others else ""
        return f"{place}; passed over {self.passed_over}" if self.passed_over else place


class ReadingNote(UserWarning):
    """Something in a file that was passed over, and that its author may have meant to count."""


class Reading(NamedTuple):
    """A model, with its source if the format has variables."""

    model: Any
    source: Source | None = None
