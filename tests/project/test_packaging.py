"""pyproject.toml, its companions and the archives all describe the same project."""

import gzip
import re
import tarfile
import zipfile

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from project_files import CHECKOUT, PYPROJECT, build_archives, copy_checkout, package_files

PROJECT = PYPROJECT["project"]
REFERENCE = {
    f"cutnodes/results/reference/{study}{name}"
    for study in ("", "robustness/")
    for name in ("record.json", "measurements.csv.gz")
}


def text_of(name):
    return (CHECKOUT / name).read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def archives(tmp_path_factory):
    return build_archives(copy_checkout(tmp_path_factory.mktemp("archives")))


def files_of(wheel):
    with zipfile.ZipFile(wheel) as archive:
        return {name for name in archive.namelist() if ".dist-info/" not in name}


@pytest.mark.slow
@pytest.mark.parametrize("links", ["kept", "written as files"])
def test_a_wheel_from_a_clone_is_whole(links, tmp_path):
    source = copy_checkout(tmp_path)
    for entry in (source / "src/cutnodes").iterdir():
        if entry.is_symlink() and links != "kept":
            target = entry.readlink()
            entry.unlink()
            entry.write_text(str(target))
    (source / "solvers/new").mkdir()
    (source / "solvers/new/__init__.py").touch()
    expected = {path.as_posix() for path in package_files()} | {"cutnodes/solvers/new/__init__.py"}
    assert files_of(build_archives(source, "--wheel")["wheel"]) == expected | REFERENCE


@pytest.mark.slow
def test_the_archives_are_complete(archives):
    assert files_of(archives["wheel"]) == {path.as_posix() for path in package_files()} | REFERENCE
    with zipfile.ZipFile(archives["wheel"]) as wheel:
        shipped = gzip.decompress(wheel.read("cutnodes/results/reference/measurements.csv.gz"))
    assert shipped == (CHECKOUT / "results/reference/measurements.csv").read_bytes()

    with tarfile.open(archives["sdist"]) as sdist:
        carried = {name.partition("/")[2] for name in sdist.getnames()}
    assert carried >= {
        "Makefile",
        "Snakefile",
        "workflow/main.smk",
        "requirements.lock",
        "LICENSE",
        "tests/conftest.py",
        ".ci/run",
    }


def test_conda_gets_the_same_dependencies():
    environment = yaml.safe_load(text_of("environment.yml"))
    python, pip, *from_conda, from_pip = environment["dependencies"]
    assert (python, pip) == (f"python{PROJECT['requires-python']}", "pip")
    assert sorted(from_conda + from_pip["pip"]) == sorted([*PROJECT["dependencies"], "--editable=."])
    assert environment["channels"] == ["conda-forge", "nodefaults"]


def test_the_lock_pins_every_dependency_and_names_no_host():
    lines = [line for line in text_of("requirements.lock").splitlines() if not line.startswith("#")]
    assert [line for line in lines if not re.fullmatch(r"[\w.-]+==[\w.]+( ; [^/]+)?", line)] == []
    pins = {pin.name: next(iter(pin.specifier)).version for pin in map(Requirement, lines)}
    for group in (PROJECT["dependencies"], *PROJECT["optional-dependencies"].values()):
        for wanted in map(Requirement, group):
            pin = pins.get(canonicalize_name(wanted.name))
            assert pin and pin in wanted.specifier, f"{wanted} is pinned to {pin}; run `make lock`"


def test_the_citation_names_this_version():
    citation = yaml.safe_load(text_of("CITATION.cff"))
    assert [citation[key] for key in ("title", "version", "license")] == [
        PROJECT[key] for key in ("name", "version", "license")
    ]
