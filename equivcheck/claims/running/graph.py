"""Which claim rests on which."""

from collections.abc import Collection, Mapping

import networkx

from ...errors import EquivcheckError
from ..definition import Claim


def dependency_graph(claims: Mapping[str, Claim]) -> networkx.DiGraph:
    """An arrow from each claim to those that it uses. An unknown id or a cycle is an error."""
    graph = networkx.DiGraph()
    graph.add_nodes_from(claims)
    for claim in claims.values():
        for used in (*claim.uses, *claim.carried_by):
            if used not in claims:
                raise EquivcheckError(f"{claim.id} uses {used!r}, but no claim has that id")
        graph.add_edges_from((claim.id, used) for used in claim.uses)
    if not networkx.is_directed_acyclic_graph(graph):
        cycle = [id for id, _ in networkx.find_cycle(graph)]
        raise EquivcheckError(f"these claims use each other in a cycle: {' → '.join([*cycle, cycle[0]])}")
    return graph


def resting_on(graph: networkx.DiGraph, id: str, refuted: Collection[str]) -> list[str]:
    """The refuted claims that ``id`` uses, directly or not."""
    return sorted(networkx.descendants(graph, id).intersection(refuted))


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
