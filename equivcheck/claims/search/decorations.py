"""What pytest's marks and Hypothesis's ``example`` have left on a claim, above its decorator or below."""

from typing import Any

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
