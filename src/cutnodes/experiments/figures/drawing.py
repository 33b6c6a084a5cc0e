"""What all figures share: their style, each solver's colour, and how an estimate is drawn."""

import io
import itertools
import math
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.text import Text
from PIL import Image, PngImagePlugin

from cutnodes.analysis.fonts import font_families
from cutnodes.experiments.figures.picture import CAPTION_KEY
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.wording import MIXED, one_line

#: The width of a journal's page, in inches.
PAGE_WIDTH = 7.2
GUIDE = "#666666"
_WIDEST_BAR = 4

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

Looks = dict[str, Look]


class Drawing(NamedTuple):
    figure: Figure
    caption: str


def looks_for(solvers: Sequence[str]) -> Looks:
    """Users' solvers take further colours, in the order of the study."""
    own = map(Look, itertools.cycle(_OWN_COLOURS), itertools.cycle(_OWN_MARKERS))
    return _LOOKS | dict(zip((name for name in solvers if name not in _LOOKS), own, strict=False))


def develop(draw: Callable[[], Drawing]) -> dict[str, bytes]:
    """Draw in our style, whatever the user's matplotlibrc says. The files hold no date or version."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure, caption = draw()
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


def new_figure(height: float, width: float = PAGE_WIDTH) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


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


def add_legend(axes: Axes, looks: Sequence[tuple[str, Look]], **placement: Any) -> None:
    handles = [Line2D([], [], color=look.colour, marker=look.marker) for _, look in looks]
    legend = axes.legend(handles, ["."] * len(handles), **placement)
    # Set afterwards, as matplotlib drops a label that starts with an underscore.
    for text, (label, _) in zip(legend.get_texts(), looks, strict=True):
        text.set_text(short(label))


BESIDE = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "borderaxespad": 0}


def level_line(axes: Axes) -> None:
    """At a ratio of 1, neither solver is ahead."""
    axes.axhline(1, color=GUIDE, linewidth=0.8, zorder=1.5)
    axes.update_datalim([(1, 1)], updatex=False)
