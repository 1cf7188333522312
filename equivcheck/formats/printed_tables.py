"""A matrix as MATLAB, Octave, Julia or NumPy prints it, rewritten as a MATLAB literal."""

from __future__ import annotations

import re
from itertools import islice

from ..algebra.parsing import quoted
from ..errors import EquivcheckError, ShapeError
from .tables import MAX_SIZE, check_size, located

DECIMAL = r"(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_ENTRY = rf"[-+]?(?:{DECIMAL}(?://?[0-9]++)?|NaN|nan|NA|Inf|inf)(?:\s*[-+]\s*{DECIMAL}(?:im|i|j))?"
_ENTRIES = re.compile(_ENTRY)
_ROW = re.compile(rf"(?:{_ENTRY}(?:\s++|$))++")
_FACTOR = re.compile(rf"({DECIMAL})\s*\*|(10\^-?[0-9]+)\s*x|Common scale factor is ({DECIMAL})")
_COLUMNS = re.compile(r"Columns? ([0-9]{1,9})(?: (?:through|and) ([0-9]{1,9}))?:?")
_SPARSE_ENTRY = re.compile(rf"\(([0-9]{{1,9}}),\s*([0-9]{{1,9}})\)\s*(?:->)?\s*({_ENTRY})")
_BRACKETED = re.compile(r"\[[^\[\];]*+\]")
_FORMULA = re.compile(r"(?!.*\w\s+\w)[-+*/^().\w\s]++")
_LEFT_OUT = re.compile(r"[⋮⋯⋱]|\.\.\.(?=[ ,]*[-0-9\[])|^\s*\.\.\.,?$", re.MULTILINE)
_SIZE = re.compile(
    r"(?:Empty \w+: |\[\]\(|Compressed Column Sparse \(rows = )?"
    r"([0-9]{1,9})(?:x|-by-|, cols = )([0-9]{1,9})(?:[ ,)][^=]*+(?:= .*)?)?"
)
_VECTOR_SIZE = re.compile(r"([0-9]{1,9})-element .*:")
_CAPTION = re.compile(r"(Diagonal|Permutation) Matrix")
_GAP, _WIDE_GAP = re.compile(r"\s+"), re.compile(r"\s{2,}|\t")
_OVERSIZED = re.compile(
    r"Columns [0-9]+ through ([0-9]{4,9})\b"
    rf"|=[ \t]*\n(?:\s*+[-.0-9][^\n]*+){{{MAX_SIZE + 2}}}"
    rf"|=[ \t]*\n\s*+(?:[ \t]*+[-+.0-9e]++){{{2 * MAX_SIZE + 2}}}"
    rf"|= \[\[(?:\s*+[-+.0-9e]++){{{2 * MAX_SIZE + 2}}}"
)
_NUMPY_ROW = re.compile(r"\[([^\[\]]*+)\]")


class Lines:
    """A cursor over the lines that are not blank. ``next`` is "" at the end."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines
        self.move(0)

    def move(self, position: int) -> None:
        self.end = position  # just past the last line that was taken
        while position < len(self.lines) and not self.lines[position].strip():
            position += 1
        self.position = position
        self.next = self.lines[position].strip() if position < len(self.lines) else ""

    def take(self) -> str:
        line = self.next
        self.move(self.position + 1)
        return line

    def following(self) -> str:
        """The line after the next."""
        end = self.end
        self.take()
        line = self.next
        self.move(end)
        return line

    def follows_closely(self) -> bool:
        return bool(self.next) and self.position == self.end


def _literal(rows: list[list[str]]) -> str:
    check_size(len(rows), max(map(len, rows)))
    if len(set(map(len, rows))) > 1:
        raise ShapeError("the printed rows differ in length")
    return "[" + "; ".join(", ".join(row) for row in rows) + "]"


def _entries(text: str) -> list[str]:
    entries = [x[0] for x in islice(_ENTRIES.finditer(text.replace("//", "/")), MAX_SIZE + 1)]
    check_size(0, len(entries))
    return entries


def _is_row(text: str) -> bool:
    """Past the limit on columns the rest of a line does not matter, since it is refused."""
    head = text.split(None, 3 * MAX_SIZE + 3)[: 3 * MAX_SIZE + 3] if len(text) > 6 * MAX_SIZE else [text]
    return bool(_ROW.fullmatch(" ".join(head)))


def _labelled_row(text: str, gap: re.Pattern[str]) -> list[str]:
    """The entries after the row's label, or none if it is no such row."""
    values = gap.split(text, 1)[-1]
    is_labelled = not (_is_row(text) or "=" in text or ":" in text)
    return _entries(values) if is_labelled and _is_row(values) else []


def _labelled_block(lines: Lines) -> list[list[str]]:
    """A line of column labels, and the rows below it. A label may hold a space, if the gaps are wider."""
    labels, first, rows = lines.next, lines.following(), []
    gap = _WIDE_GAP if _WIDE_GAP.search(first) else _GAP
    if "=" in labels or labels.startswith(">>") or not _labelled_row(first, gap):
        return []
    lines.take()
    widths = len(_WIDE_GAP.split(labels, MAX_SIZE)), len(labels.split(None, MAX_SIZE))
    while row := _labelled_row(lines.next, gap):
        if len(row) not in widths:
            raise ShapeError(f"the row {quoted(lines.next)} does not fit the labels {quoted(labels)}")
        rows.append(row)
        check_size(len(rows), 0)
        lines.take()
    return rows


def _plain_block(lines: Lines, is_symbolic: bool) -> list[list[str]]:
    rows: list[list[str]] = []
    while True:
        text, is_inside = lines.next, bool(rows) and lines.follows_closely()
        if _is_row(text):
            rows.append(_entries(text))
        elif _BRACKETED.fullmatch(text) and "," in text:
            rows.append([f"({x.strip()})" for x in text[1:-1].split(",", MAX_SIZE)])
        elif is_symbolic and (is_inside or not rows) and _FORMULA.fullmatch(text):
            rows.append([f"({text})"])
        else:
            return rows
        check_size(len(rows), 0)
        lines.take()


def _blocks(lines: Lines, is_symbolic: bool) -> list[list[str]]:
    """The rows of a table that may be cut into blocks of columns."""
    rows: list[list[str]] = []
    while True:
        width = len(rows[0]) if rows else 0
        if columns := _COLUMNS.fullmatch(lines.next):
            first, last = int(columns[1]), int(columns[2] or columns[1])
            lines.take()
            block = _plain_block(lines, False)
            if first != width + 1 or {len(row) for row in block} != {last - width}:
                raise ShapeError(f"the columns from {width + 1} to {last} are not all there")
        elif not rows and (block := _plain_block(lines, is_symbolic)):
            return block
        elif not (block := _labelled_block(lines)):
            return rows
        if rows and len(rows) != len(block):
            raise ShapeError("the blocks of columns differ in their number of rows")
        for row, more in zip(rows, block):
            row += more
        rows = rows or block
        check_size(0, len(rows[0]))


def _sparse(lines: Lines, size: tuple[int, ...]) -> str:
    if not size:
        raise ShapeError("the printout of a sparse matrix does not show its size; print full(...) of it")
    entries = []
    while entry := _SPARSE_ENTRY.fullmatch(lines.next):
        entries.append(entry.groups())
        lines.take()
    return "sparse([{}], [{}], [{}], {}, {})".format(*map(", ".join, zip(*entries)), *size)


def _size(lines: Lines) -> tuple[int, ...]:
    if vector := _VECTOR_SIZE.fullmatch(lines.next):
        lines.take()
        return int(vector[1]), 1
    if found := _SIZE.fullmatch(lines.next):
        lines.take()
        return int(found[1]), int(found[2])
    return ()


def check_printed_sizes(text: str) -> None:
    """Refuse a table that is too long or too wide, before any time goes into its entries."""
    for found in _OVERSIZED.finditer(text):
        if not found[1] or int(found[1]) > MAX_SIZE:
            line = text.count("\n", 0, found.start()) + 1
            with located(f"line {line}"):
                check_size(MAX_SIZE + 1, 0)


def starts_with_size(text: str) -> bool:
    return bool(_SIZE.fullmatch(text) or _VECTOR_SIZE.fullmatch(text))


def console_table(lines: Lines, is_symbolic: bool) -> str | None:
    """Take the table that comes next, if one does. In a symbolic session an entry may be a formula."""
    size = _size(lines)
    check_size(max(size, default=0), 0)
    if 0 in size:
        return "zeros({}, {})".format(*size)
    if _CAPTION.fullmatch(lines.next):
        lines.take()
    if factor := _FACTOR.fullmatch(lines.next):
        lines.take()
    if _SPARSE_ENTRY.fullmatch(lines.next):
        table = _sparse(lines, size)
    else:
        rows = _blocks(lines, is_symbolic)
        if (rows or size) and _LEFT_OUT.search(lines.next):
            raise EquivcheckError("the printout leaves out some entries; save the matrix to a file instead")
        if not rows:
            return None
        if size and size != (len(rows), len(rows[0])):
            raise ShapeError("the printout does not show all of the {}×{} matrix".format(*size))
        table = _literal(rows)
    return f"{''.join(factor.groups(''))}*{table}" if factor else table


def numpy_table(text: str) -> str | None:
    """The array that NumPy prints as ``text``, where a row ends at a bracket and not with its line."""
    check_size(text.count("[") - 1, len(_entries(text.partition("]")[0])))
    if _LEFT_OUT.search(text):
        raise EquivcheckError(
            "NumPy left out some entries; print with numpy.set_printoptions(threshold=10**7)"
        )
    rows = [row.replace(",", " ").strip() for row in _NUMPY_ROW.findall(text)]
    if not all(map(_is_row, rows)) or not rows or _NUMPY_ROW.sub("", text).strip("[], \t\n"):
        return None
    return _literal([_entries(row) for row in rows])
