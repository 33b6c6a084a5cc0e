"""Finding nodes by label, one or a million at a time."""

import difflib
import re
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import islice, repeat
from typing import Any

import numpy as np

from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.labels import as_list, other_spelling

_NUMERALS = re.compile(r"(?:(?:0|[1-9][0-9]{0,17}),)*+")

#: Comparing spellings is slow, so a large network offers only some of its labels for it.
_SPELLINGS_COMPARED = 5000


class Lookup:
    """Each index that it needs is built on first use."""

    def __init__(self, labels: Sequence[Hashable]) -> None:
        self.labels = labels

    def one(self, label: Hashable) -> int:
        try:
            for spelling in (label, other_spelling(label)):
                if isinstance(self.labels, range) and isinstance(spelling, int | str):
                    if isinstance(spelling, int) and spelling in self.labels:
                        return self.labels.index(spelling)
                elif spelling in self._positions:
                    return self._positions[spelling]
        except TypeError:
            pass  # What cannot be hashed is no label.
        raise self._unknown(label)

    def many(self, labels: Iterable[Hashable]) -> np.ndarray:
        is_array = isinstance(labels, np.ndarray) and labels.dtype.kind == "i" and labels.ndim == 1
        wanted: Any = labels if is_array else as_list(labels)
        integers = wanted.astype(np.int64) if is_array else _as_integers(wanted)
        if integers is not None and self._sorted_integers is not None:
            numbers = _find_integers(integers, *self._sorted_integers)
        else:
            numbers = self._find_objects(as_list(wanted))
        if (numbers < 0).any():
            raise self._unknown(wanted[numbers.argmin()])
        return numbers

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, range(len(self.labels)), strict=True))

    @cached_property
    def _sorted_integers(self) -> tuple[np.ndarray, np.ndarray] | None:
        """The labels as integers in rising order, and their nodes."""
        integers = _as_integers(self.labels)
        if integers is None:
            return None
        nodes = np.argsort(integers)
        return integers[nodes], nodes

    def _find_objects(self, wanted: list[Hashable]) -> np.ndarray:
        def find(labels: Iterable[Hashable]) -> np.ndarray:
            return np.fromiter(map(self._positions.get, labels, repeat(-1)), np.int64)

        try:
            numbers = find(wanted)
        except TypeError:
            return np.array([self.one(label) for label in wanted], np.int64)
        missed = np.flatnonzero(numbers < 0)
        numbers[missed] = find(other_spelling(wanted[position]) for position in missed.tolist())
        return numbers

    def _unknown(self, label: object) -> InputError:
        labels = self.labels
        if not len(labels):
            hint = "The network has no nodes."
        elif isinstance(labels, range):
            hint = f"The nodes are {labels[0]} to {labels[-1]}."
        elif near := _near_matches(str(label).strip().casefold(), labels):
            hint = f"Did you mean {' or '.join(map(shown, near))}?"
        else:
            hint = f"The nodes are {listed(labels, most=8)}{'.' if len(labels) <= 8 else ''}"
        return InputError(f"unknown node {shown(label)}. {hint}")


def _as_integers(labels: Sequence[Any]) -> np.ndarray | None:
    """The labels as an array, which is quicker to search, if all are integers or all plain numerals."""
    if not len(labels):
        return None
    if isinstance(labels, range):
        return np.arange(labels.start, labels.stop, labels.step, dtype=np.int64)
    kinds = set(map(type, labels))
    if kinds == {int} and min(labels) >= -(2**63) and max(labels) < 2**63:
        return np.array(labels, np.int64)
    if kinds == {str} and labels[0].isdigit():
        joined = ",".join(labels)
        if joined.count(",") == len(labels) - 1 and _NUMERALS.fullmatch(joined + ","):
            return np.fromstring(joined, np.int64, sep=",")
    return None


def _find_integers(wanted: np.ndarray, labels: np.ndarray, nodes: np.ndarray) -> np.ndarray:
    """The node of each wanted value, or -1. Searching in order keeps the labels in the processor's cache."""
    order = np.argsort(wanted)
    found = np.minimum(np.searchsorted(labels, wanted[order]), len(labels) - 1)
    numbers = np.empty(len(wanted), np.int64)
    numbers[order] = np.where(labels[found] == wanted[order], nodes[found], -1)
    return numbers


def _near_matches(wanted: str, labels: Sequence[Hashable]) -> list[Hashable]:
    spellings = [str(label).casefold() for label in labels]
    if wanted in spellings:
        return [labels[spellings.index(wanted)]]
    alike = (spelling for spelling in spellings if spelling[:2] == wanted[:2])
    compared = {*islice(alike, _SPELLINGS_COMPARED), *spellings[:_SPELLINGS_COMPARED]}
    near = difflib.get_close_matches(wanted[:100], compared, n=3)
    near = near or list(islice((spelling for spelling in spellings if wanted in spelling), 3))
    return [labels[spellings.index(spelling)] for spelling in near]
