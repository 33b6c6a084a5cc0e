"""Flows between nodes, sets and amounts, in networks with parallel and one-way links and with zones."""

import io
import math
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from random_transfers import random_case

import cutnodes
from cutnodes import InputError, Network, max_flow

LINE = Network.from_edges("abc", "bcd", [5, 3, 4])


def assert_flow_table(case, cut):
    supplies, demands = case.amounts()
    allowed = {(position, u, v) for position, u, v, _ in case.open_arcs()}
    table, sent = cut.to_pandas(flows=True), Counter()
    assert table["id"].tolist() == [position for position, link in enumerate(case.links) if link[0] != link[1]]
    for position, u, v, capacity, flow in table.itertuples(index=False):
        assert 0 <= flow <= capacity == case.links[position][2] and (not flow or (position, u, v) in allowed)
        sent[u] += flow
        sent[v] -= flow
    assert all(-demands.get(node, 0) <= amount <= supplies.get(node, 0) for node, amount in sent.items())
    own_use = {node: min(supplies.get(node, 0), demands.get(node, 0)) for node in range(case.nodes)}
    assert sum(max(sent[node], 0) + own_use[node] for node in supplies) == cut.value
    used = table[table["flow"] > 0]
    assert dict(used.groupby(["source", "target"])["flow"].sum()) == {(u, v): flow for u, v, flow in cut.flows if flow}
    assert nx.is_directed_acyclic_graph(nx.DiGraph(zip(used["source"], used["target"], strict=True)))
    if isinstance(case.s, dict) or isinstance(case.t, dict):
        wanted = demands if isinstance(case.t, dict) else supplies
        assert cut.shortfall == sum(wanted.values()) - cut.value
        met = {node: own_use[node] + max(-sent[node] if wanted is demands else sent[node], 0) for node in wanted}
        assert cut.short == {node: lack for node in wanted if (lack := wanted[node] - met[node])}
        assert list(cut.short.values()) == sorted(cut.short.values(), reverse=True)
    else:
        assert cut.shortfall is None and cut.short is None


def test_against_brute_force():
    for seed in range(1000):
        case = random_case(seed, overlapping=seed >= 700)
        cut = max_flow(case.network(), case.s, case.t, flows=True)
        assert cut.value == case.max_flow() == case.cut_value(cut.side), seed
        crossing = sorted(arc for arc in case.open_arcs() if arc[1] in cut.side and arc[2] not in cut.side)
        assert list(cut.to_pandas().itertuples(index=False, name=None)) == crossing, seed
        assert sum(edge[2] for edge in cut.edges) == sum(arc[3] for arc in crossing)
        assert {edge[:2] for edge in cut.edges} <= {arc[1:3] for arc in crossing}
        if cut.value == math.inf:
            assert cut.flows is None and cut.short is None
        else:
            assert_flow_table(case, cut)


def test_directed_graphs_against_networkx():
    for seed in range(10):
        graph = nx.gnm_random_graph(60, 300, seed, directed=True)
        nx.set_edge_attributes(graph, {edge: hash(edge) % 50 for edge in graph.edges}, "capacity")
        assert max_flow(graph, 0, 1).value == nx.maximum_flow_value(graph, 0, 1, backend="networkx")


def test_a_tuple_or_frozenset_is_one_label():
    network = Network.from_edges([(1, 2), 1, 2], [frozenset({1, 2})] * 3, [7, 1, 2])
    assert max_flow(network, (1, 2), frozenset({1, 2})).value == 7
    assert max_flow(network, [1, 2], frozenset({1, 2})).value == 3


@pytest.mark.parametrize("sources", [["a", "b", "a"], {"a", "b"}, np.array(["a", "b"]), pd.Series(["a", "b"])])
def test_the_forms_of_a_set(sources):
    cut = max_flow(LINE, sources, iter("d"))
    assert (cut.value, cut.source, cut.target, cut.flows) == (3, ["a", "b"], ["d"], None)
    assert repr(cut) == "<Cut of 3 between 2 nodes and 'd', with 2 nodes on its side>"


def test_amounts_finer_than_the_capacities_leave_the_network_as_it_is():
    assert max_flow(LINE, {"a": 0.1, "b": 0.2}, "d").value == 0.3
    assert max_flow(LINE, "a", {"c": 1 / 3, "d": 9}).shortfall == pytest.approx(6 + 1 / 3, rel=1e-14)
    assert type(max_flow(LINE, "a", "d").value) is int


@pytest.mark.parametrize(
    ("s", "t", "options", "message"),
    [
        (["a", "x"], "d", {}, "unknown node 'x'"),
        (["a", "b"], {"b", "d"}, {}, "overlap in 1 node without a limit on either side: 'b'"),
        ({"a": math.inf, "b": 1}, ["a", "b"], {}, "overlap in 1 node .* 'a'"),
        ([], "d", {}, "no source: the list is empty"),
        ("a", {}, {}, "no sink: the dict is empty"),
        ({"a": -1}, "d", {}, "the supply of 'a' is -1"),
        ("a", {"d": math.nan}, {}, "the demand of 'd' is nan"),
        ("a", {"d": "much"}, {}, "the demand of 'd' is 'much'"),
        ({"a": 10**19}, "d", {}, "node 'a'.* too large"),
        (pd.Series({"a": 3}), "d", {}, "to_dict"),
        ("a", None, {}, "both its ends"),
        (None, None, {}, "DIMACS"),
        (["a", "b"], "d", {"solver": "maxflow"}, "one pair"),
        ({"a": 1}, "d", {"solver": "maxflow"}, "one pair"),
        ("a", "d", {"solver": "maxflow", "flows": True}, "gives no flows"),
    ],
)
def test_bad_ends(s, t, options, message):
    with pytest.raises(InputError, match=message):
        max_flow(LINE, s, t, **options)


def test_a_node_meets_its_own_demand_first():
    cut = max_flow(LINE, {"a": 10, "c": 2}, {"a": 4, "c": 9})
    assert (cut.value, cut.short) == (4 + 2 + 3, {"c": 4})
    assert max_flow(LINE, {"a": 1}, {"a": 2}).short == {"a": 1}
    assert max_flow(LINE, {"a": 7, "d": 1}, "a").short == {}


def test_a_cut_without_flows_says_how_to_get_them():
    with pytest.raises(InputError, match="flows=True"):
        max_flow(LINE, "a", "d").to_pandas(flows=True)


def test_a_dimacs_file_names_its_own_ends():
    network = cutnodes.read(io.StringIO("p max 3 3\nn 3 s\nn 1 t\na 3 2 5\na 2 1 4\na 1 3 9\n"))
    assert (max_flow(network).value, max_flow(network, 1, 3).value) == (4, 9)


def test_zones_count_also_where_both_directions_agree():
    rows = "".join(f"{u} {v} {size};\n{v} {u} {size};\n" for u, v, size in [(3, 1, 5), (1, 4, 5), (3, 4, 2), (2, 3, 1)])
    text = f"<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 8\n<END OF METADATA>\n{rows}"
    network = cutnodes.read(io.StringIO(text))
    assert (max_flow(network, 3, 4).value, max_flow(network, 1, 4).value) == (2, 7)
    assert max_flow(cutnodes.read(io.StringIO(text), directions="max"), 3, 4).value == 7
    for ask in (
        cutnodes.cut_tree,
        cutnodes.global_min_cut,
        cutnodes.blocks,
        cutnodes.outages,
        lambda network: cutnodes.upgrade(network, 3, 4),
        lambda network: cutnodes.vary(network, [(3, 4)]),
        lambda network: cutnodes.verify(network, [(1, 3, 1), (2, 3, 1), (3, 4, 1)]),
        lambda network: max_flow(network, 3, 4, "maxflow"),
        lambda network: max_flow(network, {1: 5, 3: 9}, {1: 5, 4: 9}),
    ):
        with pytest.raises(InputError, match=r"zone.*directions="):
            ask(network)


def test_a_tree_as_a_table_and_as_a_graph():
    tree = cutnodes.cut_tree(LINE)
    assert list(tree.to_pandas().itertuples(index=False, name=None)) == tree.edges()
    assert list(tree.to_pandas()) == ["source", "target", "capacity"]
    assert cutnodes.verify(LINE, tree.to_networkx()).ok and list(tree.to_networkx()) == tree.nodes


def test_a_saved_tree_keeps_the_links(tmp_path):
    network = Network.from_edges("aabc", "bbcc", [1, 2.5, math.inf, 1], ids=["x", 7, ("y", 1), "loop"])
    cutnodes.save_tree(cutnodes.cut_tree(network), tmp_path / "a.cuttree")
    table = cutnodes.load_tree(tmp_path / "a.cuttree").min_cut("c", "a").to_pandas()
    assert table.to_numpy().tolist() == [["x", "b", "a", 1], [7, "b", "a", 2.5]]


def test_a_double_link_is_no_single_point_of_failure():
    found = cutnodes.blocks(Network.from_edges("aabcde", "bbcdec", ids="uvwxyz"))
    assert len(found.bridges()) == 2 and found.single_links()["id"].tolist() == ["w"]
    assert "bridges: 2 (1 of them with parallel links)" in found.summary


def test_known_answers_on_real_networks(real_graphs):
    """From NetworkX, igraph and SciPy."""
    assert max_flow(real_graphs / "ChicagoSketch_net.tntp", range(1, 31), range(378, 388)).value == 31_000
    backbone = cutnodes.read(real_graphs / "Cogentco.gml")
    assert (
        len(cutnodes.disjoint_paths(backbone, 183, 13, "nodes")) == cutnodes.min_node_cut(backbone, 183, 13).value == 2
    )
    assert len(cutnodes.blocks(backbone).single_links()) == 30
