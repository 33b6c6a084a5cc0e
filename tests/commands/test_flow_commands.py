"""The commands for sets, amounts, link ids, node cuts and paths."""

import json
from pathlib import Path

import pytest

LINES = "name,from,to,mw,oneway\nL1,a,b,4,no\nL2,a,b,3,no\n=L3,b,c,5,no\nL4,d,c,2,yes\nL5,a,d,9,no\n"
READ = ("lines.csv", "--capacity", "mw", "--one-way", "oneway")


@pytest.fixture(autouse=True)
def lines(folder):
    Path("lines.csv").write_text(LINES)


def test_one_way_links_and_ids(run):
    assert (run("flow", *READ, "a", "c").out, run("flow", *READ, "c", "a").out) == ("7\n", "5\n")
    assert run("cut", *READ, "c", "a").out == "source,target,capacity\nc,b,5\n"
    assert run("cut", *READ, "c", "a", "--id", "name").out == "id,source,target,capacity\n'=L3,c,b,5\n"
    assert run("cut", *READ, "--from", "b", "c", "--to", "a,d", "--links").out.split() == [
        *("id,source,target,capacity", "0,b,a,4", "1,b,a,3")
    ]
    assert run("flow", *READ, "a", "c", "--flows", "--id", "name").out.split() == [
        *("id,source,target,capacity,flow", "L1,a,b,4,4", "L2,a,b,3,1", "'=L3,b,c,5,5", "L4,d,c,2,2", "L5,a,d,9,2")
    ]


@pytest.mark.parametrize(
    "text",
    [
        "c,6\nb,1.5\nc,2",
        "\ufeffbus;MW\r\nc;8\r\nb;1,5\r\n;\r\n",
        "# loads\nc 8\n\nb   1.5\n",
        'node\tload\n"c"\t8\nb\t1.5\t\n',
    ],
)
def test_a_file_of_demands(run, text):
    Path("loads").write_text(text, encoding="utf-8")
    result = run("flow", *READ, "--from", "a", "--to", "loads", "--short")
    assert result.out == "node,shortfall\nc,1\n" and result.err[-1] == "a shortfall of 1 at 1 node"
    answer = json.loads(run("cut", *READ, "--from", "a", "--to", "loads", "--json").out)
    assert (answer["value"], answer["target"], answer["short"]) == (8.5, ["c", "b"], [{"node": "c", "shortfall": 1}])


def test_ranges_files_of_names_and_a_files_own_ends(run):
    Path("net.max").write_text("p max 4 3\nn 1 s\nn 4 t\na 1 3 5\na 2 3 1\na 3 4 9\n")
    Path("names.txt").write_text("node\n1\n2\n")
    assert [run("flow", "net.max", "--from", side, "--to", 4).out for side in ("1-2", "names.txt")] == ["6\n"] * 2
    assert (run("flow", "net.max").out, run("cut", "net.max").out) == ("5\n", "source,target,capacity\n1,3,5\n")


def test_node_cuts_paths_and_single_links(run):
    assert run("node-cut", *READ, "a", "c").out == "node\nb\nd\n"
    assert json.loads(run("node-cut", *READ, "c", "a", "--json").out) == {"value": 1, "nodes": ["b"], "side": ["c"]}
    assert run("paths", *READ, "c", "a").out == "path,node\n1,c\n1,b\n1,a\n"
    paths = json.loads(run("paths", *READ, "a", "b", "--of", "nodes", "--json").out)["paths"]
    assert paths == [["a", "b"], ["a", "b"], ["a", "d", "c", "b"]]
    assert run("blocks", "grid.csv", "--links").out.split("\n")[1:] == ["3,'=1+1,<b>,4", '4,<b>,"a, b",inf', ""]


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        (("flow",), "", "both its ends"),
        (("flow", "--from", "a"), "", "both --from and --to"),
        (("flow", "a", "c", "--from", "a", "--to", "c"), "", "or else two nodes"),
        (("flow", "a", "c", "--short"), "", "--short needs"),
        (("flow", "--from", "a", "--to", "absent.txt"), "", "no file of that name"),
        (("flow", "--from", "a", "--to", "side"), "", "side names no node"),
        (("flow", "--from", "a", "--to", "side"), "x\nc", "side, line 1: unknown node 'x'"),
        (("flow", "--from", "a", "--to", "side"), "x,1\nc,2", "side, line 1: unknown node 'x'"),
        (("flow", "--from", "a", "--to", "side"), "c,1\nb,-2", "line 2: the demand '-2' is negative"),
        (("flow", "--from", "a", "--to", "side"), "c;1,500", "plain numbers such as 1500 or 1.5"),
        (("flow", "--from", "a", "--to", "side"), "c,1\nb", "line 2: the demand is missing"),
        (("flow", "--from", "a", "--to", "side"), "c,1,2", "perhaps its demand"),
        (("flow", "--from", "a", "--to", "side"), "c\na", "overlap"),
        (("flow", "--from", "a", "--to", "side", "-o", "side"), "c", "already uses that file"),
        (("cut", "--from", "a", "--to", "c", "--solver", "gus"), "", "no cut between sets"),
        (("node-cut", "a", "b"), "", "neighbours"),
        (("tree",), "", "A cut tree needs an undirected network"),
    ],
)
def test_bad_input(run, arguments, text, message):
    Path("side").write_text(text)
    result = run(arguments[0], *READ, *arguments[1:])
    assert result.status == 2 and message in result.err[-1] and not result.out


def test_outages_and_upgrades(run):
    assert run("outages", *READ, "a", "c", "--id", "name").out.split()[:3] == [
        *("id,source,target,capacity,flow,loss", "'=L3,b,c,5,2,5", "L1,a,b,4,5,2")
    ]
    assert run("outages", "grid.csv", "--of", "nodes").out.split("\n")[:2] == ["node,loss,parted", "<b>,4.6,3"]
    answer = json.loads(run("best-upgrades", *READ, "a", "c", "--json").out)
    assert answer["value"] == 7 and [row["gain"] for row in answer["upgrades"]] == [2, 2, 0, 0, 0]
    Path("new.csv").write_text("id,source,target,capacity\nN1,a,c,0.5\n")
    assert run("best-upgrades", *READ, "a", "c", "--candidates", "new.csv").out.split()[1:] == ["N1,a,c,0.5,7.5,0.5"]


@pytest.mark.parametrize(
    ("text", "options", "printed"),
    [
        ("bus;site\nb;x\nd;x\nd;y\nc;\n", ("--of", "nodes"), "group,flow,loss\nx,0,7\ny,5,2\n"),
        ("line,km,pylon\nL1,3,p\nL2,3,p\n", ("--group-by", "pylon"), "group,flow,loss\np,2,5\n"),
        ("line,km,pylon\nL1,3,p\n", (), "--group-by: 'km', 'pylon'"),
        ("Group,line\np,L1\np,L2\n", (), "group,flow,loss\np,2,5\n"),
        ("pylon,line\np,L1\np,L2\n", ("--group-by", "pylon"), "group,flow,loss\np,2,5\n"),
        ("pylon,line\np,L1\n", (), "If 'pylon' has the groups, name it with --group-by."),
        ("L1,p\nL2,p\n", (), "must be a header"),
        ("bus,site\nb,x\n", (), "line 2: unknown link 'b'. For groups of nodes, use --of nodes."),
    ],
)
def test_a_file_of_groups(run, text, options, printed):
    Path("groups.csv").write_text(text)
    result = run("outages", *READ, "a", "c", "--id", "name", "--groups", "groups.csv", *options)
    assert printed == result.out or (result.status == 2 and printed in result.err[-1])


TWO_BONNS = """graph [
node [id 1 label "Bonn"] node [id 2 label "Bonn"] node [id 3 label "Köln"]
edge [source 1 target 2] edge [source 2 target 3]
]"""


@pytest.mark.parametrize(
    ("words", "table"),
    [
        ("cut 2 Köln", "source,target,capacity,source_label,target_label\n2,3,1,Bonn,Köln\n"),
        ("groups 1", "node,group,label\n1,1,Bonn\n2,1,Bonn\n3,1,Köln\n"),
        ("worst-outages --from 1 2 --to 3 -k 1 --of nodes", "k,failed,flow,loss,failed_label\n1,2,0,1,Bonn\n"),
        ("outages 2 Köln --of nodes", "node,flow,loss,label\n2,0,1,Bonn\n3,0,1,Köln\n1,1,0,Bonn\n"),
        ("tree", "source,target,capacity\n2,1,1\n3,2,1\n"),
    ],
)
def test_nodes_that_go_by_id_are_shown_with_their_labels(run, folder, words, table):
    (folder / "towns.gml").write_text(TWO_BONNS, encoding="utf-8")
    command, *rest = words.split()
    assert run(command, "towns.gml", *rest).out == table


@pytest.mark.parametrize("more", [(), ("--solver", "gus")])
def test_cut_takes_a_files_own_ends_also_where_its_directions_agree(run, folder, more):
    (folder / "both.max").write_text("p max 3 4\nn 1 s\nn 2 t\na 1 2 5\na 2 1 5\na 2 3 1\na 3 2 1\n")
    assert run("flow", "both.max").out == "5\n"
    assert run("cut", "both.max", *more).out == "source,target,capacity\n1,2,5\n"
