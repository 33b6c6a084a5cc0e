"""An edge list as people save it gives what a clean one gives, or a message that says how to fix it."""

import csv
import io
import itertools
import random

import networkx as nx
import pytest

EDGES = [("São Paulo", "007", 1234.5), ("007", "Ulm", 0.25), ("Ulm", "7", 3)]
CLEAN = "source,target,capacity\nSão Paulo,007,1234.5\n007,Ulm,0.25\nUlm,7,3\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")

SAVED = {
    "clean": CLEAN,
    "no last line end": CLEAN.strip(),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "CR CR LF": CLEAN.replace("\n", "\r\r\n"),
    "Ctrl-Z": CLEAN + "\x1a",
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16")},
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "padded": CLEAN.replace(",", " ,\t"),
    "blanks": CLEAN.replace("São Paulo", '"São Paulo"').replace(",", "   "),
    "semicolons and decimal commas": GERMAN,
    "the same without a header": GERMAN.partition("\n")[2],
    "thousands points": GERMAN.replace("1234", "1.234"),
    "thousands spaces": GERMAN.replace("1234", "1\u202f234"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"'),
    "quoted decimal commas": CLEAN.replace("1234.5", '"1234,5"').replace("0.25", '"0,25"'),
    "exponents": CLEAN.replace("1234.5", "1.2345E+03").replace("0.25", "+25e-2"),
    "declared delimiter": "sep=;\n" + GERMAN,
    "title": "Grid export, March 2024\n\n" + CLEAN,
    "padded title": "Grid export;;\nExported;2024-03-01;\n;;\n" + GERMAN,
    "title and unusual names": "Lines;;\n" + GERMAN.replace("source;target;capacity", "Von;Nach;MW"),
    "title and no header": "Lines\n" + CLEAN.partition("\n")[2],
    "empty rows": "\n" + CLEAN.replace("\n", "\n\n,,\n  \n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "comments": '# a 5" pipe\n% more\n' + CLEAN.replace("Ulm,7", "# a,b,1\nUlm,7"),
    "header in a comment": "# " + CLEAN,
    "letter case": CLEAN.replace("source,target,capacity", "FROM Node,To Node,Capacity (MW)"),
    "wrapped header": CLEAN.replace("capacity", '"Capacity\n(MW)"'),
    "other order": "".join(",".join(line.split(",")[::-1]) + "\n" for line in CLEAN.splitlines()),
    "row numbers": ",a,b,MW\n" + "".join(f"{row},{u},{v},{c}\n" for row, (u, v, c) in enumerate(EDGES)),
    "all quoted": "".join('"' + line.replace(",", '","') + '"\n' for line in CLEAN.splitlines()),
    "some quoted": CLEAN.replace("007,Ulm", '"007",Ulm\xa0'),
    "joined files": CLEAN.replace("Ulm,7", "\ufeffsource,target,capacity\nUlm,7"),
    "edge names": "Line,From Bus,To Bus,Rating (MVA),Type\n"
    + "".join(f"L{row},{u},{v},{c},AC\n" for row, (u, v, c) in enumerate(EDGES)),
    "German names": "Nr;Von;Nach;km;Kapazität\n"
    + "".join(f"{row};{u};{v};9;{c}\n" for row, (u, v, c) in enumerate(EDGES)),
    "numbered columns": CLEAN.replace("source,target,capacity", "0,1,2"),
    "numbered rows and columns": ",0,1,2\n" + "".join(f"{row},{u},{v},{c}\n" for row, (u, v, c) in enumerate(EDGES)),
    "R's write.table": '"from" "to" "MW"\n'
    + "".join(f'"{row}" "{u}" "{v}" {c}\n' for row, (u, v, c) in enumerate(EDGES, 1)),
    "empty columns between": CLEAN.replace(",", ",,"),
    "empty column and no header": "".join(f",{line}\n" for line in CLEAN.splitlines()[1:]),
    "row of units": CLEAN.replace("capacity\n", "capacity\n,,[MW]\n"),
    "Markdown": CLEAN.replace("capacity\n", "capacity\n---,---,---:\n").replace(",", " | "),
    "units": GERMAN.replace("5\n", "5 MW\n").replace("3\n", "3MW\n"),
    "counts on top": "4,3\n" + CLEAN.partition("\n")[2],
    "total": CLEAN + "Total,,1237.75\n",
}


@pytest.mark.parametrize("way", SAVED)
def test_every_way_of_saving_gives_the_same(parse, way):
    assert parse(SAVED[way]).edges() == EDGES


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a b", [("a", "b", 1)]),
        ("u v\nv w", [("u", "v", 1), ("v", "w", 1)]),
        ("u v\nx y", [("x", "y", 1)]),
        ("Origin Airport,Destination Airport\nx,y", [("x", "y", 1)]),
        ("line,to_plant,from_plant,capacity\nL1,y,x,2", [("x", "y", 2)]),
        ("Power grid of Bonn\na b 5", [("a", "b", 5)]),
        ("id,parent,capacity\na,b,5", [("a", "b", 5)]),
        ("left right\n1 2", [("1", "2", 1)]),
        ("source,target\nsource,a", [("source", "a", 1)]),
        ("a,source\nsource,target", [("a", "source", 1), ("source", "target", 1)]),
        ("source sink 5\nsink a 2", [("source", "sink", 5), ("sink", "a", 2)]),
        ("a b inf\nb c 2", [("a", "b", float("inf")), ("b", "c", 2)]),
        ("a b 1,5\nb c 2,25", [("a", "b", 1.5), ("b", "c", 2.25)]),
        ("a,b,1.234", [("a", "b", 1.234)]),
        ("a;b;1.234\nb;c;0.5", [("a", "b", 1.234), ("b", "c", 0.5)]),
        ("1 2\t5\n2 3\t4", [("1", "2", 5), ("2", "3", 4)]),
        ("a\t\tb\t5\nlonger\tc\t4", [("a", "b", 5), ("longer", "c", 4)]),
        ("New York\tSan Jose\t5", [("New York", "San Jose", 5)]),
        ("a b 5 # the main line\nb c 4", [("a", "b", 5), ("b", "c", 4)]),
        ("Lines from east to west\nfrom to MW\na b 5", [("a", "b", 5)]),
        ("Exported in May 2024\n1 2 5\n2 3 4", [("1", "2", 5), ("2", "3", 4)]),
        ('5" pipe,b,1\n"5"" pipe",b,2', [('5" pipe', "b", 3)]),
        ("=1+1,<b>,2", [("=1+1", "<b>", 2)]),
        ("<b> -1 2", [("<b>", "-1", 2)]),
        ("#1,#2,5\n#2,x,4", [("#1", "#2", 5), ("#2", "x", 4)]),
        ("from,to\n#1,b\nb,c", [("#1", "b", 1), ("b", "c", 1)]),
        ("#,from,to,MW\n1,a,b,5", [("a", "b", 5)]),
        ("from,to,weight,capacity,length\na,b,1,2,3", [("a", "b", 2)]),
        ("c d 1\np q 2\na b 3", [("c", "d", 1), ("p", "q", 2), ("a", "b", 3)]),
        ("line_id,node1,node2\n7,a,b", [("a", "b", 1)]),
        ("u,v,key\n1,2,0", [("1", "2", 1)]),
        ("Source,Target,Type,Year\n1,2,Undirected,2001", [("1", "2", 1)]),
        ("edge,fbus,tbus\n1,10,20", [("10", "20", 1)]),
        ("MW,Von,Nach\n5,10,20", [("10", "20", 5)]),
        ("a_id,b_id,MW\n10,20,5", [("10", "20", 5)]),
        ("from,to,capacity_factor,capacity_mw\na,b,0.3,5", [("a", "b", 5)]),
        ('"from" "to"\n"1" 5 6\n"2" 6 7', [("5", "6", 1), ("6", "7", 1)]),
        ("0,1,2\n1,2,3", [("0", "1", 2), ("1", "2", 3)]),
        ("1 - 2\n2 - 3", [("1", "2", 1), ("2", "3", 1)]),
        ("a -> b 5", [("a", "b", 5)]),
        ("a,b,inf\nb,c,10 Gbps", [("a", "b", float("inf")), ("b", "c", 10)]),
        ("from,to\nA,W\nW,x", [("A", "W", 1), ("W", "x", 1)]),
        ("a\tb\t1.125\nb\tc\t900", [("a", "b", 1.125), ("b", "c", 900)]),
        ("", []),
        ("source,target,capacity\n", []),
    ],
)
def test_small_lists(parse, text, edges):
    assert parse(text).edges() == edges


WIDE = "name,x,y,length,s_nom\nL1,a,b,7,2.5\n"


@pytest.mark.parametrize(
    ("text", "options", "edge"),
    [
        (WIDE, {"source": "x", "target": "y", "capacity": "s_nom"}, ("a", "b", 2.5)),
        ("Title\n" + WIDE, {"source": "Y", "target": "X", "capacity": "S Nom"}, ("b", "a", 2.5)),
        (WIDE, {"source": 2, "target": "3", "capacity": 4}, ("a", "b", 7)),
        (WIDE, {"source": "x", "target": "y", "capacity": "none"}, ("a", "b", 1)),
        ("a b 5 1999", {"capacity": 3}, ("a", "b", 5)),
        ("a b -1", {"capacity": "none"}, ("a", "b", 1)),
        ("0,1,2\na,b,5", {"header": True}, ("a", "b", 5)),
        ("from,to", {"header": False}, ("from", "to", 1)),
        ("a:b:5", {"delimiter": ":"}, ("a", "b", 5)),
        ("a,1 b,2", {"delimiter": "space"}, ("a,1", "b,2", 1)),
        ("a;b;1.500", {"decimal": "comma"}, ("a", "b", 1500)),
        ("a;b;1.500", {"decimal": "point"}, ("a", "b", 1.5)),
        ("Москва,Тверь".encode("cp1251"), {"encoding": "cp1251"}, ("Москва", "Тверь", 1)),
    ],
)
def test_options_settle_the_reading(parse, text, options, edge):
    assert parse(text, **options).edges() == [edge]


@pytest.mark.parametrize(
    ("text", "options", "parts"),
    [
        (WIDE, {}, ["--source COLUMN", "'s_nom'"]),
        (WIDE, {"source": "x", "target": "y", "capacity": "s_norm"}, ["Did you mean 's_nom'"]),
        (WIDE, {"source": 0, "target": 1}, ["count from 1"]),
        (WIDE, {"source": "x", "target": "x"}, ["a different column"]),
        ("from,to,x,x\na,b,1,2", {"capacity": "x"}, ["several columns"]),
        ("Power grid\na b 5", {}, ["line 1", "start it with #"]),
        ("a b 5 1999", {}, ["--source", "3 (5), 4 (1999)"]),
        ("a b 5", {"capacity": "MW"}, ["no header"]),
        ("a b 5\n\n# note\nb c -1", {}, ["net, line 4", "negative", "--capacity none"]),
        ('"a\nb",c,5\nc,d,NaN', {}, ["line 3", "not a number"]),
        ("a,b,NaN\nc,d,1", {}, ["line 1", "not a number"]),
        ("a,b,oops\nb,c,1", {}, ["line 1", "not a number"]),
        ("a b\nb c 5\nc d", {}, ["line 1", "capacity is missing"]),
        ("from,to,capacity\na,b,1\nb,c,", {}, ["line 3", "capacity is missing"]),
        ("from,to,capacity\na,b,5 or 6", {}, ["line 2", "'5 or 6'"]),
        ("from,to,capacity\na,b,5 W\nb,c,5 kW", {}, ["line 3", "one unit"]),
        ("from,to,capacity\na,b,5 MW\nb,c,5", {}, ["line 3", "one unit"]),
        ("from,to,MW\na,b,1\n\nSource: the operator", {}, ["line 4", "start it with #"]),
        ("Line,A,B\nL1,x,y", {}, ["--source", "--header yes"]),
        ("to,capacity\na,5\nb,6", {}, ["which columns hold the two nodes"]),
        ('"a"\n"1"', {}, ["In a table"]),
        ('""\na b 1\nb c 2', {}, ["line 1", "1 cell"]),
        ("Nr,x,y\n1,10,20", {}, ["--source COLUMN"]),
        ("a,b,c\n0,1,2\n1,0,3\n2,3,0", {}, ["adjacency matrix"]),
        ("a\tb\t1.500\nb\tc\t900", {}, ["line 1", "1500", "--decimal"]),
        ("from,to\na,b\n,c", {}, ["line 3", "source is missing"]),
        ("a,b,1\nb,c,2\nTotal,,4", {}, ["line 3", "target is missing"]),
        ("from,to,capacity\na,b,1,5", {}, ["line 2", "4 cells"]),
        ("a b 1\nb c 1\nNew York c 1", {}, ["line 3", "quotes"]),
        ("a;b;1.500", {}, ["line 1", "1500", "--decimal"]),
        ('a,b,"1,500"', {}, ["line 1", "1500", "--decimal"]),
        ("a;b;1,5\nb;c;2.5", {}, ["line 2", "decimal comma"]),
        ('a,b,1\n"c,d,2\n"e,f,3', {}, ["line 2", "quote"]),
        ("a b 4e18\nb c 4e18", {}, ["line 2", "too large"]),
        ("hello", {}, ["line 1", "In a table"]),
        ("a:b:5\nb:c:6", {}, ["line 1", "--delimiter"]),
        ("x,y,MW\n" + "1,2,3\n" * 300 + "x,2,3", {}, ["line 1", "--header"]),
        ("a b", {"directions": "both"}, ["min, max, sum"]),
        ("a b", {"delimiter": "commas"}, ["Did you mean 'comma'"]),
        ("a b", {"format": "grapml"}, ["Did you mean 'graphml'"]),
        ("a b", {"label": "name"}, ["--label name does not apply"]),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(refusal, text, options, parts):
    message = refusal(text, **options)
    assert all(part in message for part in parts), message


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (CLEAN, "4 nodes, 3 edges; edge list with commas; nodes from columns 'source' and 'target'"),
        (GERMAN, "capacity from column 'capacity', with decimal commas"),
        (SAVED["title"], "skipped 1 title line"),
        (SAVED["total"], "skipped the last row"),
        (SAVED["units"], "in MW"),
        (SAVED["row of units"], "skipped line 2"),
        (SAVED["thousands points"], "'.' separates thousands"),
        ("a b", "no header"),
        ("1 2\n#x y\n3 4", "skipped line 2 as a comment"),
    ],
)
def test_every_choice_is_in_the_summary(parse, text, note):
    assert note in parse(text).summary


def test_the_list_that_networkx_writes(parse, refusal):
    def written(graph):
        return "\n".join(nx.generate_edgelist(graph))

    graph = nx.path_graph("abc")
    assert parse(written(graph)).edges() == [("a", "b", 1), ("b", "c", 1)]
    graph.edges["a", "b"].update(colour="dark red", weight=2.5)
    assert "line 2: the capacity is missing" in refusal(written(graph))
    graph.edges["b", "c"].update(weight=4)
    assert parse(written(graph)).edges() == [("a", "b", 2.5), ("b", "c", 4)]


@pytest.mark.parametrize("delimiter", ",;\t")
def test_whatever_the_csv_module_writes_comes_back(parse, delimiter):
    generator = random.Random(delimiter)
    for _ in range(100):
        labels = {"".join(generator.choices('ab0é,;"\n\t #=', k=generator.randint(1, 20))) for _ in range(9)}
        quoting = generator.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
        labels = sorted(labels if quoting == csv.QUOTE_ALL else {f"x{label}x" for label in labels})
        edges = [(u, v, generator.randint(0, 999) / 8) for u, v in itertools.pairwise(labels)]
        stream = io.StringIO()
        csv.writer(stream, delimiter=delimiter, quoting=quoting).writerows([("from", "to", "MW"), *edges])
        assert parse(stream.getvalue(), decimal="point", format="edgelist", look_alikes="keep").edges() == edges


def test_many_long_labels_that_share_their_start(parse):
    labels = [f"substation number {number}" for number in range(40_000)]
    network = parse("".join(f"{labels[number // 2]},{labels[number]}\n" for number in range(1, len(labels))))
    assert network.labels == labels
    assert (network.tails == network.heads // 2).all()
