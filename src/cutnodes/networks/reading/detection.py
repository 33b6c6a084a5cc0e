"""Which format a text is in: by its content, and by its name only where the content shows none."""

import re

from cutnodes.networks.errors import InputError, UnknownFormat, shown
from cutnodes.networks.options import spell
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.format_table import FORMATS, XML_START, first_line
from cutnodes.networks.reading.formats.metis import is_metis

#: Formats that would pass for a table of other links, each with a pattern for its start, or else its extension.
_UNREAD: list[tuple[str, bytes | str, str]] = [
    ("a Git LFS pointer", rb"version https://git-lfs\.", "Fetch the file itself with 'git lfs pull'."),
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
        "a UCINET DL file",
        first_line(rb"#", rb"dl(?:[\s,]++(?:n[rcm]?|format)\s*+=|[\s,](?s:.{0,2000}?)\b(?:data|labels)[ \t]*:)"),
        "Export it as a Pajek file.",
    ),
    ("a GDF file", first_line(rb"#", rb"nodedef>"), "Export it as GEXF or GraphML."),
    ("a LEMON graph file", first_line(rb"#", rb"@(?:red_|blue_)?nodes\b"), "Export it as DIMACS."),
    ("an adjacency list", "adjlist", "Convert it with networkx.read_adjlist and write_graphml."),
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
