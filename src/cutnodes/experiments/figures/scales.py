"""The axes of figures: logarithmic where that helps, with plain numbers that do not collide."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, NullLocator

from cutnodes.experiments.figures import layout
from cutnodes.experiments.wording import number, shortened

#: The ticks within a power of ten, from fine to coarse.
_TICK_STEPS = ((1, 1.5, 2, 3, 5, 7), (1, 2, 5), (1, 3), (1,))
_MOST_TICKS = {"x": 6, "y": 8}
_MOST_NAMES, _LONGEST_NAME, NAME_SIZE = 50, 22, 7.5
#: About this many digits fit side by side under a narrow panel.
_DIGITS_ACROSS = 20
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def log_axis(axes: Axes, which: str, most_ticks: int = 0) -> None:
    """Make the x or y axis logarithmic. Call it after drawing in all panels that share it.

    A small panel gives its `most_ticks`.
    """
    axis, sharing = getattr(axes, f"{which}axis"), getattr(axes, f"get_shared_{which}_axes")().get_siblings(axes)
    lows, highs = zip(*(getattr(each, f"{which}axis").get_data_interval() for each in sharing), strict=True)
    smallest, largest = min(lows), max(highs)
    if not 0 < smallest <= largest < math.inf:
        smallest = largest = 1
    if largest < 1.1 * smallest:
        # Filling the panel with a few percent would make noise look like a trend.
        axes.set(**{f"{which}lim": (smallest / 1.1, largest * 1.1)})
    axes.set(**{f"{which}scale": "log"})
    axes.autoscale_view()
    low, high = axis.get_view_interval()
    ticks = _log_ticks(low, high, most_ticks or _MOST_TICKS[which] - 2 * (which == "x" and layout.is_narrow()))
    axis.set_ticks(ticks, _tick_texts(ticks))
    axis.set_minor_locator(NullLocator())


def log_axes(axes: Axes, title: str, across: str, up: str) -> None:
    log_axis(axes, "x")
    log_axis(axes, "y")
    axes.set(title=title, xlabel=across, ylabel=up)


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


def name_axis(axes: Axes, values: Sequence[Any], width: float) -> None:
    """An x axis with the values at 0, 1, 2 and so on. The names stand upright unless they fit a panel of this width."""
    step = len(values) // _MOST_NAMES + 1
    axes.set_xticks(range(0, len(values), step), _names(values)[::step])
    axes.tick_params("x", labelsize=NAME_SIZE, labelrotation=90 * bool(names_height(values, width)))
    axes.set_xlim(-0.5, max(len(values), 1) - 0.5)


def names_height(values: Sequence[Any], width: float) -> float:
    """The inches that `name_axis` takes beyond an axis of numbers."""
    longest = max((layout.text_width(name, NAME_SIZE) for name in _names(values)[:_MOST_NAMES]), default=0)
    return max(longest - 0.1, 0.01) if (longest + 0.06) * len(values) > width else 0


def _names(values: Sequence[Any]) -> list[str]:
    """A file goes without its folder if that is clear. Long names that would look alike lose what they share."""
    names = [number(value) for value in values]
    files = [name.rpartition("/")[2] for name in names]
    names = files if len(set(files)) == len(files) else names
    if len({shortened(name, _LONGEST_NAME) for name in names}) < len(set(names)):
        start, end = _shared_start(names), _shared_start([name[::-1] for name in names])
        names = ["…" * bool(start) + name[start : len(name) - end] + "…" * bool(end) for name in names]
    return [shortened(name, _LONGEST_NAME) for name in names]


def _shared_start(names: Sequence[str]) -> int:
    """The length of the whole words that all of them start with."""
    words = zip(*(re.findall(r"[^\W_]+|.", name, re.DOTALL) for name in names), strict=False)
    return sum(len(same[0]) for same in takewhile(lambda each: len(set(each)) == 1, words))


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
