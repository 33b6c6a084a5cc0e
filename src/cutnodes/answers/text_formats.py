"""Answers as CSV and as JSON, in pieces. Numbers are exact, and labels stay text."""

import json
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy as np

from cutnodes.networks.network import Network
from cutnodes.networks.safe_writing import guard
from cutnodes.networks.scale import Scale

ROWS_AT_ONCE = 1 << 16

#: Some rows of a table, column by column, each cell written already.
Columns = Sequence[list[str]]

# A reader may trim blanks, skip comments, or split at another delimiter than the comma.
_NEEDS_QUOTES = re.compile(r'[,;"\t\r\n]|\A[\s#%]|\s\Z|\A\Z')


class Style(ABC):
    """Writes one network's nodes and amounts."""

    def __init__(self, network: Network) -> None:
        self.network = network

    @abstractmethod
    def label(self, label: Hashable) -> str: ...

    @abstractmethod
    def several(self, labels: list[Hashable]) -> str:
        """A list within one cell."""

    def amount(self, units: int, scale: Scale | None = None) -> str:
        return (scale or self.network.scale).text(units)

    @abstractmethod
    def table(self, header: Sequence[str], batches: Iterable[Columns]) -> Iterator[str]: ...

    def nodes(self, numbers: np.ndarray) -> list[str]:
        labels = self.network.labels
        if isinstance(labels, range):
            return list(map(str, (labels.start + labels.step * numbers.astype(np.int64)).tolist()))
        return self._labels[numbers].tolist()

    def amounts(self, units: np.ndarray, scale: Scale | None = None) -> list[str]:
        distinct, which = np.unique(units, return_inverse=True)
        return np.array([self.amount(value, scale) for value in distinct.tolist()], object)[which].tolist()

    @cached_property
    def _labels(self) -> np.ndarray:
        return np.array(list(map(self.label, self.network.labels)), object)


class Csv(Style):
    def label(self, label: Hashable) -> str:
        text = str(label)
        if text.isalnum():
            return text
        text = guard(text)
        return _quoted(text) if _NEEDS_QUOTES.search(text) else text

    def several(self, labels: list[Hashable]) -> str:
        return self.label("; ".join(_quoted(text) if ";" in text or '"' in text else text for text in map(str, labels)))

    def table(self, header: Sequence[str], batches: Iterable[Columns]) -> Iterator[str]:
        yield ",".join(map(self.label, header)) + "\n"
        for columns in batches:
            yield "".join([",".join(row) + "\n" for row in zip(*columns, strict=True)])


class Json(Style):
    """JSON has no infinity, so that is the string "inf". A table is an array of objects, one on each line."""

    def label(self, label: Hashable) -> str:
        is_number = isinstance(label, int) or (isinstance(label, float) and math.isfinite(label))
        return json.dumps(label if is_number else str(label), ensure_ascii=False)

    def several(self, labels: list[Hashable]) -> str:
        return json_array(map(self.label, labels))

    def amount(self, units: int, scale: Scale | None = None) -> str:
        text = super().amount(units, scale)
        return '"inf"' if text == "inf" else text

    def table(self, header: Sequence[str], batches: Iterable[Columns]) -> Iterator[str]:
        row = "{" + ", ".join(self.label(name).replace("%", "%%") + ": %s" for name in header) + "}"
        return json_lines([row % cells for cells in zip(*columns, strict=True)] for columns in batches)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def json_array(items: Iterable[str]) -> str:
    return f"[{', '.join(items)}]"


def json_lines(batches: Iterable[list[str]]) -> Iterator[str]:
    """An array with one item on each line."""
    separator = "\n    "
    yield "["
    for items in filter(None, batches):
        yield separator + ",\n    ".join(items)
        separator = ",\n    "
    yield "\n  ]" if "," in separator else "]"


def json_object(fields: Mapping[str, str | Iterable[str]]) -> Iterator[str]:
    """A whole document. Each value is JSON already, in one piece or in several."""
    for number, (name, value) in enumerate(fields.items()):
        yield ("," if number else "{") + f'\n  "{name}": '
        yield from [value] if isinstance(value, str) else value
    yield "\n}\n"


def slices(length: int) -> Iterator[slice]:
    return (slice(start, start + ROWS_AT_ONCE) for start in range(0, length, ROWS_AT_ONCE))
