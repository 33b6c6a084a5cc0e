"""Runs the examples of a Markdown page, in order, in the working folder.

A fenced block's first line decides what happens to it:

    pycon           a doctest; all of a page's blocks share their variables
    console         `$ command` lines, each followed by its standard output, in which `...` matches anything
    yaml study      checked as a study's config
    title="NAME"    first written to the file NAME

Other blocks, such as `sh`, are not run.
"""

import doctest
import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import NamedTuple

from cutnodes.config.loading import load_config

FENCE = re.compile(r"^( *)(`{3,})([^`\n]*)\n(.*?)^\1\2$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n", re.MULTILINE)


class Block(NamedTuple):
    info: str
    text: str
    line: int


def blocks(markdown):
    for fence in FENCE.finditer(markdown):
        yield Block(fence[3], textwrap.dedent(fence[4]), markdown.count("\n", 0, fence.start()) + 1)


def run_page(page):
    variables = {"__name__": "__main__"}
    for block in blocks(page.read_text(encoding="utf-8")):
        words, title = block.info.split(), re.search(r'title="([^"]+)"', block.info)
        if title:
            write(Path(title[1]), block.text)
        if words[:1] == ["pycon"]:
            run_python(page, block, variables)
        elif words[:1] == ["console"]:
            run_commands(page, block)
        elif words[:2] == ["yaml", "study"]:
            load_config([write(Path(title[1] if title else "study.yaml"), block.text)])


def write(file, text):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text, encoding="utf-8")
    return file


def run_python(page, block, variables):
    test = doctest.DocTestParser().get_doctest(block.text, variables, page.name, str(page), block.line)
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=doctest.ELLIPSIS)
    result = runner.run(test, out=report.append, clear_globs=False)
    assert result.attempted, f"{page.name}, line {block.line}: a pycon block without >>>"
    assert not result.failed, "".join(report)
    variables.update(test.globs)


def run_commands(page, block):
    place = f"{page.name}, line {block.line}"
    before, *parts = COMMAND.split(block.text)
    assert parts and not before, f"{place}: a console block must start with `$ `"
    environment = os.environ | {"PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])}
    for command, expected in zip(parts[::2], parts[1::2], strict=True):
        result = subprocess.run(
            command,
            shell=True,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
        )
        report = f"{place}: {command}\nexpected:\n{expected}got:\n{result.stdout}errors:\n{result.stderr}"
        # A command may fail only where the page shows what it says.
        assert result.returncode == 0 or expected.strip(".\n"), report
        shown, printed = expected.rstrip("\n"), result.stdout.rstrip("\n")
        assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), report
