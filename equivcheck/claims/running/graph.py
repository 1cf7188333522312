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
        for used in claim.uses:
            if used not in claims:
                raise EquivcheckError(f"{claim.id} uses {used!r}, but no claim has that id")
            graph.add_edge(claim.id, used)
    if not networkx.is_directed_acyclic_graph(graph):
        cycle = [id for id, _ in networkx.find_cycle(graph)]
        raise EquivcheckError(f"these claims use each other in a cycle: {' → '.join([*cycle, cycle[0]])}")
    return graph


def resting_on(graph: networkx.DiGraph, id: str, refuted: Collection[str]) -> list[str]:
    """The refuted claims that ``id`` uses, directly or not."""
    return sorted(networkx.descendants(graph, id).intersection(refuted))
