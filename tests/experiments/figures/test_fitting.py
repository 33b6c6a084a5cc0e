"""Every figure at the widths of a column and of a page, with all its text in view and apart."""

from functools import cache, partial
from itertools import combinations

import made_up
import numpy as np
import pytest
from matplotlib.text import Text

from cutnodes.experiments.figures.drawing import finished
from cutnodes.experiments.figures.looks import MOST_SETTINGS, looks_of
from cutnodes.experiments.statistics.pairs import KINDS
from cutnodes.experiments.wording import KNOWN_SOLVERS

STUDIES = {
    "paper": (made_up.paper_config(), made_up.as_in_the_paper),
    "crowded": (made_up.CROWDED_STUDY, made_up.scattered),
    "awkward": (made_up.AWKWARD_STUDY, made_up.mishaps),
}
#: These are laid out as others are.
ALIKE = {"table2", "table3", "table4", "table5", "table6", "pathgen", "treegen"}
ALIKE |= {"files_pushes", "grid_profile", "grid_scatter", "grid_threshold", "peers_profile", "peers_scatter"}
FIGURES = [
    (study, name, width)
    for study, (config, _) in STUDIES.items()
    for name in made_up.contents(config).figures
    for width in (3.4, 7.2)
    if name not in ALIKE and (study, width) != ("awkward", 7.2)
]


@cache
def study_named(name):
    return made_up.study(*STUDIES[name])


def drawn_texts(figure):
    """Each text that is really drawn, with its box. Matplotlib also keeps labels for ticks out of view."""
    found, draw = {}, Text.draw

    def note(text, renderer):
        if text.get_visible() and text.get_text().strip():
            found[text] = text.get_window_extent(renderer)
        draw(text, renderer)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Text, "draw", note)
        figure.draw_without_rendering()
    return found


def faults(figure):
    texts, page = drawn_texts(figure), figure.bbox.padded(0.5)
    panels = [axes.bbox for axes in figure.axes if axes.get_label() != "<colorbar>"]
    legends = [legend.get_window_extent() for legend in figure.legends]
    found = [f"clipped: {text}" for text, box in texts.items() if not all(page.contains(*end) for end in box.corners())]
    found += [f"tiny: {text}" for text in texts if text.get_fontsize() < 6.5]
    found += [f"{a} overlaps {b}" for a, b in combinations(texts, 2) if texts[a].padded(-1).overlaps(texts[b])]
    found += ["a legend covers a panel" for legend in legends for panel in panels if legend.overlaps(panel)]
    found += [f"a panel of {panel.size / figure.dpi} inches" for panel in panels if min(panel.size) < 0.75 * figure.dpi]
    for legend in figure.legends:
        labels = [text.get_text() for text in legend.get_texts()]
        looks = [(line.get_color(), line.get_linestyle()) for line in legend.legend_handles]
        found += [f"alike in {labels}"] * (len(set(labels)) < len(labels) or len(set(looks)) < len(looks))
    return found + hidden_points(figure) + ["too tall"] * bool(figure.get_figheight() > 9)


def hidden_points(figure):
    return [
        f"out of view: {point}"
        for axes in figure.axes
        for line in axes.lines
        for point in line.get_xydata()
        if line.get_marker() != "None" and np.isfinite(point).all()
        if not axes.bbox.padded(1).contains(*line.get_transform().transform(point))
    ]


def check(study, name, options):
    exhibit = made_up.contents(STUDIES[study][0]).figures[name]
    with finished(partial(exhibit.make_figure, study_named(study)), options) as (figure, _):
        assert figure.get_figwidth() == options["width"]
        assert faults(figure) == []


@pytest.mark.slow
@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(("study", "name", "width"), FIGURES)
def test_no_text_is_clipped_or_overlaps(study, name, width):
    check(study, name, {"width": width})


@pytest.mark.slow
@pytest.mark.parametrize("name", ["tuned", "files_profile"])
@pytest.mark.parametrize("style", ["ggplot", {"font.size": 10}])
def test_nor_in_another_style(name, style):
    check("crowded", name, {"width": 3.4, "style": style})


@pytest.mark.parametrize("first", [5, {"status": "crashed"}])
def test_a_flat_or_empty_first_panel_hides_no_other(first):
    tuned = {"name": "mine", "command": "x", "parameters": {"alpha": [1, 2]}}
    config = made_up.own_config({"name": "e", "files": ["a", "b"], "solvers": [tuned]})
    study = made_up.study(config, lambda row: first if row["instance"] == "a" else 500)
    with finished(partial(made_up.contents(config).figures["e"].make_figure, study), {}) as (figure, _):
        assert [axes.get_title("left") for axes in figure.axes[:2]] == ["a", "b"] and hidden_points(figure) == []


def test_the_check_finds_what_is_wrong():
    exhibit = made_up.contents(made_up.CROWDED_STUDY).figures["tuned_threshold"]
    with finished(partial(exhibit.make_figure, study_named("crowded")), {"width": 3.4}) as (figure, _):
        figure.text(0.95, 0.5, "runs off the page")
        figure.text(0.5, 0.5, "one")
        figure.text(0.51, 0.5, "other")
        assert {"clipped", "overlaps"} <= set(" ".join(faults(figure)).replace(":", "").split())


@pytest.mark.parametrize("kind", KINDS)
def test_series_in_one_panel_differ_in_colour_and_marker(kind):
    solvers = [name for name, solver in KNOWN_SOLVERS.items() if solver.kind == kind]
    for series in ([*solvers, "my:a"], ["gus", *["mine"] * (MOST_SETTINGS - 2), "cn"]):
        looks = looks_of(series)
        assert len({look.colour for look in looks}) == len({look.marker for look in looks}) == len(series)
    assert looks[-1] == looks_of(["cn"])[0]
