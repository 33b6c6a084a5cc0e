"""Tables whose cells are quoted as in `'LINESTRING(0 0,1 1)'`."""

import re
from dataclasses import replace

from cutnodes.networks.reading.decoding import Text


def with_double_quotes(text: Text, delimiter: str, start: int) -> Text:
    """The text from `start` on in the usual quotes, if each single quote that opens a cell also closes it.

    Otherwise they are apostrophes, as in 's-Hertogenbosch.
    """
    stops = b" \t\n" if delimiter == " " else re.escape(delimiter.encode()) + b"\n"
    if not re.compile(rb"'(?<![^%b \t]')" % stops).search(text.data, start):
        return text
    padding = b"" if delimiter in " \t" else b"[ \t]*+"
    cell = re.compile(
        rb"""^[#%%][ \t#%%][^\n]*+|(?<![^%b])%b(?:"(?:[^"]|"")*+"|'((?:[^'\n]|'')*+)'(?=%b[%b])|('))"""
        % (stops, padding, padding, stops),
        re.MULTILINE,
    )
    parts, done = [], 0
    for match in cell.finditer(text.data, start):
        if match[2]:
            return text
        if match[1] is not None:
            parts += [text.data[done : match.start()], b'"', match[1].replace(b"''", b"'").replace(b'"', b'""'), b'"']
            done = match.end()
    return replace(text, data=b"".join([*parts, text.data[done:]])) if parts else text
