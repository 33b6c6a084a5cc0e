"""Fixtures for all tests."""

import os
import sys
from contextlib import closing
from pathlib import Path

import pytest
from tiny_cases import Tiny

from cutnodes.experiments.measure.supervisor import Supervisor
from cutnodes.solvers.jit.step_budget import always_compile

CHECKOUT = Path(__file__).resolve().parents[1]

# The tests' networks are small enough to be interpreted, and it is the compiled kernels that they should try.
always_compile()


@pytest.fixture(scope="session")
def checkout():
    """The project's top folder."""
    return CHECKOUT


@pytest.fixture(scope="session")
def real_graphs():
    """The folder of real networks, which their licences keep out of the repository."""
    folder = Path(os.environ.get("CUTNODES_GRAPHS") or ".")
    if not (folder / "expected.csv").is_file():
        pytest.skip("no real networks; set CUTNODES_GRAPHS to their folder")
    return folder.resolve()


@pytest.fixture(scope="session")
def tiny_networks():
    return [Tiny(seed) for seed in range(240)]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """An empty working folder. The users' modules that a test loads from it are forgotten afterwards."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", sys.dont_write_bytecode)
    yield tmp_path
    for name, module in list(sys.modules.items()):
        if str(vars(module).get("__file__")).startswith(str(tmp_path)):
            del sys.modules[name]


@pytest.fixture
def supervisor(folder):
    with closing(Supervisor(threads=1)) as supervisor:
        yield supervisor
