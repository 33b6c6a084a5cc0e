"""Edges without a capacity, and capacities whose unit stands beside them."""

import math
from decimal import Decimal

import igraph
import networkx as nx
import pandas as pd
import pytest

from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import InputError
from cutnodes.networks.network import Network

NODES = "node [ id 1 ] node [ id 2 ] node [ id 3 ]"
WITH_A_GAP = [
    *(f"from,to,capacity\n1,2,10\n2,3,{gap}\n" for gap in ("", "NaN", "NA", "n/a", "null", '""')),
    "from;to;capacity\n2;3;\n1;2;10,0 MW\n",
    "1 2 10\n2 3\n",
    "1 2 {'weight': 10}\n2 3 {}\n",
    "p cut 3 2\na 1 2 10\na 2 3\n",
    f"graph [ {NODES} edge [ source 1 target 2 capacity 10 ] edge [ source 2 target 3 ] ]",
    '<graphml><graph><node id="1"/><node id="2"/><node id="3"/><edge source="2" target="3"/>'
    '<edge source="1" target="2"><data key="capacity">10</data></edge></graph></graphml>',
    '{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 1, "target": 2, "capacity": 10}, '
    '{"source": 2, "target": 3, "capacity": null}]}',
]


@pytest.mark.parametrize("text", WITH_A_GAP)
def test_a_gap_is_refused_until_it_is_filled(parse, refusal, joined, text):
    assert "--missing VALUE" in refusal(text)
    for value in (0, 2.5, "2.5", Decimal("2.5"), "inf", math.inf):
        assert joined(text, missing=value) == f"1-2 10, 2-3 {float(value):g}"
    assert "1 edge without a capacity got 3" in parse(text, missing=3).summary


def test_gaps_in_memory():
    graph = nx.path_graph(3)
    graph.edges[0, 1]["capacity"] = 10
    frame = nx.to_pandas_edgelist(graph)
    for source in (graph, igraph.Graph.from_networkx(graph), frame, frame.convert_dtypes()):
        with pytest.raises(InputError, match='missing="VALUE"'):
            as_network(source)
        assert as_network(source, missing=0.1).edges() == [(0, 1, 10), (1, 2, 0.1)]
    for gap in (None, math.nan):
        assert Network.from_edges("ab", "bc", [gap, 2], missing=math.inf).edges()[0] == ("a", "b", math.inf)


def test_without_any_capacity_every_edge_gets_the_value(parse, joined):
    assert joined("a b\na b\nb c", missing=2.5) == "a-b 2.5, b-c 2.5"
    assert joined("a b\na b\nb c", missing="inf", directions="max") == "a-b inf, b-c inf"
    assert "counts 1" not in parse("a b", missing=2).summary


def test_the_value_takes_the_place_of_a_format_s_default(joined):
    assert joined("*Vertices 3\n*Edges\n1 2 5\n2 3", missing=0) == "1-2 5, 2-3 0"


def test_what_is_not_filled(refusal):
    assert "not a number" in refusal("a,b,1\nb,c,ten", missing=1)
    assert "negative" in refusal("a,b,1\nb,c,-1", missing=1)
    assert "nothing to fill" in refusal("a b", missing=1, capacity="none")
    for value in (-1, "nan", math.nan, "many", True, "1,5", ""):
        assert "a number from 0 up" in refusal("a b", missing=value)


@pytest.mark.parametrize(
    ("name", "units", "edges"),
    [
        ("SpeedUnits", ("G", "M"), "1-2 2500, 2-3 200"),
        ("speed_unit", ("Gbps", "kbit/s"), "1-2 2.5e+06, 2-3 200"),
        ("unit", ("kW", "MW"), "1-2 2.5, 2-3 200000"),
        ("unit", ("MW", "MW"), "1-2 2.5, 2-3 200"),
        ("unit", ("north", "south"), "1-2 2.5, 2-3 200"),
        ("length_unit", ("k", "M"), "1-2 2.5, 2-3 200"),
    ],
)
def test_a_unit_of_its_own_counts_everywhere(joined, name, units, edges):
    graph = nx.Graph([(1, 2, {"Speed": 2.5, name: units[0]}), (2, 3, {"Speed": 200, name: units[1]})])
    frame = nx.to_pandas_edgelist(graph)
    texts = ["\n".join(write(graph)) for write in (nx.generate_gml, nx.generate_graphml, nx.generate_edgelist)]
    for text in (*texts, frame.to_csv(index=False)):
        assert joined(text, capacity="Speed") == edges
    for source in (graph, frame):
        assert ", ".join(f"{u}-{v} {c:g}" for u, v, c in as_network(source, capacity="Speed").edges()) == edges


@pytest.mark.parametrize("units", [("MW", "A"), ("Mb/s", "MB/s"), ("mW", "MW"), ("Gbps", "T1 line")])
def test_units_that_cannot_be_converted(refusal, units):
    assert "line 3: the capacities have different units" in refusal(
        "u,v,capacity,unit\na,b,1,{}\nb,c,2,{}".format(*units)
    )


def test_a_capacity_without_a_unit_among_different_ones(refusal, joined):
    text = "u,v,capacity,unit\na,b,1,G\nb,c,2,M\nc,d,{},"
    assert "line 4" in refusal(text.format(5))
    assert "--missing 0|inf" in refusal(text.format(""), missing=5)
    assert joined(text.format(""), missing=0) == "a-b 1000, b-c 2, c-d 0"


def test_a_name_that_states_its_unit_overrides_the_unit_column(joined):
    assert joined("u,v,capacity_mbps,speed,unit\na,b,1000,1,G\nb,c,2,2,M") == "a-b 1000, b-c 2"


def test_text_in_a_frame_is_no_gap():
    with pytest.raises(InputError, match="not a number"):
        as_network(pd.DataFrame({"u": [1], "v": [2], "capacity": ["['2', '3']"]}), missing=1)
