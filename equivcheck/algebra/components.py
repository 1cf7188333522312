"""The strong components of a graph, by Kosaraju's two searches. SciPy's take longer to load than to find."""

from collections.abc import Iterable, Sequence

Graph = Sequence[Iterable[int]]  # for each node, those that it points to


def _finished(graph: Graph, start: int, seen: set[int]) -> list[int]:
    """The new nodes that a depth-first search reaches, in the order in which it leaves them."""
    if start in seen:
        return []
    seen.add(start)
    path, left = [(start, iter(graph[start]))], []
    while path:
        node = next((j for j in path[-1][1] if j not in seen), None)
        if node is None:
            left.append(path.pop()[0])
        else:
            seen.add(node)
            path.append((node, iter(graph[node])))
    return left


def strong_components(graph: Graph, reverse: Graph) -> list[list[int]]:
    """Each ascends, and they are ordered by their first nodes."""
    forward, backward = set[int](), set[int]()
    order = [node for start in range(len(graph)) for node in _finished(graph, start, forward)]
    return sorted(sorted(part) for start in reversed(order) if (part := _finished(reverse, start, backward)))
