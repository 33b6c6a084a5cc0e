"""A text that nearly forms a table gets advice on its rows only if it is one."""

import io
import warnings

import pytest

import cutnodes

#: The parts of each file: a line as it stands, or one for each node {n}, or one for each link from {u} to {v}.
FILES = {
    "VNA": ["*node data", "ID name", "{n} N{n}", "*tie data", "from to strength", "{u} {v} 5"],
    "VNA of one width": ["*node data", "ID name age", "n{n} x 30", "*tie data", "from to strength", "n{u} n{v} 5"],
    "VNA's properties": ["*tie data", "from to w", "{u} {v} 5", "*tie properties", "from to a b", "{u} {v} 1 2"],
    "UCTE": ["##N", "DNODE{n} 0 2 400.0 0.0 0.0 -100.0 0.0 1", "##L", "DNODE{u} DNODE{v} 1 0 0.5 10.0 0.0 900"],
    "SQL": ["CREATE TABLE links (a int, b int, c int);", "INSERT INTO links VALUES ({u}, {v}, 5);"],
    "SQL of pairs": ["INSERT INTO links VALUES({u},{v});"],
    "SQL with quotes": ['INSERT INTO links VALUES ("n{u}","n{v}");'],
    "SQL with names": ["BEGIN;", "INSERT INTO links (source, target, capacity) VALUES ('n{u}', 'n{v}', 5);", "END;"],
    "SQL in one statement": ["INSERT INTO links VALUES", "({u},{v},5),", "(1,3,4);"],
    "Prolog": ["edge(n{u},n{v})."],
    "Python": ["G.add_edge({u}, {v})"],
    "Cypher": ["CREATE (n{u})-[:LINE {{mw: 5}}]->(n{v})"],
    "YAML": ["links:", "  - from: {u}\n    to: {v}\n    capacity: 5"],
    "OpenDSS": ["New Line.L{u}_{v} bus1={u} bus2={v} normamps=5"],
    "gSpan": ["t # 0", "v {n} 1", "e {u} {v} 5"],
    "nodes, then links": ["{n} N{n}", "#", "{u} {v} 5"],
    "OBJ": ["v 1.{n} 2.0 3.0", "l {u} {v}"],
    "Mermaid": ["graph LR", "  n{u} --> n{v}"],
    "Turtle": ["@prefix ex: <http://example.org/> .", "ex:n{u} ex:to ex:n{v} ."],
    "INI": ["[links]", "l{u}_{v} = n{u} n{v} 5"],
    "a failed download": ["404: Not Found"],
    "sparse6": [":Fa@x^"],
    "PowerFactory": ["$$ElmTerm;ID;name;kv(r)", "{n};B{n};110", "$$ElmLne;ID;name;km(r)", "9{u}{v};L;5"],
    "MiniZinc": ["n = 8;", "edges = [|", "{u}, {v}, 5 |", "];"],
    "ns-2": ["set ns [new Simulator]", "$ns duplex-link $n{u} $n{v} 5Mb 10ms DropTail"],
    "PlantUML": ["@startuml", "N{u} -- N{v} : 5", "@enduml"],
    "LaTeX": ["\\begin{{tabular}}{{lll}}", "N{u} & N{v} & 5 \\\\", "\\end{{tabular}}"],
    "AMPL": ["data;", "param n := 5;", "param: E: cap :=", "{u} {v} 5", ";"],
    "Mermaid with labels": ["graph LR", "  N{u} -->|5| N{v}"],
    "Inet": ["8 16", "{n}\t8433\t3765", "{u}\t{v}\t720"],
    "pg_dump": ["COPY ways (gid, source, target, capacity) FROM stdin;", "{u}{v}\t{u}\t{v}\t5", "\\."],
    "calls with quotes": ['link("n{u}","n{v}")'],
    "a header among the links": ["{u},{v},5", "source,target,cap", "{v},{u},6"],
    "two tables": ["from,to,capacity", "{u},{v},5", "", "from,to,length", "{u},{v},9"],
}


def written(parts, size):
    nodes = [{"n": node} for node in range(1, size + 1)]
    links = [{"u": u, "v": (u + step) % size + 1} for step in range(size // 4) for u in range(1, size + 1)]
    return "\n".join(
        part.format(**fields)
        for part in parts
        for fields in (nodes if "{n}" in part else links if "{u}" in part else [{}])
    )


@pytest.mark.parametrize("size", [8, 40])
@pytest.mark.parametrize("name", FILES)
def test_another_format_gets_the_one_refusal(refusal, name, size):
    message = refusal(written(FILES[name], size))
    assert "no table" in message and "cutnodes reads edge lists" in message
    assert "--" not in message and "Put quotes" not in message and "with #" not in message


@pytest.mark.parametrize(
    ("parts", "advice"),
    [
        (["from,to,capacity", "{u},{v},1,5"], "put quotes"),
        (["from,to,", "{u},{v},5"], "Give each column a name"),
        (["from,to", "({u}, 0),({v}, 0)"], "put quotes"),
        (["from,to,capacity", "{n},x", "{u},{v},5"], "--missing"),
        (["{n},x,", "{u},{v},5"], "--missing"),
        (["{u} {v} 5\n{v} x"], "--missing"),
        (["from,to,capacity", "a,b, c,5", "{u},{v},5", "Source: the operator"], "Put quotes"),
        (["from,to,capacity", "{u},{v},5", "Notes", "As planned", "In MW"], "start it with #"),
        (["Planned lines", "n{u} n{v} 5"], "start it with #"),
        (["{u} {v} 5 colour=red"], "--capacity COLUMN"),
        (["Planned lines", "{u},{v},5,1999"], "--capacity COLUMN"),
        (["{u} {v} 5", "Exported by the asset register"], "line 17: this row has 5 cells, but others have 3. Delete"),
        (["n{u} n{v}", "n1 New York"], "line 17: this row has 3 cells, but others have 2. Put quotes"),
        (["n{u},n{v},5", 'n1,"n2,5'], "line 17: a quote opens a cell"),
    ],
)
def test_a_table_with_mistakes_gets_advice(refusal, parts, advice):
    assert advice in refusal(written(parts, 8))


def test_a_delimiter_within_brackets_is_none(joined):
    assert joined("(0,0) (0,1)\n(0,1) (1,1)") == "(0,0)-(0,1) 1, (0,1)-(1,1) 1"


def test_sif_is_not_advised_where_punctuation_would_be_a_node(refusal):
    assert "sif" not in refusal(written(["<urn:{u}> <urn:to> <urn:{v}> ."], 8))


@pytest.mark.parametrize("line", ["L{u}{v} plant{u} city{u}{v} 5", "n{u} 1{v}0 n{v}", "add link n{u} n{v}"])
def test_sif_is_advised_only_where_it_gives_the_network(refusal, line):
    message = refusal(written([line], 8))
    assert "--source COLUMN" in message and "sif" not in message


def test_only_a_delimiter_that_makes_a_table_is_named(refusal):
    message = refusal("a-1:b-2-3:5\nb-2-3:c:6\nc:a-1:7")
    assert "--delimiter :" in message and "--delimiter -" not in message


def test_json_is_taken_for_lines_only_if_it_has_several_values(refusal):
    assert "lines=True" in refusal('{"from": 1, "to": 2}\n{"from": 2, "to": 3}')
    assert "lines=True" not in refusal('{"nodes": [{"id": 1}')


@pytest.mark.parametrize(
    ("parts", "label"),
    [(["2024-03-12 09:41:0{n},003 Line {n} is loaded"], "'2024-03-12 09:41:01'"), (["n{u} n{v}", 'n1 "n2'], "'\"n2'")],
)
def test_a_log_or_a_stray_quote_gets_a_warning(parts, label):
    with pytest.warns(cutnodes.ReadingWarning, match=f"{label} is read as a node"):
        network = cutnodes.read(io.StringIO(written(parts, 8)), header=False)
    with warnings.catch_warnings(action="error"):
        told = cutnodes.read(io.StringIO(written(parts, 8)), header=False, format="edgelist")
    assert told.edges() == network.edges()


def test_other_matlab_code_is_no_truncated_case(refusal):
    assert "cutnodes reads edge lists" in refusal("function mgc = gas\nmgc.pipe = [\n1 1 2 0.5\n];\nend")


def test_settings_that_read_as_edges_get_a_warning():
    text = written(["[links]", "l{u}_{v}=n{u},n{v},5"], 8)
    with pytest.warns(cutnodes.ReadingWarning, match="'l1_2=n1' is read as a node"):
        cutnodes.read(io.StringIO(text))
    assert len(cutnodes.read(io.StringIO(text), format="edgelist").edges()) == 16
    assert len(cutnodes.read(io.StringIO(written(["id={u},id={v},5"], 8))).edges()) == 16


def test_a_git_lfs_pointer_is_no_network(refusal):
    assert "git lfs pull" in refusal("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n")


def test_one_line_of_another_format_is_no_header_of_an_empty_table(refusal):
    assert "cutnodes reads" in refusal("net[ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]")
