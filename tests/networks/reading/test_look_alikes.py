"""Tables and other files that would pass for a different list of edges, and the advice that reads them rightly."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from cutnodes.networks.conversion import as_network
from cutnodes.networks.errors import InputError

TRIANGLE = "a-b 2, a-c 1, b-c 3"
NUMBERED = "1-2 2, 1-3 1, 2-3 3"


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("bus0,bus1,capacity,kV\na,b,10,380;220\nb,c,20,380;220", "a-b 10, b-c 20"),
        ("a,b,capacity\nx|1,y|1,3\ny|1,z|2,4", "x|1-y|1 3, y|1-z|2 4"),
        ("a,b,MW\nx;1,y;1,3\ny;1,z;2,4", "x;1-y;1 3, y;1-z;2 4"),
        ("u v capacity modes\na b 5 walk,bike\nb c 6 walk,car", "a-b 5, b-c 6"),
        ("capacity from to\n5\ta\tb\n6\tb\tc", "a-b 5, b-c 6"),
        ("Grid export, March\na;b;1,5\nb;c;2,5", "a-b 1.5, b-c 2.5"),
        ("Grid export, March\n1,2,5\n2,3,6", "1-2 5, 2-3 6"),
        ("Bonn, Nord;Köln;5\nKöln, Süd;Ulm;6", "Bonn, Nord-Köln 5, Köln, Süd-Ulm 6"),
        ("Doe, J;Roe, K\nRoe, K;Poe, E", "Doe, J-Roe, K 1, Poe, E-Roe, K 1"),
        ("Bus 1,Bus 2\nBus 2,Bus 3", "Bus 1-Bus 2 1, Bus 2-Bus 3 1"),
        ("name,bus0,bus1,carrier\n7,1,2,\n8,2,3,", "1-2 1, 2-3 1"),
        ("name,bus0,bus1,carrier\n7,1,2\n8,2,3", "1-2 1, 2-3 1"),
        ("a;b;MW;carrier\n1;2;5;\n2;3;6;", "1-2 5, 2-3 6"),
        ("id,u,v,capacity,shape\n1,a,b,5,'LINE(0 0,1 1)'\n2,b,c,7,'it''s \"x\",y'", "a-b 5, b-c 7"),
        ("id,u,v,mw\n1,a,b,'0,1'\n#2,b,c,'1,2'", "a-b 0.1, b-c 1.2"),
        ("'from','to','MW'\n'a,1','b','5'", "a,1-b 5"),
        ("'s-Gravenhage,L'Aquila,5\n't Zand,Ca',6", "'s-Gravenhage-L'Aquila 5, 't Zand-Ca' 6"),
        (
            "New York\tb\t{'weight': 4, 'old': {'weight': 9}}\nb\tc\t{'n': \"x, 'weight': 7\", 'weight': 2}",
            "New York-b 4, b-c 2",
        ),
        ("a,b,{'weight': np.float64(4.5)}\nb,c,{'weight': 2, 'lanes': [1, 2]}", "a-b 4.5, b-c 2"),
        ("0 1\n1 0", "0-1 1"),
        ("0 1 2\n1 2 3\n2 3 4", "0-1 2, 1-2 3, 2-3 4"),
        ("1 2 3\n2 3 1\n3 1 2", "1-2 3, 1-3 2, 2-3 1"),
        ("source,target,weight\n0,1,2\n1,2,3\n2,3,0", "0-1 2, 1-2 3, 2-3 0"),
        ("ann,x,5\nbob,x,6\nbob,y,7", "ann-x 5, bob-x 6, bob-y 7"),
        ("dl n 5\nn a 2", "a-n 2, dl-n 5"),
        ("PAR1,b,5", "PAR1-b 5"),
        ("u,v,capacity,from,to\n11,12,1,12,11\n12,13,1,12,13", "11-12 1, 12-13 1"),
        ("source,target,start,end,weight\na,b,2001,2030,5", "a-b 5"),
        (",x,y,mw\nL1,1,2,5\nL2,2,3,6", "1-2 5, 2-3 6"),
        ("0 1 1\n1 2 2\n2 3 3", "0-1 1, 1-2 2, 2-3 3"),
        ("1,0,7\n2,0,9\n3,1,2\n4,3,8", "0-1 7, 0-2 9, 1-3 2, 3-4 8"),
        ("(0, 0)\t(0, 1)\t5\n(0, 1)\t(1, 1)\t6", "(0, 0)-(0, 1) 5, (0, 1)-(1, 1) 6"),
        (",a,b,c\na,0,2,1\nb,2,0,3\nc,1,3,0", TRIANGLE),
        ("Capacities\nnode;c;a;b\na;1;-;2,0\nb;3;2;-\nc;-;1;3", TRIANGLE),
        ('"a" "b" "c"\n"a" 0 2 1\n"b" 2 0 3\n"c" 1 3 0', TRIANGLE),
        (",1,2,3\n1,,2,1\n2,2,,3\n3,1,3,", NUMBERED),
    ],
)
def test_read_without_an_option(joined, text, edges):
    assert joined(text) == edges


@pytest.mark.parametrize(
    ("text", "given", "advised", "edges"),
    [
        ("x|1 y|1 3\ny|1 z|2 4", {}, {"delimiter": "space"}, "x|1-y|1 3, y|1-z|2 4"),
        ("a,b;c\nb,c;c", {}, {"delimiter": "semicolon"}, "a,b-c 1, b,c-c 1"),
        ("0,2,1\n2,0,3\n1,3,0", {}, {"format": "matrix"}, NUMBERED),
        ("0,2,1\n2,0,3\n1,3,0", {"directions": "sum"}, {"format": "edgelist"}, "0-2 4, 1-3 0"),
        ("0,2,1\n2,0,3\n1,3,0", {"format": "csv"}, {"format": "matrix"}, NUMBERED),
        ("0 2 1\n2 0 3\n1 3 0", {"capacity": "none"}, {"format": "matrix"}, "1-2 1, 1-3 1, 2-3 1"),
        ("0 2 1\n0 0 3\n0 0 0", {"directions": "max"}, {"format": "matrix"}, NUMBERED),
        ("1 0.5 0.2\n0.5 1 0\n0.2 0 1", {}, {"format": "matrix"}, "1-2 0.5, 1-3 0.2"),
        ("5 2 1\n2 7 3\n1 3 9", {}, {"format": "matrix"}, NUMBERED),
        ("3 3\n0 2 1\n2 0 3\n1 3 0", {}, {"format": "matrix"}, NUMBERED),
        (",2,1\n2,,3\n1,3,", {}, {"format": "matrix", "header": False}, NUMBERED),
        ("0 5\n5 0", {}, {"format": "matrix"}, "1-2 5"),
        ("a,b,c\n0,2,1\n2,0,3\n1,3,0", {}, {"format": "matrix"}, TRIANGLE),
        ("a,0,2,1\nb,2,0,3\nc,1,3,0", {}, {"format": "matrix"}, TRIANGLE),
        (",a,b,c\na,0,2,1\nb,0,0,3\nc,0,0,0", {}, {"directions": "max"}, TRIANGLE),
        ("11 pp 12\n12 pp 13", {}, {"source": 1, "target": 3}, "11-12 1, 12-13 1"),
        ("1 binds 2\n2 binds 3\n3 blocks 1", {}, {"source": 1, "target": 3}, "1-2 1, 1-3 1, 2-3 1"),
        ("A binds B\nA binds C", {}, {"source": 1, "target": 3}, "A-B 1, A-C 1"),
        ("A binds B\nB binds C", {"capacity": "none"}, {"source": 1, "target": 3}, "A-B 1, B-C 1"),
        ("A,binds,B\nB,binds,C", {}, {"source": 1, "target": 3, "capacity": "none"}, "A-B 1, B-C 1"),
        (
            "one,how,other\n1,binds,2\n2,binds,3",
            {},
            {"source": "one", "target": "other", "capacity": "none"},
            "1-2 1, 2-3 1",
        ),
        ("L1,1,2\nL2,2,3\nL3,3,1", {}, {"source": 2, "target": 3, "capacity": "none"}, "1-2 1, 1-3 1, 2-3 1"),
        ("L1,ac,a,b,5\nL2,dc,b,c,7", {"capacity": 5}, {"source": 3, "target": 4}, "a-b 5, b-c 7"),
        ("1,1,2,5\n2,2,3,7\n3,3,1,9", {"capacity": 4}, {"source": 2, "target": 3}, "1-2 5, 1-3 9, 2-3 7"),
        ("u,v,length,thermal\n1,2,5,\n2,3,6,", {}, {"capacity": "length"}, "1-2 5, 2-3 6"),
        ("u,v,MW\n1,2,\n2,3,", {}, {"missing": 4}, "1-2 4, 2-3 4"),
        ("start,end,bus0,bus1,capacity\n0,12.5,a,b,5", {}, {"source": "bus0", "target": "bus1"}, "a-b 5"),
        ("site_a,site_b,from,to,cap\na,b,2020-01-01,2030-01-01,5", {}, {"source": 1, "target": 2}, "a-b 5"),
        ("0,1,2\n7,8,5\n8,9,4\n9,7,1", {}, {"header": True}, "7-8 5, 7-9 1, 8-9 4"),
        ("0,1,2\n7,8,5\n8,9,4\n9,7,1", {}, {"header": False}, "0-1 2, 7-8 5, 7-9 1, 8-9 4"),
        (
            "0,7,8\n1,8,9\n2,9,7\n3,9,6",
            {},
            {"source": 2, "target": 3, "capacity": "none"},
            "6-9 1, 7-8 1, 7-9 1, 8-9 1",
        ),
        ('"","V1","V2","V3"\n"1",0,2,1\n"2",2,0,3\n"3",1,3,0', {}, {"format": "matrix"}, NUMBERED),
        (",X1,X2,X3\n1,0,2,1\n2,2,0,3\n3,1,3,0", {}, {"format": "matrix"}, NUMBERED),
    ],
)
def test_refused_with_advice_that_works(refusal, joined, text, given, advised, edges):
    message = refusal(text, **given)
    assert f"--{next(iter(advised))}" in message
    assert joined(text, **given | advised) == edges


@pytest.mark.parametrize(
    ("text", "options", "part"),
    [
        ("u,v\n0,1,2\n1,2,3", {}, "3 cells"),
        (",Bonn,Köln,Mainz\nAachen,10,5,0\nBerlin,4,7,3", {}, "which columns"),
        (",x,y\na,1,0\nb,1,1\nc,0,1", {}, "which columns"),
        ("a,b,c\nb,c,d\nc,d,a", {"capacity": "none"}, "which columns"),
        ("1: 2 3\n2: 1 4\n3: 1 4\n4: 2 3", {}, "'1:' is no node"),
        ("(0, 1, 5)\n(1, 2, 6)", {"capacity": "none"}, "'(0' is no node"),
        ("[[0 5 2]\n [5 0 3]\n [2 3 0]]", {"capacity": "none"}, "'[[0' is no node"),
        ("# a\nb 5\n# b\nc 3", {"name": "net.lgl"}, ".lgl file"),
        ("1 Bonn\n2 Mainz\n#\n1 2", {"name": "net.tgf"}, ".tgf file"),
        ("nodedef>name\na\nb\nedgedef>node1,node2\na,b", {}, "GDF"),
        ("a,pp,b\nb,pp,c", {"format": "sif"}, "--format edgelist"),
        ("id from to note\n7 1 2\n8 2 3", {}, "3 cells"),
        (",a,b,c\na,0,2,1\nb,about 2,0,3\nc,1,3,0", {}, "line 3: the capacity 'about 2'"),
        (",a,b,Total\na,0,2,2\nb,2,0,2\nTotal,2,2,4", {}, "Remove the totals"),
        (",a,b,c,kind\na,0,2,1,x\nb,2,0,3,x\nc,1,3,0,y", {"capacity": "c"}, "adjacency matrix"),
        ('// by hand\n{"nodes": [], "edges": []}', {}, "line 1: the JSON"),
        ("1 2 3\n2 3 4", {"name": "net.adjlist"}, ".adjlist file"),
        (",a,b\na,0,2\nb,2,0\nc,1,3", {}, "no square"),
        (",a,b,c\na,0,2,1\nb,2,0,3", {}, "no square"),
        ("Bus 1 Bus 2 {}\n", {}, "delimiter='\\t'"),
        ("a b 1 {}\n", {}, "delimiter='\\t'"),
        ("1 2 3\n4 5 6\n7 8 9\n1 2 3\n4 5 6", {"format": "matrix"}, "no square"),
        (",x,y\na,1,2\nb,3,0", {"format": "matrix"}, "both a row and a column"),
        ("0 1 2\n1 0\n2 0 0", {"format": "matrix"}, "line 2"),
        (",a,b\na,0,-1\nb,-1,0", {}, "line 2: the capacity '-1' is negative"),
    ],
)
def test_refused(refusal, text, options, part):
    assert part in refusal(text, **options)


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame([[0, 7, 8], [1, 8, 9], [2, 9, 7], [3, 9, 6]]),
        pd.DataFrame({"bus0": ["a"], "bus1": ["b"], "from": [2001], "to": [2030], "capacity": [5]}),
    ],
)
def test_frames_whose_nodes_are_in_doubt(frame):
    with pytest.raises(InputError, match="which columns"):
        as_network(frame)


def test_frames_that_are_matrices():
    graph = nx.Graph([("a", "b", {"weight": 2}), ("a", "c", {"weight": 1}), ("b", "c", {"weight": 3})])
    named = nx.to_pandas_adjacency(graph)
    for frame in (named, named.replace(0, np.nan), named[["c", "a", "b"]], pd.read_csv(io.StringIO(named.to_csv()))):
        assert as_network(frame).edges() == list(graph.edges(data="weight"))
    for frame in (pd.DataFrame(named.to_numpy()), named.reset_index(drop=True)):
        with pytest.raises(InputError, match='format="matrix" or format="edgelist"'):
            as_network(frame)
        a, b, c = frame.columns
        assert as_network(frame, format="matrix").edges() == [(a, b, 2), (a, c, 1), (b, c, 3)]
    assert as_network(pd.DataFrame([[0, 1, 5], [1, 2, 6], [2, 3, 7]])).edge_count == 3
    with pytest.raises(InputError, match="which columns"):
        as_network(pd.DataFrame([[1, "pp", 2], [2, "pp", 3]]))


@pytest.mark.parametrize(
    "text", ["a 2\nb {'weight': 4}\nc {'weight': 5}\nb 0\nc 0", "#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n1 2 3\n2 3"]
)
def test_an_adjacency_list_is_named(refusal, text):
    assert "adjacency list" in refusal(text)


def test_a_ucinet_file_is_named(refusal):
    assert "UCINET DL" in refusal("DL n=2\ndata:\n0 4\n4 0")


@pytest.mark.parametrize(
    "content",
    [
        "33D32945 STP File\nSECTION Graph\nNodes 3\n" + "E 1 2 3\n" * 50 + "END\nEOF",
        "0, 100.00, 33 / case\ntitle\n1,'A',110,3\n2,'B',110,1\n0 / END\n1,2,'1',0.1,0.1,100\n0 / END\nQ",
        "LEDA.GRAPH\nstring\nint\n-1\n2\n|{a}|\n|{b}|\n1\n1 2 0 |{4}|",
        '<?xml version="1.0"?>\n<network xmlns="http://gaslib.zib.de/Gas"><pipe from="a" to="b"/></network>',
        "LEDA.GRAPH\nvoid\nint\n-1\n9\n" + "|{}|\n" * 9 + "50\n" + "1 2 0 |{4}|\n" * 50,
        '<osm version="0.6"><way id="1"/></osm>',
        '{"bus": {"1": {}}}',
        b"\x89HDF\r\n\x1a\n\0\0\xff\xfe\xfa\xfb",
    ],
)
def test_an_unknown_format_gets_no_advice_that_cannot_work(refusal, content):
    message = refusal(content)
    assert "cutnodes reads edge lists" in message and "from,to,capacity" in message
    assert "--" not in message.replace("--encoding", "") and "Put quotes" not in message
