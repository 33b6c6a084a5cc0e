"""pyproject.toml, its companions and the archives all describe the same project."""

import re
import tarfile
import zipfile

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from project_files import CHECKOUT, PYPROJECT, build_archives, modules, package_files

PROJECT = PYPROJECT["project"]


def text_of(name):
    return (CHECKOUT / name).read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def archives(tmp_path_factory):
    return build_archives(tmp_path_factory.mktemp("archives"))


def test_pyproject_lists_every_package_folder():
    folders = {name if file.name == "__init__.py" else name.rpartition(".")[0] for name, file in modules().items()}
    assert set(PYPROJECT["tool"]["setuptools"]["packages"]) == folders


def test_the_archives_are_complete(archives):
    with zipfile.ZipFile(archives["wheel"]) as wheel:
        carried = {name for name in wheel.namelist() if ".dist-info/" not in name}
    assert carried == {path.as_posix() for path in package_files()}

    with tarfile.open(archives["sdist"]) as sdist:
        carried = {name.partition("/")[2] for name in sdist.getnames()}
    assert carried >= {
        "Makefile",
        "Snakefile",
        "requirements.lock",
        "LICENSE",
        "tests/conftest.py",
        ".ci/run",
    }


def test_conda_gets_the_same_dependencies():
    expected = [f"python{PROJECT['requires-python']}", "pip", *PROJECT["dependencies"]]
    assert yaml.safe_load(text_of("environment.yml"))["dependencies"] == expected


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
