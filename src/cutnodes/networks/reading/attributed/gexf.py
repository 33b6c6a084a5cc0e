"""GEXF, the XML of Gephi."""

from cutnodes.networks.errors import InputError
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options
from cutnodes.networks.reading.attributed.records import ID
from cutnodes.networks.reading.attributed.xml_events import Element, XmlReader
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.positions import DRAWN_X, DRAWN_Y

_EDGE_TYPES = ("directed", "undirected", "mutual")
_TIMES = frozenset(("start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"))


def read(text: Text, options: Options) -> Listing:
    reader = _Reader(text, keeps_ids=options.id is not None)
    reader.graph.implied["weight"] = "1"
    reader.feed(reader.skipped)
    if reader.edge_type is None:
        raise InputError(f"{text.name}: there is no <graph> in this GEXF file.")
    listing = reader.graph.listing("GEXF", options)
    listing.notes += ["the edges of all times count together"] * reader.has_times
    return listing


class _Reader(XmlReader):
    root, namespace = "gexf", "gexf.net/1.3"

    def __init__(self, text: Text, keeps_ids: bool) -> None:
        super().__init__(text)
        self._keeps_ids = keeps_ids
        self.edge_type: str | None = None
        self.has_times = False
        #: The title of each attribute, by its class and id.
        self._titles: dict[tuple[str, str], str] = {}

    def start(self, name: str, attributes: dict[str, str], parent: Element) -> int | None:
        graph = self.graph
        if name == "node" and parent.name in ("nodes", "graph"):
            node = graph.add_node(attributes.get("id"), self.offset)
            graph.nodes.set("label", node, attributes.get("label"))
            return node
        if name == "edge" and parent.name in ("edges", "graph"):
            # NetworkX writes an attribute of the name `type` here, such as "road".
            own_type = attributes.get("type", "").lower()
            directed = (own_type if own_type in _EDGE_TYPES else (self.edge_type or "").lower()) == "directed"
            edge = graph.add_edge(attributes.get("source"), attributes.get("target"), self.offset, directed)
            if self._keeps_ids:
                graph.edges.set(ID, edge, attributes.get("id"))
            for own in ("weight", "label"):
                graph.edges.set(own, edge, attributes.get(own))
            self.has_times |= not _TIMES.isdisjoint(attributes)
            return edge
        if name == "attvalue" and parent.number >= 0 and (owner := self.open[-2]).name in ("node", "edge"):
            key = attributes.get("for", attributes.get("id", ""))
            title, value = self._titles.get((owner.name, key), key), attributes.get("value")
            if title not in ("weight", "label") or owner.attributes.get(title) != value:
                (graph.edges if owner.name == "edge" else graph.nodes).set(title, parent.number, value)
        elif name in (":position", "position") and parent.name == "node" and parent.number >= 0:
            graph.nodes.set(DRAWN_X, parent.number, attributes.get("x"))
            graph.nodes.set(DRAWN_Y, parent.number, attributes.get("y"))
        elif name == "attribute":
            key = attributes.get("id", "")
            self._titles[parent.attributes.get("class", ""), key] = attributes.get("title", key)
        elif name == "graph":
            if self.edge_type is not None:
                raise self.error("a second graph starts here. Keep one graph in a file.")
            self.edge_type = attributes.get("defaultedgetype", "undirected")
        self.has_times |= name == "spell"
        return None

    def end(self, element: Element, content: str) -> None:
        parent = self.open[-1]
        if element.name == "default" and parent.name == "attribute" and self.open[-2].attributes.get("class") == "edge":
            self.graph.defaults[self._titles["edge", parent.attributes.get("id", "")]] = content
