import made_up
import pytest
from made_up import as_in_the_paper, paper_config

from cutnodes.paper.evidence import threshold_curves
from cutnodes.paper.findings import judge, judge_again
from cutnodes.paper.findings_page import findings_page
from cutnodes.paper.proposals import answers
from cutnodes.paper.tables import paper_table
from cutnodes.paper.verdicts import FindingVerdict

TABLES = [f"table{number}" for number in range(1, 7)]


def verdicts(config, time, spread=0.02):
    return [finding.verdict for finding in judge(made_up.study(config, time, spread))]


def changed(solver, family, time):
    """The paper's times, but for one solver on one family."""
    return lambda row: time(row["k"]) if (row["solver"], row["family"]) == (solver, family) else as_in_the_paper(row)


def test_times_like_the_papers_reproduce_all_eight():
    assert verdicts(paper_config(), as_in_the_paper) == [FindingVerdict.REPRODUCED] * 8


@pytest.mark.parametrize(
    ("number", "time"),
    [
        (1, changed("cn_1", "test", lambda k: 3e4 * k / 100)),
        (1, changed("cn_1", "test", lambda k: 3e4 if k == 75 else 2e4)),
        (1, changed("cn_1", "test", lambda k: 3e4 if k == 99 else 5e4)),
        (2, changed("maxflow_cn_1", "test", lambda k: k**2)),
        (3, changed("cn", "parted", lambda k: 9e3 if k == 8 else 3e4 / k)),
        (3, changed("cn", "parted", lambda k: 3e4 / k**0.2)),
        (4, changed("cn", "tree", lambda k: 2e4 - 10 * k)),
        (5, changed("cn", "path", lambda k: 2.7e4 if k == 250 else 3e4)),
        (6, changed("cn", "path", lambda k: 6e4 if k == 750 else 2e4)),
        (7, changed("cn", "cactus_star", lambda k: 100 * k)),
        (7, changed("cn", "cactus_path", lambda k: 4e5 / k)),
        (8, changed("maxflow_cn", "parted", lambda k: 10)),
    ],
)
def test_times_against_a_finding_refute_it(number, time):
    assert verdicts(paper_config(*TABLES), time)[number - 1] == FindingVerdict.NOT_REPRODUCED


def test_finding_6_also_needs_maxflow_cn_to_lose():
    time = changed("maxflow_cn", "path", lambda k: 1)
    assert verdicts(paper_config("table3"), time)[5] == FindingVerdict.NOT_REPRODUCED


@pytest.mark.parametrize(("runs", "spread"), [(3, 2), (1, 0)])
def test_noise_or_a_single_run_leaves_all_eight_inconclusive(runs, spread):
    assert (
        verdicts(paper_config(*TABLES, runs=runs, seed=1), as_in_the_paper, spread) == [FindingVerdict.INCONCLUSIVE] * 8
    )


@pytest.mark.parametrize("status", ["crashed", "timeout"])
def test_a_study_of_failures_is_inconclusive(status):
    assert verdicts(paper_config(*TABLES), lambda row: {"status": status}) == [FindingVerdict.INCONCLUSIVE] * 8


def test_a_partial_study_judges_what_it_holds_and_says_so():
    study = made_up.study(paper_config("table2", n=100), as_in_the_paper)
    findings = judge(study)
    assert [each.number for each in findings if each.verdict != FindingVerdict.INCONCLUSIVE] == [3, 8]
    page = findings_page(study)
    assert "it lacks Table 1, Table 3, Table 4, Table 5, Table 6; Table 2 has another n" in page


def test_the_page_gives_our_best_saving_beside_the_papers():
    study = made_up.study(paper_config(), as_in_the_paper)
    page = findings_page(study)
    assert "33.3% at k = 250, S = 1" in page
    assert "20.0% at k = 250, S = 1" in page
    assert [page.count(part) for part in ("**Claim.**", "**Rule.**", ": reproduced")] == [8, 8, 8]
    assert "departs" not in page
    assert "Finding 4 survives" in page and "Finding 5 survives" in page


def test_a_verdict_across_machines_is_announced():
    def time(row):
        return {"microseconds": as_in_the_paper(row), "machine": "m2" if row["k"] == 16 else "m1"}

    study = made_up.study(paper_config("table2"), time)
    assert judge(study)[2].mixed
    assert "This verdict compares times from different machines" in findings_page(study)


@pytest.mark.parametrize(
    ("ratio", "supported"),
    [
        (lambda k: (k / 91) ** 4, "91% [90%, 95%]"),
        (lambda k: 0.5, "100% [100%, 100%]"),
        (lambda k: 2, None),
        (lambda k: 1, None),
        (lambda k: 1.2 if k == 60 or k > 80 else 0.7, "87% [80%, 90%]"),
        (lambda k: 0.9 if k == 99 or k <= 70 else 1.3, "73% [70%, 80%]"),
    ],
)
def test_the_supported_threshold_follows_the_crossing(ratio, supported):
    config = paper_config("threshold", k=[50, 60, 70, 80, 90, 95, 99, 100])
    trees, _ = threshold_curves(made_up.study(config, changed("cn_1", "test", lambda k: 3e4 * ratio(k))))
    assert (trees.threshold and str(trees.threshold)) == supported


def test_further_seeds_outweigh_an_odd_one_in_the_table():
    def time(row):
        return 5e3 if (row["solver"], row["k"], row["seed"]) == ("cn", 2, 1) else as_in_the_paper(row)

    assert verdicts(paper_config("table2"), time)[2] == FindingVerdict.NOT_REPRODUCED
    config = paper_config("table2", "table2_seeds")
    config["experiments"][1]["seed"] = list(range(2, 21))
    assert verdicts(config, time)[2] == FindingVerdict.REPRODUCED
    config["experiments"][1]["n"] = 500
    assert verdicts(config, time)[2] == FindingVerdict.NOT_REPRODUCED


@pytest.mark.parametrize("lost", [(2,), (2, 3, 5, 6, 7)])
def test_no_verdict_depends_on_which_experiment_holds_a_seed(lost):
    def time(row):
        if row["solver"] == "maxflow_cn" and row["seed"] in lost and row["family"] != "path":
            return 10
        return as_in_the_paper(row) * (1 + 0.01 * row["seed"] * (row["solver"] == "cn"))

    def checks(**seeds):
        tables = paper_config(*TABLES)["experiments"]
        experiments = [each | {"name": each["name"] + end, "seed": seeds[end]} for end in seeds for each in tables]
        return [each.checks for each in judge(made_up.study({"name": "a", "experiments": experiments}, time))]

    expected = checks(**{"": [1, 2, 3, 4, 5, 6, 7]})
    assert checks(**{"": [1, 2, 3]}, _seeds=[4, 5, 6, 7]) == expected
    assert checks(**{"": [7]}, _seeds=[6, 1, 2], _seeds_more=[3, 4, 5]) == expected
    assert checks(_seeds=[1, 2, 3, 4, 5, 6, 7]) == expected
    assert expected[7][0].holds is (None if len(lost) == 1 else False)


def test_the_two_proposals_are_answered_by_their_own_pairs():
    def time(row):
        return {"maxflow_cn_full": 20, "gh": 5e4, "cn_gh": 2.5e4}.get(row["solver"]) or as_in_the_paper(row)

    config = paper_config("table2", "table2_seeds")
    gomory_hu, full = answers(made_up.study(config, time))
    assert "method? Yes" in gomory_hu and "CN_GH over GH is 2.00" in gomory_hu
    assert "finding 8? Yes" in full and "MaxFlow_CN_Full on 0%" in full
    assert "finding 8? No" in answers(made_up.study(config, as_in_the_paper))[1]


def test_a_tables_caption_counts_only_the_runs_of_its_own_columns():
    table, record = made_up.measure(paper_config("table2"), as_in_the_paper)
    study = made_up.study_of(table[(table["solver"] != "gh") | (table["run"] == 1)], record)
    assert paper_table(study, "table2").caption.endswith("the median of 5 runs.")


def test_means_over_a_few_seeds_get_no_interval():
    tables = made_up.tables(made_up.study(paper_config("table1", "table2", "table2_seeds"), as_in_the_paper))
    with_interval = {row[0].text for row in tables["beyond"].rows if any(entry.detail for entry in row)}
    assert with_interval == {"PARTED", "all"}


def test_a_true_value_on_the_boundary_is_inconclusive_and_says_so():
    study = made_up.study(paper_config("table2"), changed("cn", "parted", lambda k: 3e4 / k**0.25))
    assert judge(study)[2].verdict == FindingVerdict.INCONCLUSIVE
    assert "may lie on the rule's boundary" in judge(study)[2].checks[-1].measured


def test_a_failed_control_is_said_at_the_top_and_makes_its_verdicts_inconclusive():
    def time(row):
        return {"microseconds": as_in_the_paper(row), "control_ratio": 1.1 if row["kind"] == "flow" else 1}

    study = made_up.study(paper_config(*TABLES), time)
    assert [each.number for each in judge(study) if each.verdict == FindingVerdict.INCONCLUSIVE] == [2, 6, 8]
    assert "Single flow: the control failed" in findings_page(study).partition("| Claim")[0]


def test_a_finding_that_is_not_reproduced_gets_its_reason():
    study = made_up.study(paper_config("table1"), changed("cn_1", "test", lambda k: 3e4 * k / 100))
    first, second, *_ = judge(study)
    assert "k = 75: CN_1 scans 75% as many arcs as CN_0 and spends 25.0% of its time outside flows" in first.reasons[1]
    assert "splitting still saves 25% of the time, because its overhead takes only 18.8%" in first.reasons[0]
    assert second.reasons == []


def test_the_published_generators_are_judged_apart():
    study = made_up.study(paper_config("table3", "pathgen", "treegen"), changed("cn", "treegen", lambda k: 3e4 - k))
    assert [(each.number, each.verdict) for each in judge_again(study)] == [
        (4, FindingVerdict.NOT_REPRODUCED),
        (5, FindingVerdict.NOT_REPRODUCED),
    ]
