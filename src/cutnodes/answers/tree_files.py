"""Saving a cut tree and loading it again: as CSV, or as an archive that keeps the network too.

The archive is NumPy's uncompressed .npz, read without pickle. Its first member is a header in JSON.
"""

import json
import math
import os
import zipfile
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from cutnodes.answers.claimed_trees import NotATree, read_tree_rows, rooted, unguarded, weights_of
from cutnodes.answers.cut_tree import CutTree
from cutnodes.answers.text_formats import Csv
from cutnodes.networks.capacities.amounts import POWERS_OF_TEN
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.limits import CAPACITY_LIMIT, MAX_DECIMALS, MAX_NODES
from cutnodes.networks.links import Links
from cutnodes.networks.network import Network
from cutnodes.networks.node_numbering import as_list
from cutnodes.networks.safe_writing import atomic_write
from cutnodes.networks.scale import INFINITE, Scale
from cutnodes.solvers.shared.interface import TreeAnswer
from cutnodes.solvers.shared.subtrees import tops

FORMAT_VERSION = 1

_HEADER = "cutnodes_tree"
_ARRAYS = {
    "tails": np.int32,
    "heads": np.int32,
    "capacities": np.int64,
    "parent": np.int32,
    "weight": np.int64,
}
#: Present where the network's links are not simply its edges. A reader may pass them over.
_LINK_ARRAYS = {
    "link_tails": np.int32,
    "link_heads": np.int32,
    "link_capacities": np.int64,
    "link_is_arc": np.bool_,
    "link_positions": np.int32,
}

#: Where a zip file names its first member.
_NAME_OFFSET = 30

FilePath = str | os.PathLike[str]


def save_tree(tree: CutTree, path: FilePath) -> None:
    """Write the tree, whole or not at all.

    Parameters
    ----------
    tree : CutTree
    path : str or path
        A name that ends in .csv gets the tree's edges, with labels as text. Any other, such as grid.cuttree, gets an
        archive that also keeps the labels' types and the network, so that cuts still know their links.

    Raises
    ------
    InputError
        If a label has a type that the archive cannot keep, or two would be the same text in CSV.
    """
    if not isinstance(tree, CutTree):
        raise InputError(f"save_tree takes a CutTree and then a path, not {shown(tree)}")
    if Path(path).suffix.lower() == ".csv":
        _save_csv(tree, path)
    else:
        _save_archive(tree, path)


def load_tree(path: FilePath) -> CutTree:
    """The tree that `save_tree` or `cutnodes tree` wrote. Nothing is solved, and nothing verified.

    Parameters
    ----------
    path : str or path

    Returns
    -------
    CutTree

    Raises
    ------
    InputError
        If the file is damaged, is no tree, or has a newer format.

    Examples
    --------
    >>> import cutnodes
    >>> save_tree(cutnodes.cut_tree(cutnodes.Network.from_edges("ab", "bc", [5, 2])), "line.cuttree")
    >>> load_tree("line.cuttree").flow("a", "c")
    2
    """
    return _load_archive(path) if is_archive(path) else _load_csv(path)


def is_archive(path: FilePath) -> bool:
    # A pipe is left alone: what is read from it here would be lost to its reader.
    if not os.path.isfile(path) or not os.access(path, os.R_OK):
        return False
    with open(path, "rb") as stream:
        start = stream.read(_NAME_OFFSET + len(_HEADER))
    return start.startswith(b"PK") and start[_NAME_OFFSET:] == _HEADER.encode()


def _save_csv(tree: CutTree, path: FilePath) -> None:
    for text, count in Counter(map(str, tree.network.labels)).most_common(1):
        if count > 1:
            raise InputError(f"{count} nodes would be {shown(text)} in CSV. Use a name that ends in .cuttree.")
    with atomic_write(path) as stream:
        stream.writelines(tree.table().to_text(Csv(tree.network)))


def _load_csv(path: FilePath) -> CutTree:
    listing = read_tree_rows(path)
    labels, amounts = unguarded(listing.labels), weights_of(listing)
    try:
        parent, lower = rooted(labels, listing.tails, listing.heads)
    except NotATree as defect:
        place = f"{os.fspath(path)}:" if defect.edge is None else f"{listing.where(defect.edge)}: this edge"
        raise InputError(f"{place} {defect}".removesuffix(".") + ". The file is not a tree.") from None
    # Each weight must fit, but not their total, which can be twice that of the network.
    heaviest = amounts.as_floats().max(initial=0)
    room = math.floor(math.log10(CAPACITY_LIMIT / heaviest)) if heaviest else 0
    if room < 0:
        raise InputError(f"{listing.where(int(amounts.as_floats().argmax()))}: the capacity is above 2^62")
    decimals = min(int(amounts.places.max(initial=0)), room, MAX_DECIMALS)
    amounts, weight = amounts.rounded(decimals), np.zeros(len(labels), np.int64)
    units = amounts.digits * POWERS_OF_TEN[np.minimum(decimals - amounts.places, 18)]
    weight[lower] = np.where(amounts.infinite, INFINITE, units)
    no_nodes = np.zeros(0, np.int32)
    nodes_only = Network(labels, no_nodes, no_nodes, np.zeros(0, np.int64), Scale(decimals, INFINITE))
    return CutTree(nodes_only, TreeAnswer(parent, weight), knows_edges=False)


def _save_archive(tree: CutTree, path: FilePath) -> None:
    network = tree.network
    header = {
        "version": FORMAT_VERSION,
        "decimals": network.scale.decimals,
        "unlimited": None if network.scale.unlimited is None else int(network.scale.unlimited),
        "knows_edges": tree.knows_edges,
        "labels": _encode_labels(network.labels),
    }
    if network.links.ids is not None:
        header["ids"] = _encode_labels(as_list(network.links.ids))
    if network.zones is not None:
        header["zones"] = network.zones.tolist()
    if network.terminals:
        header["terminals"] = _encode_labels(network.terminals)
    columns = (network.tails, network.heads, network.capacities, tree.parent, tree.weight)
    members: dict[str, Any] = {_HEADER: np.frombuffer(json.dumps(header).encode(), np.uint8)}
    members.update(zip(_ARRAYS, columns, strict=True))
    members.update(zip(_LINK_ARRAYS, network.links if network.listed else (), strict=False))
    with atomic_write(path, "wb") as stream:
        np.savez(stream, **members)


def _load_archive(path: FilePath) -> CutTree:
    try:
        with open(path, "rb") as stream, np.load(stream, allow_pickle=False) as archive:
            _require(all(member.compress_type == zipfile.ZIP_STORED for member in archive.zip.infolist()))
            header = json.loads(archive[_HEADER].tobytes())
            if header["version"] != FORMAT_VERSION:
                raise InputError(
                    f"{os.fspath(path)}: this saved tree has format version {shown(header['version'])}, "
                    f"and this cutnodes reads version {FORMAT_VERSION}. Install a newer cutnodes."
                )
            arrays = [archive[name].astype(kind, casting="equiv") for name, kind in _ARRAYS.items()]
            links = [
                archive[name].astype(kind, casting="equiv") for name, kind in _LINK_ARRAYS.items() if name in archive
            ]
        return _checked_tree(header, links, *arrays)
    except InputError:
        raise
    except Exception:
        # Zip, NumPy and JSON each have several ways to report bytes that they cannot read.
        raise InputError(
            f"{os.fspath(path)}: this saved tree is truncated or damaged. Solve and save it again."
        ) from None


def _checked_tree(header: dict[str, Any], links: list[np.ndarray], *arrays: np.ndarray) -> CutTree:
    """Kernels check no bounds, so nothing reaches them that could lead outside an array."""
    tails, heads, capacities, parent, weight = arrays
    labels, decimals, unlimited = _decode_labels(header["labels"]), header["decimals"], header["unlimited"]
    nodes = len(labels)
    _require(nodes <= MAX_NODES and parent.shape == weight.shape == (nodes,))
    _require(tails.shape == heads.shape == capacities.shape == (len(tails),) and (tails != heads).all())
    _require(type(decimals) is int and 0 <= decimals <= MAX_DECIMALS)
    _require(unlimited is None or (type(unlimited) is int and 0 < unlimited <= CAPACITY_LIMIT))
    for values, least, bound in ((tails, 0, nodes), (heads, 0, nodes), (parent, -1, nodes)):
        _require(((values >= least) & (values < bound)).all())
    _require((capacities >= 0).all() and (weight >= 0).all() and not weight[parent < 0].any())
    _require(capacities.sum(dtype=float) <= CAPACITY_LIMIT * (1 + 1e-9))
    _require(np.count_nonzero(parent < 0) == min(nodes, 1) and (parent[tops(parent, False)] < 0).all())
    _require(isinstance(labels, range) or len(set(labels)) == nodes)
    network = Network(labels, tails, heads, capacities, Scale(decimals, unlimited), ("a saved cut tree",))
    if links:
        network = _with_links(network, links, _decode_labels(header["ids"]) if "ids" in header else None)
    if "zones" in header:
        _require(all(type(zone) is int and 0 <= zone < nodes for zone in header["zones"]))
        network = replace(network, zones=np.array(header["zones"], np.int64))
    if "terminals" in header:
        source, sink = _decode_labels(header["terminals"])
        network = replace(network, terminals=(source, sink))
    return CutTree(network, TreeAnswer(parent, weight), bool(header["knows_edges"]))


def _with_links(network: Network, columns: list[np.ndarray], ids: Sequence[Hashable] | None) -> Network:
    """The links must add up to the edges."""
    tails, heads, units, is_arc, positions = columns
    _require(all(column.shape == (len(tails),) for column in columns) and (units >= 0).all())
    _require(units.sum(dtype=float) <= CAPACITY_LIMIT * (1 + 1e-9) and (np.minimum(tails, heads) >= 0).all())
    _require((positions >= 0).all() and (ids is None or (positions < len(ids)).all()))
    network = replace(network, listed=Links(tails, heads, units, is_arc, positions, ids))
    summed = network.with_link_units(units, network.scale)
    _require(not summed.is_directed and np.array_equal(summed.capacities, network.capacities))
    return network


def _require(condition: object) -> None:
    if not condition:
        raise ValueError("inconsistent archive")


def _encode_labels(labels: Sequence[Hashable]) -> Any:
    if isinstance(labels, range):
        return {"range": [labels.start, labels.stop, labels.step]}
    return list(map(_encode, labels))


def _decode_labels(stored: Any) -> Sequence[Hashable]:
    return range(*stored["range"]) if isinstance(stored, dict) else list(map(_decode, stored))


def _encode(label: Any) -> Any:
    """No label is a list or a dictionary, so JSON's arrays and objects are free to stand for other types."""
    if label is None or type(label) in (str, int, bool):
        return label
    if isinstance(label, np.number | np.str_ | np.bool_):
        return _encode(label.item())
    if isinstance(label, tuple):
        return list(map(_encode, label))
    if isinstance(label, frozenset):
        return {"frozenset": list(map(_encode, label))}
    if isinstance(label, float):
        return {"float": repr(label)}
    if isinstance(label, bytes):
        return {"bytes": label.hex()}
    raise InputError(
        f"cannot save the label or id {shown(label)} of type {type(label).__name__}. Labels must be text, bytes, "
        "numbers, or tuples or frozensets of these. A name that ends in .csv saves any label as text."
    )


def _decode(stored: Any) -> Hashable:
    match stored:
        case list():
            return tuple(map(_decode, stored))
        case {"frozenset": items}:
            return frozenset(map(_decode, items))
        case {"float": text}:
            return float(text)
        case {"bytes": text}:
            return bytes.fromhex(text)
    return stored
