"""Edge lists: a row for each link, with two labels and perhaps a capacity among its cells.

Every table comes here: CSV, a sheet, a Parquet file and a DataFrame.
"""

import math
from collections.abc import Hashable, Sequence

import numpy as np

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.errors import InputError, listed
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.node_numbering import number_by_appearance, other_spelling
from cutnodes.networks.options import Options, is_word, spell
from cutnodes.networks.reading import names
from cutnodes.networks.reading.capacity_fields import read_capacity
from cutnodes.networks.reading.link_fields import ARROWS, Columns, asked_columns, choose_columns, read_fields
from cutnodes.networks.reading.tables.ends import choose_ends, which_ends
from cutnodes.networks.reading.tables.labels import check_labels
from cutnodes.networks.reading.tables.table import AnyRows, InputTable
from cutnodes.networks.spans import Cells


def list_table(table: InputTable, options: Options, spared: Sequence[int] = ()) -> Listing:
    """The `spared` columns hold something else than a link's ends or capacity."""
    if not len(table.rows):
        nothing = np.zeros(0, np.int32)
        return Listing([], nothing, nothing, None, table.rows.where, notes=["an edge list with no rows", *table.notes])
    asked, arrows = asked_columns(table, options), _arrows(table)
    ends = choose_ends(table, asked, [*spared, *arrows], options)
    columns = choose_columns(table, asked, options, ends, [*spared, *arrows])
    if options.one_way is None and any(ARROWS[arrow] for position in arrows for arrow in table.distinct(position)):
        columns = columns._replace(one_way=arrows[0])
    remarks = list(table.notes)
    if _ends_in_total(table, columns, options):
        table = table._replace(rows=table.rows[:-1])
        remarks.append("skipped the last row, a total")
    listing = list_ends(table.rows, ends)
    source, target = (table.title(position).partition(" ")[2] for position in ends)
    listing.notes = [table.kind + ", no header" * (not table.names), f"nodes from columns {source} and {target}"]
    _check_header(listing, table, ends, columns, options)
    if names.name_no_direction(*map(table.name, ends)):
        listing.repeats = Repeats.UNDIRECTED
    read_links(listing, table, columns, options, has_only_ends=table.width == 2 + len(arrows))
    listing.notes += remarks
    return listing


def list_ends(rows: AnyRows, ends: tuple[int, int]) -> Listing:
    labels, numbers = rows.numbered(*ends)
    if "" in labels:
        end = int(np.argmax(numbers == labels.index("")))
        raise rows.error(end // 2, f"the {('source', 'target')[end % 2]} is missing. Every row needs two nodes.")
    return Listing(labels, numbers[0::2], numbers[1::2], None, rows.where, False, Repeats.EDGE_LIST)


def read_links(listing: Listing, table: InputTable, columns: Columns, options: Options, has_only_ends: bool) -> None:
    """Fill in the listing of the ends, and say what it means where a pair is listed again."""
    check_labels(listing, options)
    has_ids = options.id is not None and not is_word(options.id, "none")
    known = set(map(names.simplified, table.names or ()))
    # A `key` tells the parallel edges of a multigraph apart.
    if not columns.capacity and not has_ids and "key" not in known:
        is_told = options.id is not None or (options.ignores_capacities and options.directions is not None)
        listing.counts_pairs_once = has_only_ends or is_told
        listing.repeat_question = _repeat_question(table)
    # OSMnx lists each two-way street both ways, under any id.
    if has_ids and columns.one_way is not None and not known & {"osmid", "reversed"}:
        listing.repeats = Repeats.ADD
    read_fields(listing, table, columns, options)
    for case in table.matching(names.CASES, range(table.width)) if columns.capacity and options.id is None else ():
        in_use = table if listing.rows is None else table._replace(rows=table.rows[listing.rows])
        advice = f" If each row is a link of its own, so that the capacities add, use {spell('id', 'row')}."
        pairs = listing.tails.astype(np.int64) * len(listing.labels) + listing.heads
        refuse_several_cases(in_use, case, pairs, "pairs", advice)
    if listing.directed is False:
        listing.directed = options.directions is not None


def refuse_several_cases(table: InputTable, position: int, keys: np.ndarray, noun: str, advice: str = "") -> None:
    """Where most keys are listed for several years or scenarios, their amounts need not add."""
    first, numbers = number_by_appearance(keys)
    if 2 * len(keys) <= 3 * len(first):
        return
    _, cases = Cells.of(table.rows.texts(position)).numbered()
    if 2 * len(np.unique(numbers[cases != cases[first][numbers]])) > len(first):
        raise table.question(
            f"most {noun} are listed for several values of {table.title(position)}. Keep the rows of one value.{advice}"
        )


def _repeat_question(table: InputTable) -> str:
    ids = [each for each in range(table.width) if names.is_identifier(table.name(each))][:3]
    ids = [each for each in ids if len(set(cells := table.sample(each))) == len(cells) > 0]
    named = f" (or {table.option('id', ids[0])}, which also names them)" if ids else ""
    return (
        f"If each row is a link of its own, use {spell('id', 'row')}{named}. "
        f"If a pair counts once, use {spell('id', 'none')}."
    )


def _arrows(table: InputTable) -> list[int]:
    """The column between the nodes in `a -> b`, if there is one."""
    is_arrow = table.width > 2 and table.name(1) == "" and table.rows[:1].texts(1)[0] in ARROWS
    return [1] if is_arrow and table.distinct(1) <= ARROWS.keys() else []


def _ends_in_total(table: InputTable, columns: Columns, options: Options) -> bool:
    """Whether only the last row says `Total`, and its capacity is indeed the sum of the others."""
    rows = table.rows
    word = next((cell for cell in rows.words(-1) if names.TOTAL.fullmatch(cell) or cell.lower() == "sum"), None)
    if len(rows) < 3 or not word or any(word in rows[:-1].texts(position) for position in range(rows.widths[-1])):
        return False
    if len(columns.capacity) != 1:
        return "" in (*rows.words(-1), *[""] * (table.width - int(rows.widths[-1])))
    values = read_capacity(table, columns.capacity, options)[0].as_floats()
    return math.isclose(values[:-1].sum(), values[-1])


def _check_header(
    listing: Listing, table: InputTable, ends: tuple[int, int], columns: Columns, options: Options
) -> None:
    """Once the nodes are known, they may speak against what was made of the first row."""
    labels, tails, heads, first = listing.labels, listing.tails, listing.heads, table.rows.words(0)
    if table.names and not table.top:
        if options.source is None and options.target is None:
            _check_names(table, first, labels)
        return
    is_in_doubt = any(row[position] in labels for row in table.unsure for position in ends)
    if not table.names and options.header is None and len(tails) > 1:
        stands_alone = heads[0] == 1 and min(tails[1:].min(), heads[1:].min()) > 1
        # pandas writes 0,1,2 above columns without names.
        is_numbering = table.delimiter != " " and first == list(map(str, range(table.width)))
        is_wordy = not columns.capacity and not any(looks_like_number(str(label)) for label in labels[:2])
        is_in_doubt = stands_alone and (is_numbering or is_wordy)
    if is_in_doubt:
        cells = listed(table.unsure[0] if table.unsure else first, 5)
        raise InputError(
            f"{table.top}: is {cells} a header or a link? "
            f"Use {spell('header', 'yes')} for a header, or {spell('header', 'no')} for a link."
        )


def _check_names(table: InputTable, first: list[str], labels: Sequence[Hashable]) -> None:
    """A DataFrame has names, even if the file that it was read from had none, and the reverse."""
    titles = list(map(str, table.names or ()))
    are_default = titles == list(map(str, range(len(titles))))
    if are_default and names.usual_ends(first, short=False):
        raise which_ends(table, "the first row looks like a header. Load it as one. Or is it a link?")
    may_be_link = (len(titles) == 2 or any(map(looks_like_number, titles))) and not names.usual_ends(titles)
    if may_be_link and not are_default and any(name in labels or other_spelling(name) in labels for name in titles[:2]):
        problem = "the names of the columns look like a link. Load the table with read_csv(..., header=None)."
        raise which_ends(table, f"{problem} Or are they names?")
