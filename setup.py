"""Finds the packages, and adds the reference measurements. All other settings are in pyproject.toml.

Five folders of the top level are linked into src/cutnodes/. A source archive lacks those links, and git on Windows
writes them as plain files. The folders are then taken from the top level, so that every build is whole.
"""

import gzip
from pathlib import Path

from setuptools import find_packages, setup
from setuptools.command.build_py import build_py

LINKED = ("config", "generators", "profiles", "solvers", "workflow")


class BuildWithReference(build_py):
    """`cutnodes reproduce tables` renders these outside a clone. Each build takes them from results/reference/."""

    def run(self) -> None:
        super().run()
        for record in Path("results/reference").rglob("record.json"):
            folder = Path(self.build_lib, "cutnodes", record.parent)
            folder.mkdir(parents=True, exist_ok=True)
            (folder / record.name).write_bytes(record.read_bytes())
            plain, packed = record.with_name("measurements.csv"), record.with_name("measurements.csv.gz")
            content = gzip.compress(plain.read_bytes(), mtime=0) if plain.exists() else packed.read_bytes()
            (folder / packed.name).write_bytes(content)


unlinked = [name for name in LINKED if not Path("src/cutnodes", name).is_dir()]
from_the_top = [f"cutnodes.{name}" for name in find_packages() if name.partition(".")[0] in unlinked]
setup(
    cmdclass={"build_py": BuildWithReference},
    packages=find_packages("src") + from_the_top,
    package_dir={"": "src"} | {f"cutnodes.{name}": name for name in unlinked},
)
