"""What all figures share: their style and their files, and how an estimate is drawn and explained."""

import io
import math
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image, PngImagePlugin

from cutnodes.config.figure_style import checked_style
from cutnodes.drawing.fonts import font_families
from cutnodes.experiments.figures import layout
from cutnodes.experiments.figures.looks import Look, looks_of
from cutnodes.experiments.statistics.estimates import SELF_TIMED, Estimate
from cutnodes.experiments.statistics.settings import Setting
from cutnodes.experiments.wording import MIXED, shortened, solver_title
from cutnodes.networks.errors import InputError

GUIDE = "#666666"
#: Under this key, a PNG file carries its caption.
CAPTION_KEY = "Description"
_WIDEST_BAR = 4

_TYPE_SIZES: dict[str, Any] = {"font.size": 8.5, "axes.titlesize": 9.5, "legend.fontsize": 8}
_TYPE_SIZES |= dict.fromkeys(("axes.labelsize", "xtick.labelsize", "ytick.labelsize"), "medium")
_STYLE = {
    **_TYPE_SIZES,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#ececec",
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "figure.dpi": 200,
    "figure.constrained_layout.h_pad": 0.07,
    "figure.constrained_layout.w_pad": 0.07,
    "pdf.fonttype": 42,  # journals refuse the default, Type 3
    "text.parse_math": False,  # a $ in a user's name is a dollar
}


#: Estimates against x. None is a failure.
Points = list[tuple[float, Estimate | None]]


class Drawing(NamedTuple):
    figure: Figure
    caption: str


def render_figure(draw: Callable[[], Drawing], options: Mapping[str, Any]) -> dict[str, bytes]:
    """As PNG and PDF, which hold no date or version."""
    png, pdf = io.BytesIO(), io.BytesIO()
    with finished(draw, options) as (figure, caption):
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        image = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
        # A palette keeps the look of lines at a third of the size, but would shift the shades of a heat map.
        if not any(axes.images for axes in figure.axes):
            image = image.quantize(method=Image.Quantize.MAXCOVERAGE)
        notes = PngImagePlugin.PngInfo()
        notes.add_itxt(CAPTION_KEY, caption)
        image.save(png, "png", pnginfo=notes, dpi=(figure.dpi, figure.dpi))
        figure.savefig(pdf, format="pdf", metadata={"CreationDate": None, "Creator": None, "Producer": None})
    return {"png": png.getvalue(), "pdf": pdf.getvalue()}


@contextmanager
def finished(draw: Callable[[], Drawing], options: Mapping[str, Any]) -> Iterator[Drawing]:
    """The drawing, laid out in our style and the study's, whatever the user's matplotlibrc says."""
    # A style may be made for a screen. So size and resolution stay ours, and under Matplotlib's own the type's sizes.
    width = options.get("width") or layout.PAGE_WIDTH
    size = {"figure.figsize": (width, 3), "figure.dpi": _STYLE["figure.dpi"], "savefig.bbox": None}
    style = checked_style(options["style"], []) if options.get("style") else {}
    size |= _TYPE_SIZES if isinstance(style, str) else {}
    with matplotlib.style.context(["default", _STYLE, style, size]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        try:
            drawing = draw()
            FigureCanvasAgg(drawing.figure)
            texts = drawing.figure.findobj(Text)
            families = font_families(text.get_text() for text in texts)
            for text in texts:
                text.set_fontfamily(families)
            layout.fit_text(drawing.figure)
            yield drawing
        except RuntimeError as error:  # such as a style that asks for a LaTeX that is not there
            if not style:
                raise
            raise InputError(f"figures: style: Matplotlib cannot draw in it: {shortened(str(error), 300)}") from None


def notice(text: str) -> Drawing:
    """In place of a figure that has nothing to show. The workflow expects its files all the same."""
    figure = Figure(figsize=(layout.page_width(), 0.8))
    figure.text(0.5, 0.5, layout.wrapped(text, layout.page_width() - 0.2, "medium"), ha="center", va="center")
    return Drawing(figure, text)


def solver_legend(
    solvers: Sequence[str], study_solvers: Sequence[str] = (), joined: bool = True
) -> list[tuple[str, Look]]:
    looks = (look._replace(dashes="-" * joined) for look in looks_of(solvers, study_solvers))
    return list(zip(map(solver_title, solvers), looks, strict=True))


def draw_all(
    axes: Axes, series: Sequence[Points], legend: Sequence[tuple[str, Look]], scale: float = 1, joined: bool = True
) -> list[Estimate | None]:
    """A series for each entry of the legend. Gives back the estimates, for `explain_marks`."""
    crowd = max(map(len, series), default=0)
    for points, (_, look) in zip(series, legend, strict=True):
        draw_series(axes, points, look, scale, joined, crowd)
    return [estimate for points in series for _, estimate in points]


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


def explain_choice(shown: int, settings: int) -> str:
    return f" Of {settings:,} settings, the {shown} shown are each solver's best." * (shown < settings)


def level_line(axes: Axes) -> None:
    """At a ratio of 1, neither solver is ahead."""
    axes.axhline(1, color=GUIDE, linewidth=0.8, zorder=1.5)
    axes.update_datalim([(1, 1)], updatex=False)
