"""``analyze``: the exact structure of a model."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from ..algebra.fields.branch import is_splitting
from ..algebra.fields.work import bounded
from ..formats import as_model
from .fields import Fields, checked_names
from .parameters.domain import Assumption, check_names, read_assumptions
from .parameters.fields import CaseFields
from .result import Analysis


def fields_of(
    model: Any,
    only: Iterable[str] | None = None,
    given: Mapping[str, Any] | None = None,
    assumptions: Sequence[Assumption] = (),
) -> Fields:
    check_names(model, assumptions)
    if is_splitting() or not model.parameters():
        return Fields(model, only, given)
    with bounded():
        return CaseFields(model, only, given, assumptions)


def analyze(
    model: Any,
    progress: Callable[[int, int, str], None] | None = None,
    *,
    only: str | Iterable[str] | None = None,
    assume: str | Iterable[str] = (),
) -> Analysis:
    """The exact structure of a model, or of anything that ``as_model`` accepts.

    A field is computed when it is first read. ``only`` names the fields to keep, for printing and for
    ``to_json``. With ``progress`` all are computed at once, and ``progress(done, total, description)`` is
    called as each begins. For a model with parameters, ``cases`` has the exceptions to each generic value,
    and ``assume`` takes conditions such as ``"m > 0"``.

    >>> from equivcheck import StateSpace
    >>> found = analyze(StateSpace([[-1, 0], [0, 2]], [1, 0], [1, 1]))
    >>> found.controllable, found.mcmillan_degree, found.uncontrollable_modes.approx()
    (False, 1, ((2+0j),))
    """
    names = None if only is None else checked_names(only)
    fields = fields_of(as_model(model), names, assumptions=read_assumptions(assume))
    if progress:
        for done, name in enumerate(fields):
            progress(done, len(fields), name.replace("_", " "))
            _ = fields[name]
    return Analysis(fields)
