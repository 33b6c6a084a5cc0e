"""Long runs of plainly written GraphML nodes and edges, which are taken in with array operations.

A call from the XML parser for each element would take three times as long. The pattern admits only what is
well-formed and needs no unescaping, and all else is left to the parser.
"""

import re
from collections.abc import Iterator

import numpy as np

from cutnodes.networks.reading.attributed.collecting import FileGraph
from cutnodes.networks.reading.attributed.records import DIRECTED, ID, SOURCE, TARGET
from cutnodes.networks.spans import Cells

_VALUE = rb'"[^"<&\t\n]*+"'
_CONTENT = rb"(?: ?/>|>(?:\s*+<data key=" + _VALUE + rb">[^<&]*+</data>)*+\s*+</%b>)\s*+"
_NODE = rb"<node id=" + _VALUE + _CONTENT % b"node"
_EDGE = rb"<edge (?:id=%b source=%b target=%b|source=%b target=%b(?: id=%b)?+)" % ((_VALUE,) * 6) + _CONTENT % b"edge"
_RUN = re.compile(rb"(?:%b|%b)((?:%b|%b){30,50000}+)" % (_EDGE, _NODE, _EDGE, _NODE))


def find(data: bytes) -> Iterator[tuple[int, int, int]]:
    """For each run, the offsets of its first element, of its second, and of its end."""
    # A document type can give elements attributes that they do not show.
    if b"<!ATTLIST" not in data:
        for run in _RUN.finditer(data):
            yield run.start(), run.start(1), run.end()


def collect(data: bytes, start: int, end: int, graph: FileGraph, key_names: dict[str, str], directed: bool) -> None:
    """Add the nodes and edges of `data[start:end]` to the graph."""
    run = np.frombuffer(data, np.uint8)[start:end]
    tags, quotes = np.flatnonzero(run == ord("<")), np.flatnonzero(run == ord('"')) + start
    initials = run[tags + 1]
    is_node, is_edge, is_data = (initials == letter for letter in b"ned")
    first_quotes = np.searchsorted(quotes, tags + start)

    def values(opening: np.ndarray) -> Cells:
        return Cells(data, quotes[opening] + 1, quotes[opening + 1])

    numbers = np.zeros(len(tags), np.int64)
    numbers[is_node] = nodes = graph.nodes.add_many(tags[is_node] + start)
    numbers[is_edge] = edges = graph.edges.add_many(tags[is_edge] + start)
    graph.nodes.set_many(ID, nodes, values(first_quotes[is_node]))
    sources = first_quotes[is_edge] + 2 * (run[tags[is_edge] + len("<edge ")] == ord("i"))
    graph.edges.set_many(SOURCE, edges, values(sources))
    graph.edges.set_many(TARGET, edges, values(sources + 2))
    if directed:
        graph.edges.set_many(DIRECTED, edges, values(sources))

    fields = np.flatnonzero(is_data)
    owners = np.maximum.accumulate(np.arange(len(tags)) * (is_node | is_edge))[fields]
    keys = values(first_quotes[fields])
    contents = Cells(data, keys.ends + len('">'), tags[fields + 1] + start)
    for key, chosen in keys.groups():
        if name := key_names.get(key, key):
            for records, is_owner in ((graph.nodes, is_node), (graph.edges, is_edge)):
                own = chosen[is_owner[owners[chosen]]]
                records.set_many(name, numbers[owners[own]], contents[own])
