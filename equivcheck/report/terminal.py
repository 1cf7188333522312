"""What all terminal output about claims shares. Text reaches Rich as ``Text``, so none of it is markup."""

import sys
import textwrap
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from .layout import exhibit_lines
from .outline import Record, finding_of
from .values import exhibit
from .wording import prose, visible, visible_lines

STYLES = {
    "holds": "green",
    "refuted": "red",
    "misprint": "yellow",
    "note": "blue",
    "vacuous": "magenta",
    "error": "bold magenta",
}
_WIDEST = 110


class Printer:
    """Standard output. Paragraphs are wrapped; nothing else is."""

    def __init__(self) -> None:
        self.console = Console(highlight=False, markup=False, emoji=False, soft_wrap=True)
        self.width = max(40, min(self.console.width, _WIDEST))

    def line(self, *parts: str | Text | tuple[str, str]) -> None:
        """One line, from text that is already safe; a pair is text and its style."""
        self.console.print(Text.assemble(*parts))

    def paragraph(self, text: str, label: str = "", indent: int = 2, style: str = "") -> None:
        lead = f"{visible(label)}: " if label else ""
        lines = textwrap.wrap(
            lead + prose(text), self.width - indent, break_long_words=False, break_on_hyphens=False
        )
        for number, line in enumerate(lines):
            styled = Text(line, style)
            styled.stylize("dim", 0, 0 if number else len(lead))
            self.line(" " * indent, styled)

    def verbatim(self, text: str, indent: int = 2) -> None:
        for line in visible_lines(text).splitlines():
            self.line(" " * indent, line)

    def fitted(self, text: str, taken: int) -> str:
        """``text``, cut on a terminal to what is left of a line of which ``taken`` columns are used."""
        room = max(20, self.console.width - taken)
        is_cut = self.console.is_terminal and len(self._spelt(text)) > room
        return self._spelt(text)[: room - 3] + "..." if is_cut else text

    def table(self, header: Sequence[str], rows: Sequence[Sequence[str]], left: Collection[int]) -> None:
        """Aligned columns, flush right but for those numbered in ``left``. Verdicts have their colours."""
        lines = [[self._spelt(cell) for cell in row] for row in (header, *rows)]
        widths = [max(map(cell_len, column)) for column in zip(*lines)]
        for row in lines:
            line = Text()
            for k, (name, cell) in enumerate(zip(header, row)):
                padding = " " * (widths[k] - cell_len(cell))
                colour = STYLES.get(cell if name == "verdict" else name, "")
                style = "bold" if row is lines[0] else "dim" if cell == "0" else colour
                line.append("  " * bool(k) + (cell + padding if k in left else padding + cell), style)
            line.rstrip()
            self.line(line)
        self.line()

    def heading(self, text: str, style: str = "bold") -> None:
        self.line((visible(text), f"{style} underline"))

    def title(self, claim: Record, verdict: str) -> None:
        """A claim's id, verdict and place."""
        finding = finding_of(claim)
        kind = f" ({visible(finding['kind'])})" if finding and finding["kind"] != verdict else ""
        where = f"  {prose(claim['where'])}" if claim["where"] else ""
        self.line((visible(claim["id"]), "bold"), "  ", (verdict + kind, STYLES[verdict]), (where, "dim"))

    def counterexample(self, counterexample: Record) -> None:
        shown = exhibit(counterexample)
        if shown.message:
            self.paragraph(shown.message, "Should hold")
        for line in exhibit_lines(shown, self.width - 2, self._spelt):
            self.line("  " if line else "", line)

    def _spelt(self, text: str) -> str:
        """``text`` as a terminal that lacks some of its characters will show it."""
        encoding = self.console.encoding
        return text.encode(encoding, getattr(self.console.file, "errors", None) or "replace").decode(encoding)


@contextmanager
def progress(total: int) -> Iterator[Callable[..., None]]:
    """A bar on standard error, if that is a terminal. Yields ``advance(steps, description)``."""
    if not sys.stderr.isatty():
        yield lambda steps=1, description="": None
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    label = TextColumn("{task.description}", markup=False)
    console = Console(stderr=True)
    with Progress(*columns, label, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=total)

        def advance(steps: int = 1, description: str = "") -> None:
            bar.update(task, advance=steps, description=visible(description))

        yield advance
