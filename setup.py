"""Finds the packages. All other settings are in pyproject.toml.

Five folders of the top level are linked into src/cutnodes/. A source archive lacks those links, and git on Windows
writes them as plain files. The folders are then taken from the top level, so that every build is whole.
"""

from pathlib import Path

from setuptools import find_packages, setup

LINKED = ("config", "generators", "profiles", "solvers", "workflow")

unlinked = [name for name in LINKED if not Path("src/cutnodes", name).is_dir()]
from_the_top = [f"cutnodes.{name}" for name in find_packages() if name.partition(".")[0] in unlinked]
setup(
    packages=find_packages("src") + from_the_top,
    package_dir={"": "src"} | {f"cutnodes.{name}": name for name in unlinked},
)
