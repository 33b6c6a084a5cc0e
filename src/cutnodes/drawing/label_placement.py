"""Labels near their points that cover neither each other nor any of those points."""

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg

from cutnodes.drawing.picture_style import PLAIN_TEXT, bold

#: In points: the room around a label's text, and the distances from its point at which it is tried.
_MARGIN = 4
_DISTANCES = (10, 22, 36, 54, 76, 104, 140, 190)
_DIRECTIONS = np.array([(np.cos(angle), np.sin(angle)) for angle in np.arange(24) * np.pi / 12 + np.pi / 4])


class Label(NamedTuple):
    text: str
    point: np.ndarray
    colour: str


def place_labels(axes: Axes, labels: Sequence[Label], marks: np.ndarray) -> None:
    """Each in turn takes the best free place, and is left out if there is none. It avoids the `marks` if it can.

    The axes must have their final size and limits.
    """
    figure: Any = axes.figure
    renderer, scale = RendererAgg(1, 1, figure.dpi), 72 / figure.dpi
    axes.apply_aspect()
    frame = axes.get_window_extent().extents * scale
    anchors = axes.transData.transform(np.reshape([label.point for label in labels], (-1, 2))) * scale
    marks = axes.transData.transform(marks[:: len(marks) // 2000 + 1].reshape(-1, 2)) * scale
    boxes, leaders = np.zeros((0, 4)), np.zeros((0, 2))
    for label, anchor in zip(labels, anchors, strict=True):
        backing = {"boxstyle": "round,pad=0.25", "facecolor": "white", "edgecolor": label.colour, "linewidth": 0.7}
        line = {"arrowstyle": "-", "color": label.colour, "linewidth": 0.7, "shrinkA": 0, "shrinkB": 3}
        style = {"size": 9, "ha": "center", "va": "center", "color": label.colour, "weight": bold(), **PLAIN_TEXT}
        with warnings.catch_warnings(action="ignore"):
            probe = axes.text(0, 0, label.text, **style)
            half = probe.get_window_extent(renderer).size * scale / 2 + _MARGIN
            probe.remove()
        # How far the middle of the label must be for its edge to reach the point.
        reach = np.min(half / np.maximum(abs(_DIRECTIONS), 1e-9), axis=1)
        offsets = np.concatenate([_DIRECTIONS * (reach + distance)[:, None] for distance in _DISTANCES])
        tried = np.hstack((anchor + offsets - half, anchor + offsets + half))
        paths = anchor + offsets[:, None] * np.linspace(0, 1, 30)[:, None]
        is_free = (tried[:, :2] >= frame[:2]).all(axis=1) & (tried[:, 2:] <= frame[2:]).all(axis=1)
        is_free &= ~_overlaps(tried, np.vstack((boxes, np.hstack((anchors - 5, anchors + 5))))).any(axis=1)
        if not is_free.any():
            continue
        crosses = _covers(boxes, paths.reshape(-1, 2)).any(axis=0).reshape(len(tried), -1).any(axis=1)
        crosses |= _covers(tried, leaders).any(axis=1)
        costs = np.repeat(_DISTANCES, len(_DIRECTIONS)) + 300 * crosses + 40 * _covers(tried, marks).sum(axis=1) ** 0.5
        # Of equally good places, one that faces away from the other labels leaves room for those.
        away = anchor - anchors.mean(axis=0)
        costs -= 8 * np.tile(_DIRECTIONS, (len(_DISTANCES), 1)) @ away / (np.hypot(*away) + 1e-9)
        best = int(np.argmin(np.where(is_free, costs, np.inf)))
        boxes, leaders = np.vstack((boxes, tried[best])), np.vstack((leaders, paths[best]))
        point, offset = tuple(label.point), tuple(offsets[best])
        # A line that must cross an earlier label passes behind it.
        style |= {"bbox": backing, "arrowprops": line, "zorder": 9 - len(boxes) / 100}
        axes.annotate(label.text, point, offset, textcoords="offset points", **style)


def _overlaps(boxes: np.ndarray, others: np.ndarray) -> np.ndarray:
    """For each pair. A box is its left, bottom, right and top."""
    return np.asarray(((boxes[:, None, :2] < others[:, 2:]) & (others[:, :2] < boxes[:, None, 2:])).all(axis=2))


def _covers(boxes: np.ndarray, points: np.ndarray) -> np.ndarray:
    return _overlaps(boxes, np.hstack((points, points)))
