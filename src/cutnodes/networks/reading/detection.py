"""Which format a text is in: by its content, and by its name only where the content shows none."""

import re

from cutnodes.networks.errors import InputError, UnknownFormat, shown
from cutnodes.networks.options import spell
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.format_table import FORMATS, XML_START, first_line
from cutnodes.networks.reading.formats.metis import is_metis

#: Formats that would pass for an edge list, each with a pattern for its start, or else its extension.
#: A hint may name an option, as {0} for directions and {1} for a matrix.
_UNREAD: list[tuple[str, bytes | str, str]] = [
    ("a Git LFS pointer", rb"version https://git-lfs\.", "Fetch the file itself with 'git lfs pull'."),
    (
        "a Graphviz (DOT) file",
        first_line(
            rb"#|//",
            rb"(?:/\*(?:[^*]|\*(?!/))*+\*/\s*+)*+"
            rb'(?:strict\s+)?(?:di)?graph\s*+(?:[\w\x80-\xff]++|"[^"]*+")?\s*+\{(?![\'}])',
        ),
        "Convert it with networkx.to_pandas_edgelist(networkx.nx_pydot.read_dot(FILE))"
        ".replace('\"', '', regex=True).to_csv('edges.csv', index=False), which drops nodes without an edge. "
        "A digraph then needs {0}.",
    ),
    (
        "a UCINET DL file",
        first_line(
            rb"#", rb"dl(?:[\s,]++(?:n[rcm]?|format)\s*+=|[\s,](?s:.{0,2000}?)\b(?:data|labels)[ \t]*:|[ \t]*\n)"
        ),
        "Make it a Pajek file: put the line '*Vertices N' in the place of all up to 'data:', and below it '*Arcs' "
        "for edgelist1, '*Arcslist' for nodelist1 or '*Matrix' for fullmatrix. If labels are embedded, keep only "
        "the lines below 'data:' of an edgelist1 or a fullmatrix.",
    ),
    (
        "an EPANET or SWMM model",
        first_line(rb";", rb"\[(?:TITLE|JUNCTIONS|RESERVOIRS|TANKS|PIPES|PUMPS|VALVES|OPTIONS|CONDUITS)\]\s*?[;\n]"),
        "It has diameters but no capacities. Copy the id and the two nodes of each line under [PIPES] or [CONDUITS], "
        "[PUMPS] and [VALVES] into a table with the header id,from,to, and add a column 'capacity' if you have one.",
    ),
    (
        "a TSPLIB file",
        rb"\s*+(?:(?:NAME|TYPE|COMMENT)[ \t]*:[^\n]*+\s++)++(?:DIMENSION|EDGE_\w+|CAPACITY)[ \t]*:",
        "It has distances but no capacities. Save the rows of a full EDGE_WEIGHT_SECTION alone and use "
        "{1}, or write a table with the header from,to,capacity.",
    ),
    (
        "a LEMON graph file",
        first_line(rb"#", rb"@(?:red_|blue_)?nodes\b[^\n]*+\n(?s:.*?)\n@(?:arcs|edges)\b"),
        "Keep the lines below '@arcs' or '@edges', and start the first with the words from and to. Arcs need {0}.",
    ),
    (
        "a GDF file",
        first_line(rb"#", rb"nodedef>"),
        "Keep the lines from 'edgedef>' on, and cut that one down to names, as in node1,node2,weight.",
    ),
    (
        "NetworkX's multiline adjacency list",
        first_line(rb"#", rb"(?:[^\n{]*[ ,;|\t][0-9]+\n)++[^\n{]*[ ,;|\t]\{['}]"),
        "Convert it with networkx.write_graphml(networkx.read_multiline_adjlist(FILE), 'network.graphml').",
    ),
    (
        "NetworkX's adjacency list",
        rb"#[^\n]*+\n# GMT \w{3} \w{3} [^\n]*+\n#",
        "Convert it with networkx.write_graphml(networkx.read_adjlist(FILE), 'network.graphml').",
    ),
    (
        "an adjacency list",
        "adjlist",
        "Convert it with networkx.read_adjlist or read_multiline_adjlist, and write_graphml.",
    ),
    (
        "an LGL file",
        "lgl",
        "Convert it with igraph.Graph.Read_Lgl(FILE, directed=False).write_graphml('network.graphml').",
    ),
    ("a Trivial Graph Format file", "tgf", "Save the lines below its '#' as edges.txt."),
]


def detect_format(text: Text) -> str:
    for name, known in FORMATS.items():
        if known.signature and re.match(known.signature, text.data):
            return name
    if root := re.match(rb"(?=\s*+<(?:[?!]|[\w:]+\s+[\w:]+=|[\w:]+>\s*<))" + XML_START + rb"([\w.-]+)", text.data):
        raise UnknownFormat(f"{text.name} is XML of an unknown kind, whose root element is {shown(root[1].decode())}.")
    extension = re.sub(r"\.(?:gz|bz2|xz)$", "", text.name.lower()).rpartition(".")[2] * ("." in text.name)
    for what, sign, hint in _UNREAD:
        if isinstance(sign, bytes) and re.match(sign, text.data):
            hint = hint.format(spell("directions", "keep"), spell("format", "matrix"))
            raise InputError(f"{text.name} is {what}, which cutnodes does not read. {hint}")
        if sign == extension:
            raise InputError(
                f"{text.name} is named as {what}, which cutnodes does not read. {hint} "
                f"If it has a row for each edge instead, use {spell('format', 'edgelist')}."
            )
    if extension == "m" and b"mpc." in text.data:
        return "matpower"
    named = next((name for name, known in FORMATS.items() if extension in known.extensions), None)
    return named or ("metis" if is_metis(text, extension in ("graph", "chaco")) else "edgelist")
