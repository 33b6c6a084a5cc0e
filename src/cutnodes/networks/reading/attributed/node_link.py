"""Node-link JSON, as NetworkX writes it and D3 reads it: a list of `nodes`, and one of `edges` or `links`."""

import json
from collections.abc import Hashable
from decimal import Decimal
from typing import Any

from cutnodes.networks.errors import InputError, UnknownFormat
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.options import Options
from cutnodes.networks.reading.attributed.collecting import FileGraph
from cutnodes.networks.reading.attributed.records import Records
from cutnodes.networks.reading.decoding import Text

#: Some programs keep a node's or an edge's attributes in an object of one of these names.
_NESTED = ("data", "attributes", "properties", "metadata")


def read(text: Text, options: Options) -> Listing:
    try:
        return _read(_parse(text), text.name, options)
    except RecursionError:
        raise InputError(f"{text.name}: the JSON is nested too deeply to be a network.") from None


def _parse(text: Text) -> Any:
    try:
        return json.loads(text.data, parse_float=Decimal)
    except json.JSONDecodeError as error:
        raise UnknownFormat(
            f"{text.name}, line {error.lineno}: the JSON is truncated or damaged, or is not one object ({error.msg})."
        ) from None
    except (ValueError, ArithmeticError):
        raise InputError(f"{text.name}: a number in the JSON is too long.") from None


def _read(document: Any, name: str, options: Options) -> Listing:
    nodes, edges = _lists(document, name)
    sources, targets = (
        [edge.get(end, edge.get(other)) for edge in edges] for end, other in (("source", "from"), ("target", "to"))
    )
    ids = _ids(nodes, sources + targets)
    keys: dict[str, Hashable] = {}

    def key(identifier: Any) -> str | None:
        """Tells 1 from "1", as JSON does."""
        if identifier is None:
            return None
        label = _hashable(identifier)
        keys[spelled := repr(label)] = label
        return spelled

    def place(item: int) -> str:
        return f"{name}, node {item + 1}" if item < len(nodes) else f"{name}, edge {item - len(nodes) + 1}"

    graph = FileGraph(name, place, keys.__getitem__)
    for identifier, node in zip(ids, nodes, strict=True):
        _set_attributes(graph.nodes, graph.add_node(key(identifier), len(graph.nodes)), node, ("id",))
    settings = document.get("options")
    kind = settings.get("type") if isinstance(settings, dict) else None
    # Where the graph says what it is, an edge's `directed` is an attribute like any other.
    stated = document.get("directed", {"directed": True, "undirected": False}.get(str(kind)))
    for source, target, edge in zip(sources, targets, edges, strict=True):
        own = not edge.get("undirected") if kind == "mixed" else edge.get("directed")
        is_arc = str(own if stated is None else stated).lower() in ("true", "1")
        number = graph.add_edge(key(source), key(target), len(nodes) + len(graph.edges), is_arc)
        _set_attributes(graph.edges, number, edge, ("source", "target", "from", "to"))
    listing = graph.listing("node-link JSON", options)
    listing.repeats = Repeats.ADD if document.get("multigraph") is True else Repeats.UNDIRECTED
    return listing


def _lists(document: Any, name: str) -> list[list[dict[str, Any]]]:
    """The nodes and the edges, each as one flat object."""
    fields = document if isinstance(document, dict) else {}
    lists = [fields.get("nodes"), *(fields[key] for key in ("edges", "links") if key in fields)]
    if len(lists) != 2 or not all(
        isinstance(items, list) and all(isinstance(i, dict) for i in items) for items in lists
    ):
        raise UnknownFormat(
            f"{name} is JSON, but without the lists of objects named 'nodes' and 'edges' or 'links' "
            "that networkx.node_link_data writes."
        )
    return [list(map(_flattened, items or ())) for items in lists]


def _flattened(item: dict[str, Any]) -> dict[str, Any]:
    for nested in _NESTED:
        if isinstance(item.get(nested), dict):
            item = item.pop(nested) | item
    return item


def _ids(nodes: list[dict[str, Any]], ends: list[Any]) -> list[Any]:
    """What the edges call each node. Where nodes have no ids, edges give their positions or names."""
    field = next((field for field in ("id", "key") if any(field in node for node in nodes)), None)
    if (
        field is None
        and all(type(end) is int for end in ends)
        and not any(type(node.get("name")) is int for node in nodes)
    ):
        return list(range(len(nodes)))
    ids = [node.get(field or "name") for node in nodes]
    if ends and all(type(end) is int for end in ends) and all(isinstance(i, str) and not i.isdigit() for i in ids):
        for node, identifier in zip(nodes, ids, strict=True):
            node["label"] = identifier
        return list(range(len(nodes)))
    return ids


def _hashable(value: Any) -> Hashable:
    """NetworkX writes a tuple as a list. As in Python, 1.0 is the node 1."""
    if isinstance(value, Decimal | bool):
        return int(number) if (number := float(value)).is_integer() else number
    if isinstance(value, str):
        return value.encode(errors="replace").decode()
    if isinstance(value, dict):
        return _hashable(value["id"]) if "id" in value else str(value)
    return tuple(map(_hashable, value)) if isinstance(value, list) else value


def _set_attributes(records: Records, number: int, item: dict[str, Any], skipped: tuple[str, ...]) -> None:
    for name, value in item.items():
        if name not in skipped and "\0" not in name:
            records.set(name, number, "" if value is None else str(value).replace("\0", "\ufffd"))
