"""What NetworkX's write_edgelist writes: two labels, then the edge's attributes, as in `a b {'weight': 3}`."""

import re
from dataclasses import replace

from cutnodes.networks.capacities.units import unit_name
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.tables.body import Table, split_table
from cutnodes.networks.reading.tables.columns import choose_attribute
from cutnodes.networks.reading.tables.comments import settle_doubtful
from cutnodes.networks.reading.tables.delimiters import preamble_end

_DICTIONARY = re.compile(rb"(\{(?<=[ ,;|\t]\{)['}].*)")
_STRING = rb"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
# A value ends at a comma that is in no string, list or dictionary.
_NESTED = rb"\{(?:[^{}\n]|\{[^{}\n]*+\})*+\}|\[[^][\n]*+\]|\([^()\n]*+\)"
_ATTRIBUTE = re.compile(rb"'([^'\n]++)': ((?:%b|%b|[^,\n])*+)" % (_STRING, _NESTED))
_WRAPPED = re.compile(rb"(?:np\.\w+|Decimal)\((.*)\)")


def as_table(text: Text, options: Options) -> tuple[Table, str] | None:
    """If the text is such a list: a table with the capacity and its unit in columns, and a note on the choice."""
    start = preamble_end(text)
    first = _DICTIONARY.search(text.data, start, text.data.find(b"\n", start))
    if not first or not first[0].rstrip().endswith(b"}"):
        return None
    delimiter = options.delimiter_mark or chr(text.data[first.start() - 1])
    parts = _DICTIONARY.split(text.data[start:])
    # A line that is cut short stays as it is, and is refused below.
    whole = [part for part in dict.fromkeys(parts[1::2]) if part.rstrip().endswith(b"}")]
    found = {part: _ATTRIBUTE.findall(part.rstrip()[1:-1]) for part in whole}
    names = [name.decode() for name in dict.fromkeys(name for items in found.values() for name, _ in items)]
    name, note = choose_attribute(names, options, text.name)
    chosen = [] if name is None else [str(each) for each in (name, unit_name(name, names)) if each is not None]
    cells = {
        part: delimiter.encode().join([_cell(dict(items).get(each.encode(), b"")) for each in chosen])
        for part, items in found.items()
    }
    parts[1::2] = [cells.get(part, part) for part in parts[1::2]]
    plain = replace(text, data=b"".join([text.data[:start], *parts]))
    split = split_table(plain, replace(options, delimiter=delimiter))
    rows, notes = settle_doubtful(split.rows, split.doubtful, are_edges=False)
    if (is_wide := rows.widths > 2 + len(chosen)).any():
        raise rows.error(
            is_wide.argmax(),
            "the line is cut short, or a label holds the delimiter, so that the two nodes cannot be told apart. "
            "Write the file again with write_edgelist(..., delimiter='\\t').",
        )
    return Table(rows, ["source", "target", *chosen], delimiter, notes), note


def _cell(value: bytes) -> bytes:
    """Never empty, so that each row has its full width."""
    value = (wrapped[1] if value.endswith(b")") and (wrapped := _WRAPPED.fullmatch(value)) else value).strip(b"'\"")
    return b'"%b"' % (value.replace(b'"', b"'") or b"None")
