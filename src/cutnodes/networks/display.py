"""How objects show themselves in a notebook."""

from collections.abc import Callable, Iterable, Sequence
from html import escape

#: A table shows so many rows.
MOST_ROWS = 10


def html_table(title: str, header: Sequence[str], rows: Iterable[Iterable[object]], total: int) -> str:
    """`rows` are the first of `total`. Labels stay text, also for the notebook's formulas between dollar signs."""
    lines = ["".join(f"<td>{escape(str(cell))}</td>" for cell in row) for row in rows]
    if total > len(lines):
        lines.append(f'<td colspan="{len(header)}">and {total - len(lines):,} more</td>')
    head, body = "".join(f"<th>{name}</th>" for name in header), "".join(f"<tr>{line}</tr>" for line in lines)
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>" if lines else ""
    return f'<div class="tex2jax_ignore mathjax_ignore"><p>{escape(title)}</p>{table}</div>'


def public_names(names: str) -> Callable[[object], list[str]]:
    """A `__dir__` with these names alone, which is what completion offers."""
    return lambda _: names.split()
