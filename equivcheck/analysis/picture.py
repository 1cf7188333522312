"""The pole–zero map. Positions are certified decimals, and the colour of a mark is its exact side."""

from __future__ import annotations

import os
from cmath import isfinite
from collections.abc import Iterator, Mapping
from io import BytesIO
from math import floor, log10
from pathlib import Path
from statistics import median
from textwrap import fill
from typing import TYPE_CHECKING, Any, NamedTuple

from ..algebra.fields.work import bounded
from ..errors import EquivcheckError
from .fields import Fields, field_names, root_set
from .roots import Roots, Spot, spots
from .summary import headline

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLOURS = {"inside": "#0b5fa5", "boundary": "#d98c00", "outside": "#c4162a"}
_INK, _FAINT, _STABLE = "#222222", "#d8d8d8", "#eef5fb"
_WIDE = 1000  # an axis whose values span a larger ratio is logarithmic away from zero
_RANGE = 1e100  # matplotlib cannot scale an axis to roots beyond this
_CROWD = 60  # with more marks than this they are smaller, and only some carry their multiplicity
_NUMBERS = 20


class Series(NamedTuple):
    """Roots of one kind, and how they are drawn."""

    label: str
    marker: str
    size: float
    corner: tuple[int, int]  # the direction in which a multiplicity stands beside its mark
    spots: list[Spot]
    infinite: int
    is_exact: bool  # whether roots that share a spot are known to be equal


def image_format(path: str | os.PathLike[str]) -> str:
    """The format that a picture's file name asks for."""
    suffix = Path(path).suffix.lower().removeprefix(".")
    if suffix not in ("svg", "png", "pdf"):
        raise EquivcheckError(f"{path}: the name of a picture ends in .svg, .png or .pdf")
    return suffix


def image(figure: Figure, form: str) -> bytes:
    """A figure as the content of a file. One model always gives the same bytes."""
    from matplotlib import rc_context

    undated = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(form)
    with rc_context({"svg.hashsalt": "equivcheck", "svg.fonttype": "none"}):
        figure.savefig(content := BytesIO(), format=form, dpi=150, metadata=undated)
    return content.getvalue()


def series(found: Mapping[str, Any]) -> Iterator[Series]:
    """What the map of a model shows, whichever fields were asked for."""
    names = field_names(found.study.model) if isinstance(found, Fields) else list(found)
    if isinstance(found, Fields) and (free := found.study.model.parameters()):
        raise EquivcheckError(f"a pole–zero map needs numbers; use --set for {', '.join(free)}")
    has_state = "stabilizable" in names or "detectable" in names
    unreached, unseen = (
        ("uncontrollable modes", "unobservable modes")
        if has_state
        else ("input decoupling zeros", "output decoupling zeros")
    )
    for name, label, marker, size, corner in (
        ("poles", "poles", "x", 8, (1, 1)) if "poles" in names else ("system_poles", "modes", "x", 8, (1, 1)),
        ("zeros", "zeros", "o", 9, (-1, 1)),
        ("input_decoupling_zeros", unreached, "s", 12, (1, -1)),
        ("output_decoupling_zeros", unseen, "D", 11, (-1, -1)),
    ):
        if name in names and (roots := root_set(found, name)).count():
            where = spots(roots, "sample_time" in found)
            yield Series(label, marker, size, corner, where, sum(roots.infinite), isinstance(roots, Roots))


def pole_zero_map(found: Mapping[str, Any]) -> Figure:
    """A new figure, which pyplot knows nothing of."""
    from matplotlib.figure import Figure

    with bounded():
        everything, discrete = list(series(found)), "sample_time" in found
    drawn = [x._replace(spots=[spot for spot in x.spots if _fits(spot.z)]) for x in everything]
    points = [spot.z for x in drawn for spot in x.spots]
    figure = Figure(figsize=(7.5, 5.6), layout="constrained")
    axes = figure.add_subplot()
    _frame(axes, points, discrete)
    if "rows" not in found:
        _boundary(axes, discrete)
    for x in drawn:
        _marks(axes, x, is_crowded=len(points) > _CROWD, by_side="rows" not in found)
    _legend(figure, everything, discrete, by_side="rows" not in found)
    axes.set_title(fill(headline(found), 72), fontsize=11)
    return figure


def _fits(z: complex) -> bool:
    return isfinite(z) and max(abs(z.real), abs(z.imag)) < _RANGE


def _frame(axes: Axes, points: list[complex], discrete: bool) -> None:
    """Scales and limits that show every point and the boundary."""
    from matplotlib.ticker import SymmetricalLogLocator

    reach = max(map(abs, points), default=0) or 1
    for axis, name, values, set_scale, set_limits in (
        (axes.xaxis, "real part", [z.real for z in points], axes.set_xscale, axes.set_xlim),
        (axes.yaxis, "imaginary part", [z.imag for z in points], axes.set_yscale, axes.set_ylim),
    ):
        sizes = [abs(x) for x in values if abs(x) > 1 / _RANGE] or [max(reach, 1 / _RANGE) / 2]
        if discrete:
            linear, is_wide, values = 1.0, reach > 6, [*values, -1, 1]
        else:
            linear = 10.0 ** floor(log10(max(min(sizes), median(sizes) / 1e8)))
            is_wide, values = max(sizes) > _WIDE * min(sizes), [*values, 0]
            values += [] if any(values) else [-sizes[0], sizes[0]]
        if is_wide:
            set_scale("symlog", linthresh=linear, linscale=max(1, log10(max(*sizes, 1e-99) / linear) / 6))
            axis.set_major_locator(ticks := SymmetricalLogLocator(linthresh=linear, base=10))
            ticks.set_params(numticks=9)
        forward = axis.get_transform()
        low, high = forward.transform([min(values), max(values)])
        set_limits(*forward.inverted().transform([low - (high - low) / 9, high + (high - low) / 9]))
        axis.set_label_text(f"{name} of {'z' if discrete else 's'}" + " (logarithmic)" * is_wide)
    if discrete and reach <= 6:
        axes.set_aspect("equal")
    axes.grid(color=_FAINT, linewidth=0.5)
    axes.axhline(0, color="#999999", linewidth=0.7)
    axes.axvline(0, color="#999999", linewidth=0.7)


def _boundary(axes: Axes, discrete: bool) -> None:
    from matplotlib.patches import Circle

    if discrete:
        axes.add_patch(Circle((0, 0), 1, facecolor=_STABLE, edgecolor="none", zorder=0))
        axes.add_patch(Circle((0, 0), 1, fill=False, edgecolor=_INK, linestyle="--", zorder=2))
    else:
        axes.axvspan(axes.get_xlim()[0], 0, color=_STABLE, zorder=0)
        axes.axvline(0, color=_INK, linewidth=1, linestyle="--")


def _marks(axes: Axes, x: Series, is_crowded: bool, by_side: bool) -> None:
    scale = 0.55 if is_crowded else 1
    for side, colour in _COLOURS.items():
        if here := [spot.z for spot in x.spots if spot.side == side]:
            axes.plot(
                [z.real for z in here],
                [z.imag for z in here],
                gid=f"{x.label} {side}".replace(" ", "-"),
                zorder=3 if side == "inside" else 4,
                **_style(x, colour if by_side else _INK, scale if side == "inside" else max(scale, 0.8)),
            )
    gap = x.size * scale / 2 + 1
    for spot in _numbered(x):
        axes.annotate(
            str(spot.size),
            (spot.z.real, spot.z.imag),
            (x.corner[0] * gap, x.corner[1] * gap),
            textcoords="offset points",
            ha="left" if x.corner[0] > 0 else "right",
            va="bottom" if x.corner[1] > 0 else "top",
            fontsize=9,
            color=_COLOURS[spot.side] if by_side else _INK,
        )


def _numbered(x: Series) -> list[Spot]:
    """The repeated roots; of many, the least stable and the most repeated."""
    repeated = [spot for spot in x.spots if spot.size > 1]
    return sorted(repeated, key=lambda spot: (spot.side == "inside", -spot.size, -spot.z.real))[:_NUMBERS]


def _style(x: Series, colour: str, scale: float = 1) -> dict[str, Any]:
    line = {"linestyle": "none", "color": colour, "markerfacecolor": "none", "markeredgewidth": 1.5 * scale}
    return line | {"marker": x.marker, "markersize": x.size * scale}


def _caption(x: Series) -> str:
    """Such as ``zeros: 3, and 1 at infinity``, with whatever the map leaves out."""
    text = f"{x.label}: {sum(spot.size for spot in x.spots)}"
    if lost := sum(spot.size for spot in x.spots if not _fits(spot.z)):
        text += f" ({lost} too large to draw)"
    if (repeated := sum(spot.size > 1 for spot in x.spots)) > _NUMBERS:
        text += f" ({repeated} repeated, {_NUMBERS} numbered)"
    return text + f", and {x.infinite} at infinity" * bool(x.infinite)


def _legend(figure: Figure, everything: list[Series], discrete: bool, by_side: bool) -> None:
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    kinds = [Line2D([], [], label=_caption(x), **_style(x, _INK, 0.8)) for x in everything]
    kinds = kinds or [Line2D([], [], linestyle="none", label="no poles and no zeros")]
    options: dict[str, Any] = {"frameon": False, "fontsize": 9}
    if any(_numbered(x) and not x.is_exact for x in everything):
        kinds.append(
            Line2D([], [], linestyle="none", label="a number counts roots that agree to five digits")
        )
    if by_side:
        names = (
            ("inside the unit circle", "on the unit circle", "outside the unit circle")
            if discrete
            else ("in the left half-plane", "on the imaginary axis", "in the right half-plane")
        )
        sides = [Patch(color=colour, label=name) for colour, name in zip(_COLOURS.values(), names)]
        figure.legend(handles=sides, loc="outside lower right", **options)
    figure.legend(handles=kinds, loc="outside lower left", **options)
