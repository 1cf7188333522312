"""Recognising a model whose states have only been reordered and rescaled, from its sparsity alone.

That is the commonest similarity, and the only one that stays cheap for a large model with many hidden modes.
The search may give up, so finding nothing proves nothing.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence

from flint import fmpq, fmpq_mat

from ..algebra import Matrix
from ..systems.statespace import StateSpace

_ZERO = fmpq(0)
_RETRIES = 20  # steps of the search for each state

# The nodes are the states, then the inputs, then the outputs. Node i has, for each neighbour j, the
# entries (i, j) and (j, i) of the whole model.
Graph = list[dict[int, tuple[fmpq, fmpq]]]
Matching = dict[int, tuple[int, fmpq]]  # for a node of the first graph: its partner, and the scale


def relabelling(first: StateSpace, second: StateSpace) -> Matrix | None:
    """An S with one entry in each row and column that makes the models similar, D aside, if one is found."""
    n = first.order
    diagonals = [[x.A.flint[i, i] for i in range(n)] for x in (first, second)]
    if any(x not in diagonals[1] for x in diagonals[0][:3]) or sorted(diagonals[0]) != sorted(diagonals[1]):
        return None
    one, two = _graph(first), _graph(second)
    colours = _colours(one, two, n)
    if colours is None or (matching := _match(one, two, colours, n)) is None:
        return None
    S = fmpq_mat(n, n)
    for i in range(n):
        S[matching[i][0], i] = matching[i][1]
    return Matrix.from_flint(S)


def _graph(system: StateSpace) -> Graph:
    n, m = system.B.shape
    graph: Graph = [{} for _ in range(n + m + system.outputs)]
    for M, top, left in ((system.A, 0, 0), (system.B, 0, n), (system.C, n + m, 0)):
        for i, row in enumerate(M, top):
            for j, x in enumerate(row, left):
                if x:
                    graph[i][j] = x, graph[i].get(j, (_ZERO, _ZERO))[1]
                    graph[j][i] = graph[j].get(i, (_ZERO, _ZERO))[0], x
    return graph


def _numbered(labels: Sequence[Hashable]) -> list[int]:
    numbers: dict[Hashable, int] = {}
    return [numbers.setdefault(label, len(numbers)) for label in labels]


def _colours(one: Graph, two: Graph, states: int) -> list[int] | None:
    """For the nodes of both graphs, numbers that a relabelling keeps; None if the graphs' numbers differ.

    No scaling changes a diagonal entry or a product aᵢⱼ aⱼᵢ. Colours split by those and by the neighbours'.
    """
    size, kinds = len(one), dict[Hashable, int]()
    edges = [
        [
            (kinds.setdefault((str(x if i == j else x * y), i == j, not x), len(kinds)), start + j)
            for j, (x, y) in node.items()
        ]
        for start, graph in ((0, one), (size, two))
        for i, node in enumerate(graph)
    ]
    colours = _numbered([max(i, states - 1) for i in range(size)] * 2)
    while Counter(colours[:size]) == Counter(colours[size:]):
        seen = (tuple(sorted((kind, colours[j]) for kind, j in node)) for node in edges)
        refined = _numbered(list(zip(colours, seen)))
        if refined == colours:
            return colours
        colours = refined
    return None


def _walk(graph: Graph, states: int) -> Iterator[tuple[int, int | None]]:
    """The states, depth first from the inputs and outputs, each with the neighbour that led to it."""
    seen = set(range(states, len(graph)))
    stack: list[tuple[int, int | None]] = [(i, None) for i in range(states)]
    stack += [(j, i) for i in sorted(seen) for j in graph[i]]
    while stack:
        i, parent = stack.pop()
        if i not in seen:
            seen.add(i)
            stack += [(j, i) for j in graph[i] if j not in seen]
            yield i, parent


def _match(one: Graph, two: Graph, colours: Sequence[int], states: int) -> Matching | None:
    """Give each state a partner of its colour, going back when none agrees with the earlier choices."""
    matching: Matching = {i: (i, fmpq(1)) for i in range(states, len(one))}
    unused = defaultdict(set)
    for k in range(states):
        unused[colours[len(one) + k]].add(k)

    def options(i: int, parent: int | None) -> Iterator[tuple[int, fmpq]]:
        for k in sorted(unused[colours[i]]):
            scale = fmpq(1)
            if parent is not None:
                (x, y), (partner, factor) = one[i][parent], matching[parent]
                u, v = two[k].get(partner, (_ZERO, _ZERO))
                scale = u * factor / x if x else v and y * factor / v
            known = ((matching[j], entries) for j, entries in one[i].items() if j in matching)
            if scale and all(two[k].get(l) == (x * scale / d, y * d / scale) for (l, d), (x, y) in known):
                yield k, scale

    order, pending, depth = list(_walk(one, states)), list[Iterator[tuple[int, fmpq]]](), 0
    for _ in range(_RETRIES * states + 1):
        if not 0 <= depth < states:
            break
        i, parent = order[depth]
        if i in matching:
            unused[colours[i]].add(matching.pop(i)[0])
        else:
            pending[depth:] = [options(i, parent)]
        if choice := next(pending[depth], None):
            matching[i] = choice
            unused[colours[i]].remove(choice[0])
        depth += 1 if choice else -1
    return matching if depth == states else None
