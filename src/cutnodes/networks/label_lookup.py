"""Finding nodes by label, one or a million at a time."""

import difflib
import re
import unicodedata
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice, repeat
from typing import Any

import numpy as np

from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.node_numbering import as_list, other_spelling
from cutnodes.networks.safe_writing import guard

_NUMERALS = re.compile(r"(?:(?:0|[1-9][0-9]{0,17}),)*+")

#: Comparing spellings is slow, so a large network offers only some of its labels for it.
_SPELLINGS_COMPARED = 5000

#: A dict of so many labels stays in the processor's cache. For more, sorted hashes are quicker.
_MOST_FOR_A_DICT = 50_000

#: Making the dict takes as long as some ten scans of the labels, and one flow needs only two.
_SCANS = 4
_PLAIN = (int, str)


class _Sorted:
    """An integer key for each node, sorted for searching."""

    def __init__(self, keys: np.ndarray) -> None:
        self._nodes = np.argsort(keys)
        self._keys = keys[self._nodes]

    def find(self, wanted: np.ndarray) -> np.ndarray:
        """A node with each wanted key, or -1. Searching in order keeps the keys in the processor's cache."""
        numbers = np.full(len(wanted), -1, np.int64)
        if len(self._keys):
            order = np.argsort(wanted)
            in_order = wanted[order]
            found = np.minimum(np.searchsorted(self._keys, in_order), len(self._keys) - 1)
            numbers[order] = np.where(self._keys[found] == in_order, self._nodes[found], -1)
        return numbers


class _Dense:
    """The same for keys that lie close together: a table with the node of each."""

    def __init__(self, keys: np.ndarray) -> None:
        self._lowest, self._highest = int(keys.min()), int(keys.max())
        self._nodes = np.full(self._highest - self._lowest + 2, -1, np.int64)
        self._nodes[keys - self._lowest] = np.arange(len(keys))

    def find(self, wanted: np.ndarray) -> np.ndarray:
        return self._nodes[np.where((wanted < self._lowest) | (wanted > self._highest), -1, wanted - self._lowest)]


class Lookup:
    """Each index that it needs is built on first use. What is no label may be the alias of one node."""

    def __init__(self, labels: Sequence[Hashable], aliases: Sequence[str] = ()) -> None:
        self.labels, self.aliases = labels, aliases
        self._scans_left = _SCANS if type(labels) is list else 0

    def matches(self, label: Hashable) -> list[int]:
        """The node with this label, or else those with this alias."""
        try:
            for spelling in _spellings(label):
                if (node := self._position(spelling)) is not None:
                    return [node]
            return next(filter(None, map(self._by_alias.get, _spellings(label))), [])
        except TypeError:
            return []  # What cannot be hashed is no label.

    def one(self, label: Hashable) -> int:
        if type(label) in _PLAIN and (node := self._position(label)) is not None:
            return node
        nodes = self.matches(label)
        if len(nodes) > 1:
            ids = listed((self.labels[node] for node in nodes), 8)
            raise InputError(f"{len(nodes):,} nodes have the label {shown(label)}. Name one by its id: {ids}")
        if not nodes:
            raise self._unknown(label)
        return nodes[0]

    def many(self, labels: Iterable[Hashable]) -> np.ndarray:
        is_array = isinstance(labels, np.ndarray) and labels.dtype.kind == "i" and labels.ndim == 1
        wanted: Any = labels if is_array else as_list(labels)
        integers = wanted.astype(np.int64) if is_array else _as_integers(wanted)
        if integers is not None and self._by_integer is not None:
            numbers = self._by_integer.find(integers)
        else:
            numbers = self._find_objects(as_list(wanted))
        # What is left is spelled otherwise, shares its hash with another label, or is unknown.
        missed = np.flatnonzero(numbers < 0).tolist()
        numbers[missed] = [self.one(wanted[position]) for position in missed]
        return numbers

    def _position(self, label: Hashable) -> int | None:
        if type(self.labels) is range and isinstance(label, _PLAIN):
            return self.labels.index(label) if isinstance(label, int) and label in self.labels else None
        if self._scans_left > 0 and type(label) in _PLAIN:
            self._scans_left -= 1
            try:
                return self.labels.index(label)
            except ValueError:
                return None
        return self._positions.get(label)

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return dict(zip(self.labels, range(len(self.labels)), strict=True))

    @cached_property
    def _by_alias(self) -> dict[Hashable, list[int]]:
        nodes: dict[Hashable, list[int]] = {}
        for node, alias in enumerate(self.aliases):
            # A number is an id or nothing, so that a mistyped id finds no other node.
            if alias and not alias.isdigit():
                nodes.setdefault(alias, []).append(node)
        return nodes

    @cached_property
    def _by_integer(self) -> _Sorted | _Dense | None:
        integers = _as_integers(self.labels)
        if integers is None:
            return None
        return (_Dense if int(integers.max()) - int(integers.min()) < 2 * len(integers) else _Sorted)(integers)

    @cached_property
    def _by_hash(self) -> tuple[_Sorted, np.ndarray]:
        return _Sorted(np.fromiter(map(hash, self.labels), np.int64)), np.fromiter(self.labels, object)

    def _find_objects(self, wanted: list[Hashable]) -> np.ndarray:
        try:
            if len(self.labels) <= _MOST_FOR_A_DICT:
                return np.fromiter(map(self._positions.get, wanted, repeat(-1)), np.int64, len(wanted))
            hashes, labels = self._by_hash
            numbers = hashes.find(np.fromiter(map(hash, wanted), np.int64))
        except TypeError:
            return np.full(len(wanted), -1)
        found = np.flatnonzero(numbers >= 0)
        numbers[found[labels[numbers[found]] != np.fromiter(wanted, object)[found]]] = -1
        return numbers

    def _unknown(self, label: object) -> InputError:
        labels = self.labels
        if not len(labels):
            hint = "The network has no nodes."
        elif self._by_alias and (near := _near_matches(str(label).strip().casefold(), list(self._by_alias))):
            hint = f"Did you mean {' or '.join(map(shown, near))}?"
        elif isinstance(labels, range):
            hint = f"The nodes are {labels[0]} to {labels[-1]}."
        elif near := _near_matches(str(label).strip().casefold(), labels):
            hint = f"Did you mean {' or '.join(map(shown, near))}?"
        else:
            hint = f"The nodes are {listed(labels, most=8)}{'.' if len(labels) <= 8 else ''}"
        return InputError(f"unknown node {shown(label)}. {hint}")


def _spellings(label: Hashable) -> Iterator[Hashable]:
    yield label
    yield other_spelling(label)
    if isinstance(label, str):
        # A tree's CSV that is read as a network has kept the apostrophe of '=1+1.
        yield guard(label)
        # An accent is part of its letter or a character of its own, and no one can see which.
        yield unicodedata.normalize("NFC", label)
        yield unicodedata.normalize("NFD", label)


def _as_integers(labels: Sequence[Any]) -> np.ndarray | None:
    """The labels as an array, which is quicker to search, if all are integers or all plain numerals."""
    if not len(labels) or (isinstance(labels[0], str) and not labels[0].isdigit()):
        return None
    if isinstance(labels, range):
        return np.arange(labels.start, labels.stop, labels.step, dtype=np.int64)
    kinds = set(map(type, labels))
    if kinds == {int}:
        with suppress(OverflowError):
            return np.fromiter(labels, np.int64, len(labels))
    if kinds == {str}:
        joined = ",".join(labels)
        if joined.count(",") == len(labels) - 1 and _NUMERALS.fullmatch(joined + ","):
            return np.fromstring(joined, np.int64, sep=",")
    return None


def _near_matches(wanted: str, labels: Sequence[Hashable]) -> list[Hashable]:
    spellings = [str(label).casefold() for label in labels]
    if wanted in spellings:
        return [labels[spellings.index(wanted)]]
    alike = (spelling for spelling in spellings if spelling[:2] == wanted[:2])
    compared = {*islice(alike, _SPELLINGS_COMPARED), *spellings[:_SPELLINGS_COMPARED]}
    near = difflib.get_close_matches(wanted[:100], compared, n=3)
    near = near or list(islice((spelling for spelling in spellings if wanted in spelling), 3))
    return [labels[spellings.index(spelling)] for spelling in near]
