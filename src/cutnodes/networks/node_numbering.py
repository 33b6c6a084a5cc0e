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
    if len(keys) == 0:
        return np.zeros(0, np.intp), np.zeros(0, np.int32)
    order = np.argsort(keys)
    in_order = keys[order]
    is_new = np.concatenate(([True], in_order[1:] != in_order[:-1]))
    del in_order
    group_starts = np.flatnonzero(is_new)
    first = np.minimum.reduceat(order, group_starts)
    is_first = np.zeros(len(keys), bool)
    is_first[first] = True
    group_numbers = np.cumsum(is_first, dtype=np.int32)[first] - 1
    numbers = np.empty(len(keys), np.int32)
    numbers[order] = np.repeat(group_numbers, np.diff(group_starts, append=len(keys)))
    return np.flatnonzero(is_first), numbers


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
        ends = interleave(left, right)
        first, numbers = number_by_appearance(ends)
        return ends[first].tolist(), numbers[0::2], numbers[1::2]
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
