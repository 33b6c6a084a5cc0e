"""Where nodes lie: from a file's node attributes, or from a table of positions."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import chain
from typing import Any, TypeGuard

import numpy as np

from cutnodes.networks.errors import InputError, listed, shown
from cutnodes.networks.reading.names import simplified
from cutnodes.networks.reading.tables.table import InputTable

#: The coordinates of a drawing, as opposed to those of the world. Its y may point down.
DRAWN_X, DRAWN_Y, DRAWN_DOWN = "\0x", "\0y", "\0down"

_PAIRS = [
    *((east, north) for east in ("longitude", "lon", "long", "lng") for north in ("latitude", "lat")),
    ("easting", "northing"),
    *((form.format("x"), form.format("y")) for form in ("{}", "{}coord", "{}coordinate", "coord{}", "pos{}", "{}pos")),
]


def node_positions(names: Sequence[str], texts: Callable[[str], list[str]]) -> np.ndarray | None:
    """Each node's x and y, or NaN, from the first pair of attributes that has any. `texts` gives an attribute."""
    pairs = [(names[found[0]], names[found[1]])] if (found := _coordinate_pair(names)) else []
    for across, up in [*pairs, (DRAWN_X, DRAWN_Y), (DRAWN_X, DRAWN_DOWN)]:
        if across in names and up in names:
            points = np.column_stack((_floats(texts(across)), _floats(texts(up))))
            if np.isfinite(points).all(axis=1).any():
                return points * (1, -1 if up == DRAWN_DOWN else 1)
    return None


def attribute_positions(nodes: Sequence[Mapping[Hashable, Any]]) -> np.ndarray | None:
    """The same for the nodes of a graph in memory, which may also have NetworkX's pair `pos`."""
    names = [name for name in dict.fromkeys(chain.from_iterable(nodes)) if isinstance(name, str)]

    def texts(name: str) -> list[str]:
        if name not in (DRAWN_X, DRAWN_Y):
            return [str(node.get(name, "")) for node in nodes]
        pairs = (node.get("pos") for node in nodes)
        return [str(pair[int(name == DRAWN_Y)]) if _is_pair(pair) else "" for pair in pairs]

    return node_positions(names + [DRAWN_X, DRAWN_Y] * ("pos" in names), texts) if names else None


def _is_pair(value: Any) -> TypeGuard[Sequence[Any]]:
    return (isinstance(value, tuple | list) or np.ndim(value) == 1) and len(value) == 2


def table_positions(table: InputTable, find: Callable[[Hashable], int | None]) -> tuple[np.ndarray, np.ndarray]:
    """The numbers of some nodes, and their x and y. The column of nodes is the one in which `find` knows most."""
    rows, names = table.rows, table.names or []
    pair = _coordinate_pair(names) or ((1, 2) if table.width == 3 else None)
    if pair is None or not len(rows):
        raise InputError(
            f"{rows.name}: a table of positions needs rows with the columns node, x and y, or node, lon and lat."
            + f" The columns are {listed(names)}." * bool(names)
        )
    candidates = []
    for position in (position for position in range(table.width) if position not in pair):
        try:
            labels, numbers = rows.numbered(position)
        except InputError:
            continue  # A column of shapes or lists names no nodes.
        nodes = np.array([-1 if (node := find(label)) is None else node for label in labels])
        is_named = bool(names) and simplified(names[position]) not in ("", "unnamed0")
        candidates.append((int((nodes >= 0).sum()), is_named, -position, nodes[numbers]))
    nodes = max(candidates, key=lambda each: each[:3])[3] if candidates else np.full(len(rows), -1)
    columns = [rows.texts(position) for position in pair]
    points = np.column_stack([_floats([text.replace(",", ".") for text in column]) for column in columns])
    for row, axis in np.argwhere(np.isnan(points) & (nodes >= 0)[:, None]).tolist():
        if columns[axis][row].lower() not in ("", "na", "nan"):
            raise rows.error(row, f"the coordinate {shown(columns[axis][row])} is not a number.")
    return nodes[nodes >= 0], points[nodes >= 0]


def _coordinate_pair(names: Sequence[Hashable]) -> tuple[int, int] | None:
    known = [simplified(name) if not str(name).startswith("\0") else "" for name in names]
    return next(((known.index(x), known.index(y)) for x, y in _PAIRS if x in known and y in known), None)


def _floats(texts: list[str]) -> np.ndarray:
    return np.fromiter(map(_float, texts), float, len(texts))


def _float(text: str) -> float:
    try:
        return float(text or "nan")
    except ValueError:
        return np.nan
