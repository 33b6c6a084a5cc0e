"""Splitting a text into rows of cells, with array operations instead of a loop over its lines."""

from dataclasses import dataclass, replace

import numpy as np

from cutnodes.networks.capacities.amounts import Where
from cutnodes.networks.errors import InputError
from cutnodes.networks.limits import MAX_LABEL_BYTES
from cutnodes.networks.node_numbering import interleave
from cutnodes.networks.reading.decoding import Text
from cutnodes.networks.spans import Cells

_NEWLINE, _QUOTE, _SPACE, _TAB = b'\n" \t'


@dataclass(frozen=True)
class Rows:
    """Row r starts at `offsets[r]` of the text. Its cells are `cells[first[r]:first[r] + widths[r]]`.

    Cells are trimmed and keep their quotes. Empty cells at the end of a row do not count, so an empty row
    has width 0.
    """

    text: Text
    cells: Cells
    first: np.ndarray
    widths: np.ndarray
    offsets: np.ndarray

    def __len__(self) -> int:
        return len(self.first)

    def __getitem__(self, chosen: np.ndarray | slice) -> "Rows":
        return Rows(self.text, self.cells, self.first[chosen], self.widths[chosen], self.offsets[chosen])

    @property
    def where(self) -> Where:
        return self.text.places(self.offsets)

    @property
    def name(self) -> str:
        return self.text.name

    def line(self, row: int | np.integer) -> str:
        return f"line {self.text.line_number(self.offsets[row])}"

    def error(self, row: int | np.integer, message: str) -> InputError:
        return self.text.error(self.offsets[row], message)

    def column(self, position: int) -> Cells:
        """Each row's cell at this position from 0, which is empty in a shorter row."""
        present = self.widths > position
        if not present.any():
            return Cells(self.text.data, self.offsets, self.offsets)
        cells = self.cells[np.where(present, self.first + position, 0)]
        return replace(cells, ends=np.where(present, cells.ends, cells.starts))

    def words(self, row: int | np.integer) -> list[str]:
        """One row's cells, without their quotes."""
        cells = self.cells[self.first[row] : self.first[row] + self.widths[row]]
        return [unquote(text) for text in cells.texts()]

    def values(self, position: int) -> Cells:
        return unquoted(self.column(position))

    def texts(self, position: int) -> list[str]:
        return list(map(unquote, self.column(position).texts()))

    def holding(self, position: int, text: str) -> np.ndarray:
        """The rows that have this text at this position."""
        return self.values(position).equal(text)

    def is_empty(self, position: int) -> bool:
        return not self.values(position).lengths.any()

    def numbered(self, *positions: int) -> tuple[list[str], np.ndarray]:
        """The different labels in these columns, row by row, and each cell's number among them."""
        columns = [self.column(position) for position in positions]
        starts, ends = interleave(*(each.starts for each in columns)), interleave(*(each.ends for each in columns))
        return number_labels(Cells(columns[0].data, starts, ends), lambda cell: self.where(cell // len(columns)))

    def entries(self, skipped: int) -> tuple[Cells, np.ndarray, np.ndarray]:
        """The cells that are not empty, past the first `skipped` columns, with their rows and their positions there."""
        cells, rows = self.flattened(skipped)
        cells, positions = unquoted(cells), np.arange(len(rows)) - np.searchsorted(rows, rows)
        filled = np.flatnonzero(cells.lengths)
        return cells[filled], rows[filled], positions[filled]

    def flattened(self, skipped: int = 0) -> tuple[Cells, np.ndarray]:
        """The cells that follow the first `skipped` of each row, and the row of each."""
        counts = np.maximum(self.widths - skipped, 0)
        rows = np.repeat(np.arange(len(self), dtype=np.int32), counts)
        shifts = (self.first + skipped - (np.cumsum(counts) - counts)).astype(np.int32)
        return self.cells[np.arange(len(rows), dtype=np.int32) + shifts[rows]], rows

    def joined(self, other: "Rows") -> "Rows":
        """These rows and others of the same split, in the order of the text."""
        parts = zip((self.first, self.widths, self.offsets), (other.first, other.widths, other.offsets), strict=True)
        rows = Rows(self.text, self.cells, *map(np.concatenate, parts))
        return rows[np.argsort(rows.offsets)]

    def without_margin(self, margin: int) -> "Rows":
        """Without so many columns on the left, which are empty."""
        return replace(self, first=self.first + margin, widths=self.widths - margin)

    def without(self, comment_marks: bytes = b"") -> "Rows":
        """The rows that are neither empty nor comments."""
        return self[(self.widths > 0) & ~self.column(0).start_with(comment_marks)]


def split_words(text: Text, start: int = 0, end: int | None = None, *, quotes: bool = False) -> Rows:
    """One row for each line of `text.data[start:end]`, split at blanks. Quotes end with their line."""
    data = np.frombuffer(text.data, np.uint8)[start:end]
    line_ends = _offsets(data == _NEWLINE)
    in_word = data > _SPACE
    if quotes and _QUOTE in data:
        in_word |= _between(len(data), *_quoted_spans(data, ~in_word, line_ends))
    starts, ends = _runs(in_word)
    bounds = np.searchsorted(starts, np.concatenate(([0], line_ends + 1), dtype=np.int32)).astype(np.int32)
    offsets = np.concatenate(([0], line_ends + 1), dtype=np.int32)[:-1] + start
    return Rows(text, Cells(text.data, starts + start, ends + start), bounds[:-1], np.diff(bounds), offsets)


def split_fields(text: Text, delimiter: str, start: int = 0) -> Rows:
    """The rows of `text.data[start:]` as CSV, where a quoted cell may hold delimiters and line breaks."""
    data = np.frombuffer(text.data, np.uint8)[start:]
    is_stop = (data == ord(delimiter)) | (data == _NEWLINE)
    blanks = _padding(data, is_stop)
    if _QUOTE in data:
        is_stop &= ~_inside_quotes(text, start, is_stop, blanks)
    ends = _offsets(is_stop)
    del is_stop
    starts = np.concatenate(([0], ends + 1), dtype=np.int32)[:-1]
    first = np.concatenate(([0], _offsets(data[ends] == _NEWLINE) + 1), dtype=np.int32)[:-1]
    offsets = starts[first] + start
    starts = _skip(starts, *blanks)
    ends = np.maximum(_skip(ends, *reversed(blanks)), starts)
    is_filled = (ends > starts) & ((ends - starts != 2) | (data[starts] != _QUOTE))
    last_filled = np.maximum.reduceat(np.arange(1, len(ends) + 1, dtype=np.int32) * is_filled, first)
    cells = Cells(text.data, starts + start, ends + start)
    return Rows(text, cells, first, np.maximum(last_filled - first, 0), offsets)


def unquoted(cells: Cells) -> Cells:
    """The cells without the quotes around them. A quote within stays doubled."""
    data = np.frombuffer(cells.data, np.uint8)
    quoted = (data[cells.starts] == _QUOTE) & (data[cells.ends - 1] == _QUOTE) & (cells.lengths > 1)
    return Cells(cells.data, cells.starts + quoted, cells.ends - quoted)


def unquote(text: str) -> str:
    """The text that one cell stands for."""
    return text[1:-1].replace('""', '"') if len(text) > 1 and text[0] == text[-1] == '"' else text


def number_labels(cells: Cells, where: Where) -> tuple[list[str], np.ndarray]:
    """The different labels in order of appearance, and each cell's number among them."""
    if cells.lengths.max(initial=0) > MAX_LABEL_BYTES:
        raise InputError(
            f"{where(int(cells.lengths.argmax()))}: a label is longer than the limit of {MAX_LABEL_BYTES:,} bytes."
        )
    distinct, numbers = cells.distinct()
    labels = unquoted(distinct).texts()
    joined = "".join(labels)
    if '"' in joined or "\xa0" in joined or 0 < distinct.start_with(b'"').sum() < len(labels):
        # With quotes or without, and beside a no-break space, it is the same label.
        positions: dict[str, int] = {}
        merged = [positions.setdefault(unquote(text.strip("\xa0 ")), len(positions)) for text in distinct.texts()]
        labels, numbers = list(positions), np.array(merged, np.int32)[numbers]
    return labels, numbers


def _offsets(mask: np.ndarray) -> np.ndarray:
    return np.flatnonzero(mask).astype(np.int32)


def _runs(mask: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each run of True starts, and where it has ended."""
    changes = _offsets(np.diff(mask, prepend=False, append=False))
    return changes[0::2].copy(), changes[1::2].copy()


def _skip(offsets: np.ndarray, near_ends: np.ndarray, far_ends: np.ndarray) -> np.ndarray:
    """Move those of the sorted offsets that are at one end of a run to its other end."""
    if not len(offsets) or not len(near_ends):
        return offsets
    found = np.minimum(np.searchsorted(offsets, near_ends), len(offsets) - 1)
    touching = offsets[found] == near_ends
    moved = offsets.copy()
    moved[found[touching]] = far_ends[touching]
    return moved


def _padding(data: np.ndarray, is_stop: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The runs of blanks that touch a delimiter or a line's end."""
    starts, ends = _runs(((data == _SPACE) | (data == _TAB)) & ~is_stop)
    touching = is_stop[starts - 1] | is_stop[ends]
    return starts[touching], ends[touching]


def _between(size: int, starts: np.ndarray, ends: np.ndarray) -> np.ndarray:
    """A mask of the spans, which do not overlap."""
    flips = np.zeros(size + 1, bool)
    flips[starts] = True
    flips[ends] ^= True
    return np.logical_xor.accumulate(flips)[:size]


def _odd_quotes(data: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The runs of quotes that can open or close a cell. An even run stands for quotes in the text."""
    starts, ends = _runs(data == _QUOTE)
    odd = (ends - starts) % 2 == 1
    return starts[odd], ends[odd]


def _opening(at_cell_start: np.ndarray) -> np.ndarray:
    """Which quotes open a cell. One at a cell's start opens or closes; after any other, none is open."""
    flips = np.cumsum(at_cell_start)
    return np.flatnonzero((flips - np.maximum.accumulate(flips * ~at_cell_start)) % 2)


def _quoted_spans(data: np.ndarray, is_blank: np.ndarray, line_ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    marks = np.sort(np.concatenate((_odd_quotes(data)[0], line_ends)))
    opening = _opening((data[marks] == _QUOTE) & is_blank[marks - 1])
    return marks[opening], marks[opening + 1]


def _inside_quotes(text: Text, start: int, is_stop: np.ndarray, blanks: tuple[np.ndarray, np.ndarray]) -> np.ndarray:
    starts, ends = _odd_quotes(np.frombuffer(text.data, np.uint8)[start:])
    # Before the first byte comes the last, by wrapping around, and that is a line feed.
    opening = _opening(is_stop[_skip(starts, *reversed(blanks)) - 1])
    closes_cell = np.append(is_stop[_skip(ends, *blanks)], False)[opening + 1]
    if not closes_cell.all():
        raise text.error(
            start + starts[opening[np.argmin(closes_cell)]],
            "a quote opens a cell, but no quote ends that cell. The file is truncated, or a quote that is "
            'part of the text is not written twice, as in "a ""b"" c".',
        )
    return _between(len(is_stop), starts[opening], ends[opening + 1])
