"""What NetworkX's write_edgelist writes: two labels, then the edge's attributes, as in `a b {'weight': 3}`."""

import re
from dataclasses import replace

from cutnodes.networks.capacities.units import unit_name
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.options import Options
from cutnodes.networks.reading.tables.body import Table, split_table
from cutnodes.networks.reading.tables.columns import choose_attribute
from cutnodes.networks.reading.tables.comments import settle_doubtful
from cutnodes.networks.reading.tables.delimiters import preamble_end

_LINE = re.compile(rb"^(?>(.*?)([ ,;|\t])(?=\{['}]))\{(.*)\}[ \t]*$", re.MULTILINE)
_STRING = rb"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
# A value ends at a comma that is in no string, list or dictionary.
_NESTED = rb"\{(?:[^{}\n]|\{[^{}\n]*+\})*+\}|\[[^][\n]*+\]|\([^()\n]*+\)"
_ATTRIBUTE = re.compile(rb"'([^'\n]++)': ((?:%b|%b|[^,\n])*+)" % (_STRING, _NESTED))
_WRAPPED = re.compile(rb"(?:np\.\w+|Decimal)\((.*)\)")


def as_table(text: Text, options: Options) -> tuple[Table, str] | None:
    """If the text is such a list: a table with the capacity and its unit in columns, and a note on the choice."""
    start = preamble_end(text)
    if not (first := _LINE.match(text.data, start)):
        return None
    delimiter = options.delimiter_mark or first[2].decode()
    attributes = b"\n".join(line[2] for line in _LINE.findall(text.data))
    names = list(dict.fromkeys(name.decode() for name, _ in _ATTRIBUTE.findall(attributes)))
    name, note = choose_attribute(names, options, text.name)
    chosen = [] if name is None else [str(each) for each in (name, unit_name(name, names)) if each is not None]

    def with_cells(line: re.Match[bytes]) -> bytes:
        values = dict(_ATTRIBUTE.findall(line[3])) if chosen else {}
        return delimiter.encode().join([line[1], *(_cell(values.get(each.encode(), b"")) for each in chosen)])

    split = split_table(replace(text, data=_LINE.sub(with_cells, text.data)), replace(options, delimiter=delimiter))
    rows, notes = settle_doubtful(split.rows, split.doubtful, are_edges=False)
    if (is_wide := rows.widths > 2 + len(chosen)).any():
        raise rows.error(
            is_wide.argmax(),
            "a label holds the delimiter, so the two nodes cannot be told apart. "
            "Write the file again with write_edgelist(..., delimiter='\\t').",
        )
    return Table(rows, ["source", "target", *chosen], delimiter, notes), note


def _cell(value: bytes) -> bytes:
    """Never empty, so that each row has its full width."""
    value = (wrapped[1] if value.endswith(b")") and (wrapped := _WRAPPED.fullmatch(value)) else value).strip(b"'\"")
    return b'"%b"' % (value.replace(b'"', b"'") or b"None")
