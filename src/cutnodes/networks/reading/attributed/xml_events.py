"""XML as a stream of the elements of one vocabulary, without entities."""

from typing import NamedTuple
from xml.parsers import expat

from cutnodes.networks.errors import InputError, UnknownFormat, shown
from cutnodes.networks.reading.attributed.collecting import FileGraph
from cutnodes.networks.reading.decoding import Text


class Element(NamedTuple):
    """An open element. `number` is that of the node or edge that it is or is within, or else -1."""

    name: str
    attributes: dict[str, str]
    number: int
    namespaces: dict[str, str]


class XmlReader:
    """Calls `start` and `end` for each element.

    An element outside the format's namespace, or within one that is or within `data`, has a name such as `:NodeLabel`.
    """

    root: str
    #: The end of the address of the namespace. That of the root counts as well.
    namespace: str

    def __init__(self, text: Text) -> None:
        self.text = text
        self.graph = FileGraph(text.name, text.place)
        self.open = [Element("", {}, -1, {"xmlns": ""})]
        #: How many bytes so far the parser has not been given.
        self.skipped = len(text.data) - len(text.data.lstrip())
        self._home = ""
        self._characters: list[str] = []
        #: For each open element that has a child, the text before that.
        self._contents: list[str] = []
        # The text is UTF-8 by now, whatever its first line declares.
        self._parser = parser = expat.ParserCreate("utf-8")
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._characters.append
        parser.EntityDeclHandler = self._refuse_entity

    def start(self, name: str, attributes: dict[str, str], parent: Element) -> int | None:
        """Returns a number if the element is a node or an edge."""
        raise NotImplementedError

    def end(self, element: Element, content: str) -> None:
        raise NotImplementedError

    def feed(self, start: int, end: int | None = None) -> None:
        """Parse this part of the text, which without an `end` is the last."""
        try:
            self._parser.Parse(memoryview(self.text.data)[start:end], end is None)
        except expat.ExpatError as error:
            offset = min(self.skipped + max(self._parser.ErrorByteIndex, 0), len(self.text.data) - 1)
            raise self.text.error(
                offset, f"the XML is truncated or damaged ({expat.ErrorString(error.code)})."
            ) from None

    @property
    def offset(self) -> int:
        return self.skipped + self._parser.CurrentByteIndex

    def error(self, message: str) -> InputError:
        return self.text.error(self.offset, message)

    def _refuse_entity(self, *_: object) -> None:
        raise self.error("XML entity declarations are refused, since they can expand without end. Remove them.")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        parent = self.open[-1]
        namespaces = parent.namespaces
        if "xmlns" in "".join(attributes):
            namespaces = namespaces | {key: value for key, value in attributes.items() if key.startswith("xmlns")}
        prefix, _, name = tag.rpartition(":")
        address = namespaces.get(f"xmlns:{prefix}", prefix) if prefix else namespaces["xmlns"]
        if not parent.name:
            if name != self.root:
                raise UnknownFormat(f"{self.text.name} is XML, but it starts with {shown(tag)}, not {self.root!r}.")
            self._home = address
        elif (
            parent.name[0] == ":"
            or parent.name == "data"
            or (address not in (self._home, "") and not address.endswith(self.namespace))
        ):
            name = f":{name}"
        if len(self._contents) < len(self.open):
            self._contents.append("".join(self._characters))
        self._characters.clear()
        number = self.start(name, attributes, parent)
        self.open.append(Element(name, attributes, parent.number if number is None else number, namespaces))

    def _end(self, _: str) -> None:
        has_child = len(self._contents) == len(self.open)
        self.end(self.open.pop(), self._contents.pop() if has_child else "".join(self._characters))
        self._characters.clear()
