"""Settings, progress, stopping, and the kernels under bounds checking."""

import os
import platform
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from oracles import network_of, random_network

from cutnodes.generators.families import generate
from cutnodes.networks.errors import InputError
from cutnodes.solvers import solve
from cutnodes.solvers.registry import SOLVERS
from cutnodes.solvers.shared.interface import PUSHES, STOP, Settings, new_control

PAIR = network_of(2, [(0, 1, 1)])


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ({"solver": "swep"}, "Did you mean 'sweep'"),
        ({"solver": "maxflow"}, "not a cut tree solver. Allowed: sweep, gus"),
        ({"threads": 0}, "threads is 0"),
        ({"threads": 1.5}, "threads is 1.5"),
        ({"threshold": 80}, "threshold is 80"),
        ({"threshold": float("nan")}, "threshold is nan"),
    ],
)
def test_bad_settings_are_refused_by_name(arguments, complaint):
    with pytest.raises(InputError, match=complaint):
        solve.solve_tree(PAIR, **arguments)


def test_a_small_network_gets_the_tree_and_the_counts_that_a_study_gets():
    networks = [random_network(seed, 9 if seed % 2 else 150) for seed in range(400)]
    for network in (network_of(0, []), network_of(3, []), generate("road", n=300), *networks):
        ours, studied = solve.solve_tree(network), SOLVERS["sweep"].prepare(network, Settings())()
        assert [array.tolist() for array in ours[:3]] == [array.tolist() for array in studied[:3]]


def test_source_and_sink_must_differ():
    with pytest.raises(InputError, match="both 1"):
        solve.solve_flow(PAIR, 1, 1)


@pytest.mark.parametrize(("solver", "threads"), [("sweep", 1), ("sweep", 2), ("gus", 1), ("cn_gh", 1)])
def test_an_interrupt_ends_the_work_and_its_threads(monkeypatch, solver, threads):
    monkeypatch.setattr(solve, "SECONDS_BETWEEN_REPORTS", 0.001)
    network, before, reports = generate("grid", n=200_000), set(threading.enumerate()), []

    def interrupt(done, total):
        reports.append((done, total))
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        solve.solve_tree(network, solver, threads=threads, progress=interrupt)
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()
    [(done, total)] = reports
    assert 0 < done < total == 199_999


@pytest.mark.parametrize("name", [name for name, solver in SOLVERS.items() if solver.kind == "flow"])
def test_a_flow_that_is_asked_to_stop_pushes_no_more(name):
    control, network = new_control(), generate("parted", n=300, m=900, k=3)
    call = SOLVERS[name].prepare(network, Settings(), control)
    assert call().work[PUSHES] > 0
    control[STOP] = 1
    assert call().work[PUSHES] == 0


@pytest.mark.skipif(platform.libc_ver()[0] != "glibc", reason="other allocators have other habits")
def test_a_repeated_flow_pays_for_no_page_faults():
    script = """if True:
        import resource, cutnodes
        from cutnodes.solvers.registry import SOLVERS
        from cutnodes.solvers.shared.interface import Settings
        call = SOLVERS["maxflow_cn_1"].prepare(cutnodes.generate("test", n=2000, m=42000, k=80), Settings())
        faults = [call().value and resource.getrusage(resource.RUSAGE_SELF).ru_minflt for _ in range(25)]
        print(faults[-1] - faults[4])"""
    assert int(subprocess.check_output([sys.executable, "-c", script])) < 100


@pytest.mark.slow
def test_the_kernels_stay_within_bounds():
    names = ("test_conformance.py", "sweep", "local_flow", "shared", "../answers")
    suites = [(Path(__file__).parent / name).resolve() for name in names]
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-x", "-p", "no:cacheprovider", *suites],
        env=os.environ | {"NUMBA_BOUNDSCHECK": "1", "CUTNODES_STRESS": "1000"},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 0, run.stdout
