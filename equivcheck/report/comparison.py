"""Comparisons on the terminal."""

from collections.abc import Mapping, Sequence

from ..equivalence.result import Comparison
from ..systems.model import equations_text
from .terminal import Printer
from .wording import visible

_LARGEST_SHOWN = 2500  # characters of one witness matrix
_VERDICTS = {True: ("yes", "bold green"), False: ("no", "bold red")}


def print_comparison(result: Comparison, names: Sequence[str]) -> None:
    """The verdict, then the witness with its equation, or the reason."""
    printer = _headed(names)
    verdict = "equivalent" if result else "not equivalent"
    printer.line(
        (verdict, _VERDICTS[result.equivalent][1]), f" under {result.relation} {result.scope()}".rstrip()
    )
    printer.line("  ", str(result.reason or result.equation))
    for name, M in result.witness.items():
        text = equations_text({name: M}, result.sample_time) if M.nrows * M.ncols <= _LARGEST_SHOWN else ""
        too_large = f"{name} = a {M.nrows}×{M.ncols} matrix, too large to show here; --json prints it"
        printer.verbatim(text if 0 < len(text) <= _LARGEST_SHOWN else too_large)
    if result.note:
        printer.paragraph(result.note, "note", indent=0)


def print_table(table: Mapping[str, Comparison], names: Sequence[str]) -> None:
    """One line a relation, with the equation of a yes or the reason for a no."""
    printer = _headed(names)
    width = max(map(len, table))
    for relation, result in table.items():
        word, style = _VERDICTS[result.equivalent]
        printer.line(relation.ljust(width + 2), (word.ljust(5), style), str(result.reason or result.equation))
        if result.parameters:
            printer.line(" " * (width + 7), result.scope())
    if note := next((result.note for result in table.values() if result.note), ""):
        printer.paragraph(note, "note", indent=0)
    if any(result.parameters for result in table.values()):
        printer.line(("Any other relation needs values for the parameters; --set gives them.", "dim"))
    if strongest := next((relation for relation, result in table.items() if result.witness), ""):
        printer.line((f"--under {strongest} prints the witness.", "dim"))


def _headed(names: Sequence[str]) -> Printer:
    """Say which models the subscripts 1 and 2 stand for."""
    printer = Printer()
    for number, name in enumerate(names, 1):
        printer.line(f"{number}: {visible(name)}")
    return printer
