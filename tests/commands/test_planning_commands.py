"""`min-cuts`, `worst-outages` and `reinforce`."""

import json
import os
import subprocess
import sys

import pytest

LINES = "id,from,to,capacity\nL1,a,b,4\nL2,b,c,2.5\n=L3,b,c,1.5\n"
READ = ("lines.csv", "--id", "id")


@pytest.fixture(autouse=True)
def files(folder):
    (folder / "lines.csv").write_text(LINES)
    (folder / "new.csv").write_text("id,source,target,capacity,cost\nN1,a,c,4,30\nN2,a,b,3,10.5\nN3,b,c,5,15\n")
    (folder / "demand.csv").write_text("node,demand\nb,0.25\nc,3.75\n")


def test_min_cuts_has_a_row_for_each_link(run):
    rows = ["cut,value,id,source,target,capacity", "1,4,L1,a,b,4", "2,4,L2,b,c,2.5", "2,4,'=L3,b,c,1.5"]
    assert run("min-cuts", *READ, "a", "c").out.split() == rows
    assert run("min-cuts", *READ, "a", "c", "--limit", 1).out.split() == rows[:2]
    none = run("min-cuts", *READ, "--below", 4)
    assert none.out.split() == rows[:1] and none.err[-1] == "no cut is below 4"
    cuts = json.loads(run("min-cuts", *READ, "--json").out)["cuts"]
    assert sorted([link["id"] for link in cut["links"]] for cut in cuts) == [["L1"], ["L2", "=L3"]]


def test_min_cuts_shows_demands_and_a_cut_without_links(run, folder):
    question = ("min-cuts", *READ, "--from", "a", "--to", "demand.csv")
    assert run(*question).out.split()[1:] == ["1,4,L1,a,b,4", "2,4,,b,,0.25", "2,4,,c,,3.75"]
    last = json.loads(run(*question, "--json").out)["cuts"][-1]
    assert last == {"value": 4, "links": [], "supplies": [], "demands": ["b", "c"]}
    (folder / "lines.csv").write_text(LINES + "L4,d,e,1\n")
    assert run("min-cuts", *READ).out.split()[1:] == ["1,0,,,,"]


def test_worst_outages(run):
    assert run("worst-outages", *READ, "b", "c").out.splitlines()[1:] == ["1,L2,1.5,2.5", '2,"L2; =L3",0,4']
    answer = json.loads(run("worst-outages", *READ, "a", "c", "-k", 1, "--of", "nodes", "--json").out)
    assert answer == {"value": 4, "outages": [{"k": 1, "failed": ["b"], "flow": 0, "loss": 4}]}


def test_reinforce(run):
    question = ("reinforce", *READ, "a", "c", "--reach", 7, "--candidates", "new.csv")
    result = run(*question)
    assert result.out.split() == ["id,source,target,capacity,cost", "N2,a,b,3,10.5", "N3,b,c,5,15"]
    assert result.err[-1] == "building 2 links for 25.5 brings the flow from 4 to 7"
    answer = json.loads(run(*question, "--json").out)
    assert (answer["value"], answer["flow"], answer["cost"], len(answer["links"])) == (4, 7, 25.5, 2)
    assert run(*question, "--survive", 2).status == 2
    assert "use --reach 7" in run("reinforce", *READ, "a", "c", "--target", 7).err[-1]


def test_a_max_file_has_its_own_ends_though_its_links_are_two_way(run, folder):
    (folder / "net.max").write_text("p max 3 4\nn 1 s\nn 2 t\na 1 2 5\na 2 1 5\na 2 3 1\na 3 2 1\n")
    assert [cut["value"] for cut in json.loads(run("min-cuts", "net.max", "--json").out)["cuts"]] == [5]
    assert run("reinforce", "net.max", "--reach", 2).err[-1] == "the flow is 5 already"


def test_candidates_need_capacities_where_the_network_has_some(run, folder):
    (folder / "new.csv").write_text("from,to,cost\na,c,30\n")
    question = ("reinforce", *READ, "a", "c", "--candidates", "new.csv", "--reach")
    assert "candidates: they have no capacities" in run(*question, 5).err[-1]
    assert run(*question, 2, "--capacity", "none").out.split()[1:] == ["0,a,c,1,30"]


def test_the_cut_that_stops_a_plan_shows_the_ends_of_links_without_ids(run, folder):
    (folder / "bare.csv").write_text("from,to,capacity\na,b,4\nb,c,9\n")
    message = run("reinforce", "bare.csv", "a", "c", "--reach", 9).err[-1]
    assert "is 8. The cut that stops it has the links 0 ('a' to 'b'), 'new 0' ('a' to 'b')." in message


@pytest.mark.parametrize(
    "question", [("worst-outages", "b", "c", "-k1"), ("reinforce", "a", "c", "--reach", 7, "--candidates", "new.csv")]
)
@pytest.mark.parametrize("style", [(), ("--json",)])
def test_past_the_time_limit_the_answer_has_a_bound_and_the_command_fails(run, folder, question, style):
    result = run(question[0], *READ, *question[1:], *style, "--time-limit", 0, "-o", "best.txt")
    assert result.status == 1 and "no answer was proven" in result.err[-1]
    assert "bound" in (folder / "best.txt").read_text()


@pytest.mark.skipif(os.name != "posix", reason="needs the C library")
def test_what_highs_prints_stays_out_of_the_table():
    program = (
        "import ctypes; from cutnodes.commands.planning_commands import _without_output\n"
        "with _without_output(): ctypes.CDLL(None).puts(b'noise')\n"
        "print('table')"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "table\n"
