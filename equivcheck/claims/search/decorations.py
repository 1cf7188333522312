"""What pytest's marks and Hypothesis's ``example`` have left on a claim, above its decorator or below."""

from copy import copy
from dataclasses import replace
from math import prod
from typing import Any

from ...errors import EquivcheckError
from ...strategies import Draw, choices, composite
from ..definition import Claim
from ..evaluation import parameters


def _left_on(claim: Claim, attribute: str) -> list[Any]:
    return [item for owner in (claim.check, claim) for item in getattr(owner, attribute, [])]


def marks(claim: Claim) -> list[Any]:
    return _left_on(claim, "pytestmark")


def marked_to_skip(claim: Claim) -> str:
    """The reason of a ``skip`` mark, or of a ``skipif`` that applies. One in text is left to pytest."""
    for mark in marks(claim):
        if mark.name == "skip":
            return str(mark.kwargs.get("reason", mark.args[0] if mark.args else "")) or "marked to skip"
        conditions = [mark.kwargs["condition"]] if "condition" in mark.kwargs else mark.args or [True]
        if mark.name == "skipif" and any(c and not isinstance(c, str) for c in conditions):
            return str(mark.kwargs.get("reason", "")) or "marked to skip"
    return ""


def _settings(mark: Any) -> list[dict[str, Any]]:
    """The values that a ``parametrize`` mark gives to its names, one dict for each time."""
    given = dict(zip(("argnames", "argvalues"), mark.args)) | mark.kwargs
    names = given["argnames"]
    is_bare = isinstance(names, str) and "," not in names
    names = names.replace(",", " ").split() if isinstance(names, str) else names
    return [
        dict(zip(names, row.values if hasattr(row, "marks") else [row] if is_bare else row, strict=True))
        for row in given["argvalues"]
    ]


def with_parameters(claim: Claim) -> Claim:
    """The claim, with what ``parametrize`` marks give as further inputs that are drawn with its cases."""
    try:
        tables = [_settings(mark) for mark in marks(claim) if mark.name == "parametrize"]
        rest = (
            [name for name in parameters(claim) if all(name not in rows[0] for rows in tables)]
            if tables
            else []
        )
    except (LookupError, TypeError, ValueError):
        raise EquivcheckError(f"{claim.id}: parametrize needs names, and values that fit them") from None
    if not tables:
        return claim

    @composite
    def extended(draw: Draw, strategy: Any) -> dict[str, Any]:
        chosen = {name: x for rows in tables for name, x in draw(choices(rows)).items()}
        case = {} if strategy is None else draw(strategy)
        if not (isinstance(case, dict) and all(name in case for name in rest)):
            case = dict(zip(rest, case if len(rest) > 1 else [case]))
        return case | chosen

    new = copy(claim)
    new.given = extended(claim.given)
    new.foils = tuple(
        foil if foil.given is None else replace(foil, given=extended(foil.given)) for foil in claim.foils
    )
    new.cases = max(claim.cases, 10 * prod(map(len, tables)))
    return new


def explicit_examples(claim: Claim) -> list[Any]:
    """The cases that ``@example`` gives, but for those that it expects to fail."""
    names = parameters(claim)
    return [
        dict(example.kwargs or zip(names, example.args))
        if example.kwargs or len(example.args) > 1
        else example.args[0]
        for example in _left_on(claim, "hypothesis_explicit_examples")
        if not example.raises
    ]
