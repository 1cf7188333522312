"""A report as one self-contained HTML page."""

import re
from base64 import b64encode
from dataclasses import dataclass
from hashlib import sha256
from typing import Any
from urllib.parse import quote

from markupsafe import Markup
from rich.cells import cell_len

from . import typeset
from .graph import Drawing, draw
from .jsontext import json_text
from .notation import html_text
from .outline import Outline, Paper, Record
from .templating import environment
from .wording import prose, visible_lines

_GLYPHS = {"holds": "✓", "refuted": "✗", "misprint": "≠", "note": "¶", "vacuous": "∅", "error": "!"}
_LABEL_COLUMNS = 18, 14, 11
_WIDEST_GRAPH = 1200
_COLUMN_PIXELS = 6.7  # of the graph's fixed-width font


def render_page(outline: Outline) -> str:
    """The text of ``index.html``, whose content policy lets it load nothing and run only its own script."""
    templates = environment(autoescape=True, finalize=_harmless)
    # A user's underscore may be part of a name, so only the built-in claims have their scripts set.
    templates.filters["notation"] = (lambda text: Markup(html_text(prose(text)))) if outline.built_in else str
    script = templates.get_template("page.js").render()
    return templates.get_template("page.html").render(
        outline=outline,
        report=outline.report,
        glyphs=_GLYPHS,
        script=Markup(script),
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
        graph_of=lambda paper: _graph(outline, paper),
        mathml=lambda item: Markup(typeset.mathml(item)),
        typeset=typeset,
        model_files=_model_files,
    )


def _harmless(value: Any) -> Any:
    return value if isinstance(value, Markup) else visible_lines(value)


@dataclass(frozen=True)
class _ModelFile:
    name: str
    text: str
    address: str


def _model_files(claim: Record) -> list[_ModelFile]:
    files = []
    for name, model in (claim["counterexample"].get("models") or {}).items():
        stem, text = re.sub(r"[^\w.-]+", "-", f"{claim['id']}-{name}").strip("-."), json_text(model) + "\n"
        address = "data:application/json," + quote(text, safe="/*,:", errors="backslashreplace")
        files.append(_ModelFile(f"{stem}.json", text, address))
    return files


@dataclass(frozen=True)
class _Node:
    id: str
    lines: list[str]
    claim: Record | None  # None if this run did not select it
    foreign: bool


def _label(name: str, columns: int) -> list[str]:
    """An id on short lines, broken after hyphens and before ``.corrected`` where possible."""
    lines = [""]
    for piece in re.findall(r"\.corrected|(?:(?!\.corrected)[^-]){1,19}-?|-", prose(name)):
        if lines[-1] and len(lines[-1] + piece) > columns:
            lines.append("")
        lines[-1] += piece
    return lines if len(lines) <= 4 else [*lines[:3], "…" + lines[-1]]


def _graph(outline: Outline, paper: Paper) -> tuple[list[_Node], Drawing]:
    """A paper's claims and those of other papers that they use, with an edge from each to its users.

    Labels are broken into shorter lines until the drawing fits the page.
    """
    edges = list(dict.fromkeys((used, claim["id"]) for claim in paper.claims for used in claim["uses"]))
    own = dict.fromkeys(claim["id"] for claim in paper.claims)
    names = own | dict.fromkeys(used for used, _ in edges)
    for columns in _LABEL_COLUMNS:
        labels = {name: _label(paper.short_id(name), columns) for name in names}
        sizes = {
            name: (round(max(map(cell_len, lines)) * _COLUMN_PIXELS) + 27, 12 * len(lines) + 10)
            for name, lines in labels.items()
        }
        drawing = draw(sizes, edges)
        if drawing.width <= _WIDEST_GRAPH:
            break
    return [_Node(name, labels[name], outline.by_id.get(name), name not in own) for name in names], drawing
