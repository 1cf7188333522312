"""The value that ``analyze`` returns."""

import os
from base64 import b64encode
from collections.abc import Iterator, Mapping
from html import escape
from typing import TYPE_CHECKING, Any

from ..algebra import KroneckerStructure, entry_text
from ..errors import EquivcheckError, UndecidedError
from ..files import write_atomically
from ..formats.source import Source
from ..systems.time_base import SampleTime, in_variable
from .fields import Fields
from .parameters.fields import CaseFields
from .picture import image, image_format, pole_zero_map
from .roots import Roots, pair
from .summary import CAVEAT, OnStep, headline, table, table_lines

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LATEX_WIDTH = 90  # the room for a row's content, in characters of its plain-text form


class Analysis(Mapping[str, Any]):
    """A model's exact structure. Its fields are those of ``analyze --json``, as keys and as attributes.

    A field is computed when it is first read. One that does not apply to the kind of model is absent.
    """

    __slots__ = ("_fields",)

    def __init__(self, fields: Mapping[str, Any]) -> None:
        self._fields = fields if isinstance(fields, Fields) else dict(fields)

    def __getitem__(self, name: str) -> Any:
        return self._fields[name]

    def __contains__(self, name: object) -> bool:
        return name in self._fields

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._fields:
            if isinstance(self._fields, CaseFields) and name in self._fields.listed:
                raise AttributeError(f"{name} depends on the parameters: see cases, or give them values")
            raise AttributeError(f"the analysis of this {self['kind']} has no field {name!r}")
        return self._fields[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def to_json(self) -> dict[str, Any]:
        """The document that ``analyze --json`` prints, as plain lists, numbers and text."""
        return json_document(self._fields)

    def __str__(self) -> str:
        lines = [f"{label}{text}" for label, text in table_lines(self._fields, 100)]
        return "\n".join([headline(self), *lines, CAVEAT])

    __repr__ = __str__

    def to_latex(self) -> str:
        """The summary as an ``array``, for mathematics mode with amsmath."""
        rows = [rf"\text{{Model}} & \text{{{headline(self)}}}".replace("×", r"$\times$")]
        for label, lines in table(self._fields, _LATEX_WIDTH):
            labels = [rf"\text{{{label.replace('–', '-')}}}", *[""] * len(lines)]
            rows += [f"{first} & {line.latex}" for first, line in zip(labels, lines)]
        return "\\begin{array}{ll}\n" + " \\\\\n".join(rows) + "\n\\end{array}"

    def _repr_latex_(self) -> str:
        return f"$${self.to_latex()}$$"

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """The pole–zero map as a matplotlib figure. With a path it is also saved, as SVG, PNG or PDF."""
        form = None if path is None else image_format(path)
        figure = pole_zero_map(self._fields)
        if path is not None and form:
            write_atomically(path, image(figure, form))
        return figure

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """For Jupyter: the table above the map. Without a map, the table shows as LaTeX."""
        if getattr(self._fields, "only", None) is not None:
            return {}
        try:
            svg = image(self.plot(), "svg")
        except EquivcheckError:
            return {}
        picture = f'<img alt="pole–zero map" src="data:image/svg+xml;base64,{b64encode(svg).decode()}">'
        return {"text/html": f"<pre>{escape(str(self))}</pre>{picture}", "image/svg+xml": svg.decode()}


def json_document(found: Mapping[str, Any], on_step: OnStep = lambda _: None) -> dict[str, Any]:
    document: dict[str, Any] = {"format": 1}
    for name in found:
        on_step(name.replace("_", " "))
        try:
            value = found[name]
            document[name] = (
                value.to_json() if isinstance(value, Source) else _plain(value, found.get("sample_time"))
            )
        except UndecidedError as error:
            document.setdefault("incomplete", []).append(name)
            document.setdefault("undecided", {})[name] = str(error)
    return document


def _plain(value: Any, sample_time: SampleTime) -> Any:
    if value is None or isinstance(value, (int, float)):
        return value
    if isinstance(value, complex):
        return pair(value)
    if isinstance(value, Roots):
        value = value.to_json()
    if isinstance(value, KroneckerStructure):
        value = vars(value)
    if isinstance(value, Mapping):
        return {name: _plain(part, sample_time) for name, part in value.items()}
    if isinstance(value, (tuple, list)):
        return [_plain(part, sample_time) for part in value]
    return in_variable(value if isinstance(value, str) else entry_text(value), sample_time)
