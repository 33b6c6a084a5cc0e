"""Cytoscape's SIF: each line has a node, then perhaps a kind of interaction and the nodes that it joins."""

import re

import numpy as np

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.errors import shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options, spell
from cutnodes.networks.reading.capacity_fields import unit_note
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import Rows, number_labels, split_fields, split_words
from cutnodes.networks.reading.names import simplified, usual_ends
from cutnodes.networks.reading.tables.labels import check_labels

_KIND_COLUMN = re.compile("(edge|interaction|relation(ship)?)?(type|kind|sign)|interaction|relation(ship)?|effect|edge")


def read(text: Text, options: Options) -> Listing:
    # In a file with tabs between cells, names may hold blanks.
    rows = (split_fields(text, "\t") if re.search(rb"\t *+\S", text.data) else split_words(text, quotes=True)).without()
    rows = rows[~rows.column(0).start_with(b"#") | (rows.column(0).lengths > 1) & (rows.widths == 3)]
    top = rows.words(0) if len(rows) else []
    notes, as_list = ["SIF", unit_note(options, "pair")], spell("format", "edgelist")
    has_header, may_be_header = (options.header, False) if options.header is not None else _header_signs(rows, top)
    if has_header:
        # Pathway Commons goes on with a table of the nodes.
        end = min(rows.column(0).equal("PARTICIPANT").tolist(), default=len(rows))
        rows, notes = rows[1:end], [*notes, "skipped the header"]
    if len(rows) and (rows.widths == 1).all() and (options.format is None or re.search(rb"[,;|]", text.data)):
        raise rows.error(0, f"no line has blanks or tabs between names. For other delimiters, use {as_list}.")
    if (rows.widths == 2).any():
        raise rows.error(
            np.argmax(rows.widths == 2),
            f"expected a node, a kind of interaction and further nodes. For a list of pairs, use {as_list}.",
        )
    cells, lines = rows.flattened()
    is_first = np.diff(lines, prepend=-1) > 0
    is_node = is_first | (~np.roll(is_first, 1) & (cells.lengths > 0))
    if has_header and len(top) > 3:
        is_node &= np.arange(len(lines)) - np.searchsorted(lines, lines) < 3  # the rest describe the edge
    lines, is_first = lines[is_node], is_first[is_node]
    labels, numbers = number_labels(cells[is_node], rows[lines].where)
    if "" in labels:
        raise rows.error(lines[np.argmax(numbers == labels.index(""))], "a node's name is missing.")
    if options.format is None:
        _refuse_other_tables(rows, labels, numbers[is_first], has_header)
    edges = lines[~is_first]
    tails, heads = numbers[is_first][edges], numbers[~is_first]
    if may_be_header and not has_header:
        raise rows.error(
            0,
            f"do {shown(top[0])} and {shown(top[2])} name columns, or nodes? "
            f"Use {spell('header', 'yes')} for a header, or {spell('header', 'no')} for a link.",
        )
    listing = Listing(labels, tails, heads, None, rows[edges].where, options.directions is not None, notes=notes)
    listing.counts_pairs_once = True
    check_labels(listing, options)
    return listing


def _header_signs(rows: Rows, top: list[str]) -> tuple[bool, bool]:
    """Whether the first line is a header, and whether it may be. Other lines have its words only if it is an edge."""
    if len(top) < 3:
        return False, False
    says_so, has_usual_ends = bool(_KIND_COLUMN.fullmatch(simplified(top[1]))), usual_ends(top) == (0, 2)
    if not (says_so or has_usual_ends) or len(rows.holding(1, top[1])) > 1:
        return False, False
    has_nodes = any(len(rows[1:].holding(column, top[end])) for column in (0, 2) for end in (0, 2))
    return says_so and not has_nodes and (has_usual_ends or len(rows) > 1), says_so or (len(rows) > 1 and not has_nodes)


def _refuse_other_tables(rows: Rows, labels: list[str], sources: np.ndarray, has_header: bool) -> None:
    """The name of the file is all that says SIF. Signed networks have the kinds 1 and -1."""
    if not len(rows):
        return
    has_words = not looks_like_number(labels[0])
    has_numbers = [has_words and all(map(looks_like_number, rows[:100].texts(position))) for position in (2, 3)]
    choice = spell("format", "sif|edgelist")
    if has_numbers[1] and not has_header:
        raise rows.error(0, f"the fourth cell of a line may be a node or a capacity. Say which with {choice}.")
    kinds = set(rows.column(1).distinct()[0].texts()) - {"1", "-1", ""}
    is_edge_list = (kinds and has_numbers[0]) or usual_ends(rows.words(0)) == (0, 1)
    if is_edge_list or not kinds.isdisjoint(labels[node] for node in sources.tolist()):
        raise rows.error(
            0, f"the second cell of a line may be a kind of interaction or a node. Say which with {choice}."
        )
