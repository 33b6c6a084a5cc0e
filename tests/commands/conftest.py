"""The command line, run inside the test's own process and folder."""

from typing import NamedTuple

import pytest

from cutnodes.cli import main

GRID = """\
from,to,capacity
Bonn,Köln,5
Köln,=1+1,0.2
Bonn,=1+1,0.1
=1+1,<b>,4
<b>,"a, b",inf
"""


class Result(NamedTuple):
    status: int
    out: str
    err: list[str]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (tmp_path / "grid.csv").write_text(GRID, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture
def run(folder, capsys):
    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as end:
            status = end.code
        out, err = capsys.readouterr()
        return Result(status, out, [line for line in err.splitlines() if "compiling the solvers" not in line])

    return run
