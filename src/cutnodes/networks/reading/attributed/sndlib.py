"""SNDlib's networks, native or in XML. A link's capacity is the one that is installed already."""

import re
from itertools import pairwise

from cutnodes.networks.errors import InputError, UnknownFormat
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.attributed.collecting import FileGraph
from cutnodes.networks.reading.attributed.records import ID, SOURCE, TARGET
from cutnodes.networks.reading.attributed.xml_events import Element, XmlReader
from cutnodes.networks.reading.decoding import Text

_CAPACITY = "pre_installed_capacity"
_LINK_FIELDS = {("link", "source"): SOURCE, ("link", "target"): TARGET, ("preInstalledModule", "capacity"): _CAPACITY}
_WORD = rb"([^\s()]++)\s*+"
_ENTRIES = {
    "NODES": (re.compile(_WORD + rb"(?:\(([^()]*+)\)\s*+)?"), "NAME ( LONGITUDE LATITUDE )"),
    "LINKS": (
        re.compile(_WORD + rb"\(\s*+" + _WORD * 2 + rb"\)\s*+" + _WORD * 4 + rb"\([^()]*+\)\s*+"),
        "NAME ( SOURCE TARGET ) CAPACITY COST ROUTING_COST SETUP_COST ( MODULES )",
    ),
}


def read(text: Text, options: Options) -> Listing:
    graph = _read_xml(text, options) if text.data.lstrip().startswith(b"<") else _read_native(text)
    listing = graph.listing("SNDlib", options)
    listing.notes.append("left out the demands and the modules that could be added")
    if listing.amounts is not None and not (listing.amounts.digits.any() or listing.amounts.infinite.any()):
        listing.notes.append(f"no link has any capacity installed ({spell('capacity', 'none')} counts the links)")
    return listing


def _read_native(text: Text) -> FileGraph:
    graph = FileGraph(text.name, text.place)
    data = re.sub(rb"(?<!\S)#[^\n]*", lambda comment: b" " * len(comment[0]), text.data)
    for section, (pattern, form) in _ENTRIES.items():
        heading = re.search(rb"(?m)^[ \t]*+%b\s*+\(\s*+" % section.encode(), data)
        if not heading:
            raise InputError(
                f"{text.name}: there is no section {section}. Of an SNDlib instance, read the network's file."
            )
        offset = heading.end()
        while entry := pattern.match(data, offset):
            words = [word.decode() for word in entry.groups(b"")]
            if section == "NODES":
                node = graph.add_node(words[0], offset)
                for axis, value in zip("xy", words[1].split(), strict=False):
                    graph.nodes.set(axis, node, value)
            else:
                link = graph.add_edge(words[1], words[2], offset)
                graph.edges.set(ID, link, words[0])
                graph.edges.set(_CAPACITY, link, words[3])
            offset = entry.end()
        if not data.startswith(b")", offset):
            raise text.error(min(offset, len(data) - 1), f"expected '{form}' or ')'. The file is truncated or damaged.")
    return graph


def _read_xml(text: Text, options: Options) -> FileGraph:
    reader = _Reader(text)
    reader.graph.defaults[_CAPACITY] = "0" if options.missing is None else ""
    reader.feed(reader.skipped)
    if not reader.has_structure:
        raise UnknownFormat(f"{text.name}: this XML has no <networkStructure>.")
    return reader.graph


class _Reader(XmlReader):
    root, namespace = "network", "sndlib.zib.de/network"
    has_structure = False

    def start(self, name: str, attributes: dict[str, str], parent: Element) -> int | None:
        self.has_structure |= name == "networkStructure"
        if (parent.name, name) == ("nodes", "node"):
            return self.graph.add_node(attributes.get("id"), self.offset)
        if (parent.name, name) == ("links", "link"):
            self.graph.edges.set(ID, link := self.graph.edges.add(self.offset), attributes.get("id"))
            return link
        return None

    def end(self, element: Element, content: str) -> None:
        if element.name in ("x", "y") and [each.name for each in self.open[-3:]] == ["nodes", "node", "coordinates"]:
            self.graph.nodes.set(element.name, element.number, content)
        field = _LINK_FIELDS.get((self.open[-1].name, element.name))
        if field and any((outer.name, inner.name) == ("links", "link") for outer, inner in pairwise(self.open[-3:])):
            self.graph.edges.set(field, element.number, content.strip())
