"""A table as LaTeX, for a paper of one column or two. It needs booktabs and graphicx.

One that is too wide for a column, even in a narrower form, spans the page. One that is too wide for the page is cut
into parts, each with the columns that name the rows, and a long one into several floats. Sizes are estimated, so any
excess is scaled away.
"""

import re
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby, takewhile
from typing import NamedTuple
from zlib import crc32

from cutnodes.experiments.tables.table import Entry, Table
from cutnodes.experiments.wording import one_line

#: In points, the widest table for a column and for a page of two. It then shrinks by a sixth at most.
_COLUMN_POINTS, _PAGE_POINTS = 275, 530
_PADDING_POINTS, _NARROW_PADDING_POINTS = 4.0, 2.5
#: The lines of small type in a float, and the points that a line of a caption or a note can count on.
_LINES_A_PAGE, _LINE_POINTS = 48, 205
#: The most rows of a narrowed table, which leave room in one float for its caption and notes.
_NARROWED_ROWS = 30
#: TeX holds only so many floats back.
_FLOATS_AT_ONCE = 8
#: In characters. A longer entry is wrapped, and a longer word may be broken.
_WIDEST_ENTRY, _LONGEST_WORD, _LONGEST_ENTRY = 32, 20, 120

_SIGN_POINTS = {
    sign: points
    for signs, points in {" .,:[]fijl": 2.8, "()rst": 3.6, "cez": 4.1, "bdhnpu": 5.1, "%=mw": 7.4, "MW": 9}.items()
    for sign in signs
}
_SIGNS = {sign: f"\\{sign}" for sign in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"{\ttfamily\char34}",
    "`": r"\`{}",
    # After the end of a row, these would be read as its options.
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    # The braces stop ligatures.
    "-": "{-}",
    "'": "{'}",
    "µ": r"$\mu$",
    "†": r"$\dagger$",
    "§": r"$\mathsection$",
    "‡": r"$\ddagger$",
    "\N{EN DASH}": "--",
    "\N{EM DASH}": "---",
    "\N{LEFT SINGLE QUOTATION MARK}": "{`}",
    "\N{RIGHT SINGLE QUOTATION MARK}": "{'}",
    "“": "{``}",
    "”": "{''}",
    "…": r"\dots{}",
    "\N{MINUS SIGN}": "$-$",
    "\N{MULTIPLICATION SIGN}": r"$\times$",
    "²": "$^2$",
    "³": "$^3$",
}
#: By their commands in mathematics. Greek capitals that look like Latin ones have none.
_MATHEMATICS = zip(
    "≤≥≠≈±·∞→αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
    "le ge ne approx pm cdot infty to alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi pi "  # noqa: SIM905
    "rho sigma tau upsilon varphi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
    strict=True,
)
_SIGNS |= {sign: f"$\\{name}$" for sign, name in _MATHEMATICS}
_LETTERS = dict(zip("ßæÆøØłŁœŒ", ("ss", "ae", "AE", "o", "O", "l", "L", "oe", "OE"), strict=True))
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)

_SHRINK = r"\ifdefined\resizebox\ifdim\wd0>\linewidth\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi\usebox0"


def escape_latex(text: str) -> str:
    return "".join(map(_character, unicodedata.normalize("NFC", one_line(text))))


def label_for(name: str) -> str:
    """`tab:NAME`. Where LaTeX cannot take a character, a checksum keeps the label apart from others."""
    plain = re.sub(r"[^A-Za-z0-9_.-]+", "-", name)
    return f"tab:{plain}" + (f"-{crc32(name.encode()):08x}" if plain != name else "")


class _Box(NamedTuple):
    """What stays on one page."""

    source: list[str]
    lines: int


def as_latex(table: Table, name: str = "") -> str:
    narrow, padding = _narrowed(table), _PADDING_POINTS
    fits_if_narrowed = sum(_widths(narrow, _NARROW_PADDING_POINTS)) <= _COLUMN_POINTS < sum(_widths(table, padding))
    if fits_if_narrowed and len(narrow.rows) <= _NARROWED_ROWS:
        table, padding = narrow, _NARROW_PADDING_POINTS
    widths = _widths(table, padding)
    environment, placement = ("table", "htbp") if sum(widths) <= _COLUMN_POINTS else ("table*", "tp")
    caption = f"{table.heading} {table.caption}"
    label = rf"\caption{{{_prose(caption)}}}\label{{{label_for(name or table.title)}}}"
    floats, used = [[label]], _prose_lines(caption)
    boxes = [box for part in _parts(table, widths) for box in _tabulars(table, part, widths, _LINES_A_PAGE - used)]
    for box in (*boxes, *(_note(*note) for note in table.notes)):
        if used + box.lines > _LINES_A_PAGE and len(floats[-1]) > 1:
            floats.append([r"(continued)"])
            used = 1
        floats[-1] += box.source
        used += box.lines
    lines = [r"% Needs \usepackage{booktabs,graphicx}"]
    for place, body in enumerate(floats):
        lines += [r"\clearpage"] * (place > 0 and place % _FLOATS_AT_ONCE == 0)
        lines.append(rf"\begin{{{environment}}}[{placement}]")
        lines += [rf"\centering\small\setlength{{\tabcolsep}}{{{padding:g}pt}}", *body, rf"\end{{{environment}}}"]
    return "\n".join(lines) + "\n"


def _narrowed(table: Table) -> Table:
    """With each interval below its number, and without the folder that all networks are in."""
    count = len(table.rows) - table.mean_rows
    paths = (row[0].text.split("/")[:-1] for row in table.rows[:count] if table.columns[0].heading == "network")
    folder = "".join(f"{same[0]}/" for same in takewhile(lambda each: len(set(each)) == 1, zip(*paths, strict=False)))

    def stacked(rows: list[list[Entry]]) -> Iterator[list[Entry]]:
        for row in rows:
            name, *rest = (entry._replace(detail="") for entry in row)
            yield [name._replace(text=name.text.removeprefix(folder)), *rest]
            if any(entry.detail for entry in row):
                yield [Entry("", detail=entry.detail) for entry in row]

    means = list(stacked(table.rows[count:]))
    return replace(table, rows=[*stacked(table.rows[:count]), *means], mean_rows=len(means))


def _parts(table: Table, widths: list[float]) -> list[list[int]]:
    """The columns of each part. Those under one upper heading stay together if a part can hold them."""
    keys = list(range(min(table.keys, len(widths))))
    room = max(_PAGE_POINTS - sum(widths[: len(keys)]), _PAGE_POINTS / 3)
    parts: list[list[int]] = [[]]
    for _, run in groupby(range(len(keys), len(widths)), key=lambda place: table.columns[place].group):
        group = list(run)
        for together in [group] if sum(widths[place] for place in group) <= room else ([place] for place in group):
            if parts[-1] and sum(widths[place] for place in (*parts[-1], *together)) > room:
                parts.append([])
            parts[-1] += together
    return [keys + part for part in parts]


def _tabulars(table: Table, part: list[int], widths: list[float], most_lines: int) -> Iterator[_Box]:
    """These columns, with as many rows at a time as a page holds."""
    head, first_mean = _head(table, part, widths), len(table.rows) - table.mean_rows
    pages = [head]
    for place, row in enumerate(table.rows):
        height = max(len(_entry_lines(row[column])) for column in part)
        if pages[-1].lines + height > most_lines and pages[-1] is not head:
            pages.append(head)
        rule = [r"\midrule"] * (place == first_mean and pages[-1] is not head)
        source = [*pages[-1].source, *rule, _row([_entry(table, row[column]) for column in part])]
        pages[-1] = _Box(source, pages[-1].lines + height)
    for source, lines in pages:
        yield _Box([r"\par\medskip\sbox0{%", *source, r"\bottomrule", r"\end{tabular}}", _SHRINK], lines)


def _head(table: Table, part: list[int], widths: list[float]) -> _Box:
    columns = [table.columns[place] for place in part]
    sides = ["r" if column.numeric else "l" for column in columns]
    headings = [_heading_lines(table, place) for place in part]
    source, lines = [rf"\begin{{tabular}}{{{''.join(sides)}}}", r"\toprule"], 3 + max(map(len, headings))
    if any(column.group for column in columns):
        upper, rules, first, height = [], "", 1, 1
        for group, run in groupby(part, key=lambda place: table.columns[place].group):
            span = [widths[place] for place in run]
            wrapped = _wrapped(group, max(int(sum(span) / _points("x")) - 2, 14))
            upper.append(rf"\multicolumn{{{len(span)}}}{{c}}{{{_stacked(wrapped, 'c', 'b')}}}")
            rules += rf"\cmidrule(lr){{{first}-{first + len(span) - 1}}}" if group else ""
            first, height = first + len(span), max(height, len(wrapped))
        source, lines = [*source, _row(upper), rules], lines + height
    lower = [_stacked(heading, side, "b") for heading, side in zip(headings, sides, strict=True)]
    return _Box([*source, _row(lower), r"\midrule"], lines)


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _entry(table: Table, entry: Entry) -> str:
    text, marks = _stacked(_entry_lines(entry), "l", "t"), table.marks(entry)
    # One mark hangs into the gap between columns, so that the digits stay in line.
    raised = rf"\rlap{{{_raised(marks)}}}" if len(marks) == 1 and not entry.detail else _raised(marks)
    detail = rf" {{\scriptsize {entry.detail}}}" if entry.detail else ""
    return (rf"\textbf{{{text}}}" if entry.is_best else text) + raised + detail


def _note(mark: str, note: str) -> _Box:
    text = f"{_raised(mark)}~" * bool(mark) + _prose(note)
    return _Box([rf"\par\smallskip{{\raggedright\footnotesize {text}\par}}"], _prose_lines(note))


def _prose(text: str) -> str:
    """A long word, such as a path, may be broken."""
    words = (textwrap.wrap(word, 8) if len(word) > _LONGEST_WORD else [word] for word in one_line(text).split())
    return " ".join(r"\hspace{0pt}".join(map(escape_latex, pieces)) for pieces in words)


def _prose_lines(text: str) -> int:
    return 1 + int(_points(text) / _LINE_POINTS)


def _stacked(lines: Sequence[str], side: str, anchor: str) -> str:
    text = r"\\".join(map(escape_latex, lines))
    return rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{text}\end{{tabular}}" if len(lines) > 1 else text


def _entry_lines(entry: Entry) -> list[str]:
    if len(entry.text) <= _WIDEST_ENTRY:
        return [entry.text]
    text = entry.text if len(entry.text) <= _LONGEST_ENTRY else f"{entry.text[:_LONGEST_ENTRY]}..."
    return _broken(one_line(text), _WIDEST_ENTRY) or [""]


def _heading_lines(table: Table, place: int) -> list[str]:
    """About as wide as the column's entries."""
    entries = (len(row[place].text + row[place].detail) for row in table.rows)
    return _wrapped(table.columns[place].heading, min(max(entries, default=0) + 3, _WIDEST_ENTRY))


def _wrapped(text: str, characters: int) -> list[str]:
    """A parameter stays on one line with its value, unless that is very long."""
    lines: list[str] = []
    for word in re.split(r"(?<!=) (?!=)", one_line(text)):
        for piece in _broken(word, max(characters, _LONGEST_WORD)):
            if lines and len(lines[-1]) + 1 + len(piece) <= max(characters, 10):
                lines[-1] += f" {piece}"
            else:
                lines.append(piece)
    return lines or [""]


def _broken(text: str, characters: int) -> list[str]:
    """Between words or within a name, if it can be."""
    return [line.rstrip() for line in re.findall(rf".{{1,{characters}}}(?:$|(?<=[ _/-]))|.{{{characters}}}", text)]


def _widths(table: Table, padding: float) -> list[float]:
    return [_column_points(table, place) + 2 * padding for place in range(len(table.columns))]


def _column_points(table: Table, place: int) -> float:
    entries = (
        max(map(_points, _entry_lines(entry))) + 0.85 * _points(table.marks(entry)[1:] + entry.detail)
        for entry in (row[place] for row in table.rows)
    )
    return max([*map(_points, _heading_lines(table, place)), *entries])


def _points(text: str) -> float:
    """Roughly its width in Computer Modern of 9 points."""
    return sum(_SIGN_POINTS.get(sign, 6.8 if sign.isupper() else 4.7) for sign in text)


def _raised(marks: str) -> str:
    return marks and rf"\textsuperscript{{{escape_latex(marks)}}}"


@cache
def _character(character: str) -> str:
    """What pdflatex's default fonts lack is named by its code point."""
    if character in _SIGNS or character.isascii():
        return _SIGNS.get(character, character)
    if character in _LETTERS:
        return f"\\{_LETTERS[character]}{{}}"
    letter, *accents = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and len(accents) == 1 and accents[0] in _ACCENTS:
        return f"\\{_ACCENTS[accents[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"
