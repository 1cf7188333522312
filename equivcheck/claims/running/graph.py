"""Which claim rests on which."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

from ...errors import EquivcheckError
from ..definition import Claim


def foundations(claims: Mapping[str, Claim]) -> dict[str, set[str]]:
    """For each claim, all that it uses, directly or not. An unknown id or a cycle is an error."""
    for claim in claims.values():
        for used in (*claim.uses, *claim.carried_by):
            if used not in claims:
                raise EquivcheckError(f"{claim.id} uses {used!r}, but no claim has that id")
    below: dict[str, set[str]] = {}
    try:
        for id in TopologicalSorter({id: claim.uses for id, claim in claims.items()}).static_order():
            below[id] = set(claims[id].uses).union(*(below[used] for used in claims[id].uses))
    except CycleError as error:
        cycle = " → ".join(reversed(error.args[1]))
        raise EquivcheckError(f"these claims use each other in a cycle: {cycle}") from None
    return below


def gaps_in_proof(claim: Claim, claims: Mapping[str, Claim], verdicts: Mapping[str, str]) -> list[str]:
    """The refuted claims for want of which ``claim`` needs another proof, given a run's ``verdicts``.

    A slip leaves no gap, nor does a claim whose correction holds and is declared to carry the proof. Only
    direct uses count: a true lemma serves its users, whatever its own proof lacks. A correction has no
    printed proof to fail.
    """
    if claim.corrects or verdicts[claim.id] in ("refuted", "note"):
        return []

    def is_mended(used: Claim) -> bool:
        correction = f"{used.id}.corrected"
        is_carried = correction in claim.carried_by and verdicts.get(correction) == "holds"
        return is_carried or bool(used.finding and used.finding.kind == "slip")

    return [id for id in claim.uses if verdicts.get(id) == "refuted" and not is_mended(claims[id])]


def is_reading(claim: Claim, claims: Mapping[str, Claim], verdicts: Mapping[str, str]) -> bool:
    """Whether ``claim`` is an ``ID.corrected`` with nothing to correct, since ``ID`` holds or is a note.

    Where the run has no verdict on ``ID``, the one on record stands in.
    """
    original = claims.get(claim.corrects or "")
    return original is not None and verdicts.get(original.id, original.expected) in ("holds", "note")
