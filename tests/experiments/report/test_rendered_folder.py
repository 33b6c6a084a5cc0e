"""Whole folders, as a browser and LaTeX see them."""

import json
import os
import re
import shutil
import subprocess
import sys
from urllib.parse import unquote

import made_up
import pytest
from made_up import own_config

from cutnodes.experiments.figures.experiment_figure import experiment_figure
from cutnodes.experiments.figures.heat_map import heat_map
from cutnodes.experiments.render import render
from cutnodes.experiments.tables.latex import as_latex
from cutnodes.paper.supplement import paper_supplement

PARTED = {"name": "mine", "family": "parted", "n": 100, "k": 2, "solvers": ["gus", "cn"]}

#: Run in the browser on a copy of the report, to tell what it shows.
PROBE = """<script>onload = () => {
  const all = selector => [...document.querySelectorAll(selector)];
  document.title = encodeURIComponent(JSON.stringify({
    title: document.querySelector("h1").textContent,
    sections: all("section").map(section => section.id),
    verdicts: all("article .verdict").map(verdict => verdict.textContent),
    cells: all("td").map(cell => cell.textContent),
    images: all("img").map(image => image.naturalWidth),
    strays: all("b, script").length - 1,
    dead_links: all("a").filter(link => !document.querySelector(link.getAttribute("href"))).length,
    overflow: document.documentElement.scrollWidth - innerWidth,
  }));
}</script>"""


def rendered(folder, config, time):
    render(made_up.store(folder, config, time), paper_supplement)
    written = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    assert written == {*made_up.contents(config).files, "measurements.csv", "record.json"}
    return folder


def browse(folder, scratch, width):
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if browser is None:
        pytest.skip("no Chromium on PATH")
    page = scratch / "alone.html"
    page.write_bytes((folder / "report.html").read_bytes() + PROBE.encode())
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    flags += [f"--user-data-dir={scratch / 'profile'}", f"--window-size={width},900", "--dump-dom"]
    shown = subprocess.run([browser, *flags, page.as_uri()], capture_output=True, check=True, timeout=120)
    return json.loads(unquote(re.search(r"<title>(.*?)</title>", shown.stdout.decode())[1]))


@pytest.mark.slow
def test_the_papers_report_is_small_stands_alone_and_works_in_a_browser(tmp_path):
    """One test, since rendering takes long and each process of a parallel run would do it again."""
    paper = rendered(tmp_path / "paper", made_up.paper_config(), made_up.as_in_the_paper)
    assert sum(path.stat().st_size for path in paper.rglob("*")) < 4_000_000
    source = (paper / "report.html").read_text(encoding="utf-8")
    assert set(re.findall(r'(?:src|href)="(data:|.)', source)) == {"data:", "#"}
    assert not re.search(r"<script|url\(|@import", source)

    assert browse(paper, tmp_path, 500)["overflow"] <= 0
    page = browse(paper, tmp_path, 1300)
    assert page["sections"] == [
        "verdicts",
        "threshold",
        "tables",
        "summary",
        "findings",
        "break-even",
        "proposals",
        "lemmas",
        "threats",
        "published",
        "families",
        "work",
        "phases",
        "beyond",
        "setup",
    ]
    assert page["verdicts"] == ["reproduced"] * 8
    assert len(page["images"]) == 13
    assert min(page["images"]) > 1000
    assert page["dead_links"] == 0
    assert page["overflow"] <= 0


@pytest.mark.slow
def test_awkward_names_stay_text_in_a_browser(tmp_path):
    page = browse(rendered(tmp_path / "awkward", made_up.AWKWARD_STUDY, made_up.mishaps), tmp_path, 500)
    assert page["title"] == made_up.AWKWARD_STUDY["title"]
    assert set(made_up.AWKWARD) <= set(page["cells"])
    assert page["strays"] == 0
    assert page["overflow"] <= 0


@pytest.mark.slow
def test_the_latex_tables_compile_and_fit_the_page(tmp_path):
    if shutil.which("pdflatex") is None:
        pytest.skip("no pdflatex on PATH")
    long = PARTED | {"seed": list(range(800)), "runs": 2}
    failing = PARTED | {"name": "failing", "seed": list(range(30)), "title": "/a/long/path" * 12}

    def time(row):
        return {"status": "crashed", "reason": f"{row['seed']}{'M' * 400}"} if row["experiment"] == "failing" else 5

    studies = (
        made_up.study(made_up.paper_config(), made_up.as_in_the_paper),
        made_up.study(made_up.AWKWARD_STUDY, made_up.mishaps),
        made_up.study(own_config(long, failing), time),
        made_up.study(made_up.CROWDED_STUDY, made_up.scattered),
    )
    body = "\\clearpage\n".join(
        as_latex(table, name) for study in studies for name, table in made_up.tables(study).items()
    )
    # What fits only by shrinking far would be too small to read.
    shrinking = r"\let\shrink\resizebox\def\resizebox#1{\ifdim0.8\wd0>#1\typeout{Shrunk}\fi\shrink{#1}}"
    for columns, watch in (("onecolumn", ""), ("twocolumn", shrinking)):
        preamble = rf"\documentclass[{columns}]{{article}}\usepackage{{booktabs,graphicx}}{watch}"
        (tmp_path / "all.tex").write_text(preamble + "\\begin{document}\n" + body + r"\end{document}")
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "all.tex"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace", timeout=120)
        assert done.returncode == 0, done.stdout[-2000:]
        assert re.findall("(?:Overfull|Float too large|Shrunk).*", done.stdout) == [], columns


@pytest.mark.slow
def test_another_process_writes_the_same_bytes(tmp_path):
    config = own_config(PARTED | {"k": [2, 4]})
    first, second = rendered(tmp_path / "a", config, made_up.by_size), made_up.store(tmp_path / "b", config)
    (tmp_path / "matplotlibrc").write_text("font.size: 30\naxes.facecolor: red\n")
    command = [sys.executable, "-m", "cutnodes", "report", "b"]
    subprocess.run(command, cwd=tmp_path, check=True, env=os.environ | {"PYTHONHASHSEED": "7"})
    for name in made_up.contents(config).files:
        assert (first / name).read_bytes() == (second / name).read_bytes(), name


@pytest.mark.slow
def test_a_miniature_paper_in_which_everything_failed(tmp_path):
    config = made_up.paper_config("table1", n=20, m=30, k=75, seed=1, runs=1, solvers=["cn_0", "cn_1", "lemon"])
    folder = rendered(tmp_path, config, lambda row: {"status": "crashed", "reason": "signal 9"})
    assert "8 inconclusive" in (folder / "findings.md").read_text(encoding="utf-8")
    assert "No time for 3 of 3 cells" in (folder / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("sweeps", "panels"),
    [
        ({}, ["family"] * 2),
        ({"seed": [1, 2]}, ["seed"] * 2),
        ({"threshold": [0, 0.5, 1], "seed": [1, 2]}, ["threshold"] * 2),
        ({"n": [100, 200, 400], "runs": [1, 3]}, ["n"] * 2),
        ({"n": [100, 200, 400], "k": [2, 4], "family": ["parted", "cactus_star"]}, ["n", "k", "family"]),
    ],
)
def test_the_plot_runs_against_what_varies(sweeps, panels):
    experiment = made_up.study(own_config(PARTED | sweeps)).experiments["mine"]
    figure, _ = experiment_figure(experiment)
    assert [axes.get_xlabel().split()[0] for axes in figure.axes if axes.get_xlabel()] == panels
    assert figure.axes[0].get_ylabel() == "Cut tree: time (ms)"


def test_the_heat_map_shows_each_speed_up_in_its_place():
    def time(row):
        return 1000 if row["solver"] == "gus" else 1e5 / (row["n"] * row["density"])

    config = own_config(PARTED | {"n": [100, 400], "density": [0.5, 1]})
    figure, _ = heat_map(made_up.study(config, time), "mine")
    squares = {text.get_position(): text.get_text() for text in figure.axes[0].texts}
    assert squares == {(0, 0): "0.500", (1, 0): "(1.00)", (0, 1): "2.00", (1, 1): "4.00"}
