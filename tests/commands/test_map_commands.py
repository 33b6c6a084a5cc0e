"""What `draw` shows of each answer, and the commands that ignore capacities."""

import json
from xml.etree import ElementTree

import pytest

RING = "id,from,to,capacity,km\nL1,a,b,5,1\nL2,b,c,3,1.5\nL3,a,c,1,9\nL4,c,d,9,2\n"


@pytest.fixture
def drawn(run, folder):
    (folder / "ring.csv").write_text(RING)

    def drawn(*words):
        result = run("draw", *words, "-o", "map.svg")
        assert result.status == 0, result.err
        return " ".join(element.text or "" for element in ElementTree.parse("map.svg").findall(".//{*}text"))

    return drawn


@pytest.mark.parametrize(
    ("words", "part"),
    [
        ("a c --title $5% --unit MW", "minimum cut of 4 MW between a and c"),
        ("a c --min-cuts 5 --below 7 --unit MW", "2 cuts with a capacity of 4 to 6 MW from a to c"),
        ("a c --min-cuts 1 --below 7", "The first cut with a capacity of 4"),
        ("a c --groups groups.csv", "pole: L2, L3"),
        ("a c --outages links --worst 2", "Without 2 links, 0 is left"),
        ("a c --best-upgrades", "How each link's upgrade raises"),
        ("a c --reach 6 --title Mine", "A plan for a flow of 6 from a to c. It adds 1 link."),
        ("a d --node-cut", "The loss of 1 node parts a from d"),
        ("a d --paths links --length km --unit km", "a length of 4.5 km"),
    ],
)
def test_each_answer_is_drawn(drawn, folder, words, part):
    (folder / "groups.csv").write_text("id,group\nL2,pole\nL3,pole\n")
    assert part in drawn("ring.csv", "--id", "id", *words.split())


@pytest.mark.parametrize(
    ("words", "part"),
    [
        ("--node-cut --paths links", "either --node-cut or --paths"),
        ("--outages links --worst 2 --groups g.csv", "either --groups or --worst"),
        ("--node-cut --groups g.csv", "--groups goes with --outages"),
        ("--candidates c.csv", "--candidates goes with --best-upgrades or --reach"),
        ("--min-cuts 0", "from 1 up"),
    ],
)
def test_options_that_would_have_no_effect_are_refused(run, words, part):
    result = run("draw", "absent.csv", *words.split(), "-o", "map.svg")
    assert result.status == 2 and part in result.err[-1]


@pytest.mark.parametrize("words", ["--outages links --worst 2", "--reach 6"])
def test_the_best_answer_is_drawn_when_the_time_runs_out(run, folder, words):
    (folder / "ring.csv").write_text(RING)
    result = run("draw", "ring.csv", "a", "c", *words.split(), "--time-limit", 0, "-o", "map.svg")
    assert result.status == 1 and "time limit" in result.err[-1]
    assert "found in time" in (folder / "map.svg").read_text(encoding="utf-8")


def test_paths_by_length(run, folder):
    (folder / "ring.csv").write_text(RING)
    assert json.loads(run("paths", "ring.csv", "a", "d", "--json").out) == {"paths": [list("acd")], "lengths": [2]}
    result = run("paths", "ring.csv", "a", "d", "--length", "km")
    assert result.out == "path,node\n1,a\n1,b\n1,c\n1,d\n" and "a length of 4.5 in all" in result.err[-1]


def test_tables_show_labels_beside_ids(run, folder):
    nodes = "".join(
        f'node [ id {number} label "{name}" ] ' for number, name in enumerate(["Paris", "Ohio", "Ohio", "X"])
    )
    (folder / "net.gml").write_text(f"graph [ {nodes} edge [ source 0 target 1 ] edge [ source 1 target 3 ] ]")
    assert run("node-cut", "net.gml", "Paris", "X").out == "node,label\n1,Ohio\n"
    assert run("paths", "net.gml", "Paris", "X").out == "path,node,label\n1,0,Paris\n1,1,Ohio\n1,3,X\n"
    assert run("outages", "net.gml", "Paris", "X").err[-1] == "a maximum flow of 1 from 0 ('Paris') to 3 ('X')"


@pytest.mark.parametrize("is_two_way", [False, True])
def test_a_max_files_own_ends_are_taken_as_by_flow(run, drawn, folder, is_two_way):
    arcs = [(1, 2), (1, 3), (2, 4), (3, 4), (4, 5)]
    arcs += [(v, u) for u, v in arcs] * is_two_way
    lines = "".join(f"a {u} {v} 3\n" for u, v in arcs)
    (folder / "net.max").write_text(f"p max 5 {len(arcs)}\nn 1 s\nn 4 t\n{lines}")
    assert run("flow", "net.max").out == "6\n" and run("node-cut", "net.max").out == "node\n2\n3\n"
    assert json.loads(run("paths", "net.max", "--json").out)["paths"] == [[1, 2, 4], [1, 3, 4]]
    assert ("cut of 6 between 1 and 4" if is_two_way else "from 1 to 4 is 6") in drawn("net.max")


def test_zones_are_heeded_or_refused(run, drawn, folder):
    links = [(1, 2, 50), (2, 3, 50), (1, 4, 10), (4, 3, 10)]
    rows = "".join(f"{u} {v} {capacity} ;\n{v} {u} {capacity} ;\n" for u, v, capacity in links)
    head = "<NUMBER OF ZONES> 3\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 4\n<NUMBER OF LINKS> 8\n<END OF METADATA>\n"
    (folder / "net.tntp").write_text(f"{head}~ init_node term_node capacity ;\n{rows}")
    assert "from 1 to 3 is 10" in drawn("net.tntp", 1, 3) and run("node-cut", "net.tntp", 1, 3).out == "node\n4\n"
    for words in (("node-cut", "net.tntp"), ("draw", "net.tntp", "-o", "map.svg")):
        result = run(*words)
        assert result.status == 2 and "--directions max" in result.err[-1]
