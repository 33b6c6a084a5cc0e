"""The axes of figures: logarithmic where that helps, with plain numbers that do not collide."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullLocator

from cutnodes.experiments.figures.drawing import is_narrow, short
from cutnodes.experiments.wording import number

#: The ticks within a power of ten, from fine to coarse.
_TICK_STEPS = ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))
_MOST_TICKS = {"x": 6, "y": 8}
_MOST_NAMES = 16
#: About this many digits fit side by side under a narrow panel.
_DIGITS_ACROSS = 20
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def log_axis(axes: Axes, which: str, most_ticks: int = 0) -> None:
    """Make the x or y axis logarithmic. Call it after drawing. A small panel gives its `most_ticks`."""
    axis = getattr(axes, f"{which}axis")
    smallest, largest = axis.get_data_interval()
    if not 0 < smallest <= largest < math.inf:
        smallest = largest = 1
    if largest < 1.1 * smallest:
        # Filling the panel with a few percent would make noise look like a trend.
        axes.set(**{f"{which}lim": (smallest / 1.1, largest * 1.1)})
    axes.set(**{f"{which}scale": "log"})
    axes.autoscale_view()
    low, high = axis.get_view_interval()
    ticks = _log_ticks(low, high, most_ticks or _MOST_TICKS[which] - 2 * (which == "x" and is_narrow()))
    if which == "x" and most_ticks and len(ticks) * max(map(len, _tick_texts(ticks)), default=0) > _DIGITS_ACROSS - 2:
        ticks = ticks[::2]
    axis.set_ticks(ticks, _tick_texts(ticks))
    axis.set_minor_locator(NullLocator())


def number_axis(axes: Axes, values: Sequence[float]) -> None:
    """An x axis for these rising values, logarithmic if that spreads them better."""
    axes.update_datalim([(values[0], 1), (values[-1], 1)], updatey=False)
    axes.autoscale_view()
    room = _least_gap(values)
    if 0 < 4 * values[0] <= values[-1] and (log_room := _least_gap([*map(math.log, values)])) >= room:
        log_axis(axes, "x")
        room = log_room
    elif all(isinstance(value, int) for value in values):
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    texts = _tick_texts(values)
    if max(map(len, texts)) <= room * _DIGITS_ACROSS:
        axes.set_xticks(values, texts)


def name_axis(axes: Axes, values: Sequence[Any]) -> None:
    """An x axis with the values at 0, 1, 2 and so on. A file goes without its folder if that is clear."""
    step = len(values) // _MOST_NAMES + 1
    names = [number(value) for value in values]
    files = [name.rpartition("/")[2] for name in names]
    names = [short(name, 22) for name in (files if len(set(files)) == len(files) else names)[::step]]
    slant: dict[str, Any] = {"rotation": 40, "ha": "right", "rotation_mode": "anchor", "size": 7.5}
    crowded = len(names) * max(map(len, names), default=0) > _DIGITS_ACROSS
    axes.set_xticks(range(0, len(values), step), names, **(slant if crowded else {}))
    axes.set_xlim(-0.5, max(len(values), 1) - 0.5)


def _least_gap(values: Sequence[float]) -> float:
    """As a share of their span."""
    span = values[-1] - values[0]
    return min(second - first for first, second in pairwise(values)) / span if span else 1


def _log_ticks(low: float, high: float, most: int) -> list[float]:
    if high < 3 * low:
        even = MaxNLocator(most - 1, steps=[1, 2, 5, 10]).tick_values(low, high)
        return [tick for tick in even if low <= tick <= high]
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps in _TICK_STEPS:
        ticks = [tick for power in powers for step in steps if low <= (tick := step * 10.0**power) <= high]
        if len(ticks) <= most:
            break
    return ticks[:: len(ticks) // (most + 1) + 1]


def _tick_texts(ticks: Sequence[float]) -> list[str]:
    """Powers of ten are raised once one of them would be long."""
    powers = [math.log10(tick) if tick > 0 else 0.5 for tick in ticks]
    if all(math.isclose(power, round(power), abs_tol=1e-9) for power in powers) and not all(
        -4.5 < power < 5.5 for power in powers
    ):
        return ["10" + str(round(power)).translate(_RAISED) for power in powers]
    return [_in_full(tick) for tick in ticks]


def _in_full(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 10_000 else np.format_float_positional(float(f"{value:.6g}"), trim="-")
