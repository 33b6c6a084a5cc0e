"""The tables that come beside a network: lists of nodes, groups, candidate links and positions.

They may be text, workbooks, Parquet files or DataFrames. The network's reading options do not apply to them.
"""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts
from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.listing import Listing, Repeats
from cutnodes.networks.network import Network, build_network
from cutnodes.networks.options import Faults, Options
from cutnodes.networks.reading import names
from cutnodes.networks.reading.capacity_fields import read_amounts
from cutnodes.networks.reading.containers import parquet, workbooks
from cutnodes.networks.reading.containers.data_frames import frame_table, table_with_index
from cutnodes.networks.reading.containers.opening import Content, is_parquet, is_workbook, open_content
from cutnodes.networks.reading.decoding import Text, text_of
from cutnodes.networks.reading.detection import detect_format
from cutnodes.networks.reading.line_splitting import Rows, split_fields
from cutnodes.networks.reading.link_fields import choose_in_service, rows_in_service
from cutnodes.networks.reading.reader import list_content
from cutnodes.networks.reading.tables.delimiters import find_delimiter
from cutnodes.networks.reading.tables.edge_list import list_table, refuse_several_cases
from cutnodes.networks.reading.tables.headers import HEADER_ROWS, SAMPLE_ROWS, Top, below_header
from cutnodes.networks.reading.tables.labels import look_alikes
from cutnodes.networks.reading.tables.table import AnyRows, InputTable
from cutnodes.networks.reading.tables.table_files import typed_table
from cutnodes.networks.reading.tables.text_rows import split_text
from cutnodes.networks.reading.tables.text_tables import find_table

#: Whether a text names a node or a link of the network.
Known = Callable[[str], object]

_NO_OPTIONS = Options()
_MEMBERS = re.compile("(?:node|bus|zone|name|label|id|source|sink|target|from|to|link|line)(?:e?s)?(?:id|name)?")
_AMOUNTS = {
    "supply": re.compile("(?:supply|generation|pmax|pnom)(?:[kmg]w)?"),
    "demand": re.compile("(?:demand|load|pd|pset)(?:[kmg]w)?"),
}
_OWN_NODES = re.compile("(?:node|bus)(?:e?s)?(?:id|name)?")
#: One of these words tells which side an amount is for.
_SIDES = {
    "supply": {"supply", "supplies", "generation", "gen", "production", "injection", "output", "inflow"},
    "demand": {"demand", "demands", "load", "loads", "consumption", "withdrawal", "need", "outflow"},
}
_QUANTITIES = {"amount", "quantity", "flow", "power", "volume"}
_COSTS = re.compile("cost|price|capex|invest|kosten")
#: No text has this delimiter, so it leaves each line whole.
_WHOLE_LINES = "\x1f"


@contextmanager
def _without_options(header: str) -> Iterator[None]:
    """Advice to use an option cannot be followed for such a file."""
    try:
        yield
    except InputError as error:
        if not re.search(r" --[a-z]|\w=(?:\"|True)", str(error)):
            raise
        raise type(error)(
            f"{error} But options apply only to the network: save the rows that count as UTF-8 CSV with the header "
            f"{header}, and with plain numbers such as 1500 or 1.5."
        ) from None


def read_table(source: Any) -> InputTable:
    """A table of anything. A DataFrame's index is its last column."""
    return table_with_index(source) if hasattr(source, "columns") else _table_in(open_content(source))


def read_numbers(table: InputTable, position: int, noun: str) -> Amounts:
    """A column of amounts from 0 up, exactly. `noun` says in a refusal what they are."""
    rows = table.rows
    return read_amounts(rows.values(position), rows.where, table.delimiter, _NO_OPTIONS, Faults(noun=noun))[0]


def read_rows(content: Content, header: str, capacity: str | None = None) -> Listing:
    """The links of a tree, or a list of pairs, as they are listed. The network decides which labels are nodes."""
    with _without_options(header):
        if not _is_table(content):
            return list_content(content, Options(capacity=capacity))
        options = Options(capacity=capacity, format="edgelist", look_alikes="keep", one_way="none")
        # Pairs need share no nodes, so that is no sign of a header.
        is_bare = capacity is not None and not _table_in(content).names
        return list_content(content, replace(options, header=False) if is_bare else options)


def read_candidates(source: Any, is_one_way: bool, numbers: Sequence[str] = ()) -> tuple[Network, dict[str, Amounts]]:
    """A network in which each row is a link, and those of the columns `numbers` that there are, in the links' order.

    The links are one-way if `is_one_way`, unless the table says which are. A column `id` names them. None is in
    service yet, so no row is left out for that.
    """
    with _without_options(",".join(("source", "target", "capacity", *numbers))):
        if hasattr(source, "columns"):
            table = frame_table(source, Options(id="id"))
        elif _is_table(content := open_content(source)):
            table = _table_in(content)
        else:
            return build_network(list_content(content, _NO_OPTIONS), _NO_OPTIONS), {}
        found = {name: position for name in numbers if (position := _column_of(table, name)) is not None}
        options = Options(id="row" if table.find("id") is None else "id", in_service="none")
        listing = list_table(table, options, list(found.values()))
        listing.repeats, listing.directed = Repeats.ADD, is_one_way if listing.directed is False else listing.directed
        network = build_network(listing, options)
        links = table._replace(rows=table.rows[network.links.positions])
        return network, {name: read_numbers(links, position, name) for name, position in found.items()}


def _column_of(table: InputTable, name: str) -> int | None:
    """As `cost` or `Costs (M EUR)`. One such as `capital_cost` may be for a unit, but must not be passed over."""
    mention = _COSTS if name == "cost" else re.compile(name)
    likely = [each for each in range(table.width) if mention.search(names.simplified(table.name(each)))]
    plain = [each for each in likely if re.fullmatch(rf"(?i){name}s?\s*(?:[(\[][^/]*)?", str(table.name(each)))]
    plain = [each for each in plain if "per" not in names.words_of(table.name(each))]
    if likely and len(plain) != 1:
        raise table.question(f"which column holds each link's whole {name}? Name only that one {name}.")
    return plain[0] if plain else None


def read_nodes(source: Any, known: Known, noun: str) -> tuple[InputTable, list[str], Amounts | None]:
    """A node in each row, and perhaps its supply or its demand, whichever `noun` says.

    The table's notes tell of rows that are out of service.
    """
    with _without_options(f"node,{noun}"):
        table = _table_of_members(source, known)
        # An empty column of amounts must not pass for no limits, nor the amounts for the nodes.
        named = table.matching(_AMOUNTS[noun], range(1, table.width)) + table.matching(_OWN_NODES, range(table.width))
        filled = [position for position in range(table.width) if position in named or table.sample(position)] or [0]
        service, marks = choose_in_service(table, filled), table.matching(names.IN_SERVICE, filled[1:])
        nodes, amounts = _node_columns(table, [each for each in filled if each not in marks], known, noun)
        table = table._replace(notes=[])
        if service is not None:
            kept, note = rows_in_service(table, service, "row")
            table = table._replace(rows=table.rows[kept], notes=[note])
        labels = _members(table, nodes, known)
        if labels and names.TOTAL.fullmatch(labels[-1]) and not known(labels[-1]):
            table, labels = table._replace(rows=table.rows[:-1]), labels[:-1]
        for case in table.matching(names.CASES, filled) if amounts is not None else ():
            refuse_several_cases(table, case, np.unique(labels, return_inverse=True)[1], "nodes")
        return table, labels, None if amounts is None else read_numbers(table, amounts, noun)


def _node_columns(table: InputTable, filled: list[int], known: Known, noun: str) -> tuple[int, int | None]:
    """The columns of the nodes and of their amounts. As with capacities, numbers count only if their name says so."""
    named = [each for each in table.matching(_MEMBERS, filled) if any(map(known, table.sample(each)))]
    named = table.matching(_OWN_NODES, named) or named
    if table.names and names.simplified(table.name(filled[0])) in ("", "unnamed0") and (named or len(filled) > 2):
        filled = filled[1:]
    nodes = (named or [each for each in filled if not _says_amount(table, each, noun)] or filled)[0]
    others = [each for each in filled if each != nodes and not (named and names.is_identifier(table.name(each)))]
    if len(others) > 1:
        others = table.matching(_AMOUNTS[noun], others) or others
    is_clear = all(names.is_unnamed(table.name(each)) or _says_amount(table, each, noun) for each in others)
    if len(others) > 1 or len(named) > 1 or not is_clear:
        raise table.question(f"give a node in each row, and perhaps its {noun}, or name these columns node and {noun}.")
    return nodes, others[0] if others else None


def _says_amount(table: InputTable, position: int, noun: str) -> bool:
    words = set(table.words(position))
    if sides := [side for side, known in _SIDES.items() if words & known]:
        return sides == [noun]
    is_usual = table.matching(_AMOUNTS[noun], [position]) or words & _QUANTITIES
    return bool(is_usual or names.MOMENT.fullmatch(str(name := table.name(position))) or names.mentions_capacity(name))


def read_groups(source: Any, column: str | None, known: Known, of: str) -> dict[Hashable, list[Hashable]]:
    """A table with a header. The first other column has the members, or beside two ends, the first with ids."""
    with _without_options(f"{of[:-1]},group"):
        table = _table_of_members(source, known)
    rows, header = table.rows, table.names or []
    if len(header) < 2:
        raise InputError(f"{rows.name}: the first line must be a header, such as {of[:-1]},group")
    place = table.find(column or "group")
    if place is None and (column or len(header) > 2):
        raise InputError(f"{rows.name}: name the column of the groups with --group-by: {listed(header[1:])}")
    hint = ""
    if of == "links":
        hint = " For groups of nodes, use --of nodes. Links go by the column that --id names, or by their row from 0."
    if place is None:
        place, hint = 1, f"{hint} If {shown(header[0])} has the groups, name it with --group-by."
    others = [position for position in range(len(header)) if position != place]
    if of == "links" and names.usual_ends(header):
        others = [position for position in others if names.is_identifier(header[position])]
        if not others:
            raise table.question("name each link in a column id, and not by its two nodes.")
    groups: dict[Hashable, list[Hashable]] = {}
    for row, (member, group) in enumerate(zip(_members(table, others[0], known), rows.texts(place), strict=True)):
        if not known(member):
            raise rows.error(row, f"unknown {of[:-1]} {shown(member)}.{hint}")
        if group:
            groups.setdefault(group, []).append(member)
    if not groups:
        raise InputError(f"{rows.name} names no group")
    for name, first in look_alikes(list(map(str, groups))).items():
        raise InputError(f"{rows.name}: the groups {shown(first)} and {shown(name)} look alike. Spell each one way.")
    return groups


def _members(table: InputTable, position: int, known: Known) -> list[str]:
    """A column with a gap in it becomes one of floats, so `10.0` is `10` unless it is known itself."""
    cells = table.rows.texts(position)
    return [cell[:-2] if re.fullmatch(r"-?[0-9]+\.0", cell) and not known(cell) else cell for cell in cells]


def _is_table(content: Content) -> bool:
    return is_workbook(content) or is_parquet(content) or detect_format(text_of(content)) == "edgelist"


def _table_in(content: Content) -> InputTable:
    if is_workbook(content) or is_parquet(content):
        rows, titles, _ = (workbooks if is_workbook(content) else parquet).read_rows(content, _NO_OPTIONS)
        return typed_table(rows, titles, _NO_OPTIONS)
    text = text_of(content)
    return find_table(split_text(text, find_delimiter(text, _NO_OPTIONS)), _NO_OPTIONS)


def _table_of_members(source: Any, known: Known) -> InputTable:
    """The network's names show where the cells end and where the header does, even in a single column."""
    if hasattr(source, "columns"):
        return frame_table(source, _NO_OPTIONS)
    content = open_content(source)
    if is_parquet(content):
        return _table_in(content)
    if is_workbook(content):
        return _below_names(workbooks.read_rows(content, _NO_OPTIONS).rows, known)
    rows, delimiter = _split_at_members(text_of(content), known)
    return _below_names(rows, known)._replace(delimiter=delimiter)


def _below_names(rows: AnyRows, known: Known) -> InputTable:
    """Words above the first known name are the header. One word must say so, or it is a mistyped name.

    pandas writes `,0` above a Series without a name.
    """
    if not len(rows):
        return InputTable(rows, None, 0)
    top = [rows.words(row) for row in range(min(len(rows), HEADER_ROWS))]
    above = top[: next((row for row, cells in enumerate(top) if any(map(known, cells))), len(top))]
    for row, cells in sorted(enumerate(above), key=lambda each: not _MEMBERS.fullmatch(names.simplified(each[1][0]))):
        says_so = any(_MEMBERS.fullmatch(names.simplified(word)) for word in (cells[0], *cells[0].split()[:1]))
        if (
            says_so
            or cells[:2] == ["", "0"]
            or (len(cells) >= max(len(top[-1]), 2) and not any(map(looks_like_number, cells)))
        ):
            table = below_header(rows, Top(row, 1), _NO_OPTIONS)
            for wide in np.flatnonzero(table.rows.widths > max(len(cells), 2))[:1].tolist():
                raise table.rows.error(wide, f"this row has more cells than the header, which has {len(cells)}.")
            return table._replace(names=[*cells, *[""] * (table.width - len(cells))])
    return InputTable(rows, None, int(rows.widths.max()))


def _split_at_members(text: Text, known: Known) -> tuple[Rows, str]:
    """At the delimiter that leaves the most rows with a known name. Of blanks, only the last in a line separate."""
    at_last_blank = replace(text, data=re.sub(rb"(?m)(?<=\S) +(?=[^\s\"]+ *$)", b"\t", text.data))
    splits = []
    for each, mark in [(text, mark) for mark in (_WHOLE_LINES, *"\t;,|")] + [(at_last_blank, "\t")]:
        with suppress(InputError):
            rows = split_fields(each, mark).without()
            marked = np.flatnonzero(rows.column(0).start_with(b"#")).tolist()
            rows = rows[np.delete(np.arange(len(rows)), [row for row in marked if not known(rows.words(row)[0])])]
            first = [rows.words(row) for row in range(min(len(rows), SAMPLE_ROWS))]
            counts = [sum(bool(known(cell)) for cells in first for cell in cells[at : at + 1]) for at in range(3)]
            # Where none is known, the widest split tells best which name is not.
            width = 0 if any(counts) or each is not text else max(map(len, first), default=0)
            splits.append(((max(counts), width), rows, mark))
    return max(splits, key=lambda split: split[0])[1:] if splits else (split_fields(text, ","), ",")
