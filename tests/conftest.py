"""Fixtures for all tests."""

import os
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def checkout():
    """The project's top folder."""
    return CHECKOUT


@pytest.fixture(scope="session")
def real_graphs():
    """The folder of real networks, which their licences keep out of the repository."""
    folder = Path(os.environ.get("CUTNODES_GRAPHS") or CHECKOUT.parent / "shared" / "graphs")
    if not (folder / "expected.csv").is_file():
        pytest.skip(f"no real networks in {folder}; set CUTNODES_GRAPHS to their folder")
    return folder.resolve()
