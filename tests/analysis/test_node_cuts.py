"""Node cuts and disjoint paths against brute force and igraph."""

import io
from collections import Counter
from itertools import combinations, pairwise

import igraph
import networkx as nx
import pytest
from random_transfers import random_case

from cutnodes import InputError, Network, disjoint_paths, min_node_cut, read


def graph_of(case):
    graph = nx.empty_graph(case.nodes, nx.DiGraph)
    graph.add_edges_from(arc[1:3] for arc in case.open_arcs())
    return graph


def fewest(nodes, parts):
    return next((size for size in range(len(nodes) + 1) if any(map(parts, combinations(nodes, size)))), None)


def assert_paths(case, paths):
    """Each leads from a source to a sink, and no more of them go between two nodes than there are links."""
    sources, sinks = case.amounts()
    assert all(path[0] in sources and path[-1] in sinks and len(set(path)) == len(path) for path in paths)
    assert Counter(arc for path in paths for arc in pairwise(path)) <= Counter(arc[1:3] for arc in case.open_arcs())
    assert paths == sorted(paths, key=len)


def test_paths_of_links_against_brute_force():
    for seed in range(400):
        case = random_case(seed, with_amounts=False)
        paths = disjoint_paths(case.network(), case.s, case.t)
        assert_paths(case, paths)
        assert len(paths) == case._replace(links=[(u, v, 1, is_arc) for u, v, _, is_arc in case.links]).max_flow()
        assert not {arc for path in paths for arc in pairwise(path)} & {a for p in paths for a in pairwise(p[::-1])}


def test_cuts_and_paths_of_nodes_against_brute_force():
    for seed in range(400):
        case = random_case(seed, most_nodes=9, with_amounts=False)
        network, graph, (sources, sinks) = case.network(), graph_of(case), case.amounts()
        direct = [arc[1:3] for arc in case.open_arcs() if arc[1] in sources and arc[2] in sinks]

        def parts(lost, graph=graph, direct=direct, sources=sources, sinks=sinks):
            rest = nx.restricted_view(graph, lost, direct)
            return not any(nx.descendants(rest, source) & set(sinks) for source in sources)

        least = fewest(set(graph) - set(sources) - set(sinks), parts)
        paths = disjoint_paths(network, case.s, case.t, of="nodes")
        assert_paths(case, paths)
        inner = [node for path in paths for node in path[1:-1]]
        assert len(paths) == least + len(direct) and len(set(inner)) == len(inner), seed
        if direct:
            with pytest.raises(InputError, match="are neighbours"):
                min_node_cut(network, case.s, case.t)
        else:
            cut = min_node_cut(network, case.s, case.t)
            assert cut.value == len(cut.nodes) == least and parts(cut.nodes), seed
            assert set(sources) <= cut.side and not cut.side & {*sinks, *cut.nodes}
            assert set(nx.node_boundary(graph, cut.side)) <= {*cut.nodes, *case.zones}


def assert_parts(graph, cut):
    assert cut.side and len(cut.side) + cut.value < len(graph) and not cut.side & set(cut.nodes)
    assert nx.node_boundary(graph, cut.side) <= set(cut.nodes)


def test_the_global_cut_against_brute_force():
    for seed in range(400):
        case = random_case(seed, most_nodes=8)._replace(zones=[])
        graph = graph_of(case)

        def parts(lost, graph=graph):
            return len(graph) > len(lost) + 1 and not nx.is_strongly_connected(nx.restricted_view(graph, lost, []))

        if (least := fewest(list(graph), parts)) is None:
            with pytest.raises(InputError, match="every two nodes"):
                min_node_cut(case.network())
        else:
            cut = min_node_cut(case.network())
            assert cut.value == least, seed
            assert_parts(graph, cut)


@pytest.mark.parametrize("directed", [False, True])
def test_a_planted_cut_below_the_least_degree_against_igraph(directed):
    for seed in range(25):
        halves = (nx.gnp_random_graph(size, 0.6, seed + size, directed) for size in (14, 22))
        graph = nx.disjoint_union(*halves)
        graph.add_edges_from((node, far) for node in range(1 + seed % 5) for far in range(14, 36, 2))
        graph.add_edges_from((far, node) for node in range(1 + seed % 7) for far in range(15, 36, 2))
        cut = min_node_cut(graph)
        assert cut.value == igraph.Graph(36, list(graph.edges), directed).vertex_connectivity()
        assert_parts(graph, cut)


def test_what_is_refused():
    line = Network.from_edges("ab", "bc")
    with pytest.raises(InputError, match="without amounts"):
        min_node_cut(line, {"a": 1}, "c")
    with pytest.raises(InputError, match="both its ends"):
        min_node_cut(line, "a")
    with pytest.raises(InputError, match="Did you mean 'nodes'"):
        disjoint_paths(line, "a", "c", of="node")
    with pytest.raises(InputError, match=r"1 zone, .* directions="):
        min_node_cut(random_case(0)._replace(nodes=3, links=[(0, 1, 1, False), (1, 2, 1, False)], zones=[1]).network())


@pytest.mark.parametrize("back", ["", "a 2 1 1\na 3 1 1\na 4 2 1\na 4 3 1\na 5 4 1\n"])
def test_a_files_own_ends_are_taken(back):
    arcs = "a 1 2 1\na 1 3 1\na 2 4 1\na 3 4 1\na 4 5 1\n" + back
    network = read(io.StringIO(f"p max 5 {arcs.count('a')}\nn 1 s\nn 4 t\n{arcs}"))
    assert min_node_cut(network).nodes == [2, 3]
    assert disjoint_paths(network) == [[1, 2, 4], [1, 3, 4]]
