"""Parameters and metrics in tables and figures; profiles, scatters and fitted exponents."""

import csv
import io
import json
import re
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
        ({}, ["profile", "scatter", "scaling", "threshold"]),
        ({"n": 100}, []),
        ({"n": [100, 200], "solvers": ["gus", "sweep"]}, ["profile", "scatter"]),
        ({"solvers": ["gus", "maxflow"]}, ["scaling"]),
        ({"n": 100, "k": [2, 4], "solvers": [MINE]}, ["profile", "scatter"]),
        ({"n": 50, "instances": [{}, {"n": 60}, {"n": 70}], "solvers": ["gus"]}, ["scaling"]),
    ],
)
def test_figures_come_where_they_apply(keys, figures):
    assert list(made_up.contents(own_config(SIZES | keys)).figures) == ["e", *(f"e_{name}" for name in figures)]


def test_programs_get_a_column_for_each_parameter_and_people_one_for_each_setting():
    table = exhibit("tables", "e")
    rows = records(table, "network", "alpha", "mine", "mine_speedup_over_GUS")
    assert rows[:2] == [("a", "1", "20.0", "0.5"), ("a", "2", "5.0", "2.0")] and len(rows) == 6
    assert [column.heading for column in table.columns[4:]] == ["GUS", *["mine (alpha = 1)", "mine (alpha = 2)"] * 2]
    assert [[entry.text for entry in (row[0], *row[4:])] for row in table.rows] == [
        ["a", "10.0", "20.0", "5.00", "0.500", "2.00"],
        ["b", "40.0", "20.0", "160", "2.00", "0.250"],
        ["c", "160", "> 10 s", "160", "< 0.0000160", "1.00"],
        ["geometric mean", "40.0", "> 1,587", "50.4", "< 0.0252", "0.794"],
    ]
    assert re.findall(r"\*\*([\d.]+)\*\*", as_markdown(table)) == ["5.00", "20.0", "160", "160", "40.0"]
    assert re.findall(r"\\textbf{(.*?)}", as_latex(table)) == ["5.00", "20.0", "160", "160", "40.0"]
    assert "**5.00**§" in as_markdown(table) and r"\label{tab:e}" in as_latex(table, "e")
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
    [axes] = figure.axes
    assert [line.get_xdata()[1:-1].tolist() for line in axes.lines] == [[1, 2, 2], [1, 4], [1, 1, 8]]
    assert [line.get_ydata()[-1] for line in axes.lines] == [1, 2 / 3, 1]
    assert figure.legends[0].get_texts()[1].get_text() == "mine (alpha = 1): 2 of 3 solved"
    assert "mine are self-reported" in caption


def test_the_scatter_has_a_panel_for_each_setting():
    first, _ = exhibit("figures", "e_scatter").figure.axes
    assert [line.get_xydata().tolist() for line in first.lines[:2]] == [[[10, 20], [40, 20]], [[160, 1e7]]]
    assert (first.get_xlabel(), first.get_title("center")) == ("GUS (µs)", "mine (alpha = 1)")


def test_each_family_gets_its_own_exponent():
    def time(row):
        return row["n"] ** (1 + (row["solver"] == "gus") + 0.5 * (row["family"] == "path"))

    experiment = SIZES | {"family": ["parted", "path"], "seed": [1, 2]}
    assert records(exhibit("tables", "e_scaling", experiment, time), "exponent") == [
        (value,) for value in ("2.0", "2.5", "1.0", "1.5")
    ]
    legend = exhibit("figures", "e_scaling", experiment, time).figure.legends[1]
    assert legend.get_texts()[0].get_text() == "GUS: 2.50 [2.50, 2.50]"


def test_no_exponent_is_fitted_through_files_or_across_families():
    assert "e_scaling" not in made_up.contents(own_config(FILES)).tables
    figure, caption = exhibit("figures", "e_scaling")
    assert [text.get_text() for text in figure.legends[0].get_texts()] == [
        "GUS",
        "mine (alpha = 1)",
        "mine (alpha = 2)",
    ]
    assert "power law" not in caption and {line.get_linestyle() for line in figure.axes[0].lines} == {"None"}
    config = own_config(SIZES)
    table, record = made_up.measure(config)
    table["family"] = table["n"].map({100: "parted", 200: "path", 400: "tree"})
    fits = made_up.tables(made_up.study_of(table, record))["e_scaling"]
    assert set(records(fits, "exponent")) == {("",)}


@pytest.mark.parametrize(
    ("baseline", "speedups"),
    [
        ("mine", {"GUS": "2.00", "mine (alpha = 2)": "4.00"}),
        ({"name": "mine", "parameters": {"alpha": 2}}, {"GUS": "0.500", "mine (alpha = 1)": "0.250"}),
    ],
)
def test_the_baseline_may_be_one_setting(baseline, speedups):
    table = exhibit("tables", "e", FILES | {"baseline": baseline})
    shown = zip(table.columns, table.rows[0], strict=True)
    assert {column.heading: entry.text for column, entry in shown if "Speed-up" in column.group} == speedups
    if baseline != "mine":
        assert table.columns[-1].group == "Speed-up over mine (alpha = 2)"
        names = (f"{solver}_speedup_over_mine_at_alpha_=_2" for solver in ("GUS", "mine"))
        assert records(table, *names)[:2] == [("0.5", "0.25"), ("0.5", "1.0")]


def test_a_setting_is_chosen_on_one_half_and_tested_on_the_other():
    def time(row):
        """The first setting only wins on the even seeds, and the third would, but fails on one."""
        alpha = json.loads(row["solver_parameters"] or "{}").get("alpha")
        if (alpha, row["seed"]) == (3, 2):
            return {"status": "crashed"}
        return {None: 400, 1: {1: 200, 3: 50, 5: 100}.get(row["seed"], 20), 2: 40, 3: 1}[alpha]

    experiment = SIZES | {"seed": [1, 2, 3, 4, 5], "solvers": ["gus", MINE | {"parameters": {"alpha": [1, 2, 3]}}]}
    table = exhibit("tables", "e_best", experiment, time)
    [(*names, speedup, low)] = records(table, "solver", "alpha", "settings_tried", "baseline", "speedup", "speedup_low")
    assert names == ["mine", "1", "3", "GUS"]
    assert (float(speedup), float(low)) == pytest.approx((4, 4 / 2 ** (4.30265 / 3**0.5)), rel=1e-3)
    assert "best on 6 instances" in table.caption and "every other seed" in table.remarks[0]


@pytest.mark.parametrize("seeds", [2, 3, 4, 5])
def test_a_best_setting_gets_an_interval_from_three_tested_instances(seeds):
    experiment = SIZES | {"n": 100, "seed": list(range(seeds)), "solvers": ["gus", MINE]}
    table = exhibit("tables", "e_best", experiment, lambda row: 10 + row["seed"] * (row["solver"] == "gus"))
    [(speedup, low)] = records(table, "speedup", "speedup_low")
    assert speedup and bool(low) == ("no confidence interval" not in table.remarks[0]) == (seeds == 5)


def test_tuning_takes_a_swept_parameter_and_two_instances():
    assert "e_best" not in made_up.contents(own_config(SIZES)).tables
    assert "e_best" in made_up.contents(own_config(SIZES | {"threshold": [0.5, 1]})).tables
    assert "takes two instances" in exhibit("tables", "e_best", FILES | {"files": ["a"]}).caption
    assert records(exhibit("tables", "e_best"), "alpha", "remarks") == [("1", "speedup: self-timed")]


@pytest.mark.parametrize(
    ("splitting", "shares", "supported"),
    [
        ("cn_1", [50, 70, 90, 100], "80% [70%, 90%]"),
        (
            {"name": "always", "solver": "cn", "parameters": {"threshold": [0.6, 1]}},
            [50, 70, 90, 100],
            "80% [70%, 90%]",
        ),
        ("cn", [50, 70], "at least 70% [70%, 100%]"),
    ],
)
def test_any_family_gets_the_threshold_plot_of_what_was_split(splitting, shares, supported):
    def time(row):
        return (
            100
            if row["solver"] == "gus" or (row["threshold"] or 1) < row["k"] / 100
            else 100 * 2 ** (row["k"] / 10 - 8)
        )

    experiment = SIZES | {"family": "test", "n": 100, "k": [50, 70, 90, 100], "solvers": ["gus", splitting]}
    figure, caption = exhibit("figures", "e_threshold", experiment, time)
    [axes] = figure.axes
    assert axes.lines[0].get_xydata() == pytest.approx(np.array([[k, 2 ** (k / 10 - 8)] for k in shares]), rel=1e-3)
    assert figure.legends[0].get_texts()[0].get_text() == f"supported: {supported}"
    assert ("splits only up to 80%" in caption) == (splitting == "cn")


def test_files_get_the_threshold_plot_too():
    experiment = {"name": "e", "files": ["a", "b"], "solvers": ["maxflow_cn", "maxflow"]}
    figure, _ = exhibit("figures", "e_threshold", experiment, made_up.by_size)
    assert figure.axes[0].lines[0].get_xdata().tolist() == [25, 50]
    assert "no range of largest blocks" in exhibit("figures", "e_threshold", SIZES, made_up.by_size).caption


def test_a_crowded_figure_keeps_each_solvers_best_settings():
    experiment = SIZES | {"solvers": [MINE | {"parameters": {"alpha": list(range(40, 0, -1))}}, "gus"]}
    figure, caption = exhibit(
        "figures", "e_profile", experiment, lambda row: json.loads(row["solver_parameters"] or "{}").get("alpha", 99)
    )
    labels = [text.get_text().partition(":")[0] for text in figure.legends[0].get_texts()]
    assert labels == [*(f"mine (alpha = {alpha})" for alpha in range(11, 0, -1)), "GUS"]
    assert "Of 41 settings, the 12 shown" in caption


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
