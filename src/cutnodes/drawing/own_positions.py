"""The positions that a user or a file gives a network's nodes."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.network import Network
from cutnodes.networks.reading.other_tables import read_table
from cutnodes.networks.reading.positions import table_positions


def own_positions(network: Network, pos: Any) -> np.ndarray | None:
    """Each node's x and y, or NaN. `pos` is a mapping, a DataFrame or a path; without it, they are the file's."""
    if pos is None:
        return network.positions
    if isinstance(pos, Mapping):
        found = {node: label for label in pos if (node := network.find(label)) is not None}
        nodes, given = np.array(list(found), int), np.array([_point(label, pos[label]) for label in found.values()])
    elif isinstance(pos, str | os.PathLike) or hasattr(pos, "columns"):
        nodes, given = table_positions(read_table(pos), network.find)
    else:
        raise InputError(
            f"pos must be a mapping from nodes to (x, y), a DataFrame or a path, not {type(pos).__name__}."
        )
    points = np.full((network.node_count, 2), np.nan)
    points[nodes] = given.reshape(-1, 2)
    if not np.isfinite(points).all(axis=1).any():
        name = os.fspath(pos) if isinstance(pos, str | os.PathLike) else "pos"
        raise InputError(f"{name} has a position for none of the nodes, which are {listed(network.labels, 5)}")
    return points


def _point(label: object, value: Any) -> tuple[float, float]:
    try:
        x, y = (value.x, value.y) if hasattr(value, "x") else value
        return float(x), float(y)
    except (TypeError, ValueError):
        raise InputError(f"the position of {shown(label)} must be two numbers, x and y, not {shown(value)}.") from None
