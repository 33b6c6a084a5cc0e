"""What all figures share: their style, each solver's colour, and how an estimate is drawn."""

import io
import itertools
import math
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import matplotlib.style
import numpy as np
from matplotlib import rcParams, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.transforms import blended_transform_factory
from PIL import Image, PngImagePlugin

from cutnodes.config.figure_style import checked_style
from cutnodes.drawing.fonts import font_families
from cutnodes.experiments.statistics.estimates import SELF_TIMED, Estimate
from cutnodes.experiments.statistics.settings import Setting
from cutnodes.experiments.wording import MIXED, one_line, solver_title
from cutnodes.networks.errors import InputError

#: The width of a journal's page, in inches.
PAGE_WIDTH = 7.2
GUIDE = "#666666"
#: Under this key, a PNG file carries its caption.
CAPTION_KEY = "Description"
_WIDEST_BAR = 4
#: A narrower figure has its panels one above the other, and its legends below them.
_NARROW = 5.5

_STYLE = {
    "font.size": 8.5,
    "axes.titlesize": 9.5,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#ececec",
    "legend.frameon": False,
    "legend.fontsize": 8,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "figure.dpi": 200,
    "figure.constrained_layout.h_pad": 0.07,
    "figure.constrained_layout.w_pad": 0.07,
    "pdf.fonttype": 42,  # journals refuse the default, Type 3
    "text.parse_math": False,  # a $ in a user's name is a dollar
}


class Look(NamedTuple):
    colour: str
    marker: str
    dashes: Any = "-"


# The colours are from the schemes for colour-blind readers of Okabe and Ito and of Paul Tol. Those have
# too few for all solvers, so a flow solver shares one with its counterpart for trees, in another panel.
_LOOKS = {
    name: Look(colour, marker)
    for names, colour, marker in (
        (("gus", "maxflow"), "#0072B2", "s"),
        (("cn", "maxflow_cn"), "#E69F00", "o"),
        (("cn_0", "maxflow_cn_0"), "#56B4E9", "s"),
        (("cn_1", "maxflow_cn_1"), "#D55E00", "o"),
        (("gh", "maxflow_full"), "#332288", "D"),
        (("cn_gh", "maxflow_cn_full"), "#CC79A7", "p"),
        (("sweep", "global_cut"), "#009E73", "h"),
        (("lemon", "lemon_preflow", "lemon_ni"), "#000000", "P"),
        (("igraph", "ortools"), "#882255", "d"),
        (("networkx", "scipy"), "#999933", "X"),
    )
    for name in names
}
_OWN_COLOURS, _OWN_MARKERS = ("#AA4499", "#117733", "#777777", "#CC6677", "#44AA99"), "*<>8"
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1, 1, 1)), (0, (8, 2)), (0, (3, 1, 1, 1, 1, 1)))

Looks = dict[str, Look]


class Drawing(NamedTuple):
    figure: Figure
    caption: str


def looks_for(solvers: Sequence[str]) -> Looks:
    """Users' solvers take further colours, in the order of the study. All do, if the study's style has its own."""
    if (cycle := rcParams["axes.prop_cycle"]) != rcParamsDefault["axes.prop_cycle"] and "color" in cycle.keys:
        styled = map(Look, itertools.cycle(cycle.by_key()["color"]), itertools.cycle("osDph*<>"))
        return _LOOKS | dict(zip(solvers, styled, strict=False))
    own = map(Look, itertools.cycle(_OWN_COLOURS), itertools.cycle(_OWN_MARKERS))
    return _LOOKS | dict(zip((name for name in solvers if name not in _LOOKS), own, strict=False))


def setting_looks(study_solvers: Sequence[str], solvers: Sequence[str]) -> list[Look]:
    """For series of these solvers. Where one has several, they share its colour and differ in dashes and marker."""
    looks, found = looks_for(study_solvers), []
    for place, solver in enumerate(solvers):
        colour, marker, _ = looks[solver]
        lap, order = divmod(solvers[:place].count(solver), len(_DASHES))
        markers = [marker, *(other for other in "osDPXp" if other != marker)]
        found.append(Look(_OWN_COLOURS[-lap % len(_OWN_COLOURS)] if lap else colour, markers[order], _DASHES[order]))
    return found


def render_figure(draw: Callable[[], Drawing], options: Mapping[str, Any]) -> dict[str, bytes]:
    """Draw in our style and the study's, whatever the user's matplotlibrc says. The files hold no date or version."""
    try:
        return _rendered(draw, options.get("style", {}), options.get("width"))
    except RuntimeError as error:  # such as a style that asks for a LaTeX that is not there
        if "style" not in options:
            raise
        raise InputError(f"figures: style: Matplotlib cannot draw in it: {short(str(error), 300)}") from None


def _rendered(draw: Callable[[], Drawing], style: Any, width: float | None) -> dict[str, bytes]:
    # A style may be made for a screen, so the size and the resolution stay ours.
    size = {"figure.figsize": (width or PAGE_WIDTH, 3), "figure.dpi": _STYLE["figure.dpi"], "savefig.bbox": None}
    style = checked_style(style, []) if style else {}
    with matplotlib.style.context(["default", _STYLE, style, size]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure, caption = draw()
        figure.set_figwidth(width or figure.get_figwidth())
        texts = figure.findobj(Text)
        families = font_families(text.get_text() for text in texts)
        for text in texts:
            text.set_fontfamily(families)
        png, pdf = io.BytesIO(), io.BytesIO()
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        # A palette keeps the look of lines at a third of the size, but would shift the shades of a heat map.
        if not any(axes.images for axes in figure.axes):
            image = image.quantize(method=Image.Quantize.MAXCOVERAGE)
        notes = PngImagePlugin.PngInfo()
        notes.add_itxt(CAPTION_KEY, caption)
        image.save(png, "png", pnginfo=notes, dpi=(figure.dpi, figure.dpi))
        figure.set_layout_engine("none")  # laying out is the slow part, and is done
        figure.savefig(pdf, format="pdf", metadata={"CreationDate": None, "Creator": None, "Producer": None})
    return {"png": png.getvalue(), "pdf": pdf.getvalue()}


def page_width() -> float:
    """The study's `width` while one of its figures is rendered."""
    size = rcParams["figure.figsize"]
    return PAGE_WIDTH if size == rcParamsDefault["figure.figsize"] else size[0]


def is_narrow() -> bool:
    return page_width() < _NARROW


def new_figure(height: float, width: float | None = None) -> Figure:
    return Figure(figsize=(width or page_width(), height), layout="constrained")


def panels_with_legends(entries: Sequence[int]) -> tuple[Figure, list[tuple[Axes, Axes]]]:
    """Panels one above the other, each with room for a legend of so many entries, which `fill_legend` fills."""
    legends = [rcParams["font.size"] / 50 * (count + 1) for count in entries]
    if is_narrow():
        heights = [height for legend in legends for height in (0.55 * page_width(), legend)]
        figure = new_figure(sum(heights) + 0.7 * len(entries))
        grid = figure.subplots(len(heights), height_ratios=heights).reshape(-1, 2)
    else:
        heights = [max(2.2, legend) for legend in legends]
        figure = new_figure(sum(heights) + 0.7 * len(entries))
        grid = figure.subplots(len(heights), 2, squeeze=False, height_ratios=heights, width_ratios=[1, 0.001])
    return figure, [(axes, beside) for axes, beside in grid]


def fill_legend(room: Axes, labels: Sequence[str], looks: Sequence[Look], title: str | None = None) -> None:
    room.set_axis_off()
    placement = {"loc": "upper left", "borderaxespad": 0, "borderpad": 0, "alignment": "left", "handlelength": 2.6}
    if is_narrow():  # from the figure's edge, as the labels may be wider than the panel
        left = blended_transform_factory(room.figure.transSubfigure, room.transAxes)
        placement |= {"bbox_to_anchor": (0.03, 1), "bbox_transform": left}
    add_legend(room, list(zip(labels, looks, strict=True)), 80, title=title, **placement).set_in_layout(not is_narrow())


def notice(text: str) -> Drawing:
    """In place of a figure that has nothing to show. The workflow expects its files all the same."""
    figure = new_figure(0.8)
    figure.text(0.5, 0.5, text, ha="center", va="center", wrap=True)
    return Drawing(figure, text)


def short(text: str, most: int = 28) -> str:
    text = one_line(text)
    return text if len(text) <= most else f"{text[: most // 2 - 1]}…{text[-(most // 2) :]}"


def draw_series(
    axes: Axes,
    points: Sequence[tuple[float, Estimate | None]],
    look: Look,
    scale: float = 1,
    joined: bool = True,
    crowd: int = 0,
) -> None:
    """Estimates with their intervals. A bound is an open triangle, and a failure a cross along the top.

    Many points get small marks. `crowd`, the length of a panel's longest series, gives all of them one size.
    """
    exact = [(x, estimate) for x, estimate in points if estimate and not estimate.bound]
    values = [estimate.value / scale if estimate and not estimate.bound else math.nan for _, estimate in points]
    crowd = max(crowd, len(points))
    dense = crowd > 60
    size = 1.5 if crowd > 200 else 3 if dense else 4
    style = {"marker": look.marker, "markersize": size, "linestyle": "-" if joined else "none"}
    axes.plot([x for x, _ in points], values, color=look.colour, **style)  # type: ignore[arg-type]
    spans = [[(x, each.low / scale), (x, each.high / scale)] for x, each in exact if each.has_interval]
    bars = LineCollection(spans, color=look.colour, linewidth=0.9, alpha=0.25 if dense else 0.7)
    axes.add_collection(bars, autolim=False)
    # Two or three seeds can give an interval so wide that it would flatten all else. It runs off the panel.
    axes.update_datalim([end for low, high in spans if high[1] < _WIDEST_BAR * low[1] for end in (low, high)])
    for bound, marker in ((1, "^"), (-1, "v")):
        if bounds := [(x, each.value / scale) for x, each in points if each and each.bound == bound]:
            axes.plot(*zip(*bounds, strict=True), marker, color=look.colour, markerfacecolor="none", markersize=5)
    if failed := [x for x, estimate in points if estimate is None]:
        top = axes.get_xaxis_transform()
        axes.plot(failed, [0.975] * len(failed), "x", color=look.colour, transform=top)
        axes.set_ymargin(0.12)
    for x, estimate in points:
        if estimate and estimate.mixed and not dense:
            axes.annotate(MIXED, (x, estimate.value / scale), xytext=(3, 3), textcoords="offset points")


def explain_marks(estimates: Sequence[Estimate | None]) -> str:
    """The sentences that a caption needs for these points."""
    sentences = {
        " An open triangle is a bound that a time-out gives.": any(each.bound for each in estimates if each),
        " A cross along the top is a value lost to a failure or a skip.": None in estimates,
        f" Some points ({MIXED}) mix machines or solver versions.": any(each.mixed for each in estimates if each),
    }
    return "".join(sentence for sentence, applies in sentences.items() if applies)


def explain_clocks(drawn: Iterable[Setting]) -> str:
    own = (each.solver for each in drawn if any(SELF_TIMED in cell.origins for cell in each.cells))
    names = ", ".join(map(solver_title, dict.fromkeys(own)))
    return names and f" The times of {names} are self-reported."


def add_legend(axes: Axes | Figure, looks: Sequence[tuple[str, Look]], longest: int = 28, **placement: Any) -> Legend:
    handles = [Line2D([], [], color=look.colour, marker=look.marker, linestyle=look.dashes) for _, look in looks]
    legend = axes.legend(handles, ["."] * len(handles), **placement)
    # Set afterwards, as matplotlib drops a label that starts with an underscore.
    for text, (label, _) in zip(legend.get_texts(), looks, strict=True):
        text.set_text(short(label, longest))
    return legend


BESIDE: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "borderaxespad": 0}


def level_line(axes: Axes) -> None:
    """At a ratio of 1, neither solver is ahead."""
    axes.axhline(1, color=GUIDE, linewidth=0.8, zorder=1.5)
    axes.update_datalim([(1, 1)], updatex=False)
