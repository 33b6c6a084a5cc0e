"""A text in no known format is refused, and a table with a mistake gets advice on it."""

import pytest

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
    "LEMON": ["@nodes", "label", "{n}", "@arcs", "\t\tcapacity", "{u}\t{v}\t5"],
    "LEMON with maps": ["@nodes", "label x y", "{n} 0 1", "@arcs", "capacity", "{u} {v} 5"],
    "JSON lines": ['{{"from": {u}, "to": {v}}}'],
    "GeoJSON": ['{{"type": "FeatureCollection", "features": []}}'],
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
def test_another_format_is_refused(refusal, name, size):
    assert refusal(written(FILES[name], size)).startswith("net")


def test_the_one_refusal_shows_the_first_line_and_says_what_a_table_is(refusal):
    message = refusal(written(FILES["gSpan"], 8))
    assert "Split at blanks, the first line is 't', '#', '0'" in message
    assert all(part in message for part in ("equally many cells", "cutnodes reads edge lists", "from,to,capacity"))


@pytest.mark.parametrize(
    ("parts", "advice"),
    [
        (["from,to,capacity", "{u},{v},1,5"], "Put quotes"),
        (["from,to", "{u},{v},5"], "name each column"),
        (["from,to", "({u}, 0),({v}, 0)"], "Put quotes"),
        (["from,to,capacity", "{n},x", "{u},{v},5"], "--missing"),
        (["{n},x,", "{u},{v},5"], "--missing"),
        (["{u} {v} 5\n{v} x"], "--missing"),
        (["from,to,capacity", "a,b, c,5", "{u},{v},5", "Source: the operator"], "Put quotes"),
        (["from,to,capacity", "{u},{v},5", "Notes", "As planned", "In MW"], "start it with #"),
        (["Planned lines", "n{u} n{v} 5"], "start it with #"),
        (["{u} {v} 5 colour=red"], "--source 1 --target 2"),
        (["Planned lines", "{u},{v},5,1999"], "--source 1 --target 2"),
        (["{u} {v} 5", "Exported by the asset register"], "line 17: this row has 5 cells, but others have 3"),
        (["n{u} n{v}", "n1 New York"], "line 17: this row has 3 cells, but others have 2"),
        (["n{u},n{v},5", 'n1,"n2,5'], "line 17: a quote opens a cell"),
    ],
)
def test_a_table_with_mistakes_gets_advice(refusal, parts, advice):
    assert advice in refusal(written(parts, 8))


def test_a_delimiter_within_brackets_is_none(joined):
    assert joined("(0,0) (0,1)\n(0,1) (1,1)") == "(0,0)-(0,1) 1, (0,1)-(1,1) 1"


def test_other_matlab_code_is_no_truncated_case(refusal):
    assert "cutnodes reads edge lists" in refusal("function mgc = gas\nmgc.pipe = [\n1 1 2 0.5\n];\nend")


def test_a_git_lfs_pointer_is_no_network(refusal):
    assert "git lfs pull" in refusal("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n")


def test_one_line_of_another_format_is_no_header_of_an_empty_table(refusal):
    assert "cutnodes reads" in refusal("net[ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 ] ]")
