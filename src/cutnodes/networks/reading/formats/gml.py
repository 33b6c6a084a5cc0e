"""GML: nested lists of keys and values, as in `graph [ node [ id 1 ] edge [ source 1 target 2 ] ]`."""

import html
import re
from collections.abc import Iterator

from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.node_numbering import other_spelling
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats.attributed import Graph
from cutnodes.networks.reading.options import Options

# One match is a key with its value or its opening bracket, or a closing bracket, or what is neither.
_ITEM = re.compile(
    rb"""(?:\s++|\#[^\n]*+)*+
    (?: (?P<key>[^\s\[\]"]++) (?:\s++|\#[^\n]*+)*+ (?P<value>\[|"[^"]*+"|[^\s\[\]"]++)
      | (?P<close>\]) | (?P<other>\S++) | \Z)""",
    re.VERBOSE,
)
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z0-9]{1,30});")


def read(text: Text, options: Options) -> Listing:
    graph = Graph(text)
    directed = None
    for kind, fields, offset in _records(text):
        if kind == "graph":
            if directed is not None:
                raise text.error(offset, "a second graph starts here. Keep one graph in a file.")
            directed = fields.get("directed", "0").lower() in ("1", "true")
            continue
        if kind == "node":
            number = graph.add_node(other_spelling(fields.pop("id", None)), offset)
            attributes = graph.node_attributes
        else:
            source, target = (
                other_spelling(fields.pop("source", None)),
                other_spelling(fields.pop("target", None)),
            )
            number = graph.add_edge(source, target, offset)
            attributes = graph.edge_attributes
        for name, value in fields.items():
            attributes[name][number] = value
    if directed is None:
        raise InputError(f"{text.name}: a GML file needs a list 'graph [ ... ]'.")
    return graph.listing("GML", options, directed)


def _records(text: Text) -> Iterator[tuple[str, dict[str, str], int]]:
    """Each node, edge and graph as its list ends: its kind, its plain fields and its offset."""
    open_lists: list[tuple[str, dict[str, str], int]] = [("", {}, 0)]
    for item in _ITEM.finditer(text.data):
        key, value, close, other = item.groups()
        if value == b"[":
            open_lists.append((key.decode().lower(), {}, item.start("key")))
        elif value:
            open_lists[-1][1][key.decode()] = _text_of(value.decode())
        elif close and len(open_lists) > 1:
            record = open_lists.pop()
            parents = [kind for kind, _, _ in open_lists[1:3]]
            if [*parents, record[0]] in (["graph"], ["graph", "node"], ["graph", "edge"]):
                yield record
        elif close or other:
            raise text.error(
                item.end() - 1,
                f"expected a key and its value, not {shown((close or other).decode())}. "
                "The file is truncated, or a quote or bracket is unmatched.",
            )
    if len(open_lists) > 1:
        kind, _, offset = open_lists[-1]
        raise text.error(offset, f"the list {shown(kind)} that starts here has no ']'. The file is truncated.")


def _text_of(value: str) -> str:
    if not value.startswith('"'):
        return value
    # Only whole entities count: html.unescape alone would also change the label 'R&copy'.
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), value[1:-1])
