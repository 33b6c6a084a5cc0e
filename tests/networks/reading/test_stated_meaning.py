"""What each format says about its edges, beyond their ends and one number."""

import json
import random

import networkx as nx
import pytest

from cutnodes.networks.reading.attributed import graphml_runs

CASE = """% Four buses
function mpc = four
mpc.version = '2';
mpc.bus = [ % number and type
  10 3; 20 1
  30, 1; 40 4;
];
%{
mpc.branch = [];
%}
mpc.branch = [
  10 20 0 0 0 250 300 0 0 0 1;
  20 10 0 0 0 250 300 0 0 0 1;
% 10 30 0 0 0 9 9 0 0 0 1;
  20 30 0 0 0 0 ...
     7 0 0 0 1;
  10 30 0 0 0 50 50 0 0 0 0;
  30 40 0 0 0 50 50 0 0 0 1];
mpc.dcline = [10 30 0 5 5 0 0 1 1 -9 9];
mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / 2;
"""
NATIVE = """?SNDlib native format; type: network; version: 1.0
NODES (
  a ( 1.5 2 )  # the hub
  b
  c ( 0 0 )
)
LINKS (
  L1 ( a b ) 40.00 1 2 3 ( 100 9 )
  L2 (b c) 0.00 1 2 3 ( )
)
DEMANDS (
  D1 ( a c ) 1 77 UNLIMITED
)
"""
SNDLIB_XML = """<network xmlns="http://sndlib.zib.de/network"><networkStructure>
<nodes><node id="a"/><node id="b"/><node id="c"/></nodes><links>
<link id="L1"><source>a</source><target>b</target><preInstalledModule><capacity>40</capacity></preInstalledModule>
<additionalModules><addModule><capacity>100</capacity></addModule></additionalModules></link>
<link id="L2"><source> b </source><target>c</target></link></links></networkStructure>
<demands><demand id="D1"><source>a</source><target>c</target></demand></demands></network>"""
GEXF = """<gexf xmlns="http://gexf.net/1.2" xmlns:viz="urn:viz"><graph defaultedgetype="{}">
<attributes class="edge"><attribute id="0" title="mw"><default>9</default></attribute></attributes>
<nodes><node id="0" label="a"/><node id="1" label="b"><viz:node id="x"/></node><node id="2" label="c"/></nodes><edges>
<edge source="0" target="1" weight="2.5"><attvalues><attvalue for="0" value="4"/></attvalues></edge>
<edge source="1" target="2" type="mutual"/></edges></graph></gexf>"""
YED = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="urn:y">
<key id="g" for="node" yfiles.type="nodegraphics"/><key id="e" for="edge" yfiles.type="edgegraphics"/><graph>
<node id="n0"><data key="g"><y:Shape><y:NodeLabel>Pump<y:Model/>
</y:NodeLabel></y:Shape></data></node>
<node id="n1::n0"><data key="g"><y:Shape><y:NodeLabel/><y:NodeLabel>Tank</y:NodeLabel></y:Shape></data></node>
<edge source="n0" target="n1::n0"><data key="e"><y:Line><y:EdgeLabel>40</y:EdgeLabel></y:Line></data></edge>
</graph></graphml>"""
PAIR = """<graphml xmlns:x="urn:x"><graph><node id="a"/><node id="b"/>
<edge source="a" target="b">{}</edge>{}</graph></graphml>"""
RELATIONS = '*Vertices 3\n*Edges :1 "km"\n1 2 80\n*Edges :2 "mw"\n1 2 5\n1: 2 3 70\n'
EXTENDED_SIF = """PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tINTERACTION_DATA_SOURCE
a\tcontrols\tb\tReactome

PARTICIPANT\tPARTICIPANT_TYPE\tPARTICIPANT_NAME
a\tProteinReference\tA_HUMAN
"""
TNTP = "<NUMBER OF NODES> {}\n<NUMBER OF LINKS> 2\n0 700 4 ;\n700 0 4 ;\n"


def node_link(nodes, links, **more):
    return json.dumps({"nodes": nodes, "links": links, **more})


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        (CASE, {}, "10-20 500, 20-30 inf"),
        (CASE, {"capacity": "rateB"}, "10-20 600, 20-30 7"),
        (CASE, {"capacity": "none"}, "10-20 2, 20-30 1"),
        (NATIVE, {}, "a-b 40, b-c 0"),
        (NATIVE.partition("\n")[2], {}, "a-b 40, b-c 0"),
        (SNDLIB_XML, {}, "a-b 40, b-c 0"),
        (SNDLIB_XML, {"missing": 5}, "a-b 40, b-c 5"),
        ("from,to,capacity,unit\na,b,1,GWh/d\nb,c,200,MWh/d", {}, "a-b 1000, b-c 200"),
        ("from,to,capacity,unit_of_measure\na,b,1,Gbps\nb,c,200,Mbps", {}, "a-b 1000, b-c 200"),
        ("from,to,bandwidth,bw_unit\na,b,1,Gbps\nb,c,200,Mbps", {"capacity": "bandwidth"}, "a-b 1000, b-c 200"),
        ("a b 1 Gbps\nb c 200 Mbps", {"capacity": 3}, "a-b 1000, b-c 200"),
        ("a pp b c\nb pp c\t\n", {"format": "sif"}, "a-b 1, a-c 1, b-c 1"),
        (EXTENDED_SIF, {"format": "sif"}, "a-b 1"),
        (GEXF.format("undirected"), {"capacity": "weight"}, "a-b 2.5, b-c 1"),
        (GEXF.format("undirected"), {"capacity": "mw", "label": "id"}, "0-1 4, 1-2 9"),
        (GEXF.format("directed"), {"directions": "min"}, "a-b 0, b-c 9"),
        (YED, {}, "Pump-Tank 1"),
        (YED, {"capacity": "label"}, "Pump-Tank 40"),
        (PAIR.format('<x:data key="weight">9</x:data>', '<x:edge source="a" target="b"/>'), {}, "a-b 1"),
        (PAIR.format("", '<edge xmlns="urn:y" source="a" target="b"/>'), {}, "a-b 1"),
        (PAIR.format('<data key="d"><graph><edge source="a" target="b"/></graph></data>', ""), {}, "a-b 1"),
        (PAIR.format('<data key="weight">0x1.999999999999ap-4</data>', ""), {}, "a-b 0.1"),
        (
            '<g:graphml xmlns:g="urn:g"><g:graph><g:node id="a"/><g:node id="b"/>'
            '<g:edge source="a" target="b"/></g:graph></g:graphml>',
            {},
            "a-b 1",
        ),
        ('graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 weight "10 Gbps" ] ]', {}, "0-1 10"),
        ('graph[node[id 0 label"a#"]node[id 1 label "]"]#"\nEdge[source 0 target 1]]', {}, "]-a# 1"),
        (RELATIONS, {"relation": "MW"}, "1-2 5"),
        (RELATIONS, {"relation": 1}, "1-2 80, 2-3 70"),
        (RELATIONS, {"relation": "all"}, "1-2 85, 2-3 70"),
        ('*Vertices 3\n*Arcs :1 "none"\n*Edges\n2: 1 2 5\n2: 2 3', {}, "1-2 5, 2-3 1"),
        ("Two lines\nof title\n*Vertices 3\n*Edgeslist\n1 -2 3", {}, "1-2 1, 1-3 1"),
        ("*Vertices 5 2\n*Matrix\n1 2 0\n0 0 3", {}, "1-3 1, 1-4 2, 2-5 3"),
        (TNTP.format(2), {}, "0-700 4"),
        ("a pp b c\nb pd a\na pp b\nlone", {"format": "sif"}, "a-b 1, a-c 1"),
        ("New York\tflies to\tSan Jose\t\n", {"format": "sif"}, "New York-San Jose 1"),
        (node_link([{"name": "a"}, {"name": "b"}], [{"source": 1, "target": 0, "value": 3}]), {}, "a-b 3"),
        (node_link([{"name": "a"}, {"name": "b"}], [{"source": "a", "target": "b"}]), {}, "a-b 1"),
        (node_link([{"id": "a"}, {"id": "b"}], [{"source": 0, "target": 1, "data": {"weight": 3}}]), {}, "a-b 3"),
        (node_link([{"id": [0, 1]}, {"id": 2}], [{"source": [0, 1], "target": 2.0}]), {}, "(0, 1)-2 1"),
        (
            node_link(
                [{"id": 1}, {"id": 2}], [{"source": 1, "target": 2}, {"source": 2, "target": 1}], multigraph=True
            ),
            {},
            "1-2 2",
        ),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else "",
)
def test_read(joined, text, options, edges):
    assert joined(text, **options) == edges


@pytest.mark.parametrize(
    ("text", "options", "part"),
    [
        (CASE + "mpc.branch(2, BR_STATUS) = 0;", {}, "line 21: code changes the matrix branch"),
        (CASE + "mpc.branch(:, RATE_A) = 9900;", {}, "savecase"),
        (CASE.replace("0 0 1];", "0 0 1] * 2;"), {}, "savecase"),
        (CASE[: CASE.index("  10 30 0 0 0 50")], {}, "line 11: the matrix branch"),
        (CASE.replace("30 40 0", "30 50 0"), {}, "line 18: no bus has the number 50"),
        (CASE.replace("20 10 0 0 0", "20 10 0 0"), {}, "line 13: all rows"),
        (CASE, {"capacity": "x"}, "RATE_A|RATE_B|RATE_C"),
        (NATIVE[: NATIVE.index("0.00 1 2 3 ( )")], {}, "line 9: expected"),
        (NATIVE.replace("(b c)", "(b d)"), {}, "line 9: no node has the id 'd'"),
        (GEXF.format("directed"), {}, "--directions"),
        ('<!DOCTYPE gexf [<!ENTITY a "b">]><gexf/>', {}, "entity declarations are refused"),
        (
            '<!DOCTYPE network [<!ENTITY a "b">]><network xmlns="http://sndlib.zib.de/network"/>',
            {},
            "entity declarations are refused",
        ),
        ("graph [ node [ id 0 ]\nedge [ source 0 target 0 weight 1 weight 2 ] ]", {}, "line 2: 'weight' has several"),
        ("graph [ node [ id 0 ] node [ ]\nedge [ source 0 target 1 ] ]", {}, "line 2: no node has the id 1"),
        (RELATIONS, {}, "line 5: another relation starts here. The relations are 'km', 'mw'"),
        (RELATIONS, {"relation": "kv"}, "--relation"),
        (TNTP.format(3), {}, "promises 3 nodes, but the links name 2"),
        ("a pp b\nb c", {"format": "sif"}, "line 2"),
        (node_link([{"id": 1}, {"id": 2}], [{"source": 1, "target": 2}], directed=True), {}, "edge 1: the capacity"),
        (node_link([{"id": "1"}, {"id": "0"}], [{"source": 0, "target": 1}]), {}, "edge 1: no node has the id"),
        ('{"nodes": [\n{"id": 1}', {}, "truncated"),
        ('[["a", "b"]]', {}, "node_link_data"),
        ('{"a": ' * 100_000, {}, "nested too deeply"),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else "",
)
def test_refused(refusal, text, options, part):
    assert part in refusal(text, **options)


def test_a_case_s_summary_names_what_is_left_out(parse):
    summary = parse(CASE).summary
    assert summary.startswith("4 nodes")
    for part in ("no limit for 1 of", "2 out-of-service lines", "1 line at an isolated bus"):
        assert part in summary


def test_statements_that_leave_a_case_s_branches_alone(parse):
    network = parse(CASE + "format long\ntic\nmpc.branchdc = [];\ntoc")
    assert network.edges() == parse(CASE).edges()


def test_nodes_without_edges_stay(parse):
    assert parse("a pp b\nlone", "net.sif").labels == ["a", "b", "lone"]
    assert parse('graph [ node [ label "a" ] node [ id 0 label "b" ] ]').labels == ["a", "b"]
    assert parse("graph [ node [ ] node [ id 4 ] ]").labels == [5, 4]


def test_an_edge_list_named_sif(refusal, joined):
    assert "--format sif|edgelist" in refusal("a b 5\nb c 6", "net.sif")
    assert joined("a b 5\nb c 6", "net.sif", format="edgelist") == "a-b 5, b-c 6"
    for text, options, edges in [
        ("source target type\na b pp\nc d pp", {}, "a-b 1, c-d 1"),
        ("a pp b 0.5\nb pp c 2", {"source": 1, "target": 3, "capacity": 4}, "a-b 0.5, b-c 2"),
    ]:
        assert "--format sif|edgelist" in refusal(text, "net.sif")
        assert joined(text, "net.sif", format="edgelist", **options) == edges


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.DiGraph])
def test_runs_of_graphml_give_what_the_parser_gives(parse, refusal, monkeypatch, kind):
    generator, graph = random.Random(1), kind()
    for edge in range(400):
        ends = [f"{'R&D' if edge == 200 else 'é '}{generator.randrange(60)}" for _ in range(2)]
        graph.add_edge(*ends, **generator.choice([{}, {"weight": edge / 8}, {"note": '"a" b', "weight": 0.5}]))
    nx.set_node_attributes(graph, {node: node.upper() for node in graph}, "town")
    hidden = "<!--" + '<node id="hidden"/>' * 50 + "-->"
    text = (
        "\n".join(nx.generate_graphml(graph))
        .replace("&#233;", "é")
        .replace("&#201;", "É")
        .replace("<edge ", hidden + "<edge ", 1)
    )
    options = {"missing": 7, "directions": "min", "label": "town"}

    def outcome():
        network = parse(text, **options)
        return network.labels, network.edges(), network.summary, refusal(text), refusal(text.replace("</graph>", ""))

    assert len(list(graphml_runs.find(text.encode()))) >= 3
    in_bulk = outcome()
    monkeypatch.setattr(graphml_runs, "find", lambda _: iter(()))
    assert in_bulk == outcome()


@pytest.mark.parametrize(
    "units", [("t", "kg"), ("mgd", "gpm"), ("bcm", "mcm"), ("Gigabit", "Megabit"), ("l/s", "gal/h")]
)
def test_units_that_are_not_converted_are_refused(refusal, units):
    assert "different units" in refusal("from,to,capacity,unit\na,b,1,{}\nb,c,200,{}".format(*units))


def test_a_unit_column_that_is_ignored_is_named(parse):
    assert "whatever 'unit' says" in parse("from,to,capacity,unit\na,b,1,North\nb,c,200,South").summary


def test_a_sum_within_a_branch_is_refused(refusal):
    case = "mpc.bus = [1 3; 2 1];\nmpc.branch = [1 2 0.01 + 0.02 0.1 0 100 0 0 0 0 1];\n"
    assert "line 2: code changes the matrix branch" in refusal(case)


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        ("% bip unweighted\n% 3 2 2\n1 1\n1 2\n2 1", {}, "L1-R1 1, L1-R2 1, L2-R1 1"),
        ("% bip positive\n1 3 5 1999\n2 3 6 2000", {}, "1-3 5, 2-3 6"),
        ("% asym posweighted\n1 2 7\n2 1 2", {"directions": "min"}, "1-2 2"),
        ("% BIP unweighted\n1 1\n1 2", {}, "L1-R1 1, L1-R2 1"),
        ("SRC pp DST\nDST pp EGFR", {"format": "sif"}, "DST-EGFR 1, DST-SRC 1"),
        ("a interaction b\nb interaction c", {"format": "sif"}, "a-b 1, b-c 1"),
        ("a effect b\nb pp c", {"format": "sif", "header": False}, "a-b 1, b-c 1"),
        ("node1 typeA node2\nnode2 typeB node3\nnode0", {"format": "sif"}, "node1-node2 1, node2-node3 1"),
        ("gene relation partner\na pp b", {"format": "sif"}, "a-b 1"),
        ("x y z\na pp b", {"format": "sif", "header": True}, "a-b 1"),
        ("#No\tA\tB\tScore\n1\ta\tb\t5\n2\tb\tc\t6", {"header": True, "capacity": 4}, "a-b 5, b-c 6"),
        ("# from,to,capacity\na,b,5", {"header": True}, "a-b 5"),
        ("# A,B\nx,y\np,q", {"header": True}, "p-q 1, x-y 1"),
        ("#Gene A Gene B Score\nx y 3\ny z 4", {"header": True}, "x-y 3, y-z 4"),
        ("#left right\na b\nc d", {"header": True}, "a-b 1, c-d 1"),
        ("% x y mw\n% exported today\n1 2 5\n3 4 6", {"header": True}, "1-2 5, 3-4 6"),
        ("# my graph\nleft right\na b", {"header": True}, "a-b 1"),
        (GEXF.format("directed").replace("mutual", "road"), {"directions": "min"}, "a-b 0, b-c 0"),
        (
            node_link([{"id": 1}, {"id": 2}], [{"source": 1, "target": 2, "directed": False}], directed=True),
            {"directions": "min", "one_way": "none"},
            "1-2 0",
        ),
        (
            node_link([{"id": 1}, {"id": 2}], [{"source": 1, "target": 2, "directed": 1}]),
            {"directions": "min"},
            "1-2 0",
        ),
        (CASE.replace("250 300", "1e10 300", 1), {}, "10-20 inf, 20-30 inf"),
        (
            CASE + "mpc.switch = [10 30 0 0 1 8 1; 10 30 0 0 0 9 1; 10 30 0 0 1 9 0];",
            {},
            "10-20 500, 10-30 8, 20-30 inf",
        ),
    ],
)
def test_what_a_file_states_is_not_overruled(joined, text, options, edges):
    assert joined(text, **options) == edges


def test_konect_s_arcs_are_directed(parse):
    assert parse("% asym unweighted\n1 2\n2 3").is_directed


@pytest.mark.parametrize(
    "code",
    [
        "mpc.branch(find(mpc.branch(:, 6) == 0), 6) = 100;",
        "mpc.branch(:, 6) *= 2;",
        "mpc.branch(:, [BR_R RATE_A]) = 1;",
        "mpc.branch(:, BR_R) = [];",
        "mpc.branch = [mpc.branch; 10 30 0 0 0 5 5 0 0 0 1];",
        "mpc = scale_ratings(mpc, 2);",
        "[mpc, order] = reorder(mpc);",
        "mpc.('branch')(1, 6) = 0;",
        "eval('mpc.branch(1, 6) = 0');",
        "update_ratings",
        "if (1) mpc.branch(1, 6) = 9; end",
        "for k = 1:2 mpc.branch(k, 6) = 9; end",
        "BR_X = 6;",
        "if 1, mpc.bus(2, 2) = 4; end",
        "name = '100%'; mpc.switch(1, 5) = 0;",
    ],
)
def test_a_case_with_code_that_may_change_it_is_refused(refusal, code):
    assert "line 21: code" in refusal(CASE + code)


def test_code_that_leaves_the_network_alone(parse):
    code = """[F_BUS, T_BUS, BR_R, BR_X, ...
        BR_B] = idx_brch;
    Vbase = mpc.bus(1, BASE_KV) * 1e3;
    mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;
    mpc.bus_name = {'A (50%'; 'it''s ]'};
    fixed = 0;
    if fixed
        k = find(isinf(mpc.gen(:, QMIN)));
        mpc.gen(k, PMIN) = mpc.gen(k, PG)';
    end
    mpc.storage = [10 1 2];
    end
    """
    network = parse(CASE + code)
    assert network.edges() == parse(CASE).edges()
    assert "left out 1 row of mpc.storage" in network.summary
