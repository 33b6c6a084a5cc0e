"""Anyone's tree as a list of edges, in the order given and with nothing merged."""

import json
import os
import re
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from cutnodes.answers.cut_tree import CutTree
from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.errors import InputError, counted, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.network import Network, list_edges
from cutnodes.networks.reading.containers.opening import Content
from cutnodes.networks.reading.decoding import Text, load_text
from cutnodes.networks.reading.other_tables import read_rows
from cutnodes.networks.safe_writing import guard, unguard
from cutnodes.solvers.jit.step_budget import interpret_if_small
from cutnodes.solvers.shared.rooting import root_tree

_JSON_OBJECT = re.compile(rb'\s*\{\s*"')
_NODE_LINK = re.compile(rb'"nodes"\s*:\s*\[\s*\{')


class NotATree(Exception):
    """The edges do not span the nodes. `edge` is the first that closes a cycle, if one does."""

    def __init__(self, reason: str, edge: int | None = None) -> None:
        super().__init__(reason)
        self.edge = edge


def read_tree_rows(path: str | os.PathLike[str]) -> Listing:
    """From any format that holds weights, or from the JSON of `cutnodes tree`."""
    text = load_text(path)
    if _JSON_OBJECT.match(text.data) and not _NODE_LINK.search(text.data):
        return _json_rows(text)
    listing = read_rows(Content(text.name, text.data), "source,target,capacity")
    if listing.amounts is None and len(listing.tails):
        raise InputError(f"{os.fspath(path)}: a tree needs a capacity on each edge, as in source,target,capacity")
    return listing


def _json_rows(text: Text) -> Listing:
    """What `cutnodes tree --json` writes. Numbers stay text, so that a weight keeps all its digits."""
    try:
        document = json.loads(text.data, parse_float=str, parse_int=str)
        columns = [[edge[key] for edge in document["edges"]] for key in ("source", "target", "capacity")]
        listing = list_edges(columns[0], columns[1], columns[2], document.get("nodes", ()))
    except json.JSONDecodeError as error:
        raise InputError(f"{text.name}, line {error.lineno}: this is no valid JSON ({error.msg})") from None
    except InputError as error:
        raise InputError(f"{text.name}: {error}") from None
    except (KeyError, TypeError, RecursionError):
        raise InputError(
            f'{text.name}: a tree in JSON needs "edges", each with a "source", a "target" and a "capacity", '
            "as `cutnodes tree --json` writes them"
        ) from None
    # Its labels get the guards that they have in CSV, which every reader of these rows takes off.
    labels = [guard(str(label)) for label in listing.labels]
    return replace(listing, labels=labels, where=lambda edge: f"{text.name}, {_position(edge)}")


def listing_of(tree: Any) -> Listing:
    """From a `CutTree`, a NetworkX graph, or triples (u, v, capacity)."""
    if isinstance(tree, CutTree):
        network, (tails, heads, units) = tree.network, tree.arcs()
        return Listing(network.labels, tails, heads, network.scale.exact(units), _position)
    if hasattr(tree, "adj"):
        tree = [(u, v, data.get("weight", data.get("capacity"))) for u, v, data in tree.edges(data=True)]
    try:
        triples = [(u, v, capacity) for u, v, capacity in tree]
    except (TypeError, ValueError):
        raise InputError("a tree is a CutTree, a file's path, a NetworkX graph, or triples (u, v, capacity)") from None
    sources, targets, capacities = ([triple[column] for triple in triples] for column in range(3))
    return replace(list_edges(sources, targets, capacities), where=_position)


def _position(edge: int) -> str:
    return f"position {edge}"


def weights_of(listing: Listing) -> Amounts:
    return (listing.amounts or Amounts.whole(np.zeros(0))).shortened()


def unguarded(labels: Sequence[Hashable]) -> Sequence[Hashable]:
    if isinstance(labels, range):
        return labels
    return [unguard(label) if isinstance(label, str) else label for label in labels]


def node_numbers(network: Network, labels: Sequence[Hashable]) -> np.ndarray:
    """The network's number for each label, or -1. A file may have only the label's text, guarded or not."""
    try:
        return network.indices(labels)
    except InputError:
        by_text = {str(label): number for number, label in enumerate(network.labels)}
        texts = map(str, labels)
        return np.array([by_text.get(unguard(text), by_text.get(text, -1)) for text in texts], np.int64)


def rooted(labels: Sequence[Hashable], tails: np.ndarray, heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each node's parent, and each edge's lower end. Raises `NotATree`."""
    nodes, edges = len(labels), len(tails)
    parent, edge_from_one = np.empty(nodes, np.int32), np.empty(nodes, np.int64)
    if edges == max(nodes - 1, 0):
        ends = tails.astype(np.int32), heads.astype(np.int32)
        interpret_if_small(nodes, root_tree, *ends, np.arange(1, nodes), parent, edge_from_one)
        if np.count_nonzero(edge_from_one) == edges:
            return parent, np.argsort(edge_from_one)[1:]
    raise _first_defect(labels, tails, heads)


def _first_defect(labels: Sequence[Hashable], tails: np.ndarray, heads: np.ndarray) -> NotATree:
    from scipy.cluster.hierarchy import DisjointSet

    joined = DisjointSet(range(len(labels)))
    for edge, ends in enumerate(zip(tails.tolist(), heads.tolist(), strict=True)):
        if not joined.merge(*ends):
            return NotATree("closes a cycle", edge)
    apart = next(node for node in range(len(labels)) if not joined.connected(0, node))
    return NotATree(
        f"no path joins {shown(labels[0])} and {shown(labels[apart])}: {counted(len(labels), 'node')} need "
        f"{counted(len(labels) - 1, 'edge')}, not {len(tails):,}. Edges of capacity 0 join components."
    )
