"""A shortcut from a few ordinary edges in memory to the fields of their network.

The general way, through `list_edges` and `merge`, makes hundreds of calls to NumPy, which take twenty times as long
as solving a tiny network. This one gives the very same result in plain Python. It leaves to the general way all that
needs a warning or an error, and also loops, infinite capacities and unusual types.
"""

from collections.abc import Hashable
from functools import partial
from typing import Any

import numpy as np

from cutnodes.networks.capacities.few_floats import scale_few
from cutnodes.networks.links import Links, two_way_links
from cutnodes.networks.merging import parallel_note, rounding_note
from cutnodes.networks.scale import WHOLE, Scale

#: With more edges or nodes, the general way is as quick.
MOST = 500
_MOST_NODES = 3 * MOST

_SEQUENCES = (list, tuple, range)
_INT32, _INT64, _FLOAT64 = map(np.dtype, (np.int32, np.int64, np.float64))


def fields_of_few(sources: Any, targets: Any, capacities: Any, nodes: Any) -> tuple[Any, ...] | None:
    """The arguments for `Network`, or None. It consumes no iterator."""
    left, right, known = _labels(sources), _labels(targets), _labels(nodes)
    if not left or not right or known is None:
        return None
    values = [1] * len(left) if capacities is None else _numbers(capacities)
    if not values or not len(left) == len(right) == len(values) or not (scaled := scale_few(values)):
        return None
    units, decimals, error = scaled

    number: dict[Hashable, int] = {}
    for label in known:
        number.setdefault(label, len(number))
    totals: dict[int, int] = {}
    tails, heads = [], []
    for edge, source in enumerate(left):
        tail, head = number.setdefault(source, len(number)), number.setdefault(right[edge], len(number))
        if tail == head:
            return None
        pair = tail * _MOST_NODES + head if tail < head else head * _MOST_NODES + tail
        if pair in totals:
            totals[pair] += units[edge]
        else:
            totals[pair] = units[edge]
            tails.append(tail)
            heads.append(head)

    count = len(totals)
    notes: tuple[str, ...] = (rounding_note(error),) if error else ()
    links = None
    if count < len(left):
        notes = (parallel_note(len(left) - count), *notes)
        links = partial(_links, number, tuple(left), tuple(right), units)
    ends = np.fromiter(tails, _INT32, count), np.fromiter(heads, _INT32, count)
    return (
        list(number),
        *ends,
        np.fromiter(totals.values(), _INT64, count),
        Scale(decimals) if decimals else WHOLE,
        notes,
        links,
    )


def _links(number: dict[Hashable, int], sources: tuple, targets: tuple, units: list[int]) -> Links:
    tails, heads = (np.array([number[label] for label in labels], _INT32) for labels in (sources, targets))
    return two_way_links(tails, heads, np.array(units, _INT64))


def _labels(values: Any) -> Any:
    if type(values) is np.ndarray:
        return values.tolist() if values.ndim == 1 and len(values) <= MOST and values.dtype.kind in "iuU" else None
    return values if _is_short_sequence(values, {int, str}) else None


def _numbers(values: Any) -> Any:
    if type(values) is np.ndarray:
        is_plain = values.dtype == _FLOAT64 or values.dtype.kind == "i"
        return values.tolist() if values.ndim == 1 and len(values) <= MOST and is_plain else None
    return values if _is_short_sequence(values, {int, float}) else None


def _is_short_sequence(values: Any, kinds: set[type]) -> bool:
    return type(values) in _SEQUENCES and len(values) <= MOST and kinds.issuperset(map(type, values))
