"""Parameters and metrics in tables and figures; profiles, scatters and fitted exponents."""

import csv
import io
import json
from pathlib import Path

import made_up
import numpy as np
import pytest
from made_up import own_config
from PIL import Image
from scipy.stats import linregress
from study_helpers import TINY, write_study

from cutnodes.config.loading import load_config
from cutnodes.experiments.figures.drawing import render_figure
from cutnodes.experiments.statistics.estimates import Estimate
from cutnodes.experiments.statistics.growth import fit_power_law
from cutnodes.experiments.tables.latex import as_latex, label_for
from cutnodes.experiments.tables.text_formats import as_csv, as_markdown
from cutnodes.networks.errors import InputError

MINE = {"name": "mine", "command": "x", "parameters": {"alpha": [1, 2]}}
FILES = {"name": "e", "files": ["a", "b", "c"], "solvers": ["gus", MINE], "metrics": ["error", "absent"]}
SIZES = {"name": "e", "family": "parted", "n": [100, 200, 400], "k": 2, "solvers": ["gus", "cn"]}
TIMES = {None: (10, 40, 160), 1: (20, 20, "timeout"), 2: (5, 160, 160)}


def timed(row):
    alpha = json.loads(row["solver_parameters"] or "{}").get("alpha")
    time = TIMES[alpha]["abc".index(row["instance"])]
    own = {"clock": "solver", "metrics": json.dumps({"error": alpha - 2})} if alpha else {}
    return {"status": time} if time == "timeout" else {"microseconds": time} | own


def exhibit(folder, name, experiment=FILES, time=timed):
    config = own_config(experiment)
    found = getattr(made_up.contents(config), folder)[name]
    return (found.make_table if folder == "tables" else found.make_figure)(made_up.study(config, time))


def records(table, *names):
    return [tuple(row[name] for name in names) for row in csv.DictReader(io.StringIO(as_csv(table)))]


@pytest.mark.parametrize(
    ("keys", "figures"),
    [
        ({}, ["profile", "scatter", "scaling"]),
        ({"n": 100}, []),
        ({"n": [100, 200]}, ["profile", "scatter"]),
        ({"solvers": ["gus", "maxflow"]}, ["scaling"]),
        ({"n": 100, "k": [2, 4], "solvers": [MINE]}, ["profile", "scatter"]),
        ({"n": 50, "instances": [{}, {"n": 60}, {"n": 70}], "solvers": ["gus"]}, ["scaling"]),
    ],
)
def test_figures_come_where_they_apply(keys, figures):
    assert list(made_up.contents(own_config(SIZES | keys)).figures) == ["e", *(f"e_{name}" for name in figures)]


def test_parameters_are_columns_and_files_get_a_geometric_mean():
    table = exhibit("tables", "e")
    rows = records(table, "network", "alpha", "mine", "mine_speedup_over_GUS")
    assert rows[:2] == [("a", "1", "20.0", "0.5"), ("a", "2", "5.0", "2.0")] and len(rows) == 6
    assert [entry.text for entry in table.rows[-1] if entry.text] == ["geometric mean", "2", "40.0", "50.4", "0.794"]
    assert table.rows[-2][-2].text.startswith("> ")
    assert "5.00§" in as_markdown(table) and r"\label{tab:e}" in as_latex(table, "e")
    assert label_for("a b") != label_for("a%b") and label_for("a%b").startswith("tab:a-b-")


def test_the_means_by_solver_are_over_what_all_solved():
    names = "solver", "alpha", "solved", "fastest_on", "networks_in_mean", "geometric_mean_microseconds"
    assert records(exhibit("tables", "e_means"), *names) == [
        ("GUS", "", "3", "1", "2", "20.0"),
        ("mine", "1", "2", "1", "2", "20.0"),
        ("mine", "2", "3", "2", "2", "28.284"),
    ]


def test_solvers_with_different_values_of_one_parameter():
    solvers = [MINE, MINE | {"name": "other", "parameters": {"alpha": [2, 3]}}]
    solvers.append(MINE | {"name": "fixed", "parameters": {"alpha": 9}})
    table = exhibit("tables", "e", SIZES | {"n": 100, "solvers": solvers}, lambda row: 5)
    assert records(table, "alpha", "mine", "other", "fixed") == [
        ("1", "5.0", "", "5.0"),
        ("2", "5.0", "5.0", "5.0"),
        ("3", "", "5.0", "5.0"),
    ]
    assert "fixed has alpha = 9" in table.caption and "not measured" not in as_markdown(table)


def test_a_metric_stands_in_place_of_the_time():
    assert records(exhibit("tables", "e_error"), "alpha", "mine")[::2] == [("1", "-1"), ("1", "-1"), ("1", "")]
    assert exhibit("figures", "e_error").figure.axes[0].get_yscale() == "linear"
    for folder in ("tables", "figures"):
        assert "No solver recorded the metric absent" in exhibit(folder, "e_absent").caption


def test_the_profile_counts_what_is_within_each_factor():
    figure, caption = exhibit("figures", "e_profile")
    axes, room = figure.axes
    assert [line.get_xdata()[1:-1].tolist() for line in axes.lines] == [[1, 2, 2], [1, 4], [1, 1, 8]]
    assert [line.get_ydata()[-1] for line in axes.lines] == [1, 2 / 3, 1]
    assert room.get_legend().get_texts()[1].get_text() == "mine (alpha = 1): 2 of 3 solved"
    assert "mine are self-reported" in caption


def test_the_scatter_has_a_panel_for_each_variant():
    first, _ = exhibit("figures", "e_scatter").figure.axes
    assert [line.get_xydata().tolist() for line in first.lines[:2]] == [[[10, 20], [40, 20]], [[160, 1e7]]]
    assert (first.get_xlabel(), first.get_ylabel()) == ("GUS (µs)", "mine (alpha = 1) (µs)")


def test_each_family_gets_its_own_exponent():
    def time(row):
        return row["n"] ** (1 + (row["solver"] == "gus") + 0.5 * (row["family"] == "path"))

    experiment = SIZES | {"family": ["parted", "path"], "seed": [1, 2]}
    assert records(exhibit("tables", "e_scaling", experiment, time), "exponent") == [
        (value,) for value in ("2.0", "2.5", "1.0", "1.5")
    ]
    legend = exhibit("figures", "e_scaling", experiment, time).figure.axes[3].get_legend()
    assert legend.get_texts()[0].get_text() == "GUS: 2.50 [2.50, 2.50]"


def test_the_exponents_interval_is_that_of_a_regression():
    sizes = np.geomspace(100, 10_000, 6)
    times = sizes**1.5 * np.random.default_rng(1).lognormal(0, 0.2, 6)
    points = [*zip(sizes, map(Estimate, times), strict=True), (1e5, Estimate(1, bound=1)), (1e6, None)]
    fit, expected = fit_power_law(points), linregress(np.log(sizes), np.log(times))
    assert (fit.exponent, fit.half_width) == pytest.approx((expected.slope, 2.776445 * expected.stderr))
    assert (fit_power_law(points[:2]).interval_text, fit_power_law(points[:1])) == ("", None)


def test_a_study_sets_the_width_and_the_style(folder):
    Path("my.mplstyle").write_text('# ours\nfigure.facecolor: "#ff0000"  # red\nfigure.figsize: 9, 9\n')
    options = load_config([write_study(TINY, figures={"width": 3, "style": "my.mplstyle"})])["figures"]
    Path("my.mplstyle").unlink()
    image = Image.open(io.BytesIO(render_figure(lambda: exhibit("figures", "e_profile"), options)["png"]))
    assert (image.width, image.convert("RGB").getpixel((0, 0))) == (600, (255, 0, 0))


@pytest.mark.parametrize(
    ("style", "words"),
    [("gplot", "Did you mean 'ggplot'"), ({"font.sise": 9}, "font.sise"), ({"font.size": "x"}, "size")],
)
def test_a_bad_style_is_refused(folder, style, words):
    with pytest.raises(InputError, match=f"figures: style: .*{words}"):
        load_config([write_study(TINY, figures={"style": style})])
