"""Which format a text is in: by its content, and by its name only where the content shows none."""

import re

import numpy as np

from cutnodes.networks.errors import InputError
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats import metis
from cutnodes.networks.reading.line_splitting import split_words


def _first_line(skipped: bytes, start: bytes) -> re.Pattern[bytes]:
    """Matches a text whose first line, past empty and skipped ones, has this start."""
    return re.compile(rb"(?:[ \t]*+(?:(?:" + skipped + rb")[^\n]*+)?\n)*+[ \t]*(?:" + start + rb")", re.IGNORECASE)


_XML_PROLOGUE = rb"(?:\s++|<\?[^>]*+>|<!--(?:[^-]|-(?!->))*+-->|<!DOCTYPE[^>[]*+(?:\[[^]]*+\]\s*+)?>)*+"
_SIGNATURES = {
    "mtx": re.compile(rb"\s*+%+MatrixMarket", re.IGNORECASE),
    "gexf": re.compile(_XML_PROLOGUE + rb"<(?:\w+:)?gexf[\s>/]"),
    "sndlib": re.compile(
        _XML_PROLOGUE
        + rb"<(?:\w+:)?network(?:\s+xmlns|\s+version|>\s*<)|\s*+\?SNDlib|"
        + _first_line(rb"#", rb"(?:META|NODES)[ \t]*\([ \t]*\n").pattern
    ),
    "graphml": re.compile(rb"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml)"),
    "json": _first_line(rb"//", rb'(?:\[\s*+)?(?:\{\s*+"|\[\s*+(?:"|[0-9]+,))'),
    "matpower": _first_line(rb"[%#]", rb"function[ \t]+(?:\w+|\[[^]\n]*\])[ \t]*=|mpc(?:\.\w+)?[ \t]*="),
    "tntp": _first_line(rb"~", rb"<(?:NUMBER OF|FIRST THRU|ORIGINAL HEADER|END OF METADATA)"),
    "pajek": re.compile(
        _first_line(rb"[%#]|/\*", rb"\*(?:vertices|network)\b").pattern
        + rb"|(?:[^\n]*+\n){1,30}?[ \t]*\*vertices[ \t]+[0-9]",
        re.IGNORECASE,
    ),
    "gml": _first_line(rb'#|\w+[ \t]+(?:"[^"\n]*"|[0-9.]+)[ \t]*(?=\n)', rb'(?:\w+ +"[^"\n]*" +)*+graph\s*\['),
    "dimacs": _first_line(
        rb"[c#%]",
        rb"p[ \t]+(?:(?:cut|max|min|sp|edges?|col|tw|td|ds)[ \t]+-?[0-9]"
        rb"|\S+[ \t]+[0-9]+[ \t]+[0-9]+[ \t]*\n\s*+[acen]\s++(?:[0-9]+\s|[a-z]{3}))",
    ),
}
_UNREAD = [
    (
        "a Graphviz (DOT) file",
        _first_line(
            rb"#|//",
            rb"(?:/\*(?:[^*]|\*(?!/))*+\*/\s*+)*+"
            rb'(?:strict\s+)?(?:di)?graph\s*+(?:[\w\x80-\xff]++|"[^"]*+")?\s*+\{(?![\'}])',
        ),
        "Convert it with networkx.to_pandas_edgelist(networkx.nx_pydot.read_dot(FILE))"
        ".replace('\"', '', regex=True).to_csv('edges.csv', index=False), which drops nodes without an edge. "
        "A digraph then needs --directions.",
    ),
    (
        "a UCINET DL file",
        _first_line(
            rb"#", rb"dl(?:[\s,]++(?:n[rcm]?|format)\s*+=|[\s,](?s:.{0,2000}?)\b(?:data|labels)[ \t]*:|[ \t]*\n)"
        ),
        "Make it a Pajek file: put the line '*Vertices N' in the place of all up to 'data:', and below it '*Arcs' "
        "for edgelist1, '*Arcslist' for nodelist1 or '*Matrix' for fullmatrix. If labels are embedded, keep only "
        "the lines below 'data:' of an edgelist1 or a fullmatrix.",
    ),
    (
        "an EPANET or SWMM model",
        _first_line(rb";", rb"\[(?:TITLE|JUNCTIONS|RESERVOIRS|TANKS|PIPES|PUMPS|VALVES|OPTIONS|CONDUITS)\]\s*?[;\n]"),
        "It has diameters but no capacities. Copy the id and the two nodes of each line under [PIPES], [PUMPS] and "
        "[VALVES] into a table with the header id,from,to, and add a column 'capacity' if you have one.",
    ),
    (
        "a TSPLIB file",
        re.compile(rb"\s*+(?:(?:NAME|TYPE|COMMENT)[ \t]*:[^\n]*+\s++)++(?:DIMENSION|EDGE_\w+|CAPACITY)[ \t]*:"),
        "It has distances but no capacities. Save the rows of a full EDGE_WEIGHT_SECTION alone and use "
        "--format matrix, or write a table with the header from,to,capacity.",
    ),
    (
        "a GDF file",
        _first_line(rb"#", rb"nodedef>"),
        "Keep the lines from 'edgedef>' on, and cut that one down to names, as in node1,node2,weight.",
    ),
    (
        "NetworkX's multiline adjacency list",
        _first_line(rb"#", rb"(?:[^\n{]*[ ,;|\t][0-9]+\n)++[^\n{]*[ ,;|\t]\{['}]"),
        "Convert it with networkx.write_graphml(networkx.read_multiline_adjlist(FILE), 'network.graphml').",
    ),
    (
        "NetworkX's adjacency list",
        re.compile(rb"#[^\n]*+\n# GMT \w{3} \w{3} [^\n]*+\n#"),
        "Convert it with networkx.write_graphml(networkx.read_adjlist(FILE), 'network.graphml').",
    ),
]
#: Nothing but the name tells these from edge lists.
_UNREAD_BY_NAME = {
    "adjlist": (
        "an adjacency list",
        "Convert it with networkx.read_adjlist or read_multiline_adjlist, and write_graphml.",
    ),
    "lgl": (
        "an LGL file",
        "Convert it with igraph.Graph.Read_Lgl(FILE, directed=False).write_graphml('network.graphml').",
    ),
    "tgf": ("a Trivial Graph Format file", "Save the lines below its '#' as edges.txt."),
}

#: Only these name a single format. A file named .gr, .net, .graph or .txt may be in any.
_EXTENSIONS = {
    **{name: name for name in ("graphml", "gml", "tntp", "mtx", "metis", "dimacs", "pajek", "gexf", "sif")},
    **dict.fromkeys(("max", "col", "clq"), "dimacs"),
    "paj": "pajek",
}


def detect_format(text: Text) -> str:
    for name, signature in _SIGNATURES.items():
        if signature.match(text.data):
            return name
    for what, signature, hint in _UNREAD:
        if signature.match(text.data):
            raise InputError(f"{text.name} is {what}, which cutnodes does not read. {hint}")
    extension = re.sub(r"\.(?:gz|bz2|xz)$", "", text.name.lower()).rpartition(".")[2]
    if extension in _UNREAD_BY_NAME:
        what, hint = _UNREAD_BY_NAME[extension]
        raise InputError(
            f"{text.name} is named as {what}, which cutnodes does not read. {hint} "
            "For a row per edge, use --format edgelist."
        )
    if extension == "m" and b"mpc." in text.data:
        return "matpower"
    if extension in _EXTENSIONS and "." in text.name:
        return _EXTENSIONS[extension]
    return "metis" if _is_metis(text, extension in ("graph", "chaco")) else "edgelist"


def _is_metis(text: Text, is_named_so: bool) -> bool:
    """METIS has no signature: its first line could be an edge. What follows has to bear it out."""
    header = metis.HEADER.match(text.data)
    if not header:
        return False
    nodes, edges = float(header["nodes"]), float(header["edges"])
    body = text.data[header.end() :].rstrip()
    lines = body.count(b"\n") - body.count(b"%") + bool(body)
    sample = split_words(text, header.start("nodes"), text.data.find(b"\n", header.end() + 10_000) + 1 or None)
    is_ragged = len(set(sample.without(b"%#").widths.tolist())) > 1
    # Three cells in every line cannot be pairs of a neighbour and a weight.
    is_cut_short = lines < nodes and lines <= edges and int(header["flags"] or 0) != 1
    if is_named_so and (is_ragged or is_cut_short or not body):
        return True
    if not edges or lines > 2 * nodes:
        return False
    try:
        listing = metis.read(text, Options())
    except InputError:
        return False
    is_symmetric = np.array_equal(np.sort(listing.tails), np.sort(listing.heads))
    return is_ragged or (is_symmetric and bool((listing.tails != listing.heads).all()))
