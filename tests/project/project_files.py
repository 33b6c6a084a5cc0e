"""The checkout as pyproject.toml describes it."""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
PYPROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
FOLDERS = PYPROJECT["tool"]["setuptools"]["package-dir"]


def package_files():
    """Every file of the package's folders, by its path once installed."""
    return {
        Path(*package.split("."), file.relative_to(CHECKOUT / folder)): file
        for package, folder in FOLDERS.items()
        for file in sorted((CHECKOUT / folder).rglob("*"))
        if file.is_file() and "__pycache__" not in file.parts and not file.name.startswith(".")
    }


def modules():
    """Every module's file, by its name."""
    return {
        ".".join(installed.with_suffix("").parts).removesuffix(".__init__"): file
        for installed, file in package_files().items()
        if file.suffix == ".py"
    }


def build_archives(scratch):
    """The source archive and the wheel made from it. A copy is built, so that leftovers play no part."""

    def leftovers(folder, names):
        if Path(folder) == CHECKOUT / "results":
            return set(names) - {"reference"}
        return shutil.ignore_patterns(".git", ".venv", ".snakemake", ".*_cache", "*.egg-info", "build", "dist")(
            folder, names
        )

    source = shutil.copytree(CHECKOUT, scratch / "source", ignore=leftovers)
    command = [sys.executable, "-m", "build", "--no-isolation", "--outdir", scratch / "dist", source]
    result = subprocess.run(command, cwd=scratch, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return {"sdist": next(scratch.glob("dist/*.tar.gz")), "wheel": next(scratch.glob("dist/*.whl"))}
