"""Cytoscape's SIF: each line has a node, then perhaps a kind of interaction and the nodes that it joins."""

import re

import numpy as np

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import Rows, split_fields, split_words
from cutnodes.networks.reading.tables.columns import unit_note, usual_ends
from cutnodes.networks.reading.tables.edge_list import number_labels


def read(text: Text, options: Options) -> Listing:
    # In a file with tabs between cells, names may hold blanks.
    rows = (split_fields(text, "\t") if re.search(rb"\t *+\S", text.data) else split_words(text, quotes=True)).without()
    rows = rows[~rows.column(0).start_with(b"#") | (rows.column(0).lengths > 1) & (rows.widths == 3)]
    notes = ["SIF", unit_note(options, "pair")]
    has_header = len(rows) and (usual_ends(top := rows.words(0)) == (0, 2) or top[1:2] == ["INTERACTION_TYPE"])
    if has_header:
        # Pathway Commons goes on with a table of the nodes.
        end = min(rows.column(0).equal("PARTICIPANT").tolist(), default=len(rows))
        rows, notes = rows[1:end], [*notes, "skipped the header"]
    if len(rows) and (rows.widths == 1).all() and (options.format is None or re.search(rb"[,;|]", text.data)):
        raise rows.error(0, "no line has blanks or tabs between names. For other delimiters, use --format edgelist.")
    if (rows.widths == 2).any():
        raise rows.error(
            np.argmax(rows.widths == 2),
            "expected a node, a kind of interaction and further nodes. For a list of pairs, use --format edgelist.",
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
        _refuse_other_tables(rows, labels, numbers[is_first])
    edges = lines[~is_first]
    return Listing(
        labels,
        numbers[is_first][edges],
        numbers[~is_first],
        None,
        rows[edges].where,
        repeats=Repeats.EDGE_LIST,
        notes=notes,
    )


def _refuse_other_tables(rows: Rows, labels: list[str], sources: np.ndarray) -> None:
    """The name of the file is all that says SIF. Signed networks have the kinds 1 and -1."""
    kinds = set(rows.column(1).distinct()[0].texts()) - {"1", "-1", ""}
    is_weighted = (
        bool(kinds) and all(map(looks_like_number, rows.column(2)[:100].texts())) and not looks_like_number(labels[0])
    )
    if is_weighted or not kinds.isdisjoint(labels[node] for node in sources.tolist()):
        raise rows.error(
            0, "the second cell of a line may be a kind of interaction or a node. Say which with --format sif|edgelist."
        )
