"""A table as LaTeX. It needs booktabs alone; with graphicx, a wide one shrinks to the line."""

import re
import unicodedata
from functools import cache
from zlib import crc32

from cutnodes.experiments.tables.table import Entry, Table
from cutnodes.experiments.wording import one_line

_ROWS_A_PAGE = 40
#: Wider rows than this may not fit a page of `article`.
_LINE_CHARACTERS = 60
#: TeX cannot measure a box of some thousands of characters.
_LONGEST_ENTRY = 120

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
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
}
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


def as_latex(table: Table, name: str = "") -> str:
    """A long table is cut into pages, which keeps it free of further packages."""
    starts = range(0, max(len(table.rows), 1), _ROWS_A_PAGE)
    notes = [
        rf"\par {_raised(mark)}~{escape_latex(note)}" if mark else rf"\par {escape_latex(note)}"
        for mark, note in table.notes
    ]
    pages = []
    for start in starts:
        caption = rf"\caption{{{escape_latex(f'{table.title}. {table.caption}')}}}"
        caption += rf"\label{{{label_for(name or table.title)}}}"
        lines = [r"\begin{table}[htbp]", r"\centering\small", caption if start == 0 else r"(continued)\par"]
        lines += [r"\smallskip", *_tabular(table, start)]
        if notes and start == starts[-1]:
            lines += [r"\par\smallskip\raggedright\footnotesize", *notes]
        pages.append("\n".join([*lines, r"\end{table}"]))
    return "% Needs \\usepackage{booktabs,graphicx}\n" + "\n\\clearpage\n".join(pages) + "\n"


def _tabular(table: Table, start: int) -> list[str]:
    rows, first_mean = table.rows[start : start + _ROWS_A_PAGE], len(table.rows) - table.mean_rows
    alignment = "".join("r" if column.numeric else "l" for column in table.columns)
    lines = [rf"\begin{{tabular}}{{{alignment}}}", r"\toprule", *_group_lines(table)]
    lines += [_row([escape_latex(column.heading) for column in table.columns]), r"\midrule"]
    for place, row in enumerate(rows, start):
        lines += [r"\midrule"] * (place == first_mean > start) + [_row([_entry(table, entry) for entry in row])]
    lines += [r"\bottomrule", r"\end{tabular}"]
    texts = [
        [column.heading for column in table.columns],
        *([e.text + e.detail for e in row] for row in rows),
    ]
    if sum(2 + max(map(len, column)) for column in zip(*texts, strict=True)) <= _LINE_CHARACTERS:
        return lines
    return [r"\sbox0{%", *lines[:-1], lines[-1] + "}", _SHRINK]


def _group_lines(table: Table) -> list[str]:
    headings, rules, first = [], "", 1
    for group, span in table.groups:
        headings.append(rf"\multicolumn{{{span}}}{{c}}{{{escape_latex(group)}}}")
        rules += rf"\cmidrule(lr){{{first}-{first + span - 1}}}" if group else ""
        first += span
    return [_row(headings), rules] if headings else []


def _row(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _entry(table: Table, entry: Entry) -> str:
    text = entry.text if len(entry.text) <= _LONGEST_ENTRY else f"{entry.text[:_LONGEST_ENTRY]}..."
    marks = table.marks(entry)
    # One mark hangs into the gap between columns, so that the digits stay in line.
    raised = rf"\rlap{{{_raised(marks)}}}" if len(marks) == 1 and not entry.detail else _raised(marks)
    return escape_latex(text) + raised + (rf" {{\scriptsize {entry.detail}}}" if entry.detail else "")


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
