"""From the labels that users give nodes to the numbers that solvers use."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterable
from itertools import chain, count
from numbers import Integral
from typing import Any

import numpy as np

from cutnodes.networks.errors import InputError, counted

_NUMPY_SCALARS = (np.number, np.str_)
_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,30}")


def as_list(values: Iterable[Any]) -> list[Any]:
    """The values as Python objects, also from an array or a pandas Series."""
    return values.tolist() if hasattr(values, "tolist") else list(values)


def interleave(*columns: np.ndarray) -> np.ndarray:
    return np.column_stack(columns).ravel()


def number_by_appearance(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each different key first stands, in rising order, and each key's number among those."""
    order = np.argsort(keys)
    starts = _run_starts(keys[order])
    return _numbered(np.minimum.reduceat(order, starts) if len(keys) else starts, order, starts)


def number_small_keys(keys: np.ndarray, bound: int) -> tuple[np.ndarray, np.ndarray]:
    """The same for int64 keys from 0 to below `bound`, which it overwrites.

    Sorting values is several times quicker than `argsort`, so each key carries its place in its low bits if it can.
    """
    bits, places = len(keys).bit_length(), np.arange(len(keys), dtype=np.int32)
    if bound >> (63 - bits):
        return number_by_appearance(keys)
    keys <<= bits
    keys |= places
    keys.sort()
    order = keys.astype(np.int32)
    keys >>= bits
    if (keys[1:] != keys[:-1]).all():
        return places, places
    order &= (1 << bits) - 1
    starts = _run_starts(keys)
    return _numbered(order.take(starts), order, starts)


def _run_starts(in_order: np.ndarray) -> np.ndarray:
    return np.flatnonzero(np.concatenate(([len(in_order) > 0], in_order[1:] != in_order[:-1])))


def _numbered(first: np.ndarray, order: np.ndarray, starts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`first` has the least place in each run of equal keys."""
    in_turn, numbers = np.sort(first), np.empty(len(order), np.int32)
    numbers[in_turn] = np.arange(len(first), dtype=np.int32)
    numbers[order] = np.repeat(numbers.take(first), np.diff(starts, append=len(order)))
    return in_turn, numbers


def _number_integers(left: np.ndarray, right: np.ndarray) -> tuple[list[Hashable], np.ndarray, np.ndarray]:
    """Labels from 0 up to about their count need no sorting: a table holds the first place of each."""
    count, highest = 2 * len(left), max(int(left.max(initial=0)), int(right.max(initial=0)))
    if highest >= min(2 * count, 2**31) or min(left.min(initial=0), right.min(initial=0)) < 0 or count >> 32:
        ends = interleave(left, right)
        first, numbers = number_by_appearance(ends)
        return ends[first].tolist(), numbers[0::2], numbers[1::2]
    table, places = np.full(highest + 1, count, np.uint32), np.arange(0, count, 2, dtype=np.uint32)
    np.minimum.at(table, left, places)
    places += 1
    np.minimum.at(table, right, places)
    labels = np.flatnonzero(table < count)
    labels |= table[labels].astype(np.int64) << 31
    labels.sort()
    labels &= 2**31 - 1
    table[labels] = np.arange(len(labels), dtype=np.uint32)
    return as_list(labels), table.take(left).view(np.int32), table.take(right).view(np.int32)


def number_nodes(
    sources: Iterable[Hashable], targets: Iterable[Hashable], nodes: Iterable[Hashable] = ()
) -> tuple[list[Hashable], np.ndarray, np.ndarray]:
    """Labels, tails and heads. `nodes` come first, and the others in order of appearance."""
    try:
        known, left, right = as_list(nodes), _as_column(sources), _as_column(targets)
    except TypeError:
        raise InputError("sources, targets and nodes must each be a sequence of labels") from None
    if len(left) != len(right):
        raise InputError(f"{counted(len(left), 'source')} but {counted(len(right), 'target')}")
    if isinstance(left, np.ndarray) and isinstance(right, np.ndarray) and not known:
        return _number_integers(left, right)
    every_end = chain.from_iterable(zip(as_list(left), as_list(right), strict=True))
    positions: defaultdict[Hashable, int] = defaultdict(count().__next__)
    try:
        numbers = np.fromiter(map(positions.__getitem__, chain(known, every_end)), np.int32)[len(known) :]
    except TypeError as error:
        raise InputError(f"a label must be hashable, such as a number, text or tuple ({error})") from None
    labels = [label.item() if isinstance(label, _NUMPY_SCALARS) else label for label in positions]
    for number, label in enumerate(labels):
        if label is None or (isinstance(label, float) and label != label):
            place = "nodes" if label in known else f"edge {np.argmax(numbers == number) // 2}"
            raise InputError(f"{place}: a node's label is missing ({label})")
    return labels, numbers[0::2], numbers[1::2]


def _as_column(values: Iterable[Hashable]) -> np.ndarray | list[Hashable]:
    """Signed integers stay in their array, which is quicker to number than a list."""
    dtype = getattr(values, "dtype", None)
    if isinstance(dtype, np.dtype) and dtype.kind == "i" and np.ndim(values) == 1:  # type: ignore[arg-type]
        return np.asarray(values)
    return as_list(values)


def other_spelling(label: Hashable) -> Hashable:
    """1 for "1" and "1" for 1: a command line has only text, and a file may give either."""
    if isinstance(label, str):
        return int(label) if _PLAIN_INTEGER.fullmatch(label) else label
    return str(label) if isinstance(label, int | Integral) else label
