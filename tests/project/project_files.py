"""The checkout as pyproject.toml describes it."""

import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]
PYPROJECT = tomllib.loads((CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))
PACKAGE = CHECKOUT / "src" / "cutnodes"

#: A folder imports only from those before it. The package's own modules and its commands come last.
FOLDERS = (
    "networks",
    "generators",
    "solvers",
    "answers",
    "analysis",
    "drawing",
    "backend",
    "library",
    "config",
    "experiments",
    "paper",
    "profiles",
    "workflow",
)


def package_files():
    """Every file of the package's folders, by its path once installed."""
    roots = {"cutnodes": PACKAGE} | {f"cutnodes/{name}": CHECKOUT / name for name in FOLDERS}
    return {
        Path(package, file.relative_to(root)): file
        for package, root in roots.items()
        for file in sorted(root.rglob("*"))
        if file.is_file() and "__pycache__" not in file.parts and not file.name.startswith(".")
    }


def modules():
    """Every module's file, by its name."""
    return {
        ".".join(installed.with_suffix("").parts).removesuffix(".__init__"): file
        for installed, file in package_files().items()
        if file.suffix == ".py"
    }


def copy_checkout(scratch):
    """A copy without leftovers."""

    def leftovers(folder, names):
        if Path(folder) == CHECKOUT / "results":
            return set(names) - {"reference"}
        return shutil.ignore_patterns(".git", ".venv", ".snakemake", ".*_cache", "*.egg-info", "build", "dist")(
            folder, names
        )

    return shutil.copytree(CHECKOUT, scratch / "source", symlinks=True, ignore=leftovers)


def build_archives(source, *options):
    """By default the source archive, and the wheel made from it."""
    scratch = source.parent
    command = [sys.executable, "-m", "build", "--no-isolation", *options, "--outdir", scratch / "dist", source]
    result = subprocess.run(command, cwd=scratch, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return {"sdist": next(scratch.glob("dist/*.tar.gz"), None), "wheel": next(scratch.glob("dist/*.whl"))}
