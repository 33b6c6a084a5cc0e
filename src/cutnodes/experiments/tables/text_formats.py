"""A table as Markdown, as aligned text, and as CSV."""

import re
from collections.abc import Callable
from itertools import zip_longest

from cutnodes.experiments.stored.measurements import csv_text
from cutnodes.experiments.tables.table import Column, Entry, Table
from cutnodes.experiments.wording import MIXED, NOISY, OWN_TIME, one_line

# An underscore inside a word means nothing to Markdown, and nor does a comparison sign before a space.
_MARKDOWN_SIGNS = re.compile(r"[\\`*\[\]|$&~#]|<(?! )|(?<![^\W_])_|_(?![^\W_])")
_MARK_WORDS = {NOISY: "noisy", MIXED: "mixes machines or versions", OWN_TIME: "self-timed"}


def escape_markdown(text: str) -> str:
    return _MARKDOWN_SIGNS.sub(lambda sign: "&lt;" if sign[0] == "<" else f"\\{sign[0]}", one_line(text))


def as_markdown(table: Table) -> str:
    heading = f"**{escape_markdown(table.heading)}** {escape_markdown(table.caption)}"
    notes = [escape_markdown(f"{mark} {note}") for mark, note in table.notes]
    return "\n\n".join([heading, markdown_grid(table), *notes]) + "\n"


def markdown_grid(table: Table, escape: Callable[[str], str] = escape_markdown) -> str:
    head, *body = _padded(table, escape, bold="**{}**")
    rule = [
        "-" * (len(heading) - 1) + (":" if column.numeric else "-")
        for heading, column in zip(head, table.columns, strict=True)
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in [head, rule, *body])


def as_text(table: Table) -> str:
    """For a terminal."""
    head, *body = _padded(table, one_line)
    lines = ["  ".join(row).rstrip() for row in [head, ["-" * len(heading) for heading in head], *body]]
    notes = [one_line(f"{mark} {note}") for mark, note in table.notes]
    return "\n".join([f"{table.heading} {table.caption}", "", *lines, *notes]) + "\n"


def as_csv(table: Table) -> str:
    """Bare numbers, with times in microseconds. The last column holds what the other formats mark."""
    table = table.long_form() if table.long_form else table
    rows: list[list[object]] = [[*(name for column in table.columns for name in column.fields), "remarks"]]
    for row in table.rows:
        pairs = list(zip(table.columns, row, strict=True))
        values = [value for column, entry in pairs for _, value in zip_longest(column.fields, entry.values)]
        remarks = (remark for pair in pairs for remark in _remarks(*pair))
        rows.append([*values, "; ".join(remarks)])
    return csv_text(rows)


def _remarks(column: Column, entry: Entry) -> list[str]:
    words = [word for mark, word in _MARK_WORDS.items() if mark in entry.marks]
    return [f"{column.fields[0]}: {word}" for word in (*words, entry.failure) if word]


def _padded(table: Table, escape: Callable[[str], str], bold: str = "{}") -> list[list[str]]:
    def text(entry: Entry) -> str:
        shown = bold.format(escape(entry.text)) if entry.is_best else escape(entry.text)
        return f"{shown}{table.marks(entry)} {entry.detail}".strip()

    head = [escape(": ".join(filter(None, (column.group, column.heading)))) for column in table.columns]
    body = [list(map(text, row)) for row in table.rows]
    widths = [max(3, *map(len, texts)) for texts in zip(head, *body, strict=True)]
    aligners = [str.rjust if column.numeric else str.ljust for column in table.columns]
    return [
        [align(each, width) for each, width, align in zip(row, widths, aligners, strict=True)] for row in [head, *body]
    ]
