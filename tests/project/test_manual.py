"""The manual's examples run, and its links lead somewhere."""

import re
import shutil
from urllib.parse import unquote

import pytest
from manual import FENCE, run_page
from project_files import CHECKOUT

from cutnodes.networks.errors import InputError

PAGES = [CHECKOUT / "README.md", *sorted(CHECKOUT.glob("docs/*.md"))]
#: These pages run whole studies, and need these programs.
HOW_TOS = {"own_program.md": ("cc", "dimacs-solver", "pdflatex"), "regressions.md": ("cc",)}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """The file and the anchor of each link within the project."""
    for inline, image in re.findall(r'\]\(([^)\s]+)|<img [^>]*src="([^"]+)', re.sub(r"`[^`]*`", "", prose(page))):
        if not re.match(r"\w+:", inline or image):
            path, _, anchor = unquote(inline or image).partition("#")
            yield (page.parent / path).resolve() if path else page, anchor


@pytest.mark.parametrize("page", [page for page in PAGES if page.name not in HOW_TOS], ids=lambda page: page.name)
def test_examples(page):
    run_page(page)


@pytest.mark.slow
@pytest.mark.parametrize("name", HOW_TOS)
def test_how_tos(name):
    if missing := [program for program in HOW_TOS[name] if not shutil.which(program)]:
        pytest.skip(f"needs {', '.join(missing)}")
    shutil.copytree(CHECKOUT / "examples/own_program", "examples/own_program")
    run_page(CHECKOUT / "docs" / name)


@each_page
def test_links(page):
    broken = [
        (file, anchor)
        for file, anchor in links(page)
        if not file.exists() or (anchor and file.suffix == ".md" and anchor not in anchors(file))
    ]
    assert broken == []


def test_the_readme_leads_to_every_page():
    assert set(PAGES[1:]) - {file for file, _ in links(PAGES[0])} == set()


def test_the_readme_gives_the_verdicts_of_the_reference_and_their_robustness():
    def rows(page):
        lines = re.findall(r"^\| (\d +\|.*)\|$", prose(page), re.MULTILINE)
        return [[cell.strip() for cell in line.split("|")] for line in lines]

    verdicts, robustness = (rows(CHECKOUT / "results/reference" / each / "findings.md") for each in ("", "robustness"))
    assert len(verdicts) == 8
    assert rows(PAGES[0]) == [[*row, other[-1]] for row, other in zip(verdicts, robustness, strict=True)]


@pytest.mark.parametrize(
    "block",
    [
        "pycon\n>>> 1 + 1\n3",
        "console\n$ echo one\ntwo",
        "console\n$ echo one",
        "console\n$ false",
        "console\n$ false\n...",
        "yaml study\nexperimnts: []",
    ],
)
def test_a_wrong_example_is_caught(block, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"```{block}\n```\n")
    with pytest.raises((AssertionError, InputError)):
        run_page(page)
