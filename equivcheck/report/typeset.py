"""Items as MathML and as LaTeX.

An entry is typeset from its text, without being evaluated. Text that is not a polynomial or a quotient of
two, as ``algebra.entry_text`` writes them, stays text.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from html import escape

from .notation import latex_text
from .values import Item

_POWER = r"s(?:\^[0-9]+)?"
_TERM = rf"(?:[0-9]+(?:/[0-9]+)?(?:\*{_POWER})?|{_POWER})"
_POLYNOMIAL = rf"-?{_TERM}(?: [-+] {_TERM})*"
_FACTOR = rf"\({_POLYNOMIAL}\)|-?(?:[0-9]+(?:\*{_POWER})?|{_POWER})"
_TOKENS = re.compile(r"([0-9]+)(?:/([0-9]+))?|(s)(?:\^([0-9]+))?|([-+])")


@dataclass(frozen=True)
class _Notation:
    number: str
    variable: str
    power: str
    fraction: str
    plus: str
    minus: str
    text: Callable[[str], str]


_MATHML = _Notation(
    number="<mn>%s</mn>",
    variable="<mi>s</mi>",
    power="<msup><mi>s</mi><mn>%s</mn></msup>",
    fraction="<mfrac><mrow>%s</mrow><mrow>%s</mrow></mfrac>",
    plus="<mo>+</mo>",
    minus="<mo>−</mo>",
    text=lambda text: f"<mtext>{escape(text)}</mtext>",
)
_LATEX = _Notation("%s", "s", "s^{%s}", r"\frac{%s}{%s}", "+", "-", latex_text)


def _polynomial(text: str, notation: _Notation) -> str:
    pieces = []
    for top, bottom, variable, exponent, sign in _TOKENS.findall(text):
        if bottom:
            pieces.append(notation.fraction % (notation.number % top, notation.number % bottom))
        elif top:
            pieces.append(notation.number % top)
        elif variable:
            pieces.append(notation.power % exponent if exponent else notation.variable)
        else:
            pieces.append(notation.plus if sign == "+" else notation.minus)
    return "".join(pieces)


def _parts(text: str) -> tuple[str, ...]:
    """A polynomial alone, a numerator and a denominator, or nothing if ``text`` is neither."""
    if re.fullmatch(_POLYNOMIAL, text):
        return (text,)
    quotient = re.fullmatch(f"({_FACTOR})/({_FACTOR})", text)
    return quotient.groups() if quotient else ()


def _entry(text: str, notation: _Notation) -> str:
    parts = tuple(_polynomial(part, notation) for part in _parts(text))
    if not parts:
        return notation.text(text)
    return parts[0] if len(parts) == 1 else notation.fraction % parts


def is_mathematics(item: Item) -> bool:
    """Whether an item is worth typesetting, as opposed to a sentence that should wrap like one."""
    return item.shape != "scalar" or bool(_parts(item.rows[0][0]))


def width_in_em(item: Item) -> int:
    """A bound on an item's typeset width, by which a page scales it to fit.

    The page sizes whichever font it gets so that a digit is half an em wide. Fonts vary more in other glyphs.
    """

    def width(text: str) -> float:
        parts = [re.sub(r"[*^() ]", "", part) for part in _parts(text)] or [text]
        return max(sum(0.52 if glyph in "0123456789" else 1.2 for glyph in part) for part in parts) + 1.2

    return round(sum(max(map(width, column)) for column in zip(*item.rows))) + 2


def mathml(item: Item) -> str:
    """An item's value as a ``math`` element; marked entries have the class ``differs``."""

    def cells(i: int, tag: str) -> list[str]:
        opening = {False: f"<{tag}>", True: f'<{tag} class="differs">'}
        return [
            f"{opening[(i, j) in item.marked]}{_entry(cell, _MATHML)}</{tag}>"
            for j, cell in enumerate(item.rows[i])
        ]

    if item.shape == "matrix":
        rows = "".join(f"<mtr>{''.join(cells(i, 'mtd'))}</mtr>" for i in range(len(item.rows)))
        body = f'<mrow class="matrix"><mo>[</mo><mtable>{rows}</mtable><mo>]</mo></mrow>'
    else:
        body = "<mo>,</mo>".join(cells(0, "mrow"))
        body = (
            f'<mo stretchy="false">(</mo>{body}<mo stretchy="false">)</mo>' if item.shape == "list" else body
        )
    return f"<math>{body}</math>"


def _latex_value(item: Item) -> str:
    def cell(i: int, j: int) -> str:
        entry = _entry(item.rows[i][j], _LATEX)
        if item.shape != "scalar" and (i, j) in item.marked:
            return rf"\boxed{{{entry}}}"
        return f"{{{entry}}}" if entry.startswith(("[", "*")) else entry  # not an argument of \\

    rows = [[cell(i, j) for j in range(len(row))] for i, row in enumerate(item.rows)]
    if item.shape != "matrix":
        return f"({', '.join(rows[0])})" if item.shape == "list" else rows[0][0]
    body = " \\\\\n".join("  " + " & ".join(row) for row in rows)
    if len(rows[0]) > 10:  # more than bmatrix takes
        return f"\\left[\\begin{{array}}{{{'c' * len(rows[0])}}}\n{body}\n\\end{{array}}\\right]"
    return f"\\begin{{bmatrix}}\n{body}\n\\end{{bmatrix}}"


def latex(items: Iterable[Item]) -> str:
    """One display an item, with the marked entries boxed. Needs ``amsmath``."""
    return "\n".join(rf"\[ {latex_text(item.name)} = {_latex_value(item)} \]" for item in items)
