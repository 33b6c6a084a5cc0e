"""Pieces of a text, held as offsets so that a million of them cost no Python objects."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from cutnodes.networks.node_numbering import number_by_appearance

_BLOCK = 1 << 15
_LOW_BYTES = np.array([2 ** (8 * size) - 1 for size in range(9)], dtype=np.uint64)


@dataclass(frozen=True)
class Cells:
    """Cell i is `data[starts[i]:ends[i]]`, in UTF-8. At least one byte follows every cell."""

    data: bytes
    starts: np.ndarray
    ends: np.ndarray

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Cells":
        encoded = [text.encode(errors="replace") for text in texts]
        lengths = np.fromiter(map(len, encoded), np.int64, len(encoded))
        ends = np.cumsum(lengths + 1) - 1
        return cls(b"\n".join(encoded) + b"\n", ends - lengths, ends)

    @classmethod
    def joined(cls, parts: Sequence["Cells"]) -> "Cells":
        """The cells of one or more parts, which need not be of one text."""
        if len({id(part.data) for part in parts if len(part)}) == 1:
            data = next(part.data for part in parts if len(part))
            return cls(data, *(np.concatenate(ends) for ends in zip(*((p.starts, p.ends) for p in parts), strict=True)))
        lengths = np.concatenate([part.lengths for part in parts])
        ends = np.cumsum(lengths)
        return cls(
            b"".join([*(block._content() for part in parts for _, block in part.blocks()), b"\n"]), ends - lengths, ends
        )

    def _content(self) -> bytes:
        """The cells' bytes with nothing between them."""
        lengths = self.lengths
        shifts = np.repeat(self.starts - (np.cumsum(lengths) - lengths), lengths)
        return np.frombuffer(self.data, np.uint8)[shifts + np.arange(len(shifts))].tobytes()

    def __len__(self) -> int:
        return len(self.starts)

    def __getitem__(self, chosen: np.ndarray | slice) -> "Cells":
        return type(self)(self.data, self.starts[chosen], self.ends[chosen])

    @property
    def lengths(self) -> np.ndarray:
        return self.ends - self.starts

    def bytes_at(self, position: int) -> np.ndarray:
        """Each cell's byte at this position, or 0 if the cell is shorter."""
        offsets = self.starts + position
        return np.frombuffer(self.data, np.uint8).take(offsets, mode="clip") * (offsets < self.ends)

    def start_with(self, characters: bytes) -> np.ndarray:
        """Which cells start with one of these characters."""
        return np.isin(self.bytes_at(0), list(characters))

    def contain(self, character: str) -> np.ndarray:
        """Which cells hold this ASCII character."""
        offsets = np.flatnonzero(np.frombuffer(self.data, np.uint8) == ord(character))
        return np.append(offsets, len(self.data))[np.searchsorted(offsets, self.starts)] < self.ends

    def equal(self, text: str) -> np.ndarray:
        """The numbers of the cells that hold just this text."""
        wanted = text.encode()
        found = np.flatnonzero(self.lengths == len(wanted))
        for position, byte in enumerate(wanted):
            if len(found):
                found = found[self[found].bytes_at(position) == byte]
        return found

    def text(self, cell: int) -> str:
        return self.data[self.starts[cell] : self.ends[cell]].decode()

    def texts(self) -> list[str]:
        data = self.data
        bounds = zip(self.starts.tolist(), self.ends.tolist(), strict=True)
        return [data[start:end].decode() for start, end in bounds]

    def blocks(self) -> Iterator[tuple[slice, "Cells"]]:
        """The cells in parts whose arrays stay in the processor's cache. There is at least one part."""
        for start in range(0, len(self) or 1, _BLOCK):
            yield slice(start, start + _BLOCK), self[start : start + _BLOCK]

    def whole_numbers(self) -> np.ndarray:
        """Each cell's value, or -1 where it is not a run of at most 18 digits."""
        lengths = self.lengths
        values = np.zeros(len(self), np.int64)
        valid = (lengths > 0) & (lengths <= 18)
        for position in range(lengths.max(initial=0, where=valid)):
            digit = self.bytes_at(position) - np.uint8(ord("0"))
            is_digit = digit < 10
            valid &= is_digit | (lengths <= position)
            append_digits(values, digit, is_digit)
        return np.where(valid, values, -1)

    def distinct(self) -> tuple["Cells", np.ndarray]:
        """The different cells in order of appearance, and each cell's number among them."""
        # Element i holds the eight bytes from offset i on.
        padded = self.data if int(self.ends.max(initial=0)) + 8 <= len(self.data) else self.data + bytes(8)
        words = np.ndarray(len(padded) - 7, "<u8", padded, strides=(1,))
        is_short = self.lengths.max(initial=0) <= 8
        # One word's hash is unique. For longer cells it is changed until each group proves to be one text.
        for attempt in count():
            hashes = np.concatenate([block._hashes(words, attempt) for _, block in self.blocks()])
            first, numbers = number_by_appearance(hashes)
            distinct = self[first]
            if is_short or all(block._equals(distinct[numbers[part]], words) for part, block in self.blocks()):
                break
        return distinct, numbers

    def numbered(self) -> tuple[list[str], np.ndarray]:
        """The same, with the different cells as text."""
        distinct, numbers = self.distinct()
        return distinct.texts(), numbers

    def groups(self) -> Iterator[tuple[str, np.ndarray]]:
        """Each different text in order of appearance, with the numbers of the cells that hold it."""
        distinct, numbers = self.distinct()
        order = np.argsort(numbers.astype(np.min_scalar_type(len(distinct))), kind="stable")
        return zip(distinct.texts(), np.split(order, np.cumsum(np.bincount(numbers))), strict=False)

    def _words(self, words: np.ndarray) -> Iterator[tuple[np.ndarray | slice, np.ndarray]]:
        """Eight bytes at a time: which cells reach that far, and their bytes as one integer each."""
        lengths = self.lengths
        shortest = lengths.min() if len(lengths) else 0
        for position in range(0, lengths.max(initial=0), 8):
            reaching = slice(None) if position < shortest else np.flatnonzero(lengths > position)
            kept = _LOW_BYTES[np.minimum(lengths[reaching] - position, 8)]
            yield reaching, words[self.starts[reaching] + position] & kept

    def _hashes(self, words: np.ndarray, attempt: int) -> np.ndarray:
        hashes = np.zeros(len(self), np.uint64)
        for reaching, word in self._words(words):
            mixed = (hashes[reaching] ^ word) * np.uint64(0x9E3779B97F4A7C15 + 2 * attempt)
            hashes[reaching] = mixed ^ (mixed >> np.uint64(32))
        return hashes

    def _equals(self, other: "Cells", words: np.ndarray) -> bool:
        return np.array_equal(self.lengths, other.lengths) and all(
            np.array_equal(ours, theirs)
            for (_, ours), (_, theirs) in zip(self._words(words), other._words(words), strict=True)
        )


def append_digits(values: np.ndarray, digit: np.ndarray, chosen: np.ndarray) -> None:
    """Write one more decimal digit behind the chosen values, in place and without branches."""
    values *= chosen * np.uint8(9) + np.uint8(1)
    values += digit * chosen
