"""What NetworkX's write_edgelist writes: two labels, then the edge's attributes, as in `a b {'weight': 3}`."""

import re
from dataclasses import replace
from itertools import chain

from cutnodes.networks.capacities.units import unit_name
from cutnodes.networks.listing import Listing
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.tables.body import Table
from cutnodes.networks.reading.tables.capacity_names import capacity_guesses
from cutnodes.networks.reading.tables.columns import ONE_WAY, choose_attribute, find_attribute, simplified
from cutnodes.networks.reading.tables.comments import settle_doubtful
from cutnodes.networks.reading.tables.delimiters import preamble_end
from cutnodes.networks.reading.tables.edge_list import list_table
from cutnodes.networks.reading.tables.text_tables import split_table

_DICTIONARY = re.compile(rb"(\{(?<=[ ,;|\t]\{)['}].*)")
_STRING = rb"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
# A value ends at a comma that is in no string, list or dictionary.
_NESTED = rb"\{(?:[^{}\n]|\{[^{}\n]*+\})*+\}|\[[^][\n]*+\]|\([^()\n]*+\)"
_ATTRIBUTE = re.compile(rb"'([^'\n]++)': ((?:%b|%b|[^,\n])*+)" % (_STRING, _NESTED))
_WRAPPED = re.compile(rb"(?:np\.\w+|Decimal)\((.*)\)")


def read(text: Text, options: Options) -> Listing | None:
    """None unless the text is such a list. The attributes that matter become the columns of a table."""
    start = preamble_end(text)
    first = _DICTIONARY.search(text.data, start, text.data.find(b"\n", start))
    if not first or not first[0].rstrip().endswith(b"}"):
        return None
    delimiter = options.delimiter_mark or chr(text.data[first.start() - 1])
    parts = _DICTIONARY.split(text.data[start:])
    # A line that is cut short stays as it is, and is refused below.
    whole = [part for part in dict.fromkeys(parts[1::2]) if part.rstrip().endswith(b"}")]
    found = {part: dict(_ATTRIBUTE.findall(part.rstrip()[1:-1])) for part in whole}
    names = [name.decode() for name in dict.fromkeys(chain.from_iterable(found.values()))]
    name, note = choose_attribute(names, options, text.name)
    asked = {"id": options.id, "one_way": options.one_way_column}
    wanted = [find_attribute(option, each, names, text.name) for option, each in asked.items() if each is not None]
    wanted += [each for each in names if ONE_WAY.fullmatch(simplified(each))]
    capacity = [] if name is None else [name, unit_name(name, names)]
    chosen = [str(each) for each in dict.fromkeys(capacity + wanted) if each is not None]
    keys, mark = [(each.encode(), each == name) for each in chosen], delimiter.encode()
    cells = {
        part: mark.join([_cell(items.get(key, b""), is_capacity) for key, is_capacity in keys])
        for part, items in found.items()
    }
    parts[1::2] = [cells.get(part, part) for part in parts[1::2]]
    plain = replace(text, data=b"".join([text.data[:start], *parts]))
    split = split_table(plain, delimiter)
    rows, notes, guesses = settle_doubtful(split.rows, split.doubtful, are_edges=False)
    if (is_wide := rows.widths > 2 + len(chosen)).any():
        raise rows.error(
            is_wide.argmax(),
            "the line is cut short, or a label holds the delimiter, so that the two nodes cannot be told apart. "
            "Write the file again with write_edgelist(..., delimiter='\\t').",
        )
    guesses += capacity_guesses(name, names, options, "attribute")
    table = Table(rows, ["source", "target", *chosen], 2 + len(chosen), "NetworkX edge list", notes, guesses)
    columns = replace(options, source=1, target=2, capacity=3 if name else None)
    listing = list_table(table._replace(delimiter=delimiter), columns)
    if len(rows):
        listing.notes[1:3] = [listing.notes[2].replace("column", "attribute", 1) if name else note]
    return listing


def _cell(value: bytes, is_capacity: bool) -> bytes:
    """A capacity is never empty, so that each row has its width."""
    value = (wrapped[1] if value.endswith(b")") and (wrapped := _WRAPPED.fullmatch(value)) else value).strip(b"'\"")
    return b'"%b"' % (value.replace(b'"', b"'") or b"None" * is_capacity)
