"""What separates the cells of a table, and where the table starts."""

import re
from collections import Counter

from cutnodes.networks.capacities.from_text import looks_like_number
from cutnodes.networks.errors import InputError
from cutnodes.networks.options import DELIMITERS, Options, spell
from cutnodes.networks.reading import names
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.reading.tables.headers import HEADER_ROWS, SAMPLE_ROWS, Row, has_known_names

_MARKS = "\t;|,"
_SAMPLE_BYTES = 1 << 18

# Excel puts a line such as `sep=;` on top, and quotes a comment that holds the delimiter.
_PREAMBLE = re.compile(rb'(?:[ \t,;]*+(?:"?[#%][^\n]*+|"?sep=[^\n]"?[,;\t]*)?\n)*+')
_DECLARED = re.compile(rb'^"?sep=([\t -!#-~])', re.MULTILINE)
_QUOTED = re.compile(r"""(?<![^\s,;|])(?:"(?:[^"]|"")*+"|'(?:[^'\n]|'')*+'(?![^\s,;|]))""")
_WITHIN_QUOTES = str.maketrans(dict.fromkeys(_MARKS + " \n#", "_"))
#: Two labels such as the `(0,0) (0,1)` of a grid.
_BRACKETED_ENDS = re.compile(r"(?:\s*+\w*+\([^\s()]++\)(?!\S)){2}")


def preamble_end(text: Text) -> int:
    """The offset of the first line that is neither empty nor a comment."""
    match = _PREAMBLE.match(text.data)
    return match.end() if match else 0


def find_delimiter(text: Text, options: Options) -> str:
    """The one that gives a header with known names, or else the widest clean split. A space is any run of blanks."""
    start = preamble_end(text)
    if options.delimiter_mark:
        return options.delimiter_mark
    if declared := _DECLARED.search(text.data, 0, start):
        return declared[1].decode()
    lines = sample_lines(text)
    for line in lines[:HEADER_ROWS]:
        for mark in _MARKS:
            if mark in line and names.usual_ends(line.split(mark), short=False):
                return mark
    # The later part is past any title.
    body = lines[len(lines) // 3 :]
    marks = [mark for mark in _MARKS if 2 * sum(mark in line.rstrip(mark) for line in body) > len(body)]
    if not marks or (marks == [","] and all(map(_BRACKETED_ENDS.match, body))):
        return " "
    rows = {mark: _usual_rows(body, mark) for mark in [*marks, " "]}
    for mark, usual in rows.items():
        if any(_is_header(split_line(line, mark), len(usual[0]), options) for line in lines[:HEADER_ROWS]):
            return mark
    if marks[0] == "\t":
        return " " if _blanks_line_up(body) else "\t"
    # Blanks stand in many labels, so they count only where they also give a capacity.
    if len(rows[" "][0]) < 3 or len(rows[" "]) < len(body) or not all(looks_like_number(row[2]) for row in rows[" "]):
        del rows[" "]
    widths = {mark: len(usual[0]) for mark, usual in rows.items() if _is_clean(usual)}
    best = [mark for mark, width in widths.items() if width == max(widths.values())] or marks
    # `Bus 1,Bus 2` is two labels, but `Reno,NV Waco,TX 5` has no third cell between commas that could be a capacity.
    has_commas = best == [","] and len(rows[","]) == len(body)
    has_commas = has_commas and all(len(row) != 3 or looks_like_number(row[2]) or not row[2] for row in rows[","])
    if len(best) > 1 or (" " in rows and " " not in widths and not has_commas):
        spelled = {mark: name for name, mark in DELIMITERS.items()}
        choices = " or ".join(spell("delimiter", spelled.get(mark, mark)) for mark in rows)
        raise InputError(f"{text.name}: what separates the cells of {body[0][:80]!r}? Use {choices}.")
    return best[0]


def sample_lines(text: Text) -> list[str]:
    """The first lines that hold something, without delimiters in quoted cells or tabs that only line columns up."""
    # Where every line starts with # or %, perhaps that is how the labels start.
    start = preamble_end(text) % len(text.data)
    sample = text.data[start : start + _SAMPLE_BYTES].decode(errors="ignore")
    lines = _QUOTED.sub(lambda cell: cell[0][1:-1].translate(_WITHIN_QUOTES) or "_", sample).split("\n")
    lines = [line for line in lines[:-1] or lines if line.strip(" \t,;")]
    lines = ([line for line in lines if not line.lstrip().startswith(("#", "%"))] or lines)[:SAMPLE_ROWS]
    has_padding = not all(re.search(r"[^,;|\t]\t", line) for line in lines[-3:])
    return [re.sub(r"(?<=[,;|])\t+", "", line) for line in lines] if has_padding else lines


def split_line(line: str, mark: str) -> Row:
    return re.split(r"\s#", line.strip())[0].split() if mark == " " else [cell.strip() for cell in line.split(mark)]


def _usual_rows(lines: list[str], mark: str) -> list[Row]:
    """Those of the most common width."""
    rows = [split_line(line, mark) for line in lines]
    width = Counter(map(len, reversed(rows))).most_common(1)[0][0]
    return [row for row in rows if len(row) == width]


def _is_header(row: Row, width: int, options: Options) -> bool:
    if len(row) != width or width < 2 or any(map(looks_like_number, row)) or not _is_clean([row]):
        return False
    return has_known_names(row, options) or bool(names.usual_ends(row)) or any(map(names.names_amounts, row[2:]))


def _is_clean(rows: list[Row]) -> bool:
    """Whether most labels are free of other delimiters. One comma with a blank behind it is how people write names."""
    # In a matrix, the second cell may have a decimal comma.
    labels = (row[:1] if len(row) > 2 and looks_like_number(row[1]) else row[:2] for row in rows)
    return 2 * sum(any(set(_MARKS) & set(cell.replace(", ", "", 1)) for cell in cells) for cells in labels) < len(rows)


def _blanks_line_up(lines: list[str]) -> bool:
    """Whether tabs and spaces are mixed, or runs of tabs line the columns up."""
    rows = [line.split() for line in lines]
    if len({len(row) for row in rows}) != 1 or len(rows[0]) < 2:
        return False
    tabs = {line.strip().count("\t") for line in lines}
    is_uneven = len(tabs) > 1 and len({line.count("\t") for line in lines}) > 1
    return is_uneven or (tabs == {1} and all(looks_like_number(word) for row in rows for word in row))
