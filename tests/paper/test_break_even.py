"""In the made-up times, a solver that splits spends 25% of its time outside flows."""

import csv
import re
from pathlib import Path

import made_up
import pytest
from made_up import as_in_the_paper, paper_config

from cutnodes.paper.break_even import model_of
from cutnodes.paper.break_even_text import ON_THE_PLAIN_KERNEL, break_even_paragraphs, break_even_table, model_summary

TABLES = [f"table{number}" for number in range(1, 7)]
NO_PHASES = dict.fromkeys(made_up.PHASES)


def study(path_time):
    def time(row):
        if row["solver"] in ("cn_0", "gus", "maxflow"):
            return {"microseconds": as_in_the_paper(row)} | NO_PHASES
        times = {"cn_1": 3e4 * row["k"] / 100, "maxflow_cn": 20}
        if row["family"] in ("path", "tree"):
            times["cn"] = path_time
        return times.get(row["solver"]) or as_in_the_paper(row)

    return made_up.study(paper_config(*TABLES), time, spread=0)


def test_the_factors_are_those_that_arithmetic_gives():
    model = model_of(study(path_time=15_000))
    spans = model.spans
    # The two tie at k = 75 once 0.75 * (0.75 + 0.25x) = 1.
    assert spans[1].low == pytest.approx(7 / 3, rel=0.012)
    # 0.5 * (0.75 + 0.25x) < 1 - 0.175, and 20 * (0.75 + 0.25x) > 30.
    assert (spans[5].low, spans[5].high) == (None, pytest.approx(3.6, rel=0.012))
    assert (spans[8].low, spans[8].high) == (pytest.approx(3, rel=0.012), None)
    assert model.papers_savings == pytest.approx([2.2, 3.32], rel=0.012)
    assert model.common == (spans[8].first, spans[5].last)


@pytest.mark.parametrize(
    ("path_time", "words"), [(15_000, "one overhead would explain .* together: 3 to 3.6"), (20_000, "no one overhead")]
)
def test_it_says_whether_one_overhead_explains_all_three(path_time, words):
    label, conclusion, *_ = break_even_paragraphs(study(path_time))
    assert "model, not a measurement" in label
    assert re.search(f", {words}", conclusion)


def test_the_summary_tells_how_far_each_finding_is_from_holding():
    [text] = model_summary(study(path_time=20_000))
    assert "finding 1 would need 2.3 times our overhead and finding 8 would need 3 times" in text


def test_the_summary_adds_what_the_committed_run_shows_on_the_plain_kernel():
    assert model_summary(study(path_time=20_000))[0].endswith(ON_THE_PLAIN_KERNEL)
    assert ON_THE_PLAIN_KERNEL not in model_summary(study(path_time=15_000))[0]
    committed = Path(__file__).parents[2] / "results/reference/robustness/tables/break_even.csv"
    rows = csv.DictReader(committed.read_text(encoding="utf-8").splitlines())
    assert next(row for row in rows if (row["kernel"], row["n"], row["P"]) == ("plain", "1000", "1"))["all_three_from"]


def test_without_phases_there_is_no_model():
    old = made_up.study(paper_config(*TABLES), lambda row: {"microseconds": as_in_the_paper(row)} | NO_PHASES)
    assert "cannot tell" in break_even_paragraphs(old)[1]
    assert {entry.text for entry in break_even_table(old).rows[0][-6:]} == {"\N{EN DASH}"}
