"""A text that nearly forms a table gets advice on its rows only if it is one."""

import io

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
    ],
)
def test_a_table_with_mistakes_gets_advice(refusal, parts, advice):
    assert advice in refusal(written(parts, 8))


def test_a_delimiter_within_brackets_is_none(joined):
    assert joined("(0,0) (0,1)\n(0,1) (1,1)") == "(0,0)-(0,1) 1, (0,1)-(1,1) 1"


def test_sif_is_not_advised_where_punctuation_would_be_a_node(refusal):
    assert "sif" not in refusal(written(["<urn:{u}> <urn:to> <urn:{v}> ."], 8))


def test_settings_that_read_as_edges_get_a_warning():
    text = written(["[links]", "l{u}_{v}=n{u},n{v},5"], 8)
    with pytest.warns(cutnodes.ReadingWarning, match="'l1_2=n1' is read as a node"):
        cutnodes.read(io.StringIO(text))
    assert len(cutnodes.read(io.StringIO(text), format="edgelist").edges()) == 16
    assert len(cutnodes.read(io.StringIO(written(["id={u},id={v},5"], 8))).edges()) == 16


def test_a_git_lfs_pointer_is_no_network(refusal):
    assert "git lfs pull" in refusal("version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n")
