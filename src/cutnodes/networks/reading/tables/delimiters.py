"""What separates the cells of an edge list, and where its table starts."""

import re
from collections import Counter

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.tables.columns import usual_ends

#: In the order of preference: a semicolon file may hold decimal commas, but seldom the other way round.
_MARKS = "\t;|,"
_SAMPLE_BYTES, _SAMPLE_LINES = 1 << 16, 200

# Excel puts a line such as `sep=;` on top, and quotes a comment that holds the delimiter.
_PREAMBLE = re.compile(rb'(?:[ \t,;]*+(?:"?[#%][^\n]*+|"?sep=[^\n]"?[,;\t]*)?\n)*+')
_DECLARED = re.compile(rb'^"?sep=([\t -!#-~])', re.MULTILINE)
_QUOTED = re.compile(r'(?<![^\s,;|])"(?:[^"]|"")*+"')


def preamble_end(text: Text) -> int:
    """The offset of the first line that is neither empty nor a comment."""
    match = _PREAMBLE.match(text.data)
    return match.end() if match else 0


def find_delimiter(text: Text, start: int) -> str:
    """One of tab, semicolon, bar and comma, or a space for any run of blanks."""
    if declared := _DECLARED.search(text.data, 0, start):
        return declared[1].decode()
    if start == len(text.data):
        # Every line starts with # or %, and perhaps that is how the labels start.
        start = 0
    sample = text.data[start : start + _SAMPLE_BYTES].decode(errors="ignore")
    for line in sample.split("\n", 30)[:30]:
        for mark in _MARKS:
            if mark in line and usual_ends(_without_padding(line).split(mark), short=False):
                return mark
    lines = _data_lines(sample)
    present = [mark for mark in _MARKS if 2 * sum(mark in line.rstrip(mark) for line in lines) > len(lines)]
    best = max(present, key=lambda mark: _agreement([line.count(mark) for line in lines]), default=" ")
    return " " if _blanks_fit_better(lines, best) else best


def _without_padding(line: str) -> str:
    """Tabs after a comma only line the columns up."""
    return re.sub(r"(?<=[,;|])\t+", "", line)


def _data_lines(sample: str) -> list[str]:
    """Lines from the later part of the sample, which is past any title, with quoted cells made plain."""
    lines = _QUOTED.sub("_", sample).split("\n")
    lines = [_without_padding(line) for line in lines[:-1] or lines if line.strip(" \t,;")]
    lines = ([line for line in lines if not line.lstrip().startswith(("#", "%"))] or lines)[:_SAMPLE_LINES]
    return lines[len(lines) // 3 :]


def _agreement(counts: list[int]) -> int:
    return max(Counter(counts).values(), default=0)


def _blanks_fit_better(lines: list[str], mark: str) -> bool:
    rows = [line.split() for line in lines]
    if len({len(row) for row in rows}) != 1 or len(rows[0]) < 2:
        return False
    if mark == ",":
        # The commas of `a b 1,5` are decimal marks.
        return len(rows[0]) > 2 and all(looks_like_number(row[-1]) and "," not in "".join(row[:-1]) for row in rows)
    if mark == "\t":
        # Tabs and spaces are mixed, or runs of tabs line the columns up.
        tabs = {line.strip().count("\t") for line in lines}
        return len(tabs) > 1 or (tabs == {1} and all(looks_like_number(word) for row in rows for word in row))
    return False
