"""What NetworkX's write_edgelist writes: two labels, then the edge's attributes, as in `a b {'weight': 3}`."""

import re
from dataclasses import replace
from itertools import chain

import numpy as np

from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.link_fields import asked_columns, choose_columns
from cutnodes.networks.reading.tables.delimiters import preamble_end
from cutnodes.networks.reading.tables.edge_list import list_ends, read_links
from cutnodes.networks.reading.tables.table import attribute_table
from cutnodes.networks.reading.tables.text_rows import settle_doubtful, split_text
from cutnodes.networks.spans import Cells

_DICTIONARY = re.compile(rb"(\{(?<=[ ,;|\t]\{)['}].*)")
_STRING = rb"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
# A value ends at a comma that is in no string, list or dictionary.
_NESTED = rb"\{(?:[^{}\n]|\{[^{}\n]*+\})*+\}|\[[^][\n]*+\]|\([^()\n]*+\)"
_ATTRIBUTE = re.compile(rb"'([^'\n]++)': ((?:%b|%b|[^,\n])*+)" % (_STRING, _NESTED))
_WRAPPED = re.compile(rb"(?:np\.\w+|Decimal)\((.*)\)")


def read(text: Text, options: Options) -> Listing | None:
    """None unless the text is such a list."""
    start = preamble_end(text)
    first = _DICTIONARY.search(text.data, start, text.data.find(b"\n", start))
    if not first or not first[0].rstrip().endswith(b"}"):
        return None
    delimiter = options.delimiter_mark or chr(text.data[first.start() - 1])
    parts = _DICTIONARY.split(text.data[start:])
    # Each dictionary gives way to a brace and its number. One that is cut short stays, and is refused below.
    whole = [part for part in dict.fromkeys(parts[1::2]) if part.rstrip().endswith(b"}")]
    marks = {part: b"{%d" % number for number, part in enumerate(whole)}
    parts[1::2] = [marks.get(part, part) for part in parts[1::2]]
    split = split_text(replace(text, data=b"".join([text.data[:start], *parts])), delimiter)
    rows, notes = settle_doubtful(split.rows, split.doubtful, has_no_comments=False)
    last = rows.column(2)
    numbers = Cells(last.data, last.starts + 1, last.ends).whole_numbers()
    is_faulty = (rows.widths != 2) & ((rows.widths != 3) | (numbers < 0) | ~last.start_with(b"{"))
    if is_faulty.any():
        raise rows.error(
            is_faulty.argmax(),
            "the line is cut short, or a label holds the delimiter, so that the two nodes cannot be told apart. "
            "Write the file again with write_edgelist(..., delimiter='\\t').",
        )
    found = [*(dict(_ATTRIBUTE.findall(part.rstrip()[1:-1])) for part in whole), {}]
    keys = list(dict.fromkeys(chain.from_iterable(found)))

    def fetch(position: int, chosen: np.ndarray) -> Cells:
        return Cells.of([_text(items.get(keys[position], b"")) for items in found])[numbers[chosen]]

    table = attribute_table(text.name, [key.decode() for key in keys], len(rows), fetch, rows.where)
    listing = list_ends(rows, (0, 1))
    listing.notes.append("NetworkX edge list")
    read_links(listing, table, choose_columns(table, asked_columns(table, options), options), options, not keys)
    listing.notes += notes
    return listing


def _text(value: bytes) -> str:
    value = wrapped[1] if value.endswith(b")") and (wrapped := _WRAPPED.fullmatch(value)) else value
    return value.strip(b"'\"").decode()
