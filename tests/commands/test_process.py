"""What only a process of its own can show: imports, pipes, terminals and signals."""

import os
import pty
import select
import signal
import subprocess
import sys

import pytest

from cutnodes.commands.terminal import stop_at_once

COMMAND = [sys.executable, "-m", "cutnodes"]
TIMEOUT = 120


def imported(*arguments):
    result = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], *arguments],
        capture_output=True,
        text=True,
        check=True,
    )
    return {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}


@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["tree", "--help"], ["reproduce", "--help"]])
def test_help_imports_nothing_heavy(arguments):
    assert not imported(*arguments) & {"numpy", "numba", "pandas", "snakemake"}


def test_a_small_tree_imports_only_what_it_needs(folder):
    assert not imported("tree", "grid.csv") & {
        "pandas",
        "networkx",
        "matplotlib",
        "scipy.sparse",
        "scipy.linalg._misc",
        "snakemake",
    }


def test_a_closed_pipe_ends_the_command_quietly():
    arguments = [*COMMAND, "generate", "grid", "--n", "100000"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"p cut 100000")
        process.stdout.close()
        assert (process.stderr.read(), process.wait(TIMEOUT)) == (b"", 141)


def test_standard_input_and_an_ascii_locale(folder):
    environment = os.environ | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"}
    grid = (folder / "grid.csv").read_bytes()
    result = subprocess.run([*COMMAND, "tree", "-"], input=grid, capture_output=True, env=environment, check=True)
    assert "Köln".encode() in result.stdout and result.stderr.startswith(b"standard input: 5 nodes")


def interrupted_after(words, arguments, **environment):
    """Run with a terminal for standard error, and press Ctrl-C once these words are on it."""
    ours, theirs = pty.openpty()
    process = subprocess.Popen(
        [*COMMAND, *arguments],
        stderr=theirs,
        env=os.environ | environment,
        # A test run in the background inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    os.close(theirs)
    try:
        seen = b""
        while words not in seen and select.select([ours], [], [], TIMEOUT)[0]:
            seen += os.read(ours, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(TIMEOUT) == -signal.SIGINT
        return seen
    finally:
        process.kill()
        process.wait()
        os.close(ours)


def test_long_work_shows_progress_and_stops_without_harm_to_the_output(run, folder):
    run("generate", "grid", "--n", 40_000, "-o", "large.cut")
    (folder / "tree.csv").write_text("old")
    assert b"solving [" in interrupted_after(b"%", ["tree", "large.cut", "--solver", "gus", "-o", "tree.csv"])
    assert (folder / "tree.csv").read_text() == "old" and len(list(folder.iterdir())) == 3


def test_the_first_large_run_says_that_it_compiles_and_can_be_stopped(run, folder):
    run("generate", "grid", "--n", 10_000, "-o", "large.cut")
    seen = interrupted_after(b"compiling", ["tree", "large.cut"], CUTNODES_CACHE_DIR=str(folder / "cache"))
    assert b"compiling" in seen


def test_the_callers_handler_comes_back():
    before = signal.getsignal(signal.SIGINT)
    with stop_at_once():
        assert signal.getsignal(signal.SIGINT) != signal.default_int_handler
    assert signal.getsignal(signal.SIGINT) == before
