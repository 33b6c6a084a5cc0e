"""Each notebook runs from top to bottom and draws its pictures."""

import nbclient
import nbformat
import pytest
from project_files import CHECKOUT

NOTEBOOKS = sorted(CHECKOUT.glob("notebooks/*.ipynb"))


@pytest.mark.slow
@pytest.mark.parametrize("file", NOTEBOOKS, ids=lambda file: file.name)
def test_notebook_runs(file, monkeypatch, tmp_path):
    # A kernel that the user has installed under the same name could belong to another environment.
    monkeypatch.setenv("JUPYTER_DATA_DIR", str(tmp_path))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(file, as_version=4)
    nbformat.validate(notebook)
    nbclient.execute(notebook, cwd=str(file.parent), timeout=600)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    figures = [output.data for output in outputs if " Axes>" in output.get("data", {}).get("text/plain", "")]
    assert figures and all("image/png" in figure for figure in figures)
    assert [output.text for output in outputs if "Warning" in output.get("text", "")] == []
