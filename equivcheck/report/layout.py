"""Items as aligned lines of fixed-width text. A line is never wrapped or cut."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import zip_longest

from rich.cells import cell_len
from rich.text import Text

from .values import Exhibit, Item

_MARK = "bold reverse red"
_GAP = 4
_LARGE, _FEW = 400, 12  # entries
_INPUTS = {
    "search": "Inputs, found by search",
    "stored": "Inputs, stored",
    "proof": "Inputs, found by the prover",
}


def _sparse_line(item: Item) -> Text | None:
    """A large matrix that is nearly all zeros, by the entries that are not."""
    cells = item.cells() if item.shape == "matrix" else {}
    notable = {place: cell for place, cell in cells.items() if cell != "0" or place in item.marked}
    if len(cells) <= _LARGE or len(notable) > _FEW:
        return None
    line = Text(f"{item.name} = the {item.size} zero matrix")
    for k, ((i, j), cell) in enumerate(notable.items()):
        line.append(", " if k else ", but with ").append(cell, _MARK if (i, j) in item.marked else None)
        line.append(f" at ({i + 1}, {j + 1})")
    return line


def _block(item: Item) -> list[Text]:
    if line := _sparse_line(item):
        return [line]
    label = f"{item.name} = "
    opening, between, closing = {"matrix": ("[", "  ", "]"), "list": ("(", ", ", ")")}.get(
        item.shape, ("", "", "")
    )
    widths = [max(map(cell_len, column)) for column in zip(*item.rows)]
    lines = []
    for i, row in enumerate(item.rows):
        line = Text((" " * cell_len(label) if i else label) + opening)
        for j, cell in enumerate(row):
            line.append((between if j else "") + " " * (widths[j] - cell_len(cell)))
            line.append(cell, _MARK if (i, j) in item.marked else None)
        lines.append(line.append(closing))
    return lines


def _beside(left: list[Text], right: list[Text]) -> list[Text]:
    start = left[0].cell_len + _GAP
    return [a + " " * (start - a.cell_len) + b for a, b in zip_longest(left, right, fillvalue=Text())]


def flowed(items: Iterable[Item], width: int) -> list[Text]:
    """The items side by side as far as ``width`` allows, and below each other from there on."""
    bands: list[list[Text]] = []
    for block in map(_block, items):
        if bands and bands[-1][0].cell_len + _GAP + block[0].cell_len <= width:
            bands[-1] = _beside(bands[-1], block)
        else:
            bands.append(block)
    lines: list[Text] = []
    for above, band in zip([[], *bands], bands):
        if above and max(len(above), len(band)) > 1:
            lines.append(Text())
        lines += band
    for line in lines:
        line.rstrip()
    return lines


def sections(shown: Exhibit) -> Iterator[tuple[str, tuple[Item, ...]]]:
    """The parts of a counterexample that are not empty, each with its heading."""
    parts = (
        (_INPUTS.get(shown.origin, "Inputs"), shown.inputs),
        ("The two sides", shown.sides),
        ("Computed", shown.others),
    )
    return ((heading, items) for heading, items in parts if items)


def exhibit_lines(shown: Exhibit, width: int, spell: Callable[[str], str] = str) -> Iterator[Text]:
    """A whole counterexample, but for its message. ``spell`` gives a name as it will appear, to align by."""
    for heading, items in sections(shown):
        yield Text(f"{heading}:", "dim")
        lines = flowed((replace(item, name=spell(item.name)) for item in items), width - 2)
        yield from (Text("  ") + line if line else line for line in lines)
        if shown.difference and items == shown.sides:
            yield Text(f"  {shown.difference}")


def exhibit_text(shown: Exhibit, width: int = 100) -> str:
    """The same without styles."""
    return "\n".join(line.plain for line in exhibit_lines(shown, width))
