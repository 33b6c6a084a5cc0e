"""What a table's cells mean as labels and as capacities."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from cutnodes.networks.capacities.amounts import Amounts, Where
from cutnodes.networks.capacities.from_numbers import amounts_of
from cutnodes.networks.capacities.from_text import find_decimal_mark, parse_amounts
from cutnodes.networks.capacities.units import without_unit
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.node_numbering import number_by_appearance, other_spelling
from cutnodes.networks.options import Faults, Options, spell
from cutnodes.networks.reading.tables.typed_rows import Numerals, Values, as_text
from cutnodes.networks.spans import Cells

# Each label stands between zero bytes.
_NO_LABEL = re.compile(
    r"""\0(?:(?P<error>\#(?:N/[ABD]|NV|GETTING_DATA|[¡¿]?[A-ZÀ-Þ/0_]{3,12}[!?])|Err:5\d\d)"""
    r"""|(?:[\[{]|c\()(?:['"]|np\.|[^\0,\]})]*+,|[ \d.]*\d [ \d.]+(?=\])|(?=\]))[^\0]*[\]})])(?=\0)"""
)
#: What programs write for an empty cell.
_EMPTY_LABELS = frozenset(("NA", "nan", "NaN", "NULL", "null", "None", "<NA>", "N/A", "n/a", "\\N", " "))


def read_amounts(values: Values, where: Where, delimiter: str, options: Options, faults: Faults) -> tuple[Amounts, str]:
    """The capacities, and what to add to their note. Only text has a unit, or a decimal mark to be found."""
    if isinstance(values, Numerals):
        return parse_amounts(values, where, faults=faults), ""
    if isinstance(values, Cells):
        cells, unit = without_unit(values, where)
        mark = options.decimal_mark or find_decimal_mark(cells, where, delimiter)
    elif values.dtype == object and str in set(map(type, values)):
        texts = Cells.of([value if isinstance(value, str) else "" for value in values])
        mark = options.decimal_mark or find_decimal_mark(without_unit(texts, where)[0], where, delimiter)
        numerals = [value if isinstance(value, str) else as_text(value).replace(".", mark) for value in values]
        cells, unit = without_unit(Cells.of(numerals), where)
    else:
        return amounts_of(values, where, faults), ""
    remark = f", in {unit}" * bool(unit) + ", with decimal commas" * (mark == ",")
    if cells.contain(separator := "." if mark == "," else ",").any():
        remark += f", where {shown(separator)} separates thousands"
    return parse_amounts(cells, where, mark, faults), remark


def check_labels(listing: Listing, options: Options, origin: str) -> None:
    """Refuse what names no node, and merge or warn of labels that look alike. `origin` says where they stand."""
    kinds = {issubclass(kind, str) for kind in set(map(type, listing.labels))}
    if True not in kinds:
        return
    texts: list[Any] = (
        [label for label in listing.labels if isinstance(label, str)] if False in kinds else [*listing.labels]
    )
    joined = "\0".join(["", *texts, ""])
    if False in kinds:
        _refuse_number_and_numeral(listing, set(texts))
    has_sign = any(mark in joined for mark in "#[{(") or "Err:" in joined
    if has_sign and options.format != "edgelist" and (found := _NO_LABEL.search(joined)):
        label = found[0][1:]
        problem = (
            "is a spreadsheet's error value, and no node. Correct the cell, or delete the row."
            if found["error"]
            else "is a list, and no node. Write a row for each link, with one node in each of two columns."
        )
        raise InputError(f"{_first_place(listing, label)}: {shown(label)} {problem}")
    plain = unicodedata.normalize("NFKC", joined).casefold().replace("\u200b", "").replace("  ", " ")
    plain = plain.replace(" \0", "\0").replace("\0 ", "\0").replace(".0\0", "\0")
    if plain != joined and len(set(spellings := plain.split("\0")[1:-1])) < len(texts) == len(spellings):
        _settle_look_alikes(listing, texts, spellings, options, origin)


def empty_label_guesses(listing: Listing) -> list[str]:
    """Such a node would join all the links whose ends are unknown. NA is also the code of a country."""
    found = _EMPTY_LABELS.intersection(listing.labels)
    if "NA" in found and any(re.fullmatch("(?!NA)[A-Z]{2}", str(label)) for label in listing.labels):
        found -= {"NA"}
    return [
        f"The label {shown(label)} is read as a node, but it may stand for an empty cell. "
        f"Delete its rows, or confirm it with {spell('format', 'edgelist')}."
        for label in sorted(found, key=str)[:1]
    ]


def _settle_look_alikes(
    listing: Listing, texts: list[str], spellings: Sequence[str], options: Options, origin: str
) -> None:
    """They differ only in letter case, in blanks that do not show, or as 10 and 10.0 do."""
    seen: dict[str, str] = {}
    first: dict[Hashable, str] = {text: seen.setdefault(key, text) for text, key in zip(texts, spellings, strict=True)}
    others = [text for text in texts if first[text] != text]
    pair = f"{shown(first[others[0]])} and {shown(others[0])}"
    more = f", as do {len(others) - 1:,} more" * (len(others) > 1)
    if options.look_alikes == "merge":
        number = {label: node for node, label in enumerate(listing.labels)}
        kept, merged = number_by_appearance(np.array([number[first.get(label, label)] for label in listing.labels]))
        listing.labels = [listing.labels[node] for node in kept.tolist()]
        listing.tails, listing.heads = merged[listing.tails], merged[listing.heads]
        listing.notes.append(f"merged {pair}, which look alike{more}")
        return
    listing.notes.append(f"{pair} look alike, but are different nodes")
    if options.look_alikes is None:
        listing.guesses.append(
            f"The labels {pair} in {origin} look alike{more}, but are read as different nodes. "
            f"Say what they are with {spell('look_alikes', 'keep|merge')}."
        )


def _refuse_number_and_numeral(listing: Listing, texts: set[str]) -> None:
    """pandas reads a column of numerals as numbers, and the same numerals as text in a mixed column."""
    for label in listing.labels:
        if label not in texts and other_spelling(label) in texts:
            raise InputError(
                f"{_first_place(listing, label)}: the number {label} and the text '{label}' would be two nodes. "
                "Give both columns one type, as read_csv(..., dtype=str) does."
            )


def _first_place(listing: Listing, label: Hashable) -> str:
    node = listing.labels.index(label)
    return listing.where(int(np.argmax((listing.tails == node) | (listing.heads == node))))
