"""The paper at other sizes and on the other kernel."""

import gzip

import made_up
import pytest
from made_up import as_in_the_paper, paper_config

from cutnodes.config.loading import load_config, ready_studies
from cutnodes.experiments.report.compare import compare
from cutnodes.experiments.report.merged_report import merge_for_report
from cutnodes.networks.errors import InputError
from cutnodes.paper.compared_verdicts import compared_verdicts
from cutnodes.paper.designs import Variant, departures, has_findings, unjudged, variant_configs
from cutnodes.paper.findings_page import findings_page
from cutnodes.paper.robustness import judge_variants, robustness, robustness_table
from cutnodes.paper.verdicts import FindingVerdict

TABLES = [f"table{number}" for number in range(1, 7)]


def tables_at(**keys):
    config = load_config(overrides=keys)
    return config | {"experiments": [each for each in config["experiments"] if each["name"] in TABLES]}


def splitting_wins_on_the_plain_kernel(row):
    return 10 if row["solver"] == "maxflow_cn" and "plain" in row["solver_parameters"] else as_in_the_paper(row)


def test_m_and_k_follow_n_only_where_they_count_edges_or_nodes():
    tables = {each["name"]: each for each in load_config(overrides={"n": 300, "P": 100})["experiments"]}
    assert {(each["n"], each["P"]) for each in tables.values()} == {(300, 100)}
    assert [tables[name].get("m") for name in TABLES] == [1049, 1049, 419, 464, None, None]
    assert [tables[name]["k"][0] for name in (*TABLES, "pathgen", "treegen_seeds")] == [99, 2, 75, 75, 10, 10, 75, 75]


def test_the_papers_own_n_changes_nothing():
    assert load_config(overrides={"n": 1000})["experiments"] == load_config()["experiments"]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"family": "path", "n": 300, "m": 1000, "k": 100}, {"m": 2000, "k": 200}),
        ({"family": "random", "n": [10, 20], "m": "2n"}, {"m": 1200}),
        ({"family": "random", "m": 700}, {"m": 700}),
        ({"family": "random", "n": [10, 20], "m": 30}, "no one proportion"),
        ({"family": ["path", "parted"], "n": 10, "m": 20, "k": 2}, "only some of its families"),
    ],
)
def test_any_study_takes_another_size(keys, expected):
    overrides = {"name": "a", "n": 600, "experiments": [{"name": "b", "solvers": "gus"} | keys]}
    if isinstance(expected, str):
        with pytest.raises(InputError, match=f"experiment 'b'.*{expected}"):
            load_config(overrides=overrides)
    else:
        assert (expected | {"n": 600}).items() <= load_config(overrides=overrides)["experiments"][0].items()


def test_another_size_is_judged_and_named():
    config = tables_at(n=300, P=100)
    [(variant, findings)] = judge_variants(made_up.study(config, as_in_the_paper)).items()
    assert variant == Variant("tuned", 300, 100)
    assert [each.verdict for each in findings] == [FindingVerdict.REPRODUCED] * 8
    assert departures(config)[0].startswith("it has n = 300 and P = 100")


def test_each_variant_is_judged_alone():
    study = made_up.study(tables_at(n=[300, 600], kernel=["tuned", "plain"]), splitting_wins_on_the_plain_kernel)
    judged = judge_variants(study)
    assert robustness(judged, 4) == "robust: reproduced in all 4"
    assert robustness(judged, 8) == "not robust: reproduced in 2, not reproduced in 2; it changes with the kernel"
    rows = [[entry.text for entry in row] for row in robustness_table(study).rows]
    assert rows[1] == ["tuned", "600", "1", *["reproduced"] * 8]
    assert rows[2][:2] + rows[2][-1:] == ["plain", "300", "not reproduced"]
    assert "from k = 150 to k = 450" in findings_page(study)


def test_an_inconclusive_variant_keeps_a_verdict_from_being_robust():
    def time(row):
        return {"status": "crashed"} if (row["n"], row["family"]) == (300, "parted") else as_in_the_paper(row)

    judged = judge_variants(made_up.study(tables_at(n=[300, 600, 900]), time))
    assert robustness(judged, 3) == "uncontradicted: reproduced in 2, inconclusive in 1"


def test_a_list_of_sizes_in_one_table_gets_findings():
    config = paper_config("table2", n=[300, 600])
    assert {"findings.md", "tables/robustness.csv", "tables/table2.csv"} <= set(made_up.contents(config).files)
    judged = judge_variants(made_up.study(config, as_in_the_paper))
    assert [findings[2].verdict for findings in judged.values()] == [FindingVerdict.REPRODUCED] * 2


def test_the_kernel_may_be_a_parameter_of_the_solvers():
    solvers = [{"name": name, "parameters": {"kernel": ["tuned", "plain"]}} for name in ("cn", "gus")]
    judged = judge_variants(made_up.study(paper_config("table2", solvers=solvers), as_in_the_paper))
    assert {variant.kernel: each[2].verdict for variant, each in judged.items()} == dict.fromkeys(
        ("tuned", "plain"), FindingVerdict.REPRODUCED
    )


@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"m": [3000, 4000]}, "it sweeps m"),
        ({"solvers": ["gus", {"name": "cn", "parameters": {"kernel": "plain"}}]}, "different kernels"),
    ],
)
def test_a_table_that_cannot_be_judged_says_so(keys, reason):
    config = paper_config("table2", **keys)
    assert not has_findings(config) and reason in unjudged(config)[0]


def test_the_ready_study_has_twelve_whole_variants():
    config = load_config([ready_studies()["robustness"]])
    assert len(variant_configs(config)) == 12 and departures(config) == unjudged(config) == []


def test_compare_sets_verdicts_side_by_side_even_with_no_cell_in_common(tmp_path):
    a = made_up.store(tmp_path / "a", tables_at(), as_in_the_paper)
    b = made_up.store(tmp_path / "b", tables_at(n=300, kernel="plain"), splitting_wins_on_the_plain_kernel)
    (b / "measurements.csv.gz").write_bytes(gzip.compress((b / "measurements.csv").read_bytes()))
    (b / "measurements.csv").unlink()
    text = compare(a, b, compared_verdicts).text
    assert "almost never pays         reproduced  not reproduced  contradict" in text
    assert text.endswith("Of 8 verdicts: 6 agree, 2 contradict, 0 inconclusive in A or B.")


@pytest.mark.parametrize(
    ("keys", "other"), [({"kernel": "plain"}, ("plain", 1000, 1)), ({"P": 100}, ("tuned", 1000, 100))]
)
def test_merged_studies_keep_their_variants_apart(tmp_path, keys, other):
    a = made_up.store(tmp_path / "a", paper_config("table2", solvers=["cn", "gus"]), as_in_the_paper)
    b = made_up.store(
        tmp_path / "b",
        paper_config("table2", solvers=["cn", "gus"], **keys),
        lambda row: 100 * row["k"] ** (row["solver"] == "cn"),
    )
    merge_for_report([a, b], tmp_path / "both", [], {})
    judged = judge_variants(made_up.load(tmp_path / "both"))
    verdicts = {variant: findings[2].verdict for variant, findings in judged.items()}
    assert verdicts == {("tuned", 1000, 1): FindingVerdict.REPRODUCED, other: FindingVerdict.NOT_REPRODUCED}


def test_compare_matches_variants(tmp_path):
    a = made_up.store(tmp_path / "a", paper_config("table2", n=[300, 600, 900]), as_in_the_paper)
    b = made_up.store(tmp_path / "b", paper_config("table2", n=[600, 900]), as_in_the_paper)
    assert "Of 16 verdicts: 4 agree, 0 contradict, 12 inconclusive" in compare(a, b, compared_verdicts).text
