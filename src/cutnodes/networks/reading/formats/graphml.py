"""GraphML, read as a stream of XML events."""

from xml.parsers import expat

from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats.attributed import Graph
from cutnodes.networks.reading.options import Options


def read(text: Text, options: Options) -> Listing:
    reader = _Reader(text)
    try:
        reader.parse()
    except expat.ExpatError as error:
        line = error.lineno + text.line_number(reader.start) - 1
        raise InputError(
            f"{text.name}, line {line}: the XML is truncated or damaged ({expat.ErrorString(error.code)})."
        ) from None
    if not reader.has_graph:
        raise InputError(f"{text.name}: there is no <graph> in this GraphML file.")
    return reader.graph.listing("GraphML", options)


class _Reader:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.graph = Graph(text)
        self.has_graph = False
        self.start = len(text.data) - len(text.data.lstrip())
        # The text is UTF-8 by now, whatever its first line declares.
        self._parser = expat.ParserCreate("utf-8")
        self._key_names: dict[str, str] = {}
        #: For each open element: its name, and its number if it is a node or an edge.
        self._open: list[tuple[str, int]] = []
        self._directed: list[bool] = []
        self._edge_key: str | None = None
        #: The attribute whose value is being read, and the value so far.
        self._attribute = ""
        self._characters: list[str] = []

    def parse(self) -> None:
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters.append
        parser.EntityDeclHandler = self._refuse_entity
        parser.Parse(memoryview(self.text.data)[self.start :], True)

    @property
    def _offset(self) -> int:
        return self.start + self._parser.CurrentByteIndex

    def _refuse_entity(self, *_: object) -> None:
        raise self.text.error(
            self._offset,
            "XML entity declarations are refused, since they can expand without end. Remove them.",
        )

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        name, number = tag.rpartition(":")[2], -1
        parent = self._open[-1][0] if self._open else None
        self._characters.clear()
        if parent is None and name != "graphml":
            raise self.text.error(self._offset, f"this is XML, but it starts with {shown(tag)}, not 'graphml'.")
        if name == "data":
            key = attributes.get("key", "")
            self._attribute = self._key_names.get(key, key)
        elif name == "edge" and parent == "graph":
            directed = attributes.get("directed", str(self._directed[-1])).lower() in ("true", "1")
            number = self.graph.add_edge(attributes.get("source"), attributes.get("target"), self._offset, directed)
        elif name == "node" and parent == "graph":
            number = self.graph.add_node(attributes.get("id"), self._offset)
        elif name == "key":
            key = attributes.get("id", "")
            self._key_names[key] = attributes.get("attr.name", "" if "yfiles.type" in attributes else key)
            self._edge_key = self._key_names[key] if attributes.get("for", "all") in ("edge", "all") else None
        elif name == "graph":
            if parent == "graphml" and self.has_graph:
                raise self.text.error(self._offset, "a second graph starts here. Keep one graph in a file.")
            self.has_graph = True
            self._directed.append(attributes.get("edgedefault", "").lower() == "directed")
        elif name == "hyperedge":
            raise self.text.error(self._offset, "a hyperedge cannot be read: every edge must join two nodes.")
        self._open.append((name, number))

    def _end(self, _: str) -> None:
        name, _number = self._open.pop()
        if name == "data" and self._attribute:
            parent, number = self._open[-1]
            if number >= 0:
                attributes = self.graph.edge_attributes if parent == "edge" else self.graph.node_attributes
                attributes[self._attribute][number] = "".join(self._characters)
        elif name == "default" and self._edge_key:
            self.graph.defaults[self._edge_key] = "".join(self._characters)
        elif name == "graph":
            self._directed.pop()
