"""What separates the cells of a table, and where the table starts."""

import re
from collections import Counter
from typing import NamedTuple

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.options import Options
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.tables.columns import usual_ends
from cutnodes.networks.reading.tables.headers import HEADER_ROWS, SAMPLE_ROWS, Row, is_header

_MARKS = "\t;|,"
_SAMPLE_BYTES = 1 << 18

# Excel puts a line such as `sep=;` on top, and quotes a comment that holds the delimiter.
_PREAMBLE = re.compile(rb'(?:[ \t,;]*+(?:"?[#%][^\n]*+|"?sep=[^\n]"?[,;\t]*)?\n)*+')
_DECLARED = re.compile(rb'^"?sep=([\t -!#-~])', re.MULTILINE)
_QUOTED = re.compile(r"""(?<![^\s,;|])(?:"(?:[^"]|"")*+"|'(?:[^'\n]|'')*+'(?![^\s,;|]))""")
_NUMBER = re.compile(
    r"(?:[-+]?[.,]?[0-9](?:[0-9.]|['\s][0-9]{3})*+(?:,[0-9]++)?(?:e[-+]?[0-9]+)?|inf)(?:\s?[kMGT]?[WVAb][\w/]*)?", re.I
)
#: Two labels such as the `(0,0) (0,1)` of a grid.
_BRACKETED_ENDS = re.compile(r"(?:\s*+\w*+\([^\s()]++\)(?!\S)){2}")
_WITHIN_QUOTES = str.maketrans(dict.fromkeys(_MARKS + " \n", "_"))


class _Reading(NamedTuple):
    """How well a delimiter explains the first lines of a file."""

    mark: str
    #: The number of lines that it cuts into equally many cells, the header among them.
    lines: int
    #: Whether one of those lines has the names of a header.
    is_named: bool
    #: Whether the first two cells are free of other delimiters.
    is_clean: bool
    #: Whether the lines could be edges as they stand: two clean cells, or two cells and a number.
    is_usable: bool
    has_numbers: bool

    def beats(self, other: "_Reading") -> bool:
        if self.is_named != other.is_named:
            return self.is_named
        ours, theirs = ((each.lines, each.is_clean, each.is_usable) for each in (self, other))
        if ours == theirs:
            return self.has_numbers > other.has_numbers
        return all(our >= their for our, their in zip(ours, theirs, strict=True))


def preamble_end(text: Text) -> int:
    """The offset of the first line that is neither empty nor a comment."""
    match = _PREAMBLE.match(text.data)
    return match.end() if match else 0


def find_delimiters(text: Text, options: Options) -> list[str]:
    """The best of tab, semicolon, bar, comma, and a space for any run of blanks. Several if they do equally well."""
    start = preamble_end(text)
    if options.delimiter_mark:
        return [options.delimiter_mark]
    if declared := _DECLARED.search(text.data, 0, start):
        return [declared[1].decode()]
    # Where every line starts with # or %, perhaps that is how the labels start.
    start %= len(text.data)
    lines = _plain_lines(text.data[start : start + _SAMPLE_BYTES].decode(errors="ignore"))
    for line in lines[:HEADER_ROWS]:
        for mark in _MARKS:
            if mark in line and usual_ends(line.split(mark), short=False):
                return [mark]
    # The later part is past any title.
    body = lines[len(lines) // 3 :]
    marks = [mark for mark in _MARKS if 2 * sum(mark in line.rstrip(mark) for line in body) > len(body)]
    if "," in marks and any(_commas_are_decimal(body, mark) for mark in [*marks, " "] if mark != ","):
        marks.remove(",")
    if marks == [","] and all(map(_BRACKETED_ENDS.match, body)):
        marks.clear()
    if not marks:
        return [" "]
    readings = [_reading(lines, body, mark, options) for mark in marks]
    blanks = _reading(lines, body, " ", options)
    if marks[0] == "\t":
        # Hardly any cell holds a tab, so it stands unless another reading is plainly better.
        tabs = blanks if _blanks_line_up(body) or blanks.is_named > readings[0].is_named else readings[0]
        readings = [tabs, *(each for each in readings[1:] if each.beats(tabs))]
    elif blanks.is_named or (blanks.is_usable and blanks.lines >= max(each.lines for each in readings)):
        readings.append(blanks)
    best = [each.mark for each in readings if not any(other.beats(each) for other in readings)]
    if len(best) > 1:
        best = [mark for mark in best if not _cuts_brackets(body, mark)] or best[:1]
    # Where no delimiter explains most of the lines, naming one would not help.
    return best if 2 * max(each.lines for each in readings) > len(lines) else best[:1]


def leaves_bracket_open(cell: str) -> bool:
    return cell.count("(") + cell.count("[") > cell.count(")") + cell.count("]")


def _cuts_brackets(lines: list[str], mark: str) -> bool:
    """Whether in most lines the mark stands within brackets."""
    return 2 * sum(any(map(leaves_bracket_open, _split(line, mark))) for line in lines) > len(lines)


def _plain_lines(sample: str) -> list[str]:
    """The first lines that hold something, without delimiters in quoted cells or tabs that only line columns up."""
    lines = _QUOTED.sub(lambda cell: cell[0][1:-1].translate(_WITHIN_QUOTES).replace("#", "_") or "_", sample).split(
        "\n"
    )
    lines = [line for line in lines[:-1] or lines if line.strip(" \t,;")]
    lines = ([line for line in lines if not line.lstrip().startswith(("#", "%"))] or lines)[:SAMPLE_ROWS]
    has_padding = not all(re.search(r"[^,;|\t]\t", line) for line in lines[-3:])
    return [re.sub(r"(?<=[,;|])\t+", "", line) for line in lines] if has_padding else lines


def _split(line: str, mark: str) -> Row:
    return re.split(r"\s#", line.strip())[0].split() if mark == " " else [cell.strip() for cell in line.split(mark)]


def _reading(lines: list[str], body: list[str], mark: str, options: Options) -> _Reading:
    rows, edges = [_split(line, mark) for line in lines], [_split(line, mark) for line in body]
    width = Counter(map(len, reversed(edges))).most_common(1)[0][0]
    fitting = [row for row in rows if len(row) == width > 1]
    edges = [row for row in edges if len(row) == width]
    # Some programs leave out the empty cells at the end of a row, and others write them.
    trimmed = Counter(len(_split(line.rstrip(mark + " "), mark)) for line in lines if mark in line.rstrip(mark))
    is_clean = 2 * sum(any(map(_has_delimiter, row[:2])) for row in edges) < len(edges)
    # Beside labels with commas, the comma in `4,380` is no sign of a number.
    numbers = sum(bool(_NUMBER.fullmatch(row[2])) and (is_clean or "," not in row[2]) for row in edges if width > 2)
    has_numbers = 2 * numbers > len(edges)
    return _Reading(
        mark,
        max([len(fitting), *trimmed.values()]),
        any(is_header(row, options) or usual_ends(row) for row in fitting[:3]),
        is_clean,
        has_numbers or (width > 1 and is_clean and not any(any(row[2:]) for row in edges)),
        has_numbers and (mark != " " or width == 3),
    )


def _has_delimiter(label: str) -> bool:
    """One comma with a blank behind it is how people write names."""
    return not set(_MARKS).isdisjoint(label.replace(", ", "", 1))


def _commas_are_decimal(lines: list[str], mark: str) -> bool:
    """Whether all commas stand in numbers behind the nodes, as in `a;b;1,5`."""
    rows = [_split(line, mark) for line in lines]
    if mark == " " and len(set(map(len, rows))) > 1:
        return False
    return all(
        position > 1 and _NUMBER.fullmatch(cell) for row in rows for position, cell in enumerate(row) if "," in cell
    )


def _blanks_line_up(lines: list[str]) -> bool:
    """Whether tabs and spaces are mixed, or runs of tabs line the columns up."""
    rows = [line.split() for line in lines]
    if len({len(row) for row in rows}) != 1 or len(rows[0]) < 2:
        return False
    tabs = {line.strip().count("\t") for line in lines}
    is_uneven = len(tabs) > 1 and len({line.count("\t") for line in lines}) > 1
    return is_uneven or (tabs == {1} and all(looks_like_number(word) for row in rows for word in row))
