"""What a table's cells mean as the labels of nodes."""

import re
import unicodedata
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.listing import Listing
from cutnodes.networks.node_numbering import number_by_appearance, other_spelling
from cutnodes.networks.options import Options, spell

# Each label stands between zero bytes.
_NO_LABEL = re.compile(
    r"""\0(?:(?P<error>\#(?:N/[ABD]|NV|GETTING_DATA|[¡¿]?[A-ZÀ-Þ/0_]{3,12}[!?])|Err:5\d\d)"""
    r"""|(?:[\[{]|c\()(?:['"]|np\.|[^\0,\]})]*+,|[ \d.]*\d [ \d.]+(?=\])|(?=\]))[^\0]*[\]})])(?=\0)"""
)
#: A pair, an arrow, or a mark that ends a clause.
_PUNCTUATED = re.compile(r"^\([^(),]+[,;][^(),]+\)$|->|→|[:;]$")
_SAMPLE_LINKS = 100
_ROW_FOR_EACH = "Write a row for each link, with one node in each of two columns."
_WHOLE_NUMBERS = re.compile(r"\0(?:-?[0-9]++(?:\.0++)?\0)*+")
_EMPTY_CELLS = (
    *("NA", "<NA>", "N/A", "n/a", "nan", "NaN", "NAN", "NULL", "Null", "null", "None", "NONE", "none"),
    *("\\N", " ", "-", "?"),
)
_TOTALS = [
    spelled
    for word in ("Total", "Total:", "Totals", "Subtotal", "Sub-total", "Grand Total", "Summe", "Gesamt")
    for spelled in (word, word.upper(), word.lower(), word.capitalize())
]
_NO_NODES = {
    **dict.fromkeys(_EMPTY_CELLS, "stands for an empty cell, and is no node. Fill it in, or delete the row."),
    **dict.fromkeys(_TOTALS, "marks a sum, and is no node. Delete the rows of totals."),
}


def check_labels(listing: Listing, options: Options) -> None:
    """Refuse what names no node, and settle the labels that look alike."""
    kinds = {issubclass(kind, str) for kind in set(map(type, listing.labels))}
    if options.format != "edgelist":
        _refuse_punctuation(listing)
    if True not in kinds:
        return
    texts: list[Any] = (
        [each for each in listing.labels if isinstance(each, str)] if False in kinds else [*listing.labels]
    )
    joined = "\0".join(["", *texts, ""])
    if False in kinds:
        _refuse_number_and_numeral(listing, set(texts))
    if options.format != "edgelist":
        _refuse_no_nodes(listing, texts, joined)
    if options.look_alikes != "keep":
        if False not in kinds and ".0" in joined and _WHOLE_NUMBERS.fullmatch(joined):
            # A column with a gap in it becomes one of floats.
            _rename(listing, {text: text.partition(".")[0] for text in texts})
            return
        if not unicodedata.is_normalized("NFC", joined):
            # Unicode has two ways to write an accent, and they are the same text.
            _rename(listing, _first_of(texts, [unicodedata.normalize("NFC", text) for text in texts]))
            texts = [label for label in listing.labels if isinstance(label, str)]
    if first := look_alikes(texts):
        _settle_look_alikes(listing, first, options)


def look_alikes(texts: Sequence[str]) -> dict[Hashable, str]:
    """For each text that differs from an earlier one only in letter case, in blanks or as 10.0 from 10, that one."""
    joined = "\0".join(["", *texts, ""])
    plain = unicodedata.normalize("NFKC", joined).casefold().replace("\u200b", "").replace("  ", " ")
    plain = plain.replace(" \0", "\0").replace("\0 ", "\0").replace(".0\0", "\0")
    if plain != joined and len(set(spellings := plain.split("\0")[1:-1])) < len(texts) == len(spellings):
        return _first_of(texts, spellings)
    return {}


def _first_of(texts: Sequence[str], keys: Sequence[str]) -> dict[Hashable, str]:
    seen: dict[str, str] = {}
    return {text: seen[key] for text, key in zip(texts, keys, strict=True) if seen.setdefault(key, text) != text}


def _refuse_punctuation(listing: Listing) -> None:
    """Labels such as the `(0, 1)` of a grid stand at both ends. At one alone, they come of a wrong split."""

    def is_punctuated(node: int) -> bool:
        label = listing.labels[node]
        return isinstance(label, tuple) or (isinstance(label, str) and bool(_PUNCTUATED.search(label[:200])))

    tails, heads = (list(map(is_punctuated, ends[:_SAMPLE_LINKS])) for ends in (listing.tails, listing.heads))
    for ends, marked, others in ((listing.tails, tails, heads), (listing.heads, heads, tails)):
        if 2 * sum(marked) > len(marked) and not any(others):
            link = marked.index(True)
            raise InputError(
                f"{listing.where(link)}: {shown(listing.labels[ends[link]])} is no node. {_ROW_FOR_EACH} "
                f"If it is one, use {spell('format', 'edgelist')}."
            )


def _refuse_no_nodes(listing: Listing, texts: list[str], joined: str) -> None:
    """Such a node would join all the links whose ends are unknown. NA is also the code of a country."""
    faults = {label: _NO_NODES[label] for label in _NO_NODES.keys() & texts}
    if "NA" in faults and re.search("\0(?!NA)[A-Z]{2}\0", joined):
        del faults["NA"]
    if (any(mark in joined for mark in "#[{(") or "Err:" in joined) and (found := _NO_LABEL.search(joined)):
        faults[found[0][1:]] = (
            "is a spreadsheet's error value, and no node. Correct the cell, or delete the row."
            if found["error"]
            else f"is a list, and no node. {_ROW_FOR_EACH}"
        )
    if faults:
        label = min(faults, key=texts.index)
        insist = f" If it is a node, use {spell('format', 'edgelist')}." * (label in _NO_NODES)
        raise InputError(f"{_first_place(listing, label)}: {shown(label)} {faults[label]}{insist}")


def _settle_look_alikes(listing: Listing, first: dict[Hashable, str], options: Options) -> None:
    others = list(first)
    pair = f"{shown(first[others[0]])} and {shown(others[0])}"
    more = f", as do {len(others) - 1:,} more" * (len(others) > 1)
    if options.look_alikes is None:
        raise InputError(
            f"{_first_place(listing, others[0])}: the labels {pair} look alike{more}. Make them one node with "
            f"{spell('look_alikes', 'merge')}, or two with {spell('look_alikes', 'keep')}."
        )
    if options.look_alikes == "merge":
        _rename(listing, first)
        listing.notes.append(f"merged {pair}, which look alike{more}")
    else:
        listing.notes.append(f"{pair} look alike, but are different nodes")


def _rename(listing: Listing, names: dict[Hashable, str]) -> None:
    """Nodes that get one name become one."""
    labels, number = [names.get(label, label) for label in listing.labels], dict[Hashable, int]()
    kept, merged = number_by_appearance(np.array([number.setdefault(label, len(number)) for label in labels]))
    listing.labels = [labels[node] for node in kept.tolist()]
    listing.tails, listing.heads = merged[listing.tails], merged[listing.heads]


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
