import sys
from contextlib import closing

import pytest

from cutnodes.experiments.measure.supervisor import Supervisor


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
