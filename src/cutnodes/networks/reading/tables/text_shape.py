"""Whether the lines of a text make a table.

A text in no known format is taken for an edge list. Advice on its rows, columns or delimiter can work only if it is
one. Any other text that cannot be read is refused as an unknown format.
"""

import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import cast

import numpy as np

from cutnodes.networks.errors import InputError, UnknownFormat, no_table, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import DELIMITERS, Options, spell
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.line_splitting import Rows
from cutnodes.networks.reading.tables.body import Table
from cutnodes.networks.reading.tables.columns import usual_ends
from cutnodes.networks.reading.tables.delimiters import find_delimiters, leaves_bracket_open
from cutnodes.networks.reading.tables.doubtful_ends import has_node_columns, sif_advice
from cutnodes.networks.reading.tables.edge_list import list_table
from cutnodes.networks.reading.tables.headers import SAMPLE_ROWS, first_rows
from cutnodes.networks.reading.tables.row_widths import are_remarks, check_widths, end_in_words, misfits, width_fault
from cutnodes.networks.reading.tables.text_tables import Split, find_table, split_table

_KEY = re.compile(r"\w+(?::|=\S*)")
_RARE_DELIMITERS = ":~^/=>-"


def split_text(text: Text, options: Options) -> Split:
    """The rows at the one delimiter that is best."""
    marks = find_delimiters(text, options)
    if len(marks) > 1:
        if choices := _working_delimiters(text, marks, options):
            raise InputError(f"{text.name}: the delimiter is ambiguous. Name it with {choices}.")
        raise no_table(text.name, "no delimiter cuts its lines into columns")
    try:
        return split_table(text, marks[0])
    except InputError as error:
        without_quotes = split_table(replace(text, data=text.data.replace(b'"', b"")), marks[0])
        raise _other_format(find_table(without_quotes, options), options) or error from None


def list_text_table(table: Table, options: Options) -> Listing:
    is_guess = options.format != "edgelist"
    if is_guess:
        _refuse_cut_brackets(table)
    try:
        check_widths(table)
        listing = list_table(table, options)
    except InputError as error:
        raise _other_reading(table, options) or _other_format(table, options) or error from None
    if is_guess and len(table.rows):
        _check_nodes(listing, table)
    return listing


def _refuse_cut_brackets(table: Table) -> None:
    """Statements and printed lists, such as `edge(a,b).` and `(a, b)`, would leave their punctuation in the labels."""
    names = list(map(str, table.names or ()))
    cells = names[:1] + table.rows[:SAMPLE_ROWS].texts(0)
    cut = list(filter(leaves_bracket_open, cells))
    if 2 * len(cut) > len(cells) + table.titles and (not usual_ends(names) or leaves_bracket_open(names[0])):
        raise no_table(table.rows.name, f"{shown(cut[0])} would be a node, as only quotes hold a cell together")


def _check_nodes(listing: Listing, table: Table) -> None:
    """Lists of neighbours, settings, logs and a stray quote may read as edges too."""
    labels, confirm = cast(list[str], listing.labels), spell("format", "edgelist")
    if table.delimiter == " " and '\0"' in "\0".join(["", *labels]):
        label = next(label for label in labels if label.startswith('"'))
        listing.guesses.append(f"{shown(label)} is read as a node, quote and all. Close the quote, or use {confirm}.")
    if table.names:
        return
    tails, heads, sources = listing.tails, listing.heads, table.rows[:SAMPLE_ROWS].texts(0)
    if all(label.endswith(":") for label in sources):
        raise table.rows.error(
            0,
            "each row seems to list a node, a colon and its neighbours. Write two labels and perhaps a capacity "
            f"in each row, or use {confirm} if that is so already.",
        )
    # As in `link=a,b,5`; or the links are too few to join the nodes.
    is_setting = any("=" in label.rstrip("=") for label in labels[:2])
    if (is_setting or len(labels) > len(tails) + 1 > 4) and not np.bincount(tails, minlength=len(labels))[heads].any():
        listing.guesses.append(
            f"{shown(labels[0])} is read as a node, but no node stands at both ends of links, so the file may be no "
            f"table with a row for each link. If it is one, say so with {confirm}."
        )


def _other_reading(table: Table, options: Options) -> InputError | None:
    """The refusal that names an option, for lines that make no columns as they were cut."""
    rows = table.rows
    assert isinstance(rows, Rows)
    if rows.widths.max() < 2:
        marks = [mark for mark in _RARE_DELIMITERS if mark in rows.words(0)[0].strip(mark)]
        if choices := _working_delimiters(rows.text, marks, options):
            return rows.error(0, f"each row is one cell. Name the delimiter with {choices}.")
    if not table.names and misfits(table).any() and (advice := sif_advice(table)):
        return rows.error(0, f"the lines differ in length.{advice}")
    return None


def _working_delimiters(text: Text, marks: Iterable[str], options: Options) -> str:
    """Those that make a table of the text, as options."""
    names, working = {mark: name for name, mark in DELIMITERS.items()}, []
    for mark in marks:
        with suppress(InputError):
            table = find_table(split_table(text, mark), options)
            if len(table.rows) and not misfits(table).any() and not _other_format(table, options):
                working.append(spell("delimiter", names.get(mark, mark)))
    return " or ".join(working)


def _other_format(table: Table, options: Options) -> UnknownFormat | None:
    """The refusal for lines that are more likely something else than a table with a mistake."""
    rows = table.rows
    # A header or trailing delimiters show that a short row only ends in empty cells.
    has_empty_cells = table.is_padded or (bool(table.names) and table.delimiter != " ")
    odd = misfits(table) | ((rows.widths < table.width) & (not has_empty_cells))
    if (row := _further_header(table)) is not None:
        return no_table(rows.where(row), "a header stands below other rows")
    if odd.any() and not _are_mistakes(table, odd, options):
        return no_table(rows.where(row := int(odd.argmax())), width_fault(table, row))
    if table.names or not len(rows):
        return None
    if table.titles and set(options.columns) == {None} and not has_node_columns(table) and not _reads(table, options):
        return no_table(table.top, "no two columns have a node in common")
    if 2 * sum(map(_is_code, first := first_rows(rows))) > len(first):
        return no_table(rows.where(0), "its cells hold keys or parts of statements")
    return None


def _are_mistakes(table: Table, odd: np.ndarray, options: Options) -> bool:
    """Mistakes are of one kind and stand here and there. Other formats have lines of several kinds, in sections."""
    rows, names, widths = table.rows, table.names or [], table.rows.widths
    is_single = widths == 1
    kinds = sum(kind[odd].any() for kind in (is_single, widths > table.width, ~is_single & (widths < table.width)))
    runs = np.count_nonzero(np.diff(odd, prepend=False) & odd)
    are_sections = runs <= 3 and odd.sum() >= 3 * runs
    if len(names) > 1 and (not table.guessed or usual_ends(names)):
        return (kinds == 1 and not is_single.all()) or not are_sections
    # A first line of numbers counts what follows, such as nodes and then links. Any other may be a title.
    is_count = "".join(rows.words(0)).replace(" ", "").isdecimal()
    if not names and odd[0] and (is_count or not _reads(table._replace(rows=rows[~odd]), options)):
        return False
    remarks = are_remarks(table).sum() + table.titles * (not names)
    are_few = misfits(table).sum() <= max(len(widths) / 5, 1) and remarks <= (len(widths) > 1)
    return bool(kinds == 1 and are_few and not are_sections)


def _reads(table: Table, options: Options) -> bool:
    """Whether one half of the rows can be read as it stands. The other may have a further mistake."""
    half = len(table.rows) // 2
    for rows in filter(len, (table.rows[:half], table.rows[half:])):
        with suppress(InputError):
            return bool(list_table(table._replace(rows=rows), options))
    return False


def _further_header(table: Table) -> int | None:
    rows, wordy = table.rows, np.flatnonzero(end_in_words(table)).tolist()
    candidates = wordy[:SAMPLE_ROWS] + wordy[SAMPLE_ROWS:][-SAMPLE_ROWS:]
    return next((row for row in candidates if row and usual_ends(rows.words(row), short=False)), None)


def _is_code(row: list[str]) -> bool:
    """As are `from: a`, `Line bus1=a bus2=b`, `CREATE (a {id: 1})`, `link = a b` and `a to b .`."""
    is_key = [bool(_KEY.fullmatch(cell)) for cell in row]
    is_statement = len(row) > 3 and (row[1] == "=" or row[-1] in (".", ";"))
    return is_statement or any(is_key[:2]) or sum(is_key) > 1 or any(map(leaves_bracket_open, row[:2]))
