"""Run mypy on the package as it is installed.

mypy cannot follow the `package-dir` table of pyproject.toml, so it is shown a tree of links. The tree is made
afresh each time, so it never lacks a new file.
"""

import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
SETTINGS = CHECKOUT / "pyproject.toml"


def links() -> dict[str, Path]:
    """For each entry of the installed package, its place in the checkout."""
    folders = tomllib.loads(SETTINGS.read_text())["tool"]["setuptools"]["package-dir"]
    top = {f"cutnodes/{entry.name}": entry for entry in (CHECKOUT / folders.pop("cutnodes")).iterdir()}
    return top | {name.replace(".", "/"): CHECKOUT / folder for name, folder in folders.items()}


def main() -> int:
    places = links() | {"examples": CHECKOUT / "examples", "ci": CHECKOUT / ".ci"}
    with tempfile.TemporaryDirectory() as tree:
        Path(tree, "cutnodes").mkdir()
        for name, place in places.items():
            Path(tree, name).symlink_to(place)
        options = ["--config-file", str(SETTINGS), "--cache-dir", str(CHECKOUT / ".mypy_cache")]
        command = [sys.executable, "-m", "mypy", *options, "cutnodes", "examples", "ci"]
        result = subprocess.run(command, cwd=tree, stdout=subprocess.PIPE, text=True)
    for line in result.stdout.splitlines():
        name = next((name for name in places if line.startswith((f"{name}/", f"{name}:"))), "")
        print(line.replace(name, str(places[name].relative_to(CHECKOUT)), 1) if name else line)
    return result.returncode


if __name__ == "__main__":
    sys.exit(main())
