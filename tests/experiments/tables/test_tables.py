import csv
import io
import re

import made_up
import pytest
from made_up import as_in_the_paper, own_config, paper_config

from cutnodes.experiments.statistics.cautions import cautions
from cutnodes.experiments.tables.latex import as_latex, escape_latex
from cutnodes.experiments.tables.table import NOT_THE_RATIO
from cutnodes.experiments.tables.text_formats import as_csv, as_markdown
from cutnodes.networks.safe_writing import unguard
from cutnodes.paper.tables import compared_table

PARTED = {"name": "mine", "family": "parted", "n": 100, "k": 2}


def records(table):
    return list(csv.DictReader(io.StringIO(as_csv(table))))


def own_table(time=made_up.by_size, spread=0.02, **keys):
    return made_up.tables(made_up.study(own_config(PARTED | keys), time, spread))["mine"]


@pytest.fixture(scope="module")
def paper():
    return made_up.study(paper_config(), as_in_the_paper)


def test_the_papers_tables_keep_its_shape(paper):
    tables = list(made_up.tables(paper).values())[:6]
    assert [len(table.rows) for table in tables] == [12, 4, 9, 9, 6, 6]
    headings = [" ".join(column.heading for column in table.columns) for table in tables]
    assert headings == ["k S CN_0 CN_1 MaxFlow_CN_0 MaxFlow_CN_1", *["k S CN GUS MaxFlow_CN MaxFlow"] * 5]
    assert as_csv(tables[1]).splitlines()[1] == "2,1,,15000.0,30000.0,80.0,30.0,"


def test_the_star_needs_more_than_80_percent(paper):
    table = made_up.tables(paper)["table1"]
    assert {row["k"] for row in records(table) if row["star"] == "*"} == {"99", "95", "90", "85"}
    assert "|  85 |  2* |" in as_markdown(table)
    assert "|  80 |   2 |" in as_markdown(table)


def test_the_report_marks_the_faster_of_each_pair(paper):
    table = compared_table(paper.experiments["table2"])
    marked = [column.heading for column, entry in zip(table.columns, table.rows[0], strict=True) if entry.is_best]
    assert marked == ["CN", "MaxFlow"]


def test_further_solvers_and_work_have_tables_of_their_own(paper):
    tables = made_up.tables(paper)
    beyond, work = (
        {(row.get("problem"), row["family"], row["k"]): row for row in records(tables[name])}
        for name in ("beyond", "work")
    )
    assert float(beyond[None, "PARTED", "4"]["CN_GH_speedup_over_GUS"]) == pytest.approx(2.4)
    assert float(beyond[None, "all", ""]["MaxFlow_Full_speedup_over_MaxFlow"]) == pytest.approx(2 / 3, abs=1e-4)
    assert work["tree", "PARTED", "4"]["pushes_split"] == "7500"
    assert work["tree", "PARTED", "4"]["arcs_whole_over_split"] == "4.0"


def test_a_users_table1_is_not_the_papers():
    config = own_config(PARTED | {"name": "table1", "solvers": ["gus", "cn"]})
    assert "findings.md" not in made_up.contents(config).files
    assert "CN_speedup_over_GUS" in records(made_up.tables(made_up.study(config))["table1"])[0]


def test_a_users_name_never_takes_a_summarys_file():
    config = paper_config("table1")
    config["experiments"] += own_config(
        *(PARTED | {"name": name, "solvers": ["gus"]} for name in ("Work", "threshold"))
    )["experiments"]
    outputs = made_up.contents(config).files
    assert len({name.casefold() for name in outputs}) == len(outputs)
    assert {"figures/threshold_summary.png", "tables/work_summary.md", "tables/Work.md"} <= set(outputs)


def test_every_swept_key_is_a_column_and_the_baseline_is_heeded():
    def time(row):
        return 100 if row["solver"] == "gus" else 100 * row["threshold"]

    keys = {"k": [2, 4], "threshold": [0.25, 0.5], "runs": [2, 5], "parameters": {"shape": ["a", "b"]}}
    rows = records(own_table(time, solvers=["cn", "gus"], baseline="gus", **keys))
    assert len({(row["k"], row["shape"], row["threshold"], row["runs"]) for row in rows}) == len(rows) == 16
    assert {(row["threshold"], row["CN_speedup_over_GUS"]) for row in rows} == {("0.25", "4.0"), ("0.5", "2.0")}
    assert all(
        float(row["CN_speedup_over_GUS_low"]) < 1 / float(row["threshold"]) < float(row["CN_speedup_over_GUS_high"])
        for row in rows
    )


def test_a_lone_solver_is_held_against_its_first_setting():
    rows = records(own_table(lambda row: 100 / row["threshold"], solvers=["cn"], threshold=[0.25, 0.75]))
    assert [row["CN_speedup_over_CN_at_threshold_=_0.25"] for row in rows] == ["1.0", "3.0"]


def test_failures_are_marked_with_their_reasons_and_names_stay_text():
    table, *_ = made_up.tables(made_up.study(made_up.AWKWARD_STUDY, made_up.mishaps)).values()
    rows = {unguard(row["network"]): row for row in records(table)}
    assert list(rows) == made_up.AWKWARD
    assert rows["=1+1"]["network"] == "'=1+1"
    assert (rows["a|b"]["LEMON"], rows["a|b"]["GUS"]) == ("", "1050.0")
    assert "LEMON: crashed: said <b>no</b>" in rows["a|b"]["remarks"]
    text = as_markdown(table)
    assert all(word in text for word in ("wrong answer(a)", "> 10 s(b)", "out of memory", "skipped", r"\_a_b\_"))
    assert "<b>" not in text
    grid = [line.replace(r"\|", "") for line in text.splitlines() if line.startswith("|")]
    assert {line.count("|") for line in grid} == {len(table.columns) + 1}


@pytest.mark.parametrize("title", ["Blocks in a chain", "Blocks in a chain."])
def test_a_title_gives_the_caption_of_the_papers_tables_too(title):
    papers = made_up.tables(made_up.study(paper_config("table2", title=title), as_in_the_paper))["table2"]
    for table in (papers, own_table(solvers=["gus", "cn"], title=title)):
        assert as_markdown(table).startswith("**Blocks in a chain.** ")
        assert r"\caption{Blocks in a chain. " in as_latex(table)
    assert [entry.text for entry in papers.rows[0] if entry.is_best] == ["15,000", "30.0"]


def test_a_note_tells_why_a_speed_up_is_not_the_ratio_of_its_times():
    table, record = made_up.measure(own_config(PARTED | {"solvers": ["gus", "cn"], "runs": 3}))
    assert NOT_THE_RATIO not in made_up.tables(made_up.study_of(table, record))["mine"].remarks
    table["microseconds"] = [10, 20, 30, 5, 40, 15]
    shown = made_up.tables(made_up.study_of(table, record))["mine"]
    assert [entry.text for entry in shown.rows[0][-3:]] == ["20.0", "15.0", "2.00"] and NOT_THE_RATIO in shown.remarks


def test_a_wide_table_is_cut_into_parts_that_each_name_the_rows():
    narrow, wide = (
        as_latex(own_table(solvers=["gus", "cn"], k=[7, 9], threshold=[each / 20 for each in range(count)]))
        for count in (1, 20)
    )
    assert r"\begin{table}" in narrow and r"\begin{table*}" in wide
    parts = wide.count(r"\toprule")
    assert parts > 2 and len(re.findall("^7 & ", wide, re.MULTILINE)) == parts
    assert wide.count("threshold = 0.35") == 2


def test_a_table_is_narrowed_if_it_then_fits_a_column():
    three = as_latex(own_table(spread=0.01, solvers=["gus", "cn", "sweep"], n=[1000, 2000]))
    assert r"\begin{table}" in three and len(re.findall(r"^( & )+ \{\\scriptsize", three, re.MULTILINE)) == 2
    files = {"name": "e", "files": ["my/own/networks/a1", "my/own/networks/a2"], "solvers": ["gus", "maxflow"]}
    shortened = as_latex(made_up.tables(made_up.study(own_config(files)))["e"])
    assert r"\begin{table}" in shortened and re.findall(r"^(\S*a\d) & ", shortened, re.MULTILINE) == ["a1", "a2"]


def test_latex_has_quotation_marks_greek_and_common_signs():
    assert escape_latex("“β” ≤ Δ, 中") == r"{``}$\beta${''} $\le$ $\Delta$, {[}U+4E2D{]}"


def test_noise_is_flagged():
    assert "†" not in as_markdown(own_table(solvers=["gus", "cn"]))
    noisy = own_table(spread=0.3, solvers=["gus", "cn"])
    assert "† Noisy" in as_markdown(noisy)
    assert "GUS: noisy" in records(noisy)[0]["remarks"]


@pytest.mark.parametrize(
    ("solver", "column", "mixed"),
    [
        ("cn", "machine", True),
        ("cn", "version", False),
        ("cn", "timed_at", True),
        ("lemon", "machine", True),
        ("lemon", "version", False),
    ],
)
def test_a_ratio_across_machines_or_timings_is_marked(solver, column, mixed):
    def time(row):
        return {"microseconds": 5} | ({column: "other"} if row["solver"] == solver else {})

    study = made_up.study(own_config(PARTED | {"solvers": ["gus", solver]}), time)
    assert ("‡ Mixes" in as_markdown(made_up.tables(study)["mine"])) == mixed
    assert any("‡" in caution for caution in cautions(study)) == mixed


def test_peers_give_means_bounds_and_skips():
    def time(row):
        if row["solver"] == "igraph" or (row["solver"], row["k"]) == ("networkx", 2):
            return {"status": "skipped", "reason": "not installed"}
        if row["solver"] == "networkx":
            return {"status": "timeout"}
        return 1000 * row["k"] if row["solver"] == "lemon" else 1000

    shared = PARTED | {"title": "Both", "solvers": ["gus", "lemon", "igraph", "networkx", "scipy"]}
    study = made_up.study(own_config(shared, shared | {"name": "more", "k": 8}), time)
    lemon, igraph, networkx = records(made_up.tables(study)["peers"])
    assert (lemon["experiment"], lemon["compared"], lemon["geometric_mean"], lemon["least"]) == (
        "Both",
        "2",
        "4.0",
        "2.0",
    )
    assert (igraph["compared"], igraph["geometric_mean"]) == ("0", "")
    assert "skipped: not installed" in igraph["remarks"]
    assert (networkx["compared"], networkx["least"], networkx["least_low"]) == ("1", "", "10000.0")
    assert "> 10,000" in as_markdown(made_up.tables(study)["peers"])


def test_two_thousand_failures_make_a_dozen_notes():
    def time(row):
        return {"status": "wrong", "reason": f"node {row['seed']}"}

    table = own_table(time, solvers=["gus"], seed=list(range(2000)))
    assert (len(table.rows), len(table.notes)) == (2000, 13)
    assert records(table)[-1]["remarks"] == "GUS: wrong answer: node 1999"


def test_a_library_that_is_not_installed_is_no_default_baseline():
    def time(row):
        return {"status": "skipped"} if row["solver"] == "lemon" else {"gus": 6, "cn": 2}[row["solver"]]

    assert records(own_table(time, solvers=["lemon", "gus", "cn"]))[0]["CN_speedup_over_GUS"] == "3.0"


def test_a_sweep_over_seeds_gets_means_whose_interval_covers_the_seeds():
    def time(row):
        return 100 * 2 ** row["seed"] if row["solver"] == "gus" else 100

    study = made_up.study(own_config(PARTED | {"seed": [1, 2, 3], "solvers": ["gus", "cn"]}), time)
    [row] = records(made_up.tables(study)["mine_means"])
    reach = 2 ** (4.3027 / 3**0.5)
    assert [float(row[f"CN_speedup_over_GUS{end}"]) for end in ("", "_low", "_high")] == pytest.approx(
        [4, 4 / reach, 4 * reach], rel=1e-3
    )
