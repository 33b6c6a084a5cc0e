"""The examples in docstrings."""

import doctest
import importlib

import pytest
from project_files import modules

WITH_EXAMPLES = [name for name, file in modules().items() if b">>> " in file.read_bytes()]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_docstring_examples(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = doctest.testmod(importlib.import_module(name), optionflags=doctest.ELLIPSIS, verbose=False)
    assert result.attempted and not result.failed
