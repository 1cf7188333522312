"""``analyze``: the exact structure of a model."""

from collections.abc import Callable, Iterable
from typing import Any

from ..formats import as_model
from .fields import Fields, checked_names
from .result import Analysis


def analyze(
    model: Any,
    progress: Callable[[int, int, str], None] | None = None,
    *,
    only: str | Iterable[str] | None = None,
) -> Analysis:
    """The exact structure of a model, or of anything that ``as_model`` accepts.

    A field is computed when it is first read. ``only`` names the fields to keep, for printing and for
    ``to_json``. With ``progress`` all are computed at once, and ``progress(done, total, description)`` is
    called as each begins.

    >>> from equivcheck import StateSpace
    >>> found = analyze(StateSpace([[-1, 0], [0, 2]], [1, 0], [1, 1]))
    >>> found.controllable, found.mcmillan_degree, found.uncontrollable_modes.approx()
    (False, 1, ((2+0j),))
    """
    fields = Fields(as_model(model), None if only is None else checked_names(only))
    if progress:
        for done, name in enumerate(fields):
            progress(done, len(fields), name.replace("_", " "))
            _ = fields[name]
    return Analysis(fields)
