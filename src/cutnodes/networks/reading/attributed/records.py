"""The nodes or the edges of a file with their attributes, added one at a time or in bulk."""

from collections import defaultdict

import numpy as np

from cutnodes.networks.capacities.amounts import Where
from cutnodes.networks.errors import InputError, shown
from cutnodes.networks.spans import Cells

#: Fields that the format gives a meaning. No text has a zero byte, so no attribute has such a name.
ID, SOURCE, TARGET, DIRECTED = "\0id", "\0source", "\0target", "\0directed"


class Records:
    """Numbered from 0 as they are added. `place` names where the record with an offset stands."""

    def __init__(self, place: Where) -> None:
        self._place = place
        self._offsets: list[int] = []
        self._single: defaultdict[str, tuple[list[int], list[str]]] = defaultdict(lambda: ([], []))
        self._bulk: defaultdict[str, list[tuple[np.ndarray, Cells]]] = defaultdict(list)

    def __len__(self) -> int:
        return len(self._offsets)

    def where(self, record: int) -> str:
        return self._place(self._offsets[record])

    @property
    def attributes(self) -> list[str]:
        return [name for name in self.fields if not name.startswith("\0")]

    @property
    def fields(self) -> list[str]:
        """The attributes, and what the format gives a meaning."""
        return list({**self._single, **self._bulk})

    def add(self, offset: int) -> int:
        self._offsets.append(offset)
        return len(self._offsets) - 1

    def add_many(self, offsets: np.ndarray) -> np.ndarray:
        self._offsets += offsets.tolist()
        return np.arange(len(self) - len(offsets), len(self))

    def set(self, name: str, record: int, value: str | None) -> None:
        if value is not None:
            records, values = self._single[name]
            records.append(record)
            values.append(value)

    def set_many(self, name: str, records: np.ndarray, values: Cells) -> None:
        if len(records):
            self._bulk[name].append((records, values))

    def counts(self, name: str) -> np.ndarray:
        """How many values each record has."""
        parts = [np.array(self._single.get(name, [[]])[0], np.int64), *(part for part, _ in self._bulk.get(name, ()))]
        return np.bincount(np.concatenate(parts), minlength=len(self))

    def column(self, name: str, default: str = "", *, once: bool = True) -> tuple[Cells, np.ndarray]:
        """Each record's value, and which records have one. Several are refused if `once`, or else the last counts."""
        singles, texts = self._single.get(name, ([], []))
        parts = [*self._bulk.get(name, ()), (np.array(singles, np.int64), Cells.of(texts))]
        records = np.concatenate([numbers for numbers, _ in parts])
        counts = np.bincount(records, minlength=len(self))
        if once and counts.max(initial=0) > 1:
            raise InputError(
                f"{self.where(int(counts.argmax()))}: {shown(name.lstrip(chr(0)))} has several values here. Keep one."
            )
        chosen = np.full(len(self), len(records))
        chosen[records] = np.arange(len(records))
        values = Cells.joined([*(cells for _, cells in parts), Cells.of([default] * (not counts.all()))])
        return values[chosen], counts > 0
