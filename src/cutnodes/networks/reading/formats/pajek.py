"""Pajek: `*Vertices N` with a line for each label, then sections of edges or arcs."""

from collections.abc import Iterator
from string import ascii_letters
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.from_text import parse_amounts
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats.attributed import name_nodes
from cutnodes.networks.reading.formats.numbered import check_count, declared_count, node_numbers, read_capacities
from cutnodes.networks.reading.limits import MAX_SECTIONS
from cutnodes.networks.reading.line_splitting import Rows, split_words, unquote
from cutnodes.networks.reading.options import Options
from cutnodes.networks.reading.spans import Cells

#: In a project file, these follow the network and say nothing of its edges.
_AFTER_THE_NETWORK = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")


class _Edges(NamedTuple):
    """The edges of a section. An edge without a weight has an empty cell."""

    tails: np.ndarray
    heads: np.ndarray
    weight_starts: np.ndarray
    weight_ends: np.ndarray
    offsets: np.ndarray
    directed: np.ndarray


def read(text: Text, options: Options) -> Listing:
    sections = list(_sections(split_words(text, quotes=True).without(b"%")))
    if not sections or sections[0][0][0].lower() != "*vertices":
        raise InputError(f"{text.name}: a Pajek file starts with a line '*Vertices N'.")
    heading, place, vertices = sections[0]
    node_count = declared_count([*heading, ""][1], "node", place)
    if len(sections) == 1 and 0 < len(vertices) < node_count:
        check_count(len(vertices), node_count, "node", place)
    labels, naming = name_nodes(range(1, node_count + 1), _labels(vertices, node_count), options, text.name)
    parts = [_read_section(heading[0], place, rows, node_count) for heading, place, rows in sections[1:]]
    parts.append(_read_section("*edges", place, vertices[:0], node_count))
    edges = _Edges(*map(np.concatenate, zip(*parts, strict=True)))
    weights, where = Cells(text.data, edges.weight_starts, edges.weight_ends), text.places(edges.offsets)
    amounts, note = read_capacities(weights if weights.lengths.any() else None, where, options, "weights as capacities")
    return Listing(labels, edges.tails, edges.heads, amounts, where, edges.directed, notes=["Pajek", naming, note])


def _sections(rows: Rows) -> Iterator[tuple[list[str], str, Rows]]:
    """Each section's heading, its place, and its lines."""
    starts = np.flatnonzero(rows.column(0).start_with(b"*")).tolist()
    if len(starts) > MAX_SECTIONS:
        raise rows.error(starts[MAX_SECTIONS], f"there are more sections than the limit of {MAX_SECTIONS:,}.")
    is_network = True
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=False):
        heading = rows.words(start)
        if heading[0].lower() in ("*network", *_AFTER_THE_NETWORK):
            is_network = heading[0].lower() == "*network"
        elif is_network:
            yield heading, rows.where(start), rows[start + 1 : end]


def _labels(vertices: Rows, node_count: int) -> dict[str, dict[int, str]]:
    nodes = node_numbers(vertices.column(0), node_count, vertices.where).tolist()
    labels = dict(zip(nodes, map(unquote, vertices.column(1).texts()), strict=True))
    return {"label": labels} if any(labels.values()) else {}


def _read_section(heading: str, place: str, rows: Rows, node_count: int) -> _Edges:
    kind = heading.lower()
    if kind == "*matrix":
        check_count(len(rows), node_count, "matrix row", place)
        if (rows.widths != node_count).any():
            raise rows.error(np.argmax(rows.widths != node_count), f"a row of the matrix needs {node_count} values.")
        cells, lines = rows.flattened()
        amounts = parse_amounts(cells, rows[lines].where)
        present = np.flatnonzero((amounts.digits > 0) | amounts.infinite)
        tails, heads = np.divmod(present, max(node_count, 1))
        rows, weights = rows[tails], cells[present]
    elif kind in ("*edges", "*arcs", "*edgeslist", "*arcslist"):
        if kind.endswith("list"):
            targets, lines = rows.flattened(1)
            rows = rows[lines]
            weights = Cells(targets.data, targets.starts, targets.starts)
        else:
            targets, weights = rows.column(1), _without_drawing_keys(rows.column(2))
        tails, heads = (node_numbers(cells, node_count, rows.where) for cells in (rows.column(0), targets))
    elif kind == "*vertices":
        raise InputError(f"{place}: a second network starts here. Keep one network in a file.")
    else:
        raise InputError(
            f"{place}: unknown section {shown(heading)}. "
            "Edges stand under *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix."
        )
    directed = np.full(len(rows), not kind.startswith("*edges"))
    return _Edges(tails, heads, weights.starts, weights.ends, rows.offsets, directed)


def _without_drawing_keys(cells: Cells) -> Cells:
    """In `1 2 c Blue`, the third cell starts the edge's look and is no weight, unlike `inf` or `nan`."""
    is_key = cells.start_with(ascii_letters.encode()) & ~cells.start_with(b"iInN")
    return Cells(cells.data, cells.starts, np.where(is_key, cells.starts, cells.ends))
