import networkx
import pytest

from equivcheck.algebra.components import strong_components


@pytest.mark.parametrize("nodes", [0, 1, 2, 7, 30])
@pytest.mark.parametrize("density", [0, 0.05, 0.2, 1])
def test_strong_components_agree_with_networkx(nodes, density):
    graph = networkx.gnp_random_graph(nodes, density, seed=nodes, directed=True)
    found = strong_components(*([list(edges[i]) for i in graph] for edges in (graph.succ, graph.pred)))
    assert found == sorted(map(sorted, networkx.strongly_connected_components(graph)))
