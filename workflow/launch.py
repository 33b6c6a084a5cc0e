"""Running the workflow from any folder, with no checkout."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from cutnodes.config.documents import read_document
from cutnodes.config.loading import ready_studies
from cutnodes.experiments.plan.digests import TOP
from cutnodes.networks.errors import InputError, unknown

_CONFIG_OPTIONS = ("--configfile", "--configfiles")
_TARGETS = ("all", "tables")


def reproduce(arguments: list[str]) -> int:
    """Run Snakemake on the packaged workflow, and return its exit status. Results go to ./results/.

    The ready studies and the profiles answer to the names that they have in a checkout.
    """
    from snakemake.cli import main

    ours = [f"--snakefile={TOP}/workflow/main.smk", f"--workflow-profile={TOP}/profiles/default"]
    sys.argv[1:] = [*ours, *resolve_arguments(arguments)]
    try:
        # Snakemake runs in this process, so that no signal can end the one and leave the other.
        main()
    except SystemExit as end:
        return int(end.code or 0)
    return 0


def check_config_files() -> None:
    """Refuse a bad --configfile plainly. The default profile calls this, as Snakemake opens the file before a rule."""
    for option, word in _words(sys.argv[1:]):
        if option in _CONFIG_OPTIONS and word != option:
            try:
                read_document(Path(word))
            except InputError as error:
                is_config = Path(word).exists() and not word.startswith("results/")
                hint = "" if is_config else " Name a config file, and put any target before --configfile."
                print(f"Error: {error}{hint}", file=sys.stderr)
                sys.exit(2)


def allow_one_letter_keys() -> None:
    """Let `--config n=300` through, which Snakemake refuses before it opens a workflow. The default profile calls this.

    The entries are changed in place, so the jobs that Snakemake sends to a cluster get keys that it accepts.
    """
    from snakemake import cli

    def parse_config(entries: list[str] | None, parse: Any = cli.parse_config) -> Any:
        if entries:
            entries[:] = (re.sub(r"^([A-Za-z])=", r"\1_=", entry) for entry in entries)
        return parse(entries)

    cli.parse_config = parse_config


def allow_byte_order_marks() -> None:
    """Snakemake takes a JSON file with one for YAML, and then fails on its tabs. The default profile calls this."""
    from snakemake.common import configfile

    def load(given: Any, filetype: str = "Config", load: Any = configfile._load_configfile) -> Any:
        is_file = isinstance(given, str | Path) and Path(given).is_file()
        return load(Path(given).open(encoding="utf-8-sig") if is_file else given, filetype)

    configfile._load_configfile = load


def resolve_arguments(arguments: list[str]) -> list[str]:
    """The arguments with paths for ready studies and profiles, and targets put where no option takes them."""
    targets, resolved = [], []
    for option, word in _words(arguments):
        if option in (*_CONFIG_OPTIONS, "--config") and word in _TARGETS and not Path(word).is_file():
            targets.append(word)
        elif option in _CONFIG_OPTIONS and word != option:
            resolved.append(str(_find_config(word)))
        elif option == "--profile" and word.startswith("profiles/") and not Path(word).exists():
            resolved.append(str(TOP / word))
        else:
            resolved.append(word)
    return targets + resolved


def _words(arguments: list[str]) -> Iterator[tuple[str, str]]:
    """Each word, with the option that it is or follows."""
    option = ""
    for given in arguments:
        is_joined = given.partition("=")[0] in (*_CONFIG_OPTIONS, "--profile")
        for word in given.split("=", 1) if is_joined else [given]:
            option = word if word.startswith("-") else option
            yield option, word


def _find_config(word: str) -> Path:
    studies = ready_studies()
    ready = studies | {f"{folder}{file.name}": file for file in studies.values() for folder in ("", "config/")}
    if not Path(word).is_file() and word not in ready:
        raise InputError(f"there is no file {word}, and it is an {unknown('ready study', word, studies)}")
    return Path(word) if Path(word).is_file() else ready[word]
