"""Users' programs and functions with parameters and metrics, timed in a real worker."""

import errno
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from study_helpers import TINY, has_ended, measure, plan_of, wait_for

from cutnodes.experiments.measure.protocol import DiskFull

pytestmark = pytest.mark.usefixtures("folder")

#: A path a - b - c with decimals, which a program sees as 1 - 2 - 3 with the capacities 5 and 20.
PATH = "source,target,capacity\na,b,0.5\nb,c,2\n"
TREE = "echo a 1 2 5; echo a 3 2 20"


def script(name, text, **keys):
    Path(f"{name}.sh").write_text(text)
    return {"name": name, "command": f"sh {name}.sh {{instance}}"} | keys


def on_path(supervisor, *solvers, **keys):
    Path("path.csv").write_text(PATH)
    plan = plan_of({"name": "e", "files": ["path.csv"], "solvers": list(solvers)} | keys)
    return {solver: result for (_, solver), result in measure(plan, supervisor).items()}


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_the_c_example_sweeps_its_parameter_and_gives_its_own_time(checkout, supervisor):
    subprocess.run(["cc", "-O2", "-o", "gusfield", checkout / "examples/own_program/gusfield.c"], check=True)
    entry = {"name": "c", "command": "./gusfield {instance} {factor}", "parameters": {"factor": [1, 4]}}
    results = measure(plan_of(TINY | {"solvers": ["gus", entry], "seed": [1, 2, 3]}), supervisor)
    assert [result.status for result in results.values()] == ["ok"] * 9
    ours, plain, scaling = list(results.values())[:3]
    assert (ours.self_timed, plain.self_timed) == (False, True)
    assert ours.calls == plain.calls and ours.total_weight == plain.total_weight
    assert plain.metrics[0]["paths"] != scaling.metrics[0]["paths"]
    assert 0 < plain.peak_megabytes < 20


@pytest.mark.slow
def test_each_form_of_answer_and_each_failure(supervisor):
    expected = {
        "tree": (f"cp $1 seen; echo c hello; echo; {TREE}; echo to the log >&2", "ok", ""),
        "floats": ("printf 'a 1 2 5.0\\r\\na 3 2 2e1'", "ok", ""),
        "leaves_a_child": (f"{TREE}; sleep 1 &", "ok", ""),
        "reopens": ("echo a 1 2 5; echo a 3 2 20 > /dev/stdout; echo c done > /dev/stdout", "ok", ""),
        "long": (f"yes c comment | head -c 3000000; {TREE}", "ok", ""),
        "total": ("echo s 25", "ok", ""),
        "wrong_total": ("echo s 24", "wrong", "it gives 24, but a cut tree's weights add up to 25"),
        "heavy": ("echo a 1 2 6; echo a 3 2 20", "wrong", "1 - 2 is given as 6, but its cut has 5"),
        "star": ("echo a 1 2 25; echo a 1 3 20", "wrong", "not minimum"),
        "short": ("echo a 1 2 5", "wrong", "3 nodes need 2"),
        "from_zero": ("echo a 0 1 5", "garbled", "nodes from 1 to 3"),
        "chatter": (f"{TREE}; echo done", "garbled", "line 3 of its output is 'done'"),
        "binary": ("printf 'a \\377\\0 1 2'", "garbled", "line 1"),
        "silent": ("", "garbled", "no whole answer"),
        "metric": (f"echo c metric steps many; {TREE}", "garbled", "c metric NAME NUMBER"),
        "nan": (f"echo c metric steps nan; {TREE}", "garbled", "finite"),
        "no_time": (f"echo c metric seconds 0.000; {TREE}", "garbled", "more digits"),
        "endless": ("yes", "garbled", "printed more than"),
        "fails": (f"{TREE}; echo no licence >&2; exit 3", "crashed", "status 3: no licence"),
        "segfaults": ("kill -SEGV $$", "crashed", "signal 11"),
        "hangs": ("setsid sleep 600 & echo $! > hanging; wait", "timeout", "0.5 s"),
    }
    solvers = [script(name, text) for name, (text, *_) in expected.items()]
    solvers += [
        script("flow", "echo s 5; echo n $2", kind="flow", command="sh flow.sh {instance} {source} {sink}"),
        script("global", "echo s 5; echo n 2 3", kind="global"),
        script("not_least", "echo s 20; echo n 3", kind="global"),
        script("no_interpreter", TREE, command="./no_interpreter.sh {instance}"),
    ]
    Path("no_interpreter.sh").chmod(0o755)
    expected |= {"flow": ("", "ok", ""), "global": ("", "ok", ""), "not_least": ("", "wrong", "not minimum")}
    expected["no_interpreter"] = ("", "crashed", "could not be started")
    results = on_path(supervisor, *solvers, per_solver={"hangs": {"time_limit": 0.5}})
    for name, (_, status, words) in expected.items():
        assert (name, results[name].status, words in (results[name].reason or "")) == (name, status, True)
    assert Path("seen").read_text() == "p cut 3 2\na 1 2 5\na 2 3 20\n"
    wait_for(lambda: has_ended(Path("hanging").read_text()))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lets a process adopt orphans")
def test_a_detached_helper_ends_with_its_program_or_with_the_worker(supervisor):
    detach = "(setsid env -i sleep 600 > /dev/null 2>&1 & echo $! >> helpers)"
    assert on_path(supervisor, script("a", f"{detach}; {TREE}"))["a"].status == "ok"
    wait_for(lambda: all(map(has_ended, Path("helpers").read_text().split())))
    Path("helpers").unlink()
    Path("mine.py").write_text(f"import os\ndef dies(network):\n    os.system({detach!r})\n    os._exit(3)\n")
    assert on_path(supervisor, "mine:dies")["mine:dies"].reason == "its process exited with status 3"
    wait_for(lambda: all(map(has_ended, Path("helpers").read_text().split())))


def test_each_format_of_input_and_the_number_of_the_run(supervisor):
    Path("net.cut").write_text("p cut 5 3\na 1 2 5\na 2 3 20\na 3 4 0\n")
    expected = {
        "cut": "p cut 5 3\na 1 2 5\na 2 3 20\na 3 4 0\n",
        "max": "p max 5 6\nn 3 s\nn 1 t\na 1 2 5\na 2 3 20\na 3 4 0\na 2 1 5\na 3 2 20\na 4 3 0\n",
        "metis": "5 2 1\n2 5\n1 5 3 20\n2 20\n\n\n",
        "edges": "1 2 5\n2 3 20\n3 4 0\n1 5 0\n",
    }
    Path("copy.sh").write_text("cat > $1; echo s 5; echo c metric seed $2")
    solvers = [
        {"name": name, "kind": "flow", "command": f"sh copy.sh {name}.seen {{run}}", "input": name, "stdin": True}
        for name in expected
    ]
    plan = plan_of({"name": "e", "files": [{"path": "net.cut", "terminals": [3, 1]}], "solvers": solvers}, runs=3)
    for result in measure(plan, supervisor).values():
        assert result.metrics == [{"seed": run} for run in (1, 2, 3)]
    assert {name: Path(f"{name}.seen").read_text() for name in expected} == expected


def test_patterns_read_both_streams_and_a_bare_value_is_checked(supervisor):
    value, time = r"^cut: (\S+)$", r"took (.*)\."
    expected = {
        "global": ("echo cut: 9; printf 'cut: 5\\r\\n'; echo took 250 µs. >&2; echo 7 steps", "ok", ""),
        "heavy": ("echo cut: 20; echo took 1ms. 7 steps", "wrong", "it gives 20, but the minimum cut is 5"),
        "light": ("echo cut: 4.0; echo took 1. 7 steps", "wrong", "it gives 4.0"),
        "silent": ("echo took 1. 7 steps; echo bye", "garbled", "for value matches nothing that it printed; its last"),
        "comma": ("echo cut: 5; echo took 0,5. 7 steps", "garbled", "for seconds finds '0,5'"),
    }
    parse = {"value": value, "seconds": time, "steps": r"(\d+) steps"}
    solvers = [script(name, text, kind="global", parse=parse) for name, (text, *_) in expected.items()]
    results = on_path(
        supervisor, *solvers, script("tree", f"echo a tree; {TREE}; echo took 2s.", parse={"seconds": time})
    )
    for name, (_, status, words) in expected.items():
        assert (name, results[name].status, words in (results[name].reason or "")) == (name, status, True)
    assert (results["global"].microseconds, results["global"].metrics) == ([250] * 2, [{"steps": 7}] * 2)
    assert results["tree"].microseconds == [2e6] * 2


def test_a_value_is_one_word_and_meets_no_shell(supervisor):
    value = "a b; $HOME `id` {instance} *"
    entry = script("echo", f'printf "%s|" "$2" "$3" "$4" > words; {TREE}')
    entry |= {"command": entry["command"] + " {text} --on={flag} {{x}}", "parameters": {"text": value, "flag": True}}
    assert on_path(supervisor, entry)["echo"].status == "ok"
    assert Path("words").read_text() == f"{value}|--on=true|{{x}}|"


def test_a_reported_time_counts_but_the_limit_holds_for_the_process(supervisor):
    quick = script("quick", f"echo c metric seconds 0.000192; {TREE}")
    slow = script("slow", f"sleep 0.4; echo c metric seconds 0.000192; {TREE}")
    results = on_path(supervisor, quick, slow, per_solver={"slow": {"time_limit": 0.2}})
    assert (results["quick"].microseconds, results["slow"].status) == ([192, 192], "timeout")


FUNCTIONS = """
import numpy, cutnodes

def tuned(network, beta):
    block = numpy.ones(beta * 10**7, "uint8")
    return cutnodes.Timed(iter(cutnodes.cut_tree(network, solver="gus").edges()), beta / 1000, {"bytes": len(block)})

def least(network):
    return 0.5, ["a"]

def bad(network):
    return cutnodes.Timed([], metrics={"steps": "many"})

def full(network):
    open("/dev/full", "wb", buffering=0).write(b"x")
"""


def test_functions_take_parameters_and_report_metrics(supervisor):
    Path("mine.py").write_text(FUNCTIONS)
    tuned = {"name": "tuned", "function": "mine:tuned", "parameters": {"beta": [1, 3]}}
    results = on_path(supervisor, tuned, {"name": "mine:least", "kind": "global"}, "mine:bad")
    for beta in (1, 3):
        result = results[f"tuned beta={beta}"]
        assert result.microseconds == pytest.approx([1000 * beta] * 2) and result.metrics[0] == {"bytes": beta * 1e7}
        assert result.peak_megabytes == pytest.approx(10 * beta, abs=5)
    assert (results["mine:least"].status, results["mine:bad"].status) == ("ok", "garbled")


def test_a_full_disk_is_not_the_solvers_fault(supervisor):
    Path("mine.py").write_text(FUNCTIONS)
    with pytest.raises(DiskFull) as raised:
        on_path(supervisor, "mine:full")
    assert raised.value.errno == errno.ENOSPC


def test_a_programs_memory_is_measured_and_limited(supervisor):
    hoard = f"dd if=/dev/zero of=/dev/null bs=30000000 count=1; {TREE}"
    results = on_path(supervisor, script("a", hoard), script("b", hoard), per_solver={"b": {"memory_limit": 20}})
    assert (results["a"].peak_megabytes, results["b"].status) == (pytest.approx(32, abs=3), "memory")
