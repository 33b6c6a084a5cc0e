"""GraphML, with the labels that yEd draws."""

from cutnodes.networks.errors import InputError
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options
from cutnodes.networks.reading.attributed import graphml_runs
from cutnodes.networks.reading.attributed.records import ID
from cutnodes.networks.reading.attributed.xml_events import Element, XmlReader
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.positions import DRAWN_DOWN, DRAWN_X

_TRUTHS = {"true": True, "1": True, "false": False, "0": False}


def read(text: Text, options: Options) -> Listing:
    reader = _Reader(text)
    reader.parse(in_bulk=options.id is None)
    if not reader.has_graph:
        raise InputError(f"{text.name}: there is no <graph> in this GraphML file.")
    return reader.graph.listing("GraphML", options)


class _Reader(XmlReader):
    root, namespace = "graphml", "graphml.graphdrawing.org/xmlns"

    def __init__(self, text: Text) -> None:
        super().__init__(text)
        self.has_graph = False
        self._key_names: dict[str, str] = {}
        #: For each open graph, whether its edges are arcs.
        self._directed: list[bool] = []
        #: The offset of the latest node or edge.
        self._latest = -1
        self._drawn: dict[str, dict[int, str]] = {":NodeLabel": {}, ":EdgeLabel": {}}

    def parse(self, in_bulk: bool) -> None:
        """Runs that are taken in bulk lose the ids of their edges."""
        done = self.skipped
        for first, second, end in graphml_runs.find(self.text.data) if in_bulk else ():
            # Only the parser knows whether the run stands in a graph, and not in a comment, say.
            self.feed(done, second)
            done = second
            if self._latest == first:
                graphml_runs.collect(self.text.data, second, end, self.graph, self._key_names, self._directed[-1])
                self.skipped += end - second
                done = end
        self.feed(done)
        for records, (tag, labels) in zip((self.graph.nodes, self.graph.edges), self._drawn.items(), strict=True):
            name = tag[1:] if {"label", "name"} & set(map(str.lower, records.attributes)) else "label"
            labels.pop(-1, None)
            for number, label in labels.items():
                records.set(name, number, label)

    def start(self, name: str, attributes: dict[str, str], parent: Element) -> int | None:
        if name in ("node", "edge") and parent.name == "graph":
            self._latest = offset = self.offset
            if name == "node":
                return self.graph.add_node(attributes.get("id"), offset)
            directed = _TRUTHS.get(attributes.get("directed", "").lower(), self._directed[-1])
            edge = self.graph.add_edge(attributes.get("source"), attributes.get("target"), offset, directed)
            self.graph.edges.set(ID, edge, attributes.get("id"))
            return edge
        if name == "key":
            key = attributes.get("id", "")
            self._key_names[key] = attributes.get("attr.name", "" if "yfiles.type" in attributes else key)
        elif name == "graph" and parent.name in ("graphml", "node", "edge"):
            if parent.name == "graphml" and self.has_graph:
                raise self.error("a second graph starts here. Keep one graph in a file.")
            self.has_graph = True
            self._directed.append(attributes.get("edgedefault", "").lower() == "directed")
        elif name == "graph":
            raise self.error(f"a graph cannot stand in <{parent.name}>. Remove it, or give it a namespace of its own.")
        elif name == ":Geometry" and self._owner() == "node" and parent.number >= 0:
            self.graph.nodes.set(DRAWN_X, parent.number, attributes.get("x"))
            self.graph.nodes.set(DRAWN_DOWN, parent.number, attributes.get("y"))
        elif name == "hyperedge":
            raise self.error("a hyperedge cannot be read: every edge must join two nodes.")
        return None

    def end(self, element: Element, content: str) -> None:
        parent = self.open[-1]
        if element.name == "data" and parent.name in ("node", "edge") and element.number >= 0:
            key = element.attributes.get("key", "")
            if name := self._key_names.get(key, key):
                (self.graph.edges if parent.name == "edge" else self.graph.nodes).set(name, element.number, content)
        elif element.name == "default" and parent.name == "key":
            name = self._key_names[parent.attributes.get("id", "")]
            if name and parent.attributes.get("for", "all") in ("edge", "all"):
                self.graph.defaults[name] = content
        elif element.name == "graph":
            self._directed.pop()
        elif element.name in self._drawn and content.strip() and self._owner() == element.name[1:5].lower():
            self._drawn[element.name].setdefault(element.number, " ".join(content.split()))

    def _owner(self) -> str | None:
        """Whether the innermost open node or edge is a "node" or an "edge"."""
        return next((each.name for each in reversed(self.open) if each.name in ("node", "edge")), None)
