"""Pajek: `*Vertices N` with a line for each label, then sections of edges or arcs."""

import re
from collections.abc import Iterator
from dataclasses import replace
from string import ascii_letters
from typing import NamedTuple

import numpy as np

from cutnodes.networks.capacities.from_text import parse_amounts
from cutnodes.networks.errors import InputError, counted, listed, shown
from cutnodes.networks.limits import MAX_SECTIONS
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.attributed.naming import Names, name_nodes
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.formats.numbered import check_count, declared_count, node_numbers, read_capacities
from cutnodes.networks.reading.line_splitting import Rows, split_words, unquote
from cutnodes.networks.reading.names import find_name
from cutnodes.networks.spans import Cells

#: In a project file, these follow the network and say nothing of its edges.
_AFTER_THE_NETWORK = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")

#: As in `*Edges :2 "pipes"`.
_RELATION = re.compile(r"\S+ : ?([0-9]{1,9})\b ?(.*)")


class _Edges(NamedTuple):
    """The edges of a section. An edge without a weight has an empty cell, and one of no relation the relation 0."""

    tails: np.ndarray
    heads: np.ndarray
    weight_starts: np.ndarray
    weight_ends: np.ndarray
    offsets: np.ndarray
    directed: np.ndarray
    relations: np.ndarray


def read(text: Text, options: Options) -> Listing:
    sections = list(_sections(split_words(text, quotes=True).without(b"%")))
    if not sections or sections[0][0][0].lower() != "*vertices":
        raise InputError(f"{text.name}: a Pajek file starts with a line '*Vertices N'.")
    heading, place, vertices = sections[0]
    node_count = declared_count([*heading, ""][1], "node", place)
    if len(sections) == 1 and 0 < len(vertices) < node_count:
        check_count(len(vertices), node_count, "node", place)
    first_mode = int(heading[2]) if re.fullmatch(r"[0-9]{1,9}", [*heading, "", ""][2]) else 0
    labels, naming, aliases = _labels(vertices, node_count, options)
    parts: list[_Edges] = []
    titles: dict[int, str] = {}
    for heading, place, rows in [*sections[1:], (["*edges"], text.name, vertices[:0])]:
        stated = _RELATION.fullmatch(" ".join(heading).replace(":", " :", 1).replace("  ", " "))
        relation = int(stated[1]) if stated else 0
        if stated and stated[2]:
            titles[relation] = stated[2]
        parts.append(_read_section(heading[0].partition(":")[0], place, rows, (node_count, first_mode), relation))
    edges, remarks = _one_relation(_Edges(*map(np.concatenate, zip(*parts, strict=True))), titles, text, options)
    weights, where = Cells(text.data, edges.weight_starts, edges.weight_ends), text.places(edges.offsets)
    has_weights, note = weights.lengths.any(), "weights as capacities"
    if options.missing is None and not options.ignores_capacities and (bare := int((weights.lengths == 0).sum())):
        weights = Cells.joined([weights, Cells.of(["1"])])[np.where(weights.lengths > 0, np.arange(len(weights)), -1)]
        note += f", which are 1 for {counted(bare, 'edge')} without one"
    amounts, note = read_capacities(weights if has_weights else None, where, options, note)
    notes = ["Pajek", naming, note, *remarks]
    return Listing(labels, edges.tails, edges.heads, amounts, where, edges.directed, notes=notes, aliases=aliases)


def _one_relation(edges: _Edges, titles: dict[int, str], text: Text, options: Options) -> tuple[_Edges, list[str]]:
    """Relations are separate networks on the same nodes, and may be in different units."""
    numbers = np.unique(edges.relations).tolist()
    if options.relation is None and len(numbers) < 2:
        return edges, []
    wanted, names = str(options.relation), [titles.get(number, number) for number in numbers]
    position = find_name(wanted, list(map(str, numbers))) if wanted.isdecimal() else find_name(wanted, names)
    if options.relation is not None and position is not None and names.count(names[position]) == 1:
        is_chosen = edges.relations == numbers[position]
        note = f"relation {shown(names[position])}, without {counted(int((~is_chosen).sum()), 'edge')} of others"
        return _Edges(*(field[is_chosen] for field in edges)), [note]
    if wanted == "all":
        return edges, [f"{counted(len(numbers), 'relation')} taken together"]
    hint = (
        f"The relations are {listed(names)}. Choose one with {spell('relation', 'NAME|NUMBER')}, "
        f"or add them with {spell('relation', 'all')}."
    )
    if options.relation is not None:
        raise InputError(f"{text.name}: no single relation is {shown(wanted)}. {hint}")
    raise text.error(
        edges.offsets[np.argmax(edges.relations != edges.relations[0])], f"another relation starts here. {hint}"
    )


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


def _labels(vertices: Rows, node_count: int, options: Options) -> Names:
    nodes = node_numbers(vertices.column(0), node_count, vertices.where).tolist()
    labels = dict(zip(nodes, map(unquote, vertices.column(1).texts()), strict=True))
    attributes = ["label"] * any(labels.values())
    in_order = [labels.get(node, "") for node in range(max(labels, default=-1) + 1)]
    return name_nodes(range(1, node_count + 1), attributes, lambda _: in_order, options, vertices.name)


def _read_section(heading: str, place: str, rows: Rows, sizes: tuple[int, int], relation: int) -> _Edges:
    """`sizes` are the numbers of all nodes, and of those in the first mode if there are two."""
    kind, (node_count, first_mode) = heading.lower(), sizes
    is_directed, relations = not kind.startswith("*edges"), np.full(len(rows), relation)
    if kind == "*matrix":
        # A two-mode matrix has a row for each node of the first mode, and a column for each of the second.
        shift = first_mode if 0 < first_mode < node_count != len(rows) else 0
        check_count(len(rows), shift or node_count, "matrix row", place)
        if (is_uneven := rows.widths != node_count - shift).any():
            raise rows.error(is_uneven.argmax(), f"a row of the matrix needs {node_count - shift} values.")
        cells, lines = rows.flattened()
        amounts = parse_amounts(cells, rows[lines].where)
        present = np.flatnonzero((amounts.digits > 0) | amounts.infinite)
        tails, heads = np.divmod(present, max(node_count - shift, 1))
        lines, heads, weights, is_directed = tails, heads + shift, cells[present], not shift
    elif kind in ("*edges", "*arcs", "*edgeslist", "*arcslist"):
        # A line may name its relation itself, as in `2: 1 3 5`.
        first = rows.column(0)
        prefixes = Cells(first.data, first.starts, first.ends - 1).whole_numbers()
        has_prefix = (np.frombuffer(first.data, np.uint8)[first.ends - 1] == ord(":")) & (prefixes >= 0)
        relations = np.where(has_prefix, prefixes, relations)
        rows = replace(rows, first=rows.first + has_prefix, widths=rows.widths - has_prefix)
        if kind.endswith("list"):
            targets, lines = rows.flattened(1)
            weights = Cells(targets.data, targets.starts, targets.starts)
            ends = [_without_sign(rows.column(0)[lines]), _without_sign(targets)]
        else:
            lines, weights = np.arange(len(rows)), _without_drawing_keys(rows.column(2))
            ends = [rows.column(0), rows.column(1)]
        tails, heads = (node_numbers(cells, node_count, rows[lines].where) for cells in ends)
    elif kind == "*vertices":
        raise InputError(f"{place}: a second network starts here. Keep one network in a file.")
    else:
        raise InputError(
            f"{place}: unknown section {shown(heading)}. "
            "Edges stand under *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix."
        )
    directed = np.full(len(lines), is_directed)
    return _Edges(tails, heads, weights.starts, weights.ends, rows.offsets[lines], directed, relations[lines])


def _without_sign(cells: Cells) -> Cells:
    """In a list, a minus sign only has the line drawn dotted."""
    return Cells(cells.data, cells.starts + cells.start_with(b"-"), cells.ends)


def _without_drawing_keys(cells: Cells) -> Cells:
    """In `1 2 c Blue`, the third cell starts the edge's look and is no weight, unlike `inf` or `nan`."""
    is_key = cells.start_with(ascii_letters.encode()) & ~cells.start_with(b"iInN")
    return Cells(cells.data, cells.starts, np.where(is_key, cells.starts, cells.ends))
