import csv
import inspect
import io
import json
import re
import shlex
from decimal import Decimal

import pytest

import cutnodes
from cutnodes.commands.parser import build_parser
from cutnodes.commands.parsers import shared_options
from cutnodes.generators.families import FAMILIES


def rows(result):
    assert result.status == 0, result.err
    return list(csv.reader(io.StringIO(result.out)))


def document(result):
    return json.loads(result.out, parse_float=Decimal, parse_constant=pytest.fail)


def test_tree_prints_exact_csv_and_one_line_on_what_it_read(run):
    result = run("tree", "grid.csv")
    header, *edges = rows(result)
    assert header == ["source", "target", "capacity"]
    assert sorted(edge[2] for edge in edges) == ["0.3", "4", "5.1", "inf"]
    assert {node for edge in edges for node in edge[:2]} == {"Bonn", "Köln", "'=1+1", "<b>", "a, b"}
    assert len(result.err) == 1 and result.err[0].startswith("grid.csv: 5 nodes, 5 edges")


def test_json_is_valid_and_exact(run, folder):
    tree = document(run("tree", "grid.csv", "--json"))
    assert tree["nodes"] == ["Bonn", "Köln", "=1+1", "<b>", "a, b"]
    assert {edge["capacity"] for edge in tree["edges"]} == {Decimal("0.3"), 4, Decimal("5.1"), "inf"}
    (folder / "fine.txt").write_text("1 2 1.000000000000000001\n")
    assert document(run("flow", "fine.txt", 1, 2, "--json"))["value"] == Decimal("1.000000000000000001")


def test_flow_and_its_cut(run):
    assert run("flow", "grid.csv", "Bonn", "<b>").out == "0.3\n"
    assert run("flow", "grid.csv", "a, b", "<b>").out == "inf\n"
    cut = document(run("flow", "grid.csv", "<b>", "=1+1", "--json", "--solver", "maxflow_full"))
    assert {"source": "<b>", "target": "=1+1", "flow": 4} in cut.pop("flows")
    edges = [{"source": "<b>", "target": "=1+1", "capacity": 4}]
    assert cut == {"source": "<b>", "target": "=1+1", "value": 4, "side": ["<b>", "a, b"], "edges": edges}


def test_cut_of_a_pair_and_of_the_whole_network(run):
    assert rows(run("cut", "grid.csv", "--threads", 1, "<b>", "=1+1"))[1:] == [["<b>", "'=1+1", "4"]]
    assert sorted(rows(run("cut", "grid.csv"))[1:]) == [["Bonn", "'=1+1", "0.1"], ["Köln", "'=1+1", "0.2"]]


def test_a_node_that_looks_like_an_option_follows_two_dashes(run, folder):
    (folder / "signs.csv").write_text("source,target,capacity\n--a,-b,3\n")
    assert run("flow", "signs.csv", "--", "--a", "-b").out == "3\n"
    assert document(run("cut", "signs.csv", "--json", "--", "--a", "-b"))["side"] == ["--a"]


def test_pairs_keep_their_order_and_repeats(run, folder):
    (folder / "pairs.csv").write_text("source,target\n<b>,=1+1\nBonn,Köln\n<b>,'=1+1\n", encoding="utf-8")
    assert [row[2] for row in rows(run("pairs", "grid.csv", "pairs.csv"))] == ["flow", "4", "5.1", "4"]
    (folder / "pairs.csv").write_text("source,target\nBonn,<b>\nBonn,Bon\n")
    assert "pairs.csv, line 3: unknown node 'Bon'" in run("pairs", "grid.csv", "pairs.csv").err[-1]


def test_matrix_and_groups(run):
    assert run("matrix", "grid.csv", "--nodes", "=1+1", "Bonn").out == ("node,'=1+1,Bonn\n'=1+1,0,0.3\nBonn,0.3,0\n")
    assert document(run("matrix", "grid.csv", "--json"))["flows"][4] == [*[Decimal("0.3")] * 2, 4, "inf", 0]
    assert document(run("groups", "grid.csv", 4, "--json"))["groups"] == [
        ["=1+1", "<b>", "a, b"],
        ["Bonn", "Köln"],
    ]
    assert rows(run("groups", "grid.csv", "inf"))[:4] == [
        ["node", "group"],
        ["<b>", "1"],
        ["a, b", "1"],
        ["Bonn", "2"],
    ]


def test_blocks(run):
    assert "largest block: 3 of 5 nodes (60.0%)" in run("blocks", "grid.csv").out
    found = document(run("blocks", "grid.csv", "--json"))
    assert (found["count"], found["cut_nodes"], found["splitting_pays"]) == (3, ["=1+1", "<b>"], True)
    assert found["members"][0] == ["Bonn", "Köln", "=1+1"] and len(found["bridges"]) == 2


def test_upgrade(run):
    assert "pairs that gain from more: 7 of 10" in run("upgrade", "grid.csv", "Bonn", "=1+1").out
    gains = rows(run("upgrade", "grid.csv", "Bonn", "=1+1", "--list"))
    assert ["Köln", "'=1+1", "0.3", "5.2", "5"] in gains and ["Bonn", "'=1+1", "0.3", "inf", "inf"] in gains
    found = document(run("upgrade", "grid.csv", "Bonn", "=1+1", "--list", "--json"))
    assert (found["limit"], found["pair_count"], len(found["pairs"])) == (5, 7, 7)


def test_vary_multiplies_the_lists_of_capacities(run):
    edges = ("--edge", "Bonn", "<b>", "0.05", "inf", "--edge", "Köln", "=1+1", 0, 1)
    assert run("vary", "grid.csv", *edges, "--pair", "Köln", "<b>").out == (
        "capacity_1,capacity_2,source,target,flow\n"
        "0.05,0,Köln,<b>,0.15\n0.05,1,Köln,<b>,1.15\ninf,0,Köln,<b>,5\ninf,1,Köln,<b>,6\n"
    )
    assert len(document(run("vary", "grid.csv", *edges, "--json"))["pairs"]) == 4 * 10


def test_saved_trees_answer_without_solving(run, folder, monkeypatch):
    assert run("tree", "grid.csv", "-o", "tree.csv", "--save", "grid.cuttree").out == ""
    questions = [("flow", "=1+1", "Bonn", "--json"), ("cut",), ("matrix",), ("groups", 1), ("tree",)]
    answers = [run(name, "grid.csv", *rest).out for name, *rest in questions]
    monkeypatch.delattr("cutnodes.solvers.registry.Solver.prepare")
    assert [run(name, "grid.cuttree", *rest).out for name, *rest in questions] == answers
    assert run("flow", "tree.csv", "=1+1", "Bonn", "--format", "tree").out == "0.3\n"
    assert "does not know the network's edges" in run("cut", "tree.csv", "--format", "tree").err[-1]
    assert "--capacity does not apply" in run("cut", "grid.cuttree", "--capacity", "none").err[-1]


def test_verify_exits_with_1_and_names_the_edge(run, folder):
    run("tree", "grid.csv", "-o", "tree.csv", "--save", "grid.cuttree")
    assert run("verify", "grid.csv", "tree.csv").status == run("verify", "grid.csv", "grid.cuttree").status == 0
    (folder / "wrong.csv").write_bytes((folder / "tree.csv").read_bytes().replace(b",4\n", b",4.5\n"))
    result = run("verify", "grid.csv", "wrong.csv", "--json")
    assert result.status == 1 and sorted(document(result)["edge"]) == ["<b>", "=1+1"]


def test_generate_writes_what_the_library_generates(run):
    assert run("generate", "path", "--n", 100, "--k", 25, "--density", 0.5, "--seed", 3, "-o", "p.cut").status == 0
    assert cutnodes.read("p.cut").edges() == cutnodes.generate("path", n=100, k=25, m=124, seed=3).edges()


def test_draw(run, folder):
    assert run("draw", "grid.csv", "Bonn", "<b>", "-o", "grid.svg").status == 0
    assert "between Bonn and &lt;b&gt;" in (folder / "grid.svg").read_text(encoding="utf-8")


def test_draw_a_map(run, folder):
    (folder / "path.csv").write_text("id,from,to,mw\nL1,a,b,5\nL2,b,c,3")
    (folder / "pos.csv").write_text("node,x,y\na,0,0\nb,1,1\nc,2,0")
    for words, part in [
        ("a c --pos pos.csv", "The maximum flow from a to c is 3"),
        ("--pos pos.csv", "a minimum cut of 1 link"),
        ("--from a b --to c", "from a and b to c"),
        ("a c --directions keep", "b → c"),
        ("a c --id id --outages links --pos pos.csv", "2 of 2 links make a difference"),
        ("--outages nodes", "the sum of all pairs"),
    ]:
        assert run("draw", "path.csv", *words.split(), "-o", "map.svg").status == 0
        assert part in (folder / "map.svg").read_text(encoding="utf-8")
    assert "none of the nodes" in run("draw", "grid.csv", "--pos", "pos.csv", "-o", "map.svg").err[-1]


def test_reproduce_hands_on_its_arguments_and_its_status(run, monkeypatch):
    monkeypatch.setattr("cutnodes.workflow.launch.reproduce", len)
    assert run("reproduce", "--configfile", "my.yaml", "tables").status == 3


@pytest.mark.parametrize("nodes", [0, 1])
def test_a_network_without_a_pair(run, folder, nodes):
    (folder / "bare.cut").write_text(f"p cut {nodes} 0\n")
    assert run("tree", "bare.cut").out == "source,target,capacity\n"
    assert document(run("tree", "bare.cut", "--json")) == {"nodes": [1] * nodes, "edges": []}
    assert document(run("matrix", "bare.cut", "--json"))["flows"] == [[0]] * nodes
    assert document(run("groups", "bare.cut", 1, "--json"))["groups"] == [[1]] * nodes
    assert document(run("blocks", "bare.cut", "--json"))["members"] == []
    assert len(rows(run("groups", "bare.cut", 1))) == len(rows(run("matrix", "bare.cut"))) == 1 + nodes
    assert run("cut", "bare.cut").status == 2


def test_visible_rounding_is_refused(run, folder):
    (folder / "wide.txt").write_text("1 2 1e17\n2 3 0.123456\n")
    result = run("tree", "wide.txt")
    assert result.status == 2 and result.err[0].startswith("cutnodes: error: wide.txt, line 2")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("tre grid.csv", "Did you mean 'tree'"),
        ("tree absent.csv", "absent.csv"),
        ("tree absent.csv --solver guss", "Did you mean 'gus'"),
        ("tree absent.csv --solver maxflow", "not a cut tree solver"),
        ("tree absent.csv --threads 0", "threads is 0"),
        ("tree absent.csv --threads many", "--threads"),
        ("tree absent.csv --threshold 80", "from 0 to 1"),
        ("tree absent.csv -o no/tree.csv", "no folder no"),
        ("tree absent.csv -o .", "it is a folder"),
        ("tree absent.csv -o same --save same", "already uses"),
        ("tree grid.csv -o ./grid.csv", "already uses"),
        ("tree grid.csv --capacity mw", "'mw'"),
        ("tree grid.csv --directions both", "min, max, sum"),
        ("tree grid.csv --bogus", "--bogus"),
        ("flow absent.csv a b --solver gus", "not a single flow solver"),
        ("flow grid.csv Bonn Bonn", "both nodes are 'Bonn'"),
        ("flow grid.csv Bonn köln", "Did you mean 'Köln'"),
        ("cut grid.csv Bonn", "name two nodes"),
        ("cut grid.csv Bonn Trier", "unknown node 'Trier'"),
        ("matrix grid.csv --nodes Trier", "unknown node 'Trier'"),
        ("pairs - -", "only one"),
        ("groups absent.csv -1", "from 0 up"),
        ("upgrade grid.csv Bonn Trier", "unknown node 'Trier'"),
        ("vary absent.csv --edge a b", "one or more capacities"),
        ("vary absent.csv --edge a b much", "'much'"),
        ("vary grid.csv --edge Bonn Köln 1 --pair Bonn Trier", "unknown node 'Trier'"),
        ("draw absent.csv -o picture.doc", ".png"),
        ("verify grid.csv absent.csv", "absent.csv"),
        ("generate pth --n 10", "Did you mean 'path'"),
        ("generate path --n 10 --k 11 --m 20", "k"),
        ("generate path --n 10 --k 5 --m 100", "100"),
        ("generate path --n 10 --k 5 --density nan", "density"),
        ("compare absent other", "absent"),
    ],
)
def test_bad_input_is_refused_before_any_work(run, folder, monkeypatch, line, words):
    monkeypatch.delattr("cutnodes.solvers.registry.Solver.prepare")
    result = run(*shlex.split(line))
    assert (result.status, result.out) == (2, "") and words in result.err[-1]
    assert [path.name for path in folder.iterdir()] == ["grid.csv"]


def test_the_help_names_what_the_tables_hold():
    assert set(FAMILIES) <= set(re.findall(r"\w+", shared_options.FAMILIES_HELP))
    assert sorted(["path", *shared_options.READING]) == sorted(inspect.signature(cutnodes.read).parameters)


def test_the_manual_names_every_command_and_option(run, checkout):
    manual = (checkout / "docs" / "commands.md").read_text(encoding="utf-8")
    for name in build_parser()[1]:
        assert f"cutnodes {name}" in manual
        for option in re.findall(r"^  (?:-\w[ A-Z]*, )?(--\w+)", run(name, "--help").out, re.MULTILINE):
            assert option in manual


def test_the_real_networks_give_the_expected_figures(run, real_graphs):
    with (real_graphs / "expected.csv").open() as stream:
        for expected in csv.DictReader(stream):
            reading = (real_graphs / expected["file"], *expected["options"].split())
            result = run("tree", *reading, "--save", "real.cuttree")
            weights = [Decimal(edge[2]) for edge in rows(result)[1:]]
            assert f"{int(expected['nodes']):,} nodes, {int(expected['node_pairs']):,} edges" in "".join(result.err)
            assert len(weights) + 1 == int(expected["nodes"])
            assert sum(weights) == Decimal(expected["tree_weight_sum"])
            assert max(weights) == Decimal(expected["tree_weight_max"])
            assert f"largest block: {int(expected['largest_block']):,} of" in run("blocks", "real.cuttree").out


def test_a_name_that_promises_another_format_gets_a_warning(run):
    assert "without --json" in run("tree", "grid.csv", "-o", "tree.json").err[0]
    assert "not a workbook" in run("matrix", "grid.csv", "-o", "flows.XLSX").err[0]
    assert "warning" not in run("tree", "grid.csv", "-o", "tree.json", "--json").err[0]
    for name in ("tree.graphml", "tree.geojson", "tree.csv.gz"):
        assert f"{name} will be CSV" in run("tree", "grid.csv", "-o", name).err[0]
    assert "tree.graphml will be a saved tree" in run("tree", "grid.csv", "--save", "tree.graphml").err[0]


def test_a_refusal_names_flags(run, folder):
    (folder / "roads.csv").write_text("from,to,km\na,b,5\nb,c,6")
    result = run("tree", "roads.csv")
    assert result.status == 2 and "--capacity km" in result.err[0]
    assert len(run("tree", "roads.csv", "--capacity", "km").err) == 1


def test_a_printed_tree_and_a_saved_one_are_not_mistaken_for_each_other(run, folder):
    refused = run("tree", "grid.csv", "-o", "grid.cuttree")
    assert refused.status == 2 and "--save grid.cuttree" in refused.err[-1]
    assert not (folder / "grid.cuttree").exists()
    refused = run("tree", "grid.csv", "--save", "tree.csv")
    assert refused.status == 2 and "-o tree.csv" in refused.err[-1]
    assert not (folder / "tree.csv").exists()
    run("tree", "grid.csv", "-o", "tree.csv", "--save", "grid.cuttree")
    assert run("flow", "tree.csv", "=1+1", "Bonn").out == "0.3\n"
    with pytest.raises(cutnodes.InputError, match=r"saved tree.*load_tree"):
        cutnodes.read("grid.cuttree")


def test_the_global_cut_builds_a_tree_only_if_a_solver_is_named(run, monkeypatch):
    from_tree = run("cut", "grid.csv", "--solver", "gus")
    monkeypatch.delattr("cutnodes.commands.subject.cut_tree")
    direct = run("cut", "grid.csv", "--threads", 2)
    assert direct.out == from_tree.out and len(direct.err) == 2 and direct.err[1].startswith("a minimum cut of 0.3 ")
    found = document(run("cut", "grid.csv", "--json"))
    assert list(found) == ["source", "target", "value", "side", "edges"] and found["side"] == ["Bonn", "Köln"]


def test_verify_reads_the_json_of_tree(run, folder):
    (folder / "fine.txt").write_text("1 2 1.000000000000000001\n")
    (folder / "marks.csv").write_text("source,target,capacity\n=a,'=a,1\n'=a,-1,2\n")
    for network in ("fine.txt", "marks.csv", "grid.csv"):
        run("tree", network, "--json", "-o", "tree.json")
        assert run("verify", network, "tree.json").status == 0
    right = (folder / "tree.json").read_text(encoding="utf-8")
    for text, status, words in (
        (right.replace(": 4}", ": 4.5}"), 1, "tree.json, position"),
        (right.replace(": 4}", ": null}"), 2, "the capacity is missing"),
        (right.replace('"target"', '"to"'), 2, 'a "target"'),
        (right[:-9], 2, "no valid JSON"),
    ):
        (folder / "tree.json").write_text(text, encoding="utf-8")
        result = run("verify", "grid.csv", "tree.json")
        assert result.status == status and words in result.out + result.err[-1]


@pytest.mark.parametrize(
    ("line", "remarks"),
    [
        ("tree grid.csv --threshold 0.5", ["--threshold has no effect on the solver sweep"]),
        ("matrix grid.csv --solver gus --threads 2", ["--threads has no effect on the solver gus"]),
        ("flow grid.csv Bonn Köln --threshold 1", ["--threshold has no effect on the solver local_flow"]),
        ("tree grid.csv --solver cn --threshold 0.5", []),
        ("tree grid.csv --threads 2", []),
    ],
)
def test_an_option_that_the_solver_ignores_gets_a_remark(run, line, remarks):
    result = run(*line.split())
    assert result.status == 0 and [remark.partition(".")[0] for remark in result.err[:-1]] == remarks
