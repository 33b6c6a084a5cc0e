"""Finding the files that a path, a folder or a glob pattern stands for."""

import re
from collections.abc import Sequence
from difflib import get_close_matches
from glob import glob
from pathlib import Path

from cutnodes.networks.errors import InputError


def find_files(given: str, folders: Sequence[Path]) -> dict[str, Path]:
    """The files in the first folder that has any, by their paths as the user would write them.

    A folder stands for all files below it. Hidden files count only where they are named.
    """
    wanted = Path(given).expanduser()
    for folder in folders:
        place = (folder / wanted).absolute()
        if place.is_file():
            return {given: place}
        if place.is_dir():
            names = {str(Path(given, name)): place / name for name in glob("**", root_dir=place, recursive=True)}
        else:
            names = {name: (folder / name).absolute() for name in glob(str(wanted), root_dir=folder, recursive=True)}
        if found := {name: names[name] for name in sorted(names, key=_natural_order) if names[name].is_file()}:
            return found
    return {}


def not_found(given: str, folders: Sequence[Path]) -> InputError:
    places = list(dict.fromkeys((folder / Path(given).expanduser()).absolute() for folder in folders))
    if empty := [place for place in places if place.is_dir()]:
        return InputError(f"the folder {empty[0]} holds no file to read.")
    beside = [file.name for place in places for file in place.parent.glob("*")]
    nearest = get_close_matches(Path(given).name, beside, n=1)
    hint = f" Did you mean {nearest[0]!r}?" if nearest else ""
    return InputError(f"there is no file {' or '.join(map(str, places))}.{hint}")


def _natural_order(name: str) -> list[str | int]:
    """grid2 comes before grid10."""
    return [int(part) if place % 2 else part for place, part in enumerate(re.split("([0-9]+)", name))]
